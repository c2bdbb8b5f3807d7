//! `NOT`, `AND` and `OR`: on `bool` where UNKNOWN cannot occur or does not matter.

use quote::quote;

use super::Emitter;
use super::code::{Binding, Code, Repr};
use crate::ir::AttributeId;
use crate::ir::algorithm::{Attributes, Builtin, Expr, ExprKind};

impl Emitter<'_> {
    /// Whether the value is TRUE.
    pub(super) fn condition(&self, expr: &Expr) -> Code {
        match &expr.kind {
            ExprKind::And(operands) | ExprKind::Or(operands) => {
                let is_and = matches!(expr.kind, ExprKind::And(_));
                let operands = significant(operands, is_and).map(|it| self.condition(it));
                let joined = operands.reduce(|left, right| join_bools(left, &right, is_and));
                joined.unwrap_or_else(|| Code::logical(Some(is_and)).to(Repr::Bool))
            }
            ExprKind::Not(operand) if !matches!(operand.kind, ExprKind::Not(_)) => {
                match self.truth(operand) {
                    code if code.repr == Repr::Bool => code.prefixed(quote!(!)),
                    code => code.call("is_false", quote!(), Repr::Bool),
                }
            }
            _ => self.expr(expr).to(Repr::Bool),
        }
    }

    /// Whether the value is anything but TRUE.
    pub(super) fn unless(&self, expr: &Expr) -> Code {
        match &expr.kind {
            ExprKind::Not(operand) => match self.truth(operand) {
                code if code.repr == Repr::Bool => code,
                code => code
                    .call("is_false", quote!(), Repr::Bool)
                    .prefixed(quote!(!)),
            },
            _ => self.condition(expr).prefixed(quote!(!)),
        }
    }

    /// The value as a `bool` if it has two states, and else as a `Logical`.
    pub(super) fn truth(&self, expr: &Expr) -> Code {
        match self.expr(expr) {
            code if matches!(code.repr, Repr::Bool | Repr::LogicalLiteral(Some(_))) => {
                code.to(Repr::Bool)
            }
            code => code.to(Repr::Logical),
        }
    }

    pub(super) fn not(&self, operand: &Expr) -> Code {
        match &operand.kind {
            ExprKind::Not(inner) => self.truth(inner),
            ExprKind::Logical(value) => Code::logical(value.map(|value| !value)),
            _ => self.truth(operand).prefixed(quote!(!)),
        }
    }

    /// Operands that are all cheap `Logical`s are all evaluated, so that a finding shows each.
    pub(super) fn junction(&self, operands: &[Expr], is_and: bool) -> Code {
        let operands = Vec::from_iter(significant(operands, is_and));
        let codes = Vec::from_iter(operands.iter().map(|it| self.truth(it)));
        let are_all = |repr| codes.iter().all(|it| it.repr == repr);
        let join = if are_all(Repr::Bool) {
            join_bools
        } else if are_all(Repr::Logical) && !operands.iter().skip(1).any(|it| self.is_costly(it)) {
            join_logicals
        } else {
            let name = if is_and { quote!(and) } else { quote!(or) };
            return Code::atom(quote!(rt::#name!(#(#codes),*)), Repr::Logical);
        };
        let joined = codes
            .into_iter()
            .reduce(|left, right| join(left, &right, is_and));
        joined.unwrap_or_else(|| Code::logical(Some(is_and)))
    }

    /// Whether it is cheap, and reads nothing that a subtype derives.
    pub(super) fn is_direct(&self, expr: &Expr) -> bool {
        let attributes = &self.cx.schema.attributes;
        let is_overridden = |&id: &AttributeId| {
            attributes
                .iter()
                .any(|it| it.redeclares == Some(id) && it.is_derived())
        };
        let may_be_derived = |kind: &ExprKind| matches!(kind, ExprKind::Attribute(_, Attributes::Among(ids)) if ids.iter().any(is_overridden));
        !self.is_costly(expr) && !expr.contains(&may_be_derived)
    }

    /// Whether evaluating it may take more than reading a few values from the store.
    pub(super) fn is_costly(&self, expr: &Expr) -> bool {
        use ExprKind::*;
        let schema = self.cx.schema;
        expr.contains(&|kind| match kind {
            Attribute(_, Attributes::Among(ids)) => ids.iter().any(|&id| !schema[id].is_explicit()),
            Attribute(..) | Call(..) | Constant(_) | Construct(..) | Population(_) => true,
            Aggregate(_) | Query(..) | UsedIn(..) | Faulty => true,
            Builtin(builtin, _) => {
                use self::Builtin::*;
                matches!(
                    builtin,
                    Format | RolesOf | TypeOf | UsedIn | ValueIn | ValueUnique
                )
            }
            Operation(op, _) => *op == express_parser::ast::BinaryOp::In,
            _ => false,
        })
    }
}

/// The operands but for literals that change nothing, as a test of an unknown type name leaves.
fn significant(operands: &[Expr], is_and: bool) -> impl Iterator<Item = &Expr> {
    let is_neutral =
        move |it: &Expr| matches!(it.kind, ExprKind::Logical(Some(value)) if value == is_and);
    operands.iter().filter(move |it| !is_neutral(it))
}

fn join_bools(left: Code, right: &Code, is_and: bool) -> Code {
    if is_and {
        left.infix(quote!(&&), Binding::LazyAnd, right)
    } else {
        left.infix(quote!(||), Binding::LazyOr, right)
    }
}

fn join_logicals(left: Code, right: &Code, is_and: bool) -> Code {
    if is_and {
        left.infix(quote!(&), Binding::And, right)
    } else {
        left.infix(quote!(|), Binding::Or, right)
    }
}
