//! Tiles in metres from the world's origin, and an index of what lies in them.

use glam::{DVec2, Vec2, Vec3Swizzles, dvec3};
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use crate::geometry::{Position, Rect};
use crate::tile::TileKey;

/// The level of the largest tiles that are baked.
pub const BLOCK_LEVEL: u8 = 2;

/// Things by the box that they fill, in metres from the world's origin.
pub(super) struct Index(StaticAABB2DIndex<f32>);

impl Index {
    pub(super) fn new(boxes: impl ExactSizeIterator<Item = Rect>) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        for rect in boxes {
            let (min, max) = (rect.min.min(rect.max), rect.min.max(rect.max));
            builder.add(min.x, min.y, max.x, max.y);
        }
        Self(builder.build().expect("it has as many boxes as it was told of"))
    }

    /// The numbers of those that touch `area`, in order.
    pub(super) fn near(&self, Rect { min, max }: Rect) -> Vec<usize> {
        let mut numbers = self.0.query(min.x, min.y, max.x, max.y);
        numbers.sort_unstable();
        numbers
    }

    pub(super) fn holds_more_than(&self, count: usize, point: Vec2) -> bool {
        self.0.query_iter(point.x, point.y, point.x, point.y).nth(count).is_some()
    }
}

/// A tile's north-west corner, in metres from the world's origin. It is exact.
pub(super) fn corner(key: TileKey) -> Vec2 {
    key.origin().metres().xz().as_vec2()
}

pub(super) fn square(key: TileKey) -> Rect {
    Rect::new(corner(key), corner(key) + key.size())
}

pub(super) fn tile_at(metres: DVec2, level: u8) -> TileKey {
    TileKey::containing(Position::from_metres(dvec3(metres.x, 0.0, metres.y)), level)
}
