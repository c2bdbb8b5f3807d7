//! An entity of a common module that is chosen at run time.

use std::fmt;

use super::{CommonEntity, family_of};
use crate::binding::Family;
use crate::finding::Printable;
use crate::reflect::did_you_mean;
use crate::tables::EntityId;
use crate::{Error, ErrorKind, Instance, Result};

/// An entity of a common module, for a name that comes from input.
///
/// Unlike [`Instance::is_a`], it takes the entity's name in any release, and follows the common
/// module's hierarchy.
#[derive(Clone, Copy)]
pub struct NamedEntity {
    family: &'static Family,
    id: EntityId,
}

impl NamedEntity {
    /// The entity of that name, in any case, which must be `T` or a subtype of it.
    ///
    /// # Errors
    ///
    /// If there is no such entity. The message suggests similar names.
    pub fn below<T: CommonEntity>(name: &str) -> Result<Self> {
        let family = family_of::<T>();
        let found = family.find(name);
        if let Some(id) = found.filter(|id| family.is_subtype(*id, T::ID)) {
            return Ok(Self { family, id });
        }
        let message = if let Some(id) = found {
            format!("{} is not a subtype of {}", family.name(id), T::name())
        } else {
            let all = (0..family.entities.len()).map(|position| EntityId(position as u16));
            let subtypes = all.filter(|id| family.is_subtype(*id, T::ID));
            let hint = did_you_mean(name, subtypes.flat_map(|id| family.names_of(id)));
            format!("there is no entity {}{hint}", Printable(name))
        };
        Err(Error::new(ErrorKind::NotFound, message))
    }

    /// Its name in the newest release that has it.
    pub fn name(self) -> &'static str {
        self.family.name(self.id)
    }

    /// Whether the instance is of this entity or of a subtype.
    pub fn matches<'m>(self, instance: impl Into<Instance<'m>>) -> bool {
        instance.into().binding(self.family).is_a(self.id)
    }
}

impl fmt::Debug for NamedEntity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
