use glam::ivec2;

use super::City;
use super::lattice::Lattice;
use crate::geometry::{Segment, direction, ring};
use crate::mesh::lift;
use crate::tile::{PAVEMENT_HEIGHT, Start, StreetClass};

/// How far from the first downtown's centre a visit starts, as nearly as the blocks allow, in metres.
const DISTANCE: f32 = 400.0;
/// From the corner and from the kerb, in metres.
const PLACE: (f32, f32) = (4.5, 0.7);
/// How far the view turns from along the avenue to across it, in radians.
const TURN: f32 = 0.24;

/// A visit starts at a corner on the west side of the avenue that runs north into the first downtown. The junction
/// keeps trees and cars out of the way, the afternoon sun is on the far side's facades, and the towers close the view.
pub fn find(city: &mut City) -> Start {
    let index = ivec2(-1, 0);
    let [_, downtown, south, _] = city.lattice.corners(index);
    let avenue = Segment::new(downtown, south);
    let quarter = city.quarter(index);
    let kerbs = quarter.blocks.iter().flat_map(|block| {
        let on_avenue =
            |edge: &Segment| block.street_along(*edge) == StreetClass::Avenue && avenue.overlap(*edge, 10.0).is_some();
        ring::edges(&block.kerb()).filter(on_avenue).collect::<Vec<_>>()
    });
    let miss = |kerb: &Segment| (avenue.along(kerb.start) - DISTANCE).abs();
    let kerb = kerbs.min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(avenue);
    let place = kerb.at(PLACE.0) + kerb.inward() * PLACE.1;
    Start {
        position: Lattice::origin(index).moved(lift(place, PAVEMENT_HEIGHT)),
        facing: direction(TURN).rotate(-kerb.direction()),
    }
}
