//! The instances of a model: the source text, and the values decoded from it.

mod assemble;
mod clone;
mod computed;
mod conform;
mod conventions;
mod copy;
mod describe;
mod duplicate;
mod edit;
mod file;
mod findings;
mod instance_set;
mod links;
mod members;
mod numbers;
mod placeholder;
mod remove;
mod rewrite;
mod stored_id;
mod transaction;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use computed::Computed;
pub(crate) use computed::UniqueEntry;
pub use conventions::Conventions;
pub(crate) use conventions::Saver;
pub(crate) use describe::{describe_slot, describe_unfit};
pub use duplicate::InstanceId;
pub(crate) use file::RecordChange;
pub use findings::Findings;
pub(crate) use instance_set::IndexSet;
pub use instance_set::InstanceSet;
use links::LinkIndex;
pub(crate) use links::Links;
use numbers::Numbers;
pub(crate) use placeholder::Strictness;
pub use stored_id::StoredId;
use transaction::Journal;
pub use transaction::transaction;

use crate::layout::{Access, LayoutId, Layouts};
use crate::part21::File;
use crate::reflect::{EntityInfo, SchemaInfo};
use crate::segment::{Record, Segment};
use crate::tables::{AttributeId, EntityId, Tables};
use crate::{AnyId, Error, ErrorKind, Header, Instance, Result, Schema};

/// The instances of one file, without static types. Every model dereferences to one.
///
/// It keeps the text that was read, so that a save loses nothing, and holds what the file says
/// whether or not the schema allows it.
pub struct Store {
    pub(crate) file: File,
    pub(crate) layouts: Layouts,
    pub(crate) conventions: Conventions,
    /// Tells this model's ids from those of others.
    model: u64,
    /// In a clone: the `model` of each store that it descends from, oldest first, with the greatest
    /// instance number that it had when it was cloned.
    inherited: Vec<(u64, u64)>,
    pub(crate) saver: Option<Saver>,
    /// The index and slot of each unreadable value that an edit may have meant to assign.
    kept_placeholders: FxHashSet<(u32, usize)>,
    /// Those of the source in order, then those of edits.
    segments: Vec<Segment>,
    loaded_segments: usize,
    /// Indexes below this are of the source's records; those from it on were inserted.
    loaded: u32,
    /// By index. An index is never used again, even after its instance is removed.
    segment_of: Vec<u32>,
    layout_of: Vec<LayoutId>,
    /// The segment that takes the next insertion.
    tail: Option<usize>,
    len: usize,
    numbers: Numbers,
    /// The source's records that were edited or removed.
    touched: IndexSet,
    /// The number and index of each record that an earlier one has the number of.
    shadowed: BTreeSet<(u64, u32)>,
    identifier: Option<AttributeId>,
    // Each index is built when it is first needed, and kept right by edits from then on.
    identifiers: OnceLock<BTreeSet<(Box<str>, u32)>>,
    inverse_links: OnceLock<LinkIndex>,
    all_links: OnceLock<LinkIndex>,
    computed: Computed,
    journal: Journal,
}

impl Store {
    /// The schema that it was read by.
    pub fn schema(&self) -> SchemaInfo {
        SchemaInfo::new(self.tables())
    }

    /// The header.
    #[inline]
    pub fn header(&self) -> &Header {
        &self.file.header.fields
    }

    /// How many instances there are, those of unknown entities included.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no instances.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// All instances, in file order.
    #[inline]
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> + Clone {
        self.instances_in(self.all_indexes())
    }

