use super::Gpu;
use super::finish::{Finisher, Images};
use super::pipelines::{DEPTH_FORMAT, Shading};
use super::resources::{Attachment, Texture, TextureShape, begin_pass};

/// What the main pass draws into, beside the canvas.
pub struct Target {
    pub size: (u32, u32),
    /// Only when there is more than one sample.
    color: Option<Texture>,
    depth: Texture,
    /// Only when the picture is finished by later passes.
    pub images: Option<Images>,
}

impl Target {
    pub fn new(gpu: &Gpu, size: (u32, u32), shading: Shading, finisher: Option<&Finisher>) -> Self {
        gpu.resize_canvas(size);
        let (usage, samples) = (wgpu::TextureUsages::RENDER_ATTACHMENT, shading.samples());
        let texture = |format| Texture::new(gpu, TextureShape { samples, usage, ..TextureShape::drawn(format, size) });
        Self {
            size,
            color: (samples > 1).then(|| texture(shading.format(gpu))),
            depth: texture(DEPTH_FORMAT),
            images: finisher.map(|finisher| finisher.images(gpu, size)),
        }
    }

    pub fn begin<'a>(&self, encoder: &'a mut wgpu::CommandEncoder, canvas: &wgpu::TextureView) -> wgpu::RenderPass<'a> {
        let whole = self.images.as_ref().map_or(canvas, |images| &images.scene.view);
        let color =
            self.color.as_ref().map_or(Attachment::Cleared(whole), |own| Attachment::Resolved(&own.view, whole));
        begin_pass(encoder, "scene", Some(color), Some((&self.depth.view, wgpu::LoadOp::Clear(0.0))))
    }
}
