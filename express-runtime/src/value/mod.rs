//! Values without static types, borrowed from a model.

mod compare;
pub(crate) mod notation;

use std::fmt;

pub(crate) use compare::{hash_value, same_value};

use crate::segment::{Cell, Content, Rare, Run, Segment};
use crate::tables::TypeId;
use crate::{Instance, Logical, OwnedValue, Store};

/// A value as the file gives it, whether or not it fits its attribute.
///
/// `Display` writes it in Part 21 notation, but with text left readable and not escaped to ASCII.
/// `==` compares what is written: `1` is not `1.`, a type name counts, and references are equal if
/// they are to the same instance of the same model. It is serialized as an [`OwnedValue`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'m> {
    /// `$`.
    Unset,
    /// `*`: a subtype derives the attribute.
    Derived,
    /// An integer.
    Integer(i64),
    /// A finite real.
    Real(f64),
    /// A `LOGICAL` or a `BOOLEAN`.
    Logical(Logical),
    /// A string, decoded.
    Text(&'m str),
    /// A binary's hexadecimal digits, which [`Binary`](crate::Binary) parses. The first counts the unused bits.
    Binary(&'m str),
    /// An enumeration item, in upper case.
    Enumeration(&'m str),
    /// A reference to an instance.
    Reference(Instance<'m>),
    /// A reference to a number that no instance has.
    Dangling(u64),
    /// An aggregate of any kind.
    List(Values<'m>),
    /// A value with the name of its type, as a `SELECT` holds it.
    Typed(TypedValue<'m>),
    /// Text that is no value, such as `-1.#IND`.
    Damaged(&'m str),
}

impl<'m> Value<'m> {
    #[inline]
    pub(crate) fn of(store: &'m Store, segment: &'m Segment, cell: Cell) -> Self {
        match cell.content() {
            Content::Rare(_) => Self::of_rare(store, segment, cell),
            content => Self::of_content(store, segment, cell, content),
        }
    }

    #[inline]
    fn of_content(store: &'m Store, segment: &'m Segment, cell: Cell, content: Content) -> Self {
        match content {
            Content::Unset => Self::Unset,
            Content::Derived => Self::Derived,
            Content::Integer(value) => Self::Integer(value),
            Content::Real(value) => Self::Real(value),
            Content::Logical(value) => Self::Logical(value),
            Content::Item(item) => Self::Enumeration(store.tables().item(item)),
            Content::Reference(index) => Self::Reference(Instance::at(store, index)),
            Content::Number(number) => Self::Dangling(number),
            Content::Text(run) => Self::Text(segment.str(run)),
            Content::List(run) => Self::List(Values {
                store,
                segment,
                run,
            }),
            Content::Typed(..) | Content::Rare(_) => Self::Typed(TypedValue {
                store,
                segment,
                cell,
            }),
        }
    }

    #[cold]
    fn of_rare(store: &'m Store, segment: &'m Segment, cell: Cell) -> Self {
        let content = segment.content(cell);
        if let Content::Rare(position) = content {
            match &segment.rare[position as usize] {
                Rare::Binary(run) => return Self::Binary(segment.str(*run)),
                Rare::UnknownItem(run) => return Self::Enumeration(segment.str(*run)),
                Rare::Damaged(run) => return Self::Damaged(segment.str(*run)),
                Rare::Unfit(unfit) => return Self::of(store, segment, unfit.original),
                Rare::Members(list) => {
                    let (segment, run) = list.as_run();
                    return Self::List(Values::new(store, segment, run));
                }
                _ => {}
            }
        }
        Self::of_content(store, segment, cell, content)
    }

    /// Whether this is `$`.
    #[inline]
    pub fn is_unset(self) -> bool {
        matches!(self, Self::Unset)
    }

    /// The value without the type names around it. The `as_` methods look through them too.
    #[inline]
    pub fn untyped(mut self) -> Self {
        while let Self::Typed(typed) = self {
            self = typed.value();
        }
        self
    }

    /// The integer.
    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        if let Self::Integer(value) = self.untyped() {
            Some(value)
        } else {
            None
        }
    }

    /// The real, or the integer as a real.
    #[inline]
    pub fn as_real(self) -> Option<f64> {
        match self.untyped() {
            Self::Real(value) => Some(value),
            Self::Integer(value) => Some(value as f64),
            _ => None,
        }
    }

    /// The logical or boolean.
    #[inline]
    pub fn as_logical(self) -> Option<Logical> {
        if let Self::Logical(value) = self.untyped() {
            Some(value)
        } else {
            None
        }
    }

    /// The boolean; `None` for `UNKNOWN` too.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        self.as_logical()?.to_bool()
    }

    /// The string.
    #[inline]
    pub fn as_text(self) -> Option<&'m str> {
        if let Self::Text(text) = self.untyped() {
            Some(text)
        } else {
            None
        }
    }

    /// The enumeration item.
    #[inline]
    pub fn as_enumeration(self) -> Option<&'m str> {
        if let Self::Enumeration(item) = self.untyped() {
            Some(item)
        } else {
            None
        }
    }

    /// The instance referred to.
    #[inline]
    pub fn as_instance(self) -> Option<Instance<'m>> {
        if let Self::Reference(instance) = self.untyped() {
            Some(instance)
        } else {
            None
        }
    }

    /// The members of the aggregate.
    #[inline]
    pub fn as_list(self) -> Option<Values<'m>> {
        if let Self::List(members) = self.untyped() {
            Some(members)
        } else {
            None
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        notation::display_value(f, *self)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Value<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        OwnedValue::from(*self).serialize(serializer)
    }
}

/// The members of an aggregate.
#[derive(Clone, Copy)]
pub struct Values<'m> {
    store: &'m Store,
    segment: &'m Segment,
    run: Run,
}

