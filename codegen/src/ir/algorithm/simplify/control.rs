//! Shorter ways to branch and to return.

use super::take;
use crate::ir::Schema;
use crate::ir::algorithm::{Expr, ExprKind, Role, Stmt, Storage, Ty, Variable, VariableId};

/// `result` is the type that `RETURN` gives.
pub(super) fn simplify(
    schema: &Schema,
    variables: &[Variable],
    result: Option<&Ty>,
    block: &mut Vec<Stmt>,
) {
    flatten(block);
    // Passing through the variable must not convert the value, or give it the name of a type.
    let is_result = |id: VariableId| {
        let (variable, storage) = (&variables[id.0], variables[id.0].ty.storage(schema));
        variable.role == Role::Own
            && result.is_some_and(|ty| {
                ty.storage(schema) == storage
                    && (storage != Storage::Dynamic
                        || !(ty.is_open(schema) || variable.ty.is_open(schema)))
            })
    };
    return_directly(block, &is_result);
    use_conditions_as_values(block);
}

/// Drops a branch that never runs, and the `else` around the long way after an early return.
fn flatten(block: &mut Vec<Stmt>) {
    for mut statement in std::mem::take(block) {
        statement.blocks_mut().into_iter().for_each(flatten);
        match statement {
            Stmt::If(condition, _, otherwise)
                if condition.kind == ExprKind::Logical(Some(false)) =>
            {
                block.extend(otherwise);
            }
            Stmt::If(condition, then, otherwise)
                if Stmt::diverges(&then)
                    && (otherwise.len() > 1 || !Stmt::diverges(&otherwise)) =>
            {
                block.push(Stmt::If(condition, then, Vec::new()));
                block.extend(otherwise);
            }
            statement => block.push(statement),
        }
        if Stmt::diverges(block) {
            break;
        }
    }
}

/// `x := value; RETURN (x);` becomes `RETURN (value);`, also if each branch has the assignment.
fn return_directly(block: &mut Vec<Stmt>, is_result: &dyn Fn(VariableId) -> bool) {
    if let [before @ .., Stmt::Return(Some(value))] = &mut block[..]
        && let ExprKind::Variable(id) = value.kind
        && is_result(id)
        && Stmt::ends_with(before, &|it| it.value_given_to(id).is_some())
    {
        block.pop();
        return_last_values(block);
    }
    for inner in block.iter_mut().flat_map(Stmt::blocks_mut) {
        return_directly(inner, is_result);
    }
}

fn return_last_values(block: &mut [Stmt]) {
    let Some(last) = block.last_mut() else { return };
    if let Stmt::Assign(_, value) = last {
        *last = Stmt::Return(Some(take(value)));
    }
    for inner in last.blocks_mut() {
        return_last_values(inner);
    }
}

/// `IF c THEN RETURN (TRUE); ELSE RETURN (FALSE);` returns whether `c` holds. So do its variants.
fn use_conditions_as_values(block: &mut Vec<Stmt>) {
    if let [.., Stmt::If(_, then, otherwise), last @ Stmt::Return(_)] = &mut block[..]
        && otherwise.is_empty()
        && chosen_if_true(then, std::slice::from_ref(last)).is_some()
    {
        otherwise.push(std::mem::replace(last, Stmt::Return(None)));
        block.pop();
    }
    for statement in block {
        if let Stmt::If(condition, then, otherwise) = statement
            && let Some(if_true) = chosen_if_true(then, otherwise)
        {
            let mut value = Expr::new(ExprKind::Holds(Box::new(take(condition))), Ty::Logical);
            if !if_true {
                value = Expr::new(ExprKind::Not(Box::new(value)), Ty::Logical);
            }
            *statement = match then.remove(0) {
                Stmt::Assign(place, _) => Stmt::Assign(place, value),
                _ => Stmt::Return(Some(value)),
            };
        }
        for inner in statement.blocks_mut() {
            use_conditions_as_values(inner);
        }
    }
}

/// The value of `then`, if the blocks differ only in that one has TRUE and the other FALSE.
fn chosen_if_true(then: &[Stmt], otherwise: &[Stmt]) -> Option<bool> {
    let (first, second) = match (then, otherwise) {
        ([Stmt::Return(Some(first))], [Stmt::Return(Some(second))]) => (first, second),
        ([Stmt::Assign(place, first)], [Stmt::Assign(same, second)]) if place == same => {
            (first, second)
        }
        _ => return None,
    };
    match (&first.kind, &second.kind) {
        (ExprKind::Logical(Some(first)), ExprKind::Logical(Some(second))) if first != second => {
            Some(*first)
        }
        _ => None,
    }
}
