//! Roofs, and all that stands on them. They belong to a tile's mesh at every distance, so the skyline never jumps.

mod attic;
mod cornice;
mod flat;
mod pitched;
mod plant;

use glam::{Vec2, Vec3};

use super::Look;
use crate::geometry::{Polygon, Segment, difference};
use crate::mesh::{Mesh, Paint, lift};
use crate::random::{Rng, mix};
use crate::shell::{PARTY_GAP, Shell, levels_of_part, roof};
use crate::tile::{Lot, Roof, RoofShape};

/// Adds the roof of each part. A roof that is not `near` is only ever seen from far away.
pub fn build_roofs(lot: &Lot, shell: &Shell, look: &Look, near: bool, mesh: &mut Mesh) {
    let volume = |index: usize| {
        let (levels, footprint) = (levels_of_part(lot, index), &lot.parts[index].footprint);
        Volume { footprint, base: lot.rhythm.floor_y(levels.start), top: lot.rhythm.floor_y(levels.end) }
    };
    let volumes: Vec<Volume> = (0..lot.parts.len()).map(volume).collect();
    for (index, part) in lot.parts.iter().enumerate() {
        let own = volumes[index];
        let reach = own.footprint.bounds().grown(1.5);
        let others = || {
            volumes.iter().enumerate().filter(|(at, other)| *at != index && other.footprint.bounds().overlaps(reach))
        };
        let is_beside = |other: &Volume| other.base <= own.top && other.top >= own.top;
        let site = Site {
            lot,
            shell,
            look: Look { roof: part.roof_color.map_or(look.roof, |color| look.roof.material.colored(color)), ..*look },
            near,
            footprint: own.footprint,
            y: own.top,
            neighbours: others()
                .filter(|(_, other)| is_beside(other))
                .map(|(at, other)| (*other, at < index))
                .collect(),
            is_highest: volumes
                .iter()
                .enumerate()
                .all(|(at, other)| other.top < own.top || (other.top == own.top && at >= index)),
        };
        let shape = look.top.shape.unwrap_or(part.roof.shape);
        let height = look.top.height.unwrap_or(if part.roof.shape == RoofShape::Flat { 3.5 } else { part.roof.height });
        let slopes = roof::slopes(own.footprint, Roof { shape, height, ..part.roof }, &|edge| site.is_party_wall(edge));
        let mut rng = Rng::stream(mix(lot.seed, index as u32), "roof");
        if slopes.is_empty() {
            flat::build(&site, part.roof_color, &mut rng, mesh);
        } else {
            pitched::build(&site, shape, &slopes, &mut rng, mesh);
        }

        if own.base > lot.rhythm.floor_y(0) && near {
            let below = others().filter(|(_, other)| other.base < own.base && other.top >= own.base);
            let below: Vec<Polygon> = below.map(|(_, other)| other.footprint.clone()).collect();
            for overhang in difference(std::slice::from_ref(own.footprint), &below) {
                mesh.ceiling(&overhang, own.base, shell.frame.axis, look.wall);
            }
        }
    }
}

/// A part, with its heights rounded to floors as the shell's are.
#[derive(Clone, Copy)]
struct Volume<'a> {
    footprint: &'a Polygon,
    base: f32,
    top: f32,
}

/// The top of one part.
struct Site<'a> {
    lot: &'a Lot,
    shell: &'a Shell,
    look: Look,
    near: bool,
    footprint: &'a Polygon,
    /// The height of its eaves.
    y: f32,
    /// The other parts that reach this height, and whether each comes before this one in its lot.
    neighbours: Vec<(Volume<'a>, bool)>,
    is_highest: bool,
}

