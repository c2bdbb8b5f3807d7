//! Lenient reading, in which a damaged value or member is simply absent.

use crate::{AttributeKey, Entity, Instance, Store, Value, Values};

/// The value of an attribute unless it is unset. Unlike a view's accessor, this gives a damaged
/// value too, for the places where that must not pass for a missing one.
pub(crate) fn given(instance: Instance<'_>, attribute: impl AttributeKey) -> Option<Value<'_>> {
    instance.get(attribute).filter(|value| !value.is_unset())
}

/// The instances in an aggregate, or the one instance that a value refers to. Unlike a view's
/// accessor, this gives the sound members of a list that has a damaged one.
pub(crate) fn instances_in(value: Option<Value<'_>>) -> impl Iterator<Item = Instance<'_>> {
    let members = value.and_then(Value::as_list).into_iter().flatten();
    value
        .into_iter()
        .chain(members)
        .filter_map(Value::as_instance)
}

/// Those of [`instances_in`] that are a `T`.
pub(crate) fn members<'m, T: Entity>(
    value: Option<Value<'m>>,
) -> impl Iterator<Item = T::View<'m>> {
    instances_in(value).filter_map(|instance| instance.downcast::<T>())
}

pub(crate) trait Attributes<'m>: Copy {
    fn text(self, name: &str) -> Option<&'m str>;
    fn real(self, name: &str) -> Option<f64>;
    fn flag(self, name: &str) -> Option<bool>;
    fn item(self, name: &str) -> Option<&'m str>;
    fn list(self, name: &str) -> Option<Values<'m>>;
    fn reference(self, name: &str) -> Option<Instance<'m>>;

    /// The instances in an aggregate, or the one instance that the attribute holds.
    fn references(self, name: &'static str) -> impl Iterator<Item = Instance<'m>> {
        let members = self.list(name).into_iter().flatten();
        let members = members.filter_map(Value::as_instance);
        self.reference(name).into_iter().chain(members)
    }

    /// The far ends of the relationships in an inverse attribute.
    fn related(
        self,
        inverse: &'static str,
        far_end: &'static str,
    ) -> impl Iterator<Item = Instance<'m>>;
}

impl<'m> Attributes<'m> for Instance<'m> {
    fn text(self, name: &str) -> Option<&'m str> {
        self.get(name)?.as_text()
    }

    fn real(self, name: &str) -> Option<f64> {
        self.get(name)?.as_real()
    }

    fn flag(self, name: &str) -> Option<bool> {
        self.get(name)?.as_bool()
    }

    fn item(self, name: &str) -> Option<&'m str> {
        self.get(name)?.as_enumeration()
    }

    fn list(self, name: &str) -> Option<Values<'m>> {
        self.get(name)?.as_list()
    }

    fn reference(self, name: &str) -> Option<Instance<'m>> {
        self.get(name)?.as_instance()
    }

    fn related(
        self,
        inverse: &'static str,
        far_end: &'static str,
    ) -> impl Iterator<Item = Instance<'m>> {
        self.inverse(inverse)
            .flat_map(move |relationship| relationship.references(far_end))
    }
}

/// The instances of an entity; none if the release lacks it.
pub(crate) fn instances<'m>(
    model: &'m Store,
    entity: &str,
) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    let entity = model.schema().entity(entity);
    entity
        .into_iter()
        .flat_map(|entity| model.instances_of(entity))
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
