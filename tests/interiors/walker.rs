//! A scripted visitor, who only ever moves by the steps that a real one takes.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::rc::Rc;

use ajar::internals::interior::{
    BODY_RADIUS, CoreKind, Interior, Obstacles, Portal, PortalKind, Room, RoomId, RoomType, STRIDE,
};
use ajar::internals::mesh::lift;
use ajar::internals::tile::{Kind, Lot};
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, vec2};

use crate::buildings::{BUILDINGS, awkward, name, rectangle};

/// Seconds.
const TICK: f32 = 0.05;

struct Walker {
    interior: Interior,
    feet: Vec3,
    visited: BTreeSet<RoomId>,
    name: String,
}

impl Walker {
    fn on_doorstep(lot: &Lot) -> Self {
        let interior = ajar::internals::house::Traditions::default().interior(lot);
        let door = interior.site.entrances[0].line;
        let feet = lift(door.middle() - door.inward() * 0.7, interior.site.floor_y(0));
        Self { interior, feet, visited: BTreeSet::new(), name: name(lot) }
    }

    fn step(&mut self, by: Vec2, looks_down: bool) {
        let feet = self.interior.step(self.feet, by, looks_down).feet;
        assert!((feet.y - self.feet.y).abs() < 0.2, "{}: fell from {}", self.name, self.feet);
        self.feet = self.interior.advance(TICK, feet);
        self.interior.trim(8);
    }

    fn go_straight(&mut self, to: Vec2) {
        for _ in 0..(self.feet.xz().distance(to) / STRIDE) as u32 + 150 {
            if self.feet.xz().distance(to) < 0.045 {
                return;
            }
            self.step(to - self.feet.xz(), false);
        }
        panic!("{}: stuck at {} on the way to {to}", self.name, self.feet);
    }

    /// Finds a way across a room on a grid, knowing nothing of the ways that the generator has reserved.
    fn cross(&mut self, room: &Room, to: Vec2) {
        const GRID: f32 = 0.1;
        let mut obstacles = Obstacles::default();
        self.interior.add_obstacles(room, &mut obstacles);
        // It keeps clear of where any leaf may come to stand.
        obstacles.lines.extend(room.portals.iter().flat_map(|door| room.open_leaves(door)));
        let from = self.feet.xz();
        let place = |cell: [i32; 2]| from + IVec2::from(cell).as_vec2() * GRID;
        let (mut open, mut before) = (BinaryHeap::from([Reverse((0, [0, 0]))]), BTreeMap::from([([0, 0], [0, 0])]));
        while let Some(Reverse((_, cell))) = open.pop() {
            if place(cell).distance(to) < GRID {
                let way: Vec<_> =
                    std::iter::successors(Some(cell), |cell| (*cell != [0, 0]).then(|| before[cell])).collect();
                return way.into_iter().rev().map(place).chain([to]).for_each(|stop| self.go_straight(stop));
            }
            for next in [[1, 0], [0, 1], [-1, 0], [0, -1]].map(|[x, z]| [cell[0] + x, cell[1] + z]) {
                if !before.contains_key(&next)
                    && room.inner.contains(place(next))
                    && obstacles.clearance(place(next)) > BODY_RADIUS
                {
                    before.insert(next, cell);
                    open.push(Reverse((place(next).distance(to).to_bits(), next)));
                }
            }
        }
        panic!("{}: no way across {} {} from {from} to {to}", self.name, room.room_type.name(), room.id);
    }

    /// Where one waits at a portal: for stairs, before the flight that can be taken.
    fn stand(&self, room: &Room, portal: &Portal) -> Vec2 {
        if room.room_type == RoomType::Stairwell { room.spot } else { room.threshold(portal) }
    }

