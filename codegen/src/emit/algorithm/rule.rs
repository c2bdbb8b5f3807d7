//! The compiled `WHERE` rules and derived attributes, in a file for each declaration that has some.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::code::Repr;
use super::function::allowed_lints;
use super::short_names::shorten;
use super::{Emitter, mentions};
use crate::emit::rules::{DOC_WIDTH, rule_docs};
use crate::emit::{Context, Module, docs};
use crate::ir::algorithm::{Expr, Formula, Rules, SkippedCheck};
use crate::ir::{AttributeId, AttributeKind, BoundId, Owner};
use crate::names::{Namespace, ident, snake};

pub(super) fn modules<'a>(cx: &'a Context) -> Vec<Module<'a>> {
    let has_code =
        |&owner: &Owner| has_rules(cx, owner) || !Functions::of(cx, owner).formulas.is_empty();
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

fn has_rules(cx: &Context, owner: Owner) -> bool {
    !cx.schema.where_rules(owner).is_empty() || cx.program.skipped_checks.contains_key(&owner)
}

/// The list of a declaration's rules, for the tables.
pub(in crate::emit) fn rule_list(cx: &Context, owner: Owner) -> Option<TokenStream> {
    let module = cx.names.module(owner);
    has_rules(cx, owner).then(|| quote!(&rules::#module::RULES))
}

/// The `Formula` of a derived attribute, for the tables.
pub(in crate::emit) fn derived_formula(cx: &Context, attribute: AttributeId) -> TokenStream {
    let owner = Owner::Entity(cx.schema[attribute].entity);
    table_entry(cx, owner, Computed::Attribute(attribute))
}

/// The `Formula` of a computed bound, for the tables.
pub(in crate::emit) fn bound_formula(cx: &Context, bound: BoundId) -> TokenStream {
    table_entry(cx, cx.schema[bound].owner, Computed::Bound(bound))
}

fn table_entry(cx: &Context, owner: Owner, computed: Computed) -> TokenStream {
    let (module, formulas) = (cx.names.module(owner), Functions::of(cx, owner).formulas);
    let name = formulas.iter().find(|it| it.0 == computed).map(|it| &it.1);
    let formula = computed.formula(cx);
    let is_direct = Emitter::new(cx, &formula.variables).is_direct(&formula.value);
    let (constructor, text) = (
        ident(if is_direct { "direct" } else { "new" }),
        &formula.text,
    );
    quote!(rt::Formula::#constructor(#text, rules::#module::#name))
}

/// What a formula gives.
#[derive(Clone, Copy, PartialEq)]
enum Computed {
    Attribute(AttributeId),
    Bound(BoundId),
}

impl Computed {
    fn formula<'a>(self, cx: &Context<'a>) -> &'a Formula {
        match self {
            Self::Attribute(id) => &cx.program.derived[&id],
            Self::Bound(id) => &cx.program.bounds[id.0],
        }
    }
}

/// The names of the functions in one file. Those of the rules are public, and so come first.
struct Functions {
    taken: Namespace,
    formulas: Vec<(Computed, Ident)>,
}

impl Functions {
    fn of(cx: &Context, owner: Owner) -> Self {
        let mut taken = Namespace::default();
        for index in 0..cx.schema.where_rules(owner).len() {
            taken.claim(cx.names.rule(owner, index).to_string());
        }
        let attributes = match owner {
            Owner::Entity(id) => &cx.schema[id].attributes[..],
            Owner::Type(_) | Owner::Rule(_) => &[],
        };
        let derived = attributes.iter().filter(|&&id| cx.schema[id].is_derived());
        let derived = derived.map(|&id| {
            (
                Computed::Attribute(id),
                format!("derive_{}", cx.schema[id].name),
            )
        });
        let bounds = cx
            .schema
            .bound_ids()
            .filter(|&id| cx.schema[id].owner == owner);
        let bounds = (1..)
            .zip(bounds)
            .map(|(number, id)| (Computed::Bound(id), format!("bound{number}")));
        let named = |(computed, name): (_, String)| (computed, ident(&taken.claim(snake(&name))));
        let formulas = derived.chain(bounds).map(named).collect();
        Self { taken, formulas }
    }

    fn add(&mut self, name: String) -> Ident {
        ident(&self.taken.claim(name))
    }
}

fn file(cx: &Context, owner: Owner) -> TokenStream {
    let mut functions = Functions::of(cx, owner);
    let formulas = functions
        .formulas
        .iter()
        .map(|(computed, name)| formula(cx, *computed, name));
    let mut items = TokenStream::from_iter(formulas);
    let (mut lints, mut entries) = (None, Vec::new());
    if let Some(rules) = cx.program.rules.get(&owner) {
        let mut emitter = Emitter::new(cx, &rules.variables);
        emitter.this = this_of(owner).unwrap_or(Repr::Object);
        let condition =
            |expr: &Expr| emitter.with_locals(expr, |it| emitter.expr(it).to(Repr::Logical).tokens);
        let count: usize = (rules.constraints.iter())
            .map(|it| 1 + it.excuses.iter().flatten().count())
            .sum();
        let (clause, rest) = if rules.statements.is_empty() || count == 1 {
            let body = |expr: &Expr| emitter.block_before(&rules.statements, condition(expr));
            (clause(cx, owner, rules, &mut functions, body), None)
        } else {
            // The statements are written once, in a function that goes on to the condition asked for.
            let (shared, mut conditions) = (functions.add("evaluate".into()), Vec::new());
            let clause = clause(cx, owner, rules, &mut functions, |expr| {
                let number = Literal::usize_unsuffixed(conditions.len());
                conditions.push(condition(expr));
                quote!(#shared(cx, #number))
            });
            let last = conditions.pop();
            let numbers = (0..conditions.len()).map(Literal::usize_unsuffixed);
            let result = quote!(match clause { #(#numbers => { #conditions })* _ => { #last } });
            let body = emitter.block_before(&rules.statements, result);
            let context = if mentions(&body, "cx") {
                quote!(cx)
            } else {
                quote!(_)
            };
            let signature =
                quote!((#context: rt::Cx<'_>, clause: usize) -> express_runtime::Logical);
            (clause, Some(quote!(fn #shared #signature { #body })))
        };
        items.extend([clause.functions].into_iter().chain(rest));
        entries = clause.entries;
        lints = (!rules.statements.is_empty()).then(allowed_lints);
    }
    let ty = match owner {
        Owner::Entity(_) => quote!(rt::EntityRule),
        Owner::Type(_) => quote!(rt::TypeRule),
        Owner::Rule(_) => quote!(rt::ModelRule),
    };
    for SkippedCheck { label, text, .. } in
        cx.program.skipped_checks.get(&owner).into_iter().flatten()
    {
        entries.push(quote!(new(#label, #text, |cx, _| cx.fault().logical())));
    }
    if !entries.is_empty() {
        let count = Literal::usize_unsuffixed(entries.len());
        items.extend(quote!(pub static RULES: [#ty; #count] = [#(#ty::#entries),*];));
    }
    let items = shorten(cx, items, None);
    quote!(#lints #items)
}

fn this_of(owner: Owner) -> Option<Repr> {
    match owner {
        Owner::Entity(_) => Some(Repr::Object),
        Owner::Type(_) => Some(Repr::Dynamic),
        Owner::Rule(_) => None,
    }
}

/// A function of the context and of `SELF`, which has a lifetime only if it must.
fn function(name: &Ident, this: Option<Repr>, result: Repr, body: &TokenStream) -> TokenStream {
    let [cx, this_name] = ["cx", "this"].map(|it| super::pattern(it, body));
    let is_tied = result.has_lifetime() || (cx != "_" && this_name != "_");
    let (generics, lifetime) = if is_tied {
        (quote!(<'e>), quote!('e))
    } else {
        (quote!(), quote!('_))
    };
    let this = this.map(|it| it.rust_type_in(lifetime.clone())).into_iter();
    let result = result.rust_type();
    quote!(fn #name #generics(#cx: rt::Cx<#lifetime> #(, #this_name: #this)*) -> #result { #body })
}

fn formula(cx: &Context, computed: Computed, name: &Ident) -> TokenStream {
    let (about, syntax) = match computed {
        Computed::Attribute(id) => {
            let AttributeKind::Derived(syntax) = &cx.schema[id].kind else {
                unreachable!("only derived attributes have formulas");
            };
            let entity = &cx.schema[cx.schema[id].entity].name;
            (
                format!("The derived attribute `{entity}.{}`.", cx.schema[id].name),
                syntax,
            )
        }
        Computed::Bound(id) => ("A bound of an aggregate.".to_owned(), &cx.schema[id].expr),
    };
    let docs = docs::markdown(&format!(
        "{about}\n\n{}",
        docs::fenced(&syntax.wrapped(DOC_WIDTH))
    ));
    let formula = computed.formula(cx);
    let body = Emitter::new(cx, &formula.variables).formula(formula);
    let function = function(name, Some(Repr::Object), Repr::Dynamic, &body);
    quote!(#docs pub #function)
}

/// The code of a `WHERE` clause.
#[derive(Default)]
struct Clause {
    functions: TokenStream,
    /// The entry of each rule in the list, without the name of its type.
    entries: Vec<TokenStream>,
}

/// `body` makes the body of a function from a condition.
fn clause(
    cx: &Context,
    owner: Owner,
    rules: &Rules,
    names: &mut Functions,
    mut body: impl FnMut(&Expr) -> TokenStream,
) -> Clause {
    let mut clause = Clause::default();
    let mut test = |name: &Ident, expr| function(name, this_of(owner), Repr::Logical, &body(expr));
    let declared = cx.schema.where_rules(owner).iter().zip(&rules.constraints);
    for (index, (rule, constraint)) in declared.enumerate() {
        let (name, docs) = (cx.names.rule(owner, index), rule_docs(cx, owner, rule));
        let holds = test(&name, &constraint.condition);
        clause.functions.extend(quote!(#docs pub #holds));

        let mut defects = Vec::new();
        for (defect, excuse) in rule.defects.iter().zip(&constraint.excuses) {
            let (note, mut when) = (&defect.note, quote!(None));
            if let Some((syntax, excuse)) = defect.when.as_ref().zip(excuse.as_ref()) {
                let docs = docs::markdown(&format!(
                    "Whether the known defect explains a violation of `{}`.\n\n{}",
                    rule.label,
                    docs::fenced(&syntax.wrapped(DOC_WIDTH))
                ));
                let name = names.add(format!("excuses_{name}"));
                let function = test(&name, excuse);
                clause.functions.extend(quote!(#docs #function));
                when = quote!(Some(#name));
            }
            defects.push(quote!(rt::Defect { note: #note, when: #when }));
        }
        let defects = (!defects.is_empty()).then(|| quote!(.with_defects(&[#(#defects),*])));
        let (label, text) = (&rule.label, rule.expr.to_string());
        clause
            .entries
            .push(quote!(new(#label, #text, #name) #defects));
    }
    clause
}
