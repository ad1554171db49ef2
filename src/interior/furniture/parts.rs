//! The few solids that furniture is described in, as data: a table of them is far smaller than code that calls
//! [`Mesh`] for each. Measures are centimetres from the middle of the footprint, and the front is +z.

use std::f32::consts::TAU;

use glam::{Affine3A, Vec3, vec2, vec3};

use crate::geometry::direction;
use crate::mesh::{Color, Material, Mesh, Paint};
use crate::random::Rng;

#[derive(Clone, Copy)]
enum Solid {
    Block,
    Cushion,
    Cone,
    Ball,
    Rod,
    Row,
    Leaves,
}

#[derive(Clone, Copy)]
pub struct Part {
    solid: Solid,
    measures: [i16; 7],
    paint: Paint,
    /// Whether it has a mirror image in x, and in z.
    mirrored: [bool; 2],
    /// How many times it stands along x and up y, and how far apart.
    repeats: [(u8, u8); 2],
}

const fn part(solid: Solid, measures: [i16; 7], paint: Paint) -> Part {
    Part { solid, measures, paint, mirrored: [false; 2], repeats: [(1, 0); 2] }
}

/// A box between two values of x, of y and of z.
pub const fn block([a, b, c, d, e, f]: [i16; 6], paint: Paint) -> Part {
    part(Solid::Block, [a, b, c, d, e, f, 0], paint)
}

/// A box with soft edges.
pub const fn soft([a, b, c, d, e, f]: [i16; 6], paint: Paint) -> Part {
    part(Solid::Cushion, [a, b, c, d, e, f, 0], paint)
}

/// Books, tins or clothes, side by side in a box, each up to `width` wide. A white paint lets their colours vary.
pub const fn row([a, b, c, d, e, f]: [i16; 6], width: i16, paint: Paint) -> Part {
    part(Solid::Row, [a, b, c, d, e, f, width], paint)
}

/// An upright cone at `[x, z]`, between two heights, with a radius at each.
pub const fn cone([x, z]: [i16; 2], [bottom, top]: [i16; 2], [low, high]: [i16; 2], paint: Paint) -> Part {
    part(Solid::Cone, [x, z, bottom, top, low, high, 0], paint)
}

pub const fn disc(at: [i16; 2], heights: [i16; 2], radius: i16, paint: Paint) -> Part {
    cone(at, heights, [radius; 2], paint)
}

/// A ball with a level and an upright radius.
pub const fn ball([x, y, z]: [i16; 3], [level, upright]: [i16; 2], paint: Paint) -> Part {
    part(Solid::Ball, [x, y, z, level, upright, 0, 0], paint)
}

/// A round bar, whose radius is in millimetres.
pub const fn rod([a, b, c]: [i16; 3], [d, e, f]: [i16; 3], radius_mm: i16, paint: Paint) -> Part {
    part(Solid::Rod, [a, b, c, d, e, f, radius_mm], paint)
}

/// Leaves that spring from a point and reach out and up.
pub const fn leaves([x, y, z]: [i16; 3], [out, up]: [i16; 2], count: i16) -> Part {
    part(Solid::Leaves, [x, y, z, out, up, count, 0], Material::Plain.hex(0x4c8a3c))
}

const VARIED: [u32; 12] = [
    0xa83c32, 0x2f5478, 0xe0c070, 0x3e7058, 0xe8e2d2, 0x30323a, 0xc87838, 0x6c90a8, 0x7c3a52, 0xd8d0b8, 0x94a860,
    0xf0ece4,
];

impl Part {
    pub const fn both_sides(self) -> Self {
        Self { mirrored: [true, self.mirrored[1]], ..self }
    }

    pub const fn both_faces(self) -> Self {
        Self { mirrored: [self.mirrored[0], true], ..self }
    }

    pub const fn corners(self) -> Self {
        self.both_sides().both_faces()
    }

    pub const fn along(self, count: u8, step: u8) -> Self {
        Self { repeats: [(count, step), self.repeats[1]], ..self }
    }

    pub const fn up(self, count: u8, step: u8) -> Self {
        Self { repeats: [self.repeats[0], (count, step)], ..self }
    }

    pub fn build(&self, mesh: &mut Mesh, rng: &mut Rng) {
        let [(columns, across), (rows, up)] = self.repeats;
        for copy in 0..4 * u16::from(columns) * u16::from(rows) {
            let flips = [copy & 1 == 1, copy & 2 == 2];
            if flips[0] && !self.mirrored[0] || flips[1] && !self.mirrored[1] {
                continue;
            }
            let (column, row) = (copy / 4 % u16::from(columns), copy / 4 / u16::from(columns));
            let offset = vec3(f32::from(column * u16::from(across)), f32::from(row * u16::from(up)), 0.0);
            let [x, z] = flips.map(|flip| if flip { -0.01 } else { 0.01 });
            self.build_one(mesh, Affine3A::from_scale(vec3(x, 0.01, z)) * Affine3A::from_translation(offset), rng);
        }
    }

