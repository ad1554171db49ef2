//! What stands on a flat roof: a spire, the lift's housing, water tanks and air handlers.

use glam::{Vec2, Vec3, vec2};

use super::site::{Site, Stand};
use crate::facade::detail::Detail;
use crate::mesh::{Material, Mesh, Paint, lift};
use crate::random::Rng;

/// A larger roof than this, in square metres, has more plant.
const USUAL_AREA: f32 = 400.0;
/// A lift's housing that is narrower than this, in metres, does not show at level 2.
const MIN_DISTANT_HOUSING: f32 = 5.5;
const STEEL: Paint = Material::Metal.hex(0x9ea3a6);
const DARK: Paint = Material::Plain.hex(0x2c2d30);

pub fn build(site: &Site, rng: &mut Rng, mesh: &mut Mesh) {
    let (top, frame) = (&site.look.top, site.shell.frame);
    let (room, centre) = (frame.extent(&site.footprint.outer), site.footprint.centroid());
    let mut taken: Vec<(Vec2, f32)> = Vec::new();
    let stand = |at: Vec2| Stand { origin: lift(at, site.y), right: frame.axis };
    if top.spire > 1.0 && site.is_highest && site.footprint.contains(centre) {
        let radius = (site.footprint.edge_distance(centre) * 0.62).min(6.0);
        spire(site, stand(centre), radius, mesh);
        taken.push((centre, radius * 1.42));
    }

    // Every item draws the same numbers near and far, so that both place it alike.
    let mut place = |radius: f32| {
        let is_free = |&at: &Vec2| {
            let clears =
                |other: &super::Volume| !other.footprint.contains(at) && other.footprint.edge_distance(at) > radius;
            taken.iter().all(|&(other, reach)| other.distance(at) > reach + radius)
                && site.footprint.contains(at)
                && site.footprint.edge_distance(at) > radius + 0.5
                && site.higher().all(clears)
        };
        let at = (0..5).map(|_| frame.to_outer(room.min + room.size() * vec2(rng.unit(), rng.unit()))).find(is_free)?;
        taken.push((at, radius));
        Some((stand(at), rng.unit()))
    };
    if site.is_highest && top.plant > 0 {
        let half = (room.size().min_element() * 0.16).clamp(1.2, 4.5);
        let shows = site.detail != Detail::Distant || half * 2.0 > MIN_DISTANT_HOUSING;
        if let Some((stand, share)) = place(half * 1.3).filter(|_| shows) {
            let (depth, height) = (half * 0.8, 2.5 + half * 0.4 * share);
            stand.block(mesh, [-half, half], [0.0, height], [-depth, depth], site.look.wall);
            if site.near {
                stand.block(
                    mesh,
                    [-half - 0.1, half + 0.1],
                    [height, height + 0.15],
                    [-depth - 0.1, depth + 0.1],
                    STEEL,
                );
                stand.panel(mesh, [-0.45, 0.45], [0.0, 2.05], depth + 0.03, DARK);
            }
        }
    }
    for _ in 0..if site.is_highest && site.detail != Detail::Distant { top.tanks } else { 0 } {
        if let Some((stand, share)) = place(1.7) {
            tank(stand, share, site.near, mesh);
        }
    }
    let crowding = (site.footprint.area() / USUAL_AREA).clamp(1.0, 3.0);
    for _ in 0..if site.near { (f32::from(top.plant) * if site.is_highest { crowding } else { 0.4 }) as u8 } else { 0 }
    {
        if let Some((stand, share)) = place(1.4) {
            air_handler(stand, share, mesh);
        }
    }
}

