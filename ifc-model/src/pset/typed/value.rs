//! The Rust types that a key can have, and the values that can be given for each.

use super::{Bounded, Item};
use crate::element::PropertyValue;
use crate::{AnyId, Id, Logical, OwnedValue, Store};

/// The type of a [`Key`](super::Key): `f64`, `i64`, `bool`, [`Logical`], `String`, an [`Item`], an
/// [`AnyId`] for a reference, a [`PropertyValue`] where the standard allows any value, or a `Vec`,
/// a pair or a [`Bounded`] of those.
pub trait KeyValue: sealed::Convert {}

impl<T: sealed::Convert> KeyValue for T {}

/// What can be given for a key of the type `T`: a `T` itself, a `&str` for a `String`, a `bool` for
/// a `Logical`, a typed id for an `AnyId`, or an array for a `Vec`.
///
/// Nothing else is converted, so a value of the wrong type does not compile:
///
/// ```compile_fail,E0277
/// use ifc_model::pset::window_common::THERMAL_TRANSMITTANCE;
///
/// fn insulate(model: &mut ifc_model::Model, window: ifc_model::AnyId) -> ifc_model::Result<()> {
///     model.set_typed_property(window, THERMAL_TRANSMITTANCE, true)
/// }
/// ```
#[diagnostic::on_unimplemented(message = "this property holds `{T}`, and not `{Self}`")]
pub trait IntoKeyValue<T> {
    /// The value in the key's own type.
    fn into_key_value(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T: KeyValue> IntoKeyValue<T> for T {
    fn into_key_value(self) -> T {
        self
    }
}

impl IntoKeyValue<String> for &str {
    #[inline]
    fn into_key_value(self) -> String {
        self.to_owned()
    }
}

impl IntoKeyValue<String> for &String {
    #[inline]
    fn into_key_value(self) -> String {
        self.clone()
    }
}

impl IntoKeyValue<Logical> for bool {
    #[inline]
    fn into_key_value(self) -> Logical {
        self.into()
    }
}

impl<E> IntoKeyValue<AnyId> for Id<E>
where
    Self: Into<AnyId>,
{
    fn into_key_value(self) -> AnyId {
        self.into()
    }
}

impl<T, V: IntoKeyValue<T>, const N: usize> IntoKeyValue<Vec<T>> for [V; N] {
    fn into_key_value(self) -> Vec<T> {
        self.into_iter().map(V::into_key_value).collect()
    }
}

pub(super) mod sealed {
    use super::{OwnedValue, PropertyValue, Store};

    /// A table passes as a list of rows, and in writing a range as a list of its three values.
    pub trait Convert: Sized {
        /// `None` if this type cannot hold the value.
        fn read(value: PropertyValue, model: &Store) -> Option<Self>;

        fn write(self) -> OwnedValue;
    }
}

use sealed::Convert;

macro_rules! plain {
    ($($ty:ty: $value:ident => $read:expr;)*) => {$(
        impl Convert for $ty {
            #[inline]
            fn read($value: PropertyValue, _: &Store) -> Option<Self> {
                $read
            }

            #[inline]
            fn write(self) -> OwnedValue {
                self.into()
            }
        }
    )*};
}

plain! {
    f64: value => value.as_real();
    bool: value => value.as_bool();
    String: value => value.as_text().map(str::to_owned);
    // Before IFC 4.3, a count may be written as a real.
    i64: value => match value {
        PropertyValue::Integer(whole) => Some(whole),
        PropertyValue::Real(real) if real.fract() == 0.0 && real.abs() < i64::MAX as f64 => Some(real as i64),
        _ => None,
    };
    Logical: value => match value {
        PropertyValue::Unset => Some(Logical::Unknown),
        value => value.as_bool().map(Logical::from),
    };
}

impl Convert for AnyId {
    #[inline]
    fn read(value: PropertyValue, model: &Store) -> Option<Self> {
        match value {
            PropertyValue::Reference { id, .. } => model.by_number(id).map(|it| it.id()),
            _ => None,
        }
    }

    #[inline]
    fn write(self) -> OwnedValue {
        self.into()
    }
}

impl Convert for PropertyValue {
    #[inline]
    fn read(value: PropertyValue, _: &Store) -> Option<Self> {
        Some(value)
    }

    #[inline]
    fn write(self) -> OwnedValue {
        match self {
            Self::Unset => OwnedValue::Unset,
            Self::Bool(value) => value.into(),
            Self::Integer(value) => value.into(),
            Self::Real(value) => value.into(),
            Self::Text(value) => value.into(),
            Self::List(members) => members.write(),
            // No type holds this, so it is refused.
            other => OwnedValue::Damaged(other.to_string()),
        }
    }
}

impl<T: Item> Convert for T {
    fn read(value: PropertyValue, _: &Store) -> Option<Self> {
        T::parse(value.as_text()?)
    }

    fn write(self) -> OwnedValue {
        self.as_str().into()
    }
}

impl<T: Convert> Convert for Vec<T> {
    fn read(value: PropertyValue, model: &Store) -> Option<Self> {
        match value {
            PropertyValue::List(members) => {
                members.into_iter().map(|it| T::read(it, model)).collect()
            }
            // An enumerated property with one item.
            single => Some(vec![T::read(single, model)?]),
        }
    }

    fn write(self) -> OwnedValue {
        self.into_iter().map(T::write).collect()
    }
}

impl<A: Convert, B: Convert> Convert for (A, B) {
    fn read(value: PropertyValue, model: &Store) -> Option<Self> {
        let PropertyValue::List(row) = value else {
            return None;
        };
        let [a, b] = row.try_into().ok()?;
        A::read(a, model).zip(B::read(b, model))
    }

    fn write(self) -> OwnedValue {
        OwnedValue::List(vec![self.0.write(), self.1.write()])
    }
}

impl<T: Convert> Convert for Bounded<T> {
    fn read(value: PropertyValue, model: &Store) -> Option<Self> {
        let PropertyValue::Bounded {
            lower,
            upper,
            set_point,
        } = value
        else {
            return None;
        };
        let read = |value| match value {
            PropertyValue::Unset => Some(None),
            value => T::read(value, model).map(Some),
        };
        Some(Self {
            lower: read(*lower)?,
            upper: read(*upper)?,
            set_point: read(*set_point)?,
        })
    }

    fn write(self) -> OwnedValue {
        let values = [self.lower, self.upper, self.set_point].into_iter();
        values
            .map(|it| it.map_or(OwnedValue::Unset, T::write))
            .collect()
    }
}
