//! Types, named or not.

use std::fmt;

use super::{AggregateKind, EntityInfo, RuleInfo};
use crate::tables::{Aggregate, Bound, Tables, Type, TypeKind, Width};

/// The type of an attribute, or a declared type. `Display` writes it as EXPRESS does.
#[derive(Clone, Copy)]
pub struct TypeInfo {
    tables: &'static Tables,
    ty: Type,
}

/// What a [`TypeInfo`] is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TypeShape {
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
    /// `STRING`.
    String,
    /// `BINARY`.
    Binary,
    /// An instance of the entity.
    Entity(EntityInfo),
    /// Another name for the type.
    Defined(TypeInfo),
    /// One of the items, which are in upper case.
    Enumeration(Vec<&'static str>),
    /// One of the members, as declared.
    Select(Vec<TypeInfo>),
    /// An aggregate.
    Aggregate(AggregateInfo),
    /// Any value.
    Generic,
}

/// An aggregate type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AggregateInfo {
    /// Which of the four it is.
    pub kind: AggregateKind,
    /// The least size, or the first index of an array; `None` if it is not constant.
    pub lower: Option<i64>,
    /// The greatest size, or the last index of an array; `None` if it is open or not constant.
    pub upper: Option<i64>,
    /// `OF UNIQUE`.
    pub unique: bool,
    /// `OF OPTIONAL`.
    pub optional: bool,
    /// The type of the members.
    pub member: TypeInfo,
}

impl TypeInfo {
    pub(crate) fn new(tables: &'static Tables, ty: Type) -> Self {
        Self { tables, ty }
    }

    /// The name of an entity or of a declared type.
    pub fn name(self) -> Option<&'static str> {
        match self.ty {
            Type::Entity(entity) => Some(self.tables.entity(entity).name),
            Type::Named(named) => Some(self.tables.named(named).name),
            _ => None,
        }
    }

    /// The type beneath all defined types.
    pub fn underlying(self) -> Self {
        Self {
            ty: self.tables.underlying(self.ty),
            ..self
        }
    }

    /// The most characters or bits that a string or a binary of this type may have, if it has a limit.
    pub fn max_width(self) -> Option<usize> {
        match self.underlying().ty {
            Type::String(Width::AtMost(width) | Width::Exactly(width))
            | Type::Binary(Width::AtMost(width) | Width::Exactly(width)) => Some(width as usize),
            _ => None,
        }
    }

    /// What it is.
    pub fn shape(self) -> TypeShape {
        let info = |ty: Type| Self { ty, ..self };
        let constant = |bound: Bound| {
            if let Bound::Fixed(value) = bound {
                Some(value)
            } else {
                None
            }
        };
        match self.ty {
            Type::Integer => TypeShape::Integer,
            Type::Real => TypeShape::Real,
            Type::Number => TypeShape::Number,
            Type::Boolean => TypeShape::Boolean,
            Type::Logical => TypeShape::Logical,
            Type::String(_) => TypeShape::String,
            Type::Binary(_) => TypeShape::Binary,
            Type::Generic => TypeShape::Generic,
            Type::Entity(entity) => TypeShape::Entity(EntityInfo::new(self.tables, entity)),
            Type::Aggregate(&Aggregate {
                kind,
                lower,
                upper,
                unique,
                optional,
                member,
            }) => {
                let (lower, upper, member) = (constant(lower), constant(upper), info(member));
                TypeShape::Aggregate(AggregateInfo {
                    kind,
                    lower,
                    upper,
                    unique,
                    optional,
                    member,
                })
            }
            Type::Named(named) => match self.tables.named(named).kind {
                TypeKind::Defined(ty) => TypeShape::Defined(info(ty)),
                TypeKind::Enumeration(items) => TypeShape::Enumeration(
                    items.iter().map(|&item| self.tables.item(item)).collect(),
                ),
                TypeKind::Select { members, .. } => {
                    TypeShape::Select(members.iter().copied().map(info).collect())
                }
            },
        }
    }

    /// The deprecated items of an enumeration, each with what to use instead.
    pub fn deprecated_items(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let (tables, own) = (self.tables, self.underlying().ty);
        (tables.deprecated_items.iter())
            .filter(move |(ty, ..)| matches!(own, Type::Named(own) if own == *ty))
            .map(move |&(_, item, note)| (tables.item(item), note))
    }

    /// What to use instead of an item of an enumeration, if it is deprecated.
    pub fn item_deprecation(self, item: &str) -> Option<&'static str> {
        let mut deprecated = self.deprecated_items();
        deprecated.find_map(|(name, note)| name.eq_ignore_ascii_case(item).then_some(note))
    }

    /// The `WHERE` rules that a declared type declares itself.
    pub fn where_rules(self) -> impl ExactSizeIterator<Item = RuleInfo> {
        let rules = if let Type::Named(named) = self.ty {
            self.tables.named(named).rules
        } else {
            &[]
        };
        rules.iter().map(|rule| RuleInfo {
            label: rule.label,
            constraint: rule.text.to_owned(),
        })
    }
}

impl fmt::Display for TypeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let with_width = |keyword: &str, width: Width| match width {
            Width::Any => keyword.to_owned(),
            Width::AtMost(width) => format!("{keyword}({width})"),
            Width::Exactly(width) => format!("{keyword}({width}) FIXED"),
        };
        let bound = |bound: Bound| match bound {
            Bound::Fixed(value) => value.to_string(),
            Bound::Open => "?".to_owned(),
            Bound::Computed(formula) => formula.text.to_owned(),
        };
        f.pad(&match self.ty {
            Type::Entity(_) | Type::Named(_) => self.name().unwrap_or_default().to_owned(),
            Type::String(width) => with_width("STRING", width),
            Type::Binary(width) => with_width("BINARY", width),
            Type::Aggregate(aggregate) => format!(
                "{} [{}:{}] OF {}{}{}",
                format!("{:?}", aggregate.kind).to_ascii_uppercase(),
                bound(aggregate.lower),
                bound(aggregate.upper),
                if aggregate.optional { "OPTIONAL " } else { "" },
                if aggregate.unique { "UNIQUE " } else { "" },
                Self {
                    ty: aggregate.member,
                    ..*self
                },
            ),
            _ => format!("{:?}", self.shape()).to_ascii_uppercase(),
        })
    }
}

impl fmt::Debug for TypeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
