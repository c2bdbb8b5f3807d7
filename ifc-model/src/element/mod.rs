//! What any element has, read the same way in every release: its place in the spatial tree, its
//! type, properties, materials, classifications, units and placement.
//!
//! Most of this is offered as methods of the views in [`any`](crate::any), such as
//! [`container`](crate::any::IfcProductView::container) and
//! [`property`](crate::any::IfcObjectDefinitionView::property). This module has the types that those
//! methods return. Its functions call the same methods, and take an [`Instance`] or any view,
//! including a view of one release.
//!
//! All of it accepts damaged models. What is missing, of the wrong type or cyclic is left out.
//!
//! ```no_run
//! # #[cfg(feature = "any")]
//! # fn main() -> ifc_model::Result<()> {
//! use ifc_model::any::{IfcWall, Model};
//! use ifc_model::element::{self, Units};
//!
//! let model = Model::open("house.ifc")?;
//! let units = Units::of(&model);
//! for wall in model.all::<IfcWall>() {
//!     let storey = wall.storey().and_then(|storey| storey.name());
//!     let origin = element::placement_of(wall, &units).map(|placement| placement.origin);
//!     println!("{wall} on {storey:?} at {origin:?}");
//!     if let Some(width) = wall.property("Qto_WallBaseQuantities", "Width") {
//!         println!("{} m thick", width.in_si(&units)?);
//!     }
//! }
//! # Ok(())
//! # }
//! # #[cfg(not(feature = "any"))]
//! # fn main() {}
//! ```

// As in `edit`, functions are `#[inline]` where a program that only validates can do without them.

pub(crate) mod access;
#[cfg(feature = "any")]
mod classification;
mod clip;
#[cfg(feature = "any")]
mod contents;
mod curve;
#[cfg(feature = "any")]
mod document;
mod grid;
mod material;
mod placement;
mod property;
pub(crate) mod shape;
mod structure;
mod units;

use std::collections::BTreeMap;

#[cfg(feature = "any")]
pub use classification::Classification;
#[cfg(feature = "any")]
pub use document::Document;
#[cfg(feature = "any")]
pub use material::{MaterialAssignment, MaterialForm, MaterialPart};
pub use placement::{Placement, placement_of};
pub(crate) use placement::{Placements, Vector, cross, difference, dot, normalized};
pub use property::{Property, PropertyKind, PropertySet, PropertyValue, Scalar};
pub use units::{Conversion, Units};

/// The name of the property set in which an upgrade keeps the values that the new release has no
/// attribute for. Each property has the name of the old attribute.
pub const FORMER_ATTRIBUTES: &str = "FormerAttributes";

use crate::Instance;
use crate::any::{IfcElement, IfcObject, IfcProduct};

/// How many steps a walk up a hierarchy takes. That is more than any model needs, and ends a cycle.
const MAX_DEPTH: usize = 64;

/// The type object of an occurrence, such as an `IfcWindowType` or an `IfcWindowStyle`.
pub fn type_of<'m>(occurrence: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    let occurrence = occurrence.into().downcast::<IfcObject>()?;
    occurrence.type_object().map(Instance::from)
}

/// The storey, space or other spatial element that contains an element.
///
/// An element that is in none itself is where its assembly, its opening or its host is.
pub fn container_of<'m>(element: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    let product = element.into().downcast::<IfcProduct>()?;
    product.container().map(Instance::from)
}

/// The opening that a window, a door or another element fills.
pub fn opening_of<'m>(element: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    let element = element.into().downcast::<IfcElement>()?;
    element.filled_opening().map(Instance::from)
}

/// The wall, slab or other element that has the opening which an element fills.
pub fn host_of<'m>(element: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    let element = element.into().downcast::<IfcElement>()?;
    element.filled_opening()?.host().map(Instance::from)
}

/// The property sets, quantity sets and predefined sets of an occurrence or a type itself.
///
/// For an occurrence, those of its [type](type_of) are not included.
pub fn property_sets_of<'m>(object: impl Into<Instance<'m>>) -> impl Iterator<Item = Instance<'m>> {
    let sets = property::sets_of(object.into());
    sets.into_iter().map(|(set, _)| set)
}

/// The properties or quantities in the sets of that name, by their own names.
///
/// An occurrence has those of its type, and overrides them one by one.
pub fn properties_of<'m>(
    object: impl Into<Instance<'m>>,
    set: &str,
) -> BTreeMap<&'m str, Property<'m>> {
    let sets = PropertySet::merged(object.into(), Some(set));
    let properties = sets.iter().rev().flat_map(PropertySet::properties);
    properties.map(|it| (it.name(), *it)).collect()
}
