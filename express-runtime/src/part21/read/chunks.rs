//! Splits the data into chunks that threads read on their own.
//!
//! A chunk starts where the text looks like the start of a record. That is a guess, as a string or
//! a comment can look the same. It is confirmed when the chunk before ends exactly there; if not,
//! the stretch is read again from where that one did end. Chunks do not depend on the number of
//! threads, and the result is that of one pass from the start.

use std::ops::Range;

use super::record::starts_item;
use super::{Decoding, Parser};
use crate::layout::{LayoutId, Layouts};
use crate::parallel;
use crate::segment::{MarkKind, Origin, Segment};

/// Small enough to keep all cores busy, and large enough to pay for each chunk's set-up.
fn chunk_size(text: &[u8]) -> usize {
    if cfg!(fuzzing) {
        64
    } else {
        (text.len() / 64).clamp(256 << 10, 1 << 20)
    }
}

/// A segment's positions have 32 bits, so text with no place to split is still read in pieces.
const LARGEST_CHUNK: usize = 1 << 30;

pub(crate) struct Chunk {
    pub segment: Segment,
    /// The layout of each record.
    pub layouts: Vec<LayoutId>,
    /// The text that was read.
    pub span: Range<usize>,
}

impl Chunk {
    fn ends_file(&self) -> bool {
        self.segment
            .marks
            .last()
            .is_some_and(|mark| mark.kind == MarkKind::FileEnd)
    }
}

/// What all chunks of a file are read by.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub layouts: &'a Layouts,
    pub decoding: Decoding,
    /// The names that a `DATA` section may give the schema of the layouts.
    pub schema_names: &'a [&'a str],
}

pub(crate) fn read(text: &[u8], start: usize, context: Context<'_>) -> Vec<Chunk> {
    let read = |range: &Range<usize>| read_chunk(text, range.clone(), context);
    let ranges = split(text, start);
    let mut chunks: Vec<Chunk> = Vec::with_capacity(ranges.len());
    let mut pos = start;
    for (range, guess) in ranges.iter().zip(parallel::map(&ranges, read)) {
        let mut guess = Some(guess).filter(|guess| guess.span.start == pos);
        while pos < range.end && !chunks.last().is_some_and(Chunk::ends_file) {
            let chunk = guess.take().unwrap_or_else(|| read(&(pos..range.end)));
            pos = chunk.span.end;
            chunks.push(chunk);
        }
    }
    chunks
}

fn split(text: &[u8], start: usize) -> Vec<Range<usize>> {
    let record_in_window = |from: usize| {
        let window = &text[from..text.len().min(from + chunk_size(text))];
        let is_record = |&at: &usize| {
            window[..at].trim_ascii_end().ends_with(b";") && starts_item(&window[at..])
        };
        memchr::memchr_iter(b'#', window)
            .find(is_record)
            .map(|at| from + at)
    };
    let mut starts = vec![start];
    starts.extend(
        (start..text.len())
            .step_by(chunk_size(text))
            .skip(1)
            .filter_map(record_in_window),
    );
    starts.push(text.len());
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

fn read_chunk(text: &[u8], range: Range<usize>, context: Context<'_>) -> Chunk {
    let expected = range.len().min(2 * chunk_size(text));
    let mut segment = Segment {
        origin: Origin::Source(range.start),
        records: Vec::with_capacity(expected / 40),
        cells: Vec::with_capacity(expected / 8),
        ..Segment::default()
    };
    let mut parser = Parser::new(
        &text[range.start..],
        &mut segment,
        context.layouts,
        context.decoding,
    );
    parser.schema_names = context.schema_names;
    parser.cache_names();
    let layouts = parser.data(range.len().min(LARGEST_CHUNK));
    let span = range.start..range.start + parser.pos;
    segment.records.shrink_to_fit();
    segment.cells.shrink_to_fit();
    segment.text.shrink_to_fit();
    Chunk {
        segment,
        layouts,
        span,
    }
}
