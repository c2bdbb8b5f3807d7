//! `TYPEOF`, and quicker ways to test for one type without building the set of all names.

use super::aggregate::Aggregate;
use super::dynamic::Data;
use super::{Cx, Dynamic, Integer};
use crate::Logical;
use crate::tables::{AggregateKind, AttributeId, EntityId, Tables, Type, TypeId, TypeKind};

/// The name of a type or of a role.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Name {
    Keyword(&'static str),
    Entity(EntityId),
    Type(TypeId),
    Role(AttributeId),
}

impl Name {
    /// The parts after the schema's name, last first.
    fn parts(self, tables: &Tables) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Keyword(keyword) => (keyword, None),
            Self::Entity(id) => (tables.entity(id).name, None),
            Self::Type(id) => (tables.named(id).name, None),
            Self::Role(id) => (
                tables.attribute(id).name,
                Some(tables.entity(tables.attribute(id).entity).name),
            ),
        }
    }

    pub fn spelling(self, tables: &Tables) -> String {
        let spelling = match (self, self.parts(tables)) {
            (Self::Keyword(keyword), _) => keyword.to_owned(),
            (_, (name, None)) => format!("{}.{name}", tables.name),
            (_, (name, Some(entity))) => format!("{}.{entity}.{name}", tables.name),
        };
        spelling.to_ascii_uppercase()
    }

    /// Neither case nor the name of the schema counts.
    pub fn is_spelled(self, tables: &Tables, text: &str) -> bool {
        let (last, before) = self.parts(tables);
        let mut found = text.rsplit('.');
        [last]
            .into_iter()
            .chain(before)
            .all(|part| found.next().is_some_and(|it| it.eq_ignore_ascii_case(part)))
    }
}

/// The type and the defined types beneath it.
fn chain(tables: &Tables, ty: Option<TypeId>) -> impl Iterator<Item = TypeId> {
    std::iter::successors(ty, |&ty| match tables.named(ty).kind {
        TypeKind::Defined(Type::Named(inner)) => Some(inner),
        _ => None,
    })
}

impl<'e> Dynamic<'e> {
    /// `'TYPE' IN TYPEOF(self)`, for a defined type, an enumeration or a `SELECT`.
    pub fn is_type(self, cx: Cx<'e>, ty: TypeId) -> bool {
        let tables = cx.tables;
        let root = chain(tables, Some(ty)).last().unwrap_or(ty);
        let mut own = chain(tables, self.tag.ty().filter(|_| self.exists()));
        match (self.data, &tables.named(root).kind) {
            (Data::Instance(handle), _) => handle.layout.in_select(root),
            (_, TypeKind::Select { types, .. }) => {
                own.any(|it| it == root || types.binary_search(&it).is_ok())
            }
            _ => own.any(|it| it == ty),
        }
    }

    /// The keywords of its type, the most special first.
    fn keywords(self, tables: &Tables) -> &'static [&'static str] {
        match (
            self.data,
            self.tag.ty().map(|ty| tables.underlying(Type::Named(ty))),
        ) {
            (Data::Integer(_), Some(Type::Real)) | (Data::Real(_), _) => &["REAL", "NUMBER"],
            (Data::Integer(_), _) => &["INTEGER", "REAL", "NUMBER"],
            (Data::Logical(Logical::Unknown), _) | (Data::Logical(_), Some(Type::Logical)) => {
                &["LOGICAL"]
            }
            (Data::Logical(_), _) => &["BOOLEAN", "LOGICAL"],
            (Data::Text(_) | Data::Name(..), _) => &["STRING"],
            (Data::Binary(..), _) => &["BINARY"],
            (Data::Aggregate(aggregate), _) => match aggregate.kind {
                Some(AggregateKind::Array) => &["ARRAY"],
                Some(AggregateKind::Bag) => &["BAG"],
                Some(AggregateKind::Set) => &["SET", "BAG"],
                Some(AggregateKind::List) | None => &["LIST"],
            },
            _ => &[],
        }
    }

    /// `'INTEGER' IN TYPEOF(self)` and the like.
    pub fn is_keyword(self, cx: Cx<'e>, keyword: &str) -> bool {
        self.keywords(cx.tables).contains(&keyword)
    }

    /// `SIZEOF(['NAME', ...] * TYPEOF(self))`
    pub fn count_types(self, cx: Cx<'e>, entities: &[EntityId], types: &[TypeId]) -> Integer {
        self.count_entities(entities)
            + Integer::count(types.iter().filter(|&&ty| self.is_type(cx, ty)).count())
    }

    fn names(self, cx: Cx<'e>) -> impl Iterator<Item = Name> {
        let entities = self
            .object()
            .0
            .into_iter()
            .flat_map(|handle| &handle.layout.entities);
        let may_be_named = self.object().exists() || self.tag.ty().is_some();
        let types = if may_be_named {
            cx.tables.types.len()
        } else {
            0
        };
        cx.spend(types as u64 / 32);
        let types = (0..types as u16)
            .map(TypeId)
            .filter(move |&ty| self.is_type(cx, ty));
        (entities.map(|&entity| Name::Entity(entity)))
            .chain(types.map(Name::Type))
            .chain(
                self.keywords(cx.tables)
                    .iter()
                    .map(|keyword| Name::Keyword(keyword)),
            )
    }

    /// `TYPEOF`
    pub fn type_names(self, cx: Cx<'e>) -> Self {
        let names = self.names(cx).map(|name| Self::of(Data::Name(cx, name)));
        Aggregate::collect(cx, Some(AggregateKind::Set), names).into()
    }

    /// `TYPEOF(self) = TYPEOF(other)`
    #[inline]
    pub fn has_types_of(self, cx: Cx<'e>, other: impl Into<Self>) -> bool {
        self.is_typed_like(cx, other.into())
    }

    fn is_typed_like(self, cx: Cx<'e>, other: Self) -> bool {
        let kind = |value: Self| {
            let ty = value.tag.ty().filter(|_| value.exists());
            // A defined type says all there is to say, whatever the file has put in it.
            let keywords = if ty.is_some() {
                &[]
            } else {
                value.keywords(cx.tables)
            };
            (
                value.object().0.map(|handle| handle.layout_id),
                ty,
                keywords,
            )
        };
        kind(self) == kind(other)
    }
}
