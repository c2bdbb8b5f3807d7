//! The six kinds of condition that IDS calls facets.

use std::sync::Arc;

use super::constraint::Constraint;

/// A facet at its place in a specification.
#[derive(Clone, Debug)]
pub struct Clause {
    pub line: u64,
    pub facet: Facet,
    /// In an applicability it is always `Required`.
    pub cardinality: Cardinality,
    pub instructions: Option<String>,
    /// What it says, in plain words.
    pub wording: Arc<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cardinality {
    Required,
    Optional,
    Prohibited,
}

#[derive(Clone, Debug)]
pub enum Facet {
    Entity(EntityFacet),
    Attribute(AttributeFacet),
    Property(PropertyFacet),
    Classification(ClassificationFacet),
    /// The name or category of the material.
    Material(Option<Constraint>),
    PartOf(PartOfFacet),
}

#[derive(Clone, Debug)]
pub struct EntityFacet {
    pub name: Constraint,
    pub predefined_type: Option<Constraint>,
}

#[derive(Clone, Debug)]
pub struct AttributeFacet {
    pub name: Constraint,
    pub value: Option<Constraint>,
}

#[derive(Clone, Debug)]
pub struct PropertyFacet {
    pub set: Constraint,
    pub name: Constraint,
    /// In upper case.
    pub data_type: Option<String>,
    pub value: Option<Constraint>,
}

#[derive(Clone, Debug)]
pub struct ClassificationFacet {
    pub system: Constraint,
    pub code: Option<Constraint>,
}

#[derive(Clone, Debug)]
pub struct PartOfFacet {
    /// Facets with the same key say the same, and so share their work.
    pub key: Arc<str>,
    pub whole: EntityFacet,
    /// Without one, the steps from part to whole may be of any kinds.
    pub relation: Option<Relation>,
}

/// A kind of step from a part to its whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Aggregation,
    Group,
    Containment,
    Nesting,
    /// From a door to the opening that it fills, and from an opening to the wall that it voids.
    Opening,
}
