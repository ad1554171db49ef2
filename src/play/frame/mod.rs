//! Fills the draw list for a visit: culls, and works out what the GPU lacks and which of its maps are out of date.

mod ground_map;
mod request;
mod rooms;
mod shadows;
mod sky;
mod uniform;

use glam::Vec3;

pub use request::FrameRequest;
use request::MapBudget;
use rooms::RoomSlots;
use uniform::Maps;

use super::Visit;
use crate::draw::{DrawList, Effect, MAX_NEAR_LOD_MASKS, MapSizes, MapUpdate, TileDraw, tile_bits};
use crate::tile::TileKey;
use crate::world::{Batches, Models, Movers, Scene, Variants};

/// The draws that a frame tries to keep to.
const DRAW_BUDGET: usize = 200;

/// It remembers what its lists have put on the GPU, so a new device or a new world takes a new builder.
#[derive(Default)]
pub struct FrameBuilder {
    list: DrawList,
    batches: Batches,
    maps: Maps,
    rooms: RoomSlots,
    mover_records: Vec<Option<u32>>,
    /// The generation of the models' meshes that the GPU has, and how many of them.
    models: (u32, usize),
}

impl FrameBuilder {
    /// The last list that was built.
    pub fn list(&self) -> &DrawList {
        &self.list
    }

    /// Unless it must be `complete`, a frame may leave a map that is out of date to the next.
    pub fn build(&mut self, visit: &mut Visit, request: &FrameRequest, complete: bool) -> &DrawList {
        let Self { list, batches, maps, mover_records, .. } = self;
        let preset = visit.preset();
        let map_sizes = MapSizes { shadow: preset.shadow_size, ground: preset.ground_map_size };
        if std::mem::replace(&mut list.map_sizes, map_sizes) != map_sizes {
            *maps = Maps::default();
        }
        list.size = request.size;
        list.options = preset.shader_options(visit.sky.weather, visit.sky.night);
        list.begin_frame();
        list_tiles(&visit.world.scene, list);
        std::mem::swap(&mut batches.pool.records, &mut list.records);
        batches.pool.begin_frame();
        mover_records.clear();
        mover_records.resize(visit.life.instances.len(), None);
        let movers = &mut Movers { instances: &visit.life.instances, records: mover_records };
        // Rooms come first: their doors and glass then keep their records, however much traffic there is.
        list.city.clip_from_eye = request.camera.clip_from_eye();
        self.rooms.plan(&mut visit.world, visit.sky.key, batches, list);

        let sky = Some((visit.sky.hour, visit.sky.weather));
        if std::mem::replace(&mut maps.sky, sky) != sky {
            list.uploads.sky_map = Some(visit.sky.map.iter().copied().map(rgb9e5).collect());
        }
        let budget = &mut MapBudget { is_limited: !complete, has_drawn: false, is_behind: false };
        list.shadows.iter_mut().for_each(|pass| pass.update = MapUpdate::Keep);
        if preset.effects.has(Effect::Shadows) {
            maps.shadows.plan_cascades(&mut visit.world, &request.view, visit.sky.key, budget, batches, list);
            if preset.is_per_pixel {
                maps.shadows.frame_movers(&request.view, visit.look.heading(), visit.sky.key);
                maps.shadows.plan_movers(&mut visit.world, &request.view, movers, batches, list);
            }
        }
        maps.ground.plan(&visit.world, request.view.ground.under_eye, budget, list);
        list.is_behind = budget.is_behind;

        list.city.has_halos = visit.sky.night > 0.0;
        batches.variants = if preset.is_per_pixel { Variants::All } else { Variants::Thin };
        visit.world.fill_city_pass(
            &request.view,
            movers,
            DRAW_BUDGET.saturating_sub(list.other_draws()),
            batches,
            &mut list.city,
        );
        batches.variants = Variants::One;
        std::mem::swap(&mut batches.pool.records, &mut list.records);
        list.frame = uniform::frame_uniform(visit, request, maps, map_sizes);
        list.may_mirror =
            preset.effects.has(Effect::Ssr) && (list.options.is_wet || visit.world.may_show_river(&request.view));
        sky::plan(&visit.world, &request.view, list);
        self.upload_models(&visit.world.models);
        &self.list
    }

    /// Gathering builds the models that it meets, so this comes last.
    fn upload_models(&mut self, models: &Models) {
        let (generation, count) = std::mem::replace(&mut self.models, (models.generation, models.meshes.len()));
        let new = models.meshes.iter().skip(if generation == models.generation { count } else { 0 });
        new.for_each(|mesh| mesh.write(&mut self.list.models));
    }
}

fn list_tiles(scene: &Scene, list: &mut DrawList) {
    let mut masks = 1;
    list.near_lod_masks.write(0, &[[0; _]]);
    list.tiles.clear();
    for tile in &scene.tiles {
        let TileKey { x, z, level } = tile.key;
        let mut placement = tile_bits(x << level, z << level);
        if level == 0 && tile.near_lod_mask.iter().any(|&bits| bits != 0) && masks < MAX_NEAR_LOD_MASKS {
            list.near_lod_masks.write(masks, &[tile.near_lod_mask]);
            placement |= (masks as u32) << 24;
            masks += 1;
        }
        list.tiles.push(TileDraw { key: tile.key, placement });
    }
}

/// A colour with a shared exponent, which both back ends can filter.
fn rgb9e5(color: Vec3) -> u32 {
    let exponent = libm::frexpf(color.max_element()).1.clamp(-15, 16);
    let [r, g, b] = color.to_array().map(|channel| ((libm::ldexpf(channel, 9 - exponent) + 0.5) as u32).min(511));
    r | g << 9 | b << 18 | ((exponent + 15) as u32) << 27
}