    /// The instances of the entity and its subtypes, in file order.
    #[inline]
    pub fn instances_of(&self, entity: EntityInfo) -> impl Iterator<Item = Instance<'_>> {
        entity
            .id_in(self.tables())
            .into_iter()
            .flat_map(|entity| self.extent(entity))
    }

    /// How many instances each entity name has, subtypes not included, sorted by name.
    #[inline]
    pub fn entity_counts(&self) -> impl Iterator<Item = (&str, usize)> {
        let mut by_layout = vec![0; self.layouts.id_bound()];
        let mut by_name = std::collections::BTreeMap::new();
        for (index, &layout) in (0..).zip(&self.layout_of) {
            match by_layout.get_mut(usize::from(layout.0)) {
                Some(count) => *count += 1,
                None if layout == LayoutId::GONE => {}
                None => {
                    *by_name
                        .entry(Instance::at(self, index).entity_name())
                        .or_default() += 1
                }
            }
        }
        let used = (0..).zip(by_layout).filter(|&(_, count)| count > 0);
        by_name
            .extend(used.map(|(layout, count)| (&*self.layouts.get(LayoutId(layout)).name, count)));
        by_name.into_iter()
    }

    /// The instance with that number after `#`. Of two with the same number, the first.
    #[inline]
    pub fn by_number(&self, number: u64) -> Option<Instance<'_>> {
        self.numbers
            .get(number)
            .map(|index| Instance::at(self, index))
    }

    /// The instance with that id.
    ///
    /// # Errors
    ///
    /// If it was removed, or is of another model.
    pub fn instance(&self, id: impl Into<AnyId>) -> Result<Instance<'_>> {
        let id: AnyId = id.into();
        let own = self.tag_of(id.number);
        let message = match (id.model, self.by_number(id.number)) {
            (model, Some(instance)) if model == own || model == AnyId::ANY_MODEL => {
                return Ok(instance);
            }
            (model, None) if model == own => format!("{id} was removed"),
            (AnyId::ANY_MODEL, _) => format!("the model has no {id}"),
            (AnyId::COMPUTED, _) => "the id is of a value that a formula constructed".to_owned(),
            _ if id == AnyId::PLACEHOLDER => {
                "the id only stands in for an unreadable one".to_owned()
            }
            _ => format!("the id {id} is of another model"),
        };
        Err(Error::new(ErrorKind::InvalidId, message))
    }

    /// The first instance that has the text as its identifier; see [`Conventions`].
    #[inline]
    pub(crate) fn by_identifier(&self, identifier: &str) -> Option<Instance<'_>> {
        let (found, index) = self.identifiers().range((identifier.into(), 0)..).next()?;
        (**found == *identifier).then(|| Instance::at(self, *index))
    }

    #[inline]
    fn identifiers(&self) -> &BTreeSet<(Box<str>, u32)> {
        self.identifiers.get_or_init(|| {
            let entry = |instance: Instance<'_>| {
                Some((self.identifier_of(instance)?.into(), instance.index()))
            };
            self.instances().filter_map(entry).collect()
        })
    }

    #[inline]
    pub(crate) fn identifier_slot(&self, instance: Instance<'_>) -> Option<u16> {
        match instance.layout().access(self.identifier?) {
            Access::Slot(slot) => Some(slot),
            _ => None,
        }
    }

    pub(crate) fn identifier_of<'m>(&self, instance: Instance<'m>) -> Option<&'m str> {
        instance.slot(self.identifier_slot(instance)?).as_text()
    }

    #[inline]
    pub(crate) fn tables(&self) -> &'static Tables {
        self.layouts.tables
    }

    #[inline]
    pub(crate) fn has_schema<S: Schema>(&self) -> bool {
        std::ptr::eq(self.tables(), S::tables())
    }

    #[inline]
    pub(crate) fn layout_id(&self, index: u32) -> LayoutId {
        match self.layout_of.get(index as usize) {
            Some(&layout) => layout,
            None => self.computed.entry(index).0,
        }
    }

    #[inline(always)]
    pub(crate) fn record(&self, index: u32) -> (&Segment, &Record) {
        match self.segment_of.get(index as usize) {
            Some(&segment) => {
                let segment = &self.segments[segment as usize];
                (segment, &segment.records[(index - segment.first) as usize])
            }
            None => self.computed_record(index),
        }
    }

    #[cold]
    fn computed_record(&self, index: u32) -> (&Segment, &Record) {
        let segment = &self.computed.entry(index).1;
        (segment, &segment.records[0])
    }

    #[inline]
    pub(crate) fn id_at(&self, index: u32) -> AnyId {
        if (index as usize) < self.layout_of.len() {
            let number = self.record(index).1.number;
            AnyId {
                number,
                model: self.tag_of(number),
            }
        } else {
            AnyId {
                number: index.into(),
                model: AnyId::COMPUTED,
            }
        }
    }

    /// The ids that the next insertions would get.
    #[inline]
    pub(crate) fn unused_ids(&self) -> impl Iterator<Item = AnyId> {
        let model = self.model;
        self.numbers
            .unused()
            .map(move |number| AnyId { number, model })
    }

    pub(crate) fn all_indexes(&self) -> Range<u32> {
        0..self.layout_of.len() as u32
    }

    pub(crate) fn inserted_indexes(&self) -> Range<u32> {
        self.loaded..self.all_indexes().end
    }

    /// Ranges of indexes in order that are each about as much work.
    pub(crate) fn parts(&self) -> Vec<Range<u32>> {
        const INSERTED_PER_PART: u32 = 4096;
        let loaded = self
            .loaded_segments()
            .iter()
            .map(|part| part.first..part.first + part.records.len() as u32);
        let inserted = self.inserted_indexes();
        let starts = inserted.clone().step_by(INSERTED_PER_PART as usize);
        let inserted = starts.map(|start| start..inserted.end.min(start + INSERTED_PER_PART));
        loaded
            .chain(inserted)
            .filter(|part| !part.is_empty())
            .collect()
    }

    /// The instance at an index, unless it is gone.
    #[inline]
    pub(crate) fn live(&self, index: u32) -> Option<Instance<'_>> {
        (self.layout_id(index) != LayoutId::GONE).then(|| Instance::at(self, index))
    }

    #[inline]
    pub(crate) fn instances_in(
        &self,
        indexes: Range<u32>,
    ) -> impl Iterator<Item = Instance<'_>> + Clone {
        indexes.filter_map(|index| self.live(index))
    }

    /// The instances of the entity and its subtypes, in file order.
    pub(crate) fn extent(&self, entity: EntityId) -> impl Iterator<Item = Instance<'_>> + Clone {
        let matches = move |index: &u32| {
            self.layouts
                .get(self.layout_of[*index as usize])
                .is_a(entity)
        };
        self.all_indexes()
            .filter(matches)
            .map(|index| Instance::at(self, index))
    }

    /// How many values it holds, members of aggregates included: a measure of its size.
    pub(crate) fn value_count(&self) -> usize {
        self.segments
            .iter()
            .map(|segment| segment.cells.len())
            .sum()
    }
}

impl fmt::Debug for Store {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("schema", &self.tables().name)
            .field("instances", &self.len)
            .finish_non_exhaustive()
    }
}
