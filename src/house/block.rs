//! Rectangles in whole millimetres, so that "touches" and "tiles" are exact, and sets of rooms as bits.

use glam::{Vec2, vec2};

use crate::geometry::Rect;

/// The coordinates of a rectangle's four *sides*: least x, least y, greatest x, greatest y. Side `s` is a coordinate
/// on axis `s & 1`, and lies across from side `s ^ 2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block(pub [i32; 4]);

pub fn millimetres(metres: f32) -> i32 {
    libm::roundf(metres * 1000.0) as i32
}

/// +1 if moving a side to greater coordinates makes its rectangle larger, or else -1.
pub const fn outwards(side: usize) -> i32 {
    if side < 2 { -1 } else { 1 }
}

impl Block {
    pub fn around(a: Vec2, b: Vec2) -> Self {
        Self([a.x.min(b.x), a.y.min(b.y), a.x.max(b.x), a.y.max(b.y)].map(millimetres))
    }

    pub fn rect(self) -> Rect {
        let [left, near, right, far] = self.0.map(|side| side as f32 / 1000.0);
        Rect::new(vec2(left, near), vec2(right, far))
    }

    pub fn size(self, axis: usize) -> i32 {
        self.0[axis + 2] - self.0[axis]
    }

    pub fn width(self) -> i32 {
        self.size(0).min(self.size(1))
    }

    /// In square metres.
    pub fn area(self) -> f32 {
        self.size(0) as f32 * self.size(1) as f32 * 1e-6
    }

    pub fn with(mut self, side: usize, at: i32) -> Self {
        self.0[side] = at;
        self
    }

    /// What both cover. Its sizes are negative where they are apart.
    pub fn shared(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0].max(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].min(b[3])])
    }

    /// The rectangle around both.
    pub fn spanning(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
    }

    pub fn overlap(self, other: Self, axis: usize) -> i32 {
        self.0[axis + 2].min(other.0[axis + 2]) - self.0[axis].max(other.0[axis])
    }

    /// The side along which it shares some wall with `other`.
    pub fn side_to(self, other: Self) -> Option<usize> {
        (0..4).find(|&side| self.0[side] == other.0[side ^ 2] && self.overlap(other, 1 - (side & 1)) > 0)
    }

    /// The length of wall that it shares with `other`.
    pub fn contact(self, other: Self) -> i32 {
        match (self.overlap(other, 0), self.overlap(other, 1)) {
            (0, length) | (length, 0) => length,
            _ => 0,
        }
    }
}

/// The indices of the bits that are set.
pub fn members(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

pub const fn has(set: u64, index: usize) -> bool {
    set >> index & 1 == 1
}

pub fn any_of(set: u64, rng: &mut crate::random::Rng) -> Option<usize> {
    members(set).nth(rng.below(set.count_ones() as usize))
}
