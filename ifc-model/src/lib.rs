//! Typed IFC models, with every rule of the schema and a lossless save.
//!
//! Start from the module `any`, which has one set of types for IFC2X3, IFC4 and IFC4X3:
//!
//! ```no_run
//! # #[cfg(feature = "any")]
//! # fn main() -> ifc_model::Result<()> {
//! use ifc_model::any::{IfcRoot, IfcWindow, Model};
//!
//! let mut model = Model::open("house.ifc")?;
//! let windows: Vec<_> = model.all::<IfcWindow>().map(|window| window.id()).collect();
//! for window in windows {
//!     println!("{:?}", model.get(window)?.overall_height());
//!     model.set_attribute(window, IfcRoot::DESCRIPTION, "Triple glazed")?;
//! }
//! println!("{} errors", model.validate().errors());
//! model.save("house.ifc")
//! # }
//! # #[cfg(not(feature = "any"))]
//! # fn main() {}
//! ```
//!
//! Each release also has a module of its own: `ifc2x3`, `ifc4` and `ifc4x3`. Those have a struct for
//! each entity and a function for each rule. Each of these modules has a Cargo feature of its name.

pub mod checks;
mod conventions;
#[cfg(feature = "any")]
mod dates;
pub mod edit;
pub mod element;
mod generated;
mod guid;
mod io;
pub mod markup;
mod model;
#[cfg(feature = "mvd")]
pub mod mvd;
pub mod pset;
mod release;
#[cfg(feature = "upgrade")]
pub mod upgrade;
pub mod window;
#[cfg_attr(not(feature = "xml"), path = "xml/off.rs")]
mod xml;

pub use express_runtime::{
    AnyId, Attribute, AttributeKey, Binary, BinaryView, CommonEntity, Concrete, Draft, Entity,
    Error, ErrorKind, Finding, FindingKind, Fits, Group, Header, Id, Instance, InstanceId,
    InstanceSet, Inverse, List, Logical, MemberOf, Members, NamedEntity, OwnedValue,
    ParseEnumError, ReadOptions, Report, Result, Schema, Severity, Store, StoredId, SubtypeOf,
    TypedValue, ValidateOptions, Value, Values, View, match_view, reflect,
};
#[allow(
    unused_imports,
    reason = "there is nothing to export when every release is switched off"
)]
pub use generated::*;
pub use guid::{Guid, new_guid};
pub use io::{Format, SaveOptions, Saved, from_bytes, from_reader, open, open_with};
pub use model::{AnyRelease, Model};
pub use release::Release;
