use glam::{IVec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::geometry::{CELL_SIZE, Position, Segment};

const CELLS_PER_TILE: i32 = 8;

/// The side of the smallest tile, in metres.
pub const TILE_SIZE: f32 = CELLS_PER_TILE as f32 * CELL_SIZE;

/// The level of the largest tiles.
pub const TOP_LEVEL: u8 = 4;
/// The highest level at which a source gives every building. A larger tile is made of parts of this level.
pub const OVERVIEW_LEVEL: u8 = 2;

/// Whether `edge`, in a tile's coordinates, runs along a side of that tile or of one of its level 0 tiles.
pub fn is_on_tile_edge(edge: Segment) -> bool {
    let is_on_grid = |from: f32, to: f32| from == to && from % TILE_SIZE == 0.0;
    is_on_grid(edge.start.x, edge.end.x) || is_on_grid(edge.start.y, edge.end.y)
}

/// A square of the tile quadtree. Each level doubles the side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct TileKey {
    pub level: u8,
    pub x: i32,
    pub z: i32,
}

impl TileKey {
    /// The tile `(x, z)` of level 0.
    pub const fn new(x: i32, z: i32) -> Self {
        Self { level: 0, x, z }
    }

    pub fn containing(position: Position, level: u8) -> Self {
        let index = position.cell.div_euclid(IVec2::splat(CELLS_PER_TILE << level));
        Self { level, x: index.x, z: index.y }
    }

    pub fn size(self) -> f32 {
        TILE_SIZE * (1 << self.level) as f32
    }

    /// The north-west corner.
    pub fn origin(self) -> Position {
        let cell = IVec2::new(self.x, self.z).saturating_mul(IVec2::splat(CELLS_PER_TILE << self.level));
        Position { cell, offset: Vec3::ZERO }
    }

    /// The tiles of this level within `radius` tiles of this one, row by row.
    pub fn around(self, radius: i32) -> impl Iterator<Item = Self> {
        (-radius..=radius)
            .flat_map(move |dz| (-radius..=radius).map(move |dx| Self { x: self.x + dx, z: self.z + dz, ..self }))
    }

    /// Whether it is `outer`, or a part of that.
    pub fn is_within(self, outer: Self) -> bool {
        outer.level.checked_sub(self.level).is_some_and(|up| (self.x >> up, self.z >> up) == (outer.x, outer.z))
    }

    /// The tiles of a lower `level` that fill this one, row by row.
    pub fn descendants(self, level: u8) -> impl Iterator<Item = Self> {
        let side = 1 << (self.level - level);
        (0..side * side).map(move |index| Self {
            level,
            x: self.x * side + index % side,
            z: self.z * side + index / side,
        })
    }
}