impl<'m> Values<'m> {
    #[inline]
    pub(crate) fn new(store: &'m Store, segment: &'m Segment, run: Run) -> Self {
        Self {
            store,
            segment,
            run,
        }
    }

    #[inline]
    pub(crate) fn cells(self) -> &'m [Cell] {
        &self.segment.cells[self.run.range()]
    }

    /// How many members there are.
    #[inline]
    pub fn len(self) -> usize {
        self.run.len as usize
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.run.len == 0
    }

    /// The member at a position that counts from 0.
    #[inline(always)]
    pub fn get(self, position: usize) -> Option<Value<'m>> {
        let cell = *self.cells().get(position)?;
        // Most members are coordinates or references, which need no call.
        Some(match (cell.as_real(), cell.as_reference()) {
            (Some(real), _) => Value::Real(real),
            (_, Some(index)) => Value::Reference(Instance::at(self.store, index)),
            _ => Value::of(self.store, self.segment, cell),
        })
    }

    /// The members in order.
    #[inline]
    pub fn iter(self) -> crate::typed::Members<'m, Value<'m>> {
        crate::List::new(self).iter()
    }
}

impl<'m> IntoIterator for Values<'m> {
    type Item = Value<'m>;
    type IntoIter = crate::typed::Members<'m, Value<'m>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Values<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for Values<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(*self).finish()
    }
}

/// A value with the name of its type.
#[derive(Clone, Copy)]
pub struct TypedValue<'m> {
    store: &'m Store,
    segment: &'m Segment,
    cell: Cell,
}

impl<'m> TypedValue<'m> {
    /// The type, if the schema has it.
    #[inline]
    pub(crate) fn type_id(self) -> Option<TypeId> {
        if let Content::Typed(ty, _) = self.cell.content() {
            Some(ty)
        } else {
            None
        }
    }

    #[inline]
    fn parts(self) -> (&'m str, Cell) {
        match self.cell.content() {
            Content::Typed(ty, inner) => (
                self.store.tables().named(ty).name,
                self.segment.cells[inner as usize],
            ),
            Content::Rare(position) => match self.segment.rare[position as usize] {
                Rare::UnknownTyped(name, inner) => (self.segment.str(name), inner),
                _ => unreachable!("only typed cells become a TypedValue"),
            },
            _ => unreachable!("only typed cells become a TypedValue"),
        }
    }

    /// The name of the type, as the schema spells it if it has it.
    #[inline]
    pub fn type_name(self) -> &'m str {
        self.parts().0
    }

    /// The value inside.
    #[inline]
    pub fn value(self) -> Value<'m> {
        Value::of(self.store, self.segment, self.parts().1)
    }
}

impl PartialEq for TypedValue<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.type_name() == other.type_name() && self.value() == other.value()
    }
}

impl fmt::Debug for TypedValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(self.type_name())
            .field(&self.value())
            .finish()
    }
}

impl From<Value<'_>> for OwnedValue {
    fn from(value: Value<'_>) -> Self {
        match value {
            Value::Unset => Self::Unset,
            Value::Derived => Self::Derived,
            Value::Integer(value) => Self::Integer(value),
            Value::Real(value) => Self::Real(value),
            Value::Logical(value) => Self::Logical(value),
            Value::Text(text) => text.into(),
            Value::Binary(digits) => Self::from_digits(digits),
            Value::Enumeration(item) => Self::enumeration(item.to_owned()),
            Value::Reference(instance) => instance.into(),
            Value::Dangling(number) => Self::Damaged(format!("#{number}")),
            Value::List(members) => members.iter().collect(),
            Value::Typed(typed) => Self::typed(typed.type_name().to_owned(), typed.value()),
            Value::Damaged(text) => Self::Damaged(text.to_owned()),
        }
    }
}

impl From<Instance<'_>> for OwnedValue {
    fn from(instance: Instance<'_>) -> Self {
        Self::Reference(instance.id())
    }
}
