//! Decides whether each value of a type in the old schema is also valid in the new one.

use std::collections::HashSet;
use std::ptr;

use express_parser::ast::Expr;

use super::compare::Comparison;
use super::range::is_no_stricter;
use super::rules::normalized;
use crate::ir::{
    Aggregate, AggregateKind, Bound, EntityId, Schema, Select, Type, TypeId, TypeKind, Width,
};

impl<'a> Comparison<'a> {
    /// Whether every Part 21 value of `old` is a value of `new`. Namesakes count as equal: what
    /// changed in them has rows of its own.
    pub fn accepts(&self, old: &Type, new: &Type) -> bool {
        let (mut old, mut new) = (old, new);
        // Types may contain themselves through aggregates.
        let mut seen = HashSet::new();
        loop {
            if let (Type::Named(was), Type::Named(is)) = (old, new)
                && self.old[*was]
                    .name
                    .eq_ignore_ascii_case(&self.new[*is].name)
            {
                return true;
            }
            if self.gains_rules(old, new) {
                return false;
            }
            match (self.old.underlying(old), self.new.underlying(new)) {
                (Type::Aggregate(was), Type::Aggregate(is)) if self.holds_as_many(was, is) => {
                    if !seen.insert((ptr::from_ref(was), ptr::from_ref(is))) {
                        return true;
                    }
                    (old, new) = (&was.member, &is.member);
                }
                (old, new) => return self.accepts_single(old, new),
            }
        }
    }

    /// Whether `new` brings a `WHERE` rule that those of `old` are not known to imply.
    fn gains_rules(&self, old: &Type, new: &Type) -> bool {
        let before = rules_of(self.old, old);
        rules_of(self.new, new).into_iter().any(|is| {
            let text = normalized(self.new, is);
            !before
                .iter()
                .any(|was| is_no_stricter(was, is) || normalized(self.old, was) == text)
        })
    }

    fn holds_as_many(&self, old: &Aggregate, new: &Aggregate) -> bool {
        let is_unique = |it: &Aggregate| it.unique || it.kind == AggregateKind::Set;
        // The bounds of an array are indexes, and give its one length.
        let lengths = |it: &Aggregate| match (it.kind, it.lower, it.upper) {
            (AggregateKind::Array, Bound::Fixed(first), Bound::Fixed(last)) => {
                let length = Bound::Fixed(last.saturating_sub(first).saturating_add(1));
                (length, length)
            }
            _ => (it.lower, it.upper),
        };
        (is_unique(old) || !is_unique(new))
            && (new.optional || !old.optional)
            && self.bounds_hold(lengths(old), lengths(new))
    }

    /// Whether the `new` range includes the `old` one.
    pub fn bounds_hold(&self, old: (Bound, Bound), new: (Bound, Bound)) -> bool {
        let same =
            |old, new| bound_text(self.old, old).eq_ignore_ascii_case(&bound_text(self.new, new));
        let lower = match (old.0, new.0) {
            (Bound::Fixed(was), Bound::Fixed(is)) => is <= was,
            (was, is) => is == Bound::Fixed(0) || same(was, is),
        };
        let upper = match (old.1, new.1) {
            (Bound::Fixed(was), Bound::Fixed(is)) => is >= was,
            (was, is) => is == Bound::Open || same(was, is),
        };
        lower && upper
    }

    fn accepts_single(&self, old: &Type, new: &Type) -> bool {
        match (old, new) {
            (_, Type::Generic)
            | (Type::Integer, Type::Integer | Type::Number)
            | (Type::Real, Type::Real | Type::Number)
            | (Type::Number, Type::Number)
            | (Type::Boolean, Type::Boolean | Type::Logical)
            | (Type::Logical, Type::Logical) => true,
            (Type::String(was), Type::String(is)) | (Type::Binary(was), Type::Binary(is)) => {
                match (*was, *is) {
                    (_, Width::Any) => true,
                    (Width::AtMost(was) | Width::Exactly(was), Width::AtMost(is)) => was <= is,
                    _ => was == is,
                }
            }
            (Type::Entity(was), _) => self.accepts_entity(*was, new),
            (Type::Named(was), _) => match (&self.old[*was].kind, new) {
                (TypeKind::Select(select), _) => self.accepts_select(select, new),
                (TypeKind::Enumeration(items), Type::Named(is)) => {
                    self.new.enumeration(*is).is_some_and(|now| {
                        items.iter().all(|(_, item)| {
                            now.iter().any(|(_, it)| it.eq_ignore_ascii_case(item))
                        })
                    })
                }
                _ => false,
            },
            _ => false,
        }
    }

