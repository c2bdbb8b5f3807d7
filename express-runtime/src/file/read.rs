//! Reads input within its size limit.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{Error, ErrorKind, ReadOptions, Result};

pub(crate) fn check_size(size: u64, options: &ReadOptions) -> Result<()> {
    if size <= options.max_size {
        return Ok(());
    }
    let message = format!(
        "the input is past the size limit of {}",
        in_units(options.max_size)
    );
    Err(Error::new(ErrorKind::Limit, message))
}

fn in_units(bytes: u64) -> String {
    let whole = |&(shift, _): &(u32, &str)| bytes >= 1 << shift && bytes.trailing_zeros() >= shift;
    let (shift, unit) = [(30, "GiB"), (20, "MiB")]
        .into_iter()
        .find(whole)
        .unwrap_or((0, "bytes"));
    format!("{} {unit}", bytes >> shift)
}

fn reserve(bytes: &mut Vec<u8>, more: u64) -> Result<()> {
    bytes
        .try_reserve_exact(usize::try_from(more).unwrap_or(usize::MAX))
        .map_err(|source| {
            let size = in_units((bytes.len() as u64 + more).next_multiple_of(1 << 20));
            Error::new(
                ErrorKind::Limit,
                format!("there is not enough memory for {size} of input"),
            )
            .with_source(source)
        })
}

/// Reads a whole file, or refuses it by its size.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(Error::reading)?;
    let size = file.metadata().map_err(Error::reading)?.len();
    #[cfg(unix)]
    if size > BLOCK_SIZE as u64
        && let Some(bytes) = read_in_blocks(&file, size, options)?
    {
        return Ok(bytes);
    }
    read_stream(file, size, options)
}

#[cfg(unix)]
const BLOCK_SIZE: usize = 4 << 20;

/// Reads on all cores, since touching fresh memory is a good part of a load's time.
/// `None` if the file turns out not to have that size.
#[cfg(unix)]
fn read_in_blocks(file: &File, size: u64, options: &ReadOptions) -> Result<Option<Vec<u8>>> {
    use std::os::unix::fs::FileExt;

    check_size(size, options)?;
    // Zeroed memory costs nothing until it is touched, but asking for too much of it aborts.
    reserve(std::hint::black_box(&mut Vec::new()), size)?;
    let mut bytes = vec![0; size as usize];
    crate::memory::ask_for_huge_pages(&mut bytes);
    let offsets = (0..).step_by(BLOCK_SIZE);
    let mut blocks = Vec::from_iter(
        bytes
            .chunks_mut(BLOCK_SIZE)
            .zip(offsets)
            .map(|block| (block, false)),
    );
    crate::parallel::for_each_mut(&mut blocks, |((block, offset), is_read)| {
        *is_read = file.read_exact_at(block, *offset).is_ok();
    });
    let is_whole =
        blocks.iter().all(|(_, is_read)| *is_read) && matches!(file.read_at(&mut [0], size), Ok(0));
    Ok(is_whole.then_some(bytes))
}

/// Reads to the end, or up to the size limit. `expected` is a hint, and may be 0.
pub fn read_stream(mut input: impl Read, expected: u64, options: &ReadOptions) -> Result<Vec<u8>> {
    check_size(expected, options)?;
    let mut bytes = Vec::new();
    // One byte more than expected shows that the end is reached.
    let mut step = expected + 1;
    loop {
        reserve(&mut bytes, step)?;
        let read = input
            .by_ref()
            .take(step)
            .read_to_end(&mut bytes)
            .map_err(Error::reading)?;
        let size = bytes.len() as u64;
        check_size(size, options)?;
        if (read as u64) < step {
            return Ok(bytes);
        }
        step = (size / 2)
            .max(1 << 16)
            .min((options.max_size - size).saturating_add(1));
    }
}
