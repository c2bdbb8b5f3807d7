//! The value of an attribute whose type is an enumeration.

use crate::Logical;
use crate::tables::ItemId;

/// An enumeration item, or `?`.
#[derive(Clone, Copy, Debug)]
pub enum Item {
    /// `?`
    Unset,
    /// An item of the schema.
    Known(ItemId),
    /// Any other value that a file has put there. It exists, and equals no item.
    Other,
}

impl Item {
    /// The item, if the schema has it.
    #[inline]
    pub fn known(self) -> Option<ItemId> {
        if let Self::Known(item) = self {
            Some(item)
        } else {
            None
        }
    }

    /// `EXISTS`
    #[inline]
    pub fn exists(self) -> bool {
        !matches!(self, Self::Unset)
    }

    /// `=`
    pub fn equals(self, item: ItemId) -> Logical {
        self.exists().then(|| self == item).into()
    }

    /// `<>`
    pub fn differs_from(self, item: ItemId) -> Logical {
        !self.equals(item)
    }
}

/// Whether `=` is TRUE.
impl PartialEq<ItemId> for Item {
    #[inline]
    fn eq(&self, item: &ItemId) -> bool {
        self.known() == Some(*item)
    }
}
