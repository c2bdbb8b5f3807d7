//! Which objects a standard set applies to.

use super::{Applicability, SetDefinition, Template};
use crate::CommonEntity;
#[cfg(feature = "any")]
use crate::Instance;
use crate::any::IfcTypeObject;
#[cfg(feature = "any")]
use crate::any::{
    IfcElementType, IfcMaterial, IfcObject, IfcPerformanceHistory, IfcTransportElement, IfcWall,
};
use crate::reflect::EntityInfo;

impl SetDefinition {
    /// Whether the set applies to instances of `entity` that have this predefined type.
    ///
    /// A set that lists `IfcWall` applies to its subtypes, and also to `IfcWallType` unless it is
    /// meant for occurrences only. Predefined types are compared in any case.
    #[inline]
    pub fn applies_to_entity(&self, entity: EntityInfo, predefined_type: Option<&str>) -> bool {
        self.entries_for(entity).any(|entry| {
            let is_given =
                |needed: &str| predefined_type.is_some_and(|it| it.eq_ignore_ascii_case(needed));
            entry.predefined_type.is_none_or(is_given)
        })
    }

    /// Whether the set applies to an element, a type, a material or a profile.
    ///
    /// This is [`applies_to_entity`](Self::applies_to_entity) for the object's entity, with the
    /// predefined or user-defined type that it or its type object has. IFC2X3 often tells what an
    /// element is by its type alone, so there an element also takes the sets of its type. A
    /// performance history takes every set that is meant for one.
    #[cfg(feature = "any")]
    pub fn applies_to<'m>(&self, object: impl Into<Instance<'m>>) -> bool {
        Subject::new(object.into()).takes(self)
    }

    /// The entries of [`applicability`](Self::applicability) that cover `entity`, whatever
    /// predefined type they ask for.
    #[inline]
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

/// What decides which sets an object takes.
#[cfg(feature = "any")]
pub(super) struct Subject<'m> {
    object: Instance<'m>,
    type_object: Option<Instance<'m>>,
    /// Each word that the object or its type uses to say what it is.
    words: Vec<&'m str>,
}

#[cfg(feature = "any")]
impl<'m> Subject<'m> {
    #[inline]
    pub fn new(object: Instance<'m>) -> Self {
        let type_object = object
            .downcast::<IfcObject>()
            .and_then(|it| it.type_object())
            .map(Instance::from);
        let word = |it: Instance<'m>| {
            // Many unrelated entities declare an attribute of this name.
            let item = it.get(IfcWall::PREDEFINED_TYPE.name());
            let item = item.or_else(|| it.get(IfcTransportElement::PREDEFINED_TYPE));
            let text = (it.get(IfcObject::OBJECT_TYPE))
                .or_else(|| it.get(IfcElementType::ELEMENT_TYPE))
                .or_else(|| it.get(IfcMaterial::CATEGORY));
            [
                item.and_then(|it| it.as_enumeration()),
                text.and_then(|it| it.as_text()),
            ]
        };
        let words = [object]
            .into_iter()
            .chain(type_object)
            .flat_map(word)
            .flatten()
            .collect();
        Self {
            object,
            type_object,
            words,
        }
    }

    #[inline]
    pub fn takes(&self, set: &SetDefinition) -> bool {
        let is_met = |entry: Applicability| {
            let is_given =
                |needed: &str| self.words.iter().any(|it| it.eq_ignore_ascii_case(needed));
            entry.predefined_type.is_none_or(is_given)
        };
        let names_type =
            |entry: &&Applicability| self.type_object.is_some_and(|it| it.is_a(entry.entity));
        let through_type = || {
            set.applicability
                .iter()
                .filter(names_type)
                .copied()
                .any(is_met)
        };
        self.object
            .entities()
            .flat_map(|it| set.entries_for(it))
            .any(is_met)
            || match set.template {
                None => through_type(),
                Some(Template::PerformanceDriven) => {
                    self.object.downcast::<IfcPerformanceHistory>().is_some()
                }
                Some(_) => false,
            }
    }
}

/// The entity whose instances a type entity describes. The schemas tie the two by name alone:
/// `IfcWall` has `IfcWallType`, and `IfcWindow` had `IfcWindowStyle`.
#[inline]
fn occurrence_entity(entity: EntityInfo) -> Option<EntityInfo> {
    let schema = entity.schema();
    if !entity.is_a(IfcTypeObject::info(schema)?) {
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
