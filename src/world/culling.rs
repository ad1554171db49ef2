//! Which pieces of the scene's tiles show, in few enough runs to draw each on its own.

use glam::{Mat4, Vec3};

use super::horizon::{OCCLUDER_RANGE, sectors_between};
use super::{Batches, Job, Movers, Sight, View, Viewer, World};
use crate::draw::{CityPass, Run, SKY_SECTORS, TilePart};
use crate::geometry::{Bounds, Frustum, Rect};
use crate::random::{cell_seed, mix};
use crate::tile::WATER_LEVEL;

/// The least and the most draws that a frame spends on leaving gaps in tiles.
const GAPS: (usize, usize) = (4, 40);
/// A gap that saves less, in indices, is not worth a draw.
const MIN_GAP: u32 = 240;
/// What a building costs that fills a unit square one metre from the eye, in the same, where no early depth test helps.
const FILL_COST: f32 = 150_000.0;

/// The horizon reaches this many sectors past each side of the picture, to hide what straddles its edge.
const MARGIN_SECTORS: u32 = 3;
/// The post-process mirrors nothing at a depth of over 1 km, which at a picture's corner is this far, in metres.
const SSR_RANGE: f32 = 2000.0;

/// The frustum of a part of the screen.
pub fn frustum_of(part: Rect, clip_from_eye: Mat4) -> Frustum {
    let zoom = Mat4::from_scale((2.0 / part.size()).extend(1.0)) * Mat4::from_translation(-part.centre().extend(0.0));
    Frustum::new(zoom * clip_from_eye)
}

impl World {
    /// Brings the horizon up to date. Call it after [`World::look_indoors`]: one can see through a building whose
    /// rooms show, so that one hides nothing.
    pub fn find_horizon(&mut self, view: &View, is_wanted: bool) {
        let seen = sectors_between(&view.frustum.edges());
        let first = (seen.start + SKY_SECTORS as u32 - MARGIN_SECTORS) % SKY_SECTORS as u32;
        let sectors = first..first + seen.len() as u32 + 2 * MARGIN_SECTORS;
        let Self { scene, horizon, indoors, cache, .. } = self;
        let is_near = |bounds: Bounds| bounds.distance(Vec3::ZERO) < OCCLUDER_RANGE;
        let open = || indoors.buildings.iter().filter(|building| building.is_open()).map(|building| building.lot.id);
        let of_tiles = mix(scene.signature(|tile| is_near(tile.bounds)), sectors.start << 8 | sectors.end);
        let digest = open().fold(of_tiles, |digest, id| cell_seed(mix(digest, id.index.into()), id.tile.x, id.tile.z));
        let vantage = is_wanted.then_some((scene.eye, digest));
        if std::mem::replace(&mut self.vantage, vantage) == vantage {
            return;
        }
        horizon.clear(sectors);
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

    /// Fills `pass`, whose projection is set, with what shows of the city and of the `movers` in it. If it can, it makes
    /// no more than some number of `draws`.
    pub fn fill_city_pass(
        &mut self,
        view: &View,
        movers: &mut Movers,
        draws: usize,
        batches: &mut Batches,
        pass: &mut CityPass,
    ) {
        pass.scissor = self.indoors.outside;
        let frustum = pass.scissor.map(|scissor| frustum_of(scissor, pass.clip_from_eye));
        if let Some(frustum) = frustum {
            let sight = Sight { frustum, coarseness: 1.0 / view.ranges.models, viewer: Viewer::Eye };
            self.gather(batches, &sight);
            self.gather_movers(movers, batches, &sight, &|_, _| true);
        }
        batches.drain_into(&self.models, &mut pass.instances);
        pass.runs.clear();
        if let Some(frustum) = frustum {
            self.cull(frustum, view.ranges.view, draws.saturating_sub(pass.instances.draws.len()), &mut pass.runs);
        }
    }

    /// True only if buildings hide all of a box, which is relative to the eye.
    pub fn hides(&self, bounds: Bounds) -> bool {
        self.horizon.hides(bounds)
    }

    /// The slope under which buildings hide a sector of the sky's dome.
    pub fn skyline(&self, sector: usize) -> f32 {
        self.horizon.skyline(sector)
    }

    /// False only if no river is in the frustum. Culling has no say, or it would change which shader ends the picture.
    pub fn may_show_river(&self, view: &View) -> bool {
        let height = view.eye.offset.y - view.ground.under_eye;
        self.scene.tiles.iter().filter(|tile| view.frustum.sees(tile.bounds)).any(|tile| {
            let water = self.cache.get(&Job::tile(tile.key)).and_then(|content| content.water);
            water.map(|water| water.translated(tile.offset)).is_some_and(|water| {
                // As in `shaders/post_process.wgsl`.
                let is_river = water.min.y + height < WATER_LEVEL + 0.25 + 0.002 * height;
                is_river && water.distance(Vec3::ZERO) < SSR_RANGE && view.frustum.sees(water)
            })
        })
    }

    /// Finds the runs of what shows in `frustum`, short of the `range` at which the haze closes.
    fn cull(&self, frustum: Frustum, range: f32, draws: usize, runs: &mut Vec<Run>) {
        let Self { scene, horizon, cache, .. } = self;
        let mut least = 0;
        for (index, tile) in scene.tiles.iter().enumerate() {
            if !frustum.sees(tile.bounds) || horizon.hides(tile.bounds) {
                continue;
            }
            let (mut start, mut gap) = (0, 0);
            for piece in cache.get(&Job::tile(tile.key)).into_iter().flat_map(|content| &content.pieces) {
                let bounds = piece.bounds.translated(tile.offset);
                let is_in_view = piece.is_within(range, tile.offset) && frustum.sees(bounds);
                if is_in_view && !horizon.hides(bounds) {
                    let near = if piece.buildings == 0 { TilePart::Land } else { TilePart::Buildings };
                    let part = if tile.key.level == 0 { near } else { TilePart::Distant };
                    match runs.last_mut().filter(|run| (run.tile, run.part) == (index, part)) {
                        Some(run) if gap < MIN_GAP => run.indices.end = piece.end,
                        last => {
                            least += usize::from(last.is_none());
                            runs.push(Run { tile: index, part, indices: start..piece.end, gap });
                        }
                    }
                    gap = 0;
                } else {
                    let size = bounds.max - bounds.min;
                    let area = size.x.max(size.z) * size.y / bounds.centre().length_squared();
                    gap = gap.saturating_add(
                        piece.end - start + if is_in_view { (area.min(1.0) * FILL_COST) as u32 } else { 0 },
                    );
                }
                start = piece.end;
            }
        }
        let mut worth = MIN_GAP;
        while runs.len() > least + draws.saturating_sub(least).clamp(GAPS.0, GAPS.1) {
            worth = worth.saturating_add(worth / 2);
            runs.dedup_by(|next, run| {
                let joins = (next.tile, next.part) == (run.tile, run.part) && next.gap <= worth;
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
