//! The key of a standard property.

use std::fmt;
use std::marker::PhantomData;

use super::Item;
use crate::pset::{Kind, Member, SetDefinition};

/// Names one member of a standard set in all releases. `T` is the Rust type of its value.
///
/// `Display` writes `Pset_WallCommon.FireRating`.
pub struct Key<T> {
    pub(super) path: Path,
    value: PhantomData<fn() -> T>,
}

/// A key without its type, so that the code behind keys is compiled once.
#[derive(Clone, Copy)]
pub(super) struct Path {
    pub set: &'static str,
    /// The complex property that it is a part of.
    pub complex: Option<&'static str>,
    pub name: &'static str,
    /// The modules of the releases that it is for, if others give the member another type or unit.
    pub releases: Option<&'static [&'static str]>,
}

/// What a path leads to in one release.
pub(super) struct Found {
    pub set: &'static SetDefinition,
    pub complex: Option<&'static Member>,
    pub member: &'static Member,
}

impl Path {
    #[inline]
    pub fn is_for(self, release: &str) -> bool {
        self.releases
            .is_none_or(|releases| releases.contains(&release))
    }

    /// Looks in the release with that module. Releases differ in the case of some names.
    #[inline]
    pub fn find(self, release: &str) -> Option<Found> {
        let named = |members: &'static [Member], name: &str| {
            members
                .iter()
                .find(|it| it.name().eq_ignore_ascii_case(name))
        };
        let set = crate::pset::find(crate::pset::sets_of(release), self.set)?;
        let first = named(set.members(), self.complex.unwrap_or(self.name))?;
        let (complex, member) = match (self.complex, first.kind()) {
            (None, _) => (None, first),
            (Some(_), Kind::Complex(_, parts)) => (Some(first), named(parts, self.name)?),
            (Some(_), _) => return None,
        };
        Some(Found {
            set,
            complex,
            member,
        })
    }
}

impl<T> Key<T> {
    pub(crate) const fn new(set: &'static str, name: &'static str) -> Self {
        let path = Path {
            set,
            complex: None,
            name,
            releases: None,
        };
        let value = PhantomData;
        Self { path, value }
    }

    pub(crate) const fn inside(mut self, complex: &'static str) -> Self {
        self.path.complex = Some(complex);
        self
    }

    pub(crate) const fn only_in(mut self, releases: &'static [&'static str]) -> Self {
        self.path.releases = Some(releases);
        self
    }

    /// The name of its set.
    pub const fn set(self) -> &'static str {
        self.path.set
    }

    /// The name of the member, as the newest release that has it spells it.
    pub const fn name(self) -> &'static str {
        self.path.name
    }
}

impl<T: Item> Key<T> {
    /// The key to all items of an enumerated property, which IFC allows to have more than one.
    pub const fn several(self) -> Key<Vec<T>> {
        let (path, value) = (self.path, PhantomData);
        Key { path, value }
    }
}

impl<T> Clone for Key<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Key<T> {}

impl fmt::Display for Path {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [Some(self.set), self.complex, Some(self.name)];
        f.pad(&Vec::from_iter(parts.into_iter().flatten()).join("."))
    }
}

impl<T> fmt::Display for Key<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.path, f)
    }
}

impl<T> fmt::Debug for Key<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.path, f)
    }
}

/// The value of a bounded property. A range may be open at either end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bounded<T> {
    /// The lowest value.
    pub lower: Option<T>,
    /// The highest value.
    pub upper: Option<T>,
    /// The value that is aimed at. IFC2X3 cannot hold one.
    pub set_point: Option<T>,
}

impl<T> Bounded<T> {
    /// The range from `lower` to `upper`, with no set point.
    pub fn new(lower: T, upper: T) -> Self {
        Self {
            lower: Some(lower),
            upper: Some(upper),
            set_point: None,
        }
    }
}
