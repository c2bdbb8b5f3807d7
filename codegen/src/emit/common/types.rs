//! The enumerations and `SELECT`s of a common module.

use std::cmp::Reverse;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::super::docs::{self, code, wrap};
use super::{Context, describe};
use crate::common::merged::{Select, Shape};
use crate::ir::{self, Type};
use crate::names::{Namespace, camel, ident};

/// The documentation of a type that each release declares as `declared`.
fn about_type(cx: &Context, title: &str, name: &str, declared: &[Option<ir::TypeId>]) -> String {
    let declared = declared.iter().zip(&cx.merged.releases);
    let declared = declared.map(|(id, release)| id.map(|id| &release.schema[id]));
    let releases = describe::releases(cx, name, declared.clone().map(|it| it.map(|it| &*it.name)));
    let mut parts = vec![format!("The {title} `{name}`."), wrap(&releases)];
    parts.extend(describe::deprecations(
        cx,
        declared.map(|it| it?.deprecation.as_deref()).enumerate(),
    ));
    parts.join("\n\n")
}

pub(super) fn enumeration(cx: &Context, index: usize) -> TokenStream {
    let enumeration = &cx.merged.enumerations[index];
    let (rust_name, spelling) = (&cx.names.enumerations[index].owned, &enumeration.name);
    let about = docs::markdown(&about_type(
        cx,
        "enumeration",
        spelling,
        &enumeration.declared,
    ));
    let alias = describe::aliases(rust_name, [spelling.as_str()].into_iter());
    let declarations = enumeration.items.iter().map(|item| {
        let own_names = item.declared.iter().map(Option::as_deref);
        let releases = describe::releases(cx, &item.name, own_names.clone());
        let mut parts = vec![wrap(&format!("{}. {releases}", code(&item.name)))];
        let notes = cx.merged.releases.iter().enumerate().map(|(at, release)| {
            let notes = &release.schema[enumeration.declared[at]?].deprecated_items;
            notes.get(item.declared[at].as_ref()?).map(String::as_str)
        });
        parts.extend(describe::deprecations(cx, notes.enumerate()));
        let about = docs::markdown(&parts.join("\n\n"));
        let (aliases, variant) = (
            describe::aliases(&item.variant, own_names.flatten()),
            ident(&item.variant),
        );
        quote!(#about #aliases #variant)
    });
    let variants = enumeration.items.iter().map(|item| ident(&item.variant));
    let texts = enumeration.items.iter().map(|item| &item.name);
    let former = enumeration.items.iter().flat_map(|item| {
        let mut names = Vec::from_iter(
            item.declared
                .iter()
                .flatten()
                .filter(|it| **it != item.name),
        );
        names.dedup();
        let variant = ident(&item.variant);
        names.into_iter().map(move |name| quote!(#variant = #name))
    });
    let former = Vec::from_iter(former);
    let former = (!former.is_empty()).then(|| quote!(, [#(#former),*]));
    let (name, all_docs) = (
        ident(rust_name),
        docs::markdown("Every item of any release."),
    );
    quote! {
        #about
        #alias
        #[derive(Debug, PartialEq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum #name {
            #(#declarations),*
        }

        impl #name {
            #all_docs
            pub const ALL: &[Self] = &[#(Self::#variants),*];

            const ITEM_NAMES: &[&str] = &[#(#texts),*];
        }

        rt::common::impl_enumeration!(#name, #spelling #former);
    }
}

/// One variant of a `SELECT`.
struct Variant<'a> {
    name: Ident,
    /// The name of its entity or type. It is empty for an aggregate that has none.
    spelling: &'a str,
    shape: Shape,
    is_entity: bool,
}

fn variants<'a>(cx: &'a Context, select: &'a Select) -> Vec<Variant<'a>> {
    let mut namespace = Namespace::default();
    let mut variants = Vec::new();
    for &entity in &select.entities {
        variants.push(Variant {
            name: ident(&namespace.claim(cx.names.entities[entity].owned.clone())),
            spelling: &cx.merged.entities[entity].name,
            shape: Shape::Entity(entity),
            is_entity: true,
        });
    }
    for (spelling, shape) in &select.values {
        let name = match (spelling.as_str(), shape) {
            ("", Shape::List { .. }) => "List".to_owned(),
            ("", _) => "Value".to_owned(),
            (name, _) => camel(name),
        };
        let (name, shape) = (ident(&namespace.claim(name)), shape.clone());
        variants.push(Variant {
            name,
            spelling,
            shape,
            is_entity: false,
        });
    }
    variants
}

/// Which releases have a variant's entity or type among the members of the `SELECT`.
fn about_variant(cx: &Context, select: &Select, variant: &Variant) -> String {
    if variant.spelling.is_empty() {
        return "A value whose type has no name.".to_owned();
    }
    let own_name = |(release, id): (usize, &Option<ir::TypeId>)| {
        let schema = &cx.merged.releases[release].schema;
        let members = crate::common::types::leaves(schema, &Type::Named((*id)?));
        let is_meant = |leaf: &Type| match (leaf, &variant.shape) {
            (Type::Entity(id), &Shape::Entity(entity)) if variant.is_entity => {
                (cx.merged.instances(release, *id).iter()).any(|&it| cx.merged.is_a(it, entity))
            }
            (Type::Named(id), _) => schema[*id].name == variant.spelling,
            _ => false,
        };
        members.iter().any(is_meant).then_some(variant.spelling)
    };
    let name = code(variant.spelling);
    if select.declared.is_empty() {
        return name;
    }
    let declared = select.declared.iter().enumerate().map(own_name);
    if declared.clone().all(|it| it.is_none()) {
        return format!("{name}, which an attribute of this type held in another release.");
    }
    format!(
        "{name}. {}",
        describe::releases(cx, variant.spelling, declared)
    )
}

fn about_forms(cx: &Context, index: usize) -> String {
    let members = cx.merged.entities.iter().flat_map(|entity| {
        let members = entity
            .members
            .iter()
            .filter(|it| *it.shape.innermost() == Shape::Select(index));
        members.map(|member| format!("`{}.{}`", entity.name, member.name))
    });
    let members = wrap(&format!(
        "It is the type of {}.",
        Vec::from_iter(members).join(", ")
    ));
    format!("The forms of a value whose type differs between releases.\n\n{members}")
}

pub(super) fn select(cx: &Context, index: usize) -> TokenStream {
    let (select, names, shape) = (
        &cx.merged.selects[index],
        &cx.names.selects[index],
        Shape::Select(index),
    );
    let (name, site) = (ident(&names.owned), cx.site(&shape));
    let mut variants = variants(cx, select);
    let declarations = |rust_type: &dyn Fn(&Shape) -> TokenStream| -> Vec<TokenStream> {
        let declarations = variants.iter().map(|variant| {
            let about = docs::markdown(&wrap(&about_variant(cx, select, variant)));
            let (name, ty) = (&variant.name, rust_type(&variant.shape));
            quote!(#about #name(#ty))
        });
        declarations.collect()
    };
    let owned = declarations(&|shape| cx.owned_type(shape, site));
    let borrowed = declarations(&|shape| cx.view_type(shape, site));

    // An instance that is of several members is read as the most specific.
    let depth = |variant: &Variant| match variant.shape {
        Shape::Entity(entity) => cx.merged.entities[entity].lineage.len(),
        _ => 0,
    };
    variants.sort_by_key(|variant| Reverse(depth(variant)));
    let (entities, values): (Vec<_>, Vec<_>) = variants.iter().partition(|it| it.is_entity);
    let entities = Vec::from_iter(entities.iter().map(|it| &it.name));
    let named = |is_choice: bool| {
        let values = values
            .iter()
            .filter(|it| matches!(it.shape, Shape::Enumeration(_)) == is_choice);
        Vec::from_iter(values.map(|Variant { name, spelling, .. }| quote!(#name = #spelling)))
    };
    let (choices, others) = (named(true), named(false));

    let about = docs::markdown(&match select.declared.is_empty() {
        true => about_forms(cx, index),
        false => about_type(cx, "`SELECT`", &select.name, &select.declared),
    });
    let alias = describe::aliases(&names.owned, [select.name.as_str()].into_iter());
    let view_docs = docs::markdown(&format!("What a view gives for {}.", docs::link(&name)));
    let (view, view_name) = (cx.view_type(&shape, site), ident(&names.view));
    let deref = values
        .is_empty()
        .then(|| quote!(rt::impl_select_deref!(#view_name, [#(#entities),*]);));
    quote! {
        #about
        #alias
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum #name { #(#owned),* }

        #view_docs
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum #view { #(#borrowed),* }

        rt::common::impl_select!(#name, #view, [#(#entities),*], [#(#choices),*], [#(#others),*]);
        #deref
    }
}
