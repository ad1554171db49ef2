//! Places the graph as a tree from the front door (Martin, section 4.3).
//!
//! The paper spreads points and lets rooms grow from them, which leaves gaps. Here each branch of the tree is given a
//! rectangle, and its first room hands strips of that to its own branches, so the footprint is tiled at every moment.
//!
//! ```text
//!  +-----------------+
//!  |   B    |   C    |     A keeps the side that it is entered from.
//!  +----+---+---+----+     B and C share a strip, as two branches of a cycle do.
//!  | D  |   A   | E  |
//!  +----+-- ^ --+----+
//! ```

use super::block::{Block, any_of, has, members, outwards};
use super::footprint::{Footprint, Storey};
use super::household::{MAX_ROOMS, Member};
use super::tradition::{RoomKind, STAIRS, Tradition};
use crate::random::Rng;

/// The wall that a door and its frame need.
pub const DOORWAY_MM: i32 = 1080;
const MAX_PARTS: usize = 8;
/// The place of a room that was left out.
pub const NOWHERE: Block = Block([0; 4]);

/// Branches, or pieces of them: the first room of each, and all its rooms. Unused ones have none.
pub type Parts = [(usize, u64); MAX_PARTS];

/// The contact of rooms that need to touch nothing.
const ANYWHERE: Block = Block([1 << 28, 1 << 28, -(1 << 28), -(1 << 28)]);

/// How far one side of `block` can move in before it passes that side of `contact`.
fn slack(block: Block, contact: Block, side: usize) -> i32 {
    (block.0[side] - contact.0[side]) * outwards(side)
}

/// What some rooms ask of a rectangle.
#[derive(Clone, Copy)]
pub struct Need {
    /// Each side of the rectangle lies at or beyond that side of this.
    contact: Block,
    /// The rooms themselves, and the others that they are joined to.
    rooms: u64,
    links: u64,
    area: f32,
    limits: [f32; 2],
    /// That of the widest room.
    width_mm: i32,
    windows: u32,
    /// For parts in a row: the sum of their widths, and how many are single rooms that keep within 2:1.
    row_mm: i32,
    squat: u8,
}

impl Need {
    const NONE: Self = Self {
        contact: ANYWHERE,
        rooms: 0,
        links: 0,
        area: 0.0,
        limits: [0.0; 2],
        width_mm: 0,
        windows: 0,
        row_mm: 0,
        squat: 0,
    };

    fn with(self, other: Self) -> Self {
        Self {
            contact: self.contact.spanning(other.contact),
            rooms: self.rooms | other.rooms,
            links: self.links | other.links,
            area: self.area + other.area,
            limits: [self.limits[0] + other.limits[0], self.limits[1] + other.limits[1]],
            width_mm: self.width_mm.max(other.width_mm),
            windows: self.windows + other.windows,
            row_mm: self.row_mm + other.row_mm,
            squat: self.squat + other.squat,
        }
    }

    /// The least and the greatest depth of a rectangle of some length that holds them.
    fn depths(self, length: i32, is_one_part: bool) -> [i32; 2] {
        let per_area = 1e6 / length as f32;
        let [least, most] =
            [self.width_mm.max((self.limits[0] * per_area) as i32 + 1), (self.limits[1] * per_area) as i32];
        if is_one_part && self.squat == 1 { [least.max((length + 1) / 2), most.min(2 * length)] } else { [least, most] }
    }
}

/// A house on its way from a graph to a plan.
pub struct Layout<'a> {
    pub tradition: &'a Tradition,
    pub footprint: &'a Footprint,
    pub rooms: Vec<Member>,
    /// Each room's parent in the graph as it was grown.
    pub grown_parents: [usize; MAX_ROOMS],
    /// For each room, a rectangle that it will lie in. It shrinks until it is the room.
    pub places: [Block; MAX_ROOMS],
    /// The same, less the outer walls of those that are rooms by now.
    pub clear: [Block; MAX_ROOMS],
    /// Whether a partition may meet a window.
    pub may_cut_windows: bool,
    /// How many more arrangements may be tried.
    pub effort: u32,
    /// The room that last found no place.
    pub culprit: usize,
    /// The room behind the front door.
    pub entry: usize,
    pub scratch: Vec<Need>,
    /// For each room, the corner that a stick-on room has taken from it.
    pub notches: [Block; MAX_ROOMS],
}

