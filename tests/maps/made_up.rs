//! Small maps, drawn in metres east and north of a point near 48° north, 11° east.

use ajar::internals::gis::{self, InputFile, Map, MapCity, Options, ReadError};
use ajar::internals::tile::{Lot, Source, Tile, TileKey};
use serde_json::{Value, json};

pub fn degrees((east, north): (f64, f64)) -> [f64; 2] {
    [11.0 + east / 74_625.4, 48.0 + north / 111_190.3].map(|degrees| (degrees * 1e7).round() / 1e7)
}

/// A closed ring.
pub fn rectangle(west: f64, south: f64, width: f64, depth: f64) -> Vec<(f64, f64)> {
    let (east, north) = (west + width, south + depth);
    vec![(west, south), (east, south), (east, north), (west, north), (west, south)]
}

pub fn area(tags: Value, rings: &[Vec<(f64, f64)>]) -> Value {
    let rings: Vec<Vec<[f64; 2]>> = rings.iter().map(|ring| ring.iter().copied().map(degrees).collect()).collect();
    json!({"type": "Feature", "properties": tags, "geometry": {"type": "Polygon", "coordinates": rings}})
}

pub fn line(tags: Value, points: &[(f64, f64)]) -> Value {
    let points: Vec<[f64; 2]> = points.iter().copied().map(degrees).collect();
    json!({"type": "Feature", "properties": tags, "geometry": {"type": "LineString", "coordinates": points}})
}

pub fn geojson(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

pub fn read(files: &[(&str, &[u8])], options: &Options) -> Result<Map, ReadError> {
    gis::read(
        files.iter().map(|(name, bytes)| InputFile { name: name.to_string(), bytes: (*bytes).into() }).collect(),
        options,
    )
}

pub fn city(features: &[Value]) -> MapCity {
    MapCity::new(read(&[("a.geojson", geojson(features).as_bytes())], &Options::default()).unwrap()).unwrap()
}

/// The tile from 0 to 200 m east and from 0 to 200 m north.
pub fn home(city: &mut MapCity) -> Tile {
    city.tile(TileKey::new(0, -1))
}

pub fn all_lots(city: &mut MapCity) -> Vec<Lot> {
    city.blocks().iter().flat_map(|block| block.descendants(0)).flat_map(|key| city.tile(key).lots).collect()
}

/// A street with a house, a block around a court, a park and a pond.
pub fn village() -> Vec<Value> {
    vec![
        area(json!({"@id": "way/1", "building": "house", "name": "Ruhé"}), &[rectangle(20.0, 60.0, 10.0, 8.0)]),
        area(
            json!({"@id": "relation/2", "building": "apartments", "height": "18"}),
            &[rectangle(50.0, 60.0, 40.0, 40.0), rectangle(62.0, 72.0, 16.0, 16.0)],
        ),
        line(json!({"highway": "tertiary"}), &[(-100.0, 50.0), (120.0, 50.0), (300.0, 50.0)]),
        line(json!({"highway": "residential"}), &[(120.0, 50.0), (120.0, 190.0)]),
        area(json!({"leisure": "park"}), &[rectangle(130.0, 60.0, 60.0, 120.0)]),
        area(json!({"natural": "water"}), &[rectangle(10.0, 5.0, 60.0, 30.0)]),
    ]
}
