//! Finds places for closets, pantries and the like, once the other rooms have theirs.

use super::block::{members, outwards};
use super::household::Member;
use super::placement::{DOORWAY_MM, Layout, NOWHERE};
use super::tradition::{GARAGE, STAIRS};

/// The least that is left of a room beside a corner that it has given up.
const ARM_MM: i32 = 1900;

impl Layout<'_> {
    /// Tries one way of placing on each room that has no place yet.
    pub fn place_stick_ons(&mut self, way: fn(&mut Self, usize)) {
        for room in 0..self.rooms.len() {
            if self.places[room] == NOWHERE {
                way(self, room);
            }
        }
    }

    /// Cuts a stick-on room from its host, or from a room beside that, where it comes nearest to its area. It is left
    /// out if every cut would harm another room.
    pub fn strip(&mut self, room: usize) {
        let (Member { parent: host, level, area, .. }, kind, storey) =
            (self.rooms[room], self.kind(room), self.storey(room));
        let mut best = None;
        self.join(room, host, true);
        // A stick-on room that is an entry takes the front door, as a porch does.
        let entry = self.entry;
        self.entry = if kind.is_entry && host == entry { room } else { entry };
        for donor in 0..self.rooms.len() {
            let (block, clear) = (self.places[donor], self.clear[donor]);
            let is_near = donor == host || block.contact(self.places[host]) >= DOORWAY_MM;
            if !is_near || self.rooms[donor].level != level || matches!(self.kind(donor).symbol, STAIRS | GARAGE) {
                continue;
            }
            for side in 0..4 {
                let (axis, length) = (side & 1, block.size(1 - (side & 1)));
                let least = kind.width_mm + (clear.0[side] - block.0[side]).abs();
                let least = least.max(if kind.is_narrow { 0 } else { (length + 1) / 2 });
                let most =
                    (block.size(axis) - self.kind(donor).width_mm).min((kind.area[1] * 1e6 / length as f32) as i32);
                if least > most {
                    continue;
                }
                let depths = [(area * 1e6 / length as f32) as i32, least, most];
                let [wish, near, far] = depths.map(|depth| block.0[side] - outwards(side) * depth);
                let cut = storey.pier(block, axis, wish, [near.min(far), near.max(far)]);
                let (strip, rest) = (block.with(side ^ 2, cut), block.with(side, cut));
                (self.places[room], self.places[donor]) = (strip, rest);
                // It should be near its own size, and take no window from a room that wants one.
                let cost = (strip.area() - area).abs() + self.rooms[donor].area / rest.area();
                if self.is_sound(room)
                    && self.is_sound(donor)
                    && self.is_joined(1 << room)
                    && self.is_joined(1 << donor)
                {
                    let cost = cost + 2.0 * storey.light(strip).0 as f32;
                    best = best.filter(|best: &(f32, _, _, _)| best.0 <= cost).or(Some((cost, donor, strip, rest)));
                }
            }
            (self.places[donor], self.clear[donor]) = (block, clear);
            self.places[room] = NOWHERE;
        }
        match best {
            Some((_, donor, strip, rest)) => {
                (self.places[room], self.places[donor]) = (strip, rest);
                (self.clear[room], self.clear[donor]) = (storey.clear(strip), storey.clear(rest));
                self.rooms[host].area -= (area / 2.0).min(self.rooms[host].area / 2.0);
            }
            None => {
                self.join(room, host, false);
                self.entry = entry;
            }
        }
    }

    /// Gives a stick-on room that found no strip a corner of its host, or of a room beside that, which becomes an L.
    pub fn notch(&mut self, room: usize) {
        let (Member { parent: host, level, area, .. }, kind, storey) =
            (self.rooms[room], self.kind(room), self.storey(room));
        let short = kind.width_mm.max(((area / 1.5).sqrt() * 20.0) as i32 * 50).max(1150);
        let long = ((area * 1e6) as i32 / short).clamp(short, short * 3 / 2);
        let mut best = None;
        for donor in 0..self.rooms.len() {
            let (block, clear, giver) = (self.places[donor], self.clear[donor], self.kind(donor));
            let is_near = donor == host || block.contact(self.places[host]) >= DOORWAY_MM;
            let can_give = !kind.is_entry
                && !giver.is_narrow
                && self.notches[donor] == NOWHERE
                && block.area() - area > giver.area[0];
            if !is_near || !can_give || self.rooms[donor].level != level || self.rooms[donor].is_optional {
                continue;
            }
            for (sides, size) in
                [[0, 1], [2, 1], [0, 3], [2, 3]].into_iter().flat_map(|it| [(it, [short, long]), (it, [long, short])])
            {
                let corner = (0..2).fold(block, |corner, axis| {
                    let side = sides[axis];
                    let [near, far] = [size[axis], size[axis] + 500].map(|it| clear.0[side] - outwards(side) * it);
                    corner.with(side ^ 2, storey.pier(corner, axis, near, [near.min(far), near.max(far)]))
                });
                let arm = (clear.size(0) - corner.size(0)).min(clear.size(1) - corner.size(1));
                let taken = storey.light(corner).0;
                let cost = taken as f32 + giver.area[0] / (block.area() - corner.area());
                if arm < ARM_MM
                    || block.area() - corner.area() < giver.area[0]
                    || giver.needs_window && taken >= storey.light(block).0
                    || storey.door.is_some_and(|door| door.along(corner).is_some_and(|length| length > 0))
                    || best.is_some_and(|best: (f32, _, _)| best.0 <= cost)
                {
                    continue;
                }
                (self.places[room], self.notches[donor]) = (corner, corner);
                let has_door = |a: usize, b: usize| {
                    self.has_wall_for_door(a, b)
                        && (self.kind(b).symbol != STAIRS || corner.contact(self.places[b]) <= 0)
                };
                let keeps_doors = members(self.rooms[donor].neighbours).all(|other| has_door(donor, other));
                if keeps_doors && self.is_sound(room) && self.has_wall_for_door(room, host) {
                    best = Some((cost, donor, corner));
                }
                (self.places[room], self.notches[donor]) = (NOWHERE, NOWHERE);
            }
        }
        if let Some((_, donor, corner)) = best {
            (self.places[room], self.notches[donor], self.clear[room]) = (corner, corner, storey.clear(corner));
            self.join(room, host, true);
        }
    }

    fn has_wall_for_door(&self, room: usize, other: usize) -> bool {
        let [low, high] = self.shared_wall(room, other).1;
        high - low >= DOORWAY_MM
    }

    /// The side of `room` that it shares with `other`, and the ends of the stretch that can have a door.
    pub fn shared_wall(&self, room: usize, other: usize) -> (usize, [i32; 2]) {
        let (here, there) = (self.places[room], self.places[other]);
        if self.notches[room] == there {
            let (side, ends) = self.shared_wall(other, room);
            return (side ^ 2, ends);
        }
        let is_inside = |&side: &usize| self.notches[other] == here && here.0[side] != there.0[side];
        let inner = (0..4).filter(is_inside).max_by_key(|side| here.size(1 - (side & 1)));
        let Some(side) = inner.or(here.side_to(there)) else { return (0, [0; 2]) };
        let (axis, shared) = (1 - (side & 1), self.clear[room].shared(self.clear[other]));
        let mut ends = [shared.0[axis], shared.0[axis + 2]];
        for (owner, side) in [(room, side), (other, side ^ 2)].into_iter().filter(|_| inner.is_none()) {
            let (notch, block) = (self.notches[owner], self.places[owner]);
            if notch != NOWHERE && notch.0[side] == block.0[side] {
                let is_first = notch.0[axis] == block.0[axis];
                ends = if is_first {
                    [ends[0].max(notch.0[axis + 2]), ends[1]]
                } else {
                    [ends[0], ends[1].min(notch.0[axis])]
                };
            }
        }
        (side, ends)
    }
}
