//! Splits the data into chunks that threads read on their own.
//!
//! A chunk starts where the text looks like the start of a record. That is a guess, as a string or
//! a comment can look the same. It is confirmed when the chunk before ends exactly there; if not,
//! the stretch is read again from where that one did end. Chunks do not depend on the number of
//! threads, and the result is that of one pass from the start.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::names::Names;
use super::record::starts_item;
use super::{Decoding, Parser};
use crate::layout::{LayoutId, Layouts};
use crate::segment::{MarkKind, Origin, Segment};
use crate::{memory, parallel};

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

/// A chunk is read in steps of this much text, and before each its memory is prepared.
const STEP: usize = 64 << 10;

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
    // Later chunks have the names of earlier ones, so each thread passes on what it has learnt.
    let known = Mutex::new(Vec::new());
    let known = || known.lock().unwrap_or_else(PoisonError::into_inner);
    let read = |range: &Range<usize>| {
        let spare = known().pop();
        let mut names = spare.or_else(|| Some(Names::new(context.layouts.tables)));
        let chunk = read_chunk(text, range.clone(), context, &mut names);
        known().extend(names);
        chunk
    };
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

fn read_chunk(
    text: &[u8],
    range: Range<usize>,
    context: Context<'_>,
    names: &mut Option<Names>,
) -> Chunk {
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
    parser.names = names.take();
    let (end, mut layouts) = (
        range.len().min(LARGEST_CHUNK),
        Vec::with_capacity(expected / 40),
    );
    let (mut step_end, mut before) = (STEP, [0; 2]);
    while parser.data(step_end.min(end), &mut layouts) && step_end < end {
        // The next step is likely to need as much memory as this one, for each byte of text.
        let Segment { records, cells, .. } = &mut *parser.segment;
        let now = [records.len(), cells.len()];
        let needed =
            |at: usize| (now[at] - before[at]).saturating_mul(STEP.min(end - step_end)) / STEP;
        prepare(records, needed(0));
        prepare(cells, needed(1));
        (step_end, before) = (step_end + STEP, now);
    }
    *names = parser.names.take();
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

fn prepare<T>(items: &mut Vec<T>, more: usize) {
    let spare = items.spare_capacity_mut();
    let len = more.min(spare.len());
    memory::prepare(&mut spare[..len]);
}
