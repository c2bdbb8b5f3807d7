//! What the accessors of a common module call.
//!
//! A generic function here is compiled again for each accessor that a program uses. So it holds no
//! closure, and leaves all that it can to a function that is not generic.

use std::fmt;

use super::attribute::Key;
use super::{Attribute, CommonEntity};
use crate::binding::Source;
use crate::tables::{AttributeId, Type};
use crate::typed::Referrers;
use crate::typed::support::{FromValue, fitting, no_value};
use crate::{BinaryView, Error, ErrorKind, Instance, Inverse, List, Logical, Result, Value, View};

/// The accessor of an attribute that some release lacks or leaves optional.
#[inline]
pub fn optional<'m, T: FromValue<'m>, E: CommonEntity, K>(
    view: &impl View<'m>,
    attribute: Attribute<E, K>,
) -> Option<T> {
    let instance = view.into_instance();
    let (attribute, value) = given(instance, attribute.key())?;
    convert(instance, attribute, value)
}

/// The model's attribute and its value, unless that is absent or does not fit.
#[inline]
fn given(instance: Instance<'_>, key: Key) -> Option<(AttributeId, Value<'_>)> {
    let source = key.source(instance)?;
    Some((source.attribute, value_of(instance, source).ok()??))
}

#[inline]
fn value_of(instance: Instance<'_>, source: Source) -> Result<Option<Value<'_>>> {
    match source.slot {
        Some(slot) => Ok(stored(instance, slot)),
        None => fitting(instance, source.attribute),
    }
}

/// Not inlined, which keeps each accessor small.
fn stored(instance: Instance<'_>, slot: u16) -> Option<Value<'_>> {
    instance.fitting_slot(slot)
}

/// The accessor of an attribute that every release requires or derives.
#[inline]
pub fn required<'m, T: FromValue<'m>, E: CommonEntity, K>(
    view: &impl View<'m>,
    attribute: Attribute<E, K>,
) -> Result<T> {
    read_required(view.into_instance(), attribute.key())
}

#[inline]
fn read_required<'m, T: FromValue<'m>>(instance: Instance<'m>, key: Key) -> Result<T> {
    let source = declared(instance, key)?;
    if let Some(value) = value_of(instance, source)?
        && let Some(value) = convert(instance, source.attribute, value)
    {
        return Ok(value);
    }
    Err(no_value(instance, source.attribute))
}

/// The accessor of an inverse attribute that may hold any number of instances.
#[inline]
pub fn inverse<'m, T: Referrer, E: CommonEntity>(
    view: &impl View<'m>,
    attribute: Attribute<E, ()>,
) -> Inverse<'m, T> {
    Inverse::of(referrers(view.into_instance(), attribute.key(), T::is_one))
}

#[inline]
fn referrers(
    instance: Instance<'_>,
    key: Key,
    is_meant: fn(Instance<'_>) -> bool,
) -> Referrers<'_> {
    match key.source(instance) {
        None => Referrers::empty(instance.store()),
        Some(source) if source.is_split => {
            Referrers::new(instance, source.attribute).only(is_meant)
        }
        Some(source) => Referrers::new(instance, source.attribute),
    }
}

/// What an inverse attribute yields.
pub trait Referrer {
    /// Whether the instance can be yielded as this.
    fn is_one(instance: Instance<'_>) -> bool;
}

impl<'m, V: View<'m>> Referrer for V {
    fn is_one(instance: Instance<'_>) -> bool {
        instance.is_of::<V::Entity>()
    }
}

impl Referrer for Instance<'_> {
    fn is_one(_: Instance<'_>) -> bool {
        true
    }
}

/// The accessor of an inverse attribute that is a single instance in every release.
#[inline]
pub fn single_inverse<'m, V: View<'m>, T: FromValue<'m>, E: CommonEntity>(
    view: &V,
    attribute: Attribute<E, ()>,
) -> Result<T> {
    let source = declared(view.into_instance(), attribute.key())?;
    crate::typed::support::single_inverse(view, source.attribute)
}

#[inline]
fn declared(instance: Instance<'_>, key: Key) -> Result<Source> {
    match key.source(instance) {
        Some(source) => Ok(source),
        None => Err(lacking(
            instance.store().schema().name(),
            instance.entity_name(),
            key,
        )),
    }
}

#[cold]
pub(super) fn lacking(schema: &str, entity: &str, key: Key) -> Error {
    let message = format!("{entity} has no attribute {} in {schema}", key.name());
    Error::new(ErrorKind::Schema, message)
}

#[inline]
fn convert<'m, T: FromValue<'m>>(
    instance: Instance<'m>,
    attribute: AttributeId,
    value: Value<'m>,
) -> Option<T> {
    if value.is_unset() {
        return None;
    }
    match T::from_value(value) {
        None => T::from_other_form(type_name(instance, attribute), value),
        read => read,
    }
}

/// The name of the attribute's type, or nothing if it has none.
fn type_name(instance: Instance<'_>, attribute: AttributeId) -> &'static str {
    let tables = instance.store().tables();
    match tables.attribute(attribute).ty {
        Type::Named(id) => tables.named(id).name,
        _ => "",
    }
}

/// The name of the innermost type around a value of a `SELECT`, and the bare value.
#[inline]
pub fn select_member(mut value: Value<'_>) -> Option<(&str, Value<'_>)> {
    let mut name = None;
    while let Value::Typed(typed) = value {
        (name, value) = (Some(typed.type_name()), typed.value());
    }
    Some((name?, value))
}

/// Shows the value of a `SELECT` for people: a string or an item as it is.
pub fn display_member(value: Value<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match value {
        Value::Text(text) | Value::Enumeration(text) => f.pad(text),
        Value::Integer(number) => fmt::Display::fmt(&number, f),
        Value::Real(number) => fmt::Display::fmt(&number, f),
        Value::Logical(logical) => fmt::Display::fmt(&logical, f),
        Value::Reference(instance) => fmt::Display::fmt(&instance, f),
        other => fmt::Display::fmt(&other, f),
    }
}

/// What a variant of a `SELECT`'s view holds.
pub trait Payload<'m> {
    /// The same without its static type.
    fn untyped(self) -> Value<'m>;
}

macro_rules! payloads {
    ($($ty:ty => $wrap:expr;)*) => {$(
        impl<'m> Payload<'m> for $ty {
            #[inline]
            fn untyped(self) -> Value<'m> {
                $wrap(self)
            }
        }
    )*};
}

payloads! {
    i64 => Value::Integer;
    f64 => Value::Real;
    bool => |value: bool| Value::Logical(value.into());
    Logical => Value::Logical;
    &'m str => Value::Text;
    BinaryView<'m> => |binary: BinaryView<'m>| Value::Binary(binary.digits());
    Value<'m> => std::convert::identity;
}

impl<'m, T> Payload<'m> for List<'m, T> {
    #[inline]
    fn untyped(self) -> Value<'m> {
        Value::List(self.values())
    }
}
