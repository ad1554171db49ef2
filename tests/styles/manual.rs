//! The examples in `docs/styles.md`.

use ajar::internals::facade::check;

use crate::{compile, drawn, lot, styles};

const MANUAL: &str = include_str!("../../docs/styles.md");

fn examples() -> impl Iterator<Item = &'static str> {
    MANUAL.split("```").filter_map(|block| block.strip_prefix("style\n"))
}

#[test]
fn every_example_compiles_and_changes_its_parents_look() {
    let parents = ["Brownstone", "Building", "Masonry", "Masonry", "BrickCottage"];
    assert_eq!(examples().count(), parents.len());
    for (example, parent) in examples().zip(parents) {
        let diagnostics = compile(example).diagnostics;
        assert!(diagnostics.iter().all(|found| found.message.contains("gargoyle")), "{diagnostics:?}");
        let (styles, shipped) = (styles(example), styles(""));
        let class = check(&styles).unwrap().remove(0);
        let (child, parent) = (lot(&class.name), lot(parent));
        assert!(class.openings > 60);
        assert!(drawn(&styles, &child) != drawn(&shipped, &parent) || styles.look(&child) != shipped.look(&parent));
    }
}

#[test]
fn the_commands_output_is_as_shown() {
    let report = serde_json::json!(check(&styles(examples().next().unwrap())).unwrap()).to_string();
    assert!(MANUAL.contains(&report), "{report}");
}
