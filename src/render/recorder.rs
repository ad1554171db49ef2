//! What every pass of a frame records its draws with.

use std::ops::Range;

use wgpu::RenderPass;

use super::Gpu;
use super::geometry::{Counts, Geometry, Mirror};
use super::globals::Globals;
use super::pipelines::Pipelines;
use super::programs::Program;
use super::shaders::Shading;
use crate::draw::{DrawList, InstanceDraw, InstanceList, TileDraw, TilePart};

/// A pipeline is set, and so compiled, only where something is drawn with it.
pub struct Recorder<'a> {
    pub gpu: &'a Gpu,
    pub list: &'a DrawList,
    pub shading: Shading,
    pub pipelines: &'a mut Pipelines,
    pub globals: &'a Globals,
    pub geometry: &'a Geometry,
    pub counts: Counts,
}

impl Recorder<'_> {
    pub fn set_program(&mut self, pass: &mut RenderPass, program: Program) {
        pass.set_pipeline(self.pipelines.get(self.gpu, self.shading, program));
    }

    /// Draws some `shapes` of `corners` corners, which come from no mesh.
    pub fn draw_shapes(&mut self, pass: &mut RenderPass, program: Program, corners: u32, shapes: Range<u32>) {
        self.set_program(pass, program);
        self.counts.draws += 1;
        self.counts.triangles += (corners - 2) * shapes.len() as u32;
        pass.draw(0..corners, shapes);
    }

    /// Draws a part of the mesh that is bound, as the instance of some `number`.
    pub fn draw_once(&mut self, pass: &mut RenderPass, indices: Range<u32>, number: u32) {
        if !indices.is_empty() {
            self.counts.draws += 1;
            self.counts.triangles += indices.len() as u32 / 3;
            pass.draw_indexed(indices, 0, number..number + 1);
        }
    }

    pub fn draw_tiles(&mut self, pass: &mut RenderPass, program: Program, tiles: &[usize]) {
        if !tiles.is_empty() {
            self.set_program(pass, program);
        }
        for &tile in tiles {
            let TileDraw { key, placement } = self.list.tiles[tile];
            if let Some(mesh) = self.geometry.tile(key) {
                mesh.bind(pass);
                self.draw_once(pass, mesh.whole(), placement);
            }
        }
    }

    /// Draws what the eye sees of one part of the tiles.
    pub fn draw_runs(&mut self, pass: &mut RenderPass, program: Program, part: TilePart) {
        let mut bound = None;
        for run in self.list.city.runs.iter().filter(|run| run.part == part) {
            let TileDraw { key, placement } = self.list.tiles[run.tile];
            let Some(mesh) = self.geometry.tile(key) else { continue };
            if bound.is_none() {
                self.set_program(pass, program);
            }
            if bound.replace(run.tile) != Some(run.tile) {
                mesh.bind(pass);
            }
            self.draw_once(pass, run.indices.clone(), placement);
        }
    }

    /// Binds the models, and the `bundles` of a list.
    pub fn bind_instances(&self, pass: &mut RenderPass, list: &InstanceList, bundles: &Mirror) {
        if let Some(buffer) = bundles.0.as_ref().filter(|_| !list.draws.is_empty()) {
            self.geometry.bind_models(pass);
            pass.set_vertex_buffer(1, buffer.raw.slice(..));
        }
    }

    /// Makes those draws of the list that is bound that `takes` holds for.
    pub fn draw_instances(
        &mut self,
        pass: &mut RenderPass,
        program: Program,
        list: &InstanceList,
        takes: &dyn Fn(&InstanceDraw) -> bool,
    ) {
        for (index, draw) in list.draws.iter().filter(|draw| takes(draw)).enumerate() {
            if index == 0 {
                self.set_program(pass, program);
            }
            pass.draw_indexed(draw.indices.clone(), 0, draw.bundles.clone());
            self.counts.draws += 1;
            self.counts.instances += draw.instances;
            self.counts.triangles += (draw.indices.len() / 3 * draw.bundles.len()) as u32;
        }
    }
}
