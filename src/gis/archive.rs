//! A baked city in a PMTiles archive. `docs/maps.md` gives the format.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Mutex;

use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use pmtiles::{
    AsyncBackend, AsyncPmTilesReader, BackendResponse, PmTilesWriter, PmtError, PmtResult, TileCoord, TileType,
};
use pollster::block_on;
use serde::{Deserialize, Serialize};

use super::build::{BLOCK_LEVEL, MapCity, overview, strip};
use super::streamed::{MapInfo, decode};
use super::{parallel, wire};
use crate::tile::{Lot, Source, Start, Tile, TileError, TileKey};

/// The zoom at which tiles of level 0 are stored. The map's origin is in the middle of every zoom's grid.
const FINEST_ZOOM: u8 = 14;
/// In a batch. With fewer, cores wait longer for the last of each.
const BLOCKS_PER_CORE: usize = 24;
const FORMAT: &str = "ajar";
/// The most that a tile, a directory or the metadata may hold, packed or unpacked.
const MAX_PART_BYTES: u64 = 32 << 20;

/// The archive's metadata, as it is stored. Its keys may be added to, and never changed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Catalog {
    format: String,
    /// Of the tiles' format.
    version: u8,
    /// See [`MapInfo`].
    world: String,
    start: [f64; 2],
    facing: [f32; 2],
    /// Longitude and latitude of the world's origin; none for a drawing with no place on Earth.
    pub origin: Option<[f64; 2]>,
    pub attribution: String,
    /// Style files for the page to load, relative to the archive.
    pub styles: Vec<String>,
    /// The largest tiles that it holds.
    blocks: Vec<[i32; 2]>,
}

impl Catalog {
    pub fn info(&self) -> MapInfo {
        MapInfo { world: self.world.clone(), version: wire::WORLD, start: self.start, facing: self.facing.into() }
    }
}

/// What the metadata of every format starts with.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Debug, thiserror::Error)]
pub enum ArchiveError {
    #[error("{0}")]
    Storage(#[from] PmtError),
    #[error("it is a PMTiles archive, but not of a city that this Ajar baked. Bake one with `ajar import`")]
    Foreign,
    #[error("it was baked by a newer Ajar, in format {0}. Update Ajar to open it")]
    Newer(u64),
}

fn coordinates(key: TileKey) -> PmtResult<TileCoord> {
    let zoom = FINEST_ZOOM - key.level;
    let [x, y] = [key.x, key.z].map(|index| index.saturating_add(1 << (zoom - 1)) as u32);
    TileCoord::new(zoom, x, y)
}

/// All the tiles of a block, compressed, in the order in which they are stored.
fn packed_block(city: &MapCity, block: TileKey) -> io::Result<Vec<(TileKey, Vec<u8>)>> {
    let pack = |key: TileKey, tile: &Tile| {
        let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
        encoder.write_all(&wire::encode_tile(tile))?;
        Ok((key, encoder.finish()?))
    };
    let mut leaves = city.leaves(block);
    let packed_leaves: Vec<_> = leaves.iter().map(|(key, tile)| pack(*key, tile)).collect();
    leaves.iter_mut().flat_map(|(_, tile)| &mut tile.lots).for_each(strip);
    let larger = (1..=BLOCK_LEVEL).flat_map(|level| block.descendants(level));
    larger.map(|key| pack(key, &overview(key, &leaves))).chain(packed_leaves).collect()
}

/// Writes all of `city` to `output`, making its blocks on all cores. `progress` is told how many blocks of how many are done.
pub fn bake(
    city: &mut MapCity,
    styles: &[String],
    output: impl Write + Seek,
    mut progress: impl FnMut(usize, usize),
) -> Result<(), ArchiveError> {
    let blocks = city.blocks();
    let info = city.info();
    let catalog = Catalog {
        format: FORMAT.into(),
        version: wire::FORMAT,
        world: info.world,
        start: info.start,
        facing: info.facing.into(),
        origin: city.origin.map(|origin| origin.degrees().to_array()),
        attribution: city.credits.join("; "),
        styles: styles.to_vec(),
        blocks: blocks.iter().map(|block| [block.x, block.z]).collect(),
    };
    let [lon, lat] = catalog.origin.unwrap_or_default();
    let settings = PmTilesWriter::new(TileType::Unknown).precompressed(pmtiles::Compression::Gzip);
    let settings =
        settings.min_zoom(FINEST_ZOOM - BLOCK_LEVEL).max_zoom(FINEST_ZOOM).center(lon, lat).center_zoom(FINEST_ZOOM);
    let mut writer = settings.metadata(serde_json::to_string(&catalog).unwrap_or_default()).create(output)?;

    let (city, cores) = (&*city, parallel::cores());
    let batch = if cores > 1 { cores * BLOCKS_PER_CORE } else { 1 };
    parallel::stream(
        blocks.len(),
        batch,
        |index| packed_block(city, blocks[index]),
        |index, tiles| {
            for (key, bytes) in tiles? {
                writer.add_tile(coordinates(key)?, &bytes)?;
            }
            progress(index + 1, blocks.len());
            PmtResult::Ok(())
        },
    )?;
    Ok(writer.finalize()?)
}

struct Stored<R>(Mutex<R>);

impl<R: Read + Seek + Send> AsyncBackend for Stored<R> {
    async fn read(&self, offset: u64, length: usize) -> PmtResult<BackendResponse> {
        let (mut file, mut bytes) = (self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner()), Vec::new());
        file.seek(SeekFrom::Start(offset))?;
        file.by_ref().take((length as u64).min(MAX_PART_BYTES + 1)).read_to_end(&mut bytes)?;
        check_unpacked_size(&bytes)?;
        Ok(BackendResponse::new(bytes::Bytes::from(bytes)))
    }
}

