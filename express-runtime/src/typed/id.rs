//! Handles on instances that do not borrow the model.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use crate::{AnyId, Entity, Instance, OwnedValue, Store, SubtypeOf};

impl AnyId {
    /// The typed id, if the model has this instance and it is a `T`.
    pub fn downcast<T: Entity>(self, model: &Store) -> Option<Id<T>> {
        let instance = model.instance(self).ok()?;
        instance.downcast::<T>().map(|_| Id::new(instance.id()))
    }
}

impl From<Instance<'_>> for AnyId {
    #[inline]
    fn from(instance: Instance<'_>) -> Self {
        instance.id()
    }
}

/// The id of an instance of `T` or of a subtype. It is as safe to keep as an [`AnyId`].
pub struct Id<T> {
    id: AnyId,
    entity: PhantomData<fn() -> T>,
}

impl<T> Id<T> {
    #[inline]
    pub(crate) fn new(id: AnyId) -> Self {
        Self {
            id,
            entity: PhantomData,
        }
    }

    /// The number after `#`.
    #[inline]
    pub fn number(self) -> u64 {
        self.id.number()
    }

    /// The same id, as that of a supertype.
    #[inline]
    pub fn upcast<U: Entity>(self) -> Id<U>
    where
        T: SubtypeOf<U>,
    {
        Id::new(self.id)
    }

    /// The same id as that of a `U`, if the model has this instance and it is one.
    pub fn downcast<U: Entity>(self, model: &Store) -> Option<Id<U>> {
        self.id.downcast(model)
    }
}

impl<T> From<Id<T>> for AnyId {
    #[inline]
    fn from(id: Id<T>) -> Self {
        id.id
    }
}

impl<T> From<Id<T>> for OwnedValue {
    fn from(id: Id<T>) -> Self {
        Self::Reference(id.into())
    }
}

// Derives would ask each trait of `T` too.
impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<T> fmt::Display for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.id, f)
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.id, f)
    }
}

#[cfg(feature = "serde")]
mod as_number {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Id;
    use crate::AnyId;

    impl Serialize for AnyId {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.number().serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for AnyId {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            u64::deserialize(deserializer).map(|number| Self {
                number,
                model: Self::ANY_MODEL,
            })
        }
    }

    impl<T> Serialize for Id<T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.id.serialize(serializer)
        }
    }

    impl<'de, T> Deserialize<'de> for Id<T> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            AnyId::deserialize(deserializer).map(Self::new)
        }
    }
}
