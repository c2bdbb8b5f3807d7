//! Generic code that serves every generated type, so that rustc checks it only once.

use std::fmt;

use super::support::{FieldReader, FromValue, ToValue, id_of, typed_parts, view_of};
use crate::tables::TypeId;
use crate::{AnyId, Entity, Id, OwnedValue, Schema, SubtypeOf, Value, View};

#[cfg(feature = "serde")]
pub use super::serde::*;
pub use crate::{
    impl_display, impl_entity, impl_enumeration, impl_members, impl_newtype, impl_select,
    impl_select_deref, impl_select_display, impl_select_view, impl_subtype, impl_text, impl_view,
    inherit_members,
};

#[diagnostic::do_not_recommend]
impl<T: Entity> SubtypeOf<T> for T {}

impl<'m, V: View<'m>> FromValue<'m> for V {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        view_of(value)
    }
}

impl<'m, V: View<'m>> From<V> for AnyId {
    #[inline]
    fn from(view: V) -> Self {
        view.into_instance().id()
    }
}

/// The id of a view's instance, as that of its entity or of a supertype.
impl<'m, V: View<'m, Entity: SubtypeOf<T>>, T: Entity> From<V> for Id<T> {
    #[inline]
    fn from(view: V) -> Self {
        id_of(&view)
    }
}

/// A view's `upcast`.
#[inline]
pub fn rewrap<'m, V: View<'m>, T: Entity>(view: V) -> T::View<'m> {
    View::wrap(view.into_instance())
}

/// A struct's `fields`.
pub fn field_list<'a>(fields: &[&'a dyn ToValue]) -> Vec<&'a dyn ToValue> {
    fields.to_vec()
}

/// A struct's `Debug`, as a derive has it. `names` are those of the struct and of its fields.
pub fn debug_fields(entity: &impl Entity, names: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut names = names.split_whitespace();
    let mut output = f.debug_struct(names.next().unwrap_or_default());
    for (name, field) in names.zip(entity.fields()) {
        output.field(name, &field);
    }
    output.finish()
}

/// A struct's `Clone`.
pub fn clone_fields<T: Entity>(entity: &T) -> T {
    T::read(&mut FieldReader::cloning(&entity.fields()))
}

/// A struct's `PartialEq`.
pub fn same_fields<T: Entity>(first: &T, second: &T) -> bool {
    let mut pairs = first.fields().into_iter().zip(second.fields());
    pairs.all(|(first, second)| first.to_value() == second.to_value())
}

/// The position of an enumeration's placeholder.
///
/// Enumerations tend to end in catch-alls, which are what people replace an unknown item with. Of the
/// rest, the one with the longest name is the most special.
pub fn unlikely_item(names: &[&str]) -> usize {
    let candidates = 0..names.len().saturating_sub(2);
    candidates
        .max_by_key(|&position| names[position].len())
        .unwrap_or(0)
}

/// The type of a value in a `SELECT`, and the bare value.
///
/// The innermost name counts: a file may wrap it in that of a type defined as a `SELECT`.
#[inline]
pub fn select_member(value: Value<'_>) -> Option<(TypeId, Value<'_>)> {
    std::iter::successors(typed_parts(value), |&(_, inner)| typed_parts(inner)).last()
}

/// The name of a type as the schema spells it.
pub fn type_name<S: Schema>(ty: TypeId) -> &'static str {
    S::tables().named(ty).name
}

/// A value as a `SELECT` holds it: with the name of its type, unless it is a reference.
pub fn member_value<S: Schema>(ty: Option<TypeId>, value: &dyn ToValue) -> OwnedValue {
    match ty {
        Some(ty) => OwnedValue::typed(type_name::<S>(ty), value.to_value()),
        None => value.to_value(),
    }
}
