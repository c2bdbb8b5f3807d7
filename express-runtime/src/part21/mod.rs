//! ISO 10303-21, the clear-text encoding of instances: from text to a header and segments.

mod file;
pub(crate) mod header;
pub(crate) mod read;
mod source;

pub(crate) use file::{File, Insertion, Notes, Trailer};
pub use header::Header;
pub(crate) use header::{HeaderRecord, HeaderSection, STANDARD};
pub(crate) use read::{Decoding, Parser, section_parameters};
pub(crate) use source::Source;
