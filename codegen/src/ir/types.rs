//! Declared types and the types of attributes.

use std::collections::BTreeMap;

use express_parser::ast;

pub(crate) use express_parser::ast::AggregateKind;

use super::{BoundId, EntityId, ItemId, Owner, ScopeId, TypeId, WhereRule};

/// A `TYPE`.
#[derive(Debug)]
pub(crate) struct TypeDecl {
    pub name: String,
    pub scope: ScopeId,
    pub kind: TypeKind,
    pub rules: Vec<WhereRule>,
    pub deprecation: Option<String>,
    /// The notes on the deprecated items of an enumeration, by the item in upper case.
    pub deprecated_items: BTreeMap<String, String>,
    /// What follows the equals sign, as our printer writes it.
    pub text: String,
}

/// What a `TYPE` defines.
#[derive(Debug)]
pub(crate) enum TypeKind {
    /// A chain of these always ends, though it may come back through an aggregate.
    Defined(Type),
    /// The items in declaration order, extensions included, each with its spelling here.
    Enumeration(Vec<(ItemId, String)>),
    Select(Select),
}

/// A `SELECT`, extensions included.
#[derive(Debug, Default)]
pub(crate) struct Select {
    /// As declared: [`Type::Entity`] and [`Type::Named`].
    pub members: Vec<Type>,
    /// Every entity that it or a `SELECT` within it lists, sorted.
    pub entities: Vec<EntityId>,
    /// Every type that it or a `SELECT` within it lists, those `SELECT`s too, sorted.
    pub types: Vec<TypeId>,
}

/// An enumeration item. Items of one name are one item.
#[derive(Debug)]
pub(crate) struct Item {
    /// In upper case.
    pub name: String,
    /// The enumerations that have it, sorted.
    pub enumerations: Vec<TypeId>,
}

/// The type of an attribute or of an aggregate's members.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Width),
    Binary(Width),
    Entity(EntityId),
    Named(TypeId),
    Aggregate(Box<Aggregate>),
    /// `GENERIC`, `GENERIC_ENTITY` or `AGGREGATE`; also a type whose fault has been reported.
    Generic,
}

/// The width of a string or binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    Any,
    AtMost(u32),
    Exactly(u32),
}

/// An `ARRAY`, `LIST`, `SET` or `BAG`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Aggregate {
    pub kind: AggregateKind,
    pub lower: Bound,
    pub upper: Bound,
    pub unique: bool,
    pub optional: bool,
    pub member: Type,
}

/// A bound of an aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    Fixed(i64),
    Open,
    Computed(BoundId),
}

/// A bound that is no constant.
#[derive(Debug)]
pub(crate) struct ComputedBound {
    /// The entity or type whose declaration holds it.
    pub owner: Owner,
    pub expr: ast::Expr,
}
