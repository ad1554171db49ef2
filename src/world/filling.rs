//! Frustum filling (Greuter et al., section 3.1): which tiles a view needs, outwards from the camera.
//!
//! The paper tests cells against a fixed cone, which misses towers when the camera tilts. Here a tile's box is tested
//! against the real frustum, and distant tiles are larger.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{Job, Nearby};
use crate::geometry::{Bounds, Frustum, Position, Rect};
use crate::tile::{OVERVIEW_LEVEL, TILE_MARGIN, TOP_LEVEL, TileKey, WATER_LEVEL};

/// How near a tile of level 2 gives way to smaller ones, as a multiple of that distance at level 1.
const SECOND_SPLIT: f32 = 3.0;
/// How near one of level 3 and one of level 4 does, in metres over the ground. Massing is made to be seen from the
/// side, so it draws back as the eye climbs past the altitude below, for a while.
const MASSING_SPLITS: [f32; 2] = [1300.0, 3000.0];
const MASSING_ALTITUDE: f32 = 300.0;
const MAX_CLIMB: f32 = 1000.0;
/// No building is taller than this, in metres.
const SKYLINE: f32 = 420.0;
const USUAL_SKYLINE: f32 = 150.0;
/// What a job that does not show counts as, in metres further away.
const HIDDEN: u32 = 100_000;
/// Detail is chosen by the distance to a tile's lower storeys, up to this height.
const STREET_SCENE: f32 = 40.0;
/// How far a building may reach past its tile, and how much sooner than it shows its near LOD is made, in metres.
const NEAR_LOD_MARGIN: f32 = 50.0;
/// How far ahead tiles are loaded, in seconds of the camera's motion, and at most in metres.
const LOOK_AHEAD: f32 = 2.5;
const MAX_LOOK_AHEAD: f32 = 400.0;

/// How far each kind of detail reaches, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ranges {
    /// Where the haze closes.
    pub view: f32,
    /// Buildings this near have their near LOD.
    pub near_lod: f32,
    /// Tiles this near are loaded even behind the camera: they cast shadows, and a turn finds them ready.
    pub surround: f32,
    /// Scales the reach of each model's levels of detail.
    pub models: f32,
}

/// The heights in the world of the ground that a view takes in, in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GroundInView {
    pub under_eye: f32,
    /// Of all the tiles in range. Water lies [`WATER_LEVEL`] from the ground of its banks.
    pub lowest: f32,
    pub highest: f32,
}

/// What a camera sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub eye: Position,
    /// Relative to the eye.
    pub frustum: Frustum,
    pub ranges: Ranges,
    pub ground: GroundInView,
}

impl View {
    pub fn new(nearby: &Nearby, eye: Position, frustum: Frustum, ranges: Ranges) -> Self {
        let under_eye = nearby.ground_height(eye);
        let mut view =
            Self { eye, frustum, ranges, ground: GroundInView { under_eye, lowest: under_eye, highest: under_eye } };
        for [lowest, highest] in view.roots().map(|key| nearby.heightfield(key).range()) {
            view.ground.lowest = view.ground.lowest.min(lowest);
            view.ground.highest = view.ground.highest.max(highest);
        }
        view
    }

    /// The box over a tile's square up to `top` above the ground, relative to the eye.
    fn square(&self, key: TileKey, top: f32) -> Bounds {
        Rect::new(Vec2::ZERO, Vec2::splat(key.size()))
            .raised(self.ground.lowest + WATER_LEVEL, self.ground.highest + top)
            .translated(key.origin().relative_to(self.eye))
    }

    /// The distance to a tile's square over the ground.
    pub(super) fn ground_distance(&self, key: TileKey) -> f32 {
        let square = self.square(key, 0.0).ground();
        square.min.max(-square.max).max(Vec2::ZERO).length()
    }

    pub(super) fn needs(&self, key: TileKey) -> bool {
        let (distance, square) = (self.ground_distance(key), self.square(key, SKYLINE));
        let spill = Vec3::new(TILE_MARGIN, 0.0, TILE_MARGIN);
        distance < self.ranges.surround
            || (distance < self.ranges.view
                && self.frustum.sees(Bounds { min: square.min - spill, max: square.max + spill }))
    }

    fn wants_near_lod(&self, key: TileKey) -> bool {
        self.square(key, SKYLINE / 2.0).distance(Vec3::ZERO) < self.ranges.near_lod + NEAR_LOD_MARGIN
    }

