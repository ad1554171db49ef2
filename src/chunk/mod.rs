//! The parts of the explorer's program that are downloaded after its first picture.
//!
//! `scripts/bundle/split.ts` cuts the linked program into a first module and one more for each [`Chunk`]. A function or
//! a constant goes into a chunk if every way to it leads through that chunk's gate, and [`Chunk::run`] opens a gate
//! only once its chunk is there. So a missing gate makes the first download larger, and never makes a call fail.
//!
//! Separate programs lost because rooms share the world's memory. A split by a profile lost because a path that the
//! profile had missed would have to stop the page for a download.

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};

/// Each may call those before it, so they are loaded in this order. `www/chunks.ts` lists them too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chunk {
    /// Moving about, all that is indoors, and the roofs of odd outlines. Every visit loads it.
    Interiors = 1,
    /// The ledger, the style compiler, the editors' commands, and the readers of models and of baked tiles.
    Tools = 2,
}

/// How many are loaded. A program has them all unless its page says otherwise.
static LOADED: AtomicU8 = AtomicU8::new(u8::MAX);

static HAS_MISSED: AtomicBool = AtomicBool::new(false);

#[derive(Debug, thiserror::Error)]
#[error("a part of the program is used before it has loaded")]
pub struct NotLoaded;

impl Chunk {
    pub fn set_loaded(count: u8) {
        LOADED.store(count, Ordering::Relaxed);
    }

    /// Whether any work has been left undone for lack of its chunk, since the last call.
    pub fn take_missed() -> bool {
        HAS_MISSED.swap(false, Ordering::Relaxed)
    }

    #[inline(always)]
    pub fn is_loaded(self) -> bool {
        LOADED.load(Ordering::Relaxed) >= self as u8
    }

    /// Does `work`, if this chunk is loaded. What only such work needs is left out of the first download.
    #[inline(always)]
    pub fn run<Work: FnOnce() -> R, R>(self, work: Work) -> Result<R, NotLoaded> {
        let gate: fn(Work) -> R = match self {
            Self::Interiors => interiors_gate,
            Self::Tools => tools_gate,
        };
        if !self.is_loaded() {
            HAS_MISSED.store(true, Ordering::Relaxed);
            return Err(NotLoaded);
        }
        // The call must go through the table of functions, which a chunk fills in as it loads.
        Ok(black_box(gate)(work))
    }
}

// The bundler finds gates by these names. Their assertions keep the compiler from merging one with another function.

fn interiors_gate<R>(work: impl FnOnce() -> R) -> R {
    assert!(Chunk::Interiors.is_loaded());
    work()
}

fn tools_gate<R>(work: impl FnOnce() -> R) -> R {
    assert!(Chunk::Tools.is_loaded());
    work()
}
