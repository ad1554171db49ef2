//! Roofs, and all that stands on them. They belong to a tile's mesh at every distance, so the skyline never jumps.

mod attic;
mod cornice;
mod flat;
mod mansard;
mod pitched;
mod plant;
mod site;

use super::Look;
use super::detail::{Detail, Neighbours};
use crate::geometry::{Polygon, difference};
use crate::mesh::{Material, Mesh, Paint};
use crate::random::{Rng, mix};
use crate::shell::{Shell, levels_of_part, roof};
use crate::tile::{Lot, Roof, RoofShape};
use site::{Site, Volume};

/// Adds the roof of each part. A roof that is not `near` is only ever seen from far away.
pub fn build_roofs(lot: &Lot, shell: &Shell, look: &Look, near: bool, mesh: &mut Mesh) {
    build(lot, shell, look, if near { Detail::Near } else { Detail::Far }, Neighbours::NONE, mesh);
}

/// The mean of what a building's highest roof is covered with.
pub(super) fn paint_from_afar(lot: &Lot, look: &Look) -> Paint {
    let Some(part) = lot.highest_part() else { return look.roof };
    let roof = part.roof_color.map_or(look.roof, |color| look.roof.material.colored(color));
    match look.top.shape.unwrap_or(part.roof.shape) {
        RoofShape::Flat => flat::deck(lot, roof, part.roof_color),
        RoofShape::Mansard => {
            Material::Plain.colored(pitched::cover(roof).color.mixed(pitched::MANSARD_DECK.color, 0.6))
        }
        _ => pitched::cover(roof),
    }
}

pub(super) fn build(lot: &Lot, shell: &Shell, look: &Look, detail: Detail, beside: Neighbours, mesh: &mut Mesh) {
    let near = detail == Detail::Near;
    let volume = |index: usize| {
        let (levels, footprint) = (levels_of_part(lot, index), &lot.parts[index].footprint);
        Volume { footprint, base: lot.rhythm.floor_y(levels.start), top: lot.rhythm.floor_y(levels.end) }
    };
    let volumes: Vec<Volume> = (0..lot.parts.len()).map(volume).collect();
    for (index, part) in lot.parts.iter().enumerate() {
        let own = volumes[index];
        let reach = own.footprint.bounds().grown(1.5);
        let others = || {
            volumes.iter().enumerate().filter(|(at, other)| *at != index && other.footprint.bounds().overlaps(reach))
        };
        let is_beside = |other: &Volume| other.base <= own.top && other.top >= own.top;
        let site = Site {
            lot,
            shell,
            look: Look { roof: part.roof_color.map_or(look.roof, |color| look.roof.material.colored(color)), ..*look },
            near,
            detail,
            beside,
            footprint: own.footprint,
            y: own.top,
            neighbours: others()
                .filter(|(_, other)| is_beside(other))
                .map(|(at, other)| (*other, at < index))
                .collect(),
            is_highest: volumes
                .iter()
                .enumerate()
                .all(|(at, other)| other.top < own.top || (other.top == own.top && at >= index)),
        };
        let shape = look.top.shape.unwrap_or(part.roof.shape);
        let height = look.top.height.unwrap_or(if part.roof.shape == RoofShape::Flat { 3.5 } else { part.roof.height });
        if shape == RoofShape::Mansard && !near {
            mansard::build(&site, height, mesh);
            continue;
        }
        let slopes = roof::slopes(own.footprint, Roof { shape, height, ..part.roof }, &|edge| site.is_party_wall(edge));
        let mut rng = Rng::stream(mix(lot.seed, index as u32), "roof");
        if slopes.is_empty() {
            flat::build(&site, part.roof_color, &mut rng, mesh);
        } else {
            pitched::build(&site, shape, &slopes, &mut rng, mesh);
        }

        if own.base > lot.rhythm.floor_y(0) && near {
            let below = others().filter(|(_, other)| other.base < own.base && other.top >= own.base);
            let below: Vec<Polygon> = below.map(|(_, other)| other.footprint.clone()).collect();
            for overhang in difference(std::slice::from_ref(own.footprint), &below) {
                mesh.ceiling(&overhang, own.base, shell.frame.axis, look.wall);
            }
        }
    }
}
