//! Rules, derived attributes and functions as Rust.
//!
//! The output runs on `express_runtime`'s `eval` module, whose types give the meaning of every
//! method named here.

mod builtin;
mod code;
mod expr;
mod function;
mod logic;
mod operator;
mod rule;
mod stmt;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::{Context, Module};
use crate::ir::algorithm::{Expr, Formula, Ty, Variable, VariableId};
use crate::ir::{AttributeId, BoundId, Owner};
use crate::names::{ident, shouty};
use code::Repr;

pub(super) use rule::rule_list;

/// Writes the code of one formula, algorithm or `WHERE` clause.
#[derive(Clone, Copy)]
struct Emitter<'a> {
    cx: &'a Context<'a>,
    variables: &'a [Variable],
    /// How `SELF` is held.
    this: Repr,
    /// The type that `RETURN` gives.
    result: Option<&'a Ty>,
    /// The `UNTIL` of the innermost loop.
    until: Option<&'a Expr>,
}

impl<'a> Emitter<'a> {
    fn new(cx: &'a Context<'a>, variables: &'a [Variable]) -> Self {
        Self {
            cx,
            variables,
            this: Repr::Object,
            result: None,
            until: None,
        }
    }

    fn name(&self, variable: VariableId) -> Ident {
        ident(&self.variables[variable.0].name)
    }
}

/// Whether `name` occurs in `tokens` as a variable: not as a method, and not in a path.
fn mentions(tokens: &TokenStream, name: &str) -> bool {
    let tokens = Vec::from_iter(tokens.clone());
    let is_punct = |position: usize, wanted: char| matches!(tokens.get(position), Some(TokenTree::Punct(it)) if it.as_char() == wanted);
    let is_path = |first: usize| is_punct(first, ':') && is_punct(first.wrapping_add(1), ':');
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Ident(found) => {
            found == name
                && !is_punct(at.wrapping_sub(1), '.')
                && !is_path(at + 1)
                && !is_path(at.wrapping_sub(2))
        }
        TokenTree::Group(group) => mentions(&group.stream(), name),
        _ => false,
    })
}

/// The pattern for a variable of a closure or a loop: its name if `body` uses it.
fn pattern(name: &str, body: &TokenStream) -> Ident {
    ident(if mentions(body, name) { name } else { "_" })
}

/// A closure, or the function itself if all that `body` does is to pass it the parameters.
fn closure(parameters: &[&str], body: &TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(body.clone());
    let is_in_path =
        |token: &TokenTree| matches!(token, TokenTree::Ident(_)) || token.to_string() == ":";
    if let Some(TokenTree::Group(arguments)) = tokens.pop()
        && arguments.stream().to_string().replace(' ', "") == parameters.join(",")
        && tokens.iter().all(is_in_path)
    {
        return tokens.into_iter().collect();
    }
    let patterns = parameters.iter().map(|name| pattern(name, body));
    quote!(|#(#patterns),*| #body)
}

fn formula(cx: &Context, formula: &Formula) -> TokenStream {
    let emitter = Emitter::new(cx, &formula.variables);
    let closure = closure(
        &["cx", "this"],
        &emitter
            .value_for(&formula.value, &formula.ty)
            .into_dynamic(),
    );
    let text = &formula.text;
    let constructor = ident(if emitter.is_direct(&formula.value) {
        "direct"
    } else {
        "new"
    });
    quote!(rt::Formula::#constructor(#text, #closure))
}

/// The `Formula` of a derived attribute, for the tables.
pub(super) fn derived_formula(cx: &Context, attribute: AttributeId) -> TokenStream {
    let module = cx.names.module(Owner::Entity(cx.schema[attribute].entity));
    let name = derived_constant(cx, attribute);
    quote!(rules::#module::#name)
}

fn derived_constant(cx: &Context, attribute: AttributeId) -> Ident {
    let full = cx.names.attribute_constant(attribute).to_string();
    let entity = shouty(&cx.schema[cx.schema[attribute].entity].name);
    format_ident!("DERIVED{}", full.strip_prefix(&entity).unwrap_or(&full))
}

/// The `Formula` of a computed bound, for the tables.
pub(super) fn bound_formula(cx: &Context, bound: BoundId) -> TokenStream {
    formula(cx, &cx.program.bounds[bound.0])
}

/// The files for functions, procedures, constants and rules.
pub(super) fn modules<'a>(cx: &'a Context) -> Vec<Module<'a>> {
    let mut modules = function::modules(cx);
    modules.extend(rule::modules(cx));
    modules
}
