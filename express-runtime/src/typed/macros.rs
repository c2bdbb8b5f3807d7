//! The trait implementations that are the same for every generated type.
//!
//! Rustc checks each body once for each of a thousand entities, so a body is one call wherever it
//! can be: no operators, no method lookup, and no derive that would go through the fields again.

/// `Entity`, `Clone`, `Debug` and `PartialEq` for a struct with these fields.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_entity {
    ($name:ident, $view:ident, $schema:ident, $id:path, [$($field:ident),*]) => {
        $crate::impl_serde!(entity $name, [$($field),*]);

        impl $crate::Entity for $name {
            type Schema = $schema;
            type View<'m> = $view<'m>;

            const ID: $crate::__private::EntityId = $id;

            #[inline]
            fn read(_fields: &mut $crate::__private::FieldReader<'_>) -> Self {
                Self { $($field: $crate::__private::FieldReader::next(_fields)),* }
            }

            #[inline]
            fn fields(&self) -> Vec<&dyn $crate::__private::ToValue> {
                $crate::__private::field_list(&[$(&self.$field),*])
            }
        }

        impl Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                $crate::__private::clone_fields(self)
            }
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_fields(self, stringify!($name $($field)*), f)
            }
        }

        impl ::core::cmp::PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::__private::same_fields(self, other)
            }
        }
    };
}

/// `SubtypeOf` for the first supertype and all that it is a subtype of, and for the listed others.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_subtype {
    ($name:ident, $first:ident $(, [$($other:ident),*])?) => {
        #[diagnostic::do_not_recommend]
        impl<__T: $crate::Entity> $crate::SubtypeOf<__T> for $name where $first: $crate::SubtypeOf<__T> {}

        $($(impl $crate::SubtypeOf<$other> for $name {})*)?
    };
}

/// `MemberOf` for each `SELECT` that holds the entity, with the entity of its variant there.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_members {
    ($name:ident, [$($select:ty = $listed:ty),*]) => {
        $(impl $crate::MemberOf<$select> for $name {
            type Listed = $listed;
        })*
    };
}

/// `MemberOf` for each `SELECT` that holds the supertype.
#[doc(hidden)]
#[macro_export]
macro_rules! inherit_members {
    ($name:ident, $supertype:ident) => {
        #[diagnostic::do_not_recommend]
        impl<__S> $crate::MemberOf<__S> for $name
        where
            $supertype: $crate::MemberOf<__S>,
        {
            type Listed = <$supertype as $crate::MemberOf<__S>>::Listed;
        }
    };
}

/// The traits of a view that wraps the view `$parent`, or else an instance.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_view {
    ($view:ident, $entity:ident) => {
        $crate::impl_view!(@ $view, $entity, $crate::Instance<'m>, ::core::convert::identity, ::core::convert::identity);
    };
    ($view:ident, $entity:ident, $parent:ident) => {
        $crate::impl_view!(@ $view, $entity, $parent<'m>, $crate::View::wrap, $crate::View::into_instance);
    };
    (@ $view:ident, $entity:ident, $inner:ty, $wrap:path, $unwrap:path) => {
        impl<'m> $view<'m> {
            /// The same instance, in the view of a supertype.
            #[inline]
            pub fn upcast<T: $crate::Entity>(&self) -> T::View<'m>
            where
                self::$entity: $crate::SubtypeOf<T>,
            {
                $crate::__private::rewrap::<Self, T>(*self)
            }
        }

        impl<'m> $crate::View<'m> for $view<'m> {
            type Entity = $entity;

            #[inline]
            fn wrap(instance: $crate::Instance<'m>) -> Self {
                Self($wrap(instance))
            }

            #[inline]
            fn into_instance(self) -> $crate::Instance<'m> {
                $unwrap(self.0)
            }
        }

        impl<'m> ::core::ops::Deref for $view<'m> {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        $crate::impl_copy!($view<'_>);

        impl ::core::fmt::Debug for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        $crate::impl_display!($view<'_>);

        impl ::core::cmp::PartialEq for $view<'_> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                ::core::cmp::PartialEq::eq(&self.0, &other.0)
            }
        }

        impl ::core::cmp::Eq for $view<'_> {}

        impl ::core::hash::Hash for $view<'_> {
            #[inline]
            fn hash<H: ::core::hash::Hasher>(&self, state: &mut H) {
                ::core::hash::Hash::hash(&self.0, state)
            }
        }
    };
}

