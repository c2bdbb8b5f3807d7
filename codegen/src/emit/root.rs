//! The files that tie the module together.

use express_parser::Diagnostic;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, Module, docs, tables};
use crate::ir::Owner;
use crate::names::ident;

/// `algorithms` are the paths of the files for functions, constants and rules.
pub(super) fn modules<'a>(
    cx: &'a Context,
    algorithms: Vec<String>,
) -> Result<Vec<Module<'a>>, Diagnostic> {
    let model = cx
        .options
        .model_type
        .as_deref()
        .unwrap_or("express_runtime::Model");
    if syn::parse_str::<syn::Path>(model).is_err() {
        return Err(Diagnostic::error(format!(
            "the model type `{model}` is not a Rust path"
        )));
    }
    let (entities, types) = (cx.schema.entity_ids(), cx.schema.type_ids());
    let entities: Vec<_> = entities.map(Owner::Entity).collect();
    let types: Vec<_> = types.map(Owner::Type).collect();
    Ok(vec![
        Module::new("mod.rs", move || root(cx, model)),
        Module::new("schema/mod.rs", move || schema_layer(cx, &algorithms)),
        Module::new("entities/mod.rs", move || folder(cx, &entities)),
        Module::new("types/mod.rs", move || folder(cx, &types)),
    ])
}

fn root(cx: &Context, model: &str) -> TokenStream {
    let name = &cx.schema.name;
    let mut text = format!(
        "The `{name}` schema.\n\n\
         Each entity has a struct to build and edit with, and a view that reads an instance of a\n\
         [`Model`]. The `WHERE` rules are in [`rules`]."
    );
    if let Some(notice) = &cx.options.attribution {
        text += &format!("\n\n{}", docs::wrap(&docs::escape(notice)));
    }
    let about = docs::inner(&text);
    let model_docs = docs::markdown(&format!("The instances of one `{name}` file."));
    let model: TokenStream = model.parse().unwrap_or_default();
    let unused =
        cx.schema.entities.is_empty().then(
            || quote!(#[allow(unused_imports, reason = "not every type has an id to refer to")]),
        );
    let entities = (!cx.schema.entities.is_empty()).then(|| {
        quote!(
            pub use self::entities::*;
        )
    });
    let types = (!cx.schema.types.is_empty()).then(|| {
        quote!(
            pub use self::types::*;
        )
    });
    let allowed = allowed_lints();
    quote! {
        #about
        #allowed

        mod entities;
        pub mod rules;
        mod schema;
        mod types;

        #unused
        use self::schema::ids;
        #entities
        pub use self::schema::Schema;
        #types

        #model_docs
        pub type Model = #model<Schema>;
    }
}

fn folder(cx: &Context, owners: &[Owner]) -> TokenStream {
    let modules = owners.iter().map(|&owner| cx.names.module(owner));
    let exports = owners.iter().filter_map(|&owner| {
        let (owned, view) = match owner {
            Owner::Entity(id) => (cx.names.entity(id), Some(cx.names.view(id))),
            Owner::Type(id) => (cx.names.ty(id), cx.names.type_view(id)),
            Owner::Rule(_) => return None,
        };
        let module = cx.names.module(owner);
        Some(match view {
            Some(view) => quote!(pub use self::#module::{#owned, #view};),
            None => quote!(pub use self::#module::#owned;),
        })
    });
    quote! {
        #(pub(super) mod #modules;)*
        #(#exports)*
    }
}

fn schema_layer(cx: &Context, algorithms: &[String]) -> TokenStream {
    let name = &cx.schema.name;
    let about = docs::inner(&format!(
        "The tables and compiled rules of `{name}`: enough to read, edit, validate and save a file."
    ));
    let optional = [
        ("constants", "schema/constants.rs"),
        ("constructors", "schema/constructors.rs"),
        ("functions", "schema/functions/mod.rs"),
    ];
    let optional = optional
        .iter()
        .filter(|(_, path)| algorithms.iter().any(|it| it == path))
        .map(|(name, _)| ident(name));
    let schema_docs = docs::markdown(&format!("Stands for the `{name}` schema."));
    let tables = tables::schema(cx);
    quote! {
        #about
        #![allow(
            clippy::approx_constant,
            clippy::disallowed_names,
            clippy::double_comparisons,
            clippy::eq_op,
            clippy::manual_range_contains,
            clippy::module_inception,
            clippy::neg_cmp_op_on_partial_ord,
            clippy::nonminimal_bool,
            clippy::overly_complex_bool_expr,
            clippy::too_many_arguments,
            reason = "names and conditions are the schema's"
        )]

        mod attributes;
        #(mod #optional;)*
        mod entities;
        pub(super) mod ids;
        mod items;
        pub(super) mod rules;
        mod types;

        #schema_docs
        #[derive(Clone, Copy, Debug)]
        pub struct Schema;

        impl express_runtime::Schema for Schema {
            #[inline]
            fn tables() -> &'static rt::Tables {
                &TABLES
            }
        }

        #tables
    }
}

/// The lints that a module of structs and views cannot keep to.
pub(super) fn allowed_lints() -> TokenStream {
    quote! {
        #![allow(
            clippy::disallowed_names,
            clippy::enum_variant_names,
            clippy::large_enum_variant,
            clippy::len_without_is_empty,
            clippy::module_inception,
            clippy::new_ret_no_self,
            clippy::should_implement_trait,
            clippy::too_many_arguments,
            clippy::type_complexity,
            clippy::upper_case_acronyms,
            clippy::wrong_self_convention,
            rustdoc::redundant_explicit_links,
            reason = "names and shapes are the schema's"
        )]
    }
}
