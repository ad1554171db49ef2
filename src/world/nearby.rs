//! The tiles around the visitor, made on the spot so that collision never waits for a worker.

use std::num::NonZeroUsize;
use std::rc::Rc;

use glam::{Vec2, Vec3, Vec3Swizzles};
use lru::LruCache;

use crate::facade::distance_along;
use crate::geometry::Position;
use crate::tile::{Figure, Heightfield, LotId, Source, Start, TILE_SIZE, Tile, TileError, TileKey};

/// The nine around the visitor, and those that the minimap shows.
const CACHED_TILES: NonZeroUsize = NonZeroUsize::new(32).unwrap();

/// In metres.
const SIGN_RANGE: f32 = 90.0;
const ROOF_HEADROOM: f32 = 3.0;

pub struct Nearby {
    source: Box<dyn Source>,
    tiles: LruCache<TileKey, Rc<Tile>>,
    pub(super) figures: Vec<Figure>,
}

impl Nearby {
    pub fn new(source: Box<dyn Source>) -> Self {
        Self { source, tiles: LruCache::new(CACHED_TILES), figures: Vec::new() }
    }

    pub fn start(&mut self) -> Start {
        self.source.start()
    }

    /// The ground of a tile of any level. It makes and fetches nothing.
    pub fn heightfield(&self, key: TileKey) -> Heightfield {
        self.source.heightfield(key)
    }

    /// The ground around `position`, and `position` in its coordinates.
    pub(super) fn heightfield_at(&self, position: Position) -> (Heightfield, Vec2) {
        let key = TileKey::containing(position, 0);
        (self.heightfield(key), position.relative_to(key.origin()).xz())
    }

    /// The height of the ground under or over `position`.
    pub fn ground_height(&self, position: Position) -> f32 {
        let (heightfield, at) = self.heightfield_at(position);
        heightfield.ground(at)
    }

    /// `position`, or the ground there if that is higher.
    pub fn above_ground(&self, position: Position) -> Position {
        position.at_height(position.offset.y.max(self.ground_height(position)))
    }

    /// The tile `key`, whose level is 0. It is empty while it has yet to be fetched.
    pub fn tile(&mut self, key: TileKey) -> Rc<Tile> {
        if self.lacks(key) {
            return Rc::default();
        }
        self.tiles.get_or_insert(key, || Rc::new(self.source.tile(key))).clone()
    }

    fn lacks(&self, key: TileKey) -> bool {
        !self.tiles.contains(&key) && self.source.lacks(key)
    }

    /// The tiles around `position` that have yet to be fetched.
    pub fn lacking(&self, position: Position) -> impl Iterator<Item = TileKey> {
        TileKey::containing(position, 0).around(1).filter(|&key| self.lacks(key))
    }

    /// Takes a tile's bytes from its archive.
    pub fn supply(&mut self, key: TileKey, bytes: &[u8]) -> Result<(), TileError> {
        self.source.supply(key, bytes)
    }

    /// The first building within `range` metres of `eye` along the unit vector `ray`.
    pub fn lot_along(&mut self, eye: Position, ray: Vec3, mut range: f32) -> Option<LotId> {
        let (mut nearest, mut distance) = (None, 0.0);
        while distance <= range {
            for (tile, point) in self.around(eye.moved(ray * distance)) {
                for lot in &tile.lots {
                    if let Some(found) = distance_along(lot, point - ray * distance, ray, range) {
                        (nearest, range) = (Some(lot.id), found);
                    }
                }
            }
            distance += TILE_SIZE / 2.0;
        }
        nearest
    }

    /// Whether a building stands at `position`, or its roof lies just under it.
    pub fn is_built_over(&mut self, position: Position) -> bool {
        self.around(position).any(|(tile, point)| {
            let mut lots = tile.lots.iter().filter(|lot| lot.bounds().distance(point) < ROOF_HEADROOM);
            lots.any(|lot| lot.parts.iter().any(|part| part.footprint.contains(point.xz())))
        })
    }

    /// The name on the nearest street sign, if one stands within a block of `position`.
    pub fn street_name(&mut self, position: Position) -> Option<String> {
        let (mut nearest, mut range) = (None, SIGN_RANGE);
        for (tile, point) in self.around(position) {
            for sign in &tile.signs {
                let distance = sign.at.distance(point.xz());
                if distance < range {
                    (nearest, range) = (Some(sign.text.clone()), distance);
                }
            }
        }
        nearest
    }

    /// Every tile that can have something at `position`, each with `position` in its coordinates.
    pub fn around(&mut self, position: Position) -> impl Iterator<Item = (Rc<Tile>, Vec3)> {
        TileKey::containing(position, 0).around(1).map(move |key| (self.tile(key), position.relative_to(key.origin())))
    }
}
