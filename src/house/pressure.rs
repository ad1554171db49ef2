//! Grows rooms by Monte Carlo pressure (Martin, section 4.3.2), and then lines their walls up.
//!
//! What moves is a whole straight wall, with every room on both sides of it, so no step opens a gap.

use super::block::{members, outwards};
use super::household::MAX_ROOMS;
use super::placement::{Layout, NOWHERE};
use super::tradition::STAIRS;
use crate::random::Rng;

/// How often a room is drawn, on average, unless the walls come to rest before.
const DRAWS_PER_ROOM: u32 = 20;
/// A wall takes long steps until one is refused or takes it too far, and rests after the shortest.
const STEPS_MM: [i32; 2] = [200, 50];
/// Parallel walls that are nearer than this are brought into line.
const JOG_MM: i32 = 400;

/// A straight run of partitions.
#[derive(Clone, Copy)]
struct Wall {
    axis: usize,
    /// The rooms that start at it, and those that end at it.
    rooms: [u64; 2],
    is_fixed: bool,
    /// An index into `STEPS_MM`, and the way that it last moved.
    pace: usize,
    heading: i32,
}

impl Layout<'_> {
    /// `was_lenient` says whether the storey was placed with walls that may meet windows.
    pub fn press(&mut self, level: usize, was_lenient: bool, rng: &mut Rng) {
        self.may_cut_windows = was_lenient;
        let is_here = |&room: &usize| self.rooms[room].level == level && self.places[room] != NOWHERE;
        let rooms: Vec<usize> = (0..self.rooms.len()).filter(is_here).collect();
        let (mut walls, wall_of) = self.walls(&rooms);
        let is_moving = |wall: &Wall| !wall.is_fixed && wall.pace < STEPS_MM.len();
        let mut moving = walls.iter().filter(|wall| is_moving(wall)).count();
        for _ in 0..DRAWS_PER_ROOM * rooms.len() as u32 {
            if moving == 0 {
                break;
            }
            let room = rng.pick(&rooms);
            for (side, &wall) in wall_of[room].iter().enumerate() {
                let wall = &mut walls[wall];
                let heading = outwards(side);
                if is_moving(wall) && self.force(wall) * heading as f32 >= 0.0 {
                    if wall.heading == -heading || !self.shift(wall, heading * STEPS_MM[wall.pace]) {
                        (wall.pace, wall.heading) = (wall.pace + 1, 0);
                        moving -= usize::from(!is_moving(wall));
                    } else {
                        wall.heading = heading;
                    }
                }
            }
        }
        // A wall that was let meet a window steps off it, if it can by now.
        self.may_cut_windows = false;
        for wall in walls.iter().filter(|wall| was_lenient && !wall.is_fixed) {
            let cuts = |room: usize| self.storey(room).light(self.places[room]).1;
            if members(wall.rooms[0]).any(cuts) && members(wall.rooms[1]).any(cuts) {
                _ = (1..=10).flat_map(|step| [step * 100, step * -100]).any(|by| self.shift(wall, by));
            }
        }
        for index in 0..walls.len() {
            let wall = walls[index];
            let parallel =
                walls.iter().enumerate().filter(|(at, it)| it.axis == wall.axis && (it.is_fixed || *at < index));
            let jogs = parallel.map(|(_, other)| self.position(other) - self.position(&wall));
            let nearest = jogs.min_by_key(|jog| jog.abs());
            if let Some(jog) = nearest.filter(|jog| !wall.is_fixed && (1..JOG_MM).contains(&jog.abs())) {
                self.shift(&wall, jog);
            }
        }
    }

    /// The walls of a storey, and the four that each room has. Walls that meet end to end are one.
    fn walls(&self, rooms: &[usize]) -> (Vec<Wall>, [[usize; 4]; MAX_ROOMS]) {
        let (mut walls, mut wall_of) = (Vec::new(), [[usize::MAX; 4]; MAX_ROOMS]);
        let mut waiting = Vec::new();
        for (first, side) in rooms.iter().flat_map(|&room| (0..4).map(move |side| (room, side))) {
            if wall_of[first][side] != usize::MAX {
                continue;
            }
            let (axis, at) = (side & 1, self.places[first].0[side]);
            let mut wall = Wall { axis, rooms: [0; 2], is_fixed: false, pace: 0, heading: 0 };
            wall_of[first][side] = walls.len();
            waiting.push((first, side));
            while let Some((room, side)) = waiting.pop() {
                let block = self.places[room];
                wall.rooms[side / 2] |= 1 << room;
                wall.is_fixed |= self.kind(room).symbol == STAIRS || self.clear[room].0[side] != at;
                for (other, side) in rooms.iter().flat_map(|&other| [(other, axis), (other, axis + 2)]) {
                    let theirs = self.places[other];
                    if theirs.0[side] == at
                        && wall_of[other][side] == usize::MAX
                        && block.overlap(theirs, 1 - axis) >= 0
                    {
                        wall_of[other][side] = walls.len();
                        waiting.push((other, side));
                    }
                }
            }
            walls.push(wall);
        }
        (walls, wall_of)
    }

    fn position(&self, wall: &Wall) -> i32 {
        let end = usize::from(wall.rooms[0] == 0);
        self.places[wall.rooms[end].trailing_zeros() as usize].0[wall.axis + 2 * end]
    }

    /// The push on a wall towards greater coordinates. A room's pressure is the area that it should have over the area
    /// that it has.
    fn force(&self, wall: &Wall) -> f32 {
        let push = |room: usize| self.rooms[room].area / self.places[room].size(wall.axis) as f32;
        members(wall.rooms[1]).map(push).sum::<f32>() - members(wall.rooms[0]).map(push).sum::<f32>()
    }

    /// Moves a wall, unless that breaks a connection or takes a room past its proportions or other limits.
    fn shift(&mut self, wall: &Wall, by: i32) -> bool {
        let slide = |layout: &mut Self, by: i32| {
            for end in 0..2 {
                members(wall.rooms[end]).for_each(|room| layout.places[room].0[wall.axis + 2 * end] += by);
            }
        };
        let rooms = members(wall.rooms[0] | wall.rooms[1]);
        slide(self, by);
        if rooms.clone().all(|room| self.is_sound(room)) && rooms.clone().all(|room| self.is_joined(1 << room)) {
            return true;
        }
        slide(self, -by);
        rooms.for_each(|room| self.clear[room] = self.storey(room).clear(self.places[room]));
        false
    }
}
