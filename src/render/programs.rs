//! Every pipeline that the renderer has, and how each is described to wgpu.

use wgpu::{BindGroupLayout, BlendComponent, BlendFactor, BlendOperation, BlendState, CompareFunction};
use wgpu::{TextureFormat, VertexBufferLayout};

use super::Gpu;
use super::layouts::{INSTANCES, LAMPS, Layouts, VERTICES};
use super::shaders::{DEPTH_FORMAT, GROUND_MAP_FORMAT, Module, SCENE_FORMAT, Shading};
use crate::draw::Effect;

macro_rules! programs {
    ($($module:ident: $($program:ident)*;)*) => {
        #[derive(Clone, Copy, PartialEq)]
        pub enum Program {
            $($($program,)*)*
        }

        impl Program {
            pub const ALL: &[Self] = &[$($(Self::$program,)*)*];

            pub fn module(self) -> Module {
                match self {
                    $($(Self::$program)|* => Module::$module,)*
                }
            }
        }
    };
}

// In the order in which they are compiled ahead: a visitor meets a room before anything else that the street lacks.
programs! {
    Rooms: Room RoomTransparent;
    City: Wall Land Distant Matt Shiny Pane MattByVertex ShinyByVertex Cutout Sky BlobShadow Halo Rain;
    PostProcess: Prefilter Blur Spread Composite CompositeWithSsr;
    Casters: TileCaster SolidCaster CutoutCaster Height;
    GroundMap: SkyLight Lamplight;
}

impl Program {
    /// The one that draws for it. Lit vertices need fewer.
    pub fn canonical(self, shading: Shading) -> Self {
        match self {
            Self::Distant if !shading.options.is_per_pixel => Self::Wall,
            Self::Shiny | Self::Pane if !shading.options.is_per_pixel => Self::Matt,
            Self::ShinyByVertex if !shading.options.is_per_pixel => Self::MattByVertex,
            _ => self,
        }
    }

    /// Whether any frame with `shading` draws with it.
    pub fn is_used(self, shading: Shading) -> bool {
        let effects = shading.options.effects;
        match self {
            Self::Rain => shading.options.is_wet,
            Self::CompositeWithSsr => shading.has_post_process && effects.has(Effect::Ssr),
            Self::Spread => shading.has_post_process && effects.has(Effect::Bloom),
            Self::Prefilter | Self::Blur | Self::Composite => shading.has_post_process,
            Self::TileCaster | Self::SolidCaster | Self::CutoutCaster => effects.has(Effect::Shadows),
            _ => true,
        }
    }

    /// False for those that a street by day can do without.
    pub fn is_usual(self) -> bool {
        !matches!(self, Self::Room | Self::RoomTransparent | Self::Halo | Self::CompositeWithSsr)
    }

    /// The names of its vertex shader and of its fragment shader.
    fn entry_points(self, is_per_pixel: bool) -> [&'static str; 2] {
        match self {
            Self::Land if !is_per_pixel => ["land_vertex", "matt_fragment"],
            Self::Wall => ["wall_vertex", "wall_fragment"],
            Self::Land => ["land_vertex", "land_fragment"],
            Self::Distant => ["distant_vertex", "distant_fragment"],
            Self::Matt => ["model_vertex", "matt_fragment"],
            Self::Shiny => ["model_vertex", "shiny_fragment"],
            Self::Pane => ["pane_vertex", "pane_fragment"],
            Self::MattByVertex => ["matt_ornament_vertex", "ornament_fragment"],
            Self::ShinyByVertex => ["shiny_ornament_vertex", "ornament_fragment"],
            Self::Cutout => ["leaf_vertex", "cutout_fragment"],
            Self::Sky => ["sky_vertex", "sky_fragment"],
            Self::BlobShadow => ["blob_shadow_vertex", "blob_shadow_fragment"],
            Self::Halo => ["halo_vertex", "halo_fragment"],
            Self::Rain => ["rain_vertex", "rain_fragment"],
            Self::Room => ["room_vertex", "room_fragment"],
            Self::RoomTransparent => ["room_vertex", "transparent_fragment"],
            Self::Prefilter => ["pixel_vertex", "prefilter_fragment"],
            Self::Blur => ["pixel_vertex", "blur_fragment"],
            Self::Spread => ["pixel_vertex", "spread_fragment"],
            Self::CompositeWithSsr => ["pixel_vertex", "ssr_composite_fragment"],
            Self::Composite => ["pixel_vertex", "composite_fragment"],
            Self::TileCaster => ["tile_vertex", "solid_fragment"],
            Self::SolidCaster => ["model_vertex", "solid_fragment"],
            Self::CutoutCaster => ["model_vertex", "cutout_fragment"],
            Self::Height => ["height_vertex", "height_fragment"],
            Self::SkyLight => ["pixel_vertex", "sky_fragment"],
            Self::Lamplight => ["lamp_vertex", "lamp_fragment"],
        }
    }

