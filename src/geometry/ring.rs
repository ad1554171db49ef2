//! Closed rings of points, with no repeated last point.
//!
//! An outer ring has a positive [`area`], so [`Segment::inward`] of each edge points inside. On a map with north up
//! that is clockwise. A hole runs the other way.

use glam::Vec2;

use super::{Segment, direction};

pub fn edges(ring: &[Vec2]) -> impl Iterator<Item = Segment> + Clone + '_ {
    (0..ring.len()).map(|index| edge(ring, index))
}

/// The edge that starts at `ring[index]`.
pub fn edge(ring: &[Vec2], index: usize) -> Segment {
    Segment::new(ring[index], ring[(index + 1) % ring.len()])
}

/// The signed area.
pub fn area(ring: &[Vec2]) -> f32 {
    edges(ring).map(|edge| (edge.start - ring[0]).perp_dot(edge.end - ring[0])).sum::<f32>() / 2.0
}

/// The centre of the enclosed area.
pub fn centroid(ring: &[Vec2]) -> Vec2 {
    let Some(&first) = ring.first() else { return Vec2::ZERO };
    let (moment, weight) = edges(ring).fold((Vec2::ZERO, 0.0), |(moment, weight), edge| {
        let (a, b) = (edge.start - first, edge.end - first);
        (moment + (a + b) * a.perp_dot(b), weight + a.perp_dot(b))
    });
    if weight.abs() < 1e-9 { first } else { first + moment / (3.0 * weight) }
}

pub fn contains(ring: &[Vec2], point: Vec2) -> bool {
    let crosses = |Segment { start, end }: &Segment| {
        (start.y > point.y) != (end.y > point.y)
            && point.x < start.x + (point.y - start.y) / (end.y - start.y) * (end.x - start.x)
    };
    edges(ring).filter(crosses).count() % 2 == 1
}

/// A regular polygon whose first corner lies `phase` radians from east.
pub fn regular(centre: Vec2, radius: f32, sides: usize, phase: f32) -> Vec<Vec2> {
    let step = std::f32::consts::TAU / sides as f32;
    (0..sides).map(|side| centre + direction(phase + step * side as f32) * radius).collect()
}

/// The part of a convex ring on the inward side of `line`. Empty if there is none.
pub fn clip(ring: &[Vec2], line: Segment) -> Vec<Vec2> {
    let (mut kept, inward) = (Vec::with_capacity(ring.len() + 1), line.inward());
    for Segment { start, end } in edges(ring) {
        let (from, to) = ((start - line.start).dot(inward), (end - line.start).dot(inward));
        if from >= 0.0 {
            kept.push(start);
        }
        if (from > 0.0 && to < 0.0) || (from < 0.0 && to > 0.0) {
            kept.push(start.lerp(end, from / (from - to)));
        }
    }
    simplified(kept, 0.002)
}

/// A convex ring with each edge moved inwards by `distance(index of the edge)`. Empty if nothing is left.
pub fn inset(ring: &[Vec2], distance: impl Fn(usize) -> f32) -> Vec<Vec2> {
    let cut = |kept: Vec<Vec2>, (index, edge): (usize, Segment)| match distance(index) {
        0.0 => kept,
        distance => clip(&kept, edge.translated(edge.inward() * distance)),
    };
    edges(ring).enumerate().fold(ring.to_vec(), cut)
}

/// Any ring with each edge moved outwards by `distance`, corner for corner. Sharp corners stop at twice the distance.
/// The distance must be small beside the edges, or the result crosses itself.
pub fn mitred(ring: &[Vec2], distance: f32) -> Vec<Vec2> {
    let corner = |index: usize| {
        let (before, after) = (edge(ring, (index + ring.len() - 1) % ring.len()).inward(), edge(ring, index).inward());
        ring[index] - ((before + after) / (1.0 + before.dot(after)).max(1e-3)).clamp_length_max(2.0) * distance
    };
    (0..ring.len()).map(corner).collect()
}

