//! The names of streets.

use crate::random::{Rng, mix};
use crate::tile::{Street, StreetClass};

const NAMES: &str = "Alder Anchor Baker Beacon Birch Bridge Canal Castle Cedar Chapel Church Clay Cooper Crown Dock Elm \
    Ferry Forge Fountain Garden Granary Harbour Hazel Heron King Lantern Laurel Linden Maple Market Mason Meadow Mill \
    Oak Orchard Park Pearl Potter Queen River Rose Salt Silver Spring Station Summer Tanner Union Vine Water Weaver Willow";

/// The name of a street of the quarter whose seed is `seed`. All the stretches of one straight line share it.
pub fn of(street: &Street, seed: u32) -> String {
    let (line, way) = (street.centre, street.centre.direction());
    let from_corner = line.side(glam::Vec2::ZERO).abs() / 8.0;
    let mut rng = Rng::new(mix(seed, from_corner as u32 * 2 + u32::from(way.x.abs() > way.y.abs())));
    let name = NAMES.split(' ').nth(rng.below(NAMES.split(' ').count())).unwrap_or_default();
    let kind = match street.class {
        StreetClass::Avenue => " Ave",
        StreetClass::Street => " St",
        _ => rng.pick(&[" Road", " Lane", " Way"]),
    };
    [name, kind].concat()
}
