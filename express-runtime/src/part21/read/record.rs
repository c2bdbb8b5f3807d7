//! Records, the keywords between them, and the way on after text that is neither.

use std::ops::Range;

use super::parser::{Namespace, Parsed, Parser};
use crate::layout::LayoutId;
use crate::segment::{Cause, Cell, FaultKind, Mark, MarkKind, Record, Run, Unreadable};

/// How often the same text may be read in vain.
const MAX_REREADS: usize = 16;

impl Parser<'_> {
    /// Reads whatever starts before `end`, and stops after the end-of-file keyword.
    /// Returns the layout of each record.
    pub(super) fn data(&mut self, end: usize) -> Vec<LayoutId> {
        let mut layouts = Vec::with_capacity(self.segment.records.capacity());
        loop {
            self.skip_white_space();
            if self.pos >= end.min(self.input.len()) {
                return layouts;
            }
            let (start, checkpoint) = (self.pos, self.segment.checkpoint());
            let read = match self.peek() {
                b'#' => self.record().map(|layout| layouts.push(layout)),
                b'/' if self.skip_comment() => Ok(()),
                _ => match self.section_keyword() {
                    Ok(MarkKind::FileEnd) => return layouts,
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
            return Err(self.failure(Cause::NoEntity));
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
        let found = starts_with_keyword(self.rest(), keyword);
        self.pos += if found { keyword.len() } else { 0 };
        found
    }

    #[cold]
    fn section_keyword(&mut self) -> Parsed<MarkKind> {
        let (start, checkpoint) = (self.pos, self.segment.checkpoint());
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
        }
        let end = self.pos;
        self.pos = if self.peek_token() == b';' {
            self.pos + 1
        } else {
            end
        };
        self.segment.roll_back(checkpoint);
        self.segment.marks.push(Mark {
            kind,
            span: Run::between(start, self.pos),
        });
        Ok(kind)
    }

    /// Goes on at the next record or keyword after `start`, whatever quotes lie between: they are
    /// not to be trusted in a damaged record.
    #[cold]
    fn skip_unreadable(&mut self, start: usize, cause: Cause) {
        let reached = std::mem::replace(&mut self.pos, start + 1);
        let number = (self.input[start] == b'#')
            .then(|| self.instance_number())
            .flatten();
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
                b'/' => is_at_start && rest.starts_with(b"/*"),
                _ => is_at_start && starts_item(rest),
            }
        };
        let is_candidate =
            |&at: &usize| matches!(self.input[at], b'#' | b'/' | b'E' | b'D' | b'e' | b'd');
        let end = (start + 1..self.input.len())
            .filter(is_candidate)
            .find(resumes);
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
    text.split_at_checked(keyword.len())
        .is_some_and(|(word, rest)| {
            word.eq_ignore_ascii_case(keyword.as_bytes())
                && !rest
                    .first()
                    .is_some_and(|&next| next.is_ascii_alphanumeric() || next == b'_')
        })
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
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        return digits > 0 && followed_by(1 + digits, b"=/");
    }
    let is_keyword = |(keyword, _): &(&str, _)| {
        starts_with_keyword(text, keyword) && followed_by(keyword.len(), b";(")
    };
    SECTION_KEYWORDS.iter().any(is_keyword)
}
