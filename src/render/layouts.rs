//! The layouts of vertices and of bind groups. Group 0 is the frame's globals, 1 places tiles and instances, 2 is the
//! light and 3 the rooms.

use wgpu::{BindingType, TextureSampleType, TextureViewDimension};
use wgpu::{VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::Gpu;
use crate::draw::{BUNDLE, Entry};
use crate::mesh::Vertex;
use crate::street::Lamp;

pub const VERTICES: VertexBufferLayout = VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: VertexStepMode::Vertex,
    attributes: &vertex_attr_array![0 => Float32x3, 1 => Sint8x4, 2 => Float32x2, 3 => Uint8x4, 4 => Sint16x4],
};

pub const INSTANCES: VertexBufferLayout = VertexBufferLayout {
    array_stride: size_of::<[Entry; BUNDLE]>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![5 => Uint32x4],
};

pub const LAMPS: VertexBufferLayout = VertexBufferLayout {
    array_stride: size_of::<Lamp>() as u64,
    step_mode: VertexStepMode::Instance,
    attributes: &vertex_attr_array![0 => Float32x4, 1 => Float32],
};

pub struct Layouts {
    pub globals: wgpu::BindGroupLayout,
    pub placement: wgpu::BindGroupLayout,
    pub lighting: wgpu::BindGroupLayout,
    pub rooms: wgpu::BindGroupLayout,
    /// Group 1 of the passes that read images and draw no tile.
    pub post_process: wgpu::BindGroupLayout,
    pub heights: wgpu::BindGroupLayout,
}

const fn uniform(has_dynamic_offset: bool) -> BindingType {
    BindingType::Buffer { ty: wgpu::BufferBindingType::Uniform, has_dynamic_offset, min_binding_size: None }
}

const fn texture(sample_type: TextureSampleType, view_dimension: TextureViewDimension) -> BindingType {
    BindingType::Texture { sample_type, view_dimension, multisampled: false }
}

const FILTERED: TextureSampleType = TextureSampleType::Float { filterable: true };
const IMAGE: BindingType = texture(FILTERED, TextureViewDimension::D2);
const IMAGES: BindingType = texture(FILTERED, TextureViewDimension::D2Array);
const SAMPLER: BindingType = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);

/// A layout whose bindings are numbered from 0.
fn layout(gpu: &Gpu, types: &[BindingType]) -> wgpu::BindGroupLayout {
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
            placement: layout(gpu, &[uniform(false), texture(TextureSampleType::Uint, TextureViewDimension::D2)]),
            lighting: layout(gpu, &[shadows, comparing, IMAGE, IMAGE, movers]),
            rooms: layout(gpu, &[uniform(false), uniform(false), IMAGES]),
            post_process: layout(gpu, &[IMAGE; 2]),
            heights: layout(gpu, &[IMAGE]),
        }
    }
}
