//! What lies between the scene and the canvas: the shade of corners, mirrors, bloom, and the filmic curve.
//!
//! ```text
//!  scene ─► gather (1/2) ─► 1/4 ─► 1/8 ─► 1/16 ─► 1/32      each smaller glow is then added to the one before
//!    └──────────┴────────────┴─► finish ─► canvas
//! ```
//!
//! The scene's alpha holds one over depth, since WebGL2 can read neither a depth buffer nor one with several samples.
//! Its colour is squeezed below 1, so that a bright sample does not outweigh its neighbours along an edge.

use wgpu::{BlendOperation, TextureFormat};

use super::Gpu;
use super::geometry::Counts;
use super::globals::{Globals, Projector};
use super::pipelines::{FINISH, IMAGE, Layouts, Recipe, Shading, blend, layout, shader};
use super::resources::{Attachment, Texture, TextureShape, begin_pass, bind_group};
use crate::play::Effect;

pub const SCENE_FORMAT: TextureFormat = TextureFormat::Rgba16Float;
const LEVELS: usize = 5;

/// The passes' pipelines.
pub struct Finisher {
    has_bloom: bool,
    layout: wgpu::BindGroupLayout,
    gather: wgpu::RenderPipeline,
    blur: wgpu::RenderPipeline,
    finish: wgpu::RenderPipeline,
}

/// The passes' images, for one size of picture.
pub struct Images {
    pub scene: Texture,
    /// Each with the group that reads it.
    levels: [(Texture, wgpu::BindGroup); LEVELS],
    scene_alone: wgpu::BindGroup,
    all: wgpu::BindGroup,
}

impl Finisher {
    pub fn new(gpu: &Gpu, layouts: &Layouts, shading: Shading) -> Self {
        let (module, layout) = (shader(gpu, shading, &[FINISH]), layout(gpu, &[IMAGE; 3]));
        let groups = [&layouts.globals, &layout];
        let pass = |fragment, format, blend| {
            let color = Some((format, blend));
            Recipe { entries: ["pixel_vertex", fragment], color, ..Recipe::new(&module, &groups) }.build(gpu)
        };
        Self {
            has_bloom: shading.effects.has(Effect::Bloom),
            gather: pass("gather_fragment", SCENE_FORMAT, None),
            blur: pass("blur_fragment", SCENE_FORMAT, Some(blend(BlendOperation::Add))),
            finish: pass("finish_fragment", gpu.format, None),
            layout,
        }
    }

    pub fn images(&self, gpu: &Gpu, (width, height): (u32, u32)) -> Images {
        let image = |level: usize| {
            let size = (width.div_ceil(1 << level), height.div_ceil(1 << level));
            Texture::new(gpu, TextureShape::drawn(SCENE_FORMAT, size))
        };
        let group = |images: [&Texture; 3]| bind_group(gpu, &self.layout, &images.map(Texture::binding));
        let scene = image(0);
        let levels: [_; LEVELS] = std::array::from_fn(|level| {
            let image = image(level + 1);
            let reader = group([&image; 3]);
            (image, reader)
        });
        Images { scene_alone: group([&scene; 3]), all: group([&scene, &levels[0].0, &levels[1].0]), scene, levels }
    }

    pub fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        globals: &Globals,
        images: &Images,
        canvas: &wgpu::TextureView,
        counts: &mut Counts,
    ) {
        let mut draw = |name, pipeline, group: &wgpu::BindGroup, target: Attachment| {
            let mut pass = begin_pass(encoder, name, Some(target), None);
            globals.bind(&mut pass, Projector::Eye);
            pass.set_bind_group(1, group, &[]);
            pass.set_pipeline(pipeline);
            counts.draw_shapes(&mut pass, 3, 1);
        };
        let levels = &images.levels[..if self.has_bloom { LEVELS } else { 1 }];
        draw("corners", &self.gather, &images.scene_alone, Attachment::Cleared(&levels[0].0.view));
        for pair in levels.windows(2) {
            draw("bloom", &self.blur, &pair[0].1, Attachment::Cleared(&pair[1].0.view));
        }
        for pair in levels[1..].windows(2).rev() {
            draw("bloom", &self.blur, &pair[1].1, Attachment::Kept(&pair[0].0.view));
        }
        draw("finish", &self.finish, &images.all, Attachment::Cleared(canvas));
    }
}
