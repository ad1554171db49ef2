//! Real cities (Cullen and O'Sullivan, sections 3 and 5).
//!
//! ```text
//! files ─ read ─► Map ─► MapCity ─ bake ─► PMTiles archive ─► Archive (natively), Streamed (in the page)
//! ```
//!
//! The explorer holds only the last step. The rest needs the feature `import`, and the page loads it on demand.

mod streamed;
mod wire;

pub use streamed::{MapInfo, Streamed, decode_live_tile, encode_live_tile};
pub use wire::encode_tile;

#[cfg(feature = "import")]
mod archive;
#[cfg(feature = "import")]
mod build;
#[cfg(feature = "import")]
mod faces;
#[cfg(feature = "import")]
mod map;
#[cfg(feature = "import")]
mod multipolygon;
#[cfg(feature = "import")]
mod parallel;
#[cfg(feature = "import")]
mod plane;
#[cfg(feature = "import")]
mod read;
#[cfg(feature = "import")]
mod summary;
#[cfg(feature = "import")]
mod tags;
#[cfg(feature = "import")]
mod topic;

#[cfg(feature = "import")]
pub use self::{
    archive::{Archive, ArchiveError, Catalog, bake},
    build::MapCity,
    map::{Area, Map, Place, SourceId},
    read::{InputFile, MAX_BYTES, Options, ReadError, read},
    summary::Summary,
};
