//! How much of a building is meshed, and what its neighbours spare it.

use crate::geometry::Segment;
use crate::shell::PARTY_GAP;
use crate::tile::{Lot, PartyWall};

/// How many lots before and after its own are searched for a building's neighbours.
const SEARCH: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Detail {
    /// In a tile of level 0.
    Near,
    /// At level 1, where a pixel is about half a metre.
    Far,
    /// At level 2, where a pixel is a metre or more.
    Distant,
}

impl Detail {
    /// A strip of wall that is narrower than this, in metres, is left out.
    fn tolerance(self) -> f32 {
        if self == Self::Distant { 2.0 } else { 0.5 }
    }
}

/// The stretches of a building's walls that other buildings of its mesh stand against, each up to their eaves.
#[derive(Clone, Copy)]
pub(super) struct Neighbours<'a>(&'a [PartyWall]);

impl<'a> Neighbours<'a> {
    pub const NONE: Self = Self(&[]);

    /// Those of `lots[index]`. A lot's own party walls reach the neighbours' ridges, which is higher than they hide.
    pub fn of(lots: &[Lot], index: usize, found: &'a mut Vec<PartyWall>) -> Self {
        found.clear();
        for party in &lots[index].party_walls {
            let is_same = |other: &PartyWall| other.line.middle().distance_squared(party.line.middle()) < 0.1;
            let near = (1..=SEARCH).flat_map(|step| [index.wrapping_sub(step), index + step]);
            if let Some(other) = near.filter_map(|at| lots.get(at)).find(|lot| lot.party_walls.iter().any(is_same)) {
                let eaves = other.parts.iter().map(|part| part.top).fold(party.top, f32::min);
                found.push(PartyWall { top: eaves + other.elevation - lots[index].elevation, ..*party });
            }
        }
        Self(found)
    }

    /// Calls `add` with each stretch of an upright rectangle on `edge` that shows, and the height that it shows from.
    pub fn exposed(self, edge: Segment, [bottom, top]: [f32; 2], detail: Detail, add: &mut dyn FnMut(Segment, f32)) {
        let hides = |party: &PartyWall| Some((edge.overlap(party.line, PARTY_GAP)?, party.top));
        let Some(((from, to), eaves)) = self.0.iter().filter(|party| party.top > bottom).find_map(hides) else {
            return add(edge, bottom);
        };
        for (from, to, bottom) in [(0.0, from, bottom), (from, to, eaves), (to, edge.length(), bottom)] {
            if (to - from).min(top - bottom) > detail.tolerance() {
                add(Segment::new(edge.at(from), edge.at(to)), bottom);
            }
        }
    }

    /// Whether nothing of such a rectangle shows.
    pub fn hide(self, edge: Segment, heights: [f32; 2], detail: Detail) -> bool {
        let mut shows = false;
        self.exposed(edge, heights, detail, &mut |_, _| shows = true);
        !shows
    }
}
