//! Joins the enumerations and the `SELECT`s of the releases, by name.

use std::collections::BTreeMap;

use super::annotation::Entry;
use super::merged::{Enumeration, Item, Merged, Select, Shape};
use super::shapes::{self, Declared};
use crate::ir::{self, Type, TypeKind};
use crate::names::Namespace;

pub(super) fn join(merged: &mut Merged) {
    let has_items =
        |kind: &TypeKind| matches!(kind, TypeKind::Enumeration(items) if !items.is_empty());
    merged.enumerations = by_name(merged, |schema, id| has_items(&schema[id].kind))
        .map(|(name, declared)| enumeration(merged, name, declared))
        .collect();

    let has_members = |schema: &ir::Schema, id| {
        let leaves = leaves(schema, &Type::Named(id));
        matches!(schema[id].kind, TypeKind::Select(_)) && !leaves.is_empty()
    };
    merged.selects = by_name(merged, has_members)
        .map(|(name, declared)| Select {
            name,
            declared,
            entities: Vec::new(),
            values: BTreeMap::new(),
        })
        .collect();
    for select in 0..merged.selects.len() {
        fill(merged, select, &declarations(&merged.selects[select]));
    }
}

/// The `SELECT` as each release declares it.
pub(super) fn declarations(select: &Select) -> Vec<Declared> {
    let declared = select.declared.iter().enumerate();
    declared
        .filter_map(|(release, id)| Some((release, Type::Named((*id)?))))
        .collect()
}

/// The wanted types of all releases, each under its newest spelling.
fn by_name<F: Fn(&ir::Schema, ir::TypeId) -> bool>(
    merged: &Merged,
    is_wanted: F,
) -> impl Iterator<Item = (String, Vec<Option<ir::TypeId>>)> + use<F> {
    let mut types = BTreeMap::new();
    for (position, release) in merged.releases.iter().enumerate() {
        let schema = &release.schema;
        for id in schema.type_ids().filter(|&id| is_wanted(schema, id)) {
            let entry = types.entry(schema[id].name.to_ascii_uppercase());
            let blank = || (String::new(), vec![None; merged.releases.len()]);
            let (name, declared) = entry.or_insert_with(blank);
            name.clone_from(&schema[id].name);
            declared[position] = Some(id);
        }
    }
    types.into_values()
}

fn enumeration(merged: &Merged, name: String, declared: Vec<Option<ir::TypeId>>) -> Enumeration {
    let items_of = |release: usize| {
        let schema = &merged.releases[release].schema;
        let items = declared[release]
            .and_then(|id| schema.enumeration(id))
            .unwrap_or_default();
        items
            .iter()
            .map(|(id, spelling)| (&schema[*id].name, spelling))
    };
    let mut variants = Namespace::reserving(&["ALL"]);
    let mut items: Vec<Item> = Vec::new();
    for release in (0..declared.len()).rev() {
        for (own, spelling) in items_of(release) {
            let rename = merged.annotation.items.iter().find(|entry| {
                let has_new =
                    |release| items_of(release).any(|it| it.0.eq_ignore_ascii_case(&entry.value));
                entry.is_about(&name, own) && !has_new(release) && (0..declared.len()).any(has_new)
            });
            let spelling = rename.map_or(spelling, Entry::apply);
            let known = items
                .iter()
                .position(|it| it.name.eq_ignore_ascii_case(spelling));
            let position = known.unwrap_or_else(|| {
                items.push(Item {
                    name: spelling.to_ascii_uppercase(),
                    variant: variants.claim(merged.releases[release].words.variant(spelling)),
                    declared: vec![None; declared.len()],
                });
                items.len() - 1
            });
            items[position].declared[release] = Some(own.clone());
        }
    }
    Enumeration {
        name,
        declared,
        items,
    }
}

/// What a value of the type can be: the members of a `SELECT` at any depth, or else the type.
pub(crate) fn leaves(schema: &ir::Schema, ty: &Type) -> Vec<Type> {
    let select = match ty {
        Type::Named(id) => schema.select(*id),
        _ => None,
    };
    let Some(select) = select else {
        return vec![ty.clone()];
    };
    let types = select
        .types
        .iter()
        .filter(|&&id| schema.select(id).is_none());
    let entities = select.entities.iter().map(|&id| Type::Entity(id));
    entities.chain(types.map(|&id| Type::Named(id))).collect()
}

/// Gives a `SELECT` a variant for everything that a value of one of the types can be.
pub(super) fn fill(merged: &mut Merged, select: usize, types: &[Declared]) {
    let mut entities = Vec::new();
    let mut values: BTreeMap<String, Vec<Declared>> = BTreeMap::new();
    for (release, ty) in types {
        let schema = &merged.releases[*release].schema;
        for leaf in leaves(schema, ty) {
            let name = match leaf {
                Type::Entity(id) => {
                    entities.extend(merged.instances(*release, id));
                    continue;
                }
                Type::Named(id) => schema[id].name.clone(),
                _ => String::new(),
            };
            values.entry(name).or_default().push((*release, leaf));
        }
    }
    entities.sort_unstable();
    entities.dedup();
    // An instance is read as the newest release would have it, so a subtype of a member adds nothing.
    let all = entities.clone();
    entities.retain(|&entity| {
        !all.iter()
            .any(|&it| it != entity && merged.is_a(entity, it))
    });
    merged.selects[select].entities = entities;
    merged.selects[select].values = (values.into_iter())
        .map(|(name, types)| {
            (
                name,
                shapes::of_member(merged, &types).unwrap_or(Shape::Untyped),
            )
        })
        .collect();
}
