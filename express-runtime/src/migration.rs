//! Carries the records of a store over to another schema.

use std::borrow::Cow;
use std::io::Write;

use rustc_hash::FxHashMap;

use crate::opening::Opening;
use crate::part21::Decoding;
use crate::reflect::{EntityInfo, SchemaInfo};
use crate::save::splice;
use crate::store::IndexSet;
use crate::value::notation::write_owned;
use crate::{AnyId, Instance, OwnedValue, ReadOptions, Result, Store, memory, parallel};

/// One value of a record that a [`Migration`] writes.
#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    /// The text of the value at this position of the old record, however damaged it is.
    Copied(usize),
    /// A new value. A reference counts by its number alone.
    New(OwnedValue),
}

/// Changes to the text of a store, which is then read by another schema.
///
/// All other text stays as it is, so the records keep their numbers and their order, and comments
/// and unreadable text are not lost. The store itself is not changed.
pub struct Migration<'m> {
    source: &'m Store,
    /// The indexes of records, each with its new entity and values. `None` removes one.
    changed: Vec<(u32, Option<Content<'m>>)>,
    added: Vec<(AnyId, EntityInfo, &'m [Field])>,
}

type Content<'m> = (EntityInfo, &'m [Field]);

impl<'m> Migration<'m> {
    /// A migration with no changes yet.
    #[inline]
    pub fn new(source: &'m Store) -> Self {
        Self {
            source,
            changed: Vec::new(),
            added: Vec::new(),
        }
    }

    /// Ids for new records, whose numbers the source neither has nor mentions.
    #[inline]
    pub fn unused_ids(source: &Store) -> impl Iterator<Item = AnyId> {
        source.unused_ids()
    }

    /// The position of the instance's entity in [`SchemaInfo::entities`], for tables by entity.
    /// `None` for a complex instance, and for one of an unknown entity.
    #[inline]
    pub fn entity_position(instance: Instance<'_>) -> Option<usize> {
        let position = usize::from(instance.layout_id().0);
        (position < instance.store().tables().entities.len()).then_some(position)
    }

    /// Gives an instance of the source another record.
    #[inline]
    pub fn replace(&mut self, old: Instance<'m>, entity: EntityInfo, fields: &'m [Field]) {
        self.changed.push((old.index(), Some((entity, fields))));
    }

    /// Leaves out an instance of the source.
    #[inline]
    pub fn remove(&mut self, old: Instance<'m>) {
        self.changed.push((old.index(), None));
    }

    /// Appends a record, under one of the [`unused_ids`](Self::unused_ids).
    #[inline]
    pub fn add(&mut self, id: AnyId, entity: EntityInfo, fields: &'m [Field]) {
        self.added.push((id, entity, fields));
    }

    /// Reads the changed text by a schema, in the encoding and with the conventions of the source.
    ///
    /// # Errors
    ///
    /// If there are too many instances.
    #[inline]
    pub fn load(self, schema: SchemaInfo) -> Result<Store> {
        let source = self.source;
        let changed = parallel::filter_map(&self.changed, &|&(index, new)| {
            let text = new
                .map(|(entity, fields)| replacement(Instance::at(source, index), entity, fields));
            Some((index, source.source_span(index), text))
        });
        let (mut records, mut changed_inserted) = (Vec::new(), FxHashMap::default());
        let mut is_changed = IndexSet::default();
        // Of two changes to one record, the later counts.
        for (index, span, text) in changed.into_iter().rev() {
            if is_changed.contains(index) {
                continue;
            }
            is_changed.insert(index);
            match span {
                Some(span) => records.push((span, text.map(Cow::Owned))),
                None => drop(changed_inserted.insert(index, text)),
            }
        }
        records.extend(source.touched_records(&is_changed));
        let mut inserted = Vec::new();
        for instance in source.instances_in(source.inserted_indexes()) {
            inserted.extend(match changed_inserted.remove(&instance.index()) {
                Some(text) => text.map(Cow::Owned),
                None => Some(source.record_text(instance.index())),
            });
        }
        inserted.extend(parallel::filter_map(&self.added, &|&(
            id,
            entity,
            fields,
        )| {
            Some(Cow::Owned(record(id, entity, fields, |out, _| {
                out.push(b'$')
            })))
        }));
        let splices = splice::splices(source, records, &inserted);
        let mut text = room_for(source.file.source.text.len());
        splice::write_spliced(source, &splices, &mut text).expect("a vector takes every write");
        let mut options = ReadOptions::new().max_size(u64::MAX);
        if let Decoding::Chosen(encoding) = source.file.decoding {
            options = options.encoding(encoding.name());
        }
        Opening::new(text, &options)?.load(schema, source.conventions)
    }
}

/// An empty vector for a text of about that length, whose pages the system has provided already.
#[inline]
fn room_for(len: usize) -> Vec<u8> {
    let mut text = Vec::with_capacity(len + len / 8);
    memory::ask_for_huge_pages(text.spare_capacity_mut());
    memory::prepare(&mut text.spare_capacity_mut()[..len]);
    text
}

#[inline]
fn replacement(old: Instance<'_>, entity: EntityInfo, fields: &[Field]) -> Vec<u8> {
    let source = old.store();
    let text = source.record_text(old.index());
    let spans = source.value_spans(&text);
    let spans = spans.map(|(spans, _)| spans).unwrap_or_default();
    record(old.id(), entity, fields, |out, position| {
        match spans.get(position) {
            Some(span) => out.extend_from_slice(&text[span.clone()]),
            None => push_value(out, &old.values().get(position).into()),
        }
    })
}

/// `copy` writes the value at a position of the old record.
#[inline]
fn record(
    id: AnyId,
    entity: EntityInfo,
    fields: &[Field],
    copy: impl Fn(&mut Vec<u8>, usize),
) -> Vec<u8> {
    let mut out = Vec::with_capacity(128);
    write!(out, "{id}={}(", entity.name()).expect("a vector takes every write");
    out.make_ascii_uppercase();
    for (position, field) in fields.iter().enumerate() {
        if position > 0 {
            out.push(b',');
        }
        match field {
            Field::Copied(position) => copy(&mut out, *position),
            Field::New(OwnedValue::Unset) => out.push(b'$'),
            Field::New(value) => push_value(&mut out, value),
        }
    }
    out.extend_from_slice(b");");
    out
}

#[inline]
fn push_value(out: &mut Vec<u8>, value: &OwnedValue) {
    let mut text = String::new();
    write_owned(&mut text, value).expect("a string takes every write");
    out.extend_from_slice(text.as_bytes());
}
