//! Which district lies where.
//!
//! The lattice is grouped into boroughs, each with every kind of district. A borough may be mirrored, its park
//! moves, and each row of boroughs is shifted. `+` is its downtown's node; density falls with distance from there.
//!
//! ```text
//!   x = -3  -2  -1   0   1   2
//!      .   .   .   .   .   .     z = -2
//!      .  park  .   .   .   .        -1
//!      .   .   . + .  old  .         0
//!    works works ~  ~  old  ~        1    the river
//!      . works  .   .   .   .        2
//! ```

use glam::{IVec2, Vec2, Vec3Swizzles, ivec2};

use super::lattice::Lattice;
use crate::random::{Rng, mix, mix_text, noise};

/// In quarters.
const BOROUGH_SIZE: IVec2 = ivec2(6, 5);
/// The downtown's node, from a borough's north-west corner.
const DOWNTOWN_NODE: IVec2 = ivec2(3, 2);
/// The row of quarters that the river runs through, from the downtown's node.
const RIVER_ROW: i32 = 1;

/// How far from a downtown's centre each ring of districts ends, in metres.
const TOWERS_END: f32 = 430.0;
const PERIMETER_END: f32 = 980.0;
const TERRACES_END: f32 = 1170.0;
/// How far noise moves those edges, and the size of its features, in metres.
const EDGE_WANDER: f32 = 150.0;
const WANDER_SIZE: f64 = 330.0;

/// A kind of neighbourhood.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum District {
    Downtown,
    /// Blocks of flats over shops, around courtyards.
    Perimeter,
    OldTown,
    /// Rows of narrow town houses, between the perimeter blocks and the suburbs.
    Terraces,
    Suburb,
    Warehouses,
    Park,
    Square,
    River,
}

impl District {
    pub const ALL: [Self; 9] = [
        Self::Downtown,
        Self::Perimeter,
        Self::OldTown,
        Self::Terraces,
        Self::Suburb,
        Self::Warehouses,
        Self::Park,
        Self::Square,
        Self::River,
    ];
}

/// The node at the centre of the downtown of the borough that holds the quarter `index`.
pub fn downtown_node(lattice: &Lattice, index: IVec2) -> IVec2 {
    let row = (index.y + DOWNTOWN_NODE.y).div_euclid(BOROUGH_SIZE.y);
    let shift = if row == 0 { 0 } else { (mix(lattice.seed, row as u32) % BOROUGH_SIZE.x as u32) as i32 };
    let column = (index.x - shift + DOWNTOWN_NODE.x).div_euclid(BOROUGH_SIZE.x);
    ivec2(column * BOROUGH_SIZE.x + shift, row * BOROUGH_SIZE.y)
}

/// The zoning of one quarter, in its coordinates.
pub struct Zoning {
    index: IVec2,
    wander_seed: u32,
    /// The downtowns that reach it, each with how large it is: about 1.
    downtowns: Vec<(Vec2, f32)>,
    /// A district that takes the quarter whatever the density.
    pub special: Option<District>,
    pub has_river: bool,
}

impl Zoning {
    pub fn new(lattice: &Lattice, index: IVec2) -> Self {
        let downtown = |probe: IVec2| {
            let node = downtown_node(lattice, index + probe);
            (lattice.node(node, index), lattice.rng(node, "downtown").range(0.9, 1.15))
        };
        let downtowns = [ivec2(0, 0), ivec2(-1, -1), ivec2(1, -1), ivec2(1, 1), ivec2(-1, 1)].map(downtown).to_vec();

        let node = downtown_node(lattice, index);
        let (mut borough, place) = (lattice.rng(node, "borough"), index - node);
        let x = if borough.chance(0.5) { place.x } else { -1 - place.x };
        let park = borough.pick(&[(-2, -1), (-2, 0), (1, -1)]);
        let special = match (x, place.y) {
            (1, 0 | RIVER_ROW) => Some(District::OldTown),
            (-3 | -2, RIVER_ROW) | (-2, 2) => Some(District::Warehouses),
            place if place == park => Some(District::Park),
            (-3 | 2, _) | (_, -2) => lattice.rng(index, "outskirts").weighted(&[
                (None, 14.0),
                (Some(District::Park), 1.0),
                (Some(District::OldTown), 1.0),
                (Some(District::Warehouses), 0.7),
            ]),
            _ => None,
        };
        Self {
            index,
            wander_seed: mix_text(lattice.seed, "wander"),
            downtowns,
            special,
            has_river: place.y == RIVER_ROW,
        }
    }

    /// The distance from `point` to a downtown's centre, as if each were of the usual size and noise had moved it.
    fn remoteness(&self, point: Vec2) -> f32 {
        let nearest =
            self.downtowns.iter().map(|(centre, size)| centre.distance(point) / size).fold(f32::MAX, f32::min);
        let metres = Lattice::origin(self.index).metres().xz() + point.as_dvec2();
        let wander = (noise(self.wander_seed, metres / WANDER_SIZE) * 2.0 - 1.0) * EDGE_WANDER;
        nearest + wander * (nearest / TOWERS_END).min(1.0)
    }

    /// 1 at the heart of a downtown, falling to 0 where the perimeter blocks end.
    pub fn intensity(&self, point: Vec2) -> f32 {
        (1.0 - self.remoteness(point) / PERIMETER_END).clamp(0.0, 1.0)
    }

    /// The district that sets the street pattern at `point`.
    pub fn district(&self, point: Vec2) -> District {
        self.special.unwrap_or_else(|| ring_district(self.remoteness(point)))
    }

    /// The district of a block. Near an edge it may take its neighbour's, so that districts blend.
    pub fn blended(&self, point: Vec2, is_on_rim: bool, rng: &mut Rng) -> District {
        let by_density = ring_district(self.remoteness(point) + rng.spread(70.0));
        match self.special {
            Some(District::OldTown | District::Warehouses) if is_on_rim && rng.chance(0.16) => {
                by_density.clamp(District::Perimeter, District::Terraces)
            }
            Some(special) => special,
            None => by_density,
        }
    }
}

fn ring_district(remoteness: f32) -> District {
    match remoteness {
        ..TOWERS_END => District::Downtown,
        ..PERIMETER_END => District::Perimeter,
        ..TERRACES_END => District::Terraces,
        _ => District::Suburb,
    }
}