    fn pass(&mut self, from: &Room, portal: &Portal, to: &Room) {
        let stairs = [from, to].into_iter().find(|room| room.room_type == RoomType::Stairwell && !portal.swings());
        let middle = stairs.map_or(portal.line.middle(), |stairs| portal.line.closest(stairs.spot));
        if from.room_type != RoomType::Stairwell {
            self.cross(from, from.threshold(portal));
        }
        for stop in
            [middle + from.inward(portal) * 0.3, middle, middle + to.inward(portal) * 0.3, self.stand(to, portal)]
        {
            self.go_straight(stop);
        }
    }

    /// From the spot of one stairwell to that of the next, up or down.
    fn take_stairs(&mut self, from: &Room, to: &Room) {
        let core = self.interior.site.cores[from.well.unwrap()].clone();
        let (up, down, turn) = (core.stair_width * 0.26, core.stair_width * 0.74, core.depth - 0.45);
        let (first, second) = if to.id.level > from.id.level { (up, down) } else { (down, up) };
        let front = (core.apron - 0.3).min(0.3) - if core.is_roof(from.id.level.max(to.id.level)) { 0.0 } else { 0.05 };
        let stops = [(first, turn), (second, turn), (second, 0.36)];
        let round_the_newel = |walker: &mut Self, x: f32| {
            let now = core.frame.to_local(walker.feet.xz()).x;
            if (now - x).abs() > 0.2 {
                [now, x].into_iter().for_each(|x| walker.go_straight(core.frame.to_outer(vec2(x, front.min(-0.25)))));
            }
        };
        round_the_newel(self, first);
        stops.into_iter().for_each(|stop| self.go_straight(core.frame.to_outer(stop.into())));
        round_the_newel(self, core.frame.to_local(to.spot).x);
        self.go_straight(to.spot);
    }

    fn climb(&mut self, from: &Room, ladder: &Portal, to: &Room) {
        self.cross(from, ladder.line.middle());
        for _ in 0..200 {
            if (self.feet.y - to.floor_y).abs() > 0.1 {
                self.step(ladder.line.inward() * STRIDE, to.id.level < from.id.level);
            }
        }
    }

    /// Visits every room beyond `room`, depth first, and comes back.
    fn explore(&mut self, room: Rc<Room>) {
        assert_eq!(self.interior.room_of(self.feet).map(|found| found.id), Some(room.id), "{}", self.name);
        self.visited.insert(room.id);
        for portal in room.portals.iter().filter(|portal| portal.is_passage()) {
            if let Some(next) = self.interior.beyond(&room, portal).filter(|next| !self.visited.contains(&next.id)) {
                self.pass(&room, portal, &next);
                self.explore(next.clone());
                self.pass(&next, portal, &room);
            }
        }
        let level = room.id.level + 1;
        for core in self
            .interior
            .site
            .cores
            .clone()
            .iter()
            .filter(|core| core.levels.contains(&room.id.level) && core.levels.contains(&level))
        {
            let at = core.stairs().centre();
            let is_new = |above: &Rc<Room>| room.outline.contains(at) && !self.visited.contains(&above.id);
            let Some(above) = self.interior.room_at(level, at).filter(is_new) else { continue };
            if core.kind == CoreKind::Ladder {
                self.climb(&room, &core.stair_portal(level), &above);
                self.explore(above.clone());
                self.climb(&above, &core.stair_portal(level), &room);
            } else {
                self.take_stairs(&room, &above);
                self.explore(above.clone());
                self.take_stairs(&above, &room);
            }
        }
    }

    fn enter(&mut self, door: &Portal) -> Rc<Room> {
        let room = self.interior.room_at(0, door.line.middle() + door.line.inward() * 0.1).unwrap();
        self.go_straight(room.threshold(door));
        room
    }
}

