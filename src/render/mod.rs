//! Draws a [`DrawList`] with wgpu. Nothing else knows wgpu, and this knows nothing of the world.
//!
//! One forward pass shades and hazes: at low quality straight into the canvas, and otherwise into an image that a few
//! small passes post-process. Before it, the shadow cascades and the ground map are redrawn if the list says so, which
//! in most frames it does not. A deferred renderer lost because it costs tiled phone GPUs their cheap multisampling.
//! All of it stays within WebGL2's limits.

mod geometry;
mod globals;
mod gpu;
mod ground_map;
mod layouts;
mod lighting;
mod pipelines;
mod post_process;
mod programs;
mod recorder;
mod resources;
mod rooms;
mod scene;
mod shaders;
mod shadows;
mod target;

pub use geometry::Counts;
pub use gpu::{Gpu, GpuError};

use crate::draw::{DrawList, ShaderOptions};
use crate::mesh::Material;
use crate::tile::TileKey;
use geometry::Geometry;
use globals::Globals;
use lighting::Lighting;
use pipelines::Pipelines;
use programs::Program;
use recorder::Recorder;
use scene::Scene;
use shaders::Shading;
use target::Target;

pub struct Renderer {
    pub gpu: Gpu,
    pipelines: Pipelines,
    compiled_for: Option<ShaderOptions>,
    globals: Globals,
    geometry: Geometry,
    scene: Scene,
    /// Each is made when it is first needed, and again when a list asks for another size or format.
    lighting: Option<Lighting>,
    target: Option<Target>,
}

impl Renderer {
    pub fn new(gpu: Gpu) -> Self {
        let pipelines = Pipelines::new(&gpu);
        Self {
            globals: Globals::new(&gpu, &pipelines.layouts),
            geometry: Geometry::new(&gpu),
            scene: Scene::default(),
            compiled_for: None,
            lighting: None,
            target: None,
            pipelines,
            gpu,
        }
    }

    /// Takes the bytes of a tile's mesh, which stays until it is freed.
    pub fn upload_tile(&mut self, key: TileKey, vertices: &[u8], indices: &[u8]) {
        self.geometry.upload_tile(&self.gpu, key, vertices, indices);
    }

    /// Takes the materials' textures, as `texture::generator` makes them, unless it has them. No frame may be drawn without.
    pub fn supply_textures(&mut self, texture_of: &mut dyn FnMut(Material) -> Vec<u8>) {
        if !self.globals.has_textures {
            self.globals.upload_textures(&self.gpu, texture_of);
        }
    }

    pub fn free_tile(&mut self, key: TileKey) {
        self.geometry.free_tile(key);
    }

    /// Frees all that belongs to a world, before another takes its place.
    pub fn forget_world(&mut self) {
        self.geometry = Geometry::new(&self.gpu);
        self.scene = Scene::default();
        self.lighting = None;
    }

    /// Asks for the pipelines that most frames with `options` need, so that the page can have them compiled side by side
    /// while the city is made. WebGL2 would stop the page for each, so there they wait until they are drawn with.
    pub fn compile_usual(&mut self, options: ShaderOptions) {
        if !cfg!(feature = "webgl") && self.compiled_for.replace(options) != Some(options) {
            while self.pipelines.compile_one(&self.gpu, Shading::new(options, &self.gpu), Program::is_usual) {}
        }
    }

    /// Compiles one pipeline that frames with `options` may need. False if they have all.
    pub fn compile_ahead(&mut self, options: ShaderOptions) -> bool {
        self.pipelines.compile_one(&self.gpu, Shading::new(options, &self.gpu), |_| true)
    }

    /// `None` if the canvas gives no texture just now. The list's uploads and maps have then been left out too.
    pub fn draw(&mut self, list: &DrawList) -> Option<Counts> {
        let Self { gpu, pipelines, globals, geometry, scene, .. } = self;
        let shading = Shading::new(list.options, gpu);
        let layouts = &pipelines.layouts;
        self.target.take_if(|target| !target.fits(list.size, shading));
        self.lighting.take_if(|lighting| lighting.sizes != list.map_sizes);
        let allocates = self.target.is_none() || self.lighting.is_none();
        let target = self.target.get_or_insert_with(|| Target::new(gpu, layouts, list.size, shading));
        let lighting = self.lighting.get_or_insert_with(|| Lighting::new(gpu, layouts, list.map_sizes));
        if allocates {
            gpu.check_memory();
        }
        let Some(canvas) = gpu.canvas_texture() else {
            self.target = None;
            return None;
        };

        globals.upload(gpu, list);
        geometry.upload(gpu, layouts, list);
        lighting.upload(gpu, list);
        scene.upload(gpu, layouts, list);

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let mut recorder = Recorder { gpu, list, shading, pipelines, globals, geometry, counts: Counts::default() };
        lighting.draw(&mut encoder, &mut recorder);
        let canvas_view = canvas.texture.create_view(&Default::default());
        scene.draw(&mut target.begin(&mut encoder, &canvas_view, list.frame.ambient_away), &mut recorder, lighting);
        if let Some(post_process) = &target.post_process {
            post_process.draw(&mut encoder, &mut recorder, &canvas_view);
        }
        gpu.submit(encoder, canvas);
        Some(Counts { uploaded_bytes: gpu.uploaded.take(), ..recorder.counts })
    }
}
