//! The cursor over Part 21 text, and the values within brackets.

use std::borrow::Cow;
use std::ops::Range;

use super::Decoding;
use super::names::{Names, Namespace};
use super::skim::{comment_end, comment_start, directive_len, is_line_break};
use crate::layout::Layouts;
use crate::segment::{
    Cause, Cell, Fault, FaultKind, MAX_NESTING, Mark, MarkKind, Rare, Run, Segment,
};

pub(super) type Parsed<T> = Result<T, Cause>;

/// Appends what it reads to a segment. Positions count from the start of `input`.
pub(crate) struct Parser<'a> {
    pub(super) input: &'a [u8],
    pub(super) pos: usize,
    pub(super) segment: &'a mut Segment,
    pub(super) layouts: &'a Layouts,
    pub(super) decoding: Decoding,
    /// The values of the lists that are still open.
    pub(super) stack: Vec<Cell>,
    /// The position of the attribute being read.
    pub(super) slot: Option<u16>,
    /// One bit for each kind of fault that the record has.
    pub(super) faulted: u32,
    /// Where each attribute's text is, if an edit asks.
    pub(super) spans: Option<Vec<Range<usize>>>,
    /// Set for a chunk of a file, where it is worth its set-up.
    pub(super) names: Option<Names>,
    /// The last search for `*/`, so that many open comments do not each search the whole file.
    comment_search: Range<usize>,
    /// Where the text goes on after that `*/`.
    comment_found: Option<usize>,
    /// The names that a `DATA` section may give the schema.
    pub(super) schema_names: &'a [&'a str],
    /// Set once a section or a scope had no end, so that many do not each search the whole file.
    pub(super) met_open_section: bool,
    /// How much text was read in vain for unreadable records, and will be read again.
    pub(super) reread: usize,
    /// Comments that start before this count as never closed.
    pub(super) comments_from: usize,
}

impl<'a> Parser<'a> {
    pub fn new(
        input: &'a [u8],
        segment: &'a mut Segment,
        layouts: &'a Layouts,
        decoding: Decoding,
    ) -> Self {
        Self {
            // Spans have 32 bits. A record that reaches past them reads as cut off.
            input: &input[..input.len().min(u32::MAX as usize)],
            pos: 0,
            segment,
            layouts,
            decoding,
            stack: Vec::new(),
            slot: None,
            faulted: 0,
            spans: None,
            names: None,
            comment_search: 0..0,
            comment_found: None,
            schema_names: &[],
            met_open_section: false,
            reread: 0,
            comments_from: 0,
        }
    }

    /// The byte at the cursor; 0 at the end.
    #[inline(always)]
    pub(super) fn peek(&self) -> u8 {
        self.input.get(self.pos).copied().unwrap_or(0)
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.input[self.pos..]
    }

    /// Skips white space, comments and print directives, and gives the byte after them.
    #[inline(always)]
    pub(super) fn peek_token(&mut self) -> u8 {
        let byte = self.peek();
        if byte > b' ' && byte != b'/' && byte != b'\\' {
            byte
        } else {
            self.skip_to_token()
        }
    }

    fn skip_to_token(&mut self) -> u8 {
        loop {
            self.skip_white_space();
            match self.peek() {
                b'/' if self.skip_comment() => {}
                b'\\' if self.skip_directive() => {}
                other => return other,
            }
        }
    }

    #[inline]
    pub(super) fn skip_white_space(&mut self) {
        while self.peek().is_ascii_whitespace() {
            self.pos += 1;
        }
    }

    pub(super) fn skip_directive(&mut self) -> bool {
        let len = directive_len(self.rest());
        self.pos += len.unwrap_or(0);
        len.is_some()
    }

    /// False if no comment starts here, or if it is never closed.
    pub(super) fn skip_comment(&mut self) -> bool {
        let Some(len) = comment_start(self.rest()).filter(|_| self.pos >= self.comments_from)
        else {
            return false;
        };
        let from = self.pos + len;
        if !self.comment_search.contains(&from) {
            let found = comment_end(&self.input[from..]);
            self.comment_found = found.as_ref().map(|it| from + it.end);
            self.comment_search = from..found.map_or(self.input.len(), |it| from + it.start);
        }
        if let Some(end) = self.comment_found {
            let span = Run::between(self.pos, end);
            self.segment.marks.push(Mark {
                kind: MarkKind::Comment,
                span,
            });
            self.pos = end;
        }
        self.comment_found.is_some()
    }

    /// Notes a deviation of the text from `start` to the cursor.
    #[cold]
    pub(super) fn fault(&mut self, kind: FaultKind, start: usize) {
        if self.faulted & 1 << kind as u32 == 0 {
            self.faulted |= 1 << kind as u32;
            let (record, span) = (
                self.segment.records.len() as u32,
                Run::between(start, self.pos),
            );
            self.segment.faults.push(Fault {
                record,
                kind,
                span,
                slot: self.slot,
            });
        }
    }

