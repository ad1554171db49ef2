//! The one question that a world answers.

use glam::Vec2;

use super::{Heightfield, Lot, LotId, Tile, TileKey};
use crate::geometry::Position;

/// Why a source could not give a tile.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TileError {
    #[error("the map's tile {}/{}/{} is damaged, or comes from a newer Ajar", .0.level, .0.x, .0.z)]
    Damaged(TileKey),
    /// With what the archive's reader said.
    #[error("the archive is cut short or damaged ({0})")]
    Storage(String),
}

/// Where a visit begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Start {
    /// On the ground.
    pub position: Position,
    /// The direction of the view.
    pub facing: Vec2,
}

/// A world. Its answers depend on nothing but the question: `&mut` is for caches.
pub trait Source {
    /// What is in the tile `key`, whose level is 0.
    fn tile(&mut self, key: TileKey) -> Tile;

    fn start(&mut self) -> Start;

    /// The ground of a tile of any level. It is asked for in every frame, and before the tile is made or fetched.
    fn heightfield(&self, _key: TileKey) -> Heightfield {
        Heightfield::default()
    }

    /// A tile of a higher level, up to [`OVERVIEW_LEVEL`](super::OVERVIEW_LEVEL), as it is seen from far away, if the
    /// source keeps such. Otherwise it is made of those of level 0.
    fn overview(&mut self, _key: TileKey) -> Option<Tile> {
        None
    }

    /// A tile of that level as it is seen from kilometres away: the buildings, large grounds and about as many trees.
    /// A source that keeps no overviews has to give this.
    fn sketch(&mut self, key: TileKey) -> Tile {
        self.overview(key).unwrap_or_default()
    }

    /// The lot whose [`Lot::name`] is `name`.
    fn lot(&mut self, name: &str) -> Option<Lot> {
        let id: LotId = name.parse().ok()?;
        self.tile(id.tile).lots.into_iter().nth(id.index.into())
    }

    /// Whether someone must first fetch the tile and [`supply`](Self::supply) it.
    fn lacks(&self, _key: TileKey) -> bool {
        false
    }

    /// Takes a tile's bytes from its archive; none if the archive leaves it out. A tile above the level of overviews
    /// comes as a [section](super::write_section) for each of its parts, row by row.
    fn supply(&mut self, _key: TileKey, _bytes: &[u8]) -> Result<(), TileError> {
        Ok(())
    }

    /// Why some tile that it gave was empty, if its storage has failed.
    fn fault(&self) -> Option<&TileError> {
        None
    }
}
