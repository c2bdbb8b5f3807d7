//! What the common module of a family of schemas is made of.
//!
//! A common module has one set of types for all releases of a schema. Its entities and attributes
//! are matched with those of a model by name, once for each entity that the model uses. So it
//! needs no release's tables to compile, and it also reads a schema that only resembles a release.

mod access;
mod attribute;
mod fits;
mod macros;
mod named;
mod store;

pub use attribute::{Attribute, Draft};
pub use fits::{Fits, MemberOf};
pub use named::NamedEntity;

use crate::binding::Family;
use crate::reflect::{EntityInfo, SchemaInfo};
use crate::{Entity, Schema};

/// The `Schema` of a common module.
pub trait FamilySchema: Schema {
    /// Its tables.
    const FAMILY: &'static Family;
}

/// An entity of a common module, which stands for that entity in every release.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an entity of a common module",
    note = "name the entity itself and not its view, and take it from the module for all releases"
)]
pub trait CommonEntity: Entity<Schema: FamilySchema> {
    /// Its name in the newest release that has it.
    fn name() -> &'static str {
        family_of::<Self>().name(Self::ID)
    }

    /// Its declaration in a release, under that release's name. `None` if the release lacks it.
    fn info(schema: SchemaInfo) -> Option<EntityInfo> {
        let mut names = family_of::<Self>().names_of(Self::ID);
        names.find_map(|name| schema.entity(name))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Entity<Schema: FamilySchema>> CommonEntity for T {}

#[inline]
fn family_of<T: CommonEntity>() -> &'static Family {
    <T::Schema as FamilySchema>::FAMILY
}

/// For the generated code of a common module.
pub mod generated {
    pub use super::FamilySchema;
    pub use super::access::*;
    pub use super::fits::{Choice, Listed, member_of, tagged};
    pub use crate::binding::Family;
    pub use crate::{
        impl_common_entity as impl_entity, impl_common_enumeration as impl_enumeration,
        impl_common_schema as impl_schema, impl_common_select as impl_select,
    };
}
