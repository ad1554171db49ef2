//! Bind group 2: the shadow cascades, the ground map and the sky map.

use glam::Vec3;

use super::Gpu;
use super::geometry::{Counts, Geometry};
use super::globals::Globals;
use super::ground_map::GroundMap;
use super::pipelines::{Layouts, PLACEMENT, SHADOW, Shading, shader};
use super::resources::{Texture, TextureShape, bind_group};
use super::shadows::Shadows;
use crate::play::{Effect, Grade, SKY_MAP_SIZE, Visit, Weather};
use crate::world::View;

/// What a pass that is drawn ahead of the main one needs.
pub struct Prepass<'a> {
    pub gpu: &'a Gpu,
    pub encoder: &'a mut wgpu::CommandEncoder,
    pub globals: &'a Globals,
    pub geometry: &'a mut Geometry,
    pub counts: &'a mut Counts,
    pub turns: &'a mut Turns,
}

/// In play the kept maps take turns, so that no frame redraws more than one that could have waited.
#[derive(Default)]
pub struct Turns {
    pub are_taken: bool,
    /// Whether this frame has redrawn a map, and whether it has passed one over.
    pub has_drawn: bool,
    pub is_behind: bool,
}

impl Turns {
    /// Whether a map that still serves is left for the next frame.
    pub fn put_off(&mut self) -> bool {
        self.is_behind |= self.are_taken && self.has_drawn;
        self.is_behind
    }
}

pub struct Lighting {
    pub shadows: Shadows,
    pub ground_map: GroundMap,
    sky_map: Texture,
    /// The hour and the weather that the sky map shows.
    sky: Option<(f32, Weather)>,
    pub bind_group: wgpu::BindGroup,
}

impl Lighting {
    pub fn new(gpu: &Gpu, layouts: &Layouts, grade: &Grade) -> Self {
        let casters = shader(gpu, Shading::default(), &[PLACEMENT, SHADOW]);
        let shadows = Shadows::new(gpu, layouts, &casters, grade.shadow_size);
        let ground_map = GroundMap::new(gpu, layouts, &casters, grade.ground_map_size);
        let sky_size = (SKY_MAP_SIZE.0 as u32, SKY_MAP_SIZE.1 as u32);
        let sky_map = Texture::new(gpu, TextureShape::written(wgpu::TextureFormat::Rgb9e5Ufloat, sky_size));
        let comparing = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            compare: Some(wgpu::CompareFunction::LessEqual),
            ..Default::default()
        });
        let resources = [
            shadows.maps.binding(),
            wgpu::BindingResource::Sampler(&comparing),
            ground_map.map.binding(),
            sky_map.binding(),
            shadows.movers_map.binding(),
        ];
        let bind_group = bind_group(gpu, &layouts.lighting, &resources);
        Self { shadows, ground_map, sky_map, sky: None, bind_group }
    }

    pub fn fits(&self, grade: &Grade) -> bool {
        (self.shadows.size, self.ground_map.size) == (grade.shadow_size, grade.ground_map_size)
    }

    /// Redraws whatever is out of date.
    pub fn refresh(&mut self, prepass: &mut Prepass, visit: &mut Visit, view: &View) {
        let sky = Some((visit.sky.hour, visit.sky.weather));
        if std::mem::replace(&mut self.sky, sky) != sky {
            let texels: Vec<u32> = visit.sky.map.iter().copied().map(shared_exponent).collect();
            self.sky_map.write(prepass.gpu, 0, 0, bytemuck::cast_slice(&texels));
        }
        let grade = visit.grade();
        if grade.effects.has(Effect::Shadows) {
            self.shadows.refresh(prepass, visit, view);
            if grade.is_fine {
                self.shadows.cast_movers(prepass, visit, view);
            }
        }
        self.ground_map.refresh(prepass, &visit.world);
    }
}

/// A colour in the RGB9E5 format, which both back ends can filter.
fn shared_exponent(color: Vec3) -> u32 {
    let exponent = libm::frexpf(color.max_element()).1.clamp(-15, 16);
    let [r, g, b] = color.to_array().map(|channel| ((libm::ldexpf(channel, 9 - exponent) + 0.5) as u32).min(511));
    r | g << 9 | b << 18 | ((exponent + 15) as u32) << 27
}
