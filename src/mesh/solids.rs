//! The simple solids that models are built from.

use std::f32::consts::{PI, TAU};

use glam::{BVec3, Vec2, Vec3, vec2};

use super::{Mesh, Paint, lift};
use crate::geometry::{Polygon, direction};

/// A point of a model that stretches: an instance's scale applies to `scaled` and not to `fixed`. So one window
/// frame fits every opening with bars of the same thickness.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub scaled: Vec3,
    /// In metres.
    pub fixed: Vec3,
}

/// A box's faces, as corner numbers whose bits choose the high side of x, y and z.
const BOX_FACES: [[u8; 4]; 6] = [[4, 5, 7, 6], [1, 0, 2, 3], [5, 1, 3, 7], [0, 4, 6, 2], [6, 7, 3, 2], [0, 1, 5, 4]];

fn corner(low: Vec3, high: Vec3, number: u8) -> Vec3 {
    Vec3::select(BVec3::new(number & 1 != 0, number & 2 != 0, number & 4 != 0), high, low)
}

impl Mesh {
    /// Adds an axis-aligned box between two opposite corners.
    pub fn cuboid(&mut self, a: Vec3, b: Vec3, paint: Paint) {
        for face in BOX_FACES {
            self.face(&face.map(|number| corner(a.min(b), a.max(b), number)), paint);
        }
    }

    /// Adds the faces of a stretching box for whose outward normal `keep` holds.
    pub fn stretch_box(&mut self, low: Stretch, high: Stretch, paint: Paint, keep: impl Fn(Vec3) -> bool) {
        for face in BOX_FACES {
            let unit = face.map(|number| corner(Vec3::ZERO, Vec3::ONE, number));
            if !keep((unit[1] - unit[0]).cross(unit[2] - unit[0])) {
                continue;
            }
            for (vertex, number) in self.face(&unit, paint).iter_mut().zip(face) {
                let fixed_mm = (corner(low.fixed, high.fixed, number) * 1000.0).round();
                vertex.position = corner(low.scaled, high.scaled, number);
                vertex.extra = [fixed_mm.x as i16, fixed_mm.y as i16, fixed_mm.z as i16, 0];
            }
        }
    }

    /// Adds the sides and top of an upright prism.
    pub fn prism(&mut self, polygon: &Polygon, bottom: f32, top: f32, paint: Paint) {
        for edge in polygon.edges() {
            self.wall(edge, bottom, top, paint);
        }
        self.floor(polygon, top, Vec2::X, paint);
    }

    /// Adds a smooth surface of revolution about the unit vector `axis` through `origin`. `profile` lists
    /// `(radius, distance along the axis)`, with the outside on the right of a walker going up. Repeat a point for a
    /// sharp edge.
    pub fn lathe(&mut self, origin: Vec3, axis: Vec3, profile: &[Vec2], sides: u32, paint: Paint) {
        let (across, _) = axis.any_orthonormal_pair();
        let first = self.vertices.len() as u32;
        for (index, point) in profile.iter().enumerate() {
            let before = (*point - profile[index.saturating_sub(1)]).normalize_or_zero();
            let after = (profile[(index + 1).min(profile.len() - 1)] - *point).normalize_or_zero();
            let outward = -(before + after).normalize_or(Vec2::Y).perp();
            for side in 0..sides {
                let turn = direction(TAU * side as f32 / sides as f32);
                let radial = across * turn.x + axis.cross(across) * turn.y;
                self.vertex(origin + radial * point.x + axis * point.y, radial * outward.x + axis * outward.y, paint);
            }
        }
        for (band, pair) in profile.windows(2).enumerate().filter(|(_, pair)| pair[0] != pair[1]) {
            for side in 0..sides {
                let [a, b] = [side, (side + 1) % sides].map(|side| first + band as u32 * sides + side);
                if pair[0].x > 0.0 {
                    self.indices.extend([a, b, b + sides]);
                }
                if pair[1].x > 0.0 {
                    self.indices.extend([a, b + sides, a + sides]);
                }
            }
        }
    }

    /// Adds an open tube between two points, with a radius at each.
    pub fn tube(&mut self, from: Vec3, to: Vec3, radii: [f32; 2], sides: u32, paint: Paint) {
        let profile = [vec2(radii[0], 0.0), vec2(radii[1], from.distance(to))];
        self.lathe(from, (to - from).normalize_or(Vec3::Y), &profile, sides, paint);
    }

    /// Adds a cylinder with both ends closed.
    pub fn cylinder(&mut self, from: Vec3, to: Vec3, radius: f32, sides: u32, paint: Paint) {
        let (low, high) = (vec2(radius, 0.0), vec2(radius, from.distance(to)));
        let profile = [Vec2::ZERO, low, low, high, high, high.with_x(0.0)];
        self.lathe(from, (to - from).normalize_or(Vec3::Y), &profile, sides, paint);
    }

    /// Adds a ball with the given level and upright radii.
    pub fn ball(&mut self, centre: Vec3, radii: Vec2, sides: u32, paint: Paint) {
        let bands = sides.div_ceil(2).max(2);
        let point = |band: u32| {
            let turn = direction(PI * (band as f32 / bands as f32 - 0.5));
            vec2(if band.is_multiple_of(bands) { 0.0 } else { turn.x }, turn.y) * radii
        };
        self.lathe(centre, Vec3::Y, &(0..=bands).map(point).collect::<Vec<_>>(), sides, paint);
    }

    /// Adds a level strip that faces up, between two ground points.
    pub fn strip(&mut self, from: Vec2, to: Vec2, width: f32, y: f32, paint: Paint) -> &mut [super::Vertex] {
        let side = (to - from).normalize_or(Vec2::X).perp() * width / 2.0;
        self.face(&[from - side, from + side, to + side, to - side].map(|point| lift(point, y)), paint)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Rect;

    fn assert_faces_outwards(build: impl Fn(&mut Mesh)) {
        let mut mesh = Mesh::default();
        build(&mut mesh);
        assert!(mesh.triangle_count() > 0);
        for triangle in mesh.indices.chunks(3) {
            let [a, b, c] = [0, 1, 2].map(|corner| mesh.vertices[triangle[corner] as usize]);
            let wound = (b.position - a.position).cross(c.position - a.position);
            assert!(wound.dot(a.position + b.position + c.position) > 0.0 && wound.dot(a.normal()) > 0.0);
        }
    }

    #[test]
    fn solids_face_outwards() {
        let (paint, square) = (Paint::INHERIT, Rect::new(-Vec2::ONE, Vec2::ONE).polygon());
        assert_faces_outwards(|mesh| mesh.cuboid(Vec3::ONE, -Vec3::ONE, paint));
        assert_faces_outwards(|mesh| mesh.prism(&square, -1.0, 1.0, paint));
        assert_faces_outwards(|mesh| _ = mesh.ceiling(&square, -1.0, Vec2::X, paint));
        assert_faces_outwards(|mesh| mesh.cylinder(-Vec3::ONE, Vec3::ONE, 0.5, 7, paint));
        assert_faces_outwards(|mesh| mesh.ball(Vec3::ZERO, vec2(1.0, 2.0), 8, paint));
        assert_faces_outwards(|mesh| _ = mesh.strip(-Vec2::ONE, Vec2::ONE, 1.0, 1.0, paint));
    }
}
