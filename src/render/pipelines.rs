//! Shaders, layouts and pipelines.
//!
//! Bind group 0 is the frame's globals, 1 the tile that is being drawn, and 2 the light.

use std::fmt::Write;

use wgpu::{BindingType, BlendComponent, BlendFactor, BlendOperation, BlendState, CompareFunction, TextureFormat};
use wgpu::{TextureSampleType, TextureViewDimension, VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::Gpu;
use super::finish::SCENE_FORMAT;
use crate::mesh::{Instance, Material, Vertex};
use crate::play::{Air, Effect, Effects, Grade};
use crate::street::Lamp;

pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

/// At low quality the sky is a grid of this many cells each way.
pub const SKY_GRID: u32 = 24;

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
    SHADING "shading.wgsl",
    PLAIN "plain.wgsl",
    SKY "sky.wgsl",
    OVERLAY "overlay.wgsl",
    SHADOW "shadow.wgsl",
    GROUND_MAP "ground_map.wgsl",
    ROOM "room.wgsl",
    FINISH "finish.wgsl",
}

/// What the scene's shaders are compiled for. An effect that is off is not in them at all.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Shading {
    pub effects: Effects,
    pub is_fine: bool,
    pub is_wet: bool,
    pub is_murky: bool,
    /// Whether later passes finish the picture.
    pub is_finished_later: bool,
}

impl Shading {
    pub fn of(grade: &Grade, air: Air, gpu: &Gpu) -> Self {
        let Grade { effects, is_fine, .. } = *grade;
        let needs_passes = [Effect::Corners, Effect::Bloom, Effect::Mirrors].iter().any(|effect| effects.has(*effect));
        Self {
            effects,
            is_fine,
            is_wet: air.wetness > 0.0,
            is_murky: air.murk > 0.0,
            is_finished_later: needs_passes && gpu.draws_floats,
        }
    }

    pub fn samples(self) -> u32 {
        if self.effects.has(Effect::Antialias) { 4 } else { 1 }
    }

    pub fn format(self, gpu: &Gpu) -> TextureFormat {
        if self.is_finished_later { SCENE_FORMAT } else { gpu.format }
    }
}

/// A module of `files`, after the materials' numbers, the switches of `shading`, and `frame.wgsl`.
pub fn shader(gpu: &Gpu, shading: Shading, files: &[&str]) -> wgpu::ShaderModule {
    let Shading { effects, is_fine, is_wet, is_murky, is_finished_later } = shading;
    let mut source = format!("const SKY_GRID = {SKY_GRID}.0;\n");
    for (name, is_so) in
        [("FINE", is_fine), ("WET", is_wet), ("MURKY", is_murky), ("FINISHED_LATER", is_finished_later)]
    {
        _ = writeln!(source, "const IS_{name} = {is_so};");
    }
    for &effect in Effect::ALL {
        _ = writeln!(source, "const HAS_{} = {};", effect.name().to_ascii_uppercase(), effects.has(effect));
    }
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
pub const IMAGES: BindingType = texture(FILTERED, TextureViewDimension::D2Array);
const SAMPLER: BindingType = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);

/// A layout whose bindings are numbered from 0.
pub fn layout(gpu: &Gpu, types: &[BindingType]) -> wgpu::BindGroupLayout {
    let entry = |(binding, &ty): (u32, &BindingType)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
        ty,
        count: None,
    };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

impl Layouts {
    pub fn new(gpu: &Gpu) -> Self {
        let (materials, comparing) = (IMAGES, BindingType::Sampler(wgpu::SamplerBindingType::Comparison));
        let [shadows, movers] = [TextureViewDimension::D2Array, TextureViewDimension::D2]
            .map(|dimension| texture(TextureSampleType::Depth, dimension));
        Self {
            globals: layout(gpu, &[uniform(false), uniform(true), materials, SAMPLER, SAMPLER, SAMPLER, materials]),
            tile: layout(gpu, &[uniform(true)]),
            lighting: layout(gpu, &[shadows, comparing, IMAGE, IMAGE, movers]),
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
    /// Whether it draws a strip for each instance, rather than a list of triangles.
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

    /// Opaque models in the main pass.
    pub fn solid(self, gpu: &Gpu, shading: Shading) -> Self {
        let (color, depth) = (Some((shading.format(gpu), None)), Some((CompareFunction::GreaterEqual, true)));
        Self { buffers: &[VERTICES, INSTANCES], culls: true, color, depth, samples: shading.samples(), ..self }
    }

    /// The same blended over what is there, whose alpha it keeps.
    pub fn sheer(self) -> Self {
        let alpha =
            BlendComponent { src_factor: BlendFactor::Zero, dst_factor: BlendFactor::One, ..BlendComponent::OVER };
        let color = self.color.map(|(format, _)| (format, Some(BlendState { color: BlendComponent::OVER, alpha })));
        Self { color, depth: Some((CompareFunction::GreaterEqual, false)), ..self }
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
