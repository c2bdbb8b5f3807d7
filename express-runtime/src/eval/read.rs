//! Reading an attribute with its static type.
//!
//! Each method gives what [`Object::get`] and a conversion would. It looks at the stored value
//! first, since building a [`Dynamic`] takes longer than most rules' tests do.

use super::dynamic::Data;
use super::{Dynamic, Integer, Item, Object, Real};
use crate::Instance;
use crate::layout::Access;
use crate::segment::Content;
use crate::tables::{AggregateKind, AttributeId, Type};

impl<'e> Object<'e> {
    /// The value as the store holds it, and its type, if reading it involves nothing else.
    #[inline(always)]
    fn plain(self, attribute: AttributeId) -> Option<(Content, &'e Type)> {
        let handle = self.0.filter(|it| !it.cx.tracing.get())?;
        let Access::Slot(slot) = handle.layout.access(attribute) else {
            return None;
        };
        let (_, cell) = Instance::at(handle.cx.store, handle.stored()?).cell(slot);
        Some((cell.content(), &handle.layout.slots[usize::from(slot)].ty))
    }

    /// `EXISTS(self.attribute)`
    pub fn has(self, attribute: AttributeId) -> bool {
        match self.plain(attribute) {
            Some((Content::Unset, _)) => false,
            Some((Content::Reference(_) | Content::Text(_) | Content::Real(_), _)) => true,
            _ => self.get(attribute).exists(),
        }
    }

    /// The attribute as a real.
    pub fn get_real(self, attribute: AttributeId) -> Real {
        match self.plain(attribute) {
            Some((Content::Real(value), _)) => Real::new(value),
            _ => self.get(attribute).real(),
        }
    }

    /// The attribute as an integer.
    pub fn get_integer(self, attribute: AttributeId) -> Integer {
        if let Some(handle) = &self.0
            && let Access::Derived(declared) = handle.layout.access(attribute)
            && let Some(formula) = handle.cx.direct_formula(declared)
        {
            return (formula.compute)(handle.cx, self).integer();
        }
        self.get(attribute).integer()
    }

    /// The attribute as an enumeration item.
    pub fn get_item(self, attribute: AttributeId) -> Item {
        match self.plain(attribute) {
            Some((Content::Item(item), _)) => Item::Known(item),
            _ => self.get(attribute).item(),
        }
    }

    /// The attribute as an instance.
    pub fn get_object(self, attribute: AttributeId) -> Self {
        match (self.plain(attribute), self.0) {
            (Some((Content::Reference(index), _)), Some(handle)) => handle.cx.object(index),
            _ => self.get(attribute).object(),
        }
    }

    /// `SIZEOF(self.attribute)`
    pub fn size_of(self, attribute: AttributeId) -> Integer {
        match self.plain(attribute) {
            Some((Content::List(run), _)) => Integer::new(run.len.into()),
            _ => self.get(attribute).size(),
        }
    }

    /// `HIINDEX(self.attribute)`
    pub fn high_index_of(self, attribute: AttributeId) -> Integer {
        match self.plain(attribute) {
            Some((Content::List(run), Type::Aggregate(ty))) if ty.kind != AggregateKind::Array => {
                Integer::new(run.len.into())
            }
            _ => self.get(attribute).high_index(),
        }
    }
}

macro_rules! through_object {
    ($($method:ident $result:ty,)*) => {$(
        #[doc = concat!("See [`Object::", stringify!($method), "`].")]
        #[inline]
        pub fn $method(self, attribute: AttributeId) -> $result {
            self.object().$method(attribute)
        }
    )*};
}

impl<'e> Dynamic<'e> {
    through_object! {
        has bool,
        get_real Real,
        get_integer Integer,
        get_item Item,
        get_object Object<'e>,
        size_of Integer,
        high_index_of Integer,
    }

    /// `self[index]` as a real.
    #[inline]
    pub fn real_at(self, index: impl Into<Integer>) -> Real {
        self.real_member(index.into())
    }

    fn real_member(&self, index: Integer) -> Real {
        let Data::Aggregate(aggregate) = &self.data else {
            return Real::UNSET;
        };
        match aggregate.position(index) {
            Some(position) if position < aggregate.len() => aggregate.member(position).real(),
            _ => Real::UNSET,
        }
    }
}
