//! What the things that move need to know of a tile.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::geometry::{Polygon, Segment, Track, ring};
use crate::tile::{GroundKind, Kind, Prop, PropKind, Sign, Street, StreetClass, Tile, is_on_tile_edge};

/// The metres of pavement to each walker in each direction: beside shops, and elsewhere.
const BUSY_SPACING: f32 = 11.0;
const QUIET_SPACING: f32 = 70.0;
/// A narrower pavement has no walkers. All in metres.
const MIN_PAVEMENT: f32 = 2.4;
const MIN_WALK: f32 = 25.0;
/// From the line that walkers follow to the one that those follow who come the other way.
const PASSING: f32 = 0.65;

/// A closed line that people walk round.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Walk {
    pub track: Track,
    /// The metres from one walker to the next.
    pub spacing: f32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ways {
    /// Those that carry traffic.
    pub streets: Vec<Street>,
    pub signals: Vec<Prop>,
    pub signs: Vec<Sign>,
    pub walks: Vec<Walk>,
}

impl Ways {
    pub fn of(tile: &Tile) -> Self {
        let mut ways = Self {
            streets: tile.streets.iter().filter(|street| street.class >= StreetClass::Street).copied().collect(),
            signals: tile.props.iter().filter(|prop| prop.kind == PropKind::TrafficLight).copied().collect(),
            signs: tile.signs.clone(),
            walks: Vec::new(),
        };
        for ground in &tile.grounds {
            match ground.kind {
                GroundKind::Pavement => ways.walk_round(tile, &ground.polygon),
                GroundKind::Carriageway => ground.polygon.rings().for_each(|kerb| ways.walk_beside(tile, kerb)),
                _ => {}
            }
        }
        ways
    }

    /// Two walks round a block, one each way, in the free strip between the trees and the houses.
    fn walk_round(&mut self, tile: &Tile, pavement: &Polygon) {
        let Some(plot) = pavement.holes.first() else { return };
        let kerb = &pavement.outer;
        // Bus stops need a wide pavement's outer half, so walkers keep to the house side.
        let width = |edge: Segment| ring::edges(kerb).map(|kerb| kerb.distance(edge.middle())).fold(99.0, f32::min);
        if ring::edges(plot).all(|edge| width(edge) < MIN_PAVEMENT) {
            return;
        }
        let is_wide = ring::edges(plot).all(|edge| width(edge) > 3.5);
        let plot: Vec<Vec2> = Polygon::new(plot.clone()).outer;
        let near = if is_wide { 1.15 } else { 0.45 };
        let mut outer = ring::mitred(&plot, near + PASSING);
        outer.reverse();
        self.add(tile, &ring::mitred(&plot, near));
        self.add(tile, &outer);
    }

    /// Walks up and down each free stretch of the footway outside `kerb`.
    fn walk_beside(&mut self, tile: &Tile, kerb: &[Vec2]) {
        let (inner, outer) = (ring::mitred(kerb, 1.0), ring::mitred(kerb, 1.0 + PASSING));
        let footways: Vec<_> = tile.grounds.iter().filter(|ground| ground.kind == GroundKind::Footway).collect();
        let lots: Vec<_> = tile.lots.iter().map(|lot| (lot.bounds().ground().grown(0.5), lot)).collect();
        let is_free = |at: Vec2| {
            let near = lots.iter().filter(|(bounds, _)| bounds.contains(at));
            !near.flat_map(|(_, lot)| &lot.parts).any(|part| part.footprint.contains(at))
                && footways.iter().any(|ground| ground.polygon.contains(at))
        };
        let mut first = 0;
        for last in 0..kerb.len() {
            let ahead = ring::edge(&outer, last);
            let checks = (ahead.length() / 6.0) as u16 + 1;
            let is_open =
                |check: u16| is_free(ahead.start.lerp(ahead.end, (f32::from(check) + 0.5) / f32::from(checks)));
            if last + 1 == kerb.len() || is_on_tile_edge(ring::edge(kerb, last)) || !(0..checks).all(is_open) {
                let back = outer[first..=last].iter().rev();
                self.add(tile, &inner[first..=last].iter().chain(back).copied().collect::<Vec<_>>());
                first = last + 1;
            }
        }
    }

    fn add(&mut self, tile: &Tile, ring: &[Vec2]) {
        let mut track = Track::default();
        ring.iter().chain(ring.first()).for_each(|&point| track.push(point));
        if track.length() > 2.0 * MIN_WALK {
            let area = crate::geometry::Rect::around(ring.iter().copied()).grown(10.0);
            let mut lively = tile.lots.iter().filter(|lot| lot.rhythm.shops || lot.kind == Kind::Tower);
            let is_busy = lively.any(|lot| area.overlaps(lot.bounds().ground()));
            self.walks.push(Walk { track, spacing: if is_busy { BUSY_SPACING } else { QUIET_SPACING } });
        }
    }
}
