//! Binds an attribute path that is read more than once to a named local.

use super::reads::Reads;
use super::take;
use crate::ir::algorithm::{Builtin, Expr, ExprKind, Role, Stmt, Variable, VariableId};
use crate::names::{Namespace, snake};

pub(super) struct Paths<'a> {
    reads: &'a Reads<'a>,
    variables: &'a mut Vec<Variable>,
    /// The names that a new local cannot have.
    names: Namespace,
}

impl<'a> Paths<'a> {
    pub fn new(reads: &'a Reads<'a>, variables: &'a mut Vec<Variable>) -> Self {
        let names = variables.iter().map(|it| &*it.name);
        let names = Vec::from_iter(names.chain(Variable::RESERVED.iter().copied()));
        Self {
            reads,
            names: Namespace::reserving(&names),
            variables,
        }
    }

    pub fn bind_in_value(&mut self, value: &mut Expr) {
        let mut block = vec![Stmt::Return(Some(take(value)))];
        self.bind_in_block(&mut block);
        for statement in block.into_iter().rev() {
            *value = match statement {
                Stmt::Let(id, path) => {
                    let ty = value.ty.clone();
                    Expr::new(ExprKind::Let(id, Box::new([path, take(value)])), ty)
                }
                Stmt::Return(Some(result)) => result,
                _ => unreachable!("only declarations are added"),
            };
        }
    }

    pub fn bind_in_block(&mut self, block: &mut Vec<Stmt>) {
        let outer_names = self.names.clone();
        let mut at = 0;
        while at < block.len() {
            // The new declaration is looked at next, as its path may start like another.
            if let Some(path) = self.repeated_path(&mut block[at..]) {
                let id = self.declare(&path);
                for_each_use(&mut block[at..], &path, &mut |it| {
                    it.kind = ExprKind::Variable(id)
                });
                block.insert(at, Stmt::Let(id, path));
                continue;
            }
            for operand in block[at].operands_mut() {
                self.bind_in_queries(operand);
            }
            for inner in block[at].blocks_mut() {
                self.bind_in_block(inner);
            }
            at += 1;
        }
        self.names = outer_names;
    }

    fn bind_in_queries(&mut self, expr: &mut Expr) {
        if let ExprKind::Query(_, _, parts) = &mut expr.kind {
            self.bind_in_queries(&mut parts[0]);
            self.bind_in_value(&mut parts[1]);
        } else {
            expr.children_mut()
                .into_iter()
                .for_each(|it| self.bind_in_queries(it));
        }
    }

    /// The first and longest path that the first statement reads, and that is read again.
    fn repeated_path(&self, block: &mut [Stmt]) -> Option<Expr> {
        let mut candidates = Vec::new();
        for operand in block[0].operands() {
            self.collect(operand, true, &mut Vec::new(), &mut candidates);
        }
        let mut uses = |path: &Expr| {
            let mut count = 0;
            for_each_use(block, path, &mut |_| count += 1);
            count
        };
        let found = candidates.into_iter().find(|(path, is_in_query)| {
            let count = uses(path);
            // A typed local is no use if the path is read untyped too.
            (count > 1 || *is_in_query) && count == uses(path.untyped())
        });
        found.map(|(path, _)| path)
    }

    /// Finds the paths that can be read ahead of `expr`. One that may be skipped there must be
    /// cheap and unable to fail. `members` are the variables of the queries around; each path
    /// comes with whether there are any, since it is then read for every member.
    fn collect(
        &self,
        expr: &Expr,
        is_certain: bool,
        members: &mut Vec<VariableId>,
        found: &mut Vec<(Expr, bool)>,
    ) {
        let is_computed =
            |it: &ExprKind| matches!(it, ExprKind::Attribute(_, it) if !self.reads.is_cheap(it));
        if is_path(expr)
            && !matches!(expr.kind, ExprKind::Group(..))
            && expr.contains(&|it| matches!(it, ExprKind::Attribute(..)))
            && !members.iter().any(|&id| expr.mentions(id))
            && (is_certain || !expr.contains(&is_computed))
        {
            found.push((expr.clone(), !members.is_empty()));
        }
        let may_skip = matches!(
            expr.kind,
            ExprKind::And(_)
                | ExprKind::Or(_)
                | ExprKind::Query(..)
                | ExprKind::Builtin(Builtin::Nvl, _)
        );
        let known = members.len();
        for (position, child) in expr.children().into_iter().enumerate() {
            self.collect(
                child,
                is_certain && (position == 0 || !may_skip),
                members,
                found,
            );
            if let ExprKind::Query(_, member, _) = expr.kind {
                members.push(member);
            }
        }
        members.truncate(known);
    }

