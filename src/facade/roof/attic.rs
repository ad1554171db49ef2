//! What stands on a pitched roof: shaped gables, dormers, chimneys and a turret.

use glam::{Vec2, Vec3, vec2};

use super::site::{Site, Stand, THICKNESS, Verge};
use crate::facade::look::Gable;
use crate::geometry::ring;
use crate::mesh::{Material, Mesh, Paint, lift};
use crate::random::Rng;
use crate::shell::roof::Slope;

pub fn build(site: &Site, slopes: &[Slope], verges: &[Verge], cover: Paint, rng: &mut Rng, mesh: &mut Mesh) {
    let height_at = |point: Vec2| {
        let slope = slopes.iter().find(|slope| ring::contains(&slope.outline, point))?;
        site.cover_at(point).is_none().then(|| slope.height(point) + THICKNESS)
    };
    for verge in verges.iter().filter(|verge| !verge.is_party_wall) {
        let beyond = verge.edge.middle() - verge.edge.inward() * 0.1;
        if verge.peak.y > 1.5 && site.neighbours.iter().all(|(other, _)| !other.footprint.contains(beyond)) {
            gable(site, verge, &height_at, mesh);
        }
    }
    if site.near && site.look.top.dormers > 0 {
        dormers(site, verges, &height_at, cover, mesh);
    }
    let corners = slopes.iter().flat_map(|slope| slope.outline.iter().map(move |&point| (point, slope)));
    let highest = corners.max_by(|a, b| a.1.height(a.0).total_cmp(&b.1.height(b.0)));
    let Some((summit, slope)) = highest.filter(|_| site.is_highest) else { return };
    let (along, ridge_height) = (slope.line.direction(), slope.height(summit));
    let on_ridge = slope.outline.iter().filter(|&&point| slope.height(point) > ridge_height - 0.4);
    let far_end =
        on_ridge.fold(summit, |far, &point| if point.distance(summit) > far.distance(summit) { point } else { far });

    let count = site.look.top.chimneys;
    for index in 0..if site.near { count } else { 0 } {
        let margin = (0.7 / summit.distance(far_end).max(0.1)).min(0.5);
        let share = if count == 1 { rng.pick(&[0.0, 0.25, 1.0]) } else { f32::from(index) / f32::from(count - 1) };
        let at =
            summit.lerp(far_end, margin + share * (1.0 - 2.0 * margin)) - slope.line.inward() * rng.range(0.05, 1.4);
        let (pots, is_inside) =
            (rng.between(1, if site.shell.storeys() > 3 { 5 } else { 2 }), site.footprint.edge_distance(at) > 0.35);
        if let Some(foot) = height_at(at).filter(|_| is_inside) {
            let stand = Stand { origin: lift(at, site.y), right: along.perp() };
            chimney(site, stand, [(foot - 1.2).max(0.0), (ridge_height + 0.9).min(foot + 2.4)], pots, mesh);
        }
    }
    if site.look.top.spire > 1.0 {
        turret(site, Stand { origin: lift(summit.midpoint(far_end), site.y + ridge_height), right: along }, mesh);
    }
}

/// A window that only mirrors, with its bottom middle at the stand.
fn attic_window(site: &Site, stand: Stand, size: Vec2, mesh: &mut Mesh) {
    let (half, frame) = (size.x / 2.0, site.look.frame);
    stand.panel(mesh, [-half - 0.07, half + 0.07], [-0.07, size.y + 0.07], 0.045, frame);
    for x in [[-half, -0.025], [0.025, half]] {
        for y in [[0.0, size.y * 0.62], [size.y * 0.62 + 0.04, size.y]] {
            stand.panel(mesh, x, y, 0.06, Material::Glass.hex(0x27323c));
        }
    }
}

