//! The models of trees: sprays of leaves on cards about dark cores.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2, vec3};

use crate::geometry::direction;
use crate::mesh::{CARD, Material, Mesh, Model, Paint, lift};
use crate::random::Rng;
use crate::tile::{Prop, PropKind};

const BARK: Paint = Material::Bark.hex(0x5f5344);
/// The middle of a broadleaf's crown, and its level and upright radii, in metres.
const CROWN: Vec3 = vec3(0.0, 5.7, 0.0);
const CROWN_RADII: Vec2 = vec2(3.0, 2.7);
pub const CONIFER_HEIGHT: f32 = 10.0;
pub const CONIFER_RADIUS: f32 = 2.4;

/// The scale and the paint of a tree or a bush.
pub fn size_and_paint(prop: &Prop) -> (Vec3, Paint) {
    let mut rng = Rng::new(prop.seed);
    let greens: &[(u32, f32)] = match prop.kind {
        PropKind::Conifer => &[(0x36553a, 1.0), (0x41603c, 1.0)],
        PropKind::Birch => &[(0x86a542, 3.0), (0x9cb048, 2.0), (0xd0b040, 0.4)],
        PropKind::Cherry => &[(0xf0b4c4, 2.0), (0xf4dcdc, 1.0)],
        _ => &[(0x5f8434, 4.0), (0x71903a, 3.0), (0x4e7636, 3.0), (0x8c9a3c, 1.0), (0xb5903a, 0.25), (0x7c4a3c, 0.15)],
    };
    let paint = Material::Foliage.hex(rng.weighted(greens)).shaded(rng.range(0.8, 1.0));
    let shape = match prop.kind {
        PropKind::Poplar => vec3(0.55, 1.6, 0.55),
        PropKind::Birch => vec3(0.66, 1.15, 0.66),
        PropKind::Cherry => vec3(0.85, 0.7, 0.85),
        _ => vec3(1.0, rng.range(0.95, 1.15), 1.0),
    };
    (shape * rng.range(0.8, 1.25), paint)
}

/// Rounds the lighting of foliage about `centre`, and darkens it towards the inside and the underside.
fn shade_as_crown(mesh: &mut Mesh, first: usize, centre: Vec3, radius: f32) {
    for vertex in &mut mesh.vertices[first..] {
        let outward = (vertex.position - centre) / radius;
        vertex.set_normal((outward + vertex.normal() * 0.5 + Vec3::Y * 0.3).normalize_or(Vec3::Y));
        let light = (0.5 + 0.42 * outward.length().min(1.1) + 0.14 * outward.y).min(1.0);
        vertex.paint[..3].fill((light * 255.0) as u8);
    }
}

fn random_direction(rng: &mut Rng) -> Vec3 {
    let y = rng.spread(1.0);
    lift(direction(rng.range(0.0, TAU)) * (1.0 - y * y).sqrt(), y)
}

fn card(mesh: &mut Mesh, centre: Vec3, facing: Vec3, half_size: f32) {
    let (right, up) = facing.normalize_or(Vec3::Y).any_orthonormal_pair();
    let uvs = [vec2(0.0, 0.0), vec2(1.0, 0.0), vec2(1.0, 1.0), vec2(0.0, 1.0)];
    let corners = uvs.map(|uv| centre + (right * (uv.x * 2.0 - 1.0) + up * (uv.y * 2.0 - 1.0)) * half_size);
    for (vertex, uv) in mesh.face(&corners, Paint::INHERIT).iter_mut().zip(uvs) {
        vertex.uv = uv;
        vertex.layer = CARD;
    }
}

/// Where a broadleaf's boughs end.
fn boughs() -> Vec<Vec3> {
    let mut rng = Rng::stream(3, "boughs");
    let ring = |index: usize, count: usize, radius: f32, y: f32, rng: &mut Rng| {
        CROWN
            + lift(
                direction(TAU * (index as f32 + rng.spread(0.3)) / count as f32) * radius * rng.range(0.8, 1.15),
                y + rng.spread(0.5),
            )
    };
    let mut ends: Vec<Vec3> = (0..6).map(|index| ring(index, 6, 1.95, -0.9, &mut rng)).collect();
    ends.extend((0..4).map(|index| ring(index, 4, 1.35, 0.8, &mut rng)));
    ends.push(CROWN + vec3(0.2, 1.8, -0.1));
    ends
}

