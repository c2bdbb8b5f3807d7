//! The files of functions, procedures and constants.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::code::{Code, Repr};
use super::short_names::shorten;
use super::stmt::Tail;
use super::{Emitter, closure, mentions};
use crate::emit::{Context, Module, docs};
use crate::ir::algorithm::{Algorithm, ExprKind, Role, Stmt};
use crate::ir::{ConstantId, FunctionId};
use crate::names::ident;

/// The lints that a faithful translation of someone else's algorithm cannot keep to.
pub(super) fn allowed_lints() -> TokenStream {
    quote! {
        #![allow(
            unused_assignments,
            unused_mut,
            unused_variables,
            clippy::assign_op_pattern,
            clippy::collapsible_if,
            clippy::collapsible_match,
            clippy::explicit_counter_loop,
            clippy::if_same_then_else,
            clippy::ifs_same_cond,
            clippy::let_and_return,
            clippy::manual_swap,
            clippy::needless_ifs,
            clippy::needless_late_init,
            clippy::never_loop,
            clippy::self_assignment,
            clippy::single_match,
            clippy::unnecessary_literal_unwrap,
            reason = "the statements are the schema's"
        )]
    }
}

pub(super) fn modules<'a>(cx: &'a Context) -> Vec<Module<'a>> {
    let (schema, names, program) = (cx.schema, cx.names, cx.program);
    let functions = schema.function_ids().map(|id| {
        Module::new(
            format!("schema/functions/{}.rs", names.function(id)),
            move || shorten(cx, function(cx, id), Some(&names.function(id))),
        )
    });
    let procedures = schema.procedure_ids().map(|id| {
        Module::new(
            format!("schema/functions/{}.rs", names.procedure(id)),
            move || {
                let docs = docs::markdown(&format!("The procedure `{}`.", schema[id].name));
                let item = algorithm(cx, &names.procedure(id), &program.procedures[id.0]);
                shorten(
                    cx,
                    quote!(#docs pub(crate) #item),
                    Some(&names.procedure(id)),
                )
            },
        )
    });
    let mut modules: Vec<_> = functions.chain(procedures).collect();
    if !modules.is_empty() {
        modules.push(Module::new("schema/functions/mod.rs", || folder(cx)));
    }
    if !schema.constants.is_empty() || !program.namesakes.is_empty() {
        modules.push(Module::new("schema/constants.rs", || constants(cx)));
    }
    modules
}

fn folder(cx: &Context) -> TokenStream {
    let functions = cx.schema.function_ids().map(|id| cx.names.function(id));
    let procedures = cx.schema.procedure_ids().map(|id| cx.names.procedure(id));
    let names: Vec<_> = functions.chain(procedures).collect();
    let (about, lints) = (
        docs::inner("The functions and procedures."),
        allowed_lints(),
    );
    quote! {
        #about
        #![allow(dead_code, unused_imports, reason = "a schema need not call all that it declares")]
        #lints
        #(mod #names;)*
        #(pub(super) use self::#names::#names;)*
    }
}

