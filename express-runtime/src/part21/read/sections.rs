//! Checks the keywords around the records, and finds where new records go.

use super::chunks::Chunk;
use crate::finding::checks;
use crate::part21::{Insertion, Notes};
use crate::segment::{FaultKind, MarkKind, Run, excerpt};

pub(crate) fn check(text: &[u8], start: usize, chunks: &[Chunk], notes: &mut Notes) -> Insertion {
    let mut insertion = Insertion::NewSection(start);
    let (mut is_open, mut is_complete) = (false, false);
    for chunk in chunks {
        let absolute =
            |span: Run| chunk.span.start + span.start as usize..chunk.span.start + span.range().end;
        let mut records = &chunk.segment.records[..];
        let keywords = chunk
            .segment
            .marks
            .iter()
            .filter(|mark| mark.kind != MarkKind::Comment);
        for keyword in keywords.map(Some).chain([None]) {
            let limit = keyword.map_or(u32::MAX, |mark| mark.span.start);
            let before;
            (before, records) =
                records.split_at(records.partition_point(|record| record.span.start < limit));
            if let (Some(first), Some(last)) = (before.first(), before.last()) {
                if !std::mem::replace(&mut is_open, true) {
                    notes.add_at(
                        checks::SECTIONS,
                        absolute(first.span).start,
                        "DATA; is missing before this record",
                    );
                }
                insertion = Insertion::After(absolute(last.span).end);
            }
            let Some(keyword) = keyword else { break };
            let span = absolute(keyword.span);
            check_case(&text[span.clone()], span.start, notes);
            if !text[span.clone()].ends_with(b";") {
                let message = format!(
                    "a semicolon is missing after {}",
                    excerpt(&text[span.clone()])
                );
                notes.add_at(checks::SECTIONS, span.start, message);
            }
            let was_open = std::mem::replace(&mut is_open, keyword.kind == MarkKind::SectionStart);
            match (keyword.kind, was_open) {
                (MarkKind::SectionStart, false) => insertion = Insertion::After(span.end),
                (MarkKind::SectionEnd, true) => insertion = Insertion::Before(span.start),
                (MarkKind::SectionEnd, false) => {
                    notes.add_at(checks::SECTIONS, span.start, "ENDSEC; closes no section")
                }
                (_, true) => notes.add_at(
                    checks::SECTIONS,
                    span.start,
                    "ENDSEC; is missing before this line",
                ),
                (_, false) => {}
            }
            is_complete = keyword.kind == MarkKind::FileEnd;
        }
    }
    if !is_complete {
        let message = "the file is cut off: it does not end in END-ISO-10303-21;";
        notes.add_at(checks::TRUNCATED, text.trim_ascii_end().len(), message);
    } else if matches!(insertion, Insertion::NewSection(_)) {
        notes.add_at(checks::SECTIONS, start, "the file has no DATA section");
    }
    insertion
}

/// Notes if the keyword that `text` starts with is not in upper case.
pub(crate) fn check_case(text: &[u8], offset: usize, notes: &mut Notes) {
    let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'-';
    let keyword = &text[..text.iter().take_while(is_inside).count()];
    if keyword.iter().any(u8::is_ascii_lowercase) {
        let kind = FaultKind::LowerCase;
        notes.add_at(kind.check(), offset, kind.describe(keyword));
    }
}

/// Checks what follows the end-of-file keyword. Returns where it starts if it is more than padding
/// and comments.
pub(crate) fn check_trailer(text: &[u8], end: usize, notes: &mut Notes) -> Option<usize> {
    const END_OF_FILE_MARK: u8 = 0x1A;
    let mut rest = text[end..].trim_ascii_start();
    while let Some(comment) = rest.strip_prefix(b"/*")
        && let Some(len) = memchr::memmem::find(comment, b"*/")
    {
        rest = comment[len + 2..].trim_ascii_start();
    }
    let start = text.len() - rest.len();
    if rest
        .iter()
        .all(|&byte| byte.is_ascii_whitespace() || matches!(byte, 0 | END_OF_FILE_MARK))
    {
        if !rest.is_empty() {
            notes.add_at(
                checks::PADDING,
                start,
                "padding follows the end of the file",
            );
        }
        return None;
    }
    let message = format!(
        "text after END-ISO-10303-21; is kept but not read: {}",
        excerpt(rest)
    );
    notes.add_at(checks::TRAILING_TEXT, start, message);
    Some(start)
}
