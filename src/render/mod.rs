//! Draws a visit with wgpu. Nothing else knows wgpu.
//!
//! One forward pass shades and hazes: at low quality straight into the canvas, and otherwise into an image that a few
//! small passes finish. Before it, the shadow cascades and the ground map are redrawn if they are out of date, which in
//! most frames they are not. A deferred renderer lost because it costs tiled phone GPUs their cheap multisampling. All
//! of it stays within WebGL2's limits.

mod finish;
mod geometry;
mod globals;
mod gpu;
mod ground_map;
mod lighting;
mod pipelines;
mod resources;
mod rooms;
mod scene;
mod shadows;
mod target;

pub use geometry::Counts;
pub use gpu::{Gpu, GpuError};

use crate::geometry::Rect;
use crate::interior::SCREEN;
use crate::play::{Camera, Grade, Visit};
use crate::world::{Job, Pass, Product, Sight, View};
use finish::Finisher;
use geometry::{Geometry, InstanceList};
use globals::{Globals, Projector};
use lighting::{Lighting, Prepass, Turns};
use pipelines::{Layouts, Shading};
use rooms::{Depth, Rooms};
use scene::ScenePipelines;
use target::Target;

pub struct Renderer {
    pub gpu: Gpu,
    layouts: Layouts,
    globals: Globals,
    geometry: Geometry,
    instances: InstanceList,
    /// Each is made when it is first needed, and again when the size or the grade asks for another.
    lighting: Option<Lighting>,
    pipelines: Option<(ScenePipelines, Option<Finisher>)>,
    rooms: Option<Rooms>,
    target: Option<Target>,
}

impl Renderer {
    pub fn new(gpu: Gpu) -> Self {
        let layouts = Layouts::new(&gpu);
        Self {
            globals: Globals::new(&gpu, &layouts),
            geometry: Geometry::new(&gpu, &layouts),
            instances: InstanceList::default(),
            lighting: None,
            pipelines: None,
            rooms: None,
            target: None,
            layouts,
            gpu,
        }
    }

    pub fn upload(&mut self, job: Job, product: &Product) {
        self.geometry.upload(&self.gpu, job, product);
    }

    pub fn free(&mut self, job: Job) {
        self.geometry.free(job);
    }

    /// Frees all that belongs to a world, before another takes its place.
    pub fn forget_world(&mut self) {
        self.geometry = Geometry::new(&self.gpu, &self.layouts);
        self.lighting = None;
    }

    /// Draws what `view` sees into a canvas of `size` pixels. `None` if the canvas gives no texture just now.
    /// Unless it `is_alone`, a frame may leave some of the light to the next.
    pub fn draw(
        &mut self,
        visit: &mut Visit,
        camera: &Camera,
        view: &View,
        size: (u32, u32),
        is_alone: bool,
    ) -> Option<Counts> {
        let grade: Grade = visit.grade();
        let Self { gpu, layouts, globals, geometry, instances, .. } = self;
        let shading = Shading::of(&grade, visit.sky.weather.air(), gpu);
        if self.pipelines.take_if(|pipelines| pipelines.0.shading != shading).is_some() {
            (self.target, self.rooms) = (None, None);
        }
        self.target.take_if(|target| target.size != size);
        self.lighting.take_if(|lighting| !lighting.fits(&grade));
        let (pipelines, finisher) = self.pipelines.get_or_insert_with(|| {
            let finisher = shading.is_finished_later.then(|| Finisher::new(gpu, layouts, shading));
            (ScenePipelines::new(gpu, layouts, shading), finisher)
        });
        let target = self.target.get_or_insert_with(|| Target::new(gpu, size, shading, finisher.as_ref()));
        let lighting = self.lighting.get_or_insert_with(|| Lighting::new(gpu, layouts, &grade));
        let Some(canvas) = gpu.canvas_texture() else {
            self.target = None;
            return None;
        };

        let mut counts = Counts::default();
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        geometry.place_tiles(gpu, &visit.world.scene);
        let turns = &mut Turns { are_taken: !is_alone, ..Turns::default() };
        let mut prepass = Prepass { gpu, encoder: &mut encoder, globals, geometry, counts: &mut counts, turns };
        lighting.refresh(&mut prepass, visit, view);
        counts.is_behind = turns.is_behind;
        globals.write_frame(gpu, visit, camera, view, size, lighting);
        globals.write_projection(gpu, Projector::Eye, camera.clip_from_eye(), true);

        let has_rooms = !visit.world.indoors.shown.is_empty();
        let mut rooms = has_rooms.then(|| self.rooms.get_or_insert_with(|| Rooms::new(gpu, layouts, shading)));
        rooms.iter_mut().for_each(|rooms| rooms.prepare(gpu, &mut visit.world, &view.frustum, visit.sky.key));
        let indoors = std::mem::take(&mut visit.world.indoors);
        let (outside, has_foremost) = (indoors.outside, indoors.shown.iter().any(|shown| shown.is_foremost));
        let frustum = outside.map(|outside| rooms::frustum_of(outside, camera.clip_from_eye()));
        let sees = |bounds| frustum.is_some_and(|frustum| frustum.sees(bounds));
        let keep = |lot, instance: &_| !indoors.hides(lot, instance);
        let (sight, batches) =
            (Sight { sees: &sees, coarseness: 1.0 / view.reach.models, is_eye: true }, instances.begin());
        batches.sorts_sheens = shading.is_fine;
        visit.world.gather(batches, &sight, &keep);
        visit.world.gather_loose(&visit.life.instances, batches, &sight);
        visit.world.cull(frustum);
        visit.world.indoors = indoors;
        instances.upload(gpu);
        geometry.upload_models(gpu, &visit.world.models);

        let canvas_view = canvas.texture.create_view(&Default::default());
        let mut pass = target.begin(&mut encoder, &canvas_view);
        let draws_before = counts.draws;
        globals.bind(&mut pass, Projector::Eye);
        geometry.bind_no_tile(&mut pass);
        pass.set_bind_group(2, &lighting.bind_group, &[]);
        let draw_rooms = |pass: &mut wgpu::RenderPass, depth: Depth, which: Pass, counts: &mut Counts| {
            if let Some(rooms) = rooms.as_ref().filter(|_| has_foremost || depth == Depth::AmongCity) {
                depth.apply(pass, size, SCREEN, has_foremost);
                rooms.draw(pass, geometry, depth, which, counts);
            }
        };
        draw_rooms(&mut pass, Depth::Foremost, Pass::Solid, &mut counts);
        let opening = outside.unwrap_or(Rect::new(SCREEN.min, SCREEN.min));
        Depth::AmongCity.apply(&mut pass, size, opening, has_foremost);
        pipelines.draw_opaque(&mut pass, visit, geometry, instances, &mut counts);
        draw_rooms(&mut pass, Depth::AmongCity, Pass::Solid, &mut counts);
        Depth::AmongCity.apply(&mut pass, size, opening, has_foremost);
        pipelines.draw_sheer(&mut pass, visit, (geometry, instances, &lighting.ground_map), &mut counts);
        draw_rooms(&mut pass, Depth::AmongCity, Pass::Blot, &mut counts);
        draw_rooms(&mut pass, Depth::Foremost, Pass::Blot, &mut counts);
        counts.end_pass(draws_before);
        drop(pass);
        if let Some((finisher, images)) = finisher.as_ref().zip(target.images.as_ref()) {
            finisher.draw(&mut encoder, globals, images, &canvas_view, &mut counts);
        }

        gpu.submit(encoder, canvas);
        Some(counts)
    }
}
