//! Lowers literals, initializers and queries, and hands other expressions to their own modules.

use express_parser::{Diagnostic, Span, ast};

use super::scope::Lowerer;
use super::{Expr, ExprKind, QueryUse, Role, Ty};

/// How deep the Rust for one expression may nest. Printers and compilers recurse over it.
const MAX_DEPTH: usize = 250;

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        use ast::ExprKind as Syntax;
        let (kind, ty) = match &expr.kind {
            Syntax::Integer(value) => (ExprKind::Integer(*value), Ty::Integer),
            Syntax::Real(value) => (ExprKind::Real(*value), Ty::Real),
            Syntax::String(text) => (ExprKind::String(text.clone()), Ty::String),
            Syntax::Binary(digits) => (ExprKind::Binary(digits.clone()), Ty::Binary),
            Syntax::Logical(value) => (ExprKind::Logical(*value), Ty::Logical),
            Syntax::Indeterminate => return Expr::UNSET,
            Syntax::Pi => (ExprKind::Pi, Ty::Real),
            Syntax::ConstE => (ExprKind::E, Ty::Real),
            Syntax::SelfValue => match self.this.clone() {
                Some(ty) => (ExprKind::This, ty),
                None => {
                    return self.error("SELF only has a meaning in an entity or a type", expr.span);
                }
            },
            Syntax::Name(name) => return self.name(name),
            Syntax::Call { name, arguments } => return self.call(name, arguments, expr.span),
            Syntax::Qualified { base, qualifiers } => {
                return self.deeper(qualifiers.len(), expr.span, |it| {
                    it.qualified(base, qualifiers)
                });
            }
            Syntax::Unary { op, operand } => return self.unary(*op, operand),
            Syntax::Chain { first, rest } => {
                return self.deeper(rest.len(), expr.span, |it| it.chain(first, rest));
            }
            Syntax::Aggregate(elements) => return self.initializer(elements, &Ty::Any),
            Syntax::Interval(interval) => return self.interval(interval),
            Syntax::Query(query) => return self.query(query),
        };
        Expr::new(kind, ty)
    }

    pub(super) fn deeper(
        &mut self,
        levels: usize,
        span: Span,
        lower: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        if self.depth + levels > MAX_DEPTH {
            let message = format!("this expression has more than {MAX_DEPTH} operators in a row");
            let error =
                Diagnostic::error(message).with_help("split it with brackets or a function");
            return self.report(error, span);
        }
        self.depth += levels;
        let result = lower(self);
        self.depth -= levels;
        result
    }

    /// Lowers `expr` where a value of type `expected` belongs, which says whose item a name is.
    pub(super) fn expr_like(&mut self, expr: &ast::Expr, expected: &Ty) -> Expr {
        let schema = self.schema;
        match (&expr.kind, expected.enumeration(schema)) {
            (ast::ExprKind::Aggregate(elements), _) => {
                self.initializer(elements, &expected.member(schema))
            }
            (ast::ExprKind::Name(name), Some(enumeration)) => {
                let mut value = self.name(name);
                if let ExprKind::Item(item) = value.kind {
                    if schema[item].enumerations.contains(&enumeration) {
                        value.ty = Ty::Named(enumeration);
                    } else {
                        let message =
                            format!("`{}` has no item `{name}`", schema[enumeration].name);
                        self.report(Diagnostic::warning(message), name.span);
                    }
                }
                value
            }
            _ => self.expr(expr),
        }
    }

    /// An expression that must be TRUE, FALSE or UNKNOWN.
    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        let value = self.expr(expr);
        self.expect_logical(&value, expr.span);
        value
    }

    pub(super) fn expect_logical(&mut self, value: &Expr, span: Span) {
        if !matches!(value.ty.shape(self.schema), Ty::Logical) && !value.ty.is_open(self.schema) {
            let found = value.ty.noun(self.schema);
            self.error(format!("expected a logical value, found {found}"), span);
        }
    }

    fn initializer(&mut self, elements: &[ast::Element], expected: &Ty) -> Expr {
        let members: Vec<_> = (elements.iter())
            .map(|element| {
                let times = element.repetition.as_ref().map(|times| self.expr(times));
                (self.expr_like(&element.value, expected), times)
            })
            .collect();
        let member = match &members[..] {
            [(only, _)] => only.ty.clone(),
            _ => Ty::Any,
        };
        Expr::new(ExprKind::Aggregate(members), Ty::aggregate(None, member))
    }

    fn interval(&mut self, interval: &ast::Interval) -> Expr {
        let item = self.expr(&interval.item);
        let low = self.expr_like(&interval.low, &item.ty);
        let high = self.expr_like(&interval.high, &item.ty);
        let parts = self.ordered([low, item, high]);
        let ends = [interval.low_inclusive, interval.high_inclusive];
        Expr::new(ExprKind::Interval(Box::new(parts), ends), Ty::Logical)
    }

    /// Replaces enumeration items by their positions, for `<` and its like.
    pub(super) fn ordered<const N: usize>(&self, parts: [Expr; N]) -> [Expr; N] {
        match parts
            .iter()
            .find_map(|part| part.ty.enumeration(self.schema))
        {
            Some(ty) => {
                parts.map(|it| Expr::new(ExprKind::Position(Box::new(it), ty), Ty::Integer))
            }
            None => parts,
        }
    }

    fn query(&mut self, query: &ast::Query) -> Expr {
        let source = self.expr(&query.source);
        if source.kind == ExprKind::Unset {
            // The members are unknown, so nothing can be said of their attributes.
            return self.nested(|it| {
                it.bindings.push((query.variable.text.clone(), Expr::UNSET));
                it.condition(&query.condition);
                Expr::UNSET
            });
        }
        let aggregate = source.ty.as_aggregate(self.schema);
        if aggregate.is_none() && !source.ty.is_open(self.schema) {
            let message = format!(
                "QUERY needs an aggregate, and this is {}",
                source.ty.noun(self.schema)
            );
            let warning = Diagnostic::warning(message).with_help("the result is always `?`");
            self.report(warning, query.source.span);
        }
        let member = source.ty.member(self.schema);
        let ty = Ty::aggregate(aggregate.and_then(|it| it.kind), member.clone());
        self.nested(|it| {
            let variable = it.declare(&query.variable.text, member, Role::Member);
            let parts = Box::new([source, it.condition(&query.condition)]);
            Expr::new(ExprKind::Query(QueryUse::Members, variable, parts), ty)
        })
    }
}
