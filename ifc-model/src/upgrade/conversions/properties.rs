//! Property sets, properties and quantities.

use std::collections::HashSet;

use crate::any::*;
use crate::upgrade::fit::whole_number;
use crate::upgrade::general::NOTDEFINED;
use crate::upgrade::mapping::Treatment;
use crate::upgrade::read::{Read, is};
use crate::upgrade::work::Upgrade;
use crate::{AnyId, Instance, OwnedValue, pset};

/// Turns the attributes that have no successor into properties, grouped by the sets that the mapping
/// names. A set must not be empty, so an instance without any value gives one property that is unset.
pub(super) fn properties_by_set<'m>(
    up: &mut Upgrade<'m>,
    old: Instance<'m>,
) -> Vec<(&'static str, Vec<AnyId>)> {
    let steps = up.plan_of(old).map_or(&[][..], |plan| &plan.steps);
    let first_place = steps.iter().find_map(|step| match step.treatment {
        Treatment::Displaced(place) => place,
        _ => None,
    });
    let Some((first_set, first_name)) = first_place else {
        return Vec::new();
    };
    let mut sets: Vec<(&'static str, Vec<AnyId>)> = Vec::new();
    for leftover in up.take_leftovers(old.id(), &|it| it.destination.is_none()) {
        let (set, name) = leftover
            .place
            .unwrap_or((first_set, leftover.attribute.name()));
        let definition = pset::definition(up.to, set);
        let standard = definition.and_then(|it| it.member(name));
        // buildingSMART's rules allow nothing but the standard properties in a standard set.
        let is_allowed = standard.is_some() || definition.is_none() || !is::<IfcRoot>(old);
        let properties = is_allowed
            .then(|| up.properties_for(name, leftover.value, leftover.attribute.ty(), standard));
        match (properties.flatten(), sets.iter_mut().find(|it| it.0 == set)) {
            (None, _) => up.lose_leftover(leftover),
            (Some(properties), Some((_, known))) => known.extend(properties),
            (Some(properties), None) => sets.push((set, properties)),
        }
    }
    sets.retain(|(_, properties)| !properties.is_empty());
    if sets.is_empty() {
        let standard = pset::definition(up.to, first_set).and_then(|it| it.member(first_name));
        let unset = match standard.map(pset::Member::kind) {
            Some(pset::Kind::Enumerated(_)) => {
                up.add_property::<IfcPropertyEnumeratedValue>(first_name, Vec::new())
            }
            _ => up.add_single_value(first_name, OwnedValue::Unset),
        };
        sets.push((first_set, vec![unset]));
    }
    sets
}

/// A set with fixed attributes, such as a window's lining, becomes an ordinary property set.
///
/// A standard set is known by its name, so the name that it had moves to its description.
pub(crate) fn attributes_as_properties(up: &mut Upgrade<'_>) {
    let converted = up.all_that::<IfcPropertySetDefinition>(&|it| {
        !is::<IfcPropertySet>(it) && up.becomes::<IfcPropertySet>(it)
    });
    let mut types = Vec::new();
    for old in converted {
        let has_shape = old
            .values()
            .iter()
            .any(|it| it.as_instance().is_some_and(is::<IfcShapeAspect>));
        if has_shape && up.keep_deprecated(old, "a property set cannot refer to its shape") {
            continue;
        }
        let Some((name, properties)) = properties_by_set(up, old).pop() else {
            continue;
        };
        up.set(
            old.id(),
            fields![IfcPropertySet::HAS_PROPERTIES => properties],
        );
        let old_name = old.text(IfcRoot::NAME).filter(|it| !it.is_empty());
        if pset::definition(up.to, name).is_some() {
            let texts = [
                old_name.filter(|it| *it != name),
                old.text(IfcRoot::DESCRIPTION),
            ];
            let description = texts
                .into_iter()
                .flatten()
                .map(str::to_owned)
                .reduce(|a, b| format!("{a}: {b}"));
            up.set(
                old.id(),
                fields![IfcRoot::NAME => name, IfcRoot::DESCRIPTION => description],
            );
        } else if old_name.is_none() {
            up.set(old.id(), fields![IfcRoot::NAME => name]);
        }
        let users = old
            .downcast::<IfcPropertySetDefinition>()
            .into_iter()
            .flat_map(|it| it.defines_type());
        types.extend(users.map(|it| it.instance()));
    }
    let mut seen = HashSet::new();
    for ty in types.into_iter().filter(|it| seen.insert(it.id())) {
        move_panels_to_parts(up, ty);
    }
}

/// The sets of one type must have different names. So each of several panels becomes a part of the
/// type, with its own set.
fn move_panels_to_parts<'m>(up: &mut Upgrade<'m>, ty: Instance<'m>) {
    let sets = ty.references(IfcTypeObject::HAS_PROPERTY_SETS);
    let names = Vec::from_iter(sets.iter().map(|it| up.get(it.id(), IfcRoot::NAME.name())));
    let (mut kept, mut parts) = (Vec::new(), Vec::new());
    for (&set, name) in sets.iter().zip(&names) {
        let is_panel = is::<IfcWindowPanelProperties>(set) || is::<IfcDoorPanelProperties>(set);
        let is_converted =
            is::<IfcPreDefinedPropertySet>(set) || is::<IfcPermeableCoveringProperties>(set);
        if !(is_converted && up.becomes::<IfcPropertySet>(set))
            || names.iter().filter(|it| *it == name).count() < 2
        {
            kept.push(set.id());
            continue;
        }
        let fields = fields![
            IfcRoot::NAME => set.text(IfcRoot::NAME).unwrap_or(if is_panel { "Panel" } else { "Part" }),
            IfcTypeObject::HAS_PROPERTY_SETS => [set],
            IfcPlateType::PREDEFINED_TYPE => OwnedValue::enumeration(NOTDEFINED),
        ];
        parts.push(match is_panel {
            true => up.add_root::<IfcPlateType>(set, fields),
            false => up.add_root::<IfcMemberType>(set, fields),
        });
    }
    if parts.is_empty() {
        return;
    }
    let moved: HashSet<_> = sets
        .iter()
        .map(|it| it.id())
        .filter(|it| !kept.contains(it))
        .collect();
    up.drop_members(ty.id(), IfcTypeObject::HAS_PROPERTY_SETS.name(), &moved);
    let fields = fields![IfcRelAggregates::RELATING_OBJECT => ty, IfcRelAggregates::RELATED_OBJECTS => parts];
    up.add_root::<IfcRelAggregates>(ty, fields);
}

