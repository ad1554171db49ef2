//! A world for tests, in which whatever takes the ground to be at y = 0 is 50 m wrong.

use glam::Vec3;

use super::City;
use crate::tile::{Heightfield, Source, Start, Tile, TileKey, WorldVersion};

/// In metres.
const RISE: f32 = 50.0;

pub struct Raised(pub City);

fn raised(mut tile: Tile) -> Tile {
    tile.stand_on(Heightfield::flat(RISE));
    tile.lots.iter_mut().for_each(|lot| lot.version = WorldVersion::Raised);
    tile
}

impl Source for Raised {
    fn tile(&mut self, key: TileKey) -> Tile {
        raised(self.0.tile(key))
    }

    fn sketch(&mut self, key: TileKey) -> Tile {
        raised(self.0.sketch(key))
    }

    fn start(&mut self) -> Start {
        let start = self.0.start();
        Start { position: start.position.moved(Vec3::Y * RISE), ..start }
    }

    fn heightfield(&self, _key: TileKey) -> Heightfield {
        Heightfield::flat(RISE)
    }
}
