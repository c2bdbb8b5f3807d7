//! Works out which functions call which, and what follows from that.

use std::collections::{HashMap, HashSet};

use super::{Algorithm, Callee, ExprKind, Program, Stmt};
use crate::ir::Declaration;

/// How many calls a call may lead to before one of them counts a step and checks the stack.
const MOST_UNCOUNTED: usize = 32;

/// The functions, procedures and constants that it uses, once for each place.
fn callees(algorithm: &Algorithm) -> Vec<Declaration> {
    let mut callees = Vec::new();
    Stmt::walk(&algorithm.statements, &mut |statement| {
        if let Stmt::Call(Callee::Procedure(id), _) = statement {
            callees.push(Declaration::Procedure(*id));
        }
    });
    Stmt::walk_expressions(&algorithm.statements, &mut |kind| match kind {
        ExprKind::Call(id, _) => callees.push(Declaration::Function(*id)),
        ExprKind::Constant(id) => callees.push(Declaration::Constant(*id)),
        _ => {}
    });
    callees
}

type Graph = HashMap<Declaration, Vec<Declaration>>;

fn is_recursive(graph: &Graph, start: Declaration) -> bool {
    let (mut reached, mut pending) = (HashSet::new(), graph[&start].clone());
    while let Some(callee) = pending.pop() {
        if reached.insert(callee) {
            pending.extend(graph.get(&callee).into_iter().flatten());
        }
    }
    reached.contains(&start)
}

impl Program {
    /// Sets [`Algorithm::is_recursive`] and [`Algorithm::is_guarded`].
    pub(super) fn trace_calls(&mut self) {
        let functions = (0..).map(crate::ir::FunctionId).map(Declaration::Function);
        let procedures = (0..)
            .map(crate::ir::ProcedureId)
            .map(Declaration::Procedure);
        let mut algorithms = Vec::from_iter(
            (functions.zip(&mut self.functions)).chain(procedures.zip(&mut self.procedures)),
        );
        let graph = Graph::from_iter(algorithms.iter().map(|(id, it)| (*id, callees(it))));

        // How many uncounted calls a call of each leads to. A guard starts the count anew.
        let mut weights = HashMap::new();
        for (id, constant) in (0..).map(crate::ir::ConstantId).zip(&self.constants) {
            let calls = constant
                .value
                .contains(&|it| matches!(it, ExprKind::Call(..)));
            weights.insert(
                Declaration::Constant(id),
                if calls { MOST_UNCOUNTED } else { 1 },
            );
        }
        for (id, algorithm) in &mut algorithms {
            algorithm.is_recursive = is_recursive(&graph, *id);
            algorithm.is_guarded = algorithm.is_recursive;
            weights.extend(algorithm.is_recursive.then_some((*id, 1)));
        }
        algorithms.retain(|(_, it)| !it.is_recursive);
        // The rest have no cycle, so each turn finds some whose callees are all weighed.
        while !algorithms.is_empty() {
            algorithms.retain_mut(|(id, algorithm)| {
                let sum = graph[id]
                    .iter()
                    .map(|it| weights.get(it))
                    .sum::<Option<usize>>();
                if let Some(sum) = sum {
                    algorithm.is_guarded = sum >= MOST_UNCOUNTED;
                    weights.insert(*id, if algorithm.is_guarded { 1 } else { sum + 1 });
                }
                sum.is_none()
            });
        }
    }
}
