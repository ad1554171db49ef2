use glam::ivec2;

use super::block::{half_width, pavement_width};
use super::lattice::Lattice;
use super::zoning::RIVER_ROW;
use super::{City, District};
use crate::geometry::{Segment, direction, ring};
use crate::mesh::lift;
use crate::tile::{PAVEMENT_HEIGHT, Start};

/// How far the view turns from the avenue towards the river, in radians.
const TURN: f32 = 0.2;

/// A visit starts on the avenue's bridge south of the first downtown. From there the skyline has the sun on it all
/// day, with water and quays in front.
pub fn find(city: &mut City) -> Start {
    let index = ivec2(0, RIVER_ROW);
    let quarter = city.quarter(index);
    let reach = quarter.blocks.iter().find(|block| block.district == District::River).unwrap_or(&quarter.blocks[0]);
    let west = reach.ring.len() - 1;
    let (bridge, class): (Segment, _) = (ring::edge(&reach.ring, west), reach.sides[west]);
    let place =
        bridge.at(bridge.length() * 0.55) + bridge.inward() * (half_width(class) + pavement_width(class) * 0.55);
    let position = Lattice::origin(index).moved(lift(place, PAVEMENT_HEIGHT));
    Start { position, facing: direction(TURN).rotate(bridge.direction()) }
}
