//! A tile as flat shapes, for the minimap.

use glam::Vec2;

use super::Nearby;
use crate::geometry::Polygon;
use crate::tile::{GroundKind, Kind, TileKey};

/// What a shape is. They are drawn in this order.
#[derive(Clone, Copy)]
enum Ink {
    Water,
    Road,
    Paved,
    Green,
    Path,
    Pond,
    Building,
    Tower,
}

/// Adds a shape in the form of [`Nearby::map_shapes`], with each point where `place` puts it.
pub(super) fn write_shape(numbers: &mut Vec<f32>, ink: f32, shape: &Polygon, place: &dyn Fn(Vec2) -> Vec2) {
    numbers.extend([ink, shape.rings().count() as f32]);
    for ring in shape.rings() {
        numbers.push(ring.len() as f32);
        numbers.extend(ring.iter().flat_map(|&at| place(at).to_array()));
    }
}

impl Nearby {
    /// The shapes of a tile of level 0, in its coordinates. Each is its ink and its number of rings; each ring is its
    /// number of points, and then x and z of each.
    pub fn map_shapes(&mut self, key: TileKey) -> Vec<f32> {
        let (tile, mut numbers) = (self.tile(key), Vec::new());
        let mut add = |ink: Ink, polygon: &Polygon| write_shape(&mut numbers, f32::from(ink as u8), polygon, &|at| at);
        for ground in &tile.grounds {
            let ink = match ground.kind {
                GroundKind::River => Ink::Water,
                GroundKind::Asphalt | GroundKind::Cobbles | GroundKind::Carriageway => Ink::Road,
                GroundKind::Pavement | GroundKind::Footway | GroundKind::Plaza | GroundKind::Yard => Ink::Paved,
                GroundKind::Lawn | GroundKind::Planting => Ink::Green,
                GroundKind::Path | GroundKind::Drive => Ink::Path,
                GroundKind::Pond => Ink::Pond,
            };
            add(ink, &ground.polygon);
        }
        for lot in &tile.lots {
            let on_ground = lot.parts.iter().filter(|part| part.base == lot.parts[0].base);
            on_ground.for_each(|part| {
                add(if lot.kind == Kind::Tower { Ink::Tower } else { Ink::Building }, &part.footprint)
            });
        }
        numbers
    }
}
