//! What moves and what can be set: the visitor, the camera, the tour, the sky, the traffic, and the link that holds them all.

mod ambience;
mod camera;
mod changes;
mod frame;
mod governor;
mod held;
mod indoors;
mod life;
mod link;
mod quality;
mod sky;
mod tour;
mod visit;
mod walker;
mod weather;

pub use crate::draw::{Effect, Effects};
pub use ambience::Ambience;
pub use camera::{Camera, Look};
pub use frame::{FrameBuilder, FrameRequest};
pub use held::Held;
pub use life::Life;
pub use link::{BadValue, Key, LinkState, Mode};
pub use quality::{Quality, QualityPreset};
pub use sky::Sky;
pub use visit::{Steering, Visit};
pub use walker::EYE_HEIGHT;
pub use weather::{Air, Weather};
