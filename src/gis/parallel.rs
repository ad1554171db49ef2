//! Work on all cores, with results in the order that one core would give. A browser's worker has one.

#[cfg(not(target_arch = "wasm32"))]
use rayon::prelude::*;

pub fn cores() -> usize {
    #[cfg(not(target_arch = "wasm32"))]
    return rayon::current_num_threads();
    #[cfg(target_arch = "wasm32")]
    1
}

/// Does `work` for each index below `count`.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    #[cfg(not(target_arch = "wasm32"))]
    return (0..count).into_par_iter().map(work).collect();
    #[cfg(target_arch = "wasm32")]
    (0..count).map(work).collect()
}

/// Does `work` for each index below `count`, and hands each index and result in turn to `take` until that fails. The
/// next `batch` of results is made while the last is taken, so no more than two are ever in memory.
pub fn stream<T: Send, E>(
    count: usize,
    batch: usize,
    work: impl Fn(usize) -> T + Send + Sync,
    mut take: impl FnMut(usize, T) -> Result<(), E>,
) -> Result<(), E> {
    let mut made = Vec::new();
    for first in (0..count + batch).step_by(batch) {
        let (last, length) = (std::mem::take(&mut made), count.saturating_sub(first).min(batch));
        let mut make = || made = map(length, |index| work(first + index));
        let take_last =
            || (first.saturating_sub(batch)..).zip(last).try_for_each(|(index, result)| take(index, result));
        #[cfg(not(target_arch = "wasm32"))]
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| make());
            take_last()
        })?;
        #[cfg(target_arch = "wasm32")]
        take_last().map(|()| make())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_gives_every_result_in_order_and_stops_at_a_failure() {
        for count in [0, 1, 7, 8, 9, 100] {
            let mut taken = Vec::new();
            let take = |index, result| (index < 50).then(|| taken.push((index, result))).ok_or(index);
            assert_eq!(stream(count, 8, |index| index * 3, take), if count > 50 { Err(50) } else { Ok(()) });
            assert_eq!(taken, Vec::from_iter((0..count.min(50)).map(|index| (index, index * 3))));
        }
    }
}
