//! Gives each attribute one type that holds its values in every release.
//!
//! The general rules: the newest type that can hold the values of all the others is taken. A real
//! holds an integer, a logical a boolean, a string an enumeration's item, an enumeration one whose
//! items it has, and a `SELECT` its members. Failing that, entities take their nearest common
//! supertype. Anything else is a change of form, which the annotation must name.

use std::collections::BTreeMap;

use express_parser::Diagnostic;

use super::merge::innermost;
use super::merged::{Member, Merged, Presence, Select, Shape};
use super::types::{self, leaves};
use crate::ir::{self, Type};

/// A type, with the release that it is of.
pub(super) type Declared = (usize, Type);

/// Only a type that is a list of itself nests deeper.
const MAX_LISTS: usize = 16;

pub(super) fn assign(merged: &mut Merged, errors: &mut Vec<Diagnostic>) {
    let mut forms: BTreeMap<String, Vec<(usize, usize)>> = BTreeMap::new();
    for entity in 0..merged.entities.len() {
        for position in 0..merged.entities[entity].members.len() {
            let (name, member) = (
                &merged.entities[entity].name,
                &merged.entities[entity].members[position],
            );
            let form = (merged.annotation.forms.iter()).find(|it| it.is_about(name, &member.name));
            if let Some(form) = form.filter(|_| !is_inverse(member)) {
                forms
                    .entry(form.apply().clone())
                    .or_default()
                    .push((entity, position));
                continue;
            }
            match unify(merged, &declared_types(merged, member), Place::Attribute) {
                Some(shape) => merged.entities[entity].members[position].shape = shape,
                // Referrers with nothing in common are plain instances.
                None if is_inverse(member) => {}
                None => errors.push(changed_form(merged, name, member)),
            }
        }
    }
    for (name, members) in forms {
        assign_forms(merged, name, &members);
    }
}

/// Makes the enum of forms for the members, or widens the `SELECT` that has its name.
fn assign_forms(merged: &mut Merged, name: String, members: &[(usize, usize)]) {
    let known = merged
        .selects
        .iter()
        .position(|it| it.name.eq_ignore_ascii_case(&name));
    let select = known.unwrap_or_else(|| {
        merged.selects.push(Select {
            name,
            declared: Vec::new(),
            entities: Vec::new(),
            values: BTreeMap::new(),
        });
        merged.selects.len() - 1
    });
    let mut all = types::declarations(&merged.selects[select]);
    for &(entity, position) in members {
        let types = declared_types(merged, &merged.entities[entity].members[position]);
        let member = Box::new(Shape::Select(select));
        let (types, shape) = match self_describing_members(merged, &types) {
            Some((members, has_gaps)) => (members, Shape::List { member, has_gaps }),
            None => (types, *member),
        };
        all.extend(types);
        merged.entities[entity].members[position].shape = shape;
    }
    types::fill(merged, select, &all);
}

/// The types of the members, and whether they may be unset, if all types are aggregates of what a
/// file gives with its type: instances, and the values of `SELECT`s.
fn self_describing_members(merged: &Merged, types: &[Declared]) -> Option<(Vec<Declared>, bool)> {
    let (mut members, mut has_gaps) = (Vec::new(), false);
    for (release, ty) in types {
        let schema = &merged.releases[*release].schema;
        let Type::Aggregate(aggregate) = schema.underlying(ty) else {
            return None;
        };
        match aggregate.member {
            Type::Entity(_) => {}
            Type::Named(id) if schema.select(id).is_some() => {}
            _ => return None,
        }
        members.push((*release, aggregate.member.clone()));
        has_gaps |= aggregate.optional;
    }
    Some((members, has_gaps))
}

fn is_inverse(member: &Member) -> bool {
    matches!(member.presence, Presence::Inverse | Presence::SingleInverse)
}

/// The type of each source; for an inverse, the entity of its referrers.
fn declared_types(merged: &Merged, member: &Member) -> Vec<Declared> {
    let declared = member.sources.iter().map(|&source| {
        let ty = &merged.attribute(source).ty;
        let ty = if is_inverse(member) {
            innermost(ty)
        } else {
            ty
        };
        (source.release, source.part.map_or(ty.clone(), Type::Entity))
    });
    declared.collect()
}

fn changed_form(merged: &Merged, entity: &str, member: &Member) -> Diagnostic {
    let declarations = member.sources.iter().map(|&source| {
        let text = merged
            .attribute(source)
            .text
            .split(":=")
            .next()
            .unwrap_or_default();
        let text = text
            .split_once(':')
            .map_or(text, |(_, ty)| ty)
            .trim()
            .trim_end_matches(';');
        format!(
            "`{text}` in {}",
            merged.releases[source.release].schema.name
        )
    });
    let mut declarations = Vec::from_iter(declarations);
    declarations.dedup();
    let (name, declarations) = (&member.name, declarations.join(", "));
    Diagnostic::error(format!("`{entity}.{name}` changes form: it is {declarations}")).with_help(format!(
        "list `\"{entity}.{name}\"` under `[forms]` in the family's annotation, with a name for the enum of its forms"
    ))
}

/// Where a value stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// The attribute's declaration tells the reader which type a bare value has.
    Attribute,
    /// In a `SELECT`, or in that many lists.
    Within(usize),
}

