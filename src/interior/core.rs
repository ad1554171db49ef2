//! Lifts, stairs and ladders, and the search for a place that every storey they serve has room for.
//!
//! ```text
//!          y = depth  +-----------+--------+
//!                     | half-way  | shaft  |
//!                     +-----+-----+--------+
//!                     | up  |down |  car   |
//!          y = 0      +--  opening +-doors-+  x = width
//!                     :      landing       :
//! ```

use std::ops::Range;

use glam::{Vec2, vec2};

use super::portal::{Lane, Portal, PortalKind};
use super::shape::{self, snap};
use crate::geometry::{Frame, Polygon, Rect, Segment, difference};
use crate::tile::Level;

/// Half a partition's thickness: each room has its own half.
pub const HALF_WALL: f32 = 0.06;
pub const LIFT_WIDTH: f32 = 2.2;
pub const CAR_DEPTH: f32 = 2.3;
pub const CAR_HEIGHT: f32 = 2.35;
const LIFT_DOOR_WIDTH: f32 = 1.1;
/// The side of a ladder's hatch.
pub const HATCH: f32 = 0.8;
/// A gap beside a core that is narrower than this is no use to a room, and the core takes it.
const USELESS_GAP: f32 = 1.9;
/// A floor with less than this between its middle and its walls has no room beside stairs.
const THIN: f32 = 1.4;
/// The width that a way past a core needs, and the most square metres that a core may shut off.
const PASSAGE: f32 = 0.9;
const MAX_SHUT_OFF: f32 = 4.0;
/// The most places that are tried along each side of a storey.
const SEARCH_STEPS: f32 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoreKind {
    LiftAndStairs,
    Stairs,
    Ladder,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Core {
    pub kind: CoreKind,
    /// The storeys that it serves, a roof included.
    pub levels: Range<Level>,
    /// Whether the last of them is a roof, which the lift does not reach.
    pub reaches_roof: bool,
    /// In the building's frame, and square to it.
    pub frame: Frame,
    pub stair_width: f32,
    pub depth: f32,
    /// From the front to the first step.
    pub apron: f32,
    /// The level length of one flight.
    pub run: f32,
    pub landing: f32,
}

impl Core {
    /// A core that has no place yet. `height` is that of its tallest storey; a `tight` one is steep and narrow.
    pub fn sized(kind: CoreKind, levels: Range<Level>, height: f32, landing: f32, tight: bool) -> Self {
        let (stair_width, apron, slope, turn) = if tight { (2.0, 0.15, 1.0, 0.95) } else { (2.6, 0.5, 1.35, 1.25) };
        let run = snap((height / 2.0 * slope).min(4.5));
        let frame = Frame { origin: Vec2::ZERO, axis: Vec2::X };
        let depth = snap(apron + run + turn);
        let core = Self { kind, levels, reaches_roof: false, frame, stair_width, depth, apron, run, landing };
        if kind == CoreKind::Ladder { Self { stair_width: HATCH, depth: HATCH, landing: 0.0, ..core } } else { core }
    }

    pub fn width(&self) -> f32 {
        self.stair_width + if self.kind == CoreKind::LiftAndStairs { LIFT_WIDTH } else { 0.0 }
    }

    /// A box of the core's own frame, in the building's.
    pub fn rect(&self, from: Vec2, to: Vec2) -> Rect {
        Rect::around([from, to].map(|corner| self.frame.to_outer(corner).map(snap)))
    }

    /// The core and its landing.
    pub fn footprint(&self) -> Rect {
        self.rect(vec2(0.0, -self.landing), vec2(self.width(), self.depth))
    }

    /// The stairs and the lift's shaft.
    pub fn body(&self) -> Rect {
        self.rect(Vec2::ZERO, vec2(self.width(), self.depth))
    }

    /// The stairs, or a ladder's hatch.
    pub fn stairs(&self) -> Rect {
        self.rect(Vec2::ZERO, vec2(self.stair_width, self.depth))
    }

    pub fn car(&self) -> Rect {
        self.rect(vec2(self.stair_width, 0.0), vec2(self.width(), CAR_DEPTH))
    }

    /// The storeys where the lift stops.
    pub fn stops(&self) -> Range<Level> {
        let has_lift = self.kind == CoreKind::LiftAndStairs;
        self.levels.start..if has_lift { self.levels.end - Level::from(self.reaches_roof) } else { self.levels.start }
    }

    pub fn is_roof(&self, level: Level) -> bool {
        self.reaches_roof && level + 1 == self.levels.end
    }

    fn front_portal(&self, kind: PortalKind, middle: f32, width: f32, top: f32) -> Portal {
        let [start, end] = [-0.5, 0.5].map(|side| self.frame.to_outer(vec2(middle + side * width, 0.0)));
        let axis = shape::axis_of(self.frame.axis);
        let landing = self.rect(vec2(0.0, -self.landing), Vec2::ZERO);
        let lane = Lane { axis, sides: [landing.min[1 - axis], landing.max[1 - axis]] };
        Portal { lane, ..Portal::new(kind, Segment::new(start, end), top) }
    }

    /// The way from a storey to the stairs or the ladder.
    pub fn stair_portal(&self, level: Level) -> Portal {
        let (middle, width) = (self.stair_width / 2.0, self.stair_width - 2.0 * HALF_WALL);
        if self.kind == CoreKind::Ladder {
            let mut portal = self.front_portal(PortalKind::Ladder, middle, HATCH, 0.0);
            let across = self.stairs().centre()[1 - portal.lane.axis];
            portal.line = portal.line.translated(self.frame.axis.perp() * HATCH / 2.0);
            portal.lane.sides = [across - 1.0, across + 1.0];
            portal
        } else if self.is_roof(level) {
            // It stands before the flight that arrives, and opens outwards.
            let door = self.front_portal(PortalKind::Door, middle * 1.47, 0.82, super::portal::DOOR_HEIGHT);
            Portal { line: door.line.reversed(), ..door }
        } else {
            self.front_portal(PortalKind::Hallway, middle, width, 2.3)
        }
    }

    pub fn lift_portal(&self) -> Portal {
        self.front_portal(PortalKind::Lift, self.stair_width + LIFT_WIDTH / 2.0, LIFT_DOOR_WIDTH, 2.1)
    }

    /// The boxes of the stairwell and the lift on a storey, each grown over any useless gap to the outline.
    pub fn wells(&self, outline: &Polygon) -> [Rect; 2] {
        let (width, depth) = (self.width(), self.depth);
        let gap = |from: Vec2, to: Vec2, outwards: Vec2| {
            let rays = [0.01, 0.5, 0.99].map(|along| {
                shape::ray_distance(
                    outline,
                    self.frame.to_outer(from.lerp(to, along)),
                    self.frame.axis.rotate(outwards),
                )
            });
            let (least, most) = (rays[0].min(rays[1]).min(rays[2]), rays[0].max(rays[1]).max(rays[2]));
            if least < 1.3 || most < USELESS_GAP { most.min(USELESS_GAP + 0.5) + 0.1 } else { 0.0 }
        };
        let left = -gap(Vec2::ZERO, vec2(0.0, depth), Vec2::NEG_X);
        let right = width + gap(vec2(width, 0.0), vec2(width, depth), Vec2::X);
        let back = depth + gap(vec2(0.0, depth), vec2(width, depth), Vec2::Y);
        let between = if self.kind == CoreKind::LiftAndStairs { self.stair_width } else { right };
        [self.rect(vec2(left, 0.0), vec2(between, back)), self.rect(vec2(between, 0.0), vec2(right, back))]
    }

    /// The core at its best place in `room`, the floor that all its storeys have, clear of `taken`.
    pub fn placed(mut self, room: &Polygon, taken: &[Rect], entrance: Option<&Portal>) -> Option<Self> {
        let (heart, clearance) = shape::heart(room);
        if clearance < THIN && self.kind != CoreKind::Ladder {
            return None;
        }
        let aim = if room.contains(room.centroid()) { room.centroid() } else { heart };
        let mut best: Option<(f32, Frame)> = None;
        for axis in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
            let turned = Frame { origin: Vec2::ZERO, axis };
            let extent = turned.extent(&room.outer);
            let first = extent.min + vec2(0.0, self.landing);
            let slack = extent.max - vec2(self.width(), self.depth) - first;
            if slack.min_element() < 0.0 {
                continue;
            }
            let steps = (slack / 0.35).ceil().clamp(Vec2::splat(2.0), Vec2::splat(SEARCH_STEPS)).as_ivec2();
            let steps = steps + steps % 2;
            for step in 0..(steps.x + 1) * (steps.y + 1) {
                let share = vec2((step % (steps.x + 1)) as f32, (step / (steps.x + 1)) as f32) / steps.as_vec2();
                self.frame = Frame { origin: turned.to_outer(first + slack * share).map(snap), axis };
                if !shape::holds(room, self.footprint()) {
                    continue;
                }
                self.back_up(room);
                let footprint = self.footprint();
                if taken.iter().any(|taken| taken.overlaps(footprint)) {
                    continue;
                }
                let cost = self.cost(room, aim, entrance);
                if cost < best.map_or(f32::INFINITY, |best| best.0 - 0.01)
                    && !self.cuts_in_two(room)
                    && !self.bars(room, entrance)
                {
                    best = Some((cost, self.frame));
                }
            }
        }
        best.map(|(_, frame)| Self { frame, ..self })
    }

    /// Whether its wells, grown to the walls, would stand right behind a door.
    fn bars(&self, room: &Polygon, door: Option<&Portal>) -> bool {
        let doorstep =
            door.filter(|_| self.kind != CoreKind::Ladder).map(|door| door.line.middle() + door.line.inward() * 0.75);
        doorstep.is_some_and(|at| self.wells(room).iter().any(|well| well.grown(0.3).contains(at)))
    }

    /// Whether it would plug the waist of a floor that has notches or light wells, and so shut a part of it off.
    fn cuts_in_two(&self, room: &Polygon) -> bool {
        if self.kind == CoreKind::Ladder || shape::is_convex(room) {
            return false;
        }
        let [stairs, lift] = self.wells(room).map(Rect::polygon);
        let passed = self.rect(vec2(-PASSAGE, 0.0), vec2(self.width() + PASSAGE, self.depth + PASSAGE)).polygon();
        let pieces = difference(std::slice::from_ref(room), &[stairs, lift, passed]);
        pieces.iter().filter(|piece| piece.area() > MAX_SHUT_OFF).count() > 1
    }

    fn clearance(&self, room: &Polygon, from: Vec2, direction: Vec2) -> f32 {
        shape::ray_distance(room, self.frame.to_outer(from), self.frame.axis.rotate(direction))
    }

    /// Moves the core against the wall behind it, if that is near.
    fn back_up(&mut self, room: &Polygon) {
        let [left, right] =
            [0.01, self.width() - 0.01].map(|x| self.clearance(room, vec2(x, self.depth - 0.01), Vec2::Y));
        let (before, gap) = (self.frame, left.min(right) - 0.012);
        if gap > 0.0 && gap < USELESS_GAP {
            self.frame.origin = self.frame.to_outer(vec2(0.0, gap)).map(snap);
            if !shape::holds(room, self.footprint()) {
                self.frame = before;
            }
        }
    }

    /// Lower is better: a long hall past the landing, with good rooms on both sides and nothing wasted.
    fn cost(&self, room: &Polygon, aim: Vec2, entrance: Option<&Portal>) -> f32 {
        let (width, depth) = (self.width(), self.depth);
        let middle = vec2(width / 2.0, -self.landing / 2.0);
        let body = self.body();
        let ahead = self.clearance(room, middle, Vec2::NEG_Y) - self.landing / 2.0;
        let behind = self.clearance(room, middle, Vec2::Y) - self.landing / 2.0;
        let mut cost = 0.0;
        if let Some(entrance) = entrance {
            let (door, inward) = (entrance.line, entrance.line.inward());
            let way = |length: f32| Rect::around([door.start, door.end, door.middle() + inward * length]).grown(0.2);
            let in_the_way = way(12.0).overlaps(body) && inward.dot(self.frame.axis.perp()) < 0.7;
            if way(if self.kind == CoreKind::Ladder { 0.5 } else { 1.5 }).overlaps(body) {
                cost += if self.kind == CoreKind::Ladder { 50.0 } else { f32::INFINITY };
            }
            cost += f32::from(u8::from(in_the_way)) * 5.0 + 0.05 * door.middle().distance(body.centre());
        }
        if self.kind == CoreKind::Ladder {
            return cost + 3.0 * behind - ahead.min(1.5) + 0.1 * body.centre().distance(aim);
        }
        let sides = [Vec2::NEG_X, Vec2::X].map(|side| self.clearance(room, middle, side) - width / 2.0);
        if behind - depth > USELESS_GAP && sides[0].max(sides[1]) < 1.2 {
            // It would cut off what lies behind it.
            return f32::INFINITY;
        }
        let wasted = |gap: f32| if gap < 2.5 { gap.min(1.5) } else { 0.0 };
        cost += 2.0 * wasted(ahead) + 2.0 * wasted(behind - depth) + 1.5 * (wasted(sides[0]) + wasted(sides[1]));
        cost += 0.35 * (ahead - behind).abs().min(12.0) + 0.25 * (ahead + behind).min(30.0);
        cost + 0.25 * self.frame.to_outer(middle).distance(aim) - 0.05 * (sides[0] + sides[1]).min(40.0)
    }
}
