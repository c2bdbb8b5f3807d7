//! The definitions of one release, after their faults have been corrected.

use std::collections::BTreeMap;
use std::fmt;

/// All standard sets of one release.
pub struct Release {
    /// The release's module, such as `ifc4`.
    pub module: String,
    /// Its name in a file's header, such as `IFC4`.
    pub label: String,
    pub attribution: Option<String>,
    /// Sorted by name.
    pub sets: Vec<Set>,
    /// The Rust spelling of enumeration items that run words together.
    pub words: BTreeMap<String, String>,
}

/// A property set or a quantity set.
pub struct Set {
    pub name: String,
    /// A variant of `ifc_model::pset::Template`.
    pub template: Option<&'static str>,
    pub applicability: Vec<Applicability>,
    pub members: Vec<Member>,
}

#[derive(Clone, PartialEq)]
pub struct Applicability {
    pub entity: String,
    pub predefined_type: Option<String>,
}

#[derive(PartialEq)]
pub struct Member {
    pub name: String,
    pub kind: Kind,
}

#[derive(PartialEq)]
pub enum Kind {
    Single(DataType),
    Bounded(DataType),
    List(DataType),
    Table(DataType, DataType),
    Enumerated(Enumeration),
    Reference(String),
    Complex(String, Vec<Member>),
    /// A variant of `ifc_model::pset::Quantity`, and the type of its value.
    Quantity(&'static str, DataType),
}

/// A defined type of the schema that a property may hold.
#[derive(Clone, PartialEq)]
pub struct DataType {
    pub name: String,
    pub rust: &'static str,
    /// What a real number measures, unless it is a plain number or a ratio.
    pub measure: Option<String>,
}

#[derive(Clone, PartialEq)]
pub struct Enumeration {
    pub name: String,
    pub items: Vec<String>,
}

/// The enumerations that `members` use, also inside complex properties.
pub fn enumerations_in(members: &[Member]) -> Vec<&Enumeration> {
    let mut found = Vec::new();
    for member in members {
        match &member.kind {
            Kind::Enumerated(enumeration) => found.push(enumeration),
            Kind::Complex(_, parts) => found.extend(enumerations_in(parts)),
            _ => {}
        }
    }
    found
}

impl fmt::Display for Applicability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.predefined_type {
            Some(predefined) => write!(f, "{}/{predefined}", self.entity),
            None => f.write_str(&self.entity),
        }
    }
}

/// A noun phrase, with the names of IFC in backticks.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Single(ty) => write!(f, "a single `{}`", ty.name),
            Self::Bounded(ty) => write!(f, "a range of `{}`", ty.name),
            Self::List(ty) => write!(f, "a list of `{}`", ty.name),
            Self::Table(from, to) => write!(f, "a table from `{}` to `{}`", from.name, to.name),
            Self::Enumerated(enumeration) => write!(f, "an item of `{}`", enumeration.name),
            Self::Reference(entity) => write!(f, "a reference to an `{entity}`"),
            Self::Complex(usage, _) => write!(f, "a complex property `{usage}`"),
            Self::Quantity(quantity, _) => write!(f, "an `IfcQuantity{quantity}`"),
        }
    }
}