/// The type of a member of a `SELECT`.
pub(super) fn of_member(merged: &Merged, types: &[Declared]) -> Option<Shape> {
    // A list of `SELECT`s could hold the `SELECT` itself, and would have no end to its traits.
    let is_select = |shape: &Shape| matches!(shape.innermost(), Shape::Select(_));
    unify(merged, types, Place::Within(0)).filter(|shape| !is_select(shape))
}

fn unify(merged: &Merged, types: &[Declared], place: Place) -> Option<Shape> {
    let underlying =
        |(release, ty): &Declared| merged.releases[*release].schema.underlying(ty).clone();
    let aggregates = types.iter().map(|declared| match underlying(declared) {
        Type::Aggregate(aggregate) => Some((declared.0, aggregate)),
        _ => None,
    });
    if let Some(aggregates) = aggregates.collect::<Option<Vec<_>>>() {
        let depth = if let Place::Within(depth) = place {
            depth
        } else {
            0
        };
        if depth == MAX_LISTS {
            return Some(Shape::Untyped);
        }
        let members = Vec::from_iter(
            aggregates
                .iter()
                .map(|(release, it)| (*release, it.member.clone())),
        );
        return Some(match unify(merged, &members, Place::Within(depth + 1))? {
            Shape::Untyped => Shape::Untyped,
            member => Shape::List {
                member: Box::new(member),
                has_gaps: aggregates.iter().any(|(_, it)| it.optional),
            },
        });
    }
    let own = types
        .iter()
        .rev()
        .filter_map(|it| shape_of(merged, it.0, &underlying(it)));
    let mut candidates = own.chain(std::iter::once_with(|| common_entity(merged, types)).flatten());
    candidates.find(|shape| {
        types
            .iter()
            .all(|declared| holds(merged, shape, declared, place))
    })
}

/// `None` for an aggregate.
fn shape_of(merged: &Merged, release: usize, underlying: &Type) -> Option<Shape> {
    Some(match underlying {
        Type::Integer => Shape::Integer,
        Type::Real | Type::Number => Shape::Real,
        Type::Boolean => Shape::Boolean,
        Type::Logical => Shape::Logical,
        Type::String(_) => Shape::Text,
        Type::Binary(_) => Shape::Binary,
        Type::Generic => Shape::Untyped,
        Type::Entity(id) => Shape::Entity(merged.counterparts[release][id.0]),
        Type::Aggregate(_) => return None,
        Type::Named(id) => {
            let is_it = |declared: &[Option<ir::TypeId>]| declared.get(release) == Some(&Some(*id));
            let enumeration = merged
                .enumerations
                .iter()
                .position(|it| is_it(&it.declared));
            let select = || merged.selects.iter().position(|it| is_it(&it.declared));
            (enumeration.map(Shape::Enumeration))
                .or_else(|| select().map(Shape::Select))
                .unwrap_or(Shape::Untyped)
        }
    })
}

fn common_entity(merged: &Merged, types: &[Declared]) -> Option<Shape> {
    let mut entities = Vec::new();
    for (release, ty) in types {
        for leaf in leaves(&merged.releases[*release].schema, ty) {
            let Type::Entity(id) = leaf else { return None };
            entities.extend(merged.instances(*release, id));
        }
    }
    merged.common_supertype(&entities).map(Shape::Entity)
}

/// Whether every value of the declared type can be read as `shape`.
fn holds(merged: &Merged, shape: &Shape, (release, ty): &Declared, place: Place) -> bool {
    let schema = &merged.releases[*release].schema;
    let underlying = schema.underlying(ty);
    let own = shape_of(merged, *release, underlying);
    let is_among = |id, entities: &[usize]| {
        let is_listed = |root| entities.iter().any(|&entity| merged.is_a(root, entity));
        merged.instances(*release, id).into_iter().all(is_listed)
    };
    match (shape, &own) {
        (Shape::Untyped, _)
        | (Shape::Real, Some(Shape::Integer))
        | (Shape::Logical, Some(Shape::Boolean)) => true,
        (Shape::Text, Some(Shape::Enumeration(_))) => place == Place::Attribute,
        (Shape::Enumeration(wide), Some(Shape::Enumeration(narrow))) => {
            let names = merged.enumerations[*narrow].items.iter();
            let wide = &merged.enumerations[*wide].items;
            let mut names = names.filter_map(|item| item.declared[*release].as_ref());
            names.all(|name| {
                wide.iter()
                    .any(|it| it.declared.iter().flatten().any(|it| it == name))
            })
        }
        (Shape::Entity(entity), _) => (leaves(schema, ty).iter())
            .all(|leaf| matches!(*leaf, Type::Entity(id) if is_among(id, &[*entity]))),
        (Shape::Select(select), _) => {
            let Select {
                entities, values, ..
            } = &merged.selects[*select];
            let is_named = place == Place::Attribute || matches!(own, Some(Shape::Select(_)));
            leaves(schema, ty).iter().all(|leaf| match *leaf {
                Type::Entity(id) => is_among(id, entities),
                Type::Named(id) => is_named && values.contains_key(&schema[id].name),
                _ => false,
            })
        }
        _ => own.as_ref() == Some(shape),
    }
}
