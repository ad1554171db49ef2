//! Flat roofs behind a parapet.

use glam::vec2;

use super::site::Site;
use super::{cornice, plant};
use crate::facade::detail::Detail;
use crate::geometry::{Polygon, difference};
use crate::mesh::{Color, Material, Mesh, Paint};
use crate::random::Rng;
use crate::tile::Lot;

const PARAPET_THICKNESS: f32 = 0.3;
const COPING: f32 = 0.12;
/// In metres. A lower one does not show at level 2.
const MIN_DISTANT_PARAPET: f32 = 2.0;
const DECKS: [u32; 6] = [0x77746f, 0x8c8a84, 0x5d5c5c, 0x9b9890, 0x6f6a62, 0xa9aaa8];

/// What covers a flat roof of a building whose style has `roof`.
pub fn deck(lot: &Lot, roof: Paint, color: Option<Color>) -> Paint {
    let is_pitched_cover = matches!(roof.material, Material::Slate | Material::RoofTile);
    let usual = Color::hex(Rng::stream(lot.seed, "deck").pick(&DECKS));
    if is_pitched_cover { Material::Gravel.colored(color.unwrap_or(usual)) } else { roof }
}

pub fn build(site: &Site, color: Option<Color>, rng: &mut Rng, mesh: &mut Mesh) {
    let look = &site.look;
    let deck = deck(site.lot, look.roof, color);

    let covers = site.neighbours.iter().filter(|(other, is_earlier)| other.top > site.y || *is_earlier);
    let covers: Vec<Polygon> = covers.filter(|_| site.near).map(|(other, _)| other.footprint.clone()).collect();
    let whole = std::slice::from_ref(site.footprint);
    let cut = (!covers.is_empty()).then(|| difference(whole, &covers));
    for area in cut.as_deref().unwrap_or(whole) {
        mesh.floor(area, site.y, site.shell.frame.axis, deck);
    }

    // Terraces have a low wall; the full height is for the crown.
    let height = if site.is_highest { look.top.parapet } else { look.top.parapet.min(1.1) };
    let has_rim = site.detail != Detail::Distant || height >= MIN_DISTANT_PARAPET;
    for run in if has_rim { cornice::runs(site) } else { Vec::new() } {
        if !site.near {
            run.rim(site, height, mesh);
            continue;
        }
        run.cornice(site, mesh);
        if height < 2.0 * COPING {
            continue;
        }
        let (lip, back, under) = (if run.is_party_wall { 0.0 } else { 0.05 }, -PARAPET_THICKNESS, height - COPING);
        let coping = [(0.0, under), (lip, under), (lip, height), (back, height), (back, under)].map(glam::Vec2::from);
        run.sweep(site.y, &[vec2(0.0, 0.0), coping[0]], look.wall, mesh);
        run.sweep(site.y, &coping[usize::from(run.is_party_wall)..], look.trim, mesh);
        run.sweep(site.y, &[coping[4], vec2(back, 0.0)], look.wall, mesh);
    }
    plant::build(site, rng, mesh);
}
