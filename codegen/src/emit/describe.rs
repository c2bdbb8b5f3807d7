//! What the documentation says about entities, attributes and types.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Context;
use super::docs::{self, code, escape, fenced, wrap};
use crate::ir::{Attribute, AttributeKind, EntityId, Owner, Schema, TypeId, TypeKind};

pub(super) fn entity(cx: &Context, id: EntityId) -> TokenStream {
    let entity = &cx.schema[id];
    let view = cx.names.view(id);
    let mut parts = vec![wrap(&match entity.is_abstract {
        true => format!(
            "The abstract entity `{}`. [`{view}`] reads its instances.",
            entity.name
        ),
        false => format!(
            "The entity `{}`. [`{view}`] reads its instances.",
            entity.name
        ),
    })];
    parts.extend(deprecation(entity.deprecation.as_deref()));
    parts.extend(page(cx.schema, &entity.name));
    let links = |entities: &mut dyn Iterator<Item = &EntityId>| {
        Vec::from_iter(entities.map(|&it| docs::sibling_link(&cx.names.entity(it))))
    };
    let supertypes = links(&mut entity.lineage.iter().rev().skip(1));
    parts.extend(list("Supertypes", supertypes.into_iter()));
    parts.extend(list(
        "Subtypes",
        links(&mut entity.subtypes.iter()).into_iter(),
    ));
    parts.extend(positions(cx, id));
    parts.extend(entity_rules(cx, id));
    docs::markdown(&parts.join("\n\n"))
}

pub(super) fn named_type(cx: &Context, id: TypeId) -> TokenStream {
    let ty = &cx.schema[id];
    let mut parts = vec![wrap(&match ty.kind {
        TypeKind::Defined(_) => format!("The type `{}`: {}.", ty.name, code(&ty.text)),
        TypeKind::Enumeration(_) => format!("The enumeration `{}`.", ty.name),
        TypeKind::Select(_) => format!("The `SELECT` `{}`.", ty.name),
    })];
    parts.extend(deprecation(ty.deprecation.as_deref()));
    parts.extend(list("Rules", rule_links(cx, Owner::Type(id))));
    docs::markdown(&parts.join("\n\n"))
}

pub(super) fn attribute(attribute: &Attribute) -> TokenStream {
    let declaration = attribute.text.trim_end().trim_end_matches(';');
    let text = match attribute.kind {
        AttributeKind::Required | AttributeKind::Optional => code(declaration),
        AttributeKind::Inverse(_) => code(&format!("INVERSE {declaration}")),
        AttributeKind::Derived(_) => format!("Derived:\n\n{}", fenced(declaration)),
    };
    with_deprecation(text, attribute.deprecation.as_ref())
}

/// `name` is the item in upper case.
pub(super) fn item(cx: &Context, id: TypeId, name: &str) -> TokenStream {
    with_deprecation(code(name), cx.schema[id].deprecated_items.get(name))
}

fn with_deprecation(text: String, note: Option<&String>) -> TokenStream {
    let mut parts = vec![text];
    parts.extend(deprecation(note.map(String::as_str)));
    docs::markdown(&parts.join("\n\n"))
}

/// Lets a search for the schema's spelling find the item.
pub(super) fn alias(name: &Ident, spelling: &str) -> Option<TokenStream> {
    (name != spelling).then(|| quote!(#[doc(alias = #spelling)]))
}

/// A link to the page on which the schema's publisher describes the entity.
pub(super) fn page(schema: &Schema, entity: &str) -> Option<String> {
    let address = schema.pages.as_ref()?.of(entity)?;
    Some(format!("Specification: <{address}>"))
}

fn deprecation(note: Option<&str>) -> Option<String> {
    note.map(|note| wrap(&format!("**Deprecated.** {}", escape(note))))
}

fn list(title: &str, entries: impl Iterator<Item = String>) -> Option<String> {
    let entries: Vec<_> = entries.collect();
    (!entries.is_empty()).then(|| wrap(&format!("{title}: {}.", entries.join(", "))))
}

fn positions(cx: &Context, id: EntityId) -> Option<String> {
    let rows = cx.schema.slots(id).zip(1..).map(|(member, position)| {
        let (first, current) = (&cx.schema[member.first], &cx.schema[member.current]);
        let derived = if current.is_derived() {
            " (derived, written `*`)"
        } else {
            ""
        };
        let owner = cx.names.entity(first.entity);
        format!("\n| {position} | `{}`{derived} | `{owner}` |", current.name)
    });
    let rows: String = rows.collect();
    let head = "# Attribute positions\n\n| # | Attribute | Declared by |\n|--:|---|---|";
    (!rows.is_empty()).then(|| format!("{head}{rows}"))
}

fn entity_rules(cx: &Context, id: EntityId) -> Option<String> {
    let mut lines = String::new();
    for &owner in cx.schema[id].lineage.iter().rev() {
        for unique in &cx.schema[owner].unique {
            let attributes = unique
                .attributes
                .iter()
                .map(|&it| cx.schema[it].name.as_str());
            let attributes = attributes.collect::<Vec<_>>().join(", ");
            let name = &cx.schema[owner].name;
            lines += &format!("\n- `{name}.{}`: `UNIQUE {attributes}`", unique.label);
        }
        lines.extend(rule_links(cx, Owner::Entity(owner)).map(|link| format!("\n- {link}")));
    }
    (!lines.is_empty()).then(|| format!("# Rules\n{lines}"))
}

fn rule_links(cx: &Context, owner: Owner) -> impl Iterator<Item = String> {
    let (name, module) = (cx.schema.owner_name(owner), cx.names.module(owner));
    cx.schema
        .where_rules(owner)
        .iter()
        .enumerate()
        .map(move |(index, rule)| {
            let function = cx.names.rule(owner, index);
            format!(
                "[`{name}.{}`](super::super::rules::{module}::{function})",
                rule.label
            )
        })
}
