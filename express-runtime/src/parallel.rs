//! Runs work on all cores with the `parallel` feature, and else on one. Results keep their order.

use std::cell::Cell;
use std::sync::OnceLock;

#[cfg(feature = "parallel")]
use rayon::prelude::*;

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// A small model is done before a thread pool has started.
#[cfg(feature = "parallel")]
fn is_worth_sharing(items: usize) -> bool {
    items > 1 && !IS_ALONE.get() && has_threads()
}

/// Starts rayon's pool, unless it runs already. Left to itself, rayon panics if the system gives it
/// no threads.
#[cfg(feature = "parallel")]
fn has_threads() -> bool {
    use std::error::Error;

    static STARTED: OnceLock<bool> = OnceLock::new();
    // The error for a pool that the program has started itself has no source.
    let start = || match rayon::ThreadPoolBuilder::new().build_global() {
        Ok(()) => true,
        Err(error) => error.source().is_none(),
    };
    is_pool_thread() || *STARTED.get_or_init(start)
}

pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if is_worth_sharing(items.len()) {
        return items.par_iter().with_max_len(1).map(&work).collect();
    }
    items.iter().map(work).collect()
}

/// The results of `work` that are there, in the order of the items. With the feature `parallel`, all
/// cores share a long slice.
pub fn filter_map<T: Sync, R: Send>(
    items: &[T],
    work: &(dyn Fn(&T) -> Option<R> + Sync),
) -> Vec<R> {
    const BATCH: usize = 2048;
    let batches = Vec::from_iter(items.chunks(BATCH));
    let done = map(&batches, |batch| {
        Vec::from_iter(batch.iter().filter_map(work))
    });
    done.into_iter().flatten().collect()
}

pub(crate) fn for_each_mut<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    #[cfg(feature = "parallel")]
    if is_worth_sharing(items.len()) {
        return items.par_iter_mut().with_max_len(1).for_each(&work);
    }
    items.iter_mut().for_each(work);
}

fn is_pool_thread() -> bool {
    #[cfg(feature = "parallel")]
    return rayon::current_thread_index().is_some();
    #[cfg(not(feature = "parallel"))]
    false
}

/// Like `get_or_init`, for a `build` that works in parallel.
///
/// A pool thread that waits for a parallel build takes up other work meanwhile, which may ask for
/// this very value. Such a thread therefore builds it alone.
#[inline]
pub(crate) fn once<T>(cell: &OnceLock<T>, build: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        if is_pool_thread() {
            let before = IS_ALONE.replace(true);
            let value = cell.get_or_init(build);
            IS_ALONE.set(before);
            return value;
        }
        // Built outside the lock, which pool threads may be waiting for.
        let value = build();
        cell.get_or_init(|| value)
    })
}
