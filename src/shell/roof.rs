//! The slopes of a pitched roof over any outline.
//!
//! Each slope rises from a line on the ground, usually an edge of the outline. Over a convex outline the roof is the
//! lowest of the slopes at each point, so leaving an edge out makes it a gable. Other outlines take the straight
//! skeleton, whose triangular ends are stood upright for gables (Laycock and Day, 2003).

use geo_straight_skeleton::Skeleton;
use glam::{Vec2, vec2};

use crate::chunk::Chunk;
use crate::geometry::{Frame, Polygon, Segment, difference, ring};
use crate::tile::{Roof, RoofShape};

/// Cutting each slope by every other takes cubic time, so larger convex outlines go to the skeleton too.
const MAX_CONVEX_CORNERS: usize = 24;
/// An outline with more corners gets no slopes.
const MAX_CORNERS: usize = 2000;
/// Widths that differ by less than this many metres count as the same.
const EVEN: f32 = 0.01;
/// How much of a half-hipped roof's end is upright.
const HALF_HIP: f32 = 0.6;
/// The steepest that a plain slope may be, in metres up for each metre along.
const MAX_PITCH: f32 = 3.0;

/// One flat face of a roof.
#[derive(Clone, Debug, PartialEq)]
pub struct Slope {
    /// Seen from above.
    pub outline: Vec<Vec2>,
    /// It is level along this line, and rises towards its inward side.
    pub line: Segment,
    /// Its height above the eaves at `line`.
    pub start: f32,
    /// Metres up for each metre along.
    pub pitch: f32,
}

impl Slope {
    /// The height of its plane above the eaves.
    pub fn height(&self, point: Vec2) -> f32 {
        self.start + self.line.side(point) * self.pitch
    }

    fn rising(outline: Vec<Vec2>, line: Segment) -> Self {
        Self { outline, line, start: 0.0, pitch: 1.0 }
    }
}

/// Slopes that cover `footprint` exactly. None for a flat roof, or for an outline that crosses itself.
pub fn slopes(footprint: &Polygon, roof: Roof, is_party_wall: &dyn Fn(Segment) -> bool) -> Vec<Slope> {
    let Some(longest) = Segment::longest(footprint.edges()) else { return Vec::new() };
    let ridge = roof.ridge.and_then(Vec2::try_normalize).unwrap_or(longest.direction());
    let extent = Frame { origin: longest.start, axis: ridge }.extent(&footprint.outer);
    let sides = Frame { origin: longest.start, axis: ridge }.rect(extent).outer;
    let (outer, centre) = (&footprint.outer, footprint.centroid());
    let is_convex = footprint.holes.is_empty() && outer.len() <= MAX_CONVEX_CORNERS && is_convex(outer);

    let rising = match roof.shape {
        _ if roof.height < 0.05 || footprint.area() < 0.01 => return Vec::new(),
        RoofShape::Flat => return Vec::new(),
        RoofShape::Skillion => {
            let line = ring::edge(&sides, 0);
            without_holes(footprint).into_iter().map(|outline| Slope::rising(outline, line)).collect()
        }
        RoofShape::Pyramidal
            if footprint.holes.is_empty() && ring::edges(outer).all(|edge| edge.side(centre) > 0.05) =>
        {
            let face = |edge: Segment| Slope {
                pitch: roof.height / edge.side(centre),
                ..Slope::rising(vec![edge.start, edge.end, centre], edge)
            };
            return ring::edges(outer).map(face).collect();
        }
        shape if is_convex => over_convex(outer, shape, [ring::edge(&sides, 0), ring::edge(&sides, 2)], is_party_wall),
        shape => over_skeleton(footprint, shape, is_party_wall),
    };
    profiled(rising, roof)
}

/// Rings that cover a polygon.
fn without_holes(polygon: &Polygon) -> Vec<Vec<Vec2>> {
    if polygon.holes.is_empty() {
        return vec![polygon.outer.clone()];
    }
    let points: Vec<Vec2> = polygon.rings().flatten().copied().collect();
    polygon.triangles().chunks(3).map(|corners| corners.iter().map(|&at| points[at as usize]).collect()).collect()
}

fn has_gables(shape: RoofShape) -> bool {
    matches!(shape, RoofShape::Gabled | RoofShape::Gambrel | RoofShape::HalfHipped)
}

/// `flanks` are the two lines along the ridge that enclose the outline.
fn over_convex(
    outline: &[Vec2],
    shape: RoofShape,
    flanks: [Segment; 2],
    is_party_wall: &dyn Fn(Segment) -> bool,
) -> Vec<Slope> {
    let faces = |edge: &Segment, flank: &Segment| edge.direction().dot(flank.direction()) > 0.8;
    let has_eaves = |edge: &Segment| match has_gables(shape) {
        true => flanks.iter().any(|flank| faces(edge, flank)),
        false => !is_party_wall(*edge),
    };
    let mut lines: Vec<Segment> = ring::edges(outline).filter(has_eaves).collect();
    if has_gables(shape) || lines.is_empty() {
        let missing: Vec<_> = flanks.into_iter().filter(|flank| !lines.iter().any(|line| faces(line, flank))).collect();
        lines.extend(missing);
    }
    if shape == RoofShape::HalfHipped {
        let upright = HALF_HIP * flanks[0].side(flanks[1].start) / 2.0;
        let ends = ring::edges(outline).filter(|edge| !has_eaves(edge) && !is_party_wall(*edge));
        lines.extend(ends.map(|edge| edge.translated(edge.inward() * -upright)));
    }

    let lowest = |(index, &line): (usize, &Segment)| Slope::rising(where_lowest(outline, &lines, index), line);
    lines.iter().enumerate().map(lowest).filter(|slope| !slope.outline.is_empty()).collect()
}

