//! Describes a type for XML: how many aggregates are nested, and what the innermost one holds.

use crate::tables::{Aggregate, Bound, Tables, Type, TypeKind};

/// A type may be an aggregate of itself.
const MAX_RANK: usize = 8;

/// The aggregates of a type from the outside in.
pub(super) fn levels(tables: &Tables, ty: Type) -> impl Iterator<Item = &'static Aggregate> {
    let aggregate = |ty: Type| match tables.underlying(ty) {
        Type::Aggregate(aggregate) => Some(aggregate),
        _ => None,
    };
    std::iter::successors(aggregate(ty), move |outer| aggregate(outer.member)).take(MAX_RANK)
}

pub(super) fn rank(tables: &Tables, ty: Type) -> usize {
    levels(tables, ty).count()
}

/// The type within all aggregates, as it is declared.
pub(super) fn leaf(tables: &Tables, ty: Type) -> Type {
    levels(tables, ty).last().map_or(ty, |inner| inner.member)
}

/// Whether a value of this leaf type comes with the name of its type or entity.
pub(super) fn is_select(tables: &Tables, leaf: Type) -> bool {
    match tables.underlying(leaf) {
        Type::Named(named) => matches!(tables.named(named).kind, TypeKind::Select { .. }),
        other => matches!(other, Type::Generic),
    }
}

/// Whether a value of this leaf type is plain text.
pub(super) fn is_simple(tables: &Tables, leaf: Type) -> bool {
    !is_select(tables, leaf) && !matches!(tables.underlying(leaf), Type::Entity(_))
}

/// The fewest members that the aggregate may have.
pub(super) fn least_size(aggregate: &Aggregate) -> usize {
    match (fixed_size(aggregate), aggregate.lower) {
        (Some(size), _) => size,
        (None, Bound::Fixed(lower)) => usize::try_from(lower).unwrap_or(0),
        _ => 0,
    }
}

/// How many members the aggregate has, if its type leaves no choice.
pub(super) fn fixed_size(aggregate: &Aggregate) -> Option<usize> {
    let (Bound::Fixed(lower), Bound::Fixed(upper)) = (aggregate.lower, aggregate.upper) else {
        return None;
    };
    let size = match aggregate.kind {
        crate::tables::AggregateKind::Array => upper.checked_sub(lower)?.checked_add(1)?,
        _ if lower == upper => upper,
        _ => return None,
    };
    usize::try_from(size).ok().filter(|&size| size > 0)
}
