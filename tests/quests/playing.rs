use std::collections::BTreeSet;
use std::f32::consts::TAU;

use ajar::internals::facade::OwnFiles;
use ajar::internals::geometry::{Position, direction};
use ajar::internals::house::Traditions;
use ajar::internals::play::{EYE_HEIGHT, Key};
use ajar::internals::quest::{ActorKind, Deed, Form, Game, KEEP_STYLE, Landscape, Move, Role, Rulebook, middle};
use ajar::internals::tile::TileKey;
use glam::{Vec3, Vec3Swizzles};

use crate::rulebook;
use crate::walker::Player;

/// Every shipped barrier, between the smallest lands.
const EVERY_BARRIER: &str = "Arc --> First-Second
    First --> LakeTown-SkeletonKey-BrokenBridge-FortuneTeller-Princess-Fire-Ice-Grow-Dragon
    Second --> Orc-MountainPass-TravellingWizard-Ferry-Ship-Snowshoe-Canoe-Camel-Hunter";

/// Plays to the end, with every side quest on the way. `before` is called at each barrier while it is shut.
fn finish(player: &mut Player, before: &dyn Fn(&mut Player, usize)) {
    let quest = player.game.quest().clone();
    for land in 0..=quest.barriers.len() {
        for side in quest.sidequests.iter().filter(|side| quest.actors[side.giver].land == land) {
            for &actor in [side.giver].iter().chain(&side.aims) {
                player.deal_with(actor);
            }
            assert!(!player.game.has(Deed::Done(side.giver)));
            player.deal_with(side.giver);
            assert!(player.game.has(Deed::Done(side.giver)), "{:?}", side.task);
        }
        let Some(barrier) = quest.barriers.get(land) else { break };
        before(player, land);
        player.deal_with(barrier.key);
        if !player.game.has(Deed::Opened(land)) {
            player.approach(land);
            player.act();
        }
        assert!(player.game.has(Deed::Opened(land)), "{}", barrier.symbol);
    }
    assert!(player.visit.set(Key::Mode, Some("fly")).is_err() && player.game.view().ending.is_none());
    player.deal_with(quest.goal);
    assert!(player.game.view().ending.is_some() && player.visit.set(Key::Mode, Some("fly")).is_ok());

    // The page hears of another act even where there is nothing new to see.
    let (start, goal) = (quest.start, quest.actors[quest.goal].at);
    let [.., before, after] = [goal, start, goal, start].map(|tile| {
        player.game.follow(middle(tile).extend(50.0).xzy(), true);
        (player.game.revision, player.game.view().act)
    });
    assert!(before.1 == after.1 || before.0 != after.0);
}

#[test]
fn a_walker_finishes_several_quests() {
    let book = Rulebook::default();
    for seed in 0..std::env::var("AJAR_WALKS").map_or(3, |count| count.parse().unwrap()) {
        println!("seed {seed}");
        finish(&mut Player::new(book.quest(&seed.to_string()).unwrap()), &|_, _| {});
    }
}

#[test]
fn a_walker_fails_to_pass_each_barrier_until_it_is_open() {
    let mut player = Player::new(rulebook(EVERY_BARRIER).quest("a").unwrap());
    assert!(Form::ALL.iter().all(|&form| player.game.quest().barriers.iter().any(|barrier| barrier.form == form)));
    finish(&mut player, &|player, index| {
        player.approach(index);
        player.act();
        let (barrier, start) = (player.game.quest().barriers[index].clone(), player.visit.eye);
        assert!(!player.game.has(Deed::Opened(index)) && player.game.view().speech.unwrap().text.contains("shut"));
        // The game is not told of these steps, so only collision holds the walker back.
        for turn in -5..=5i8 {
            player.visit.teleport(start);
            for share in [f32::from(turn) / 24.0, 0.0, -f32::from(turn) / 30.0, 0.0] {
                player.supply();
                player.visit.walk(direction(share * TAU).rotate(barrier.heading.as_vec2()) * 25.0);
                let (point, heading) = (player.feet().xz(), barrier.heading.as_vec2());
                let line = if barrier.length == 0 {
                    middle(barrier.at) + heading * 10.0
                } else {
                    barrier.threshold().middle()
                };
                let is_past = (point - line).dot(heading) > 0.0;
                assert!(!is_past && player.game.landscape.footing(point).0 > 0.0, "{} at {point}", barrier.symbol);
            }
        }
        player.visit.teleport(start);
        player.sync();
    });
}

#[test]
fn no_ground_joins_two_lands_but_at_their_barrier() {
    let book = Rulebook::default();
    for seed in ["a", "b", "c", "d", "e", "f"] {
        let landscape = Landscape::new(book.quest(seed).unwrap());
        let quest = &landscape.quest;
        for tile in quest.cells.places().filter(|&tile| quest.cells[tile].is_level()) {
            assert!(landscape.footing(middle(tile)).0 > 0.55, "seed {seed}: {tile} cannot be stood on");
        }
        let is_at_barrier =
            |tile| quest.barriers.iter().any(|it| it.length > 0 && it.threshold().distance(middle(tile)) < 14.0);
        for tile in quest.cells.places().filter(|&tile| !is_at_barrier(tile)) {
            let around =
                [0.0, 0.25, 0.5, 0.75].map(|turn| landscape.footing(middle(tile) + direction(turn * TAU) * 5.0));
            let lands: BTreeSet<usize> = around.iter().filter(|it| it.0 > -0.5).map(|it| it.1).collect();
            assert!(lands.len() < 2, "seed {seed}: lands meet at {tile}");
        }
    }
}

