//! Gives every building a door that can be reached on foot.
//!
//! Touching buildings are merged to find the courts that they close off. A building with a wall on open ground takes
//! its door there, nearest a road. Then, breadth first: a building that has been reached opens a back door onto a
//! court, or through a shared wall, wherever that reaches another.

use std::collections::VecDeque;

use glam::Vec2;

use super::building::{Building, Buildings, smoothed};
use super::grid::{Index, corner};
use super::lot::bay_width;
use super::roads::Roads;
use crate::geometry::{Polygon, Rect, Segment, ring, union};
use crate::gis::parallel;
use crate::shell::Wall;
use crate::tile::TileKey;

/// A gap narrower than twice this, in metres, cannot be walked through.
const CLEARANCE: f32 = 0.42;
/// How far before a door its doorstep is, and how near two walls must be to share a door, in metres.
const DOORSTEP: f32 = 0.6;
const SHARED_GAP: f32 = 0.25;
/// The stretch that a bay of each building must have in common for a door between them, in metres.
const SHARED_DOOR_ROOM: f32 = 1.45;
/// The circle that should fit behind a door, in metres.
const HALL_RADIUS: f32 = 1.15;
const STEEPEST_SMOOTHING: f32 = 1.0;

/// Closed-off ground, in the coordinates of a tile.
struct Court {
    tile: TileKey,
    ring: Vec<Vec2>,
}

/// The best place for a building's door onto one piece of ground: a court, or none for the open.
struct Doorstep {
    court: Option<usize>,
    door: Vec2,
    cost: f32,
}

/// The bays of a building's outline, from left to right as seen from outside.
fn bays(building: &Building) -> impl Iterator<Item = Segment> {
    let width = bay_width(building);
    building.outline.edges().map(move |edge| Wall::divided(edge, width)).flat_map(|wall| {
        (0..wall.bays)
            .map(move |bay| Segment::new(wall.line.at(wall.bay_start(bay)), wall.line.at(wall.bay_start(bay + 1))))
    })
}

/// Whether a circle of `radius` fits just inside a bay.
fn has_room_behind(building: &Building, bay: Segment, radius: f32) -> bool {
    let inside = bay.middle() - bay.inward() * radius * 1.1;
    building.outline.contains(inside) && building.outline.edge_distance(inside) >= radius
}

