//! Checks the keywords around the records, and finds where new records go.

use super::chunks::Chunk;
use super::record::semicolons_len;
use super::skim::{self, is_line_break};
use crate::finding::checks;
use crate::part21::{Insertion, Notes, Trailer};
use crate::segment::{Cause, FaultKind, MarkKind, Run, Section, excerpt};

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
            // A signature has lower-case letters from its first line on.
            if keyword.kind != MarkKind::Whole(Section::Signature) {
                check_case(&text[span.clone()], span.start, notes);
            }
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
                // These come before the data.
                (MarkKind::Whole(_), false) if matches!(insertion, Insertion::NewSection(_)) => {
                    insertion = Insertion::NewSection(span.end);
                }
                (_, false) => {}
            }
            is_complete = keyword.kind == MarkKind::FileEnd;
        }
    }
    if !is_complete {
        let message = "the file is cut off: it does not end in END-ISO-10303-21;";
        notes.add_at(checks::TRUNCATED, text.trim_ascii_end().len(), message);
    } else if matches!(insertion, Insertion::NewSection(at) if at == start) {
        notes.add_at(checks::SECTIONS, start, "the file has no DATA section");
    }
    insertion
}

/// Notes if the keyword that `text` starts with is not in upper case.
pub(crate) fn check_case(text: &[u8], offset: usize, notes: &mut Notes) {
    let is_inside =
        |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'-' || is_line_break(byte);
    let keyword = &text[..text.iter().take_while(is_inside).count()];
    if keyword.iter().any(u8::is_ascii_lowercase) {
        let kind = FaultKind::LowerCase;
        notes.add_at(kind.check(), offset, kind.describe(keyword));
    }
}

/// Reads what follows the end-of-file keyword.
pub(crate) fn check_trailer(text: &[u8], end: usize, notes: &mut Notes) -> Trailer {
    let (mut marks, mut rest) = (Vec::new(), &text[end..]);
    loop {
        rest = rest.trim_ascii_start();
        let start = text.len() - rest.len();
        let len = if let Some(len) = skim::comment_len(rest) {
            marks.push((MarkKind::Comment, start..start + len));
            len
        } else if let Some((Section::Signature, _)) = skim::section_start(rest)
            && let Some(len) = skim::section_end(rest)
        {
            marks.push((MarkKind::Whole(Section::Signature), start..start + len));
            notes.signature.get_or_insert(start);
            len
        } else if rest.starts_with(b";") {
            notes.add_at(
                checks::UNREADABLE_RECORD,
                start,
                Cause::StraySemicolon.describe(b";"),
            );
            semicolons_len(rest)
        } else if let Some(len) = skim::directive_len(rest) {
            len
        } else {
            let unread = check_rest(text, rest, notes);
            return Trailer { marks, unread };
        };
        rest = &rest[len..];
    }
}

/// Returns where `rest` starts in `text`, if it is more than padding.
fn check_rest(text: &[u8], rest: &[u8], notes: &mut Notes) -> Option<usize> {
    const END_OF_FILE_MARK: u8 = 0x1A;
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