    fn declare(&mut self, path: &Expr) -> VariableId {
        let mut name = snake(&self.name(path));
        if self.names.has(&name)
            && let Some(root) = path.root()
        {
            name = snake(&format!("{}_{name}", self.variables[root.0].name));
        }
        let scalar = match path.kind {
            ExprKind::Read(scalar, _) => Some(scalar),
            _ => None,
        };
        let name = self.names.claim(name);
        self.variables
            .push(Variable::new(name, path.ty.clone(), Role::Path(scalar)));
        VariableId(self.variables.len() - 1)
    }

    fn name(&self, path: &Expr) -> String {
        match &path.kind {
            ExprKind::Attribute(_, attributes) => {
                snake(&self.reads.schema[self.reads.candidates(attributes)[0]].name)
            }
            ExprKind::Index(parts) => {
                let whole = self.name(&parts[0]);
                match (singular(&whole), &parts[1].kind) {
                    (member, ExprKind::Integer(1)) => format!("first_{}", member.unwrap_or(whole)),
                    (member, ExprKind::Integer(index)) => {
                        format!("{}_{}", member.unwrap_or(whole), index.unsigned_abs())
                    }
                    (member, _) => member.unwrap_or(format!("{whole}_member")),
                }
            }
            ExprKind::Group(base, _) | ExprKind::Read(_, base) => self.name(base),
            ExprKind::Variable(id) => self.variables[id.0].name.clone(),
            _ => "member".to_owned(),
        }
    }
}

fn singular(name: &str) -> Option<String> {
    if ["ss", "is", "us", "_s", "ices"]
        .iter()
        .any(|it| name.ends_with(it))
        || name.len() < 4
    {
        return None;
    }
    let regular = || name.strip_suffix('s').map(str::to_owned);
    name.strip_suffix("ies")
        .map(|stem| format!("{stem}y"))
        .or_else(regular)
}

/// Whether it only goes from `SELF` or a variable through attributes, groups and simple indexes.
fn is_path(expr: &Expr) -> bool {
    use ExprKind::*;
    let is_complex = |it: &ExprKind| !matches!(it, Integer(_) | Variable(_) | Operation(..));
    match &expr.kind {
        This | Variable(_) => true,
        Attribute(base, _) | Group(base, _) | Read(_, base) => is_path(base),
        Index(parts) => is_path(&parts[0]) && !parts[1].contains(&is_complex),
        _ => false,
    }
}

/// Calls `visit` on each occurrence of `path`, up to the first change of a variable in it.
fn for_each_use(block: &mut [Stmt], path: &Expr, visit: &mut dyn FnMut(&mut Expr)) {
    fn within(expr: &mut Expr, path: &Expr, visit: &mut dyn FnMut(&mut Expr)) {
        if expr == path {
            return visit(expr);
        }
        expr.children_mut()
            .into_iter()
            .for_each(|it| within(it, path, visit));
    }
    let mut variables = Vec::new();
    path.walk(&mut |kind| {
        if let ExprKind::Variable(id) = kind {
            variables.push(*id);
        }
    });
    for statement in block {
        if variables.iter().any(|&id| is_changed(statement, id)) {
            statement
                .operands_mut()
                .into_iter()
                .for_each(|it| within(it, path, visit));
            return;
        }
        statement.for_each_value(&mut |it| within(it, path, visit));
    }
}

/// A local can be declared again in a later statement, which changes it too.
fn is_changed(statement: &Stmt, id: VariableId) -> bool {
    let block = std::slice::from_ref(statement);
    let mut is_declared = false;
    Stmt::walk(block, &mut |it| {
        is_declared |= matches!(it, Stmt::Let(it, _) | Stmt::Declare(it) if *it == id);
    });
    is_declared || Stmt::changes(block, id) > 0
}
