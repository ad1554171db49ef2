//! The commands that move the visitor, and that say where they are.

use glam::{Vec2, Vec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::explorer::Explorer;
use super::protocol::Floats;
use crate::chunk::Chunk;
use crate::interior::{Item, Place, model};
use crate::play::{Key, Mode, Steering, Visit};
use crate::tile::{Level, TileKey};
use crate::world::Building;

/// The keys of a link that the explorer holds, as a link writes them.
#[derive(Serialize, Tsify)]
pub struct LinkValues {
    seed: String,
    v: String,
    mode: String,
    pos: String,
    look: String,
    time: String,
    weather: String,
    clock: String,
    quality: String,
    off: String,
}

#[derive(Deserialize, Tsify)]
#[serde(transparent)]
pub struct LinkKeyName(#[tsify(type = "keyof LinkValues")] pub String);

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Movement {
    /// Lets time pass under the controls. Yaw and pitch are in degrees, and the motion is right, up and forward.
    Steer {
        turn: [f32; 2],
        motion: [f32; 3],
        hurry: bool,
        seconds: f32,
    },
    /// East and south in metres, at once.
    Walk([f32; 2]),
    /// Sends the lift that the visitor stands in to a storey.
    Ride(Level),
    UseDoor,
    /// To a room of an open building, by the building's name and the three numbers of the room's id.
    ToRoom(String, [i16; 3]),
    /// Whether the visitor may fly, and take the tour.
    Allow(bool, bool),
}

#[derive(Serialize, Tsify)]
pub struct Pose {
    /// The eye, in metres east, up and south.
    pos: [f64; 3],
    /// Yaw and pitch in degrees.
    look: [f32; 2],
    /// The eye's height above the ground.
    altitude: f32,
    mode: Mode,
    hour: f32,
    /// The eye's tile, and how far east and south of that tile's corner it is.
    tile: [i32; 2],
    offset: [f32; 2],
}

#[derive(Serialize, Tsify)]
pub struct RoomInfo {
    lot: String,
    level: Level,
    id: String,
    /// On a roof that stairs lead to, it is `roof`.
    r#type: &'static str,
}

/// What is within the visitor's reach.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Indoors {
    lift: Option<Lift>,
    is_door_open: Option<bool>,
}

#[derive(Serialize, Tsify)]
pub struct Lift {
    lowest: Level,
    highest: Level,
    level: Level,
    target: Level,
}

/// Something for the page to draw.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Shapes {
    /// See `Nearby::map_shapes`.
    Tile([i32; 2]),
    /// The one that the eye is on, in the coordinates of the eye's tile: see `Building::storey_shapes`.
    Storey,
    /// For a picture of this aspect: see `Building::xray_lines`.
    Xray(f32),
    /// The triangles of a kind of object. For each corner: x, y, z, red, green, blue, and its material's number.
    Item(String),
}

impl Explorer {
    pub fn set(&mut self, LinkKeyName(key): LinkKeyName, value: Option<String>) -> Option<String> {
        let world = |visit: &Visit| (visit.get(Key::Seed), visit.world.setup().version);
        let before = world(&self.visit);
        let outcome = self.visit.set(Key::named(&key)?, value.as_deref());
        if before != world(&self.visit) {
            self.forget_world();
        }
        outcome.err().map(|bad| bad.to_string())
    }

    pub(super) fn link(&self) -> LinkValues {
        let get = |key| self.visit.get(key);
        LinkValues {
            seed: get(Key::Seed),
            v: get(Key::Version),
            mode: get(Key::Mode),
            pos: get(Key::Pos),
            look: get(Key::Look),
            time: get(Key::Time),
            weather: get(Key::Weather),
            clock: get(Key::Clock),
            quality: get(Key::Quality),
            off: get(Key::Off),
        }
    }

    pub(super) fn link_revision(&mut self) -> u32 {
        let (state, (last, revision)) = (Some(self.visit.link_state()), &mut self.link);
        *revision += u32::from(std::mem::replace(last, state) != state);
        *revision
    }

