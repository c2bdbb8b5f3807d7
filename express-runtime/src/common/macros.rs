//! The trait implementations that are the same for every type of a common module.

/// Matches a view or an instance by its entity. The first arm that fits is taken, with the view of
/// that entity, so subtypes come before their supertypes.
///
/// ```text
/// let height = match_view!(element {
///     Door(door) => door.height(),
///     Window(window) if window.is_fixed() => None,
///     Window(window) => window.height(),
///     _ => None,
/// });
/// ```
///
/// Each arm ends in a comma. Put parentheses around a subject that is more than a name.
#[macro_export]
macro_rules! match_view {
    ($subject:tt {
        $($($entity:ident)::+ ($view:pat) $(if $guard:expr)? => $arm:expr,)*
        _ => $otherwise:expr $(,)?
    }) => {{
        #[allow(unused_parens)]
        let instance = $subject.instance();
        $(if let Some($view) = instance.downcast::<$($entity)::+>() $(&& $guard)? {
            $arm
        } else)* {
            $otherwise
        }
    }};
}

/// The traits of the type that stands for a family of schemas.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_common_schema {
    ($name:ident, $family:path) => {
        impl $crate::Schema for $name {
            const FAMILY: Option<&'static $crate::__private::common::Family> = Some(&$family);

            fn tables() -> &'static $crate::__private::Tables {
                &$crate::__private::NO_SCHEMA
            }
        }

        impl $crate::__private::common::FamilySchema for $name {
            const FAMILY: &'static $crate::__private::common::Family = &$family;
        }
    };
}

/// `Entity` for a unit struct.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_common_entity {
    ($name:ident, $view:ident, $schema:ident, $id:path) => {
        impl $crate::Entity for $name {
            type Schema = $schema;
            type View<'m> = $view<'m>;

            const ID: $crate::__private::EntityId = $id;
        }
    };
}

/// The traits of an enumeration. The list holds the names that earlier releases had for items.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_common_enumeration {
    ($name:ident, $($rest:tt)*) => {
        $crate::impl_enumeration!(@ $name, $($rest)*);

        impl $crate::__private::common::Choice for $name {}
    };
}

/// The traits and methods of a `SELECT` and of its view.
///
/// The lists hold the variants for entities, for enumerations and for other values. A value's
/// variant comes with the name of its type, which is empty for an aggregate that has none.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_common_select {
    (
        $name:ident, $view:ty,
        [$($entity:ident),*], [$($choice:ident = $choice_name:literal),*], [$($ty:ident = $ty_name:literal),*]
    ) => {
        $crate::impl_select!(@ids $name, [$($entity),*]);

        impl $crate::__private::common::Choice for $name {}

        impl $crate::__private::ToValue for $name {
            #[inline]
            fn to_value(&self) -> $crate::OwnedValue {
                let (name, value): (_, &dyn $crate::__private::ToValue) = match self {
                    $(Self::$entity(id) => ("", id),)*
                    $(Self::$choice(item) => ($choice_name, item),)*
                    $(Self::$ty(value) => ($ty_name, value),)*
                };
                $crate::__private::common::tagged(name, value)
            }
        }

        impl<'m> $view {
            /// The value or the instance that it holds, whichever variant it is.
            #[inline]
            pub fn value(self) -> $crate::Value<'m> {
                match self {
                    $(Self::$entity(view) => $crate::Value::Reference($crate::View::into_instance(view)),)*
                    $(Self::$choice(item) => $crate::Value::Enumeration(item.as_str()),)*
                    $(Self::$ty(value) => $crate::__private::common::Payload::untyped(value),)*
                }
            }

            /// The name of the value's type or of the instance's entity, as the model's release
            /// spells it. It is empty for an aggregate whose type has no name.
            #[inline]
            pub fn type_name(self) -> &'m str {
                match self {
                    $(Self::$entity(view) => $crate::View::into_instance(view).entity_name(),)*
                    $(Self::$choice(_) => $choice_name,)*
                    $(Self::$ty(_) => $ty_name,)*
                }
            }
        }

        /// The value alone, with a string as it is.
        impl<'m> ::core::fmt::Display for $view {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::common::display_member(self.value(), f)
            }
        }

        impl<'m> $crate::__private::FromValue<'m> for $view {
            #[inline]
            fn from_value(value: $crate::Value<'m>) -> Option<Self> {
                $(if let Some(member) = $crate::__private::FromValue::from_value(value) {
                    return Some(Self::$entity(member));
                })*
                let (name, value) = $crate::__private::common::select_member(value)?;
                Self::from_other_form(name, value)
            }

            #[inline]
            fn from_other_form(type_name: &str, _value: $crate::Value<'m>) -> Option<Self> {
                match type_name {
                    $($choice_name => Some(Self::$choice($crate::__private::FromValue::from_value(_value)?)),)*
                    $($ty_name => Some(Self::$ty($crate::__private::FromValue::from_value(_value)?)),)*
                    _ => None,
                }
            }
        }
    };
}
