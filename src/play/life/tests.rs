use super::*;
use crate::city::City;
use crate::geometry::Position;
use crate::street::{IS_DRIVEN, Ways};
use crate::tile::{GroundKind, Source, Street, Tile};

const ALL: Stage = Stage { shows_within: &|_| true, ground: &|_| 0.0 };

/// The tiles around the start, each with its shift.
fn district(seed: &str) -> Vec<(Vec2, Tile)> {
    let mut city = City::new(seed);
    let home = TileKey::containing(city.start().position, 0);
    home.around(2).map(|key| (key.origin().relative_to(home.origin()).xz(), city.tile(key))).collect()
}

fn streets(tiles: &[(Vec2, Tile)]) -> Vec<(u32, Street)> {
    let all = tiles.iter().flat_map(|(shift, tile)| Ways::of(tile).streets.into_iter().map(|it| it.translated(*shift)));
    (0..).map(crate::random::hash).zip(all).collect()
}

fn cars(routes: &mut [Route], clock: f64) -> Vec<Instance> {
    let mut all = Vec::new();
    traffic::place(routes, clock, ALL, true, &mut all);
    all.retain(|instance| instance.data & IS_DRIVEN != 0);
    all
}

fn signals() -> Signals {
    Signals::from(Position::default())
}

#[test]
fn a_car_never_jumps_vanishes_or_changes_its_paint() {
    for seed in ["harbour", "2"] {
        let mut routes = routes::lay(&streets(&district(seed)), signals(), &[]);
        let mut before = cars(&mut routes, 0.0);
        assert!(before.len() > 200);
        for step in 1..400 {
            let now = cars(&mut routes, f64::from(step) * 0.2);
            assert_eq!(now.len(), before.len());
            let follows = |a: &Instance, b: &Instance| a.paint == b.paint && a.position.distance(b.position) < 2.5;
            assert!(now.iter().all(|car| before.iter().any(|old| follows(old, car))), "at step {step}");
            before = now;
        }
    }
}

#[test]
fn where_cars_are_depends_on_the_clock_and_not_on_what_came_before() {
    let streets = streets(&district("harbour"));
    let [mut watched, mut fresh] = [(); 2].map(|()| routes::lay(&streets, signals(), &[]));
    (0..100).for_each(|second| _ = cars(&mut watched, second.into()));
    let places = |routes: &mut [Route]| cars(routes, 100.0).iter().map(|car| car.position).collect::<Vec<_>>();
    assert_eq!(places(&mut watched), places(&mut fresh));
}

#[test]
fn how_cars_look_does_not_depend_on_which_frames_were_drawn() {
    let streets = streets(&district("harbour"));
    let after_frames = |seconds_apart: f64| {
        let (mut routes, mut due, mut last) = (routes::lay(&streets, signals(), &[]), 0.0, Vec::new());
        for frame in 1..=(210.0 / seconds_apart) as u32 {
            let clock = f64::from(frame) * seconds_apart;
            due = traffic::catch_up(&mut routes, due, clock);
            last = cars(&mut routes, clock);
        }
        last
    };
    let watched = after_frames(0.25);
    assert!(watched.len() > 200 && watched == after_frames(35.0) && watched == after_frames(210.0));
}

#[test]
fn cars_keep_to_the_right_stop_at_red_and_seldom_meet() {
    let streets = streets(&district("harbour"));
    let mut routes = routes::lay(&streets, signals(), &[]);
    let ways: Vec<Street> = streets.iter().flat_map(|(_, street)| [*street, street.reversed()]).collect();
    let (mut seen, mut meetings, mut at_lines, mut on_red) = (0, 0, 0, 0);
    for step in 0..112 {
        let clock = f64::from(step) * 0.5;
        let cars = cars(&mut routes, clock);
        for car in &cars {
            let (at, heading) = (car.position.xz(), car.axis().perp());
            seen += 1;
            meetings += cars.iter().filter(|other| other.position.distance(car.position) < 2.0).count() - 1;
            for way in ways.iter().filter(|way| way.centre.distance(at) < way.width / 2.0) {
                let along = way.centre.along(at);
                if along < way.clear.0 + 4.0 || along > way.clear.1 - 4.0 || heading.dot(way.centre.direction()) < 0.0 {
                    continue;
                }
                assert!((1.0..way.width / 2.0 - 2.9).contains(&way.centre.side(at)), "{at} is out of its lane");
                if let Some(line) = way.stop_line().filter(|line| (along - line).abs() < 1.5) {
                    at_lines += 1;
                    on_red += u32::from(signals().aspect(way.beside(line, 0.0), heading, clock) == Aspect::Red);
                }
            }
        }
    }
    assert!(at_lines > 300 && on_red == 0, "{on_red} of {at_lines} crossed on red");
    assert!(meetings * 100 < seen, "{meetings} of {seen} met another");
}

#[test]
fn people_walk_on_pavements() {
    let (mut all, mut strayed) = (0, 0);
    for (_, tile) in district("harbour") {
        let mut people = Vec::new();
        Ways::of(&tile).walks.iter().for_each(|walk| crowd::place(walk, Vec2::ZERO, 1, 1e7, ALL, &mut people));
        let pavements = || tile.grounds.iter().filter(|ground| ground.kind == GroundKind::Pavement);
        all += people.len();
        strayed +=
            people.iter().filter(|it| !pavements().any(|ground| ground.polygon.contains(it.position.xz()))).count();
    }
    assert!(all > 1000 && strayed * 50 < all, "{strayed} of {all} strayed");
}
