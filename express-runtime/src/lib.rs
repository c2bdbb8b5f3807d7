//! What code generated from an EXPRESS schema links to: one store for instances, the Part 21
//! reader and writer, and validation.
//!
//! A [`Model`] is a [`Store`] with the types of one schema on top. The store alone gives untyped
//! access through [`Instance`], [`Value`] and the tables in [`reflect`]. A crate that wraps
//! several releases of one standard builds on [`family`].

mod binding;
mod calendar;
mod common;
mod error;
mod eval;
pub mod family;
mod file;
mod finding;
mod instance;
mod layout;
mod logical;
mod lookup;
mod memory;
mod migration;
mod opening;
mod options;
mod owned;
mod parallel;
mod part21;
#[cfg(feature = "xml")]
mod part28;
pub mod reflect;
mod save;
mod segment;
mod store;
mod tables;
mod typed;
mod validate;
mod value;
mod xml_text;

pub use common::{Attribute, CommonEntity, Draft, Fits, MemberOf, NamedEntity};
pub use error::{Error, ErrorKind, Result};
pub use finding::{Finding, FindingKind, Group, Report, Severity};
pub use instance::{AttributeKey, Instance};
pub use logical::Logical;
pub use options::ReadOptions;
pub use owned::{AnyId, Binary, OwnedValue, ParseEnumError};
pub use part21::Header;
pub use store::{InstanceId, InstanceSet, Store, StoredId};
pub use typed::{
    BinaryView, Complex, Concrete, Entity, Id, Inverse, List, Members, Model, Schema, SubtypeOf,
    View,
};
pub use validate::ValidateOptions;
pub use value::{TypedValue, Value, Values};

/// For generated code only. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::eval::*;
    pub use crate::lookup::NO_SCHEMA;
    pub use crate::tables::*;
    pub use crate::typed::glue::*;
    pub use crate::typed::support::*;
    #[cfg(feature = "serde")]
    pub use serde;

    /// The common module of a family of schemas.
    pub mod common {
        pub use crate::common::generated::*;
        pub use crate::opening::{open_any, read_any};
    }

    /// The XML encoding.
    #[cfg(feature = "xml")]
    pub mod part28 {
        pub use crate::part28::{Form, Mapping};
    }
}
