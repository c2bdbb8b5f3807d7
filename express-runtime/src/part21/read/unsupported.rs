//! Notes the legal Part 21 that is kept but not read. Each kind gets one finding for the whole file.

use super::chunks::Chunk;
use super::skim::instance_numbers;
use crate::finding::checks;
use crate::part21::Notes;
use crate::segment::{Cause, FaultKind, MarkKind, Run, Section, excerpt};

pub(crate) fn check(text: &[u8], chunks: &[Chunk], notes: &mut Notes) {
    let mut noted = Vec::new();
    for Chunk { segment, span, .. } in chunks {
        let text_of = |run: Run| &text[span.start..][run.range()];
        let mut note = |what: &'static str, run: Run, notes: &mut Notes| {
            let defined = instance_numbers(text_of(run)).filter(|(_, is_defined)| *is_defined);
            notes
                .unread_numbers
                .extend(defined.map(|(number, _)| number));
            if !noted.contains(&what) {
                noted.push(what);
                let start = excerpt(text_of(run));
                let message =
                    format!("{what} are not supported; they are kept but not read: {start}");
                notes.add_at(
                    checks::UNSUPPORTED,
                    span.start + run.start as usize,
                    message,
                );
            }
        };
        for mark in &segment.marks {
            let offset = span.start + mark.span.start as usize;
            match mark.kind {
                MarkKind::Whole(Section::Reference) => note("REFERENCE sections", mark.span, notes),
                MarkKind::Whole(Section::OtherSchema) => {
                    note("DATA sections of another schema", mark.span, notes);
                }
                MarkKind::Whole(Section::Anchor) => {
                    let numbers = instance_numbers(text_of(mark.span));
                    notes
                        .anchored
                        .extend(numbers.map(|(number, _)| (number, offset)));
                }
                MarkKind::Whole(Section::Signature) => drop(notes.signature.get_or_insert(offset)),
                _ => {}
            }
        }
        for scope in segment
            .unreadable
            .iter()
            .filter(|it| it.cause == Cause::Scope)
        {
            note("records with a scope", scope.span, notes);
        }
        if let Some(fault) = segment
            .faults
            .iter()
            .find(|it| it.kind == FaultKind::NamedValue)
        {
            note("values named with @, and constants,", fault.span, notes);
        }
    }
    tiny_sort::stable::sort(&mut notes.unread_numbers);
}
