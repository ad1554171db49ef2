//! Pitched roofs: slopes, gable walls and eaves.

use glam::{Vec2, Vec3};

use super::site::{Site, THICKNESS, Verge};
use super::{attic, cornice};
use crate::facade::detail::Detail;
use crate::facade::look::Gable;
use crate::geometry::{Polygon, Segment, difference, ring};
use crate::mesh::{Material, Mesh, Paint, lift};
use crate::random::Rng;
use crate::shell::roof::Slope;
use crate::tile::RoofShape;

/// A slope's edge this close to a wall lies on it.
const ON_WALL: f32 = 0.02;
/// The shallow upper slopes.
pub const MANSARD_DECK: Paint = Material::Plain.hex(0x7c848c);

/// What covers the slopes of a building whose style has `roof`.
pub fn cover(roof: Paint) -> Paint {
    if roof.material == Material::Gravel { Material::Slate.colored(roof.color.shaded(0.75)) } else { roof }
}

pub fn build(site: &Site, shape: RoofShape, slopes: &[Slope], rng: &mut Rng, mesh: &mut Mesh) {
    let look = &site.look;
    let verges: Vec<Verge> = site.footprint.edges().map(|edge| verge(site, shape, slopes, edge)).collect();
    let cover = cover(look.roof);
    for slope in slopes {
        let is_deck = shape == RoofShape::Mansard && slope.start > 0.0;
        let paint = if is_deck { MANSARD_DECK } else { cover };
        surface(site, slope, &slope.outline, paint, mesh);
        for (index, side) in ring::edges(&slope.outline).enumerate() {
            let Some(verge) = verges.iter().find(|verge| lies_on(side, verge.edge)) else {
                let ends = [side.start, side.end].map(|point| site.on_slope(slope, point));
                let is_ridge =
                    (ends[0].y - ends[1].y).abs() < 0.05 && side.direction().dot(slope.line.direction()) < 0.0;
                if site.near && is_ridge && shape != RoofShape::Skillion && site.higher().next().is_none() {
                    mesh.tube(ends[0], ends[1], [0.11; 2], 4, Material::Plain.colored(cover.color.shaded(0.8)));
                }
                continue;
            };
            // From far away the thickness of the eaves is less than a pixel.
            if site.near || shows_from_afar(site, verge) {
                end_wall(site, slope, side, mesh);
            }
            if verge.overhang > 0.0 {
                eaves(site, slope, index, &verges, cover, mesh);
            }
        }
    }
    for run in if site.near { cornice::runs(site) } else { Vec::new() } {
        if verges.iter().any(|verge| verge.overhang == 0.0 && verge.peak.y < 0.1 && lies_on(run.line, verge.edge)) {
            run.cornice(site, mesh);
        }
    }
    if site.detail != Detail::Distant {
        attic::build(site, slopes, &verges, cover, rng, mesh);
    }
}

/// Whether the wall between the eaves and the slopes is worth its triangles.
fn shows_from_afar(site: &Site, verge: &Verge) -> bool {
    let is_slight = site.detail == Detail::Distant && (verge.peak.y < 1.0 || !site.is_highest);
    verge.peak.y > 0.1 && !is_slight && !site.beside.hide(verge.edge, [site.y, site.y + verge.peak.y], site.detail)
}

fn lies_on(side: Segment, edge: Segment) -> bool {
    edge.distance(side.start) < ON_WALL && edge.distance(side.end) < ON_WALL
}

fn verge(site: &Site, shape: RoofShape, slopes: &[Slope], edge: Segment) -> Verge {
    let (mut peak, mut highest_end) = (Vec2::ZERO, 0.0f32);
    for slope in slopes {
        for &point in slope.outline.iter().filter(|&&point| edge.distance(point) < ON_WALL) {
            let here = Vec2::new(point.distance(edge.end), slope.height(point));
            if here.y > peak.y {
                peak = here;
            }
            if point.distance(edge.start).min(here.x) < ON_WALL {
                highest_end = highest_end.max(here.y);
            }
        }
    }
    let (top, is_party_wall) = (&site.look.top, site.is_party_wall(edge));
    let is_gable = peak.y > 1.5 && highest_end < 0.6 && shape != RoofShape::HalfHipped;
    let overhang = match shape {
        _ if is_party_wall || !site.near || top.eaves < 0.05 => 0.0,
        _ if is_gable && matches!(top.gable, Gable::Stepped | Gable::Bell) => 0.0,
        RoofShape::Mansard => 0.0,
        RoofShape::Gambrel => top.eaves.min(0.22),
        _ => top.eaves,
    };
    Verge { edge, is_party_wall, peak, is_gable, overhang }
}

