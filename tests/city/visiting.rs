use ajar::internals::geometry::{Position, direction};
use ajar::internals::mesh::lift;
use ajar::internals::play::{EYE_HEIGHT, Key, Steering, Visit};
use ajar::internals::random::Rng;
use ajar::internals::tile::{BarrierKind, PAVEMENT_HEIGHT, TileKey};
use glam::{Vec2, Vec3, Vec3Swizzles};

fn feet(visit: &Visit) -> Position {
    visit.eye.moved(Vec3::NEG_Y * EYE_HEIGHT)
}

/// Whether the eye is within a building's parts.
fn is_in_building(visit: &mut Visit) -> bool {
    visit.world.nearby.around(visit.eye).any(|(tile, at)| {
        tile.lots
            .iter()
            .flat_map(|lot| &lot.parts)
            .any(|part| (part.base..part.top).contains(&at.y) && part.footprint.contains(at.xz()))
    })
}

#[test]
fn a_walker_stops_at_a_wall_and_slides_along_it() {
    let mut visit = Visit::new("harbour");
    let key = TileKey::containing(visit.eye, 0);
    let tile = visit.world.nearby.tile(key);
    let is_on_street =
        |lot: &&ajar::internals::tile::Lot| lot.parts[0].footprint.edge_distance(lot.fronts[0].middle()) < 0.01;
    let front =
        tile.lots.iter().filter(is_on_street).map(|lot| lot.fronts[0]).find(|front| front.length() > 12.0).unwrap();
    visit.teleport(key.origin().moved(lift(front.at(0.3) - front.inward(), PAVEMENT_HEIGHT + EYE_HEIGHT)));

    visit.walk(front.inward() * 30.0);
    let place = |visit: &Visit| visit.eye.relative_to(key.origin()).xz();
    assert!((front.side(place(&visit)) + ajar::internals::world::BODY_RADIUS).abs() < 0.02);
    visit.walk((front.inward() + front.direction()) * 0.5);
    assert!((front.along(place(&visit)) - 0.8).abs() < 0.05);
}

#[test]
fn a_walker_stays_on_the_ground_and_out_of_the_river_at_the_origin_and_at_the_rim() {
    for pos in ["0,1.8,700", "50000000000,1.8,-50000000000"] {
        let (mut visit, mut rng) = (Visit::new("harbour"), Rng::new(5));
        visit.set(Key::Pos, Some(pos)).unwrap();
        let mut walked = 0.0;
        for _ in 0..150 {
            // Doors open, so a walker who has strayed indoors is put back on the street.
            let strayed = feet(&visit);
            visit.eye = visit.eye.moved(visit.world.nearby.nearest_free(strayed).relative_to(strayed));
            let before = visit.eye;
            visit.walk(direction(rng.spread(3.2)) * 25.0);
            walked += visit.eye.relative_to(before).length();
            assert!((-0.001..PAVEMENT_HEIGHT + 0.001).contains(&feet(&visit).offset.y), "at {}", visit.get(Key::Pos));
        }
        assert!(walked > 1500.0);
    }
}

#[test]
fn a_railing_keeps_a_walker_on_the_quay() {
    let mut visit = Visit::new("harbour");
    let mut quays = (2..6).map(|z| TileKey::new(0, z)).filter_map(|key| {
        let tile = visit.world.nearby.tile(key);
        tile.barriers.iter().find(|barrier| barrier.kind == BarrierKind::Quay).map(|quay| (key, quay.line))
    });
    let (key, quay) = quays.next().unwrap();
    visit.teleport(key.origin().moved(lift(quay.middle() - quay.inward(), PAVEMENT_HEIGHT + EYE_HEIGHT)));
    visit.walk(quay.inward() * 20.0);
    assert!((-0.6..-0.4).contains(&quay.side(visit.eye.relative_to(key.origin()).xz())));
}

#[test]
fn small_steps_are_as_even_at_the_rim_as_at_the_origin() {
    let steps = |pos: &str| {
        let mut visit = Visit::new("harbour");
        [(Key::Mode, "fly"), (Key::Pos, pos), (Key::Look, "33,0")]
            .into_iter()
            .for_each(|(key, text)| visit.set(key, Some(text)).unwrap());
        let step = move |_| {
            let before = visit.eye;
            visit.advance(Steering { motion: Vec3::Z * 0.01, hurry: false }, 1.0 / 60.0);
            visit.eye.relative_to(before)
        };
        (0..300).map(step).collect::<Vec<Vec3>>()
    };
    let (origin, rim) = (steps("0,2,0"), steps("50000000000,2,-50000000000"));
    assert!(origin[299].length() > 0.002);
    assert!(origin.iter().zip(&rim).all(|(origin, rim)| origin.distance(*rim) < 2e-5));
}

#[test]
fn a_walker_in_the_air_waits_and_then_falls() {
    let mut visit = Visit::new("harbour");
    visit.teleport(visit.eye.at_height(40.0));
    visit.advance(Steering::default(), 0.2);
    assert_eq!(visit.eye.offset.y, 40.0);
    visit.walk(Vec2::ZERO);
    assert!((feet(&visit).offset.y - PAVEMENT_HEIGHT).abs() < 1e-4);
}

#[test]
fn the_tour_goes_far_and_through_no_building() {
    let mut visit = Visit::new("harbour");
    visit.set(Key::Mode, Some("tour")).unwrap();
    let (mut travelled, mut highest) = (0.0, 0.0f32);
    for _ in 0..3000 {
        let before = visit.eye;
        visit.advance(Steering::default(), 0.1);
        travelled += visit.eye.relative_to(before).xz().length();
        highest = highest.max(visit.eye.offset.y);
        assert!(!is_in_building(&mut visit), "at {}", visit.get(Key::Pos));
    }
    assert!(travelled > 2500.0 && highest > 60.0, "{travelled} m, up to {highest} m");
    visit.advance(Steering { motion: Vec3::Z, hurry: false }, 0.1);
    assert_eq!(visit.get(Key::Mode), "fly");
}

#[test]
fn a_link_restores_a_visit() {
    let mut first = Visit::new("a");
    for (key, text) in [
        (Key::Seed, "b & c"),
        (Key::Mode, "fly"),
        (Key::Pos, "120.5,31.7,-40"),
        (Key::Look, "90,-5"),
        (Key::Time, "18.5"),
    ] {
        first.set(key, Some(text)).unwrap();
        assert_eq!(first.get(key), text);
    }
    let mut second = Visit::new("z");
    Key::ALL.into_iter().for_each(|key| second.set(key, Some(&first.get(key))).unwrap());
    assert_eq!((second.eye, second.look, second.sky.hour), (first.eye, first.look, first.sky.hour));
}

#[test]
fn a_bad_value_gives_the_default_and_names_its_key() {
    let (fresh, mut visit) = (Visit::new("a"), Visit::new("a"));
    for (key, text) in
        [(Key::Mode, "fly"), (Key::Pos, "1,90,1"), (Key::Look, "1,1"), (Key::Time, "3"), (Key::Quality, "low")]
    {
        visit.set(key, Some(text)).unwrap();
    }
    for key in Key::ALL.into_iter().skip(1) {
        let notice = visit.set(key, Some("banana")).unwrap_err().to_string();
        assert!(notice.contains(key.name()) && notice.contains("banana"), "{notice}");
        assert_eq!(visit.get(key), fresh.get(key));
    }
}