/// The ring with each corner replaced by a curve of `steps` edges that starts up to `reach` before it.
pub fn rounded(ring: &[Vec2], reach: f32, steps: usize) -> Vec<Vec2> {
    let mut points = Vec::with_capacity(ring.len() * (steps + 1));
    for (index, &corner) in ring.iter().enumerate() {
        let (before, after) = (edge(ring, (index + ring.len() - 1) % ring.len()).reversed(), edge(ring, index));
        let reach = reach.min(0.45 * before.length().min(after.length()));
        let (from, to) = (before.at(reach), after.at(reach));
        points.extend((0..=steps).map(|step| {
            let along = step as f32 / steps as f32;
            from.lerp(corner, along).lerp(corner.lerp(to, along), along)
        }));
    }
    points
}

/// The ring without the corners that lie within `tolerance` of the line between their neighbours. Empty if fewer
/// than three are left.
pub fn simplified(mut ring: Vec<Vec2>, tolerance: f32) -> Vec<Vec2> {
    let (mut index, mut unchanged) = (0, 0);
    while ring.len() >= 3 && unchanged < ring.len() {
        index %= ring.len();
        let chord = Segment::new(ring[(index + ring.len() - 1) % ring.len()], ring[(index + 1) % ring.len()]);
        if chord.length() <= tolerance || chord.side(ring[index]).abs() <= tolerance {
            ring.remove(index);
            unchanged = 0;
        } else {
            index += 1;
            unchanged += 1;
        }
    }
    if ring.len() < 3 { Vec::new() } else { ring }
}

/// The ring with as few of its corners as keep it within `tolerance` of the rest (Douglas and Peucker, 1973). Empty if
/// fewer than three are left. Unlike [`simplified`], it keeps a gentle curve.
pub fn generalised(ring: &[Vec2], tolerance: f32) -> Vec<Vec2> {
    let (mut kept, mut from, mut ends) = (Vec::new(), 0, vec![ring.len()]);
    while let Some(&to) = ends.last().filter(|_| !ring.is_empty()) {
        let chord = Segment::new(ring[from], ring[to % ring.len()]);
        let (mut furthest, mut most) = (None, tolerance);
        for (index, &corner) in ring.iter().enumerate().take(to).skip(from + 1) {
            let distance = if to - from == ring.len() { corner.distance(chord.start) } else { chord.distance(corner) };
            if distance > most {
                (furthest, most) = (Some(index), distance);
            }
        }
        if let Some(index) = furthest {
            ends.push(index);
        } else {
            kept.push(chord.start);
            from = to;
            ends.pop();
        }
    }
    if kept.len() < 3 { Vec::new() } else { kept }
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;

    const SQUARE: [Vec2; 4] = [vec2(0.0, 0.0), vec2(4.0, 0.0), vec2(4.0, 4.0), vec2(0.0, 4.0)];

    #[test]
    fn an_inset_moves_each_edge_by_its_own_distance() {
        assert_eq!(area(&inset(&SQUARE, |index| [1.0, 0.0, 0.5, 2.0][index])), 2.0 * 2.5);
        assert!(inset(&SQUARE, |_| 2.5).is_empty());
    }

    #[test]
    fn a_mitre_grows_the_ring() {
        assert_eq!(area(&mitred(&SQUARE, 1.0)), 36.0);
    }

    #[test]
    fn generalising_keeps_a_circle_round_and_drops_a_sliver() {
        let circle = regular(Vec2::ZERO, 100.0, 400, 0.0);
        let coarse = generalised(&circle, 3.0);
        assert!(coarse.len() <= 16);
        assert!(circle.iter().all(|&point| edges(&coarse).any(|edge| edge.distance(point) <= 3.0)));
        assert!(generalised(&SQUARE.map(|corner| corner * vec2(50.0, 0.2)), 3.0).is_empty());
    }

    #[test]
    fn simplifying_drops_spikes_and_straight_corners() {
        let ring = [SQUARE[0], vec2(2.0, 0.001), SQUARE[1], vec2(9.0, 0.0), SQUARE[1], SQUARE[2], SQUARE[3]];
        assert_eq!(simplified(ring.to_vec(), 0.01), SQUARE);
    }
}
