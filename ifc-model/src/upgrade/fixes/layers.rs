//! What a presentation layer may hold.

use std::collections::{BTreeSet, HashSet};

use crate::any::*;
use crate::upgrade::read::{Read, is};
use crate::upgrade::work::Upgrade;

/// A layer holds geometry and no styled items, and a layer with a style holds no whole shapes. So
/// their geometry takes their place, unless that is on a layer already.
pub(super) fn assigned_items(up: &mut Upgrade<'_>) {
    let key = IfcPresentationLayerAssignment::ASSIGNED_ITEMS;
    let layers = up.all::<IfcPresentationLayerAssignment>();
    let mut assigned: Option<HashSet<_>> = None;
    for &layer in &layers {
        let has_style = is::<IfcPresentationLayerWithStyle>(layer);
        let (mut replaced, mut items) = (HashSet::new(), BTreeSet::new());
        for member in layer.references(key) {
            let inner = match is::<IfcShapeRepresentation>(member) && has_style {
                true => member.references(IfcRepresentation::ITEMS),
                false => member.references(IfcStyledItem::ITEM),
            };
            if inner.is_empty() {
                continue;
            }
            let assigned = assigned.get_or_insert_with(|| {
                layers
                    .iter()
                    .flat_map(|it| it.references(key))
                    .map(|it| it.id())
                    .collect()
            });
            if inner
                .iter()
                .all(|it| !assigned.contains(&it.id()) || items.contains(&it.id()))
            {
                replaced.insert(member.id());
                items.extend(
                    inner
                        .iter()
                        .map(|it| it.id())
                        .filter(|&it| assigned.insert(it)),
                );
                up.log
                    .count(&["layer given the geometry of one of its members"]);
            }
        }
        if !replaced.is_empty() {
            up.append(layer.id(), key.name(), items.into_iter().collect());
            up.drop_members(layer.id(), key.name(), &replaced);
        }
    }
}