    fn accepts_select(&self, old: &Select, new: &Type) -> bool {
        old.entities
            .iter()
            .all(|&entity| self.accepts_entity(entity, new))
            && old
                .types
                .iter()
                .all(|&ty| self.old.select(ty).is_some() || self.accepts_typed(ty, new))
    }

    /// Whether `NAME(value)` of an old `SELECT` fits `new`.
    pub fn accepts_typed(&self, old: TypeId, new: &Type) -> bool {
        let namesake = self.new.type_named(&self.old[old].name);
        self.new_select(new)
            .zip(namesake)
            .is_some_and(|(select, ty)| select.types.contains(&ty))
    }

    /// Whether a reference to `old` or to any subtype of it fits `new`.
    pub fn accepts_entity(&self, old: EntityId, new: &Type) -> bool {
        let allowed = match new {
            Type::Entity(entity) => std::slice::from_ref(entity),
            _ => self
                .new_select(new)
                .map_or(&[][..], |select| &select.entities),
        };
        let fits = |id: EntityId| {
            let namesake = self.new.entity_named(&self.old[id].name);
            namesake.is_some_and(|it| {
                allowed
                    .iter()
                    .any(|&supertype| self.new.is_a(it, supertype))
            })
        };
        let mut concrete = self
            .old
            .entity_ids()
            .filter(|&id| !self.old[id].is_abstract && self.old.is_a(id, old));
        fits(old) || concrete.all(fits)
    }

    fn new_select(&self, ty: &Type) -> Option<&'a Select> {
        match ty {
            Type::Named(id) => self.new.select(*id),
            _ => None,
        }
    }
}

/// The rules of a defined type and of those beneath it.
fn rules_of<'s>(schema: &'s Schema, ty: &Type) -> Vec<&'s Expr> {
    let first = if let Type::Named(id) = ty {
        Some(*id)
    } else {
        None
    };
    let chain = std::iter::successors(first, |&id| match schema[id].kind {
        TypeKind::Defined(Type::Named(inner)) => Some(inner),
        _ => None,
    });
    chain
        .flat_map(|id| &schema[id].rules)
        .map(|rule| &rule.expr)
        .collect()
}

/// Widths, bounds and kinds of aggregates leave no mark on a Rust type.
pub(super) fn same_rust_type(
    old_schema: &Schema,
    old: &Type,
    new_schema: &Schema,
    new: &Type,
) -> bool {
    match (old, new) {
        (Type::Aggregate(was), Type::Aggregate(is)) => {
            was.optional == is.optional
                && same_rust_type(old_schema, &was.member, new_schema, &is.member)
        }
        (Type::String(_), Type::String(_)) | (Type::Binary(_), Type::Binary(_)) => true,
        (Type::Real | Type::Number, Type::Real | Type::Number) => true,
        _ => type_text(old_schema, old).eq_ignore_ascii_case(&type_text(new_schema, new)),
    }
}

/// The type as EXPRESS, with constant bounds worked out and omitted ones filled in.
pub(super) fn type_text(schema: &Schema, ty: &Type) -> String {
    let sized = |keyword: &str, width: &Width| match width {
        Width::Any => keyword.to_owned(),
        Width::AtMost(width) => format!("{keyword}({width})"),
        Width::Exactly(width) => format!("{keyword}({width}) FIXED"),
    };
    match ty {
        Type::Integer => "INTEGER".into(),
        Type::Real => "REAL".into(),
        Type::Number => "NUMBER".into(),
        Type::Boolean => "BOOLEAN".into(),
        Type::Logical => "LOGICAL".into(),
        Type::Generic => "GENERIC".into(),
        Type::String(width) => sized("STRING", width),
        Type::Binary(width) => sized("BINARY", width),
        Type::Entity(id) => schema[*id].name.clone(),
        Type::Named(id) => schema[*id].name.clone(),
        Type::Aggregate(it) => format!(
            "{} [{}:{}] OF {}{}{}",
            it.kind,
            bound_text(schema, it.lower),
            bound_text(schema, it.upper),
            if it.optional { "OPTIONAL " } else { "" },
            if it.unique && it.kind != AggregateKind::Set {
                "UNIQUE "
            } else {
                ""
            },
            type_text(schema, &it.member),
        ),
    }
}

fn bound_text(schema: &Schema, bound: Bound) -> String {
    match bound {
        Bound::Fixed(value) => value.to_string(),
        Bound::Open => "?".into(),
        Bound::Computed(id) => schema[id].expr.to_string(),
    }
}
