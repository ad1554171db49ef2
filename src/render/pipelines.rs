//! Shaders, layouts and pipelines.
//!
//! Bind group 0 is the frame's globals, 1 the tile that is being drawn, and 2 the light.

use std::fmt::Write;

use wgpu::{BindingType, BlendComponent, BlendFactor, BlendOperation, BlendState, CompareFunction, TextureFormat};
use wgpu::{TextureSampleType, TextureViewDimension, VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::Gpu;
use crate::mesh::{Instance, Material, Vertex};
use crate::street::Lamp;

pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

macro_rules! shader_files {
    ($($name:ident $file:literal,)*) => {
        $(pub const $name: &str = include_str!(concat!("../../shaders/", $file));)*
    };
}

shader_files! {
    FRAME "frame.wgsl",
    PLACEMENT "placement.wgsl",
    LIGHT "light.wgsl",
    WINDOW "window.wgsl",
    SURFACE "surface.wgsl",
    SKY "sky.wgsl",
    OVERLAY "overlay.wgsl",
    SHADOW "shadow.wgsl",
    GROUND_MAP "ground_map.wgsl",
}

/// A module of `files`, after the materials' numbers and `frame.wgsl`.
pub fn shader(gpu: &Gpu, files: &[&str]) -> wgpu::ShaderModule {
    let mut source = String::new();
    for &material in Material::ALL {
        _ = writeln!(source, "const {} = {}u;", material.name().to_ascii_uppercase(), material as u8);
    }
    source.extend([FRAME].iter().chain(files).copied());
    gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    })
}

pub const VERTICES: VertexBufferLayout = VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: VertexStepMode::Vertex,
    attributes: &vertex_attr_array![0 => Float32x3, 1 => Sint8x4, 2 => Float32x2, 3 => Uint8x4, 4 => Sint16x4],
};

pub const INSTANCES: VertexBufferLayout = VertexBufferLayout {
    array_stride: size_of::<Instance>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![5 => Float32x3, 6 => Float32x3, 7 => Uint16x2, 8 => Uint8x4, 9 => Uint32],
};

pub const LAMPS: VertexBufferLayout = VertexBufferLayout {
    array_stride: size_of::<Lamp>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![0 => Float32x4, 1 => Float32],
};

pub const fn blend(operation: BlendOperation) -> BlendState {
    let component = BlendComponent { src_factor: BlendFactor::One, dst_factor: BlendFactor::One, operation };
    BlendState { color: component, alpha: component }
}

pub struct Layouts {
    pub globals: wgpu::BindGroupLayout,
    pub tile: wgpu::BindGroupLayout,
    pub lighting: wgpu::BindGroupLayout,
}

pub const fn uniform(has_dynamic_offset: bool) -> BindingType {
    BindingType::Buffer { ty: wgpu::BufferBindingType::Uniform, has_dynamic_offset, min_binding_size: None }
}

const fn texture(sample_type: TextureSampleType, view_dimension: TextureViewDimension) -> BindingType {
    BindingType::Texture { sample_type, view_dimension, multisampled: false }
}

const FILTERED: TextureSampleType = TextureSampleType::Float { filterable: true };
pub const IMAGE: BindingType = texture(FILTERED, TextureViewDimension::D2);
const SAMPLER: BindingType = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);

