//! The part of a world that is held in memory: which tiles a view needs, the jobs that make them, the cache that
//! keeps them, and what a walker bumps into.

mod batches;
mod cache;
mod cells;
mod changes;
mod collision;
mod culling;
mod far_mesh;
mod figures;
mod filling;
mod gathering;
mod horizon;
mod indoor_map;
mod indoors;
mod job;
mod map;
mod models;
mod nearby;
mod piece;
mod pool;
mod scene;
mod showing;
mod shown;
mod tile_mesh;

use glam::Vec3;

pub use batches::{Batches, Shading, Variants};
pub use cache::State;
pub use changes::{Aim, Changes, Placement, Ray, fits, place};
pub use collision::BODY_RADIUS;
pub use culling::frustum_of;
pub use filling::{GroundInView, Ranges, View};
pub use gathering::{Movers, Sight, Viewer};
pub use horizon::sectors_between;
pub use indoors::{Building, Indoors};
pub use job::{Generator, Job, Setup};
pub use models::Models;
pub use nearby::Nearby;
pub use pool::Residence;
pub use scene::{Scene, SceneTile};
pub use shown::Fitted;
pub use shown::Shown;
pub use tile_mesh::{Content, Product};

use crate::facade::Styles;
use cache::Cache;
use horizon::{Horizon, Vantage};

/// How much of the GPU tiles may keep: for each metre that the view reaches, and at most.
const CACHE_BYTES_PER_METRE: usize = 48_000;
const MAX_CACHE_BYTES: usize = 100_000_000;

/// One world, as the main thread sees it. It makes nothing heavy itself: it hands out [`Job`]s and takes their results.
pub struct World {
    setup: Setup,
    pub styles: Styles,
    pub models: Models,
    pub nearby: Nearby,
    pub indoors: Indoors,
    cache: Cache<Job, Content>,
    /// What the last view needs, nearest first, and then what its motion will soon need.
    wanted: Vec<(u32, Job)>,
    needed: usize,
    /// How many of the first may show. The others are behind the camera or behind buildings.
    showing: usize,
    /// Of the last result.
    serial: u32,
    pub scene: Scene,
    horizon: Horizon,
    vantage: Option<Vantage>,
}

impl World {
    pub fn new(setup: Setup) -> Self {
        let mut indoors = Indoors::default();
        indoors.replan(&setup.own.rules);
        Self {
            styles: setup.styles(),
            models: Models::default(),
            indoors,
            nearby: Nearby::new(setup.source()),
            cache: Cache::new(cache::Policy::TILES),
            wanted: Vec::new(),
            needed: 0,
            showing: 0,
            serial: 0,
            scene: Scene::default(),
            horizon: Horizon::default(),
            vantage: None,
            setup,
        }
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// Changes how the same layout looks. What is on screen stays there until its replacement arrives.
    pub fn restyle(&mut self, setup: Setup) {
        if setup.own.rules != self.setup.own.rules {
            self.indoors.replan(&setup.own.rules);
        }
        self.styles = setup.styles();
        self.setup = setup;
        self.models.forget();
        self.indoors.forget_meshes();
        self.cache.mark_stale();
    }

    /// Starts a frame: works out what `view` needs and what of that can be drawn. `velocity` is in metres a second.
    pub fn update(&mut self, view: &View, velocity: Vec3) {
        self.cache.begin_frame();
        self.wanted.clear();
        // The last frame's horizon is as good a guess as any, unless the eye has jumped.
        let is_near = self.vantage.is_some_and(|(eye, _)| eye.relative_to(view.eye).length() < 10.0);
        let hides = |job: Job, bounds| is_near && self.cache.fresh(&job.slot()).is_none() && self.horizon.hides(bounds);
        self.showing = filling::fill(view, &hides, &mut self.wanted);
        self.needed = self.wanted.len();
        for (_, job) in &self.wanted {
            self.cache.touch(&job.slot());
        }
        filling::fill_ahead(view, velocity, &mut |job| self.cache.touch(&job.slot()), &mut self.wanted);
        self.scene.compose(view, &mut self.cache);
        let budget = (view.ranges.view as usize * CACHE_BYTES_PER_METRE).min(MAX_CACHE_BYTES);
        self.cache.shed(budget, |content| content.mesh_bytes);
    }

    /// The most urgent job that nobody has taken. A job that is no longer wanted is never handed out.
    pub fn take_job(&mut self) -> Option<Job> {
        let mut jobs = self.wanted.iter().map(|wanted| wanted.1);
        jobs.find(|&job| self.cache.claim(job.slot(), |content| content.is_coarse == job.is_coarse))
    }

    /// Gives back a job that will not be finished, so that it is handed out again.
    pub fn release(&mut self, job: Job) {
        self.cache.release(&job.slot());
    }

    /// Takes a job's result, whose mesh the caller has uploaded.
    pub fn accept(&mut self, job: Job, content: Content) {
        self.serial += 1;
        self.cache.fill(job.slot(), Content { serial: self.serial, is_coarse: job.is_coarse, ..content });
    }

    /// The jobs whose results have left the cache since the last call; their meshes can be freed.
    pub fn take_evicted(&mut self) -> impl Iterator<Item = Job> {
        self.cache.take_evicted()
    }

    /// Forgets every result, as after the loss of the device that held their meshes.
    pub fn forget_meshes(&mut self) {
        self.cache = Cache::new(cache::Policy::TILES);
        self.scene = Scene::default();
    }

    pub fn state(&self, job: Job) -> Option<State> {
        self.cache.state(&job.slot())
    }

    /// Whether all that shows is there, though shadows and a turn of the head may still lack something.
    pub fn is_presentable(&self) -> bool {
        self.wanted[..self.showing].iter().all(|(_, job)| self.cache.get(&job.slot()).is_some())
    }

    /// How many of the jobs that the last view needs are done, and how many there are.
    pub fn progress(&self) -> (usize, usize) {
        let is_done = |job: Job| self.cache.fresh(&job.slot()).is_some_and(|made| made.is_coarse == job.is_coarse);
        (self.wanted[..self.needed].iter().filter(|(_, job)| is_done(*job)).count(), self.needed)
    }
}
