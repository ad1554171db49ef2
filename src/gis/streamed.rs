//! A baked city or a quest, whose tiles are fetched or made by someone else and handed in.

use std::num::NonZeroUsize;

use glam::{Vec2, dvec3};
use lru::LruCache;
use serde::{Deserialize, Serialize};

use crate::geometry::{Position, Rect};
use crate::tile::{
    Ground, GroundKind, PAVEMENT_HEIGHT, Source, Start, TILE_REACH, Terrain, Tile, TileKey, read_items, read_mesh,
    read_section, write_section,
};

/// The first byte of a baked tile. The rest is a [`Tile`] in postcard's encoding.
pub(super) const TILE_FORMAT: u8 = 1;

/// The first byte of a tile that another program of this release has just made. It has terrain, and is never stored.
const LIVE_FORMAT: u8 = 0xff;

/// More than the main thread keeps, so that what it has been given does not lapse before it is used.
const KEPT_TILES: NonZeroUsize = NonZeroUsize::new(48).unwrap();
/// No honest tile has anything further than this from its origin, or higher, in metres.
const MAX_COORDINATE: f32 = 16.0 * TILE_REACH;

/// What an explorer needs to know of a map before it has a tile of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapInfo {
    /// It names the map's origin, so it stays the same when the map is baked again.
    pub world: String,
    /// Where a visit starts, in metres east and south, and the direction of its view.
    pub start: [f64; 2],
    pub facing: Vec2,
}

impl MapInfo {
    pub fn start(&self) -> Start {
        let position = Position::from_metres(dvec3(self.start[0], PAVEMENT_HEIGHT.into(), self.start[1]));
        Start { position, facing: self.facing }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the map's tile {}/{}/{} is damaged, or comes from a newer Ajar", .0.level, .0.x, .0.z)]
pub struct TileError(pub TileKey);

/// Reads a baked tile. An archive leaves out what lies beyond its map: no bytes are open country.
pub(super) fn decode(key: TileKey, bytes: &[u8]) -> Result<Tile, TileError> {
    match bytes {
        [] => {
            let polygon = Rect::new(Vec2::ZERO, Vec2::splat(key.size())).polygon();
            Ok(Tile { grounds: vec![Ground { kind: GroundKind::Lawn, polygon }], ..Tile::default() })
        }
        [TILE_FORMAT, rest @ ..] => postcard::from_bytes(rest).ok().filter(is_sound).ok_or(TileError(key)),
        [LIVE_FORMAT, rest @ ..] => decode_live(rest).filter(is_sound).ok_or(TileError(key)),
        _ => Err(TileError(key)),
    }
}

/// A tile with its terrain, for [`Source::supply`].
pub fn encode_live_tile(tile: &Tile) -> Vec<u8> {
    let (Terrain { mesh, instances, bars, footing }, mut message) = (&tile.terrain, vec![LIVE_FORMAT]);
    let sections: [&[u8]; 6] = [
        &postcard::to_allocvec(tile).unwrap_or_default(),
        bytemuck::cast_slice(&mesh.vertices),
        bytemuck::cast_slice(&mesh.indices),
        bytemuck::cast_slice(instances),
        bytemuck::cast_slice(bars),
        bytemuck::cast_slice(footing),
    ];
    sections.into_iter().for_each(|section| write_section(&mut message, section));
    message
}

fn decode_live(mut message: &[u8]) -> Option<Tile> {
    let bytes = &mut message;
    let mut tile: Tile = postcard::from_bytes(read_section(bytes)?).ok()?;
    let (mesh, instances) = (read_mesh(bytes)?, read_items(bytes)?);
    tile.terrain = Terrain { mesh, instances, bars: read_items(bytes)?, footing: read_items(bytes)? };
    Some(tile)
}

/// Whether it keeps the promises that the generators rely on. It came over a network, from anyone.
fn is_sound(tile: &Tile) -> bool {
    let is_near = |point: &Vec2| point.abs().cmplt(Vec2::splat(MAX_COORDINATE)).all();
    let is_area =
        |polygon: &crate::geometry::Polygon| polygon.rings().all(|ring| ring.len() >= 3 && ring.iter().all(is_near));
    let lines = tile.streets.iter().map(|street| street.centre).chain(tile.barriers.iter().map(|barrier| barrier.line));
    let has_sound_lots = tile.lots.iter().enumerate().all(|(index, lot)| {
        let measures = [lot.rhythm.ground_height, lot.rhythm.storey_height, lot.rhythm.bay_width];
        let heights = lot.parts.iter().flat_map(|part| [part.base, part.top, part.roof.height]);
        usize::from(lot.id.index) == index
            && measures.iter().all(|measure| (0.2..100.0).contains(measure))
            && heights.into_iter().all(|height| (0.0..MAX_COORDINATE).contains(&height))
            && !lot.parts.is_empty()
            && lot.parts.iter().all(|part| is_area(&part.footprint))
    });
    has_sound_lots
        && tile.grounds.iter().all(|ground| is_area(&ground.polygon))
        && lines.flat_map(|line| [line.start, line.end]).all(|point| is_near(&point))
        && tile.streets.iter().all(|street| {
            [street.width, street.clear.0, street.clear.1].iter().all(|length| length.abs() < MAX_COORDINATE)
        })
}

pub struct Streamed {
    info: MapInfo,
    tiles: LruCache<TileKey, Tile>,
}

impl Streamed {
    pub fn new(info: MapInfo) -> Self {
        Self { info, tiles: LruCache::new(KEPT_TILES) }
    }
}

impl Source for Streamed {
    /// Empty while it [lacks](Source::lacks) the tile.
    fn tile(&mut self, key: TileKey) -> Tile {
        self.tiles.get(&key).cloned().unwrap_or_default()
    }

    fn overview(&mut self, key: TileKey) -> Option<Tile> {
        Some(self.tiles.pop(&key).unwrap_or_default())
    }

    fn start(&mut self) -> Start {
        self.info.start()
    }

    fn lacks(&self, key: TileKey) -> bool {
        !self.tiles.contains(&key)
    }

    fn supply(&mut self, key: TileKey, bytes: &[u8]) -> Result<(), String> {
        // Open country stands in for a damaged tile.
        let (tile, fault) = decode(key, bytes)
            .map_or_else(|error| (decode(key, &[]), Err(error.to_string())), |tile| (Ok(tile), Ok(())));
        self.tiles.put(key, tile.unwrap_or_default());
        fault
    }
}
