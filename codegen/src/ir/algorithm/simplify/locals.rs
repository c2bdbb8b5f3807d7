//! Declares each local where it gets its value, and finds the logical ones that are never `?`.

use crate::ir::Schema;
use crate::ir::algorithm::{
    Builtin, Expr, ExprKind, QueryUse, Stmt, Storage, Ty, Variable, VariableId,
};

/// What a block does first with the value that a variable has on entry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    /// On every way through, it is replaced or the block is left by a jump.
    Replaced,
    /// It is not read, but may still be there afterwards.
    Kept,
    Read,
}

fn fate(block: &[Stmt], id: VariableId) -> Fate {
    let mut fates = block.iter().map(|statement| {
        let inner = || statement.blocks().into_iter().map(|it| fate(it, id)).max();
        match statement {
            _ if statement
                .value_given_to(id)
                .is_some_and(|it| !it.mentions(id)) =>
            {
                Fate::Replaced
            }
            _ if statement.mentions_directly(id) => Fate::Read,
            Stmt::Return(_) | Stmt::Escape | Stmt::Skip => Fate::Replaced,
            Stmt::Repeat(repeat) => fate(&repeat.body, id).max(Fate::Kept),
            _ => inner().unwrap_or(Fate::Kept),
        }
    });
    fates.find(|&it| it != Fate::Kept).unwrap_or(Fate::Kept)
}

/// Moves the declarations of `body` down. With `are_read_later`, code after it uses its locals.
pub(super) fn declare_late(body: &mut Vec<Stmt>, are_read_later: bool) {
    let locals = Vec::from_iter(body.iter().filter_map(|it| match it {
        Stmt::Let(id, _) => Some(*id),
        _ => None,
    }));
    // The last comes first, since its first value may be all that reads an earlier one.
    for id in locals.into_iter().rev() {
        let is_declaration = |it: &Stmt| matches!(it, Stmt::Let(it, _) if *it == id);
        let Some(at) = body.iter().position(is_declaration) else {
            continue;
        };
        let first_value = body[at].operands()[0].clone();
        let is_needed = match fate(&body[at + 1..], id) {
            Fate::Replaced => false,
            Fate::Kept => are_read_later,
            Fate::Read => true,
        };
        let reads_variable = first_value.contains(&|it| matches!(it, ExprKind::Variable(_)));
        if is_needed && (reads_variable || are_read_later) {
            continue;
        }
        body.remove(at);
        let first_value = is_needed.then_some(first_value);
        declare(body, at, id, first_value, are_read_later);
    }
}

/// Declares the variable for the statements from `start` on. It needs no value if none is given.
fn declare(
    block: &mut Vec<Stmt>,
    start: usize,
    id: VariableId,
    first_value: Option<Expr>,
    is_read_later: bool,
) {
    let Some(at) = (start..block.len()).find(|&at| block[at].mentions(id)) else {
        return;
    };
    if let Some(value) = first_value {
        return block.insert(at, Stmt::Let(id, value));
    }
    if let Some(value) = block[at].value_given_to(id) {
        block[at] = Stmt::Let(id, value.clone());
    } else if is_read_later || fate(&block[at + 1..], id) == Fate::Read {
        block.insert(at, Stmt::Declare(id));
    } else {
        // No value leaves the statement, so each of its blocks can have a variable of its own.
        for inner in block[at].blocks_mut() {
            declare(inner, 0, id, None, false);
        }
        declare(block, at + 1, id, None, false);
    }
}

/// Sets [`Variable::is_determinate`].
pub(super) fn mark_determinate(
    schema: &Schema,
    variables: &mut [Variable],
    parameters: &[VariableId],
    body: &[Stmt],
) {
    for id in (0..variables.len()).map(VariableId) {
        let variable = &variables[id.0];
        if variable.ty.storage(schema) != Storage::Logical
            || variable.edited
            || parameters.contains(&id)
        {
            continue;
        }
        let mut values = Vec::new();
        Stmt::walk(body, &mut |statement| match statement {
            Stmt::Let(it, value) if *it == id => values.push(is_determinate(variables, value)),
            Stmt::Assign(place, value) if place.root() == Some(id) => values
                .push(place.kind == ExprKind::Variable(id) && is_determinate(variables, value)),
            _ => {}
        });
        variables[id.0].is_determinate = !values.is_empty() && !values.contains(&false);
    }
}

/// Whether a function returns TRUE, FALSE or UNKNOWN on every way through it.
pub(super) fn returns_determinate(variables: &[Variable], body: &[Stmt]) -> bool {
    let mut holds = Stmt::diverges(body);
    Stmt::walk(body, &mut |statement| {
        if let Stmt::Return(Some(value)) = statement {
            holds &= is_determinate(variables, value);
        }
    });
    holds
}

fn is_determinate(variables: &[Variable], value: &Expr) -> bool {
    use ExprKind::*;
    match &value.kind {
        Logical(_) | Not(_) | And(_) | Or(_) | Holds(_) | IsOfType(..) | Interval(..) => true,
        Query(QueryUse::Any | QueryUse::None, ..) | Builtin(self::Builtin::Exists, _) => true,
        Operation(..) => matches!(value.ty, Ty::Logical),
        Variable(id) => variables[id.0].is_determinate,
        _ => false,
    }
}
