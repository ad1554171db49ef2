//! The kinds of weather, and what each does to the air.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Weather {
    #[default]
    Clear,
    Cloudy,
    Rain,
    Fog,
}

/// What a weather does to the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Air {
    /// How much of the sky is cloud, from 0 on a fine day to 1.
    pub overcast: f32,
    /// The share of light that fog or rain takes in a metre.
    pub murk: f32,
    /// How wet the ground is and how hard it rains, from 0 to 1.
    pub wetness: f32,
}

impl Weather {
    pub const ALL: [Self; 4] = [Self::Clear, Self::Cloudy, Self::Rain, Self::Fog];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Clear => "clear",
            Self::Cloudy => "cloudy",
            Self::Rain => "rain",
            Self::Fog => "fog",
        }
    }

    pub const fn air(self) -> Air {
        let (overcast, murk, wetness) = match self {
            Self::Clear => (0.0, 0.0, 0.0),
            Self::Cloudy => (0.6, 0.0002, 0.0),
            Self::Rain => (0.97, 0.0017, 1.0),
            Self::Fog => (0.9, 0.011, 0.0),
        };
        Air { overcast, murk, wetness }
    }
}
