//! Starting a model and changing it, in the same way for every release.
//!
//! The edits are methods of [`Model`](crate::Model), and this module has the values that they take.
//! Most of it needs the feature `any`.
//!
//! Every edit happens completely or not at all, and a valid file stays valid. Lengths and other
//! measures are in SI units, whatever units the project has.
//!
//! ```
//! # #[cfg(feature = "any")]
//! # fn main() -> ifc_model::Result<()> {
//! use ifc_model::any::IfcWall;
//! use ifc_model::edit::{Extrusion, NewProduct, NewProject};
//!
//! let (mut model, project) = NewProject::new("Shed").storey("Ground", 0.0).create("IFC4".parse()?)?;
//! let wall = NewProduct::<IfcWall>::new("North", project.storeys[0]);
//! let wall = model.add_product(wall.body(Extrusion::block(5.0, 0.2, 3.0)))?;
//! model.set_property(wall, "Pset_WallCommon", "IsExternal", true)?;
//! assert!(model.validate().is_valid());
//! # Ok(())
//! # }
//! # #[cfg(not(feature = "any"))]
//! # fn main() {}
//! ```

// Functions are `#[inline]` here, so that rustc makes machine code only for those that a program uses.

mod geometry;
mod relation;
mod writer;

#[cfg(feature = "psets")]
pub(crate) use property::standard::{put_property, put_quantity};
pub(crate) use relation::Relation;
pub(crate) use writer::Writer;

#[cfg(feature = "any")]
mod assign;
#[cfg(feature = "any")]
mod check;
#[cfg(feature = "any")]
mod conversion;
#[cfg(feature = "any")]
mod copy;
#[cfg(feature = "any")]
mod extrusion;
#[cfg(feature = "any")]
mod needs;
#[cfg(feature = "any")]
mod placement;
#[cfg(feature = "any")]
mod product;
#[cfg(feature = "any")]
mod project;
#[cfg(feature = "any")]
mod property;
#[cfg(feature = "any")]
mod remove;
#[cfg(feature = "any")]
mod roles;
#[cfg(feature = "any")]
mod subset;
#[cfg(feature = "any")]
mod sweep;

#[cfg(feature = "any")]
pub use {
    extrusion::Extrusion,
    product::NewProduct,
    project::{LengthUnit, NewProject, Project},
    property::{NewProperty, NewQuantity},
};
