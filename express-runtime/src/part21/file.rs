//! What the reader learns about a file apart from its records.

use std::borrow::Cow;
use std::ops::Range;

use super::{Decoding, HeaderSection, Source};
use crate::finding::{Check, Detail};
use crate::segment::MarkKind;

/// The file around the records.
#[derive(Clone)]
pub(crate) struct File {
    pub source: Source,
    pub header: HeaderSection,
    pub decoding: Decoding,
    pub notes: Notes,
    pub insertion: Insertion,
    pub trailer: Trailer,
}

/// What follows the end-of-file keyword.
#[derive(Clone, Default)]
pub(crate) struct Trailer {
    /// Its comments and signatures, as ranges of the source.
    pub marks: Vec<(MarkKind, Range<usize>)>,
    /// The start of text that is neither those nor padding.
    pub unread: Option<usize>,
}

impl File {
    /// The header for text that is written anew. It names the schema that the file was read by, if
    /// the reader was told to overrule the file's own header, and no edit has named another since.
    pub fn header_for_new_text(&self) -> Cow<'_, HeaderSection> {
        let mut header = Cow::Borrowed(&self.header);
        if let Some((given, used)) = &self.notes.renamed_schema
            && *given == header.fields.schema_identifiers
        {
            let mut fields = header.fields.clone();
            fields.schema_identifiers = vec![used.clone()];
            header.to_mut().set_fields(fields);
        }
        header
    }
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
    /// The header's schema identifiers, and the one that stands for them in new text.
    pub renamed_schema: Option<(Vec<String>, String)>,
    /// The instances that unsupported text defines, sorted. A reference to one is no further fault.
    pub unread_numbers: Vec<u64>,
    /// The instances that an `ANCHOR` section names, each with the offset of that section.
    pub anchored: Vec<(u64, usize)>,
    /// The offset of the first `SIGNATURE` section.
    pub signature: Option<usize>,
    /// From the reader of another format.
    pub given: Vec<(Check, Detail)>,
}

impl Notes {
    /// A file made of misplaced keywords needs no finding for each.
    const LIMIT: usize = 2000;

    pub fn is_unread(&self, number: u64) -> bool {
        self.unread_numbers.binary_search(&number).is_ok()
    }

    pub fn add_at(&mut self, check: Check, offset: usize, message: impl Into<String>) {
        if self.placed.len() < Self::LIMIT {
            self.placed.push((check, offset, message.into()));
        }
    }
}
