//! Rules that only limit `SELF` to a range of numbers. For these we can tell whether one implies another.

use express_parser::ast::{BinaryOp, Expr, ExprKind, UnaryOp};

/// A limit, and whether the limit itself is allowed.
type End = (f64, bool);

/// The numbers that a rule allows.
struct Range {
    low: End,
    high: End,
}

impl Range {
    /// For `SELF > 0` and `{0 <= SELF < 1}` and the like.
    fn of(rule: &Expr) -> Option<Self> {
        let (mut low, mut high) = ((f64::NEG_INFINITY, true), (f64::INFINITY, true));
        match &rule.kind {
            ExprKind::Interval(it) if it.item.kind == ExprKind::SelfValue => {
                low = (number(&it.low)?, it.low_inclusive);
                high = (number(&it.high)?, it.high_inclusive);
            }
            ExprKind::Chain { first, rest } if first.kind == ExprKind::SelfValue => match &rest[..]
            {
                [(BinaryOp::Greater, limit)] => low = (number(limit)?, false),
                [(BinaryOp::GreaterEqual, limit)] => low = (number(limit)?, true),
                [(BinaryOp::Less, limit)] => high = (number(limit)?, false),
                [(BinaryOp::LessEqual, limit)] => high = (number(limit)?, true),
                _ => return None,
            },
            _ => return None,
        }
        Some(Self { low, high })
    }

    fn includes(&self, other: &Self) -> bool {
        (-self.low.0, self.low.1) >= (-other.low.0, other.low.1) && self.high >= other.high
    }
}

/// Whether whatever satisfies `old` is known to satisfy `new`.
pub(super) fn is_no_stricter(old: &Expr, new: &Expr) -> bool {
    Range::of(old)
        .zip(Range::of(new))
        .is_some_and(|(old, new)| new.includes(&old))
}

fn number(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        ExprKind::Integer(value) => i32::try_from(*value).ok().map(f64::from),
        ExprKind::Real(value) => Some(*value),
        ExprKind::Unary {
            op: UnaryOp::Minus,
            operand,
        } => number(operand).map(|value| -value),
        _ => None,
    }
}
