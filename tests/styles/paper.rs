//! The listings of Cullen and O'Sullivan's appendix, as printed.

use ajar::internals::facade::{Dresser, check};
use ajar::internals::shell::Shell;

use crate::{compile, drawn, lot};

fn listings() -> Option<String> {
    let Some(folder) = std::env::var_os("AJAR_TEST_DATA") else {
        eprintln!("AJAR_TEST_DATA is unset: left out the paper's Listings 8 to 11");
        return None;
    };
    let paper = std::fs::read_to_string(std::path::Path::new(&folder).join("papers/001_63ff4ff296109b79.txt")).unwrap();
    Some(paper.split("```").filter(|block| block.trim_start().starts_with("class ")).collect())
}

#[test]
fn the_listings_compile_together_and_the_children_add_ledges() {
    let Some(text) = listings() else { return };
    for (text, slips) in [(text.replace("| Tile |", "| TileC |"), 0), (text, 1)] {
        let compiled = compile(&text);
        let count = |words: &str| compiled.diagnostics.iter().filter(|found| found.message.contains(words)).count();
        assert_eq!((count("stand-in"), count("TileC"), compiled.diagnostics.len()), (9, slips, 9 + slips));

        let styles = compiled.styles.unwrap();
        let names: Vec<_> = check(&styles).unwrap().into_iter().map(|class| class.name).collect();
        assert_eq!(names, ["Building1", "Building2", "Building3"]);
        let [plain, sills, ledges] =
            ["Building1", "Building2", "Building3"].map(|name| drawn(&styles, &lot(name)).len());
        assert!(sills > plain && ledges > plain, "{plain} {sills} {ledges}");

        let lot = lot("Building1");
        let openings = Dresser::default().openings(&styles, &lot, &Shell::of(&lot), 2);
        assert!(openings.len() > 100);
        assert!(
            openings.iter().all(|hole| (hole.slot.right - hole.slot.left - 0.75).abs() < 1e-3 && hole.depth == 0.1)
        );
    }
}
