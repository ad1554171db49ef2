//! What is drawn between the buildings: ground, markings, barriers, and the props that stand on them.

mod barriers;
mod canopy;
mod far_trees;
mod furniture;
mod ground;
mod junctions;
mod markings;
mod people;
mod props;
mod trees;
mod vehicles;
mod ways;

pub use canopy::build_canopy;
pub use furniture::{SIGN_HEIGHT, SIGN_PLATE, SIGNAL_HEADS};
pub use ground::build_underlay;
pub use junctions::furnish_junctions;
pub use people::{IS_BRAKING, IS_DRIVEN};
pub use props::{Lamp, StreetModel, model, obstacle, place_props, vehicle};
pub use ways::{Walk, Ways};

use crate::geometry::Bounds;
use crate::mesh::{Cluster, Mesh, Scatter};
use crate::tile::{OVERVIEW_LEVEL, Tile};

/// Adds a tile's fixed surfaces, for a tile of the quadtree at `level`. Level 0 has kerbs and every marking; higher
/// ones have less, and hold their trees too, since those are too many to place each frame. Above the level of overviews
/// only large grounds are left, which need [`build_underlay`].
pub fn build_land(tile: &Tile, level: u8, mesh: &mut Mesh) {
    let first = mesh.vertices.len() as u32;
    mesh.vertices.extend_from_slice(&tile.terrain.mesh.vertices);
    mesh.indices.extend(tile.terrain.mesh.indices.iter().map(|index| first + index));
    // Grounds, barriers and markings are modelled with heights above the ground.
    let first = mesh.vertices.len();
    for ground in &tile.grounds {
        ground::build(ground, level, mesh);
    }
    for barrier in tile.barriers.iter().filter(|_| level <= OVERVIEW_LEVEL) {
        barriers::build(barrier, level, mesh);
    }
    for street in tile.streets.iter().filter(|_| level <= 1) {
        markings::paint(street, level == 0, mesh);
    }
    tile.heightfield.drape(&mut mesh.vertices[first..]);
    if level > 0 {
        far_trees::build(&tile.props, level, mesh);
    }
}

/// Adds the instances that a tile's terrain brings with it.
pub fn place_terrain(tile: &Tile, scatter: &mut Scatter) {
    /// They are culled in runs of this many, and none reaches further than this from its foot, in metres.
    const RUN: usize = 48;
    const RADIUS: f32 = 10.0;
    for run in tile.terrain.instances.chunks(RUN) {
        scatter.instances.extend_from_slice(run);
        scatter.close(Cluster::within(Bounds::around(run.iter().map(|instance| instance.position)).grown(RADIUS)));
    }
}
