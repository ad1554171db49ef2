//! Where the shadow cascades lie, and when they are redrawn.
//!
//! Each is a square about the camera rather than a slice of its frustum, so turning never changes one, and each is
//! kept until the camera strays from its middle, the sun moves, or its tiles change. The far tiles that a turn brings
//! into view are added to what it holds. Cars and people have a small map of their own, which is the only one that is
//! drawn in every frame.

use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec2, Vec3, Vec3Swizzles, vec3};

use super::request::MapBudget;
use crate::draw::{CASCADES, Cascade, DrawList, FIRST_CASCADE_RADIUS, MOVERS_MAP_SIZE, MapSizes, MapUpdate, Pass};
use crate::geometry::{Bounds, Frustum, Position};
use crate::mesh::lift;
use crate::tile::TileKey;
use crate::world::{Batches, Movers, Scene, SceneTile, Sight, View, Viewer, World};

/// Half of each cascade's side at street level, in metres. The larger two grow as the camera climbs.
const RADII: [f32; CASCADES] = [FIRST_CASCADE_RADIUS as f32, 140.0, 760.0];
/// The only one that low quality draws.
const LOW_QUALITY_CASCADE: usize = 1;
/// How far the camera may stray, as a share of the radius.
const SLACK: f32 = 0.22;
/// How far towards the sun and away from it casters are drawn, in metres.
const DEPTH: f32 = 2500.0;
/// How much coarser each cascade's models are than the eye's.
const COARSENESS: [f32; CASCADES] = [1.0, 2.5, 4.5];
/// The second cascade leaves out the ornaments that are thinner than its texels, but none this wide, in metres.
const MAX_LEAST_WIDTH: f32 = 0.2;
/// Half the side of the map of cars and people, in metres.
const MOVERS_RADIUS: f32 = 48.0;

