//! Applies a room's rules. The doors and the ways between them are reserved first, so nothing can block them.

use glam::{Vec2, vec2};

use super::recipes::{self, Piece, Rule, Set};
use super::space::{Patch, way};
use super::{Item, Mount, Object};
use crate::geometry::{Frame, Order, Segment};
use crate::interior::BODY_RADIUS;
use crate::interior::core::HATCH;
use crate::interior::portal::{Portal, PortalKind};
use crate::interior::programme::{Programme, RoomType};
use crate::interior::room::{Room, lies_behind};
use crate::interior::site::Site;
use crate::random::Rng;

/// Half the width of a way between doors, in metres.
const WAY: f32 = 0.42;
/// Anything taller would hide a window.
const LOW: f32 = 1.25;
/// From a wall to the back of what stands against it: the skirting needs this.
const WALL_GAP: f32 = 0.015;
/// The most sets in the rows of one room, and the most lamps.
const MAX_ROWS: usize = 96;
const MAX_LAMPS: f32 = 120.0;

struct Placer<'a> {
    room: &'a Room,
    rng: Rng,
    /// Colours are looks and places are layout, so they have separate streams.
    colors: Rng,
    objects: Vec<Object>,
    /// Doors and ways, on which nothing stands.
    reserved: Vec<Patch>,
    /// The space for using each set, in which nothing else stands.
    used: Vec<Patch>,
    /// The wall before each portal, with the portal's bottom and top.
    openings: Vec<(Patch, f32, f32)>,
    /// The direction of the wall behind the first feature.
    front: Option<Vec2>,
}

/// A free place to stand, and the room's objects.
pub fn furnish(site: &Site, room: &Room) -> (Vec2, Vec<Object>) {
    let seed = room.id.seed(site.shell.seed);
    let mut placer = Placer {
        room,
        rng: Rng::stream(seed, "furniture"),
        colors: Rng::stream(seed, "colors"),
        objects: Vec::new(),
        reserved: Vec::new(),
        used: Vec::new(),
        openings: Vec::new(),
        front: None,
    };
    if let (Some(core), RoomType::Stairwell) = (room.well, room.room_type) {
        let core = &site.cores[core];
        let side = if room.id.level + 1 == core.levels.end { 0.74 } else { 0.26 };
        return (core.frame.to_outer(vec2(core.stair_width * side, 0.36)), Vec::new());
    }
    let spot = placer.reserve_ways();
    let is_residential = matches!(site.programme, Programme::Flats | Programme::Home);
    // The lobby of a block of flats has letter boxes where others have a desk.
    let is_apt = |rule: &&Rule| match rule {
        Rule::Feature([Set { pieces: [_, _, (Item::Reception, ..), ..], .. }]) => !is_residential,
        Rule::Against(Item::Mailboxes, _) => is_residential,
        _ => true,
    };
    recipes::rules(room.room_type).iter().filter(is_apt).for_each(|rule| placer.apply(rule));
    if room.room_type != RoomType::Roof {
        placer.hang_lamps();
    }
    // A real building may have a lower ceiling, or a more crooked wall, than a rule allows for.
    placer
        .objects
        .retain(|object| object.heights()[1] <= room.height + 1e-3 && object.footprint().is_within(&room.inner));
    placer.objects.shrink_to_fit();
    (if room.well.is_some() { room.spot } else { spot }, placer.objects)
}

