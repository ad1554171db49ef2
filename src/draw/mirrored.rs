//! An array that the GPU has a copy of, so that a frame uploads only what differs.

use std::ops::Range;

use bytemuck::Pod;

/// Changes with fewer bytes than this between them are one upload, as each call to the browser has a cost of its own.
const MAX_GAP: usize = 192;

pub struct Mirrored<T> {
    items: Vec<T>,
    changes: Vec<Range<usize>>,
}

impl<T> Default for Mirrored<T> {
    fn default() -> Self {
        Self { items: Vec::new(), changes: Vec::new() }
    }
}

impl<T: Pod + PartialEq> Mirrored<T> {
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The items that differ from the last frame's.
    pub fn changes(&self) -> &[Range<usize>] {
        &self.changes
    }

    pub fn begin_frame(&mut self) {
        self.changes.clear();
    }

    /// Replaces the items from `first` on, and grows to hold them.
    pub fn write(&mut self, first: usize, new: &[T]) {
        let known = self.items.len();
        if first + new.len() > known {
            self.items.resize(first + new.len(), T::zeroed());
            note(&mut self.changes, known..self.items.len(), 0);
        }
        for (index, (old, new)) in (first..).zip(self.items[first..].iter_mut().zip(new)) {
            if std::mem::replace(old, *new) != *new && index < known {
                note(&mut self.changes, index..index + 1, MAX_GAP / size_of::<T>());
            }
        }
    }
}

fn note(changes: &mut Vec<Range<usize>>, new: Range<usize>, gap: usize) {
    match changes.last_mut().filter(|last| (last.start..=last.end + gap).contains(&new.start)) {
        Some(last) => last.end = last.end.max(new.end),
        None => changes.push(new),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn a_copy_that_takes_only_the_changes_stays_equal() {
        let (mut rng, mut mirrored, mut copy) = (Rng::new(5), Mirrored::<u32>::default(), [u32::MAX; 2000]);
        for _ in 0..200 {
            mirrored.begin_frame();
            for _ in 0..3 {
                let new: Vec<u32> = (0..rng.seed() % 300).map(|_| u32::from(rng.chance(0.02))).collect();
                mirrored.write(rng.seed() as usize % 1700, &new);
            }
            mirrored.changes().iter().for_each(|at| copy[at.clone()].copy_from_slice(&mirrored.items()[at.clone()]));
            assert_eq!(mirrored.items(), &copy[..mirrored.items().len()]);
        }
        mirrored.begin_frame();
        mirrored.write(0, &copy[..1500]);
        assert!(mirrored.changes().is_empty());
    }
}
