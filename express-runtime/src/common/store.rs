//! Reading and changing a store of any release with the types of a common module.

use super::access::lacking;
use super::attribute::{DraftValue, Key};
use super::{Attribute, CommonEntity, Draft, Fits, family_of};
use crate::binding::Family;
use crate::finding::Printable;
use crate::layout::{Layout, LayoutId};
use crate::tables::{EntityId, Tables, Type, TypeKind};
use crate::{AnyId, Error, ErrorKind, Id, Instance, OwnedValue, Result, Store, SubtypeOf, View};

impl Store {
    /// The instances of a common entity and its subtypes, in file order.
    pub fn all<T: CommonEntity>(&self) -> impl Iterator<Item = T::View<'_>> + use<'_, T> {
        self.common_extent(family_of::<T>(), T::ID).map(View::wrap)
    }

    /// The view of an instance of a common entity.
    ///
    /// # Errors
    ///
    /// If the instance was removed or is of another model.
    pub fn get<T: CommonEntity>(&self, id: Id<T>) -> Result<T::View<'_>> {
        (self.common_instance(id.into(), family_of::<T>(), T::ID)).map(View::wrap)
    }

    /// Sets an attribute, whatever it is called in this release. The others keep their text.
    ///
    /// # Errors
    ///
    /// If the id is stale or of another model, or if this release lacks the attribute, derives it,
    /// or cannot hold the value. Nothing is changed then.
    pub fn set_attribute<T: SubtypeOf<E>, E: CommonEntity, K>(
        &mut self,
        id: Id<T>,
        attribute: Attribute<E, K>,
        value: impl Fits<K>,
    ) -> Result<()> {
        self.set_common(id.into(), attribute.key(), value.into_value())
    }

    /// Leaves an attribute without a value.
    ///
    /// # Errors
    ///
    /// As for [`set_attribute`](Self::set_attribute), and if this release requires a value.
    pub fn unset_attribute<T: SubtypeOf<E>, E: CommonEntity, K>(
        &mut self,
        id: Id<T>,
        attribute: Attribute<E, K>,
    ) -> Result<()> {
        self.set_common(id.into(), attribute.key(), OwnedValue::Unset)
    }

    /// Adds an instance of a common entity, under the next free number.
    ///
    /// # Errors
    ///
    /// If this release lacks the entity or makes it abstract, requires an attribute that the draft
    /// lacks, or refuses a value as [`set_attribute`](Self::set_attribute) does.
    pub fn add<T: CommonEntity>(&mut self, draft: Draft<T>) -> Result<Id<T>> {
        (self.add_common(family_of::<T>(), T::ID, draft.values)).map(Id::new)
    }

    fn common_extent(
        &self,
        family: &'static Family,
        entity: EntityId,
    ) -> impl Iterator<Item = Instance<'_>> {
        // A record that is gone has the empty layout, which is of no entity.
        let instances = self.all_indexes().map(|index| Instance::at(self, index));
        instances.filter(move |instance| instance.binding(family).is_a(entity))
    }

    #[inline]
    fn common_instance(
        &self,
        id: AnyId,
        family: &'static Family,
        entity: EntityId,
    ) -> Result<Instance<'_>> {
        let instance = self.instance(id)?;
        if instance.binding(family).is_a(entity) {
            return Ok(instance);
        }
        let message = format!("{instance} is no {}", family.name(entity));
        Err(Error::new(ErrorKind::InvalidId, message))
    }

    #[inline]
    fn set_common(&mut self, id: AnyId, key: Key, value: OwnedValue) -> Result<()> {
        let instance = self.common_instance(id, key.family, key.entity)?;
        let change = change(self.tables(), instance.layout(), key, value)
            .map_err(|error| Error::new(error.kind(), format!("{id} {error}")))?;
        self.apply(instance.index(), vec![change], true)
    }

    #[inline]
    fn add_common(
        &mut self,
        family: &'static Family,
        entity: EntityId,
        values: Vec<DraftValue>,
    ) -> Result<AnyId> {
        let (tables, name) = (self.tables(), family.name(entity));
        let refuse = |cause: String| Err(Error::new(ErrorKind::Schema, cause));
        let mut names = family.names_of(entity);
        let Some(own) = names.find_map(|name| tables.find_entity(name.as_bytes())) else {
            return refuse(format!("{} has no entity {name}", tables.name));
        };
        let layout = self.layouts.get(LayoutId::from(own));
        if !layout.is_instantiable {
            let schema = tables.name;
            return refuse(format!(
                "{name} is abstract in {schema}; add one of its subtypes"
            ));
        }
        let mut changes = Vec::new();
        for DraftValue {
            key,
            value,
            is_dispensable,
        } in values
        {
            if !is_dispensable || position(tables, layout, key).is_ok() {
                changes.push(change(tables, layout, key, value)?);
            }
        }
        self.insert_changes(own.into(), changes)
    }
}

