use std::iter::Peekable;
use std::vec;

use super::{Builder, Built, Children, Pair, R};
use crate::ast::*;
use crate::{Diagnostic, Span};

/// An expression and its extent, which includes the brackets around it.
struct Operand {
    expr: Expr,
    extent: Span,
}

/// An operator and the operand to its right.
struct Link {
    op: BinaryOp,
    op_span: Span,
    operand: Operand,
}

type Links = Peekable<vec::IntoIter<Link>>;

impl Builder<'_> {
    pub(crate) fn expression(&mut self, pair: Pair) -> Built<Expr> {
        let (first, mut links) = self.operands(pair)?;
        Ok(group(first, &mut links, None, &mut self.faults).expr)
    }

    pub(super) fn optional_expression(&mut self, pair: Option<Pair>) -> Built<Option<Expr>> {
        pair.map(|it| self.expression(it)).transpose()
    }

    pub(super) fn arguments(&mut self, pair: Pair) -> Built<Vec<Expr>> {
        Children::of(pair).map(|it| self.expression(it)).collect()
    }

    fn operands(&mut self, expression: Pair) -> Built<(Operand, Links)> {
        let mut children = Children::of(expression);
        let first = self.operand(children.required())?;
        let mut links = Vec::new();
        while let Some(operator) = children.next() {
            let op = BinaryOp::ALL
                .iter()
                .find(|op| op.symbol() == operator.as_str());
            links.push(Link {
                op: *op.expect("the grammar has no other operator"),
                op_span: self.span(&operator),
                operand: self.operand(children.required())?,
            });
        }
        Ok((first, links.into_iter().peekable()))
    }

    fn operand(&mut self, pair: Pair) -> Built<Operand> {
        let extent = self.span(&pair);
        let mut children = Children::of(pair);
        let unary = children.next_if(R::unary_operator);
        let mut expr = self.primary(&mut children)?;
        let qualifiers = self.qualifiers(children)?;
        if !qualifiers.is_empty() {
            let span = if unary.is_some() {
                expr.span.to(extent)
            } else {
                extent
            };
            expr = Expr {
                kind: ExprKind::Qualified {
                    base: Box::new(expr),
                    qualifiers,
                },
                span,
            };
        }
        if let Some(unary) = unary {
            let op = match unary.as_str() {
                "+" => UnaryOp::Plus,
                "-" => UnaryOp::Minus,
                _ => UnaryOp::Not,
            };
            expr = Expr {
                kind: ExprKind::Unary {
                    op,
                    operand: Box::new(expr),
                },
                span: extent,
            };
        }
        Ok(Operand { expr, extent })
    }

    fn primary(&mut self, operand: &mut Children) -> Built<Expr> {
        let pair = operand.required();
        let mut span = self.span(&pair);
        let kind = match pair.as_rule() {
            R::expression => return self.expression(pair),
            R::name => match operand.next_if(R::arguments) {
                Some(arguments) => {
                    span = span.to(self.span(&arguments));
                    let name = self.ident(pair);
                    self.arguments(arguments)
                        .map(|arguments| ExprKind::Call { name, arguments })
                }
                None => Ok(ExprKind::Name(self.ident(pair))),
            },
            R::query => self.query(Children::of(pair)),
            R::aggregate => self.aggregate(Children::of(pair)),
            R::interval => self.interval(pair),
            _ => self.literal(pair),
        }?;
        Ok(Expr { kind, span })
    }

    pub(super) fn qualifiers(&mut self, rest: Children) -> Built<Vec<Qualifier>> {
        rest.map(|pair| {
            let sign = pair.as_str().as_bytes()[0];
            let mut children = Children::of(pair);
            Ok(match (sign, children.required(), children.next()) {
                (b'.', name, _) => Qualifier::Attribute(self.ident(name)),
                (b'\\', name, _) => Qualifier::Group(self.ident(name)),
                (_, index, None) => Qualifier::Index(self.expression(index)?),
                (_, first, Some(last)) => {
                    Qualifier::Range(self.expression(first)?, self.expression(last)?)
                }
            })
        })
        .collect()
    }

    fn query(&mut self, mut children: Children) -> Built<ExprKind> {
        Ok(ExprKind::Query(Box::new(Query {
            variable: self.ident(children.required()),
            source: self.expression(children.required())?,
            condition: self.expression(children.required())?,
        })))
    }

    fn aggregate(&mut self, children: Children) -> Built<ExprKind> {
        let elements = children.map(Children::of).map(|mut element| {
            Ok(Element {
                value: self.expression(element.required())?,
                repetition: self.optional_expression(element.next())?,
            })
        });
        elements.collect::<Built<_>>().map(ExprKind::Aggregate)
    }

    fn interval(&mut self, pair: Pair) -> Built<ExprKind> {
        let span = self.span(&pair);
        let malformed = |at: Span| {
            Diagnostic::error("an interval takes three values with `<` or `<=` between them")
                .with_label(at, "")
                .with_help("write it like `{0 <= x < 10}`")
        };
        let (first, mut links) = self.operands(Children::of(pair).required())?;
        let sides = Some(Precedence::Comparison);
        let low = group(first, &mut links, sides, &mut self.faults).expr;
        let mut next_side = || match links.next() {
            Some(Link {
                op: op @ (BinaryOp::Less | BinaryOp::LessEqual),
                operand,
                ..
            }) => Ok((
                op == BinaryOp::LessEqual,
                group(operand, &mut links, sides, &mut self.faults).expr,
            )),
            other => Err(malformed(other.map_or(span, |link| link.op_span))),
        };
        let (low_inclusive, item) = next_side()?;
        let (high_inclusive, high) = next_side()?;
        match links.next() {
            Some(extra) => Err(malformed(extra.op_span)),
            None => Ok(ExprKind::Interval(Box::new(Interval {
                low,
                low_inclusive,
                item,
                high_inclusive,
                high,
            }))),
        }
    }
}

