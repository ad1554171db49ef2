//! A plan of the streets around the camera that says how much sky each spot sees and how much lamplight falls on it.
//! It gives soft shade and any number of lamps for one texture read a pixel.

use glam::{Mat4, Vec2, Vec3, Vec3Swizzles, Vec4};
use wgpu::{BlendOperation, BufferUsages, TextureFormat};

use super::Gpu;
use super::geometry::Counts;
use super::globals::Projector;
use super::lighting::Prepass;
use super::pipelines::{GROUND_MAP, IMAGE, LAMPS, Layouts, Recipe, Shading, VERTICES, blend, layout, shader};
use super::resources::{Attachment, Buffer, Texture, TextureShape, begin_pass, bind_group};
use crate::geometry::{Bounds, CELL_SIZE, Position, Rect};
use crate::street::Lamp;
use crate::world::World;

/// In metres. A whole number of them make the step by which the map moves, so that it does not swim.
const TEXEL: f32 = 1.5625;
/// The map moves in steps of this many cells.
const STEP: i32 = 2;
/// Lamps are drawn this far away, in metres, though their light ends with the map.
const HALO_REACH: f32 = 1100.0;
const FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

pub struct GroundMap {
    pub size: u32,
    pub map: Texture,
    heights: Texture,
    heights_group: wgpu::BindGroup,
    centre: Position,
    signature: Option<u32>,
    lamp_signature: Option<u32>,
    lamps: Option<Buffer>,
    lamp_count: u32,
    height: wgpu::RenderPipeline,
    sky: wgpu::RenderPipeline,
    lamp: wgpu::RenderPipeline,
}

impl GroundMap {
    pub fn new(gpu: &Gpu, layouts: &Layouts, casters: &wgpu::ShaderModule, size: u32) -> Self {
        let [map, heights] = [(); 2].map(|()| Texture::new(gpu, TextureShape::drawn(FORMAT, (size, size))));
        let (module, heights_layout) = (shader(gpu, Shading::default(), &[GROUND_MAP]), layout(gpu, &[IMAGE]));
        let (tile_groups, map_groups) = ([&layouts.globals, &layouts.tile], [&layouts.globals, &heights_layout]);
        let height = Recipe {
            entries: ["height_vertex", "height_fragment"],
            buffers: &[VERTICES],
            color: Some((FORMAT, Some(blend(BlendOperation::Max)))),
            ..Recipe::new(casters, &tile_groups)
        };
        let added =
            Recipe { color: Some((FORMAT, Some(blend(BlendOperation::Add)))), ..Recipe::new(&module, &map_groups) };
        Self {
            size,
            heights_group: bind_group(gpu, &heights_layout, &[heights.binding()]),
            centre: Position::default(),
            signature: None,
            lamp_signature: None,
            lamps: None,
            lamp_count: 0,
            height: height.build(gpu),
            sky: Recipe { entries: ["map_vertex", "sky_fragment"], ..added }.build(gpu),
            lamp: Recipe { entries: ["lamp_vertex", "lamp_fragment"], buffers: &[LAMPS], is_quads: true, ..added }
                .build(gpu),
            map,
            heights,
        }
    }

    /// The map's centre relative to `eye`, and its width, in metres.
    pub fn placement(&self, eye: Position) -> (Vec2, f32) {
        (self.centre.relative_to(eye).xz(), self.size as f32 * TEXEL)
    }

    pub fn refresh(&mut self, prepass: &mut Prepass, world: &World) {
        let Prepass { gpu, encoder, globals, geometry, counts, turns } = prepass;
        let eye = world.scene.eye;
        let strayed = eye.relative_to(self.centre).xz().abs().max_element() / (STEP as f32 * CELL_SIZE);
        if self.signature.is_some() && strayed < 2.0 && turns.put_off() {
            return;
        } else if strayed > 1.0 {
            self.centre =
                Position { cell: (eye.cell + 1).div_euclid(glam::IVec2::splat(STEP)) * STEP, offset: Vec3::ZERO };
            self.signature = None;
        }
        let (centre, width) = self.placement(eye);
        let within =
            |reach: f32| move |bounds: Bounds| bounds.ground().overlaps(Rect::new(centre, centre).grown(reach));
        let signature = world.scene.signature(|tile| within(width / 2.0)(tile.bounds));
        let lamp_signature = signature.wrapping_add(world.scene.signature(|tile| within(HALO_REACH)(tile.bounds)));
        if self.lamp_signature.replace(lamp_signature) != Some(lamp_signature) || self.signature.is_none() {
            let lamps: Vec<Lamp> = world.lamps(self.centre.relative_to(eye), HALO_REACH).collect();
            let bytes = bytemuck::cast_slice(&lamps);
            Buffer::at_least(&mut self.lamps, gpu, BufferUsages::VERTEX, bytes.len()).write(gpu, 0, bytes);
            self.lamp_count = lamps.len() as u32;
        }
        if self.signature.replace(signature) == Some(signature) {
            return;
        }

        // East is right and north is up; height is dropped.
        let scale = 2.0 / width;
        let translation = Vec4::new(-centre.x * scale, centre.y * scale, 0.5, 1.0);
        let clip_from_eye = Mat4::from_cols(Vec4::X * scale, Vec4::ZERO, Vec4::NEG_Y * scale, translation);
        globals.write_projection(gpu, Projector::GroundMap, clip_from_eye, false);

        let mut pass = begin_pass(encoder, "ground map", Some(Attachment::Cleared(&self.heights.view)), None);
        globals.bind(&mut pass, Projector::GroundMap);
        pass.set_pipeline(&self.height);
        geometry.draw_tiles(&mut pass, &world.scene, &|tile| within(width / 2.0)(tile.bounds), counts);
        drop(pass);

        let mut pass = begin_pass(encoder, "ground map", Some(Attachment::Cleared(&self.map.view)), None);
        globals.bind(&mut pass, Projector::GroundMap);
        pass.set_bind_group(1, &self.heights_group, &[]);
        pass.set_pipeline(&self.sky);
        counts.draw_shapes(&mut pass, 3, 1);
        pass.set_pipeline(&self.lamp);
        self.draw_lamps(&mut pass, counts);
    }

    /// Draws four corners for each lamp, whose position is relative to the map's centre.
    pub fn draw_lamps(&self, pass: &mut wgpu::RenderPass, counts: &mut Counts) {
        if let Some(lamps) = self.lamps.as_ref().filter(|_| self.lamp_count > 0) {
            pass.set_vertex_buffer(0, lamps.raw.slice(..));
            counts.draw_shapes(pass, 4, self.lamp_count);
        }
    }
}
