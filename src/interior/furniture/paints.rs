//! The paints that models share.

use crate::mesh::{Material, Paint};

/// The piece's own colour, from its room, and two darker shades of it.
pub const OWN: Paint = Paint::INHERIT;
pub const SHADE: Paint = Material::Inherit.hex(0xd0d0d0);
pub const DEEP: Paint = Material::Inherit.hex(0x8c8c8c);

pub const BLACK: Paint = Material::Plain.hex(0x232427);
pub const GREY: Paint = Material::Plain.hex(0x74777c);
pub const PALE: Paint = Material::Plain.hex(0xd4d5d4);
pub const PAPER: Paint = Material::Plain.hex(0xf3f0e8);
pub const CHINA: Paint = Material::Gloss.hex(0xf4f4f1);
pub const DARK_GLASS: Paint = Material::Gloss.hex(0x101318);
pub const STEEL: Paint = Material::Metal.hex(0xb9bdc2);
pub const MIRROR: Paint = Material::Metal.hex(0xd5e4ea);
pub const BRASS: Paint = Material::Metal.hex(0xc9a45a);
pub const OAK: Paint = Material::Wood.hex(0xb98c58);
pub const WALNUT: Paint = Material::Wood.hex(0x5c3d2a);
pub const LINEN: Paint = Material::Fabric.hex(0xf0ebe0);
pub const OCHRE: Paint = Material::Fabric.hex(0xd39c48);
pub const WORKTOP: Paint = Material::Marble.hex(0xdad6ce);
pub const CARD: Paint = Material::Plain.hex(0xc29c6a);
pub const SLATE: Paint = Material::Plain.hex(0x2c4238);
pub const RED: Paint = Material::Gloss.hex(0xc0352b);
pub const ORANGE: Paint = Material::Gloss.hex(0xe58a24);
pub const YELLOW: Paint = Material::Gloss.hex(0xe9be2e);
pub const GREEN: Paint = Material::Gloss.hex(0x6a9f3c);
pub const BLUE: Paint = Material::Gloss.hex(0x2e5d9c);
pub const WATER: Paint = Material::Gloss.hex(0x9ccbe0);
/// For a `row` of many colours.
pub const ASSORTED: Paint = Material::Plain.hex(0xffffff);
pub const CLOTHES: Paint = Material::Fabric.hex(0xffffff);
/// Shines while its room's lamps are on.
pub const BULB: Paint = Material::Lamp.hex(0xfff6e4);
pub const LAMPSHADE: Paint = Material::Lamp.hex(0xe6c896);
pub const SCREEN_BLUE: Paint = Material::Glow.hex(0x40699a);
pub const SCREEN_PALE: Paint = Material::Glow.hex(0xb4c4d4);
pub const LED: Paint = Material::Glow.hex(0x58e08c);
