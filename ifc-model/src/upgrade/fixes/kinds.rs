//! How an object and its type say what kind of thing they are.

use crate::any::*;
use crate::upgrade::general::{NOTDEFINED, USERDEFINED, kind_attribute, predefined_type};
use crate::upgrade::leftovers::Leftover;
use crate::upgrade::read::{Read, is_exactly};
use crate::upgrade::work::Upgrade;
use crate::{Instance, OwnedValue};

fn item_of(up: &Upgrade<'_>, instance: Instance<'_>) -> Option<String> {
    match up.get(instance.id(), predefined_type())? {
        OwnedValue::Enumeration(item) => Some(item.into_owned()),
        _ => None,
    }
}

/// A wall must now have a wall type, and so on. IFC2X3 lacks many such entities, so its files use
/// general ones. Such a type takes the entity that goes with its occurrences, if they all have one.
pub(super) fn general_types(up: &mut Upgrade<'_>) {
    for ty in up.all::<IfcTypeObject>() {
        let occurrences = ty
            .downcast::<IfcTypeObject>()
            .into_iter()
            .flat_map(|it| it.occurrences());
        let mut forms = occurrences.map(|it| up.form_of(it.instance()).map(|form| form.entity));
        let (Some(Some(entity)), Some(general)) = (forms.next(), up.form_of(ty)) else {
            continue;
        };
        let specific = up.to.schema().entity(&format!("{}Type", entity.name()));
        let Some(specific) = specific.filter(|&it| it != general.entity && !it.is_abstract())
        else {
            continue;
        };
        let form = up.forms.of(specific);
        let is_general = is_exactly::<IfcTypeObject>(ty) || specific.is_a(general.entity);
        let new_slots = Vec::from_iter(
            form.slots
                .iter()
                .filter(|it| it.is_required() && general.position(it.attribute.name()).is_none()),
        );
        let has_neutral_values = new_slots.iter().all(|it| it.shape.has_item(NOTDEFINED));
        if is_general
            && has_neutral_values
            && form.position(predefined_type()).is_some()
            && forms.all(|it| it == Some(entity))
        {
            up.reshape(ty.id(), form.clone());
            let neutral = new_slots
                .iter()
                .map(|it| (it.attribute.name(), OwnedValue::enumeration(NOTDEFINED)));
            up.set(ty.id(), neutral.collect());
        }
    }
}

/// A proxy must now have a proxy's type. One with another type takes the entity that goes with that,
/// but does not become a window: an upgrade must not change a window schedule.
pub(super) fn typed_proxies(up: &mut Upgrade<'_>) {
    for proxy in up.all::<IfcBuildingElementProxy>() {
        let form = up.occurrence_form(proxy).filter(|it| it.is::<IfcElement>());
        let Some(form) = form.filter(|it| {
            !it.is::<IfcBuildingElementProxy>()
                && !it.is::<IfcFeatureElement>()
                && !it.is::<IfcWindow>()
        }) else {
            continue;
        };
        let key = IfcBuildingElementProxy::PREDEFINED_TYPE;
        up.reshape(proxy.id(), form);
        up.set(proxy.id(), fields![key => OwnedValue::Unset]);
        if let Some(attribute) = proxy
            .attribute(key)
            .filter(|_| !proxy.value(key).is_unset())
        {
            up.leave_over(
                proxy.id(),
                Leftover::new(proxy, attribute, proxy.value(key)),
            );
        }
    }
}

/// An object leaves its predefined type to its type if that has one. A different one of its own is
/// kept as a property.
pub(super) fn stated_by_type(up: &mut Upgrade<'_>) {
    for link in up.all::<IfcRelDefinesByType>() {
        let stated = link
            .reference(IfcRelDefinesByType::RELATING_TYPE)
            .and_then(|it| item_of(up, it));
        let Some(stated) = stated.filter(|it| it != NOTDEFINED) else {
            continue;
        };
        for object in link.references(IfcRelDefinesByType::RELATED_OBJECTS) {
            let (Some(own), Some(plan)) = (item_of(up, object), up.plan_of(object).cloned()) else {
                continue;
            };
            let slot = plan
                .form
                .as_ref()
                .and_then(|it| Some((it, it.position(predefined_type())?)));
            let Some((_, slot)) = slot.filter(|(form, slot)| !form.slots[*slot].is_required())
            else {
                continue;
            };
            up.set(object.id(), vec![(predefined_type(), OwnedValue::Unset)]);
            up.log.count(&["predefined type left to the object's type"]);
            // The word of a user-defined kind stays where it is.
            if ![&*stated, NOTDEFINED, USERDEFINED].contains(&&*own)
                && let Some(step) = plan.steps.iter().find(|it| it.slot == Some(slot))
            {
                up.leave_over(
                    object.id(),
                    Leftover::new(object, step.attribute, object.value(step.attribute)),
                );
            }
        }
    }
}

/// A user-defined kind needs a name. One without a name says no more than NOTDEFINED does.
pub(super) fn unnamed_user_defined(up: &mut Upgrade<'_>) {
    let is_user_defined = |it| item_of(up, it).is_some_and(|it| it == USERDEFINED);
    for object in up.all_that::<IfcObjectDefinition>(&is_user_defined) {
        let name = up.form_of(object).and_then(|form| kind_attribute(&form));
        if name.is_some_and(|it| up.get(object.id(), it) == Some(OwnedValue::Unset)) {
            up.set(
                object.id(),
                vec![(predefined_type(), OwnedValue::enumeration(NOTDEFINED))],
            );
            up.log
                .count(&[USERDEFINED, " without a name became ", NOTDEFINED]);
        }
    }
}
