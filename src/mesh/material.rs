/// An sRGB colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Color(pub [u8; 3]);

impl Color {
    pub const WHITE: Self = Self([255; 3]);

    /// From `0xrrggbb`.
    pub const fn hex(rgb: u32) -> Self {
        Self([(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8])
    }

    /// Darker below 1, lighter above.
    pub fn shaded(self, factor: f32) -> Self {
        Self(self.0.map(|channel| (f32::from(channel) * factor) as u8))
    }

    /// With `share` of `other` in it.
    pub fn mixed(self, other: Self, share: f32) -> Self {
        Self([0, 1, 2].map(|at| (f32::from(self.0[at]) * (1.0 - share) + f32::from(other.0[at]) * share + 0.5) as u8))
    }
}

/// Declares the materials once, for the enum, its names and the shaders' constants.
macro_rules! materials {
    ($($(#[$doc:meta])* $variant:ident $name:literal,)*) => {
        /// What a surface is made of. It gives texture, relief and shine; a [`Paint`] adds the colour.
        #[repr(u8)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Material {
            $($(#[$doc])* $variant,)*
        }

        impl Material {
            /// Every material, in the order of their numbers.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name in style files, and in capitals in shaders.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

materials! {
    /// In a model: takes the instance's material, and multiplies the instance's colour by its own.
    Inherit "inherit",
    /// Smooth and matt: painted joinery, plastic, paper.
    Plain "plain",
    /// Smooth and shiny: lacquer, enamel, china, car paint.
    Gloss "gloss",
    Metal "metal",
    Brick "brick",
    /// Dressed blocks.
    Stone "stone",
    Concrete "concrete",
    Plaster "plaster",
    Wood "wood",
    /// Overlapping horizontal boards.
    Clapboard "clapboard",
    Corrugated "corrugated",
    RoofTile "roof_tile",
    Slate "slate",
    Gravel "gravel",
    Asphalt "asphalt",
    Paving "paving",
    Cobble "cobble",
    Grass "grass",
    Bark "bark",
    Foliage "foliage",
    Fabric "fabric",
    Carpet "carpet",
    Parquet "parquet",
    /// Square ceramic tiles.
    Tiles "tiles",
    Marble "marble",
    Water "water",
    /// Opaque tinted glass that mirrors the sky.
    Glass "glass",
    /// A window with interior mapping. For instances of a unit square whose data is a `shell::WindowId`.
    Pane "pane",
    /// Shines after dark: street lamps and signs.
    Lamp "lamp",
    /// Always shines.
    Glow "glow",
}

impl Material {
    /// This material in the colour `0xrrggbb`.
    pub const fn hex(self, rgb: u32) -> Paint {
        self.colored(Color::hex(rgb))
    }

    pub const fn colored(self, color: Color) -> Paint {
        Paint { material: self, color }
    }
}

/// A material in a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paint {
    pub material: Material,
    pub color: Color,
}

impl Paint {
    /// In a model: whatever paint the instance has.
    pub const INHERIT: Self = Material::Inherit.colored(Color::WHITE);

    pub fn shaded(self, factor: f32) -> Self {
        self.material.colored(self.color.shaded(factor))
    }

    /// Red, green, blue and the material's number.
    pub const fn packed(self) -> [u8; 4] {
        [self.color.0[0], self.color.0[1], self.color.0[2], self.material as u8]
    }
}
