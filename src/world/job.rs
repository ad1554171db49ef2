//! The work that workers do. Where none can start, the main thread does the same, a step at a time.

use serde::{Deserialize, Serialize};

use super::tile_mesh::TileMesher;
use crate::chunk::Chunk;
use crate::city;
use crate::facade::{OwnFiles, Styles};
use crate::gis::{MapInfo, Streamed};
use crate::tile::{OVERVIEW_LEVEL, Source, Tile, TileError, TileKey, WorldVersion};

/// How many lots get their near LOD in one step.
const LOTS_PER_STEP: usize = 8;

/// All that a worker needs to make the same world as the main thread.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub seed: String,
    /// Of the world that shows, which links name and saved changes are filed under. With a map, it is the map's.
    pub version: WorldVersion,
    /// A baked city, which takes the place of the seed's.
    pub map: Option<MapInfo>,
    /// The visitor's styles, which are known to compile.
    pub own: OwnFiles,
}

impl Setup {
    pub fn of_seed(seed: &str) -> Self {
        Self { seed: seed.into(), ..Self::default() }
    }

    pub fn source(&self) -> Box<dyn Source> {
        match &self.map {
            Some(map) => Chunk::Interiors
                .run(|| Box::new(Streamed::new(map.clone())) as _)
                .expect("the page opens a map only once it can"),
            None => city::source(self.version, &self.seed),
        }
    }

    pub fn styles(&self) -> Styles {
        self.own.styles()
    }
}

/// Something to make for a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Job {
    pub key: TileKey,
    /// Whether it is the near LOD of the tile's buildings, rather than the tile itself.
    pub is_near_lod: bool,
    /// Whether the tile is so far away that it has the detail of the next level. Either result replaces the other.
    pub is_coarse: bool,
}

impl Job {
    pub const fn tile(key: TileKey) -> Self {
        Self { key, is_near_lod: false, is_coarse: false }
    }

    pub const fn near_lod(key: TileKey) -> Self {
        Self { key, is_near_lod: true, is_coarse: false }
    }

    /// What its result is filed under.
    pub(super) const fn slot(self) -> Self {
        Self { is_coarse: false, ..self }
    }

    /// The level whose detail it has.
    pub(super) fn detail(self) -> u8 {
        self.key.level + u8::from(self.is_coarse)
    }
}

/// Does jobs for one world, reusing its buffers.
pub struct Generator {
    source: Box<dyn Source>,
    styles: Styles,
    mesher: TileMesher,
    /// The job in hand, and how many of its steps are done.
    current: Option<(Job, usize)>,
    /// The tile whose near LOD is being built.
    tile: Tile,
}

impl Generator {
    pub fn new(setup: &Setup) -> Self {
        Self {
            source: setup.source(),
            styles: setup.styles(),
            mesher: TileMesher::default(),
            current: None,
            tile: Tile::default(),
        }
    }

    /// Does a few milliseconds of `job`, and returns its [`Product`](super::Product) as bytes once it is finished.
    /// Asking for another job abandons the one in hand.
    pub fn step(&mut self, job: Job) -> Option<&[u8]> {
        let step = self.current.filter(|(current, _)| *current == job).map_or(0, |(_, done)| done);
        if step == 0 {
            self.mesher.clear();
        }
        let is_finished =
            if job.is_near_lod { self.build_near_lod(job.key, step) } else { self.mesh(job.key, job.detail(), step) };
        self.current = (!is_finished).then_some((job, step + 1));
        is_finished.then(|| self.mesher.finish())
    }

    /// Takes the bytes of a job's tile from its archive, before the job.
    pub fn supply(&mut self, job: Job, bytes: &[u8]) -> Result<(), TileError> {
        self.source.supply(job.key, bytes)
    }

    /// Does all of `job`.
    pub fn run(&mut self, job: Job) -> &[u8] {
        while self.step(job).is_none() {}
        self.mesher.bytes()
    }

    fn mesh(&mut self, key: TileKey, detail: u8, step: usize) -> bool {
        let is_massing = detail > OVERVIEW_LEVEL;
        let overview = (key.level > 0 && !is_massing && step == 0).then(|| self.source.overview(key)).flatten();
        let part_level = match overview {
            Some(_) => key.level,
            None if is_massing => OVERVIEW_LEVEL,
            None => 0,
        };
        let mut parts = key.descendants(part_level).skip(step);
        if let Some(part) = parts.next() {
            let tile =
                overview.unwrap_or_else(|| if is_massing { self.source.sketch(part) } else { self.source.tile(part) });
            self.mesher.add_tile(&tile, part.origin().relative_to(key.origin()), detail, &self.styles);
        }
        let is_finished = parts.next().is_none();
        if is_finished {
            self.mesher.close_tile(key, detail);
        }
        is_finished
    }

    fn build_near_lod(&mut self, key: TileKey, step: usize) -> bool {
        if step == 0 {
            self.tile = self.source.tile(key);
        }
        for lot in self.tile.lots.iter().skip(step * LOTS_PER_STEP).take(LOTS_PER_STEP) {
            self.mesher.add_near_lod(lot, &self.styles);
        }
        (step + 1) * LOTS_PER_STEP >= self.tile.lots.len()
    }
}
