use super::Gpu;
use super::pipelines::DEPTH_FORMAT;
use super::resources::{Texture, TextureShape, begin_pass};

/// What the main pass draws into, beside the canvas.
pub struct Target {
    size: (u32, u32),
    samples: u32,
    /// Only when there is more than one sample.
    color: Option<Texture>,
    depth: Texture,
}

impl Target {
    pub fn new(gpu: &Gpu, size: (u32, u32), samples: u32) -> Self {
        gpu.resize_canvas(size);
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
        let texture = |format| Texture::new(gpu, TextureShape { samples, usage, ..TextureShape::drawn(format, size) });
        Self { size, samples, color: (samples > 1).then(|| texture(gpu.format)), depth: texture(DEPTH_FORMAT) }
    }

    pub fn fits(&self, size: (u32, u32), samples: u32) -> bool {
        (self.size, self.samples) == (size, samples)
    }

    pub fn begin<'a>(&self, encoder: &'a mut wgpu::CommandEncoder, canvas: &wgpu::TextureView) -> wgpu::RenderPass<'a> {
        let color = self.color.as_ref().map_or((canvas, None), |color| (&color.view, Some(canvas)));
        begin_pass(encoder, Some(color), Some((&self.depth.view, 0.0)))
    }
}
