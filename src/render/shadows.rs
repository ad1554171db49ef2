//! The shadow maps: the cascades, and the map of cars and people. `play/frame/shadows.rs` says when each is drawn.

use wgpu::LoadOp;

use super::Gpu;
use super::geometry::Mirror;
use super::globals::Projector;
use super::programs::Program;
use super::recorder::Recorder;
use super::resources::{Texture, TextureShape, begin_pass};
use super::shaders::DEPTH_FORMAT;
use crate::draw::{CASCADES, DrawList, MOVERS_MAP_SIZE, MapUpdate, Pass};

pub struct Shadows {
    pub cascades: Texture,
    pub movers: Texture,
    /// As a list's passes.
    passes: [(wgpu::TextureView, Mirror); CASCADES + 1],
}

impl Shadows {
    pub fn new(gpu: &Gpu, size: u32) -> Self {
        let square = |size| TextureShape::drawn(DEPTH_FORMAT, (size, size));
        let cascades = Texture::new(gpu, TextureShape { layers: CASCADES as u32, ..square(size) });
        let movers = Texture::new(gpu, square(MOVERS_MAP_SIZE));
        let view = |index: usize| if index < CASCADES { cascades.layer(index as u32) } else { movers.view.clone() };
        Self { passes: std::array::from_fn(|index| (view(index), Mirror::default())), cascades, movers }
    }

    pub fn upload(&mut self, gpu: &Gpu, list: &DrawList) {
        for ((_, buffer), shadow) in self.passes.iter_mut().zip(&list.shadows) {
            if shadow.update != MapUpdate::Keep {
                buffer.upload(gpu, wgpu::BufferUsages::VERTEX, &shadow.instances.bundles, 20_000);
            }
        }
    }

    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, recorder: &mut Recorder) {
        for (index, ((view, buffer), shadow)) in self.passes.iter().zip(&recorder.list.shadows).enumerate() {
            let load = match shadow.update {
                MapUpdate::Keep => continue,
                MapUpdate::Add => LoadOp::Load,
                MapUpdate::Redraw => LoadOp::Clear(1.0),
            };
            let name = if index < CASCADES { "shadows" } else { "shadows of movers" };
            let mut pass = begin_pass(encoder, name, None, Some((view, load)));
            let draws_before = recorder.counts.draws;
            recorder.globals.bind(&mut pass, Projector::Shadow(index));
            recorder.geometry.bind_placement(&mut pass);
            recorder.draw_tiles(&mut pass, Program::TileCaster, &shadow.tiles);
            recorder.bind_instances(&mut pass, &shadow.instances, buffer);
            for (program, which) in [(Program::SolidCaster, Pass::Solid), (Program::CutoutCaster, Pass::Cutout)] {
                recorder.draw_instances(&mut pass, program, &shadow.instances, &|draw| draw.pass == which);
            }
            recorder.counts.end_pass(draws_before);
        }
    }
}
