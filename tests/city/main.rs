//! The endless city, from its layout to a visit in it.

mod command;
mod draw_list;
mod far;
#[path = "../layout/mod.rs"]
mod layout;
mod patch;
mod plan;
#[path = "../program/mod.rs"]
mod program;
#[path = "../scales/mod.rs"]
mod scales;
mod steady;
mod streaming;
mod visiting;