/// The part of a convex outline in which the slope from `lines[index]` is the lowest. Of two alike, the first is.
fn where_lowest(outline: &[Vec2], lines: &[Segment], index: usize) -> Vec<Vec2> {
    let cut = |kept, (rank, &other): (usize, &Segment)| where_lower(kept, lines[index], other, index <= rank);
    lines.iter().enumerate().fold(outline.to_vec(), cut)
}

/// The part of a convex outline in which the slope from `line` is lower than that from `other`.
fn where_lower(outline: Vec<Vec2>, line: Segment, other: Segment, wins_ties: bool) -> Vec<Vec2> {
    // How much higher the other slope is: `lead` at the line's start, and changing by `gradient`.
    let (gradient, lead) = (other.inward() - line.inward(), other.side(line.start));
    if gradient.length() < 1e-3 {
        let wins = lead > 0.01 || (lead > -0.01 && wins_ties);
        return if wins { outline } else { Vec::new() };
    }
    let level = line.start - gradient * (lead / gradient.length_squared());
    ring::clip(&outline, Segment::new(level, level - gradient.normalize().perp() * 16.0))
}

/// The faces of the straight skeleton, for the outlines that the endless city has. That is quick, and spares the first
/// picture the general algorithm.
pub fn simple_faces(footprint: &Polygon) -> Option<Vec<Slope>> {
    if footprint.edges().count() > MAX_CONVEX_CORNERS {
        return None;
    }
    even_faces(footprint).or_else(|| courtyard_faces(footprint))
}

/// Of a convex outline around one convex court. The roof is the lowest of the outer slopes or, where that is lower, the
/// highest of the court's.
fn courtyard_faces(footprint: &Polygon) -> Option<Vec<Slope>> {
    let (outer, [court]) = (&footprint.outer, &footprint.holes[..]) else { return None };
    let (eaves, inner) = (Vec::from_iter(ring::edges(outer)), Vec::from_iter(ring::edges(court)));
    if !is_convex(outer) || inner.iter().any(|edge| court.iter().any(|&corner| edge.side(corner) > 0.01)) {
        return None;
    }
    let mut faces = Vec::new();
    for (index, &line) in eaves.iter().enumerate() {
        let beyond = inner.iter().fold(outer.clone(), |kept, &other| where_lower(kept, other, line, false));
        let [face] =
            difference(&[Polygon::new(where_lowest(outer, &eaves, index))], &[Polygon::new(beyond)]).try_into().ok()?;
        faces.push(Slope::rising(face.outer, line));
    }
    for &line in &inner {
        let highest = inner.iter().fold(ring::clip(outer, line), |kept, &other| where_lower(kept, other, line, true));
        faces
            .push(Slope::rising(eaves.iter().fold(highest, |kept, &other| where_lower(kept, line, other, true)), line));
    }
    Some(faces)
}

fn is_convex(ring: &[Vec2]) -> bool {
    ring::edges(ring).all(|edge| ring.iter().all(|&corner| edge.side(corner) > -0.01))
}

/// Of an outline that is as wide everywhere. Each reaches from its edge to a ridge half that width in.
///
/// ```text
///  +-----------+
///  | \_______/ |
///  | |  +------+
///  | |  |
/// ```
fn even_faces(footprint: &Polygon) -> Option<Vec<Slope>> {
    let mut width = f32::INFINITY;
    for (edge, other) in footprint.edges().flat_map(|edge| footprint.edges().map(move |other| (edge, other))) {
        let is_opposite = edge.direction().dot(other.direction()) < -0.9999 && edge.side(other.start) > 0.0;
        if is_opposite && edge.along(other.start) > 0.0 && edge.along(other.end) < edge.length() {
            width = width.min(edge.side(other.start));
        }
    }
    let (mut faces, mut area) = (Vec::new(), 0.0);
    for ring in footprint.rings().filter(|_| width.is_finite()) {
        let mut ridges = ring::mitred(ring, -width / 2.0);
        for (index, next) in (0..ring.len()).map(|index| (index, (index + 1) % ring.len())) {
            if ridges[index].distance(ridges[next]) < EVEN {
                ridges[next] = ridges[index];
            }
        }
        for (edge, ridge) in ring::edges(ring).zip(ring::edges(&ridges)) {
            if edge.along(ridge.end) < edge.along(ridge.start) || (edge.side(ridge.start) - width / 2.0).abs() > EVEN {
                return None;
            }
            let mut outline = vec![edge.end, ridge.end, ridge.start, edge.start];
            outline.dedup();
            faces.push(Slope::rising(outline, edge));
        }
        area += ring::area(&ridges);
    }
    // Where the outline is wider, the ridges of its two sides enclose something.
    (width.is_finite() && area.abs() < EVEN * width).then_some(faces)
}

