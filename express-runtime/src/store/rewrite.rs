//! Carries out edits: writes a record's new text, and reads it as the load would.
//!
//! So the store always holds what a save and a new load would give, and the values that an edit
//! leaves alone keep their text, however broken that is.

use super::Store;
use super::assemble::check_count;
use super::conform::Conformer;
use super::links::OutgoingLinks;
use super::transaction::Undo;
use crate::layout::LayoutId;
use crate::part21::Parser;
use crate::segment::{Origin, Segment};
use crate::value::notation::{write_owned, write_record};
use crate::{AnyId, Error, ErrorKind, Instance, OwnedValue, Result, Value};

/// A new value, and its position in the record.
pub(super) type Change = (usize, OwnedValue);

/// Past this much text, insertions start a new segment.
pub(super) const TAIL_SIZE: usize = 1 << 20;

/// What the indexes that are built hold about one record.
#[derive(Default)]
pub(super) struct Indexed {
    links: OutgoingLinks,
    identifier: Option<Box<str>>,
}

impl Store {
    /// Appends a record with one value for each slot of the layout.
    #[inline]
    pub(super) fn append(&mut self, layout: LayoutId, values: &[OwnedValue]) -> Result<AnyId> {
        let index = self.all_indexes().end;
        check_count(index as usize + 1)?;
        let number = self.numbers.next()?;
        let text = self.whole_record(number, layout, values);

        let has_room = |&tail: &usize| self.text_of(&self.segments[tail]).len() < TAIL_SIZE;
        let tail = self.tail.filter(has_room).unwrap_or_else(|| {
            self.segments.push(Segment {
                first: index,
                ..Segment::default()
            });
            self.segments.len() - 1
        });
        self.tail = Some(tail);
        let mut segment = std::mem::take(&mut self.segments[tail]);
        let read = self.read_record(&mut segment, &text, 0..values.len());
        self.segments[tail] = segment;
        read?;

        self.segment_of.push(tail as u32);
        self.layout_of.push(LayoutId::GONE);
        self.numbers.give_out()?;
        self.numbers.insert(number, index);
        self.len += 1;
        self.reindexed(index, |store| store.layout_of[index as usize] = layout);
        self.journal.note(Undo::Inserted(index));
        Ok(self.id_at(index))
    }

    /// Changes values of a record, whether or not the new ones fit.
    #[inline]
    pub(super) fn rewrite(&mut self, index: u32, changes: &[Change]) -> Result<()> {
        let text = self.changed_text(index, changes, true)?;
        self.commit(self.prepare(index, &text, std::iter::empty())?);
        Ok(())
    }

    /// The record's text with the changes, which are sorted. Missing values are filled in as unset.
    pub(super) fn changed_text(
        &self,
        index: u32,
        changes: &[Change],
        keep_surplus: bool,
    ) -> Result<Vec<u8>> {
        let (instance, old) = (Instance::at(self, index), self.record_text(index));
        let slots = &instance.layout().slots;
        let change_at = |position: usize| {
            changes
                .iter()
                .find(|(at, _)| *at == position)
                .map(|(_, value)| value)
        };
        let Some((spans, close)) = self.value_spans(&old) else {
            if self
                .faults_at(index)
                .any(|(fault, _)| fault.kind.is_lossy())
                || slots.is_empty()
            {
                let message =
                    format!("{instance} cannot be edited without loss, as its parts are damaged");
                return Err(Error::new(ErrorKind::Lossy, message));
            }
            let value = |(at, value): (usize, Value<'_>)| {
                change_at(at).cloned().unwrap_or_else(|| value.into())
            };
            let values = Vec::from_iter(instance.values().iter().enumerate().map(value));
            return Ok(self.whole_record(instance.number(), instance.layout_id(), &values));
        };

        let mut splices = Vec::new();
        for (position, value) in changes
            .iter()
            .filter(|(position, _)| *position < spans.len())
        {
            splices.push((spans[*position].clone(), text_of(value)));
        }
        for (position, slot) in slots.iter().enumerate().skip(spans.len()) {
            let filler = if slot.derived {
                &OwnedValue::Derived
            } else {
                &OwnedValue::Unset
            };
            let comma = if position == 0 { "" } else { "," };
            splices.push((
                close..close,
                comma.to_owned() + &text_of(change_at(position).unwrap_or(filler)),
            ));
        }
        if let Some(surplus) = spans.get(slots.len()).filter(|_| !keep_surplus) {
            let start = slots
                .len()
                .checked_sub(1)
                .map_or(surplus.start, |last| spans[last].end);
            splices.push((start..close, String::new()));
        }
        tiny_sort::stable::sort_by_key(&mut splices, |(range, _)| range.start);
        let (mut text, mut done) = (Vec::with_capacity(old.len()), 0);
        for (range, new) in splices {
            text.extend_from_slice(&old[done..range.start]);
            text.extend_from_slice(new.as_bytes());
            done = range.end;
        }
        text.extend_from_slice(&old[done..]);
        if !text.ends_with(b";") {
            text.push(b';');
        }
        Ok(text)
    }

