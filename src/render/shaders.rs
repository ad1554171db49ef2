//! The shaders' sources, and the constants that they are compiled with.

use std::fmt::Write;

use wgpu::TextureFormat;

use super::Gpu;
use crate::draw::{Effect, Effects, FIRST_CASCADE_RADIUS, SKY_RINGS, SKY_SECTORS, ShaderOptions};
use crate::mesh::Material;

pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;
/// Of the scene, while it waits to be post-processed.
pub const SCENE_FORMAT: TextureFormat = TextureFormat::Rgba16Float;
pub const GROUND_MAP_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

/// A list's options, as this GPU can honour them.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Shading {
    pub options: ShaderOptions,
    pub has_post_process: bool,
}

impl Shading {
    pub fn new(options: ShaderOptions, gpu: &Gpu) -> Self {
        let is_wanted = options.effects.without(Effects::POST_PROCESS) != options.effects;
        Self { options, has_post_process: is_wanted && gpu.draws_floats }
    }

    pub fn samples(self) -> u32 {
        if self.options.effects.has(Effect::Antialias) { 4 } else { 1 }
    }

    /// Of the main pass.
    pub fn format(self, gpu: &Gpu) -> TextureFormat {
        if self.has_post_process { SCENE_FORMAT } else { gpu.format }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Module {
    City,
    Rooms,
    PostProcess,
    Casters,
    GroundMap,
}

/// A file of `shaders`, as the build script has minified it.
macro_rules! source {
    ($name:ident) => {
        include_str!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".wgsl"))
    };
}

impl Module {
    /// `shading` without what this module does not read, so that a change of that compiles nothing again.
    pub fn key(self, shading: Shading) -> Shading {
        let options = match self {
            Self::City => shading.options,
            Self::Rooms => ShaderOptions { is_dark: false, is_wet: false, is_foggy: false, ..shading.options },
            Self::PostProcess => ShaderOptions { is_foggy: false, ..shading.options },
            Self::Casters | Self::GroundMap => return Shading::default(),
        };
        Shading { options, ..shading }
    }

    pub fn compile(self, gpu: &Gpu, shading: Shading) -> wgpu::ShaderModule {
        let placement = source!(placement);
        let light = source!(light);
        let city = [placement, light, source!(window), source!(surface), source!(material), source!(overlay)];
        let files: [&[&str]; 2] = match self {
            Self::City if shading.options.is_per_pixel => {
                [&city, &[source!(pixel_lit), source!(ornament), source!(distant), source!(sky)]]
            }
            Self::City => [&city, &[source!(vertex_lit)]],
            Self::Rooms => [&[placement, light], &[source!(room)]],
            Self::PostProcess => [&[], &[source!(post_process)]],
            Self::Casters => [&[placement], &[source!(shadow)]],
            Self::GroundMap => [&[], &[source!(ground_map)]],
        };
        let mut text = constants(shading) + source!(frame);
        text.extend(files.into_iter().flatten().copied());
        let source = wgpu::ShaderSource::Wgsl(text.into());
        gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
    }
}

/// The switches of `shading`, and the materials' numbers.
fn constants(Shading { options, has_post_process }: Shading) -> String {
    let ShaderOptions { effects, is_per_pixel, is_dark, is_wet, is_foggy } = options;
    let mut text = format!("const HAS_POST_PROCESS = {has_post_process};\n");
    let radius = FIRST_CASCADE_RADIUS;
    for (name, value) in
        [("SKY_RINGS", SKY_RINGS), ("SKY_SECTORS", SKY_SECTORS as u32), ("FIRST_CASCADE_RADIUS", radius)]
    {
        _ = writeln!(text, "const {name} = {value}.0;");
    }
    for (name, is_so) in [("PER_PIXEL", is_per_pixel), ("DARK", is_dark), ("WET", is_wet), ("FOGGY", is_foggy)] {
        _ = writeln!(text, "const IS_{name} = {is_so};");
    }
    for &effect in Effect::ALL {
        _ = writeln!(text, "const HAS_{} = {};", effect.shader_name().to_ascii_uppercase(), effects.has(effect));
    }
    for &material in Material::ALL {
        _ = writeln!(text, "const {} = {}u;", material.name().to_ascii_uppercase(), material as u8);
    }
    text
}
