//! Copying instances from one store into another.

use rustc_hash::FxHashMap;

use super::assemble::check_count;
use super::conform::Conformer;
use super::remove::prune;
use super::rewrite::TAIL_SIZE;
use super::transaction::Undo;
use super::{Numbers, Store};
use crate::layout::LayoutId;
use crate::part21::Parser;
use crate::segment::{Checkpoint, Origin, Segment};
use crate::value::notation::{write_owned, write_record};
use crate::{AnyId, Error, ErrorKind, Instance, OwnedValue, Result};

/// The numbers that the copies use for those of the source.
struct Renumbering {
    of_instances: FxHashMap<u64, u64>,
    /// A reference that dangles in the source must not find an instance here.
    of_dangling: FxHashMap<u64, u64>,
    keeps_numbers: bool,
}

impl Store {
    /// Copies instances of another store of the same schema, and gives the ids of the copies in the
    /// same order. A store that never had an instance keeps their numbers.
    ///
    /// Values are copied as they are, also those that break the schema. `adapt` may change the
    /// values of each instance first. Then a reference to an instance that is copied points to its
    /// copy, and a reference to one that has a stand-in in this store points to that. Any other
    /// reference is left out, as if by [`detach_and_remove`](Self::detach_and_remove).
    ///
    /// # Errors
    ///
    /// If the instances are not all of one store of this schema, one is listed twice, the id of a
    /// stand-in is not valid here, or `adapt` fails or gives a number that is not finite. Nothing
    /// is changed then.
    pub fn copy_from<'s>(
        &mut self,
        instances: &[Instance<'s>],
        stand_ins: &[(Instance<'s>, AnyId)],
        mut adapt: impl FnMut(Instance<'s>, &mut [OwnedValue]) -> Result<()>,
    ) -> Result<Vec<AnyId>> {
        self.copy_adapted(instances, stand_ins, &mut adapt)
    }

    #[inline]
    fn copy_adapted<'s>(
        &mut self,
        instances: &[Instance<'s>],
        stand_ins: &[(Instance<'s>, AnyId)],
        adapt: &mut dyn FnMut(Instance<'s>, &mut [OwnedValue]) -> Result<()>,
    ) -> Result<Vec<AnyId>> {
        let first = self.all_indexes().end;
        check_count(first as usize + instances.len())?;
        let mut numbers = self.renumber(instances, stand_ins)?;
        let (mut parts, mut text, mut starts) = (Vec::new(), String::new(), Vec::new());
        for (position, &instance) in instances.iter().enumerate() {
            let mut values = Vec::from_iter(instance.values().iter().map(OwnedValue::from));
            adapt(instance, &mut values)?;
            starts.push(text.len());
            self.write_copy(&mut text, instance, values, &mut numbers)?;
            if text.len() >= TAIL_SIZE || position + 1 == instances.len() {
                let originals = &instances[position + 1 - starts.len()..=position];
                parts.push(self.read_copies(std::mem::take(&mut text), &starts, originals)?);
                starts.clear();
            }
        }
        self.add_segments(parts);
        let copies = first..self.all_indexes().end;
        Ok(copies.map(|index| self.id_at(index)).collect())
    }

    #[inline]
    fn renumber(
        &mut self,
        instances: &[Instance<'_>],
        stand_ins: &[(Instance<'_>, AnyId)],
    ) -> Result<Renumbering> {
        let keeps_numbers = self.all_indexes().is_empty() && self.numbers.is_unused();
        if keeps_numbers {
            let greatest = instances.iter().map(Instance::number).max();
            self.numbers = Numbers::new(instances.len(), greatest.unwrap_or(0));
        }
        let mut of_instances = FxHashMap::default();
        for &instance in instances {
            let refuse = |kind, cause| Err(Error::new(kind, format!("{instance} {cause}")));
            if instance.store().schema() != self.schema() {
                return refuse(ErrorKind::Schema, "is of another schema");
            }
            instances[0].store().instance(instance)?;
            let old = instance.number();
            let new = if keeps_numbers {
                old
            } else {
                self.numbers.give_out()?
            };
            if of_instances.insert(old, new).is_some() {
                return refuse(ErrorKind::InvalidId, "is listed twice");
            }
        }
        for &(original, stand_in) in stand_ins {
            let number = self.instance(stand_in)?.number();
            of_instances.entry(original.number()).or_insert(number);
        }
        Ok(Renumbering {
            of_instances,
            of_dangling: FxHashMap::default(),
            keeps_numbers,
        })
    }

    #[inline]
    fn write_copy(
        &mut self,
        text: &mut String,
        original: Instance<'_>,
        mut values: Vec<OwnedValue>,
        numbers: &mut Renumbering,
    ) -> Result<()> {
        let (layout, name) = (original.layout(), original.entity_name());
        for (position, value) in values.iter_mut().enumerate() {
            prune(value, layout.slots.get(position), &mut |id| {
                let number = *numbers.of_instances.get(&id.number)?;
                Some(AnyId { number, ..id })
            });
            let carried = self.carry(value, numbers);
            carried.map_err(|error| Error::new(error.kind(), format!("{original}: {error}")))?;
        }
        let number = numbers.of_instances[&original.number()];
        let value = |out: &mut String, position: usize| {
            write_owned(out, values.get(position).unwrap_or(&OwnedValue::Unset))
        };
        let layout = (self.tables(), layout);
        write_record(text, number, layout, name, values.len(), value)
            .expect("a string takes every write");
        Ok(())
    }

    /// Keeps dangling references dangling, and refuses what Part 21 cannot say.
    #[inline]
    fn carry(&mut self, value: &mut OwnedValue, numbers: &mut Renumbering) -> Result<()> {
        match value {
            OwnedValue::Real(real) if !real.is_finite() => {
                let message = format!("{real} is not a finite number");
                return Err(Error::new(ErrorKind::InvalidValue, message));
            }
            OwnedValue::List(members) => {
                return (members.iter_mut()).try_for_each(|member| self.carry(member, numbers));
            }
            OwnedValue::Typed(_, inner) => return self.carry(inner, numbers),
            OwnedValue::Damaged(text) => {
                let digits = text.strip_prefix('#').filter(|it| !it.starts_with('+'));
                let Some(old) = digits.and_then(|it| it.parse().ok()) else {
                    return Ok(());
                };
                let new = match numbers.of_dangling.get(&old) {
                    Some(&new) => new,
                    None if numbers.keeps_numbers => old,
                    None => self.numbers.give_out()?,
                };
                numbers.of_dangling.insert(old, new);
                self.numbers.reserve(new);
                *text = format!("#{new}");
            }
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn read_copies(
        &self,
        text: String,
        starts: &[usize],
        originals: &[Instance<'_>],
    ) -> Result<(Segment, Vec<LayoutId>)> {
        let (mut segment, mut layouts, text) = (Segment::default(), Vec::new(), text.into_bytes());
        for (&start, original) in starts.iter().zip(originals) {
            let parser = Parser::new(&text, &mut segment, &self.layouts, self.file.decoding);
            layouts.push(parser.edited_record(start).map_err(|cause| {
                let cause = cause.describe(&text[start..]);
                let message = format!("{original} is too damaged to be copied: {cause}");
                Error::new(ErrorKind::Lossy, message)
            })?);
        }
        segment.origin = Origin::Edit(text);
        Ok((segment, layouts))
    }

    /// Every record gets its number before any reference is resolved, since they may form cycles.
    #[inline]
    fn add_segments(&mut self, mut parts: Vec<(Segment, Vec<LayoutId>)>) {
        let first = self.all_indexes().end;
        for (position, (segment, layouts)) in (self.segments.len() as u32..).zip(&mut parts) {
            segment.first = self.all_indexes().end;
            for (index, record) in (segment.first..).zip(&segment.records) {
                self.numbers.insert(record.number, index);
            }
            self.layout_of.extend_from_slice(layouts);
            self.segment_of.resize(self.layout_of.len(), position);
            self.len += layouts.len();
        }
        for (mut segment, layouts) in parts {
            let conformer = Conformer {
                layouts: &self.layouts,
                layout_of: &self.layout_of,
                numbers: &self.numbers,
            };
            conformer.conform(&mut segment, Checkpoint::default(), &layouts);
            self.segments.push(segment);
        }
        // A segment's records have consecutive indexes, so the old tail can take no more.
        self.tail = None;
        for index in first..self.all_indexes().end {
            self.reindex(index, Default::default());
            self.journal.note(Undo::Inserted(index));
        }
    }
}
