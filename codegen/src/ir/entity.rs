//! Entities and their attributes.

use express_parser::{Span, ast};

use super::{AttributeId, EntityId, ScopeId, Type, WhereRule};

/// An `ENTITY`.
#[derive(Debug)]
pub(crate) struct Entity {
    pub name: String,
    pub scope: ScopeId,
    pub is_abstract: bool,
    /// The direct supertypes, in the order of `SUBTYPE OF`. Never cyclic.
    pub supertypes: Vec<EntityId>,
    /// The direct subtypes, sorted.
    pub subtypes: Vec<EntityId>,
    /// Every supertype once, in Part 21 order, and last the entity itself.
    pub lineage: Vec<EntityId>,
    /// Its own declarations: explicit, derived, inverse.
    pub attributes: Vec<AttributeId>,
    /// Every attribute, inherited ones included, in the order of their first declarations.
    pub members: Vec<Member>,
    pub unique: Vec<UniqueRule>,
    pub rules: Vec<WhereRule>,
    /// Its `SUPERTYPE OF` clause and the `SUBTYPE_CONSTRAINT`s for it.
    pub constraints: Vec<Subtypes>,
    pub deprecation: Option<String>,
}

/// An attribute as one entity has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Member {
    /// The declaration that introduced it.
    pub first: AttributeId,
    /// The redeclaration that holds for the entity, or `first` again.
    pub current: AttributeId,
}

/// An attribute, or the redeclaration of one.
#[derive(Debug)]
pub(crate) struct Attribute {
    /// After `RENAMED`, the new name.
    pub name: String,
    /// Where the name stands.
    pub span: Span,
    pub entity: EntityId,
    pub ty: Type,
    pub kind: AttributeKind,
    /// The first declaration, if this one redeclares it.
    pub redeclares: Option<AttributeId>,
    pub deprecation: Option<String>,
    /// The declaration as our printer writes it.
    pub text: String,
}

/// Where an attribute's value comes from.
#[derive(Debug)]
pub(crate) enum AttributeKind {
    Required,
    Optional,
    Derived(ast::Expr),
    /// With the first declaration of the attribute after `FOR`.
    Inverse(AttributeId),
}

impl Attribute {
    pub fn is_explicit(&self) -> bool {
        matches!(self.kind, AttributeKind::Required | AttributeKind::Optional)
    }

    pub fn is_optional(&self) -> bool {
        matches!(self.kind, AttributeKind::Optional)
    }

    pub fn is_derived(&self) -> bool {
        matches!(self.kind, AttributeKind::Derived(_))
    }

    pub fn is_inverse(&self) -> bool {
        matches!(self.kind, AttributeKind::Inverse(_))
    }
}

/// A `UNIQUE` rule.
#[derive(Debug)]
pub(crate) struct UniqueRule {
    /// The label, or `UR` and the position if there is none.
    pub label: String,
    /// First declarations.
    pub attributes: Vec<AttributeId>,
}

/// Which subtypes may occur together.
#[derive(Debug)]
pub(crate) enum Subtypes {
    Entity(EntityId),
    OneOf(Vec<Subtypes>),
    And(Vec<Subtypes>),
    AndOr(Vec<Subtypes>),
    TotalOver(Vec<EntityId>),
}
