//! Houses in gardens, and now and then a school.

use glam::{Vec2, vec2};

use super::dividing::divide;
use super::parcel::Parcel;
use super::site::Site;
use crate::city::architecture::*;
use crate::geometry::{Frame, Order, Rect, Segment, ring};
use crate::house::{GARAGE_WIDTH, Massing, Volume};
use crate::random::Rng;
use crate::shell::Shell;
use crate::tile::{BarrierKind, GroundKind, Kind, Level, Lot, Part, PropKind, RoofShape};

/// The least and the most of a house, in square metres.
const FLOOR_AREA: [f32; 2] = [95.0, 235.0];
/// How far a porch's floor reaches to each side of the path, and out from the door.
const PORCH: Vec2 = vec2(0.7, 1.5);
const PATH_WIDTH: f32 = 1.3;
const DRIVE_WIDTH: f32 = 3.0;
/// Hedges and fences stand this far inside their garden, so that neighbours' do not coincide.
const BOUNDARY_INSET: f32 = 0.4;
const GARDEN_TREES: &[(PropKind, f32)] =
    &[(PropKind::Tree, 5.0), (PropKind::Conifer, 1.6), (PropKind::Poplar, 0.6), (PropKind::Bush, 2.0)];

pub fn fill(site: &mut Site) {
    site.surface(GroundKind::Lawn);
    if site.rng.chance(0.03) && school(site) {
        return;
    }
    let usual = site.rng.pick(&[CLAPBOARD, CLAPBOARD, BRICK_COTTAGE, VILLA]);
    let width = site.rng.range(17.0, 21.0);
    let (parcels, common) = divide(site, 33.0, (width, width + 5.0));
    for parcel in &parcels {
        house(site, parcel, usual);
        site.scatter(&ring::inset(&parcel.ring, |_| 2.0), 5, 6.5, GARDEN_TREES);
    }
    site.scatter(&common, (ring::area(&common) / 160.0) as usize, 8.0, GARDEN_TREES);
}

/// A house of one to three rectangles, if the parcel has room.
fn house(site: &mut Site, parcel: &Parcel, usual: &'static Architecture) {
    let (_, mut rng) = site.seed_of(parcel);
    let room = parcel.inner_rect(rng.range(5.5, 7.5), 1.6);
    let Some(room) = room.filter(|room| room.size().x >= 12.5 && room.size().y >= 9.5) else { return };
    let architecture = if rng.chance(0.55) { usual } else { rng.pick(&[CLAPBOARD, BRICK_COTTAGE, VILLA]) };
    let rhythm = architecture.rhythm(false, &mut rng);
    let (frame, shape) = (parcel.frame(), architecture.roof_shape(&mut rng));

    // Laid out with the drive on the right, then perhaps mirrored.
    let is_mirrored = rng.chance(0.5);
    let flip = |x: f32| if is_mirrored { room.max.x - x } else { room.min.x + x };
    let place =
        |rect: Rect| Rect::around([rect.min, rect.max].map(|corner| vec2(flip(corner.x), room.min.y + corner.y)));
    let massing = Massing::new(rng.range(FLOOR_AREA[0], FLOOR_AREA[1]), room.size(), 2, &mut rng);
    let lesser = if shape == RoofShape::Pyramidal { RoofShape::Hipped } else { shape };
    let part = |(index, &Volume { rect, storeys, runs_along }): (usize, &Volume)| {
        let (span, ridge) = if runs_along { (rect.size().y, frame.axis) } else { (rect.size().x, frame.axis.perp()) };
        let roof = architecture.roof(if index == 0 { shape } else { lesser }, span, Some(ridge));
        Part::new(frame.rect(place(rect)), &rhythm, 0..storeys, roof)
    };
    site.build(parcel, Kind::House, architecture, rhythm, massing.volumes.iter().enumerate().map(part).collect());
    let Some(lot) = site.contents.lots.last_mut().filter(|_| !site.is_sketch) else { return };
    lot.tags = massing.tags();

    let path = path_to_door(lot, frame);
    let garage = massing.volumes.last().filter(|_| massing.has_garage);
    let drive_x = flip(massing.volumes[0].rect.max.x + GARAGE_WIDTH / 2.0);
    let drive_end = room.min.y + garage.map_or(5.0, |garage| garage.rect.min.y);
    let drive = Rect::new(vec2(drive_x - DRIVE_WIDTH / 2.0, 0.0), vec2(drive_x + DRIVE_WIDTH / 2.0, drive_end));
    garden(site, parcel, path, drive, &mut rng);
}

