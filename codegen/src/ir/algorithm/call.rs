//! Calls of functions, procedures and entity constructors.

use express_parser::{Diagnostic, Span, ast};

use super::body::captures;
use super::builtin::BUILTINS;
use super::scope::Lowerer;
use super::{Argument, Callee, Expr, ExprKind, Role, Stmt, Ty};
use crate::ir::{Declaration, EntityId, FunctionId, ScopeId};
use crate::suggest::with_suggestion;

/// The label of the `GENERIC` at the core of `ty`, and how many aggregates are around it.
fn generic_label(ty: &ast::Type) -> Option<(&ast::Ident, usize)> {
    let member = match &ty.kind {
        ast::TypeKind::Generic(label) => return label.as_ref().map(|label| (label, 0)),
        ast::TypeKind::Aggregate(aggregate) => &aggregate.element,
        ast::TypeKind::GenericAggregate { element, .. } => element,
        _ => return None,
    };
    generic_label(member).map(|(label, depth)| (label, depth + 1))
}

/// `ty` with `core` in place of its innermost type.
fn with_core(ty: &Ty, core: Ty) -> Ty {
    match ty {
        Ty::Aggregate(it) => Ty::aggregate(it.kind, with_core(&it.member, core)),
        _ => core,
    }
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, name: &ast::Ident, arguments: &[ast::Expr], span: Span) -> Expr {
        if let Some(&(builtin, _, count)) = BUILTINS.iter().find(|it| name.is(it.1)) {
            if !self.has_count(name, count, arguments, span) {
                return Expr::UNSET;
            }
            return self.builtin(builtin, arguments);
        }
        match self.schema.lookup(self.scope, &name.text) {
            Some(Declaration::Function(id)) => self.function_call(id, name, arguments, span),
            Some(Declaration::Entity(id)) => self.construct(id, name, arguments, span),
            found => {
                let mut names = self
                    .declared(|it| matches!(it, Declaration::Function(_) | Declaration::Entity(_)));
                names.extend(BUILTINS.iter().map(|it| it.1));
                self.not_callable(name, found, "function", names, arguments);
                Expr::UNSET
            }
        }
    }

    fn not_callable(
        &mut self,
        name: &ast::Ident,
        found: Option<Declaration>,
        noun: &str,
        candidates: Vec<&str>,
        arguments: &[ast::Expr],
    ) {
        let error = match found {
            Some(other) => Diagnostic::error(format!("`{name}` is {}, not a {noun}", other.noun())),
            None => with_suggestion(
                Diagnostic::error(format!("unknown {noun} `{name}`")),
                &name.text,
                candidates,
            ),
        };
        self.report(error, name.span);
        self.check_only(arguments);
    }

    /// Looks for faults in the arguments of a call that is itself at fault.
    fn check_only(&mut self, arguments: &[ast::Expr]) {
        for argument in arguments {
            self.expr(argument);
        }
    }

    fn has_count(
        &mut self,
        name: &ast::Ident,
        count: usize,
        arguments: &[ast::Expr],
        span: Span,
    ) -> bool {
        if arguments.len() != count {
            let plural = if count == 1 { "" } else { "s" };
            let given = arguments.len();
            self.error(
                format!("`{name}` takes {count} argument{plural}, not {given}"),
                span,
            );
            self.check_only(arguments);
        }
        arguments.len() == count
    }

    /// The variables that a nested algorithm takes from those around it.
    fn captured_arguments(&mut self, callee: ScopeId, span: Span) -> Vec<Expr> {
        let wanted = captures(self.schema, callee).into_iter();
        wanted
            .map(|(capture, name, _)| match self.captured(&capture) {
                Some(id) => self.read(id),
                None => self.error(
                    format!("a constant cannot depend on the variable `{name}`"),
                    span,
                ),
            })
            .collect()
    }

    fn function_call(
        &mut self,
        id: FunctionId,
        name: &ast::Ident,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let schema = self.schema;
        let (scope, function) = (schema[id].scope, &schema[id].syntax);
        if !self.has_count(name, function.parameters.len(), arguments, span) {
            return Expr::UNSET;
        }
        let mut values: Vec<_> = (arguments.iter().zip(&function.parameters))
            .map(|(value, parameter)| {
                self.value_for(value, &Ty::outline(schema, scope, &parameter.ty))
            })
            .collect();
        let mut ty = Ty::outline(schema, scope, &function.result);
        if let Some(core) = self.generic_core(function, &values) {
            ty = with_core(&ty, core);
        }
        values.extend(self.captured_arguments(scope, span));
        Expr::new(ExprKind::Call(id, values), ty)
    }

    /// The entity that the label of a generic result stands for in this call, if it is one.
    fn generic_core(&self, function: &ast::Function, values: &[Expr]) -> Option<Ty> {
        let (label, _) = generic_label(&function.result)?;
        let mut bound = function
            .parameters
            .iter()
            .zip(values)
            .filter_map(|(parameter, value)| {
                let (_, depth) = generic_label(&parameter.ty).filter(|it| label.is(&it.0.text))?;
                let given = match &value.kind {
                    ExprKind::Convert(given) => given,
                    _ => value,
                };
                match (0..depth).fold(given.ty.clone(), |ty, _| ty.member(self.schema)) {
                    Ty::Entity(entity) => Some(entity),
                    _ => Some(None),
                }
            });
        let entity = bound.next()??;
        bound
            .all(|other| other == Some(entity))
            .then_some(Ty::Entity(Some(entity)))
    }

    /// A constructor takes the entity's own explicit attributes, or else all that it has.
    fn construct(
        &mut self,
        id: EntityId,
        name: &ast::Ident,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let schema = self.schema;
        let mut attributes: Vec<_> = schema.slots(id).map(|member| member.first).collect();
        if attributes.len() != arguments.len() {
            attributes.retain(|&it| schema[it].entity == id);
        }
        if !self.has_count(name, attributes.len(), arguments, span) {
            return Expr::UNSET;
        }
        let values = (attributes.into_iter().zip(arguments))
            .map(|(attribute, value)| {
                (
                    attribute,
                    self.expr_like(value, &Ty::from(&schema[attribute].ty)),
                )
            })
            .collect();
        Expr::new(ExprKind::Construct(vec![id], values), Ty::Entity(Some(id)))
    }

    pub(super) fn procedure_call(
        &mut self,
        name: &ast::Ident,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Vec<Stmt> {
        let schema = self.schema;
        let (callee, parameters) = match schema.lookup(self.scope, &name.text) {
            _ if name.is("INSERT") => (
                Callee::Insert,
                vec![(true, Ty::Any), (false, Ty::Any), (false, Ty::Integer)],
            ),
            _ if name.is("REMOVE") => (Callee::Remove, vec![(true, Ty::Any), (false, Ty::Integer)]),
            Some(Declaration::Procedure(id)) => {
                let parameters = schema[id].syntax.parameters.iter();
                let outlines =
                    parameters.map(|it| (it.var, Ty::outline(schema, schema[id].scope, &it.ty)));
                (Callee::Procedure(id), outlines.collect())
            }
            found => {
                let mut names = self.declared(|it| matches!(it, Declaration::Procedure(_)));
                names.extend(["INSERT", "REMOVE"]);
                self.not_callable(name, found, "procedure", names, arguments);
                return Vec::new();
            }
        };
        if !self.has_count(name, parameters.len(), arguments, span) {
            return Vec::new();
        }
        let mut given = Vec::new();
        for (argument, (by_reference, ty)) in arguments.iter().zip(parameters) {
            if by_reference {
                let place = self.expr(argument);
                if !self.check_assignable(&place, argument.span) {
                    return Vec::new();
                }
                given.push((place, Some(ty)));
            } else {
                given.push((self.value_for(argument, &ty), None));
            }
        }
        if let Callee::Procedure(id) = callee {
            for place in self.captured_arguments(schema[id].scope, span) {
                if self.check_assignable(&place, span) {
                    given.push((place.clone(), Some(place.ty)));
                }
            }
        }
        self.nested(|it| it.pass(callee, &given))
    }

    /// Passes each value, and each place that has the type of its `VAR` parameter beside it. A
    /// place that Rust cannot lend goes through a variable of its own and is written back.
    fn pass(&mut self, callee: Callee, given: &[(Expr, Option<Ty>)]) -> Vec<Stmt> {
        // Rust lets the arguments of a method read what it is about to change.
        let is_method = !matches!(callee, Callee::Procedure(_));
        let (mut before, mut after, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for (value, parameter) in given {
            let Some(parameter) = parameter else {
                arguments.push(Argument::Value(value.clone()));
                continue;
            };
            let id = match value.kind {
                ExprKind::Variable(id)
                    if value.ty.storage(self.schema) == parameter.storage(self.schema)
                        && (is_method
                            || given.iter().filter(|(other, _)| other.mentions(id)).count()
                                == 1) =>
                {
                    id
                }
                _ => {
                    let id = self.temporary("argument", parameter.clone(), Role::Own);
                    before.push(Stmt::Let(id, value.clone()));
                    after.push(Stmt::Assign(value.clone(), self.read(id)));
                    id
                }
            };
            self.variables[id.0].edited = true;
            arguments.push(Argument::Reference(id));
        }
        before.push(Stmt::Call(callee, arguments));
        if after.is_empty() {
            return before;
        }
        before.extend(after);
        vec![Stmt::Block(before)]
    }
}