/// A recursive function of one or two instances goes through the context, which remembers its
/// results and can follow a chain of any length.
fn function(cx: &Context, id: FunctionId) -> TokenStream {
    let (name, function) = (cx.names.function(id), &cx.program.functions[id.0]);
    let docs = docs::markdown(&format!("The function `{}`.", cx.schema[id].name));
    let emitter = Emitter::new(cx, &function.variables);
    let takes_instances = (1..=2).contains(&function.parameters.len())
        && function
            .parameters
            .iter()
            .all(|&it| emitter.variable(it).repr == Repr::Object);
    let is_recalled = takes_instances && function.is_recursive;
    let Some(repr) = emitter.result_repr(function).filter(|_| is_recalled) else {
        let item = algorithm(cx, &name, function);
        return quote!(#docs pub(crate) #item);
    };
    let inner = format_ident!("compute_{name}");
    let item = algorithm(cx, &inner, function);
    let parameters: Vec<_> = function
        .parameters
        .iter()
        .map(|&it| emitter.name(it))
        .collect();
    let unset = (parameters.len() == 1).then(|| quote!(, rt::Object::UNSET));
    let computed = Code::atom(quote!(#inner(cx #(, #parameters)*)), repr).into_dynamic();
    let names = function
        .parameters
        .iter()
        .map(|it| function.variables[it.0].name.as_str());
    let computed = closure(
        &Vec::from_iter(["cx"].into_iter().chain(names).chain(["_"]).take(3)),
        &computed,
    );
    let recalled = Code::atom(
        quote!(cx.recall(&RECURSIVE #(, #parameters)* #unset)),
        Repr::Dynamic,
    )
    .to(repr);
    let result = repr.rust_type();
    quote! {
        #docs
        pub(crate) fn #name<'e>(cx: rt::Cx<'e> #(, #parameters: rt::Object<'e>)*) -> #result {
            #recalled
        }

        static RECURSIVE: rt::Recursive = rt::Recursive(#computed);

        #item
    }
}

fn algorithm(cx: &Context, name: &Ident, algorithm: &Algorithm) -> TokenStream {
    let mut emitter = Emitter::new(cx, &algorithm.variables);
    let result = emitter.result_repr(algorithm);
    emitter.result = algorithm.result.as_ref().zip(result);
    let unset = result.map(|repr| Code::unset().to(repr));
    let body = if result.is_none() || Stmt::diverges(&algorithm.statements) {
        emitter.block(&algorithm.statements, Tail::Result)
    } else {
        emitter.block_before(&algorithm.statements, quote!(#unset))
    };
    let guard = algorithm.is_guarded.then(|| guard(unset));
    let body = quote!(#guard #body);

    let parameters = algorithm.parameters.iter().map(|&id| {
        let (variable, ty) = (
            &algorithm.variables[id.0],
            emitter.variable(id).repr.rust_type(),
        );
        let name = parameter_name(&variable.name, &body);
        match variable.role {
            Role::Reference => quote!(#name: &mut #ty),
            _ if Stmt::changes(&algorithm.statements, id) > 0 && name == variable.name => {
                quote!(mut #name: #ty)
            }
            _ => quote!(#name: #ty),
        }
    });
    let reprs = algorithm
        .parameters
        .iter()
        .map(|&id| emitter.variable(id).repr);
    let (lifetime, context) = context_parameter(reprs.chain(result).any(Repr::has_lifetime), &body);
    let result = result.map(Repr::rust_type).into_iter();
    quote!(fn #name #lifetime(#context #(, #parameters)*) #(-> #result)* { #body })
}

/// Ends a recursion that has gone too far.
fn guard(unset: Option<Code>) -> TokenStream {
    quote!(if cx.exhausted() { return #unset; })
}

fn parameter_name(name: &str, body: &TokenStream) -> Ident {
    if mentions(body, name) {
        ident(name)
    } else {
        format_ident!("_{name}")
    }
}

/// The generics of a function and its first parameter.
fn context_parameter(has_lifetime: bool, body: &TokenStream) -> (TokenStream, TokenStream) {
    let name = parameter_name("cx", body);
    if has_lifetime {
        (quote!(<'e>), quote!(#name: rt::Cx<'e>))
    } else {
        (quote!(), quote!(#name: rt::Cx<'_>))
    }
}

/// The constant that lists the attributes of this upper-case name.
pub(super) fn namesakes_constant(name: &str) -> Ident {
    format_ident!("ANY_{name}")
}

fn constants(cx: &Context) -> TokenStream {
    let about =
        docs::inner("The constants, and the attributes that share a name which rules read.");
    let constants = cx.schema.constant_ids().map(|id| constant(cx, id));
    let namesakes = cx.program.namesakes.iter().map(|(name, attributes)| {
        let name = namesakes_constant(name);
        let attributes = attributes.iter().map(|&id| cx.names.attribute_id(id));
        quote!(pub(super) const #name: &[rt::AttributeId] = &[#(#attributes),*];)
    });
    quote! {
        #about
        #![allow(dead_code, reason = "a schema need not use all that it declares")]
        #(#constants)*
        #(#namesakes)*
    }
}

fn constant(cx: &Context, id: ConstantId) -> TokenStream {
    let constant = &cx.program.constants[id.0];
    let value = Emitter::new(cx, &constant.variables).stored(&constant.value, &constant.ty);
    let may_recurse = constant
        .value
        .contains(&|it| matches!(it, ExprKind::Constant(_)));
    let guard = may_recurse.then(|| guard(Some(Code::unset().to(value.repr))));
    let body = quote!(#guard #value);
    let context = parameter_name("cx", &body);
    let result = value.repr.rust_type_in(quote!('_));
    let docs = docs::markdown(&format!("The constant `{}`.", cx.schema[id].name));
    let name = cx.names.constant(id);
    quote!(#docs pub(super) fn #name(#context: rt::Cx<'_>) -> #result { #body })
}
