//! Rectangles of tiles.

use std::ops::{Index, IndexMut};

use glam::{IVec2, ivec2};

/// The steps to a tile's four neighbours: east, south, west and north.
pub const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];

/// The tiles from `min` to `max`, both included, row by row.
pub fn span(min: IVec2, max: IVec2) -> impl Iterator<Item = IVec2> + Clone {
    (min.y..=max.y).flat_map(move |row| (min.x..=max.x).map(move |column| ivec2(column, row)))
}

/// A rectangle of values, indexed by column and row.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid<T> {
    pub size: IVec2,
    /// Row by row.
    pub values: Vec<T>,
}

impl<T: Clone> Grid<T> {
    pub fn new(size: IVec2, value: T) -> Self {
        Self { size, values: vec![value; (size.x * size.y) as usize] }
    }

    #[inline(always)]
    pub fn holds(&self, at: IVec2) -> bool {
        (at.x as u32) < self.size.x as u32 && (at.y as u32) < self.size.y as u32
    }

    #[inline(always)]
    pub fn get(&self, at: IVec2) -> Option<&T> {
        if self.holds(at) { Some(&self[at]) } else { None }
    }

    /// The value at `at`, or else the nearest on the edge.
    pub fn nearest(&self, at: IVec2) -> &T {
        &self[at.clamp(IVec2::ZERO, self.size - 1)]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        self.values.chunks(self.size.x as usize)
    }

    pub fn places(&self) -> impl Iterator<Item = IVec2> + use<T> {
        span(IVec2::ZERO, self.size - 1)
    }

    pub fn mapped<U>(&self, change: impl FnMut(&T) -> U) -> Grid<U> {
        Grid { size: self.size, values: self.values.iter().map(change).collect() }
    }
}

impl<T> Index<IVec2> for Grid<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, at: IVec2) -> &T {
        &self.values[(at.y * self.size.x + at.x) as usize]
    }
}

impl<T> IndexMut<IVec2> for Grid<T> {
    #[inline(always)]
    fn index_mut(&mut self, at: IVec2) -> &mut T {
        &mut self.values[(at.y * self.size.x + at.x) as usize]
    }
}
