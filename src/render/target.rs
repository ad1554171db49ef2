//! What the main pass draws into, beside the canvas.

use glam::Vec3;

use super::Gpu;
use super::layouts::Layouts;
use super::post_process::PostProcess;
use super::resources::{Attachment, Texture, TextureShape, begin_pass};
use super::shaders::{DEPTH_FORMAT, Shading};

pub struct Target {
    size: (u32, u32),
    /// Only when there is more than one sample.
    multisampled: Option<Texture>,
    depth: Texture,
    pub post_process: Option<PostProcess>,
}

impl Target {
    pub fn new(gpu: &Gpu, layouts: &Layouts, size: (u32, u32), shading: Shading) -> Self {
        gpu.resize_canvas(size);
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
        let samples = shading.samples();
        let texture = |format| Texture::new(gpu, TextureShape { samples, usage, ..TextureShape::drawn(format, size) });
        Self {
            size,
            multisampled: (samples > 1).then(|| texture(shading.format(gpu))),
            depth: texture(DEPTH_FORMAT),
            post_process: shading.has_post_process.then(|| PostProcess::new(gpu, layouts, size)),
        }
    }

    pub fn fits(&self, size: (u32, u32), shading: Shading) -> bool {
        self.size == size
            && self.multisampled.is_some() == (shading.samples() > 1)
            && self.post_process.is_some() == shading.has_post_process
    }

    /// No sky is drawn behind buildings, so `haze` is what shows where a nearer tile has yet to arrive.
    pub fn begin<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        canvas: &wgpu::TextureView,
        haze: Vec3,
    ) -> wgpu::RenderPass<'a> {
        let compressed = haze / (1.0 + haze.max_element());
        let [r, g, b] = compressed
            .to_array()
            .map(|channel| if self.post_process.is_some() { channel } else { channel.sqrt() }.into());
        let haze = wgpu::Color { r, g, b, a: 0.0 };
        let resolved = self.post_process.as_ref().map_or(canvas, |post_process| &post_process.scene.view);
        let color = match &self.multisampled {
            Some(samples) => Attachment::Resolved(&samples.view, resolved, haze),
            None => Attachment::Filled(resolved, haze),
        };
        begin_pass(encoder, "scene", Some(color), Some((&self.depth.view, wgpu::LoadOp::Clear(0.0))))
    }
}
