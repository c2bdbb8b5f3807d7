//! The bounds of aggregates and the widths of strings.

use express_parser::Diagnostic;
use express_parser::ast::{self, BinaryOp, ExprKind, UnaryOp};

use super::Resolver;
use crate::ir::*;

/// How many constants one bound may look into. Constants can be cyclic.
const FUEL: u32 = 64;

impl Resolver<'_> {
    pub(super) fn bounds(
        &mut self,
        owner: Owner,
        kind: AggregateKind,
        syntax: Option<&ast::Bounds>,
    ) -> (Bound, Bound) {
        let Some(syntax) = syntax else {
            return (Bound::Fixed(0), Bound::Open);
        };
        let bounds = (
            self.bound(owner, &syntax.lower),
            self.bound(owner, &syntax.upper),
        );
        let fault = match bounds {
            (Bound::Open, _) => "the lower bound cannot be `?`".to_owned(),
            (Bound::Fixed(lower), Bound::Fixed(upper)) if lower > upper => {
                format!("the lower bound {lower} is above the upper bound {upper}")
            }
            (Bound::Fixed(..0), _) if kind != AggregateKind::Array => {
                "only an `ARRAY` can have a negative bound".to_owned()
            }
            _ => return bounds,
        };
        self.report(Diagnostic::error(fault).with_label(syntax.lower.span, ""));
        bounds
    }

    fn bound(&mut self, owner: Owner, expr: &ast::Expr) -> Bound {
        if expr.kind == ExprKind::Indeterminate {
            return Bound::Open;
        }
        self.constant(owner, expr)
            .map(Bound::Fixed)
            .unwrap_or_else(|| {
                self.schema.bounds.push(ComputedBound {
                    owner,
                    expr: expr.clone(),
                });
                Bound::Computed(BoundId(self.schema.bounds.len() - 1))
            })
    }

    pub(super) fn width(&mut self, owner: Owner, syntax: Option<&ast::Width>) -> Width {
        let Some(ast::Width { width, fixed }) = syntax else {
            return Width::Any;
        };
        let diagnostic = match self.constant(owner, width).map(u32::try_from) {
            Some(Ok(width @ 1..)) if *fixed => return Width::Exactly(width),
            Some(Ok(width @ 1..)) => return Width::AtMost(width),
            Some(_) => Diagnostic::error(format!("a width must be from 1 to {}", u32::MAX)),
            None => Diagnostic::warning("this width is no constant, and will not be checked"),
        };
        self.report(diagnostic.with_label(width.span, ""));
        Width::Any
    }

    fn constant(&self, owner: Owner, expr: &ast::Expr) -> Option<i64> {
        let entity = if let Owner::Entity(id) = owner {
            Some(id)
        } else {
            None
        };
        self.fold(self.schema.owner_scope(owner), entity, expr, &mut { FUEL })
    }

    /// The attributes of `entity` hide constants of the same name.
    fn fold(
        &self,
        scope: ScopeId,
        entity: Option<EntityId>,
        expr: &ast::Expr,
        fuel: &mut u32,
    ) -> Option<i64> {
        match &expr.kind {
            ExprKind::Integer(value) => Some(*value),
            ExprKind::Unary {
                op: UnaryOp::Plus,
                operand,
            } => self.fold(scope, entity, operand, fuel),
            ExprKind::Unary {
                op: UnaryOp::Minus,
                operand,
            } => self.fold(scope, entity, operand, fuel)?.checked_neg(),
            ExprKind::Chain { first, rest } => rest.iter().try_fold(
                self.fold(scope, entity, first, fuel)?,
                |left, (op, right)| {
                    let right = self.fold(scope, entity, right, fuel)?;
                    match op {
                        BinaryOp::Add => left.checked_add(right),
                        BinaryOp::Subtract => left.checked_sub(right),
                        BinaryOp::Multiply => left.checked_mul(right),
                        BinaryOp::Power if rest.len() == 1 => {
                            left.checked_pow(right.try_into().ok()?)
                        }
                        BinaryOp::Div if left >= 0 && right > 0 => Some(left / right),
                        _ => None,
                    }
                },
            ),
            ExprKind::Name(name) => {
                *fuel = fuel.checked_sub(1)?;
                let hidden = entity.is_some_and(|id| self.schema.member(id, &name.text).is_some());
                match self.schema.lookup(scope, &name.text)? {
                    Declaration::Constant(id) if !hidden => {
                        let constant = &self.schema[id];
                        self.fold(constant.scope, None, &constant.syntax.value, fuel)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
