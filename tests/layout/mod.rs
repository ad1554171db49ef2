//! World version 1's layout, pinned. The native tests and the wasm tests both check it, so they agree.

use ajar::city::City;
use ajar::house::Traditions;
use ajar::interior::Interior;
use ajar::random::mix_text;
use ajar::shell::Shell;
use ajar::tile::{Digest, Source, TileKey};

pub const PINNED: [(&str, u64); 3] =
    [("harbour", 0xb938fe24c5813eb9), ("", 0x811ba3eb91fb9f7c), ("東京 ☔", 0x09b3b747c18c0740)];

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
        if let Some(lot) = tile.lots.get(tile.lots.len() / 2) {
            let mut interior = Interior::new(lot);
            for room in [0, 1].into_iter().flat_map(|level| interior.build_all(Some(level))) {
                digest.points(&room.outline.outer);
                room.portals.iter().for_each(|portal| digest.segment(portal.line));
                digest.word(room.room_type as u32);
                room.objects.iter().for_each(|object| digest.word(object.item as u32));
            }
        }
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
    for rules in &Traditions::default().shipped {
        let (_, mut house) = rules.lone_house(mix_text(0, seed), None).unwrap();
        house.build_all(None).iter().flat_map(|room| room.outline.edges()).for_each(|wall| digest.segment(wall));
    }
    digest.0
}

pub fn assert_pinned() {
    let found = PINNED.map(|(seed, _)| format!("{:#x}", digest(seed)));
    assert_eq!(found, PINNED.map(|(_, pinned)| format!("{pinned:#x}")), "the layout of world version 1 has changed");
}
