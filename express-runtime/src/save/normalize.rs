//! Writes every record anew.

use std::fmt::Write as _;
use std::io::Write;

use super::splice::header_record;
use crate::finding::Printable;
use crate::layout::LayoutId;
use crate::part21::read::comment_body;
use crate::part21::{STANDARD, section_parameters};
use crate::segment::{Cause, FaultKind, Mark, MarkKind, Segment};
use crate::value::notation::{write_record, write_value};
use crate::{Error, ErrorKind, Instance, OwnedValue, Result, Store, parallel};

/// How many segments are turned into text at a time, which bounds the memory.
const BATCH: usize = 32;

/// A stretch of the data.
enum Piece {
    Records(String),
    Comment(String),
    /// `DATA;`, with any parameters.
    SectionStart(String),
    /// A whole section that is not read, as it was.
    Section(String),
}

pub(super) fn write(store: &Store, out: &mut dyn Write) -> Result<()> {
    if let Some((line, cause)) = unread_text(store).min_by_key(|(line, _)| line.unwrap_or(u64::MAX))
    {
        let line = line.map(|line| format!("line {line} ")).unwrap_or_default();
        let message = format!(
            "{line}cannot be rewritten without loss: {}",
            Printable(&cause)
        );
        return Err(Error::new(ErrorKind::Lossy, message));
    }
    let mut put = |text: &str| out.write_all(text.as_bytes()).map_err(Error::writing);
    put(&header(store))?;
    let (mut is_open, mut has_data) = (false, false);
    let mut put_piece = |piece: Piece| {
        let close = if is_open { "ENDSEC;\n" } else { "" };
        let (before, text, opens) = match piece {
            Piece::Comment(text) => return put(&text),
            Piece::Records(text) if text.is_empty() && has_data => return Ok(()),
            Piece::Records(text) => (if is_open { "" } else { "DATA;\n" }, text, true),
            Piece::SectionStart(text) => (close, text, true),
            Piece::Section(text) => (close, text, false),
        };
        (is_open, has_data) = (opens, has_data || opens);
        put(before).and_then(|()| put(&text))
    };
    for batch in store.loaded_segments().chunks(BATCH) {
        let pieces = parallel::map(batch, |segment| pieces(store, segment));
        pieces.into_iter().flatten().try_for_each(&mut put_piece)?;
    }
    let mut inserted = String::new();
    store
        .instances_in(store.inserted_indexes())
        .for_each(|instance| record(&mut inserted, instance));
    put_piece(Piece::Records(inserted))?;
    put_piece(Piece::Section("END-ISO-10303-21;\n".to_owned()))?;
    for (kind, span) in &store.file.trailer.marks {
        let text = &store.file.source.text[span.clone()];
        put(&match kind {
            MarkKind::Comment => comment(store, text),
            _ => section(text),
        })?;
    }
    out.flush().map_err(Error::writing)
}

fn pieces(store: &Store, segment: &Segment) -> Vec<Piece> {
    let text = store.text_of(segment);
    let mut pieces = Vec::new();
    let mut marks = segment.marks.iter().peekable();
    let piece = |mark: &Mark| {
        let text = &text[mark.span.range()];
        match mark.kind {
            MarkKind::Comment => Some(Piece::Comment(comment(store, text))),
            MarkKind::SectionStart => {
                let start = section_parameters(text, store.file.decoding)
                    .map_or("DATA;".to_owned(), |values| header_record("DATA", &values));
                Some(Piece::SectionStart(start + "\n"))
            }
            MarkKind::Whole(_) => Some(Piece::Section(section(text))),
            MarkKind::SectionEnd | MarkKind::FileEnd => None,
        }
    };
    for (index, original) in (segment.first..).zip(&segment.records) {
        let is_before_end = |mark: &&Mark| mark.span.range().end <= original.span.range().end;
        pieces.extend(std::iter::from_fn(|| marks.next_if(is_before_end)).filter_map(piece));
        if !matches!(pieces.last(), Some(Piece::Records(_))) {
            pieces.push(Piece::Records(String::new()));
        }
        if let (Some(Piece::Records(records)), Some(instance)) =
            (pieces.last_mut(), store.live(index))
        {
            record(records, instance);
        }
    }
    pieces.extend(marks.filter_map(piece));
    pieces
}

fn record(out: &mut String, instance: Instance<'_>) {
    let (values, layout) = (
        instance.values(),
        (instance.store().tables(), instance.layout()),
    );
    let value = |out: &mut String, at: usize| {
        values
            .get(at)
            .map_or(Ok(()), |value| write_value(out, value))
    };
    write_record(
        out,
        instance.number(),
        layout,
        instance.entity_name(),
        values.len(),
        value,
    )
    .expect("a string takes every write");
    out.push('\n');
}

fn section(text: &[u8]) -> String {
    String::from_utf8_lossy(text).replace("\r\n", "\n") + "\n"
}

