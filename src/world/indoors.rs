//! The interiors of the buildings around the visitor, and the rooms of them that this frame shows.
//!
//! Rooms are meshed here, on the main thread: one takes a fraction of a millisecond, which is less than a message to
//! a worker and back, and a door can then never open on nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use glam::{Mat4, Vec2, Vec3, Vec3Swizzles};

use super::{Changes, Nearby, World};
use crate::facade::{Dresser, Opening, Styles, is_stand_in};
use crate::geometry::{Order, Position, Rect};
use crate::house::Traditions;
use crate::interior::{
    CACHED_ROOMS, FLOOR_LIFT, Interior, Lens, LightMap, Room, RoomId, RoomMesh, RoomType, SCREEN, Sight,
};
use crate::mesh::{Instance, lift};
use crate::shape_grammar::StyleFile;
use crate::shell::WindowId;
use crate::tile::{Kind, Lot, LotId, Pattern};

/// The most rooms that a frame draws, and the most of those that are seen from outside.
pub const MAX_ROOMS: usize = 120;
const MAX_ROOMS_FROM_OUTSIDE: usize = 36;
/// Within this many metres a window shows its real room.
const WINDOW_REACH: f32 = 17.0;
/// The rooms behind windows that one frame may mesh. The others keep their stand-ins a little longer.
const MESHES_PER_FRAME: usize = 3;
/// In a `WindowId`, the bits that tell the windows of one building apart.
const WINDOW_BITS: u32 = 0xff_ffff;

/// A room, ready to draw.
pub struct Fitted {
    pub room: Rc<Room>,
    pub built: RoomMesh,
    pub light: LightMap,
    pub furniture: Vec<Instance>,
}

pub struct Building {
    pub lot: Lot,
    pub interior: Interior,
    /// Whether it has been given its saved changes.
    pub has_records: bool,
    /// Whether any of its rooms shows.
    pub is_open: bool,
    fitted: BTreeMap<RoomId, Rc<Fitted>>,
    /// The style's holes, for the storeys that have fitted rooms.
    openings: BTreeMap<u16, Vec<Opening>>,
}

impl Building {
    /// A position in the building's frame.
    pub fn local(&self, position: Position) -> Vec3 {
        let in_tile = position.relative_to(self.lot.id.tile.origin());
        lift(self.interior.site.shell.frame.to_local(in_tile.xz()), in_tile.y)
    }

    pub fn position(&self, local: Vec3) -> Position {
        self.lot.id.tile.origin().moved(lift(self.interior.site.shell.frame.to_outer(local.xz()), local.y))
    }

    /// A direction on the ground, in the building's frame.
    pub fn local_direction(&self, direction: Vec2) -> Vec2 {
        (self.interior.site.shell.frame.axis * Vec2::new(1.0, -1.0)).rotate(direction)
    }

    pub fn lens(&self, eye: Position, clip_from_eye: Mat4) -> Lens {
        let axis = self.interior.site.shell.frame.axis;
        let turn = glam::Mat3::from_cols(lift(axis, 0.0), Vec3::Y, lift(axis.perp(), 0.0));
        Lens { eye: self.local(eye), clip_from_offset: clip_from_eye * Mat4::from_mat3(turn) }
    }

    /// The room that an eye is in.
    pub fn room_at(&mut self, eye: Vec3) -> Option<Rc<Room>> {
        self.interior.room_at(self.interior.site.shell.rhythm.level_at(eye.y), eye.xz())
    }

    /// Drops the meshes of rooms that a change has deleted.
    pub(super) fn forget_deleted(&mut self) {
        self.fitted.retain(|id, _| self.interior.is_built(*id));
    }

    fn window_id(&self, level: u16, (wall, bay): (u16, u16)) -> WindowId {
        let shell = &self.interior.site.shell;
        let pattern = self.interior.site.walls(level).get(usize::from(wall)).map(|wall| shell.pattern(wall, level));
        WindowId::new(shell.seed, level, wall.into(), bay, pattern == Some(Pattern::Shopfront))
    }

    fn fit(&mut self, room: &Rc<Room>, styles: &Styles, dresser: &mut Dresser) -> Rc<Fitted> {
        let (site, level) = (&self.interior.site, room.id.level);
        let fit = || {
            let openings = self.openings.entry(level);
            let built = RoomMesh::of(
                site,
                room,
                openings.or_insert_with(|| dresser.openings(styles, &self.lot, &site.shell, level)),
            );
            let mut furniture = Vec::new();
            room.add_furniture(&mut |instance| furniture.push(instance));
            Rc::new(Fitted { room: room.clone(), built, light: LightMap::of(room), furniture })
        };
        self.fitted.entry(room.id).or_insert_with(fit).clone()
    }
}

