//! Reads records and the keywords between them, and finds the next record after unreadable text.

use std::ops::Range;

use super::names::Namespace;
use super::parser::{Parsed, Parser};
use super::skim::{self, is_line_break, keyword_len};
use crate::OwnedValue;
use crate::layout::LayoutId;
use crate::part21::header::schema_name;
use crate::segment::{Cause, Cell, FaultKind, Mark, MarkKind, Record, Run, Section, Unreadable};

/// How often the same text may be read in vain.
const MAX_REREADS: usize = 16;

impl Parser<'_> {
    /// Reads whatever starts before `end`, and stops after the end-of-file keyword.
    /// Adds the layout of each record to `layouts`. False if it met that keyword.
    pub(super) fn data(&mut self, end: usize, layouts: &mut Vec<LayoutId>) -> bool {
        loop {
            self.quick_records(end, layouts);
            self.skip_white_space();
            if self.pos >= end.min(self.input.len()) {
                return true;
            }
            let (start, checkpoint) = (self.pos, self.segment.checkpoint());
            let read = match self.peek() {
                b'#' => self.record().map(|layout| layouts.push(layout)),
                b'/' if self.skip_comment() => Ok(()),
                b'\\' if self.skip_directive() => Ok(()),
                b';' => Err(Cause::StraySemicolon),
                _ => match self.section_keyword() {
                    Ok(MarkKind::FileEnd) => return false,
                    other => other.map(drop),
                },
            };
            if let Err(cause) = read {
                self.segment.roll_back(checkpoint);
                self.skip_unreadable(start, cause);
            }
        }
    }

    /// Reads the record at `start` of text that an edit wrote.
    pub fn edited_record(mut self, start: usize) -> Parsed<LayoutId> {
        self.pos = start;
        self.record()
    }

    /// Where the text of each value is in the record at the start of the input, in the order of its
    /// cells, and where its closing bracket is. `None` if the values cannot be told apart.
    pub fn value_spans(mut self) -> Option<(Vec<Range<usize>>, usize)> {
        self.spans = Some(Vec::new());
        self.record_without_end().ok()?;
        Some((self.spans?, self.pos - 1))
    }

    #[inline]
    fn record(&mut self) -> Parsed<LayoutId> {
        let start = self.pos;
        let (number, layout) = self.record_without_end()?;
        self.terminator(start)?;
        let count = u16::try_from(self.stack.len()).map_err(|_| Cause::TooManyValues)?;
        let cells = self.segment.cells.len();
        self.segment.cells.extend_from_slice(&self.stack);
        let slots = self.layouts.get(layout).slots.len();
        if slots > self.stack.len() {
            self.segment.cells.resize(cells + slots, Cell::UNSET);
        }
        self.segment.records.push(Record {
            number,
            span: Run::between(start, self.pos),
            cells: cells as u32,
            count,
            flagged: self.faulted != 0,
        });
        Ok(layout)
    }

    /// Reads up to the closing bracket, and leaves the values on the stack.
    #[inline]
    fn record_without_end(&mut self) -> Parsed<(u64, LayoutId)> {
        let start = self.pos;
        self.start_record();
        self.pos += 1;
        let number = match self.instance_number() {
            Some(number) if !matches!(self.peek(), b'\r' | b'\n') => number,
            _ => self.wrapped_number(start)?,
        };
        if number == 0 {
            self.fault(FaultKind::NumberZero, start);
        }
        if self.peek_token() != b'=' {
            return Err(self.failure(Cause::NoEquals));
        }
        self.pos += 1;
        // One space here is common enough to be worth skipping without a call.
        self.pos += usize::from(self.peek() == b' ');
        if self.peek_token() == b'(' {
            return Ok((number, self.complex_instance()?));
        }
        let layout = match self.entity_with_values()? {
            Ok(entity) => LayoutId(entity),
            Err(name) => self.unknown_entity(&name),
        };
        Ok((number, layout))
    }

    /// The number of the record at `start`, which line breaks may split.
    #[cold]
    fn wrapped_number(&mut self, start: usize) -> Parsed<u64> {
        self.pos = start + 1;
        let is_inside = |byte: &&u8| matches!(byte, b'0'..=b'9' | b'\r' | b'\n');
        let len = self.rest().iter().take_while(is_inside).count();
        let text = self.rest()[..len].trim_ascii_end();
        if text.is_empty() {
            return Err(self.failure(Cause::NoRecord));
        }
        self.pos += text.len();
        if !text.iter().all(u8::is_ascii_digit) {
            self.fault(FaultKind::SplitToken, start);
        }
        let append =
            |number: u64, digit: &u8| number.checked_mul(10)?.checked_add((digit - b'0').into());
        let mut digits = text.iter().filter(|byte| byte.is_ascii_digit());
        digits.try_fold(0, append).ok_or(Cause::NumberTooLarge)
    }

    #[inline]
    pub(super) fn start_record(&mut self) {
        (self.faulted, self.slot) = (0, None);
        self.stack.clear();
    }

    /// Reads `NAME(values)`. The inner `Err` has a name that the schema lacks.
    #[inline]
    pub(super) fn entity_with_values(&mut self) -> Parsed<Result<u16, String>> {
        if !(self.peek().is_ascii_alphabetic() || matches!(self.peek(), b'!' | b'_')) {
            let is_scope = skim::starts_scope(self.rest());
            return Err(self.failure(if is_scope {
                Cause::Scope
            } else {
                Cause::NoEntity
            }));
        }
        let entity = self.name(Namespace::Entity);
        if self.peek_token() != b'(' {
            return Err(self.failure(Cause::NoParameters));
        }
        self.parameters::<true>(0)?;
        self.slot = None;
        Ok(entity)
    }

    /// Stores the name where the record's cells will follow it.
    pub(super) fn unknown_entity(&mut self, name: &str) -> LayoutId {
        let name = self.segment.push_text(name);
        self.segment.push_cell(name);
        LayoutId::UNKNOWN
    }

    /// Takes the semicolon. It may be missing where the next thing plainly starts.
    #[inline]
    pub(super) fn terminator(&mut self, start: usize) -> Parsed<()> {
        let (end, marks) = (self.pos, self.segment.marks.len());
        if self.peek_token() == b';' {
            self.pos += 1;
            return Ok(());
        }
        if !(self.rest().is_empty()
            || starts_item(self.rest())
            || self.rest().starts_with(b"FILE_"))
        {
            return Err(self.failure(Cause::TrailingText));
        }
        self.pos = end;
        self.segment.marks.truncate(marks);
        self.fault(FaultKind::MissingSemicolon, start);
        Ok(())
    }

    /// Takes the keyword if it is at the cursor, in any case.
    pub(super) fn take_keyword(&mut self, keyword: &str) -> bool {
        let len = keyword_len(self.rest(), keyword);
        self.pos += len.unwrap_or(0);
        len.is_some()
    }

    #[cold]
    fn section_keyword(&mut self) -> Parsed<MarkKind> {
        let (start, checkpoint) = (self.pos, self.segment.checkpoint());
        if let Some((section, len)) = skim::section_start(self.rest()) {
            self.pos += len;
            return self.whole_section(start, section);
        }
        let mut is_of_other_schema = false;
        let found = SECTION_KEYWORDS
            .into_iter()
            .find(|(keyword, _)| self.take_keyword(keyword));
        let (_, kind) = found.ok_or_else(|| self.failure(Cause::NoRecord))?;
        if kind == MarkKind::SectionStart && self.peek_token() == b'(' {
            let faults = self.segment.faults.len();
            self.start_record();
            self.parameters::<false>(0)?;
            let faults = &self.segment.faults[faults..];
            if faults.iter().any(|fault| fault.kind.is_lossy()) {
                return Err(Cause::NoRecord);
            }
            is_of_other_schema = self.names_other_schema();
        }
        let end = self.pos;
        self.pos = if self.peek_token() == b';' {
            self.pos + 1
        } else {
            end
        };
        self.segment.roll_back(checkpoint);
        if is_of_other_schema && let Ok(kind) = self.whole_section(start, Section::OtherSchema) {
            return Ok(kind);
        }
        Ok(self.mark(kind, start))
    }

    /// Whether the parameters of a `DATA` keyword, which are on the stack, name no schema of ours.
    fn names_other_schema(&self) -> bool {
        let values = self.owned_values();
        let Some(OwnedValue::List(names)) = values.get(1) else {
            return false;
        };
        let is_other = |name: &OwnedValue| {
            matches!(name, OwnedValue::Text(name) if !schema_name(name).is_empty()
                && !self.schema_names.iter().any(|ours| ours.eq_ignore_ascii_case(schema_name(name))))
        };
        !names.is_empty() && names.iter().all(is_other)
    }

    /// Goes past the rest of the section at `start`.
    fn whole_section(&mut self, start: usize, section: Section) -> Parsed<MarkKind> {
        self.pos = self
            .find_end(self.pos, skim::section_end)
            .ok_or(Cause::NoRecord)?;
        Ok(self.mark(MarkKind::Whole(section), start))
    }

    fn find_end(&mut self, from: usize, len: fn(&[u8]) -> Option<usize>) -> Option<usize> {
        let len = (!self.met_open_section)
            .then(|| len(&self.input[from..]))
            .flatten();
        self.met_open_section = len.is_none();
        Some(from + len?)
    }

    fn mark(&mut self, kind: MarkKind, start: usize) -> MarkKind {
        let span = Run::between(start, self.pos);
        self.segment.marks.push(Mark { kind, span });
        kind
    }

    /// Goes on at the next record or keyword after `start`, whatever quotes lie between: they are
    /// not to be trusted in a damaged record.
    #[cold]
    fn skip_unreadable(&mut self, start: usize, cause: Cause) {
        let reached = std::mem::replace(&mut self.pos, start + 1);
        let number = (self.input[start] == b'#')
            .then(|| self.instance_number())
            .flatten();
        let (known_end, cause) = match cause {
            Cause::StraySemicolon => (Some(start + semicolons_len(&self.input[start..])), cause),
            Cause::Scope => match self.find_end(reached, skim::scope_end) {
                None => (None, Cause::NoEntity),
                end => (end, cause),
            },
            _ => (None, cause),
        };
        let resumes = |&at: &usize| {
            let rest = &self.input[at..];
            let before = self.input[start..at]
                .iter()
                .rfind(|byte| !matches!(byte, b' ' | b'\t'));
            let is_at_start = matches!(before, Some(b';' | b'\n' | b'\r'));
            match rest[0] {
                // Within a line, `#1/*` may be a reference with a comment.
                b'#' => {
                    let after = rest[1..]
                        .iter()
                        .find(|byte| !matches!(byte, b'0'..=b'9' | b' '));
                    (is_at_start || after == Some(&b'=')) && starts_item(rest)
                }
                b'/' => is_at_start && skim::comment_start(rest).is_some(),
                _ => is_at_start && starts_item(rest),
            }
        };
        let is_candidate =
            |&at: &usize| matches!(self.input[at], b'#' | b'/' | b'E' | b'D' | b'e' | b'd');
        let end = known_end.or_else(|| {
            (start + 1..self.input.len())
                .filter(is_candidate)
                .find(resumes)
        });
        // A quote left open in the last record that has one runs to the end of a whole file.
        let cause = if end.is_some() && cause == Cause::EndOfFile {
            Cause::UnbalancedQuote
        } else {
            cause
        };
        self.pos = end.unwrap_or(self.input.len());
        // Open comments can lead record after record to the same `*/`, and through all that follows.
        self.reread += reached.saturating_sub(self.pos);
        if self.reread / MAX_REREADS > reached {
            self.comments_from = self.comments_from.max(reached);
        }
        self.segment.unreadable.push(Unreadable {
            span: Run::between(start, self.pos),
            cause,
            number,
        });
    }
}

