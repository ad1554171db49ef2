//! What can be drawn this frame: tiles that cover the view once, from what the cache holds.

use glam::Vec3;

use super::cache::Cache;
use super::{Content, Job, View};
use crate::facade::MAX_NEAR_LOD_LOTS;
use crate::geometry::{Bounds, Position};
use crate::random::mix;
use crate::tile::{OVERVIEW_LEVEL, TileKey};

/// How many levels below a tile that is being made are searched for stand-ins.
const STAND_IN_DEPTH: u8 = 2;
/// Massing stands in for smaller tiles only beyond this share of the distance at which it gives way to them.
const MIN_STAND_IN_REMOTENESS: f32 = 0.4;

#[derive(Clone, Debug)]
pub struct SceneTile {
    pub key: TileKey,
    /// From the eye to the tile's origin.
    pub offset: Vec3,
    /// Relative to the eye.
    pub bounds: Bounds,
    /// One bit for each lot whose near LOD is drawn in place of its far one.
    pub near_lod_mask: [u32; MAX_NEAR_LOD_LOTS / 32],
    /// Changes when what is drawn for it does.
    pub stamp: u32,
    /// Over the ground.
    distance: f32,
}

impl SceneTile {
    pub fn has_near_lod_of(&self, lot: u16) -> bool {
        self.near_lod_mask.get(usize::from(lot) / 32).is_some_and(|bits| bits >> (lot % 32) & 1 == 1)
    }
}

#[derive(Default)]
pub struct Scene {
    pub eye: Position,
    /// Nearest first. They include those around the camera that the frustum misses.
    pub tiles: Vec<SceneTile>,
    cover: Vec<TileKey>,
}

impl Scene {
    pub(super) fn compose(&mut self, view: &View, cache: &mut Cache<Job, Content>) {
        self.eye = view.eye;
        self.cover.clear();
        for root in view.roots() {
            cover(root, view, cache, &mut self.cover);
        }

        self.tiles.clear();
        for &key in &self.cover {
            let Some(content) = cache.get(&Job::tile(key)) else { continue };
            let (offset, near_lod) = (key.origin().relative_to(view.eye), cache.get(&Job::near_lod(key)));
            let bounds =
                near_lod.map_or(content.bounds, |near_lod| near_lod.bounds.joined(content.bounds)).translated(offset);
            let stamp = mix(mix(0, content.serial), near_lod.map_or(0, |near_lod| near_lod.serial));
            let distance = view.ground_distance(key);
            let mut tile = SceneTile { key, offset, bounds, near_lod_mask: [0; _], stamp, distance };
            let in_range = near_lod.filter(|_| bounds.distance(Vec3::ZERO) < view.ranges.near_lod);
            for &lot in in_range.iter().flat_map(|near_lod| &near_lod.near_lod_lots) {
                let lot = usize::from(lot);
                if content.lots.get(lot).is_some_and(|bounds| bounds.distance(-offset) < view.ranges.near_lod) {
                    tile.near_lod_mask[lot / 32] |= 1 << (lot % 32);
                }
            }
            if view.frustum.sees(bounds) {
                cache.mark_drawn(&Job::tile(key));
                cache.mark_drawn(&Job::near_lod(key));
            }
            cache.touch(&Job::tile(key));
            self.tiles.insert(self.tiles.partition_point(|other| other.distance <= distance), tile);
        }
    }

    /// Replaces `indices` with those of the tiles that `takes` holds for, as a draw list names them.
    pub fn list_tiles(&self, takes: &dyn Fn(&SceneTile) -> bool, indices: &mut Vec<usize>) {
        indices.clear();
        indices.extend((0..self.tiles.len()).filter(|&index| takes(&self.tiles[index])));
    }

    /// A number that changes when the tiles for which `matters` holds do, so that a picture of them can be kept.
    pub fn signature(&self, matters: impl Fn(&SceneTile) -> bool) -> u32 {
        self.tiles.iter().filter(|tile| matters(tile)).map(|tile| tile.stamp).fold(0, u32::wrapping_add)
    }
}

/// Adds tiles that cover the needed part of `key` without overlap, and returns whether they cover all of it. While a
/// tile is being made, the larger or smaller ones that it will replace stand in.
fn cover(key: TileKey, view: &View, cache: &Cache<Job, Content>, keys: &mut Vec<TileKey>) -> bool {
    if !view.needs(key) {
        return true;
    }
    if !view.splits(key) {
        return stand_in(key, STAND_IN_DEPTH, cache, keys);
    }
    let first = keys.len();
    let missing = key.descendants(key.level - 1).filter(|&child| !cover(child, view, cache, keys)).count();
    let is_fine_enough = || key.level <= OVERVIEW_LEVEL || view.remoteness(key, key.level) > MIN_STAND_IN_REMOTENESS;
    if missing > 0 && cache.get(&Job::tile(key)).is_some() && is_fine_enough() {
        keys.truncate(first);
        keys.push(key);
        return true;
    }
    missing == 0
}

/// Adds `key` if it is there, or else what is there of the tiles up to `depth` levels below. Returns whether that is all.
fn stand_in(key: TileKey, depth: u8, cache: &Cache<Job, Content>, keys: &mut Vec<TileKey>) -> bool {
    if cache.get(&Job::tile(key)).is_some() {
        keys.push(key);
        return true;
    }
    depth.min(key.level) > 0
        && key.descendants(key.level - 1).filter(|&child| !stand_in(child, depth - 1, cache, keys)).count() == 0
}
