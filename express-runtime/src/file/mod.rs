//! Reads input within its size limit, and replaces a file so that it is never left half written.

#[cfg(unix)]
mod descriptor;
mod metadata;
mod read;
mod write;

pub(crate) use read::check_size;
pub use read::{read_file, read_stream};
pub use write::write_atomically;