    /// The distance to a tile, as a share of that from which the detail of `level` serves.
    pub(super) fn remoteness(&self, key: TileKey, level: u8) -> f32 {
        if level > OVERVIEW_LEVEL {
            let climb = (self.eye.offset.y - self.ground.under_eye - MASSING_ALTITUDE).clamp(0.0, MAX_CLIMB);
            return self.ground_distance(key) / (MASSING_SPLITS[usize::from(level == TOP_LEVEL)] + climb / 2.0);
        }
        let limit = (self.ranges.near_lod + 2.0 * NEAR_LOD_MARGIN) * if level > 1 { SECOND_SPLIT } else { 1.0 };
        self.square(key, STREET_SCENE).distance(Vec3::ZERO) / limit
    }

    pub(super) fn splits(&self, key: TileKey) -> bool {
        key.level > 0 && (self.remoteness(key, key.level) < 1.0 || self.wants_near_lod(key))
    }

    /// The largest tiles that may be needed.
    pub(super) fn roots(&self) -> impl Iterator<Item = TileKey> + use<> {
        let middle = TileKey::containing(self.eye, TOP_LEVEL);
        middle.around((self.ranges.view.max(self.ranges.surround) / middle.size()) as i32 + 1)
    }
}

/// Adds the jobs that `view` needs to `jobs`, each with its rank: what shows before what does not, and near before far.
/// Returns how many may show. `hides` is asked about jobs, with their boxes relative to the eye.
///
/// The coarsest tiles count as hidden, so that a first picture does not wait for them.
pub fn fill(view: &View, hides: &dyn Fn(Job, Bounds) -> bool, jobs: &mut Vec<(u32, Job)>) -> usize {
    let first = jobs.len();
    visit(view, &mut |job| {
        let square = view.square(job.key, SKYLINE).grown(NEAR_LOD_MARGIN);
        // Few buildings are taller than this guess, and the ones that are have only to wait a little.
        let is_hidden =
            job.detail() == TOP_LEVEL || !view.frustum.sees(square) || hides(job, view.square(job.key, USUAL_SKYLINE));
        let delay = u32::from(job.is_near_lod) * 150 + u32::from(is_hidden) * HIDDEN;
        insert(jobs, first, view.ground_distance(job.key) as u32 + delay, job);
    });
    jobs[first..].partition_point(|&(rank, _)| rank < HIDDEN)
}

/// Adds the jobs that `view` will need if it keeps moving at `velocity`, and that are not in `jobs` yet. `is_done`
/// is asked about each, and spares it.
pub fn fill_ahead(view: &View, velocity: Vec3, is_done: &mut dyn FnMut(Job) -> bool, jobs: &mut Vec<(u32, Job)>) {
    if velocity.xz() == Vec2::ZERO {
        return;
    }
    let (needed, eye) = (jobs.len(), view.eye.moved((velocity * LOOK_AHEAD).clamp_length_max(MAX_LOOK_AHEAD)));
    let ahead = View { eye, ..*view };
    visit(&ahead, &mut |job| {
        if !is_done(job) && jobs[..needed].iter().all(|known| known.1.slot() != job.slot()) {
            insert(jobs, needed, ahead.ground_distance(job.key) as u32, job);
        }
    });
}

/// Keeps the jobs from `first` on in order. Unlike a sort, it needs no memory of its own.
fn insert(jobs: &mut Vec<(u32, Job)>, first: usize, rank: u32, job: Job) {
    jobs.insert(first + jobs[first..].partition_point(|other| other.0 <= rank), (rank, job));
}

fn visit(view: &View, add: &mut dyn FnMut(Job)) {
    fn descend(view: &View, key: TileKey, add: &mut dyn FnMut(Job)) {
        if !view.needs(key) {
            return;
        }
        if view.splits(key) {
            return key.descendants(key.level - 1).for_each(|child| descend(view, child, add));
        }
        // A tile may be well past the distance for its level, since a sibling that is nearer has split their parent.
        let is_coarse = (1..TOP_LEVEL).contains(&key.level) && view.remoteness(key, key.level + 1) >= 1.0;
        add(Job { is_coarse, ..Job::tile(key) });
        if key.level == 0 && view.wants_near_lod(key) {
            add(Job::near_lod(key));
        }
    }
    view.roots().for_each(|key| descend(view, key, add));
}
