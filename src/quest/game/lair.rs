//! Who stands in which room of a dungeon, and what hangs on its walls.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::geometry::{Order, Polygon, direction};
use crate::interior::{Interior, Room, RoomType};
use crate::mesh::{Instance, Material, lift};
use crate::quest::landscape::{Landscape, Model};
use crate::quest::{BuildingKind, Role};
use crate::random::Rng;

/// In the order of `Biome`.
const BANNERS: [u32; 6] = [0x3c5c34, 0x3c5c34, 0xa86c24, 0x2c4c8c, 0x54307c, 0x8c2420];
/// From one hanging to the next, in metres.
const HANGING_SPACING: f32 = 3.6;

/// An actor's place, in metres from the world's zero.
pub struct Post {
    actor: usize,
    pub feet: Vec3,
    pub facing: Vec2,
    pub room: Polygon,
}

/// Empty for a building that is no dungeon.
#[derive(Default)]
pub struct Lair {
    posts: Vec<Post>,
    pub decor: Vec<Instance>,
}

impl Lair {
    pub fn new(landscape: &Landscape, building: usize) -> Self {
        let (quest, lot, mut lair) = (&landscape.quest, &landscape.lots[building], Self::default());
        if quest.buildings[building].kind != BuildingKind::Dungeon {
            return lair;
        }
        let mut interior = Interior::new(lot);
        let (frame, origin) = (interior.site.shell.frame, lot.id.tile.origin().metres().xz().as_vec2());
        let world = |point: Vec2| origin + frame.to_outer(point);
        let mut rooms = interior.build_all(None);
        rooms.retain(|room| room.well.is_none() && room.room_type != RoomType::Roof);
        rooms.order_by_key(|room| room.id);

        let (cloth, mut rng) =
            (Material::Fabric.hex(BANNERS[quest.buildings[building].biome as usize]), Rng::new(lot.seed));
        for room in &rooms {
            let mut put = |model: Model, at: Vec2, facing: Vec2| {
                lair.decor.push(model.at(lift(world(at), room.floor_y), frame.axis.rotate(facing), cloth));
            };
            decorate(room, &mut rng, &mut put);
        }

        // The prize is in the best room: high up, large and far from the door. Its guardian is in the next best.
        let door = interior.site.entrances.first().map_or(Vec2::ZERO, |door| door.line.middle());
        let merit = |room: &Room| {
            let is_chamber = f32::from(room.room_type != RoomType::Corridor);
            f32::from(room.id.level) * 500.0
                + is_chamber * 200.0
                + room.inner.area().min(70.0)
                + room.spot.distance(door)
        };
        rooms.order_by(|a, b| merit(b).total_cmp(&merit(a)));
        let actors = quest.actors.iter().enumerate().filter(|(_, actor)| actor.inside == Some(building));
        let extras = actors.clone().filter(|(_, actor)| actor.role == Role::Extra).count();
        for (rank, (actor, found)) in actors.enumerate().take_while(|_| !rooms.is_empty()) {
            let spread = 2 + rank.saturating_sub(2) * rooms.len().saturating_sub(2).max(extras) / extras.max(1);
            let place = if found.role == Role::Extra { spread } else { rank };
            let room = &rooms[place % rooms.len()];
            let aside = direction(place as f32 * 2.4) * (place / rooms.len()).min(1) as f32;
            let at = Some(room.spot + aside).filter(|&at| room.inner.contains(at)).unwrap_or(room.spot);
            let way_in =
                room.portals.iter().find(|portal| portal.is_passage()).map_or(door, |portal| portal.line.middle());
            let facing = frame.axis.rotate((way_in - at).normalize_or(Vec2::Y));
            lair.posts.push(Post {
                actor,
                feet: lift(world(at), room.floor_y),
                facing,
                room: room.outline.mapped(world),
            });
        }
        lair
    }

    pub fn post(&self, actor: usize) -> Option<&Post> {
        self.posts.iter().find(|post| post.actor == actor)
    }
}

/// Hangs torches and banners where the walls are free, and leaves bones in a corner.
fn decorate(room: &Room, rng: &mut Rng, put: &mut dyn FnMut(Model, Vec2, Vec2)) {
    let is_free = |at: Vec2| {
        room.portals.iter().all(|portal| portal.line.distance(at) > 0.9)
            && room.objects.iter().all(|object| !object.is_solid() || object.footprint().distance(at) > 0.5)
    };
    for wall in room.inner.edges().filter(|wall| wall.length() > 1.6) {
        let count = (wall.length() / HANGING_SPACING * 2.0).ceil();
        let places = (0..count as usize).map(|index| wall.at((index as f32 + 0.5) / count * wall.length()));
        for (index, at) in places.filter(|&at| is_free(at)).step_by(2).enumerate() {
            let model = if (index + usize::from(rng.chance(0.3))) % 2 == 0 { Model::Torch } else { Model::Banner };
            put(model, at + wall.inward() * 0.01, wall.inward());
        }
        let corner = wall.at(0.8) + wall.inward() * 0.7;
        if rng.chance(0.2) && is_free(corner) {
            put(Model::Bones, corner, direction(rng.range(0.0, 6.0)));
        }
    }
}
