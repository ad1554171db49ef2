//! World version 1's layout, pinned. The native tests and the wasm tests both check it, so they agree.

use ajar::city::City;
use ajar::shell::Shell;
use ajar::tile::{Digest, Source, TileKey};

pub const PINNED: [(&str, u64); 3] =
    [("harbour", 0xa2d13d6504296419), ("", 0xa0404d65c0431080), ("東京 ☔", 0x9e667846b446c9c0)];

/// Tiles of every district near the origin, and some at the rim of the world.
pub fn keys() -> Vec<TileKey> {
    let near = (-6..=6).step_by(2).flat_map(|x| [-2, 0, 3, 6].map(|z| TileKey::new(x, z)));
    near.chain(TileKey::new(250_000_000, -250_000_000).around(1)).collect()
}

pub fn digest(seed: &str) -> u64 {
    let (mut city, mut digest) = (City::new(seed), Digest::default());
    for key in keys() {
        let tile = city.tile(key);
        digest.tile(&tile);
        for shell in tile.lots.iter().map(Shell::of) {
            for wall in shell.tiers.iter().flat_map(|tier| &tier.walls) {
                digest.segment(wall.line);
                [wall.bays, wall.blind_storeys].into_iter().for_each(|number| digest.word(number.into()));
            }
            for entrance in &shell.entrances {
                digest.numbers(&[entrance.wall as f32, entrance.doorway.left, entrance.doorway.right]);
            }
        }
    }
    digest.0
}

pub fn assert_pinned() {
    let found = PINNED.map(|(seed, _)| format!("{:#x}", digest(seed)));
    assert_eq!(found, PINNED.map(|(_, pinned)| format!("{pinned:#x}")), "the layout of world version 1 has changed");
}