#[test]
fn a_walker_visits_every_room_and_the_roof_of_buildings_of_every_kind() {
    let each = std::env::var("AJAR_WALKS").map_or(2, |count| count.parse().unwrap());
    let of_kind = |kind: Kind| {
        BUILDINGS
            .iter()
            .filter(move |lot| lot.kind == kind)
            .filter(|lot| lot.bounds().max.y < if lot.kind == Kind::Tower { 70.0 } else { 26.0 })
            .take(each)
    };
    for lot in Kind::ALL.into_iter().flat_map(of_kind).cloned().chain((0..4 * each as u32).map(awkward)) {
        let mut walker = Walker::on_doorstep(&lot);
        for door in walker.interior.site.entrances.clone() {
            walker.feet = lift(door.line.middle() - door.line.inward() * 0.7, walker.feet.y);
            let room = walker.enter(&door);
            walker.explore(room);
        }
        let all: BTreeSet<RoomId> = walker.interior.build_all(None).iter().map(|room| room.id).collect();
        assert_eq!(walker.visited, all, "{}", walker.name);
    }
}

#[test]
fn a_lift_comes_when_called_and_carries_its_rider_to_the_fortieth_floor() {
    let mut walker = Walker::on_doorstep(&Lot::sample(4, Kind::Offices, rectangle(30.0, 18.0), 60));
    let door = walker.interior.site.cores[0].lift_portal();
    walker.interior.send_lift(0, 30);
    (0..400).for_each(|_| walker.step(Vec2::ZERO, false));
    walker.feet = lift(door.line.middle() - door.line.inward() * 0.6, walker.feet.y);
    assert_eq!(walker.interior.openness(0, &door), 0.0);
    walker.go_straight(door.line.middle() + door.line.inward());
    assert!(!walker.interior.send_lift(0, 60) && walker.interior.send_lift(0, 40));
    (0..20).for_each(|_| walker.step(Vec2::ZERO, false));
    // On the way its doors hold the rider in.
    while walker.interior.is_moving() {
        walker.feet = walker.interior.step(walker.feet, -door.line.inward() * STRIDE, false).feet;
        walker.feet = walker.interior.advance(TICK, walker.feet);
        assert!(walker.feet.y == walker.interior.site.floor_y(40) || walker.interior.lift_at(walker.feet) == Some(0));
    }
    walker.go_straight(door.line.middle() - door.line.inward() * 0.8);
    let hall = walker.interior.room_of(walker.feet).unwrap();
    assert_eq!((hall.id.level, hall.room_type), (40, RoomType::Corridor));
}

#[test]
fn a_shut_door_blocks_until_it_has_swung() {
    let mut walker = Walker::on_doorstep(&Lot::sample(4, Kind::House, rectangle(9.0, 8.0), 2));
    let door = walker.interior.site.entrances[0];
    for _ in 0..40 {
        walker.feet = walker.interior.step(walker.feet, door.line.inward() * STRIDE, false).feet;
    }
    assert!(door.kind == PortalKind::Entrance && door.line.side(walker.feet.xz()) < -0.2, "no time has passed");
    walker.enter(&door);
}

#[test]
fn a_point_in_a_wall_or_a_sofa_gives_a_free_spot_nearby() {
    let mut interior = Interior::new(&Lot::sample(8, Kind::Apartments, rectangle(30.0, 17.0), 3));
    for room in interior.build_all(Some(1)).iter().filter(|room| room.well.is_none()) {
        let solids = room.objects.iter().filter(|object| object.is_solid()).map(|object| object.at);
        for wish in solids.chain([room.outline.outer[0].move_towards(room.id.point(), 0.05)]) {
            let spot = interior.free_spot(lift(wish, room.floor_y + 0.4)).unwrap();
            assert!(interior.obstacles(1, spot.xz()).clearance(spot.xz()) >= BODY_RADIUS - 0.02);
            assert!(spot.y == room.floor_y && spot.xz().distance(wish) <= room.spot.distance(wish) + 1e-3);
            assert!(
                room.objects.iter().all(|object| !object.is_solid() || object.footprint().distance(spot.xz()) > 0.0)
            );
        }
        assert_eq!(interior.free_spot(lift(room.spot, room.floor_y)), Some(lift(room.spot, room.floor_y)));
    }
}
