//! Which pieces of the scene's tiles show, in few enough runs to draw each on its own.

use std::ops::Range;

use glam::Vec3;

use super::horizon::OCCLUDER_REACH;
use super::{Job, View, World};
use crate::geometry::{Bounds, Frustum, Position};
use crate::random::{cell_seed, mix};

/// The draws that a frame may spend on leaving gaps in tiles.
const MAX_GAPS: usize = 14;
/// A smaller gap, in indices, is not worth a draw.
const MIN_GAP: u32 = 240;

/// What a run holds, which decides its shader.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cover {
    Buildings,
    Land,
    /// Both, in a tile above level 0.
    Distant,
}

/// A stretch of a tile's mesh to draw.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// Its index in the scene.
    pub tile: usize,
    pub cover: Cover,
    pub indices: Range<u32>,
}

/// What a horizon was made for: the eye, and a digest of the tiles and of the buildings that were left out.
pub(super) type Vantage = (Position, u32);

impl World {
    /// Brings the horizon up to date. Call it after [`World::look_indoors`]: one can see through a building whose
    /// rooms show, so that one hides nothing.
    pub fn find_horizon(&mut self, is_wanted: bool) {
        let Self { scene, horizon, indoors, cache, .. } = self;
        let is_near = |bounds: Bounds| bounds.distance(Vec3::ZERO) < OCCLUDER_REACH;
        let open = || indoors.buildings.iter().filter(|building| building.is_open()).map(|building| building.lot.id);
        let of_tiles = scene.signature(|tile| is_near(tile.bounds));
        let digest = open().fold(of_tiles, |digest, id| cell_seed(mix(digest, id.index.into()), id.tile.x, id.tile.z));
        let vantage = is_wanted.then_some((scene.eye, digest));
        if std::mem::replace(&mut self.vantage, vantage) == vantage {
            return;
        }
        horizon.clear();
        for tile in scene.tiles.iter().filter(|tile| is_wanted && is_near(tile.bounds)) {
            let has_open = open().any(|id| id.tile == tile.key);
            for wall in cache.get(&Job::tile(tile.key)).into_iter().flat_map(|content| &content.occluders) {
                if !(has_open && open().any(|id| id.tile == tile.key && u32::from(id.index) == wall.lot)) {
                    horizon.add(wall, tile.offset);
                }
            }
        }
        horizon.close();
    }

    /// Finds the runs of what shows in `frustum`.
    pub fn cull(&mut self, frustum: Option<Frustum>) {
        let Self { scene, horizon, cache, .. } = self;
        let shows = |bounds: Bounds| frustum.is_some_and(|frustum| frustum.sees(bounds)) && !horizon.hides(bounds);
        let (runs, mut least) = (&mut scene.runs, 0);
        runs.clear();
        for (index, tile) in scene.tiles.iter().enumerate().filter(|(_, tile)| shows(tile.bounds)) {
            let mut start = 0;
            for piece in cache.get(&Job::tile(tile.key)).into_iter().flat_map(|content| &content.pieces) {
                if shows(piece.bounds.translated(tile.offset)) {
                    let near = if piece.is_building == 0 { Cover::Land } else { Cover::Buildings };
                    let cover = if tile.key.level == 0 { near } else { Cover::Distant };
                    match runs.last_mut().filter(|run| (run.tile, run.cover) == (index, cover)) {
                        Some(run) if start - run.indices.end < MIN_GAP => run.indices.end = piece.end,
                        last => {
                            least += usize::from(last.is_none());
                            runs.push(Run { tile: index, cover, indices: start..piece.end });
                        }
                    }
                }
                start = piece.end;
            }
        }
        let mut gap = MIN_GAP;
        while runs.len() > least + MAX_GAPS {
            gap += gap / 2;
            runs.dedup_by(|next, run| {
                let joins =
                    (next.tile, next.cover) == (run.tile, run.cover) && next.indices.start - run.indices.end < gap;
                run.indices.end = if joins { next.indices.end } else { run.indices.end };
                joins
            });
        }
    }

    /// How many buildings are in the frustum and short of where the haze closes, and how many of those the last runs
    /// leave out.
    pub fn buildings_in(&self, view: &View) -> (usize, usize) {
        let (mut all, mut dropped) = (0, 0);
        for (index, tile) in self.scene.tiles.iter().enumerate() {
            let pieces = self.cache.get(&Job::tile(tile.key)).into_iter().flat_map(|content| &content.pieces);
            for piece in pieces.filter(|piece| piece.is_building != 0) {
                let bounds = piece.bounds.translated(tile.offset);
                if bounds.ground().centre().length() < view.reach.view && view.frustum.sees(bounds) {
                    let draws = |run: &Run| run.tile == index && run.indices.contains(&piece.end.saturating_sub(1));
                    all += 1;
                    dropped += usize::from(!self.scene.runs.iter().any(draws));
                }
            }
        }
        (all, dropped)
    }
}
