//! Parameters and locals, and the variables that a nested algorithm takes from those around it.

use express_parser::ast;

use super::scope::Lowerer;
use super::{Algorithm, Expr, ExprKind, Role, Stmt, Ty, VariableId};
use crate::ir::{AggregateKind, Declaration, Schema, ScopeId};

/// A parameter or a local of the algorithm that has the scope.
#[derive(Clone, PartialEq)]
pub(super) struct Capture {
    scope: ScopeId,
    key: String,
}

/// The variables that the algorithm with `scope` takes as further parameters: those of the
/// algorithms around it whose names occur in anything nested there.
pub(super) fn captures(schema: &Schema, scope: ScopeId) -> Vec<(Capture, &ast::Ident, Ty)> {
    let outward =
        |scope: ScopeId| std::iter::successors(schema[scope].parent, |&it| schema[it].parent);
    let mut found = Vec::new();
    for outer in outward(scope) {
        let (parameters, body) = match schema[outer].owner {
            Some(Declaration::Function(id)) => {
                (&schema[id].syntax.parameters[..], &schema[id].syntax.body)
            }
            Some(Declaration::Procedure(id)) => {
                (&schema[id].syntax.parameters[..], &schema[id].syntax.body)
            }
            Some(Declaration::Rule(id)) => (&[][..], &schema[id].syntax.body),
            _ => continue,
        };
        let is_nested = |scope: ScopeId| outward(scope).any(|it| it == outer);
        let functions = schema.functions.iter().filter(|it| is_nested(it.scope));
        let procedures = schema.procedures.iter().filter(|it| is_nested(it.scope));
        let text: String = (functions.map(|it| it.syntax.to_string()))
            .chain(procedures.map(|it| it.syntax.to_string()))
            .collect();
        let variables = (parameters.iter().map(|it| (&it.name, &it.ty)))
            .chain(body.locals.iter().map(|it| (&it.name, &it.ty)));
        for (name, ty) in variables {
            if text
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| name.is(word))
            {
                let capture = Capture {
                    scope: outer,
                    key: name.key(),
                };
                found.push((capture, name, Ty::outline(schema, outer, ty)));
            }
        }
    }
    // Outermost first, so that inner names hide outer ones.
    found.reverse();
    found
}

impl Lowerer<'_> {
    pub(super) fn algorithm(
        mut self,
        parameters: &[ast::Parameter],
        result: Option<&ast::Type>,
        body: &ast::Body,
    ) -> Algorithm {
        let mut ids = Vec::new();
        let statements = self.checked(|it| {
            let mut statements = it.parameters(parameters, result.is_some(), &mut ids);
            it.result = result.map(|ty| it.declared_type(ty));
            statements.extend(it.body(body));
            statements
        });
        Algorithm {
            variables: self.variables,
            parameters: ids,
            result: self.result,
            statements: statements.unwrap_or_else(|| vec![Stmt::Fault]),
            ..Algorithm::default()
        }
    }

    /// Declares the parameters and adds them to `ids`. The statements rebase those that are arrays.
    fn parameters(
        &mut self,
        parameters: &[ast::Parameter],
        is_function: bool,
        ids: &mut Vec<VariableId>,
    ) -> Vec<Stmt> {
        let role = if is_function {
            Role::Captured
        } else {
            Role::Reference
        };
        let mut captured = Vec::new();
        for (capture, name, ty) in captures(self.schema, self.scope) {
            let id = self.declare(&name.text, ty, role);
            self.capturable.push((capture, id));
            captured.push(id);
        }
        *ids = (parameters.iter())
            .map(|it| {
                let role = if it.var { Role::Reference } else { Role::Own };
                self.declare_own(&it.name, Ty::outline(self.schema, self.scope, &it.ty), role)
            })
            .collect();
        // Bounds may name any parameter, so they come second.
        let mut statements = Vec::new();
        for (parameter, &id) in parameters.iter().zip(&*ids) {
            let ty = self.declared_type(&parameter.ty);
            let rebased = self.convert(self.read(id), &ty);
            self.variables[id.0].ty = ty;
            if matches!(rebased.kind, ExprKind::Convert(_)) {
                statements.push(Stmt::Assign(self.read(id), rebased));
            }
        }
        ids.extend(captured);
        for id in ids {
            // The caller may go on to change the members in place.
            let variable = &mut self.variables[id.0];
            variable.edited = variable.role == Role::Reference;
        }
        statements
    }

    fn declare_own(&mut self, name: &ast::Ident, ty: Ty, role: Role) -> VariableId {
        let capture = Capture {
            scope: self.scope,
            key: name.key(),
        };
        if self.captured(&capture).is_some() {
            self.error(format!("`{name}` is declared twice"), name.span);
        }
        let id = self.declare(&name.text, ty, role);
        self.capturable.push((capture, id));
        id
    }

    pub(super) fn captured(&self, capture: &Capture) -> Option<VariableId> {
        let found = self.capturable.iter().find(|(it, _)| it == capture);
        found.map(|(_, id)| *id)
    }

    /// The locals and the statements.
    pub(super) fn body(&mut self, body: &ast::Body) -> Vec<Stmt> {
        let ids: Vec<_> = (body.locals.iter())
            .map(|it| {
                self.declare_own(
                    &it.name,
                    Ty::outline(self.schema, self.scope, &it.ty),
                    Role::Own,
                )
            })
            .collect();
        for (local, id) in body.locals.iter().zip(&ids) {
            self.variables[id.0].ty = self.declared_type(&local.ty);
        }
        let mut values = Vec::new();
        for (local, id) in body.locals.iter().zip(&ids) {
            let ty = self.variables[id.0].ty.clone();
            values.push(
                local
                    .initial
                    .as_ref()
                    .map(|value| self.value_for(value, &ty)),
            );
        }
        let rest = self.block(&body.statements);

        // A local that is read before its turn exists from the start, as `?`.
        let (mut early, mut statements) = (Vec::new(), Vec::new());
        let values: Vec<_> = (values.into_iter().zip(&ids))
            .map(|(value, &id)| value.unwrap_or_else(|| self.blank(id)))
            .collect();
        for (position, &id) in ids.iter().enumerate() {
            let value = values[position].clone();
            if values[..=position].iter().any(|it| it.mentions(id)) {
                early.push(Stmt::Let(id, Expr::UNSET));
                statements.push(Stmt::Assign(self.read(id), value));
            } else {
                statements.push(Stmt::Let(id, value));
            }
        }
        early.into_iter().chain(statements).chain(rest).collect()
    }

    /// The first value of a local that is given none. An array has its places from the start.
    fn blank(&self, id: VariableId) -> Expr {
        let variable = &self.variables[id.0];
        if variable.edited
            && let Some(array) = variable.ty.as_aggregate(self.schema)
            && array.kind == Some(AggregateKind::Array)
            && let (Some(lower), Some(upper)) = (array.lower.clone(), array.upper.clone())
        {
            return Expr::new(
                ExprKind::BlankArray(Box::new([lower, upper])),
                variable.ty.clone(),
            );
        }
        Expr::UNSET
    }
}
