//! Polygons on the ground, frames, boxes, and positions in a world too large for floats.

mod angle;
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

pub use angle::direction;
pub use boolean::{difference, intersection, partition, union};
pub use bounds::{Bounds, Rect};
pub use frame::Frame;
pub use frustum::Frustum;
pub use order::Order;
pub use polygon::Polygon;
pub use position::{CELL_SIZE, Position, WORLD_RADIUS};
pub use segment::Segment;
pub use track::Track;

/// From 0 where `value` is `from` to 1 where it is `to`, level at both ends.
pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
