//! A map's buildings, each in its own tile's coordinates, with its parts and its height.

use glam::{DVec2, Vec2};

use super::grid::{Index, corner, tile_at};
use super::measure;
use crate::geometry::{Polygon, Rect, Segment, intersection, ring};
use crate::gis::map::{Area, Map, Place, SourceId};
use crate::gis::parallel;
use crate::gis::plane::Plane;
use crate::gis::tags::Tags;
use crate::gis::topic::is_building;
use crate::random::{Rng, mix_text};
use crate::tile::TileKey;

/// The limits of what is built, in metres: from the map's origin, across a building, and up it.
const MAX_DISTANCE: f64 = 1_000_000.0;
const MAX_WIDTH: f32 = 1500.0;
const MAX_HEIGHT: f32 = 900.0;
/// An outline with more corners loses the least of them, which bounds the work on each roof and each interior.
const MAX_CORNERS: usize = 300;
const MAX_PARTS: usize = 1000;
/// Each outline is compared with all that overlap it. A cadastre may stack some hundreds, one for each flat.
const MAX_STACKED: usize = 2000;
/// How many outlines are measured at once, on all cores.
const BATCH: usize = 8192;
/// Corners nearer than this to a straight wall are where a neighbour's node lies on it, in metres.
const KINK: f32 = 0.06;
/// How much of a part, and of a whole building, must lie in another building to be a part of it.
const PART_SHARE: f32 = 0.6;
const INSIDE_SHARE: f32 = 0.8;
/// Where only a number of levels is known, in metres.
pub const LEVEL_HEIGHT: f32 = 3.2;
/// Buildings this near lend their heights to one that has none, in metres.
const NEIGHBOURHOOD: f32 = 45.0;

/// All in metres above the ground.
#[derive(Clone, Copy, Debug, Default)]
pub struct Height {
    pub base: f32,
    /// To the top of the roof, or to the eaves if `is_to_eaves`. Zero until it is known or guessed.
    pub total: f32,
    pub is_to_eaves: bool,
}

impl Height {
    pub fn of(tags: &Tags) -> Self {
        let first = |keys: &[&str], read: fn(&str) -> Option<f32>, unit: f32| {
            keys.iter().find_map(|key| {
                read(tags.get(key)?).map(|value| value * unit).filter(|metres| (0.5..=MAX_HEIGHT).contains(metres))
            })
        };
        let stated = first(&["height", "building:height", "est_height"], measure::length, 1.0);
        let by_levels =
            first(&["building:levels", "building:levels:aboveground", "levels"], measure::count, LEVEL_HEIGHT);
        let base = first(&["min_height", "building:min_height"], measure::length, 1.0).or(first(
            &["building:min_level"],
            measure::count,
            LEVEL_HEIGHT,
        ));
        Self { base: base.unwrap_or(0.0), total: stated.or(by_levels).unwrap_or(0.0), is_to_eaves: stated.is_none() }
    }
}

#[derive(Clone)]
pub struct Building {
    pub id: SourceId,
    /// Which of the feature's outlines it is, and of the features with its id.
    pub piece: u16,
    pub tags: Tags,
    pub tile: TileKey,
    pub outline: Polygon,
    pub parts: Vec<(Polygon, Tags)>,
    pub height: Height,
    /// The main entrance, then the doors through which neighbours are reached.
    pub doors: Vec<Vec2>,
    /// Whether its tags say that it is only a roof.
    is_roof: bool,
}

impl Building {
    pub fn name(&self) -> String {
        if self.piece == 0 { self.id.to_string() } else { format!("{}-{}", self.id, self.piece) }
    }

    pub fn seed(&self) -> u32 {
        mix_text(0, &self.name())
    }

    /// In metres from the world's origin.
    pub fn extent(&self) -> Rect {
        let own = self.outline.bounds();
        Rect::new(own.min + corner(self.tile), own.max + corner(self.tile))
    }

