//! Bind group 0: the frame's uniforms, each pass's projection, and the materials' textures.

use bytemuck::{Pod, Zeroable};
use glam::Mat4;
use wgpu::{BindingResource, BufferUsages};

use super::Gpu;
use super::layouts::Layouts;
use super::resources::{Buffer, Texture, TextureShape, bind_group};
use crate::draw::{CASCADES, DrawList, FrameUniform, MapUpdate};
use crate::mesh::{Material, texture};
use crate::tile::Pattern;

/// Dynamic offsets must be multiples of this.
const UNIFORM_STRIDE: usize = 256;

/// The end of the frame's uniform, which never changes. See `MaterialRow` and `PatternRow` in `shaders/frame.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Tables {
    materials: [[f32; 4]; 32],
    patterns: [[f32; 4]; 16],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Projection {
    clip_from_eye: Mat4,
    has_near_lod: f32,
    padding: [f32; 3],
}

/// Whose projection a pass uses.
#[derive(Clone, Copy)]
pub enum Projector {
    Eye,
    GroundMap,
    /// By its place among a list's shadow passes.
    Shadow(usize),
}

impl Projector {
    fn offset(self) -> usize {
        UNIFORM_STRIDE
            * match self {
                Self::Eye => 0,
                Self::GroundMap => 1,
                Self::Shadow(index) => 2 + index,
            }
    }
}

pub struct Globals {
    frame: Buffer,
    projections: Buffer,
    materials: Texture,
    pub has_textures: bool,
    bind_group: wgpu::BindGroup,
}

impl Globals {
    pub fn new(gpu: &Gpu, layouts: &Layouts) -> Self {
        let frame = Buffer::new(gpu, BufferUsages::UNIFORM, size_of::<FrameUniform>() + size_of::<Tables>());
        frame.write(gpu, size_of::<FrameUniform>(), bytemuck::bytes_of(&tables()));
        let projections = Buffer::new(gpu, BufferUsages::UNIFORM, Projector::Shadow(CASCADES + 1).offset());
        let materials = material_textures(gpu);

        let sampler = |address_mode, anisotropy_clamp| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                address_mode_u: address_mode,
                address_mode_v: address_mode,
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                mipmap_filter: wgpu::MipmapFilterMode::Linear,
                anisotropy_clamp,
                ..Default::default()
            })
        };
        let [repeating, anisotropic] =
            [1, gpu.max_anisotropy].map(|anisotropy| sampler(wgpu::AddressMode::Repeat, anisotropy));
        let clamping = sampler(wgpu::AddressMode::ClampToEdge, 1);
        let resources = [
            frame.raw.as_entire_binding(),
            projections.window(size_of::<Projection>()),
            materials.binding(),
            BindingResource::Sampler(&repeating),
            BindingResource::Sampler(&clamping),
            BindingResource::Sampler(&anisotropic),
            materials.binding(),
        ];
        Self {
            bind_group: bind_group(gpu, &layouts.globals, &resources),
            frame,
            projections,
            materials,
            has_textures: false,
        }
    }

    pub fn upload_textures(&mut self, gpu: &Gpu, texture_of: &mut dyn FnMut(Material) -> Vec<u8>) {
        for &material in Material::ALL {
            for (level, bytes) in (0..).zip(texture::mipmaps(&texture_of(material))) {
                self.materials.write(gpu, material as u32, level, bytes);
            }
        }
        self.has_textures = true;
    }

    pub fn upload(&self, gpu: &Gpu, list: &DrawList) {
        self.frame.write(gpu, 0, bytemuck::bytes_of(&list.frame));
        let write = |projector: Projector, clip_from_eye, has_near_lod: bool| {
            let projection =
                Projection { clip_from_eye, has_near_lod: u8::from(has_near_lod).into(), padding: [0.0; 3] };
            self.projections.write(gpu, projector.offset(), bytemuck::bytes_of(&projection));
        };
        write(Projector::Eye, list.city.clip_from_eye, true);
        if list.ground_map.is_due {
            write(Projector::GroundMap, list.ground_map.clip_from_eye, false);
        }
        for (index, shadow) in list.shadows.iter().enumerate().filter(|(_, shadow)| shadow.update != MapUpdate::Keep) {
            write(Projector::Shadow(index), shadow.clip_from_eye, shadow.has_near_lod);
        }
    }

    pub fn bind(&self, pass: &mut wgpu::RenderPass, projector: Projector) {
        pass.set_bind_group(0, &self.bind_group, &[projector.offset() as u32]);
    }
}

fn tables() -> Tables {
    let mut tables = Tables::zeroed();
    for (row, finish) in tables.materials.iter_mut().zip(Material::ALL.iter().copied().map(texture::finish)) {
        *row = [1.0 / finish.repeat, finish.roughness, finish.weathering, 0.0];
    }
    for (row, shape) in tables.patterns.iter_mut().zip(Pattern::ALL.iter().map(|pattern| pattern.shape())) {
        *row = [shape.width, shape.sill, shape.lintel, f32::from(shape.columns + 8 * shape.rows)];
    }
    tables
}

/// One layer for each material.
fn material_textures(gpu: &Gpu) -> Texture {
    let side = texture::SIZE as u32;
    let shape = TextureShape::written(wgpu::TextureFormat::Rgba8Unorm, (side, side));
    Texture::new(gpu, TextureShape { layers: Material::ALL.len() as u32, mipmaps: side.ilog2() + 1, ..shape })
}
