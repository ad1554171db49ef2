//! The main pass, in the order that wastes least on what does not show.

use wgpu::RenderPass;

use super::Gpu;
use super::geometry::Mirror;
use super::globals::Projector;
use super::layouts::Layouts;
use super::lighting::Lighting;
use super::programs::Program;
use super::recorder::Recorder;
use super::resources::set_scissor;
use super::rooms::Rooms;
use crate::draw::{DepthLayer, DrawList, InstanceDraw, Pass, SKY_RINGS, ShaderVariant, TilePart};
use crate::geometry::Rect;
use crate::interior::SCREEN;

/// The streaks of rain about the eye.
const RAINDROPS: u32 = 5000;

#[derive(Default)]
pub struct Scene {
    instances: Mirror,
    /// Made for the first room that shows.
    rooms: Option<Rooms>,
}

impl Scene {
    pub fn upload(&mut self, gpu: &Gpu, layouts: &Layouts, list: &DrawList) {
        self.instances.upload(gpu, wgpu::BufferUsages::VERTEX, &list.city.instances.bundles, 20_000);
        if !list.rooms.draws.is_empty() {
            self.rooms.get_or_insert_with(|| Rooms::new(gpu, layouts)).upload(gpu, list);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, recorder: &mut Recorder, lighting: &Lighting) {
        let list = recorder.list;
        let draws_before = recorder.counts.draws;
        recorder.globals.bind(pass, Projector::Eye);
        recorder.geometry.bind_placement(pass);
        pass.set_bind_group(2, &lighting.bind_group, &[]);
        // The city is shaded only where an opening shows it.
        let portal_rect = list.city.scissor.unwrap_or(Rect::new(SCREEN.min, SCREEN.min));

        self.draw_rooms(pass, recorder, DepthLayer::Foremost, Pass::Solid);
        set_layer(pass, list, DepthLayer::AmongCity, portal_rect);
        self.draw_opaque(pass, recorder);
        self.draw_rooms(pass, recorder, DepthLayer::AmongCity, Pass::Solid);
        set_layer(pass, list, DepthLayer::AmongCity, portal_rect);
        self.draw_transparent(pass, recorder, lighting);
        self.draw_rooms(pass, recorder, DepthLayer::AmongCity, Pass::Transparent);
        self.draw_rooms(pass, recorder, DepthLayer::Foremost, Pass::Transparent);
        recorder.counts.end_pass(draws_before);
    }

    fn draw_rooms(&self, pass: &mut RenderPass, recorder: &mut Recorder, layer: DepthLayer, which: Pass) {
        if let Some(rooms) = self.rooms.as_ref().filter(|_| recorder.list.rooms.has(layer)) {
            set_layer(pass, recorder.list, layer, SCREEN);
            rooms.draw(pass, recorder, layer, which);
        }
    }

    /// What hides comes before what it hides: cars and ornaments before walls, and a frame before its pane.
    fn draw_opaque(&self, pass: &mut RenderPass, recorder: &mut Recorder) {
        let instances = &recorder.list.city.instances;
        recorder.bind_instances(pass, instances, &self.instances);
        for (program, variant) in [
            (Program::ShinyByVertex, ShaderVariant::ShinyByVertex),
            (Program::MattByVertex, ShaderVariant::MattByVertex),
            (Program::Shiny, ShaderVariant::Shiny),
            (Program::Matt, ShaderVariant::Matt),
            (Program::Pane, ShaderVariant::Pane),
        ] {
            let takes = |draw: &InstanceDraw| draw.pass == Pass::Solid && draw.variant == variant;
            recorder.draw_instances(pass, program, instances, &takes);
        }
        recorder.draw_runs(pass, Program::Wall, TilePart::Buildings);
        recorder.draw_runs(pass, Program::Land, TilePart::Land);
        recorder.draw_runs(pass, Program::Distant, TilePart::Distant);
    }

    /// Leaves, the sky, and what is blended over all else. A tiled GPU drops no hidden pixels past a shader that discards.
    fn draw_transparent(&self, pass: &mut RenderPass, recorder: &mut Recorder, lighting: &Lighting) {
        let DrawList { options, city, .. } = recorder.list;
        recorder.bind_instances(pass, &city.instances, &self.instances);
        recorder.draw_instances(pass, Program::Cutout, &city.instances, &|draw| draw.pass == Pass::Cutout);
        if city.scissor.is_some() {
            recorder.draw_shapes(pass, Program::Sky, 2 * SKY_RINGS + 2, city.sky.clone());
        }
        recorder.draw_instances(pass, Program::BlobShadow, &city.instances, &|draw| draw.pass == Pass::Transparent);
        if city.has_halos {
            lighting.ground_map.draw_lamps(pass, recorder, Program::Halo);
        }
        if options.is_wet {
            recorder.draw_shapes(pass, Program::Rain, 4, 0..RAINDROPS);
        }
    }
}

/// Sets the depth range of a layer, and the scissor to a rectangle in clip space.
fn set_layer(pass: &mut RenderPass, list: &DrawList, layer: DepthLayer, scissor: Rect) {
    let middle = if list.rooms.has(DepthLayer::Foremost) { 0.5 } else { 1.0 };
    let [least, most] = if layer == DepthLayer::Foremost { [middle, 1.0] } else { [0.0, middle] };
    pass.set_viewport(0.0, 0.0, list.size.0 as f32, list.size.1 as f32, least, most);
    set_scissor(pass, list.size, scissor);
}
