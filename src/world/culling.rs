//! Which pieces of the scene's tiles show, in few enough runs to draw each on its own.

use glam::{Mat4, Vec3};

use super::horizon::OCCLUDER_RANGE;
use super::{Batches, Job, Movers, Sight, View, Viewer, World};
use crate::draw::{CityPass, Run, SKY_SECTORS, TilePart};
use crate::geometry::{Bounds, Frustum, Rect};
use crate::random::{cell_seed, mix};

/// The draws that a frame may spend on leaving gaps in tiles.
const MAX_GAPS: usize = 14;
/// A view that reaches past 3 km may spend one more for each stretch of this length.
const METRES_PER_GAP: usize = 400;
/// A smaller gap, in indices, is not worth a draw.
const MIN_GAP: u32 = 240;

/// The frustum of a part of the screen.
pub fn frustum_of(part: Rect, clip_from_eye: Mat4) -> Frustum {
    let zoom = Mat4::from_scale((2.0 / part.size()).extend(1.0)) * Mat4::from_translation(-part.centre().extend(0.0));
    Frustum::new(zoom * clip_from_eye)
}

impl World {
    /// Brings the horizon up to date. Call it after [`World::look_indoors`]: one can see through a building whose
    /// rooms show, so that one hides nothing.
    pub fn find_horizon(&mut self, is_wanted: bool) {
        let Self { scene, horizon, indoors, cache, .. } = self;
        let is_near = |bounds: Bounds| bounds.distance(Vec3::ZERO) < OCCLUDER_RANGE;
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

    /// Fills `pass`, whose projection is set, with what shows of the city and of the `movers` in it.
    pub fn fill_city_pass(&mut self, view: &View, movers: &mut Movers, batches: &mut Batches, pass: &mut CityPass) {
        pass.scissor = self.indoors.outside;
        let frustum = pass.scissor.map(|scissor| frustum_of(scissor, pass.clip_from_eye));
        if let Some(frustum) = frustum {
            let sight = Sight { frustum, coarseness: 1.0 / view.ranges.models, viewer: Viewer::Eye };
            self.gather(batches, &sight);
            self.gather_movers(movers, batches, &sight, &|_, _| true);
        }
        batches.drain_into(&self.models, &mut pass.instances);
        self.cull(frustum, view.ranges.view, &mut pass.runs);
    }

    /// True only if buildings hide all of a box, which is relative to the eye.
    pub fn hides(&self, bounds: Bounds) -> bool {
        self.horizon.hides(bounds)
    }

    /// For each sector of the sky's dome, the slope under which buildings hide it.
    pub fn skyline(&self) -> [f32; SKY_SECTORS] {
        self.horizon.skyline()
    }

    /// Finds the runs of what shows in `frustum`, short of the `range` at which the haze closes.
    fn cull(&self, frustum: Option<Frustum>, range: f32, runs: &mut Vec<Run>) {
        let Self { scene, horizon, cache, .. } = self;
        let shows = |bounds: Bounds| frustum.is_some_and(|frustum| frustum.sees(bounds)) && !horizon.hides(bounds);
        let mut least = 0;
        runs.clear();
        for (index, tile) in scene.tiles.iter().enumerate().filter(|(_, tile)| shows(tile.bounds)) {
            let mut start = 0;
            for piece in cache.get(&Job::tile(tile.key)).into_iter().flat_map(|content| &content.pieces) {
                if piece.is_within(range, tile.offset) && shows(piece.bounds.translated(tile.offset)) {
                    let near = if piece.buildings == 0 { TilePart::Land } else { TilePart::Buildings };
                    let part = if tile.key.level == 0 { near } else { TilePart::Distant };
                    match runs.last_mut().filter(|run| (run.tile, run.part) == (index, part)) {
                        Some(run) if start - run.indices.end < MIN_GAP => run.indices.end = piece.end,
                        last => {
                            least += usize::from(last.is_none());
                            runs.push(Run { tile: index, part, indices: start..piece.end });
                        }
                    }
                }
                start = piece.end;
            }
        }
        let mut gap = MIN_GAP;
        while runs.len() > least + MAX_GAPS + (range as usize).saturating_sub(3000) / METRES_PER_GAP {
            gap += gap / 2;
            runs.dedup_by(|next, run| {
                let joins =
                    (next.tile, next.part) == (run.tile, run.part) && next.indices.start - run.indices.end < gap;
                run.indices.end = if joins { next.indices.end } else { run.indices.end };
                joins
            });
        }
    }

    /// How many buildings are in the frustum and short of where the haze closes, and how many of those `runs` leave
    /// out.
    pub fn buildings_in(&self, view: &View, runs: &[Run]) -> (usize, usize) {
        let (mut all, mut dropped) = (0, 0);
        for (index, tile) in self.scene.tiles.iter().enumerate() {
            let pieces = self.cache.get(&Job::tile(tile.key)).into_iter().flat_map(|content| &content.pieces);
            for piece in pieces.filter(|piece| piece.buildings != 0) {
                let bounds = piece.bounds.translated(tile.offset);
                if bounds.ground().centre().length() < view.ranges.view && view.frustum.sees(bounds) {
                    let draws = |run: &Run| run.tile == index && run.indices.contains(&piece.end.saturating_sub(1));
                    all += piece.buildings as usize;
                    dropped += if runs.iter().any(draws) { 0 } else { piece.buildings as usize };
                }
            }
        }
        (all, dropped)
    }
}
