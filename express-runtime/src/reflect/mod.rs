//! What a schema declares, for programs that work on any entity.
//!
//! The handles are `Copy` and `'static`. Names are looked up in any case, and given back as the
//! schema spells them.

mod entity;
mod suggest;
mod ty;

use std::fmt;

pub use entity::{AttributeInfo, AttributeRole, EntityInfo};
pub use suggest::did_you_mean;
pub(crate) use suggest::no_attribute;
pub use ty::{AggregateInfo, TypeInfo, TypeShape};

pub use crate::tables::AggregateKind;
use crate::tables::{EntityId, Tables, Type, TypeId};

/// A schema.
#[derive(Clone, Copy)]
pub struct SchemaInfo {
    pub(crate) tables: &'static Tables,
}

impl SchemaInfo {
    pub(crate) fn new(tables: &'static Tables) -> Self {
        Self { tables }
    }

    /// The name after `SCHEMA`.
    pub fn name(self) -> &'static str {
        self.tables.name
    }

    /// The entity of that name.
    pub fn entity(self, name: &str) -> Option<EntityInfo> {
        self.tables
            .find_entity(name.as_bytes())
            .map(|id| EntityInfo::new(self.tables, id))
    }

    /// All entities, by name.
    pub fn entities(self) -> impl ExactSizeIterator<Item = EntityInfo> {
        (0..self.tables.entities.len() as u16)
            .map(move |id| EntityInfo::new(self.tables, EntityId(id)))
    }

    /// The declared type of that name.
    pub fn named_type(self, name: &str) -> Option<TypeInfo> {
        self.tables
            .find_type(name.as_bytes())
            .map(|id| TypeInfo::new(self.tables, Type::Named(id)))
    }

    /// All declared types, by name.
    pub fn named_types(self) -> impl ExactSizeIterator<Item = TypeInfo> {
        (0..self.tables.types.len() as u16)
            .map(move |id| TypeInfo::new(self.tables, Type::Named(TypeId(id))))
    }

    /// The names of the global rules.
    pub fn global_rules(self) -> impl ExactSizeIterator<Item = &'static str> {
        self.tables.global_rules.iter().map(|rule| rule.name)
    }

    /// The `WHERE` rules of the global rule of that name; none if there is no such rule.
    pub fn global_where_rules(self, name: &str) -> impl Iterator<Item = RuleInfo> + use<> {
        let mut global = self.tables.global_rules.iter();
        let found = global.find(|rule| rule.name.eq_ignore_ascii_case(name));
        found
            .into_iter()
            .flat_map(|rule| rule.rules)
            .map(|rule| RuleInfo {
                label: rule.label,
                constraint: rule.text.to_owned(),
            })
    }
}

impl PartialEq for SchemaInfo {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tables, other.tables)
    }
}

impl Eq for SchemaInfo {}

impl std::hash::Hash for SchemaInfo {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.tables, state);
    }
}

impl fmt::Debug for SchemaInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A `WHERE` or `UNIQUE` rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleInfo {
    /// The label, without the declaration's name.
    pub label: &'static str,
    /// The expression, or the attributes of a `UNIQUE` rule.
    pub constraint: String,
}
