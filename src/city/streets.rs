//! The road graph: one edge wherever two blocks meet.

use glam::Vec2;

use super::District;
use super::block::half_width;
use super::lattice::QUARTER_SIZE;
use super::quarter::Quarter;
use crate::geometry::{Polygon, Segment, ring};
use crate::tile::{Ground, GroundKind, Street, StreetClass};

/// How far two blocks' edges may be from one line, in metres.
const TOLERANCE: f32 = 0.05;

/// From the junction to each end of the island in an avenue's crossing, and half its width, in metres.
pub const REFUGE: (f32, f32, f32) = (1.4, 7.2, 0.62);

/// The islands on which people wait in the middle of an avenue's crossings.
pub fn refuges(street: &Street) -> impl Iterator<Item = Ground> + use<> {
    let has_one = |way: &Street| way.class == StreetClass::Avenue && way.reversed().stop_line().is_some();
    [*street, street.reversed()].into_iter().filter(has_one).map(|way| {
        let ((from, to, half), right) = (REFUGE, way.centre.inward());
        let corners = [(from, -half), (to, -half), (to, half), (from, half)];
        let corners = corners.map(|(along, side)| way.centre.at(way.clear.0 + along) + right * side);
        Ground { kind: GroundKind::Pavement, polygon: Polygon::new(ring::rounded(&corners, 0.55, 2)) }
    })
}

/// One block's half of a street.
struct Side {
    line: Segment,
    direction: Vec2,
    /// Missing where junctions take all of it.
    kerb: Option<Segment>,
    class: StreetClass,
    is_river: bool,
}

fn sides(quarter: &Quarter, shift: Vec2) -> Vec<Side> {
    let mut sides = Vec::new();
    for block in &quarter.blocks {
        let kerb = block.kerb();
        for (line, &class) in ring::edges(&block.ring).zip(&block.sides) {
            let direction = line.direction();
            let kerb = ring::edges(&kerb).find(|kerb| kerb.direction().dot(direction) > 0.99999);
            let (line, kerb) = (line.translated(shift), kerb.map(|kerb| kerb.translated(shift)));
            sides.push(Side { line, direction, kerb, class, is_river: block.district == District::River });
        }
    }
    sides
}

/// The streets inside a quarter and along its west and north edges.
pub fn of_quarter(quarter: &Quarter, west: &Quarter, north: &Quarter) -> Vec<Street> {
    let mut all = sides(quarter, Vec2::ZERO);
    let own = all.len();
    all.extend(sides(west, Vec2::NEG_X * QUARTER_SIZE));
    all.extend(sides(north, Vec2::NEG_Y * QUARTER_SIZE));

    let mut streets = Vec::new();
    for (index, side) in all[..own].iter().enumerate() {
        let opposite = all[index + 1..].iter().filter(|other| other.direction.dot(side.direction) < -0.999);
        streets.extend(opposite.filter_map(|other| between(side, other)));
    }
    streets
}

fn between(a: &Side, b: &Side) -> Option<Street> {
    // The longer line gives the truer direction.
    let (long, short) = if a.line.length() >= b.line.length() { (a, b) } else { (b, a) };
    let (from, to) = long.line.overlap(short.line, TOLERANCE)?;
    let centre = Segment::new(long.line.at(from), long.line.at(to));
    let clear = long.kerb.zip(short.kerb).map_or((0.0, 0.0), |(with, against)| {
        let from = centre.along(with.start).max(centre.along(against.end)).max(0.0);
        (from, centre.along(with.end).min(centre.along(against.start)).min(centre.length()).max(from))
    });
    Some(Street {
        centre,
        class: a.class,
        width: 2.0 * half_width(a.class),
        clear,
        crossings: [true; 2],
        is_bridge: a.is_river && b.is_river,
    })
}
