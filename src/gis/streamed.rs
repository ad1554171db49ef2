//! A baked city or a quest, whose tiles are fetched or made by someone else and handed in.

use std::num::NonZeroUsize;

use glam::{Vec2, dvec3};
use lru::LruCache;
use serde::{Deserialize, Serialize};

use super::wire;
use crate::chunk::Chunk;
use crate::geometry::{Polygon, Position, Rect, Segment};
use crate::mesh::{Family, Material};
use crate::tile::{
    Ground, GroundKind, Heightfield, Kind, Lot, OVERVIEW_LEVEL, PAVEMENT_HEIGHT, Part, Source, Start, TILE_MARGIN,
    Terrain, Tile, TileError, TileKey, WorldVersion, read_items, read_mesh, read_section, write_section,
};

/// The first byte of a tile that another program of this release has just made. It is never stored, so it
/// can hold what an archive's format lacks.
const LIVE_FORMAT: u8 = 0xff;

/// More than the main thread keeps, so that what it has been given does not lapse before it is used.
const KEPT_TILES: NonZeroUsize = NonZeroUsize::new(48).unwrap();
/// No honest tile has anything further than this from its origin, or higher, in metres.
const MAX_COORDINATE: f32 = 16.0 * TILE_MARGIN;
/// These bound the work on one thing, and are well past what the importer and quests make.
const MAX_FOOTPRINT_CORNERS: usize = 1024;
const MAX_PARTS: usize = 4096;
const MAX_SIGN_BYTES: usize = 256;
/// In metres. A canopy's only storey is its thin roof.
const MIN_STOREY_HEIGHT: f32 = 2.0;
const MIN_CANOPY_HEIGHT: f32 = 0.2;
const MIN_BAY_WIDTH: f32 = 1.0;
const MAX_MEASURE: f32 = 100.0;

/// What an explorer needs to know of a map before it has a tile of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapInfo {
    /// It names the map's origin, so it stays the same when the map is baked again.
    pub world: String,
    /// A map is baked for one version, whatever a link says.
    pub version: WorldVersion,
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

/// Reads a baked tile or a live one. An archive leaves out what lies beyond its map: no bytes are open country.
pub(super) fn decode(key: TileKey, bytes: &[u8]) -> Result<Tile, TileError> {
    let tile = match bytes {
        [] => return Ok(open_country(key)),

        [LIVE_FORMAT, ..] => decode_live_tile(bytes),
        _ => wire::decode_tile(bytes),
    };
    tile.filter(|tile| is_sound(key, tile)).ok_or(TileError::Damaged(key))
}

fn open_country(key: TileKey) -> Tile {
    let polygon = Rect::new(Vec2::ZERO, Vec2::splat(key.size())).polygon();
    Tile { grounds: vec![Ground { kind: GroundKind::Lawn, polygon }], ..Tile::default() }
}

/// What a baked tile lacks: its ground, and each lot's version, elevation and basements.
type Additions = (Heightfield, Vec<(WorldVersion, f32, u8)>);

/// All of a tile, for [`Source::supply`] or [`decode_live_tile`].
pub fn encode_live_tile(tile: &Tile) -> Vec<u8> {
    let (Terrain { mesh, instances, bars, footing }, mut message) = (&tile.terrain, vec![LIVE_FORMAT]);
    let lots = tile.lots.iter().map(|lot| (lot.version, lot.elevation, lot.rhythm.basements));
    let additions: Additions = (tile.heightfield, lots.collect());
    let sections: [&[u8]; 7] = [
        &wire::encode_tile(tile),
        &postcard::to_allocvec(&additions).unwrap_or_default(),
        bytemuck::cast_slice(&mesh.vertices),
        bytemuck::cast_slice(&mesh.indices),
        bytemuck::cast_slice(instances),
        bytemuck::cast_slice(bars),
        bytemuck::cast_slice(footing),
    ];
    sections.into_iter().for_each(|section| write_section(&mut message, section));
    message
}

/// It does not check that the tile is sound.
pub fn decode_live_tile(message: &[u8]) -> Option<Tile> {
    let bytes = &mut message.strip_prefix(&[LIVE_FORMAT])?;
    let mut tile = wire::decode_tile(read_section(bytes)?)?;
    let (heightfield, lots): Additions = postcard::from_bytes(read_section(bytes)?).ok()?;
    tile.heightfield = heightfield;
    for (lot, added) in tile.lots.iter_mut().zip(lots) {
        (lot.version, lot.elevation, lot.rhythm.basements) = added;
    }
    let (mesh, instances) = (read_mesh(bytes)?, read_items(bytes)?);
    tile.terrain = Terrain { mesh, instances, bars: read_items(bytes)?, footing: read_items(bytes)? };
    Some(tile)
}

/// Whether it keeps the promises that the generators rely on. It came over a network, from anyone.
fn is_sound(key: TileKey, tile: &Tile) -> bool {
    let Tile { lots, streets, grounds, barriers, props, signs, heightfield, terrain } = tile;
    let is_in_place = |index: usize, lot: &Lot| usize::from(lot.id.index) == index && lot.id.tile.is_within(key);
    lots.iter().enumerate().all(|(index, lot)| is_in_place(index, lot) && is_sound_lot(lot))
        && streets.iter().all(|it| is_line(it.centre) && are_near(&[it.clear.into(), Vec2::splat(it.width)]))
        && grounds.iter().all(|ground| is_area(&ground.polygon))
        && barriers.iter().all(|barrier| is_line(barrier.line))
        && props.iter().all(|prop| are_near(&[prop.at, prop.facing, Vec2::splat(prop.y)]))
        && signs.iter().all(|sign| are_near(&[sign.at, sign.axis]) && sign.text.len() <= MAX_SIGN_BYTES)
        && are_near(&[heightfield.range().into()])
        && is_sound_terrain(terrain)
}