/// In metres.
pub(super) fn first_texel(sizes: MapSizes) -> f32 {
    2.0 * RADII[0] / sizes.shadow as f32
}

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

    fn sight(&self, view: &View, coarseness: f32, least_width: f32) -> Sight {
        // A high sun reaches what stands out from any wall.
        let viewer = Viewer::Light { towards: self.key.xz(), least_width };
        Sight {
            frustum: Frustum::new(self.clip_from_eye(view.eye)),
            coarseness: coarseness / view.ranges.models,
            viewer,
        }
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

#[derive(Default)]
struct CascadeState {
    framing: Framing,
    /// The tiles that it holds, each with its stamp. They may since have left the scene.
    held: Vec<(TileKey, u32)>,
}

impl CascadeState {
    /// Takes in the tiles that `frustum` sees. Returns what that does to the map, and where in `held` the tiles start
    /// that have to be drawn.
    fn hold(&mut self, scene: &Scene, frustum: &Frustum, has_moved: bool) -> (MapUpdate, usize) {
        let held = &mut self.held;
        let first_new = held.len();
        let seen = scene.tiles.iter().filter(|tile| frustum.sees(tile.bounds));
        let stamped = seen.map(|tile| (tile.key, tile.stamp));
        let mut is_stale = has_moved || held.is_empty();
        for (key, stamp) in stamped.clone() {
            if !held[..first_new].contains(&(key, stamp)) {
                is_stale |= held.iter().any(|&(other, _)| key.is_within(other) || other.is_within(key));
                held.push((key, stamp));
            }
        }
        if is_stale {
            held.clear();
            held.extend(stamped);
            return (MapUpdate::Redraw, 0);
        }
        (if held.len() > first_new { MapUpdate::Add } else { MapUpdate::Keep }, first_new)
    }
}

#[derive(Default)]
pub(super) struct Shadows {
    cascades: [CascadeState; CASCADES],
    movers: Framing,
    has_drawn_movers: bool,
}

impl Shadows {
    /// From the eye into the first cascade, and from there to each map.
    pub fn lookups(&self, eye: Position) -> (Mat4, [Cascade; CASCADES + 1]) {
        let first = self.cascades[0].framing;
        let into_first = first.clip_from_eye(eye);
        let cascades = std::array::from_fn(|index| {
            let own = self.cascades.get(index).map_or(self.movers, |cascade| cascade.framing);
            let scale = first.radius / own.radius;
            let origin = into_first.w_axis.truncate() * vec3(scale, scale, 1.0);
            Cascade { offset: own.clip_from_eye(eye).w_axis.truncate() - origin, scale }
        });
        (into_first, cascades)
    }

    /// Lays the map of cars and people ahead of the eye. `key` points towards the light.
    pub fn frame_movers(&mut self, view: &View, heading: Vec2, key: Vec3) {
        let centre = view.eye.at_height(view.ground.under_eye).moved(lift(heading, 0.0) * MOVERS_RADIUS * 0.75);
        self.movers = Framing { centre, key, radius: MOVERS_RADIUS }.snapped(MOVERS_MAP_SIZE);
    }

    pub fn plan_movers(
        &mut self,
        world: &mut World,
        view: &View,
        movers: &mut Movers,
        batches: &mut Batches,
        list: &mut DrawList,
    ) {
        let pass = &mut list.shadows[CASCADES];
        let was_empty = std::mem::replace(&mut self.has_drawn_movers, true) && pass.instances.draws.is_empty();
        pass.clip_from_eye = self.movers.clip_from_eye(view.eye);
        let sight = self.movers.sight(view, COARSENESS[1], f32::INFINITY);
        // Only cascades have the shadows of leaves.
        let takes = |bounds: Bounds, pass: Pass| pass == Pass::Solid && view.frustum.sees(bounds.grown(6.0));
        world.gather_movers(movers, batches, &sight, &takes);
        batches.drain_into(&world.models, &mut pass.instances);
        pass.update = if was_empty && pass.instances.draws.is_empty() { MapUpdate::Keep } else { MapUpdate::Redraw };
    }

    pub fn plan_cascades(
        &mut self,
        world: &mut World,
        view: &View,
        key: Vec3,
        budget: &mut MapBudget,
        batches: &mut Batches,
        list: &mut DrawList,
    ) {
        let zoom = ((1.0 + (view.eye.offset.y - view.ground.under_eye) / 90.0) as u32).max(1).next_power_of_two().min(8)
            as f32;
        let radii =
            [RADII[0], RADII[1] * zoom, (RADII[2] * zoom.sqrt()).min(view.ranges.view.max(RADII[1] * zoom * 1.5))];
        for (index, (cascade, pass)) in self.cascades.iter_mut().zip(&mut list.shadows).enumerate() {
            let centre = if index == 0 { view.eye } else { view.eye.at_height(view.ground.under_eye) };
            let wanted = Framing { centre, key, radius: radii[index] };
            let old = cascade.framing;
            let strayed = centre.relative_to(old.centre).length() / (SLACK * wanted.radius);
            let is_other = old.key != wanted.key || (old.radius / wanted.radius - 1.0).abs() > 0.1;
            if !is_other && strayed < 2.0 && !cascade.held.is_empty() && budget.defer() {
                continue;
            }
            if is_other || strayed > 1.0 {
                cascade.framing = wanted.snapped(list.map_sizes.shadow);
            }
            if !list.options.is_per_pixel && index != LOW_QUALITY_CASCADE {
                continue;
            }

            pass.clip_from_eye = cascade.framing.clip_from_eye(view.eye);
            let frustum = Frustum::new(pass.clip_from_eye);
            let (update, first_new) = cascade.hold(&world.scene, &frustum, cascade.framing != old);
            pass.update = update;
            if update == MapUpdate::Keep {
                continue;
            }
            budget.has_drawn = true;
            let is_new = |tile: &SceneTile| cascade.held[first_new..].iter().any(|&(key, _)| key == tile.key);
            world.scene.list_tiles(&is_new, &mut pass.tiles);

            // The last cascade's texels are wider than any ornament.
            let has_near_lod = index + 1 < CASCADES;
            let texel = 2.0 * cascade.framing.radius / list.map_sizes.shadow as f32;
            let least_width = [0.0, texel.min(MAX_LEAST_WIDTH), f32::INFINITY][index];
            let sight = cascade.framing.sight(view, COARSENESS[index], least_width);
            if update == MapUpdate::Redraw {
                world.gather(batches, &sight);
            } else {
                world.gather_tiles(batches, &sight, &is_new);
            }
            pass.has_near_lod = has_near_lod;
            batches.drain_into(&world.models, &mut pass.instances);
        }
    }
}
