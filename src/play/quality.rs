//! How much is drawn.

use glam::Vec2;

use super::{Effect, Effects, Weather};
use crate::draw::ShaderOptions;
use crate::world::Ranges;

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
pub struct QualityPreset {
    /// In the street.
    pub ranges: Ranges,
    /// How far the view reaches from the air, in metres, and the altitude from which it does.
    pub aerial_view: (f32, f32),
    /// The share of the canvas's pixels, along each axis, that are drawn.
    pub resolution: f32,
    /// The most pixels that are drawn. With every effect on, each takes about 60 bytes of the GPU's memory.
    pub max_pixels: f32,
    pub effects: Effects,
    /// Whether light is worked out for each pixel, rather than for each vertex.
    pub is_per_pixel: bool,
    /// Texels along each side of a shadow cascade, and of the map of sky light and lamplight.
    pub shadow_size: u32,
    pub ground_map_size: u32,
}

impl QualityPreset {
    /// Where the haze closes for an eye at `altitude`. From high up it opens further, or there would be nothing to see.
    pub fn view_from(&self, altitude: f32) -> f32 {
        let (furthest, full_altitude) = self.aerial_view;
        self.ranges.view + (furthest - self.ranges.view) * (altitude / full_altitude).clamp(0.0, 1.0)
    }

    /// The pixels to draw for a canvas of `full` size, on a GPU whose textures have at most `max_side` a side.
    pub fn picture_size(&self, full: Vec2, max_side: u32) -> (u32, u32) {
        let within_budget = (self.max_pixels / full.element_product()).sqrt().min(1.0);
        let scale = (self.resolution * within_budget).min(max_side as f32 / full.max_element());
        let size = (full * scale).round().max(Vec2::ONE);
        (size.x as u32, size.y as u32)
    }

    pub fn shader_options(&self, weather: Weather, night: f32) -> ShaderOptions {
        let air = weather.air();
        let Self { effects, is_per_pixel, .. } = *self;
        let is_dark = !is_per_pixel && night > 0.5;
        ShaderOptions { effects, is_per_pixel, is_dark, is_wet: air.wetness > 0.0, is_foggy: air.murk > 0.0 }
    }
}

const MAX_PIXELS: f32 = 3840.0 * 2160.0;

/// What low quality does without.
const COSTLY: Effects = Effects::of(&[
    Effect::Ssao,
    Effect::Bloom,
    Effect::Ssr,
    Effect::Relief,
    Effect::Antialias,
    Effect::Skylight,
    Effect::Reflections,
    Effect::InteriorMapping,
    Effect::Stars,
]);

pub(super) const LOW: QualityPreset = QualityPreset {
    ranges: Ranges { view: 700.0, near_lod: 50.0, surround: 150.0, models: 0.35 },
    aerial_view: (1120.0, 350.0),
    resolution: 1.0,
    max_pixels: MAX_PIXELS,
    effects: Effects::ALL.without(COSTLY),
    is_per_pixel: false,
    shadow_size: 1024,
    ground_map_size: 256,
};
pub(super) const MEDIUM: QualityPreset = QualityPreset {
    ranges: Ranges { view: 1500.0, near_lod: 115.0, surround: 350.0, models: 0.7 },
    aerial_view: (2400.0, 750.0),
    resolution: 1.0,
    max_pixels: MAX_PIXELS,
    effects: Effects::ALL,
    is_per_pixel: true,
    shadow_size: 2048,
    ground_map_size: 512,
};
pub(super) const HIGH: QualityPreset = QualityPreset {
    ranges: Ranges { view: 2800.0, near_lod: 170.0, surround: 500.0, models: 1.0 },
    aerial_view: (10_250.0, 250.0),
    ..MEDIUM
};

/// What `auto` steps through: resolution goes first, then distance and effects.
pub(super) const LADDER: [QualityPreset; 8] = [
    QualityPreset { resolution: 0.5, ..LOW },
    QualityPreset { resolution: 0.8, ..LOW },
    QualityPreset {
        resolution: 0.55,
        ranges: LOW.ranges,
        aerial_view: LOW.aerial_view,
        effects: Effects::ALL.without(Effects::POST_PROCESS),
        ..MEDIUM
    },
    QualityPreset { resolution: 0.55, ..MEDIUM },
    QualityPreset { resolution: 0.75, ..MEDIUM },
    MEDIUM,
    QualityPreset {
        resolution: 1.0,
        ranges: Ranges { view: 2200.0, ..MEDIUM.ranges },
        aerial_view: (5000.0, 500.0),
        ..MEDIUM
    },
    HIGH,
];
pub(super) const MEDIUM_RUNG: usize = 5;
/// The best that lights vertices.
pub(super) const LOW_RUNG: usize = 1;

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
}