    /// `cause`, unless the file ends here.
    #[cold]
    pub(super) fn failure(&self, cause: Cause) -> Cause {
        match self.rest() {
            [] => Cause::EndOfFile,
            rest if comment_start(rest).is_some() => Cause::OpenComment,
            _ => cause,
        }
    }

    /// Takes the letters, digits and underscores at the cursor.
    #[inline]
    pub(super) fn word(&mut self) -> &'a [u8] {
        const IS_WORD: [bool; 256] = {
            let (mut table, mut byte) = ([false; 256], 0);
            while byte < 128 {
                table[byte as usize] =
                    u8::is_ascii_alphanumeric(&byte) || matches!(byte, b'_' | b'!');
                byte += 1;
            }
            table
        };
        let rest = self.rest();
        let len = rest
            .iter()
            .position(|&byte| !IS_WORD[usize::from(byte)])
            .unwrap_or(rest.len());
        self.pos += len;
        &rest[..len]
    }

    /// Takes a name, and finds its position in a table. `Err` has the name if the table lacks it.
    pub(super) fn name(&mut self, namespace: Namespace) -> Result<u16, String> {
        let start = self.pos;
        if let Some((found, end)) = self
            .names
            .as_mut()
            .and_then(|it| it.find(self.input, start, namespace))
            && matches!(self.input[end], b'(' | b'.')
        {
            self.pos = end;
            return Ok(found);
        }
        self.word();
        let mut name = Cow::from(&self.input[start..self.pos]);
        // Writers that wrap at a fixed column split names.
        loop {
            let breaks = self
                .rest()
                .iter()
                .take_while(|byte| matches!(byte, b'\r' | b'\n'))
                .count();
            let next = self
                .rest()
                .get(breaks)
                .filter(|&&next| next.is_ascii_alphanumeric() || next == b'_');
            if next.is_none() {
                break;
            }
            self.pos += breaks;
            name.to_mut().extend_from_slice(self.word());
        }
        let (is_whole, is_upper) = (
            name.len() == self.pos - start,
            !name.iter().any(u8::is_ascii_lowercase),
        );
        if !is_whole {
            self.fault(FaultKind::SplitToken, start);
        }
        if !is_upper {
            self.fault(FaultKind::LowerCase, start);
        }
        let found = namespace.find(self.layouts.tables, &name);
        found.ok_or_else(|| String::from_utf8_lossy(&name).to_ascii_uppercase())
    }

    /// Reads from an opening bracket to its closing one, and leaves the values on the stack.
    /// `ATTRIBUTES` says that they are those of a record, and not of a list.
    #[inline]
    pub(super) fn parameters<const ATTRIBUTES: bool>(&mut self, depth: usize) -> Parsed<()> {
        self.pos += 1;
        if self.peek_token() == b')' {
            self.pos += 1;
            return Ok(());
        }
        let base = self.stack.len();
        loop {
            if ATTRIBUTES {
                self.slot = Some((self.stack.len() - base) as u16);
            }
            let first = self.peek_token();
            let start = self.pos;
            let value = self.value(first, depth)?;
            let mut end = self.pos;
            let cell = match (value, self.peek_token()) {
                (Some(cell), b',' | b')') => cell,
                _ => {
                    let cell;
                    (cell, end) = self.irregular(start)?;
                    cell
                }
            };
            self.stack.push(cell);
            if ATTRIBUTES && let Some(spans) = &mut self.spans {
                spans.push(start..end);
            }
            self.pos += 1;
            if self.input[self.pos - 1] == b')' {
                return Ok(());
            }
        }
    }

    /// `None` if the text is no value, which costs that value only.
    #[inline(always)]
    fn value(&mut self, first: u8, depth: usize) -> Parsed<Option<Cell>> {
        match first {
            b'\'' => self.string().map(Some),
            b'(' => self.list(depth + 1).map(Some),
            b'A'..=b'Z' | b'a'..=b'z' | b'!' => self.typed(depth + 1),
            _ => Ok(self.scalar(first)),
        }
    }

    fn list(&mut self, depth: usize) -> Parsed<Cell> {
        if depth > MAX_NESTING {
            return Err(Cause::TooDeep);
        }
        let base = self.stack.len();
        self.parameters::<false>(depth)?;
        let list = self.segment.push_list(&self.stack[base..]);
        self.stack.truncate(base);
        Ok(list)
    }

    fn typed(&mut self, depth: usize) -> Parsed<Option<Cell>> {
        let (start, base, faults) = (self.pos, self.stack.len(), self.segment.faults.len());
        let ty = self.name(Namespace::Type);
        if self.peek_token() != b'(' {
            // A bare word is no name, so its case is no fault of its own.
            self.forget_faults(faults);
            return Ok(None);
        }
        if depth > MAX_NESTING {
            return Err(Cause::TooDeep);
        }
        self.parameters::<false>(depth)?;
        let cell = match (&self.stack[base..], ty) {
            (&[inner], Ok(ty)) => {
                Cell::typed(crate::tables::TypeId(ty), self.segment.push_cell(inner))
            }
            (&[inner], Err(name)) => {
                let name = self.segment.push_str(&name);
                self.segment.push_rare(Rare::UnknownTyped(name, inner))
            }
            _ => self.damaged(start),
        };
        self.stack.truncate(base);
        Ok(Some(cell))
    }

    /// Takes everything from `start` to the next delimiter as one value, so that a damaged number
    /// is never read as its valid prefix. Gives the end of the value too.
    #[cold]
    fn irregular(&mut self, start: usize) -> Parsed<(Cell, usize)> {
        let failure = self.failure(Cause::UnbalancedBracket);
        match self.input.get(start) {
            Some(b'\'') if matches!(self.peek(), b';' | b'#') => return Err(failure),
            Some(b'\'') => return Err(self.failure(Cause::UnbalancedQuote)),
            Some(b'(') => return Err(failure),
            _ => self.pos = start,
        }
        if let Some(rejoined) = self.rejoined(start) {
            return Ok(rejoined);
        }
        self.go_back(start);
        let mut open = 0_usize;
        loop {
            match self.peek() {
                b',' | b')' if open == 0 => break,
                b'(' => open += 1,
                b')' => open -= 1,
                b'\'' => return Err(Cause::UnbalancedQuote),
                b';' | b'=' => return Err(Cause::UnbalancedBracket),
                _ if self.pos == self.input.len() => return Err(Cause::EndOfFile),
                _ => {}
            }
            self.pos += 1;
        }
        Ok((self.damaged(start), self.pos))
    }

    /// Moves the cursor back, and forgets the comments after it.
    fn go_back(&mut self, start: usize) {
        self.pos = start;
        let marks = &mut self.segment.marks;
        marks.truncate(marks.partition_point(|mark| (mark.span.start as usize) < start));
    }

    /// Keeps only so many faults.
    fn forget_faults(&mut self, count: usize) {
        for fault in self.segment.faults.drain(count..) {
            self.faulted &= !(1 << fault.kind as u32);
        }
    }

    /// Reads a token that a line break splits, up to the next delimiter. Part 21 gives line breaks
    /// no meaning.
    fn rejoined(&mut self, start: usize) -> Option<(Cell, usize)> {
        let rest = &self.input[start..];
        let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || b"#.+-_\"\r\n".contains(byte);
        let split = rest[..rest.iter().take_while(is_inside).count()].trim_ascii_end();
        let token = Vec::from_iter(split.iter().copied().filter(|it| !is_line_break(it)));
        let first = *token.first().filter(|_| token.len() < split.len())?;
        let end = start + split.len();
        self.go_back(start);
        self.pos = end;
        if !matches!(self.peek_token(), b',' | b')') {
            return None;
        }
        let own = self.segment.faults.len();
        let mut parser = Parser::new(&token, self.segment, self.layouts, self.decoding);
        let cell = parser.scalar(first).filter(|_| parser.rest().is_empty());
        // Their positions count in the joined token, so they are noted again.
        let kinds = Vec::from_iter(self.segment.faults.drain(own..).map(|fault| fault.kind));
        let cell = cell?;
        // What the first part looked like on its own does not matter.
        let faults = self.segment.faults.iter();
        self.forget_faults(
            own - faults
                .rev()
                .take_while(|it| it.span.start as usize >= start)
                .count(),
        );
        let delimiter = std::mem::replace(&mut self.pos, end);
        for kind in kinds.into_iter().chain([FaultKind::SplitToken]) {
            self.fault(kind, start);
        }
        self.pos = delimiter;
        Some((cell, end))
    }

    fn damaged(&mut self, start: usize) -> Cell {
        let mut letters = self.input[start..self.pos]
            .iter()
            .filter(|it| !is_line_break(it));
        let is_named = matches!(
            (letters.next(), letters.next()),
            (Some(b'@'), Some(b'0'..=b'9' | b'A'..=b'Z')) | (Some(b'#'), Some(b'A'..=b'Z'))
        ) && letters
            .all(|&it| matches!(it, b'0'..=b'9' | b'A'..=b'Z' | b'_' | b' '));
        let kind = if is_named {
            FaultKind::NamedValue
        } else {
            FaultKind::DamagedValue
        };
        self.fault(kind, start);
        let text = self
            .segment
            .push_str(String::from_utf8_lossy(&self.input[start..self.pos]).trim());
        self.segment.push_rare(Rare::Damaged(text))
    }
}
