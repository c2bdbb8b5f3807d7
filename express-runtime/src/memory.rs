//! Asks Linux for huge pages, so that a large array does not cause a page fault every 4 KiB.

/// For an array of many megabytes that is about to be filled. This halves the time that reading a
/// large file takes.
pub(crate) fn ask_for_huge_pages<T>(array: &mut [T]) {
    #[cfg(target_os = "linux")]
    advise(array, 2 << 20, libc::MADV_HUGEPAGE);
    let _ = array;
}

/// Has the system provide all pages of an array in one call, since all are about to be written.
pub(crate) fn prepare<T>(array: &mut [T]) {
    #[cfg(target_os = "linux")]
    advise(array, 4 << 10, libc::MADV_POPULATE_WRITE);
    let _ = array;
}

#[cfg(target_os = "linux")]
#[expect(
    unsafe_code,
    reason = "there is no safe way to advise on a vector's memory"
)]
fn advise<T>(array: &mut [T], alignment: usize, advice: libc::c_int) {
    let (start, size) = (array.as_mut_ptr().cast::<u8>(), size_of_val(array));
    let skipped = start.align_offset(alignment).min(size);
    let len = (size - skipped) / alignment * alignment;
    if len > 0 {
        // SAFETY: the range is whole pages within a slice that is borrowed mutably. Both kinds of
        // advice change how they are backed, and neither their content nor their mapping. A failure
        // does no harm.
        unsafe { libc::madvise(start.wrapping_add(skipped).cast(), len, advice) };
    }
}