pub fn place_doors(buildings: &mut Buildings, roads: &Roads) {
    // A round building may have no wall long enough for a door until it is drawn with fewer.
    let lacks_bays = parallel::map(buildings.all.len(), |number| bays(&buildings.all[number]).next().is_none());
    for (building, _) in buildings.all.iter_mut().zip(lacks_bays).filter(|(_, lacks_bays)| *lacks_bays) {
        let mut tolerance = 0.1;
        while bays(building).next().is_none() && tolerance <= STEEPEST_SMOOTHING {
            building.outline = smoothed(&building.outline, tolerance).unwrap_or_else(|| building.outline.clone());
            tolerance *= 1.6;
        }
    }
    let courts = courts(buildings);
    let court_index =
        Index::new(courts.iter().map(|court| Rect::around(court.ring.iter().map(|&point| point + corner(court.tile)))));
    let doorsteps = |buildings: &Buildings, number: usize| doorsteps(buildings, number, &courts, &court_index, roads);

    let (mut on_court, mut waiting) = (vec![Vec::new(); courts.len()], Vec::new());
    for (number, found) in
        parallel::map(buildings.all.len(), |number| doorsteps(buildings, number)).into_iter().enumerate()
    {
        found
            .iter()
            .for_each(|step| step.court.into_iter().for_each(|court| on_court[court].push((number, step.door))));
        match found.iter().find(|step| step.court.is_none()) {
            Some(step) => buildings.all[number].doors = vec![step.door],
            None if !buildings.all[number].is_canopy() => waiting.push(number),
            None => {}
        }
    }

    // Only reached buildings beside a waiting one can lead anywhere, so the search starts from those.
    let beside = |buildings: &Buildings, number: usize| -> Vec<usize> {
        let touching = buildings.standing_near(buildings.all[number].extent(), SHARED_GAP).map(|(other, _)| other);
        let courts = doorsteps(buildings, number).into_iter().filter_map(|step| step.court);
        touching.chain(courts.flat_map(|court| on_court[court].iter().map(|(other, _)| *other))).collect()
    };
    let mut frontier: Vec<usize> = parallel::map(waiting.len(), |at| beside(buildings, waiting[at])).concat();
    frontier.sort_unstable();
    frontier.dedup();
    frontier.retain(|&number| !buildings.all[number].doors.is_empty());

    // Courts come first: a door in the open air is better than one into a neighbour's bedroom.
    let (mut by_court, mut by_wall) = (VecDeque::from(frontier), VecDeque::new());
    let mut is_open = vec![false; courts.len()];
    loop {
        if let Some(number) = by_court.pop_front() {
            by_wall.push_back(number);
            for Doorstep { court, door, .. } in doorsteps(buildings, number) {
                let Some(court) = court.filter(|&court| !std::mem::replace(&mut is_open[court], true)) else {
                    continue;
                };
                let reached: Vec<_> =
                    on_court[court].iter().filter(|(other, _)| buildings.all[*other].doors.is_empty()).collect();
                buildings.all[number].doors.extend(reached.first().map(|_| door));
                for &(other, door) in reached {
                    buildings.all[other].doors.push(door);
                    by_court.push_back(other);
                }
            }
        } else if let Some(number) = by_wall.pop_front() {
            let touching: Vec<usize> =
                buildings.standing_near(buildings.all[number].extent(), SHARED_GAP).map(|(other, _)| other).collect();
            for other in touching {
                let shared = buildings.all[other]
                    .doors
                    .is_empty()
                    .then(|| shared_door(&buildings.all[number], &buildings.all[other]));
                if let Some([here, there]) = shared.flatten() {
                    buildings.all[number].doors.push(here);
                    buildings.all[other].doors.push(there);
                    by_court.push_back(other);
                }
            }
        } else {
            break;
        }
    }
}

/// The holes in each group of buildings that nobody can walk between.
fn courts(buildings: &Buildings) -> Vec<Court> {
    let beside = parallel::map(buildings.all.len(), |number| {
        let near = buildings.standing_near(buildings.all[number].extent(), 2.0 * CLEARANCE).map(|(other, _)| other);
        near.filter(|&other| other != number).map(|other| other as u32).collect::<Box<[u32]>>()
    });
    let (mut groups, mut is_grouped) = (Vec::new(), vec![false; buildings.all.len()]);
    for first in 0..buildings.all.len() {
        if buildings.all[first].is_canopy() || std::mem::replace(&mut is_grouped[first], true) {
            continue;
        }
        let (mut group, mut next) = (vec![first], 0);
        while let Some(&number) = group.get(next) {
            let near = beside[number].iter().map(|&other| other as usize);
            group.extend(near.filter(|&other| !std::mem::replace(&mut is_grouped[other], true)));
            next += 1;
        }
        if group.len() > 1 || !buildings.all[first].outline.holes.is_empty() {
            groups.push(group);
        }
    }
    drop(beside);
    let courts_of = |group: &[usize]| -> Vec<Court> {
        let tile = buildings.all[group[0]].tile;
        let grown = |number: &usize| {
            let outline = buildings.all[*number].outline_in(tile);
            Polygon { outer: ring::mitred(&outline.outer, CLEARANCE), holes: outline.holes }
        };
        let outlines: Vec<Polygon> = group.iter().map(grown).collect();
        let merged = if may_enclose(&outlines) { union(&outlines) } else { Vec::new() };
        merged.into_iter().flat_map(|polygon| polygon.holes).map(|ring| Court { tile, ring }).collect()
    };
    parallel::map(groups.len(), |at| courts_of(&groups[at])).into_iter().flatten().collect()
}

