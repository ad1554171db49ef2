//! What is in a square of the world, whoever made it. Everything after this reads only these types.

mod key;
mod land;
mod lot;
mod pattern;

use glam::Vec2;

pub use key::{TILE_SIZE, TileKey};
pub use land::{
    Barrier, BarrierKind, Ground, GroundKind, PAVEMENT_HEIGHT, Prop, PropKind, Street, StreetClass, WATER_LEVEL,
};
pub use lot::{Kind, Lot, LotId, Part, PartyWall, Rhythm, Roof, RoofShape};
pub use pattern::{Pattern, SlotShape};

use crate::geometry::Position;

/// How far a feature may reach past the tile that holds its anchor point, in metres.
pub const TILE_REACH: f32 = 180.0;

/// The features whose anchor point lies in one 200 m square, in metres from its north-west corner.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tile {
    pub lots: Vec<Lot>,
    pub streets: Vec<Street>,
    pub grounds: Vec<Ground>,
    pub barriers: Vec<Barrier>,
    pub props: Vec<Prop>,
}

/// Where a visit begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Start {
    /// On the ground.
    pub position: Position,
    /// The direction of the view.
    pub facing: Vec2,
}

/// A world. Its answers depend on nothing but the question: `&mut` is for caches.
pub trait Source {
    /// What is in the tile `key`, whose level is 0.
    fn tile(&mut self, key: TileKey) -> Tile;

    fn start(&mut self) -> Start;
}