fn gable(site: &Site, verge: &Verge, height_at: &dyn Fn(Vec2) -> Option<f32>, mesh: &mut Mesh) {
    let (look, stand, length) = (&site.look, Stand::on(verge.edge, site.y), verge.edge.length());
    let Vec2 { x: middle, y: height } = verge.peak;
    let roof_at =
        |x: f32| height_at(verge.edge.reversed().at(x) + verge.edge.inward() * 0.02).unwrap_or(0.0) - THICKNESS;
    // Each storey of a shaped gable: its width at the bottom and at the top, and its top, as shares.
    let storeys: &[[f32; 3]] = match look.top.gable {
        Gable::Stepped => &[
            [1.0, 1.0, 0.22],
            [0.82, 0.82, 0.42],
            [0.64, 0.64, 0.62],
            [0.46, 0.46, 0.82],
            [0.28, 0.28, 1.0],
            [0.12, 0.12, 1.14],
        ],
        Gable::Bell => &[
            [1.0, 1.0, 0.14],
            [0.96, 0.7, 0.36],
            [0.7, 0.52, 0.62],
            [0.52, 0.46, 0.96],
            [0.54, 0.54, 1.01],
            [0.5, 0.3, 1.12],
            [0.3, 0.0, 1.17],
        ],
        _ => &[],
    };
    let span = |share: f32| [middle * (1.0 - share), middle + (length - middle) * share];
    if !site.near {
        if verge.is_gable && !storeys.is_empty() {
            let ([left, right], top) = (span(0.25), height * 1.12);
            stand.face(mesh, [[0.0, 0.0, 0.1], [length, 0.0, 0.1], [right, top, 0.1], [left, top, 0.1]], look.wall);
        }
        return;
    }
    let mut bottom = 0.0;
    for &[low, high, top] in storeys.iter().filter(|_| verge.is_gable) {
        let (top, is_cap) = (top * height + THICKNESS, look.top.gable == Gable::Bell && top > 1.0);
        let paints = [if is_cap { look.trim } else { look.wall }, look.trim];
        stand.tapered(mesh, [span(low), span(high)], [bottom, top], [-0.3, if is_cap { 0.1 } else { 0.02 }], paints);
        if !is_cap {
            // A pale edge: a coping on each step, or a band up each curve.
            for (side, inwards) in [(0, 1.0), (1, -1.0)] {
                let strip = |share: f32, width: f32| {
                    let ends = [span(share)[side] - 0.04 * inwards, span(share)[side] + width * inwards];
                    [ends[0].min(ends[1]), ends[0].max(ends[1])]
                };
                match low == high {
                    true => {
                        stand.block(mesh, strip(low, length * 0.09), [top - 0.08, top + 0.06], [-0.34, 0.08], look.trim)
                    }
                    false => stand.tapered(
                        mesh,
                        [strip(low, 0.26), strip(high, 0.26)],
                        [bottom, top],
                        [-0.32, 0.08],
                        [look.trim; 2],
                    ),
                }
            }
        }
        bottom = top;
    }
    if look.top.gable == Gable::Blank {
        return;
    }
    if look.top.gable == Gable::Timbered {
        let posts = (length / 1.1) as u16;
        for x in (1..posts).map(|post| length * f32::from(post) / f32::from(posts)) {
            stand.panel(mesh, [x - 0.08, x + 0.08], [0.0, roof_at(x).max(0.0)], 0.025, look.trim);
        }
        for y in [0.0, 0.75, 2.1, 3.5].into_iter().filter(|&y| y + 0.6 < height) {
            let steps = (0..=40u8).map(|step| length * f32::from(step) / 40.0).filter(|&x| roof_at(x) >= y + 0.05);
            let span = steps.fold([length, 0.0], |[left, right]: [f32; 2], x| [left.min(x), right.max(x)]);
            stand.panel(mesh, span, [y, y + 0.17], 0.032, look.trim);
        }
    }
    let centre = if verge.is_gable { middle } else { length / 2.0 };
    let places =
        if length > 7.5 && height > 4.0 { &[(-1.1, 0.9), (1.1, 0.9), (0.0, 3.0)][..] } else { &[(0.0, height * 0.24)] };
    let size = vec2(0.8, (height * 0.3).min(1.15));
    for &(x, y) in
        places.iter().filter(|(x, y)| [-0.5, 0.5].iter().all(|side| roof_at(centre + x + side) > y + size.y + 0.1))
    {
        attic_window(site, stand.moved([centre + x, y, 0.0]), size, mesh);
    }
    if !storeys.is_empty() && verge.is_gable {
        // The beam that hoists furniture.
        stand.block(mesh, [middle - 0.07, middle + 0.07], [height * 0.9, height * 0.9 + 0.16], [0.0, 0.9], look.frame);
    }
}

