//! Typed keys, and reading and writing properties through them.

// Functions are `#[inline]` here, so that rustc makes machine code only for those that a program uses.

mod item;
mod key;
mod read;
mod value;
mod write;

pub use self::item::Item;
pub(crate) use self::item::enumeration;
pub use self::key::{Bounded, Key};
pub use self::value::{IntoKeyValue, KeyValue};
