//! Occlusion culling by horizons (Downs, Möller and Séquin, 2001).
//!
//! Buildings stand on the ground, so all that they hide is under a skyline. For each ray about the eye, and for each of
//! some distances, this keeps the steepest slope that a nearer wall reaches:
//!
//! ```text
//!                    ┌──┐ shows
//!           ┌──┐ . ' │  │
//!      . '  │  │  ┌┐ │  │
//!  eye      │  │  ││ hidden
//! ```
//!
//! Queries on the GPU lost: they answer a frame late, and say nothing of tiles that are not made yet. It is raised
//! only in the sectors that the eye looks at, and hides nothing in the others.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec3Swizzles, vec2};

use crate::draw::SKY_SECTORS;
use crate::geometry::{Bounds, Position, Rect, Segment, ring};
use crate::tile::{Kind, Lot, Part};

const RAYS: usize = 2048;
/// Distances come four to each doubling, from `NEAREST` metres.
const BANDS: usize = 24;
const NEAREST: f32 = 8.0;
/// Walls further away than this, in metres, hide nothing.
pub const OCCLUDER_RANGE: f32 = 440.0;
/// How far a style may cut into a corner or a top, in metres. It also widens every gap past the step between rays.
const INSET: f32 = 0.7;

/// A wall that hides all that is behind it, from the ground to its top.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Occluder {
    start: Vec2,
    end: Vec2,
    top: f32,
    /// The index of its lot in the tile.
    pub lot: u32,
}

impl Occluder {
    /// Adds those of a lot, moved by `shift`.
    pub fn add(lot: &Lot, shift: Vec2, all: &mut Vec<Self>) {
        let mut solid: Vec<&Part> = Vec::new();
        for part in lot.parts.iter().filter(|part| lot.kind != Kind::Canopy && part.footprint.area() > 30.0) {
            let outer = ring::mitred(&part.footprint.outer, if lot.party_walls.is_empty() { -INSET } else { 0.0 });
            let carries = |below: &&Part| {
                below.top > part.base - 0.1 && outer.iter().all(|&corner| below.footprint.contains(corner))
            };
            if part.base < 1.0 || solid.iter().any(carries) {
                solid.push(part);
                let (top, lot) = (lot.elevation + part.top - INSET, lot.id.index.into());
                let wall = |edge: Segment| Self { start: edge.start + shift, end: edge.end + shift, top, lot };
                all.extend(ring::edges(&outer).map(wall));
            }
        }
    }
}

#[derive(Default)]
pub struct Horizon {
    /// By band, then by ray. Empty until there has been a wall.
    slopes: Vec<f32>,
    /// Each ray's unit vector.
    rays: Vec<Vec2>,
    /// The rays that have slopes. They may count past a whole turn.
    raised: Range<usize>,
}

/// A direction's place among the rays. They are evenly spaced along a diamond, which needs no arc tangent.
fn bearing(direction: Vec2) -> f32 {
    let across = direction.y / direction.abs().element_sum();
    (if direction.x < 0.0 { 3.0 - across } else { 1.0 + across }) * (RAYS / 4) as f32
}

/// The last band that ends no further away than `distance`.
fn band(distance: f32) -> isize {
    (distance.to_bits() >> 21) as isize - (NEAREST.to_bits() >> 21) as isize
}

impl Horizon {
    /// Hides nothing from now on, and is ready for walls in some `sectors`.
    pub fn clear(&mut self, sectors: Range<u32>) {
        let rays = |sector: u32| sector as usize * (RAYS / SKY_SECTORS);
        let new = rays(sectors.start)..rays(sectors.end).min(rays(sectors.start) + RAYS);
        let old = unwound(std::mem::replace(&mut self.raised, new));
        for band in self.slopes.chunks_exact_mut(RAYS) {
            old.iter().for_each(|rays| band[rays.clone()].fill(f32::NEG_INFINITY));
        }
    }

    /// Adds a wall whose tile's origin is at `offset` from the eye.
    pub fn add(&mut self, wall: &Occluder, offset: Vec3) {
        let (start, end) = (wall.end + offset.xz(), wall.start + offset.xz());
        let span = start.perp_dot(end);
        if span <= 0.0 || start.length_squared().min(end.length_squared()) > OCCLUDER_RANGE * OCCLUDER_RANGE {
            return;
        }
        if self.slopes.is_empty() {
            self.begin();
        }
        let (first, last) = ((bearing(start) as usize + 1) % RAYS, bearing(end) as usize + 1);
        let (side, rise) = (end - start, wall.top + offset.y);
        for own in unwound(first..first + last.wrapping_sub(first) % RAYS) {
            for raised in unwound(self.raised.clone()) {
                for ray in own.start.max(raised.start)..own.end.min(raised.end) {
                    let distance = span / self.rays[ray].perp_dot(side);
                    let behind = (band(distance) + 1).max(0) as usize;
                    if let Some(slope) = self.slopes.get_mut(behind * RAYS + ray).filter(|_| distance > 0.0) {
                        *slope = if rise / distance > *slope { rise / distance } else { *slope };
                    }
                }
            }
        }
    }

    fn begin(&mut self) {
        self.slopes.resize(BANDS * RAYS, f32::NEG_INFINITY);
        for ray in 0..RAYS {
            let turn = ray as f32 / (RAYS / 4) as f32;
            let (across, sign) = if turn < 2.0 { (turn - 1.0, 1.0) } else { (3.0 - turn, -1.0) };
            self.rays.push(vec2(sign * (1.0 - across.abs()), across).normalize());
        }
    }

