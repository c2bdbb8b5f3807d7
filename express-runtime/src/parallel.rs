//! Runs work on all cores with the `parallel` feature, and else on one. Results keep their order.

use std::cell::Cell;
#[cfg(feature = "parallel")]
use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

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
    let start = || match rayon_core::ThreadPoolBuilder::new().build_global() {
        Ok(()) => true,
        Err(error) => error.source().is_none(),
    };
    is_pool_thread() || *STARTED.get_or_init(start)
}

/// Calls `work` once with each position below `count`. It is not generic, so that rayon's code is
/// compiled once and not for each caller.
fn for_each_position(count: usize, work: &(dyn Fn(usize) + Sync)) {
    #[cfg(feature = "parallel")]
    if is_worth_sharing(count) {
        return share(0..count, work);
    }
    (0..count).for_each(work);
}

#[cfg(feature = "parallel")]
fn share(positions: Range<usize>, work: &(dyn Fn(usize) + Sync)) {
    let Range { start, end } = positions;
    if end - start == 1 {
        return work(start);
    }
    let middle = start.midpoint(end);
    rayon_core::join(|| share(start..middle, work), || share(middle..end, work));
}

pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let mut slots = Vec::new();
    slots.resize_with(items.len(), || Mutex::new(None));
    for_each_position(items.len(), &|position| {
        let result = work(&items[position]);
        *slots[position]
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    let mut results = Vec::with_capacity(items.len());
    for slot in slots {
        if let Ok(Some(result)) = slot.into_inner() {
            results.push(result);
        }
    }
    results
}

/// The results of `work` that are there, in the order of the items. With the feature `parallel`, all
/// cores share a long slice.
pub fn filter_map<T: Sync, R: Send>(
    items: &[T],
    work: &(dyn Fn(&T) -> Option<R> + Sync),
) -> Vec<R> {
    let batches = Vec::from_iter(items.chunks((items.len() / 64).clamp(256, 2048)));
    let mut done = map(&batches, |batch| {
        Vec::from_iter(batch.iter().filter_map(work))
    });
    let mut results = Vec::with_capacity(done.iter().map(Vec::len).sum());
    for batch in &mut done {
        results.append(batch);
    }
    results
}

pub(crate) fn for_each_mut<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    let count = items.len();
    let queue = Mutex::new(items.iter_mut());
    for_each_position(count, &|_| {
        let next = queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        if let Some(item) = next {
            work(item);
        }
    });
}

fn is_pool_thread() -> bool {
    #[cfg(feature = "parallel")]
    return rayon_core::current_thread_index().is_some();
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
