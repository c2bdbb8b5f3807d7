//! Writes the source with only the edited records changed.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

use crate::part21::Insertion;
use crate::store::{IndexSet, RecordChange};
use crate::value::notation::{write_list, write_owned};
use crate::{OwnedValue, Store};

/// A range of the source, and what stands for it.
pub(crate) type Splice<'s> = (Range<usize>, Cow<'s, [u8]>);

pub(super) fn write(store: &Store, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let inserted = Vec::from_iter(store.inserted_records());
    write_spliced(
        store,
        &splices(
            store,
            store.touched_records(&IndexSet::default()),
            &inserted,
        ),
        &mut out,
    )?;
    out.flush()
}

/// Writes the source with the splices in it.
pub(crate) fn write_spliced(
    store: &Store,
    splices: &[Splice<'_>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let source = &store.file.source;
    let (mut pieces, mut done) = (Vec::with_capacity(2 * splices.len() + 1), 0);
    for (range, replacement) in splices {
        pieces.extend([
            &source.text[done.min(range.start)..range.start],
            replacement,
        ]);
        done = done.max(range.end);
    }
    pieces.push(&source.text[done..]);
    source.write_encoded(pieces, out)
}

/// The changes in the order of the source: those of the header, the `records` that get a new text or
/// are removed, and the `inserted` ones.
pub(crate) fn splices<'s>(
    store: &'s Store,
    records: Vec<RecordChange<'s>>,
    inserted: &[Cow<'_, [u8]>],
) -> Vec<Splice<'s>> {
    let (text, newline) = (&store.file.source.text, store.file.source.line_ending());
    let mut splices: Vec<Splice<'_>> = Vec::new();
    // Text that was made from another format is new too.
    let header = if store.is_modified() || store.file.source.original_lines.is_some() {
        store.file.header_for_new_text()
    } else {
        Cow::Borrowed(&store.file.header)
    };
    for record in header.records.iter().filter(|record| record.is_edited) {
        let mut new = header_record(&record.keyword, &record.values).into_bytes();
        if record.span.is_empty() {
            new.extend_from_slice(newline);
        }
        splices.push((record.span.clone(), new.into()));
    }
    for (span, replacement) in records {
        splices.push(match replacement {
            Some(record) => (span, record),
            None => (with_own_line(text, span), Cow::default()),
        });
    }
    let inserted = inserted.join(newline);
    if !inserted.is_empty() {
        let (at, pieces): (usize, &[&[u8]]) = match store.file.insertion {
            Insertion::Before(at) => (at, &[&inserted, newline]),
            Insertion::After(at) => (at, &[newline, &inserted, newline]),
            Insertion::NewSection(at) => (
                at,
                &[newline, b"DATA;", newline, &inserted, newline, b"ENDSEC;"],
            ),
        };
        splices.push((at..at, pieces.concat().into()));
    }
    tiny_sort::stable::sort_by_key(&mut splices, |(range, _)| range.start);
    splices
}

pub(crate) fn header_record(keyword: &str, values: &[OwnedValue]) -> String {
    let mut text = keyword.to_owned();
    write_list(&mut text, values, write_owned).expect("a string takes every write");
    text + ";"
}

/// The span with its whole line, if nothing else is on it.
fn with_own_line(text: &[u8], span: Range<usize>) -> Range<usize> {
    let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
    let start = span.start - text[..span.start].iter().rev().take_while(is_blank).count();
    let end = span.end + text[span.end..].iter().take_while(is_blank).count();
    match (&text[..start], &text[end..]) {
        ([.., b'\r' | b'\n'], [b'\r', b'\n', ..]) => start..end + 2,
        ([.., b'\r' | b'\n'], [b'\r' | b'\n', ..]) => start..end + 1,
        _ => span,
    }
}
