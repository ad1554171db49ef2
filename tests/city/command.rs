use ajar::internals::city::City;
use ajar::internals::tile::{LotId, Source};
use serde_json::Value;

use crate::program::{ajar, assert_refused, json, text};

fn listed(arguments: &[&str]) -> Vec<Value> {
    json(ajar().arg("lots").args(arguments))["lots"].as_array().unwrap().clone()
}

#[test]
fn it_lists_the_explorers_buildings_in_world_coordinates() {
    let mut city = City::new("harbour");
    let entries = listed(&["--seed", "harbour", "--at=-50000000000,300", "--radius", "250"]);
    assert!(entries.len() > 30);
    for entry in entries {
        let id: LotId = entry["id"].as_str().unwrap().parse().unwrap();
        let lot = &city.tile(id.tile).lots[usize::from(id.index)];
        assert_eq!((entry["kind"].as_str(), entry["style"].as_str()), (Some(lot.kind.name()), Some(&*lot.style)));
        assert!(
            entry["enterable"] == true
                && entry["height"].as_f64() > entry["storeys"].as_f64().map(|storeys| storeys * 2.5)
        );
        let corner = &entry["outline"][0][0];
        let distance = (corner[0].as_f64().unwrap() + 5e10).abs().max((corner[1].as_f64().unwrap() - 300.0).abs());
        assert!(distance < 350.0);
    }
}

#[test]
fn by_default_it_lists_500_metres_around_the_start() {
    let [default, wide, none] =
        [&[][..], &["--radius", "600"], &["--radius", "0"]].map(|more| listed(&[&["--seed", "x"], more].concat()));
    assert!(none.is_empty() && default.len() > 200 && wide.len() > default.len());
    assert!(default.iter().all(|entry| wide.contains(entry)));
}

#[test]
fn bad_input_exits_1_and_bad_usage_2() {
    let cases: [(&[&str], i32, &str); 5] = [
        (&["--seed", "x", "--radius", "-3"], 1, "--radius"),
        (&["--seed", "x", "--radius", "NaN"], 1, "--radius"),
        (&["--seed", "x", "--at=1e12,0"], 1, "--at"),
        (&["--seed", "x", "--at=north"], 2, "two numbers"),
        (&[], 2, "--seed"),
    ];
    for (arguments, code, cause) in cases {
        assert_refused(ajar().arg("lots").args(arguments), code, cause);
    }
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let text = |arguments: &[&str]| text(ajar().args(arguments));
    assert_eq!(text(&["--version"]).trim(), concat!("ajar ", env!("CARGO_PKG_VERSION")));
    let (help, completions) = (text(&["--help"]), text(&["completions", "bash"]));
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = Vec::from_iter(commands.map_while(|line| line.split_whitespace().next()));
    assert!(commands.len() > 9 && completions.contains("--no-instancing"));
    for command in commands.into_iter().filter(|command| *command != "help") {
        assert!(text(&[command, "--help"]).contains(&format!("  ajar {command} ")), "{command} has no example");
        assert!(completions.contains(&format!("ajar,{command})")), "{command} is not completed");
    }
}
