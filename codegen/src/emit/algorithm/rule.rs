//! The compiled `WHERE` rules and derived attributes, in a file for each declaration that has some.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::Repr;
use super::function::{allowed_lints, parameter_name};
use super::{Emitter, closure, derived_constant, formula};
use crate::emit::rules::rule_docs;
use crate::emit::{Context, Module, docs};
use crate::ir::algorithm::{Expr, Rules};
use crate::ir::{AttributeId, Owner};
use crate::names::{Namespace, ident};

pub(super) fn modules<'a>(cx: &'a Context) -> Vec<Module<'a>> {
    let has_code = |&owner: &Owner| {
        !cx.schema.where_rules(owner).is_empty() || derived(cx, owner).next().is_some()
    };
    let owners = Vec::from_iter(cx.schema.owners().filter(has_code));
    let mut modules = Vec::from_iter(owners.iter().map(|&owner| {
        let path = format!("schema/rules/{}.rs", cx.names.module(owner));
        Module::new(path, move || file(cx, owner))
    }));
    modules.push(Module::new("schema/rules/mod.rs", move || {
        let about = docs::inner("The rules and derived attributes of each declaration.");
        let modules = owners.iter().map(|&owner| cx.names.module(owner));
        quote!(#about #(pub mod #modules;)*)
    }));
    modules
}

/// The list of a declaration's rules, for the tables.
pub(in crate::emit) fn rule_list(cx: &Context, owner: Owner) -> Option<TokenStream> {
    let module = cx.names.module(owner);
    (!cx.schema.where_rules(owner).is_empty()).then(|| quote!(&rules::#module::RULES))
}

fn derived(cx: &Context, owner: Owner) -> impl Iterator<Item = AttributeId> {
    let attributes = match owner {
        Owner::Entity(id) => &cx.schema[id].attributes[..],
        Owner::Type(_) | Owner::Rule(_) => &[],
    };
    (attributes.iter().copied()).filter(|id| cx.program.derived.contains_key(id))
}

fn file(cx: &Context, owner: Owner) -> TokenStream {
    let formulas = derived(cx, owner).map(|id| {
        let (name, formula) = (
            derived_constant(cx, id),
            formula(cx, &cx.program.derived[&id]),
        );
        quote!(pub const #name: rt::Formula = #formula;)
    });
    let rules = match cx.program.rules.get(&owner) {
        Some(rules) if !rules.statements.is_empty() => {
            return clause_after_statements(cx, owner, rules);
        }
        Some(rules) if !rules.constraints.is_empty() => {
            let mut emitter = Emitter::new(cx, &rules.variables);
            if matches!(owner, Owner::Type(_)) {
                emitter.this = Repr::Dynamic;
            }
            clause(cx, owner, rules, |expr| {
                emitter.expr(expr).to(Repr::Logical).tokens
            })
        }
        _ => quote!(),
    };
    quote!(#(#formulas)* #rules)
}

/// The items of a `WHERE` clause, given the way to make a function's body of a condition.
fn clause<'r>(
    cx: &Context,
    owner: Owner,
    rules: &'r Rules,
    mut body: impl FnMut(&'r Expr) -> TokenStream,
) -> TokenStream {
    let (ty, this, parameters) = match owner {
        Owner::Entity(_) => (
            quote!(rt::EntityRule),
            Some(Repr::Object),
            &["cx", "this"][..],
        ),
        Owner::Type(_) => (
            quote!(rt::TypeRule),
            Some(Repr::Dynamic),
            &["cx", "this"][..],
        ),
        Owner::Rule(_) => (quote!(rt::ModelRule), None, &["cx"][..]),
    };
    let (mut functions, mut entries) = (Vec::new(), Vec::new());
    let declared = cx.schema.where_rules(owner).iter().zip(&rules.constraints);
    for (index, (rule, constraint)) in declared.enumerate() {
        let (name, docs) = (cx.names.rule(owner, index), rule_docs(cx, owner, rule));
        let holds = body(&constraint.condition);
        let context = parameter_name("cx", &holds);
        let signature = match this.map(Repr::rust_type) {
            Some(ty) => {
                let this = parameter_name("this", &holds);
                quote!(<'e>(#context: rt::Cx<'e>, #this: #ty))
            }
            None => quote!((#context: rt::Cx<'_>)),
        };
        functions
            .push(quote!(#docs pub fn #name #signature -> express_runtime::Logical { #holds }));

        let defects = rule.defects.iter().zip(&constraint.excuses);
        let defects = Vec::from_iter(defects.map(|(defect, when)| {
            let when = when.as_ref().map(|it| closure(parameters, &body(it)));
            let (note, when) = (
                &defect.note,
                when.map_or(quote!(None), |it| quote!(Some(#it))),
            );
            quote!(rt::Defect { note: #note, when: #when })
        }));
        let defects = (!defects.is_empty()).then(|| quote!(.with_defects(&[#(#defects),*])));
        let (label, text) = (&rule.label, rule.expr.to_string());
        entries.push(quote!(#ty::new(#label, #text, #name) #defects));
    }
    let count = Literal::usize_unsuffixed(entries.len());
    quote! {
        #(#functions)*
        pub static RULES: [#ty; #count] = [#(#entries),*];
    }
}

/// The statements are written once, in a function that goes on to the condition it is asked for.
fn clause_after_statements(cx: &Context, owner: Owner, rules: &Rules) -> TokenStream {
    let emitter = Emitter::new(cx, &rules.variables);
    let condition = |expr| emitter.expr(expr).to(Repr::Logical).tokens;
    let lints = allowed_lints();
    if let [only] = &rules.constraints[..]
        && only.excuses.iter().all(Option::is_none)
    {
        let body = |expr| emitter.block_before(&rules.statements, false, condition(expr));
        let items = clause(cx, owner, rules, body);
        return quote!(#lints #items);
    }
    let taken =
        Vec::from_iter((0..rules.constraints.len()).map(|it| cx.names.rule(owner, it).to_string()));
    let taken = Vec::from_iter(taken.iter().map(String::as_str));
    let function = ident(&Namespace::reserving(&taken).claim("evaluate".into()));
    let mut conditions = Vec::new();
    let items = clause(cx, owner, rules, |expr| {
        let number = Literal::usize_unsuffixed(conditions.len());
        conditions.push(condition(expr));
        quote!(#function(cx, #number))
    });
    let last = conditions.pop();
    let numbers = (0..conditions.len()).map(Literal::usize_unsuffixed);
    let result = quote!(match clause { #(#numbers => #conditions,)* _ => #last });
    let body = emitter.block_before(&rules.statements, false, result);
    quote! {
        #lints
        #items

        fn #function(cx: rt::Cx<'_>, clause: usize) -> express_runtime::Logical { #body }
    }
}
