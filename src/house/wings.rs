//! Shares a storey's tree between its rectangles: the wings, and what the stairs leave of the main one.
//!
//! ```text
//!  +----+------+----+      +----+------+----+
//!  |    |stairs|    |      |    |stairs|    |
//!  |    +------+    |  or  +----+------+----+
//!  |    |      |    |      |                |
//!  +----+------+----+      +----------------+
//! ```

use super::block::{Block, any_of, has, members, outwards};
use super::footprint::{Footprint, OUTER_WALL_MM};
use super::household::{MAX_ROOMS, Member};
use super::placement::{DOORWAY_MM, Layout, Parts};
use super::tradition::{GARAGE, STAIRS};
use crate::random::Rng;

/// Two flights side by side, between the middles of partitions.
const STAIR_WIDTH_MM: [i32; 2] = [2000, 2500];
const STAIR_DEPTH_MM: [i32; 2] = [2600, 2800];
/// The narrowest strip that stairs may leave beside them.
const LEAST_BESIDE_MM: i32 = 2300;
const MAX_CELLS: usize = 8;
/// How many ways of sharing the rooms out are tried, and how far a cell may be from the area that its rooms want.
const SHARINGS: usize = 4;
const MISFIT: f32 = 1.5;

/// The stairs' rectangle, the same on both storeys, and the side that they are entered from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stairs {
    pub block: Block,
    pub front: usize,
}

impl Stairs {
    /// A random place with its back to a side of the main rectangle. Most tries face the front door.
    pub fn somewhere(footprint: &Footprint, may_cut_windows: bool, rng: &mut Rng) -> Option<Self> {
        let (main, door) = (footprint.main, footprint.storeys[0].door?);
        (0..40).find_map(|_| {
            let faces_door = rng.chance(0.7);
            let front = if faces_door { door.side } else { rng.below(4) };
            let (back, axis) = (front ^ 2, 1 - (front & 1));
            let mut draw = |[least, most]: [i32; 2]| least + 50 * rng.between(0, (most - least) / 50);
            let (width, depth) = (draw(STAIR_WIDTH_MM), draw(STAIR_DEPTH_MM) + OUTER_WALL_MM);
            let (low, high) = (main.0[axis], main.0[axis + 2]);
            let start = draw(if faces_door { [door.ends[1] - width, door.ends[0]] } else { [low, high - width] });
            let ends = match (start - low < LEAST_BESIDE_MM, high - start - width < LEAST_BESIDE_MM) {
                (true, _) => [low, low + width + OUTER_WALL_MM],
                (_, true) => [high - width - OUTER_WALL_MM, high],
                _ => [start, start + width],
            };
            let strip = main.with(axis, ends[0]).with(axis + 2, ends[1]);
            let block = strip.with(front, main.0[back] + outwards(front) * depth);
            let fits = may_cut_windows || footprint.storeys.iter().all(|it| !it.light(block).1);
            let cuts_door = door.along(strip).is_some_and(|length| length > 0 && length < door.length());
            let has_room =
                main.size(front & 1) - depth >= 1500 && main.size(axis) - block.size(axis) >= LEAST_BESIDE_MM;
            (fits && has_room && !cuts_door && door.along(block).is_none_or(|length| length <= 0))
                .then_some(Self { block, front })
        })
    }

    /// The main rectangle in pieces: the stairs, the piece before them, and any beside them.
    fn cut(self, main: Block, is_strip: bool) -> impl Iterator<Item = Block> {
        let (Self { block, front }, axis) = (self, 1 - (self.front & 1));
        let before = if is_strip { block.with(front, main.0[front]) } else { main }.with(front ^ 2, block.0[front]);
        let band = if is_strip { main } else { main.with(front, block.0[front]) };
        let beside = [band.with(axis + 2, block.0[axis]), band.with(axis, block.0[axis + 2])];
        [block, before].into_iter().chain(beside.into_iter().filter(|piece| piece.width() > 0))
    }
}

/// One rectangle of a storey.
#[derive(Clone, Copy, Default)]
struct Cell {
    block: Block,
    /// The cells that can be entered from it.
    exits: u64,
    /// The one room that it is for, if it is the stairs' or the garage's.
    only: Option<usize>,
    /// The cell that it is entered from.
    parent: usize,
    rooms: u64,
    /// The area that they want.
    load: f32,
}