/// `Clone` and `Copy`.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_copy {
    ($name:ty) => {
        impl ::core::clone::Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl ::core::marker::Copy for $name {}
    };
}

/// `Display` as the wrapped value has it.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_display {
    ($name:ty) => {
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

/// Reading and writing of a defined type, as the wrapped value has them.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_newtype {
    ($name:ident) => {
        $crate::impl_serde!(newtype $name);

        impl $crate::__private::FromValue<'_> for $name {
            #[inline]
            fn from_value(value: $crate::Value<'_>) -> Option<Self> {
                $crate::__private::FromValue::from_value(value).map(Self)
            }
        }

        impl $crate::__private::ToValue for $name {
            #[inline]
            fn to_value(&self) -> $crate::OwnedValue {
                $crate::__private::ToValue::to_value(&self.0)
            }
        }

        impl $crate::__private::Field for $name {
            #[inline]
            fn placeholder() -> Self {
                Self($crate::__private::Field::placeholder())
            }
        }
    };
}

/// What lets a defined string type stand in for a `str`.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_text {
    ($name:ident) => {
        impl From<&str> for $name {
            #[inline]
            fn from(text: &str) -> Self {
                Self(text.into())
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                &self.0
            }
        }

        impl ::core::cmp::PartialEq<&str> for $name {
            #[inline]
            fn eq(&self, text: &&str) -> bool {
                self.0 == *text
            }
        }
    };
}

/// The traits of an enum that has the constants `ALL` and `ITEM_NAMES`. The second form leaves out
/// what only a struct's field needs, and its list holds the names that earlier releases had for items.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_enumeration {
    ($name:ident, $spelling:literal) => {
        $crate::impl_enumeration!(@ $name, $spelling);

        impl $crate::__private::Field for $name {
            #[inline]
            fn placeholder() -> Self {
                Self::ALL[$crate::__private::unlikely_item(Self::ITEM_NAMES)]
            }
        }
    };
    (@ $name:ident, $spelling:literal $(, [$($variant:ident = $former:literal),*])?) => {
        $crate::impl_serde!(enumeration $name);
        $crate::impl_copy!($name);

        impl ::core::cmp::Eq for $name {}

        impl $name {
            /// The item's name in the schema, in upper case.
            #[inline]
            pub const fn as_str(self) -> &'static str {
                Self::ITEM_NAMES[self as usize]
            }
        }

        /// The item's name in the schema, in upper case.
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Formatter::pad(f, Self::as_str(*self))
            }
        }

        /// From the item's name in the schema, in any case.
        impl ::core::str::FromStr for $name {
            type Err = $crate::ParseEnumError;

            #[inline]
            fn from_str(text: &str) -> $crate::Result<Self, $crate::ParseEnumError> {
                $crate::__private::parse_item(text, $spelling, Self::ITEM_NAMES, Self::ALL)
            }
        }

        impl $crate::__private::FromValue<'_> for $name {
            #[inline]
            fn from_value(value: $crate::Value<'_>) -> Option<Self> {
                $($(if let $crate::Value::Enumeration($former) = value {
                    return Some(Self::$variant);
                })*)?
                $crate::__private::item_of(value, Self::ITEM_NAMES, Self::ALL)
            }
        }

        impl $crate::__private::ToValue for $name {
            #[inline]
            fn to_value(&self) -> $crate::OwnedValue {
                $crate::__private::item_value(Self::as_str(*self))
            }
        }
    };
}

/// Nothing, without the `serde` feature.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_serde {
    ($($arguments:tt)*) => {};
}

