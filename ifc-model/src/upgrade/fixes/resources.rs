//! Small rules on owner histories, directions, angles and features.

use std::collections::HashSet;

use crate::any::*;
use crate::upgrade::general::NOTDEFINED;
use crate::upgrade::read::{Read, is};
use crate::upgrade::removal::Removal;
use crate::upgrade::work::Upgrade;
use crate::{Instance, OwnedValue, Value};

/// A change needs a date. An addition has the date of its creation, and no other change has a known one.
pub(super) fn change_actions(up: &mut Upgrade<'_>) {
    for history in up.all::<IfcOwnerHistory>() {
        let Some(view) = history.downcast::<IfcOwnerHistory>() else {
            continue;
        };
        match view.change_action() {
            _ if !history
                .value(IfcOwnerHistory::LAST_MODIFIED_DATE)
                .is_unset() => {}
            None | Some(IfcChangeActionEnum::NoChange) => {}
            Some(IfcChangeActionEnum::Added) => {
                let created = history.value(IfcOwnerHistory::CREATION_DATE);
                up.set(
                    history.id(),
                    fields![IfcOwnerHistory::LAST_MODIFIED_DATE => created],
                );
                up.log.count(&["addition dated by its creation"]);
            }
            Some(action) => {
                let neutral = OwnedValue::enumeration(NOTDEFINED);
                up.set(
                    history.id(),
                    fields![IfcOwnerHistory::CHANGE_ACTION => neutral],
                );
                let action = action.as_str();
                up.warn(
                    history,
                    format!("its change action {action} has no date, so it is now {NOTDEFINED}"),
                );
            }
        }
    }
}

/// True north has two coordinates. The old direction stays, since others may use it.
pub(super) fn true_north(up: &mut Upgrade<'_>) {
    for context in up.all::<IfcGeometricRepresentationContext>() {
        let north = context.reference(IfcGeometricRepresentationContext::TRUE_NORTH);
        let Some(&[x, y, z]) = north
            .and_then(|it| it.reals(IfcDirection::DIRECTION_RATIOS))
            .as_deref()
        else {
            continue;
        };
        // Revit has written the number of coordinates before the two of a unit vector.
        let is_counted = x == 2.0 && z != 0.0 && (y.hypot(z) - 1.0).abs() < 1e-6;
        let plan = if is_counted { [y, z] } else { [x, y] };
        if plan == [0.0, 0.0] {
            continue;
        }
        if z != 0.0 {
            up.warn(
                context,
                format!(
                    "its true north {:?} is not horizontal, and is now {plan:?}",
                    [x, y, z]
                ),
            );
        }
        let flat = up.add::<IfcDirection>(fields![IfcDirection::DIRECTION_RATIOS => plan]);
        up.set(
            context.id(),
            fields![IfcGeometricRepresentationContext::TRUE_NORTH => flat],
        );
        up.log.count(&["true north given in two dimensions"]);
    }
}

/// The millionths of a second of a latitude or a longitude now have the sign of its other parts.
pub(super) fn compound_angles(up: &mut Upgrade<'_>) {
    for site in up.all::<IfcSite>() {
        for attribute in [IfcSite::REF_LATITUDE, IfcSite::REF_LONGITUDE] {
            let parts = site.value(attribute).as_list().into_iter().flatten();
            let parts: Option<Vec<_>> = parts.map(Value::as_integer).collect();
            let Some(&[degrees, minutes, seconds, millionths]) = parts.as_deref() else {
                continue;
            };
            let sign = [degrees, minutes, seconds]
                .into_iter()
                .map(i64::signum)
                .find(|&it| it != 0);
            if sign == Some(-millionths.signum()) {
                up.set(
                    site.id(),
                    fields![attribute => [degrees, minutes, seconds, millionths.saturating_neg()]],
                );
                let name = attribute.name();
                up.warn(
                    site,
                    format!("the last part of its {name} now has the sign of the others"),
                );
                up.log.count(&["angle given one sign"]);
            }
        }
    }
}

/// An opening or a projection may no longer be contained in a storey. It is still there through its host.
pub(super) fn contained_features(up: &mut Upgrade<'_>) {
    let elements = IfcRelContainedInSpatialStructure::RELATED_ELEMENTS;
    for link in up.all::<IfcRelContainedInSpatialStructure>() {
        let container = link.reference(IfcRelContainedInSpatialStructure::RELATING_STRUCTURE);
        let container_of_host = |it: Instance<'_>| {
            Some(
                it.downcast::<IfcElement>()?
                    .host()?
                    .container()?
                    .id()
                    .number(),
            )
        };
        let mut features = link.references(elements);
        features.retain(|&it| {
            is::<IfcFeatureElement>(it) && container_of_host(it) == container.map(|it| it.number())
        });
        features
            .iter()
            .for_each(|_| up.log.count(&["feature taken out of its host's container"]));
        let features: HashSet<_> = features.iter().map(|it| it.id()).collect();
        if !features.is_empty() && !up.drop_members(link.id(), elements.name(), &features) {
            up.remove(link.id(), Removal::Unneeded);
        }
    }
}
