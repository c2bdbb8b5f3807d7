//! Statements.

use express_parser::ast::BinaryOp;
use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Binding, Code, Repr};
use super::{Emitter, mentions, pattern};
use crate::ir::algorithm::{
    Argument, Attributes, Callee, Counter, Expr, ExprKind, Repeat, Role, Stmt, Ty, VariableId,
};
use crate::names::ident;

/// What becomes of the last statement of a block.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tail {
    /// It stays a statement.
    Statement,
    /// Nothing follows it in its algorithm, so `RETURN` needs no keyword.
    Result,
    /// It assigns to this variable, and the block is the value that the variable is declared with.
    Value(VariableId),
}

impl<'a> Emitter<'a> {
    pub(super) fn block(&self, block: &'a [Stmt], tail: Tail) -> TokenStream {
        self.statements(block, tail, TokenStream::new())
    }

    /// The block and then `rest`.
    pub(super) fn block_before(&self, block: &'a [Stmt], rest: TokenStream) -> TokenStream {
        self.statements(block, Tail::Statement, rest)
    }

    /// Goes backwards, to leave out the variables that nothing uses.
    fn statements(&self, block: &'a [Stmt], tail: Tail, rest: TokenStream) -> TokenStream {
        let mut reversed = vec![rest];
        let mut left = block;
        while let [before @ .., statement] = left {
            let later = &block[left.len()..];
            let is_used = |id: &VariableId| {
                (reversed.iter().rev()).any(|it| mentions(it, &self.variables[id.0].name))
            };
            let mutable = |id, allowed| (Stmt::changes(later, id) > allowed).then(|| quote!(mut));
            left = before;
            let tokens = match (before, statement) {
                ([earlier @ .., Stmt::Declare(id)], Stmt::If(..) | Stmt::Match(..))
                    if only_gives_value(std::slice::from_ref(statement), *id)
                        && (tail == Tail::Statement || !later.is_empty()) =>
                {
                    left = earlier;
                    let (mutable, name) = (mutable(*id, 0), self.typed_name(*id, None));
                    let value = self.statement(statement, Tail::Value(*id));
                    quote!(let #mutable #name = #value;)
                }
                (_, Stmt::Declare(id)) if !is_used(id) => continue,
                // A costly value may pass a limit, which the rule must then report.
                (_, Stmt::Let(id, value)) if !is_used(id) && !self.is_costly(value) => continue,
                (_, Stmt::Let(id, value)) => {
                    let (mutable, name) = (mutable(*id, 0), self.typed_name(*id, Some(value)));
                    let value = self.first_value(*id, value);
                    quote!(let #mutable #name = #value;)
                }
                (_, Stmt::Declare(id)) => {
                    let (mutable, name) = (mutable(*id, 1), self.typed_name(*id, None));
                    quote!(let #mutable #name;)
                }
                _ => self.statement(
                    statement,
                    if later.is_empty() {
                        tail
                    } else {
                        Tail::Statement
                    },
                ),
            };
            reversed.push(tokens);
        }
        reversed.into_iter().rev().collect()
    }

    /// The name of a local, with its type if that may not follow from the value.
    fn typed_name(&self, id: VariableId, value: Option<&Expr>) -> TokenStream {
        let (name, repr) = (self.name(id), self.variable(id).repr);
        let is_unknown =
            repr == Repr::OptionalLogical && value.is_none_or(|it| it.kind == ExprKind::Unset);
        let ty = is_unknown.then(|| repr.rust_type()).into_iter();
        quote!(#name #(: #ty)*)
    }

    fn statement(&self, statement: &'a Stmt, tail: Tail) -> TokenStream {
        match statement {
            Stmt::Let(..) | Stmt::Declare(_) => unreachable!("their block writes declarations"),
            Stmt::Fault => quote!(cx.fault();),
            Stmt::Assign(_, value) if let Tail::Value(id) = tail => {
                self.first_value(id, value).tokens
            }
            Stmt::Assign(place, value) => (self.increase(place, value))
                .unwrap_or_else(|| self.assignment(place, self.value_for(value, &place.ty))),
            Stmt::Call(callee, arguments) => self.procedure_call(*callee, arguments),
            Stmt::Block(block)
                if block
                    .iter()
                    .any(|it| matches!(it, Stmt::Let(..) | Stmt::Declare(_))) =>
            {
                let block = self.block(block, tail);
                quote!({ #block })
            }
            Stmt::Block(block) => self.block(block, tail),
            Stmt::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise, tail)
            }
            Stmt::Match(selector, arms, otherwise) => {
                self.selection(selector, arms, otherwise, tail)
            }
            Stmt::Repeat(repeat) => self.repeat(repeat),
            Stmt::Return(value) => {
                let value = value
                    .as_ref()
                    .zip(self.result)
                    .map(|(value, (ty, repr))| self.value_for(value, ty).to(repr));
                if tail == Tail::Result {
                    quote!(#value)
                } else {
                    quote!(return #value;)
                }
            }
            Stmt::Escape => quote!(break;),
            Stmt::Skip => {
                let until = self.until_test();
                quote!(#until continue;)
            }
        }
    }

    /// `x += y`, if that is what the assignment says.
    fn increase(&self, place: &Expr, value: &Expr) -> Option<TokenStream> {
        let (ExprKind::Variable(id), ExprKind::Operation(BinaryOp::Add, parts)) =
            (&place.kind, &value.kind)
        else {
            return None;
        };
        let target = self.variable(*id);
        let step = match target.repr {
            repr if parts[0] != *place || repr != self.repr(&value.ty) => return None,
            Repr::Integer => self.expr(&parts[1]).integer_operand(),
            Repr::Real => self.expr(&parts[1]).real_operand(),
            _ => return None,
        };
        Some(quote!(#target += #step;))
    }

    /// Values never change under those who hold them: a part is assigned by replacing the whole.
    fn assignment(&self, place: &Expr, value: Code) -> TokenStream {
        let (whole, changed) = match &place.kind {
            ExprKind::Variable(id) => {
                let target = self.variable(*id);
                let value = value.to(target.repr);
                return quote!(#target = #value;);
            }
            ExprKind::Attribute(whole, attributes) => {
                let (methods, attributes) = match self.attributes(attributes, "with", "with_any") {
                    ("with", attribute) => (["set", "with"], attribute),
                    (_, attributes) => (["set_any", "with_any"], attributes),
                };
                return self.change_object(whole, methods, quote!(#attributes, #value));
            }
            ExprKind::Index(parts)
                if let ExprKind::Attribute(whole, Attributes::Among(ids)) = &parts[0].kind
                    && let [id] = ids[..] =>
            {
                let (attribute, index) =
                    (self.cx.names.attribute_id(id), self.integers(&parts[1..]));
                let arguments = quote!(#attribute, #index, #value);
                return self.change_object(whole, ["set_member", "with_member"], arguments);
            }
            ExprKind::Index(parts) => {
                let index = self.integers(&parts[1..]);
                if let ExprKind::Variable(id) = parts[0].kind
                    && self.variable(id).repr == Repr::Dynamic
                {
                    let name = self.name(id);
                    return quote!(#name.set(cx, #index, #value););
                }
                (
                    &parts[0],
                    self.peek(&parts[0]).call(
                        "with_member",
                        quote!(cx, #index, #value),
                        Repr::Dynamic,
                    ),
                )
            }
            ExprKind::Range(parts) => {
                let range = self.integers(&parts[1..]);
                (
                    &parts[0],
                    self.peek(&parts[0]).call(
                        "with_slice",
                        quote!(cx, #range, #value),
                        Repr::Dynamic,
                    ),
                )
            }
            ExprKind::Group(whole, _) => (&**whole, value),
            _ => return quote!(),
        };
        self.assignment(whole, changed)
    }

    /// Changes an instance with the first method if a variable holds it, and else replaces it with
    /// the copy that the second gives.
    fn change_object(
        &self,
        place: &Expr,
        [set, with]: [&str; 2],
        arguments: TokenStream,
    ) -> TokenStream {
        if let ExprKind::Variable(id) = place.kind
            && self.variable(id).repr == Repr::Object
        {
            let (name, set) = (self.name(id), ident(set));
            return quote!(#name.#set(#arguments););
        }
        let copy = self
            .expr(place)
            .to(Repr::Object)
            .call(with, arguments, Repr::Object);
        self.assignment(place, copy)
    }

    fn procedure_call(&self, callee: Callee, arguments: &[Argument]) -> TokenStream {
        let argument = |argument: &Argument, ty: &Ty| match argument {
            Argument::Value(value) => self.stored(value, ty).tokens,
            Argument::Reference(id) => {
                let name = self.name(*id);
                if self.variables[id.0].role == Role::Reference {
                    quote!(#name)
                } else {
                    quote!(&mut #name)
                }
            }
        };
        match (callee, arguments) {
            (Callee::Procedure(id), _) => {
                let procedure = &self.cx.program.procedures[id.0];
                let arguments =
                    (arguments.iter().zip(&procedure.parameters)).map(|(value, parameter)| {
                        argument(value, &procedure.variables[parameter.0].ty)
                    });
                let name = self.cx.names.procedure(id);
                quote!(functions::#name(cx #(, #arguments)*);)
            }
            (
                Callee::Insert,
                [
                    Argument::Reference(list),
                    Argument::Value(member),
                    Argument::Value(position),
                ],
            ) => {
                let (list, member) = (self.name(*list), self.tagged(member));
                let position = self.expr(position).integer_operand();
                quote!(#list.insert(#member, #position);)
            }
            (Callee::Remove, [Argument::Reference(list), Argument::Value(position)]) => {
                let (list, position) = (self.name(*list), self.expr(position).integer_operand());
                quote!(#list.remove(#position);)
            }
            _ => unreachable!("lowering checks the arguments of INSERT and REMOVE"),
        }
    }

    fn conditional(
        &self,
        condition: &Expr,
        then: &'a [Stmt],
        otherwise: &'a [Stmt],
        tail: Tail,
    ) -> TokenStream {
        let (condition, then) = (self.condition(condition), self.block(then, tail));
        let rest = self.block(otherwise, tail);
        match otherwise {
            [] => quote!(if #condition { #then }),
            [Stmt::If(..)] => quote!(if #condition { #then } else #rest),
            _ => quote!(if #condition { #then } else { #rest }),
        }
    }

    fn selection(
        &self,
        selector: &Expr,
        arms: &'a [(Vec<Expr>, Vec<Stmt>)],
        otherwise: &'a [Stmt],
        tail: Tail,
    ) -> TokenStream {
        let selector = match arms[0].0[0].kind {
            ExprKind::Item(_) => {
                self.peek(selector)
                    .to(Repr::Item)
                    .call("known", quote!(), Repr::Dynamic)
            }
            ExprKind::String(_) => {
                let text = self.peek(selector).call("text", quote!(), Repr::Dynamic);
                text.call("as_deref", quote!(), Repr::Dynamic)
            }
            _ => self
                .expr(selector)
                .to(Repr::Integer)
                .call("known", quote!(), Repr::Dynamic),
        };
        let arms = arms.iter().map(|(labels, body)| {
            let labels = labels.iter().map(|label| self.expr(label));
            let body = self.block(body, tail);
            quote!(Some(#(#labels)|*) => { #body })
        });
        let otherwise = self.block(otherwise, tail);
        quote!(match #selector { #(#arms)* _ => { #otherwise } })
    }

    fn until_test(&self) -> Option<TokenStream> {
        let condition = self.condition(self.until?);
        Some(quote!(if #condition { break; }))
    }

    fn repeat(&self, repeat: &'a Repeat) -> TokenStream {
        let inner = Self {
            until: repeat.until_condition.as_ref(),
            ..*self
        };
        let until = inner.until_test().filter(|_| !Stmt::diverges(&repeat.body));
        let body = inner.block_before(&repeat.body, quote!(#until));
        let Some(counter) = &repeat.counter else {
            let condition = repeat
                .while_condition
                .iter()
                .map(|it| self.condition(it).at_least(Binding::LazyAnd));
            return quote!(while cx.step() #(&& #condition)* { #body });
        };
        let stop = repeat.while_condition.iter().map(|it| self.unless(it));
        let body = quote!(#(if #stop { break; })* #body);
        let variable = pattern(&self.variables[counter.variable.0].name, &body);
        let range = self.range(counter);
        quote!(for #variable in #range { #body })
    }

    fn range(&self, counter: &Counter) -> TokenStream {
        let [from, to, step] = [&counter.from, &counter.to, &counter.step].map(|it| self.expr(it));
        if self.variable(counter.variable).repr == Repr::Real {
            let [from, to, step] = [from, to, step].map(Code::real_operand);
            return quote!(cx.count_reals(#from, #to, #step));
        }
        let (from, step) = (from.integer_operand(), step.integer_operand());
        match step.repr {
            Repr::IntegerLiteral(1) => quote!(cx.count(#from, #to)),
            _ => quote!(cx.count_by(#from, #to, #step)),
        }
    }
}

/// Whether each way through `block` jumps or ends by assigning to the variable, which occurs
/// nowhere else in it.
fn only_gives_value(block: &[Stmt], id: VariableId) -> bool {
    let Some((last, before)) = block.split_last() else {
        return false;
    };
    !before.iter().any(|it| it.mentions(id))
        && match last {
            _ if let Some(value) = last.value_given_to(id) => !value.mentions(id),
            _ if last.mentions_directly(id) => false,
            Stmt::If(..) | Stmt::Match(..) => {
                last.blocks().iter().all(|it| only_gives_value(it, id))
            }
            _ => matches!(last, Stmt::Return(_) | Stmt::Escape | Stmt::Skip),
        }
}
