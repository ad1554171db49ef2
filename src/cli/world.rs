//! What the commands that read a world share: its flags, and world coordinates for output.

use std::error::Error;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use clap::Args;
use glam::{DVec2, Vec2, Vec3Swizzles};

use super::import::{MapArguments, at};
use crate::city::City;
use crate::geometry::Polygon;
use crate::gis::{Archive, MapCity};
use crate::tile::{Source, TileKey};

#[derive(Args)]
pub struct WorldArguments {
    /// The text that the city grows from
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, required_unless_present = "data")]
    seed: Option<String>,
    /// A map file or a baked city, instead of a seed; repeat it for a city of several files
    #[arg(long, value_name = "FILE", conflicts_with = "seed")]
    data: Vec<PathBuf>,
    #[command(flatten)]
    map: MapArguments,
}

impl WorldArguments {
    pub fn is_map(&self) -> bool {
        self.seed.is_none()
    }

    pub fn open(&self) -> Result<Box<dyn Source>, Box<dyn Error>> {
        if let Some(seed) = &self.seed {
            return Ok(Box::new(City::new(seed)));
        }
        if let [path] = &self.data[..] {
            let (mut file, mut magic) = (File::open(path).map_err(|error| at(path, error))?, [0; 7]);
            if file.read_exact(&mut magic).is_ok() && magic == *b"PMTiles" {
                return Ok(Box::new(Archive::open(file).map_err(|error| at(path, error))?));
            }
        }
        let city = MapCity::new(self.map.read(&self.data)?)?;
        city.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        Ok(Box::new(city))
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

pub fn parse_point(text: &str) -> Result<DVec2, String> {
    match text.split(',').map(|field| field.trim().parse()).collect::<Result<Vec<f64>, _>>().as_deref() {
        Ok(&[x, z]) => Ok(DVec2::new(x, z)),
        _ => Err("expected two numbers with a comma between them, such as 120.5,-40".into()),
    }
}
