//! What a reference means, where the schema cannot say so.
//!
//! Most references mean "needs": a solid needs its profile. Removing and extracting follow those
//! without knowing the entities. The tables here list the references that mean something else.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::check::is;
use crate::any::*;
use crate::reflect::{AttributeInfo, AttributeRole, EntityInfo, TypeShape};
use crate::{Instance, Value};

/// What an instance is to the one that refers to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The referrer needs it.
    Needed,
    /// The referrer only says something about it, as a style does about a solid. So the referrer
    /// comes and goes with it, and is no reason to keep it.
    Subject,
    /// The other objects of the relationship are its parts.
    Whole,
    /// The other objects of the relationship are its openings or other features of its shape.
    Host,
    /// It contains the other objects of the relationship.
    Container,
    /// It is one of those parts, features or contents.
    Child,
    /// It belongs to a group.
    GroupMember,
    /// A project or a library declares it.
    Declared,
}

type Key = fn(Instance<'_>) -> Option<AttributeInfo>;

macro_rules! roles {
    ($($role:ident: [$($attribute:expr),* $(,)?],)*) => {
        &[$($((Role::$role, |referrer| referrer.attribute($attribute)),)*)*]
    };
}

const ROLES: &[(Role, Key)] = roles! {
    Whole: [
        IfcRelAggregates::RELATING_OBJECT,
        IfcRelNests::RELATING_OBJECT,
        IfcRelConnectsPortToElement::RELATED_ELEMENT,
    ],
    Host: [
        IfcRelVoidsElement::RELATING_BUILDING_ELEMENT,
        IfcRelProjectsElement::RELATING_ELEMENT,
        IfcRelAdheresToElement::RELATING_ELEMENT,
    ],
    Container: [IfcRelContainedInSpatialStructure::RELATING_STRUCTURE],
    Child: [
        IfcRelAggregates::RELATED_OBJECTS,
        IfcRelNests::RELATED_OBJECTS,
        IfcRelConnectsPortToElement::RELATING_PORT,
        IfcRelVoidsElement::RELATED_OPENING_ELEMENT,
        IfcRelProjectsElement::RELATED_FEATURE_ELEMENT,
        IfcRelAdheresToElement::RELATED_SURFACE_FEATURES,
        IfcRelContainedInSpatialStructure::RELATED_ELEMENTS,
    ],
    GroupMember: [IfcRelAssigns::RELATED_OBJECTS],
    Declared: [IfcRelDeclares::RELATED_DEFINITIONS],
    Subject: [
        // Of objects and types.
        IfcRelAssociates::RELATED_OBJECTS,
        IfcRelDefinesByProperties::RELATED_OBJECTS,
        IfcRelDefinesByTemplate::RELATED_PROPERTY_SETS,
        IfcRelDefinesByType::RELATED_OBJECTS,
        // Of geometry.
        IfcIndexedColourMap::MAPPED_TO,
        IfcIndexedTextureMap::MAPPED_TO,
        IfcPresentationLayerAssignment::ASSIGNED_ITEMS,
        IfcProfileProperties::PROFILE_DEFINITION,
        IfcShapeAspect::PART_OF_PRODUCT_DEFINITION_SHAPE,
        IfcStyledItem::ITEM,
        IfcTextureMap::MAPPED_TO,
        // Of contexts.
        IfcCoordinateOperation::SOURCE_CRS,
        IfcGeometricRepresentationSubContext::PARENT_CONTEXT,
        IfcWellKnownText::COORDINATE_REFERENCE_SYSTEM,
        // Of materials.
        IfcMaterialClassificationRelationship::CLASSIFIED_MATERIAL,
        IfcMaterialDefinitionRepresentation::REPRESENTED_MATERIAL,
        IfcMaterialProperties::MATERIAL,
        IfcMaterialRelationship::RELATING_MATERIAL,
        // Of properties.
        IfcApprovalPropertyRelationship::APPROVED_PROPERTIES,
        IfcPropertyConstraintRelationship::RELATED_PROPERTIES,
        IfcPropertyDependencyRelationship::DEPENDING_PROPERTY,
        // Of other resources.
        IfcApprovalActorRelationship::APPROVAL,
        IfcAppliedValueRelationship::COMPONENT_OF_TOTAL,
        IfcConstraintAggregationRelationship::RELATING_CONSTRAINT,
        IfcConstraintClassificationRelationship::CLASSIFIED_CONSTRAINT,
        IfcConstraintRelationship::RELATING_CONSTRAINT,
        IfcDocumentInformation::DOCUMENT_REFERENCES,
        IfcDocumentInformationRelationship::RELATING_DOCUMENT,
        IfcExternalReferenceRelationship::RELATED_RESOURCE_OBJECTS,
        IfcLibraryInformation::LIBRARY_REFERENCE,
        IfcOrganizationRelationship::RELATING_ORGANIZATION,
        IfcReferencesValueDocument::REFERENCING_VALUES,
        IfcResourceApprovalRelationship::RELATED_RESOURCE_OBJECTS,
        IfcResourceConstraintRelationship::RELATED_RESOURCE_OBJECTS,
        IfcTimeSeriesReferenceRelationship::REFERENCED_TIME_SERIES,
    ],
};

/// Remembers the answers for each entity, since a walk asks the same millions of times.
#[derive(Default)]
pub(super) struct Roles {
    roles: FxHashMap<(Option<EntityInfo>, AttributeInfo), Role>,
    required_inverses: FxHashMap<Option<EntityInfo>, Rc<[AttributeInfo]>>,
}

impl Roles {
    /// The role of what the attribute holds. An unknown entity needs whatever it refers to.
    #[inline]
    pub fn of(&mut self, referrer: Instance<'_>, attribute: Option<AttributeInfo>) -> Role {
        let Some(attribute) = attribute.map(AttributeInfo::first_declaration) else {
            return Role::Needed;
        };
        let known = self.roles.entry((referrer.entities().next(), attribute));
        *known.or_insert_with(|| {
            let is_meant =
                |key: &Key| key(referrer).is_some_and(|it| it.first_declaration() == attribute);
            match ROLES.iter().find(|(_, key)| is_meant(key)) {
                // Assignments to tasks, costs and the like have the same attribute.
                Some((Role::GroupMember, _)) if !is::<IfcRelAssignsToGroup>(referrer) => {
                    Role::Needed
                }
                Some(&(role, _)) => role,
                None => Role::Needed,
            }
        })
    }

    /// The instance's inverse attributes that must not be empty.
    #[inline]
    pub fn required_inverses(&mut self, instance: Instance<'_>) -> Rc<[AttributeInfo]> {
        let entity = instance.entities().next();
        let is_required = |it: &AttributeInfo| {
            it.role() == AttributeRole::Inverse && least_members(*it).is_none_or(|least| least > 0)
        };
        let all = || entity.into_iter().flat_map(EntityInfo::attributes);
        let known = self.required_inverses.entry(entity);
        Rc::clone(known.or_insert_with(|| all().filter(is_required).collect()))
    }
}

/// The lower bound of an aggregate attribute, or `None` if it holds a single value.
#[inline]
pub(super) fn least_members(attribute: AttributeInfo) -> Option<usize> {
    // The shape of a SELECT would list all its members.
    let ty = Some(attribute.ty().underlying()).filter(|ty| ty.name().is_none())?;
    match ty.shape() {
        TypeShape::Aggregate(aggregate) => Some(aggregate.lower.unwrap_or(0) as usize),
        _ => None,
    }
}

/// Whether the instance is invalid or meaningless without the value of this attribute.
#[inline]
pub(super) fn is_essential(instance: Instance<'_>, attribute: AttributeInfo) -> bool {
    // IFC2X3 lets a boundary lack its element, but only if it is virtual.
    let of_boundary = instance.attribute(IfcRelSpaceBoundary::RELATED_BUILDING_ELEMENT);
    let declared = instance.attribute(attribute);
    declared.is_some_and(|it| !it.is_optional() || Some(it) == of_boundary)
}

/// Calls `visit` with each instance that a value refers to.
pub(super) fn visit_references<'m>(value: Value<'m>, visit: &mut impl FnMut(Instance<'m>)) {
    match value.untyped() {
        Value::Reference(instance) => visit(instance),
        Value::List(members) => members.iter().for_each(|it| visit_references(it, visit)),
        _ => {}
    }
}

/// The instances that a value refers to.
#[inline]
pub(super) fn references(value: Value<'_>) -> Vec<Instance<'_>> {
    let mut found = Vec::new();
    visit_references(value, &mut |it| found.push(it));
    found
}

/// The objects that a relationship ties to one of its objects.
#[inline]
pub(super) fn other_objects<'m>(
    relationship: Instance<'m>,
    own: Instance<'m>,
) -> Vec<Instance<'m>> {
    let mut found = references(Value::List(relationship.values()));
    found.retain(|&it| it != own && is::<IfcObjectDefinition>(it));
    found
}

/// Whether the object is a part, a feature or the contents of another.
#[inline]
pub(super) fn has_parent(roles: &mut Roles, object: Instance<'_>) -> bool {
    (object.uses()).any(|(referrer, attribute)| roles.of(referrer, attribute) == Role::Child)
}

/// The windows, doors and other elements in an opening that have no other place in the model.
#[inline]
pub(super) fn loose_fillings<'m>(roles: &mut Roles, opening: Instance<'m>) -> Vec<Instance<'m>> {
    let opening = opening.downcast::<IfcOpeningElement>();
    let fillings = opening.into_iter().flat_map(|it| it.has_fillings());
    let fillings = fillings.filter_map(|it| Some(it.related_building_element().ok()?.instance()));
    fillings.filter(|&it| !has_parent(roles, it)).collect()
}
