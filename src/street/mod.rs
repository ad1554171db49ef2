//! What is drawn between the buildings: ground, markings, barriers, and the props that stand on them.

mod barriers;
mod canopy;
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
pub use junctions::furnish_junctions;
pub use people::{IS_BRAKING, IS_DRIVEN};
pub use props::{Lamp, StreetModel, model, obstacle, place_props, vehicle};
pub use ways::{Walk, Ways};

use crate::mesh::Mesh;
use crate::tile::Tile;

/// Adds a tile's fixed surfaces, for a tile of the quadtree at `level`. Level 0 has kerbs and every marking; higher
/// ones have less, and hold their trees too, since those are too many to place each frame.
pub fn build_land(tile: &Tile, level: u8, mesh: &mut Mesh) {
    for ground in &tile.grounds {
        ground::build(ground, level == 0, mesh);
    }
    for barrier in &tile.barriers {
        barriers::build(barrier, level, mesh);
    }
    for street in tile.streets.iter().filter(|_| level <= 1) {
        markings::paint(street, level == 0, mesh);
    }
    for prop in tile.props.iter().filter(|_| level > 0) {
        trees::build_distant(prop, level, mesh);
    }
}
