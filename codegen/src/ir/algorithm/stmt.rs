//! Statements.

use express_parser::Span;
use express_parser::ast::{self, BinaryOp};

use super::scope::Lowerer;
use super::{Counter, Expr, ExprKind, Repeat, Role, Stmt, Ty};

impl Lowerer<'_> {
    /// Statements that cannot be reached are checked and left out.
    pub(super) fn block(&mut self, statements: &[ast::Stmt]) -> Vec<Stmt> {
        let mut block = Vec::new();
        for statement in statements {
            let lowered = self.statement(statement);
            if !Stmt::diverges(&block) {
                block.extend(lowered);
            }
        }
        block
    }

    fn statement(&mut self, statement: &ast::Stmt) -> Vec<Stmt> {
        use ast::StmtKind as Syntax;
        let span = statement.span;
        let lowered = match &statement.kind {
            Syntax::Null => return Vec::new(),
            Syntax::Compound(statements) => return self.block(statements),
            Syntax::Call { name, arguments } => return self.procedure_call(name, arguments, span),
            Syntax::Assign { target, value } => {
                let place = self.place(target);
                let value = self.value_for(value, &place.ty);
                self.check_assignable(&place, target.span);
                Stmt::Assign(place, value)
            }
            Syntax::Alias { name, target, body } => self.nested(|it| it.alias(name, target, body)),
            Syntax::If {
                condition,
                then,
                otherwise,
            } => Stmt::If(
                self.condition(condition),
                self.block(then),
                self.block(otherwise),
            ),
            Syntax::Case {
                selector,
                arms,
                otherwise,
            } => self.nested(|it| it.case(selector, arms, otherwise.as_deref())),
            Syntax::Repeat(repeat) => self.nested(|it| it.repeat(repeat)),
            Syntax::Return(value) => self.return_statement(value.as_ref(), span),
            Syntax::Escape => self.in_loop(Stmt::Escape, "ESCAPE", span),
            Syntax::Skip => self.in_loop(Stmt::Skip, "SKIP", span),
        };
        vec![lowered]
    }

    fn in_loop(&mut self, statement: Stmt, keyword: &str, span: Span) -> Stmt {
        if self.loops == 0 {
            self.error(format!("{keyword} only has a meaning inside REPEAT"), span);
        }
        statement
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Stmt {
        let in_rule = matches!(
            self.schema[self.scope].owner,
            Some(crate::ir::Declaration::Rule(_))
        );
        match (value, self.result.clone()) {
            (Some(value), Some(ty)) => return Stmt::Return(Some(self.value_for(value, &ty))),
            _ if in_rule => self.error("a rule cannot RETURN", span),
            (None, Some(_)) => self.error("a function must RETURN a value", span),
            (Some(_), None) => self.error("a procedure cannot RETURN a value", span),
            (None, None) => Expr::UNSET,
        };
        Stmt::Return(None)
    }

    fn place(&mut self, place: &ast::Place) -> Expr {
        let base = self.name(&place.name);
        self.deeper(place.qualifiers.len(), place.span, |it| {
            it.qualify(base, &place.qualifiers)
        })
    }

    /// Notes that `place` is written to, or reports why it cannot be.
    pub(super) fn check_assignable(&mut self, place: &Expr, span: Span) -> bool {
        let why = match place.root().map(|id| &mut self.variables[id.0]) {
            Some(variable) => match variable.role {
                Role::Own | Role::Reference => {
                    variable.edited |= changes_members(place);
                    return true;
                }
                Role::Counter | Role::Member | Role::Path(_) => {
                    "the variable of a loop cannot be changed"
                }
                Role::Captured => "a function cannot change a variable of the algorithm around it",
            },
            None if place.contains(&|it| matches!(it, ExprKind::Unset)) => return false,
            None => "only a variable, a parameter or a part of one can be changed",
        };
        self.error(why, span);
        false
    }

    fn alias(&mut self, name: &ast::Ident, target: &ast::Place, body: &[ast::Stmt]) -> Stmt {
        let mut place = self.place(target);
        let mut block = Vec::new();
        self.pin_indexes(&mut place, &mut block);
        self.bindings.push((name.text.clone(), place));
        block.extend(self.block(body));
        Stmt::Block(block)
    }

    /// Evaluates the indexes of `place` once, so that an alias keeps meaning the same member.
    fn pin_indexes(&mut self, place: &mut Expr, block: &mut Vec<Stmt>) {
        let parts = match &mut place.kind {
            ExprKind::Attribute(base, _) | ExprKind::Group(base, _) => {
                return self.pin_indexes(base, block);
            }
            ExprKind::Index(parts) => &mut parts[..],
            ExprKind::Range(parts) => &mut parts[..],
            _ => return,
        };
        self.pin_indexes(&mut parts[0], block);
        for index in &mut parts[1..] {
            if !matches!(index.kind, ExprKind::Integer(_)) {
                let id = self.temporary("index", Ty::Integer, Role::Own);
                block.push(Stmt::Let(id, std::mem::replace(index, self.read(id))));
            }
        }
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        arms: &[ast::CaseArm],
        otherwise: Option<&ast::Stmt>,
    ) -> Stmt {
        let selector = self.expr(selector);
        let held = self.temporary("selector", selector.ty.clone(), Role::Own);
        let mut arms: Vec<(Vec<Expr>, _)> = (arms.iter())
            .map(|arm| {
                let labels = arm.labels.iter().map(|it| self.expr_like(it, &selector.ty));
                (labels.collect(), self.statement(&arm.body))
            })
            .collect();
        let otherwise = otherwise.map_or(Vec::new(), |it| self.statement(it));

        let all = |test: fn(&ExprKind) -> bool| {
            arms.iter().flat_map(|arm| &arm.0).all(|it| test(&it.kind))
        };
        if !arms.is_empty()
            && (all(|it| matches!(it, ExprKind::Item(_)))
                || all(|it| matches!(it, ExprKind::String(_)))
                || all(|it| matches!(it, ExprKind::Integer(_))))
        {
            let mut seen = std::collections::HashSet::new();
            arms.retain_mut(|(labels, _)| {
                labels.retain(|label| seen.insert(format!("{:?}", label.kind)));
                !labels.is_empty()
            });
            return Stmt::Match(selector, arms, otherwise);
        }
        let chain = arms
            .into_iter()
            .rfold(otherwise, |otherwise, (labels, then)| {
                let test =
                    |label| Expr::operation(BinaryOp::Equal, self.read(held), label, Ty::Logical);
                let any = ExprKind::Or(labels.into_iter().map(test).collect());
                vec![Stmt::If(Expr::new(any, Ty::Logical), then, otherwise)]
            });
        Stmt::Block(
            [Stmt::Let(held, selector)]
                .into_iter()
                .chain(chain)
                .collect(),
        )
    }

    fn repeat(&mut self, repeat: &ast::Repeat) -> Stmt {
        let counter = repeat.increment.as_ref().map(|increment| {
            let (from, to) = (self.expr(&increment.from), self.expr(&increment.to));
            let step = increment
                .step
                .as_ref()
                .map_or(Expr::integer(1), |it| self.expr(it));
            let ty = match self.numeric(&from.ty, &step.ty) {
                ty @ (Ty::Real | Ty::Number) => self.numeric(&ty, &Ty::Real),
                _ => Ty::Integer,
            };
            let variable = self.declare(&increment.variable.text, ty, Role::Counter);
            Counter {
                variable,
                from,
                to,
                step,
            }
        });
        let while_condition = repeat.while_condition.as_ref().map(|it| self.condition(it));
        let until_condition = repeat.until_condition.as_ref().map(|it| self.condition(it));
        self.loops += 1;
        let body = self.block(&repeat.body);
        self.loops -= 1;
        Stmt::Repeat(Box::new(Repeat {
            counter,
            while_condition,
            until_condition,
            body,
        }))
    }
}

/// Whether the first qualifier of `place` is an index.
fn changes_members(place: &Expr) -> bool {
    match (&place.kind, place.children().first()) {
        (ExprKind::Index(_), Some(base)) if matches!(base.kind, ExprKind::Variable(_)) => true,
        (_, base) => base.is_some_and(|it| changes_members(it)),
    }
}
