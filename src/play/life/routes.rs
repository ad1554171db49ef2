//! The ways that cars take, each from one stop line to the next.
//!
//! Every junction sends each arriving lane to a different leaving one, so each route has one route before it and one
//! after, and no car ever appears or vanishes. An avenue's inner lanes are a network of their own.

use glam::Vec2;

use super::signals::Signals;
use crate::geometry::{Order, Rect, Track};
use crate::random::{hash, unit};
use crate::tile::{Street, StreetClass};

/// In metres.
const LANE_WIDTH: f32 = 3.35;
/// Ends this near each other are one junction, and so are those of a street with less than this between them.
const JOIN: f32 = 1.0;
/// The share of crossroads at which the outer lanes turn right.
const TURNING: f32 = 0.2;

pub const PLATOON: u32 = 3;
/// For how many cycles a route remembers the looks that it was handed.
pub const KEPT_CYCLES: usize = 8;

pub struct Route {
    /// Names its first street, its direction and its lane.
    pub seed: u32,
    /// From the start of its first street.
    pub track: Track,
    pub bounds: Rect,
    /// The distances along `track` of the two stop lines.
    pub lines: (f32, f32),
    /// When the first signal turns green: see [`Signals::opening`].
    pub opening: f64,
    /// The index of the route that follows.
    pub next: usize,
    /// Who leaves in some recent cycles, where the route before has said: for each place in the queue, the cycle
    /// and the seed of the car's looks.
    pub platoons: [[Option<(i64, u32)>; KEPT_CYCLES]; PLATOON as usize],
}

/// One direction of a street. Number `n ^ 1` is the other.
struct Way {
    street: Street,
    seed: u32,
    /// The junction that it leaves.
    from: usize,
}

/// The routes over `streets`, each of which has a seed. They keep the platoons of those in `before`.
pub fn lay(streets: &[(u32, Street)], signals: Signals, before: &[Route]) -> Vec<Route> {
    let mut routes = Vec::new();
    for (lane, least) in [StreetClass::Street, StreetClass::Avenue].into_iter().enumerate() {
        let both = |&(seed, street): &(u32, Street)| {
            [0, 1].map(|way| {
                let street = if way == 0 { street } else { street.reversed() };
                Way { street, seed: hash(seed ^ (lane as u32 * 2 + way)), from: 0 }
            })
        };
        let mut ways: Vec<Way> = streets.iter().filter(|(_, street)| street.class >= least).flat_map(both).collect();
        join(&mut ways);
        let next = turns(&ways, lane);
        let stops: Vec<usize> = (0..ways.len()).filter(|&way| ways[way].street.stop_line().is_some()).collect();
        let first = routes.len();
        for &stop in &stops {
            let (mut route, last) = follow(&ways, &next, stop, lane, signals);
            route.next = first + stops.partition_point(|&stop| stop < last);
            route.platoons =
                before.iter().find(|old| old.seed == route.seed).map_or(Default::default(), |old| old.platoons);
            routes.push(route);
        }
    }
    routes
}

/// Finds each way's junction, and drops the ways that lie wholly inside one.
fn join(ways: &mut Vec<Way>) {
    let start = |way: usize| ways[way].street.centre.start;
    let is_inside = |street: &Street| street.crossings == [true; 2] && street.clear.1 - street.clear.0 < JOIN;
    let mut junctions: Vec<usize> = (0..ways.len()).collect();
    let root = |junctions: &[usize], mut way: usize| {
        while junctions[way] != way {
            way = junctions[way];
        }
        way
    };
    let mut order = junctions.clone();
    order.order_by(|&a, &b| start(a).x.total_cmp(&start(b).x));
    for (place, &way) in order.iter().enumerate() {
        let column = order[place + 1..].iter().copied().take_while(|&other| start(other).x - start(way).x < JOIN);
        let near = column.filter(|&other| start(other).distance(start(way)) < JOIN);
        for other in near.chain(is_inside(&ways[way].street).then_some(way ^ 1)) {
            let [a, b] = [way, other].map(|way| root(&junctions, way));
            junctions[a.max(b)] = a.min(b);
        }
    }
    (0..ways.len()).for_each(|way| ways[way].from = root(&junctions, way));
    // Both ways of a street go or stay together.
    let mut is_kept = (0..ways.len()).map(|way| !is_inside(&ways[way & !1].street)).collect::<Vec<_>>().into_iter();
    ways.retain(|_| is_kept.next().unwrap_or(false));
}

/// For each way, the one that its cars take next: straight on at most crossroads, and otherwise the first to the right,
/// which crosses nobody's path.
fn turns(ways: &[Way], lane: usize) -> Vec<usize> {
    let clockwise = |way: usize| {
        let heading = ways[way].street.centre.direction();
        libm::atan2f(heading.y, heading.x)
    };
    let mut leaving: Vec<usize> = (0..ways.len()).collect();
    leaving.order_by(|&a, &b| ways[a].from.cmp(&ways[b].from).then_with(|| clockwise(a).total_cmp(&clockwise(b))));
    let mut next = vec![0; ways.len()];
    for arms in leaving.chunk_by(|&a, &b| ways[a].from == ways[b].from) {
        let seed = arms.iter().fold(0, |seed, &arm| seed ^ ways[arm].seed);
        let skip = if arms.len() == 4 && (lane > 0 || unit(seed) > TURNING) { 2 } else { 1 };
        for (place, &arm) in arms.iter().enumerate() {
            next[arm ^ 1] = arms[(place + arms.len() - skip) % arms.len()];
        }
    }
    next
}

/// The route from the stop line of the way `first`, and the way on which it ends.
fn follow(ways: &[Way], next: &[usize], first: usize, lane: usize, signals: Signals) -> (Route, usize) {
    let (mut track, mut way, mut heading, mut start) = (Track::default(), first, Vec2::ZERO, None);
    // Ways form closed rings, so it comes back to `first` at the latest.
    loop {
        let street = &ways[way].street;
        let lanes = if street.class == StreetClass::Avenue { 2.0 } else { 1.0 };
        let offset = LANE_WIDTH.min(street.width / 2.0 / lanes) * (lanes - 0.5 - lane as f32);
        let margin = ((street.clear.1 - street.clear.0) / 3.0).min(2.0);
        let (from, to) = (street.clear.0 + margin, street.clear.1 - margin);
        let point = |along: f32| street.centre.at(along) + street.centre.inward() * offset;
        match start {
            None => track.push(point(from)),
            Some(_) => track.curve(heading, point(from), street.centre.direction()),
        }
        let line = street.stop_line().map(|line| track.length() + line - from);
        track.push(point(to));
        heading = street.centre.direction();
        if let Some(lines) = start.zip(line) {
            let Way { street, seed, .. } = &ways[first];
            let signal = street.beside(street.stop_line().unwrap_or(0.0), 0.0);
            let opening = signals.opening(signal, street.centre.direction());
            return (
                Route {
                    seed: *seed,
                    bounds: track.bounds(),
                    track,
                    lines,
                    opening,
                    next: 0,
                    platoons: Default::default(),
                },
                way,
            );
        }
        (start, way) = (start.or(line), next[way]);
    }
}
