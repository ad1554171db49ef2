//! Shadow cascades. Each is a square about the camera rather than a slice of its frustum, so turning never changes
//! one, and each is kept until the camera strays from its middle, the sun moves, or its tiles change. The
//! far tiles that a turn brings into view are added to what it holds.
//! What moves has a small map of its own, which is the only one that is drawn in every frame.

use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec3, Vec4, vec4};
use wgpu::{CompareFunction, LoadOp};

use super::Gpu;
use super::geometry::InstanceList;
use super::globals::Projector;
use super::lighting::Prepass;
use super::pipelines::{DEPTH_FORMAT, INSTANCES, Layouts, Recipe, VERTICES};
use super::resources::{Texture, TextureShape, begin_pass};
use crate::geometry::{Bounds, Frustum, Position};
use crate::mesh::lift;
use crate::play::Visit;
use crate::tile::TileKey;
use crate::world::{Pass, SceneTile, Sight, View};

pub const CASCADES: usize = 3;

/// Half of each cascade's side at street level, in metres. The larger two grow as the camera climbs.
const RADII: [f32; CASCADES] = [30.0, 140.0, 760.0];
/// The only one that low quality draws.
const PLAIN_CASCADE: usize = 1;
/// How far the camera may stray, as a share of the radius.
const SLACK: f32 = 0.22;
/// How far towards the sun and away from it casters are drawn, in metres.
const DEPTH: f32 = 2500.0;
/// How much coarser each cascade's models are than the eye's.
const COARSENESS: [f32; CASCADES] = [1.0, 2.5, 4.5];

/// Half the side of the movers' map in metres, and its side in texels.
const MOVERS_RADIUS: f32 = 48.0;
const MOVERS_SIZE: u32 = 1024;

/// What a cascade was drawn for.
#[derive(Clone, Copy, Default, PartialEq)]
struct Framing {
    centre: Position,
    key: Vec3,
    radius: f32,
}

impl Framing {
    fn light_from_world(&self) -> Mat4 {
        view::look_to_mat4(Vec3::ZERO, -self.key, Vec3::Y)
    }

    fn clip_from_eye(&self, eye: Position) -> Mat4 {
        let projection = directx::orthographic(-self.radius, self.radius, -self.radius, self.radius, -DEPTH, DEPTH);
        projection * self.light_from_world() * Mat4::from_translation(eye.relative_to(self.centre))
    }

    /// Moves the centre onto the grid of texels, so that edges stay where they were when the cascade is redrawn.
    fn snapped(self, size: u32) -> Self {
        let (anchor, texel) = (TileKey::containing(self.centre, 4).origin(), 2.0 * self.radius / size as f32);
        let in_light = self.light_from_world().transform_vector3(self.centre.relative_to(anchor));
        let centre =
            anchor.moved(self.light_from_world().transpose().transform_vector3((in_light / texel).round() * texel));
        Self { centre, ..self }
    }
}

struct Cascade {
    view: wgpu::TextureView,
    framing: Framing,
    /// The tiles that it holds, each with its stamp. They may since have left the scene.
    held: Vec<(TileKey, u32)>,
    instances: InstanceList,
}

pub struct Shadows {
    pub size: u32,
    pub maps: Texture,
    cascades: [Cascade; CASCADES],
    pub movers_map: Texture,
    movers: (Framing, InstanceList),
    tile: wgpu::RenderPipeline,
    solid: wgpu::RenderPipeline,
    cutout: wgpu::RenderPipeline,
}

impl Shadows {
    pub fn new(gpu: &Gpu, layouts: &Layouts, casters: &wgpu::ShaderModule, size: u32) -> Self {
        let maps = Texture::new(
            gpu,
            TextureShape { layers: CASCADES as u32, ..TextureShape::drawn(DEPTH_FORMAT, (size, size)) },
        );
        let groups = [&layouts.globals, &layouts.tile];
        let solid = Recipe {
            entries: ["model_vertex", "solid_fragment"],
            buffers: &[VERTICES, INSTANCES],
            depth: Some((CompareFunction::Less, true)),
            slope_bias: 1.2,
            ..Recipe::new(casters, &groups)
        };
        let cascade = |index: usize| Cascade {
            view: maps.layer(index as u32),
            framing: Framing::default(),
            held: Vec::new(),
            instances: InstanceList::default(),
        };
        Self {
            size,
            cascades: std::array::from_fn(cascade),
            tile: Recipe { entries: ["tile_vertex", "solid_fragment"], buffers: &[VERTICES], ..solid }.build(gpu),
            solid: solid.build(gpu),
            cutout: Recipe { entries: ["model_vertex", "cutout_fragment"], ..solid }.build(gpu),
            movers_map: Texture::new(gpu, TextureShape::drawn(DEPTH_FORMAT, (MOVERS_SIZE, MOVERS_SIZE))),
            movers: Default::default(),
            maps,
        }
    }

    /// From the eye into the first cascade, and from there to each map: see `shaders/frame.wgsl`.
    pub fn lookups(&self, eye: Position) -> (Mat4, [Vec4; CASCADES + 1]) {
        let first = self.cascades[0].framing;
        let into_first = first.clip_from_eye(eye);
        let fits = std::array::from_fn(|index| {
            let own = self.cascades.get(index).map_or(self.movers.0, |cascade| cascade.framing);
            let scale = first.radius / own.radius;
            (own.clip_from_eye(eye).w_axis - into_first.w_axis * vec4(scale, scale, 1.0, 0.0)).with_w(scale)
        });
        (into_first, fits)
    }

