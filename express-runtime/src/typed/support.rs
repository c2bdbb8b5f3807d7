//! What generated structs and views are built from.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;

use crate::layout::{Access, Slot};
use crate::tables::{AttributeId, EntityId, Tables, Type, TypeId};
use crate::{
    AnyId, Binary, Entity, Error, ErrorKind, Id, Instance, Inverse, List, Logical, OwnedValue,
    ParseEnumError, Result, Value, View,
};

/// Reads a value that fits the type. Both owned and borrowed types implement it.
///
/// A newtype or an enum gets the bare value: the `SELECT` around it takes the type name off.
pub trait FromValue<'m>: Sized {
    /// `None` if the value is of another type.
    fn from_value(value: Value<'m>) -> Option<Self>;

    /// Reads a value that another release declares with the type of that name.
    #[inline]
    fn from_other_form(_type_name: &str, _value: Value<'m>) -> Option<Self> {
        None
    }
}

/// Writes a field of a struct.
pub trait ToValue: Any + fmt::Debug {
    /// The bare value; a `SELECT` adds the type name.
    fn to_value(&self) -> OwnedValue;
}

/// The type of a struct's field.
pub trait Field: for<'m> FromValue<'m> + ToValue + Clone {
    /// What an edit sees where the file's value is missing or does not fit. The file's value stays
    /// unless the edit changes this one, so it is the value that an edit is least likely to assign.
    fn placeholder() -> Self;

    /// What an edit sees of a list that does not fit, and of its members: all that can be read, so
    /// that adding a member never drops the others.
    fn salvage(value: Value<'_>) -> Self {
        Self::from_value(value).unwrap_or_else(Self::placeholder)
    }
}

/// The accessor of an optional explicit attribute.
#[inline]
pub fn optional<'m, T: FromValue<'m>>(view: &impl View<'m>, attribute: AttributeId) -> Option<T> {
    T::from_value(fitting(view.into_instance(), attribute).ok()??)
}

/// The accessor of a required explicit attribute, and of a derived one.
#[inline]
pub fn required<'m, T: FromValue<'m>>(view: &impl View<'m>, attribute: AttributeId) -> Result<T> {
    let instance = view.into_instance();
    let value = fitting(instance, attribute)?.and_then(T::from_value);
    value.ok_or_else(|| no_value(instance, attribute))
}

/// The accessor of an inverse attribute that is a `SET` or a `BAG`.
#[inline]
pub fn inverse<'m, T>(view: &impl View<'m>, attribute: AttributeId) -> Inverse<'m, T> {
    Inverse::new(view.into_instance(), attribute)
}

/// The accessor of an inverse attribute that is a single instance.
#[inline]
pub fn single_inverse<'m, T: FromValue<'m>>(
    view: &impl View<'m>,
    attribute: AttributeId,
) -> Result<T> {
    let instance = view.into_instance();
    let mut referrers = Inverse::new(instance, attribute);
    let only = referrers.next().filter(|_| referrers.is_empty());
    only.ok_or_else(|| no_value(instance, attribute))
}

