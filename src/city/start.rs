use glam::{Vec2, Vec3Swizzles, ivec2};

use super::City;
use super::architecture::{ART_DECO, BROWNSTONE, CHICAGO, HAUSSMANN, TENEMENT};
use super::lattice::Lattice;
use crate::geometry::direction;
use crate::mesh::lift;
use crate::tile::{PAVEMENT_HEIGHT, Source, Start, Street, StreetClass, TileKey};

/// How far from the first downtown's centre a visit would best start, in metres.
const DISTANCE: f32 = 380.0;
/// Past the start of the kerb, and in from it, in metres.
const PLACE: (f32, f32) = (2.4, 0.75);
/// How far the view turns from along the street to across it, in radians.
const TURN: f32 = 0.3;
/// The buildings that frame the view are within this many metres of its foreground.
const FRAME: f32 = 55.0;

/// A visit starts at a crossing, on the west side of a main street that runs north towards the first downtown. The
/// crossing keeps trees and cars out of the way, traffic waits behind it, the afternoon sun is on the far side's
/// facades, and the towers close the view. Of such places it takes the one among the most ornate buildings.
pub fn find(city: &mut City) -> Start {
    let index = ivec2(-1, 0);
    let [_, downtown, ..] = city.lattice.corners(index);
    let origin = Lattice::origin(index).moved(lift(downtown, 0.0));
    let (mut streets, mut ornate) = (Vec::new(), Vec::new());
    for key in TileKey::containing(origin.moved(lift(Vec2::Y * DISTANCE, 0.0)), 0).around(1) {
        let (tile, shift) = (city.tile(key), key.origin().relative_to(origin).xz());
        streets.extend(
            tile.streets.iter().flat_map(|street| [*street, street.reversed()].map(|way| way.translated(shift))),
        );
        for lot in &tile.lots {
            let is_ornate =
                [ART_DECO, BROWNSTONE, CHICAGO, HAUSSMANN, TENEMENT].iter().any(|way| way.style == lot.style);
            ornate.push((lot.plot.centroid() + shift, lot.plot.area().sqrt() * if is_ornate { 1.0 } else { -0.7 }));
        }
    }
    let place = |street: &Street| street.reversed().beside(street.centre.length() - street.clear.0 - PLACE.0, PLACE.1);
    let merit = |street: &Street| {
        let (ahead, foreground) = (street.centre.direction(), street.centre.at(street.clear.0 + 30.0));
        let framing = ornate.iter().filter(|(at, _)| at.distance(foreground) < FRAME).map(|(_, worth)| worth);
        let is_avenue = street.class == StreetClass::Avenue;
        framing.sum::<f32>().min(150.0) - 400.0 * ahead.y - 200.0 * ahead.dot(foreground.normalize_or_zero())
            + if is_avenue { 120.0 } else { 0.0 }
            - 0.25 * (foreground.length() - DISTANCE).abs()
    };
    let crossed = streets.iter().filter(|street| street.reversed().stop_line().is_some() && !street.is_bridge);
    let best = crossed.max_by(|a, b| merit(a).total_cmp(&merit(b))).or(streets.first());
    Start {
        position: origin.moved(lift(best.map_or(Vec2::ZERO, place), PAVEMENT_HEIGHT)),
        facing: best.map_or(Vec2::NEG_Y, |street| direction(TURN).rotate(street.centre.direction())),
    }
}
