//! Reads attributes of the source by their constants, where a damaged value is simply absent.

use crate::{AttributeKey, Instance, Value};

pub(super) trait Read<'m>: Copy {
    /// Unset if the instance has no such attribute.
    fn value(self, key: impl AttributeKey) -> Value<'m>;

    fn text(self, key: impl AttributeKey) -> Option<&'m str> {
        self.value(key).as_text()
    }

    fn real(self, key: impl AttributeKey) -> Option<f64> {
        self.value(key).as_real()
    }

    fn reference(self, key: impl AttributeKey) -> Option<Instance<'m>> {
        self.value(key).as_instance()
    }

    /// The instances in an aggregate, or the one instance that the attribute holds.
    fn references(self, key: impl AttributeKey) -> Vec<Instance<'m>> {
        references_in(self.value(key))
    }

    /// The members of a list, if all of them are numbers.
    fn reals(self, key: impl AttributeKey) -> Option<Vec<f64>> {
        self.value(key)
            .as_list()?
            .iter()
            .map(Value::as_real)
            .collect()
    }
}

impl<'m> Read<'m> for Instance<'m> {
    fn value(self, key: impl AttributeKey) -> Value<'m> {
        self.get(key).unwrap_or(Value::Unset)
    }
}

fn references_in(value: Value<'_>) -> Vec<Instance<'_>> {
    match value.as_list() {
        Some(members) => members.iter().filter_map(Value::as_instance).collect(),
        None => value.as_instance().into_iter().collect(),
    }
}

pub(super) fn is<T: crate::Entity>(instance: Instance<'_>) -> bool {
    instance.downcast::<T>().is_some()
}

/// Whether the instance is a `T` and of no subtype.
pub(super) fn is_exactly<T: crate::CommonEntity>(instance: Instance<'_>) -> bool {
    instance.entity_name() == T::name()
}
