//! When each signal is green. The two axes of a junction take turns, and the turn rolls across the city as a wave, so
//! that no signal needs to know of another.

use glam::{Vec2, vec2};

use crate::geometry::Position;

/// All in seconds.
pub const CYCLE: f32 = 28.0;
pub const GREEN: f32 = 9.0;
const AMBER: f32 = 2.5;
/// In metres a second, along x and along z.
const WAVE_SPEED: f32 = 40.0;
/// Streets share a turn if they are nearest the same one of this direction and its perpendicular. It is askew because
/// many real grids run at 45°, where noise would otherwise decide.
const AXIS: Vec2 = vec2(0.978, 0.208);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aspect {
    Green,
    Amber,
    Red,
}

/// The signals as seen from some origin.
#[derive(Clone, Copy)]
pub struct Signals {
    /// The wave's time at the origin, in seconds.
    origin: f64,
}

impl From<Position> for Signals {
    fn from(origin: Position) -> Self {
        Self { origin: (origin.metres().x + origin.metres().z) / f64::from(WAVE_SPEED) }
    }
}

impl Signals {
    /// The clock when the signal at `at` turns green in cycle 0, for traffic that arrives along `heading`.
    pub fn opening(self, at: Vec2, heading: Vec2) -> f64 {
        let is_second = heading.dot(AXIS).abs() > heading.perp_dot(AXIS).abs();
        self.origin + f64::from(at.element_sum() / WAVE_SPEED + if is_second { CYCLE / 2.0 } else { 0.0 })
    }

    pub fn aspect(self, at: Vec2, heading: Vec2, clock: f64) -> Aspect {
        match (clock - self.opening(at, heading)).rem_euclid(CYCLE.into()) as f32 {
            ..GREEN => Aspect::Green,
            since if since < GREEN + AMBER => Aspect::Amber,
            _ => Aspect::Red,
        }
    }
}