#[test]
fn a_visitor_who_is_put_beyond_a_barrier_or_in_the_sea_is_sent_back() {
    let mut player = Player::new(Rulebook::default().quest("a").unwrap());
    let home = player.feet();
    for place in [middle(player.game.quest().acts[1].at), glam::vec2(-900.0, 4.0)] {
        player.visit.teleport(Position::from_metres(Vec3::new(place.x, 0.15 + EYE_HEIGHT, place.y).as_dvec3()));
        player.sync();
        assert!(player.feet().distance(home) < 0.1);
    }
}

#[test]
fn hints_tell_where_the_key_is_and_progress_comes_back() {
    let book = rulebook("Arc --> Home-Fire-Hunter\nHome --> LakeTown-IceDungeon");
    let mut player = Player::new(book.quest("a").unwrap());
    let (quest, unseen) = (player.game.quest().clone(), player.game.chart());
    for villager in
        (0..quest.actors.len()).filter(|&it| (quest.actors[it].kind, quest.actors[it].land) == (ActorKind::Person, 0))
    {
        player.deal_with(villager);
    }
    let (view, key) = (player.game.view(), &quest.actors[quest.barriers[0].key]);
    let (dungeon, way) = (&quest.buildings[key.inside.unwrap()].name, key.at - quest.start);
    let compass = if way.x.abs() > way.y.abs() {
        if way.x > 0 { "east" } else { "west" }
    } else if way.y > 0 {
        "south"
    } else {
        "north"
    };
    assert!(
        view.hints.iter().any(|hint| ["fire spell", dungeon, compass].iter().all(|word| hint.text.contains(word))),
        "{view:?}"
    );
    assert_eq!((view.aim, view.inventory.len()), (format!("Learn the fire spell in {dungeon}."), 0));

    player.deal_with(quest.barriers[0].key);
    assert_eq!(player.game.view().inventory[0].title, "Fire spell");
    let seen = |chart: &[bool]| chart.iter().filter(|&&it| it).count();
    assert!(seen(&unseen) < seen(&player.game.chart()) && seen(&player.game.chart()) < unseen.len() / 2);
    let mut again = Game::new(quest);
    again.restore(&[player.game.take_deeds(), vec![99_000_000, 1_999_999]].concat());
    assert_eq!((again.view().aim, again.chart()), (player.game.view().aim, player.game.chart()));
}

#[test]
fn a_fight_can_be_lost_or_fled_and_costs_nothing() {
    let mut game = Game::new(rulebook("Arc --> Home\nHome --> LakeTown-Usurper").quest("a").unwrap());
    let enemy =
        game.quest().actors.iter().position(|actor| actor.name == "usurper" && actor.role == Role::Extra).unwrap();
    let beside = game.place_of(enemy).unwrap() + Vec3::X;
    game.follow(beside, false);
    assert!(game.fight(Move::Flee));
    game.follow(beside, false);
    assert!(game.encounter.is_none() && game.act());
    assert!((0..40).take_while(|_| game.fight(Move::Dodge)).count() < 40);
    let woken = game.take_move().unwrap().position.metres().xz().as_vec2();
    assert!(woken.distance(middle(game.quest().start)) < 4.0 && !game.has(Deed::Done(enemy)));
}

#[test]
fn every_building_has_a_style_and_rooms_and_tiles_agree_on_it() {
    let mut own = OwnFiles::default();
    own.add("keep.style".into(), KEEP_STYLE.into());
    assert_eq!(own.compile().diagnostics, []);
    let landscape = Landscape::new(Rulebook::default().quest("harbour").unwrap());
    let (traditions, mut tiles) = (Traditions::default(), std::collections::BTreeMap::<TileKey, _>::new());
    for lot in &landscape.lots {
        let tile = tiles.entry(lot.id.tile).or_insert_with(|| landscape.make(lot.id.tile, false));
        let mut interior = traditions.interior(lot);
        assert_eq!(tile.lots[usize::from(lot.id.index)], *lot);
        assert!(interior.site.entrances.len() == 1 && !interior.build_all(Some(0)).is_empty(), "{}", lot.id);
    }
}

/// Saved progress and links point at these maps. To change one, raise `QUEST_VERSION` and keep the old generator.
#[test]
fn the_maps_of_version_one_never_change() {
    let digests = ["harbour", "", "7"].map(|seed| Rulebook::default().quest(seed).unwrap().digest());
    assert_eq!(digests, [1421890562, 2842850465, 4260012884]);
    assert_eq!([Deed::Done(4), Deed::Opened(1), Deed::Charted(9)].map(Deed::number), [1_000_004, 3_000_001, 6_000_009]);
}
