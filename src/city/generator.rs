//! World 1's city: it cuts tiles out of quarters, and keeps what the next tile will need.

use std::num::NonZeroUsize;
use std::rc::Rc;

use glam::{IVec2, Vec2, Vec3Swizzles};
use lru::LruCache;

use super::lattice::Lattice;
use super::quarter::Quarter;
use super::zoning::District;
use super::{fill, names, start, streets};
use crate::geometry::{Position, Rect, ring};
use crate::random::{cell_seed, mix_text};
use crate::street;
use crate::tile::{LotId, Source, Start, Street, Tile, TileKey};

/// Enough for the largest tile to be walked row by row without making anything twice.
const CACHED_QUARTERS: NonZeroUsize = NonZeroUsize::new(36).unwrap();
const CACHED_BLOCKS: NonZeroUsize = NonZeroUsize::new(128).unwrap();

/// The city of one seed.
pub struct City {
    lattice: Lattice,
    quarters: LruCache<IVec2, Rc<Quarter>>,
    streets: LruCache<IVec2, Rc<[Street]>>,
    /// By quarter, index and whether it is a sketch, in the quarter's coordinates.
    contents: LruCache<(IVec2, usize, bool), Rc<Tile>>,
}

impl City {
    /// Any text is a seed.
    pub fn new(seed: &str) -> Self {
        Self {
            lattice: Lattice::new(mix_text(0, seed)),
            quarters: LruCache::new(CACHED_QUARTERS),
            streets: LruCache::new(CACHED_QUARTERS),
            contents: LruCache::new(CACHED_BLOCKS),
        }
    }

    /// The district of the block at `position`.
    pub fn district(&mut self, position: Position) -> Option<District> {
        self.lattice.quarters_near(position, 0.0).into_iter().find_map(|index| {
            let point = position.relative_to(Lattice::origin(index)).xz();
            self.quarter(index)
                .blocks
                .iter()
                .find(|block| ring::contains(&block.ring, point))
                .map(|block| block.district)
        })
    }

    fn quarter(&mut self, index: IVec2) -> Rc<Quarter> {
        self.quarters.get_or_insert(index, || Rc::new(Quarter::new(&self.lattice, index))).clone()
    }

    fn streets(&mut self, index: IVec2) -> Rc<[Street]> {
        if let Some(streets) = self.streets.get(&index) {
            return streets.clone();
        }
        let [own, west, north] = [index, index - IVec2::X, index - IVec2::Y].map(|index| self.quarter(index));
        self.streets.get_or_insert(index, || streets::of_quarter(&own, &west, &north).into()).clone()
    }

    fn cut_out(&mut self, key: TileKey, is_sketch: bool) -> Tile {
        let (mut tile, mut named) = (Tile::default(), Vec::new());
        let centre = key.origin().moved(glam::vec3(key.size(), 0.0, key.size()) / 2.0);
        for index in self.lattice.quarters_near(centre, key.size() / 2.0) {
            // The corners are whole numbers of cells apart, so neighbouring tiles agree on every anchor exactly.
            let corner = key.origin().relative_to(Lattice::origin(index)).xz();
            let square = Rect::new(corner, corner + key.size());
            let holds = |anchor: Vec2| square.min.cmple(anchor).all() && anchor.cmplt(square.max).all();

            let quarter = self.quarter(index);
            for (number, block) in quarter.blocks.iter().enumerate() {
                if Rect::around(block.ring.iter().copied()).overlaps(square) {
                    let fill = || Rc::new(fill::block(&quarter, block, is_sketch));
                    tile.adopt(self.contents.get_or_insert((index, number, is_sketch), fill), holds, -corner);
                }
            }
            if is_sketch {
                continue;
            }
            let streets = self.streets(index);
            let own = streets.iter().filter(|street| holds(street.centre.middle()));
            named.extend(own.clone().map(|street| (*street, cell_seed(self.lattice.seed, index.x, index.y))));
            tile.streets.extend(own.map(|street| street.translated(-corner)));
        }
        tile.grounds.extend(tile.streets.iter().flat_map(streets::refuges));
        street::furnish_junctions(&mut tile, &|index| Some(names::of(&named[index].0, named[index].1)), &|_, _| true);
        for (index, lot) in tile.lots.iter_mut().enumerate() {
            lot.id = LotId { tile: key, index: index as u16 };
        }
        tile
    }
}

impl Source for City {
    fn tile(&mut self, key: TileKey) -> Tile {
        self.cut_out(key, false)
    }

    fn sketch(&mut self, key: TileKey) -> Tile {
        self.cut_out(key, true)
    }

    fn start(&mut self) -> Start {
        start::find(&self.lattice.clone(), self)
    }
}