    /// Its outline in the coordinates of the tile `key`.
    pub fn outline_in(&self, key: TileKey) -> Polygon {
        let shift = corner(self.tile) - corner(key);
        self.outline.mapped(|point| point + shift)
    }

    /// Its main entrance, and the wall that holds it.
    pub fn entrance(&self) -> Option<(Vec2, Segment)> {
        let door = *self.doors.first()?;
        Some((door, self.outline.edges().min_by(|a, b| a.distance(door).total_cmp(&b.distance(door)))?))
    }

    /// The value of its `building` tag, in lower case.
    pub fn kind(&self) -> String {
        kind_of(&self.tags)
    }

    /// Whether it is only a roof, or hangs wholly above the ground.
    pub fn is_canopy(&self) -> bool {
        self.is_roof || (self.height.base > 2.5 && self.parts.is_empty())
    }
}

fn kind_of(tags: &Tags) -> String {
    measure::word(tags.get("building").or(tags.get("building:part")).unwrap_or_default())
}

pub struct Buildings {
    /// By tile, then by id.
    pub all: Vec<Building>,
    pub(super) index: Index,
}

/// Drops slight corners, and more of them until few enough are left.
pub fn smoothed(polygon: &Polygon, mut tolerance: f32) -> Option<Polygon> {
    // Dropping corners one at a time is slow on a very long ring, which is thinned first.
    let thinned = |ring: &[Vec2]| ring.iter().copied().step_by(ring.len() / (16 * MAX_CORNERS) + 1).collect();
    loop {
        let mut rings = polygon.rings().map(|ring| ring::simplified(thinned(ring), tolerance));
        let outer = rings.next().filter(|outer| ring::area(outer).abs() > 0.5)?;
        let smooth = rings.filter(|hole| ring::area(hole).abs() > 1.0).fold(Polygon::new(outer), Polygon::with_hole);
        if smooth.rings().map(<[_]>::len).sum::<usize>() <= MAX_CORNERS {
            return Some(smooth);
        }
        tolerance *= 2.0;
    }
}

/// One building for each of the area's outlines, and how many of those are too large or too far away.
fn pieces(area: &Area, plane: &Plane) -> (Vec<Building>, usize) {
    let (mut into, mut refused) = (Vec::with_capacity(area.outline.len()), 0);
    for (piece, rings) in (0..=u16::MAX).cycle().zip(&area.outline) {
        let first = plane.metres(rings[0][0]);
        let relative = |ring: &Vec<Place>| ring.iter().map(|&place| (plane.metres(place) - first).as_vec2()).collect();
        let polygon = rings[1..].iter().map(relative).fold(Polygon::new(relative(&rings[0])), Polygon::with_hole);
        if first.length() > MAX_DISTANCE || polygon.bounds().size().max_element() > MAX_WIDTH {
            refused += 1;
        } else if let Some(polygon) = smoothed(&polygon, KINK) {
            let tile = tile_at(first + polygon.bounds().centre().as_dvec2(), 0);
            let shift: DVec2 = first - corner(tile).as_dvec2();
            // Whole 256ths of a metre move exactly from one tile's coordinates to another's, and compress well.
            let outline = polygon.mapped(|point| ((point.as_dvec2() + shift) * 256.0).round().as_vec2() / 256.0);
            let (tags, height) = (area.tags.clone(), Height::of(&area.tags));
            into.push(Building {
                id: area.id,
                piece,
                tags,
                tile,
                outline,
                parts: Vec::new(),
                height,
                doors: Vec::new(),
                is_roof: matches!(kind_of(&area.tags).as_str(), "roof" | "carport" | "canopy"),
            });
        }
    }
    (into, refused)
}

