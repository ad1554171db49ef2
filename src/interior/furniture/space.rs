//! The floor of a room as furniture sees it: turned rectangles, and the ways between doors.

use glam::{Vec2, vec2};

use crate::geometry::{Frame, Polygon, Rect, Segment};
use crate::interior::shape;

/// A rectangle at any angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    pub frame: Frame,
    pub half: Vec2,
}

impl Patch {
    pub fn new(centre: Vec2, axis: Vec2, half: Vec2) -> Self {
        Self { frame: Frame { origin: centre, axis }, half }
    }

    /// The patch that reaches `half_width` out from a line, and `past` beyond its ends.
    pub fn along(line: Segment, past: f32, half_width: f32) -> Self {
        Self::new(line.middle(), line.direction(), vec2(line.length() / 2.0 + past, half_width))
    }

    pub fn corners(self) -> [Vec2; 4] {
        Rect::new(-self.half, self.half).corners().map(|corner| self.frame.to_outer(corner))
    }

    pub fn distance(self, point: Vec2) -> f32 {
        (self.frame.to_local(point).abs() - self.half).max(Vec2::ZERO).length()
    }

    /// Whether they share more than an edge.
    pub fn overlaps(self, other: Self) -> bool {
        let reaches = |a: Self, b: Self| {
            let axis = vec2(a.frame.axis.dot(b.frame.axis), a.frame.axis.perp_dot(b.frame.axis)).abs();
            let extent = a.half + vec2(axis.dot(b.half), vec2(axis.y, axis.x).dot(b.half));
            a.frame.to_local(b.frame.origin).abs().cmplt(extent - 0.002).all()
        };
        reaches(self, other) && reaches(other, self)
    }

    pub fn is_within(self, shape: &Polygon) -> bool {
        let rect = Rect::new(-self.half, self.half).grown(-0.003);
        let crosses = |edge: Segment| {
            shape::crosses(Segment::new(self.frame.to_local(edge.start), self.frame.to_local(edge.end)), rect)
        };
        !shape.edges().any(crosses) && shape.contains(self.frame.origin)
    }
}

/// The shortest way between two points of a room that keeps off its corners, as straight stretches.
pub fn way(room: &Polygon, from: Vec2, to: Vec2) -> Vec<Segment> {
    const CLEARANCE: f32 = 0.24;
    let is_clear = |a: Vec2, b: Vec2| Patch::along(Segment::new(a, b), 0.0, CLEARANCE).is_within(room);
    if is_clear(from, to) {
        return vec![Segment::new(from, to)];
    }
    let round = |(before, after): (Segment, Segment)| {
        let (a, b) = (before.inward(), after.inward());
        before.end + ((a + b) / (1.0 + a.dot(b)).max(0.5)) * 0.42
    };
    let points: Vec<Vec2> = [from, to].into_iter().chain(shape::reflex_corners(room).map(round)).collect();
    // For each point: the length of the best way to it, the point before it on that way, and whether that is final.
    let mut ways = vec![(f32::INFINITY, 0, false); points.len()];
    ways[0].0 = 0.0;
    while let Some(next) = (0..points.len()).filter(|&at| !ways[at].2).min_by(|&a, &b| ways[a].0.total_cmp(&ways[b].0))
    {
        ways[next].2 = true;
        if next == 1 {
            break;
        }
        for other in 0..points.len() {
            let length = ways[next].0 + points[next].distance(points[other]);
            if length < ways[other].0 && is_clear(points[next], points[other]) {
                ways[other] = (length, next, false);
            }
        }
    }
    let stops: Vec<usize> = std::iter::successors(Some(1), |&at| (at != 0).then_some(ways[at].1)).collect();
    stops.windows(2).map(|pair| Segment::new(points[pair[1]], points[pair[0]])).collect()
}
