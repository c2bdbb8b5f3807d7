//! buildingSMART's standard property sets and quantity sets.
//!
//! An IFC element keeps most of its data in named sets of properties, and each release of IFC
//! defines several hundred such sets. This module looks their definitions up at run time. With
//! the feature `psets`, it also has a module for each set, with a typed key for each of its members.
//!
//! ```
//! # #[cfg(feature = "psets")]
//! fn insulate(model: &mut ifc_model::Model) -> ifc_model::Result<()> {
//!     use ifc_model::any::IfcWindow;
//!     use ifc_model::pset::window_common::{IS_EXTERNAL, THERMAL_TRANSMITTANCE};
//!
//!     let mut external = Vec::new();
//!     for window in model.all::<IfcWindow>() {
//!         if window.typed_property(IS_EXTERNAL)? == Some(true) {
//!             external.push(window.id());
//!         }
//!     }
//!     for window in external {
//!         model.set_typed_property(window, THERMAL_TRANSMITTANCE, 0.8)?;
//!     }
//!     Ok(())
//! }
//! ```

mod applies;
mod definition;
#[rustfmt::skip]
#[path = "../generated/pset/mod.rs"]
mod generated;
mod table;
#[cfg(feature = "psets")]
mod typed;

pub use self::definition::{
    Applicability, Enumeration, Kind, Member, Quantity, SetDefinition, Template,
};
#[cfg(feature = "psets")]
pub use self::generated::keys::*;
use self::table::Table;
#[cfg(feature = "psets")]
pub use self::typed::{Bounded, IntoKeyValue, Item, Key, KeyValue};
use crate::Release;
use crate::reflect::SchemaInfo;

/// All standard sets of `release`, sorted by name.
pub fn definitions(release: Release) -> &'static [SetDefinition] {
    sets_of(release.name())
}

/// The standard sets that [apply](SetDefinition::applies_to) to an element, a type, a material or a
/// profile, sorted by name.
#[cfg(feature = "any")]
pub fn applicable_to<'m>(object: impl Into<crate::Instance<'m>>) -> Vec<&'static SetDefinition> {
    let object = object.into();
    let subject = applies::Subject::new(object);
    let sets = Release::of(object.store().schema()).map_or(&[][..], definitions);
    sets.iter().filter(|set| subject.takes(set)).collect()
}

/// The standard set of `release` that has exactly that name.
pub fn definition(release: Release, name: &str) -> Option<&'static SetDefinition> {
    find(definitions(release), name)
}

/// Like [`definition`], for the release with this schema.
pub(crate) fn in_schema(schema: SchemaInfo, name: &str) -> Option<&'static SetDefinition> {
    definition(Release::of(schema)?, name)
}

/// `Pset_WindowCommon` as the release with this schema defines it. Any other schema, such as a
/// subset of a release, gets the newest definition.
pub(crate) fn window_common(schema: SchemaInfo) -> &'static SetDefinition {
    in_schema(schema, WINDOW_COMMON).unwrap_or_else(newest_window_common)
}

pub(crate) fn newest_window_common() -> &'static SetDefinition {
    let mut tables = generated::TABLES.iter().rev();
    let set = tables.find_map(|table| find(table.sets(), WINDOW_COMMON));
    set.expect("every release of IFC defines the set")
}

pub(crate) const WINDOW_COMMON: &str = "Pset_WindowCommon";

/// Those of the release with that module.
fn sets_of(release: &str) -> &'static [SetDefinition] {
    let mut tables = generated::TABLES.iter();
    tables
        .find(|table| table.release == release)
        .map_or(&[], Table::sets)
}

fn find(sets: &'static [SetDefinition], name: &str) -> Option<&'static SetDefinition> {
    let index = sets.binary_search_by_key(&name, |set| set.name).ok()?;
    Some(&sets[index])
}
