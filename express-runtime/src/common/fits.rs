//! Which Rust values an attribute of a common module takes.

use crate::typed::support::ToValue;
use crate::{AnyId, Binary, Entity, Id, Logical, OwnedValue, SubtypeOf};

/// A value that an [`Attribute`](super::Attribute) that holds a `T` can be set to.
///
/// Besides `T` itself, these fit: `&str` for a string, the id of a subtype for an entity or a
/// `SELECT`, an array or a slice for a `Vec`, and an `Option` of anything that fits. `None` unsets.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not fit an attribute that holds `{T}`",
    label = "this is not of the attribute's type"
)]
pub trait Fits<T> {
    #[doc(hidden)]
    fn into_value(self) -> OwnedValue;
}

/// `Self` is an entity that the `SELECT` `S` lists, or a subtype of one.
#[diagnostic::on_unimplemented(message = "`{Self}` is not one of the entities of `{S}`")]
pub trait MemberOf<S> {
    #[doc(hidden)]
    type Listed: Listed<S>;
}

/// An entity that the `SELECT` `S` has a variant for.
pub trait Listed<S>: Sized {
    /// That variant.
    fn variant(id: Id<Self>) -> S;
}

/// The variant of a `SELECT` for an id.
#[inline]
pub fn member_of<T: MemberOf<S>, S>(id: Id<T>) -> S {
    T::Listed::variant(Id::new(AnyId::from(id)))
}

/// A value as a `SELECT` holds it: with the name of its type, if it has one.
#[inline]
pub fn tagged(type_name: &'static str, value: &dyn ToValue) -> OwnedValue {
    match type_name {
        "" => value.to_value(),
        name => OwnedValue::typed(name, value.to_value()),
    }
}

/// An enumeration or a `SELECT` of a common module.
pub trait Choice: ToValue {}

#[diagnostic::do_not_recommend]
impl<T: Choice> Fits<T> for T {
    fn into_value(self) -> OwnedValue {
        self.to_value()
    }
}

macro_rules! fits {
    ($($attribute:ty: $($value:ty),*;)*) => {$($(
        impl Fits<$attribute> for $value {
            #[inline]
            fn into_value(self) -> OwnedValue {
                self.into()
            }
        }
    )*)*};
}

fits! {
    i64: i64;
    f64: f64;
    bool: bool;
    Logical: Logical, bool;
    String: String, &str;
    Binary: Binary;
    OwnedValue: OwnedValue;
}

impl Fits<String> for &String {
    #[inline]
    fn into_value(self) -> OwnedValue {
        self.as_str().into()
    }
}

impl<T: SubtypeOf<U>, U: Entity> Fits<Id<U>> for Id<T> {
    fn into_value(self) -> OwnedValue {
        self.into()
    }
}

impl<T: MemberOf<S>, S: Choice> Fits<S> for Id<T> {
    fn into_value(self) -> OwnedValue {
        self.into()
    }
}

impl<V: Fits<T>, T> Fits<T> for Option<V> {
    fn into_value(self) -> OwnedValue {
        self.map_or(OwnedValue::Unset, V::into_value)
    }
}

impl<V: Fits<T>, T> Fits<Vec<T>> for Vec<V> {
    fn into_value(self) -> OwnedValue {
        self.into_iter().map(V::into_value).collect()
    }
}

impl<V: Fits<T>, T, const N: usize> Fits<Vec<T>> for [V; N] {
    fn into_value(self) -> OwnedValue {
        self.into_iter().map(V::into_value).collect()
    }
}

impl<V: Fits<T> + Clone, T> Fits<Vec<T>> for &[V] {
    fn into_value(self) -> OwnedValue {
        self.iter().cloned().map(V::into_value).collect()
    }
}
