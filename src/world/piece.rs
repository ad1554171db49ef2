use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use crate::geometry::Bounds;

/// A stretch of a tile's mesh that can be left out: at level 0 a building or the land, and above that a cell.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Piece {
    pub bounds: Bounds,
    /// Where its indices end, and those of the next one start.
    pub end: u32,
    /// How many it stands for.
    pub buildings: u32,
    /// In metres over the ground. From further away it is too small to see.
    pub range: f32,
}

impl Piece {
    /// Whether it is within its own range and that of the `view`, if its tile's origin is at `offset` from the eye.
    pub fn is_within(&self, view: f32, offset: Vec3) -> bool {
        let (plan, range) = (self.bounds.translated(offset).ground(), view.min(self.range));
        plan.min.max(-plan.max).max(Vec2::ZERO).length_squared() < range * range
    }
}
