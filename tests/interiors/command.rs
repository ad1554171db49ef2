use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use serde_json::Value;

use crate::program::{ajar, assert_refused, json, text};

fn in_harbour(arguments: &[&str]) -> Command {
    let mut command = ajar();
    command.args(arguments).args(["--seed", "harbour"]);
    command
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// A building with a lift, and the flag that names it.
fn lot() -> (Value, String) {
    let lots = json(&mut in_harbour(&["lots", "--radius=300"]));
    let lot = list(&lots["lots"]).iter().find(|lot| (6..15).contains(&lot["storeys"].as_u64().unwrap())).unwrap();
    (lot.clone(), format!("--lot={}", lot["id"].as_str().unwrap()))
}

#[test]
fn the_json_plan_joins_every_room_to_the_street() {
    let (lot, flag) = lot();
    let plan = json(&mut in_harbour(&["plan", &flag]));
    assert_eq!(list(&plan["storeys"]).len() as u64, lot["storeys"].as_u64().unwrap());
    let mut neighbours: BTreeMap<Option<&str>, Vec<Option<&str>>> = BTreeMap::new();
    for portal in list(&plan["portals"]).iter().filter(|portal| portal["kind"] != "window") {
        let [a, b] = [0, 1].map(|side| portal["rooms"][side].as_str());
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let (mut open, mut reached) = (vec![None], BTreeSet::new());
    while let Some(room) = open.pop() {
        open.extend(neighbours[&room].iter().filter(|&&next| reached.insert(next)));
    }
    let rooms = list(&plan["storeys"]).iter().flat_map(|storey| list(&storey["rooms"]));
    assert_eq!(reached, rooms.map(|room| room["id"].as_str()).chain([None]).collect());
}

#[test]
fn the_drawing_of_a_level_names_its_rooms() {
    let (_, flag) = lot();
    let svg = text(&mut in_harbour(&["plan", &flag, "--format=svg", "--level=0"]));
    let plan = json(&mut in_harbour(&["plan", &flag, "--level=0"]));
    assert!(svg.starts_with("<svg ") && svg.contains(">lobby<") && !svg.contains("Level 1"));
    assert_eq!(svg.matches(" m²<").count(), list(&plan["storeys"][0]["rooms"]).len());
}

#[test]
fn an_unknown_lot_or_level_is_named_in_the_error() {
    let (_, flag) = lot();
    for (arguments, cause) in [
        (["--lot=0_0_9999", "--level=0"], "no lot 0_0_9999"),
        (["--lot=tower", "--level=0"], "\"tower\" is not a lot id"),
        ([&flag, "--level=400"], "no level 400"),
        ([&flag, "--level=-1"], "no level -1"),
    ] {
        assert_refused(&mut in_harbour(&["plan", arguments[0], arguments[1]]), 1, cause);
    }
}