pub(crate) fn fitting(instance: Instance<'_>, attribute: AttributeId) -> Result<Option<Value<'_>>> {
    match instance.layout().access(attribute) {
        Access::Slot(slot) => Ok(instance.fitting_slot(slot)),
        Access::Derived(declared) => derived(instance, declared),
        Access::None | Access::Inverse(_) => Ok(None),
    }
}

/// A formula may leave `?` in an aggregate that allows none, where a typed list would end early.
fn derived(instance: Instance<'_>, declared: AttributeId) -> Result<Option<Value<'_>>> {
    fn is_whole(tables: &Tables, value: Value<'_>, ty: Type) -> bool {
        let (Value::List(members), Type::Aggregate(aggregate)) = (value, tables.underlying(ty))
        else {
            return true;
        };
        members.iter().all(|member| match member {
            Value::Unset => aggregate.optional,
            member => is_whole(tables, member, aggregate.member),
        })
    }
    let (store, tables) = (instance.store(), instance.store().tables());
    let value = store.derived(instance, declared)?;
    Ok(is_whole(tables, value, tables.attribute(declared).ty).then_some(value))
}

#[cold]
pub(crate) fn no_value(instance: Instance<'_>, attribute: AttributeId) -> Error {
    let cause = match instance.layout().access(attribute) {
        Access::Slot(slot) => crate::store::describe_slot(instance, slot),
        Access::Inverse(declared) => {
            let count = Inverse::<Instance<'_>>::new(instance, declared).count();
            format!("must hold exactly one instance, but holds {count}")
        }
        Access::Derived(_) | Access::None => "has no value of its type".to_owned(),
    };
    let name = instance.store().tables().attribute(attribute).name;
    let line = instance
        .line()
        .map(|line| format!("line {line}: "))
        .unwrap_or_default();
    Error::new(
        ErrorKind::Attribute,
        format!("{line}{instance}: {name} {cause}"),
    )
}

/// A view's `id`.
#[inline]
pub fn id_of<'m, T>(view: &impl View<'m>) -> Id<T> {
    Id::new(view.into_instance().id())
}

/// A view's `from_value`.
#[inline]
pub fn view_of<'m, V: View<'m>>(value: Value<'m>) -> Option<V> {
    match value {
        Value::Reference(instance) if instance.is_of::<V::Entity>() => Some(V::wrap(instance)),
        _ => None,
    }
}

/// The type of a value in a `SELECT`, and the bare value.
#[inline]
pub fn typed_parts(value: Value<'_>) -> Option<(TypeId, Value<'_>)> {
    let Value::Typed(typed) = value else {
        return None;
    };
    Some((typed.type_id()?, typed.value()))
}

/// An enumeration item, for writing.
#[inline]
pub fn item_value(item: &'static str) -> OwnedValue {
    OwnedValue::Enumeration(Cow::Borrowed(item))
}

/// An enumeration's `from_value`. `names` are the upper-case names of its `items`.
#[inline]
pub fn item_of<T: Copy>(value: Value<'_>, names: &[&str], items: &[T]) -> Option<T> {
    Some(items[item_position(value, names)?])
}

fn item_position(value: Value<'_>, names: &[&str]) -> Option<usize> {
    let Value::Enumeration(name) = value else {
        return None;
    };
    names.iter().position(|&item| item == name)
}

/// An enumeration's `from_str`: the item of that name, in any case.
pub fn parse_item<T: Copy>(
    text: &str,
    enumeration: &'static str,
    names: &[&str],
    items: &[T],
) -> Result<T, ParseEnumError> {
    let position = names
        .iter()
        .position(|name| name.eq_ignore_ascii_case(text));
    position.map(|it| items[it]).ok_or_else(|| ParseEnumError {
        enumeration,
        text: text.to_owned(),
    })
}

/// Gives the fields of an entity's struct in order, from an instance of it or of a subtype, or
/// from another such struct.
pub struct FieldReader<'m> {
    /// The fields of a struct that is being cloned.
    originals: std::slice::Iter<'m, &'m dyn ToValue>,
    /// With neither this nor originals, every field gets a placeholder.
    instance: Option<Instance<'m>>,
    slots: std::slice::Iter<'m, Slot>,
    current: AttributeId,
    /// The first attribute that got a placeholder.
    unread: Option<AttributeId>,
}

impl<'m> FieldReader<'m> {
    pub(crate) fn new(instance: Instance<'m>, entity: EntityId) -> Self {
        let slots = instance.store().layouts.get(entity.into()).slots.iter();
        Self {
            instance: Some(instance),
            slots,
            ..Self::placeholders()
        }
    }

    pub(crate) fn cloning(fields: &'m [&'m dyn ToValue]) -> Self {
        Self {
            originals: fields.iter(),
            ..Self::placeholders()
        }
    }

    pub(crate) fn placeholders() -> Self {
        Self {
            originals: [].iter(),
            instance: None,
            slots: [].iter(),
            current: AttributeId(0),
            unread: None,
        }
    }

    /// The next field.
    #[expect(
        clippy::should_implement_trait,
        reason = "each call yields another type"
    )]
    #[inline]
    pub fn next<T: Field>(&mut self) -> T {
        if let Some(original) = self
            .originals
            .next()
            .and_then(|&it| (it as &dyn Any).downcast_ref())
        {
            return T::clone(original);
        }
        self.next_value()
            .and_then(T::from_value)
            .unwrap_or_else(|| {
                self.unread.get_or_insert(self.current);
                self.unfit_list().map_or_else(T::placeholder, T::salvage)
            })
    }

    fn unfit_list(&self) -> Option<Value<'m>> {
        let instance = self.instance?;
        let position = instance.layout().position(self.current)?;
        Some(instance.slot(position as u16)).filter(|value| matches!(value, Value::List(_)))
    }

    fn next_value(&mut self) -> Option<Value<'m>> {
        self.current = self.slots.find(|slot| !slot.derived)?.first;
        fitting(self.instance?, self.current).ok()?
    }

    /// Fails if a field got a placeholder.
    pub(crate) fn finish(self) -> Result<()> {
        let unread = self.instance.zip(self.unread);
        unread.map_or(Ok(()), |(instance, attribute)| {
            Err(no_value(instance, attribute))
        })
    }
}