/// A room of this frame.
pub struct Shown {
    pub fitted: Rc<Fitted>,
    /// From the eye to the origin of the building's frame, at the height of the room's floor.
    pub offset: Vec3,
    pub axis: Vec2,
    /// From 0, for a room that is seen from the street, to 1, for an eye that has adapted to it.
    pub presence: f32,
    /// Whether it is lit when nobody is there.
    pub is_lit: bool,
    /// Whether it hides all of the city that is not seen through its openings, however near that is.
    pub is_foremost: bool,
    /// Its doors as they stand now, and its glass.
    pub fittings: Vec<Instance>,
}

#[derive(Default)]
pub struct Indoors {
    pub buildings: Vec<Building>,
    pub shown: Vec<Shown>,
    /// The part of the screen, in clip space, that can show the city.
    pub outside: Option<Rect>,
    /// Whether some windows still wait for their rooms.
    pub is_pending: bool,
    /// Changes whenever the same view would look different.
    pub revision: u32,
    pub changes: Changes,
    hidden: BTreeSet<(LotId, u32)>,
    dresser: Dresser,
    pub traditions: Traditions,
}

impl Indoors {
    /// Opens the buildings within `reach` of a position.
    fn open(&mut self, nearby: &mut Nearby, position: Position, reach: f32) {
        for (tile, local) in nearby.around(position) {
            // A visitor may stand on the roof.
            let is_near = |lot: &&Lot| {
                lot.kind != Kind::Canopy
                    && lot.plot.bounds().grown(reach).contains(local.xz())
                    && lot.bounds().distance(local) < reach + 2.0
            };
            for lot in tile.lots.iter().filter(is_near) {
                if self.buildings.iter().all(|building| building.lot.id != lot.id) {
                    let (fitted, openings) = (BTreeMap::new(), BTreeMap::new());
                    self.buildings.push(Building {
                        lot: lot.clone(),
                        interior: self.traditions.interior(lot),
                        has_records: false,
                        is_open: false,
                        fitted,
                        openings,
                    });
                }
            }
        }
    }

    /// The building that decides how feet move, and the feet in its frame.
    pub fn governing(&mut self, nearby: &mut Nearby, feet: Position) -> Option<(&mut Building, Vec3)> {
        self.open(nearby, feet, 1.0);
        let placed = self.buildings.iter_mut().map(|building| (building.local(feet), building));
        let mut governing = placed.filter(|(feet, building)| building.interior.governs(*feet));
        governing.next().map(|(feet, building)| (building, feet))
    }

    /// The building and the room that an eye is in. A roof is a room too.
    pub fn room_at(&mut self, nearby: &mut Nearby, eye: Position) -> Option<(&mut Building, Rc<Room>)> {
        self.open(nearby, eye, 0.0);
        self.buildings.iter_mut().find_map(|building| {
            let room = building.room_at(building.local(eye))?;
            Some((building, room))
        })
    }

    /// Whether an instance of a lot's dressing gives way to a real room.
    pub fn hides(&self, lot: LotId, instance: &Instance) -> bool {
        !self.hidden.is_empty() && is_stand_in(instance) && self.hidden.contains(&(lot, instance.data & WINDOW_BITS))
    }

    /// Has the houses planned again, by other rules.
    pub fn replan(&mut self, rules: &[StyleFile]) {
        self.traditions = Traditions::with(rules).unwrap_or_default();
        self.buildings.retain(|building| building.lot.kind != Kind::House);
        self.revision += 1;
    }

    /// Has the rooms meshed again, as after a change of style.
    pub fn forget_meshes(&mut self) {
        for building in &mut self.buildings {
            building.fitted.clear();
            building.openings.clear();
        }
    }
}

