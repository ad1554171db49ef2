//! The rooms that a frame shows: those around the eye, and those behind the nearest windows.

use glam::{Mat4, Vec3, Vec3Swizzles};

use super::shown::{Scratch, Shown};
use super::{Building, Indoors, Scene, World};
use crate::chunk::Chunk;
use crate::draw::MAX_ROOMS;
use crate::facade::Styles;
use crate::geometry::Position;
use crate::interior::{FLOOR_LIFT, RoomType, SCREEN};
use crate::mesh::lift;
use crate::tile::LotId;

/// The most rooms of a frame that are seen from outside.
const MAX_ROOMS_FROM_OUTSIDE: usize = 36;
/// Within this many metres a window shows its real room.
const WINDOW_RANGE: f32 = 17.0;
/// The rooms behind windows that one frame may mesh. The others keep their interior mapping a little longer.
const MESHES_PER_FRAME: usize = 3;

impl World {
    /// Works out which rooms an eye sees, when `lit_share` of all windows are lit. Call it after [`World::update`].
    pub fn look_indoors(&mut self, eye: Position, clip_from_eye: Mat4, lit_share: f32) {
        if Chunk::Interiors.run(|| self.show_rooms(eye, clip_from_eye, lit_share)).is_err() {
            self.indoors.outside = Some(SCREEN);
        }
    }

    fn show_rooms(&mut self, eye: Position, clip_from_eye: Mat4, lit_share: f32) {
        let Self { indoors, nearby, styles, scene, .. } = self;
        let is_near = |building: &Building| {
            building.lot.bounds().distance(eye.relative_to(building.lot.id.tile.origin())) < 2.0 * WINDOW_RANGE
        };
        indoors.buildings.retain(is_near);
        indoors.open(nearby, eye, WINDOW_RANGE);
        indoors.look_around(eye, clip_from_eye);
        indoors.look_through_windows(scene, eye, clip_from_eye);

        let Indoors { buildings, shown, scratch, .. } = indoors;
        for Shown { mut fittings, .. } in shown.drain(..).rev() {
            fittings.clear();
            scratch.fittings.push(fittings);
        }
        for building in buildings {
            building.show(eye, lit_share, styles, scratch, shown);
            building.trim();
        }
    }
}

impl Indoors {
    /// Finds what an eye sees of the building that it is in.
    fn look_around(&mut self, eye: Position, clip_from_eye: Mat4) {
        self.hidden.clear();
        self.outside = Some(SCREEN);
        for building in &mut self.buildings {
            let lens = building.lens(eye, clip_from_eye);
            let room = building.room_at(lens.eye).filter(|_| building.has_records || !self.changes.awaits_records);
            building.sight.clear();
            building.foremost = room.map(|room| building.interior.look_around(room, &lens, &mut building.sight));
            self.outside = building.foremost.map_or(self.outside, |_| building.sight.outside);
            for (room, _) in &building.sight.rooms {
                let doors = room.portals.iter().filter(|door| building.interior.site.entrances.contains(door));
                self.hidden.extend(doors.map(|door| building.interior_mapping_id(0, door.bay)));
            }
        }
    }

    fn look_through_windows(&mut self, scene: &Scene, eye: Position, clip_from_eye: Mat4) {
        let peeps = &mut self.scratch.peeps;
        peeps.clear();
        for (index, building) in self.buildings.iter().enumerate() {
            let LotId { tile, index: lot } = building.lot.id;
            let has_near_lod = scene.tiles.iter().any(|found| found.key == tile && found.has_near_lod_of(lot));
            let is_ready = has_near_lod && (building.has_records || !self.changes.awaits_records);
            let Some(view) = self.outside.filter(|_| is_ready) else { continue };
            building.interior.openings_in_view(&building.lens(eye, clip_from_eye), view, WINDOW_RANGE, &mut |peep| {
                peeps.insert(peeps.partition_point(|(_, other)| other.distance <= peep.distance), (index, peep));
            });
        }
        let (mut added, mut meshed) = (0, 0);
        self.is_pending = false;
        for (index, peep) in peeps {
            self.is_pending = meshed >= MESHES_PER_FRAME;
            if added >= MAX_ROOMS_FROM_OUTSIDE || self.is_pending {
                break;
            }
            let building = &mut self.buildings[*index];
            let (lens, before) = (building.lens(eye, clip_from_eye), building.sight.rooms.len());
            if building.interior.look_into(peep, &lens, &mut building.sight) {
                self.hidden.push(building.interior_mapping_id(peep.level, peep.bay));
            }
            let new = &building.sight.rooms[before..];
            added += new.len();
            meshed += new.iter().filter(|(room, _)| !building.fitted.contains_key(&room.id)).count();
        }
        self.revision = self.revision.wrapping_add(self.is_pending.into());
    }
}

impl Building {
    /// Adds the rooms of its sight to `shown`, meshing those that are new.
    fn show(&mut self, eye: Position, lit_share: f32, styles: &Styles, scratch: &mut Scratch, shown: &mut Vec<Shown>) {
        let (site, local) = (&self.interior.site, self.local(eye));
        let doorstep = site.entrances.iter().map(|door| lift(door.line.closest(local.xz()), 1.5).distance(local));
        let presence = self.foremost.map_or((1.1 - doorstep.fold(9.0, f32::min) / 4.0).clamp(0.0, 1.0), |_| 1.0);
        let (axis, origin) = (site.shell.frame.axis, self.position(Vec3::ZERO).relative_to(eye));
        scratch.hung.clear();
        for rank in 0..self.sight.rooms.len().min(MAX_ROOMS - shown.len()) {
            let (room, view) = self.sight.rooms[rank].clone();
            let (fitted, level) = (self.fit(&room, styles, &mut scratch.builder), room.id.level);
            let mut fittings = scratch.fittings.pop().unwrap_or_default();
            for door in room.portals.iter().filter(|door| door.is_passage()) {
                if !scratch.hung.contains(&door.id(level)) {
                    scratch.hung.push(door.id(level));
                    self.interior.add_leaves(&room, door, &fitted.built.glazing, &mut |leaf| fittings.push(leaf));
                }
            }
            let mut is_lit = fitted.built.glazing.is_empty();
            for pane in &fitted.built.glazing {
                let is_window_lit = pane.is_door || self.window_id(level, pane.bay).is_lit(lit_share);
                pane.add_glass(is_window_lit, &mut |glass| fittings.push(glass));
                is_lit |= is_window_lit;
            }
            let car = room.well.filter(|_| room.room_type == RoomType::Lift && rank == 0);
            let car = car.and_then(|core| self.interior.motion.lifts.get(&core));
            let floor = car.map(|car| car.y).filter(|y| (0.5..2.3).contains(&(local.y - y))).unwrap_or(room.floor_y);
            let (offset, is_foremost) = (origin + Vec3::Y * (floor + FLOOR_LIFT), rank < self.foremost.unwrap_or(0));
            // With the light off, it is as a room that is dark from the street.
            let (presence, is_lit) =
                (if room.switch == Some(false) { 0.0 } else { presence }, room.switch.unwrap_or(is_lit));
            shown.push(Shown { fitted, offset, axis, presence, is_lit, is_foremost, view, fittings });
        }
    }
}
