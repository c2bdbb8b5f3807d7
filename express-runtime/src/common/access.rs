//! What the accessors of a common module call.

use std::fmt;

use super::attribute::Key;
use super::{Attribute, CommonEntity};
use crate::tables::{AttributeId, Type};
use crate::typed::support::{FromValue, fitting, no_value};
use crate::{BinaryView, Error, ErrorKind, Instance, Inverse, List, Logical, Result, Value, View};

/// The accessor of an attribute that some release lacks or leaves optional.
#[inline]
pub fn optional<'m, T: FromValue<'m>, E: CommonEntity, K>(
    view: &impl View<'m>,
    attribute: Attribute<E, K>,
) -> Option<T> {
    let instance = view.into_instance();
    let attribute = attribute.key().source(instance)?.attribute;
    convert(instance, attribute, fitting(instance, attribute).ok()??)
}

/// The accessor of an attribute that every release requires or derives.
#[inline]
pub fn required<'m, T: FromValue<'m>, E: CommonEntity, K>(
    view: &impl View<'m>,
    attribute: Attribute<E, K>,
) -> Result<T> {
    let instance = view.into_instance();
    let attribute = declared(instance, attribute.key())?;
    let value = fitting(instance, attribute)?.and_then(|value| convert(instance, attribute, value));
    value.ok_or_else(|| no_value(instance, attribute))
}

/// The accessor of an inverse attribute that may hold any number of instances.
#[inline]
pub fn inverse<'m, T: Referrer, E: CommonEntity>(
    view: &impl View<'m>,
    attribute: Attribute<E, ()>,
) -> Inverse<'m, T> {
    let instance = view.into_instance();
    let Some(source) = attribute.key().source(instance) else {
        return Inverse::empty(instance.store());
    };
    let referrers = Inverse::new(instance, source.attribute);
    if source.is_split {
        referrers.only(T::is_one)
    } else {
        referrers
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
    let attribute = declared(view.into_instance(), attribute.key())?;
    crate::typed::support::single_inverse(view, attribute)
}

#[inline]
fn declared(instance: Instance<'_>, key: Key) -> Result<AttributeId> {
    match key.source(instance) {
        Some(source) => Ok(source.attribute),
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
    T::from_value(value).or_else(|| T::from_other_form(type_name(instance, attribute), value))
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
