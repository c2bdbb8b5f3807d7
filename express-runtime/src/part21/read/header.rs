//! Reads everything before the first data section.

use super::record::{semicolons_len, starts_item, starts_with_keyword};
use super::sections::check_case;
use super::{Decoding, Parser};
use crate::finding::{Detail, checks};
use crate::layout::Layouts;
use crate::lookup::NO_SCHEMA;
use crate::part21::header::STANDARD;
use crate::part21::{HeaderRecord, HeaderSection, Notes, Source};
use crate::segment::{Cause, Cell, Content, Rare, Segment, excerpt};
use crate::{Error, ErrorKind, OwnedValue, Result};

pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const FIRST_LINE: &str = "ISO-10303-21";

/// Past this many records, the rest is read as data.
const MAX_RECORDS: usize = 1000;

/// Returns the header, and the offset after it.
pub(crate) fn read(
    source: &Source,
    decoding: Decoding,
    notes: &mut Notes,
) -> Result<(HeaderSection, usize)> {
    let (mut segment, layouts) = (Segment::default(), Layouts::new(&NO_SCHEMA));
    let mut parser = Parser::new(&source.text, &mut segment, &layouts, decoding);
    let mut section = HeaderSection {
        unreadable: parser.first_lines(notes)?,
        ..HeaderSection::default()
    };
    for _ in 0..MAX_RECORDS {
        parser.skip_stray_semicolons(notes);
        let rest = parser.rest();
        if rest.is_empty() || starts_item(rest) || starts_with_keyword(rest, "ENDSEC") {
            break;
        }
        let (start, checkpoint) = (parser.pos, parser.segment.checkpoint());
        match parser.header_record(source) {
            Ok(record) => section.records.push(record),
            Err(cause) => {
                parser.segment.roll_back(checkpoint);
                parser.pos = next_record(parser.input, start);
                section.unreadable.get_or_insert(start);
                let message = cause.describe(&parser.input[start..parser.pos]);
                notes.add_at(checks::UNREADABLE_HEADER, start, message);
            }
        }
    }
    section.end = parser.pos;
    parser.expect_keyword("ENDSEC", notes);
    let end = parser.pos;
    section.comments = segment.marks.iter().map(|mark| mark.span.range()).collect();
    section.fill_fields();
    Ok((section, end))
}

/// The parameters of a `DATA` keyword that was read, given with its text.
pub(crate) fn section_parameters(text: &[u8], decoding: Decoding) -> Option<Vec<OwnedValue>> {
    let (mut segment, layouts) = (Segment::default(), Layouts::new(&NO_SCHEMA));
    let mut parser = Parser::new(text, &mut segment, &layouts, decoding);
    parser.entity_with_values().ok().map(drop)?;
    Some(parser.owned_values())
}

fn starts_header_record(text: &[u8]) -> bool {
    STANDARD
        .iter()
        .any(|keyword| starts_with_keyword(text, keyword))
}

fn next_record(text: &[u8], after: usize) -> usize {
    let resumes = |&at: &usize| starts_header_record(&text[at..]) || starts_item(&text[at..]);
    (after + 1..text.len()).find(resumes).unwrap_or(text.len())
}

