//! The work that workers do. Where none can start, the main thread does the same, a step at a time.

use serde::{Deserialize, Serialize};

use super::tile_mesh::TileMesher;
use crate::city::City;
use crate::facade::{OwnFiles, Styles};
use crate::tile::{Source, Tile, TileKey};

/// How many lots are dressed in one step.
const LOTS_PER_STEP: usize = 8;

/// All that a worker needs to make the same world as the main thread.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub seed: String,
    /// The visitor's styles, which are known to compile.
    pub own: OwnFiles,
}

impl Setup {
    pub fn of_seed(seed: &str) -> Self {
        Self { seed: seed.into(), ..Self::default() }
    }

    pub fn source(&self) -> Box<dyn Source> {
        Box::new(City::new(&self.seed))
    }

    pub fn styles(&self) -> Styles {
        self.own.compile().styles.unwrap_or_else(Styles::shipped)
    }
}

/// Something to make for a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Job {
    pub key: TileKey,
    /// Whether it is the full dressing of the tile's buildings, rather than the tile itself.
    pub is_dressing: bool,
}

impl Job {
    pub const fn tile(key: TileKey) -> Self {
        Self { key, is_dressing: false }
    }

    pub const fn dressing(key: TileKey) -> Self {
        Self { key, is_dressing: true }
    }
}

/// Does jobs for one world, reusing its buffers.
pub struct Generator {
    source: Box<dyn Source>,
    styles: Styles,
    mesher: TileMesher,
    /// The job in hand, and how many of its steps are done.
    current: Option<(Job, usize)>,
    /// The tile that is being dressed.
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
        let is_finished = if job.is_dressing { self.dress(job.key, step) } else { self.mesh(job.key, step) };
        self.current = (!is_finished).then_some((job, step + 1));
        is_finished.then(|| self.mesher.finish())
    }

    /// Does all of `job`.
    pub fn run(&mut self, job: Job) -> &[u8] {
        while self.step(job).is_none() {}
        self.mesher.bytes()
    }

    fn mesh(&mut self, key: TileKey, step: usize) -> bool {
        let mut leaves = key.descendants(0).skip(step);
        if let Some(leaf) = leaves.next() {
            let offset = leaf.origin().relative_to(key.origin());
            self.mesher.add_tile(&self.source.tile(leaf), offset, key.level, &self.styles);
        }
        leaves.next().is_none()
    }

    fn dress(&mut self, key: TileKey, step: usize) -> bool {
        if step == 0 {
            self.tile = self.source.tile(key);
        }
        for lot in self.tile.lots.iter().skip(step * LOTS_PER_STEP).take(LOTS_PER_STEP) {
            self.mesher.add_dressing(lot, &self.styles);
        }
        (step + 1) * LOTS_PER_STEP >= self.tile.lots.len()
    }
}