    /// Call it after the last wall: what hides at one distance hides at every further one.
    pub fn close(&mut self) {
        for band in 1..self.slopes.len() / RAYS {
            let (nearer, further) = self.slopes[(band - 1) * RAYS..(band + 1) * RAYS].split_at_mut(RAYS);
            for rays in unwound(self.raised.clone()) {
                for (far, near) in further[rays.clone()].iter_mut().zip(&nearer[rays]) {
                    *far = if *near > *far { *near } else { *far };
                }
            }
        }
    }

    /// The slopes that stand before a rectangle of the ground, in up to two runs, and its least and greatest distance.
    fn before(&self, plan: Rect) -> Option<([&[f32]; 2], [f32; 2])> {
        let nearest = plan.distance(Vec2::ZERO);
        if nearest < NEAREST || self.slopes.is_empty() {
            return None;
        }
        let (mut left, mut right) = (plan.min, plan.min);
        for corner in plan.corners() {
            left = if corner.perp_dot(left) > 0.0 { corner } else { left };
            right = if corner.perp_dot(right) < 0.0 { corner } else { right };
        }
        let runs =
            self.runs((band(nearest) as usize).min(BANDS - 1), bearing(left) as usize, bearing(right) as usize + 1);
        Some((runs, [nearest, plan.min.abs().max(plan.max.abs()).length()]))
    }

    /// The slopes of a band from the ray `first` round to `last`.
    fn runs(&self, band: usize, first: usize, last: usize) -> [&[f32]; 2] {
        let (slopes, first, last) = (&self.slopes[band * RAYS..][..RAYS], first % RAYS, last % RAYS);
        if first <= last { [&slopes[first..=last], &[]] } else { [&slopes[first..], &slopes[..=last]] }
    }

    /// True only if no part of a box, which is relative to the eye, can show.
    pub fn hides(&self, bounds: Bounds) -> bool {
        self.before(bounds.ground()).is_some_and(|(runs, [nearest, farthest])| {
            let slope = bounds.max.y / if bounds.max.y > 0.0 { nearest } else { farthest };
            runs.iter().all(|run| run.iter().all(|&hiding| hiding > slope))
        })
    }

    /// Which of some `copies` of a box, each `rise` above the last, can show.
    pub fn shows_copies(&self, bounds: Bounds, rise: f32, copies: Range<u16>) -> Range<u16> {
        let Some((runs, [nearest, farthest])) = self.before(bounds.ground()) else { return copies };
        let slope = lowest(runs);
        let covered = slope * if slope > 0.0 { nearest } else { farthest } - bounds.max.y;
        if covered > 0.0 { copies.start.max((covered / rise + 0.999).max(1.0) as u16)..copies.end } else { copies }
    }

    /// The slope under which no sky shows in a sector.
    pub fn skyline(&self, sector: usize) -> f32 {
        let rays = RAYS / SKY_SECTORS;
        if self.slopes.is_empty() {
            f32::NEG_INFINITY
        } else {
            lowest(self.runs(BANDS - 1, sector * rays, (sector + 1) * rays))
        }
    }
}

/// The sectors, each an equal share of the rays, that hold all between some `directions`. They may count past a turn.
pub fn sectors_between(directions: &[Vec3]) -> Range<u32> {
    let level = || directions.iter().map(|direction| direction.xz());
    let ahead: Vec2 = level().sum();
    if level().any(|direction| direction.dot(ahead) < 0.01) {
        return 0..SKY_SECTORS as u32;
    }
    let [left, right] = [1.0, -1.0].map(|side: f32| {
        let outermost =
            level().fold(ahead, |outer, other| if other.perp_dot(outer) * side > 0.0 { other } else { outer });
        (bearing(outermost) as usize / (RAYS / SKY_SECTORS) % SKY_SECTORS) as u32
    });
    left..right + 1 + if right < left { SKY_SECTORS as u32 } else { 0 }
}

/// The rays before the end of a turn, and those after it.
fn unwound(rays: Range<usize>) -> [Range<usize>; 2] {
    [rays.start..rays.end.min(RAYS), 0..rays.end.saturating_sub(RAYS)]
}

fn lowest(runs: [&[f32]; 2]) -> f32 {
    runs.iter()
        .fold(f32::INFINITY, |low, run| run.iter().fold(low, |low, &slope| if slope < low { slope } else { low }))
}

/// What a horizon was made for: the eye, and a digest of the sectors, the tiles and the buildings that were left out.
pub(super) type Vantage = (Position, u32);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::direction;

    #[test]
    fn a_block_hides_what_is_behind_it_and_nothing_else() {
        for step in 0..40 {
            let ahead = direction(step as f32 * 0.157);
            let mut horizon = Horizon::default();
            horizon
                .clear(sectors_between(&[0.5, -0.5].map(|side| crate::mesh::lift(ahead + ahead.perp() * side, 0.0))));
            for edge in Rect::new(ahead * 50.0, ahead * 50.0).grown(15.0).polygon().edges() {
                horizon.add(&Occluder { start: edge.start, end: edge.end, top: 22.0, lot: 0 }, Vec3::NEG_Y * 2.0);
            }
            horizon.close();
            let hides = |at: Vec2, top: f32| horizon.hides(Rect::new(at, at).grown(3.0).raised(-2.0, top));
            assert!(hides(ahead * 100.0, 20.0) && hides(ahead * 3000.0, 400.0));
            assert!(!hides(ahead * 100.0, 80.0) && !hides(ahead * 20.0, 1.0) && !hides(ahead * -100.0, 1.0));
            assert!(!hides(ahead * 100.0 + ahead.perp() * 60.0, 1.0));
        }
    }
}
