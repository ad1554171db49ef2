//! Cars. At each green a platoon leaves each stop line, drives its route, and waits at the next for that one's green.
//!
//! A car has the looks of the route and the cycle that it was in when the clock was set, or when its route came into
//! range, and hands them from route to route. Which frames were drawn in between does not matter. A function of place
//! and time alone lost: a route's ring has no bound, so such a function must repaint cars in plain view.

use glam::{Vec2, Vec3, vec3};

use super::routes::{KEPT_CYCLES, PLATOON, Route};
use super::signals::{CYCLE, GREEN};
use super::stage::Stage;
use crate::mesh::{Instance, Material, lift};
use crate::random::{Rng, mix};
use crate::street::{self, IS_BRAKING, IS_DRIVEN, StreetModel};
use crate::tile::PropKind;

/// From the stop line to the middle of the first waiting car, and on to each of the others, in metres.
const FIRST_PLACE: f32 = 3.2;
const QUEUE_STEP: f32 = 6.3;
/// From the green to the first car's start, and on to each of the others', in seconds.
const FIRST_DELAY: f32 = 0.7;
const DELAY_STEP: f32 = 1.15;
/// In metres a second, and in metres a second squared.
const SPEED: f32 = 11.5;
const ACCELERATION: f32 = 2.3;
/// From a car's middle to each axle, in metres.
const AXLE: f32 = 1.35;

/// No car is on a route for less than this many seconds.
const SHORTEST_DRIVE: f64 = 4.0;
/// This bounds the work of one frame. In seconds.
const MAX_CATCH_UP: f64 = 600.0;

/// How every platoon drives one route.
struct Drive {
    length: f32,
    seconds: f32,
    speed: f32,
    /// How many cycles later it leaves the next stop line.
    cycles: i64,
}

impl Drive {
    fn of(route: &Route, next: &Route) -> Self {
        let length = route.lines.1 - route.lines.0;
        let speed = SPEED.min((length * ACCELERATION).sqrt());
        let fastest = length / speed + speed / ACCELERATION;
        // Cars that would pull up at a green take their time instead, and arrive as it changes.
        let arrival = fastest + (route.opening - next.opening) as f32;
        let (cycle, since_green) = (arrival.div_euclid(CYCLE), arrival.rem_euclid(CYCLE));
        let seconds = fastest + (GREEN + 1.0 - since_green).max(0.0);
        let root = (seconds * seconds - 4.0 * length / ACCELERATION).max(0.0).sqrt();
        Self { length, seconds, speed: (seconds - root) * ACCELERATION / 2.0, cycles: cycle as i64 + 1 }
    }

    /// How far a car has come `time` after its start, and whether it is braking or at rest.
    fn at(&self, time: f32) -> (f32, bool) {
        let (time, ramp) = (time.clamp(0.0, self.seconds), self.speed / ACCELERATION);
        match self.seconds - time {
            _ if time < ramp => (ACCELERATION * time * time / 2.0, time == 0.0),
            left if left < ramp => (self.length - ACCELERATION * left * left / 2.0, true),
            _ => (self.speed * (time - ramp / 2.0), false),
        }
    }
}

/// Hands on the looks as frames from the clock `from` up to `to` would have. Returns the clock of the next that is due.
pub fn catch_up(routes: &mut [Route], from: f64, to: f64) -> f64 {
    let mut clock = from.max(to - MAX_CATCH_UP);
    while clock < to {
        (0..routes.len()).for_each(|index| drive(routes, index, clock, &mut |_, _, _, _| {}));
        clock += SHORTEST_DRIVE;
    }
    clock
}

/// Adds the cars that `stage` shows. Call [`catch_up`] first: the routes that do not show hand nothing on here.
pub fn place(routes: &mut [Route], clock: f64, stage: Stage, has_beams: bool, out: &mut Vec<Instance>) {
    for index in 0..routes.len() {
        if !(stage.shows_within)(routes[index].bounds) {
            continue;
        }
        drive(routes, index, clock, &mut |route, along, looks, is_braking| {
            let back = route.track.at(along - AXLE);
            if stage.shows(back) {
                let front = route.track.at(along + AXLE);
                let (at, heading) = (back.midpoint(front), (front - back).normalize_or(Vec2::X));
                out.extend(
                    &car(looks, lift(at, (stage.ground)(at)), heading, is_braking)[..2 + usize::from(has_beams)],
                );
            }
        });
    }
}

/// Hands the looks of a route's cars on to the next route. `visit` is told how far along each is, the seed of its looks,
/// and whether it is braking.
fn drive(routes: &mut [Route], index: usize, clock: f64, visit: &mut dyn FnMut(&Route, f32, u32, bool)) {
    let slot = |cycle: i64| cycle.rem_euclid(KEPT_CYCLES as i64) as usize;
    let next = routes[index].next;
    let drive = Drive::of(&routes[index], &routes[next]);
    for car in 0..PLATOON {
        // A car does all that the first of its platoon does, a little later: its change of route too.
        let clock = clock - f64::from(FIRST_DELAY + car as f32 * DELAY_STEP);
        let cycle_at = |route: &Route| ((clock - route.opening) / f64::from(CYCLE)).floor() as i64;

        for cycle in cycle_at(&routes[next]) + 1 - drive.cycles..=cycle_at(&routes[index]) {
            let route = &routes[index];
            let handed = route.platoons[car as usize][slot(cycle)].filter(|platoon| platoon.0 == cycle);
            let looks = handed.map_or(mix(mix(route.seed, cycle as u32), car), |platoon| platoon.1);
            let (driven, is_braking) = drive.at((clock - route.opening - cycle as f64 * f64::from(CYCLE)) as f32);
            visit(route, route.lines.0 - FIRST_PLACE - car as f32 * QUEUE_STEP + driven, looks, is_braking);
            routes[next].platoons[car as usize][slot(cycle + drive.cycles)] = Some((cycle + drive.cycles, looks));
        }
    }
}

/// A body, the blob shadow under it, and the beam of its headlamps.
fn car(seed: u32, foot: Vec3, heading: Vec2, is_braking: bool) -> [Instance; 3] {
    let mut rng = Rng::new(seed);
    let kind = if rng.chance(0.13) { PropKind::Van } else { PropKind::Car };
    let [body, blob_shadow] = street::vehicle(kind, foot, heading, &mut rng);
    let beam = Instance {
        model: StreetModel::BlobShadow.id(),
        position: foot + lift(heading * 8.6, 0.01),
        scale: vec3(3.2, 1.0, 6.5),
        paint: Material::Lamp.hex(0xffffff).packed(),
        ..body
    };
    [Instance { data: IS_DRIVEN | if is_braking { IS_BRAKING } else { 0 }, ..body }, blob_shadow, beam]
}
