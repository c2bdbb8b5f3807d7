//! A `BINARY` that is borrowed.

use std::fmt;

use super::support::FromValue;
use crate::{Binary, Value};

/// An EXPRESS `BINARY`, borrowed from its model. `Display` gives the digits that [`Binary`] does.
#[derive(Clone, Copy, Debug)]
pub struct BinaryView<'m> {
    /// Well formed, in either case.
    digits: &'m str,
}

impl<'m> BinaryView<'m> {
    pub(crate) fn digits(self) -> &'m str {
        self.digits
    }

    /// A copy of the bits.
    pub fn to_binary(self) -> Binary {
        self.digits.parse().unwrap_or_default()
    }
}

impl<'m> FromValue<'m> for BinaryView<'m> {
    fn from_value(value: Value<'m>) -> Option<Self> {
        let Value::Binary(digits) = value else {
            return None;
        };
        Binary::bit_count(digits.as_bytes()).map(|_| Self { digits })
    }
}

impl From<BinaryView<'_>> for Binary {
    fn from(view: BinaryView<'_>) -> Self {
        view.to_binary()
    }
}

impl PartialEq for BinaryView<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.to_binary() == other.to_binary()
    }
}

impl Eq for BinaryView<'_> {}

impl fmt::Display for BinaryView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_binary().fmt(f)
    }
}
