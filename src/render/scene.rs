//! The city in the main pass: its pipelines, and the order that wastes least on what does not show.

use wgpu::RenderPipeline;

use super::Gpu;
use super::geometry::{Counts, Geometry, InstanceList};
use super::ground_map::GroundMap;
use super::pipelines::{LAMPS, LIGHT, OVERLAY, PLACEMENT, PLAIN, SHADING, SKY, SKY_GRID, SURFACE, WINDOW};
use super::pipelines::{Layouts, Recipe, Shading, VERTICES, shader};
use crate::play::Visit;
use crate::world::{Cover, Pass, Sheen};

/// The streaks of rain about the eye.
const RAINDROPS: u32 = 5000;

pub struct ScenePipelines {
    pub shading: Shading,
    /// By [`Cover`] and by [`Sheen`].
    tiles: [RenderPipeline; 3],
    solids: [RenderPipeline; 3],
    cutout: RenderPipeline,
    sky: RenderPipeline,
    blot: RenderPipeline,
    halo: RenderPipeline,
    rain: Option<RenderPipeline>,
}

impl ScenePipelines {
    pub fn new(gpu: &Gpu, layouts: &Layouts, shading: Shading) -> Self {
        let own = if shading.is_fine { [SHADING, SKY] } else { [PLAIN, ""] };
        let module = shader(gpu, shading, &[PLACEMENT, LIGHT, WINDOW, SURFACE, own[0], own[1], OVERLAY]);
        let groups = [&layouts.globals, &layouts.tile, &layouts.lighting];
        let solid = Recipe::new(&module, &groups).solid(gpu, shading);
        let (tile, sheer) = (Recipe { buffers: &[VERTICES], ..solid }, Recipe { culls: false, ..solid.sheer() });
        let strips = Recipe { buffers: &[], is_quads: true, ..sheer };
        let build = |recipe: Recipe, entries| Recipe { entries, ..recipe }.build(gpu);
        let (tiles, solids) = if shading.is_fine {
            (
                ["wall_fragment", "land_fragment", "distant_fragment"].map(|name| build(tile, ["tile_vertex", name])),
                ["matt_fragment", "shiny_fragment", "pane_fragment"].map(|name| build(solid, ["model_vertex", name])),
            )
        } else {
            let (wall, matt) =
                (build(tile, ["wall_vertex", "wall_fragment"]), build(solid, ["model_vertex", "matt_fragment"]));
            ([wall.clone(), build(tile, ["land_vertex", "matt_fragment"]), wall], [matt.clone(), matt.clone(), matt])
        };
        Self {
            shading,
            tiles,
            solids,
            cutout: build(Recipe { culls: false, ..solid }, ["leaf_vertex", "cutout_fragment"]),
            sky: build(Recipe { color: solid.color, ..strips }, ["sky_vertex", "sky_fragment"]),
            blot: build(sheer, ["blot_vertex", "blot_fragment"]),
            halo: build(Recipe { buffers: &[LAMPS], ..strips }, ["halo_vertex", "halo_fragment"]),
            rain: shading.is_wet.then(|| build(strips, ["rain_vertex", "rain_fragment"])),
        }
    }

    /// What hides comes before what it hides: trees and cars before walls, and a frame before its pane.
    pub fn draw_opaque(
        &self,
        pass: &mut wgpu::RenderPass,
        visit: &Visit,
        geometry: &Geometry,
        instances: &InstanceList,
        counts: &mut Counts,
    ) {
        pass.set_pipeline(&self.cutout);
        geometry.draw_instances(pass, instances, Pass::Cutout, counts);
        for sheen in [Sheen::Shiny, Sheen::Matt, Sheen::Pane] {
            pass.set_pipeline(&self.solids[sheen as usize]);
            geometry.draw_sheen(pass, instances, Pass::Solid, Some(sheen), counts);
        }
        for cover in [Cover::Buildings, Cover::Land, Cover::Distant] {
            pass.set_pipeline(&self.tiles[cover as usize]);
            geometry.draw_runs(pass, &visit.world.scene, cover, counts);
        }
    }

    /// The sky, and what is blended over all else.
    pub fn draw_sheer(
        &self,
        pass: &mut wgpu::RenderPass,
        visit: &Visit,
        (geometry, instances, ground_map): (&Geometry, &InstanceList, &GroundMap),
        counts: &mut Counts,
    ) {
        pass.set_pipeline(&self.sky);
        let (corners, strips) = if self.shading.is_fine { (3, 1) } else { (2 * SKY_GRID + 2, SKY_GRID) };
        counts.draw_shapes(pass, corners, strips);
        pass.set_pipeline(&self.blot);
        geometry.draw_instances(pass, instances, Pass::Blot, counts);
        if visit.sky.night > 0.0 {
            pass.set_pipeline(&self.halo);
            ground_map.draw_lamps(pass, counts);
        }
        if let Some(rain) = &self.rain {
            pass.set_pipeline(rain);
            counts.draw_shapes(pass, 4, RAINDROPS);
        }
    }
}
