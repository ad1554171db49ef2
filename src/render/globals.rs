//! Bind group 0: the frame's uniforms, each pass's projection, and the materials' textures.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3Swizzles, Vec4, vec4};
use wgpu::{BindingResource, BufferUsages};

use super::Gpu;
use super::lighting::Lighting;
use super::pipelines::Layouts;
use super::resources::{Buffer, Texture, TextureShape, bind_group};
use super::shadows::CASCADES;
use crate::mesh::{Material, texture};
use crate::play::{Air, Camera, Visit};
use crate::tile::{Pattern, TILE_SIZE};
use crate::world::View;

/// Dynamic offsets must be multiples of this.
pub const UNIFORM_STRIDE: usize = 256;

/// Stains repeat after this many metres, so that their coordinates stay small anywhere in the world. It is a multiple
/// of every scale at which `surface.wgsl` reads them.
const WEATHER_PERIOD: f64 = 4000.0;

/// The shaders' clock starts again after this many seconds, in which clouds, waves and rain all come round.
const CLOCK_PERIOD: f64 = 2000.0;
/// How much brighter the day is to an eye that is used to a room.
const DAZZLE: f32 = 0.55;

/// See `shaders/frame.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Frame {
    right: Vec4,
    up: Vec4,
    forward: Vec4,
    sun: Vec4,
    key: Vec4,
    key_color: Vec4,
    ambient: [Vec4; 3],
    home: Vec4,
    place: Vec4,
    ground_map: Vec4,
    weather: Vec4,
    screen: Vec4,
    shadow_from_eye: Mat4,
    cascades: [Vec4; CASCADES + 1],
}

/// The end of the same uniform, which never changes.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Tables {
    materials: [Vec4; 32],
    patterns: [Vec4; 16],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Projection {
    clip_from_eye: Mat4,
    options: Vec4,
}

/// Whose projection a pass uses.
#[derive(Clone, Copy)]
pub enum Projector {
    Eye,
    GroundMap,
    /// The one after the last is the movers'.
    Cascade(usize),
}

impl Projector {
    fn offset(self) -> usize {
        UNIFORM_STRIDE
            * match self {
                Self::Eye => 0,
                Self::GroundMap => 1,
                Self::Cascade(index) => 2 + index,
            }
    }
}

pub struct Globals {
    frame: Buffer,
    projections: Buffer,
    _materials: Texture,
    bind_group: wgpu::BindGroup,
}

impl Globals {
    pub fn new(gpu: &Gpu, layouts: &Layouts) -> Self {
        let frame = Buffer::new(gpu, BufferUsages::UNIFORM, size_of::<Frame>() + size_of::<Tables>());
        frame.write(gpu, size_of::<Frame>(), bytemuck::bytes_of(&tables()));
        let projections = Buffer::new(gpu, BufferUsages::UNIFORM, Projector::Cascade(CASCADES + 1).offset());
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
        let [repeating, slanting] = [1, 4].map(|anisotropy| sampler(wgpu::AddressMode::Repeat, anisotropy));
        let clamping = sampler(wgpu::AddressMode::ClampToEdge, 1);
        let resources = [
            frame.raw.as_entire_binding(),
            projections.window(size_of::<Projection>()),
            materials.binding(),
            BindingResource::Sampler(&repeating),
            BindingResource::Sampler(&clamping),
            BindingResource::Sampler(&slanting),
            materials.binding(),
        ];
        Self { bind_group: bind_group(gpu, &layouts.globals, &resources), frame, projections, _materials: materials }
    }

    pub fn write_frame(
        &self,
        gpu: &Gpu,
        visit: &Visit,
        camera: &Camera,
        view: &View,
        size: (u32, u32),
        lighting: &Lighting,
    ) {
        let (sky, half) = (&visit.sky, camera.half_size());
        let place = camera.eye.metres().xz().rem_euclid(glam::DVec2::splat(WEATHER_PERIOD)).as_vec2();
        let (map_centre, map_width) = lighting.ground_map.placement(camera.eye);
        let (Air { overcast, murk, wetness }, opening) = (sky.weather.air(), DAZZLE * (1.0 - sky.night));
        let gain = 1.0 + opening * visit.ambience.adaptation;
        let (shadow_from_eye, cascades) = lighting.shadows.lookups(camera.eye);
        let frame = Frame {
            right: (camera.look.right() * half.x).extend(camera.eye.offset.y),
            up: (camera.up() * half.y).extend(2.0 * half.y / size.1 as f32),
            forward: camera.look.forward().extend(view.reach.view),
            sun: sky.sun.extend(sky.night),
            key: sky.key.extend(visit.lit_share()),
            key_color: sky.key_color.extend(sky.hour),
            ambient: sky.ambient.map(|light| light.extend(0.0)),
            home: visit.world.home_offset().extend(TILE_SIZE),
            place: vec4(place.x, place.y, lighting.shadows.first_texel() * 1.5, 0.0),
            ground_map: vec4(map_centre.x, map_centre.y, 1.0 / map_width, 1.0 / lighting.shadows.size as f32),
            weather: vec4(overcast, murk, wetness, (visit.ambience.clock % CLOCK_PERIOD) as f32),
            screen: vec4(1.0 / size.0 as f32, 1.0 / size.1 as f32, gain, gain / (1.0 + opening)),
            shadow_from_eye,
            cascades,
        };
        self.frame.write(gpu, 0, bytemuck::bytes_of(&frame));
    }

    /// `is_dressed` is whether the pass draws dressings, and so drops the painted walls behind them.
    pub fn write_projection(&self, gpu: &Gpu, projector: Projector, clip_from_eye: Mat4, is_dressed: bool) {
        let projection = Projection { clip_from_eye, options: Vec4::splat(f32::from(u8::from(is_dressed))) };
        self.projections.write(gpu, projector.offset(), bytemuck::bytes_of(&projection));
    }

    pub fn bind(&self, pass: &mut wgpu::RenderPass, projector: Projector) {
        pass.set_bind_group(0, &self.bind_group, &[projector.offset() as u32]);
    }
}

fn tables() -> Tables {
    let mut tables = Tables::zeroed();
    for (row, finish) in tables.materials.iter_mut().zip(Material::ALL.iter().copied().map(texture::finish)) {
        *row = vec4(1.0 / finish.repeat, finish.roughness, finish.weathering, 0.0);
    }
    for (row, shape) in tables.patterns.iter_mut().zip(Pattern::ALL.iter().map(|pattern| pattern.shape())) {
        *row = vec4(shape.width, shape.sill, shape.lintel, f32::from(shape.columns + 8 * shape.rows));
    }
    tables
}

/// One layer for each material.
fn material_textures(gpu: &Gpu) -> Texture {
    let side = texture::SIZE as u32;
    let shape = TextureShape::written(wgpu::TextureFormat::Rgba8Unorm, (side, side));
    let layers =
        Texture::new(gpu, TextureShape { layers: Material::ALL.len() as u32, mipmaps: side.ilog2() + 1, ..shape });
    let grain = texture::Grain::default();
    for &material in Material::ALL {
        for (level, bytes) in (0..).zip(grain.texture(material)) {
            layers.write(gpu, material as u32, level, &bytes);
        }
    }
    layers
}
