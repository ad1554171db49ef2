//! The outside of a building: a far LOD of plain walls, a style's near LOD close by, roofs for both, and massing for
//! the far city.

mod check;
mod coarse;
mod detail;
mod far_lod;
mod inspect;
pub(crate) mod lettering;
mod look;
mod massing;
mod models;
mod near_lod;
mod roof;
mod styles;

pub use check::{ClassReport, check, diagnose, sample_lots};
pub use coarse::build_coarse;
pub use far_lod::{MAX_NEAR_LOD_LOTS, build_far_walls};
pub use inspect::{Inspection, distance_along, inspect};
pub use look::Look;
pub use massing::build_massing;
pub use models::{is_flush, model_name};
pub use near_lod::{Dresser, NearLodBuilder, Opening, is_interior_mapped};
pub use roof::build_roofs;
pub use styles::{Compiled, LoadError, MAX_MODEL_BYTES, ModelSource, OwnFiles, PACKED_STYLES, Styles, shipped_files};