impl Layout<'_> {
    /// Places all rooms of a storey, but for those that are stuck on afterwards.
    pub fn place_storey(&mut self, level: usize, stairs: Option<Stairs>, rng: &mut Rng) -> Option<()> {
        let is_due = |&room: &usize| self.rooms[room].level == level && !self.rooms[room].is_optional;
        let all = (0..self.rooms.len()).filter(is_due).fold(0u64, |set, room| set | 1 << room);
        let root = members(all).next()?;
        let (empty, count) = self.cells(all, stairs, rng)?;
        let door = self.storey(root).door;
        let entry = door.map_or(Some(0), |door| empty[..count].iter().position(|cell| door.lies_in(cell.block)))?;
        let cells = (0..SHARINGS).find_map(|_| {
            let mut cells = empty;
            self.share(all, &mut cells[..count], entry, rng).map(|()| cells)
        })?;
        self.hang(all);

        // No cell is entered twice on one way, so what a branch has in a cell hangs together.
        let mut parts = [Parts::default(); MAX_CELLS];
        cells[..count].iter().for_each(|cell| self.assign(cell.rooms, cell.block));
        for (index, (cell, parts)) in cells[..count].iter().zip(&mut parts).enumerate() {
            let firsts = members(cell.rooms).filter(|&room| room == root || !has(cell.rooms, self.rooms[room].parent));
            let mut chosen = 0;
            for (part, first) in firsts.enumerate() {
                *parts.get_mut(part)? = (first, self.rooms[first].branch & cell.rooms);
                chosen |= 1 << part;
            }
            if index != entry {
                let Cell { rooms, block, .. } = cells[cell.parent];
                let axis = 1 - (cell.block.side_to(block)? & 1);
                self.row(parts, chosen, cell.block, axis, (rooms, block), rng).then_some(())?;
            }
        }
        // The one branch in a wing at the end of the way may wait to see which of its hosts comes to lie beside it.
        let (mut waiting, mut in_wings) = (0u64, 0);
        for (index, (cell, parts)) in cells[..count].iter().zip(&parts).enumerate() {
            let is_last = index != entry && cells[..count].iter().all(|other| other.parent != index);
            let (first, is_wing) = (parts[0].0, self.storey(root).wings.contains(&cell.block));
            let Member { parent, hosts, bonds, .. } = self.rooms[first];
            if is_wing
                && is_last
                && parts[1].1 == 0
                && !hosts.is_power_of_two()
                && !has(bonds, parent)
                && rng.chance(0.6)
            {
                self.join(first, parent, false);
                (waiting, in_wings) = (waiting | 1 << first, in_wings | cell.rooms);
            }
        }
        for is_placing in [false, true] {
            for &(first, rooms) in parts[..count].iter().flatten().filter(|part| part.1 != 0) {
                self.culprit = first;
                if is_placing { self.place(first, rooms, rng) } else { self.is_promising(first, rooms) }
                    .then_some(())?;
            }
        }
        for room in members(waiting) {
            let host = members(self.rooms[room].hosts & all & !in_wings).find(|&host| self.can_join(room, host))?;
            self.rooms[room].parent = host;
            self.join(room, host, true);
        }
        Some(())
    }

    /// A storey's rectangles, with the stairs first.
    fn cells(&self, rooms: u64, stairs: Option<Stairs>, rng: &mut Rng) -> Option<([Cell; MAX_CELLS], usize)> {
        let (storey, main) = (self.storey(members(rooms).next()?), self.footprint.main);
        let of_symbol = |symbol| members(rooms).find(|&room| self.kind(room).symbol == symbol);
        let is_strip = rng.chance(0.6);
        let spares_windows = |stairs: Stairs| stairs.cut(main, is_strip).all(|piece| !storey.light(piece).1);
        let pieces = stairs
            .map(|it| it.cut(main, is_strip == (self.may_cut_windows || spares_windows(it))))
            .into_iter()
            .flatten();
        let (mut cells, mut count) = ([Cell::default(); MAX_CELLS], 0);
        for block in pieces.chain(stairs.is_none().then_some(main)).chain(storey.wings.iter().copied()) {
            let only = match Some(block) {
                found if found == stairs.map(|stairs| stairs.block) => of_symbol(STAIRS),
                found if found == self.footprint.garage => of_symbol(GARAGE),
                _ => None,
            };
            *cells.get_mut(count)? = Cell { block, only, ..Cell::default() };
            for other in 0..count {
                let is_way = match other {
                    0 if stairs.is_some() => count == 1,
                    _ => block.contact(cells[other].block) >= DOORWAY_MM + OUTER_WALL_MM,
                };
                cells[other].exits |= u64::from(is_way) << count;
                cells[count].exits |= u64::from(is_way) << other;
            }
            count += 1;
        }
        Some((cells, count))
    }

    /// Walks the tree from its root, and puts each room in its parent's cell or the next, wherever most is free. A
    /// room whose parent has no such cell is hung from another that it may open from.
    fn share(&mut self, all: u64, cells: &mut [Cell], entry: usize, rng: &mut Rng) -> Option<()> {
        let root = members(all).next()?;
        let (mut cell_of, mut done) = ([entry; MAX_ROOMS], 1u64 << root);
        (cells[entry].rooms, cells[entry].load, cells[entry].parent) = (done, self.rooms[root].area, usize::MAX);
        let reserved = cells.iter().filter_map(|cell| cell.only).fold(0u64, |set, room| set | 1 << room);
        while done != all {
            // The stairs and the garage come last, when all their hosts have a cell.
            let left = Some(all & !done & !reserved).filter(|&left| left != 0).unwrap_or(all & !done);
            let ready = members(left).filter(|&room| has(done, self.grown_parents[room]));
            let room = any_of(ready.fold(0, |set, room| set | 1 << room), rng)?;
            let (member, kind) = (self.rooms[room], self.kind(room));
            // What can only lie behind it will mostly share its cell.
            let followers = members(all & !done).filter(|&other| self.rooms[other].hosts == 1 << room);
            let area = member.area + 0.7 * followers.map(|other| self.rooms[other].area).sum::<f32>();
            let mut best = None;
            for host in members(member.hosts & done) {
                let from = cell_of[host];
                let is_shut = cells[from].only.is_some() && (host != root || done != 1 << root);
                for to in members(if is_shut { 0 } else { cells[from].exits | 1 << from }) {
                    let cell = &cells[to];
                    let is_open = to == from || cell.rooms == 0 || cell.parent == from;
                    let is_near = |bond: usize| has(cell.exits | 1 << to, cell_of[bond]);
                    if is_open
                        && cell.only.map_or(!has(reserved, room), |only| only == room)
                        && cell.block.width() >= kind.width_mm
                        && members(member.bonds & done).all(is_near)
                    {
                        let free = (cell.block.area() - cell.load) / area;
                        // An empty cell that it just fills is better than a large one, which others can have.
                        let fit = free.min(1.0) + if cell.rooms == 0 && (0.7..1.5).contains(&free) { 0.4 } else { 0.0 };
                        let loyalty = if host == self.grown_parents[room] { 0.25 } else { 0.0 };
                        let merit = fit + loyalty + if cell.rooms == 0 { 0.15 } else { 0.0 } + 0.45 * rng.unit();
                        best = best.filter(|best: &(f32, _, _)| best.0 >= merit).or(Some((merit, host, to)));
                    }
                }
            }
            self.culprit = room;
            let (_, host, to) = best?;
            if cells[to].rooms == 0 {
                cells[to].parent = cell_of[host];
            }
            (self.rooms[room].parent, cell_of[room], done) = (host, to, done | 1 << room);
            cells[to].rooms |= 1 << room;
            cells[to].load += member.area;
        }
        let fits = |cell: &Cell| {
            let (area, limit) =
                (cell.block.area(), |end: usize| members(cell.rooms).map(|it| self.kind(it).area[end]).sum());
            (limit(0)..=limit(1)).contains(&area) && (cell.only.is_some() || cell.load < area * MISFIT)
        };
        cells.iter().all(fits).then_some(())
    }

    /// Sets the edges and branches of a storey's rooms from their parents.
    fn hang(&mut self, all: u64) {
        let root = all.trailing_zeros() as usize;
        for room in members(all) {
            let member = &mut self.rooms[room];
            (member.neighbours, member.children, member.branch) = (member.bonds & all, 0, 1 << room);
        }
        for room in members(all).skip(1) {
            let mut above = self.rooms[room].parent;
            self.join(room, above, true);
            self.rooms[above].children |= 1 << room;
            while above != root {
                self.rooms[above].branch |= 1 << room;
                above = self.rooms[above].parent;
            }
        }
        self.rooms[root].branch = all;
    }
}
