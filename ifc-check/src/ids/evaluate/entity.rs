//! The entity facet: an exact entity, and a predefined type.

use ifc_model::Instance;
use ifc_model::any::{IfcElementType, IfcObject, IfcTypeProcess, IfcTypeResource, IfcWall};
use ifc_model::reflect::{EntityInfo, SchemaInfo};
use rustc_hash::FxHashMap;

use crate::ids::catalog::{self, Class};
use crate::ids::describe::quoted;
use crate::ids::facet::EntityFacet;

/// The classes that the instances of each entity may be of.
pub struct Classes(FxHashMap<EntityInfo, Vec<Class>>);

impl Classes {
    pub fn of(schema: SchemaInfo) -> Self {
        let mut by_entity = FxHashMap::<_, Vec<_>>::default();
        for class in catalog::classes(schema) {
            by_entity.entry(class.entity).or_default().push(class);
        }
        Self(by_entity)
    }

    fn admitted(&self, facet: &EntityFacet, entity: EntityInfo) -> impl Iterator<Item = &Class> {
        let classes = self.0.get(&entity).into_iter().flatten();
        classes.filter(|class| facet.name.admits_text(&class.name))
    }

    pub fn may_match(&self, facet: &EntityFacet, entity: EntityInfo) -> bool {
        self.admitted(facet, entity).next().is_some()
    }

    pub fn matches(&self, facet: &EntityFacet, instance: Instance<'_>) -> bool {
        let is_typed_as = |entity| type_of(instance).is_some_and(|it| it.is_instance_of(entity));
        let mut classes = instance.entities().flat_map(|it| self.admitted(facet, it));
        classes.any(|class| class.type_entity.is_none_or(is_typed_as))
            && facet.predefined_type.as_ref().is_none_or(|wanted| {
                predefined_type(instance).is_some_and(|(item, own_word)| {
                    wanted.admits_text(item) || own_word.is_some_and(|it| wanted.admits_text(it))
                })
            })
    }
}

fn type_of(instance: Instance<'_>) -> Option<Instance<'_>> {
    Some(instance.downcast::<IfcObject>()?.type_object()?.instance())
}

/// The item of the enumeration, and the user's own word if that item is `USERDEFINED`. The type
/// object's counts, unless it is `NOTDEFINED`.
fn predefined_type(instance: Instance<'_>) -> Option<(&str, Option<&str>)> {
    let inherited = type_of(instance).and_then(own_predefined_type);
    (inherited.filter(|&(item, _)| item != "NOTDEFINED")).or_else(|| own_predefined_type(instance))
}

fn own_predefined_type(instance: Instance<'_>) -> Option<(&str, Option<&str>)> {
    // Many unrelated entities declare attributes of these names.
    let item = instance
        .get(IfcWall::PREDEFINED_TYPE.name())?
        .as_enumeration()?;
    let holders = [
        IfcObject::OBJECT_TYPE.name(),
        IfcElementType::ELEMENT_TYPE.name(),
        IfcTypeProcess::PROCESS_TYPE.name(),
        IfcTypeResource::RESOURCE_TYPE.name(),
    ];
    let own_word = || {
        holders
            .into_iter()
            .find_map(|name| instance.get(name)?.as_text())
    };
    let own_word = (item == "USERDEFINED").then(own_word).flatten();
    Some((item, own_word.filter(|word| !word.is_empty())))
}

/// The instance's entity, with its predefined type if the facet asks for one.
pub fn kind_of(facet: &EntityFacet, instance: Instance<'_>) -> String {
    let entity = instance.entity_name();
    match (&facet.predefined_type, predefined_type(instance)) {
        (None, _) => format!("an {entity}"),
        (_, None) => format!("an {entity} without a predefined type"),
        (_, Some((item, None))) => format!("an {entity} of the predefined type {item}"),
        (_, Some((item, Some(word)))) => {
            format!("an {entity} of the predefined type {item} {}", quoted(word))
        }
    }
}

pub fn found(facet: &EntityFacet, instance: Instance<'_>) -> String {
    let typed = type_of(instance).map(|it| format!(", typed by an {}", it.entity_name()));
    format!(
        "it is {}{}",
        kind_of(facet, instance),
        typed.unwrap_or_default()
    )
}
