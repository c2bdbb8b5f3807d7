//! The releases of a family as one schema.

use std::collections::BTreeMap;

use super::annotation::Annotation;
use crate::annotations::WordBreaks;
use crate::ir::{self, Schema};

/// One schema of the family.
pub(crate) struct Release {
    /// The Rust path of its own module.
    pub module: String,
    pub schema: Schema,
    pub words: WordBreaks,
}

impl Release {
    /// The last part of the module's path.
    pub fn module_name(&self) -> &str {
        self.module.rsplit("::").next().unwrap_or_default().trim()
    }
}

/// Everything that any release declares. Entities, enumerations and `SELECT`s are known by their
/// positions here, and releases by theirs.
pub(crate) struct Merged {
    /// From the oldest to the newest.
    pub releases: Vec<Release>,
    pub annotation: Annotation,
    /// Sorted by the bytes of their upper-case names.
    pub entities: Vec<Entity>,
    /// For each release, the position of each of its entities.
    pub counterparts: Vec<Vec<usize>>,
    pub enumerations: Vec<Enumeration>,
    pub selects: Vec<Select>,
    /// The entities, enumerations and `SELECT`s that are there without the feature.
    pub core: Vec<Shape>,
}

/// An entity, under its name and supertypes in the newest release that has it.
pub(crate) struct Entity {
    pub name: String,
    /// The entity in each release.
    pub declared: Vec<Option<ir::EntityId>>,
    pub supertypes: Vec<usize>,
    /// Every supertype once, and last the entity itself.
    pub lineage: Vec<usize>,
    /// The attributes that it adds to those of its supertypes.
    pub members: Vec<Member>,
}

/// An attribute of an [`Entity`].
pub(crate) struct Member {
    pub name: String,
    /// The declarations that it reads, in the order of the releases.
    pub sources: Vec<Source>,
    pub presence: Presence,
    pub shape: Shape,
    /// Whether it is there without the feature.
    pub is_core: bool,
}

/// A release's declaration of a [`Member`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Source {
    pub release: usize,
    pub attribute: ir::AttributeId,
    /// For a part of a split inverse, the entity that the part holds.
    pub part: Option<ir::EntityId>,
}

/// How an accessor gives its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    Required,
    Optional,
    Inverse,
    SingleInverse,
}

/// A type that holds the values of all releases.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Integer,
    Real,
    Boolean,
    Logical,
    Text,
    Binary,
    /// No Rust type says more than that it is a value.
    Untyped,
    Entity(usize),
    Enumeration(usize),
    Select(usize),
    List {
        member: Box<Shape>,
        has_gaps: bool,
    },
}

/// An enumeration with the items of all releases.
pub(crate) struct Enumeration {
    pub name: String,
    pub declared: Vec<Option<ir::TypeId>>,
    /// Those of the newest release first.
    pub items: Vec<Item>,
}

/// An item of an [`Enumeration`].
pub(crate) struct Item {
    /// In upper case.
    pub name: String,
    pub variant: String,
    /// Its name in each release.
    pub declared: Vec<Option<String>>,
}

/// A `SELECT` with the members of all releases, or the forms of an attribute that changed form.
pub(crate) struct Select {
    pub name: String,
    /// Empty for an enum of forms.
    pub declared: Vec<Option<ir::TypeId>>,
    pub entities: Vec<usize>,
    /// By the name of the type. The empty name is for an aggregate that has none.
    pub values: BTreeMap<String, Shape>,
}

impl Merged {
    /// Whether `entity` is `supertype` or a subtype of it.
    pub fn is_a(&self, entity: usize, supertype: usize) -> bool {
        self.entities[entity].lineage.contains(&supertype)
    }

    pub fn entity_named(&self, name: &str) -> Option<usize> {
        (self.entities.iter()).position(|entity| entity.name.eq_ignore_ascii_case(name))
    }

    pub fn attribute(&self, source: Source) -> &ir::Attribute {
        &self.releases[source.release].schema[source.attribute]
    }

    /// What the instances of a release's entity can be. The newest hierarchy may have moved some of
    /// its subtypes out from under it.
    pub fn instances(&self, release: usize, entity: ir::EntityId) -> Vec<usize> {
        let schema = &self.releases[release].schema;
        let own = self.counterparts[release][entity.0];
        let mut roots = vec![own];
        for &subtype in &schema[entity].subtypes {
            for root in self.instances(release, subtype) {
                if !roots.iter().any(|&known| self.is_a(root, known)) {
                    roots.push(root);
                }
            }
        }
        roots
    }

    /// The most specific entity that all of `entities` are.
    pub fn common_supertype(&self, entities: &[usize]) -> Option<usize> {
        let candidates = self.entities[*entities.first()?].lineage.iter().copied();
        candidates
            .filter(|&candidate| entities.iter().all(|&it| self.is_a(it, candidate)))
            .max_by_key(|&candidate| self.entities[candidate].lineage.len())
    }

    /// Whether the Rust type for `shape` is there without the feature.
    pub fn is_core(&self, shape: &Shape) -> bool {
        match shape.innermost() {
            named @ (Shape::Entity(_) | Shape::Enumeration(_) | Shape::Select(_)) => {
                self.core.contains(named)
            }
            _ => true,
        }
    }
}

impl Shape {
    /// The shape without the lists around it.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::List { member, .. } => member.innermost(),
            other => other,
        }
    }
}
