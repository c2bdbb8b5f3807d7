//! The static description of a schema, as the generator writes it.
//!
//! Each entry holds only what its own declaration says. What follows from inheritance is worked
//! out on first use in a [`Layout`](crate::layout::Layout), so nothing is built at start-up.

use crate::eval::{EntityRule, Formula, GlobalRule, TypeRule};

/// A position in [`Tables::entities`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EntityId(pub u16);

/// A position in [`Tables::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u16);

/// A position in [`Tables::attributes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttributeId(pub u16);

/// A position in [`Tables::items`]. Items of the same name share it across enumerations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemId(pub u16);

/// One schema.
pub struct Tables {
    /// The name after `SCHEMA`.
    pub name: &'static str,
    /// Sorted by the bytes of the upper-case name.
    pub entities: &'static [&'static EntityDef],
    /// Sorted by the bytes of the upper-case name.
    pub types: &'static [&'static TypeDef],
    /// The attributes of all entities, redeclarations included.
    pub attributes: &'static [&'static AttributeDef],
    /// Every enumeration item once, in upper case, sorted.
    pub items: &'static [&'static str],
    /// The `RULE` declarations.
    pub global_rules: &'static [GlobalRule],
    /// The deprecated attributes, each with what to tell someone who uses it.
    pub deprecated_attributes: &'static [(AttributeId, &'static str)],
    /// The deprecated items of enumerations, each with what to tell someone who uses it.
    pub deprecated_items: &'static [(TypeId, ItemId, &'static str)],
}

/// An `ENTITY` declaration.
pub struct EntityDef {
    /// The name as the schema spells it.
    pub name: &'static str,
    /// Whether it only occurs together with a subtype.
    pub is_abstract: bool,
    /// The direct supertypes, in the order of `SUBTYPE OF`.
    pub supertypes: &'static [EntityId],
    /// Its own attributes in declaration order: explicit, derived, inverse.
    pub attributes: &'static [AttributeId],
    /// Its own `UNIQUE` rules.
    pub unique: &'static [UniqueRule],
    /// Its own `WHERE` rules.
    pub rules: &'static [EntityRule],
    /// Its `SUPERTYPE OF` clause and the `SUBTYPE_CONSTRAINT`s for it.
    pub subtypes: &'static [Subtypes],
    /// What to tell someone who uses it, if it is deprecated.
    pub deprecation: Option<&'static str>,
}

impl EntityDef {
    /// The base for struct update syntax, so that generated entries name only what they have.
    pub const PLAIN: Self = Self {
        name: "",
        is_abstract: false,
        supertypes: &[],
        attributes: &[],
        unique: &[],
        rules: &[],
        subtypes: &[],
        deprecation: None,
    };
}

