use std::collections::BTreeSet;

use ajar::internals::quest::{DEFAULT_RULES, Rulebook, export};
use serde_json::{Value, json};

use crate::rulebook;
use crate::solver::{Export, Solver, check};

/// Checks the quests of some seeds, and returns the kinds of barrier and of key that they had.
fn solve(book: &Rulebook, seeds: impl Iterator<Item = u32>, is_chain: bool) -> BTreeSet<String> {
    let mut seen = BTreeSet::new();
    for seed in seeds {
        let text = export::json(&book.quest(&seed.to_string()).unwrap_or_else(|error| panic!("seed {seed}: {error}")));
        let quest: Export = serde_json::from_str(&text).unwrap();
        check(&quest, is_chain).unwrap_or_else(|promise| panic!("seed {seed} breaks the promise: {promise}"));
        let inner = quest.barriers.iter().filter(|barrier| barrier.acts[0] == barrier.acts[1]).map(|_| "inner".into());
        seen.extend(quest.barriers.iter().map(|barrier| barrier.kind.clone()).chain(inner));
        seen.extend(quest.keys.into_iter().map(|key| key.kind));
    }
    seen
}

#[test]
fn ten_thousand_quests_can_be_finished_and_only_in_their_order() {
    let count = std::env::var("AJAR_QUESTS").map_or(10_000, |count| count.parse().unwrap());
    let (book, threads) = (&Rulebook::default(), std::thread::available_parallelism().map_or(1, usize::from).min(8));
    std::thread::scope(|scope| {
        for first in 0..threads as u32 {
            scope.spawn(move || {
                let seen = Vec::from_iter(solve(book, (first..count).step_by(threads), true));
                assert_eq!(seen, ["enemy", "gate", "inner", "item", "person", "portal", "skill", "toll"]);
            });
        }
    });
}

#[test]
fn the_solver_notices_a_leak_a_lost_key_an_overlap_and_an_enemy_in_town() {
    let text = export::json(&rulebook("Arc --> LakeTown-SkeletonKey-DesertTown").quest("a").unwrap());
    let verdict = |spoil: &dyn Fn(&mut Value)| {
        let mut quest: Value = serde_json::from_str(&text).unwrap();
        spoil(&mut quest);
        check(&serde_json::from_str(&quest.to_string()).unwrap(), true).err().unwrap_or_default()
    };
    let add = |quest: &mut Value, entity: Value| quest["entities"].as_array_mut().unwrap().push(entity);
    let open = |row: &mut Value| *row = row.as_str().unwrap().replace('#', ".").into();
    assert_eq!(verdict(&|_| {}), "");
    assert_eq!(verdict(&|it| it["map"].as_array_mut().unwrap().iter_mut().for_each(open)), "a barrier bars something");
    assert_eq!(verdict(&|it| it["keys"][0]["at"] = it["goal"].clone()), "the goal can be reached");
    assert_eq!(verdict(&|it| add(it, it["entities"][0].clone())), "nothing overlaps");
    assert_eq!(verdict(&|it| add(it, json!({"kind": "enemy", "at": it["start"]}))), "no enemy stands in a town");
}

#[test]
fn stories_of_other_shapes_keep_the_promises() {
    let long = DEFAULT_RULES.replace("Act | 2 * Act-Barrier-Act", "Act-Barrier-Middle if Act < 55 | Act if Act >= 55");
    assert_ne!(long, DEFAULT_RULES);
    solve(&rulebook(&long), 0..1, true);
    for (rules, is_chain) in [
        ("Arc --> LakeTown", true),
        ("Story --> Wolf-Ferry-Inn-Ship-Hunter", true),
        ("Arc --> A-Fire-A\nA --> LakeTown-DesertTown-MountainTown-IceDungeon-FireDungeon-FishSQ-SewerMazeSQ", true),
        ("Arc --> Big-Orc-Big\nBig: town; houses 40; lake", true),
        ("Arc --> Act-Ship-End\nAct --> LakeTown(Fire-IceDungeon, Ferry-Wolf)-HerbSQ\nEnd --> MarshTown", false),
        ("Arc --> Grow-Ice-Den-Camel\nDen --> Wolf-Hunter-Shop\nDen: dungeon; storeys 1", false),
    ] {
        solve(&rulebook(rules), 0..25, is_chain);
    }
}

#[test]
fn the_right_side_nests_in_the_left() {
    let book = rulebook("Arc --> Home-Ship-Away\nHome --> LakeTown-Wolf | Boar if Ship > 1\nAway: town");
    let quest: Value = serde_json::from_str(&export::json(&book.quest("").unwrap())).unwrap();
    let leaf = |name: &str, kind: &str| json!({"name": name, "kind": kind, "children": []});
    let home =
        json!({"name": "Home", "children": [leaf("LakeTown", "town"), leaf("Wolf", "enemy")], "edges": [[0, 1]]});
    let children = [home, leaf("Ship", "toll"), leaf("Away", "town")];
    assert_eq!(quest["story"], json!({"name": "Arc", "children": children, "edges": [[0, 1], [1, 2]]}));
}

#[test]
fn an_acts_area_follows_from_what_it_holds() {
    let book = rulebook("Arc --> Wolf-Fire-LakeTown-Ice-Full\nFull --> LakeTown-IceDungeon-FireDungeon-HerbSQ");
    for seed in ["a", "b", "c", "d"] {
        let text = export::json(&book.quest(seed).unwrap());
        let quest: Export = serde_json::from_str(&text).unwrap();
        let solver = Solver::new(&quest);
        let areas: Vec<usize> = quest.acts.iter().map(|act| solver.areas[solver.area(act.at)].1).collect();
        assert!(areas[0] * 3 < areas[1] * 2 && areas[1] * 4 < areas[2] * 3, "{areas:?}");
    }
}