/// The buildings of those `areas` that are above the ground.
fn buildings_of(areas: Vec<Area>, plane: &Plane, map: &mut Map) -> Vec<Building> {
    let mut found = Vec::with_capacity(areas.len());
    let mut visible = areas.into_iter().filter(|area| area.tags.get("location") != Some("underground")).peekable();
    // A batch at a time, so that each area's memory serves the next buildings.
    while visible.peek().is_some() {
        let batch: Vec<Area> = visible.by_ref().take(BATCH).collect();
        for (area, (buildings, refused)) in batch.iter().zip(parallel::map(batch.len(), |at| pieces(&batch[at], plane)))
        {
            found.extend(buildings);
            for _ in 0..refused {
                map.skip("buildings are over 1,500 m across, or over 1,000 km from the others", area.id);
            }
        }
    }
    found
}

fn extents(all: &[Building]) -> Vec<Rect> {
    parallel::map(all.len(), |number| all[number].extent())
}

/// Leaves out those whose middle lies in too many others.
fn drop_stacked(all: &mut Vec<Building>, map: &mut Map) {
    let extents = extents(all);
    let index = Index::new(extents.iter().copied());
    let is_stacked = |number: usize| index.holds_more_than(MAX_STACKED, extents[number].centre());
    let mut verdicts = parallel::map(all.len(), is_stacked).into_iter();
    all.retain(|building| {
        let is_stacked = verdicts.next() == Some(true);
        if is_stacked {
            map.skip("buildings or parts lie more than 2,000 on top of each other", building.id);
        }
        !is_stacked
    });
}

/// Buildings as holders of others. Of two with one outline, the one with the lesser id holds the other.
struct Holders {
    /// Each building's area and number, from the smallest.
    ranked: Vec<(f32, usize)>,
    /// Of `ranked`.
    index: Index,
}

impl Holders {
    fn new(all: &[Building]) -> Self {
        let mut ranked = Vec::from_iter(all.iter().map(|building| building.outline.area()).zip(0..));
        let name = |number: usize| (all[number].id, all[number].piece);
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| name(b.1).cmp(&name(a.1))));
        let extents = extents(all);
        Self { index: Index::new(ranked.iter().map(|&(_, number)| extents[number])), ranked }
    }

    /// The largest building that holds at least `share` of `inner`, and what it holds, in its own coordinates.
    fn of(&self, all: &[Building], inner: &Building, share: f32) -> Option<(usize, Vec<Polygon>)> {
        let (middle, area) = (inner.extent().centre(), inner.outline.area());
        let is_part = !is_building(&inner.tags);
        let may_hold = |&(other_area, number): &(f32, usize)| {
            let other = &all[number];
            let is_larger = (other_area, inner.id, inner.piece) > (area, other.id, other.piece);
            is_part || (is_larger && !other.is_canopy() && !inner.is_canopy())
        };
        let held = |(_, number): (f32, usize)| {
            (number, intersection(&[inner.outline_in(all[number].tile)], std::slice::from_ref(&all[number].outline)))
        };
        let around = self.index.near(Rect::new(middle, middle)).into_iter().rev().map(|rank| self.ranked[rank]);
        // Cutting outlines is the costly part, so it stops at the first that holds enough.
        around
            .filter(may_hold)
            .map(held)
            .find(|(_, shared)| shared.iter().map(Polygon::area).sum::<f32>() > share * area)
    }
}