/// Which subtypes may occur together in one instance.
pub enum Subtypes {
    /// One subtype.
    Entity(EntityId),
    /// At most one of these.
    OneOf(&'static [Subtypes]),
    /// All of these or none.
    And(&'static [Subtypes]),
    /// Any of these.
    AndOr(&'static [Subtypes]),
    /// At least one of these.
    TotalOver(&'static [EntityId]),
}

/// A `UNIQUE` rule.
pub struct UniqueRule {
    /// The rule's label; the generator numbers unlabelled ones.
    pub label: &'static str,
    /// The attributes whose values are unique together.
    pub attributes: &'static [AttributeId],
}

/// An attribute, or the redeclaration of one.
pub struct AttributeDef {
    /// The name as the schema spells it; after `RENAMED`, the new one.
    pub name: &'static str,
    /// The entity that holds this declaration.
    pub entity: EntityId,
    /// The declared type. For an inverse, the referring entity or a `SET` or `BAG` of it.
    pub ty: Type,
    /// Where the value comes from.
    pub kind: AttributeKind,
    /// The first declaration of the attribute, if this one redeclares it.
    pub redeclares: Option<AttributeId>,
}

impl AttributeDef {
    /// A first declaration.
    pub const fn new(entity: EntityId, name: &'static str, kind: AttributeKind, ty: Type) -> Self {
        Self {
            name,
            entity,
            ty,
            kind,
            redeclares: None,
        }
    }

    /// Turns the declaration into a redeclaration of `first`.
    pub const fn redeclaring(mut self, first: AttributeId) -> Self {
        self.redeclares = Some(first);
        self
    }
}

/// Where an attribute's value comes from.
pub enum AttributeKind {
    /// From the file, which must give it.
    Required,
    /// From the file, which may leave it unset.
    Optional,
    /// From a `DERIVE` expression.
    Derived(Formula),
    /// From the instances that refer to this one through the given first declaration.
    Inverse(AttributeId),
}

/// A `TYPE` declaration.
pub struct TypeDef {
    /// The name as the schema spells it.
    pub name: &'static str,
    /// What follows the equals sign.
    pub kind: TypeKind,
    /// Its own `WHERE` rules.
    pub rules: &'static [TypeRule],
}

/// What a `TYPE` declaration defines.
pub enum TypeKind {
    /// Another name for a type.
    Defined(Type),
    /// The items in declaration order, extensions included.
    Enumeration(&'static [ItemId]),
    /// A choice of entities and types, extensions included.
    Select {
        /// The members as declared.
        members: &'static [Type],
        /// Every entity that it or a `SELECT` within it lists, sorted.
        entities: &'static [EntityId],
        /// Every type that it or a `SELECT` within it lists, those `SELECT`s too, sorted.
        types: &'static [TypeId],
    },
}

/// The type of an attribute or of an aggregate's members.
#[derive(Clone, Copy)]
pub enum Type {
    /// `INTEGER`.
    Integer,
    /// `REAL`.
    Real,
    /// `NUMBER`.
    Number,
    /// `BOOLEAN`.
    Boolean,
    /// `LOGICAL`.
    Logical,
    /// `STRING`, with a width in characters.
    String(Width),
    /// `BINARY`, with a width in bits.
    Binary(Width),
    /// An instance of the entity.
    Entity(EntityId),
    /// A value of the declared type.
    Named(TypeId),
    /// An `ARRAY`, `LIST`, `SET` or `BAG`.
    Aggregate(&'static Aggregate),
    /// `GENERIC` or `GENERIC_ENTITY`, which an abstract entity leaves to its subtypes.
    Generic,
}

/// The width of a string or binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// No limit.
    Any,
    /// Up to this width.
    AtMost(u32),
    /// `FIXED`.
    Exactly(u32),
}

/// An aggregate type.
pub struct Aggregate {
    /// Which of the four it is.
    pub kind: AggregateKind,
    /// The least size, or the first index of an array.
    pub lower: Bound,
    /// The greatest size, or the last index of an array.
    pub upper: Bound,
    /// `OF UNIQUE`.
    pub unique: bool,
    /// `OF OPTIONAL`.
    pub optional: bool,
    /// The type of the members.
    pub member: Type,
}

impl Aggregate {
    /// An aggregate whose members are neither unique nor optional.
    pub const fn new(kind: AggregateKind, lower: Bound, upper: Bound, member: Type) -> Self {
        Self {
            kind,
            lower,
            upper,
            unique: false,
            optional: false,
            member,
        }
    }

    /// Adds `OF UNIQUE`.
    pub const fn of_unique(mut self) -> Self {
        self.unique = true;
        self
    }

    /// Adds `OF OPTIONAL`.
    pub const fn of_optional(mut self) -> Self {
        self.optional = true;
        self
    }
}

/// The four kinds of aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    /// Ordered, with a fixed range of indexes.
    Array,
    /// Ordered.
    List,
    /// Unordered, without repeats.
    Set,
    /// Unordered.
    Bag,
}

/// A bound of an aggregate.
#[derive(Clone, Copy)]
pub enum Bound {
    /// A constant.
    Fixed(i64),
    /// `?`.
    Open,
    /// An expression over the instance that holds the aggregate.
    Computed(&'static Formula),
}
