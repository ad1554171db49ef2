//! The slopes of a pitched roof over any outline.
//!
//! Each slope rises from a line on the ground, usually an edge of the outline. Over a convex outline the roof is the
//! lowest of the slopes at each point, so leaving an edge out makes it a gable. Other outlines take the straight
//! skeleton, whose triangular ends are stood upright for gables (Laycock and Day, 2003).

use geo_straight_skeleton::Skeleton;
use glam::{Vec2, vec2};

use crate::geometry::{Frame, Polygon, Segment, ring};
use crate::tile::{Roof, RoofShape};

/// Cutting each slope by every other takes cubic time, so larger convex outlines go to the skeleton too.
const MAX_CONVEX_CORNERS: usize = 24;
/// An outline with more corners gets no slopes.
const MAX_CORNERS: usize = 2000;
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
    let is_convex = footprint.holes.is_empty()
        && outer.len() <= MAX_CONVEX_CORNERS
        && ring::edges(outer).all(|edge| outer.iter().all(|&corner| edge.side(corner) > -0.01));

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

    let lowest = |(index, &line): (usize, &Segment)| {
        let cut = |kept: Vec<Vec2>, (other_index, other): (usize, &Segment)| {
            // How much higher the other slope is: `lead` at the line's start, and changing by `gradient`.
            let (gradient, lead) = (other.inward() - line.inward(), other.side(line.start));
            if gradient.length() < 1e-3 {
                let wins = lead > 0.01 || (lead > -0.01 && index <= other_index);
                return if wins { kept } else { Vec::new() };
            }
            let level = line.start - gradient * (lead / gradient.length_squared());
            ring::clip(&kept, Segment::new(level, level - gradient.normalize().perp() * 16.0))
        };
        Slope::rising(lines.iter().enumerate().fold(outline.to_vec(), cut), line)
    };
    lines.iter().enumerate().map(lowest).filter(|slope| !slope.outline.is_empty()).collect()
}

fn over_skeleton(footprint: &Polygon, shape: RoofShape, is_party_wall: &dyn Fn(Segment) -> bool) -> Vec<Slope> {
    let rings = footprint.rings().map(|ring| ring.iter().map(|point| point.as_dvec2().to_array()).collect());
    let is_small = footprint.edges().count() <= MAX_CORNERS;
    let Some(Ok(skeleton)) = is_small.then(|| Skeleton::build(&rings.collect::<Vec<_>>())) else { return Vec::new() };
    let point = |index: usize| vec2(skeleton.vertices[index][0] as f32, skeleton.vertices[index][1] as f32);
    let face = |face: &geo_straight_skeleton::Face| {
        let outline = face.vertices.iter().map(|&index| point(index)).collect();
        Slope::rising(outline, Segment::new(point(face.edge.0), point(face.edge.1)))
    };
    let mut slopes: Vec<Slope> = skeleton.faces.iter().map(face).collect();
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
    let (&[_, apex, _], end) = (<&[Vec2; 3]>::try_from(&slopes[index].outline[..]).ok()?, slopes[index].line);
    let before = slopes.iter().position(|slope| slope.line.end == end.start)?;
    let after = slopes.iter().position(|slope| slope.line.start == end.end)?;
    let lines = [slopes[before].line, slopes[after].line];
    let at = [before, after].map(|side| slopes[side].outline.iter().position(|&point| point == apex));
    let (at_before, at_after) = (at[0]?, at[1]?);
    if lines[0].direction().dot(lines[1].direction()) > -0.9 {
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