/// Puts dormers over the bays of each wall with eaves, where the roof is high enough to take them.
fn dormers(site: &Site, verges: &[Verge], height_at: &dyn Fn(Vec2) -> Option<f32>, cover: Paint, mesh: &mut Mesh) {
    const HALF: f32 = 0.62;
    const SILL: f32 = 0.75;
    const HEAD: f32 = 2.15;
    const RIDGE: f32 = 2.55;
    let (look, every) = (&site.look, u16::from(site.look.top.dormers));
    let Some(tier) = site.shell.tier_at(site.lot.rhythm.nearest_level(site.y).max(1) - 1) else { return };
    let is_under_eaves = |point: Vec2| {
        verges.iter().any(|verge| verge.peak.y < 0.1 && !verge.is_party_wall && verge.edge.distance(point) < 0.05)
    };
    for wall in &tier.walls {
        for bay in (wall.bays.saturating_sub(1) % every / 2..wall.bays).step_by(every.into()) {
            let foot = wall.line.at(wall.bay_centre(bay));
            let reaches = |height: f32, aside: f32| {
                let at = |depth: f32| height_at(foot + wall.line.direction() * aside - wall.normal() * depth);
                (1..40u8)
                    .map(|step| f32::from(step) * 0.15)
                    .find(|&depth| at(depth).is_some_and(|found| found >= height))
            };
            let found = || Some((reaches(SILL, 0.0)? - 0.15, reaches(RIDGE, -HALF)?.max(reaches(RIDGE, HALF)?)));
            let Some((front, back)) = is_under_eaves(foot).then(found).flatten() else { continue };
            let is_buried = |(other, _): &(super::Volume, bool)| {
                other.footprint.edge_distance(foot) < 1.0 || other.footprint.contains(foot)
            };
            if site.neighbours.iter().any(is_buried) {
                continue;
            }
            let stand = Stand { origin: lift(foot - wall.normal() * front, site.y), right: wall.line.direction() };
            let (depth, cheek) = (front - back, Material::Plain.colored(look.trim.color));
            stand.tapered(mesh, [[-HALF, HALF]; 2], [SILL - 0.45, HEAD], [depth, 0.0], [cheek, cover]);
            stand.tapered(mesh, [[-HALF - 0.14, HALF + 0.14], [0.0; 2]], [HEAD, RIDGE], [depth, 0.1], [cheek, cover]);
            attic_window(site, stand.moved([0.0, SILL + 0.12, -0.03]), vec2(0.8, HEAD - SILL - 0.28), mesh);
        }
    }
}

fn chimney(site: &Site, stand: Stand, [bottom, top]: [f32; 2], pots: i32, mesh: &mut Mesh) {
    let is_masonry = site.look.is_masonry();
    let (half, paint) =
        (0.15 + 0.2 * pots as f32, if is_masonry { site.look.wall } else { Material::Brick.hex(0x8f523d) });
    stand.block(mesh, [-half, half], [bottom, top], [-0.28, 0.28], paint);
    stand.block(mesh, [-half - 0.05, half + 0.05], [top, top + 0.1], [-0.33, 0.33], Material::Concrete.hex(0x8d8a84));
    for pot in 0..pots {
        let foot = stand.at([(pot as f32 - (pots - 1) as f32 / 2.0) * 0.4, top + 0.1, 0.0]);
        let profile = [vec2(0.13, 0.0), vec2(0.1, 0.45), vec2(0.0, 0.4)];
        mesh.lathe(foot, Vec3::Y, &profile, 5, Material::Plain.hex(0xb0623c));
    }
}

/// A belfry astride the ridge, under a copper cap.
fn turret(site: &Site, stand: Stand, mesh: &mut Mesh) {
    let (height, paint) = (site.look.top.spire, Material::Plain.colored(site.look.trim.color));
    stand.block(mesh, [-1.0, 1.0], [-1.0, height * 0.45], [-1.0, 1.0], paint);
    stand.block(mesh, [-0.45, 0.45], [height * 0.16, height * 0.38], [-1.02, 1.02], Material::Plain.hex(0x2e3032));
    let cap = [
        vec2(0.0, height * 0.45),
        vec2(1.6, height * 0.45),
        vec2(1.6, height * 0.45),
        vec2(0.5, height * 0.62),
        vec2(0.0, height),
    ];
    mesh.lathe(stand.origin, Vec3::Y, &cap, 8, Material::Plain.hex(0x5d9483));
}