    fn whole_record(&self, number: u64, layout: LayoutId, values: &[OwnedValue]) -> Vec<u8> {
        let (mut text, layout) = (String::new(), self.layouts.get(layout));
        let value = |out: &mut String, position: usize| write_owned(out, &values[position]);
        write_record(
            &mut text,
            number,
            (self.tables(), layout),
            &layout.name,
            values.len(),
            value,
        )
        .expect("a string takes every write");
        text.into_bytes()
    }

    /// Reads a record's new text into a segment of its own, and changes nothing yet.
    pub(super) fn prepare(
        &self,
        index: u32,
        text: &[u8],
        must_fit: impl Iterator<Item = usize>,
    ) -> Result<Segment> {
        let mut segment = Segment {
            first: index,
            ..Segment::default()
        };
        self.read_record(&mut segment, text, must_fit)
            .map(|()| segment)
    }

    /// Puts a prepared segment in the place of its record.
    pub(super) fn commit(&mut self, segment: Segment) {
        let index = segment.first;
        self.reindexed(index, |store| {
            let current = store.segment_of[index as usize] as usize;
            let is_own = current >= store.loaded_segments
                && store.segments[current].records.len() == 1
                && store.tail != Some(current);
            let undo = if is_own {
                let before = std::mem::replace(&mut store.segments[current], segment);
                Undo::Replaced(Box::new(before))
            } else {
                store.segment_of[index as usize] = store.segments.len() as u32;
                store.segments.push(segment);
                Undo::Moved(index, current as u32)
            };
            store.journal.note(undo);
        });
        self.touch(index);
    }

    /// Notes that a save cannot take the record from the source.
    pub(super) fn touch(&mut self, index: u32) {
        if index < self.loaded && self.touched.insert(index) {
            self.journal.note(Undo::Touched(index));
        }
    }

    /// Changes the record at an index, and keeps everything that depends on it right.
    pub(super) fn reindexed(&mut self, index: u32, change: impl FnOnce(&mut Self)) {
        let before = Indexed {
            links: self.outgoing_links(&[index]),
            identifier: self.indexed_identifier(index),
        };
        change(self);
        self.reindex(index, before);
    }

    /// Brings the indexes up to date with a record that was added or changed.
    pub(super) fn reindex(&mut self, index: u32, before: Indexed) {
        self.relink(index, &before.links);
        let identifier = self.indexed_identifier(index);
        if let Some(identifiers) = self.identifiers.get_mut() {
            (before.identifier).map(|old| identifiers.remove(&(old, index)));
            identifiers.extend(identifier.map(|new| (new, index)));
        }
        self.computed.clear();
    }

    pub(super) fn indexed_identifier(&self, index: u32) -> Option<Box<str>> {
        self.identifiers.get()?;
        self.identifier_of(self.live(index)?).map(Box::from)
    }

    /// Appends a record to a segment of edits, unless a value at one of the positions does not fit.
    fn read_record(
        &self,
        segment: &mut Segment,
        record: &[u8],
        mut must_fit: impl Iterator<Item = usize>,
    ) -> Result<()> {
        let Origin::Edit(mut text) = std::mem::take(&mut segment.origin) else {
            unreachable!("edits are never read into the source's segments")
        };
        let (start, checkpoint) = (text.len(), segment.checkpoint());
        text.extend_from_slice(record);
        let parsed =
            Parser::new(&text, segment, &self.layouts, self.file.decoding).edited_record(start);
        let parsed = parsed.map_err(|cause| cause.describe(record));
        let checked = parsed.and_then(|layout| {
            let conformer = Conformer {
                layouts: &self.layouts,
                layout_of: &self.layout_of,
                numbers: &self.numbers,
            };
            conformer.conform(segment, checkpoint, &[layout]);
            let (layout, cells) = (
                self.layouts.get(layout),
                segment.records[checkpoint.records].cells as usize,
            );
            let misfit = must_fit.find_map(|position| {
                let (slot, unfit) = (
                    &layout.slots[position],
                    segment.unfit(segment.cells[cells + position])?,
                );
                let cause = super::describe_unfit(self, segment, slot, unfit);
                Some(format!(
                    "{}: {} {cause}",
                    layout.name,
                    self.tables().attribute(slot.declared).name
                ))
            });
            misfit.map_or(Ok(()), Err)
        });
        if checked.is_err() {
            segment.roll_back(checkpoint);
            text.truncate(start);
        }
        segment.origin = Origin::Edit(text);
        checked.map_err(|message| Error::new(ErrorKind::InvalidValue, message))
    }
}

fn text_of(value: &OwnedValue) -> String {
    let mut text = String::new();
    write_owned(&mut text, value).expect("a string takes every write");
    text
}