impl Placer<'_> {
    /// Reserves the floor before each door and a tree of ways that joins them all. Returns a point on it.
    fn reserve_ways(&mut self) -> Vec2 {
        let room = self.room;
        let mut stops = Vec::new();
        for portal in &room.portals {
            if portal.kind == PortalKind::Ladder {
                self.reserved.push(Patch::along(portal.line, 0.6, HATCH / 2.0 + 0.6));
                self.openings.push((Patch::along(portal.line, 0.1, HATCH), 0.0, room.height));
                stops.push(portal.line.middle());
                continue;
            }
            // A lift has its buttons beside it, and a door its number.
            let margin = if portal.number > 0 || portal.kind == PortalKind::Lift { 0.42 } else { 0.09 };
            self.openings.push((Patch::along(portal.line, margin, 0.62), portal.bottom, portal.top));
            if portal.is_passage() {
                let (threshold, inward) = (room.threshold(portal), room.inward(portal));
                let swings_in = portal.swings() && inward == portal.line.inward();
                self.reserved.push(Patch::along(portal.line.translated(threshold - portal.line.middle()), 0.04, 0.47));
                // The way starts beyond an open leaf.
                let beyond = threshold + inward * 0.75;
                let is_beyond = swings_in && room.inner.contains(beyond) && room.inner.edge_distance(beyond) > 0.3;
                let mut leaves = room.portals.iter().filter(|door| door.swings()).flat_map(|door| door.leaves(1.0));
                let is_beyond = is_beyond && leaves.all(|leaf| leaf.distance(beyond) > 0.3);
                let is_beyond = is_beyond
                    && (room.portals.iter().filter(|other| other.kind != PortalKind::Window).count() > 1
                        || room.inner.area() > 11.0);
                self.reserved.extend(is_beyond.then(|| Patch::along(Segment::new(threshold, beyond), 0.3, WAY)));
                stops.push(if is_beyond { beyond } else { threshold });
            }
        }
        // Where every door opens on a tight corner, the way leads on to the middle of the room.
        let leaves = || room.portals.iter().flat_map(|door| room.open_leaves(door));
        let is_roomy = |at: &Vec2| {
            room.inner.contains(*at) && room.inner.edges().chain(leaves()).all(|line| line.distance(*at) >= BODY_RADIUS)
        };
        match stops.iter().position(is_roomy) {
            Some(roomy) => stops.swap(0, roomy),
            None if stops.is_empty() => return room.spot,
            None => {
                self.reserved.push(Patch::new(room.spot, Vec2::X, Vec2::splat(WAY)));
                stops.insert(0, room.spot);
            }
        }
        let spot = stops[0];
        let mut waiting: Vec<(Vec2, Vec2)> = stops[1..].iter().map(|&stop| (stop, spot)).collect();
        let length = |&(stop, from): &(Vec2, Vec2)| stop.distance_squared(from);
        while let Some(next) = (0..waiting.len()).min_by(|&a, &b| length(&waiting[a]).total_cmp(&length(&waiting[b]))) {
            let (stop, from) = waiting.swap_remove(next);
            self.reserved.extend(way(&room.inner, from, stop).into_iter().map(|line| Patch::along(line, 0.3, WAY)));
            for other in &mut waiting {
                other.1 = if length(&(other.0, stop)) < length(other) { stop } else { other.1 };
            }
        }
        spot
    }

    fn apply(&mut self, rule: &Rule) {
        match *rule {
            Rule::Feature(sets) => _ = sets.iter().any(|set| self.against_wall(set.size, set.pieces, true, 1) > 0),
            Rule::Island(sets) => _ = sets.iter().any(|set| self.island(set)),
            Rule::Rows(ref set) => self.rows(set),
            Rule::Against(item, count) | Rule::Hung(item, count) => {
                let has = self.objects.iter().any(|object| object.item == item);
                if count > 1 || !has {
                    self.singles(item, count);
                }
            }
            Rule::Pictures(count) => {
                let pictures = [Item::Landscape, Item::Abstract, Item::Prints, Item::Poster];
                let (first, wall) = (self.rng.below(4), self.room.inner.edges().map(Segment::length).sum::<f32>());
                (first..first + usize::from(count).min((wall / 5.0) as usize))
                    .for_each(|index| self.singles(pictures[index % 4], 1));
            }
            Rule::Curtains | Rule::Radiators => {
                self.room.windows().for_each(|window| self.dress_window(window, matches!(rule, Rule::Curtains)));
            }
        }
    }

    fn singles(&mut self, item: Item, count: u8) {
        let [width, depth, _] = item.size().map(|metres| (metres * 100.0 + 0.5) as i16);
        let is_hung = item.mount() != Mount::Floor;
        let access = if is_hung || matches!(item, Item::Plant | Item::Bin | Item::FloorLamp) { 0 } else { 50 };
        self.against_wall([width, depth + access], &[(item, 0, (depth + 1) / 2, 0)], is_hung, count);
    }

    /// Places up to `count` copies with their backs to a wall, and returns how many fitted.
    fn against_wall(&mut self, size: [i16; 2], pieces: &[Piece], is_central: bool, count: u8) -> u8 {
        let width = f32::from(size[0]) / 100.0;
        let door = self.reserved.first().map_or(self.room.spot, |patch| patch.frame.origin);
        let mut places: Vec<(f32, Frame)> = Vec::new();
        for face in self.room.inner.edges() {
            let slack = face.length() - width - 2.0 * WALL_GAP;
            let (steps, luck) = ((slack / 0.16).clamp(1.0, 24.0) as u32 * 2, self.rng.unit());
            for step in (0..=steps).filter(|_| slack >= 0.0) {
                let share = step as f32 / steps as f32;
                let origin = face.at(WALL_GAP + width / 2.0 + slack * share) + face.inward() * WALL_GAP;
                let off_centre = (share - 0.5).abs() * slack;
                let cost = if is_central {
                    0.5 * off_centre - 0.25 * origin.distance(door).min(5.0) - 0.1 * slack.min(6.0)
                } else {
                    0.4 * (slack / 2.0 - off_centre)
                };
                places.push((cost + luck, Frame { origin, axis: face.direction() }));
            }
        }
        places.order_by(|a, b| a.0.total_cmp(&b.0));
        let mut placed = 0;
        for (_, frame) in places {
            if placed < count && self.place(size, pieces, frame) {
                placed += 1;
                self.front = self.front.or(Some(frame.axis).filter(|_| pieces.len() > 1));
            }
        }
        placed
    }

    /// The direction of the wall behind the feature, or else of the longest.
    fn main_axis(&self) -> Vec2 {
        let longest = Segment::longest(self.room.inner.edges());
        self.front.or(longest.map(Segment::direction)).unwrap_or(Vec2::X)
    }

    fn island(&mut self, set: &Set) -> bool {
        let (axis, depth) = (self.main_axis(), f32::from(set.size[1]) / 100.0);
        let turned = Frame { origin: Vec2::ZERO, axis };
        let extent = turned.extent(&self.room.inner.outer);
        let mut offsets: Vec<Vec2> =
            (0..121u8).map(|step| vec2(f32::from(step % 11), f32::from(step / 11)) - 5.0).collect();
        offsets.order_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        offsets.into_iter().any(|offset| {
            let middle = turned.to_outer(extent.centre() + offset * extent.size() / 14.0);
            let frames = [axis, axis.perp()].map(|axis| Frame { origin: middle - axis.perp() * depth / 2.0, axis });
            frames.into_iter().any(|frame| self.place(set.size, set.pieces, frame))
        })
    }

    /// Tries the grid in a few positions, and keeps the one that holds most.
    fn rows(&mut self, set: &Set) {
        let (size, main) = (vec2(set.size[0].into(), set.size[1].into()) / 100.0, self.main_axis());
        let must_face = self.objects.iter().any(|object| object.item == Item::WritingDesk);
        let mut best: Vec<Frame> = Vec::new();
        for axis in [main, main.perp()].into_iter().take(if must_face { 1 } else { 2 }) {
            let turned = Frame { origin: Vec2::ZERO, axis };
            let extent = turned.extent(&self.room.inner.outer);
            let counts = ((extent.size() - 0.02) / size).floor().max(Vec2::ZERO);
            let shifts = [
                vec2(0.5, 0.5),
                vec2(0.5, 0.99),
                vec2(0.01, 0.01),
                vec2(0.99, 0.01),
                vec2(0.01, 0.99),
                vec2(0.99, 0.99),
            ];
            for shift in shifts.into_iter().take(if counts.element_product() > 30.0 { 1 } else { 6 }) {
                let first = extent.min + (extent.size() - counts * size) * shift + vec2(size.x / 2.0, 0.0);
                let cell = |index: u32| vec2((index % counts.x as u32) as f32, (index / counts.x as u32) as f32);
                let frames = (0..counts.element_product() as u32)
                    .map(|index| Frame { origin: turned.to_outer(first + cell(index) * size), axis });
                let fitting: Vec<Frame> =
                    frames.filter(|&frame| self.fits(set.size, set.pieces, frame)).take(MAX_ROWS).collect();
                if fitting.len() > best.len() {
                    best = fitting;
                }
            }
        }
        best.into_iter().for_each(|frame| self.add(set.size, set.pieces, frame));
    }

    fn dress_window(&mut self, window: &Portal, with_curtains: bool) {
        let Some((face, [from, to])) =
            self.room.inner.edges().find_map(|face| Some((face, lies_behind(face, window.line)?.0)))
        else {
            return;
        };
        let (item, places) = if with_curtains {
            (Item::Curtain, vec![from - 0.08, to + 0.08])
        } else {
            (Item::Radiator, vec![from.midpoint(to)])
        };
        for along in places.into_iter().filter(|_| to - from > 0.8 && (with_curtains || window.bottom > 0.75)) {
            let frame = Frame {
                origin: face.at(along) + face.inward() * (WALL_GAP + item.size()[1] / 2.0),
                axis: face.direction(),
            };
            let mut object = self.object(&(item, 0, 0, 0), frame);
            object.stretch = if with_curtains { (window.top + 0.15).min(self.room.height - 0.06) } else { 1.0 };
            let patch = object.footprint();
            let is_at_door = self.openings.iter().any(|&(opening, bottom, _)| bottom == 0.0 && opening.overlaps(patch));
            if patch.is_within(&self.room.inner) && !is_at_door && !self.collides(&object) {
                self.objects.push(Object { paint: self.room.finish.paint(item.tone(), &mut self.colors), ..object });
            }
        }
    }

    fn hang_lamps(&mut self) {
        let (room, axis) = (self.room, self.main_axis());
        let (item, spacing) = recipes::lamp(room.room_type, room.height);
        let turned = Frame { origin: Vec2::ZERO, axis };
        let extent = turned.extent(&room.inner.outer);
        let spacing = spacing.max((extent.size().element_product() / MAX_LAMPS).sqrt());
        let counts = (extent.size() / spacing + 0.5).floor().max(Vec2::ONE);
        let cell = |index: u32| vec2((index % counts.x as u32) as f32, (index / counts.x as u32) as f32) + 0.5;
        let grid = (0..counts.element_product() as u32)
            .map(|index| turned.to_outer(extent.min + cell(index) * extent.size() / counts));
        let before = self.objects.len();
        for (at, item, is_last_resort) in
            grid.map(|at| (at, item, false)).chain([room.id.point(), room.spot].map(|at| (at, Item::Dome, true)))
        {
            let lamp = Object { y: room.height, ..self.object(&(item, 0, 0, 0), Frame { origin: at, axis }) };
            let is_at_hatch =
                room.portals.iter().any(|portal| portal.kind == PortalKind::Ladder && portal.line.distance(at) < 0.8);
            let is_wanted = !is_last_resort || self.objects.len() == before;
            if is_wanted && !is_at_hatch && lamp.footprint().is_within(&room.inner) && !self.collides(&lamp) {
                self.objects.push(lamp);
            }
        }
    }

    fn object(&self, &(item, x, z, turns): &Piece, frame: Frame) -> Object {
        Object {
            item,
            at: frame.to_outer(vec2(x.into(), z.into()) / 100.0),
            axis: (0..turns).fold(frame.axis, |axis, _| axis.perp()),
            y: if let Mount::Wall(foot) = item.mount() { f32::from(foot) / 100.0 } else { 0.0 },
            stretch: 1.0,
            paint: self.room.finish.trim,
        }
    }

    /// Whether an object would run into another. Rugs only run into rugs, and pictures keep apart.
    fn collides(&self, object: &Object) -> bool {
        let is_picture = |object: &Object| object.y > 0.7 && matches!(object.item.mount(), Mount::Wall(_));
        let (patch, [bottom, top]) = (object.footprint(), object.heights());
        self.objects.iter().any(|other| {
            let [low, high] = other.heights();
            let gap = if is_picture(object) && is_picture(other) { vec2(0.5, 0.0) } else { Vec2::ZERO };
            (object.item.mount() == Mount::Flat) == (other.item.mount() == Mount::Flat)
                && low < top
                && bottom < high
                && Patch { half: patch.half + gap, ..patch }.overlaps(other.footprint())
        })
    }

    fn fits(&self, size: [i16; 2], pieces: &[Piece], frame: Frame) -> bool {
        let space = space_of(size, frame);
        let is_hung = pieces.iter().all(|piece| piece.0.mount() != Mount::Floor);
        let is_free = |piece: &Piece| {
            let object = self.object(piece, frame);
            let (patch, [bottom, top]) = (object.footprint(), object.heights());
            let hides = |&(opening, low, high): &(Patch, f32, f32)| {
                (!object.is_solid() || top > LOW && low > 0.0) && bottom < high && top > low && opening.overlaps(patch)
            };
            top < self.room.height
                && !(object.is_solid() && self.reserved.iter().chain(&self.used).any(|other| other.overlaps(patch)))
                && (object.item.mount() == Mount::Flat || !self.openings.iter().any(hides))
                && !self.collides(&object)
        };
        (is_hung || !self.objects.iter().any(|other| other.is_solid() && other.footprint().overlaps(space)))
            && space.is_within(&self.room.inner)
            && pieces.iter().all(is_free)
    }

    fn add(&mut self, size: [i16; 2], pieces: &[Piece], frame: Frame) {
        for piece in pieces {
            let paint = self.room.finish.paint(piece.0.tone(), &mut self.colors);
            self.objects.push(Object { paint, ..self.object(piece, frame) });
        }
        self.used.extend(pieces.iter().any(|piece| piece.0.mount() == Mount::Floor).then(|| space_of(size, frame)));
    }

    fn place(&mut self, size: [i16; 2], pieces: &[Piece], frame: Frame) -> bool {
        let fits = self.fits(size, pieces, frame);
        if fits {
            self.add(size, pieces, frame);
        }
        fits
    }
}

fn space_of(size: [i16; 2], frame: Frame) -> Patch {
    let half = vec2(size[0].into(), size[1].into()) / 200.0;
    Patch::new(frame.to_outer(vec2(0.0, half.y)), frame.axis, half)
}
