//! The macros with which each generated type lists its fields or variants for serde.

/// `Serialize` and `Deserialize` for one kind of generated type.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_serde {
    (entity $name:ident, [$($field:ident),*]) => {
        impl $crate::__private::SerdeEntity for $name {
            const NAMES: &[&str] = &[stringify!($name) $(, stringify!($field))*];

            fn show(&self, _sink: &mut impl $crate::__private::FieldSink) {
                $($crate::__private::FieldSink::field(_sink, &self.$field);)*
            }

            fn fill<'de>(&mut self, _source: &mut impl $crate::__private::FieldSource<'de>) {
                $($crate::__private::FieldSource::field(_source, &mut self.$field);)*
            }
        }

        $crate::impl_serde!(
            @ $name,
            |this, output| $crate::__private::serialize_entity(this, output),
            |input| $crate::__private::deserialize_entity(input)
        );
    };
    (select $name:ident, [$($variant:ident)*]) => {
        impl $crate::__private::SerdeSelect for $name {
            const NAMES: &[&str] = &[stringify!($name) $(, stringify!($variant))*];

            fn variant<'de, A: $crate::__private::serde::de::VariantAccess<'de>>(
                name: &str,
                input: A,
            ) -> Option<$crate::Result<Self, A::Error>> {
                match name {
                    $(stringify!($variant) => Some(input.newtype_variant().map(Self::$variant)),)*
                    _ => None,
                }
            }
        }

        $crate::impl_serde!(
            @ $name,
            |this, output| match this {
                $(Self::$variant(value) => {
                    $crate::__private::serialize_variant(this, stringify!($variant), value, output)
                })*
            },
            |input| $crate::__private::deserialize_select(input)
        );
    };
    (newtype $name:ident) => {
        $crate::impl_serde!(
            @ $name,
            |this, output| $crate::__private::serde::Serialize::serialize(&this.0, output),
            |input| $crate::__private::serde::Deserialize::deserialize(input).map(Self)
        );
    };
    (enumeration $name:ident) => {
        $crate::impl_serde!(
            @ $name,
            |this, output| output.serialize_str(this.as_str()),
            |input| <String as $crate::__private::serde::Deserialize>::deserialize(input)?
                .parse()
                .map_err($crate::__private::serde::de::Error::custom)
        );
    };
    (@ $name:ident, |$this:ident, $output:ident| $write:expr, |$input:ident| $read:expr) => {
        impl $crate::__private::serde::Serialize for $name {
            fn serialize<S>(&self, $output: S) -> $crate::Result<S::Ok, S::Error>
            where
                S: $crate::__private::serde::Serializer,
            {
                let $this = self;
                $write
            }
        }

        impl<'de> $crate::__private::serde::Deserialize<'de> for $name {
            fn deserialize<D>($input: D) -> $crate::Result<Self, D::Error>
            where
                D: $crate::__private::serde::Deserializer<'de>,
            {
                $read
            }
        }
    };
}
