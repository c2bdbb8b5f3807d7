//! Parses the header, and then the data in chunks that threads can share.

pub(crate) mod chunks;
mod complex;
pub(crate) mod header;
mod names;
mod parser;
mod quick;
mod record;
mod scalar;
pub(crate) mod sections;
mod skim;
mod string;
pub(crate) mod unsupported;
mod words;

pub(crate) use header::section_parameters;
pub(crate) use parser::Parser;
pub(crate) use skim::comment_body;
#[cfg(feature = "xml")]
pub(crate) use skim::comment_end;
pub(crate) use string::Decoding;
