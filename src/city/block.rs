//! A convex piece of a quarter, bounded by the centre lines of streets.
//!
//! ```text
//!  ring ─────────────────  the street's centre line
//!  kerb   ╭────────────    half the carriageway in
//!  plot   │  ┌─────────    and the pavement in
//! ```

use glam::Vec2;

use super::District;
use crate::geometry::{Frame, Rect, Segment, ring};
use crate::tile::StreetClass;

/// A cut that passes this near a corner goes through it, in metres.
const CORNER_SNAP: f32 = 0.01;

/// From a street's centre line to its kerb, in metres.
pub const fn half_width(class: StreetClass) -> f32 {
    match class {
        StreetClass::Lane => 2.0,
        StreetClass::Residential => 3.7,
        StreetClass::Street => 5.5,
        StreetClass::Avenue => 9.1,
    }
}

pub const fn pavement_width(class: StreetClass) -> f32 {
    match class {
        StreetClass::Lane => 1.3,
        StreetClass::Residential => 2.8,
        StreetClass::Street => 3.8,
        StreetClass::Avenue => 5.8,
    }
}

#[derive(Clone, Debug)]
pub struct Block {
    pub ring: Vec<Vec2>,
    /// The street along each edge of the ring.
    pub sides: Vec<StreetClass>,
    pub district: District,
}

impl Block {
    pub fn centre(&self) -> Vec2 {
        ring::centroid(&self.ring)
    }

    pub fn kerb(&self) -> Vec<Vec2> {
        ring::inset(&self.ring, |side| half_width(self.sides[side]))
    }

    /// What is left inside the pavements.
    pub fn plot(&self) -> Vec<Vec2> {
        ring::inset(&self.ring, |side| half_width(self.sides[side]) + pavement_width(self.sides[side]))
    }

    /// The street that an edge of the kerb or the plot runs along.
    pub fn street_along(&self, edge: Segment) -> StreetClass {
        let alignment = |side: &usize| ring::edge(&self.ring, *side).direction().dot(edge.direction());
        (0..self.ring.len())
            .max_by(|a, b| alignment(a).total_cmp(&alignment(b)))
            .map_or(StreetClass::Lane, |side| self.sides[side])
    }

    /// The frame of the edge along which the block's box is smallest, with x the long way, and that box.
    pub fn lie(&self) -> (Frame, Rect) {
        let fit = |frame: Frame| (frame, frame.extent(&self.ring));
        let area = |fit: &(Frame, Rect)| fit.1.size().element_product();
        let best = ring::edges(&self.ring).map(Frame::of_edge).map(fit).min_by(|a, b| area(a).total_cmp(&area(b)));
        let (frame, extent) = best.unwrap_or_else(|| fit(Frame { origin: Vec2::ZERO, axis: Vec2::X }));
        if extent.size().x >= extent.size().y {
            (frame, extent)
        } else {
            fit(Frame { axis: frame.axis.perp(), ..frame })
        }
    }

    /// The part on the inward side of `line`, with a street of `class` along the cut.
    pub fn clipped(&self, line: Segment, class: StreetClass) -> Self {
        let mut part = Self { ring: Vec::new(), sides: Vec::new(), district: self.district };
        let depth = |point: Vec2| Some(line.side(point)).filter(|depth| depth.abs() > CORNER_SNAP).unwrap_or(0.0);
        for (edge, &side) in ring::edges(&self.ring).zip(&self.sides) {
            let (from, to) = (depth(edge.start), depth(edge.end));
            if from >= 0.0 {
                part.ring.push(edge.start);
                part.sides.push(if from == 0.0 && to < 0.0 { class } else { side });
            }
            if from * to < 0.0 {
                part.ring.push(edge.start.lerp(edge.end, from / (from - to)));
                part.sides.push(if from > 0.0 { class } else { side });
            }
        }
        part
    }

    /// The two blocks that a new street along `line` makes, if each has room for a circle of `min_radius` inside
    /// its pavements.
    pub fn cut(&self, line: Segment, class: StreetClass, min_radius: f32) -> Option<[Self; 2]> {
        let halves = [line, line.reversed()].map(|line| self.clipped(line, class));
        let has_room = |half: &Self| {
            let margin = |side: usize| half_width(half.sides[side]) + pavement_width(half.sides[side]) + min_radius;
            half.ring.len() >= 3 && !ring::inset(&half.ring, margin).is_empty()
        };
        halves.iter().all(has_room).then_some(halves)
    }
}
