use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};
use serde::{Deserialize, Serialize};

/// An axis-aligned rectangle on the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: Vec2,
    pub max: Vec2,
}

impl Rect {
    pub const fn new(min: Vec2, max: Vec2) -> Self {
        Self { min, max }
    }

    pub fn around(points: impl IntoIterator<Item = Vec2>) -> Self {
        let empty = Self::new(Vec2::INFINITY, Vec2::NEG_INFINITY);
        points.into_iter().fold(empty, |rect, point| Self::new(rect.min.min(point), rect.max.max(point)))
    }

    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    pub fn centre(self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    pub fn grown(self, by: f32) -> Self {
        Self::new(self.min - by, self.max + by)
    }

    pub fn contains(self, point: Vec2) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    /// The distance from `point` to the rectangle: zero inside it.
    pub fn distance(self, point: Vec2) -> f32 {
        (self.min - point).max(point - self.max).max(Vec2::ZERO).length()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    pub fn corners(self) -> [Vec2; 4] {
        [self.min, vec2(self.max.x, self.min.y), self.max, vec2(self.min.x, self.max.y)]
    }

    /// The box over this rectangle between two heights.
    pub fn raised(self, bottom: f32, top: f32) -> Bounds {
        Bounds { min: vec3(self.min.x, bottom, self.min.y), max: vec3(self.max.x, top, self.max.y) }
    }
}

/// An axis-aligned box.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    /// Holds nothing, and changes nothing that it is joined with.
    pub const EMPTY: Self = Self { min: Vec3::splat(1e30), max: Vec3::splat(-1e30) };

    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.joined(Self { min: point, max: point }))
    }

    pub fn joined(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn translated(self, by: Vec3) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    pub fn grown(self, by: f32) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn centre(self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    /// The distance from `point` to the box: zero inside it.
    pub fn distance(self, point: Vec3) -> f32 {
        (self.min - point).max(point - self.max).max(Vec3::ZERO).length()
    }

    pub fn ground(self) -> Rect {
        Rect::new(self.min.xz(), self.max.xz())
    }
}
