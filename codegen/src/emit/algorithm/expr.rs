//! Literals, variables, qualifiers, initializers, queries and calls.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Code, Repr};
use super::function::namesakes_constant;
use super::{Emitter, pattern};
use crate::ir::algorithm::{
    Algorithm, Attributes, Constructor, Expr, ExprKind, QueryUse, Role, Ty, VariableId,
};
use crate::ir::{AggregateKind, AttributeId, EntityId, FunctionId};
use crate::names::ident;

impl Emitter<'_> {
    pub(super) fn expr(&self, expr: &Expr) -> Code {
        use ExprKind::*;
        let (names, program) = (self.cx.names, self.cx.program);
        let dynamic = |tokens| Code::atom(tokens, Repr::Dynamic);
        match &expr.kind {
            Unset => Code::unset(),
            Faulty => dynamic(quote!(cx.fault())),
            Integer(value) => Code::integer(*value),
            Real(value) => Code::real(*value),
            String(text) => Code::atom(quote!(#text), Repr::TextLiteral),
            Binary(bits) => dynamic(quote!(cx.binary(#bits))),
            Logical(value) => Code::logical(*value),
            Item(item) => Code::atom(names.item_id(*item), Repr::ItemLiteral),
            Pi => Code::atom(quote!(rt::Real::PI), Repr::Real),
            E => Code::atom(quote!(rt::Real::E), Repr::Real),
            This => Code::atom(quote!(this), self.this),
            Variable(id) => match self.variable(*id) {
                code if code.repr == Repr::Dynamic && self.variables[id.0].edited => {
                    code.call("shared", quote!(), Repr::Dynamic)
                }
                code => code,
            },
            Constant(id) => {
                let name = names.constant(*id);
                Code::atom(
                    quote!(constants::#name(cx)),
                    self.repr(&program.constants[id.0].ty),
                )
            }
            Population(entity) => {
                let entity = names.entity_id(*entity);
                dynamic(quote!(cx.population(#entity)))
            }
            Attribute(base, attributes) => {
                let (method, attributes) = self.attributes(attributes, "get", "get_any");
                self.expr(base)
                    .subject()
                    .call(method, attributes, Repr::Dynamic)
            }
            Group(base, entity) => {
                self.expr(base)
                    .subject()
                    .call("group", names.entity_id(*entity), Repr::Object)
            }
            Index(parts) => {
                self.peek(&parts[0])
                    .call("at", self.integers(&parts[1..]), Repr::Dynamic)
            }
            Range(parts) => {
                self.peek(&parts[0])
                    .call("slice", self.integers(&parts[1..]), Repr::Dynamic)
            }
            Not(operand) => self.not(operand),
            Negate(operand) => self.number(operand).prefixed(quote!(-)),
            And(operands) => self.junction(operands, true),
            Or(operands) => self.junction(operands, false),
            Operation(op, parts) => self.operation(*op, &parts[0], &parts[1], &expr.ty),
            MemberOperation(op, parts) => self.member_operation(*op, &parts[0], &parts[1]),
            Interval(parts, included) => self.interval(parts, *included),
            Position(item, ty) => {
                let ty = names.type_id(*ty);
                self.peek(item)
                    .call("position", quote!(cx, #ty), Repr::Integer)
            }
            Aggregate(members) => dynamic(self.initializer(members)),
            Convert(value) => self.convert(value, &expr.ty),
            BlankArray(bounds) => {
                let bounds = self.integers(&bounds[..]);
                dynamic(quote!(cx.blank_array(#bounds)))
            }
            Construct(entities, values) => self.construct(entities, values),
            Query(wanted, variable, parts) => self.query(*wanted, *variable, &parts[0], &parts[1]),
            Call(id, arguments) => self.call(*id, arguments),
            Builtin(builtin, arguments) => self.builtin(*builtin, arguments, &expr.ty),
            IsOfType(value, name) => self.is_of_type(value, *name),
            CountTypes(value, names) => self.count_types(value, names),
            Read(scalar, value) => self.expr(value).to((*scalar).into()),
            Holds(condition) => self.condition(condition),
            Let(..) => unreachable!("locals are bound where statements can stand"),
            UsedIn(value, entity, attribute) => {
                let (entity, attribute) =
                    (names.entity_id(*entity), names.attribute_id(*attribute));
                self.expr(value).to(Repr::Object).call(
                    "used_in",
                    quote!(#entity, #attribute),
                    Repr::Dynamic,
                )
            }
        }
    }

    pub(super) fn repr(&self, ty: &Ty) -> Repr {
        ty.storage(self.cx.schema).into()
    }

    pub(super) fn variable(&self, id: VariableId) -> Code {
        let (variable, name) = (&self.variables[id.0], self.name(id));
        match variable.role {
            Role::Member | Role::Path(None) => Code::atom(quote!(#name), Repr::Dynamic),
            Role::Path(Some(scalar)) => Code::atom(quote!(#name), scalar.into()),
            _ if variable.is_determinate => Code::atom(quote!(#name), Repr::Logical),
            Role::Reference => {
                Code::atom(quote!(#name), self.repr(&variable.ty)).prefixed(quote!(*))
            }
            _ => Code::atom(quote!(#name), self.repr(&variable.ty)),
        }
    }

    /// The value that a variable is declared with.
    pub(super) fn first_value(&self, id: VariableId, value: &Expr) -> Code {
        let code = match self.variables[id.0].role {
            Role::Path(_) => self.expr(value),
            _ => self.value_for(value, &self.variables[id.0].ty),
        };
        code.to(self.variable(id).repr)
    }

    /// How a function gives its result.
    pub(super) fn result_repr(&self, function: &Algorithm) -> Option<Repr> {
        let held = |ty| {
            if function.is_determinate {
                Repr::Logical
            } else {
                self.repr(ty)
            }
        };
        function.result.as_ref().map(held)
    }

    /// A `Dynamic` that is only looked at, so that a variable stays free to change in place.
    pub(super) fn peek(&self, expr: &Expr) -> Code {
        match expr.kind {
            ExprKind::Variable(id) => self.variable(id).to(Repr::Dynamic),
            _ => self.expr(expr).to(Repr::Dynamic),
        }
    }

    /// Arguments for parameters that take an `Integer` or a literal.
    pub(super) fn integers(&self, values: &[Expr]) -> TokenStream {
        let values = values
            .iter()
            .map(|value| self.expr(value).integer_operand());
        quote!(#(#values),*)
    }

    /// The value with the name of its defined type, which only attributes carry by themselves.
    pub(super) fn tagged(&self, expr: &Expr) -> Code {
        let code = self.expr(expr);
        match (&expr.kind, &expr.ty) {
            (ExprKind::Attribute(..) | ExprKind::This, _) => code,
            (ExprKind::Variable(id), _) if matches!(self.variables[id.0].role, Role::Path(_)) => {
                code
            }
            (_, ty @ Ty::Named(id)) if !ty.is_open(self.cx.schema) && code.repr != Repr::Object => {
                code.to(Repr::Dynamic)
                    .call("typed", self.cx.names.type_id(*id), Repr::Dynamic)
            }
            _ => code,
        }
    }

    /// The value for something of type `target`, with a literal left as it is.
    pub(super) fn value_for(&self, expr: &Expr, target: &Ty) -> Code {
        if target.is_open(self.cx.schema) {
            self.tagged(expr)
        } else {
            self.expr(expr)
        }
    }

    /// The value as a variable of type `target` holds it.
    pub(super) fn stored(&self, expr: &Expr, target: &Ty) -> Code {
        self.value_for(expr, target).to(self.repr(target))
    }

    /// The one of the two methods that takes these attributes, and the argument for it.
    pub(super) fn attributes<'m>(
        &self,
        attributes: &Attributes,
        one: &'m str,
        any: &'m str,
    ) -> (&'m str, TokenStream) {
        match attributes {
            Attributes::Among(ids) if ids.len() == 1 => (one, self.cx.names.attribute_id(ids[0])),
            Attributes::Among(ids) => {
                let ids = ids.iter().map(|&id| self.cx.names.attribute_id(id));
                (any, quote!(&[#(#ids),*]))
            }
            Attributes::AllNamed(name) => {
                let name = namesakes_constant(name);
                (any, quote!(constants::#name))
            }
        }
    }

    /// A slice of values of one type that converts to `Dynamic`.
    pub(super) fn members<'e>(&self, members: impl Iterator<Item = &'e Expr>) -> TokenStream {
        let member = |it: &Expr| match it.kind {
            ExprKind::Item(_) => self.expr(it),
            _ => self.tagged(it),
        };
        let codes: Vec<_> = members.map(member).collect();
        let kind = |code: &Code| std::mem::discriminant(&code.repr);
        if codes.iter().all(|code| kind(code) == kind(&codes[0])) {
            return quote!(&[#(#codes),*]);
        }
        let codes = codes.into_iter().map(|code| code.to(Repr::Dynamic));
        quote!(&[#(#codes),*])
    }

    fn initializer(&self, members: &[(Expr, Option<Expr>)]) -> TokenStream {
        if members.is_empty() {
            return quote!(cx.empty());
        }
        if members.iter().all(|(_, times)| times.is_none()) {
            let members = self.members(members.iter().map(|(member, _)| member));
            return quote!(cx.aggregate(#members));
        }
        let pairs = members.iter().map(|(member, times)| {
            let member = self.tagged(member).into_dynamic();
            let times = times
                .as_ref()
                .map_or(Code::integer(1), |it| self.expr(it))
                .to(Repr::Integer);
            quote!((#member, #times))
        });
        quote!(cx.repeated(&[#(#pairs),*]))
    }

    fn convert(&self, value: &Expr, ty: &Ty) -> Code {
        let code = self.expr(value).to(Repr::Dynamic);
        let Some(wanted) = ty.as_aggregate(self.cx.schema) else {
            return code;
        };
        let (method, arguments) = match wanted.kind {
            Some(AggregateKind::Array) => ("to_array", self.integers(wanted.lower.as_slice())),
            Some(AggregateKind::Bag) => ("to_bag", quote!()),
            Some(AggregateKind::Set) => ("to_set", quote!()),
            Some(AggregateKind::List) | None => ("to_list", quote!()),
        };
        code.call(method, arguments, Repr::Dynamic)
    }

    fn construct(&self, entities: &[EntityId], values: &[(AttributeId, Expr)]) -> Code {
        let name = ident(&self.cx.program.constructors[&Constructor::new(entities, values)]);
        let values = values.iter().map(|(attribute, value)| {
            self.value_for(value, &Ty::from(&self.cx.schema[*attribute].ty))
        });
        Code::atom(quote!(constructors::#name(cx #(, #values)*)), Repr::Object)
    }

    fn query(
        &self,
        wanted: QueryUse,
        variable: VariableId,
        source: &Expr,
        condition: &Expr,
    ) -> Code {
        let (method, repr) = match wanted {
            QueryUse::Members => ("query", Repr::Dynamic),
            QueryUse::Count => ("count", Repr::Integer),
            QueryUse::Any => ("any", Repr::Logical),
            QueryUse::None => ("none", Repr::Logical),
        };
        let has_locals = matches!(condition.kind, ExprKind::Let(..));
        let condition = self.with_locals(condition, |it| self.condition(it).tokens);
        let condition = if has_locals {
            quote!({ #condition })
        } else {
            condition
        };
        let member = pattern(&self.variables[variable.0].name, &condition);
        self.peek(source)
            .call(method, quote!(|#member| #condition), repr)
    }

    fn call(&self, id: FunctionId, arguments: &[Expr]) -> Code {
        let function = &self.cx.program.functions[id.0];
        let arguments =
            (arguments.iter().zip(&function.parameters)).map(|(argument, parameter)| {
                self.stored(argument, &function.variables[parameter.0].ty)
            });
        let name = self.cx.names.function(id);
        let repr = self.result_repr(function).unwrap_or(Repr::Dynamic);
        Code::atom(quote!(functions::#name(cx #(, #arguments)*)), repr)
    }
}
