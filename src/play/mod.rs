//! What moves and what can be set: the visitor, the camera, the tour, the sky, and the link that holds them all.

mod camera;
mod changes;
mod indoors;
mod link;
mod quality;
mod sky;
mod tour;
mod visit;
mod walker;

pub use camera::{Camera, Look};
pub use changes::Held;
pub use link::{BadValue, Key, Mode};
pub use quality::{Grade, Quality};
pub use sky::{SKY_MAP_SIZE, Sky};
pub use visit::{Steering, Visit};
pub use walker::EYE_HEIGHT;