/// Where a record of the layout holds the attribute.
#[inline]
fn position(tables: &'static Tables, layout: &Layout, key: Key) -> Result<usize> {
    let source = layout
        .binding(tables, key.family)
        .source(key.entity, key.position);
    let source = source.ok_or_else(|| lacking(tables.name, &layout.name, key))?;
    let position = layout.position(tables.first_declaration(source.attribute));
    position
        .filter(|&it| !layout.slots[it].derived)
        .ok_or_else(|| {
            let (entity, name, schema) = (&layout.name, key.name(), tables.name);
            let message = format!("{entity} derives {name} in {schema}, so it cannot be set");
            Error::new(ErrorKind::Schema, message)
        })
}

#[inline]
fn change(
    tables: &'static Tables,
    layout: &Layout,
    key: Key,
    mut value: OwnedValue,
) -> Result<(usize, OwnedValue)> {
    let position = position(tables, layout, key)?;
    adapt(
        tables,
        key.family,
        &mut value,
        layout.slots[position].written,
    )
    .map_err(|cause| {
        let message = format!("{}: {}: {cause}", layout.name, key.name());
        Error::new(ErrorKind::Schema, message)
    })?;
    Ok((position, value))
}

/// Gives a value the form that this release has for it. The store refuses what still does not fit.
#[inline]
fn adapt(
    tables: &'static Tables,
    family: &Family,
    value: &mut OwnedValue,
    ty: Type,
) -> Result<(), String> {
    let named = |ty| match ty {
        Type::Named(id) => Some(tables.named(id)),
        _ => None,
    };
    let underlying = tables.underlying(ty);
    match (
        &mut *value,
        underlying,
        named(underlying).map(|it| &it.kind),
    ) {
        (OwnedValue::Typed(name, inner), _, kind) => {
            let Some(tag) = tables.find_type(name.as_bytes()) else {
                return Err(format!("{} has no type {name}", tables.name));
            };
            adapt(tables, family, inner, Type::Named(tag))?;
            let is_declared = named(ty).is_some_and(|it| it.name.eq_ignore_ascii_case(name));
            if is_declared && !matches!(kind, Some(TypeKind::Select { .. })) {
                *value = std::mem::replace(&mut **inner, OwnedValue::Unset);
            }
        }
        (OwnedValue::List(members), Type::Aggregate(aggregate), _) => {
            for member in members {
                adapt(tables, family, member, aggregate.member)?;
            }
        }
        (&mut OwnedValue::Real(real), Type::Integer, _) if real == real as i64 as f64 => {
            *value = OwnedValue::Integer(real as i64);
        }
        (
            OwnedValue::Text(_) | OwnedValue::Enumeration(_),
            _,
            Some(TypeKind::Enumeration(items)),
        ) => {
            let wanted = match &*value {
                OwnedValue::Enumeration(item) => item,
                OwnedValue::Text(text) => text.as_str(),
                _ => "",
            };
            let is_wanted = |item: &&str| {
                item.eq_ignore_ascii_case(wanted) || family.former_items.contains(&(*item, wanted))
            };
            let Some(item) = items.iter().map(|&it| tables.item(it)).find(is_wanted) else {
                let enumeration = named(underlying).map_or("", |it| it.name);
                let (item, schema) = (Printable(wanted), tables.name);
                return Err(format!("{enumeration} has no item {item} in {schema}"));
            };
            *value = OwnedValue::enumeration(item);
        }
        _ => {}
    }
    Ok(())
}
