//! Blocks with no buildings: parks, squares and reaches of the river.

use std::f32::consts::TAU;

use glam::Vec2;

use super::site::Site;
use crate::geometry::{Polygon, Segment, direction, ring};
use crate::tile::{BarrierKind, GroundKind, PropKind};

const PARK_PATH_WIDTH: f32 = 3.2;
const PARK_TREES: &[(PropKind, f32)] =
    &[(PropKind::Tree, 7.0), (PropKind::Conifer, 1.4), (PropKind::Poplar, 0.8), (PropKind::Bush, 2.0)];

/// The radius of the largest circle about the plot's centre that stays inside it.
fn clearance(site: &Site, centre: Vec2) -> f32 {
    ring::edges(&site.plot).map(|edge| edge.distance(centre)).fold(f32::MAX, f32::min)
}

/// A lawn with a walk around a pond or a fountain, and a winding path from there to each street.
pub fn park(site: &mut Site) {
    site.surface(GroundKind::Lawn);
    let centre = ring::centroid(&site.plot);
    let room = clearance(site, centre);
    if room > 12.0 {
        let has_pond = room > 40.0 && site.rng.chance(0.65);
        let radius = if has_pond { room * site.rng.range(0.38, 0.5) } else { 7.0 };
        let (wobble, phase) = (if has_pond { 0.16 } else { 0.0 }, site.rng.range(0.0, TAU));
        let reach = |angle: f32| {
            radius * (1.0 + wobble * (libm::sinf(2.0 * angle + phase) + 0.6 * libm::sinf(3.0 * angle - phase)))
        };
        let curve = |extra: f32| {
            (0..32)
                .map(|step| TAU * step as f32 / 32.0)
                .map(|angle| centre + direction(angle) * (reach(angle) + extra))
                .collect()
        };
        if has_pond {
            site.ground(GroundKind::Pond, Polygon::new(curve(0.0)));
            site.ground(GroundKind::Path, Polygon::new(curve(PARK_PATH_WIDTH)).with_hole(curve(0.0)));
        } else {
            site.ground(GroundKind::Path, Polygon::new(curve(0.0)));
            site.prop(PropKind::Fountain, centre, Vec2::X);
        }
        for edge in ring::edges(&site.plot.clone()).filter(|edge| edge.length() > 30.0) {
            let gate = edge.at(edge.length() * site.rng.range(0.3, 0.7));
            let outwards = (gate - centre).normalize_or(Vec2::X);
            let inner =
                centre + outwards * (reach(libm::atan2f(outwards.y, outwards.x)) + if has_pond { 1.6 } else { -1.0 });
            winding_path(site, gate, edge.inward(), inner);
        }
    }
    let area = ring::inset(&site.plot, |_| 2.5);
    // Groves and clearings, rather than an even orchard.
    for _ in 0..=(ring::area(&area) / 3500.0) as usize * usize::from(!area.is_empty()) {
        let grove = area
            .get(site.ornament.below(area.len()))
            .map_or(centre, |corner| centre.lerp(*corner, site.ornament.unit().sqrt()));
        let disc = ring::regular(grove + direction(site.ornament.range(0.0, TAU)) * 25.0, 34.0, 6, 0.0);
        site.scatter(&ring::edges(&area).fold(disc, |disc, edge| ring::clip(&disc, edge)), 30, 7.0, PARK_TREES);
    }
    site.scatter(&area, (ring::area(&area) / 420.0) as usize + 2, 9.0, PARK_TREES);
}

/// A path that leaves `gate` along `inward` and curves to `goal`, with lanterns and benches.
fn winding_path(site: &mut Site, gate: Vec2, inward: Vec2, goal: Vec2) {
    let length = gate.distance(goal);
    let sway = (goal - gate).perp() * site.rng.spread(0.16);
    let controls = [gate, gate + inward * length * 0.3, gate.lerp(goal, 0.7) + sway, goal];
    let steps = (length / 6.0) as usize + 2;
    let point = |step: usize| {
        let along = step as f32 / steps as f32;
        let [a, b, c] = [0, 1, 2].map(|index| controls[index].lerp(controls[index + 1], along));
        let (near, far) = (a.lerp(b, along), b.lerp(c, along));
        (near.lerp(far, along), (far - near).normalize_or(inward).perp())
    };
    let points: Vec<(Vec2, Vec2)> = (0..=steps).map(point).collect();
    let side = |sign: f32| points.iter().map(move |(at, across)| *at + *across * sign * PARK_PATH_WIDTH / 2.0);
    site.ground(GroundKind::Path, Polygon::new(side(-1.0).chain(side(1.0).rev()).collect()));
    for (step, &(at, across)) in points.iter().enumerate().take(steps - 1).skip(1).step_by(2) {
        let kind = if step % 4 == 1 { PropKind::Lantern } else { PropKind::Bench };
        site.prop(kind, at + across * (PARK_PATH_WIDTH / 2.0 + 0.5), -across);
    }
}

/// A paved square: a fountain or a monument, benches around it, and trees along its edges.
pub fn square(site: &mut Site) {
    site.surface(GroundKind::Plaza);
    let centre = ring::centroid(&site.plot);
    let room = clearance(site, centre);
    if room > 5.0 {
        let kind = site.ornament.pick(&[PropKind::Fountain, PropKind::Monument]);
        site.prop(kind, centre, Vec2::X);
    }
    if room > 10.0 {
        for (index, at) in ring::regular(centre, 7.5, 8, 0.0).into_iter().enumerate() {
            site.prop(if index % 2 == 0 { PropKind::Bench } else { PropKind::Lantern }, at, (centre - at).normalize());
        }
    }
    for edge in ring::edges(&ring::inset(&site.plot, |_| 3.0)).filter(|_| room > 13.0) {
        let count = (edge.length() / 9.0) as usize;
        for index in 0..count {
            site.prop(PropKind::Tree, edge.at(edge.length() * index as f32 / count as f32), edge.inward());
        }
    }
    if room > 22.0 {
        for edge in ring::edges(&ring::inset(&site.plot, |_| 7.0)) {
            let bed = ring::inset(&[edge.start, edge.end, centre], |side| if side == 0 { 0.0 } else { 2.0 });
            let bed = ring::clip(&bed, edge.translated(edge.inward() * (edge.side(centre) - 11.0)).reversed());
            if ring::area(&bed) > 20.0 {
                site.ground(GroundKind::Planting, Polygon::new(ring::rounded(&bed, 2.0, 2)));
            }
        }
    }
}

/// Open water between two quays and two bridges. The block's sides run north, east, south, west.
pub fn river(site: &mut Site) {
    if site.is_sketch {
        return site.surface(GroundKind::River);
    }
    site.ground(GroundKind::River, Polygon::new(ring::mitred(&site.block.ring, 0.05)));
    for edge in ring::edges(&site.plot.clone()) {
        let kind = if is_bridge(site, edge) { BarrierKind::Bridge } else { BarrierKind::Quay };
        site.barrier(kind, edge);
    }
}

/// Whether an edge of a river block's plot or kerb runs along one of its bridges.
pub fn is_bridge(site: &Site, edge: Segment) -> bool {
    [1, 3].into_iter().any(|side| ring::edge(&site.block.ring, side).direction().dot(edge.direction()) > 0.999)
}
