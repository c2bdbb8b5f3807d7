//! Names that must now be unique: those of an object's property sets, and those of a set's quantities.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use express_runtime::family::filter_map;
use rustc_hash::FxHashMap;

use crate::any::*;
use crate::upgrade::read::{Read, is};
use crate::upgrade::removal::Removal;
use crate::upgrade::work::Upgrade;
use crate::{AnyId, Instance, OwnedValue};

/// One use of a set by an object or a type, with the relationship if it takes one.
#[derive(Clone, Copy)]
struct Use<'m> {
    name: &'m str,
    user: Instance<'m>,
    /// At hand for sorting.
    user_number: u64,
    set: Instance<'m>,
    link: Option<Instance<'m>>,
}

/// Sets of one name become one set, in which a later property replaces an earlier namesake. The
/// earlier sets stay under another name, so no value is lost.
///
/// Sets that other objects use too cannot be changed. Then the objects with namesakes get copies.
pub(super) fn property_sets(up: &mut Upgrade<'_>) {
    let mut uses = uses(up);
    let mut users: FxHashMap<Instance<'_>, usize> = FxHashMap::default();
    uses.sort_by_key(|it| (it.user_number, it.name));
    let mut groups: BTreeMap<Vec<AnyId>, Vec<&[Use<'_>]>> = BTreeMap::new();
    for namesakes in uses
        .chunk_by(|a, b| a.user == b.user && a.name == b.name)
        .filter(|it| it.len() > 1)
    {
        let mut seen = HashSet::new();
        let sets = Vec::from_iter(
            namesakes
                .iter()
                .map(|it| it.set.id())
                .filter(|&it| seen.insert(it)),
        );
        if sets.len() > 1 {
            users.extend(namesakes.iter().map(|it| (it.set, 0)));
            groups.entry(sets).or_default().push(namesakes);
        }
    }
    for it in uses.iter().filter(|_| !groups.is_empty()) {
        users.entry(it.set).and_modify(|count| *count += 1);
    }
    let mut detached: BTreeMap<AnyId, HashSet<AnyId>> = BTreeMap::new();
    for (sets, group) in groups {
        let (name, all_uses) = (group[0][0].name, || {
            group.iter().flat_map(|it| it.iter().copied())
        });
        let sets = Vec::from_iter(sets.iter().filter_map(|&it| up.in_source(it)));
        for (position, &set) in sets.iter().enumerate() {
            let fields = match position + 1 == sets.len() {
                true => fields![IfcPropertySet::HAS_PROPERTIES => merged_properties(up, &sets)],
                false => fields![IfcRoot::NAME => format!("Duplicate {} of {name}", position + 1)],
            };
            let own_uses = Vec::from_iter(all_uses().filter(|it| it.set == set));
            if own_uses.len() == users[&set] {
                up.set(set.id(), fields);
            } else if let Some(copy) = up.add_copy(set, fields) {
                exchange(up, &own_uses, copy, &mut detached);
            }
        }
        up.log.count(&["property sets of one name merged"]);
    }
    for (link, objects) in detached {
        if !up.drop_members(
            link,
            IfcRelDefinesByProperties::RELATED_OBJECTS.name(),
            &objects,
        ) {
            up.remove(link, Removal::Unneeded);
        }
    }
}

/// Every use of a named property set, in the order of the relationships.
fn uses<'m>(up: &Upgrade<'m>) -> Vec<Use<'m>> {
    let name_of = |set: Instance<'m>| {
        set.text(IfcRoot::NAME)
            .filter(|_| is::<IfcPropertySet>(set))
    };
    let links =
        up.all_that::<IfcRelDefinesByProperties>(&|it| !is::<IfcRelOverridesProperties>(it));
    let by_link = filter_map(&links, &|&link| {
        let set = link.reference(IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION)?;
        let (name, users) = (
            name_of(set)?,
            link.references(IfcRelDefinesByProperties::RELATED_OBJECTS),
        );
        let link = Some(link);
        Some(Vec::from_iter(users.into_iter().map(|user| Use {
            name,
            user,
            user_number: user.number(),
            set,
            link,
        })))
    });
    let mut uses = by_link.concat();
    for user in up.all::<IfcTypeObject>() {
        let sets = user
            .references(IfcTypeObject::HAS_PROPERTY_SETS)
            .into_iter();
        uses.extend(sets.filter_map(|set| {
            Some(Use {
                name: name_of(set)?,
                user,
                user_number: user.number(),
                set,
                link: None,
            })
        }));
    }
    uses
}

