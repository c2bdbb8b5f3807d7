//! From a store to XML: every instance at the top level, and everything else by reference.

mod element;
mod header;
mod plan;
pub(super) mod text;
mod value;

use std::io::Write;
use std::ops::Range;

use element::Output;
use plan::Plan;

use super::Mapping;
use crate::FindingKind::Syntax;
use crate::finding::{Check, Detail};
use crate::part21::read::comment_body;
use crate::save::{unread_text, whole_sections};
use crate::segment::{MarkKind, excerpt};
use crate::store::Findings;
use crate::{Error, Report, Result, Store, parallel};

const LOST_TEXT: Check = Check::warning(Syntax, "lost-text");
const LOST_INSTANCE: Check = Check::warning(Syntax, "lost-instance");
const LOST_VALUE: Check = Check::warning(Syntax, "lost-value");
const CHANGED_VALUE: Check = Check::warning(Syntax, "changed-value");

/// How many parts are turned into text at a time, which bounds the memory.
const BATCH: usize = 16;

/// Writes one store by one mapping.
pub struct Writer<'m> {
    store: &'m Store,
    root: &'static str,
    namespace: &'static str,
    declared: &'static [(&'static str, &'static str)],
    /// The name of the schema that a reader puts into the header unless it is told another.
    identifier: &'static str,
    plan: Plan,
    /// Each with the index of the instance that it comes before.
    comments: Vec<(u32, String)>,
}

impl<'m> Writer<'m> {
    /// `None` if the mapping serves only to read.
    pub fn new(store: &'m Store, mapping: &Mapping, identifier: &'static str) -> Option<Self> {
        Some(Self {
            store,
            root: mapping.root?,
            namespace: mapping.namespaces.first()?,
            declared: mapping.declared,
            identifier,
            plan: Plan::new(store, mapping),
            comments: comments(store),
        })
    }

    /// What [`write`](Self::write) leaves out or changes.
    pub fn losses(&self) -> Report {
        let store = self.store;
        let mut findings = Findings::new(super::LISTED_LOSSES, &[]);
        super::read::add_losses(store, &mut findings);
        let sections = whole_sections(store).map(|(offset, text)| {
            let cause = format!("XML has no place for the section {}", excerpt(text));
            (Some(store.file.source.line_at(offset)), cause)
        });
        for (line, cause) in unread_text(store)
            .chain(section_parameters(store))
            .chain(sections)
        {
            findings.add(LOST_TEXT, None, || Detail {
                line,
                ..cause.into()
            });
        }
        header::write(self, &mut Output::checking(&self.plan, &mut findings));
        findings.add_parts(&store.parts(), |part, findings| {
            let mut output = Output::checking(&self.plan, findings);
            for instance in store.instances_in(part.clone()) {
                output.instance(instance);
                output.text.clear();
            }
        });
        findings.into_report()
    }

    /// Writes all that XML can hold, in UTF-8.
    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        let mut put = |text: &str| out.write_all(text.as_bytes()).map_err(Error::writing);
        let (root, mut start) = (self.root, Output::new(&self.plan));
        start.text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{root}");
        for prefix in ["xmlns", &format!("xmlns:{}", self.plan.prefix)] {
            start.attribute(prefix, self.namespace);
        }
        for (prefix, namespace) in self.declared {
            start.attribute(&format!("xmlns:{prefix}"), namespace);
        }
        start.attribute("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");
        start.text.push_str(">\n");
        header::write(self, &mut start);
        put(&start.text)?;
        let parts = self.store.parts();
        for batch in parts.chunks(BATCH) {
            let texts = parallel::map(batch, |part| self.part(part.clone()));
            texts.iter().try_for_each(|text| put(text))?;
        }
        let last = self.comments_from(self.store.all_indexes().end);
        last.iter().try_for_each(|(_, comment)| put(comment))?;
        put(&format!("</{root}>\n"))?;
        out.flush().map_err(Error::writing)
    }

    fn comments_from(&self, index: u32) -> &[(u32, String)] {
        &self.comments[self.comments.partition_point(|(before, _)| *before < index)..]
    }

    fn part(&self, indexes: Range<u32>) -> String {
        let mut output = Output::new(&self.plan);
        let mut comments = self.comments_from(indexes.start).iter().peekable();
        for index in indexes {
            while let Some((_, comment)) = comments.next_if(|(before, _)| *before == index) {
                output.text.push_str(comment);
            }
            if let Some(instance) = self.store.live(index) {
                output.instance(instance);
            }
        }
        output.text
    }
}

fn comments(store: &Store) -> Vec<(u32, String)> {
    let file = &store.file;
    let convert =
        |bytes: &[u8]| text::comment(&file.decoding.decode(comment_body(bytes), &mut |_| {}));
    let in_header = file.header.comments.iter();
    let mut comments =
        Vec::from_iter(in_header.map(|span| (0, convert(&file.source.text[span.clone()]))));
    for segment in store.loaded_segments() {
        for mark in segment
            .marks
            .iter()
            .filter(|mark| mark.kind == MarkKind::Comment)
        {
            let span = mark.span.range();
            let before = segment
                .records
                .partition_point(|record| record.span.range().end < span.end);
            comments.push((
                segment.first + before as u32,
                convert(&store.text_of(segment)[span]),
            ));
        }
    }
    let last = file
        .trailer
        .marks
        .iter()
        .filter(|(kind, _)| *kind == MarkKind::Comment);
    comments.extend(last.map(|(_, span)| (u32::MAX, convert(&file.source.text[span.clone()]))));
    comments
}

fn section_parameters(store: &Store) -> impl Iterator<Item = (Option<u64>, String)> {
    store.loaded_segments().iter().flat_map(move |segment| {
        let starts = segment
            .marks
            .iter()
            .filter(|mark| mark.kind == MarkKind::SectionStart);
        let named =
            starts.filter(move |mark| store.text_of(segment)[mark.span.range()].contains(&b'('));
        named.map(|_| {
            (
                None,
                "XML has no place for the name of a data section".to_owned(),
            )
        })
    })
}
