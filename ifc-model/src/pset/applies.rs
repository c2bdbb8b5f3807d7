//! Which objects a standard set applies to.

use super::{Applicability, SetDefinition, Template};
use crate::reflect::EntityInfo;

impl SetDefinition {
    /// Whether the set applies to instances of `entity` that have this predefined type.
    ///
    /// A set that lists `IfcWall` applies to its subtypes, and also to `IfcWallType` unless it is
    /// meant for occurrences only. Predefined types are compared in any case.
    pub fn applies_to_entity(&self, entity: EntityInfo, predefined_type: Option<&str>) -> bool {
        self.entries_for(entity).any(|entry| {
            let is_given =
                |needed: &str| predefined_type.is_some_and(|it| it.eq_ignore_ascii_case(needed));
            entry.predefined_type.is_none_or(is_given)
        })
    }

    /// The entries of [`applicability`](Self::applicability) that cover `entity`, whatever
    /// predefined type they ask for.
    pub fn entries_for(&self, entity: EntityInfo) -> impl Iterator<Item = Applicability> + use<> {
        let fits_types = matches!(
            self.template,
            None | Some(Template::TypeDrivenOnly | Template::TypeDrivenOverride)
        );
        let occurrence = occurrence_entity(entity).filter(|_| fits_types);
        self.applicability.iter().copied().filter(move |entry| {
            let listed = entity.schema().entity(entry.entity);
            listed.is_some_and(|listed| {
                entity.is_a(listed) || occurrence.is_some_and(|it| it.is_a(listed))
            })
        })
    }
}

/// The entity whose instances a type entity describes. The schemas tie the two by name alone:
/// `IfcWall` has `IfcWallType`, and `IfcWindow` had `IfcWindowStyle`.
fn occurrence_entity(entity: EntityInfo) -> Option<EntityInfo> {
    let schema = entity.schema();
    if !entity.is_a(schema.entity("IfcTypeObject")?) {
        return None;
    }
    let occurrences = entity.lineage().filter_map(|it| {
        let mut stems = ["Type", "Style"]
            .iter()
            .filter_map(|end| it.name().strip_suffix(end));
        schema.entity(stems.next()?)
    });
    occurrences.max_by_key(|it| it.lineage().len())
}