    fn descriptor(self, gpu: &Gpu, shading: Shading) -> PipelineDescriptor {
        let solid = PipelineDescriptor {
            buffers: &[VERTICES, INSTANCES],
            culls: true,
            color: Some((shading.format(gpu), None)),
            depth: Some((CompareFunction::GreaterEqual, true)),
            samples: shading.samples(),
            ..PipelineDescriptor::BARE
        };
        // Blended over what is there, whose alpha it keeps.
        let alpha =
            BlendComponent { src_factor: BlendFactor::Zero, dst_factor: BlendFactor::One, ..BlendComponent::OVER };
        let transparent = PipelineDescriptor {
            color: Some((shading.format(gpu), Some(BlendState { color: BlendComponent::OVER, alpha }))),
            depth: Some((CompareFunction::GreaterEqual, false)),
            ..solid
        };
        let strips = PipelineDescriptor { buffers: &[], is_strips: true, culls: false, ..transparent };
        let caster = PipelineDescriptor {
            buffers: &[VERTICES, INSTANCES],
            depth: Some((CompareFunction::Less, true)),
            slope_bias: 1.2,
            ..PipelineDescriptor::BARE
        };
        let image = |format, operation: Option<BlendOperation>| {
            let blend = operation.map(|operation| {
                let both = BlendComponent { src_factor: BlendFactor::One, dst_factor: BlendFactor::One, operation };
                BlendState { color: both, alpha: both }
            });
            PipelineDescriptor { color: Some((format, blend)), ..PipelineDescriptor::BARE }
        };
        let ground_map = |operation| image(GROUND_MAP_FORMAT, Some(operation));
        match self {
            Self::Wall | Self::Land | Self::Distant => PipelineDescriptor { buffers: &[VERTICES], ..solid },
            Self::Matt | Self::Shiny | Self::Pane | Self::MattByVertex | Self::ShinyByVertex | Self::Room => solid,
            Self::Cutout => PipelineDescriptor { culls: false, ..solid },
            Self::Sky => PipelineDescriptor { color: solid.color, ..strips },
            Self::BlobShadow => PipelineDescriptor { culls: false, ..transparent },
            Self::Halo => PipelineDescriptor { buffers: &[LAMPS], ..strips },
            Self::Rain => strips,
            Self::RoomTransparent => transparent,
            Self::Prefilter | Self::Blur => image(SCENE_FORMAT, None),
            Self::Spread => image(SCENE_FORMAT, Some(BlendOperation::Add)),
            Self::Composite | Self::CompositeWithSsr => image(gpu.format, None),
            Self::TileCaster => PipelineDescriptor { buffers: &[VERTICES], ..caster },
            Self::SolidCaster | Self::CutoutCaster => caster,
            Self::Height => PipelineDescriptor { buffers: &[VERTICES], ..ground_map(BlendOperation::Max) },
            Self::SkyLight => ground_map(BlendOperation::Add),
            Self::Lamplight => {
                PipelineDescriptor { buffers: &[LAMPS], is_strips: true, ..ground_map(BlendOperation::Add) }
            }
        }
    }

    pub fn compile(
        self,
        gpu: &Gpu,
        layouts: &Layouts,
        shading: Shading,
        module: &wgpu::ShaderModule,
    ) -> wgpu::RenderPipeline {
        let Layouts { globals, placement, lighting, rooms, post_process, heights } = layouts;
        let groups: &[&BindGroupLayout] = match self.module() {
            Module::City => &[globals, placement, lighting],
            Module::Rooms => &[globals, placement, lighting, rooms],
            Module::PostProcess => &[globals, post_process],
            Module::Casters => &[globals, placement],
            Module::GroundMap => &[globals, heights],
        };
        self.descriptor(gpu, shading).build(gpu, module, self.entry_points(shading.options.is_per_pixel), groups)
    }
}

/// A pipeline's fixed state.
#[derive(Clone, Copy)]
struct PipelineDescriptor {
    buffers: &'static [VertexBufferLayout<'static>],
    /// Whether it draws a strip for each instance, rather than a list of triangles.
    is_strips: bool,
    culls: bool,
    color: Option<(TextureFormat, Option<BlendState>)>,
    /// The test, and whether depth is written.
    depth: Option<(CompareFunction, bool)>,
    /// How far depth is pushed back, in multiples of its slope.
    slope_bias: f32,
    samples: u32,
}

impl PipelineDescriptor {
    /// Triangles that show from both sides, with no buffer and no attachment.
    const BARE: Self =
        Self { buffers: &[], is_strips: false, culls: false, color: None, depth: None, slope_bias: 0.0, samples: 1 };

    fn build(
        self,
        gpu: &Gpu,
        module: &wgpu::ShaderModule,
        [vertex, fragment]: [&str; 2],
        groups: &[&BindGroupLayout],
    ) -> wgpu::RenderPipeline {
        let groups: Vec<_> = groups.iter().copied().map(Some).collect();
        let buffers: Vec<_> = self.buffers.iter().cloned().map(Some).collect();
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &groups,
            ..Default::default()
        });
        let target = self.color.map(|(format, blend)| wgpu::ColorTargetState {
            format,
            blend,
            write_mask: wgpu::ColorWrites::ALL,
        });
        let targets = &[target][..usize::from(self.color.is_some())];
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: Default::default(),
                targets,
            }),
            primitive: wgpu::PrimitiveState {
                topology: if self.is_strips {
                    wgpu::PrimitiveTopology::TriangleStrip
                } else {
                    wgpu::PrimitiveTopology::TriangleList
                },
                cull_mode: self.culls.then_some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: self.depth.map(|(compare, writes)| wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(writes),
                depth_compare: Some(compare),
                stencil: Default::default(),
                bias: wgpu::DepthBiasState { slope_scale: self.slope_bias, ..Default::default() },
            }),
            multisample: wgpu::MultisampleState { count: self.samples, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }
}
