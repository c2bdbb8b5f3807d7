//! Rewrites that keep every result, and make the Rust read as a person would write it.

mod control;
mod locals;
mod paths;
mod reads;

use std::collections::BTreeSet;

use super::{Algorithm, Constructor, Expr, ExprKind, Program, Rules, Stmt};
use crate::ir::Schema;
use crate::names::{Namespace, snake};
use paths::Paths;
use reads::Reads;

impl Program {
    /// Prepares a program without errors for the emitter.
    pub fn simplify(&mut self, schema: &Schema) {
        let reads = &Reads::new(schema, &self.namesakes, &self.derived);
        for algorithm in self.functions.iter_mut().chain(&mut self.procedures) {
            simplify_algorithm(reads, algorithm);
        }
        for rules in self.rules.values_mut() {
            simplify_rules(reads, rules);
        }
        for formula in self.derived.values_mut() {
            reads.give_types(&mut formula.value);
            Paths::new(reads, &mut formula.variables).bind_in_value(&mut formula.value);
        }
        self.trace_calls();
        self.name_constructors(schema);
    }

    fn name_constructors(&mut self, schema: &Schema) {
        let mut used = BTreeSet::new();
        let visit = &mut |kind: &ExprKind| {
            if let ExprKind::Construct(entities, values) = kind {
                used.insert(Constructor::new(entities, values));
            }
        };
        for algorithm in self.functions.iter().chain(&self.procedures) {
            Stmt::walk_expressions(&algorithm.statements, visit);
        }
        for rules in self.rules.values() {
            Stmt::walk_expressions(&rules.statements, visit);
            for constraint in &rules.constraints {
                constraint.condition.walk(visit);
                constraint
                    .excuses
                    .iter()
                    .flatten()
                    .for_each(|it| it.walk(visit));
            }
        }
        for formula in self
            .derived
            .values()
            .chain(&self.bounds)
            .chain(&self.constants)
        {
            formula.value.walk(visit);
        }
        let mut names = Namespace::default();
        for constructor in used {
            let entities = constructor.entities.iter().map(|&id| &*schema[id].name);
            let name = names.claim(snake(&Vec::from_iter(entities).join("_and_")));
            self.constructors.insert(constructor, name);
        }
    }
}

fn simplify_algorithm(reads: &Reads, algorithm: &mut Algorithm) {
    let (block, variables) = (&mut algorithm.statements, &mut algorithm.variables);
    control::simplify(reads.schema, variables, algorithm.result.as_ref(), block);
    locals::declare_late(block, false);
    locals::mark_determinate(reads.schema, variables, &algorithm.parameters, block);
    algorithm.is_determinate = algorithm.result.as_ref().is_some_and(|ty| {
        ty.storage(reads.schema) == super::Storage::Logical
            && locals::returns_determinate(variables, block)
    });
    name_paths(reads, variables, block);
}

fn simplify_rules(reads: &Reads, rules: &mut Rules) {
    let (block, variables) = (&mut rules.statements, &mut rules.variables);
    control::simplify(reads.schema, variables, None, block);
    locals::declare_late(block, true);
    name_paths(reads, variables, block);
    let mut paths = Paths::new(reads, variables);
    for constraint in &mut rules.constraints {
        let excuses = constraint.excuses.iter_mut().flatten();
        for condition in excuses.chain([&mut constraint.condition]) {
            reads.give_types(condition);
            paths.bind_in_value(condition);
        }
    }
}

fn name_paths(reads: &Reads, variables: &mut Vec<super::Variable>, block: &mut Vec<Stmt>) {
    for statement in &mut *block {
        statement.for_each_value(&mut |value| reads.give_types(value));
    }
    Paths::new(reads, variables).bind_in_block(block);
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::UNSET)
}
