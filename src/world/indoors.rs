//! The interiors of the buildings around the visitor. `showing` finds the rooms of them that a frame shows.
//!
//! Rooms are meshed here, on the main thread: one takes a fraction of a millisecond, which is less than a message to
//! a worker and back, and a door can then never open on nothing.

use std::cell::OnceCell;
use std::rc::Rc;

use glam::{Mat4, Vec2, Vec3, Vec3Swizzles};
use litemap::LiteMap;

use super::shown::{Fitted, Scratch, Shown};
use super::{Changes, Nearby};
use crate::chunk::Chunk;
use crate::facade::{NearLodBuilder, Opening, Styles, is_interior_mapped};
use crate::geometry::{Position, Rect};
use crate::house::Traditions;
use crate::interior::{CACHED_ROOMS, Interior, Lens, LightMap, Room, RoomId, RoomMesh, Sight};
use crate::mesh::{Instance, lift};
use crate::shape_grammar::StyleFile;
use crate::shell::WindowId;
use crate::tile::{Kind, Level, Lot, LotId, Pattern};

/// In a `WindowId`, the bits that tell the windows of one building apart.
const WINDOW_BITS: u32 = 0xff_ffff;

pub struct Building {
    pub lot: Lot,
    pub interior: Interior,
    /// Whether it has been given its saved changes.
    pub has_records: bool,
    /// What the last frame saw of it, and how many of those rooms are foremost, if the eye is in one.
    pub(super) sight: Sight,
    pub(super) foremost: Option<usize>,
    pub(super) fitted: LiteMap<RoomId, Rc<Fitted>>,
    /// The style's holes, for the storeys that have fitted rooms.
    openings: LiteMap<Level, Vec<Opening>>,
}

impl Building {
    /// A position in the building's frame.
    pub fn local(&self, position: Position) -> Vec3 {
        let from_lot = position.relative_to(self.lot.origin());
        lift(self.interior.site.shell.frame.to_local(from_lot.xz()), from_lot.y)
    }

    pub fn position(&self, local: Vec3) -> Position {
        self.lot.origin().moved(lift(self.interior.site.shell.frame.to_outer(local.xz()), local.y))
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

    /// Whether any of its rooms shows.
    pub fn is_open(&self) -> bool {
        !self.sight.rooms.is_empty()
    }

    /// Ends a frame: drops the rooms that have not been seen for longest, and their meshes.
    pub(super) fn trim(&mut self) {
        for id in self.interior.trim(CACHED_ROOMS) {
            self.fitted.remove(&id);
        }
        self.openings.retain(|level, _| self.fitted.keys().any(|id| id.level == *level));
    }

    /// How [`Indoors::hidden`] lists one of its windows or doors.
    pub(super) fn interior_mapping_id(&self, level: Level, bay: (u16, u16)) -> (LotId, u32) {
        (self.lot.id, self.window_id(level, bay).0 & WINDOW_BITS)
    }

    pub(super) fn window_id(&self, level: Level, (wall, bay): (u16, u16)) -> WindowId {
        let shell = &self.interior.site.shell;
        let pattern = self.interior.site.walls(level).get(usize::from(wall)).map(|wall| shell.pattern(wall, level));
        WindowId::new(shell.seed, level, wall.into(), bay, pattern == Some(Pattern::Shopfront))
    }

    pub(super) fn fit(&mut self, room: &Rc<Room>, styles: &Styles, builder: &mut NearLodBuilder) -> Rc<Fitted> {
        let (site, level) = (&self.interior.site, room.id.level);
        let fit = || {
            let openings = self.openings.entry(level);
            let built = RoomMesh::of(
                site,
                room,
                openings.or_insert_with(|| builder.openings(styles, &self.lot, &site.shell, level)),
            );
            let mut furniture = Vec::new();
            room.add_furniture(&mut |instance| furniture.push(instance));
            Rc::new(Fitted { room: room.clone(), built, light: LightMap::of(room), furniture })
        };
        self.fitted.entry(room.id).or_insert_with(fit).clone()
    }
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
    /// The interior-mapped windows that give way to real rooms.
    pub(super) hidden: Vec<(LotId, u32)>,
    pub(super) scratch: Scratch,
    /// The user's house rules. They and the shipped ones are compiled when a building is first opened.
    rules: Vec<StyleFile>,
    traditions: OnceCell<Traditions>,
}

impl Indoors {
    pub fn traditions(&self) -> &Traditions {
        self.traditions.get_or_init(|| Traditions::with(&self.rules).unwrap_or_default())
    }

    /// Opens the buildings within `range` of a position.
    pub(super) fn open(&mut self, nearby: &mut Nearby, position: Position, range: f32) {
        for (tile, local) in nearby.around(position) {
            // A visitor may stand on the roof.
            let is_near = |lot: &&Lot| {
                lot.kind != Kind::Canopy
                    && lot.plot.bounds().grown(range).contains(local.xz())
                    && lot.bounds().distance(local) < range + 2.0
            };
            for lot in tile.lots.iter().filter(is_near) {
                if self.buildings.iter().all(|building| building.lot.id != lot.id) {
                    let (fitted, openings) = (LiteMap::new(), LiteMap::new());
                    self.buildings.push(Building {
                        lot: lot.clone(),
                        interior: self.traditions().interior(lot),
                        has_records: false,
                        sight: Sight::default(),
                        foremost: None,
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
        let room = Chunk::Interiors.run(move || {
            self.open(nearby, eye, 0.0);
            self.buildings.iter_mut().find_map(|building| {
                let room = building.room_at(building.local(eye))?;
                Some((building, room))
            })
        });
        room.ok()?
    }

    /// Whether an instance of a lot's near LOD gives way to a real room.
    pub fn hides(&self, lot: LotId, instance: &Instance) -> bool {
        !self.hidden.is_empty()
            && is_interior_mapped(instance)
            && self.hidden.contains(&(lot, instance.data & WINDOW_BITS))
    }

    /// Has the houses planned again, by other rules.
    pub fn replan(&mut self, rules: &[StyleFile]) {
        (self.rules, self.traditions) = (rules.to_vec(), OnceCell::new());
        self.buildings.retain(|building| building.lot.kind != Kind::House);
        self.revision = self.revision.wrapping_add(1);
    }

    /// Has the rooms meshed again, as after a change of style.
    pub fn forget_meshes(&mut self) {
        for building in &mut self.buildings {
            building.fitted.clear();
            building.openings.clear();
        }
    }
}
