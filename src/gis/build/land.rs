//! The ground of a tile: carriageways, pavements, water, parks, and what is left between them.
//!
//! Carriageways are one union, so junctions are clean whatever meets there. Each surface is cut out of those after it:
//!
//! ```text
//! carriageway > pavement and squares > water > greens and yards > built-up ground > open country
//! ```

use glam::Vec2;

use super::building::Buildings;
use super::grid::{Index, corner, square};
use super::roads::{Roads, Stretch, Surface, capsule};
use super::{coast, measure};
use crate::geometry::{Frame, Polygon, Rect, Segment, difference, intersection, partition, ring, union};
use crate::gis::map::{Map, Place};
use crate::gis::plane::Plane;
use crate::gis::topic::{Topic, area_topic};
use crate::tile::{Barrier, BarrierKind, Ground, GroundKind, TILE_SIZE, Tile, TileKey, is_on_tile_edge};

/// How far before a corner a kerb starts to curve, and how far past its tile the roads are looked at. All in metres.
const KERB_CURVE: f32 = 2.5;
const MARGIN: f32 = 12.0;
/// Ground is paved this far around a house, and around anything larger.
const BUILT_UP: (f32, f32) = (2.0, 20.0);

/// A map's water, parks and squares, in metres from the world's origin.
pub struct Cover {
    areas: Vec<(Topic, Polygon)>,
    index: Index,
}

/// The areas cut down to one block, since a sea's outline is long.
pub struct BlockCover {
    pub block: TileKey,
    areas: Vec<(Topic, Polygon)>,
}

/// `polygon` cut down to `area`. It may have edges of no width along the cut, which a union removes.
fn cropped(polygon: &Polygon, area: Rect) -> Option<Polygon> {
    let crop = |ring: &[Vec2]| {
        let sides =
            [(Vec2::X, area.min.x), (Vec2::Y, area.min.y), (Vec2::NEG_X, -area.max.x), (Vec2::NEG_Y, -area.max.y)];
        sides.into_iter().fold(ring.to_vec(), |ring, (normal, offset)| {
            let mut kept = Vec::new();
            for Segment { start, end } in ring::edges(&ring) {
                let (from, to) = (start.dot(normal) - offset, end.dot(normal) - offset);
                kept.extend((from >= 0.0).then_some(start));
                kept.extend(((from < 0.0) != (to < 0.0)).then(|| start.lerp(end, from / (from - to))));
            }
            kept
        })
    };
    let mut rings = polygon.rings().map(crop).filter(|ring| ring.len() >= 3);
    Some(Polygon { outer: rings.next()?, holes: rings.collect() })
}

impl Cover {
    pub fn new(map: &Map, plane: &Plane, reach: Rect) -> Self {
        let in_metres = |ring: &Vec<Place>| ring.iter().map(|&place| plane.metres(place).as_vec2()).collect::<Vec<_>>();
        let mut areas = Vec::from_iter(coast::sea(map, plane, reach).map(|sea| (Topic::Water, sea)));
        for (area, topic) in map.areas.iter().filter_map(|area| Some((area, area_topic(&area.tags)?))) {
            let polygon = |rings: &Vec<Vec<Place>>| {
                rings[1..].iter().map(in_metres).fold(Polygon::new(in_metres(&rings[0])), Polygon::with_hole)
            };
            areas.extend(area.outline.iter().map(|rings| (topic, polygon(rings))));
        }
        for line in map.lines.iter().filter(|line| line.tags.get("tunnel").is_none()) {
            let Some(usual) = line.tags.get("waterway").map(|kind| if kind == "stream" { 2.5 } else { 12.0 }) else {
                continue;
            };
            let radius = line.tags.get("width").and_then(measure::length).unwrap_or(usual).clamp(1.5, 100.0) / 2.0;
            areas.extend(
                in_metres(&line.places)
                    .windows(2)
                    .map(|pair| (Topic::Water, capsule(Segment::new(pair[0], pair[1]), radius))),
            );
        }
        let areas: Vec<_> =
            areas.into_iter().filter_map(|(topic, polygon)| Some((topic, cropped(&polygon, reach)?))).collect();
        Self {
            index: Index::new(areas.iter().map(|(_, polygon)| Rect::around(polygon.rings().flatten().copied()))),
            areas,
        }
    }

    pub fn of_block(&self, block: TileKey) -> BlockCover {
        let area = square(block).grown(2.0 * MARGIN);
        let own = |number: usize| Some((self.areas[number].0, cropped(&self.areas[number].1, area)?));
        BlockCover { block, areas: self.index.near(area).into_iter().filter_map(own).collect() }
    }
}

impl BlockCover {
    /// The areas in and just around the tile `key`, in its coordinates.
    fn areas_of(&self, key: TileKey) -> Vec<(Topic, Polygon)> {
        let own = |(topic, polygon): &(Topic, Polygon)| {
            Some((*topic, cropped(polygon, square(key).grown(MARGIN))?.mapped(|point| point - corner(key))))
        };
        self.areas.iter().filter_map(own).collect()
    }

