//! Polygons on the ground, frames, boxes, and positions in a world too large for floats.

mod boolean;
mod bounds;
mod frame;
mod frustum;
mod order;
mod polygon;
mod position;
pub mod ring;
mod segment;
mod track;

pub use boolean::{difference, intersection, union};
pub use bounds::{Bounds, Rect};
pub use frame::{Frame, direction};
pub use frustum::Frustum;
pub use order::Order;
pub use polygon::Polygon;
pub use position::{CELL_SIZE, Position, WORLD_REACH};
pub use segment::Segment;
pub use track::Track;