/// The way from the street to a lot's main entrance, in `frame`.
fn path_to_door(lot: &Lot, frame: Frame) -> Option<Rect> {
    let door = frame.to_local(Shell::of(lot).main_door()?);
    Some(Rect::new(vec2(door.x - PATH_WIDTH / 2.0, 0.0), vec2(door.x + PATH_WIDTH / 2.0, door.y)))
}

fn garden(site: &mut Site, parcel: &Parcel, path: Option<Rect>, drive: Rect, rng: &mut Rng) {
    let frame = parcel.frame();
    let is_on_street = |way: &Rect| way.min.x >= 0.0 && way.max.x <= parcel.front.length();
    if let Some(path) = path.filter(is_on_street) {
        // It widens into the floor of the porch.
        let porch = Rect::new(vec2(path.min.x - PORCH.x, path.max.y - PORCH.y), vec2(path.max.x + PORCH.x, path.max.y));
        site.ground(GroundKind::Path, frame.rect(Rect::new(path.min, vec2(path.max.x, porch.min.y))));
        site.ground(GroundKind::Path, frame.rect(porch));
    }
    if is_on_street(&drive) {
        site.ground(GroundKind::Drive, frame.rect(drive));
        if site.ornament.chance(0.6) {
            site.prop(PropKind::Car, frame.to_outer(vec2(drive.centre().x, drive.max.y - 3.2)), frame.axis.perp());
        }
    }

    let kind = rng.pick(&[BarrierKind::Hedge, BarrierKind::Fence]);
    let is_open_in_front = rng.chance(0.3);
    let mut gaps: Vec<Rect> = path.into_iter().chain([drive]).map(|way| way.grown(0.3)).collect();
    gaps.order_by(|a, b| a.min.x.total_cmp(&b.min.x));
    for edge in ring::edges(&ring::inset(&parcel.ring, |_| BOUNDARY_INSET)) {
        let alignment = edge.direction().dot(frame.axis);
        if alignment < 0.999 {
            // Of the two sides, one is left to the neighbour.
            if parcel.is_corner || alignment < -0.5 || edge.direction().dot(frame.axis.perp()) > 0.0 {
                site.barrier(kind, edge);
            }
        } else if !is_open_in_front {
            let (mut from, end) = (frame.to_local(edge.start).x, frame.to_local(edge.end).x);
            for (to, next) in gaps.iter().map(|gap| (gap.min.x.min(end), gap.max.x)).chain([(end, end)]) {
                if to - from > 0.8 {
                    let [from, to] = [from, to].map(|x| frame.to_outer(vec2(x, BOUNDARY_INSET)));
                    site.barrier(kind, Segment::new(from, to));
                }
                from = from.max(next);
            }
        }
    }
}

/// A school of three wings on the whole block. False if there is no room.
fn school(site: &mut Site) -> bool {
    const WING: f32 = 15.0;
    let Some(front) = ring::edges(&site.plot).max_by(|a, b| a.length().total_cmp(&b.length())) else { return false };
    let parcel = Parcel { ring: site.plot.clone(), front, is_corner: true };
    let Some(room) = parcel.inner_rect(10.0, 5.0).filter(|room| room.size().x > 56.0 && room.size().y > 32.0) else {
        return false;
    };

    let ((_, mut rng), frame) = (site.seed_of(&parcel), parcel.frame());
    let (rhythm, shape) = (CIVIC.rhythm(false, &mut rng), CIVIC.roof_shape(&mut rng));
    let (half, depth) = (rng.range(25.0, 36.0).min(room.size().x / 2.0), rng.range(30.0, 42.0).min(room.size().y));
    let rect = |left: f32, right: f32, depth: f32| {
        Rect::new(vec2(room.centre().x + left, room.min.y), vec2(room.centre().x + right, room.min.y + depth))
    };
    let mut wings = vec![frame.rect(rect(-half, half, WING)), frame.rect(rect(-half, WING - half, depth))];
    if rng.chance(0.6) {
        wings.push(frame.rect(rect(half - WING, half, depth)));
    }
    let Some(joined) = crate::geometry::union(&wings).pop() else { return false };
    let footprint = crate::geometry::Polygon::new(ring::simplified(joined.outer, 0.02));
    let part = Part::new(footprint, &rhythm, 0..rng.between(2, 3) as Level, CIVIC.roof(shape, WING, None));
    if let Some(path) = path_to_door(site.build(&parcel, Kind::School, CIVIC, rhythm, vec![part]), frame) {
        site.ground(GroundKind::Path, frame.rect(Rect::new(path.min - Vec2::X, path.max + Vec2::X)));
    }
    site.ground(GroundKind::Drive, frame.rect(rect(WING - half, half - WING, depth)));
    site.scatter(&ring::inset(&parcel.ring, |_| 3.0), 40, 9.0, GARDEN_TREES);
    true
}
