//! Assembles areas from ways. Roles are not trusted: a point is inside if a ray from it crosses an odd number of edges.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::map::{Outline, Place};

/// With its lesser end first.
type Edge = [Place; 2];

/// Up to this many edges, trying every pair is faster than building an index.
const FEW_EDGES: usize = 48;
/// The overlay is exact this far from its origin, which is about 100°.
const MAX_SPAN: i64 = 1_000_000_000;

/// The area that `ways` enclose, as OpenStreetMap's tools judge it: `None` if they leave a ring open, or if they cross or
/// touch anywhere but at a shared node. An edge that is there twice is between two touching rings, and is dropped.
pub fn assemble(ways: &[Vec<Place>]) -> Option<Outline> {
    let pairs = ways.iter().flat_map(|way| way.windows(2)).filter(|pair| pair[0] != pair[1]);
    let mut all: Vec<Edge> = pairs.map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]).collect();
    all.sort_unstable();
    let edges: Vec<Edge> = all.chunk_by(Edge::eq).filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect();

    // Each end of each edge, sorted so that the edges at one place are together.
    let mut ends: Vec<(Place, usize)> =
        edges.iter().enumerate().flat_map(|(index, edge)| edge.map(|end| (end, index))).collect();
    ends.sort_unstable();
    let degrees = || ends.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len);
    if edges.is_empty() || degrees().any(|degree| degree % 2 == 1) || any_cross(&edges) {
        return None;
    }

    let (mut rings, mut is_used) = (Vec::new(), vec![false; edges.len()]);
    for start in 0..edges.len() {
        let (mut ring, mut next, mut at) = (Vec::new(), Some(start).filter(|&start| !is_used[start]), edges[start][0]);
        while let Some(edge) = next {
            is_used[edge] = true;
            ring.push(at);
            at = edges[edge][usize::from(edges[edge][0] == at)];
            let here = ends[ends.partition_point(|end| end.0 < at)..].iter().take_while(|end| end.0 == at);
            next = here.map(|end| end.1).find(|&edge| !is_used[edge]);
        }
        rings.extend(Some(ring).filter(|ring| !ring.is_empty()));
    }
    if rings.len() == 1 && degrees().all(|degree| degree == 2) { Some(vec![rings]) } else { filled(&rings) }
}

/// The area of rings from a format that promises closed ones, even if they cross.
pub fn repaired(rings: &[Vec<Place>]) -> Option<Outline> {
    let closed: Vec<Vec<Place>> = rings.iter().map(|ring| ring.iter().chain(ring.first()).copied().collect()).collect();
    assemble(&closed).or_else(|| filled(rings))
}

fn filled(rings: &[Vec<Place>]) -> Option<Outline> {
    let origin = *rings.iter().flatten().next()?;
    let offset = |value: i32, origin: i32| (i64::from(value) - i64::from(origin)).clamp(-MAX_SPAN, MAX_SPAN) as i32;
    let mut overlay = Overlay::<i32>::new(rings.iter().map(Vec::len).sum());
    // A courtyard that touches the outside at one corner is still a hole.
    overlay.options.ogc = true;
    for ring in rings {
        let points =
            ring.iter().map(|place| IntPoint::new(offset(place.lon, origin.lon), offset(place.lat, origin.lat)));
        overlay.add_path_iter(points, ShapeType::Subject);
    }
    let ring = |ring: Vec<IntPoint<i32>>| {
        ring.iter().map(|at| Place { lon: origin.lon + at.x, lat: origin.lat + at.y }).collect()
    };
    let shapes = overlay.overlay(OverlayRule::Subject, FillRule::EvenOdd);
    Some(shapes.into_iter().map(|shape| shape.into_iter().map(ring).collect()).collect())
        .filter(|outline: &Outline| !outline.is_empty())
}

fn any_cross(edges: &[Edge]) -> bool {
    if edges.len() <= FEW_EDGES {
        let later =
            |index: usize| edges[index + 1..].iter().take_while(move |other| other[0].lon <= edges[index][1].lon);
        return (0..edges.len()).any(|index| later(index).any(|other| cross(&edges[index], other)));
    }
    let corners = |edge: &Edge| edge.map(|end| [f64::from(end.lon), f64::from(end.lat)]);
    let boxed = |edge| GeomWithData::new(Rectangle::from_corners(corners(edge)[0], corners(edge)[1]), edge);
    let tree = RTree::bulk_load(edges.iter().map(boxed).collect());
    tree.intersection_candidates_with_other_tree(&tree).any(|(a, b)| a.data < b.data && cross(a.data, b.data))
}

/// Whether two edges share more than an end of both.
fn cross(a: &Edge, b: &Edge) -> bool {
    let side = |edge: &Edge, point: Place| {
        let from_start =
            |to: Place| (i128::from(to.lon) - i128::from(edge[0].lon), i128::from(to.lat) - i128::from(edge[0].lat));
        let (along, to_point) = (from_start(edge[1]), from_start(point));
        (along.0 * to_point.1 - along.1 * to_point.0).signum()
    };
    let (of_b, of_a) = (b.map(|end| side(a, end)), a.map(|end| side(b, end)));
    if of_b == [0, 0] {
        return a[0] < b[1] && b[0] < a[1];
    }
    !a.iter().any(|end| b.contains(end)) && of_b[0] * of_b[1] <= 0 && of_a[0] * of_a[1] <= 0
}
