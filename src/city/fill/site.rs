//! A block while it is being filled, and what can be put on it.

use glam::Vec2;
use std::borrow::Cow;

use super::parcel::Parcel;
use crate::city::architecture::Architecture;
use crate::city::block::Block;
use crate::city::quarter::Quarter;
use crate::geometry::{Polygon, Segment, ring};
use crate::random::Rng;
use crate::tile::{
    Barrier, BarrierKind, Ground, GroundKind, Kind, Lot, LotId, PAVEMENT_HEIGHT, Part, Prop, PropKind, Rhythm,
    StreetClass, Tile, TileKey, WorldVersion,
};

/// Carriageways overlap by this much, in metres, so that no crack shows between blocks.
const ROAD_OVERLAP: f32 = 0.02;

/// How far before a corner the kerb starts to curve, in metres.
const KERB_CURVE: f32 = 3.6;
const LANE_KERB_CURVE: f32 = 1.4;

/// About this share of the props that are scattered at random find room.
const SCATTER_YIELD: f32 = 0.7;

/// A block while it is being filled.
pub(super) struct Site<'a> {
    pub(super) quarter: &'a Quarter,
    pub(super) block: &'a Block,
    /// The convex ring inside the pavements.
    pub(super) plot: Vec<Vec2>,
    /// For layout.
    pub(super) rng: Rng,
    /// For props, which may change without moving a wall.
    pub(super) ornament: Rng,
    /// See [`block`](super::block).
    pub(super) is_sketch: bool,
    pub(super) contents: Tile,
}

impl Site<'_> {
    /// Lays this block's half of each carriageway, and its pavement.
    pub(super) fn lay_street(&mut self, kerb: &[Vec2]) {
        let has_lane = self.block.sides.contains(&StreetClass::Lane);
        let curved = ring::rounded(kerb, if has_lane { LANE_KERB_CURVE } else { KERB_CURVE }, 3);
        let outer = ring::mitred(&self.block.ring, ROAD_OVERLAP);
        self.ground(GroundKind::Asphalt, Polygon::new(outer).with_hole(curved.clone()));
        if !curved.is_empty() {
            self.ground(GroundKind::Pavement, Polygon::new(curved).with_hole(self.plot.clone()));
        }

        // A lane's cobbles lie on the asphalt, and stop at the kerb line of any wider street.
        let sides = &self.block.sides;
        let setback = |side: usize| {
            if sides[side] == StreetClass::Lane { -ROAD_OVERLAP } else { crate::city::block::half_width(sides[side]) }
        };
        let cobbles = if has_lane {
            ring::inset(&ring::mitred(&self.block.ring, ROAD_OVERLAP), |side| setback(side) + ROAD_OVERLAP)
        } else {
            Vec::new()
        };
        if !cobbles.is_empty() {
            self.ground(GroundKind::Cobbles, Polygon::new(cobbles));
        }
    }

    pub(super) fn ground(&mut self, kind: GroundKind, polygon: Polygon) {
        self.contents.grounds.push(Ground { kind, polygon });
    }

    /// Covers the whole plot.
    pub(super) fn surface(&mut self, kind: GroundKind) {
        self.ground(kind, Polygon::new(self.plot.clone()));
    }

    pub(super) fn barrier(&mut self, kind: BarrierKind, line: Segment) {
        self.contents.barriers.push(Barrier { kind, line });
    }

    /// Stands a prop at the height of the pavement.
    pub(super) fn prop(&mut self, kind: PropKind, at: Vec2, facing: Vec2) {
        self.contents.props.push(Prop { kind, at, y: PAVEMENT_HEIGHT, facing, seed: self.ornament.seed() });
    }

    /// Stands up to `count` props at random in the convex `area`, each `spacing` clear of other props and half that
    /// of buildings, paths and ponds. A sketch keeps them clear of ponds only.
    pub(super) fn scatter(&mut self, area: &[Vec2], count: usize, spacing: f32, kinds: &[(PropKind, f32)]) {
        let extent = crate::geometry::Rect::around(area.iter().copied());
        let near = extent.grown(spacing);
        let is_exact = !self.is_sketch;
        let lots = if is_exact { &self.contents.lots[..] } else { &[] };
        let buildings = lots.iter().flat_map(|lot| &lot.parts).map(|part| &part.footprint);
        let is_hard = |ground: &&Ground| matches!(ground.kind, GroundKind::Path | GroundKind::Drive | GroundKind::Pond);
        let hard = self.contents.grounds.iter().filter(is_hard).map(|ground| &ground.polygon);
        let taken: Vec<Polygon> =
            buildings.chain(hard).filter(|polygon| polygon.bounds().overlaps(near)).cloned().collect();
        let props = if is_exact { &self.contents.props[..] } else { &[] };
        let mut placed: Vec<Vec2> = props.iter().map(|prop| prop.at).filter(|&at| near.contains(at)).collect();

        for _ in 0..count {
            let at = extent.min + extent.size() * glam::vec2(self.ornament.unit(), self.ornament.unit());
            let is_free = ring::contains(area, at)
                && match is_exact {
                    true => placed.iter().all(|other| other.distance_squared(at) > spacing * spacing),
                    false => self.ornament.chance(SCATTER_YIELD),
                }
                && taken.iter().all(|polygon| !polygon.contains(at) && polygon.edge_distance(at) > spacing / 2.0);
            if is_free {
                let (kind, facing) =
                    (self.ornament.weighted(kinds), crate::geometry::direction(self.ornament.spread(3.1)));
                self.prop(kind, at, facing);
                placed.push(at);
            }
        }
    }

    /// The seed of the lot on `parcel`, and the stream that shapes its building.
    pub(super) fn seed_of(&self, parcel: &Parcel) -> (u32, Rng) {
        let seed = self.quarter.seed_at(ring::centroid(&parcel.ring));
        (seed, Rng::stream(seed, "building"))
    }

    /// Makes a lot of `parcel`.
    pub(super) fn build(
        &mut self,
        parcel: &Parcel,
        kind: Kind,
        architecture: &Architecture,
        rhythm: Rhythm,
        parts: Vec<Part>,
    ) -> &Lot {
        let is_on_street = |edge: &Segment| ring::edges(&self.plot).any(|street| street.overlap(*edge, 0.05).is_some());
        let is_another = |edge: &Segment| edge.direction().dot(parcel.front.direction()) < 0.9999;
        let other_fronts = ring::edges(&parcel.ring).filter(is_another).filter(is_on_street);
        self.contents.lots.push(Lot {
            // The tile that adopts it gives the real one.
            id: LotId { tile: TileKey::new(0, 0), index: 0 },
            version: WorldVersion::V1,
            elevation: 0.0,
            seed: self.seed_of(parcel).0,
            plot: Polygon::new(parcel.ring.clone()),
            kind,
            style: Cow::Borrowed(architecture.style),
            rhythm,
            fronts: [parcel.front].into_iter().chain(other_fronts).collect(),
            doors: Vec::new(),
            party_walls: Vec::new(),
            tags: Vec::new(),
            parts,
        });
        &self.contents.lots[self.contents.lots.len() - 1]
    }
}
