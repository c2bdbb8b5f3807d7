//! The value of an inverse attribute.

use std::fmt;
use std::marker::PhantomData;

use super::support::FromValue;
use crate::store::Links;
use crate::tables::{AggregateKind, AttributeId, AttributeKind, EntityId, Type};
use crate::{Instance, Store, Value};

/// Iterates over the instances that an inverse attribute holds, in file order.
pub struct Inverse<'m, T> {
    referrers: Referrers<'m>,
    member: PhantomData<fn() -> T>,
}

/// An [`Inverse`] without its type, so that its code is compiled once.
#[derive(Clone)]
pub(crate) struct Referrers<'m> {
    store: &'m Store,
    links: Links<'m>,
    entity: EntityId,
    /// Only a `BAG` holds a referrer once for each of its references.
    is_bag: bool,
    /// A further test of the referrers, for a part of an inverse that later releases split.
    only: Option<fn(Instance<'_>) -> bool>,
    /// The last referrer, and how many more times a bag holds it.
    repeats: (u32, u16),
}

impl<'m> Referrers<'m> {
    /// `declared` is an inverse attribute of the instance.
    #[inline]
    pub fn new(target: Instance<'m>, declared: AttributeId) -> Self {
        let (store, tables) = (target.store(), target.store().tables());
        let definition = tables.attribute(declared);
        let (member, is_bag) = match definition.ty {
            Type::Aggregate(aggregate) => (aggregate.member, aggregate.kind == AggregateKind::Bag),
            single => (single, false),
        };
        match (&definition.kind, member) {
            (&AttributeKind::Inverse(forward), Type::Entity(entity)) => {
                let links = store.inverse_links(target.index(), forward);
                Self {
                    links,
                    entity,
                    is_bag,
                    ..Self::empty(store)
                }
            }
            _ => Self::empty(store),
        }
    }

    #[inline]
    pub fn empty(store: &'m Store) -> Self {
        let (links, entity) = (Links::empty(), EntityId(0));
        Self {
            store,
            links,
            entity,
            is_bag: false,
            only: None,
            repeats: (0, 0),
        }
    }

    pub fn only(self, test: fn(Instance<'_>) -> bool) -> Self {
        let only = Some(test);
        Self { only, ..self }
    }

    #[inline]
    fn next_instance(&mut self) -> Option<Instance<'m>> {
        if self.repeats.1 > 0 {
            self.repeats.1 -= 1;
            return Some(Instance::at(self.store, self.repeats.0));
        }
        let link = self.links.find(|link| {
            let referrer = Instance::at(self.store, link.referrer);
            referrer.is(self.entity) && self.only.is_none_or(|test| test(referrer))
        })?;
        if self.is_bag {
            self.repeats = (link.referrer, link.count - 1);
        }
        Some(Instance::at(self.store, link.referrer))
    }
}

impl<'m, T> Inverse<'m, T> {
    /// `declared` is an inverse attribute of the instance.
    #[inline]
    pub(crate) fn new(target: Instance<'m>, declared: AttributeId) -> Self {
        Self::of(Referrers::new(target, declared))
    }

    #[inline]
    pub(crate) fn of(referrers: Referrers<'m>) -> Self {
        let member = PhantomData;
        Self { referrers, member }
    }

    /// Whether no instance is left.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.referrers.clone().next_instance().is_none()
    }
}

impl<'m, T: FromValue<'m>> Iterator for Inverse<'m, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        T::from_value(Value::Reference(self.referrers.next_instance()?))
    }
}

impl<T> Clone for Inverse<'_, T> {
    fn clone(&self) -> Self {
        Self::of(self.referrers.clone())
    }
}

impl<'m, T: FromValue<'m> + fmt::Debug> fmt::Debug for Inverse<'m, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
