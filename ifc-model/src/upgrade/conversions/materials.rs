//! Materials and profiles.

use std::collections::{HashMap, HashSet};

use super::properties::properties_by_set;
use crate::OwnedValue;
use crate::any::*;
use crate::upgrade::read::{Read, is};
use crate::upgrade::removal::Removal;
use crate::upgrade::work::Upgrade;

/// Each material of a list becomes a constituent without a name. A list of one is that material.
pub(crate) fn lists_as_constituents(up: &mut Upgrade<'_>) {
    for list in up.all::<IfcMaterialList>() {
        let count = list
            .value(IfcMaterialList::MATERIALS)
            .as_list()
            .map(|it| it.len());
        let mut materials = list.references(IfcMaterialList::MATERIALS);
        materials.retain(|&it| is::<IfcMaterial>(it));
        if count == Some(materials.len()) {
            up.take(list, IfcMaterialList::MATERIALS);
        }
        if let (&[only], Some(1)) = (&materials[..], count) {
            up.remove(list.id(), Removal::ReplacedBy(only.id()));
        } else if !materials.is_empty() {
            let add = |it| {
                up.add::<IfcMaterialConstituent>(fields![IfcMaterialConstituent::MATERIAL => it])
            };
            let constituents = Vec::from_iter(materials.into_iter().map(add));
            up.set(
                list.id(),
                fields![IfcMaterialConstituentSet::MATERIAL_CONSTITUENTS => constituents],
            );
        }
    }
}

/// Properties now need a profile, which takes their name if they had none. What was associated with
/// the properties is associated with that profile.
pub(crate) fn profile_definitions(up: &mut Upgrade<'_>) {
    let mut profiles = HashMap::new();
    for properties in up.all::<IfcProfileProperties>() {
        let name = properties.text(IfcProfileProperties::PROFILE_NAME);
        let own = properties.reference(IfcProfileProperties::PROFILE_DEFINITION);
        let profile = own.map(|it| it.id()).unwrap_or_else(|| {
            let area = OwnedValue::enumeration(IfcProfileTypeEnum::Area.as_str());
            let fields =
                fields![IfcProfileDef::PROFILE_TYPE => area, IfcProfileDef::PROFILE_NAME => name];
            let profile = up.add::<IfcProfileDef>(fields);
            up.set(
                properties.id(),
                fields![IfcProfileProperties::PROFILE_DEFINITION => profile],
            );
            profile
        });
        if own.is_none_or(|it| it.text(IfcProfileDef::PROFILE_NAME) == name) {
            up.take(properties, IfcProfileProperties::PROFILE_NAME);
        }
        profiles.insert(properties.id(), profile);
    }
    let key = IfcRelAssociatesProfileProperties::RELATING_PROFILE_PROPERTIES;
    for link in up.all::<IfcRelAssociatesProfileProperties>() {
        let Some(&profile) = link.reference(key).and_then(|it| profiles.get(&it.id())) else {
            continue;
        };
        up.take(link, key);
        if let Some(form) = up.form::<IfcRelAssociatesProfileDef>() {
            up.reshape(link.id(), form);
            up.set(
                link.id(),
                fields![IfcRelAssociatesProfileDef::RELATING_PROFILE_DEF => profile],
            );
            continue;
        }
        let member = up.add::<IfcMaterialProfile>(fields![IfcMaterialProfile::PROFILE => profile]);
        let set = up.add::<IfcMaterialProfileSet>(
            fields![IfcMaterialProfileSet::MATERIAL_PROFILES => [member]],
        );
        up.set(
            link.id(),
            fields![IfcRelAssociatesMaterial::RELATING_MATERIAL => set],
        );
    }
}

/// The attributes of each kind of material or profile properties become the properties of the
/// standard set of that kind. Inherited attributes may belong to another set, which is then added.
pub(crate) fn attributes_as_properties(up: &mut Upgrade<'_>) {
    for old in [
        up.all::<IfcMaterialProperties>(),
        up.all::<IfcProfileProperties>(),
    ]
    .concat()
    {
        if is::<IfcExtendedMaterialProperties>(old) {
            continue;
        }
        let mut sets = properties_by_set(up, old).into_iter().rev().map(|(name, properties)| {
            fields![IfcExtendedProperties::NAME => name, IfcExtendedProperties::PROPERTIES => properties]
        });
        up.set(old.id(), sets.next().unwrap_or_default());
        for further in sets {
            up.add_copy(old, further);
        }
    }
}

/// A usage says how an element lies in its layers, and must now have an element.
pub(crate) fn unused_usages(up: &mut Upgrade<'_>) {
    let links = up.all::<IfcRelAssociatesMaterial>().into_iter();
    let used = links.filter_map(|it| it.reference(IfcRelAssociatesMaterial::RELATING_MATERIAL));
    let used: HashSet<_> = used.map(|it| it.id()).collect();
    for usage in up.all::<IfcMaterialLayerSetUsage>() {
        if !used.contains(&usage.id()) {
            up.warn(
                usage,
                "it is left out, because no element uses it".to_owned(),
            );
            up.dissolve(usage);
        }
    }
}