/// False only if the union of `outlines` has no hole: convex shapes can close one off only by touching in a circle.
fn may_enclose(outlines: &[Polygon]) -> bool {
    const MAX_COMPARED: usize = 64;
    let is_convex = |Polygon { outer, holes }: &Polygon| {
        holes.is_empty() && ring::edges(outer).all(|edge| outer.iter().all(|&corner| edge.side(corner) > -1e-3))
    };
    if outlines.len() > MAX_COMPARED || !outlines.iter().all(is_convex) {
        return true;
    }
    let extents: Vec<Rect> = outlines.iter().map(|outline| outline.bounds().grown(0.01)).collect();
    // For each, one that stands for all that it is known to be joined to.
    let mut roots = Vec::from_iter(0..extents.len());
    for (later, extent) in extents.iter().enumerate() {
        for earlier in (0..later).filter(|&earlier| extents[earlier].overlaps(*extent)) {
            let (kept, gone) = (roots[earlier], roots[later]);
            if kept == gone {
                return true;
            }
            roots.iter_mut().filter(|root| **root == gone).for_each(|root| *root = kept);
        }
    }
    false
}

fn doorsteps(
    buildings: &Buildings,
    number: usize,
    courts: &[Court],
    court_index: &Index,
    roads: &Roads,
) -> Vec<Doorstep> {
    let building = &buildings.all[number];
    let (origin, extent, mut found) = (corner(building.tile), building.extent(), Vec::<Doorstep>::new());
    if building.is_canopy() {
        return found;
    }
    let neighbours: Vec<Polygon> =
        buildings.standing_near(extent, 2.0 * DOORSTEP).map(|(_, other)| other.outline_in(building.tile)).collect();
    let (near_courts, near_roads) = (court_index.near(extent.grown(DOORSTEP)), roads.lines_near(extent, origin));
    let middle = building.outline.centroid();
    for bay in bays(building) {
        let (door, outward) = (bay.middle(), bay.inward());
        let step = door + outward * DOORSTEP;
        // A door looks at its road, and is near the middle of its facade.
        let to_road = |least: f32, road: &Segment| {
            let way = road.closest(step) - step;
            // The margin allows for rounding, which can make the second term negative.
            if way.length_squared() > least * least + 1.0 {
                return least;
            }
            least.min(way.length() + 12.0 * (1.0 - way.normalize_or_zero().dot(outward)))
        };
        let cost = near_roads.iter().fold(200.0, to_road) + 0.15 * bay.along(middle).abs();
        let holds =
            |court: &&usize| ring::contains(&courts[**court].ring, step + origin - corner(courts[**court].tile));
        let size = |court: &&usize| ring::area(&courts[**court].ring).abs();
        let court = near_courts.iter().filter(holds).min_by(|a, b| size(a).total_cmp(&size(b))).copied();
        let best = found.iter().position(|known| known.court == court);
        if best.is_some_and(|best| cost >= found[best].cost) {
            continue;
        }
        let cost = cost + if has_room_behind(building, bay, HALL_RADIUS) { 0.0 } else { 500.0 };
        let is_blocked =
            || neighbours.iter().any(|other| other.contains(step) || other.edge_distance(step) < CLEARANCE + 0.05);
        if best.is_none_or(|best| cost < found[best].cost)
            && !is_blocked()
            && (court.is_none() || has_room_behind(building, bay, DOORSTEP))
        {
            found.retain(|known| known.court != court);
            found.push(Doorstep { court, door, cost });
        }
    }
    found.shrink_to_fit();
    found
}

/// A place for a door between two buildings, in each one's coordinates, clear of the doors that they have.
fn shared_door(a: &Building, b: &Building) -> Option<[Vec2; 2]> {
    let shift = corner(b.tile) - corner(a.tile);
    let free = |building: &Building| {
        bays(building)
            .filter(|bay| {
                has_room_behind(building, *bay, DOORSTEP) && building.doors.iter().all(|&door| bay.distance(door) > 0.1)
            })
            .collect::<Vec<_>>()
    };
    let theirs = free(b);
    let shared = free(a).into_iter().flat_map(|ours| {
        let facing = theirs
            .iter()
            .map(move |bay| bay.translated(shift))
            .filter(move |bay| bay.direction().dot(ours.direction()) < 0.0);
        facing.filter_map(move |bay| {
            ours.overlap(bay, SHARED_GAP).map(|(from, to)| (to - from, ours.at(from.midpoint(to)), bay))
        })
    });
    let (_, door, bay) = shared.filter(|found| found.0 >= SHARED_DOOR_ROOM).max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some([door, bay.closest(door) - shift])
}
