use serde_json::Value;

use crate::program::{ajar, assert_refused, json, text};

fn rooms(words: &[&str]) -> Vec<Value> {
    let plan = json(ajar().args(words));
    plan["storeys"].as_array().unwrap().iter().flat_map(|storey| storey["rooms"].as_array().unwrap().clone()).collect()
}

#[test]
fn one_house_comes_as_json_as_a_drawing_and_as_a_model() {
    let house = |format| ["house", "--seed=rose", "--area=180", "--format", format];
    let (rooms, svg, obj) = (rooms(&house("json")), text(ajar().args(house("svg"))), text(ajar().args(house("obj"))));
    assert_eq!(svg.matches(" m²<").count(), rooms.len());
    assert!([">main bedroom<", "\"swing\"", "\"window\"", "\"thing\""].iter().all(|part| svg.contains(part)));
    assert!(rooms.iter().all(|room| obj.contains(&format!("_{}\n", room["id"].as_str().unwrap()))));
    assert!(
        obj.contains("o roof\n") && ajar::internals::mesh::read_obj(obj.split("o kitchen").next().unwrap()).is_ok()
    );
    assert_ne!(svg, text(ajar().args(["house", "--seed=lily", "--area=180", "--format=svg"])));
}

#[test]
fn rules_come_from_a_file_for_a_lone_house_and_for_a_lot() {
    let path = format!("{}/cabin.rules", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, crate::bad_input::example().replace("hall", "alley").replace("alley:", "alley: as hall;"))
        .unwrap();
    let has = |rooms: Vec<Value>, name: &str| rooms.iter().any(|room| room["name"] == name);
    assert!(has(rooms(&["house", "--seed=a", "--area=80", "--rules", &path]), "alley"));

    let lots = json(ajar().args(["lots", "--seed=harbour", "--radius=2000"]));
    let lot = lots["lots"].as_array().unwrap().iter().find(|lot| lot["style"] == "Clapboard").unwrap();
    let lot = format!("--lot={}", lot["id"].as_str().unwrap());
    assert!(has(rooms(&["plan", "--seed=harbour", &lot]), "main_bedroom"));
    assert!(has(rooms(&["plan", "--seed=harbour", &lot, "--rules=japanese"]), "washroom"));
}

#[test]
fn bad_input_exits_1_with_its_cause() {
    let path = format!("{}/broken.rules", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, "// mine\nPublic --> room |\n").unwrap();
    for (words, cause) in [
        (["--rules", &*path], "broken.rules:2:17: expected a name after |"),
        (["--rules", "nowhere.rules"], "nowhere.rules: "),
        (["--area", "-5"], "from 50 to 350"),
        (["--area", "NaN"], "from 50 to 350"),
    ] {
        assert_refused(ajar().args(["house", "--seed=a"]).args(words), 1, cause);
    }
}