/// A layout whose bindings are numbered from 0.
pub fn layout(gpu: &Gpu, types: &[BindingType]) -> wgpu::BindGroupLayout {
    let entry = |(binding, &ty): (u32, &BindingType)| {
        let is_uniform = matches!(ty, BindingType::Buffer { .. });
        let visibility = if is_uniform { wgpu::ShaderStages::VERTEX_FRAGMENT } else { wgpu::ShaderStages::FRAGMENT };
        wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
    };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

impl Layouts {
    pub fn new(gpu: &Gpu) -> Self {
        let (materials, shadows) = (FILTERED, TextureSampleType::Depth);
        let [materials, shadows] = [materials, shadows].map(|kind| texture(kind, TextureViewDimension::D2Array));
        Self {
            globals: layout(gpu, &[uniform(false), uniform(true), materials, SAMPLER, SAMPLER]),
            tile: layout(gpu, &[uniform(true)]),
            lighting: layout(gpu, &[shadows, BindingType::Sampler(wgpu::SamplerBindingType::Comparison), IMAGE, IMAGE]),
        }
    }
}

/// All that tells one pipeline from another.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub module: &'a wgpu::ShaderModule,
    /// The vertex shader's name, and the fragment shader's.
    pub entries: [&'a str; 2],
    pub groups: &'a [&'a wgpu::BindGroupLayout],
    pub buffers: &'a [VertexBufferLayout<'a>],
    /// Whether it draws four corners for each instance, rather than a list of triangles.
    pub is_quads: bool,
    pub culls: bool,
    pub color: Option<(TextureFormat, Option<BlendState>)>,
    /// The test, and whether depth is written.
    pub depth: Option<(CompareFunction, bool)>,
    /// How far depth is pushed back, in multiples of its slope.
    pub slope_bias: f32,
    pub samples: u32,
}

impl<'a> Recipe<'a> {
    /// Triangles that show from both sides, with no buffer and no attachment yet.
    pub fn new(module: &'a wgpu::ShaderModule, groups: &'a [&'a wgpu::BindGroupLayout]) -> Self {
        let (color, depth) = (None, None);
        Self {
            module,
            entries: [""; 2],
            groups,
            buffers: &[],
            is_quads: false,
            culls: false,
            color,
            depth,
            slope_bias: 0.0,
            samples: 1,
        }
    }

    pub fn build(self, gpu: &Gpu) -> wgpu::RenderPipeline {
        let Self { module, entries: [vertex, fragment], .. } = self;
        let groups: Vec<_> = self.groups.iter().copied().map(Some).collect();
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
                topology: if self.is_quads {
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

/// The pipelines of the main pass.
pub struct ScenePipelines {
    pub samples: u32,
    pub tile: wgpu::RenderPipeline,
    pub solid: wgpu::RenderPipeline,
    pub cutout: wgpu::RenderPipeline,
    pub sky: wgpu::RenderPipeline,
    pub blot: wgpu::RenderPipeline,
    pub halo: wgpu::RenderPipeline,
}

impl ScenePipelines {
    pub fn new(gpu: &Gpu, layouts: &Layouts, samples: u32) -> Self {
        let module = shader(gpu, &[PLACEMENT, LIGHT, WINDOW, SURFACE, SKY, OVERLAY]);
        let groups = [&layouts.globals, &layouts.tile, &layouts.lighting];
        let solid = Recipe {
            entries: ["model_vertex", "solid_fragment"],
            buffers: &[VERTICES, INSTANCES],
            culls: true,
            color: Some((gpu.format, None)),
            depth: Some((CompareFunction::GreaterEqual, true)),
            samples,
            ..Recipe::new(&module, &groups)
        };
        let behind = Recipe { culls: false, depth: Some((CompareFunction::GreaterEqual, false)), ..solid };
        let blended = Recipe { color: Some((gpu.format, Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING))), ..behind };
        Self {
            samples,
            tile: Recipe { entries: ["tile_vertex", "solid_fragment"], buffers: &[VERTICES], ..solid }.build(gpu),
            solid: solid.build(gpu),
            cutout: Recipe { entries: ["model_vertex", "cutout_fragment"], culls: false, ..solid }.build(gpu),
            sky: Recipe { entries: ["sky_vertex", "sky_fragment"], buffers: &[], ..behind }.build(gpu),
            blot: Recipe { entries: ["blot_vertex", "blot_fragment"], ..blended }.build(gpu),
            halo: Recipe { entries: ["halo_vertex", "halo_fragment"], buffers: &[LAMPS], is_quads: true, ..blended }
                .build(gpu),
        }
    }
}
