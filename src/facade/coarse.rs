//! Buildings in tiles of levels 1 and 2, which are seen only from outside and never swapped for a near LOD.

use super::detail::{Detail, Neighbours};
use super::{Styles, far_lod, roof};
use crate::mesh::Mesh;
use crate::shell::Shell;
use crate::tile::{Kind, Lot};

/// At level 2 a house's wing or garage that is smaller than this, in square metres, is only a roof.
const MIN_WING_AREA: f32 = 60.0;

/// Adds the walls and roofs of `lots[index]`, with heights above its elevation, less what the other lots hide.
pub fn build_coarse(lots: &[Lot], index: usize, level: u8, styles: &Styles, mesh: &mut Mesh) {
    let (lot, mut found) = (&lots[index], Vec::new());
    let detail = if level > 1 { Detail::Distant } else { Detail::Far };
    let (look, neighbours) = (styles.look(lot), Neighbours::of(lots, index, &mut found));
    let has_only_wings = lot.parts.len() > 1 && lot.parts[1..].iter().all(|part| part.footprint.area() < MIN_WING_AREA);
    let shell = if detail == Detail::Distant && lot.kind == Kind::House && has_only_wings {
        let mut main = lot.clone();
        main.parts.truncate(1);
        Shell::of(&main)
    } else {
        Shell::of(lot)
    };
    far_lod::build_walls(&shell, &look, detail, neighbours, mesh);
    roof::build(lot, &shell, &look, detail, neighbours, mesh);
}