/// A date is no instance any more, so a property that referred to one now holds it as its value.
pub(crate) fn referenced_dates(up: &mut Upgrade<'_>) {
    let Some(single) = up.form::<IfcPropertySingleValue>() else {
        return;
    };
    for property in up.all::<IfcPropertyReferenceValue>() {
        let reference = property.value(IfcPropertyReferenceValue::PROPERTY_REFERENCE);
        let Some(date) = reference
            .as_instance()
            .and_then(|_| up.nominal_value(reference, None))
        else {
            continue;
        };
        if reference.as_instance().is_some_and(is::<IfcRoot>) {
            continue;
        }
        up.reshape(property.id(), single.clone());
        up.set(
            property.id(),
            fields![IfcPropertySingleValue::NOMINAL_VALUE => date],
        );
        up.take(property, IfcPropertyReferenceValue::PROPERTY_REFERENCE);
        if let Some(usage) = property.text(IfcPropertyReferenceValue::USAGE_NAME) {
            let text = property
                .text(IfcProperty::SPECIFICATION)
                .map_or(usage.to_owned(), |it| format!("{it}: {usage}"));
            // A property's text has the first name before 4.3, and the second from then on.
            up.set(
                property.id(),
                fields![IfcRoot::DESCRIPTION => &*text, IfcProperty::SPECIFICATION => &*text],
            );
        }
    }
}

/// A count is now an integer, so one with a fraction becomes a plain number.
pub(crate) fn fractional_counts(up: &mut Upgrade<'_>) {
    let Some(number) = up.form::<IfcQuantityNumber>() else {
        return;
    };
    for quantity in up.all::<IfcQuantityCount>() {
        if let crate::Value::Real(count) = quantity.value(IfcQuantityCount::COUNT_VALUE)
            && whole_number(count).is_none()
        {
            up.reshape(quantity.id(), number.clone());
            up.set(
                quantity.id(),
                fields![IfcQuantityNumber::NUMBER_VALUE => count],
            );
            up.take(quantity, IfcQuantityCount::COUNT_VALUE);
        }
    }
}

/// The object gets a copy of the set in which the overriding properties replace their namesakes.
pub(crate) fn overrides(up: &mut Upgrade<'_>) {
    for link in up.all::<IfcRelOverridesProperties>() {
        let set = link.reference(IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION);
        let Some(set) = set.filter(|&it| is::<IfcPropertySet>(it)) else {
            continue;
        };
        let overriding = link.references(IfcRelOverridesProperties::OVERRIDING_PROPERTIES);
        let names: HashSet<_> = overriding
            .iter()
            .map(|it| it.text(IfcProperty::NAME))
            .collect();
        let mut properties = set.references(IfcPropertySet::HAS_PROPERTIES);
        properties.retain(|it| !names.contains(&it.text(IfcProperty::NAME)));
        properties.extend(overriding);
        let copy = up.add_copy(set, fields![IfcPropertySet::HAS_PROPERTIES => properties]);
        up.set(
            link.id(),
            fields![IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION => copy],
        );
        up.take(link, IfcRelOverridesProperties::OVERRIDING_PROPERTIES);
    }
}
