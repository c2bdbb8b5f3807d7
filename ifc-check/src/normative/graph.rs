//! Following references without regard to entities.

use ifc_model::any::IfcCartesianPoint;
use ifc_model::{Instance, Value};
use rustc_hash::FxHashMap;

use super::lists::is;

/// A set of instances of one model. It takes about a bit for each, since numbers come in runs.
#[derive(Default)]
pub struct InstanceSet(FxHashMap<u64, u64>);

impl InstanceSet {
    /// Adds the instance, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, instance: &Instance<'_>) -> bool {
        let (page, bit) = place(instance);
        let bits = self.0.entry(page).or_default();
        let is_new = *bits & bit == 0;
        *bits |= bit;
        is_new
    }

    #[inline]
    pub fn contains(&self, instance: &Instance<'_>) -> bool {
        let (page, bit) = place(instance);
        self.0.get(&page).is_some_and(|bits| bits & bit != 0)
    }

    /// Adds `start` and all that it leads to. `next` is called once for each new instance, and
    /// pushes those to go on with.
    pub fn spread<'m>(
        &mut self,
        starts: impl Iterator<Item = Instance<'m>>,
        mut next: impl FnMut(Instance<'m>, &mut Vec<Instance<'m>>),
    ) {
        let mut pending = Vec::new();
        for start in starts {
            pending.push(start);
            while let Some(instance) = pending.pop() {
                if self.insert(&instance) {
                    next(instance, &mut pending);
                }
            }
        }
    }
}

#[inline]
fn place(instance: &Instance<'_>) -> (u64, u64) {
    let number = instance.number();
    (number / 64, 1 << (number % 64))
}

/// Pushes the instances that a value refers to.
pub fn push_references<'m>(value: Value<'m>, found: &mut Vec<Instance<'m>>) {
    match value {
        Value::Reference(instance) => found.push(instance),
        Value::Typed(typed) => push_references(typed.value(), found),
        Value::List(members) => {
            // Coordinates and indexes are most of a model, and no list mixes them with references.
            let is_number = |it: &Value<'_>| matches!(it, Value::Real(_) | Value::Integer(_));
            for member in members.iter().take_while(|member| !is_number(member)) {
                push_references(member, found);
            }
        }
        _ => {}
    }
}

/// Pushes the instances that an instance refers to.
pub fn push_referenced<'m>(instance: Instance<'m>, found: &mut Vec<Instance<'m>>) {
    // Points are the commonest instances, and refer to nothing.
    if is::<IfcCartesianPoint>(&instance) {
        return;
    }
    for value in instance.values().iter() {
        push_references(value, found);
    }
}

/// How many values a value is made of, itself included.
pub fn size(value: Value<'_>) -> u64 {
    match value.untyped() {
        Value::List(members) => 1 + members.iter().map(size).sum::<u64>(),
        _ => 1,
    }
}
