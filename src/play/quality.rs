//! How much is drawn, and how `auto` chooses.

use super::{Effect, Effects};
use crate::world::Reach;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quality {
    #[default]
    Auto,
    Low,
    Medium,
    High,
}

/// All that a quality decides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grade {
    pub reach: Reach,
    /// The share of the canvas's pixels, along each axis, that are drawn.
    pub resolution: f32,
    pub effects: Effects,
    /// Whether light is worked out for each pixel, rather than for each vertex.
    pub is_fine: bool,
    /// Texels along each side of a shadow cascade, and of the map of sky light and lamplight.
    pub shadow_size: u32,
    pub ground_map_size: u32,
}

/// What low quality does without.
const COSTLY: Effects = Effects::of(&[
    Effect::Corners,
    Effect::Bloom,
    Effect::Mirrors,
    Effect::Relief,
    Effect::Antialias,
    Effect::Skylight,
    Effect::Reflections,
    Effect::Interiors,
    Effect::Stars,
]);

const FINISHING: Effects = Effects::of(&[Effect::Corners, Effect::Bloom, Effect::Mirrors]);

const LOW: Grade = Grade {
    reach: Reach { view: 700.0, dressing: 50.0, surround: 150.0, models: 0.35 },
    resolution: 1.0,
    effects: Effects::ALL.without(COSTLY),
    is_fine: false,
    shadow_size: 1024,
    ground_map_size: 256,
};
const MEDIUM: Grade = Grade {
    reach: Reach { view: 1500.0, dressing: 115.0, surround: 350.0, models: 0.7 },
    resolution: 1.0,
    effects: Effects::ALL,
    is_fine: true,
    shadow_size: 2048,
    ground_map_size: 512,
};
const HIGH: Grade = Grade { reach: Reach { view: 2800.0, dressing: 170.0, surround: 500.0, models: 1.0 }, ..MEDIUM };

/// What `auto` steps through: resolution goes first, then distance and effects.
const LADDER: [Grade; 8] = [
    Grade { resolution: 0.5, ..LOW },
    Grade { resolution: 0.8, ..LOW },
    Grade { resolution: 0.55, reach: LOW.reach, effects: Effects::ALL.without(FINISHING), ..MEDIUM },
    Grade { resolution: 0.55, ..MEDIUM },
    Grade { resolution: 0.75, ..MEDIUM },
    MEDIUM,
    Grade { resolution: 1.0, reach: Reach { view: 2200.0, ..MEDIUM.reach }, ..MEDIUM },
    HIGH,
];
const FIRST_RUNG: usize = 5;
const FIRST_SOFTWARE_RUNG: usize = 1;

impl Quality {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Low, Self::Medium, Self::High];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Low => "low",
            Self::Medium => "medium",
            Self::High => "high",
        }
    }

    pub(super) fn grade(self, governor: &Governor) -> Grade {
        match self {
            Self::Auto => LADDER[governor.rung],
            Self::Low => LOW,
            Self::Medium => MEDIUM,
            Self::High => HIGH,
        }
    }
}

/// Steps down the ladder when frames come slowly, and up when they keep pace. It never returns to a rung that it had
/// to leave, so the picture does not pump.
pub(super) struct Governor {
    rung: usize,
    ceiling: usize,
    /// Of the frames since the last decision: the seconds that they took, how many they are, and how many were slow.
    seconds: f32,
    frames: u32,
    slow_frames: u32,
}

/// In seconds. A display that is held to 30 frames a second must not count as slow.
const SLOW_FRAME: f32 = 1.0 / 28.0;
const SMOOTH_FRAME: f32 = 1.0 / 55.0;
const DECISION_PERIOD: f32 = 1.5;

impl Default for Governor {
    fn default() -> Self {
        Self { rung: FIRST_RUNG, ceiling: LADDER.len() - 1, seconds: 0.0, frames: 0, slow_frames: 0 }
    }
}

impl Governor {
    /// For a software adapter, where finding out the usual way would take many seconds.
    pub fn cautious() -> Self {
        Self { rung: FIRST_SOFTWARE_RUNG, ..Self::default() }
    }

    /// Takes the time between two frames that were drawn one straight after the other.
    pub fn observe(&mut self, seconds: f32) {
        self.seconds += seconds;
        self.frames += 1;
        self.slow_frames += u32::from(seconds > SLOW_FRAME);
        if self.seconds < DECISION_PERIOD || self.frames < 3 {
            return;
        }
        let (mut rung, mut ceiling, mean) = (self.rung, self.ceiling, self.seconds / self.frames as f32);
        if self.slow_frames * 2 > self.frames {
            ceiling = rung.saturating_sub(1);
            rung = rung.saturating_sub(if mean > 4.0 * SLOW_FRAME { 4 } else { 1 });
        } else if mean < SMOOTH_FRAME {
            rung = (rung + 1).min(ceiling);
        }
        *self = Self { rung, ceiling, ..Self::default() };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rung_after(frame_seconds: impl Fn(usize, usize) -> f32) -> usize {
        let mut governor = Governor::default();
        (0..3000).for_each(|frame| governor.observe(frame_seconds(governor.rung, frame)));
        governor.rung
    }

    #[test]
    fn auto_settles_on_the_best_rung_that_keeps_pace() {
        for best in 0..LADDER.len() {
            assert_eq!(rung_after(|rung, _| if rung > best { 0.05 } else { 0.0167 }), best);
        }
    }

    #[test]
    fn a_hitch_now_and_then_costs_no_quality() {
        assert!(rung_after(|_, frame| if frame % 200 == 0 { 0.5 } else { 0.0167 }) >= FIRST_RUNG);
    }
}