/// The faces of any outline's straight skeleton.
pub fn skeleton_faces(footprint: &Polygon) -> Vec<Slope> {
    let rings = footprint.rings().map(|ring| ring.iter().map(|point| point.as_dvec2().to_array()).collect());
    let is_small = footprint.edges().count() <= MAX_CORNERS;
    let Some(Ok(skeleton)) = is_small.then(|| Skeleton::build(&rings.collect::<Vec<_>>())) else { return Vec::new() };
    let point = |index: usize| vec2(skeleton.vertices[index][0] as f32, skeleton.vertices[index][1] as f32);
    let face = |face: &geo_straight_skeleton::Face| {
        let outline = face.vertices.iter().map(|&index| point(index)).collect();
        Slope::rising(outline, Segment::new(point(face.edge.0), point(face.edge.1)))
    };
    skeleton.faces.iter().map(face).collect()
}

fn over_skeleton(footprint: &Polygon, shape: RoofShape, is_party_wall: &dyn Fn(Segment) -> bool) -> Vec<Slope> {
    let any_faces = || Chunk::Interiors.run(|| skeleton_faces(footprint)).unwrap_or_default();
    let mut slopes = simple_faces(footprint).unwrap_or_else(any_faces);
    for index in 0..slopes.len() {
        let is_party = is_party_wall(slopes[index].line);
        if has_gables(shape) || is_party {
            stand_up(&mut slopes, index, if shape == RoofShape::HalfHipped && !is_party { HALF_HIP } else { 1.0 });
        }
    }
    for slope in &mut slopes {
        slope.outline = ring::simplified(std::mem::take(&mut slope.outline), 0.002);
    }
    slopes.retain(|slope| !slope.outline.is_empty());
    slopes
}

/// Makes `share` of the height of a triangular end upright, by running its two neighbours on to the wall.
///
/// ```text
///  +-------        +-------
///  | \             |
///  |   >---   ->   +-------
///  | /             |
///  +-------        +-------
/// ```
fn stand_up(slopes: &mut [Slope], index: usize, share: f32) -> Option<()> {
    let (&[first, apex, _], end) = (<&[Vec2; 3]>::try_from(&slopes[index].outline[..]).ok()?, slopes[index].line);
    let before = slopes.iter().position(|slope| slope.line.end == end.start)?;
    let after = slopes.iter().position(|slope| slope.line.start == end.end)?;
    let lines = [slopes[before].line, slopes[after].line];
    let at = [before, after].map(|side| slopes[side].outline.iter().position(|&point| point == apex));
    let (at_before, at_after) = (at[0]?, at[1]?);
    // A courtyard block's faces start anywhere, and stay hipped.
    if first != end.end || lines[0].direction().dot(lines[1].direction()) > -0.9 {
        return None;
    }
    let (from_before, from_after) = (lines[0].side(end.end), lines[1].side(end.start));
    let peak = end.start.lerp(end.end, from_after / (from_before + from_after));
    let (left, right, top) = (end.start.lerp(peak, share), end.end.lerp(peak, share), apex.lerp(peak, share));
    // A face lists its edge's end first and its start last. The old apex stays, for a third face may meet there.
    slopes[before].outline.splice(at_before..at_before, [left, top]);
    slopes[after].outline.splice(at_after + 1..at_after + 1, [top, right]);
    let start = lines[0].side(left);
    slopes[index] = Slope::rising(vec![right, top, left], end.translated(end.inward() * -start));
    Some(())
}

/// Gives slopes that rise at 45° the roof's height, and breaks those of a mansard or a gambrel.
fn profiled(rising: Vec<Slope>, roof: Roof) -> Vec<Slope> {
    let heights = rising.iter().flat_map(|slope| slope.outline.iter().map(|&point| slope.height(point)));
    let run = heights.fold(0.01, f32::max);
    let (break_run, break_height) = match roof.shape {
        RoofShape::Mansard => ((roof.height * 0.26).min(run / 2.0), roof.height * 0.76),
        RoofShape::Gambrel => (run * 0.4, roof.height * 0.68),
        _ => {
            let pitch = (roof.height / run).min(MAX_PITCH);
            return rising.into_iter().map(|slope| Slope { pitch, ..slope }).collect();
        }
    };
    let halves = |Slope { outline, line, .. }: Slope| {
        let knee = line.translated(line.inward() * break_run);
        let upper_pitch = (roof.height - break_height) / (run - break_run);
        [
            Slope { pitch: break_height / break_run, ..Slope::rising(ring::clip(&outline, knee.reversed()), line) },
            Slope { outline: ring::clip(&outline, knee), line: knee, start: break_height, pitch: upper_pitch },
        ]
    };
    rising.into_iter().flat_map(halves).filter(|slope| !slope.outline.is_empty()).collect()
}
