//! Joins lands at their extremities, as each barrier requires (section 5.3.1).
//!
//! A way leaves a land at its furthest tile in some direction and meets the next at its furthest in the other, so the
//! gap between them is at least as wide as the way is long, and nothing else leads across:
//!
//! ```text
//!   ~~~....~~~~~~~~~~...~~
//!   ~.......--a--.......~~      - a neck    a the gate
//!   ~~~.....~~~~~~~~....~~
//! ```
//!
//! The story runs eastwards in a band two lands high, so that the map grows no faster than the story.

use glam::{IVec2, ivec2};

use super::grid::SIDES;
use crate::quest::vocabulary::Passage;
use crate::random::Rng;

/// The least number of tiles between things that are not joined.
const CLEARANCE: i32 = 4;
/// The tiles between a land and its gate or toll road, and what is added where the next land needs the room.
pub const NECK: i32 = 2;
const DETOURS: [i32; 7] = [0, 2, 5, 9, 16, 32, 80];
/// The least and the most, in tiles.
const TOLL_LENGTHS: [i32; 2] = [8, 12];
const PORTAL_GAPS: [i32; 2] = [20, 28];

/// A rectangle of tiles, with both corners included.
#[derive(Clone, Copy, Debug)]
pub struct Extent(pub IVec2, pub IVec2);

impl Extent {
    pub fn of(tiles: &[IVec2]) -> Self {
        tiles.iter().fold(Self(tiles[0], tiles[0]), |all, &tile| all.joined(Self(tile, tile)))
    }

    fn joined(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    fn is_within(self, gap: i32, other: Self) -> bool {
        (self.0 - other.1).max(other.0 - self.1).max_element() <= gap
    }
}

/// The line from one land to the next.
#[derive(Clone, Copy, Debug)]
pub struct Way {
    /// The last tile of one land, and the first of the other.
    pub from: IVec2,
    pub to: IVec2,
    pub heading: IVec2,
    /// How many tiles along it are the barrier's own. They end [`NECK`] tiles before `to`.
    pub length: i32,
}

struct Placed {
    extent: Extent,
    /// Its furthest tile towards each of [`SIDES`], unless a way starts there.
    tips: [Option<IVec2>; 4],
}

fn tips(tiles: &[IVec2], extent: Extent) -> [IVec2; 4] {
    SIDES.map(|side| {
        let reach = extent.0.dot(side).max(extent.1.dot(side));
        let furthest: Vec<IVec2> = tiles.iter().copied().filter(|tile| tile.dot(side) == reach).collect();
        furthest[furthest.len() / 2]
    })
}

pub struct Chart {
    lands: Vec<Placed>,
    /// The lands and the ways, each with its land's index if it is one.
    taken: Vec<(Extent, Option<usize>)>,
    pub extent: Extent,
    band: i32,
}

impl Chart {
    /// `band` is the height that the chart tries to keep within, in tiles.
    pub fn new(first: &[IVec2], band: i32) -> Self {
        let extent = Extent::of(first);
        let lands = vec![Placed { extent, tips: tips(first, extent).map(Some) }];
        Self { lands, taken: vec![(extent, Some(0))], extent, band }
    }

    /// Mirrors and moves `tiles` to lie beyond a barrier of the land `from`. A land that the story goes on from is kept
    /// from the west, and others from the east. `None` if there is no room.
    pub fn join(
        &mut self,
        from: usize,
        passage: Passage,
        goes_on: bool,
        tiles: &mut [IVec2],
        rng: &mut Rng,
    ) -> Option<Way> {
        let length = match passage {
            Passage::Gate => 1,
            Passage::Toll => rng.between(TOLL_LENGTHS[0], TOLL_LENGTHS[1]),
            Passage::Portal => rng.between(PORTAL_GAPS[0], PORTAL_GAPS[1]),
        };
        let own = Extent::of(tiles);
        let (own_tips, reach) = (tips(tiles, own), own.1.max_element() + length + DETOURS[DETOURS.len() - 1] + 16);
        let mut near = self.taken.clone();
        near.retain(|other| other.0.is_within(reach, self.lands[from].extent));

        let mut best: Option<(f32, usize, IVec2, IVec2, Way)> = None;
        for (side, tip) in self.lands[from].tips.into_iter().enumerate().filter_map(|(side, it)| Some((side, it?))) {
            let heading = SIDES[side];
            let liking =
                rng.range(0.0, 8.0) + if goes_on { [7.0, 0.0, 500.0, 0.0] } else { [200.0, 0.0, 0.0, 0.0] }[side];
            for mirror in [ivec2(1, 1), ivec2(-1, 1), ivec2(1, -1), ivec2(-1, -1)] {
                let own_tip = own_tips[if heading * mirror == heading { (side + 2) % 4 } else { side }] * mirror;
                for detour in DETOURS {
                    let way = Way { from: tip, to: tip + heading * (2 * NECK + length + detour + 1), heading, length };
                    let shift = way.to - own_tip;
                    let (land, road) = (Extent::of(&[shift, own.1 * mirror + shift]), way.extent());
                    let is_in_the_way = |&(other, index): &(Extent, Option<usize>)| {
                        let bars_road = passage != Passage::Portal && index != Some(from);
                        land.is_within(CLEARANCE, other) || bars_road && road.is_within(CLEARANCE, other)
                    };
                    if near.iter().any(is_in_the_way) {
                        continue;
                    }
                    let all = self.extent.joined(land);
                    let growth = all.1.y - all.0.y - self.band.max(self.extent.1.y - self.extent.0.y);
                    // Near the band's edge the next land would have no choice but to pass it.
                    let strays = (land.0.y + land.1.y - all.0.y - all.1.y).abs() as f32 * 0.03;
                    let cost = liking + strays + (growth.max(0) * 8 + detour * 2) as f32;
                    if best.is_none_or(|best| cost < best.0) {
                        best = Some((cost, side, mirror, shift, way));
                    }
                    break;
                }
            }
        }

        let (_, side, mirror, shift, way) = best?;
        tiles.iter_mut().for_each(|tile| *tile = *tile * mirror + shift);
        let extent = Extent::of(tiles);
        let mut placed = Placed { extent, tips: tips(tiles, extent).map(Some) };
        (placed.tips[(side + 2) % 4], self.lands[from].tips[side]) = (None, None);
        self.taken.push((extent, Some(self.lands.len())));
        self.taken.extend((passage != Passage::Portal).then_some((way.extent(), None)));
        self.lands.push(placed);
        self.extent = self.extent.joined(extent);
        Some(way)
    }
}

impl Way {
    /// The tiles between its lands, at the width of a toll road.
    fn extent(self) -> Extent {
        Extent::of(&[self.from + self.heading + self.heading.perp(), self.to - self.heading - self.heading.perp()])
    }

    /// The first tile of the gate or the toll road.
    pub fn threshold(self) -> IVec2 {
        self.to - self.heading * (NECK + self.length)
    }
}