/// The offset and the text of each section that is kept but not read.
pub(crate) fn whole_sections(store: &Store) -> impl Iterator<Item = (usize, &[u8])> {
    let in_data = store.loaded_segments().iter().flat_map(|segment| {
        let start = segment.source_start().unwrap_or(0);
        let place = move |span: std::ops::Range<usize>| start + span.start..start + span.end;
        segment
            .marks
            .iter()
            .map(move |mark| (mark.kind, place(mark.span.range())))
    });
    let marks = in_data.chain(store.file.trailer.marks.iter().cloned());
    let sections = marks.filter(|(kind, _)| matches!(kind, MarkKind::Whole(_)));
    sections.map(|(_, span)| (span.start, &store.file.source.text[span]))
}

fn comment(store: &Store, text: &[u8]) -> String {
    let body = store.file.decoding.decode(comment_body(text), &mut |_| {});
    ascii_comment(&format!("/*{body}*/"))
}

/// A comment on a line of its own, with what is not ASCII written as a string would have it.
pub(crate) fn ascii_comment(text: &str) -> String {
    let mut comment = String::new();
    for c in text.replace("\r\n", "\n").chars() {
        let (bytes, code) = (2 * c.len_utf16(), u32::from(c));
        match c {
            ' '..='~' | '\n' => comment.push(c),
            '\r' => comment.push('\n'),
            '\t' => comment.push(' '),
            _ => write!(comment, r"\X{bytes}\{code:00$X}\X0\", 2 * bytes)
                .expect("a string takes every write"),
        }
    }
    comment + "\n"
}

fn header(store: &Store) -> String {
    let section = store.file.header_for_new_text();
    let mut fields = section.fields.clone();
    if fields.implementation_level.is_empty() {
        fields.implementation_level = "2;1".to_owned();
    }
    if fields.schema_identifiers.is_empty() {
        fields.schema_identifiers = vec![store.tables().name.to_ascii_uppercase()];
    }
    let mut text = "ISO-10303-21;\nHEADER;\n".to_owned();
    text.extend(
        section
            .comments
            .iter()
            .map(|span| comment(store, &store.file.source.text[span.clone()])),
    );
    let positions = STANDARD.map(|keyword| section.position(keyword));
    for (keyword, position) in STANDARD.into_iter().zip(positions) {
        let record = position.map(|position| &section.records[position]);
        let unfit = record.filter(|record| !record.is_covered_by(&section.fields));
        let values = unfit.map_or_else(|| fields.values(keyword), |record| record.values.clone());
        text += &(header_record(keyword, &values) + "\n");
    }
    let others = section
        .records
        .iter()
        .enumerate()
        .filter(|(at, _)| !positions.contains(&Some(*at)));
    text.extend(others.map(|(_, record)| header_record(&record.keyword, &record.values) + "\n"));
    text + "ENDSEC;\n"
}

/// The line and the cause of each thing that the values do not hold in full.
pub(crate) fn unread_text(store: &Store) -> impl Iterator<Item = (Option<u64>, String)> {
    let (file, header) = (&store.file, &store.file.header);
    let at = move |offset: usize, cause: String| (Some(file.source.line_at(offset)), cause);
    let in_header = header.unreadable.or_else(|| {
        let is_lossy = |record: &&crate::part21::HeaderRecord| {
            let undecodable = FaultKind::Undecodable.check();
            record.values.iter().any(is_damaged)
                || record.faults.iter().any(|(check, _)| *check == undecodable)
        };
        header
            .records
            .iter()
            .find(is_lossy)
            .map(|record| record.span.start)
    });
    let in_header =
        in_header.map(|offset| at(offset, "the header has text that is not read".to_owned()));
    let unreadable = store
        .unreadable()
        .filter(|(.., unreadable)| unreadable.cause != Cause::StraySemicolon)
        .map(move |(offset, text, unreadable)| at(offset, unreadable.cause.describe(text)));
    let undecoded = whole_sections(store).filter(|(_, text)| std::str::from_utf8(text).is_err());
    let undecoded = undecoded.map(move |(offset, _)| {
        at(
            offset,
            "a section that is not read is not in UTF-8".to_owned(),
        )
    });
    let trailer = file
        .trailer
        .unread
        .map(|offset| at(offset, "text follows END-ISO-10303-21;".to_owned()));
    let in_record = store.flagged(store.all_indexes()).filter_map(move |index| {
        let instance = Instance::at(store, index);
        let lossy = store
            .faults_at(index)
            .find(|(fault, _)| fault.kind.is_lossy());
        let is_unknown_combination =
            instance.layout_id() == LayoutId::UNKNOWN && instance.entity_name().starts_with('(');
        let cause = lossy
            .map(|(fault, text)| fault.kind.describe(text))
            .or_else(|| {
                is_unknown_combination.then(|| "it has a part that the schema lacks".to_owned())
            })?;
        Some((instance.line(), format!("#{}: {cause}", instance.number())))
    });
    in_header
        .into_iter()
        .chain(unreadable)
        .chain(undecoded)
        .chain(in_record)
        .chain(trailer)
}

fn is_damaged(value: &OwnedValue) -> bool {
    match value {
        OwnedValue::Damaged(_) => true,
        OwnedValue::List(members) => members.iter().any(is_damaged),
        OwnedValue::Typed(_, inner) => is_damaged(inner),
        _ => false,
    }
}
