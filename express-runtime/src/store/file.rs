//! Finds the text and the line of a record in the file that was read.

use std::borrow::Cow;
use std::ops::Range;

use super::{IndexSet, Store};
use crate::layout::LayoutId;
use crate::segment::{Fault, Origin, Record, Segment, Unreadable};

/// Where a record is in the source, with its new text unless it was removed.
pub(crate) type RecordChange<'s> = (Range<usize>, Option<Cow<'s, [u8]>>);

impl Store {
    /// Whether anything was inserted, edited or removed since the file was read.
    pub fn is_modified(&self) -> bool {
        !self.touched.is_empty()
            || self.inserted_records().next().is_some()
            || self
                .file
                .header
                .records
                .iter()
                .any(|record| record.is_edited)
    }

    pub(crate) fn loaded_segments(&self) -> &[Segment] {
        &self.segments[..self.loaded_segments]
    }

    pub(crate) fn is_touched(&self, index: u32) -> bool {
        self.touched.contains(index)
    }

    /// The text that the segment's spans count in.
    pub(crate) fn text_of<'s>(&'s self, segment: &'s Segment) -> &'s [u8] {
        match &segment.origin {
            Origin::Source(start) => &self.file.source.text[*start..],
            Origin::Edit(text) => text,
        }
    }

    /// The record's text as it is now.
    pub(crate) fn record_text(&self, index: u32) -> Cow<'_, [u8]> {
        let (segment, record) = self.record(index);
        self.with_member_lists(index, &self.text_of(segment)[record.span.range()])
    }

    /// Where the record was in the source.
    pub(crate) fn source_span(&self, index: u32) -> Option<Range<usize>> {
        let segments = self.loaded_segments();
        let segment =
            segments[..segments.partition_point(|segment| segment.first <= index)].last()?;
        let record: &Record = segment.records.get((index - segment.first) as usize)?;
        let (start, span) = (segment.source_start()?, record.span.range());
        Some(start + span.start..start + span.end)
    }

    pub(crate) fn line_of(&self, index: u32) -> Option<u64> {
        self.source_span(index)
            .map(|span| self.file.source.line_at(span.start))
    }

    /// The source's records that were edited or removed, other than those in `except`.
    pub(crate) fn touched_records(&self, except: &IndexSet) -> Vec<RecordChange<'_>> {
        let indexes = self.touched.iter().filter(|&it| !except.contains(it));
        Vec::from_iter(indexes.filter_map(|index| {
            Some((
                self.source_span(index)?,
                self.live(index).map(|_| self.record_text(index)),
            ))
        }))
    }

    pub(crate) fn inserted_records(&self) -> impl Iterator<Item = Cow<'_, [u8]>> {
        self.instances_in(self.inserted_indexes())
            .map(|instance| self.record_text(instance.index()))
    }

    /// Each stretch of text that is no record, with its offset.
    pub(crate) fn unreadable(&self) -> impl Iterator<Item = (usize, &[u8], &Unreadable)> {
        self.loaded_segments().iter().flat_map(move |segment| {
            let (start, text) = (segment.source_start().unwrap_or(0), self.text_of(segment));
            segment.unreadable.iter().map(move |unreadable| {
                (
                    start + unreadable.span.start as usize,
                    &text[unreadable.span.range()],
                    unreadable,
                )
            })
        })
    }

    /// The records that reading found something wrong with, and that are still in the file.
    pub(crate) fn flagged(&self, indexes: Range<u32>) -> impl Iterator<Item = u32> {
        let is_in_file = |index: u32| {
            self.layout_id(index) != LayoutId::GONE
                || (index < self.loaded && !self.is_touched(index))
        };
        // Most segments have no flagged record, and their records are then not even loaded.
        let is_flagged = |index: u32| {
            let (segment, record) = self.record(index);
            segment.may_be_flagged && record.flagged
        };
        indexes.filter(move |&index| is_flagged(index) && is_in_file(index))
    }

    /// The faults of a record, each with its text.
    pub(crate) fn faults_at(&self, index: u32) -> impl Iterator<Item = (&Fault, &[u8])> {
        let segment = self.record(index).0;
        let text = self.text_of(segment);
        segment
            .faults_of(index - segment.first)
            .iter()
            .map(|fault| (fault, &text[fault.span.range()]))
    }

    /// The line of a fault, which in a long record is not that of the record.
    pub(crate) fn line_of_fault(&self, index: u32, fault: &Fault) -> Option<u64> {
        let start = self.record(index).0.source_start();
        let exact = start.map(|start| self.file.source.line_at(start + fault.span.start as usize));
        exact.or_else(|| self.line_of(index))
    }
}

impl Segment {
    pub(crate) fn source_start(&self) -> Option<usize> {
        if let Origin::Source(start) = self.origin {
            Some(start)
        } else {
            None
        }
    }
}
