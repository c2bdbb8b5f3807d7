//! What the generated enums have in common.

use std::fmt::Debug;

/// The value of an enumerated property. All enums in [`enums`](crate::pset::enums) implement it.
pub trait Item: Copy + Debug + Eq + 'static {
    /// Every item, with its spelling in the newest release that has it.
    const ALL: &'static [(Self, &'static str)];

    /// Its spelling in the newest release that has it.
    fn as_str(self) -> &'static str {
        let found = Self::ALL.iter().find(|(item, _)| *item == self);
        found.map_or("", |(_, text)| text)
    }

    /// The item that `text` spells. Case, `_` and `-` make no difference, as releases differ in them.
    fn parse(text: &str) -> Option<Self> {
        let found = Self::ALL
            .iter()
            .find(|(_, known)| is_same_item(known, text));
        found.map(|(item, _)| *item)
    }
}

#[inline]
pub(super) fn is_same_item(a: &str, b: &str) -> bool {
    #[inline]
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        let letters = text.bytes().filter(|byte| !matches!(byte, b'_' | b'-'));
        letters.map(|byte| byte.to_ascii_uppercase())
    }
    letters(a).eq(letters(b))
}

/// Declares an enum whose variants are items. There are hundreds, so each gets little code.
macro_rules! enumeration {
    ($(#[$doc:meta])* $name:ident { $($(#[$note:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Copy, PartialEq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = $text] #[doc = ""] $(#[$note])* $variant,)*
        }

        impl Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl Eq for $name {}

        impl crate::pset::Item for $name {
            const ALL: &'static [(Self, &'static str)] = &[$((Self::$variant, $text)),*];
        }

        impl std::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(crate::pset::Item::as_str(*self))
            }
        }
    };
}
pub(crate) use enumeration;
