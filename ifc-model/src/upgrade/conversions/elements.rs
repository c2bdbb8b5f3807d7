//! Products and types that get another entity, or that a relationship now requires.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::any::*;
use crate::element::FORMER_ATTRIBUTES;
use crate::upgrade::form::Form;
use crate::upgrade::general::predefined_type;
use crate::upgrade::read::{Read, is, is_exactly};
use crate::upgrade::work::Upgrade;
use crate::{AnyId, Instance, OwnedValue};

/// Where the successor of an entity says less than the entity did, the old name is kept.
pub(crate) fn former_entity_names(up: &mut Upgrade<'_>) {
    let specific = [
        up.all::<IfcCivilElement>(),
        up.all::<IfcCivilElementType>(),
        up.all::<IfcElectricalElement>(),
        up.all::<IfcEquipmentElement>(),
        up.all::<IfcOrderAction>(),
    ];
    let mut groups = [up.all::<IfcCondition>(), up.all::<IfcControl>()].concat();
    groups.retain(|&it| up.becomes::<IfcGroup>(it));
    for object in specific.concat().into_iter().chain(groups) {
        if up
            .form_of(object)
            .is_some_and(|it| it.entity.name() != object.entity_name())
        {
            keep_entity_name(up, object);
        }
    }
}

fn keep_entity_name<'m>(up: &mut Upgrade<'m>, object: Instance<'m>) {
    const NAME: &str = "Entity";
    if !up.name_kind(object.id(), object.entity_name()) {
        let property = up.add_label(NAME, object.entity_name());
        up.add_properties(object, FORMER_ATTRIBUTES, NAME, vec![property]);
    }
}

/// Interceptors were kinds of waste terminal, and now have an entity of their own.
pub(crate) fn interceptors(up: &mut Upgrade<'_>) {
    let Some(interceptor) = up.form::<IfcInterceptorType>() else {
        return;
    };
    for ty in up.all::<IfcWasteTerminalType>() {
        let item = ty
            .value(IfcWasteTerminalType::PREDEFINED_TYPE)
            .as_enumeration();
        let Some(kind) = item.and_then(|it| it.strip_suffix("INTERCEPTOR")) else {
            continue;
        };
        up.reshape(ty.id(), interceptor.clone());
        up.take(ty, IfcWasteTerminalType::PREDEFINED_TYPE);
        let fields = fields![
            IfcInterceptorType::PREDEFINED_TYPE => OwnedValue::enumeration(kind.to_owned()),
            IfcElementType::ELEMENT_TYPE => ty.text(IfcElementType::ELEMENT_TYPE),
        ];
        up.set(ty.id(), fields);
    }
}

/// IFC2X3 has only general entities for pipes, lamps and the like, and says the rest in their types.
/// Later releases deprecate those, so each occurrence takes the entity that goes with its type.
///
/// Without such a type it takes the supertype that is not deprecated, and keeps the old name.
pub(crate) fn flow_occurrences(up: &mut Upgrade<'_>) {
    for element in up.all::<IfcDistributionFlowElement>() {
        let is_general = |it: &Arc<Form>| {
            it.entity.deprecation().is_some() && it.position(predefined_type()).is_none()
        };
        if !up.form_of(element).as_ref().is_some_and(is_general) {
            continue;
        }
        let specific = up.occurrence_form(element).filter(|it| {
            it.is::<IfcDistributionElement>() && it.position(predefined_type()).is_some()
        });
        let is_new_deprecation = element.entities().all(|it| it.deprecation().is_none());
        if let Some(form) = specific {
            up.reshape(element.id(), form);
        } else if let Some(form) = up
            .form::<IfcDistributionFlowElement>()
            .filter(|_| is_new_deprecation)
        {
            up.reshape(element.id(), form);
            keep_entity_name(up, element);
        }
    }
}

impl Upgrade<'_> {
    /// The entity that goes with an object's type, such as `IfcPump` with `IfcPumpType`.
    pub(in crate::upgrade) fn occurrence_form(&self, object: Instance<'_>) -> Option<Arc<Form>> {
        let ty = object.downcast::<IfcObject>()?.type_object()?;
        let name = self
            .form_of(ty.instance())?
            .entity
            .name()
            .strip_suffix("Type")?;
        let entity = self.to.schema().entity(name)?;
        (entity.deprecation().is_none() && !entity.is_abstract()).then(|| self.forms.of(entity))
    }
}

/// A surface feature was a part of its element, and now adheres to it.
pub(crate) fn surface_features(up: &mut Upgrade<'_>) {
    let parts = IfcRelAggregates::RELATED_OBJECTS;
    for link in up.all::<IfcRelAggregates>() {
        let element = link
            .reference(IfcRelAggregates::RELATING_OBJECT)
            .filter(|&it| is::<IfcElement>(it));
        let mut features = link.references(parts);
        features.retain(|&it| is::<IfcSurfaceFeature>(it));
        let Some(element) = element.filter(|_| !features.is_empty()) else {
            continue;
        };
        let moved = features.iter().map(|it| it.id()).collect();
        let fields = fields![
            IfcRelAdheresToElement::RELATING_ELEMENT => element,
            IfcRelAdheresToElement::RELATED_SURFACE_FEATURES => features,
        ];
        if up.drop_members(link.id(), parts.name(), &moved) {
            up.add_root::<IfcRelAdheresToElement>(link, fields);
        } else if let Some(adhesion) = up.form::<IfcRelAdheresToElement>() {
            up.reshape(link.id(), adhesion);
            up.set(link.id(), fields);
        }
    }
}

/// A space boundary now needs an element. One that has none gets a virtual element, in the storey of its space.
pub(crate) fn virtual_boundaries(up: &mut Upgrade<'_>) {
    let mut by_container: BTreeMap<AnyId, (Instance<'_>, Vec<AnyId>)> = BTreeMap::new();
    for boundary in up.all::<IfcRelSpaceBoundary>() {
        if !boundary
            .value(IfcRelSpaceBoundary::RELATED_BUILDING_ELEMENT)
            .is_unset()
        {
            continue;
        }
        let element = up.add_root::<IfcVirtualElement>(boundary, Vec::new());
        up.set(
            boundary.id(),
            fields![IfcRelSpaceBoundary::RELATED_BUILDING_ELEMENT => element],
        );
        let Some(space) = boundary
            .reference(IfcRelSpaceBoundary::RELATING_SPACE)
            .filter(|&it| is::<IfcSpace>(it))
        else {
            continue;
        };
        let whole = space
            .downcast::<IfcSpace>()
            .and_then(|it| it.whole())
            .map(|it| it.instance());
        let container = whole
            .filter(|&it| is_exactly::<IfcBuildingStorey>(it))
            .unwrap_or(space);
        by_container
            .entry(container.id())
            .or_insert((container, Vec::new()))
            .1
            .push(element);
    }
    for (container, elements) in by_container.into_values() {
        let fields = fields![
            IfcRelContainedInSpatialStructure::RELATED_ELEMENTS => elements,
            IfcRelContainedInSpatialStructure::RELATING_STRUCTURE => container,
        ];
        up.add_root::<IfcRelContainedInSpatialStructure>(container, fields);
    }
}
