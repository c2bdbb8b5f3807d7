//! What the reader learns about a file apart from its records.

use super::{Decoding, HeaderSection, Source};
use crate::finding::{Check, Detail};

/// The file around the records.
#[derive(Clone)]
pub(crate) struct File {
    pub source: Source,
    pub header: HeaderSection,
    pub decoding: Decoding,
    pub notes: Notes,
    pub insertion: Insertion,
    /// Where reading stopped.
    pub end: usize,
    /// The start of text after that which is more than comments and padding.
    pub unread_trailer: Option<usize>,
}

/// Where new records go in the source.
#[derive(Clone, Copy)]
pub(crate) enum Insertion {
    /// Before the last `ENDSEC`.
    Before(usize),
    /// After the last record of a section that is never closed.
    After(usize),
    /// There is no data section.
    NewSection(usize),
}

/// Findings on the file as a whole.
#[derive(Clone, Default)]
pub(crate) struct Notes {
    /// Each with its offset in the source.
    pub placed: Vec<(Check, usize, String)>,
    /// Holds while the header has these schema identifiers.
    pub on_schema: Option<(Check, String, Vec<String>)>,
    /// From the reader of another format.
    pub given: Vec<(Check, Detail)>,
}

impl Notes {
    /// A file made of misplaced keywords needs no finding for each.
    const LIMIT: usize = 2000;

    pub fn add_at(&mut self, check: Check, offset: usize, message: impl Into<String>) {
        if self.placed.len() < Self::LIMIT {
            self.placed.push((check, offset, message.into()));
        }
    }
}