impl Parser<'_> {
    /// Returns the start of any text before them.
    fn first_lines(&mut self, notes: &mut Notes) -> Result<Option<usize>> {
        if self.input.starts_with(BYTE_ORDER_MARK) {
            self.pos = BYTE_ORDER_MARK.len();
        }
        self.peek_token();
        let rest = self.rest();
        let is_keyword = [FIRST_LINE, "HEADER"]
            .iter()
            .any(|word| starts_with_keyword(rest, word));
        let mut unread = None;
        if !(is_keyword || starts_header_record(rest) || starts_item(rest)) {
            let first_line = format!("{FIRST_LINE};");
            let found = memchr::memmem::find(&rest[..rest.len().min(4096)], first_line.as_bytes());
            let skipped = found
                .filter(|_| known_format(rest).is_none())
                .ok_or_else(|| not_part21(rest))?;
            let message = format!(
                "text before {first_line} is not read: {}",
                excerpt(&rest[..skipped])
            );
            notes.add_at(checks::SECTIONS, self.pos, message);
            unread = Some(self.pos);
            self.pos += skipped;
        }
        self.expect_keyword(FIRST_LINE, notes);
        self.expect_keyword("HEADER", notes);
        Ok(unread)
    }

    fn skip_stray_semicolons(&mut self, notes: &mut Notes) {
        while self.peek_token() == b';' {
            notes.add_at(
                checks::UNREADABLE_RECORD,
                self.pos,
                Cause::StraySemicolon.describe(b";"),
            );
            self.pos += semicolons_len(self.rest());
        }
    }

    fn expect_keyword(&mut self, keyword: &str, notes: &mut Notes) {
        self.skip_stray_semicolons(notes);
        let start = self.pos;
        if self.take_keyword(keyword) && self.peek_token() == b';' {
            self.pos += 1;
            check_case(&self.input[start..self.pos], start, notes);
        } else {
            notes.add_at(
                checks::SECTIONS,
                start,
                format!("{keyword}; is missing here"),
            );
        }
    }

    pub(super) fn owned_values(&self) -> Vec<OwnedValue> {
        self.stack
            .iter()
            .map(|&cell| owned(self.segment, cell))
            .collect()
    }

    fn header_record(&mut self, source: &Source) -> Result<HeaderRecord, Cause> {
        let start = self.pos;
        self.start_record();
        let keyword = self.entity_with_values()?.err().unwrap_or_default();
        self.terminator(start)?;
        let faults = self.segment.faults.drain(..).map(|fault| {
            let message = format!(
                "{keyword}: {}",
                fault.kind.describe(&self.input[fault.span.range()])
            );
            let line = Some(source.line_at(fault.span.start as usize));
            (
                fault.kind.check(),
                Detail {
                    line,
                    ..message.into()
                },
            )
        });
        let faults = faults.collect();
        let values = self.owned_values();
        Ok(HeaderRecord {
            keyword,
            values,
            span: start..self.pos,
            faults,
            is_edited: false,
        })
    }
}

/// A value that was read without a schema.
fn owned(segment: &Segment, cell: Cell) -> OwnedValue {
    let text = |run| segment.str(run).to_owned();
    match segment.content(cell) {
        Content::Derived => OwnedValue::Derived,
        Content::Integer(value) => value.into(),
        Content::Real(value) => value.into(),
        Content::Logical(value) => value.into(),
        Content::Number(number) => OwnedValue::Damaged(format!("#{number}")),
        Content::Text(run) => text(run).into(),
        Content::List(run) => segment.cells[run.range()]
            .iter()
            .map(|&member| owned(segment, member))
            .collect(),
        Content::Rare(position) => match segment.rare[position as usize] {
            Rare::UnknownItem(name) => OwnedValue::enumeration(text(name)),
            Rare::UnknownTyped(name, inner) => OwnedValue::typed(text(name), owned(segment, inner)),
            Rare::Binary(run) => OwnedValue::from_digits(segment.str(run)),
            Rare::Damaged(run) => OwnedValue::Damaged(text(run)),
            _ => OwnedValue::Unset,
        },
        _ => OwnedValue::Unset,
    }
}

fn known_format(text: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 10] = [
        (b"PK", "a zip archive"),
        (b"\x1F\x8B", "compressed with gzip"),
        (b"%PDF", "a PDF document"),
        (b"\xD0\xCF\x11\xE0", "an application's own compound file"),
        (
            b"version https://git-lfs",
            "a Git LFS pointer, whose content was not fetched",
        ),
        (b"<", "XML or HTML"),
        (b"{", "JSON"),
        (b"(*", "an EXPRESS schema"),
        (b"SCHEMA ", "an EXPRESS schema"),
        (b"/*", "a comment that is never closed"),
    ];
    SIGNATURES
        .iter()
        .find(|(signature, _)| text.starts_with(signature))
        .map(|(_, format)| *format)
}

fn not_part21(text: &[u8]) -> Error {
    let message = match known_format(text) {
        _ if text.is_empty() => "the input is empty".to_owned(),
        Some(format) => format!("the input is {format}, and not a STEP Part 21 file"),
        None => format!(
            "the input is not a STEP Part 21 file: it starts with {:?}, and not with {FIRST_LINE};",
            excerpt(&text[..text.len().min(24)])
        ),
    };
    Error::new(ErrorKind::Format, message)
}
