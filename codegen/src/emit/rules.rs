//! The public, typed function of each `WHERE` rule. Its body is in the schema layer.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, Module, docs};
use crate::ir::{Owner, WhereRule};

/// The width of a constraint in a doc comment.
pub(super) const DOC_WIDTH: usize = 84;

/// The `rules` module: a file for each global rule, and the way to the rules of other declarations.
pub(super) fn modules<'a>(cx: &'a Context) -> impl Iterator<Item = Module<'a>> {
    let global_rules = cx.schema.rule_ids().map(move |id| {
        let owner = Owner::Rule(id);
        Module::new(format!("rules/{}.rs", cx.names.module(owner)), move || {
            let about = docs::inner(&format!("The global rule `{}`.", cx.schema[id].name));
            let functions = functions(cx, owner);
            quote!(#about #functions)
        })
    });
    global_rules.chain([Module::new("rules/mod.rs", || folder(cx))])
}

pub(super) fn functions(cx: &Context, owner: Owner) -> TokenStream {
    let module = cx.names.module(owner);
    let rules = cx.schema.where_rules(owner).iter().enumerate();
    let functions = rules.map(|(index, rule)| {
        let name = cx.names.rule(owner, index);
        let body = quote!(schema::rules::#module::#name);
        let (parameters, verdict) = match owner {
            Owner::Entity(id) => {
                let view = cx.names.view(id);
                (
                    quote!(view: #view<'_>),
                    quote!(rt::entity_verdict(view, #body)),
                )
            }
            Owner::Type(id) => {
                let ty = cx.names.ty(id);
                (
                    quote!(model: &Model, value: &#ty),
                    quote!(rt::type_verdict(model, value, #body)),
                )
            }
            Owner::Rule(_) => (
                quote!(model: &Model),
                quote!(rt::model_verdict(model, #body)),
            ),
        };
        let docs = rule_docs(cx, owner, rule);
        quote! {
            #docs
            #[inline]
            pub fn #name(#parameters) -> express_runtime::Logical { #verdict }
        }
    });
    functions.collect()
}

pub(super) fn rule_docs(cx: &Context, owner: Owner, rule: &WhereRule) -> TokenStream {
    let name = format!("{}.{}", cx.schema.owner_name(owner), rule.label);
    let mut text = format!(
        "The rule `{name}`.\n\n{}",
        docs::fenced(&rule.expr.wrapped(DOC_WIDTH))
    );
    for defect in &rule.defects {
        let note = format!("Known defect of the schema: {}", docs::escape(&defect.note));
        text += &format!("\n\n{}", docs::wrap(&note));
    }
    docs::markdown(&text)
}

fn folder(cx: &Context) -> TokenStream {
    let modules = cx.schema.owners().filter_map(|owner| {
        let (module, name) = (cx.names.module(owner), cx.schema.owner_name(owner));
        let folder = match owner {
            Owner::Entity(_) => quote!(entities),
            Owner::Type(_) => quote!(types),
            Owner::Rule(_) => return Some(quote!(pub mod #module;)),
        };
        let rules = 0..cx.schema.where_rules(owner).len();
        let functions = match &Vec::from_iter(rules.map(|index| cx.names.rule(owner, index)))[..] {
            [] => return None,
            [function] => quote!(#function),
            functions => quote!({#(#functions),*}),
        };
        let about = docs::markdown(&format!("The rules of `{name}`."));
        Some(quote! {
            #about
            pub mod #module {
                pub use super::super::#folder::#module::#functions;
            }
        })
    });
    let about = docs::inner("The `WHERE` rules, in a module for each declaration that has some.");
    quote!(#about #(#modules)*)
}