/// The reader unpacks whatever it is given, however large that is. It asks for each part by itself, but for the root
/// directory, which comes with the header and has too few bytes to do harm.
fn check_unpacked_size(part: &[u8]) -> io::Result<()> {
    let unpacked = match part {
        [0x1f, 0x8b, ..] if part.len() as u64 <= MAX_PART_BYTES => {
            io::copy(&mut GzDecoder::new(part).take(MAX_PART_BYTES + 1), &mut io::sink())?
        }
        _ => part.len() as u64,
    };
    match unpacked {
        ..=MAX_PART_BYTES => Ok(()),
        _ => Err(io::Error::other(format!("a part of it is larger than {} MB", MAX_PART_BYTES >> 20))),
    }
}

/// A baked city, read a tile at a time.
pub struct Archive<R> {
    reader: AsyncPmTilesReader<Stored<R>>,
    pub catalog: Catalog,
    error: Option<TileError>,
}

impl<R: Read + Seek + Send> Archive<R> {
    pub fn open(file: R) -> Result<Self, ArchiveError> {
        let reader = block_on(AsyncPmTilesReader::try_from_source(Stored(Mutex::new(file))))?;
        let metadata = block_on(reader.get_metadata())?;
        let header = serde_json::from_str::<Header>(&metadata).ok().filter(|header| header.format == FORMAT);
        let catalog = match header.map(|header| header.version) {
            Some(format) if format == u64::from(wire::FORMAT) => serde_json::from_str(&metadata).ok(),
            Some(newer @ 2..) => return Err(ArchiveError::Newer(newer)),
            _ => None,
        };
        Ok(Self { reader, catalog: catalog.ok_or(ArchiveError::Foreign)?, error: None })
    }
}

impl<R: Read + Seek + Send> Source for Archive<R> {
    fn tile(&mut self, key: TileKey) -> Tile {
        let stored = coordinates(key).map_or(Ok(None), |at| block_on(self.reader.get_tile_decompressed(at)));
        let bytes = stored.map_err(|error| TileError::Storage(error.to_string()));
        bytes.and_then(|bytes| decode(key, &bytes.unwrap_or_default())).unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            Tile::default()
        })
    }

    fn overview(&mut self, key: TileKey) -> Option<Tile> {
        Some(self.tile(key))
    }

    fn start(&mut self) -> Start {
        self.catalog.info().start()
    }

    fn lot(&mut self, name: &str) -> Option<Lot> {
        let blocks = self.catalog.blocks.clone().into_iter().map(|[x, z]| TileKey { level: BLOCK_LEVEL, x, z });
        blocks
            .filter(|&block| coordinates(block).is_ok())
            .flat_map(|block| block.descendants(0))
            .find_map(|key| self.tile(key).lots.into_iter().find(|lot| lot.name() == name))
    }

    fn fault(&self) -> Option<&TileError> {
        self.error.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_that_unpacks_past_the_limit_is_refused() {
        let packed = |length: u64| {
            let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            io::copy(&mut io::repeat(0).take(length), &mut encoder).unwrap();
            encoder.finish().unwrap()
        };
        assert!(check_unpacked_size(&packed(1000)).is_ok());
        assert!(check_unpacked_size(&packed(MAX_PART_BYTES + 1)).is_err());
    }
}
