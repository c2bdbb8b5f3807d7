//! Typed IFC models, with every rule of the schema and a lossless save.
//!
//! Each release has a module, and a cargo feature, of generated types: `ifc2x3`, `ifc4` and
//! `ifc4x3`. Start from its `Model` if you know the release, and from [`open`] if you do not.
//!
//! ```
//! # #[cfg(feature = "ifc4")]
//! # fn main() -> ifc_model::Result<()> {
//! use ifc_model::ifc4::{IfcWindow, Model};
//!
//! let mut model = Model::new();
//! let id = model.insert(IfcWindow::new(ifc_model::new_guid().into()))?;
//! model.edit(id, |window| window.name = Some("Roof light".into()))?;
//!
//! for window in model.all::<IfcWindow>() {
//!     assert_eq!(window.name(), Some("Roof light"));
//! }
//! assert!(model.validate().is_valid());
//! # Ok(())
//! # }
//! # #[cfg(not(feature = "ifc4"))]
//! # fn main() {}
//! ```

// The parser that pest derives names it.
#[cfg(feature = "mvd")]
extern crate alloc;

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
pub mod window;
#[cfg_attr(not(feature = "xml"), path = "xml/off.rs")]
mod xml;

pub use express_runtime::{
    AnyId, Attribute, AttributeKey, Binary, BinaryView, CommonEntity, Concrete, Draft, Entity,
    Error, ErrorKind, Finding, FindingKind, Fits, Group, Header, Id, Instance, InstanceId, Inverse,
    List, Logical, MemberOf, Members, NamedEntity, OwnedValue, ParseEnumError, ReadOptions, Report,
    Result, Schema, Severity, Store, StoredId, SubtypeOf, TypedValue, ValidateOptions, Value,
    Values, View, match_view, reflect,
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
