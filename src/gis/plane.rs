//! The flat ground that a map stands on: the plane that touches the WGS 84 ellipsoid at the map's origin.
//!
//! At 100 km from the origin it shortens lengths by one part in 8,000.

use glam::{DVec2, DVec3};

use super::map::Place;

const EQUATOR_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

pub struct Plane {
    origin: DVec3,
    east: DVec3,
    south: DVec3,
}

fn sines(place: Place) -> [(f64, f64); 2] {
    place.degrees().to_array().map(|degrees| libm::sincos(degrees.to_radians()))
}

fn from_earths_centre(place: Place) -> DVec3 {
    let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = sines(place);
    let radius = EQUATOR_RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
    DVec3::new(cos_lat * cos_lon, cos_lat * sin_lon, (1.0 - ECCENTRICITY_SQUARED) * sin_lat) * radius
}

impl Plane {
    pub fn at(origin: Place) -> Self {
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = sines(origin);
        let south = DVec3::new(sin_lat * cos_lon, sin_lat * sin_lon, -cos_lat);
        Self { origin: from_earths_centre(origin), east: DVec3::new(-sin_lon, cos_lon, 0.0), south }
    }

    /// Metres east and south of the origin. The far side of the Earth is kept far away, not folded back.
    pub fn metres(&self, place: Place) -> DVec2 {
        let offset = from_earths_centre(place) - self.origin;
        let flat = DVec2::new(offset.dot(self.east), offset.dot(self.south));
        if offset.length() < EQUATOR_RADIUS { flat } else { flat.normalize_or(DVec2::X) * offset.length() }
    }

    /// The place that is `metres` east and north of longitude and latitude zero.
    pub fn place_near_zero(metres: DVec2) -> Option<Place> {
        Place::from_degrees(
            (metres / DVec2::new(1.0, 1.0 - ECCENTRICITY_SQUARED) / EQUATOR_RADIUS).map(f64::to_degrees),
        )
    }
}
