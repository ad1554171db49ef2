//! Makes tiles of a map. What needs the whole map (heights from neighbours, ways in, junctions) is worked out once;
//! the rest is made a tile at a time, so that a million buildings never stand in memory as lots.

mod access;
mod building;
mod coast;
mod grid;
mod land;
mod lot;
mod measure;
mod props;
mod roads;

use std::collections::{BTreeMap, BTreeSet};

use glam::Vec2;

use building::Buildings;
pub use grid::BLOCK_LEVEL;
use grid::{corner, square};
use land::{BlockCover, Cover};
use roads::Roads;

use super::map::{Map, Place};
use super::plane::Plane;
use super::{MapInfo, ReadError};
use crate::geometry::{Rect, ring};
use crate::tile::{GroundKind, Lot, LotId, Source, Start, TILE_SIZE, Tile, TileKey, WorldVersion};

/// Roads, water and parks are kept for this many blocks around the buildings.
const SURROUND_BLOCKS: i32 = 2;
/// The origin is the buildings' middle, rounded to this many ten-millionths of a degree, so that a newer extract of
/// the same place has the same one, and links into it hold.
const ORIGIN_GRID: i32 = 1_000_000;

/// A map, ready to be walked.
pub struct MapCity {
    /// None for a drawing with no place on Earth.
    pub origin: Option<Place>,
    pub credits: Vec<String>,
    /// Of reading the map, and of building from it.
    pub warnings: Vec<String>,
    buildings: Buildings,
    roads: Roads,
    cover: Cover,
    /// Of the block that was last asked about.
    block_cover: Option<BlockCover>,
    trees: Vec<(TileKey, Vec2)>,
}

impl MapCity {
    /// The city that a world version makes of a map.
    pub fn of_version(version: WorldVersion, map: Map) -> Result<Self, ReadError> {
        match version {
            WorldVersion::V1 => Self::new(map),
            #[cfg(feature = "test-world")]
            WorldVersion::Raised => Err(ReadError::NoMaps(version)),
        }
    }

    /// World 1's.
    pub fn new(mut map: Map) -> Result<Self, ReadError> {
        let origin = origin_of(&map);
        let plane = Plane::at(origin);
        let mut buildings = Buildings::new(&mut map, &plane);
        if buildings.all.is_empty() {
            return Err(ReadError::NoBuildings(
                map.lack.clone().unwrap_or_else(|| format!(". {}", map.warnings().join(" "))),
            ));
        }
        let extent = Rect::around(buildings.all.iter().map(|building| corner(building.tile)));
        let reach = extent.grown((SURROUND_BLOCKS + 2) as f32 * TileKey { level: BLOCK_LEVEL, x: 0, z: 0 }.size());
        let (roads, cover) = (Roads::new(&map, &plane, reach), Cover::new(&map, &plane, reach));
        access::place_doors(&mut buildings, &roads);
        Ok(Self {
            origin: Some(origin).filter(|_| !map.is_unplaced),
            trees: props::mapped_trees(&map, &plane, reach),
            warnings: map.warnings(),
            credits: map.credits,
            buildings,
            roads,
            cover,
            block_cover: None,
        })
    }

    /// The largest tiles that hold its buildings and their surroundings.
    pub fn blocks(&self) -> Vec<TileKey> {
        let built: BTreeSet<TileKey> = self
            .buildings
            .all
            .iter()
            .map(|building| TileKey::containing(building.tile.origin(), BLOCK_LEVEL))
            .collect();
        Vec::from_iter(built.iter().flat_map(|block| block.around(SURROUND_BLOCKS)).collect::<BTreeSet<_>>())
    }

    pub fn info(&self) -> MapInfo {
        // A visit starts in the busiest tile: beside its best street, or else before a door.
        let tiles = self.buildings.all.chunk_by(|a, b| a.tile == b.tile);
        let bustle = |tile: &&[building::Building]| {
            tile.iter().map(|building| building.height.total.min(40.0) * building.outline.area().sqrt()).sum::<f32>()
        };
        let own: BTreeMap<TileKey, f32> = tiles.clone().map(|tile| (tile[0].tile, bustle(&tile))).collect();
        let around = |tile: &&[building::Building]| {
            own[&tile[0].tile] + tile[0].tile.around(1).filter_map(|key| own.get(&key)).sum::<f32>()
        };
        let busiest = tiles.map(|tile| (around(&tile), tile)).max_by(|a, b| a.0.total_cmp(&b.0));
        let busiest = busiest.map_or(&self.buildings.all[..], |busiest| busiest.1);
        let is_free = |point: Vec2| !self.buildings.covers(point, 3.0);
        let before_door = || {
            busiest.iter().find_map(|building| {
                let (door, wall) = building.entrance()?;
                Some((corner(building.tile) + door - wall.inward() * 5.0, wall.direction()))
                    .filter(|(point, _)| is_free(*point))
            })
        };
        let middle = square(busiest[0].tile).centre();
        let (start, facing) =
            self.roads.viewpoint(middle, is_free).or_else(before_door).unwrap_or((middle, Vec2::NEG_Y));
        let world =
            self.origin.map_or("drawing".into(), |origin| format!("map:{},{}", origin.degrees().y, origin.degrees().x));
        MapInfo { world, version: WorldVersion::V1, start: start.as_dvec2().to_array(), facing }
    }