impl Site<'_> {
    fn is_party_wall(&self, edge: Segment) -> bool {
        self.lot.party_walls.iter().any(|party| party.line.overlap(edge, PARTY_GAP).is_some())
    }

    /// The parts whose rooms stand at this roof's height.
    fn higher(&self) -> impl Iterator<Item = &Volume<'_>> {
        self.neighbours.iter().map(|(other, _)| other).filter(|other| other.top > self.y)
    }

    /// Calls `add` with each stretch of `edge` that no other part lies against or covers.
    fn exposed(&self, edge: Segment, add: &mut dyn FnMut(Segment)) {
        let (mut from, mut open_since) = (0.0, None);
        let at = |share: f32| if share < 1.0 { edge.start.lerp(edge.end, share) } else { edge.end };
        let probe = edge.translated(edge.inward() * 0.03);
        let beyond = edge.translated(edge.inward() * -0.03);
        let step = 0.02 / edge.length().max(0.02);
        while from < 1.0 {
            let sides = self.neighbours.iter().flat_map(|(other, _)| other.footprint.edges());
            let cuts = sides.flat_map(|side| [probe.crossing(side), beyond.crossing(side)]).flatten();
            let to = cuts.filter(|&share| share > from + step && share < 1.0 - step).fold(1.0, f32::min);
            let [inside, outside] = [probe, beyond].map(|line| line.start.lerp(line.end, (from + to) / 2.0));
            let is_hidden = self.neighbours.iter().any(|(other, is_earlier)| {
                other.footprint.contains(outside)
                    || ((other.top > self.y || *is_earlier) && other.footprint.contains(inside))
            });
            match (is_hidden, open_since) {
                (false, None) => open_since = Some(from),
                (true, Some(start)) => {
                    add(Segment::new(at(start), at(from)));
                    open_since = None;
                }
                _ => {}
            }
            from = to;
        }
        if let Some(start) = open_since {
            add(Segment::new(at(start), edge.end));
        }
    }
}

/// An upright frame for building on a wall or a roof: x to the right, y up, and z towards the viewer.
#[derive(Clone, Copy)]
struct Stand {
    origin: Vec3,
    right: Vec2,
}

impl Stand {
    /// At the left end of a ring's edge, seen from outside.
    fn on(edge: Segment, y: f32) -> Self {
        Self { origin: lift(edge.end, y), right: -edge.direction() }
    }

    fn at(self, [x, y, z]: [f32; 3]) -> Vec3 {
        self.origin + lift(self.right * x + self.right.perp() * z, y)
    }

    fn moved(self, to: [f32; 3]) -> Self {
        Self { origin: self.at(to), ..self }
    }

    fn face(self, mesh: &mut Mesh, corners: [[f32; 3]; 4], paint: Paint) {
        mesh.face(&corners.map(|corner| self.at(corner)), paint);
    }

    fn panel(self, mesh: &mut Mesh, [left, right]: [f32; 2], [bottom, top]: [f32; 2], z: f32, paint: Paint) {
        self.face(mesh, [[left, bottom, z], [right, bottom, z], [right, top, z], [left, top, z]], paint);
    }

    /// A box with no underside.
    fn block(self, mesh: &mut Mesh, x: [f32; 2], y: [f32; 2], z: [f32; 2], paint: Paint) {
        self.tapered(mesh, [x, x], y, z, [paint; 2]);
    }

    /// A block with one span at its bottom and another at its top. The second paint is for its ends and top.
    fn tapered(
        self,
        mesh: &mut Mesh,
        [low, high]: [[f32; 2]; 2],
        [bottom, top]: [f32; 2],
        z: [f32; 2],
        paints: [Paint; 2],
    ) {
        let outline = [[low[0], bottom], [low[1], bottom], [high[1], top], [high[0], top], [low[0], bottom]];
        self.face(mesh, [0, 1, 2, 3].map(|at| [outline[at][0], outline[at][1], z[1]]), paints[0]);
        self.face(mesh, [3, 2, 1, 0].map(|at| [outline[at][0], outline[at][1], z[0]]), paints[0]);
        for pair in outline[1..].windows(2) {
            let [[x0, y0], [x1, y1]] = [pair[0], pair[1]];
            self.face(mesh, [[x0, y0, z[1]], [x0, y0, z[0]], [x1, y1, z[0]], [x1, y1, z[1]]], paints[1]);
        }
    }
}
