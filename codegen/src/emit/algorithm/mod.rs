//! Rules, derived attributes and functions as Rust.
//!
//! The output runs on `express_runtime`'s `eval` module, whose types give the meaning of every
//! method named here.

mod builtin;
mod code;
mod constructor;
mod expr;
mod function;
mod logic;
mod operator;
mod rule;
mod short_names;
mod stmt;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::{Context, Module};
use crate::ir::algorithm::{Expr, ExprKind, Formula, Ty, Variable, VariableId};
use crate::names::ident;
use code::Repr;

pub(super) use rule::{bound_formula, derived_formula, rule_list};
pub(super) use short_names::of_attributes as short_attributes;

/// Writes the code of one formula, algorithm or `WHERE` clause.
#[derive(Clone, Copy)]
struct Emitter<'a> {
    cx: &'a Context<'a>,
    variables: &'a [Variable],
    /// How `SELF` is held.
    this: Repr,
    /// The type that `RETURN` gives, and how it is held.
    result: Option<(&'a Ty, Repr)>,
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

    /// The declarations at the top of `expr`, and then what `finish` makes of the rest.
    fn with_locals(&self, expr: &Expr, finish: impl FnOnce(&Expr) -> TokenStream) -> TokenStream {
        let ExprKind::Let(id, parts) = &expr.kind else {
            return finish(expr);
        };
        let (name, value) = (self.name(*id), self.first_value(*id, &parts[0]));
        let rest = self.with_locals(&parts[1], finish);
        quote!(let #name = #value; #rest)
    }

    /// The body of a function that gives the formula's value as a `Dynamic`.
    fn formula(&self, formula: &Formula) -> TokenStream {
        self.with_locals(&formula.value, |it| {
            self.value_for(it, &formula.ty).into_dynamic()
        })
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

/// The files for functions, procedures, constants and rules.
pub(super) fn modules<'a>(cx: &'a Context) -> Vec<Module<'a>> {
    let mut modules = function::modules(cx);
    modules.extend(rule::modules(cx));
    if !cx.program.constructors.is_empty() {
        modules.push(Module::new("schema/constructors.rs", || {
            constructor::file(cx)
        }));
    }
    modules
}
