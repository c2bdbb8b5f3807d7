//! Values that borrow nothing from a model, and so can be written into one.

mod binary;
mod id;

use std::borrow::Cow;
use std::fmt;

pub use binary::Binary;
pub use id::AnyId;

use crate::Logical;

/// A [`Value`](crate::Value) that borrows nothing, for editing without static types.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum OwnedValue {
    /// `$`.
    Unset,
    /// `*`.
    Derived,
    /// An integer.
    Integer(i64),
    /// A real. A model takes finite ones only.
    Real(f64),
    /// A `LOGICAL` or a `BOOLEAN`.
    Logical(Logical),
    /// A string.
    Text(String),
    /// A binary.
    Binary(Binary),
    /// An enumeration item, in any case.
    Enumeration(Cow<'static, str>),
    /// A reference to an instance.
    Reference(AnyId),
    /// An aggregate of any kind.
    List(Vec<OwnedValue>),
    /// A value with the name of its type, as a `SELECT` holds it.
    Typed(Cow<'static, str>, Box<OwnedValue>),
    /// The text of a damaged value or a dangling reference. A model does not take it.
    Damaged(String),
}

impl OwnedValue {
    /// An enumeration item.
    pub fn enumeration(item: impl Into<Cow<'static, str>>) -> Self {
        Self::Enumeration(item.into())
    }

    /// A value with the name of its type.
    pub fn typed(type_name: impl Into<Cow<'static, str>>, value: impl Into<Self>) -> Self {
        Self::Typed(type_name.into(), Box::new(value.into()))
    }

    /// A binary from its Part 21 digits, or a damaged value if they are malformed.
    pub(crate) fn from_digits(digits: &str) -> Self {
        let binary = digits.parse();
        binary.map_or_else(|_| Self::Damaged(digits.to_owned()), Self::Binary)
    }

    /// Like `==`, but reals are compared by their bits, so that NaN is itself and -0.0 is not 0.0.
    pub(crate) fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Real(a), Self::Real(b)) => a.to_bits() == b.to_bits(),
            (Self::List(a), Self::List(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_identical(b))
            }
            (Self::Typed(a_name, a), Self::Typed(b_name, b)) => {
                a_name == b_name && a.is_identical(b)
            }
            _ => self == other,
        }
    }
}

macro_rules! owned_from {
    ($($source:ty => $variant:ident),* $(,)?) => {$(
        impl From<$source> for OwnedValue {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

owned_from! {
    i32 => Integer,
    i64 => Integer,
    f64 => Real,
    bool => Logical,
    Logical => Logical,
    &str => Text,
    String => Text,
    &String => Text,
    Binary => Binary,
    AnyId => Reference,
}

impl<T: Into<OwnedValue>> From<Option<T>> for OwnedValue {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, Into::into)
    }
}

impl<T: Into<OwnedValue>> From<Vec<T>> for OwnedValue {
    fn from(members: Vec<T>) -> Self {
        members.into_iter().collect()
    }
}

impl<T: Into<OwnedValue>, const N: usize> From<[T; N]> for OwnedValue {
    fn from(members: [T; N]) -> Self {
        members.into_iter().collect()
    }
}

impl<T: Into<OwnedValue>> FromIterator<T> for OwnedValue {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        Self::List(members.into_iter().map(Into::into).collect())
    }
}

/// The text is no item of the enumeration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseEnumError {
    pub(crate) enumeration: &'static str,
    pub(crate) text: String,
}

impl fmt::Display for ParseEnumError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is no item of {}", self.text, self.enumeration)
    }
}

impl std::error::Error for ParseEnumError {}