    pub fn cast_movers(&mut self, prepass: &mut Prepass, visit: &mut Visit, view: &View) {
        let (Prepass { gpu, encoder, globals, geometry, counts, .. }, (framing, instances)) =
            (prepass, &mut self.movers);
        let centre = view.eye.at_height(0.0).moved(lift(visit.look.heading(), 0.0) * MOVERS_RADIUS * 0.75);
        *framing = Framing { centre, key: visit.sky.key, radius: MOVERS_RADIUS }.snapped(MOVERS_SIZE);
        let clip_from_eye = framing.clip_from_eye(view.eye);
        let frustum = Frustum::new(clip_from_eye);
        let sees = |bounds: Bounds| frustum.sees(bounds) && view.frustum.sees(bounds.grown(6.0));
        let sight = Sight { sees: &sees, coarseness: COARSENESS[1] / view.reach.models, is_eye: false };
        visit.world.gather_loose(&visit.life.instances, instances.begin(), &sight);
        instances.upload(gpu);
        geometry.upload_models(gpu, &visit.world.models);
        globals.write_projection(gpu, Projector::Cascade(CASCADES), clip_from_eye, false);

        let mut pass =
            begin_pass(encoder, "shadows of movers", None, Some((&self.movers_map.view, LoadOp::Clear(1.0))));
        globals.bind(&mut pass, Projector::Cascade(CASCADES));
        geometry.bind_no_tile(&mut pass);
        pass.set_pipeline(&self.solid);
        geometry.draw_instances(&mut pass, instances, Pass::Solid, counts);
    }

    /// In metres.
    pub fn first_texel(&self) -> f32 {
        2.0 * RADII[0] / self.size as f32
    }

    pub fn refresh(&mut self, prepass: &mut Prepass, visit: &mut Visit, view: &View) {
        let Prepass { gpu, encoder, globals, geometry, counts, turns } = prepass;
        let zoom = ((1.0 + view.eye.offset.y / 90.0) as u32).max(1).next_power_of_two().min(8) as f32;
        let radii =
            [RADII[0], RADII[1] * zoom, (RADII[2] * zoom.sqrt()).min(view.reach.view.max(RADII[1] * zoom * 1.5))];
        let is_fine = visit.grade().is_fine;
        for (index, cascade) in self.cascades.iter_mut().enumerate() {
            let centre = if index == 0 { view.eye } else { view.eye.at_height(0.0) };
            let wanted = Framing { centre, key: visit.sky.key, radius: radii[index] };
            let old = cascade.framing;
            let strayed = centre.relative_to(old.centre).length() / (SLACK * wanted.radius);
            let is_other = old.key != wanted.key || (old.radius / wanted.radius - 1.0).abs() > 0.1;
            if !is_other && strayed < 2.0 && !cascade.held.is_empty() && turns.put_off() {
                continue;
            } else if is_other || strayed > 1.0 {
                cascade.framing = wanted.snapped(self.size);
            }

            if !is_fine && index != PLAIN_CASCADE {
                continue;
            }
            let clip_from_eye = cascade.framing.clip_from_eye(view.eye);
            let frustum = Frustum::new(clip_from_eye);
            let sees = |bounds| frustum.sees(bounds);
            let Cascade { held, instances, .. } = cascade;
            let (scene, first_new) = (&visit.world.scene, held.len());
            let stamped = scene.tiles.iter().filter(|tile| sees(tile.bounds)).map(|tile| (tile.key, scene.stamp(tile)));
            let mut is_fresh = cascade.framing != old || held.is_empty();
            for (key, stamp) in stamped.clone() {
                if !held[..first_new].contains(&(key, stamp)) {
                    is_fresh |= held.iter().any(|&(other, _)| key.is_within(other) || other.is_within(key));
                    held.push((key, stamp));
                }
            }
            if is_fresh {
                held.clear();
                held.extend(stamped);
            }
            let new = &held[if is_fresh { 0 } else { first_new }..];
            if new.is_empty() && !is_fresh {
                continue;
            }
            turns.has_drawn = true;
            let is_new = |tile: &SceneTile| new.iter().any(|&(key, _)| key == tile.key);

            // The last cascade's texels are wider than any ornament.
            let is_dressed = index + 1 < CASCADES;
            let coarseness = COARSENESS[index] / view.reach.models;
            let sight = Sight { sees: &sees, coarseness, is_eye: false };
            if is_fresh {
                visit.world.gather(instances.begin(), &sight, &|_, _| is_dressed);
            } else {
                visit.world.gather_tiles(instances.begin(), &sight, &is_new, &|_, _| is_dressed);
            }
            instances.upload(gpu);
            geometry.upload_models(gpu, &visit.world.models);
            globals.write_projection(gpu, Projector::Cascade(index), clip_from_eye, is_dressed);

            let load = if is_fresh { LoadOp::Clear(1.0) } else { LoadOp::Load };
            let (mut pass, draws_before) =
                (begin_pass(encoder, "shadows", None, Some((&cascade.view, load))), counts.draws);
            globals.bind(&mut pass, Projector::Cascade(index));
            geometry.bind_no_tile(&mut pass);
            pass.set_pipeline(&self.tile);
            geometry.draw_tiles(&mut pass, &visit.world.scene, &is_new, counts);
            for (pipeline, which) in [(&self.solid, Pass::Solid), (&self.cutout, Pass::Cutout)] {
                pass.set_pipeline(pipeline);
                geometry.draw_instances(&mut pass, instances, which, counts);
            }
            counts.end_pass(draws_before);
        }
    }
}
