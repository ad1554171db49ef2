//! Damaged input, and input just past each limit. `scripts/fuzz` runs the first for as long as one likes.

mod fuzzing;
mod limits;
#[allow(dead_code, reason = "the tests of maps use the rest")]
#[path = "../maps/made_up.rs"]
mod made_up;
mod mutation;
mod readers;
#[path = "../maps/saved.rs"]
mod saved;
#[path = "../scales/mod.rs"]
mod scales;
