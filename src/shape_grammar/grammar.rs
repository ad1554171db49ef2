//! A compiled set of style files.

use litemap::LiteMap;

use super::program::Program;
use super::source::{Problem, Span};

pub const MAX_MODELS: usize = 1024;

/// No more are reported at once.
pub(super) const MAX_PROBLEMS: usize = 50;

/// A model as a style names it: one name for each level of detail, finest first.
#[derive(Clone, Debug)]
pub struct ModelUse {
    pub lods: Vec<(String, Span)>,
}

/// Style files, compiled together.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The classes that have a `FOOTPRINT` rule, in the order of the files.
    pub programs: Vec<Program>,
    pub models: Vec<ModelUse>,
    /// What signs say.
    pub texts: Vec<String>,
    /// The index of the program that each style name stands for.
    pub(super) styles: LiteMap<String, usize>,
}

/// Adds a problem that is new, if fewer than [`MAX_PROBLEMS`] are known or it is the first error.
pub(super) fn report(problems: &mut Vec<Problem>, problem: Problem) {
    let has_room = problems.len() < MAX_PROBLEMS || problem.is_error && problems.iter().all(|known| !known.is_error);
    if has_room && !problems.contains(&problem) {
        problems.push(problem);
    }
}
