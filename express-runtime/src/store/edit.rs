//! Inserting and changing instances. An edit that is refused changes nothing.

use super::Store;
use super::rewrite::Change;
use super::transaction::Undo;
use crate::finding::Printable;
use crate::layout::{Layout, LayoutId};
use crate::reflect::did_you_mean;
use crate::segment::MAX_NESTING;
use crate::tables::{EntityId, Type};
use crate::{AnyId, Error, ErrorKind, Header, Instance, OwnedValue, Result};

impl Store {
    /// Changes the header. Only the header records whose fields change are rewritten.
    pub fn edit_header(&mut self, change: impl FnOnce(&mut Header)) {
        let mut fields = self.header().clone();
        change(&mut fields);
        let before = Box::new(self.file.header.clone());
        self.journal.note(Undo::Header(before));
        self.file.header.set_fields(fields);
    }

    /// Adds an instance by the names of its entity and attributes, in any case. Attributes that are
    /// not given are unset. Entity names joined by `+` make a complex instance.
    ///
    /// # Errors
    ///
    /// If a name is unknown, the entity is abstract, a required attribute is not given, or a value
    /// is not of its attribute's type. Bounds and rules are left to validation.
    pub fn create<'n>(
        &mut self,
        entity: &str,
        attributes: impl IntoIterator<Item = (&'n str, OwnedValue)>,
    ) -> Result<AnyId> {
        let layout = self.layout_named(entity)?;
        let changes = attributes
            .into_iter()
            .map(|(name, value)| Ok((self.position_named(self.layouts.get(layout), name)?, value)));
        self.insert_changes(layout, changes.collect::<Result<_>>()?)
    }

    /// Sets an explicit attribute by its name, in any case. The other attributes keep their text.
    ///
    /// # Errors
    ///
    /// If the id or the name is unknown, or the value is not of the attribute's type.
    pub fn set(
        &mut self,
        id: impl Into<AnyId>,
        attribute: &str,
        value: impl Into<OwnedValue>,
    ) -> Result<()> {
        let instance = self.instance(id)?;
        let position = self.position_named(instance.layout(), attribute)?;
        self.apply(instance.index(), vec![(position, value.into())], true)
    }

    /// Inserts the fields of an entity's struct.
    #[inline]
    pub(crate) fn insert_fields(
        &mut self,
        entity: EntityId,
        fields: Vec<OwnedValue>,
    ) -> Result<AnyId> {
        let changes = self.changes(
            self.layouts.get(entity.into()),
            entity,
            fields.into_iter().map(Some),
        );
        self.insert_changes(entity.into(), changes)
    }

    /// Inserts the fields of several structs as one instance.
    #[inline]
    pub(crate) fn insert_parts(
        &mut self,
        parts: Vec<(EntityId, Vec<OwnedValue>)>,
    ) -> Result<AnyId> {
        let id = self.combination(&Vec::from_iter(parts.iter().map(|(entity, _)| *entity)))?;
        let layout = self.layouts.get(id);
        let mut merged: Vec<Change> = Vec::new();
        for (entity, fields) in parts {
            for (position, value) in self.changes(layout, entity, fields.into_iter().map(Some)) {
                if layout.slots[position].derived || value == OwnedValue::Unset {
                    continue;
                }
                match merged.iter().find(|(other, _)| *other == position) {
                    None => merged.push((position, value)),
                    Some((_, earlier)) if earlier.is_identical(&value) => {}
                    Some(_) => {
                        let name = self.tables().attribute(layout.slots[position].first).name;
                        let message = format!("{}: the parts disagree on {name}", layout.name);
                        return Err(Error::new(ErrorKind::InvalidValue, message));
                    }
                }
            }
        }
        self.insert_changes(id, merged)
    }

    /// Sets those fields of an entity's struct that are given.
    pub(crate) fn edit_fields(
        &mut self,
        index: u32,
        entity: EntityId,
        fields: Vec<Option<OwnedValue>>,
    ) -> Result<()> {
        let changes = self.changes(
            Instance::at(self, index).layout(),
            entity,
            fields.into_iter(),
        );
        if changes.is_empty() {
            Ok(())
        } else {
            self.apply(index, changes, true)
        }
    }

    /// Sets all fields of an entity's struct, but for those that the instance's subtype derives.
    #[inline]
    pub(crate) fn replace_fields(
        &mut self,
        index: u32,
        entity: EntityId,
        fields: Vec<OwnedValue>,
    ) -> Result<()> {
        let layout = Instance::at(self, index).layout();
        let mut changes = self.changes(layout, entity, fields.into_iter().map(Some));
        changes.retain(|(position, _)| !layout.slots[*position].derived);
        let derived = layout
            .slots
            .iter()
            .enumerate()
            .filter(|(_, slot)| slot.derived);
        changes.extend(derived.map(|(position, _)| (position, OwnedValue::Derived)));
        self.apply(index, changes, false)
    }

    /// Places the fields of an entity's struct in a layout that includes the entity.
    fn changes(
        &self,
        layout: &Layout,
        entity: EntityId,
        fields: impl Iterator<Item = Option<OwnedValue>>,
    ) -> Vec<Change> {
        let slots = self
            .layouts
            .get(entity.into())
            .slots
            .iter()
            .filter(|slot| !slot.derived);
        slots
            .zip(fields)
            .filter_map(|(slot, field)| field.zip(layout.position(slot.first)))
            .map(|(value, at)| (at, value))
            .collect()
    }

