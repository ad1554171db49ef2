//! Which cells of the sky's dome may show. See `dome_corner` in `shaders/light.wgsl`.

use glam::Vec3;

use crate::draw::{DrawList, SKY_RINGS, SKY_SECTORS};
use crate::world::{View, World, sectors_between};

/// The rings that lie under the horizon.
const RINGS_BELOW: f32 = 4.0;
/// The share of the view's range within which there is sure to be ground.
const SOLID_GROUND: f32 = 0.7;

/// Fills in the skyline of the frame's uniform.
pub(super) fn plan(world: &World, view: &View, list: &mut DrawList) {
    let frame = &mut list.frame;
    list.city.sky = sectors_between(&view.frustum.edges());
    let ground = (view.ground.lowest - view.eye.offset.y).min(0.0) / (view.ranges.view * SOLID_GROUND) - 0.01;
    for sector in list.city.sky.clone().map(|sector| sector as usize % SKY_SECTORS) {
        frame.skyline[sector / 16][sector % 16] = hidden_rings(world.skyline(sector).max(ground));
    }
}

/// How many cells of a sector lie under a slope.
fn hidden_rings(slope: f32) -> u8 {
    // A cell's upper edge is a chord, which is nearer than its ends.
    let slope = slope.min(100.0) * if slope > 0.0 { 0.995 } else { 1.0 };
    let sine = Vec3::new(1.0, slope, 0.0).normalize().y;
    let rings = if sine > 0.0 { sine.sqrt() * (SKY_RINGS as f32 - RINGS_BELOW) } else { -(-sine).sqrt() * RINGS_BELOW };
    (RINGS_BELOW + rings) as u8
}