    fn build_one(&self, mesh: &mut Mesh, placed: Affine3A, rng: &mut Rng) {
        let ([a, b, c, d, e, f, g], paint) = (self.measures.map(f32::from), self.paint);
        let at = |x: f32, y: f32, z: f32| placed.transform_point3(vec3(x, y, z));
        match self.solid {
            Solid::Block => mesh.cuboid(at(a, c, e), at(b, d, f), paint),
            Solid::Cushion => cushion(mesh, at(a, c, e), at(b, d, f), paint),
            Solid::Cone => {
                let (low, high) = (vec2(e, 0.0) / 100.0, vec2(f, d - c) / 100.0);
                let profile = [low.with_x(0.0), low, low, high, high, high.with_x(0.0)];
                mesh.lathe(at(a, c, b), Vec3::Y, &profile, sides(e.max(f)), paint);
            }
            Solid::Ball => mesh.ball(at(a, b, c), vec2(d, e) / 100.0, sides(d), paint),
            Solid::Rod if g < 30.0 => mesh.tube(at(a, b, c), at(d, e, f), [g / 1000.0; 2], 5, paint),
            Solid::Rod => mesh.cylinder(at(a, b, c), at(d, e, f), g / 1000.0, sides(g / 10.0), paint),
            Solid::Row => {
                let mut x = a;
                while x + g <= b {
                    let (width, top, front) = (g * rng.range(0.55, 1.0), rng.range(0.7, 1.0), rng.range(0.8, 1.0));
                    let color = if paint.color == Color::WHITE { Color::hex(rng.pick(&VARIED)) } else { paint.color };
                    let paint = paint.material.colored(color.shaded(rng.range(0.82, 1.0)));
                    if rng.chance(0.9) {
                        mesh.cuboid(at(x, c, e), at(x + width * 0.93, c + (d - c) * top, e + (f - e) * front), paint);
                    }
                    x += width;
                }
            }
            Solid::Leaves => {
                for leaf in 0..f as u32 {
                    let turn = direction(leaf as f32 * 0.382 * TAU);
                    let (out, side) = (vec3(turn.x, 0.0, turn.y), vec3(-turn.y, 0.0, turn.x));
                    let rise = (leaf as f32 + 1.0) / f;
                    let (foot, reach) = (at(a, b, c), d / 100.0 * (1.0 - 0.55 * rise * rise));
                    let tip = foot + out * reach + Vec3::Y * e / 100.0 * (0.15 + 0.8 * rise);
                    let stalk = foot.lerp(tip, 0.55) - out * reach * 0.3 + Vec3::Y * e / 1000.0;
                    let (belly, half) = (stalk.lerp(tip, 0.45) + Vec3::Y * d / 900.0, side * d / 480.0);
                    let paint = paint.shaded(rng.range(0.6, 1.15));
                    mesh.tube(foot, stalk, [0.005, 0.003], 3, paint);
                    for edge in [belly + half - Vec3::Y * 0.02, belly - half - Vec3::Y * 0.02] {
                        mesh.face(&[stalk, edge, tip], paint);
                        mesh.face(&[tip, edge, stalk], paint);
                    }
                }
            }
        }
    }
}

fn sides(radius_cm: f32) -> u32 {
    (6.0 + radius_cm * 0.6).min(20.0) as u32
}

/// A box whose edges are cut off and shaded as if they were round.
fn cushion(mesh: &mut Mesh, a: Vec3, b: Vec3, paint: Paint) {
    let (centre, half) = (a.midpoint(b), (a - b).abs() / 2.0);
    let bevel = (half.min_element() * 0.55).min(0.045);
    let first = mesh.vertices.len() as u32;
    for corner in 0..8 {
        let signs = Vec3::from([0, 1, 2].map(|axis| if corner >> axis & 1 == 1 { 1.0 } else { -1.0 }));
        for normal in Vec3::AXES.map(|axis| axis * signs) {
            mesh.vertex(centre + (half - bevel) * signs + normal * bevel, normal, paint);
        }
    }
    let mut face = |corners: &[u32]| {
        for pair in corners[1..].windows(2) {
            let triangle = [corners[0], pair[0], pair[1]].map(|corner| first + corner);
            let [p, q, r] = triangle.map(|index| mesh.vertices[index as usize].position);
            let is_outward = (q - p).cross(r - p).dot(p - centre) > 0.0;
            mesh.indices.extend(if is_outward { triangle } else { [triangle[0], triangle[2], triangle[1]] });
        }
    };
    for corner in 0..8u32 {
        face(&[corner * 3, corner * 3 + 1, corner * 3 + 2]);
        for axis in 0..3 {
            let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
            let other = corner | 1 << axis;
            if other != corner {
                face(&[corner * 3 + u, corner * 3 + v, other * 3 + v, other * 3 + u]);
            }
            if corner & (1 << u | 1 << v) == 0 {
                face(&[0, 1 << u, 1 << u | 1 << v, 1 << v].map(|bits| (corner | bits) * 3 + axis));
            }
        }
    }
}
