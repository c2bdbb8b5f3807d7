//! Entities and their attributes.

use std::fmt;

use super::{RuleInfo, SchemaInfo, TypeInfo};
use crate::layout::Layout;
use crate::tables::{AttributeDef, AttributeId, AttributeKind, EntityDef, EntityId, Tables};

/// An entity.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EntityInfo {
    schema: SchemaInfo,
    id: EntityId,
}

impl EntityInfo {
    #[inline]
    pub(crate) fn new(tables: &'static Tables, id: EntityId) -> Self {
        Self {
            schema: SchemaInfo::new(tables),
            id,
        }
    }

    /// Its id, if it is of that schema.
    #[inline]
    pub(crate) fn id_in(self, tables: &'static Tables) -> Option<EntityId> {
        (self.schema == SchemaInfo::new(tables)).then_some(self.id)
    }

    fn definition(self) -> &'static EntityDef {
        self.schema.tables.entity(self.id)
    }

    /// The schema that declares it.
    pub fn schema(self) -> SchemaInfo {
        self.schema
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// Whether only its subtypes have instances.
    pub fn is_abstract(self) -> bool {
        self.definition().is_abstract
    }

    /// What to use instead, if it is deprecated.
    pub fn deprecation(self) -> Option<&'static str> {
        self.definition().deprecation
    }

    /// Its direct supertypes.
    pub fn supertypes(self) -> impl ExactSizeIterator<Item = Self> {
        self.definition()
            .supertypes
            .iter()
            .map(move |&id| Self { id, ..self })
    }

    /// Its direct subtypes, by name.
    pub fn subtypes(self) -> impl Iterator<Item = Self> {
        self.schema
            .entities()
            .filter(move |other| other.definition().supertypes.contains(&self.id))
    }

    /// All its supertypes from the root down, then itself.
    pub fn lineage(self) -> impl ExactSizeIterator<Item = Self> {
        self.schema
            .tables
            .lineage(&[self.id])
            .into_iter()
            .map(move |id| Self { id, ..self })
    }

    /// Whether it is `other` or a subtype of it.
    pub fn is_a(self, other: Self) -> bool {
        self == other || self.lineage().any(|supertype| supertype == other)
    }

    /// All its attributes, inherited ones included, each as last redeclared: those with a place in
    /// a record in that order, then the derived ones, then the inverse ones.
    pub fn attributes(self) -> impl ExactSizeIterator<Item = AttributeInfo> {
        let ids = Vec::from_iter(Layout::new(self.schema.tables, &[self.id]).attributes());
        ids.into_iter().map(move |id| AttributeInfo {
            schema: self.schema,
            id,
        })
    }

    /// The attribute of that name, inherited or its own.
    pub fn attribute(self, name: &str) -> Option<AttributeInfo> {
        let tables = self.schema.tables;
        Layout::new(tables, &[self.id])
            .find_attribute(tables, name)
            .map(|id| AttributeInfo::new(tables, id))
    }

    /// The `WHERE` rules that it declares itself.
    pub fn where_rules(self) -> impl ExactSizeIterator<Item = RuleInfo> {
        self.definition().rules.iter().map(|rule| RuleInfo {
            label: rule.label,
            constraint: rule.text.to_owned(),
        })
    }

    /// The `UNIQUE` rules that it declares itself.
    pub fn unique_rules(self) -> impl ExactSizeIterator<Item = RuleInfo> {
        self.definition().unique.iter().map(move |rule| {
            let names = rule
                .attributes
                .iter()
                .map(|&id| self.schema.tables.attribute(id).name);
            RuleInfo {
                label: rule.label,
                constraint: Vec::from_iter(names).join(", "),
            }
        })
    }
}

impl fmt::Debug for EntityInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Where an attribute's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AttributeRole {
    /// From the instance's record.
    Explicit,
    /// From a formula.
    Derived,
    /// From the instances that refer to this one.
    Inverse,
}

/// The declaration or redeclaration of an attribute.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AttributeInfo {
    schema: SchemaInfo,
    id: AttributeId,
}

impl AttributeInfo {
    #[inline]
    pub(crate) fn new(tables: &'static Tables, id: AttributeId) -> Self {
        Self {
            schema: SchemaInfo::new(tables),
            id,
        }
    }

    /// The id of its first declaration, if it is of that schema.
    #[inline]
    pub(crate) fn id_in(self, tables: &'static Tables) -> Option<AttributeId> {
        (self.schema == SchemaInfo::new(tables)).then(|| tables.first_declaration(self.id))
    }

    fn definition(self) -> &'static AttributeDef {
        self.schema.tables.attribute(self.id)
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The entity that holds this declaration.
    pub fn declared_by(self) -> EntityInfo {
        EntityInfo::new(self.schema.tables, self.definition().entity)
    }

    /// The declaration that this one redeclares, or else itself. If that one is explicit, the
    /// attribute has a place in a record, which holds `*` where this one is derived.
    pub fn first_declaration(self) -> Self {
        Self {
            id: self.schema.tables.first_declaration(self.id),
            ..self
        }
    }

    /// Where its value comes from.
    pub fn role(self) -> AttributeRole {
        match self.definition().kind {
            AttributeKind::Required | AttributeKind::Optional => AttributeRole::Explicit,
            AttributeKind::Derived(_) => AttributeRole::Derived,
            AttributeKind::Inverse(_) => AttributeRole::Inverse,
        }
    }

    /// Whether it is explicit and `OPTIONAL`.
    pub fn is_optional(self) -> bool {
        matches!(self.definition().kind, AttributeKind::Optional)
    }

    /// What to use instead, if it or the declaration that it redeclares is deprecated.
    pub fn deprecation(self) -> Option<&'static str> {
        let ids = [self.id, self.first_declaration().id];
        let mut deprecated = self.schema.tables.deprecated_attributes.iter();
        deprecated.find_map(|(id, note)| ids.contains(id).then_some(*note))
    }

    /// Its type. That of an inverse is the referring entity, or a set or bag of it.
    pub fn ty(self) -> TypeInfo {
        TypeInfo::new(self.schema.tables, self.definition().ty)
    }

    /// For an inverse, the attribute after `FOR`.
    pub fn inverse_of(self) -> Option<Self> {
        if let AttributeKind::Inverse(id) = self.definition().kind {
            Some(Self { id, ..self })
        } else {
            None
        }
    }
}

impl fmt::Debug for AttributeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.declared_by().name(), self.name())
    }
}
