//! Where things that move are shown.

use glam::Vec2;

use crate::geometry::Rect;

/// Both take places from the origin of the eye's tile.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    /// Whether anything that stands within a rectangle may show.
    pub shows_within: &'a dyn Fn(Rect) -> bool,
    /// The height of the ground.
    pub ground: &'a dyn Fn(Vec2) -> f32,
}

impl Stage<'_> {
    pub fn shows(self, at: Vec2) -> bool {
        (self.shows_within)(Rect::new(at, at))
    }
}
