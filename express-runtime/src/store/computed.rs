//! Keeps results that are computed from the instances until the next edit. These are mostly the
//! values of derived attributes, which views can then borrow like stored values.

use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Store;
use crate::eval::Settled;
use crate::layout::LayoutId;
use crate::segment::{Cell, Rare, Record, Run, Segment};
use crate::tables::{AttributeId, EntityId};
use crate::{AnyId, Instance, OwnedValue, Result, Value};

/// Indexes from here on are those of computed instances.
pub(super) const FIRST_COMPUTED: u32 = 1 << 31;

/// One instance under one `UNIQUE` rule, with the hash of its values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct UniqueEntry {
    /// The rule's entity, and its position among that entity's.
    pub rule: (EntityId, u16),
    pub hash: u64,
    pub index: u32,
}

/// Emptied by every edit.
#[derive(Default)]
pub(super) struct Computed {
    /// Each holds one record. That of a derived attribute's value has the value as its only slot.
    entries: boxcar::Vec<(LayoutId, Segment)>,
    derived: Mutex<FxHashMap<(u32, AttributeId), u32>>,
    settled: Settled,
    unique: OnceLock<Vec<UniqueEntry>>,
}

impl Computed {
    #[cold]
    pub fn entry(&self, index: u32) -> &(LayoutId, Segment) {
        &self.entries[(index - FIRST_COMPUTED) as usize]
    }

    pub fn clear(&mut self) {
        self.unique.take();
        if !self.entries.is_empty() || !self.settled.is_empty() {
            *self = Self::default();
        }
    }
}

impl Store {
    pub(crate) fn settled(&self) -> &Settled {
        &self.computed.settled
    }

    pub(crate) fn unique_entries(&self) -> &OnceLock<Vec<UniqueEntry>> {
        &self.computed.unique
    }

    /// The value of a derived attribute, computed once.
    pub(crate) fn derived<'m>(
        &'m self,
        instance: Instance<'m>,
        declared: AttributeId,
    ) -> Result<Value<'m>> {
        let key = (instance.index(), declared);
        let cache = || {
            self.computed
                .derived
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let known = cache().get(&key).copied();
        let holder = match known {
            Some(holder) => holder,
            None => {
                let value = crate::eval::derive(instance, declared)?;
                let holder = self.keep_instance(LayoutId::GONE, &[value]).index();
                *cache().entry(key).or_insert(holder)
            }
        };
        Ok(Instance::at(self, holder).slot(0))
    }

    /// Keeps an instance that a formula constructed, given one value for each slot of its layout.
    pub(crate) fn keep_instance(&self, layout: LayoutId, values: &[OwnedValue]) -> Instance<'_> {
        let mut segment = Segment::default();
        let cells = Vec::from_iter(values.iter().map(|value| self.encode(&mut segment, value)));
        segment.records.push(Record {
            number: 0,
            span: Run::between(0, 0),
            cells: segment.cells.len() as u32,
            count: cells.len() as u16,
            flagged: false,
        });
        segment.cells.extend(cells);
        let position = self.computed.entries.push((layout, segment));
        Instance::at(self, FIRST_COMPUTED + position as u32)
    }

    fn encode(&self, segment: &mut Segment, value: &OwnedValue) -> Cell {
        match value {
            OwnedValue::Derived => Cell::DERIVED,
            OwnedValue::Integer(value) => segment.push_integer(*value),
            OwnedValue::Real(value) if value.is_finite() => Cell::real(*value),
            OwnedValue::Unset | OwnedValue::Real(_) | OwnedValue::Damaged(_) => Cell::UNSET,
            OwnedValue::Logical(value) => Cell::logical(*value),
            OwnedValue::Text(text) => segment.push_text(text),
            OwnedValue::Binary(binary) => {
                let digits = segment.push_str(&binary.to_string());
                segment.push_rare(Rare::Binary(digits))
            }
            OwnedValue::Enumeration(item) => self
                .tables()
                .find_item(item.as_bytes())
                .map_or(Cell::UNSET, Cell::item),
            OwnedValue::Reference(id) if id.model == AnyId::COMPUTED => {
                Cell::reference(id.number as u32)
            }
            OwnedValue::Reference(id) => self
                .numbers
                .get(id.number)
                .map_or(Cell::UNSET, Cell::reference),
            OwnedValue::List(members) => {
                let cells =
                    Vec::from_iter(members.iter().map(|member| self.encode(segment, member)));
                segment.push_list(&cells)
            }
            OwnedValue::Typed(name, inner) => {
                let inner = self.encode(segment, inner);
                let ty = self.tables().find_type(name.as_bytes());
                ty.map_or(inner, |ty| Cell::typed(ty, segment.push_cell(inner)))
            }
        }
    }
}