    fn lots(&self, key: TileKey) -> impl Iterator<Item = Lot> {
        let first = self.buildings.all.partition_point(|building| building.tile < key);
        let numbers =
            (first..self.buildings.all.len()).take_while(move |&number| self.buildings.all[number].tile == key);
        (0..u16::MAX)
            .zip(numbers)
            .map(move |(index, number)| lot::of(&self.buildings, number, LotId { tile: key, index }, self.origin))
    }

    fn make(&self, key: TileKey, cover: &BlockCover) -> Tile {
        let (streets, names) = self.roads.streets(key);
        let mut tile = Tile { lots: self.lots(key).collect(), streets, ..Tile::default() };
        let leafy = cover.lay(key, &self.roads, &self.buildings, &mut tile);
        let surroundings = props::Surroundings { buildings: &self.buildings, roads: &self.roads, trees: &self.trees };
        props::stand(key, surroundings, &leafy, &names, &mut tile);
        tile
    }

    /// The tiles of level 0 in one of its [blocks](Self::blocks).
    pub(super) fn leaves(&self, block: TileKey) -> Vec<(TileKey, Tile)> {
        let cover = self.cover.of_block(block);
        block.descendants(0).map(|key| (key, self.make(key, &cover))).collect()
    }
}

impl Source for MapCity {
    fn tile(&mut self, key: TileKey) -> Tile {
        let block = TileKey::containing(key.origin(), BLOCK_LEVEL);
        let cover = self.block_cover.take().filter(|cover| cover.block == block);
        let cover = cover.unwrap_or_else(|| self.cover.of_block(block));
        let tile = self.make(key, &cover);
        self.block_cover = Some(cover);
        tile
    }

    fn start(&mut self) -> Start {
        self.info().start()
    }

    fn lot(&mut self, name: &str) -> Option<Lot> {
        let building = self.buildings.all.iter().find(|building| building.name() == name)?;
        self.lots(building.tile).find(|lot| lot.name() == name)
    }
}

fn origin_of(map: &Map) -> Place {
    let median = |axis: fn(&Place) -> i32| {
        let mut values: Vec<i32> =
            map.buildings.iter().chain(&map.parts).map(|area| axis(&area.outline[0][0][0])).collect();
        let middle = values.len() / 2;
        let value = if values.is_empty() || map.is_unplaced { 0 } else { *values.select_nth_unstable(middle).1 };
        (value + ORIGIN_GRID / 2).div_euclid(ORIGIN_GRID) * ORIGIN_GRID
    };
    Place { lon: median(|place| place.lon), lat: median(|place| place.lat) }
}

/// Takes from a lot what an overview leaves out.
pub fn strip(lot: &mut Lot) {
    (lot.plot, lot.doors, lot.tags) = Default::default();
}

/// The tile `key` as it is seen from far away, from those of `leaves` that lie in it, whose lots are [stripped](strip):
/// no streets or signs, coarser grounds, and above level 1 no props but trees.
pub fn overview(key: TileKey, leaves: &[(TileKey, Tile)]) -> Tile {
    let mut whole = Tile::default();
    for (leaf, tile) in leaves.iter().filter(|(leaf, _)| TileKey::containing(leaf.origin(), key.level) == key) {
        whole.adopt(tile, |_| true, corner(*leaf) - corner(key));
    }
    let tolerance = 0.3 * f32::from(key.level);
    for (index, lot) in whole.lots.iter_mut().enumerate() {
        lot.id = LotId { tile: key, index: index as u16 };
    }
    whole.lots.truncate(u16::MAX.into());
    // Grounds tile their square, so a corner that one of them loses would open a crack: they only lose precision.
    let coarse = |point: Vec2| (point / TILE_SIZE * 1024.0).round() / 1024.0 * TILE_SIZE;
    for ground in &mut whole.grounds {
        ground.polygon = ground.polygon.mapped(coarse);
    }
    let is_slight = |outer: &[Vec2]| ring::area(outer) < 40.0 * tolerance;
    whole.grounds.retain(|ground| {
        !matches!(ground.kind, GroundKind::Path | GroundKind::Cobbles) || !is_slight(&ground.polygon.outer)
    });
    whole.props.retain(|prop| key.level == 1 || prop.kind.is_tree());
    whole
}