    pub(super) fn go(&mut self, movement: Movement) -> bool {
        let visit = &mut self.visit;
        match movement {
            Movement::Steer { turn: [yaw, pitch], motion, hurry, seconds } => {
                if yaw != 0.0 || pitch != 0.0 {
                    visit.turn(yaw, pitch);
                }
                visit.advance(Steering { motion: Vec3::from(motion), hurry }, seconds);
            }
            Movement::Walk(by) => visit.walk(Vec2::from(by)),
            Movement::Ride(level) => return visit.ride(level),
            Movement::UseDoor => visit.use_door(),
            Movement::ToRoom(building, [level, x_dm, z_dm]) => {
                return visit.go_to_room(&building, Place { level, x_dm, z_dm });
            }
            Movement::Allow(can_fly, can_tour) => visit.restrict(can_fly, can_tour),
        }
        true
    }

    pub(super) fn stir(&mut self, is_calm: bool) {
        self.visit.ambience.is_calm = is_calm;
        self.visit.ambience.stir();
    }

    pub(super) fn needs_interiors(&mut self) -> bool {
        self.visit.lacks_interiors()
    }

    pub(super) fn take_interiors(&mut self) {
        self.visit.place();
        self.revision += 1;
    }

    pub(super) fn pose(&self) -> Pose {
        let Visit { eye, look, .. } = self.visit;
        let tile = TileKey::containing(eye, 0);
        Pose {
            pos: eye.metres().into(),
            look: [look.yaw, look.pitch],
            altitude: self.visit.altitude(),
            mode: self.visit.mode(),
            hour: self.visit.sky.hour,
            tile: [tile.x, tile.z],
            offset: eye.relative_to(tile.origin()).xz().into(),
        }
    }

    pub(super) fn room(&mut self) -> Option<RoomInfo> {
        let info = Chunk::Interiors.run(|| {
            let (building, room, _) = self.visit.surroundings()?;
            let (lot, id) = (building.lot.name(), room.id.to_string());
            Some(RoomInfo { lot, level: room.id.level, id, r#type: room.room_type.name() })
        });
        info.ok()?
    }

    pub(super) fn indoors(&mut self) -> Indoors {
        let lift = self.visit.lift();
        Indoors {
            lift: lift.map(|(stops, level, target)| Lift {
                lowest: stops.start,
                highest: stops.end - 1,
                level,
                target,
            }),
            is_door_open: self.visit.is_door_open(),
        }
    }

    pub(super) fn street_name(&mut self) -> Option<String> {
        self.visit.world.nearby.street_name(self.visit.eye)
    }

    pub(super) fn shapes(&mut self, shapes: Shapes) -> Floats {
        let home = TileKey::containing(self.visit.eye, 0);
        let numbers = match shapes {
            Shapes::Tile([x, z]) => Some(self.visit.world.nearby.map_shapes(TileKey::new(x, z))),
            Shapes::Storey => {
                self.visit.surroundings().map(|(building, room, _)| building.storey_shapes(room.id.level, home))
            }
            Shapes::Xray(aspect) => self.xray_lines(aspect),
            Shapes::Item(name) => Item::ALL.iter().find(|item| item.name() == name).map(|item| corners_of(*item)),
        };
        numbers.unwrap_or_default().into()
    }

    /// Of the building that the eye is in, or else of the one with most rooms built.
    fn xray_lines(&mut self, aspect: f32) -> Option<Vec<f32>> {
        let (camera, world) = (self.visit.camera(aspect), &mut self.visit.world);
        let lines = |building: &Building| building.xray_lines(camera.eye, camera.clip_from_eye());
        let inside = world.indoors.room_at(&mut world.nearby, camera.eye).map(|(building, _)| lines(building));
        inside.or_else(|| world.indoors.buildings.iter().max_by_key(|it| it.interior.built_count()).map(lines))
    }
}

fn corners_of(item: Item) -> Vec<f32> {
    let mut numbers = Vec::new();
    for lod in &model(item.model().index()).lods {
        for &index in &lod.mesh.indices {
            let corner = lod.mesh.vertices[index as usize];
            numbers.extend_from_slice(&corner.position.to_array());
            numbers.extend_from_slice(&corner.paint.map(f32::from));
        }
    }
    numbers
}