/// Joins to `left` the links that bind more tightly than `floor`.
fn group(
    mut left: Operand,
    links: &mut Links,
    floor: Option<Precedence>,
    faults: &mut Vec<Diagnostic>,
) -> Operand {
    while let Some(level) = links
        .peek()
        .map(|link| link.op.precedence())
        .filter(|level| Some(*level) > floor)
    {
        let mut span = left.extent;
        let mut rest: Vec<(BinaryOp, Expr)> = Vec::new();
        while let Some(link) = links.next_if(|link| link.op.precedence() == level) {
            if let [(previous, _)] = &rest[..] {
                let fault = previous.needs_brackets_before(link.op);
                faults.extend(fault.map(|it| it.with_label(link.op_span, "")));
            }
            let right = group(link.operand, links, Some(level), faults);
            span = span.to(right.extent);
            rest.push((link.op, right.expr));
        }
        let kind = ExprKind::Chain {
            first: Box::new(left.expr),
            rest,
        };
        left = Operand {
            expr: Expr { kind, span },
            extent: span,
        };
    }
    left
}

impl BinaryOp {
    /// The error, with no place yet, if `next` cannot follow this operator in one
    /// [chain](ExprKind::Chain). That is so for two comparisons, and for two powers.
    pub fn needs_brackets_before(self, next: Self) -> Option<Diagnostic> {
        let help = match self.precedence() {
            level if level != next.precedence() => return None,
            Precedence::Power => "write `(a ** b) ** c` or `a ** (b ** c)`",
            Precedence::Comparison => {
                "`AND` and `OR` bind more tightly than comparisons: write `(a < b) AND (b < c)`"
            }
            _ => return None,
        };
        let message = format!(
            "`{}` cannot follow `{}` without brackets",
            next.symbol(),
            self.symbol()
        );
        Some(Diagnostic::error(message).with_help(help))
    }
}
