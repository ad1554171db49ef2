//! What lies between the scene and the canvas: SSAO, SSR, bloom, an antialias filter and the tonemap.
//!
//! ```text
//!  scene ─► prefilter (1/2) ─► 1/4 ─► 1/8 ─► 1/16      the last two are spread, and added to the first
//!    └─────────────────────────┴─► composite ─► canvas
//! ```
//!
//! The scene's alpha holds one over depth, since WebGL2 can read neither a depth buffer nor one with several samples.
//! Its colour is compressed below 1, so that a bright sample does not outweigh its neighbours along an edge.

use super::Gpu;
use super::globals::Projector;
use super::layouts::Layouts;
use super::programs::Program;
use super::recorder::Recorder;
use super::resources::{Attachment, Texture, TextureShape, begin_pass, bind_group};
use super::shaders::SCENE_FORMAT;
use crate::draw::Effect;

const LEVELS: usize = 4;

/// The passes' images, for one size of picture.
pub struct PostProcess {
    pub scene: Texture,
    /// Each with the group that reads it.
    levels: [(Texture, wgpu::BindGroup); LEVELS],
    scene_alone: wgpu::BindGroup,
    smallest: wgpu::BindGroup,
    all: wgpu::BindGroup,
}

impl PostProcess {
    pub fn new(gpu: &Gpu, layouts: &Layouts, (width, height): (u32, u32)) -> Self {
        let image = |level: usize| {
            let size = (width.div_ceil(1 << level), height.div_ceil(1 << level));
            Texture::new(gpu, TextureShape::drawn(SCENE_FORMAT, size))
        };
        let group = |images: [&Texture; 2]| bind_group(gpu, &layouts.post_process, &images.map(Texture::binding));
        let scene = image(0);
        let levels: [_; LEVELS] = std::array::from_fn(|level| {
            let image = image(level + 1);
            let reader = group([&image; 2]);
            (image, reader)
        });
        let (smallest, all) = (group([&levels[2].0, &levels[3].0]), group([&scene, &levels[1].0]));
        Self { scene_alone: group([&scene; 2]), smallest, all, scene, levels }
    }

    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, recorder: &mut Recorder, canvas: &wgpu::TextureView) {
        let has_bloom = recorder.list.options.effects.has(Effect::Bloom);
        let levels = &self.levels[..if has_bloom { LEVELS } else { 2 }];
        let composite = if recorder.list.may_mirror { Program::CompositeWithSsr } else { Program::Composite };
        let mut draw = |name, program, group: &wgpu::BindGroup, target: Attachment| {
            let mut pass = begin_pass(encoder, name, Some(target), None);
            recorder.globals.bind(&mut pass, Projector::Eye);
            pass.set_bind_group(1, group, &[]);
            recorder.draw_shapes(&mut pass, program, 3, 0..1);
        };
        draw("SSAO", Program::Prefilter, &self.scene_alone, Attachment::Cleared(&levels[0].0.view));
        for pair in levels.windows(2) {
            draw("bloom", Program::Blur, &pair[0].1, Attachment::Cleared(&pair[1].0.view));
        }
        if has_bloom {
            draw("bloom", Program::Spread, &self.smallest, Attachment::Kept(&levels[1].0.view));
        }
        draw("composite", composite, &self.all, Attachment::Cleared(canvas));
    }
}
