use std::io::Write;

use clap::Args;

use super::Outcome;

/// Make a quest world
#[derive(Args)]
pub struct Arguments {}

pub fn run(_: &Arguments, _: &mut impl Write) -> Outcome {
    Err("this build makes no quests".into())
}
