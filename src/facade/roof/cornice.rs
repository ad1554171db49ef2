//! Profiles that run along the edge of a roof: cornices and parapets.

use glam::{Vec2, vec2};

use super::site::Site;
use crate::geometry::{Segment, ring};
use crate::mesh::{Mesh, Paint, lift};

/// A cornice or a parapet that is less than this, in metres, does not show from afar.
const MIN_FAR_DEPTH: f32 = 0.45;

/// A stretch of a roof's edge that is open to the air.
pub struct Run {
    pub line: Segment,
    /// How each end moves for a metre out, and for a metre in. Where two runs meet, both move alike.
    outwards: [Vec2; 2],
    inwards: [Vec2; 2],
    /// Whether each end shows.
    is_open: [bool; 2],
    pub is_party_wall: bool,
}

pub fn runs(site: &Site) -> Vec<Run> {
    let mut runs = Vec::new();
    for ring in site.footprint.rings() {
        for (index, edge) in ring::edges(ring).enumerate() {
            let beside = [index + ring.len() - 1, index + 1].map(|other| ring::edge(ring, other % ring.len()));
            let (normal, is_party_wall) = (-edge.inward(), site.is_party_wall(edge));
            site.exposed(edge, &mut |line| {
                let at_corner = [line.start == edge.start, line.end == edge.end];
                let mitre = |end: usize, turns: bool| {
                    let other = if turns { -beside[end].inward() } else { normal };
                    ((normal + other) / (1.0 + normal.dot(other)).max(0.01)).clamp_length_max(2.5)
                };
                let turns = [0, 1].map(|end| at_corner[end] && !site.is_party_wall(beside[end]));
                runs.push(Run {
                    line,
                    outwards: [0, 1].map(|end| mitre(end, turns[end])),
                    inwards: [0, 1].map(|end| mitre(end, at_corner[end])),
                    is_open: turns.map(|turns| !turns),
                    is_party_wall,
                });
            });
        }
    }
    runs
}

impl Run {
    fn point(&self, end: usize, y: f32, offset: Vec2) -> glam::Vec3 {
        let direction = if offset.x > 0.0 { self.outwards } else { self.inwards };
        lift([self.line.start, self.line.end][end] + direction[end] * offset.x, y + offset.y)
    }

    /// Sweeps a profile of `(metres out, metres above y)`, which shows its right side going up.
    pub fn sweep(&self, y: f32, profile: &[Vec2], paint: Paint, mesh: &mut Mesh) {
        for pair in profile.windows(2) {
            mesh.face(&[(1, 0), (0, 0), (0, 1), (1, 1)].map(|(end, at)| self.point(end, y, pair[at])), paint);
        }
    }

    /// Adds a parapet and its cornice as they are seen from afar: one face outwards, and one inwards.
    pub fn rim(&self, site: &Site, height: f32, mesh: &mut Mesh) {
        let (look, top) = (&site.look, vec2(0.0, height));
        if height < MIN_FAR_DEPTH || site.beside.hide(self.line, [site.y, site.y + height], site.detail) {
            return;
        }
        if look.top.cornice < MIN_FAR_DEPTH || self.is_party_wall {
            self.sweep(site.y, &[Vec2::ZERO, top], look.wall, mesh);
        } else {
            self.sweep(site.y, &[vec2(look.top.cornice * 0.7, -0.1), top], look.trim, mesh);
        }
        self.sweep(site.y, &[top, vec2(-0.3, 0.0)], look.wall, mesh);
    }

    /// Adds the style's cornice, whose top lies a little above the roof.
    pub fn cornice(&self, site: &Site, mesh: &mut Mesh) {
        let depth = site.look.top.cornice;
        if depth < 0.02 || self.is_party_wall {
            return;
        }
        // It must end above the windows, whose lintels are 0.6 m at least.
        let (low, high) = (-(depth * 0.5).min(0.25), depth * 0.55);
        let at = |(out, up): (f32, f32)| vec2(out * depth, low + up * (high - low));
        let fine =
            [(0.0, 0.0), (0.2, 0.0), (0.36, 0.42), (0.84, 0.48), (0.84, 0.68), (1.0, 0.86), (1.0, 0.97), (0.0, 1.0)]
                .map(at);
        self.sweep(site.y, &fine, site.look.trim, mesh);
        for end in (0..2).filter(|&end| self.is_open[end]) {
            // Every corner can be seen from the last, so a fan from there covers it.
            let mut cap = fine.map(|offset| self.point(end, site.y, offset));
            if end == 0 {
                cap.reverse();
            } else {
                cap.rotate_right(1);
            }
            mesh.face(&cap, site.look.trim);
        }
    }
}
