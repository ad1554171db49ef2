//! The outside of a building.

mod look;
mod painted;

pub use look::Look;
pub use painted::{MAX_DRESSED_LOTS, paint_walls};

use glam::Vec2;

use crate::mesh::{Instance, Material, Mesh, Model, Scatter};
use crate::shell::{Shell, Slot};
use crate::tile::Lot;

/// The compiled styles.
pub struct Styles;

impl Styles {
    /// The styles that come with Ajar.
    pub fn shipped() -> Self {
        Self
    }

    pub fn look(&self, lot: &Lot) -> Look {
        Look::of(lot)
    }

    /// Builds a model of `Family::Facade`.
    pub fn model(&self, _index: u16) -> Model {
        Model::default()
    }
}

/// A hole that a style makes in a wall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Opening {
    /// The index of the wall in its tier.
    pub wall: usize,
    pub bay: u16,
    pub slot: Slot,
    /// From the outline in to the glass or the door. The style lines the hole this far, and the room the rest.
    pub depth: f32,
}

/// Derives facades, and keeps its buffers from one building to the next.
#[derive(Default)]
pub struct Dresser {}

impl Dresser {
    /// Adds the instances that replace a building's painted walls close by. `index` is the lot's, in its tile.
    pub fn dress(&mut self, _styles: &Styles, _lot: &Lot, _shell: &Shell, _index: u16, _scatter: &mut Scatter) {}

    /// The holes in one storey's walls, entrances included.
    pub fn openings(&mut self, _styles: &Styles, _lot: &Lot, shell: &Shell, level: u16) -> Vec<Opening> {
        let walls = shell.tier_at(level).into_iter().flat_map(|tier| tier.walls.iter().enumerate());
        let opening = |(wall, bay)| {
            let doorway = shell.entrance_at(level, wall, bay).map(|entrance| entrance.doorway);
            Some(Opening { wall, bay, slot: doorway.or(shell.slot(level, wall, bay))?, depth: 0.0 })
        };
        walls.flat_map(|(index, wall)| (0..wall.bays).map(move |bay| (index, bay))).filter_map(opening).collect()
    }
}

/// Whether an instance is a pane or a shut street door, which gives way when the real room behind it is drawn. Its
/// data is the `shell::WindowId` of its bay.
pub fn is_stand_in(instance: &Instance) -> bool {
    instance.paint[3] == Material::Pane as u8
}

/// Adds the roof of each part. A roof that is not `near` is only ever seen from far away.
pub fn build_roofs(lot: &Lot, _shell: &Shell, look: &Look, _near: bool, mesh: &mut Mesh) {
    for part in &lot.parts {
        mesh.floor(&part.footprint, part.top, Vec2::X, look.roof);
    }
}
