//! Relationships whose successors link the same instances in another way.

use crate::any::*;
use crate::upgrade::leftovers::Leftover;
use crate::upgrade::read::Read;
use crate::upgrade::removal::Removal;
use crate::upgrade::work::Upgrade;
use crate::{OwnedValue, Value};

/// What was assigned to a control that is now a group becomes a member of that group.
pub(crate) fn controls_as_groups(up: &mut Upgrade<'_>) {
    let Some(grouping) = up.form::<IfcRelAssignsToGroup>() else {
        return;
    };
    for assignment in up.all::<IfcRelAssignsToControl>() {
        let control = assignment.reference(IfcRelAssignsToControl::RELATING_CONTROL);
        if let Some(group) = control.filter(|&it| up.becomes::<IfcGroup>(it)) {
            up.reshape(assignment.id(), grouping.clone());
            up.set(
                assignment.id(),
                fields![IfcRelAssignsToGroup::RELATING_GROUP => group],
            );
            up.take(assignment, IfcRelAssignsToControl::RELATING_CONTROL);
        }
    }
}

/// Nesting succeeds the relationship between a port and its element, but it also gives the port the
/// element's container. So only an upgrade within 4.3, which is asked to replace what is deprecated,
/// makes that change. The old relationship now takes only distribution elements, so the port of any
/// other element is assigned to it.
pub(crate) fn ports(up: &mut Upgrade<'_>) {
    for link in up.all::<IfcRelConnectsPortToElement>() {
        let port = link.reference(IfcRelConnectsPortToElement::RELATING_PORT);
        let Some((port, element)) =
            port.zip(link.reference(IfcRelConnectsPortToElement::RELATED_ELEMENT))
        else {
            continue;
        };
        let is_deprecated = up.becomes::<IfcRelNests>(link);
        let mut nests = port
            .downcast::<IfcObjectDefinition>()
            .into_iter()
            .flat_map(|it| it.nests());
        if is_deprecated
            && nests
                .any(|it| it.instance().reference(IfcRelNests::RELATING_OBJECT) == Some(element))
        {
            up.remove(link.id(), Removal::Unneeded);
        } else if !up.becomes::<IfcDistributionElement>(element) {
            let Some(assignment) = up.form::<IfcRelAssignsToProduct>() else {
                return;
            };
            up.reshape(link.id(), assignment);
            up.set(link.id(), fields![IfcRelAssignsToProduct::RELATING_PRODUCT => element, IfcRelAssigns::RELATED_OBJECTS => [port]]);
            up.take(link, IfcRelConnectsPortToElement::RELATED_ELEMENT);
        } else if is_deprecated && up.from != up.to {
            up.keep_deprecated(link, "nesting the port would change its container; upgrade the result once more to do that");
        }
    }
}

/// A system is referenced in each building that it serves, by one relationship for each.
pub(crate) fn served_buildings(up: &mut Upgrade<'_>) {
    for link in up.all::<IfcRelServicesBuildings>() {
        let buildings = IfcRelServicesBuildings::RELATED_BUILDINGS;
        up.spread(
            link,
            buildings,
            IfcRelReferencedInSpatialStructure::RELATING_STRUCTURE.name(),
        );
    }
}

/// A cost or another applied value becomes a property of each object that it was associated with.
pub(crate) fn associated_values(up: &mut Upgrade<'_>) {
    for link in up.all::<IfcRelAssociatesAppliedValue>() {
        let key = IfcRelAssociatesAppliedValue::RELATING_APPLIED_VALUE;
        let (Some(attribute), value @ Value::Reference(_)) = (link.attribute(key), link.value(key))
        else {
            continue;
        };
        for object in link.references(IfcRelAssociates::RELATED_OBJECTS) {
            up.leave_over(object.id(), Leftover::new(link, attribute, value));
        }
        up.lose_value(link, IfcRoot::NAME);
        up.lose_value(link, IfcRoot::DESCRIPTION);
        up.remove(link.id(), Removal::Missed);
    }
}

impl<'m> Upgrade<'m> {
    /// Gives the first instance in an old attribute to a new attribute that holds only one, and each
    /// further one to a copy of the relationship.
    pub(super) fn spread(
        &mut self,
        link: crate::Instance<'m>,
        old: impl crate::AttributeKey,
        new: &'static str,
    ) {
        let form = self.form_of(link);
        let Some(slot) = form
            .as_ref()
            .and_then(|it| Some(&it.slots[it.position(new)?]))
        else {
            return;
        };
        let count = link.value(old).as_list().map_or(1, |it| it.len());
        let mut targets = link.references(old);
        targets.retain(|&it| {
            self.form_of(it)
                .is_some_and(|form| slot.shape.admits(&form))
        });
        if targets.len() == count {
            self.take(link, old);
        }
        for (position, target) in targets.into_iter().enumerate() {
            let fields = vec![(new, OwnedValue::from(target))];
            if position == 0 {
                self.set(link.id(), fields);
            } else {
                self.add_copy(link, fields);
            }
        }
    }
}
