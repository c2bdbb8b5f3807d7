//! The core of a common module: what is compiled without its feature.

use super::merged::{Merged, Shape};

/// Marks what the annotation lists, and every type that this needs.
pub(super) fn mark_core(merged: &mut Merged) {
    let mut needed = Vec::new();
    for entry in &merged.annotation.core {
        let Some(entity) = merged.entity_named(&entry.owner) else {
            continue;
        };
        entry.apply();
        needed.push(Shape::Entity(entity));
        for member in &mut merged.entities[entity].members {
            let mut listed = merged.annotation.core_attributes.iter();
            if let Some(entry) = listed.find(|it| it.is_about(&entry.owner, &member.name)) {
                entry.apply();
                member.is_core = true;
                needed.push(member.shape.clone());
            }
        }
    }
    while let Some(shape) = needed.pop() {
        if merged.is_core(&shape) {
            continue;
        }
        match *shape.innermost() {
            Shape::Entity(entity) => {
                let supertypes = &merged.entities[entity].supertypes;
                needed.extend(supertypes.iter().copied().map(Shape::Entity));
            }
            Shape::Select(select) => {
                let select = &merged.selects[select];
                needed.extend(select.entities.iter().copied().map(Shape::Entity));
                needed.extend(select.values.values().cloned());
            }
            _ => {}
        }
        merged.core.push(shape.innermost().clone());
    }
}
