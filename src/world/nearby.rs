//! The tiles around the visitor, made on the spot so that collision never waits for a worker.

use std::num::NonZeroUsize;
use std::rc::Rc;

use glam::Vec3;
use lru::LruCache;

use crate::geometry::Position;
use crate::tile::{Source, Start, Tile, TileKey};

/// The nine around the visitor, and those that the minimap shows.
const CACHED_TILES: NonZeroUsize = NonZeroUsize::new(32).unwrap();

pub struct Nearby {
    source: Box<dyn Source>,
    tiles: LruCache<TileKey, Rc<Tile>>,
}

impl Nearby {
    pub fn new(source: Box<dyn Source>) -> Self {
        Self { source, tiles: LruCache::new(CACHED_TILES) }
    }

    pub fn start(&mut self) -> Start {
        self.source.start()
    }

    /// The tile `key`, whose level is 0.
    pub fn tile(&mut self, key: TileKey) -> Rc<Tile> {
        self.tiles.get_or_insert(key, || Rc::new(self.source.tile(key))).clone()
    }

    /// Every tile that can have something at `position`, each with `position` in its coordinates.
    pub fn around(&mut self, position: Position) -> impl Iterator<Item = (Rc<Tile>, Vec3)> {
        TileKey::containing(position, 0).around(1).map(move |key| (self.tile(key), position.relative_to(key.origin())))
    }
}
