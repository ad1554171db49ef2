//! The top of one part of a building, and what stands on it.

use glam::{Vec2, Vec3};

use crate::facade::Look;
use crate::facade::detail::{Detail, Neighbours};
use crate::geometry::{Polygon, Segment};
use crate::mesh::{Mesh, Paint, lift};
use crate::shell::{PARTY_GAP, Shell};
use crate::tile::Lot;

/// A part, with its heights rounded to floors as the shell's are.
#[derive(Clone, Copy)]
pub(super) struct Volume<'a> {
    pub(super) footprint: &'a Polygon,
    pub(super) base: f32,
    pub(super) top: f32,
}

/// The top of one part.
pub(super) struct Site<'a> {
    pub(super) lot: &'a Lot,
    pub(super) shell: &'a Shell,
    pub(super) look: Look,
    /// Whether `detail` is the finest.
    pub(super) near: bool,
    pub(super) detail: Detail,
    /// Other buildings.
    pub(super) beside: Neighbours<'a>,
    pub(super) footprint: &'a Polygon,
    /// The height of its eaves.
    pub(super) y: f32,
    /// The other parts that reach this height, and whether each comes before this one in its lot.
    pub(super) neighbours: Vec<(Volume<'a>, bool)>,
    pub(super) is_highest: bool,
}

impl Site<'_> {
    pub(super) fn is_party_wall(&self, edge: Segment) -> bool {
        self.lot.party_walls.iter().any(|party| party.line.overlap(edge, PARTY_GAP).is_some())
    }

    /// The parts whose rooms stand at this roof's height.
    pub(super) fn higher(&self) -> impl Iterator<Item = &Volume<'_>> {
        self.neighbours.iter().map(|(other, _)| other).filter(|other| other.top > self.y)
    }

    /// Calls `add` with each stretch of `edge` that no other part lies against or covers.
    pub(super) fn exposed(&self, edge: Segment, add: &mut dyn FnMut(Segment)) {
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
pub(super) struct Stand {
    pub(super) origin: Vec3,
    pub(super) right: Vec2,
}

impl Stand {
    /// At the left end of a ring's edge, seen from outside.
    pub(super) fn on(edge: Segment, y: f32) -> Self {
        Self { origin: lift(edge.end, y), right: -edge.direction() }
    }

    pub(super) fn at(self, [x, y, z]: [f32; 3]) -> Vec3 {
        self.origin + lift(self.right * x + self.right.perp() * z, y)
    }

    pub(super) fn moved(self, to: [f32; 3]) -> Self {
        Self { origin: self.at(to), ..self }
    }

    pub(super) fn face(self, mesh: &mut Mesh, corners: [[f32; 3]; 4], paint: Paint) {
        mesh.face(&corners.map(|corner| self.at(corner)), paint);
    }

    pub(super) fn panel(self, mesh: &mut Mesh, [left, right]: [f32; 2], [bottom, top]: [f32; 2], z: f32, paint: Paint) {
        self.face(mesh, [[left, bottom, z], [right, bottom, z], [right, top, z], [left, top, z]], paint);
    }

    /// A box with no underside.
    pub(super) fn block(self, mesh: &mut Mesh, x: [f32; 2], y: [f32; 2], z: [f32; 2], paint: Paint) {
        self.tapered(mesh, [x, x], y, z, [paint; 2]);
    }

    /// A block with one span at its bottom and another at its top. The second paint is for its ends and top.
    pub(super) fn tapered(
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

/// How far the slopes lie above the top of the walls, in metres. It is the thickness of the eaves.
pub const THICKNESS: f32 = 0.16;

/// A wall of the part, and how the roof meets it.
pub struct Verge {
    pub edge: Segment,
    pub is_party_wall: bool,
    /// How far from its left end, seen from outside, the roof is highest, and how high above the eaves.
    pub peak: Vec2,
    /// Whether the roof is a plain triangle here, or nearly.
    pub is_gable: bool,
    pub(super) overhang: f32,
}
