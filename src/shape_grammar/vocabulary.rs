//! The words that the language knows, each declared once.

use std::ops::RangeInclusive;

use crate::mesh::Material;
use crate::tile::{Kind, Pattern, RoofShape, StoredNumber};

macro_rules! words {
    ($(#[$doc:meta])* $type:ident: $($variant:ident $name:literal,)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type {
            $($variant,)*
        }

        impl $type {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
            pub const NAMES: &[&str] = &[$($name,)*];

            pub fn named(name: &str) -> Option<Self> {
                Self::NAMES.iter().position(|&known| known == name).map(|index| Self::ALL[index])
            }
        }
    };
}

words! {
    /// What a rule can do to a shape.
    Command: All "{", If "if", Comp "comp", Subdiv "subdiv", Repeat "repeat", Insert "insert", Extrude "extrude",
    Detrude "detrude", Wrap "wrap", Storeys "storeys", Bays "bays", Shops "shops", Slot "slot", Paint "paint",
    Color "color", Move "move", Grow "grow", Size "size", Top "top", Bottom "bottom", Above "above", Below "below",
    Beside "beside", Sign "sign",
}

/// The most values that a command, a function or a rule takes.
pub const MAX_ARGUMENTS: usize = 64;

impl Command {
    /// How many arguments it takes, and how many successors.
    pub fn counts(self) -> [RangeInclusive<usize>; 2] {
        match self {
            Self::All => [0..=0, 1..=1],
            Self::If | Self::Extrude | Self::Detrude | Self::Beside => [1..=1, 1..=2],
            Self::Comp | Self::Wrap | Self::Color | Self::Top | Self::Bottom | Self::Above | Self::Below => {
                [1..=1, 1..=1]
            }
            Self::Subdiv => [2..=17, 1..=16],
            Self::Repeat => [2..=2, 1..=16],
            Self::Insert => [1..=4, 0..=1],
            Self::Sign => [1..=MAX_ARGUMENTS, 0..=1],
            Self::Storeys | Self::Bays | Self::Shops => [0..=0, 1..=2],
            Self::Slot => [0..=0, 1..=4],
            Self::Paint | Self::Grow | Self::Size => [2..=2, 1..=1],
            Self::Move => [3..=3, 1..=1],
        }
    }
}

words! {
    Operator: Add "+", Subtract "-", Multiply "*", Divide "/", Remainder "%", Less "<", AtMost "<=", Greater ">",
    AtLeast ">=", Equal "==", Unequal "!=", And "&&", Or "||",
}

words! {
    Function: If "if", Min "min", Max "max", Abs "abs", Floor "floor", Round "round", Rand "rand", Chance "chance",
    Pick "pick", Select "select", Hash "hash", Shade "shade", Mix "mix",
}

impl Function {
    pub fn arguments(self) -> RangeInclusive<usize> {
        match self {
            Self::Abs | Self::Floor | Self::Round | Self::Chance | Self::Hash => 1..=1,
            Self::Min | Self::Max | Self::Shade => 2..=2,
            Self::If | Self::Mix => 3..=3,
            Self::Rand => 0..=2,
            Self::Pick => 1..=MAX_ARGUMENTS,
            Self::Select => 2..=MAX_ARGUMENTS,
        }
    }
}

words! {
    /// What a rule can ask about its shape.
    Fact: Width "W", Height "H", Depth "D", Index "INDEX", Count "COUNT", Storey "STOREY", TopStorey "TOP_STOREY",
    Bay "BAY", Bays "BAYS", Side "SIDE", Street "STREET", Front "FRONT", Blind "BLIND", Roofed "ROOFED",
    Entrance "ENTRANCE", Shopfront "SHOPFRONT", Shop "SHOP", Sill "SILL", Lintel "LINTEL",
}

words! {
    /// The symbols that need no rule.
    Terminal: Wall "WALL", Nil "NIL", Window "WINDOW", Door "DOOR",
}

/// What rules and variables can ask about the building. These fill the first slots of a style's values.
pub const BUILDING_FACTS: [&str; 9] =
    ["BUILDING_HEIGHT", "STOREYS", "GROUND_HEIGHT", "STOREY_HEIGHT", "KIND", "PATTERN", "SHOPS", "ROOF", "ROOF_HEIGHT"];

words! {
    /// The variables that every class has, because roofs and distant walls read them. They fill the next slots.
    Setting: WallMaterial "WallMaterial", WallColor "WallColor", TrimMaterial "TrimMaterial", TrimColor "TrimColor",
    FrameColor "FrameColor", GlassColor "GlassColor", RoofMaterial "RoofMaterial", RoofColor "RoofColor",
    RoofShape "RoofShape", RoofHeight "RoofHeight", Eaves "Eaves", Parapet "Parapet", Cornice "Cornice", Gable "Gable",
    Dormers "Dormers", Chimneys "Chimneys", Tanks "Tanks", Plant "Plant", Spire "Spire",
}

impl Setting {
    pub const fn slot(self) -> usize {
        BUILDING_FACTS.len() + self as usize
    }
}

/// The class that every other inherits from first, which gives each [`Setting`] its value.
pub const ROOT_CLASS: &str = "Defaults";

/// In the order of their numbers.
pub const ROOF_SHAPES: [(&str, RoofShape); 8] = [
    ("flat", RoofShape::Flat),
    ("hipped", RoofShape::Hipped),
    ("gabled", RoofShape::Gabled),
    ("half_hipped", RoofShape::HalfHipped),
    ("mansard", RoofShape::Mansard),
    ("gambrel", RoofShape::Gambrel),
    ("pyramidal", RoofShape::Pyramidal),
    ("skillion", RoofShape::Skillion),
];

/// The values of [`Setting::Gable`], in order.
pub const GABLES: [&str; 5] = ["none", "boarded", "timbered", "stepped", "bell"];

/// Every named number.
pub fn constants() -> Vec<(&'static str, f32)> {
    let mut all = vec![("false", 0.0), ("true", 1.0), ("main_door", 1.0), ("shop_door", 2.0)];
    all.extend(Material::ALL.iter().skip(1).map(|&material| (material.name(), f32::from(material as u8))));
    all.extend(Pattern::ALL.iter().map(|&pattern| (pattern.name(), f32::from(pattern.stored_number()))));
    all.extend(Kind::ALL.map(|kind| (kind.name(), f32::from(kind.stored_number()))));
    all.extend(ROOF_SHAPES.map(|(name, shape)| (name, f32::from(shape.stored_number()))));
    all.extend(GABLES.into_iter().zip([0.0, 1.0, 2.0, 3.0, 4.0]));
    all
}
