//! The built-in functions and the tests of `TYPEOF`.

use quote::quote;

use super::Emitter;
use super::code::{Code, Repr};
use crate::ir::algorithm::{Builtin, Expr, ExprKind, Ty, TypeName};

impl Emitter<'_> {
    pub(super) fn builtin(&self, builtin: Builtin, arguments: &[Expr], ty: &Ty) -> Code {
        use Builtin::*;
        let first = &arguments[0];
        let second = || self.expr(&arguments[1]);
        let of_real = |method| {
            self.expr(first)
                .to(Repr::Real)
                .call(method, quote!(), Repr::Real)
        };
        let of_any = |method, repr| self.peek(first).call(method, quote!(), repr);
        let of_object = |method, arguments| {
            self.expr(first)
                .to(Repr::Object)
                .call(method, arguments, Repr::Dynamic)
        };
        match builtin {
            Abs => {
                let number = self.number(first);
                let repr = number.repr;
                number.call("abs", quote!(), repr)
            }
            Acos => of_real("acos"),
            Asin => of_real("asin"),
            Atan => self.expr(first).to(Repr::Real).call(
                "atan",
                second().real_operand().tokens,
                Repr::Real,
            ),
            Cos => of_real("cos"),
            Exp => of_real("exp"),
            Log => of_real("ln"),
            Log2 => of_real("log2"),
            Log10 => of_real("log10"),
            Sin => of_real("sin"),
            Sqrt => of_real("sqrt"),
            Tan => of_real("tan"),
            Odd => self
                .expr(first)
                .to(Repr::Integer)
                .call("is_odd", quote!(), Repr::Logical),
            Blength => of_any("bit_length", Repr::Integer),
            Length => of_any("length", Repr::Integer),
            SizeOf => of_any("size", Repr::Integer),
            HiBound => of_any("high_bound", Repr::Integer),
            HiIndex => of_any("high_index", Repr::Integer),
            LoBound => of_any("low_bound", Repr::Integer),
            LoIndex => of_any("low_index", Repr::Integer),
            Value => of_any("parse_number", Repr::Dynamic),
            ValueUnique => of_any("has_unique_values", Repr::Logical),
            ValueIn => self
                .peek(first)
                .call("has_value", second().tokens, Repr::Logical),
            Format => {
                let format = second();
                self.peek(first)
                    .call("format", quote!(cx, #format), Repr::Dynamic)
            }
            Exists => match self.expr(first.untyped()) {
                code if matches!(code.repr, Repr::Integer | Repr::Real | Repr::Item) => {
                    code.call("exists", quote!(), Repr::Bool)
                }
                code => code.subject().call("exists", quote!(), Repr::Bool),
            },
            Nvl => self.nvl(first, &arguments[1], ty),
            TypeOf => {
                self.tagged(first)
                    .to(Repr::Dynamic)
                    .call("type_names", quote!(cx), Repr::Dynamic)
            }
            RolesOf => of_object("roles", quote!()),
            UsedIn => match &arguments[1].kind {
                ExprKind::String(role) if role.is_empty() => of_object("users", quote!()),
                _ => of_object("used_in_role", second().tokens),
            },
        }
    }

    fn nvl(&self, value: &Expr, substitute: &Expr, ty: &Ty) -> Code {
        let (value, repr) = (self.expr(value), self.repr(ty));
        let other = self.value_for(substitute, ty).to(repr);
        if repr.has_lifetime() && self.is_costly(substitute) {
            value.to(repr).call("or_else", quote!(|| #other), repr)
        } else {
            value.to(repr).call("or", other.tokens, repr)
        }
    }

    pub(super) fn is_of_type(&self, value: &Expr, name: TypeName) -> Code {
        let names = self.cx.names;
        match name {
            TypeName::Entity(id) => {
                self.expr(value)
                    .subject()
                    .call("is_a", names.entity_id(id), Repr::Bool)
            }
            TypeName::Type(id) => {
                let ty = names.type_id(id);
                self.tagged(value)
                    .to(Repr::Dynamic)
                    .call("is_type", quote!(cx, #ty), Repr::Bool)
            }
            TypeName::Keyword(keyword) => self.tagged(value).to(Repr::Dynamic).call(
                "is_keyword",
                quote!(cx, #keyword),
                Repr::Bool,
            ),
        }
    }

    pub(super) fn count_types(&self, value: &Expr, names: &[TypeName]) -> Code {
        let (mut entities, mut types) = (Vec::new(), Vec::new());
        for name in names {
            match *name {
                TypeName::Entity(id) => entities.push(self.cx.names.entity_id(id)),
                TypeName::Type(id) => types.push(self.cx.names.type_id(id)),
                TypeName::Keyword(_) => {}
            }
        }
        let entities = quote!(&[#(#entities),*]);
        if types.is_empty() {
            return self
                .expr(value)
                .subject()
                .call("count_entities", entities, Repr::Integer);
        }
        let arguments = quote!(cx, #entities, &[#(#types),*]);
        self.tagged(value)
            .to(Repr::Dynamic)
            .call("count_types", arguments, Repr::Integer)
    }
}