/// Stepped drums under a needle.
fn spire(site: &Site, stand: Stand, radius: f32, mesh: &mut Mesh) {
    let (height, look) = (site.look.top.spire, &site.look);
    let is_masonry = look.is_masonry();
    let steps: &[(f32, f32)] =
        if is_masonry { &[(1.0, 0.16), (0.76, 0.28), (0.54, 0.38), (0.34, 0.46)] } else { &[(0.6, 0.1)] };
    let mut bottom = 0.0;
    for &(share, rise) in steps {
        let (half, top) = (radius * share, height * rise);
        stand.block(mesh, [-half, half], [bottom, top - 0.4], [-half, half], look.wall);
        stand.block(mesh, [-half, half], [top - 0.4, top], [-half, half], Material::Lamp.hex(0xf0dcb0));
        bottom = top;
    }
    let foot = if is_masonry { radius * 0.3 } else { 0.45 };
    let needle = [vec2(foot, bottom), vec2(0.28, bottom + (height - bottom) * 0.35), vec2(0.06, height)];
    mesh.lathe(stand.origin, Vec3::Y, &needle, 6, STEEL);
    stand.block(mesh, [-0.15, 0.15], [height, height + 0.3], [-0.15, 0.15], Material::Lamp.hex(0xff3020));
}

/// A wooden barrel on legs.
fn tank(stand: Stand, share: f32, near: bool, mesh: &mut Mesh) {
    let (radius, legs, sides) = (1.25 + 0.35 * share, 2.0 + 1.4 * share, if near { 10 } else { 4 });
    let (top, wood) = (legs + 2.9, Material::Wood.hex(0x86644a).shaded(0.75 + 0.4 * share));
    mesh.lathe(stand.origin, Vec3::Y, &[vec2(radius, legs), vec2(radius * 0.95, top)], sides, wood);
    mesh.lathe(
        stand.origin,
        Vec3::Y,
        &[vec2(radius * 1.06, top), vec2(0.0, top + 0.9)],
        sides,
        Material::Plain.hex(0x55504a),
    );
    if !near {
        return mesh.lathe(stand.origin, Vec3::Y, &[vec2(0.4, 0.0), vec2(0.5, legs)], 3, DARK);
    }
    mesh.lathe(stand.origin, Vec3::Y, &[vec2(0.0, legs), vec2(radius, legs)], sides, DARK);
    for hoop in [0.3, 1.0, 2.0] {
        mesh.lathe(
            stand.origin,
            Vec3::Y,
            &[vec2(radius + 0.02, legs + hoop), vec2(radius + 0.02, legs + hoop + 0.08)],
            sides,
            DARK,
        );
    }
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)]
        .map(|corner| Vec2::from(corner) * radius * 0.62);
    for pair in corners.windows(2) {
        let foot = stand.at([pair[0].x, 0.0, pair[0].y]);
        mesh.tube(foot, foot + Vec3::Y * legs, [0.09; 2], 3, DARK);
        mesh.tube(foot, stand.at([pair[1].x, legs, pair[1].y]), [0.04; 2], 3, DARK);
    }
}

/// A metal case with fans on top, or else a skylight.
fn air_handler(stand: Stand, share: f32, mesh: &mut Mesh) {
    if share < 0.25 {
        stand.block(mesh, [-0.7, 0.7], [0.0, 0.3], [-1.1, 1.1], STEEL);
        return stand.tapered(
            mesh,
            [[-0.62, 0.62], [-0.02, 0.02]],
            [0.3, 0.7],
            [-1.02, 1.02],
            [Material::Glass.hex(0x51687a); 2],
        );
    }
    let height = 0.7 + share * 0.9;
    stand.block(mesh, [-1.15, 1.15], [0.0, height], [-0.6, 0.6], STEEL.shaded(0.8 + 0.45 * share));
    stand.panel(mesh, [-1.0, 1.0], [0.25, height - 0.2], 0.62, DARK.shaded(1.8));
    for x in [-0.55, 0.55] {
        let fan = [vec2(0.44, 0.0), vec2(0.44, 0.1), vec2(0.0, 0.1)];
        mesh.lathe(stand.at([x, height, 0.0]), Vec3::Y, &fan, 6, DARK);
    }
}
