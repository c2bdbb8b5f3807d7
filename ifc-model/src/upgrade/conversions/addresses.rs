//! Postal and telecom addresses, which 4.3 replaces with a property set.

use std::collections::HashSet;

use crate::any::*;
use crate::upgrade::leftovers::Leftover;
use crate::upgrade::read::Read;
use crate::upgrade::work::Upgrade;
use crate::{AnyId, AttributeKey, Instance, OwnedValue, pset};

const ADDRESS: &str = "Pset_Address";
/// For an address that the standard set has no room for, or does not apply to.
const OTHER_ADDRESS: &str = "Address";

/// Sites and buildings get the set themselves. A person or an organization cannot have properties,
/// so an actor that stands for it gets the set. An address that nothing has goes to the project.
pub(crate) fn as_property_sets(up: &mut Upgrade<'_>) {
    let mut moved = HashSet::new();
    for site in up.all::<IfcSite>() {
        move_addresses(up, site, IfcSite::SITE_ADDRESS, &mut moved);
    }
    for building in up.all::<IfcBuilding>() {
        move_addresses(up, building, IfcBuilding::BUILDING_ADDRESS, &mut moved);
    }
    for person in up.all::<IfcPerson>() {
        move_addresses(up, person, IfcPerson::ADDRESSES, &mut moved);
    }
    for organization in up.all::<IfcOrganization>() {
        move_addresses(up, organization, IfcOrganization::ADDRESSES, &mut moved);
    }
    let properties = up.all::<IfcPropertyReferenceValue>().into_iter();
    let referred =
        properties.filter_map(|it| it.reference(IfcPropertyReferenceValue::PROPERTY_REFERENCE));
    let referred: HashSet<_> = referred.map(|it| it.id()).collect();
    let project = up.all::<IfcProject>().first().copied();
    for (number, address) in (1..).zip(up.all::<IfcAddress>()) {
        if referred.contains(&address.id()) {
            up.warn(
                address,
                format!("it is deprecated in {}, but a property refers to it", up.to),
            );
        } else if moved.contains(&address.id()) {
            up.dissolve(address);
        } else if let Some(project) = project {
            for properties in sets_of(up, &[address]) {
                up.add_properties(
                    project,
                    &format!("{OTHER_ADDRESS} {number}"),
                    "",
                    properties,
                );
            }
            up.dissolve(address);
        }
    }
}

fn move_addresses<'m>(
    up: &mut Upgrade<'m>,
    owner: Instance<'m>,
    key: impl AttributeKey,
    moved: &mut HashSet<AnyId>,
) {
    let mut addresses = owner.references(key);
    addresses.retain(|it| it.downcast::<IfcAddress>().is_some());
    let count = owner.value(key).as_list().map_or(1, |it| it.len());
    let Some(attribute) = owner
        .attribute(key)
        .filter(|_| count > 0 && addresses.len() == count)
    else {
        return;
    };
    moved.extend(addresses.iter().map(|it| it.id()));
    up.set(owner.id(), vec![(attribute.name(), OwnedValue::Unset)]);
    up.take(owner, key);
    let mut actor = None;
    for (number, properties) in (1..).zip(sets_of(up, &addresses)) {
        let is_first = number == 1 && !up.has_set(owner, ADDRESS);
        let name = if is_first {
            ADDRESS.to_owned()
        } else {
            format!("{OTHER_ADDRESS} {number}")
        };
        if up.becomes::<IfcObject>(owner) {
            up.add_properties(owner, &name, "", properties);
            continue;
        }
        let actor = *actor.get_or_insert_with(|| {
            up.add_root::<IfcActor>(owner, fields![IfcActor::THE_ACTOR => owner])
        });
        let fields = fields![IfcRoot::NAME => name, IfcPropertySet::HAS_PROPERTIES => properties];
        let set = up.add_root::<IfcPropertySet>(owner, fields);
        up.relate_set(owner, set, vec![actor]);
    }
}

/// The properties of each set. A postal and a telecom address share one set, unless they disagree.
fn sets_of<'m>(up: &mut Upgrade<'m>, addresses: &[Instance<'m>]) -> Vec<Vec<AnyId>> {
    let mut sets: Vec<Vec<Leftover<'m>>> = Vec::new();
    for &address in addresses {
        let given = address.attributes().filter(|(_, value)| !value.is_unset());
        let mut given = Vec::from_iter(
            given.map(|(attribute, value)| Leftover::new(address, attribute, value)),
        );
        let agrees =
            |a: &Leftover<'m>, b: &Leftover<'m>| a.attribute != b.attribute || a.value == b.value;
        match sets.last_mut() {
            Some(set)
                if given
                    .iter()
                    .all(|new| set.iter().all(|known| agrees(known, new))) =>
            {
                given.retain(|new| set.iter().all(|known| known.attribute != new.attribute));
                set.extend(given);
            }
            _ => sets.push(given),
        }
    }
    let properties =
        |set: Vec<Leftover<'m>>| Vec::from_iter(set.into_iter().flat_map(|it| property_of(up, it)));
    sets.into_iter()
        .map(properties)
        .filter(|it| !it.is_empty())
        .collect()
}

fn property_of<'m>(up: &mut Upgrade<'m>, leftover: Leftover<'m>) -> Vec<AnyId> {
    let (name, ty) = (leftover.attribute.name(), leftover.attribute.ty());
    let standard = pset::definition(up.to, ADDRESS).and_then(|it| it.member(name));
    up.properties_for(name, leftover.value, ty, standard)
        .unwrap_or_else(|| {
            up.lose_leftover(leftover);
            Vec::new()
        })
}