fn merged_properties(up: &Upgrade<'_>, sets: &[Instance<'_>]) -> Vec<AnyId> {
    let all = sets
        .iter()
        .flat_map(|it| it.references(IfcPropertySet::HAS_PROPERTIES));
    let mut names = HashSet::new();
    let latest = Vec::from_iter(all)
        .into_iter()
        .rev()
        .filter(|it| names.insert(it.text(IfcProperty::NAME)));
    let mut merged = Vec::from_iter(
        latest
            .map(|it| it.id())
            .filter(|it| !up.removed.contains_key(it)),
    );
    merged.reverse();
    merged
}

/// Gives the users the copy in place of the set. `detached` collects the objects that leave each relationship.
fn exchange<'m>(
    up: &mut Upgrade<'m>,
    uses: &[Use<'m>],
    copy: AnyId,
    detached: &mut BTreeMap<AnyId, HashSet<AnyId>>,
) {
    let mut objects = BTreeSet::new();
    for &Use {
        user, set, link, ..
    } in uses
    {
        if let Some(link) = link {
            detached.entry(link.id()).or_default().insert(user.id());
            objects.insert(user.id());
        } else {
            up.append(
                user.id(),
                IfcTypeObject::HAS_PROPERTY_SETS.name(),
                vec![copy],
            );
            up.drop_members(
                user.id(),
                IfcTypeObject::HAS_PROPERTY_SETS.name(),
                &[set.id()].into(),
            );
        }
    }
    if !objects.is_empty() {
        up.relate_set(uses[0].user, copy, objects.into_iter().collect());
    }
}

/// The last quantity of a name keeps it, and each earlier one gets a numbered name. One that other
/// sets use too gives way to a renamed copy.
pub(super) fn quantities(up: &mut Upgrade<'_>) {
    let (of_set, of_complex) = (
        IfcElementQuantity::QUANTITIES,
        IfcPhysicalComplexQuantity::HAS_QUANTITIES,
    );
    for set in [
        up.all::<IfcElementQuantity>(),
        up.all::<IfcPhysicalComplexQuantity>(),
    ]
    .concat()
    {
        let (list, members) = match is::<IfcElementQuantity>(set) {
            true => (of_set.name(), set.references(of_set)),
            false => (of_complex.name(), set.references(of_complex)),
        };
        let (mut names, mut replaced) = (HashMap::new(), HashSet::new());
        for (position, &quantity) in members.iter().enumerate().rev() {
            let Some(name) = quantity.text(IfcPhysicalQuantity::NAME) else {
                continue;
            };
            if *names.entry(name).or_insert(quantity) == quantity {
                continue;
            }
            let name = OwnedValue::from(format!("Duplicate {} of {name}", position + 1));
            if quantity.referrers().len() == 1 {
                up.set(quantity.id(), fields![IfcPhysicalQuantity::NAME => name]);
            } else if let Some(copy) =
                up.add_copy(quantity, fields![IfcPhysicalQuantity::NAME => name])
            {
                up.append(set.id(), list, vec![copy]);
                replaced.insert(quantity.id());
            }
            up.log
                .count(&["quantity renamed, since a later one has its name"]);
        }
        if !replaced.is_empty() {
            up.drop_members(set.id(), list, &replaced);
        }
    }
}
