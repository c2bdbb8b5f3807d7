//! Arithmetic, comparisons and the operators on aggregates.

use express_parser::ast::BinaryOp;
use quote::quote;

use super::Emitter;
use super::code::{Binding, Code, Repr};
use crate::ir::algorithm::{Builtin, Expr, ExprKind, Ty};

impl Emitter<'_> {
    pub(super) fn operation(&self, op: BinaryOp, left: &Expr, right: &Expr, ty: &Ty) -> Code {
        use BinaryOp::*;
        match op {
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | InstanceEqual
            | InstanceNotEqual => self.comparison(op, left, right),
            Add | Subtract | Multiply | Divide => self.arithmetic(op, left, right, ty),
            Div | Mod => {
                let method = if op == Div { "quotient" } else { "modulo" };
                let right = self.expr(right).whole();
                self.expr(left).whole().to(Repr::Integer).call(
                    method,
                    quote!(#right),
                    Repr::Integer,
                )
            }
            Power => {
                let power = self
                    .peek(left)
                    .call("power", self.expr(right).tokens, Repr::Dynamic);
                power.to(self.repr(ty))
            }
            Xor | And | Or => {
                let (left, right) = match (self.truth(left), self.truth(right)) {
                    (left, right) if left.repr == right.repr => (left, right),
                    (left, right) => (left.to(Repr::Logical), right.to(Repr::Logical)),
                };
                left.infix(quote!(^), Binding::Xor, &right)
            }
            In => match &right.kind {
                ExprKind::Aggregate(members)
                    if !members.is_empty() && members.iter().all(|it| it.1.is_none()) =>
                {
                    let members = self.members(members.iter().map(|(member, _)| member));
                    self.peek(left).call("is_one_of", members, Repr::Logical)
                }
                _ => self
                    .peek(left)
                    .call("is_in", self.peek(right).tokens, Repr::Logical),
            },
            Like => {
                let pattern = self.expr(right);
                self.peek(left)
                    .call("like", quote!(cx, #pattern), Repr::Logical)
            }
            Combine => {
                let right = self.expr(right).to(Repr::Object);
                self.expr(left)
                    .to(Repr::Object)
                    .call("combine", right.tokens, Repr::Object)
            }
        }
    }

    /// The value as the `Integer` or `Real` that its type says it is, or else as a `Dynamic`.
    pub(super) fn number(&self, expr: &Expr) -> Code {
        match self.repr(&expr.ty) {
            repr @ (Repr::Integer | Repr::Real) => self.expr(expr).to(repr),
            _ => self.peek(expr),
        }
    }

    fn arithmetic(&self, op: BinaryOp, left: &Expr, right: &Expr, ty: &Ty) -> Code {
        let (left, right) = match self.repr(ty) {
            Repr::Integer => (
                self.expr(left).to(Repr::Integer),
                self.expr(right).integer_operand(),
            ),
            Repr::Real => (
                self.expr(left).to(Repr::Real),
                self.expr(right).real_operand(),
            ),
            _ if op == BinaryOp::Add && matches!(ty, Ty::Any | Ty::String | Ty::Binary) => {
                let (left, right) = (self.expr(left), self.expr(right));
                return Code::atom(quote!(cx.add(#left, #right)), Repr::Dynamic);
            }
            _ => (self.expr(left).to(Repr::Dynamic), self.member(right, ty)),
        };
        match op {
            BinaryOp::Add => left.infix(quote!(+), Binding::Sum, &right),
            BinaryOp::Subtract => left.infix(quote!(-), Binding::Sum, &right),
            BinaryOp::Multiply => left.infix(quote!(*), Binding::Product, &right),
            _ => left.infix(quote!(/), Binding::Product, &right),
        }
    }

    /// A value that may become a member of an aggregate of type `whole`.
    fn member(&self, value: &Expr, whole: &Ty) -> Code {
        self.value_for(value, &whole.member(self.cx.schema))
    }

    pub(super) fn member_operation(&self, op: BinaryOp, whole: &Expr, member: &Expr) -> Code {
        let method = if op == BinaryOp::Add {
            "plus_member"
        } else {
            "minus_member"
        };
        let member = self.member(member, &whole.ty);
        self.expr(whole)
            .to(Repr::Dynamic)
            .call(method, member.tokens, Repr::Dynamic)
    }

    fn comparison(&self, op: BinaryOp, left: &Expr, right: &Expr) -> Code {
        use BinaryOp::*;
        if let (
            ExprKind::Builtin(Builtin::TypeOf, first),
            ExprKind::Builtin(Builtin::TypeOf, second),
        ) = (&left.kind, &right.kind)
            && matches!(op, Equal | NotEqual)
        {
            let second = self.tagged(&second[0]);
            let first = self.tagged(&first[0]).to(Repr::Dynamic);
            let same = first.call("has_types_of", quote!(cx, #second), Repr::Bool);
            return if op == Equal {
                same
            } else {
                same.prefixed(quote!(!))
            };
        }
        let (mut left, mut right) = (self.expr(left), self.expr(right));
        let mirrored = left.repr.is_literal() && !right.repr.is_literal();
        if mirrored {
            std::mem::swap(&mut left, &mut right);
        }
        let are_numbers = left.repr.is_number() && right.repr.is_number();
        let method = match (op, mirrored) {
            (InstanceEqual, _) if !are_numbers => "is_same",
            (InstanceNotEqual, _) if !are_numbers => "is_not_same",
            (Equal | InstanceEqual, _) => "equals",
            (Less, false) | (Greater, true) => "less_than",
            (Less, true) | (Greater, false) => "greater_than",
            (LessEqual, false) | (GreaterEqual, true) => "at_most",
            (LessEqual, true) | (GreaterEqual, false) => "at_least",
            _ => "differs_from",
        };
        let is_item = left.repr == Repr::Item && right.repr == Repr::ItemLiteral;
        // Like a NaN, `?` makes each of these false. So `!=` cannot stand for `<>`.
        let operator = match method {
            _ if !are_numbers && !is_item => None,
            "equals" => Some(quote!(==)),
            "less_than" => Some(quote!(<)),
            "greater_than" => Some(quote!(>)),
            "at_most" => Some(quote!(<=)),
            "at_least" => Some(quote!(>=)),
            _ => None,
        };
        let (left, right) = if left.repr.is_integer() && right.repr.is_integer() {
            (left.to(Repr::Integer), right)
        } else if are_numbers {
            let right = if right.repr == Repr::Integer {
                right.to(Repr::Real)
            } else {
                right.real_operand()
            };
            (left.to(Repr::Real), right)
        } else if is_item
            || (left.repr == Repr::Object
                && matches!(
                    method,
                    "equals" | "differs_from" | "is_same" | "is_not_same"
                ))
        {
            (left, right)
        } else {
            (left.to(Repr::Dynamic), right)
        };
        left.compare(method, operator, &right)
    }

    pub(super) fn interval(&self, [low, item, high]: &[Expr; 3], included: [bool; 2]) -> Code {
        let ends = [low, high]
            .into_iter()
            .zip(included)
            .map(|(end, included)| {
                let end = self.expr(end);
                if included {
                    quote!(rt::Included(#end))
                } else {
                    quote!(rt::Excluded(#end))
                }
            });
        self.peek(item)
            .call("within", quote!(#(#ends),*), Repr::Logical)
    }
}

impl Code {
    /// An operand of `DIV` or `MOD`, which cut a real off at the point.
    fn whole(self) -> Self {
        if self.repr.is_integer() {
            self
        } else {
            self.to(Repr::Dynamic)
                .call("truncated", quote!(), Repr::Integer)
        }
    }
}
