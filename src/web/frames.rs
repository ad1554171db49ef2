//! The commands of the frame loop: what a view needs, the jobs that make it, and its drawing.

use glam::vec2;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::encode;
use super::explorer::{Explorer, Picture};
use super::protocol::Bytes;
use crate::chunk::Chunk;
use crate::mesh::texture;
use crate::play::{FrameBuilder, FrameRequest};
use crate::render::Gpu;
use crate::world::{Job, Product};

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum GpuCommand {
    /// Before the first frame of play. Frames that are drawn on request have no rate to hold.
    BeginPlay,
    /// The seconds between two frames that were drawn one straight after the other.
    Observe(f32),
    /// Has later frames drawn at a lower quality, if there is one.
    FallBack,
    /// Has later frames need less of the GPU's memory, if they can.
    ShedMemory,
    /// Asks for all the pipelines that a street needs at this quality and in this weather, where that need not wait.
    CompileForView,
    /// Compiles one pipeline that rooms or the night will need or, while the visitor rests, another weather or quality.
    CompileAhead,
    /// See `Gpu::poke`.
    Poke,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct DeviceState {
    pub is_lost: bool,
    pub is_out_of_memory: bool,
    pub frames_in_flight: u32,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Loading {
    /// The share of what the view needs that is there, from 0 to 1.
    progress: f32,
    /// Whether all that shows is there.
    is_presentable: bool,
    /// Whether some windows still wait for their rooms, which each update brings a few of.
    is_furnishing: bool,
}

/// Of the last frame. `www/element/types.ts` says what each is.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct FrameStats {
    buildings: usize,
    hidden_buildings: usize,
    rooms: usize,
    draw_calls: u32,
    pass_draw_calls: u32,
    triangles: u32,
    instances: u32,
    people: usize,
    uploaded_bytes: u32,
    gpu_bytes: f64,
}

/// A job, with the epoch that it is for.
#[derive(Serialize, Tsify)]
pub struct WorldJob {
    pub job: Job,
    pub epoch: u32,
}

#[derive(Debug, thiserror::Error)]
#[error("a worker's result is cut short")]
pub struct CutShort;

impl Explorer {
    pub fn update(&mut self, width: u32, height: u32) -> bool {
        let Some(renderer) = &mut self.renderer else { return false };
        let Self { visit, revision, .. } = self;
        let preset = visit.preset();
        let full = vec2(width as f32, height as f32).max(glam::Vec2::ONE);
        let size = preset.picture_size(full, renderer.gpu.max_side());
        let camera = visit.camera(full.x / full.y);
        let sky = (visit.sky.hour, visit.sky.weather);
        let revision = revision.wrapping_add(visit.world.indoors.revision);
        let same = self.wanted.filter(|last| {
            *last == Picture { request: FrameRequest { camera, size, ..last.request }, preset, sky, revision, ..*last }
        });
        let view = same.map_or_else(|| visit.update(camera.aspect), |same| same.request.view);
        visit.world.take_evicted().filter(|job| !job.is_near_lod).for_each(|job| renderer.free_tile(job.key));
        // The street's clock is nothing to a room with no view.
        let clock = visit.world.indoors.outside.map_or(0.0, |_| visit.ambience.clock);
        if !same.is_some_and(|same| same.clock == clock && same.adaptation.fract() == 0.0) {
            visit.animate(&view);
            let adaptation = visit.ambience.adaptation;
            self.wanted = Some(Picture {
                request: FrameRequest { camera, view, size },
                preset,
                sky,
                revision,
                clock,
                adaptation,
            });
        }
        // The last picture stays until the building around the eye has its records.
        let is_waiting = self.visit.world.indoors.lacks_records()
            && self.visit.surroundings().is_some_and(|(building, ..)| !building.has_records);
        (self.wanted != self.drawn || self.builder.list().is_behind) && !is_waiting
    }

    pub fn draw(&mut self, complete: bool) -> bool {
        let Some((renderer, picture)) = self.renderer.as_mut().zip(self.wanted) else { return false };
        // They are made here only if no worker has brought them.
        renderer.supply_textures(&mut texture::generator());
        let Some(counts) = renderer.draw(self.builder.build(&mut self.visit, &picture.request, complete)) else {
            // The list's uploads are lost with it.
            self.builder = FrameBuilder::default();
            return false;
        };
        (self.counts, self.drawn) = (counts, self.wanted);
        true
    }

    pub(super) fn command_gpu(&mut self, command: GpuCommand) -> bool {
        let Self { visit, renderer, .. } = self;
        let is_software = renderer.as_ref().is_some_and(|renderer| renderer.gpu.is_software);
        match command {
            GpuCommand::BeginPlay if is_software => visit.governor.expect_slow_frames(),
            GpuCommand::BeginPlay => return false,
            GpuCommand::Observe(seconds) => visit.governor.observe(seconds),
            GpuCommand::FallBack => return visit.governor.fall_back(),
            GpuCommand::ShedMemory => {
                return visit.governor.shed_memory(self.wanted.map_or((0, 0), |picture| picture.request.size));
            }
            GpuCommand::CompileForView => {
                let options = visit.preset().shader_options(visit.sky.weather, visit.sky.night);
                renderer.iter_mut().for_each(|renderer| renderer.compile_usual(options));
            }
            GpuCommand::CompileAhead => {
                // A software adapter would take the processor from the frames, for as long as a minute.
                let has_time = visit.ambience.is_visitor_resting() && !is_software;
                let mut likely = visit.likely_shader_options().take(if has_time { usize::MAX } else { 2 });
                return renderer.as_mut().is_some_and(|renderer| likely.any(|options| renderer.compile_ahead(options)));
            }
            GpuCommand::Poke => renderer.iter().for_each(|renderer| renderer.gpu.poke()),
        }
        true
    }

    pub fn device(&self) -> DeviceState {
        DeviceState {
            is_lost: self.gpu().is_some_and(Gpu::is_lost),
            is_out_of_memory: self.gpu().is_some_and(Gpu::is_out_of_memory),
            frames_in_flight: self.gpu().map_or(0, Gpu::frames_in_flight),
        }
    }

    pub(super) fn loading(&self) -> Loading {
        let world = &self.visit.world;
        let (done, needed) = world.progress();
        let needed = needed + usize::from(world.indoors.is_pending) + usize::from(world.indoors.lacks_records());
        let needed = needed + world.nearby.lacking(self.visit.eye).count() + usize::from(!Chunk::Interiors.is_loaded());
        Loading {
            progress: if self.wanted.is_none() { 0.0 } else { done as f32 / needed.max(1) as f32 },
            is_presentable: self.wanted.is_some() && world.is_presentable(),
            is_furnishing: world.indoors.is_pending,
        }
    }

    pub(super) fn stats(&self) -> FrameStats {
        let count =
            |picture: Picture| self.visit.world.buildings_in(&picture.request.view, &self.builder.list().city.runs);
        let (buildings, hidden_buildings) = self.drawn.map_or((0, 0), count);
        FrameStats {
            buildings,
            hidden_buildings,
            rooms: self.visit.world.indoors.shown.len(),
            draw_calls: self.counts.draws,
            pass_draw_calls: self.counts.most_draws,
            triangles: self.counts.triangles,
            instances: self.counts.instances,
            people: self.drawn.map_or(0, |picture| self.visit.life.people_in(&self.visit.world, &picture.request.view)),
            uploaded_bytes: self.counts.uploaded_bytes,
            gpu_bytes: self.gpu().map_or(0, Gpu::bytes) as f64,
        }
    }

    pub(super) fn epoch(&self) -> u32 {
        self.epoch
    }

    pub fn setup(&self) -> Bytes {
        Bytes(encode(self.visit.world.setup()))
    }

    pub fn take_job(&mut self) -> Option<WorldJob> {
        self.wanted.and_then(|_| self.visit.world.take_job()).map(|job| WorldJob { job, epoch: self.epoch })
    }

    pub fn end_job(&mut self, job: Job, result: Option<Bytes>) -> Result<(), CutShort> {
        let Some(Bytes(result)) = result else {
            self.visit.world.release(job);
            return Ok(());
        };
        let product = Product::read(&result).ok_or(CutShort)?;
        if let Some(renderer) = self.renderer.as_mut().filter(|_| !job.is_near_lod) {
            renderer.upload_tile(job.key, product.vertices, product.indices);
        }
        self.visit.world.accept(job, product.content);
        self.revision += 1;
        Ok(())
    }
}
