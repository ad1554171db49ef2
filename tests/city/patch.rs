use ajar::internals::city::City;
use ajar::internals::tile::{Source, Street, Tile, TileKey};
use glam::Vec3Swizzles;

/// The tile 5e10 m east and north of the origin.
pub const RIM: TileKey = TileKey::new(250_000_000, -250_000_000);

/// The tiles within `reach` of `middle` as one, in the coordinates of `middle`.
pub fn patch(seed: &str, middle: TileKey, reach: i32) -> Tile {
    let (mut city, mut whole) = (City::new(seed), Tile::default());
    for key in middle.around(reach) {
        let (tile, shift) = (city.tile(key), key.origin().relative_to(middle.origin()).xz());
        whole.adopt(&tile, |_| true, shift);
        whole
            .streets
            .extend(tile.streets.iter().map(|street| Street { centre: street.centre.translated(shift), ..*street }));
    }
    whole
}

/// A whole borough at the origin for two seeds, and one at the rim.
pub fn patches() -> impl Iterator<Item = Tile> {
    [("harbour", TileKey::new(0, 1)), ("2", TileKey::new(1, 2)), ("rim", RIM)]
        .into_iter()
        .map(|(seed, key)| patch(seed, key, 6))
}