fn is_sound_lot(lot: &Lot) -> bool {
    let is_height = |height: f32| (0.0..MAX_COORDINATE).contains(&height);
    let is_sound_part = |part: &Part| {
        [part.base, part.top, part.roof.height].into_iter().all(is_height)
            && part.base <= part.top
            && are_near(part.roof.ridge.as_slice())
            && is_area(&part.footprint)
            && part.footprint.rings().map(<[_]>::len).sum::<usize>() <= MAX_FOOTPRINT_CORNERS
    };
    let lowest = if lot.kind == Kind::Canopy { MIN_CANOPY_HEIGHT } else { MIN_STOREY_HEIGHT };
    [lot.rhythm.ground_height, lot.rhythm.storey_height].iter().all(|height| (lowest..MAX_MEASURE).contains(height))
        && (MIN_BAY_WIDTH..MAX_MEASURE).contains(&lot.rhythm.bay_width)
        && (1..=MAX_PARTS).contains(&lot.parts.len())
        && lot.parts.iter().all(is_sound_part)
        // An overview's plots are empty.
        && lot.plot.rings().all(are_near)
        && are_near(&lot.doors)
&& lot.elevation.abs() < MAX_COORDINATE
        && lot.fronts.iter().all(|&front| is_line(front))
        && lot.party_walls.iter().all(|party| is_line(party.line) && is_height(party.top))
}

/// An archive can pass a tile off as live, so terrain is trusted no more than the rest.
fn is_sound_terrain(Terrain { mesh, instances, bars, .. }: &Terrain) -> bool {
    let is_paint = |[.., material]: [u8; 4]| usize::from(material) < Material::ALL.len();
    mesh.vertices.iter().all(|vertex| is_paint(vertex.paint))
        && instances.iter().all(|instance| instance.model.family() == Family::Supplied && is_paint(instance.paint))
        && bars.iter().all(|bar| is_line(bar.line()) && bar.radius < MAX_COORDINATE)
}

/// False for what is not a number, too.
fn are_near(points: &[Vec2]) -> bool {
    points.iter().all(|point| point.abs().cmplt(Vec2::splat(MAX_COORDINATE)).all())
}

fn is_line(line: Segment) -> bool {
    are_near(&[line.start, line.end])
}

fn is_area(polygon: &Polygon) -> bool {
    polygon.rings().all(|ring| ring.len() >= 3 && are_near(ring))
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

    /// It is asked for once, by the job that it was supplied for, and so is not kept.
    fn overview(&mut self, key: TileKey) -> Option<Tile> {
        Some(self.tiles.pop(&key).unwrap_or_default())
    }

    fn start(&mut self) -> Start {
        self.info.start()
    }

    fn lacks(&self, key: TileKey) -> bool {
        !self.tiles.contains(&key)
    }

    fn supply(&mut self, key: TileKey, mut bytes: &[u8]) -> Result<(), TileError> {
        if key.level > OVERVIEW_LEVEL {
            let supply = |outcome: Result<(), TileError>, part| {
                outcome.and(self.supply(part, read_section(&mut bytes).unwrap_or_default()))
            };
            return key.descendants(OVERVIEW_LEVEL).fold(Ok(()), supply);
        }
        // Open country stands in for a damaged tile.
        let (tile, outcome) = match Chunk::Tools.run(|| decode(key, bytes)).unwrap_or(Err(TileError::Damaged(key))) {
            Ok(tile) => (tile, Ok(())),
            Err(error) => (open_country(key), Err(error)),
        };
        self.tiles.put(key, tile);
        outcome
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::Mesh;

    #[test]
    fn a_tile_that_breaks_a_promise_is_refused() {
        let is_read = |damage: fn(&mut Tile)| {
            let lot = Lot::sample(1, Kind::House, Rect::new(Vec2::ZERO, Vec2::splat(9.0)).polygon(), 2);
            let mut tile = Tile { lots: vec![lot], ..Tile::default() };
            damage(&mut tile);
            decode(TileKey::new(0, 0), &encode_live_tile(&tile)).is_ok()
        };
        assert!(is_read(|_| ()));
        assert!(!is_read(|tile| tile.lots[0].id.tile.level = 200));
        assert!(!is_read(|tile| tile.lots[0].rhythm.storey_height = 0.2));
        assert!(!is_read(|tile| tile.lots[0].elevation = f32::NAN));
        assert!(!is_read(|tile| tile.heightfield = Heightfield::flat(f32::INFINITY)));
        assert!(!is_read(|tile| tile.lots[0].doors.push(Vec2::NAN)));
        assert!(!is_read(|tile| {
            let mut mesh = Mesh::default();
            mesh.floor(&tile.lots[0].plot, 0.0, Vec2::X, Material::Plain.hex(0));
            mesh.vertices[0].paint[3] = u8::MAX;
            tile.terrain.mesh = mesh;
        }));
    }
}