pub fn broadleaf() -> Model {
    crowned(BARK, 1.0)
}

pub fn birch() -> Model {
    crowned(Material::Bark.hex(0xd8d4c8), 0.6)
}

fn crowned(bark: Paint, fullness: f32) -> Model {
    let leafy = |cards: f32, half_size: f32, sides: u32| {
        move |mesh: &mut Mesh| {
            let (fork, mut rng) = (vec3(0.08, 2.9, 0.03), Rng::stream(1, "leaves"));
            mesh.tube(Vec3::ZERO, fork, [0.21, 0.15], sides, bark);
            boughs()
                .into_iter()
                .for_each(|end| mesh.tube(fork - Vec3::Y * 0.2, end, [0.1, 0.025], sides / 2 + 1, bark));
            let first = mesh.vertices.len();
            for end in boughs() {
                for _ in 0..(cards * fullness) as usize {
                    let outward = random_direction(&mut rng);
                    let centre = end + outward * vec3(1.0, 0.8, 1.0) * rng.range(0.35, 1.05);
                    card(mesh, centre, outward + random_direction(&mut rng) * 0.8, half_size);
                }
            }
            shade_as_crown(mesh, first, CROWN, CROWN_RADII.x);
        }
    };
    Model::default().lod(45.0, leafy(17.0, 0.72, 8)).lod(190.0, leafy(7.0, 1.25, 4)).lod(900.0, |mesh| {
        mesh.tube(Vec3::ZERO, CROWN, [0.2, 0.15], 3, bark);
        let first = mesh.vertices.len();
        boughs()
            .into_iter()
            .step_by(2)
            .for_each(|end| mesh.ball(end.lerp(CROWN, 0.2), vec2(1.75, 1.5), 5, Paint::INHERIT));
        shade_as_crown(mesh, first, CROWN, CROWN_RADII.x);
    })
}

pub fn conifer() -> Model {
    let tiers = |mesh: &mut Mesh, count: usize, sides: u32, fullness: f32| {
        mesh.tube(Vec3::ZERO, Vec3::Y * 3.0, [0.2, 0.15], sides / 2 + 1, BARK);
        for tier in 0..count {
            let share = tier as f32 / count as f32;
            let (y, radius) = (1.3 + share * (CONIFER_HEIGHT - 2.2), CONIFER_RADIUS * (1.0 - share * 0.9) * fullness);
            let tip = (y + 2.2 * CONIFER_HEIGHT / count as f32).min(CONIFER_HEIGHT);
            let profile = [vec2(0.0, y + 0.4), vec2(radius, y), vec2(radius, y), vec2(0.0, tip)];
            mesh.lathe(Vec3::ZERO, Vec3::Y, &profile, sides, Paint::INHERIT.shaded(0.75 + 0.25 * share));
        }
    };
    let near = |mesh: &mut Mesh| {
        tiers(mesh, 7, 8, 0.72);
        let mut rng = Rng::stream(2, "needles");
        for _ in 0..170 {
            let share = 1.0 - rng.unit().sqrt();
            let outward = direction(rng.range(0.0, TAU));
            let centre = lift(outward * CONIFER_RADIUS * (1.0 - share) * 0.75, 1.6 + share * (CONIFER_HEIGHT - 1.9));
            card(mesh, centre, lift(outward, 1.0) + random_direction(&mut rng) * 0.4, 0.85 - 0.5 * share);
        }
    };
    Model::default().lod(110.0, near).lod(900.0, |mesh| tiers(mesh, 3, 6, 1.0))
}

pub fn bush() -> Model {
    Model::default().lod(170.0, |mesh| {
        let (centre, mut rng) = (Vec3::Y * 0.55, Rng::stream(4, "bush"));
        mesh.ball(centre, vec2(0.75, 0.65), 6, Paint::INHERIT);
        for _ in 0..30 {
            let outward = random_direction(&mut rng);
            card(
                mesh,
                centre + outward.with_y(outward.y.abs() - 0.2) * 0.72,
                outward + random_direction(&mut rng) * 0.6,
                0.5,
            );
        }
        shade_as_crown(mesh, 0, centre, 1.0);
    })
}
