//! A mansard from afar: one steep face for each wall, and a level deck.

use super::pitched;
use super::site::Site;
use crate::geometry::{Polygon, Segment, ring};
use crate::mesh::{Mesh, lift};

pub fn build(site: &Site, height: f32, mesh: &mut Mesh) {
    let (run, top) = ((height * 0.3).min(1.5), site.y + height * 0.86);
    let mut deck_ring = |ring: &[glam::Vec2]| {
        let shift = |edge: Segment| edge.inward() * if site.is_party_wall(edge) { 0.0 } else { run };
        let corner = |index: usize| {
            let [before, after] = [index + ring.len() - 1, index].map(|at| shift(ring::edge(ring, at % ring.len())));
            ring[index] + (before + after) / (1.0 + (before.dot(after) / (run * run + 1e-6)).max(-0.5))
        };
        let upper: Vec<_> = (0..ring.len()).map(corner).collect();
        for (low, high) in ring::edges(ring).zip(ring::edges(&upper)) {
            if !site.beside.hide(low, [site.y, top], site.detail) {
                let paint = if site.is_party_wall(low) { site.look.wall } else { pitched::cover(site.look.roof) };
                let corners =
                    [lift(low.end, site.y), lift(low.start, site.y), lift(high.start, top), lift(high.end, top)];
                mesh.face(&corners, paint);
            }
        }
        upper
    };
    let outer = deck_ring(&site.footprint.outer);
    let deck = Polygon { outer, holes: site.footprint.holes.iter().map(|hole| deck_ring(hole)).collect() };
    mesh.floor(&deck, top, site.shell.frame.axis, pitched::MANSARD_DECK);
}
