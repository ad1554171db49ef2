//! Trees in the mesh of a tile above level 0: a smooth lump for each, and from level 3 one for each grove.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::trees::{CONIFER_HEIGHT, CONIFER_RADIUS, size_and_paint};
use crate::geometry::direction;
use crate::mesh::{Mesh, Paint, lift};
use crate::random::Rng;
use crate::tile::{OVERVIEW_LEVEL, Prop, PropKind, TILE_SIZE};

/// A crown as rings of `(radius, height)` in metres, from the lowest. Each is turned half a side from the one below.
/// The last is closed by a tip at the height `tip`, or else is flat.
struct Lump {
    sides: u32,
    rings: &'static [Vec2],
    tip: Option<f32>,
}

const BROADLEAF: Lump = Lump { sides: 4, rings: &[vec2(3.6, 3.6), vec2(2.8, 7.7)], tip: None };
const DISTANT_BROADLEAF: Lump = Lump { sides: 3, rings: &[vec2(3.9, 3.0), vec2(3.1, 7.6)], tip: None };
const CONIFER: Lump = Lump { sides: 4, rings: &[vec2(CONIFER_RADIUS * 1.15, 1.2)], tip: Some(CONIFER_HEIGHT) };
const GROVE: Lump = Lump { sides: 3, rings: &[vec2(5.8, 1.5)], tip: Some(10.5) };

/// At levels 3 and 4: how many cells lie along a part of a tile, and the fewest trees in one that make a grove.
const GROVES: [(usize, f32); 2] = [(22, 3.0), (9, 9.0)];

pub fn build(props: &[Prop], level: u8, mesh: &mut Mesh) {
    let trees = props.iter().filter(|prop| prop.kind.is_tree());
    if level <= OVERVIEW_LEVEL {
        let broadleaf = if level == 1 { &BROADLEAF } else { &DISTANT_BROADLEAF };
        for tree in trees {
            let lump = if tree.kind == PropKind::Conifer { &CONIFER } else { broadleaf };
            let (scale, paint) = size_and_paint(tree);
            lump.build(lift(tree.at, tree.y), scale, paint, tree.seed, mesh);
        }
        return;
    }
    let (side, fewest) = GROVES[usize::from(level > 3)];
    let cell_size = TILE_SIZE * f32::from(1u8 << OVERVIEW_LEVEL) / side as f32;
    let mut groves: Vec<Option<Grove>> = vec![None; side * side];
    for tree in trees {
        let [x, z] = tree.at.to_array().map(|metres| ((metres / cell_size) as usize).min(side - 1));
        let (foot, paint) = (lift(tree.at, tree.y), size_and_paint(tree).1);
        let grove = groves[z * side + x].get_or_insert(Grove { count: 0.0, foot, paint, seed: tree.seed });
        grove.count += 1.0;
        grove.foot = grove.foot.lerp(foot, 1.0 / grove.count);
        grove.paint.color = grove.paint.color.mixed(paint.color, 1.0 / grove.count);
    }
    for grove in groves.iter().flatten().filter(|grove| grove.count >= fewest) {
        let spread = grove.count.sqrt();
        GROVE.build(grove.foot, vec3(spread, 1.0, spread), grove.paint, grove.seed, mesh);
    }
}

/// The mean of the trees in a cell.
#[derive(Clone, Copy)]
struct Grove {
    count: f32,
    foot: Vec3,
    paint: Paint,
    seed: u32,
}

impl Lump {
    fn build(&self, foot: Vec3, scale: Vec3, paint: Paint, seed: u32, mesh: &mut Mesh) {
        let (first, sides, phase) = (mesh.vertices.len() as u32, self.sides, Rng::new(seed).range(0.0, TAU));
        let mut add = |point: Vec3| {
            let normal = lift(point.xz(), (point.y - 4.0).max(0.6)).normalize();
            mesh.vertex(foot + point * scale, normal, paint.shaded(0.55 + 0.045 * point.y))
        };
        for (index, ring) in self.rings.iter().enumerate() {
            for side in 0..sides {
                let angle = phase - TAU * (side as f32 + index as f32 / 2.0) / sides as f32;
                add(lift(direction(angle) * ring.x, ring.y));
            }
        }
        let tip = self.tip.map(|height| add(Vec3::Y * height));
        let last = first + (self.rings.len() as u32 - 1) * sides;
        for side in 0..sides {
            let next = (side + 1) % sides;
            for low in (first..last).step_by(sides as usize) {
                let high = low + sides;
                mesh.indices.extend([low + side, low + next, high + side, low + next, high + next, high + side]);
            }
            match tip {
                Some(tip) => mesh.indices.extend([last + side, last + next, tip]),
                None if side > 0 && next > 0 => mesh.indices.extend([last, last + side, last + next]),
                None => {}
            }
        }
    }
}
