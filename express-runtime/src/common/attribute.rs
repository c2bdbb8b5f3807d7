//! An attribute of a common module as a value, and a new instance that is being put together.

use std::fmt;
use std::marker::PhantomData;

use super::{CommonEntity, FamilySchema, Fits};
use crate::binding::{Family, Source};
use crate::tables::{AttributeId, EntityId};
use crate::{AttributeKey, Instance, OwnedValue, SubtypeOf};

/// An attribute of the entity `E` in every release, which holds a `T`.
///
/// Each entity of a common module has a constant for each attribute that it adds, such as
/// `Door::HEIGHT`. [`Store::set_attribute`](crate::Store::set_attribute) and [`Draft`] take it, and
/// so do the untyped methods of [`Instance`].
pub struct Attribute<E, T> {
    position: u16,
    types: PhantomData<fn() -> (E, T)>,
}

impl<E, T> Attribute<E, T> {
    #[doc(hidden)]
    pub const fn at(position: u16) -> Self {
        Self {
            position,
            types: PhantomData,
        }
    }
}

impl<E: CommonEntity, T> Attribute<E, T> {
    /// Its name in the newest release that has it.
    pub fn name(self) -> &'static str {
        self.key().name()
    }

    #[inline]
    pub(super) fn key(self) -> Key {
        Key {
            family: <E::Schema as FamilySchema>::FAMILY,
            entity: E::ID,
            position: self.position,
        }
    }
}

impl<E, T> Clone for Attribute<E, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E, T> Copy for Attribute<E, T> {}

impl<E: CommonEntity, T> fmt::Debug for Attribute<E, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", E::name(), self.name())
    }
}

impl<E: CommonEntity, T> AttributeKey for Attribute<E, T> {
    #[inline]
    fn resolve(self, instance: Instance<'_>) -> Option<AttributeId> {
        self.key().attribute(instance)
    }
}

/// An [`Attribute`] without its types.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub family: &'static Family,
    pub entity: EntityId,
    pub position: u16,
}

impl Key {
    pub fn name(self) -> &'static str {
        self.family.attributes(self.entity)[usize::from(self.position)]
    }

    #[inline]
    pub fn source(self, instance: Instance<'_>) -> Option<Source> {
        (instance.binding(self.family)).source(self.entity, self.position)
    }

    #[inline]
    pub fn attribute(self, instance: Instance<'_>) -> Option<AttributeId> {
        Some(self.source(instance)?.attribute)
    }
}

/// The attributes of a new instance of `T`, for [`Store::add`](crate::Store::add).
///
/// The compiler checks each attribute's entity and type. Whether the model's release has the
/// attribute, and whether all that it requires are given, is checked when the draft is added.
#[must_use]
pub struct Draft<T> {
    pub(super) values: Vec<DraftValue>,
    entity: PhantomData<fn() -> T>,
}

#[derive(Clone)]
pub(super) struct DraftValue {
    pub key: Key,
    pub value: OwnedValue,
    /// It is left out, and no error, where the release lacks the attribute.
    pub is_dispensable: bool,
}

impl<T: CommonEntity> Draft<T> {
    /// A draft with every attribute unset.
    pub fn new() -> Self {
        Self {
            values: Vec::new(),
            entity: PhantomData,
        }
    }

    /// Sets an attribute. Adding the draft fails in a release that lacks it.
    pub fn with<E: CommonEntity, K>(self, attribute: Attribute<E, K>, value: impl Fits<K>) -> Self
    where
        T: SubtypeOf<E>,
    {
        self.push(attribute.key(), value.into_value(), false)
    }

    /// Sets an attribute in the releases that have it, and drops the value in the others.
    pub fn with_if_declared<E: CommonEntity, K>(
        self,
        attribute: Attribute<E, K>,
        value: impl Fits<K>,
    ) -> Self
    where
        T: SubtypeOf<E>,
    {
        self.push(attribute.key(), value.into_value(), true)
    }

    fn push(mut self, key: Key, value: OwnedValue, is_dispensable: bool) -> Self {
        self.values.push(DraftValue {
            key,
            value,
            is_dispensable,
        });
        self
    }
}

impl<T: CommonEntity> Default for Draft<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Draft<T> {
    fn clone(&self) -> Self {
        Self {
            values: self.values.clone(),
            entity: PhantomData,
        }
    }
}

impl<T: CommonEntity> fmt::Debug for Draft<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct(T::name());
        for DraftValue { key, value, .. } in &self.values {
            fields.field(key.name(), value);
        }
        fields.finish()
    }
}
