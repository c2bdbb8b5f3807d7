//! Lenient reading, in which a damaged value or member is simply absent.

use crate::{AttributeKey, Entity, Instance, Members, Value, Values};

/// The value of an attribute unless it is unset. Unlike a view's accessor, this gives a damaged
/// value too, for the places where that must not pass for a missing one.
pub(crate) fn given(instance: Instance<'_>, attribute: impl AttributeKey) -> Option<Value<'_>> {
    match instance.get(attribute) {
        Some(Value::Unset) => None,
        value => value,
    }
}

/// The instances in an aggregate, or the one instance that a value refers to. Unlike a view's
/// accessor, this gives the sound members of a list that has a damaged one.
pub(crate) fn instances_in(value: Option<Value<'_>>) -> impl Iterator<Item = Instance<'_>> {
    let members = value.and_then(Value::as_list).map(Values::iter);
    let only = value.and_then(Value::as_instance);
    InstancesIn { only, members }
}

/// A chain of adapters in its place would be compiled again for each caller.
struct InstancesIn<'m> {
    only: Option<Instance<'m>>,
    members: Option<Members<'m, Value<'m>>>,
}

impl<'m> Iterator for InstancesIn<'m> {
    type Item = Instance<'m>;

    fn next(&mut self) -> Option<Instance<'m>> {
        match &mut self.members {
            Some(members) => members.find_map(Value::as_instance),
            None => self.only.take(),
        }
    }
}

/// Whether the instance is a `T` or of a subtype.
pub(crate) fn is<T: Entity>(instance: Instance<'_>) -> bool {
    instance.downcast::<T>().is_some()
}

/// Those of [`instances_in`] that are a `T`.
pub(crate) fn members<'m, T: Entity>(
    value: Option<Value<'m>>,
) -> impl Iterator<Item = T::View<'m>> {
    instances_in(value).filter_map(|instance| instance.downcast::<T>())
}

/// Drops the noise that a conversion of units leaves in the last digits.
pub(crate) fn tidy(value: f64) -> f64 {
    const STEPS: f64 = 1e9;
    if (1e-6..1e6).contains(&value.abs()) {
        (value * STEPS).round() / STEPS
    } else {
        // Turns -0.0 into 0.0.
        value + 0.0
    }
}
