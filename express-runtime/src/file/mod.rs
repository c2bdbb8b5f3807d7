//! Reading input within its limit, and replacing a file without a moment in which it is broken.

#[cfg(unix)]
mod descriptor;
mod metadata;
mod read;
mod write;

pub(crate) use read::check_size;
pub use read::{read_file, read_stream};
pub use write::write_atomically;
