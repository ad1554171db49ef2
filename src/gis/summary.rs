//! Counts and measures of what a map's files held.

use glam::DVec2;
use serde::Serialize;

use super::map::{Area, Map, Place};
use super::plane::Plane;

/// What a map's files held.
#[derive(Debug, Serialize)]
pub struct Summary {
    /// One for each way, relation or record, however many outlines it has.
    pub buildings: usize,
    pub parts: usize,
    pub with_holes: usize,
    pub roads: usize,
    /// Courtyards are left out, and overlaps count twice.
    pub footprint_area_m2: f64,
    /// West, south, east and north of the buildings, in degrees. None without buildings, or without a place on Earth.
    pub bbox: Option<[f64; 4]>,
    pub warnings: Vec<String>,
}

impl Area {
    /// On the ellipsoid, in square metres.
    pub fn square_metres(&self) -> f64 {
        let of_ring = |ring: &Vec<Place>| {
            let plane = Plane::at(ring[0]);
            let points: Vec<DVec2> = ring.iter().map(|&place| plane.metres(place)).collect();
            points.windows(2).map(|pair| pair[0].perp_dot(pair[1])).sum::<f64>().abs() / 2.0
        };
        self.outline.iter().map(|rings| of_ring(&rings[0]) - rings[1..].iter().map(of_ring).sum::<f64>()).sum()
    }
}

impl Summary {
    pub fn of(map: &Map) -> Self {
        let corners = map.buildings.iter().flat_map(|building| building.outline.iter().flat_map(|rings| &rings[0]));
        let bounds =
            corners.map(|place| (place.degrees(), place.degrees())).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        Self {
            buildings: map.buildings.len(),
            parts: map.parts.len(),
            with_holes: map
                .buildings
                .iter()
                .filter(|building| building.outline.iter().any(|rings| rings.len() > 1))
                .count(),
            roads: map.road_count,
            footprint_area_m2: (map.buildings.iter().map(Area::square_metres).fold(0.0, |sum, area| sum + area) * 10.0)
                .round()
                / 10.0,
            bbox: bounds.filter(|_| !map.is_unplaced).map(|(low, high)| [low.x, low.y, high.x, high.y]),
            warnings: map.warnings(),
        }
    }
}
