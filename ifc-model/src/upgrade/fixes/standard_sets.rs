//! buildingSMART's standard property sets, whose definitions differ between releases.
//!
//! Programs look properties up by the names of the set and the property, so an upgrade keeps both.

use std::collections::BTreeMap;

use express_runtime::family::filter_map;

use crate::any::*;
use crate::pset::{self, Kind, Member, SetDefinition};
use crate::reflect::TypeShape;
use crate::upgrade::property::measure;
use crate::upgrade::read::{Read, is};
use crate::upgrade::work::Upgrade;
use crate::{AnyId, Instance, OwnedValue, Value};

/// A standard quantity set now states its method.
pub(super) fn methods_of_measurement(up: &mut Upgrade<'_>) {
    for set in up.all::<IfcElementQuantity>() {
        let is_standard = set
            .text(IfcRoot::NAME)
            .is_some_and(|it| pset::definition(up.to, it).is_some());
        if is_standard
            && set
                .text(IfcElementQuantity::METHOD_OF_MEASUREMENT)
                .is_none_or(str::is_empty)
        {
            up.set(
                set.id(),
                fields![IfcElementQuantity::METHOD_OF_MEASUREMENT => "BaseQuantities"],
            );
        }
    }
}

/// A standard property gets the data type that the new release gives it, if its value then means the
/// same. A set that departs from the new definition in another way gets a warning.
pub(super) fn data_types(up: &mut Upgrade<'_>) {
    // A property may be in several sets, which then have to agree on its type.
    let mut retyped: BTreeMap<AnyId, Option<OwnedValue>> = BTreeMap::new();
    let mut unchanged = Vec::new();
    let sets = up.all::<IfcPropertySet>();
    for review in filter_map(&sets, &|&set| Review::of(up, set)) {
        for warning in review.warnings {
            up.warn(review.set, warning);
        }
        unchanged.extend(review.unchanged);
        for (property, value) in review.retyped {
            let known = retyped
                .entry(property)
                .or_insert_with(|| Some(value.clone()));
            known.take_if(|it| *it != value);
        }
    }
    for id in unchanged {
        retyped.remove(&id);
    }
    for (id, value) in retyped
        .into_iter()
        .filter_map(|(id, value)| Some((id, value?)))
    {
        up.set(id, fields![IfcPropertySingleValue::NOMINAL_VALUE => value]);
        up.log.count(&["standard property given its new data type"]);
    }
}

/// How one set compares with its old and its new definition.
struct Review<'m> {
    set: Instance<'m>,
    warnings: Vec<String>,
    /// The properties that meet the new definition already.
    unchanged: Vec<AnyId>,
    /// The properties that meet it with this value.
    retyped: Vec<(AnyId, OwnedValue)>,
}

impl<'m> Review<'m> {
    /// `None` if the set does not claim to be a standard one.
    fn of(up: &Upgrade<'m>, set: Instance<'m>) -> Option<Self> {
        let name = set
            .text(IfcRoot::NAME)
            .filter(|it| it.starts_with("Pset_"))?;
        let mut review = Self {
            set,
            warnings: Vec::new(),
            unchanged: Vec::new(),
            retyped: Vec::new(),
        };
        let (from, to) = (up.from, up.to);
        match [from, to].map(|release| pset::definition(release, name)) {
            [Some(old), Some(new)] => review.compare(up, old, new),
            [_, None] => review
                .warnings
                .push(format!("{name} is no standard set in {to}")),
            [None, _] => review.warnings.push(format!(
                "{name} is no standard set in {from}, and may not meet its definition in {to}"
            )),
        }
        Some(review)
    }

    fn compare(&mut self, up: &Upgrade<'m>, old: &SetDefinition, new: &SetDefinition) {
        let (name, to) = (old.name(), up.to);
        if let Some(user) = unsuited_user(up, self.set, old, new) {
            self.warnings
                .push(format!("in {to}, {name} does not apply to {user}"));
        }
        let mut departing = Vec::new();
        for property in self.set.references(IfcPropertySet::HAS_PROPERTIES) {
            let Some(was) = property
                .text(IfcProperty::NAME)
                .and_then(|it| old.member(it))
            else {
                continue;
            };
            match new.member(was.name()) {
                Some(is) if is_as_defined(property, is) => self.unchanged.push(property.id()),
                _ if !is_as_defined(property, was) => {}
                is => match is.and_then(|it| with_type(up, property, it)) {
                    Some(value) => self.retyped.push((property.id(), value)),
                    None => departing.push(was.name()),
                },
            }
        }
        if !departing.is_empty() {
            let names = departing.join(", ");
            self.warnings.push(format!(
                "in {to}, {name} lacks or has another definition of {names}"
            ));
        }
    }
}

/// An object or a type that has the set, and that only its old definition applies to.
fn unsuited_user<'m>(
    up: &Upgrade<'m>,
    set: Instance<'m>,
    old: &SetDefinition,
    new: &SetDefinition,
) -> Option<Instance<'m>> {
    let set = set.downcast::<IfcPropertySetDefinition>()?;
    let objects = set.defines_occurrence().flat_map(|it| {
        it.instance()
            .references(IfcRelDefinesByProperties::RELATED_OBJECTS)
    });
    objects
        .chain(set.defines_type().map(|it| it.instance()))
        .find(|&user| {
            // A set may be for one kind of its entity only, which an upgrade does not change.
            let applies = |set: &SetDefinition, entity| {
                (set.applicability().iter())
                    .any(|it| set.applies_to_entity(entity, it.predefined_type))
            };
            up.form_of(user)
                .is_some_and(|form| !applies(new, form.entity))
                && user.entities().any(|it| applies(old, it))
        })
}

fn is_as_defined(property: Instance<'_>, member: &Member) -> bool {
    let has_type = match property.value(IfcPropertySingleValue::NOMINAL_VALUE) {
        Value::Typed(typed) => member.data_type() == Some(typed.type_name()),
        _ => true,
    };
    has_type && property.entity_name() == member.kind().entity()
}

/// The value of a single property with the member's data type.
fn with_type(up: &Upgrade<'_>, property: Instance<'_>, member: &Member) -> Option<OwnedValue> {
    let (Kind::Single(new), Value::Typed(typed)) = (
        member.kind(),
        property.value(IfcPropertySingleValue::NOMINAL_VALUE),
    ) else {
        return None;
    };
    let (schema, value) = (up.to.schema(), typed.value());
    let is_real = matches!(
        schema.named_type(new)?.underlying().shape(),
        TypeShape::Real
    );
    // The type of a real says which unit it is in.
    if !is::<IfcPropertySingleValue>(property)
        || (is_real && measure(schema, typed.type_name()) != measure(schema, new))
    {
        return None;
    }
    let select =
        up.shape_of::<IfcPropertySingleValue>(IfcPropertySingleValue::NOMINAL_VALUE.name())?;
    let fitted = up.fit(value, "", select.member(new)?).whole(value)?;
    up.is_in_range(new, value)
        .then(|| OwnedValue::typed(new, fitted))
}
