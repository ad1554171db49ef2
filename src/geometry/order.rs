//! A stable sort whose code exists once.
//!
//! The standard library's is compiled anew for each type and comparison, which adds several kilobytes to the page's
//! download at every call.

use std::cmp::Ordering;

pub trait Order<T> {
    /// As [`slice::sort_by`].
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As [`slice::sort_by_key`].
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (a, b) in swaps(self.len(), &|a, b| compare(&self[a], &self[b])) {
            self.swap(a, b);
        }
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        for (a, b) in swaps(self.len(), &|a, b| keys[a].cmp(&keys[b])) {
            self.swap(a, b);
        }
    }
}

/// The swaps that sort `count` items, which `compare` knows by their present places.
#[inline(never)]
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources = merge_sorted(count, compare);
    let mut swaps = Vec::new();
    for start in 0..count {
        // Each cycle of the permutation is followed once, and marked as done on the way.
        let mut place = start;
        while sources[place] != start {
            swaps.push((place, sources[place]));
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
    swaps
}

/// The numbers below `count`, in order.
fn merge_sorted(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let (mut runs, mut merged, mut width) = (Vec::from_iter(0..count), vec![0; count], 1);
    while width < count {
        for (pair, places) in runs.chunks(2 * width).zip(merged.chunks_mut(2 * width)) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            for place in places {
                let is_right = left.is_empty() || !right.is_empty() && compare(right[0], left[0]).is_lt();
                let side = if is_right { &mut right } else { &mut left };
                (*place, *side) = (side[0], &side[1..]);
            }
        }
        (runs, merged, width) = (merged, runs, 2 * width);
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::hash;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for count in 0..80 {
            let mut expected: Vec<(u32, u32)> = (0..count).map(|index| (hash(index * count) % 9, index)).collect();
            let (mut by_key, mut by_comparison) = (expected.clone(), expected.clone());
            expected.sort_by_key(|item| item.0);
            by_key.order_by_key(|item| item.0);
            by_comparison.order_by(|a, b| a.0.cmp(&b.0));
            assert_eq!((&by_key, &by_comparison), (&expected, &expected));
        }
    }
}