/// The traits of a `SELECT`'s owned enum, whose variants have the names of its members.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_select {
    ($name:ident, $schema:ident, [$($entity:ident),*], [$($ty:ident = $id:path),*]) => {
        $crate::impl_select!(@ids $name, [$($entity),*]);

        $(impl From<$ty> for $name {
            #[inline]
            fn from(value: $ty) -> Self {
                Self::$ty(value)
            }
        })*

        $crate::impl_serde!(select $name, [$($entity)* $($ty)*]);
        $crate::impl_select!(@read $name, [$($entity),*], [$($ty = $id),*]);

        impl $crate::__private::ToValue for $name {
            #[inline]
            fn to_value(&self) -> $crate::OwnedValue {
                let (ty, value): (_, &dyn $crate::__private::ToValue) = match self {
                    $(Self::$entity(id) => (None, id),)*
                    $(Self::$ty(value) => (Some($id), value),)*
                };
                $crate::__private::member_value::<$schema>(ty, value)
            }
        }

        impl $crate::__private::Field for $name {
            #[inline]
            fn placeholder() -> Self {
                $crate::impl_select!(@first $($entity)* $($ty)*)
            }
        }
    };
    (@ids $name:ident, []) => {};
    (@ids $name:ident, [$($entity:ident),+]) => {
        $(impl $crate::__private::common::Listed<$name> for $entity {
            #[inline]
            fn variant(id: $crate::Id<Self>) -> $name {
                $name::$entity(id)
            }
        })+

        impl<__T: $crate::MemberOf<$name>> From<$crate::Id<__T>> for $name {
            #[inline]
            fn from(id: $crate::Id<__T>) -> Self {
                $crate::__private::common::member_of(id)
            }
        }
    };
    (@first $first:ident $($rest:ident)*) => {
        Self::$first($crate::__private::Field::placeholder())
    };
    (@read $name:ty, [$($entity:ident),*], [$($ty:ident = $id:path),*]) => {
        impl<'m> $crate::__private::FromValue<'m> for $name {
            #[inline]
            fn from_value(value: $crate::Value<'m>) -> Option<Self> {
                $(if let Some(member) = $crate::__private::FromValue::from_value(value) {
                    return Some(Self::$entity(member));
                })*
                match $crate::__private::select_member(value)? {
                    $(($id, value) => {
                        $crate::__private::FromValue::from_value(value).map(Self::$ty)
                    })*
                    _ => None,
                }
            }
        }
    };
}

/// Reading of a `SELECT`'s view.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_select_view {
    ($view:ident, $($members:tt)*) => {
        $crate::impl_select!(@read $view<'m>, $($members)*);
    };
}

/// `Display` and `type_name` for the view of a `SELECT`. One that holds only entities dereferences
/// to its instance, which has `entity_name`.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_select_display {
    ($view:ident) => {
        impl ::core::fmt::Display for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                <$crate::Instance<'_> as ::core::fmt::Display>::fmt(self, f)
            }
        }
    };
    ($view:ty, $schema:ident, [$($entity:ident),*], [$($ty:ident = $id:path),*]) => {
        impl<'m> $view {
            /// The name of the value's type or of the instance's entity, as the schema spells it.
            #[inline]
            pub fn type_name(self) -> &'m str {
                $crate::__private::type_name::<$schema>(match self {
                    $(Self::$entity(view) => return $crate::View::into_instance(view).entity_name(),)*
                    $(Self::$ty(_) => $id,)*
                })
            }
        }

        /// The value alone, with a string as it is.
        impl<'m> ::core::fmt::Display for $view {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let value: &dyn ::core::fmt::Display = match self {
                    $(Self::$entity(value) => value,)*
                    $(Self::$ty(value) => value,)*
                };
                ::core::fmt::Display::fmt(value, f)
            }
        }
    };
}

/// `Deref` for the view of a `SELECT` that holds only entities.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_select_deref {
    ($view:ident, [$($entity:ident),*]) => {
        impl<'m> ::core::ops::Deref for $view<'m> {
            type Target = $crate::Instance<'m>;

            #[inline]
            fn deref(&self) -> &$crate::Instance<'m> {
                match self {
                    $(Self::$entity(view) => view,)*
                }
            }
        }
    };
}
