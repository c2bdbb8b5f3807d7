//! The types of the generated lists.

use std::fmt;
use std::ops::RangeInclusive;

use ifc_model::any::Version;
use ifc_model::{CommonEntity, Instance};

/// An entity of `any` as a value.
#[derive(Clone, Copy)]
pub struct Kind {
    name: fn() -> &'static str,
    includes: fn(&Instance<'_>) -> bool,
}

pub const fn kind<T: CommonEntity>() -> Kind {
    Kind {
        name: T::name,
        includes: is::<T>,
    }
}

/// Whether the instance is a `T` or of a subtype.
pub fn is<T: CommonEntity>(instance: &Instance<'_>) -> bool {
    instance.downcast::<T>().is_some()
}

/// Whether the instance is a `T` and of no subtype.
pub fn is_exactly<T: CommonEntity>(instance: &Instance<'_>) -> bool {
    instance.entity_name() == T::name()
}

impl Kind {
    /// Whether the instance is of this entity or of a subtype.
    pub fn includes(&self, instance: &Instance<'_>) -> bool {
        (self.includes)(instance)
    }

    /// Whether the instance is of this entity and of no subtype.
    pub fn is_exactly(&self, instance: &Instance<'_>) -> bool {
        instance.entity_name() == (self.name)()
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        (self.name)() == (other.name)()
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str((self.name)())
    }
}

/// Whether the instance is of one of the entities or of a subtype.
pub fn is_any(kinds: &[Kind], instance: &Instance<'_>) -> bool {
    kinds.iter().any(|kind| kind.includes(instance))
}

/// The words that hold in all releases, and the further ones of each.
pub struct Words {
    pub all: &'static [&'static str],
    pub ifc2x3: &'static [&'static str],
    pub ifc4: &'static [&'static str],
    pub ifc4x3: &'static [&'static str],
}

impl Words {
    pub fn of(&self, version: Version) -> impl Iterator<Item = &'static str> + Clone + use<> {
        let own = match version {
            Version::Ifc2x3 => self.ifc2x3,
            Version::Ifc4 => self.ifc4,
            _ => self.ifc4x3,
        };
        self.all.iter().chain(own).copied()
    }

    pub fn has(&self, version: Version, word: &str) -> bool {
        self.of(version).any(|listed| listed == word)
    }
}

/// A conversion-based unit.
pub struct Unit {
    pub name: &'static str,
    /// An item of `IfcUnitEnum`.
    pub unit_type: &'static str,
    /// In SI units.
    pub size: f64,
}

/// A unit of map coordinates, with the EPSG codes of the reference systems that use it.
pub struct MapUnit {
    pub name: &'static str,
    pub metres: f64,
    pub codes: &'static [RangeInclusive<u32>],
}

/// A rule, and a check of plain validation that reports the same fault.
pub struct Overlap {
    pub rule: &'static str,
    /// If it is given, only the rule's findings on this attribute are meant.
    pub attribute: Option<&'static str>,
    /// The check's name, or a dot and the label of a rule of any entity.
    pub check: &'static str,
}
