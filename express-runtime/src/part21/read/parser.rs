//! The cursor over Part 21 text, and the values within brackets.

use std::ops::Range;

use super::Decoding;
use crate::layout::Layouts;
use crate::segment::{
    Cause, Cell, Fault, FaultKind, MAX_NESTING, Mark, MarkKind, Rare, Run, Segment,
};
use crate::tables::Tables;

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
    names: NameCache,
    /// The last search for `*/`, so that many open comments do not each search the whole file.
    comment_search: Range<usize>,
    /// How much text was read in vain for unreadable records, and will be read again.
    pub(super) reread: usize,
    /// Comments that start before this count as never closed.
    pub(super) comments_from: usize,
}

/// The tables in which a name can be looked up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Namespace {
    Entity,
    Type,
    Item,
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
            names: NameCache::default(),
            comment_search: 0..0,
            reread: 0,
            comments_from: 0,
        }
    }

    /// Worth its set-up for a chunk of a file, but not for one record.
    pub(super) fn cache_names(&mut self) {
        self.names.0 = vec![None; NameCache::SIZE];
    }

    /// The byte at the cursor; 0 at the end.
    #[inline(always)]
    pub(super) fn peek(&self) -> u8 {
        self.input.get(self.pos).copied().unwrap_or(0)
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.input[self.pos..]
    }

    /// Skips white space and comments, and gives the byte after them.
    #[inline(always)]
    pub(super) fn peek_token(&mut self) -> u8 {
        let byte = self.peek();
        if byte > b' ' && byte != b'/' {
            byte
        } else {
            self.skip_to_token()
        }
    }

    fn skip_to_token(&mut self) -> u8 {
        loop {
            self.skip_white_space();
            if self.peek() != b'/' || !self.skip_comment() {
                return self.peek();
            }
        }
    }

    #[inline]
    pub(super) fn skip_white_space(&mut self) {
        while self.peek().is_ascii_whitespace() {
            self.pos += 1;
        }
    }

    /// False if no comment starts here, or if it is never closed.
    pub(super) fn skip_comment(&mut self) -> bool {
        if !self.rest().starts_with(b"/*") || self.pos < self.comments_from {
            return false;
        }
        let from = self.pos + 2;
        if !self.comment_search.contains(&from) {
            let found = memchr::memmem::find(&self.input[from..], b"*/");
            self.comment_search = from..found.map_or(self.input.len(), |at| from + at);
        }
        let end = self.comment_search.end + 2;
        if end <= self.input.len() {
            let span = Run::between(self.pos, end);
            self.segment.marks.push(Mark {
                kind: MarkKind::Comment,
                span,
            });
            self.pos = end;
        }
        end <= self.input.len()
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
            [b'/', b'*', ..] => Cause::OpenComment,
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
    #[inline]
    pub(super) fn name(&mut self, namespace: Namespace) -> Result<u16, String> {
        let (start, rest) = (self.pos, self.rest());
        let len = len_before_punctuation(rest);
        if matches!(rest.get(len), Some(b'(' | b'.'))
            && let Some(found) = self.names.get(self.input, &rest[..len], namespace)
        {
            self.pos += len;
            return Ok(found);
        }
        self.word();
        self.uncached_name(start, namespace)
    }

    #[cold]
    fn uncached_name(&mut self, start: usize, namespace: Namespace) -> Result<u16, String> {
        let mut name = self.input[start..self.pos].to_vec();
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
            name.extend_from_slice(self.word());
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
        if let Some(found) = found.filter(|_| is_whole && is_upper) {
            self.names.insert(
                &name,
                CachedName {
                    span: Run::between(start, self.pos),
                    namespace,
                    found,
                },
            );
        }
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
                    let cell = self.irregular(start)?;
                    end = self.pos;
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
            for fault in self.segment.faults.drain(faults..) {
                self.faulted &= !(1 << fault.kind as u32);
            }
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
    /// is never read as its valid prefix.
    #[cold]
    fn irregular(&mut self, start: usize) -> Parsed<Cell> {
        let failure = self.failure(Cause::UnbalancedBracket);
        match self.input.get(start) {
            Some(b'\'') if matches!(self.peek(), b';' | b'#') => return Err(failure),
            Some(b'\'') => return Err(self.failure(Cause::UnbalancedQuote)),
            Some(b'(') => return Err(failure),
            _ => self.pos = start,
        }
        let marks = &mut self.segment.marks;
        marks.truncate(marks.partition_point(|mark| (mark.span.start as usize) < start));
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
        Ok(self.rejoined(start).unwrap_or_else(|| self.damaged(start)))
    }

    /// Reads a token that a line break splits; Part 21 gives line breaks no meaning.
    fn rejoined(&mut self, start: usize) -> Option<Cell> {
        let mut token = self.input[start..self.pos].trim_ascii().to_vec();
        let split_len = token.len();
        token.retain(|byte| !matches!(byte, b'\r' | b'\n'));
        let first = *token.first().filter(|_| token.len() < split_len)?;
        let mut parser = Parser::new(&token, self.segment, self.layouts, self.decoding);
        // Its positions are not ours, so it must note no fault.
        parser.faulted = u32::MAX;
        let cell = parser.scalar(first).filter(|_| parser.rest().is_empty())?;
        self.fault(FaultKind::SplitToken, start);
        Some(cell)
    }

    fn damaged(&mut self, start: usize) -> Cell {
        self.fault(FaultKind::DamagedValue, start);
        let text = self
            .segment
            .push_str(String::from_utf8_lossy(&self.input[start..self.pos]).trim());
        self.segment.push_rare(Rare::Damaged(text))
    }
}

/// How many bytes come before the first one below `0`, searched eight at a time; 0 if none is
/// near.
#[inline]
fn len_before_punctuation(text: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    for (position, bytes) in text.as_chunks::<8>().0.iter().take(16).enumerate() {
        let bytes = u64::from_le_bytes(*bytes);
        let below = bytes.wrapping_sub(ONES * u64::from(b'0')) & !bytes & (ONES << 7);
        if below != 0 {
            return 8 * position + below.trailing_zeros() as usize / 8;
        }
    }
    0
}

impl Namespace {
    fn find(self, tables: &Tables, name: &[u8]) -> Option<u16> {
        match self {
            Self::Entity => tables.find_entity(name).map(|id| id.0),
            Self::Type => tables.find_type(name).map(|id| id.0),
            Self::Item => tables.find_item(name).map(|id| id.0),
        }
    }
}

/// Remembers where names were last seen and what they stood for, which beats a binary search.
#[derive(Default)]
struct NameCache(Vec<Option<CachedName>>);

#[derive(Clone, Copy)]
struct CachedName {
    span: Run,
    namespace: Namespace,
    found: u16,
}

impl NameCache {
    const SIZE: usize = 2048;

    #[inline]
    fn place(name: &[u8]) -> usize {
        use std::hash::Hasher;
        let mut hasher = rustc_hash::FxHasher::default();
        hasher.write(name);
        hasher.finish() as usize % Self::SIZE
    }

    #[inline]
    fn get(&self, input: &[u8], name: &[u8], namespace: Namespace) -> Option<u16> {
        let cached = (*self.0.get(Self::place(name))?)?;
        (cached.namespace == namespace && input[cached.span.range()] == *name)
            .then_some(cached.found)
    }

    fn insert(&mut self, name: &[u8], cached: CachedName) {
        if let Some(place) = self.0.get_mut(Self::place(name)) {
            *place = Some(cached);
        }
    }
}
