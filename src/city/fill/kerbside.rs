//! What stands along the kerb: lamps, trees, benches and parked cars.

use glam::Vec2;

use super::open_space;
use super::site::Site;
use crate::city::District;
use crate::geometry::{Segment, ring};
use crate::tile::{Prop, PropKind, StreetClass};

/// Corners stay clear for this far, for the crossings. All in metres.
const CORNER_CLEARANCE: f32 = 8.0;
/// Each stop along the kerb has a lamp, a tree or nothing.
const STOP_SPACING: f32 = 10.0;
const STOPS_PER_LAMP: usize = 3;
const PARKING_BAY: f32 = 5.9;

pub fn furnish(site: &mut Site, kerb: &[Vec2]) {
    let district = site.block.district;
    for edge in ring::edges(kerb).filter(|edge| edge.length() > 2.0 * CORNER_CLEARANCE + 2.0) {
        let class = site.block.street_along(edge);
        let is_bridge = district == District::River && open_space::is_bridge(site, edge);
        let has_trees = match (district, class) {
            _ if is_bridge => false,
            (District::Warehouses | District::Park, _) | (_, StreetClass::Lane) => false,
            (District::River, _) | (_, StreetClass::Avenue) => true,
            (District::Downtown | District::Suburb, _) => site.ornament.chance(0.3),
            _ => site.ornament.chance(0.55),
        };
        line_pavement(site, edge, class, has_trees);
        if class >= StreetClass::Residential && !is_bridge && district != District::Suburb && !site.is_sketch {
            park_cars(site, edge, class);
        }
    }
}

fn line_pavement(site: &mut Site, edge: Segment, class: StreetClass, has_trees: bool) {
    let is_old = matches!(site.block.district, District::OldTown | District::River | District::Park | District::Square);
    let lamp = if is_old || class <= StreetClass::Residential { PropKind::Lantern } else { PropKind::StreetLamp };
    // One side of a street is planted with one kind.
    let tree = site.ornament.weighted(&[(PropKind::Tree, 7.0), (PropKind::Birch, 2.0), (PropKind::Cherry, 1.0)]);
    let length = edge.length() - 2.0 * CORNER_CLEARANCE;
    let stops = (length / STOP_SPACING) as usize + 1;
    for stop in 0..stops {
        let along = CORNER_CLEARANCE + length * (stop as f32 + 0.5) / stops as f32;
        let (at, outward) = (|depth: f32, shift: f32| edge.at(along + shift) + edge.inward() * depth, -edge.inward());
        if stop % STOPS_PER_LAMP == usize::from(stops > 2) {
            site.prop(lamp, at(if class == StreetClass::Lane { 0.25 } else { 0.55 }, 0.0), outward);
            if class >= StreetClass::Street && site.block.district != District::Suburb && site.ornament.chance(0.4) {
                site.prop(PropKind::Bin, at(0.6, 1.2), outward);
            }
        } else if has_trees && site.ornament.chance(0.9) {
            site.prop(tree, at(1.0, 0.0), edge.direction());
            if class == StreetClass::Avenue && site.ornament.chance(0.2) {
                site.prop(PropKind::Bench, at(1.1, 3.0), -outward);
            }
        }
    }
}

fn park_cars(site: &mut Site, edge: Segment, class: StreetClass) {
    // A narrow street has room on one side only.
    if class == StreetClass::Residential && edge.direction().x < 0.0 {
        return;
    }
    let (share, vans) = if site.block.district == District::Warehouses { (0.15, 0.6) } else { (0.5, 0.12) };
    let margin = CORNER_CLEARANCE + 3.0;
    for bay in 0..((edge.length() - 2.0 * margin) / PARKING_BAY) as usize {
        if site.ornament.chance(share) {
            let kind = if site.ornament.chance(vans) { PropKind::Van } else { PropKind::Car };
            let at =
                edge.at(margin + (bay as f32 + 0.5) * PARKING_BAY + site.ornament.spread(0.3)) - edge.inward() * 1.15;
            site.contents.props.push(Prop { kind, at, y: 0.0, facing: edge.direction(), seed: site.ornament.seed() });
        }
    }
}
