//! What is in a square of the world, whoever made it. Everything after this reads only these types.

mod digest;
mod key;
mod land;
mod lot;
mod message;
mod pattern;
mod terrain;

use glam::Vec2;

pub use digest::Digest;
pub use key::{TILE_SIZE, TileKey, is_on_tile_edge};
pub use land::{
    Barrier, BarrierKind, Ground, GroundKind, PAVEMENT_HEIGHT, Prop, PropKind, Sign, Street, StreetClass, WATER_LEVEL,
};
pub use lot::{Kind, Lot, LotId, Part, PartyWall, Rhythm, Roof, RoofShape, SOURCE_ID_TAG};
pub use message::{read_items, read_mesh, read_section, write_section};
pub use pattern::{Pattern, SlotShape};
pub use terrain::{Bar, FOOTING_STEPS, Figure, Terrain};

use crate::geometry::Position;

/// How far a feature may reach past the tile that holds its anchor point, in metres.
pub const TILE_REACH: f32 = 180.0;

/// The features whose anchor point lies in one 200 m square, in metres from its north-west corner.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Tile {
    pub lots: Vec<Lot>,
    pub streets: Vec<Street>,
    pub grounds: Vec<Ground>,
    pub barriers: Vec<Barrier>,
    pub props: Vec<Prop>,
    pub signs: Vec<Sign>,
    /// No archive holds it.
    #[serde(skip)]
    pub terrain: Terrain,
}

impl Tile {
    /// Copies the lots, grounds, barriers and props of `other` whose anchor point it `holds`, moved by `shift`.
    pub fn adopt(&mut self, other: &Self, holds: impl Fn(Vec2) -> bool, shift: Vec2) {
        self.lots.extend(other.lots.iter().filter(|lot| holds(lot.plot.centroid())).map(|lot| lot.translated(shift)));
        for ground in other.grounds.iter().filter(|ground| holds(ground.polygon.centroid())) {
            self.grounds.push(Ground { kind: ground.kind, polygon: ground.polygon.mapped(|point| point + shift) });
        }
        for barrier in other.barriers.iter().filter(|barrier| holds(barrier.line.middle())) {
            self.barriers.push(Barrier { line: barrier.line.translated(shift), ..*barrier });
        }
        self.props
            .extend(other.props.iter().filter(|prop| holds(prop.at)).map(|prop| Prop { at: prop.at + shift, ..*prop }));
    }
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

    /// A tile of a higher level as it is seen from far away, if the source keeps such. Otherwise it is made of those of
    /// level 0.
    fn overview(&mut self, _key: TileKey) -> Option<Tile> {
        None
    }

    /// The lot whose [`Lot::name`] is `name`.
    fn lot(&mut self, name: &str) -> Option<Lot> {
        let id: LotId = name.parse().ok()?;
        self.tile(id.tile).lots.into_iter().nth(id.index.into())
    }

    /// Whether someone must first fetch the tile and [`supply`](Self::supply) it.
    fn lacks(&self, _key: TileKey) -> bool {
        false
    }

    /// Takes a tile's bytes from its archive; none if the archive leaves it out.
    fn supply(&mut self, _key: TileKey, _bytes: &[u8]) -> Result<(), String> {
        Ok(())
    }

    /// Why some tile that it gave was empty, if its storage has failed.
    fn fault(&self) -> Option<&str> {
        None
    }
}
