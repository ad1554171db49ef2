//! The steps of progress, and the numbers by which they are saved.

/// The side of the squares in which the map fills in, in tiles.
pub const CHART_BLOCK: i32 = 4;

/// One step of progress, with the index of what it is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deed {
    /// An actor has been heard, taken, beaten or helped.
    Done(usize),
    /// A barrier has been looked at, or opened.
    Examined(usize),
    Opened(usize),
    /// A side quest has been taken on.
    Asked(usize),
    /// A town.
    Visited(usize),
    /// A square of the map, counted row by row.
    Charted(usize),
}

impl Deed {
    /// What is saved: its kind in millions, plus its index. These numbers never change.
    pub const fn number(self) -> u32 {
        let (kind, index) = match self {
            Self::Done(index) => (1, index),
            Self::Examined(index) => (2, index),
            Self::Opened(index) => (3, index),
            Self::Asked(index) => (4, index),
            Self::Visited(index) => (5, index),
            Self::Charted(index) => (6, index),
        };
        kind * 1_000_000 + index as u32
    }
}