macro_rules! simple_fields {
    ($($ty:ty: $pattern:pat => $read:expr, $placeholder:expr;)*) => {$(
        impl FromValue<'_> for $ty {
            #[inline]
            fn from_value(value: Value<'_>) -> Option<Self> {
                match value {
                    $pattern => $read,
                    _ => None,
                }
            }
        }

        impl ToValue for $ty {
            fn to_value(&self) -> OwnedValue {
                self.to_owned().into()
            }
        }

        impl Field for $ty {
            fn placeholder() -> Self {
                $placeholder
            }
        }
    )*};
}

simple_fields! {
    i64: Value::Integer(value) => Some(value), i64::MIN;
    f64: number @ (Value::Real(_) | Value::Integer(_)) => number.as_real(), f64::NAN;
    bool: Value::Logical(value) => value.to_bool(), false;
    Logical: Value::Logical(value) => Some(value), Logical::Unknown;
    String: Value::Text(text) => Some(text.to_owned()), char::REPLACEMENT_CHARACTER.into();
    Binary: Value::Binary(digits) => digits.parse().ok(), Binary::default();
}

impl<'m> FromValue<'m> for &'m str {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        if let Value::Text(text) = value {
            Some(text)
        } else {
            None
        }
    }

    fn from_other_form(_type_name: &str, value: Value<'m>) -> Option<Self> {
        value.as_enumeration()
    }
}

impl<'m> FromValue<'m> for Value<'m> {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        Some(value)
    }
}

impl<'m> FromValue<'m> for Instance<'m> {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        if let Value::Reference(instance) = value {
            Some(instance)
        } else {
            None
        }
    }
}

impl<'m, T: FromValue<'m>> FromValue<'m> for List<'m, T> {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        if let Value::List(members) = value {
            Some(Self::new(members))
        } else {
            None
        }
    }
}

// The field of a `GENERIC` attribute.
impl FromValue<'_> for OwnedValue {
    fn from_value(value: Value<'_>) -> Option<Self> {
        Some(value.into())
    }
}

impl ToValue for OwnedValue {
    fn to_value(&self) -> OwnedValue {
        self.clone()
    }
}

impl Field for OwnedValue {
    fn placeholder() -> Self {
        Self::Damaged(String::new())
    }
}

impl<T: Entity> FromValue<'_> for Id<T> {
    #[inline]
    fn from_value(value: Value<'_>) -> Option<Self> {
        match value {
            Value::Reference(instance) if instance.is_of::<T>() => Some(Self::new(instance.id())),
            _ => None,
        }
    }
}

impl<T: Entity> ToValue for Id<T> {
    fn to_value(&self) -> OwnedValue {
        (*self).into()
    }
}

impl<T: Entity> Field for Id<T> {
    fn placeholder() -> Self {
        Self::new(AnyId::PLACEHOLDER)
    }
}

impl<'m, T: FromValue<'m>> FromValue<'m> for Option<T> {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        if value.is_unset() {
            Some(None)
        } else {
            T::from_value(value).map(Some)
        }
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> OwnedValue {
        self.as_ref().map_or(OwnedValue::Unset, T::to_value)
    }
}

impl<T: Field> Field for Option<T> {
    fn placeholder() -> Self {
        Some(T::placeholder())
    }

    fn salvage(value: Value<'_>) -> Self {
        (!value.is_unset()).then(|| T::salvage(value))
    }
}

impl<'m, T: FromValue<'m>> FromValue<'m> for Vec<T> {
    fn from_value(value: Value<'m>) -> Option<Self> {
        let Value::List(members) = value else {
            return None;
        };
        members.iter().map(T::from_value).collect()
    }
}

impl<T: ToValue> ToValue for Vec<T> {
    fn to_value(&self) -> OwnedValue {
        self.iter().map(T::to_value).collect()
    }
}

impl<T: Field> Field for Vec<T> {
    fn placeholder() -> Self {
        Self::new()
    }

    fn salvage(value: Value<'_>) -> Self {
        value
            .as_list()
            .into_iter()
            .flatten()
            .map(T::salvage)
            .collect()
    }
}
