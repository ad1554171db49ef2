use std::ops::Range;

use glam::{Mat4, Vec3, Vec4};

use super::Bounds;

/// The four sides of what a projection shows. Near and far are left to the caller, who knows the view distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    /// Unit normals point inwards.
    sides: [Vec4; 4],
}

impl Frustum {
    pub fn new(clip_from_space: Mat4) -> Self {
        let [x, y, w] = [0, 1, 3].map(|row| clip_from_space.row(row));
        Self { sides: [w + x, w - x, w + y, w - y].map(|side| side / side.truncate().length()) }
    }

    /// The directions of the four edges of one whose apex is the origin.
    pub fn edges(&self) -> [Vec3; 4] {
        let [left, right, bottom, top] = self.sides.map(Vec4::truncate);
        [(left, bottom), (bottom, right), (right, top), (top, left)].map(|(a, b)| {
            let edge = a.cross(b).normalize();
            if edge.dot(left + right) < 0.0 { -edge } else { edge }
        })
    }

    /// False only if no part of the box can be inside.
    pub fn sees(&self, bounds: Bounds) -> bool {
        self.sides.iter().all(|side| {
            let farthest = Vec3::select(side.truncate().cmpge(Vec3::ZERO), bounds.max, bounds.min);
            side.dot(farthest.extend(1.0)) >= 0.0
        })
    }

    /// Which of `count` copies of a box, each `rise` above the last, it sees.
    pub fn sees_copies(&self, bounds: Bounds, rise: f32, count: u16) -> Range<u16> {
        let mut copies = 0..count;
        for side in &self.sides {
            let farthest = Vec3::select(side.truncate().cmpge(Vec3::ZERO), bounds.max, bounds.min);
            let (inside, step) = (side.dot(farthest.extend(1.0)), side.y * rise);
            if inside < 0.0 {
                copies.start = copies.start.max(if step > 0.0 { (-inside / step + 0.999) as u16 } else { count });
            } else if step < 0.0 {
                copies.end = copies.end.min((-inside / step + 1.001) as u16);
            }
        }
        copies
    }

    /// False only if no part of the sphere can be inside.
    pub fn sees_sphere(&self, centre: Vec3, radius: f32) -> bool {
        self.sides.iter().all(|side| side.dot(centre.extend(1.0)) >= -radius)
    }
}
