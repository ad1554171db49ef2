//! What is in a square of the world, whoever made it. Everything after this reads only these types.

mod contents;
mod digest;
mod heightfield;
mod key;
mod land;
mod lot;
mod message;
mod numbers;
mod pattern;
mod source;
mod surface;
mod terrain;
mod version;

pub use contents::{TILE_MARGIN, Tile};
pub use digest::Digest;
pub use heightfield::Heightfield;
pub use key::{OVERVIEW_LEVEL, TILE_SIZE, TOP_LEVEL, TileKey, is_on_tile_edge};
pub use land::{
    Barrier, BarrierKind, Ground, GroundKind, PAVEMENT_HEIGHT, Prop, PropKind, Sign, Street, StreetClass, WATER_LEVEL,
};
pub use lot::{Kind, Level, Lot, LotId, LotIdError, Part, PartyWall, Rhythm, Roof, RoofShape, SOURCE_ID_TAG};
pub use message::{read_items, read_mesh, read_section, write_section};
pub use numbers::StoredNumber;
pub(crate) use numbers::stored_numbers;
pub use pattern::{Pattern, SlotShape};
pub use source::{Source, Start, TileError};
pub use surface::{Surface, SurfaceKind};
pub use terrain::{Bar, FOOTING_STEPS, Figure, Terrain};
pub use version::{VersionError, WorldVersion};
