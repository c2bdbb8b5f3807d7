//! Operators and the types of their results.

use express_parser::ast::{self, BinaryOp, UnaryOp};

use super::scope::Lowerer;
use super::{Expr, ExprKind, QueryUse, Ty};
use crate::ir::AggregateKind;

impl Lowerer<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &ast::Expr) -> Expr {
        match op {
            UnaryOp::Plus => self.expr(operand),
            UnaryOp::Not => Expr::new(
                ExprKind::Not(Box::new(self.condition(operand))),
                Ty::Logical,
            ),
            UnaryOp::Minus => {
                let operand = self.expr(operand);
                let ty = self.numeric(&operand.ty, &Ty::Integer);
                match operand.kind {
                    ExprKind::Integer(value) => Expr::integer(-value),
                    ExprKind::Real(value) => Expr::new(ExprKind::Real(-value), ty),
                    _ => Expr::new(ExprKind::Negate(Box::new(operand)), ty),
                }
            }
        }
    }

    pub(super) fn chain(&mut self, first: &ast::Expr, rest: &[(BinaryOp, ast::Expr)]) -> Expr {
        if let [(previous, _), (op, operand), ..] = rest
            && let Some(error) = previous.needs_brackets_before(*op)
        {
            return self.report(error, first.span.to(operand.span));
        }
        let mut left = self.expr(first);
        for (op, syntax) in rest {
            let right = match op {
                BinaryOp::In => self.expr_like(syntax, &Ty::aggregate(None, left.ty.clone())),
                _ => self.expr_like(syntax, &left.ty),
            };
            if matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Xor) {
                self.expect_logical(&left, first.span);
                self.expect_logical(&right, syntax.span);
            }
            left = match op {
                BinaryOp::In => self.membership(left, right, first.span),
                BinaryOp::Multiply => {
                    self.check_type_names([(&left, first), (&right, syntax)]);
                    self.binary(*op, left, right)
                }
                _ => self.binary(*op, left, right),
            };
        }
        left
    }

    fn binary(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        use BinaryOp::*;
        let ty = match op {
            And | Or => return junction(op, left, right),
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
                return self.comparison(op, left, right);
            }
            InstanceEqual | InstanceNotEqual | In | Like | Xor => Ty::Logical,
            Add | Subtract | Multiply => return self.arithmetic(op, left, right),
            Divide => Ty::Real,
            Div | Mod => Ty::Integer,
            Power => match (self.numeric(&left.ty, &right.ty), &right.kind) {
                (Ty::Integer, ExprKind::Integer(0..)) => Ty::Integer,
                (Ty::Real, _) => Ty::Real,
                _ => Ty::Number,
            },
            Combine => return self.combine(left, right),
        };
        Expr::operation(op, left, right, ty)
    }

    /// The type of a sum or a product of numbers.
    pub(super) fn numeric(&self, left: &Ty, right: &Ty) -> Ty {
        match (left.shape(self.schema), right.shape(self.schema)) {
            (Ty::Integer, Ty::Integer) => Ty::Integer,
            (Ty::Integer | Ty::Real | Ty::Number, Ty::Real)
            | (Ty::Real, Ty::Integer | Ty::Number) => Ty::Real,
            (Ty::Integer | Ty::Number, Ty::Integer | Ty::Number) => Ty::Number,
            _ => Ty::Any,
        }
    }

    fn comparison(&self, op: BinaryOp, mut left: Expr, right: Expr) -> Expr {
        use BinaryOp::*;
        if let (ExprKind::Query(wanted @ QueryUse::Count, ..), ExprKind::Integer(limit)) =
            (&mut left.kind, &right.kind)
        {
            *wanted = match (op, limit) {
                (Equal | LessEqual, 0) | (Less, 1) => QueryUse::None,
                (NotEqual | Greater, 0) | (GreaterEqual, 1) => QueryUse::Any,
                _ => QueryUse::Count,
            };
            if *wanted != QueryUse::Count {
                return Expr::new(left.kind, Ty::Logical);
            }
        }
        let [left, right] = match op {
            Equal | NotEqual => [left, right],
            _ => self.ordered([left, right]),
        };
        Expr::operation(op, left, right, Ty::Logical)
    }

    fn arithmetic(&self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let schema = self.schema;
        if op == BinaryOp::Add
            && let (Some(head), Some(tail)) =
                (self.constant_text(&left), self.constant_text(&right))
        {
            return Expr::new(ExprKind::String(format!("{head}{tail}")), Ty::String);
        }
        let ty = match (left.ty.shape(schema), right.ty.shape(schema)) {
            (Ty::Aggregate(whole), _)
                if op != BinaryOp::Multiply && self.is_member(&whole.member, &right.ty) =>
            {
                let ty = Ty::aggregate(whole.kind, whole.member.clone());
                return Expr::new(ExprKind::MemberOperation(op, Box::new([left, right])), ty);
            }
            (Ty::Aggregate(first), Ty::Aggregate(second)) => {
                let is_set = [first.kind, second.kind].contains(&Some(AggregateKind::Set));
                let kind = match op {
                    BinaryOp::Multiply if is_set => Some(AggregateKind::Set),
                    BinaryOp::Multiply => Some(AggregateKind::Bag),
                    _ => first.kind.or(second.kind),
                };
                Ty::aggregate(kind, first.member.clone())
            }
            (Ty::Aggregate(it), _) if op != BinaryOp::Multiply => {
                Ty::aggregate(it.kind, it.member.clone())
            }
            (Ty::Aggregate(it), _) | (_, Ty::Aggregate(it)) => {
                Ty::aggregate(None, it.member.clone())
            }
            (text @ (Ty::String | Ty::Binary), _) | (_, text @ (Ty::String | Ty::Binary)) => text,
            _ => self.numeric(&left.ty, &right.ty),
        };
        Expr::operation(op, left, right, ty)
    }

    /// Whether an operand that could be an aggregate is meant as one member all the same.
    fn is_member(&self, member: &Ty, operand: &Ty) -> bool {
        let schema = self.schema;
        let depth = member.depth(schema);
        if depth > 0 {
            return depth == operand.depth(schema);
        }
        member.is_open(schema) && operand.is_open(schema) && !operand.is_instance(schema)
    }

    fn combine(&self, left: Expr, right: Expr) -> Expr {
        let schema = self.schema;
        let ty = match (&left.ty, &right.ty) {
            (&Ty::Entity(Some(first)), &Ty::Entity(Some(second))) if schema.is_a(first, second) => {
                left.ty.clone()
            }
            (_, Ty::Entity(_)) => right.ty.clone(),
            _ => Ty::Entity(None),
        };
        match (left.kind, right.kind) {
            (
                ExprKind::Construct(mut entities, mut values),
                ExprKind::Construct(more, more_values),
            ) => {
                for entity in more {
                    entities.retain(|&it| !schema.is_a(entity, it));
                    if !entities.iter().any(|&it| schema.is_a(it, entity)) {
                        entities.push(entity);
                    }
                }
                entities.sort();
                values.extend(more_values);
                Expr::new(ExprKind::Construct(entities, values), ty)
            }
            (first, second) => Expr::operation(
                BinaryOp::Combine,
                Expr::new(first, left.ty),
                Expr::new(second, right.ty),
                ty,
            ),
        }
    }
}

/// `AND` or `OR`, with operands of the same operator flattened into it.
fn junction(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    let operands = [left, right]
        .into_iter()
        .flat_map(|operand| match (op, operand.kind) {
            (BinaryOp::And, ExprKind::And(parts)) | (BinaryOp::Or, ExprKind::Or(parts)) => parts,
            (_, kind) => vec![Expr::new(kind, operand.ty)],
        });
    let kind = match op {
        BinaryOp::And => ExprKind::And(operands.collect()),
        _ => ExprKind::Or(operands.collect()),
    };
    Expr::new(kind, Ty::Logical)
}
