//! Divides a block's plot into parcels that each lie on a street.
//!
//! The grandest and longest edges take a strip first, corners included; each strip is then sliced.
//!
//! ```text
//!  +---+--+---+--+----+
//!  |   |  |   |  |    |
//!  +---+-++---+--++---+
//!  +-----+ court  +---+
//!  +---+-+-+---+--+---+
//!  |   |   |   |      |
//!  +---+---+---+------+
//! ```

use glam::{Vec2, vec2};

use super::Site;
use crate::geometry::{Frame, Order, Rect, Segment, ring};

/// A convex piece of land for one building.
pub struct Parcel {
    pub ring: Vec<Vec2>,
    /// The edge of the ring that lies on its street.
    pub front: Segment,
    /// Whether it is at the end of its strip, where it turns a corner.
    pub is_corner: bool,
}

impl Parcel {
    /// x runs along the street, and y away from it.
    pub fn frame(&self) -> Frame {
        Frame::of_edge(self.front)
    }

    pub fn depth(&self) -> f32 {
        self.frame().extent(&self.ring).max.y
    }

    /// The parcel's ring, cut off `depth` metres from the street.
    pub fn front_part(&self, depth: f32) -> Vec<Vec2> {
        ring::clip(&self.ring, self.front.translated(self.front.inward() * depth).reversed())
    }

    /// A large rectangle in [`Self::frame`] that starts `setback` from the street and keeps `margin` from every edge.
    pub fn inner_rect(&self, setback: f32, margin: f32) -> Option<Rect> {
        let frame = self.frame();
        let inner: Vec<Vec2> =
            ring::inset(&self.ring, |_| margin).into_iter().map(|point| frame.to_local(point)).collect();
        let span_at = |y: f32| {
            let line = Segment::new(vec2(-1e3, y), vec2(1e3, y));
            let crossings =
                ring::edges(&inner).filter_map(|edge| line.crossing(edge)).map(|along| vec2(along * 2e3 - 1e3, y));
            Rect::around(crossings)
        };
        let (near, deepest) = (setback.max(margin) + 0.01, Rect::around(inner.iter().copied()).max.y - 0.01);
        let candidate = |share: f32| {
            let far = near + (deepest - near) * share;
            let (front, back) = (span_at(near), span_at(far));
            Rect::new(vec2(front.min.x.max(back.min.x), near), vec2(front.max.x.min(back.max.x), far))
        };
        let area = |rect: &Rect| rect.size().element_product();
        let candidates =
            [1.0, 0.92, 0.8, 0.65, 0.5].map(candidate).into_iter().filter(|rect| rect.size().min_element() > 0.0);
        candidates.max_by(|a, b| area(a).total_cmp(&area(b)))
    }
}

/// The parcels of a plot, and the convex court that is left between them, which may be empty. `widths` are the least
/// and most that a parcel should have on its street.
pub fn divide(site: &mut Site, depth: f32, widths: (f32, f32)) -> (Vec<Parcel>, Vec<Vec2>) {
    let mut streets: Vec<Segment> = ring::edges(&site.plot).collect();
    let rank = |edge: &Segment| edge.length() * (1.0 + 0.15 * site.block.street_along(*edge) as u8 as f32);
    streets.order_by(|a, b| rank(b).total_cmp(&rank(a)));

    let (mut parcels, mut court) = (Vec::new(), site.plot.clone());
    for (turn, street) in streets.into_iter().enumerate() {
        let Some(front) = edge_on(&court, street).filter(|front| front.length() >= widths.0) else { continue };
        let across = Frame::of_edge(street).extent(&court).max.y;
        let depth = match across / depth {
            ..1.45 => across + 1.0,
            ..2.3 if turn == 0 => across / 2.0,
            _ => depth,
        };
        let back = street.translated(street.inward() * depth);
        slice(ring::clip(&court, back.reversed()), front, widths, site, &mut parcels);
        court = ring::clip(&court, back);
    }
    (parcels, court)
}

/// The edge of `ring` that lies on `street`.
fn edge_on(ring: &[Vec2], street: Segment) -> Option<Segment> {
    ring::edges(ring).find(|&edge| street.overlap(edge, 0.02).is_some())
}

fn slice(mut strip: Vec<Vec2>, front: Segment, widths: (f32, f32), site: &mut Site, parcels: &mut Vec<Parcel>) {
    let has_room = |ring: &[Vec2]| !ring::inset(ring, |_| (widths.0 * 0.42).min(9.0)).is_empty();
    let first = parcels.len();
    let mut along = site.rng.range(widths.0, widths.1);
    while along < front.length() - widths.0 {
        let cut = Segment::new(front.at(along), front.at(along) + front.inward() * 50.0);
        let (piece, rest) = (ring::clip(&strip, cut), ring::clip(&strip, cut.reversed()));
        if let Some(front) = edge_on(&piece, front).filter(|_| has_room(&piece) && has_room(&rest)) {
            parcels.push(Parcel { ring: piece, front, is_corner: parcels.len() == first });
            strip = rest;
            along += site.rng.range(widths.0, widths.1);
        } else {
            along += widths.0 / 2.0;
        }
    }
    if let Some(front) = edge_on(&strip, front).filter(|_| has_room(&strip)) {
        parcels.push(Parcel { ring: strip, front, is_corner: true });
    }
}