impl Buildings {
    /// Takes the map's buildings and parts.
    pub fn new(map: &mut Map, plane: &Plane) -> Self {
        let [mut all, parts] = [std::mem::take(&mut map.buildings), std::mem::take(&mut map.parts)].map(|areas| {
            let mut found = buildings_of(areas, plane, map);
            drop_stacked(&mut found, map);
            found
        });

        // A building that stands inside another, as on its roof, is a part of it too.
        let holders = Holders::new(&all);
        let is_held = parallel::map(all.len(), |number| holders.of(&all, &all[number], INSIDE_SHARE).is_some());
        let inner: Vec<usize> = (0..all.len()).filter(|&number| is_held[number]).collect();
        let loose_parts = parts.into_iter().filter(|part| !is_building(&part.tags));
        let mut orphans = Vec::new();
        let absorbed: Vec<Building> = inner.iter().map(|&number| all[number].clone()).collect();
        for (part, share) in
            loose_parts.map(|part| (part, PART_SHARE)).chain(absorbed.into_iter().map(|part| (part, INSIDE_SHARE)))
        {
            match holders.of(&all, &part, share) {
                Some((owner, _)) if all[owner].parts.len() >= MAX_PARTS => {
                    map.skip("parts are more than the 1,000 that a building may have", part.id);
                }
                Some((owner, shared)) => {
                    let footprints = shared.iter().filter_map(|footprint| smoothed(footprint, KINK));
                    all[owner].parts.extend(footprints.map(|footprint| (footprint, part.tags.clone())));
                }
                None => orphans.push(part),
            }
        }
        let mut numbers = 0..;
        all.retain(|_| numbers.next().is_some_and(|number| inner.binary_search(&number).is_err()));
        all.append(&mut orphans);
        drop(holders);

        // Tables repeat ids; a lot's must be its own.
        all.sort_by_cached_key(|building| (building.id, building.piece));
        for same in all.chunk_by_mut(|a, b| a.id == b.id) {
            (0..u16::MAX).zip(same).for_each(|(piece, building)| building.piece = piece);
        }
        all.sort_by_cached_key(|building| building.tile);
        let mut buildings = Self { index: Index::new(extents(&all).into_iter()), all };
        let guesses = parallel::map(buildings.all.len(), |number| buildings.height_of(number));
        buildings.all.iter_mut().zip(guesses).for_each(|(building, total)| building.height.total = total);
        buildings
    }

    /// What its tags say, or else a guess from its kind, its neighbours and its size.
    fn height_of(&self, number: usize) -> f32 {
        let building = &self.all[number];
        if building.height.total > 0.0 {
            return building.height.total;
        }
        let (area, mut rng) = (building.outline.area(), Rng::stream(building.seed(), "height"));
        let levels = match building.kind().as_str() {
            "garage" | "garages" | "shed" | "hut" | "kiosk" | "carport" | "cabin" | "service" | "greenhouse"
            | "bungalow" => 1,
            "roof" | "canopy" => return 4.5,
            "house" | "detached" | "semidetachedhouse" | "terrace" | "farm" | "barn" | "warehouse" | "industrial"
            | "supermarket" => 2,
            "church" | "cathedral" | "mosque" | "temple" => 5,
            _ if area < 30.0 => 1,
            kind => {
                let near =
                    self.index.near(building.extent().grown(NEIGHBOURHOOD)).into_iter().map(|other| &self.all[other]);
                let mut known: Vec<f32> = near
                    .filter(|other| other.outline.area() > 40.0)
                    .map(|other| other.height.total)
                    .filter(|&total| total > 0.0)
                    .collect();
                known.sort_by(f32::total_cmp);
                match known.get(known.len() / 2) {
                    // A small plot does not carry its neighbour's tower.
                    Some(median) => return (median * rng.range(0.85, 1.1)).min(area.sqrt() * 2.0),
                    None if matches!(kind, "apartments" | "office" | "hotel") => rng.between(4, 6),
                    None if area < 220.0 => rng.weighted(&[(1, 1.0), (2, 3.0)]),
                    None => rng.between(2, 4),
                }
            }
        };
        levels as f32 * LEVEL_HEIGHT
    }

    /// The buildings that stand on the ground within `range` of `area`, which is in metres from the world's origin.
    pub fn standing_near(&self, area: Rect, range: f32) -> impl Iterator<Item = (usize, &Building)> {
        self.index
            .near(area.grown(range))
            .into_iter()
            .map(|number| (number, &self.all[number]))
            .filter(|(_, other)| !other.is_canopy())
    }

    /// Whether a point, in metres from the world's origin, is in a building or within `margin` of one.
    pub fn covers(&self, point: Vec2, margin: f32) -> bool {
        self.standing_near(Rect::new(point, point), margin).any(|(_, building)| {
            let point = point - corner(building.tile);
            building.outline.contains(point) || building.outline.edge_distance(point) < margin
        })
    }
}
