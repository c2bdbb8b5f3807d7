//! What may have a material, and how many.

use std::collections::HashMap;

use crate::any::*;
use crate::upgrade::leftovers::Leftover;
use crate::upgrade::read::{Read, is};
use crate::upgrade::removal::Removal;
use crate::upgrade::work::Upgrade;

/// A space or a site may no longer have a material, and a built element may have only one. Such an
/// object refers to the material by a property instead.
pub(super) fn associations(up: &mut Upgrade<'_>) {
    let key = IfcRelAssociatesMaterial::RELATING_MATERIAL;
    let mut first_links = HashMap::new();
    for link in up.all::<IfcRelAssociatesMaterial>() {
        let (Some(material), Some(attribute)) = (link.reference(key), link.attribute(key)) else {
            continue;
        };
        let mut moved = link.references(IfcRelAssociates::RELATED_OBJECTS);
        moved.retain(|&object| match is::<IfcBuiltElement>(object) {
            true => *first_links.entry(object.id()).or_insert(link) != link,
            false => {
                let is_allowed = is::<IfcElement>(object)
                    || is::<IfcStructuralMember>(object)
                    || is::<IfcPort>(object);
                is::<IfcProduct>(object) && !is_allowed && !is::<IfcProxy>(object)
            }
        });
        if moved.is_empty() || !up.becomes::<IfcMaterialDefinition>(material) {
            continue;
        }
        for object in &moved {
            up.leave_over(object.id(), Leftover::new(link, attribute, link.value(key)));
        }
        let moved = moved.iter().map(|it| it.id()).collect();
        if !up.drop_members(link.id(), IfcRelAssociates::RELATED_OBJECTS.name(), &moved) {
            up.lose_value(link, IfcRoot::NAME);
            up.lose_value(link, IfcRoot::DESCRIPTION);
            up.remove(link.id(), Removal::Unneeded);
        }
    }
}