impl Site<'_> {
    fn on_slope(&self, slope: &Slope, point: Vec2) -> Vec3 {
        lift(point, self.y + THICKNESS + slope.height(point))
    }

    /// The top of the higher part that stands at `point`, if there is one.
    pub fn cover_at(&self, point: Vec2) -> Option<f32> {
        self.higher().find(|other| other.footprint.contains(point)).map(|other| other.top)
    }
}

/// Adds a piece of a slope's plane, less what would lie in the rooms of higher parts.
fn surface(site: &Site, slope: &Slope, outline: &[Vec2], paint: Paint, mesh: &mut Mesh) {
    let rooms = site.higher().filter(|_| site.near).map(|other| {
        let run = (other.top - site.y - THICKNESS - slope.start) / slope.pitch.max(1e-3);
        Polygon::new(ring::clip(&other.footprint.outer, slope.line.translated(slope.line.inward() * run).reversed()))
    });
    let (rooms, whole): (Vec<Polygon>, _) = (rooms.collect(), vec![Polygon::new(outline.to_vec())]);
    let normal = lift(slope.line.inward() * -slope.pitch, 1.0).normalize();
    for area in if rooms.is_empty() { whole } else { difference(&whole, &rooms) } {
        let first = mesh.vertices.len() as u32;
        for &point in area.rings().flatten() {
            mesh.vertex(site.on_slope(slope, point), normal, paint);
        }
        for triangle in area.triangles().chunks_exact(3) {
            mesh.indices.extend([0, 2, 1].map(|corner| first + triangle[corner]));
        }
    }
}

/// Closes the gap between the top of a wall and the slope above it.
fn end_wall(site: &Site, slope: &Slope, side: Segment, mesh: &mut Mesh) {
    let mut add = |side: Segment, bottom: f32| {
        let [start, end] = [side.start, side.end].map(|point| site.on_slope(slope, point));
        if start.y.max(end.y) > bottom {
            let [start, end] = [start, end].map(|top| top.with_y(top.y.max(bottom)));
            mesh.face(&[end.with_y(bottom), start.with_y(bottom), start, end], site.look.wall);
        }
    };
    match site.cover_at(side.middle() - side.inward() * 0.05) {
        Some(top) => add(side, top),
        None if site.higher().next().is_some() => site.exposed(side, &mut |open| add(open, site.y)),
        None => add(side, site.y),
    }
}

/// Runs a slope on past the wall under its side `index`, and closes the overhang in front and below.
fn eaves(site: &Site, slope: &Slope, index: usize, verges: &[Verge], cover: Paint, mesh: &mut Mesh) {
    let (outline, count) = (&slope.outline, slope.outline.len());
    let side = ring::edge(outline, index);
    let Some(own) = verges.iter().find(|verge| lies_on(side, verge.edge)) else { return };
    let out = -own.edge.inward();
    // A corner moves to where both overhangs end; any other point moves along the ridge that leads to it.
    let moved = |point: Vec2, from: Vec2| {
        let is_other = |verge: &&Verge| verge.edge != own.edge && verge.edge.distance(point) < ON_WALL;
        let shift = match verges.iter().find(is_other) {
            Some(other) if out.perp_dot(other.edge.inward()).abs() > 0.2 => {
                let normal = -other.edge.inward();
                (out.perp() * other.overhang - normal.perp() * own.overhang) / out.perp_dot(normal)
            }
            None if (point - from).normalize_or_zero().dot(out) > 0.5 => {
                (point - from) * own.overhang / (point - from).dot(out)
            }
            _ => out * own.overhang,
        };
        point + shift
    };
    let rim = Segment::new(
        moved(side.start, outline[(index + count - 1) % count]),
        moved(side.end, outline[(index + 2) % count]),
    );
    let board = if site.look.top.gable == Gable::Timbered {
        site.look.trim
    } else {
        Material::Plain.colored(site.look.trim.color)
    };
    let mut add = |open: Segment| {
        let outer = |point: Vec2| match point {
            _ if point == side.start => rim.start,
            _ if point == side.end => rim.end,
            _ => point + out * own.overhang,
        };
        let ground = [open.start, outer(open.start), outer(open.end), open.end];
        let tops = ground.map(|point| site.on_slope(slope, point));
        let under = tops.map(|top| top - Vec3::Y * THICKNESS);
        mesh.face(&[tops[3], tops[2], tops[1], tops[0]], cover);
        mesh.face(&under, board.shaded(0.85));
        for at in 0..3 {
            mesh.face(&[under[at + 1], under[at], tops[at], tops[at + 1]], board);
        }
    };
    // Above the eaves of its neighbours, a gable's overhang is in the open.
    if own.peak.y > 0.1
        && site.higher().next().is_none()
        && site.neighbours.iter().all(|(other, _)| !other.footprint.contains(rim.middle()))
    {
        return add(side);
    }
    site.exposed(side, &mut add);
}
