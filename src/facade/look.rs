use crate::mesh::{Material, Paint};
use crate::random::Rng;
use crate::tile::Lot;

/// What a building looks like from far away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub wall: Paint,
    pub roof: Paint,
}

impl Look {
    pub fn of(lot: &Lot) -> Self {
        let (material, colors): (Material, &[u32]) = match lot.style.as_ref() {
            "CurtainWall" => (Material::Glass, &[0x4f7488, 0x50706c, 0x3c4c60]),
            "Brutalist" | "International" | "Shed" => (Material::Concrete, &[0xa8a59c, 0xc4c0b6]),
            "ArtDeco" | "Haussmann" | "Chicago" => (Material::Stone, &[0xd6c7a8, 0xc2b090, 0xdcd4c4]),
            "Mediterranean" | "HalfTimbered" => (Material::Plaster, &[0xe8d3a8, 0xdca882, 0xece4d4]),
            "Clapboard" => (Material::Clapboard, &[0xe6e2d8, 0x9db2bc, 0xd8cc9c]),
            _ => (Material::Brick, &[0x96553e, 0x7a4a3a, 0xb08a62]),
        };
        let wall = material.hex(Rng::stream(lot.seed, "look").pick(colors));
        Self { wall, roof: Material::Gravel.hex(0x77746f) }
    }
}
