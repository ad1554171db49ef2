//! What the commands that read a world share: its flags, and world coordinates for output.

use clap::Args;
use glam::{Vec2, Vec3Swizzles};

use crate::city::City;
use crate::geometry::Polygon;
use crate::tile::{Source, TileKey};

#[derive(Args)]
pub struct WorldArguments {
    /// The text that the city grows from
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    seed: String,
}

impl WorldArguments {
    pub fn open(&self) -> Box<dyn Source> {
        Box::new(City::new(&self.seed))
    }
}

/// A length to the nearest millimetre.
pub fn rounded(metres: impl Into<f64>) -> f64 {
    (metres.into() * 1000.0).round() / 1000.0
}

/// A point of a tile as `[x, z]` in world coordinates.
pub fn world_point(tile: TileKey, point: Vec2) -> [f64; 2] {
    (tile.origin().metres().xz() + point.as_dvec2()).to_array().map(rounded)
}

/// A polygon of a tile as rings in world coordinates, the outer one first.
pub fn world_polygon(tile: TileKey, polygon: &Polygon) -> Vec<Vec<[f64; 2]>> {
    polygon.rings().map(|ring| ring.iter().map(|&point| world_point(tile, point)).collect()).collect()
}
