//! Draws the ground map: the heights from above, and from those the sky light and the lamplight. See
//! `play/frame/ground_map.rs`.

use wgpu::BufferUsages;

use super::Gpu;
use super::globals::Projector;
use super::layouts::Layouts;
use super::programs::Program;
use super::recorder::Recorder;
use super::resources::{Attachment, Buffer, Texture, TextureShape, begin_pass, bind_group};
use super::shaders::GROUND_MAP_FORMAT;
use crate::street::Lamp;

pub struct GroundMap {
    pub map: Texture,
    heights: Texture,
    heights_group: wgpu::BindGroup,
    lamps: Option<Buffer>,
    lamp_count: u32,
}

impl GroundMap {
    pub fn new(gpu: &Gpu, layouts: &Layouts, size: u32) -> Self {
        let [map, heights] = [(); 2].map(|()| Texture::new(gpu, TextureShape::drawn(GROUND_MAP_FORMAT, (size, size))));
        let heights_group = bind_group(gpu, &layouts.heights, &[heights.binding()]);
        Self { map, heights, heights_group, lamps: None, lamp_count: 0 }
    }

    pub fn upload_lamps(&mut self, gpu: &Gpu, lamps: &[Lamp]) {
        let bytes = bytemuck::cast_slice(lamps);
        Buffer::at_least(&mut self.lamps, gpu, BufferUsages::VERTEX, bytes.len()).write(gpu, 0, bytes);
        self.lamp_count = lamps.len() as u32;
    }

    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, recorder: &mut Recorder) {
        let mut pass = begin_pass(encoder, "ground map", Some(Attachment::Cleared(&self.heights.view)), None);
        recorder.globals.bind(&mut pass, Projector::GroundMap);
        recorder.geometry.bind_placement(&mut pass);
        recorder.draw_tiles(&mut pass, Program::Height, &recorder.list.ground_map.tiles);
        drop(pass);

        let mut pass = begin_pass(encoder, "ground map", Some(Attachment::Cleared(&self.map.view)), None);
        recorder.globals.bind(&mut pass, Projector::GroundMap);
        pass.set_bind_group(1, &self.heights_group, &[]);
        recorder.draw_shapes(&mut pass, Program::SkyLight, 3, 0..1);
        self.draw_lamps(&mut pass, recorder, Program::Lamplight);
    }

    /// Draws four corners for each lamp, whose position is relative to the map's centre.
    pub fn draw_lamps(&self, pass: &mut wgpu::RenderPass, recorder: &mut Recorder, program: Program) {
        if let Some(lamps) = self.lamps.as_ref().filter(|_| self.lamp_count > 0) {
            pass.set_vertex_buffer(0, lamps.raw.slice(..));
            recorder.draw_shapes(pass, program, 4, 0..self.lamp_count);
        }
    }
}