const SECTION_KEYWORDS: [(&str, MarkKind); 3] = [
    ("DATA", MarkKind::SectionStart),
    ("ENDSEC", MarkKind::SectionEnd),
    ("END-ISO-10303-21", MarkKind::FileEnd),
];

pub(super) fn starts_with_keyword(text: &[u8], keyword: &str) -> bool {
    keyword_len(text, keyword).is_some()
}

/// The length of the semicolons that the text starts with, and of the white space between them.
pub(super) fn semicolons_len(text: &[u8]) -> usize {
    let len = text
        .iter()
        .take_while(|it| **it == b';' || it.is_ascii_whitespace())
        .count();
    text[..len].trim_ascii_end().len()
}

/// Whether the text starts like a record or with a section keyword.
pub(super) fn starts_item(text: &[u8]) -> bool {
    let followed_by = |at: usize, bytes: &[u8]| {
        text[at..]
            .trim_ascii_start()
            .first()
            .is_some_and(|next| bytes.contains(next))
    };
    if let [b'#', rest @ ..] = text {
        let is_inside = |byte: &&u8| byte.is_ascii_digit() || is_line_break(byte);
        let number = &rest[..rest.iter().take_while(is_inside).count()];
        return number.iter().any(u8::is_ascii_digit) && followed_by(1 + number.len(), b"=/");
    }
    let is_keyword = |(keyword, _): &(&str, _)| {
        keyword_len(text, keyword).is_some_and(|len| followed_by(len, b";("))
    };
    SECTION_KEYWORDS.iter().any(is_keyword)
}