    #[inline]
    pub(crate) fn insert_changes(
        &mut self,
        id: LayoutId,
        mut changes: Vec<Change>,
    ) -> Result<AnyId> {
        let layout = self.layouts.get(id);
        self.make_writable(layout, &mut changes)?;
        let blank = layout.slots.iter().map(|slot| {
            if slot.derived {
                OwnedValue::Derived
            } else {
                OwnedValue::Unset
            }
        });
        let mut values = Vec::from_iter(blank);
        changes
            .into_iter()
            .for_each(|(position, value)| values[position] = value);
        self.append(id, &values)
    }

    pub(crate) fn apply(
        &mut self,
        index: u32,
        mut changes: Vec<Change>,
        keep_surplus: bool,
    ) -> Result<()> {
        let instance = Instance::at(self, index);
        let on_instance =
            |error: Error| Error::new(error.kind(), format!("#{} {error}", instance.number()));
        self.make_writable(instance.layout(), &mut changes)
            .map_err(on_instance)?;
        let text = self.changed_text(index, &changes, keep_surplus)?;
        let segment = self.prepare(index, &text, changes.iter().map(|(position, _)| *position));
        let segment = segment.map_err(on_instance)?;
        self.commit(segment);
        Ok(())
    }

    fn make_writable(&self, layout: &Layout, changes: &mut [Change]) -> Result<()> {
        changes.iter_mut().try_for_each(|(position, value)| {
            let slot = &layout.slots[*position];
            self.make_value_writable(value, slot.ty, 0)
                .map_err(|error| {
                    let attribute = self.tables().attribute(slot.declared).name;
                    Error::new(
                        error.kind(),
                        format!("{}: {attribute}: {error}", layout.name),
                    )
                })
        })
    }

    /// Refuses what Part 21 cannot say, and turns an integer that stands for a real into one.
    fn make_value_writable(&self, value: &mut OwnedValue, ty: Type, depth: usize) -> Result<()> {
        let tables = self.tables();
        let refuse = |cause: String| Err(Error::new(ErrorKind::InvalidValue, cause));
        match (&mut *value, tables.underlying(ty)) {
            _ if depth > MAX_NESTING => {
                refuse(format!("values nest past the limit of {MAX_NESTING}"))
            }
            (OwnedValue::Integer(integer), Type::Real) => {
                *value = OwnedValue::Real(*integer as f64);
                Ok(())
            }
            (OwnedValue::Real(real), _) if !real.is_finite() => {
                refuse(format!("{real} is not a finite number"))
            }
            (OwnedValue::Reference(id), _) => self.instance(*id).map(drop),
            (OwnedValue::Enumeration(item), _) if tables.find_item(item.as_bytes()).is_none() => {
                refuse(format!("{} is no item of an enumeration", Printable(item)))
            }
            (OwnedValue::List(members), ty) => {
                let member = if let Type::Aggregate(aggregate) = ty {
                    aggregate.member
                } else {
                    Type::Generic
                };
                members
                    .iter_mut()
                    .try_for_each(|value| self.make_value_writable(value, member, depth + 1))
            }
            (OwnedValue::Typed(name, inner), _) => match tables.find_type(name.as_bytes()) {
                Some(named) => self.make_value_writable(inner, Type::Named(named), depth + 1),
                None => refuse(format!("{} has no type {}", tables.name, Printable(name))),
            },
            (OwnedValue::Damaged(text), _) => refuse(format!("{} is no value", Printable(text))),
            _ => Ok(()),
        }
    }

    #[inline]
    fn combination(&self, entities: &[EntityId]) -> Result<LayoutId> {
        let message = "the model combines entities in too many ways";
        self.layouts
            .combine(entities)
            .ok_or_else(|| Error::new(ErrorKind::Limit, message))
    }

    #[inline]
    fn layout_named(&self, names: &str) -> Result<LayoutId> {
        let tables = self.tables();
        let refuse = |cause: String| Error::new(ErrorKind::InvalidValue, cause);
        let entities = names.split('+').map(|name| {
            tables.find_entity(name.trim().as_bytes()).ok_or_else(|| {
                let hint = did_you_mean(name, tables.entities.iter().map(|entity| entity.name));
                refuse(format!(
                    "{} has no entity {}{hint}",
                    tables.name,
                    Printable(name)
                ))
            })
        });
        let layout = self.combination(&entities.collect::<Result<Vec<EntityId>>>()?)?;
        if self.layouts.get(layout).is_instantiable {
            return Ok(layout);
        }
        Err(refuse(format!(
            "{} is abstract; create one of its subtypes",
            self.layouts.get(layout).name
        )))
    }

    #[inline]
    fn position_named(&self, layout: &Layout, name: &str) -> Result<usize> {
        let tables = self.tables();
        let position = layout
            .find_attribute(tables, name)
            .and_then(|id| layout.position(tables.first_declaration(id)));
        position.ok_or_else(|| {
            let entity = if layout.leaves.is_empty() {
                "an unknown entity"
            } else {
                &layout.name
            };
            let names = layout
                .slots
                .iter()
                .map(|slot| tables.attribute(slot.declared).name);
            let hint = did_you_mean(name, names);
            let message = format!(
                "{entity} has no explicit attribute {}{hint}",
                Printable(name)
            );
            Error::new(ErrorKind::InvalidValue, message)
        })
    }
}