impl<'a> Layout<'a> {
    pub fn kind(&self, room: usize) -> &'a RoomKind {
        &self.tradition.kinds[self.rooms[room].kind]
    }

    pub fn storey(&self, room: usize) -> &'a Storey {
        &self.footprint.storeys[self.rooms[room].level]
    }

    pub fn area(&self, rooms: u64) -> f32 {
        members(rooms).map(|room| self.rooms[room].area).sum()
    }

    pub fn assign(&mut self, rooms: u64, block: Block) {
        for room in members(rooms) {
            (self.places[room], self.clear[room]) = (block, block);
        }
    }

    /// Whether two rooms that lie in different rectangles can have their door.
    pub fn can_join(&self, a: usize, b: usize) -> bool {
        let (here, there) = (self.places[a], self.places[b]);
        let Some(side) = here.side_to(there) else { return false };
        let along = 1 - (side & 1);
        match [a, b].into_iter().find(|&room| self.kind(room).symbol == STAIRS) {
            Some(stairs) => here.overlap(there, along) == self.places[stairs].size(along),
            None => self.clear[a].overlap(self.clear[b], along) >= DOORWAY_MM,
        }
    }

    /// Whether a room may have the shape that it has now. It updates `clear`.
    pub fn is_sound(&mut self, room: usize) -> bool {
        let (block, kind, storey) = (self.places[room], self.kind(room), self.storey(room));
        if block.width() < kind.width_mm
            || !(kind.area[0]..=kind.area[1]).contains(&block.area())
            || !kind.is_narrow && block.size(0).max(block.size(1)) > 2 * block.width()
            || room == self.entry && !storey.door.is_some_and(|door| door.lies_in(block))
        {
            return false;
        }
        self.clear[room] = storey.clear(block);
        self.clear[room].width() >= kind.width_mm && {
            let (windows, cuts_one) = storey.light(block);
            (windows > 0 || !kind.needs_window) && (self.may_cut_windows || !cuts_one)
        }
    }

    /// Whether `rooms`, which share a rectangle, can each have their doors to all others.
    pub fn is_joined(&self, rooms: u64) -> bool {
        members(rooms).all(|room| members(self.rooms[room].neighbours & !rooms).all(|other| self.can_join(room, other)))
    }

    /// Whether the rectangle of a branch could hold it.
    pub fn is_promising(&mut self, first: usize, branch: u64) -> bool {
        if branch == 1 << first {
            return self.is_sound(first) && self.is_joined(branch);
        }
        let (block, mut least, mut most, mut windows) = (self.places[first], 0.0, 0.0, 0);
        for room in members(branch) {
            let kind = self.kind(room);
            most += kind.area[1];
            least += kind.area[0];
            windows += u32::from(kind.needs_window);
        }
        (least..=most).contains(&block.area()) && self.is_joined(branch) && {
            let (found, cuts_one) = self.storey(first).light(block);
            found >= windows && (self.may_cut_windows || !cuts_one)
        }
    }

    /// Places `room` and the rest of its `branch` in the rectangle that they share.
    pub fn place(&mut self, room: usize, branch: u64, rng: &mut Rng) -> bool {
        if branch == 1 << room {
            self.culprit = room;
            return self.is_sound(room) && self.is_joined(branch);
        }
        let block = self.places[room];
        let contact = self.contact(1 << room, branch, block);
        let sides = (0..4).fold(0u64, |set, side| set | u64::from(slack(block, contact, side) > 0) << side);
        let mut descents = 0;
        for _ in 0..sides.count_ones().min(1) * branch.count_ones().min(5) {
            if self.effort == 0 || descents == 2 {
                return false;
            }
            self.effort -= 1;
            match self.arrange(room, branch, [block, contact], sides, rng) {
                Some(parts) if parts.iter().all(|&(first, rooms)| rooms == 0 || self.place(first, rooms, rng)) => {
                    return true;
                }
                Some(_) => descents += 1,
                None if descents == 0 => self.culprit = room,
                None => {}
            }
        }
        false
    }

    pub fn join(&mut self, a: usize, b: usize, is_joined: bool) {
        for (a, b) in [(a, b), (b, a)] {
            self.rooms[a].neighbours = self.rooms[a].neighbours & !(1 << b) | u64::from(is_joined) << b;
        }
    }

    /// How far the sides of `block` could move in and leave `rooms` able to touch what lies outside their `branch`.
    fn contact(&self, rooms: u64, branch: u64, block: Block) -> Block {
        let mut contact = ANYWHERE;
        let mut keep = |side: usize, [low, high]: [i32; 2], length: i32| {
            let axis = 1 - (side & 1);
            let own = ANYWHERE.with(side, block.0[side]).with(axis, high - length).with(axis + 2, low + length);
            contact = contact.spanning(own);
        };
        for other in members(self.links(rooms) & !branch) {
            if let Some(side) = block.side_to(self.places[other]) {
                let (axis, is_stairs) = (1 - (side & 1), self.kind(other).symbol == STAIRS);
                let shared = if is_stairs { self.places[other] } else { self.clear[other].shared(block) };
                keep(
                    side,
                    [shared.0[axis], shared.0[axis + 2]],
                    if is_stairs { shared.size(axis) } else { DOORWAY_MM },
                );
            }
        }
        if let Some(door) = self.footprint.storeys[0].door.filter(|_| has(rooms, 0)) {
            keep(door.side, door.ends, door.length());
        }
        contact
    }

    /// The rooms outside a branch that it is joined to.
    fn links(&self, branch: u64) -> u64 {
        members(branch).fold(0, |set, room| set | self.rooms[room].neighbours) & !branch
    }

    /// The parts that the rest of a branch falls into. A part that is most of it may shed branches of its own, which
    /// then lie beside `room` without a door to it: that is how rooms wrap around a small hall.
    fn parts(&self, room: usize, branch: u64, rng: &mut Rng) -> Option<Parts> {
        let (mut parts, mut count, area) = (Parts::default(), 0, self.area(branch));
        let mut add = |part: (usize, u64)| {
            count += 1;
            parts.get_mut(count - 1).map(|slot| *slot = part)
        };
        for child in members(self.rooms[room].children & branch) {
            let mut rooms = self.rooms[child].branch & branch;
            for grandchild in members(self.rooms[child].children & branch) {
                if self.area(rooms) > 4.0 * self.rooms[room].area && self.area(rooms) > area * rng.range(0.35, 1.3) {
                    add((grandchild, self.rooms[grandchild].branch & branch))?;
                    rooms &= !self.rooms[grandchild].branch;
                }
            }
            add((child, rooms))?;
        }
        Some(parts)
    }

    /// What each subset of some parts needs, indexed by its bits.
    fn needs(&self, parts: &[(usize, u64)], branch: u64, block: Block, needs: &mut Vec<Need>) {
        needs.clear();
        needs.push(Need::NONE);
        for &(_, rooms) in parts {
            let mut own = Need {
                contact: self.contact(rooms, branch, block),
                rooms,
                links: self.links(rooms),
                ..self.need(rooms)
            };
            (own.row_mm, own.squat) = (own.width_mm, u8::from(self.is_squat(rooms)));
            for subset in 0..needs.len() {
                needs.push(needs[subset].with(own));
            }
        }
    }

    fn need(&self, rooms: u64) -> Need {
        members(rooms).fold(Need::NONE, |need, room| {
            let (RoomKind { area: limits, width_mm, needs_window, .. }, area) =
                (self.kind(room), self.rooms[room].area);
            let windows = u32::from(*needs_window);
            need.with(Need { area, limits: *limits, width_mm: *width_mm, windows, ..Need::NONE })
        })
    }

    /// Whether `rooms` are one room that keeps within 2:1.
    fn is_squat(&self, rooms: u64) -> bool {
        rooms.is_power_of_two() && !self.kind(rooms.trailing_zeros() as usize).is_narrow
    }

    /// One way to share `block` between `room` and strips along some of `sides`, each of which stops at `contact`.
    /// Each strip is the one that best suits the areas of some of the parts that are left, give or take some luck.
    fn arrange(
        &mut self,
        room: usize,
        branch: u64,
        [mut block, contact]: [Block; 2],
        mut sides: u64,
        rng: &mut Rng,
    ) -> Option<Parts> {
        let parts = self.parts(room, branch, rng)?;
        let count = parts.iter().take_while(|part| part.1 != 0).count();
        let mut needs = std::mem::take(&mut self.scratch);
        self.needs(&parts[..count], branch, block, &mut needs);
        let (storey, own) =
            (self.storey(room), Need { contact, squat: u8::from(self.is_squat(1 << room)), ..self.need(1 << room) });
        let (mut rows, mut strips, mut left) = ([0; 4], [NOWHERE; 4], (1usize << count) - 1);
        let clear = storey.clear(block);
        let walls = [0, 1, 2, 3].map(|side| (clear.0[side] - block.0[side]).abs());
        while left != 0 {
            let mut best = None;
            for side in members(sides) {
                let (axis, across) = (side & 1, side ^ 2);
                let (size, length) = (block.size(axis), block.size(1 - axis));
                let stop = size - own.width_mm - if rows[across] == 0 { walls[across] } else { 0 };
                let is_lit = [side, side ^ 1, side ^ 3].iter().any(|&side| walls[side] > 0 && rows[side] == 0);
                let subsets =
                    std::iter::successors(Some(left), |&subset| Some((subset - 1) & left).filter(|&it| it != 0));
                for subset in subsets.take(if sides.is_power_of_two() { 1 } else { usize::MAX }) {
                    let (need, rest) = (needs[subset], needs[left & !subset].with(own));
                    if need.row_mm > length || need.windows > 0 && !is_lit {
                        continue;
                    }
                    let (strip, kept) =
                        (need.depths(length, subset.is_power_of_two()), rest.depths(length, subset == left));
                    let least = strip[0]
                        .max(need.width_mm + walls[side])
                        .max(size - kept[1])
                        .max(size - slack(block, need.contact, across));
                    let most = strip[1].min(stop).min(size - kept[0]).min(slack(block, rest.contact, side));
                    // An adopted part cannot lie across the room from its parent.
                    if least <= most && (rows[across] == 0 || need.links & needs[rows[across] as usize].rooms == 0) {
                        let wish = size as f32 * need.area / (need.area + rest.area);
                        let depth = wish.clamp(least as f32, most as f32);
                        // Strips that take much of what is left come first, since the others fit in less.
                        let cost =
                            (depth / wish).max(wish / depth) - 0.4 * need.area / needs[left].area + 0.6 * rng.unit();
                        let found = (cost, side, subset, [(depth * rng.range(0.9, 1.1)) as i32, least, most]);
                        best = best.filter(|best: &(f32, _, _, _)| best.0 <= cost).or(Some(found));
                    }
                }
            }
            let Some((_, side, subset, depths)) = best else { break };
            let [wish, near, far] = depths.map(|depth| block.0[side] - outwards(side) * depth);
            let cut = storey.pier(block, side & 1, wish, [near.min(far), near.max(far)]);
            (strips[side], block) = (block.with(side ^ 2, cut), block.with(side, cut));
            (rows[side], left, sides) = (subset as u64, left & !subset, sides & !(1 << side));
        }
        self.scratch = needs;
        (left == 0).then_some(())?;
        self.places[room] = block;
        self.is_sound(room).then_some(())?;
        (0..4)
            .all(|side| self.row(&parts, rows[side], strips[side], 1 - (side & 1), (1 << room, self.clear[room]), rng))
            .then_some(())?;
        self.is_joined(1 << room).then_some(())?;
        parts.iter().all(|&(first, rooms)| rooms == 0 || self.is_promising(first, rooms)).then_some(())?;
        Some(parts)
    }

    /// Shares `strip` along `axis` between the `chosen` parts, so that those that open from `hosts` reach their
    /// rectangle. Parts that a cycle joins come side by side (section 4.3.1).
    pub fn row(
        &mut self,
        parts: &Parts,
        chosen: u64,
        strip: Block,
        axis: usize,
        hosts: (u64, Block),
        rng: &mut Rng,
    ) -> bool {
        let count = chosen.count_ones() as usize;
        if count < 2 {
            members(chosen).for_each(|part| self.assign(parts[part].1, strip));
            return true;
        }
        // Each part's rooms, its least and greatest length, and how much of the host's wall it needs.
        let (mut row, mut waiting, mut links) = ([(0u64, [0; 2], 0); MAX_PARTS], chosen, 0);
        let mut lean = 0;
        for (index, slot) in row[..count].iter_mut().enumerate() {
            let linked = members(waiting).find(|&part| parts[part].1 & links != 0);
            let Some(part) = linked.or_else(|| any_of(waiting, rng)) else { break };
            let rooms = parts[part].1;
            let need = Need { squat: u8::from(self.is_squat(rooms)), ..self.need(rooms) };
            let [least, most] = need.depths(strip.size(1 - axis), true);
            (waiting, links) = (waiting & !(1 << part), self.links(rooms));
            *slot = (rooms, [least, most], if links & hosts.0 == 0 { 0 } else { DOORWAY_MM });
            // The row runs so that its ends are near what they must touch outside it.
            let outside = members(links & !hosts.0).filter(|&other| self.places[other].contact(strip) > 0);
            let offset = |other: usize| {
                self.places[other].0[axis] + self.places[other].0[axis + 2] - strip.0[axis] - strip.0[axis + 2]
            };
            lean += outside.map(offset).sum::<i32>() * (2 * index as i32 + 1 - count as i32);
        }
        let row = &mut row[..count];
        if lean < 0 {
            row.reverse();
        }
        let (storey, host, mut rest) = (self.storey(row[0].0.trailing_zeros() as usize), hosts.1, strip);
        let clear = storey.clear(strip);
        for (index, &(rooms, lengths, door)) in row[..count - 1].iter().enumerate() {
            let (others, start) = (&row[index + 1..], rest.0[axis].max(clear.0[axis]));
            let (shortest, longest, doors) =
                others.iter().fold((0, 0, 0), |sum, it| (sum.0 + it.1[0], sum.1 + it.1[1], sum.2 + it.2));
            let least = (start + lengths[0]).max(strip.0[axis + 2] - longest);
            let least = if door > 0 { least.max(start.max(host.0[axis]) + door) } else { least };
            let most = (clear.0[axis + 2] - shortest).min(rest.0[axis] + lengths[1]);
            let most = if doors > 0 { most.min(host.0[axis + 2] - doors) } else { most };
            if least > most {
                return false;
            }
            let share = self.area(rooms) / self.area(others.iter().fold(rooms, |set, other| set | other.0));
            let wish = rest.0[axis] + (rest.size(axis) as f32 * share * rng.range(0.88, 1.12)) as i32;
            let cut = storey.pier(strip, axis, wish, [least, most]);
            self.assign(rooms, rest.with(axis + 2, cut));
            rest.0[axis] = cut;
        }
        self.assign(row[count - 1].0, rest);
        true
    }
}