impl World {
    /// Works out which rooms an eye sees, when `lit_share` of all windows are lit. Call it after [`World::update`].
    pub fn look_indoors(&mut self, eye: Position, clip_from_eye: Mat4, lit_share: f32) {
        let Self { indoors, nearby, styles, scene, .. } = self;
        let is_near = |building: &Building| {
            building.lot.bounds().distance(eye.relative_to(building.lot.id.tile.origin())) < 2.0 * WINDOW_REACH
        };
        indoors.buildings.retain(is_near);
        indoors.open(nearby, eye, WINDOW_REACH);
        let is_ready = |building: &Building| building.has_records || !indoors.changes.awaits_records;
        let Indoors { buildings, shown, outside, hidden, dresser, .. } = indoors;
        shown.clear();
        hidden.clear();
        *outside = Some(SCREEN);

        // For each building: its lens, what is seen of it, and how many of those rooms are foremost.
        let mut views: Vec<(Lens, Sight, Option<usize>)> = Vec::new();
        for building in buildings.iter_mut() {
            let lens = building.lens(eye, clip_from_eye);
            let Some(room) = building.room_at(lens.eye).filter(|_| is_ready(building)) else {
                views.push((lens, Sight::default(), None));
                continue;
            };
            let (sight, foremost) = building.interior.look_around(room, &lens);
            *outside = sight.outside;
            for (room, _) in &sight.rooms {
                let doors = room.portals.iter().filter(|door| building.interior.site.entrances.contains(door));
                hidden.extend(doors.map(|door| (building.lot.id, building.window_id(0, door.bay).0 & WINDOW_BITS)));
            }
            views.push((lens, sight, Some(foremost)));
        }

        let mut peeps = Vec::new();
        for (index, building) in buildings.iter().enumerate().filter(|(_, building)| is_ready(building)) {
            let LotId { tile, index: lot } = building.lot.id;
            if let Some(view) =
                outside.filter(|_| scene.tiles.iter().any(|found| found.key == tile && found.is_dressed(lot)))
            {
                let found = building.interior.openings_in_view(&views[index].0, view, WINDOW_REACH);
                peeps.extend(found.into_iter().map(|peep| (index, peep)));
            }
        }
        peeps.order_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        let (mut added, mut meshed) = (0, 0);
        indoors.is_pending = false;
        for (index, peep) in peeps {
            let (building, (lens, sight, _)) = (&mut buildings[index], &mut views[index]);
            let before = sight.rooms.len();
            indoors.is_pending = meshed >= MESHES_PER_FRAME;
            if added >= MAX_ROOMS_FROM_OUTSIDE || indoors.is_pending {
                break;
            }
            if building.interior.look_into(&peep, lens, sight) {
                hidden.insert((building.lot.id, building.window_id(peep.level, peep.bay).0 & WINDOW_BITS));
            }
            added += sight.rooms.len() - before;
            meshed += sight.rooms[before..].iter().filter(|(room, _)| !building.fitted.contains_key(&room.id)).count();
        }
        indoors.revision = indoors.revision.wrapping_add(indoors.is_pending.into());

        for (building, (lens, sight, foremost)) in buildings.iter_mut().zip(views) {
            building.is_open = !sight.rooms.is_empty();
            let site = &building.interior.site;
            let doorstep =
                site.entrances.iter().map(|door| lift(door.line.closest(lens.eye.xz()), 1.5).distance(lens.eye));
            let presence =
                if foremost.is_some() { 1.0 } else { (1.1 - doorstep.fold(9.0, f32::min) / 4.0).clamp(0.0, 1.0) };
            let (axis, origin) = (site.shell.frame.axis, building.position(Vec3::ZERO).relative_to(eye));
            let mut hung = BTreeSet::new();
            for (rank, (room, _)) in sight.rooms.iter().enumerate().take(MAX_ROOMS - shown.len()) {
                let (fitted, level) = (building.fit(room, styles, dresser), room.id.level);
                let mut fittings = Vec::new();
                for door in room.portals.iter().filter(|door| door.is_passage() && hung.insert(door.id(level))) {
                    building.interior.add_leaves(room, door, &fitted.built.glazing, &mut |leaf| fittings.push(leaf));
                }
                let mut is_lit = fitted.built.glazing.is_empty();
                for pane in &fitted.built.glazing {
                    let is_window_lit = pane.is_door || building.window_id(level, pane.bay).is_lit(lit_share);
                    pane.add_glass(is_window_lit, &mut |glass| fittings.push(glass));
                    is_lit |= is_window_lit;
                }
                let car = room.well.filter(|_| room.room_type == RoomType::Lift && rank == 0);
                let car = car.and_then(|core| building.interior.motion.lifts.get(&core));
                let floor =
                    car.map(|car| car.y).filter(|y| (0.5..2.3).contains(&(lens.eye.y - y))).unwrap_or(room.floor_y);
                let (offset, is_foremost) = (origin + Vec3::Y * (floor + FLOOR_LIFT), rank < foremost.unwrap_or(0));
                // With the light off, it is as a room that is dark from the street.
                let (presence, is_lit) =
                    (if room.switch == Some(false) { 0.0 } else { presence }, room.switch.unwrap_or(is_lit));
                shown.push(Shown { fitted, offset, axis, presence, is_lit, is_foremost, fittings });
            }
            for id in building.interior.trim(CACHED_ROOMS) {
                building.fitted.remove(&id);
            }
            building.openings.retain(|level, _| building.fitted.keys().any(|id| id.level == *level));
        }
    }
}
