//! Following references without regard to entities.

use ifc_model::any::IfcCartesianPoint;
use ifc_model::{Instance, InstanceSet, Value};

use super::lists::is;

/// Adds `starts` to the set, and all that they lead to. `next` is called once for each new instance,
/// and pushes those to go on with.
pub fn spread<'m>(
    reached: &mut InstanceSet,
    starts: impl Iterator<Item = Instance<'m>>,
    mut next: impl FnMut(Instance<'m>, &mut Vec<Instance<'m>>),
) {
    let mut pending = Vec::new();
    for start in starts {
        pending.push(start);
        while let Some(instance) = pending.pop() {
            if reached.insert(&instance) {
                next(instance, &mut pending);
            }
        }
    }
}

/// Pushes the instances that a value refers to.
pub fn push_references<'m>(value: Value<'m>, found: &mut Vec<Instance<'m>>) {
    match value {
        Value::Reference(instance) => found.push(instance),
        Value::Typed(typed) => push_references(typed.value(), found),
        Value::List(members) => members.iter().for_each(|it| push_references(it, found)),
        _ => {}
    }
}

/// Pushes the instances that an instance refers to.
pub fn push_referenced<'m>(instance: Instance<'m>, found: &mut Vec<Instance<'m>>) {
    // Points are the commonest instances, and refer to nothing.
    if is::<IfcCartesianPoint>(&instance) {
        return;
    }
    instance.visit_references(|it| found.push(it));
}

/// How many values a value is made of, itself included.
pub fn size(value: Value<'_>) -> u64 {
    match value.untyped() {
        Value::List(members) => 1 + members.iter().map(size).sum::<u64>(),
        _ => 1,
    }
}