    /// Adds the grounds and banks of the tile `key`. Returns where trees grow wild, with the metres between them.
    pub fn lay(&self, key: TileKey, roads: &Roads, buildings: &Buildings, tile: &mut Tile) -> Vec<(Polygon, f32)> {
        let areas = self.areas_of(key);
        let of = |topics: &[Topic]| -> Vec<Polygon> {
            areas.iter().filter(|area| topics.contains(&area.0)).map(|area| area.1.clone()).collect()
        };
        let stretches: Vec<Stretch> = roads.near(square(key).grown(MARGIN), corner(key)).collect();
        let strips = |radius: &dyn Fn(&Stretch) -> Option<f32>| -> Vec<Polygon> {
            stretches.iter().filter_map(|stretch| Some(capsule(stretch.line, radius(stretch)?))).collect()
        };
        let surfaced =
            |surface: Surface| strips(&|stretch| (stretch.surface == surface).then_some(stretch.width / 2.0));

        let mut left = vec![Rect::new(Vec2::ZERO, Vec2::splat(TILE_SIZE)).polygon()];
        let mut take = |kind: GroundKind, wanted: &[Polygon]| {
            if wanted.is_empty() {
                return Vec::new();
            }
            let taken;
            [taken, left] = partition(&left, wanted);
            tile.grounds.extend(taken.iter().map(|polygon| Ground { kind, polygon: polygon.clone() }));
            taken
        };

        let (asphalt, cobbles) = (surfaced(Surface::Asphalt), surfaced(Surface::Cobbles));
        let carriageways = take(
            GroundKind::Carriageway,
            &union(&[&asphalt[..], &cobbles].concat()).iter().map(with_curved_corners).collect::<Vec<_>>(),
        );
        let is_paved = |stretch: &Stretch| stretch.surface != Surface::Path || stretch.is_bridge || stretch.width > 4.0;
        let pavements = strips(&|stretch| is_paved(stretch).then_some(stretch.width / 2.0 + stretch.pavement));
        take(GroundKind::Footway, &pavements);
        take(GroundKind::Plaza, &of(&[Topic::Square]));

        // A building that is mapped in the water stands on a quay of its own.
        let standing: Vec<Polygon> =
            buildings.standing_near(square(key), BUILT_UP.1).map(|(_, building)| building.outline_in(key)).collect();
        let apron = |outline: &Polygon, reach: f32| {
            let longest = outline
                .edges()
                .max_by(|a, b| a.length().total_cmp(&b.length()))
                .map_or(Frame { origin: Vec2::ZERO, axis: Vec2::X }, Frame::of_edge);
            longest.rect(longest.extent(&outline.outer).grown(reach))
        };
        let wet = of(&[Topic::Water]);
        let quays: Vec<Polygon> = standing
            .iter()
            .filter(|_| !wet.is_empty())
            .map(|outline| Polygon::new(ring::mitred(&outline.outer, BUILT_UP.0)))
            .collect();
        let water = take(GroundKind::River, &difference(&wet, &quays));

        let wild = [(Topic::Wood, 7.0), (Topic::Park, 17.0)].into_iter();
        let leafy = wild
            .flat_map(|(topic, spacing)| {
                take(GroundKind::Lawn, &of(&[topic])).into_iter().map(move |polygon| (polygon, spacing))
            })
            .collect();
        take(GroundKind::Lawn, &of(&[Topic::Grass]));
        take(GroundKind::Yard, &of(&[Topic::Parking, Topic::Sand]));
        let aprons =
            standing.iter().map(|outline| apron(outline, if outline.area() < 220.0 { BUILT_UP.0 } else { BUILT_UP.1 }));
        take(GroundKind::Plaza, &aprons.collect::<Vec<_>>());
        take(GroundKind::Lawn, &[Rect::new(Vec2::ZERO, Vec2::splat(TILE_SIZE)).polygon()]);

        let lawns: Vec<Polygon> = tile
            .grounds
            .iter()
            .filter(|ground| ground.kind == GroundKind::Lawn)
            .map(|ground| ground.polygon.clone())
            .collect();
        for (kind, over, under) in [
            (GroundKind::Path, surfaced(Surface::Path), lawns),
            (GroundKind::Cobbles, difference(&cobbles, &asphalt), carriageways),
        ] {
            let shown = if over.is_empty() { over } else { intersection(&over, &under) };
            tile.grounds.extend(shown.into_iter().map(|polygon| Ground { kind, polygon }));
        }
        let shores = water.iter().flat_map(Polygon::edges).filter(|&edge| !is_on_tile_edge(edge));
        tile.barriers.extend(shores.map(|line| Barrier { kind: BarrierKind::Bank, line }));
        leafy
    }
}

fn with_curved_corners(polygon: &Polygon) -> Polygon {
    let curved = |ring: &Vec<Vec2>| ring::simplified(ring::rounded(ring, KERB_CURVE, 3), 0.06);
    polygon.holes.iter().map(curved).fold(Polygon::new(curved(&polygon.outer)), Polygon::with_hole)
}
