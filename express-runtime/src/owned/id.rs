//! The id of an instance, without a static type.

use std::fmt;

/// The id of an instance of any entity.
///
/// It knows its model, and a model never gives a number out twice. So the id of a removed instance
/// or of another model is refused, and never taken for some other instance.
///
/// With the `serde` feature an id is stored as its number. One that was read back belongs to no
/// model, and stands for that number in whichever model it is used with. To store an id that
/// other models refuse, use a [`StoredId`](crate::StoredId).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnyId {
    pub(crate) number: u64,
    pub(crate) model: u64,
}

impl AnyId {
    /// The `model` of a deserialized id.
    pub(crate) const ANY_MODEL: u64 = 0;
    /// The `model` of an instance that a formula constructed; `number` is then its index.
    pub(crate) const COMPUTED: u64 = 1;
    /// What an edit sees in place of a reference that is missing or does not fit.
    pub(crate) const PLACEHOLDER: Self = Self {
        number: 0,
        model: 2,
    };
    /// The `model` of the first real model.
    pub(crate) const FIRST_MODEL: u64 = 3;

    /// The number after `#`.
    #[inline]
    pub fn number(self) -> u64 {
        if self.model == Self::COMPUTED {
            0
        } else {
            self.number
        }
    }
}

impl fmt::Display for AnyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.number())
    }
}

impl fmt::Debug for AnyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
