//! What quest worlds promise.
#![cfg(feature = "cli")]

mod bad_input;
mod command;
mod maps;
mod playing;
#[path = "../program/mod.rs"]
mod program;
mod solver;
mod walker;

use ajar::internals::quest::Rulebook;
use ajar::internals::shape_grammar::StyleFile;

fn rulebook(text: &str) -> Rulebook {
    Rulebook::read(StyleFile::new("test.rules", text)).unwrap()
}
