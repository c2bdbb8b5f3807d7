//! Gives an object a type, a material, a classification or a container.

use super::check::{about, expect, is};
use super::roles::{Role, Roles};
use super::sweep::remove_unused;
use super::writer::refusal;
use super::{Relation, Writer};
use crate::any::{
    IfcAnnotation, IfcClassification, IfcClassificationReference, IfcDoor, IfcElement,
    IfcExternalReference, IfcGrid, IfcMaterialUsageDefinition, IfcObject, IfcObjectDefinition,
    IfcProduct, IfcRelAssociates, IfcRelAssociatesClassification,
    IfcRelContainedInSpatialStructure, IfcRoot, IfcSpatialStructureElement, IfcTypeObject,
    IfcTypeProduct, IfcWall, IfcWallTypeEnum, IfcWindow,
};
use crate::element::Classification;
use crate::{AnyId, CommonEntity, Draft, Id, Instance, Model, OwnedValue, Result, Store};

impl<S> Model<S> {
    /// Makes an object an occurrence of a type, in place of the type that it had.
    ///
    /// From IFC4 on, an occurrence must not repeat what its type decides. So its predefined type,
    /// a door's operation type and a window's partitioning are unset. Its geometry stays as it is.
    ///
    /// # Errors
    ///
    /// If the schema does not allow that type for the object. Nothing is changed then.
    pub fn assign_type(
        &mut self,
        object: impl Into<AnyId>,
        object_type: impl Into<AnyId>,
    ) -> Result<()> {
        assign(self, object.into(), object_type.into(), assign_type)
    }

    /// Gives an object or a type a material, in place of the one that it had. `material` may also be
    /// a set of layers, profiles or constituents, or a usage of such a set.
    ///
    /// The former material stays in the model, unless it is a usage that nothing else has.
    ///
    /// # Errors
    ///
    /// If the schema does not allow it. An opening has no material, for example, and an
    /// `IfcWallStandardCase` needs a usage of layers. Nothing is changed then.
    pub fn assign_material(
        &mut self,
        object: impl Into<AnyId>,
        material: impl Into<AnyId>,
    ) -> Result<()> {
        assign(
            self,
            object.into(),
            material.into(),
            |writer, object, material| writer.replace(Relation::material(), material, object),
        )
    }

    /// The reference to a code of a classification system, such as `EF_25_10` of `Uniclass`. The
    /// system and the code are added if the model lacks them.
    ///
    /// This searches the model, so keep the result to classify many objects.
    ///
    /// # Errors
    ///
    /// If a name is longer than the release allows. Nothing is changed then.
    pub fn add_classification(
        &mut self,
        system: &str,
        code: &str,
    ) -> Result<Id<IfcClassificationReference>> {
        Writer::run(self, |writer| add_classification(writer, system, code))
    }

    /// Classifies an object or a type. It keeps the classifications that it has.
    ///
    /// # Errors
    ///
    /// If `reference` is no classification. Nothing is changed then.
    pub fn assign_classification(
        &mut self,
        object: impl Into<AnyId>,
        reference: impl Into<AnyId>,
    ) -> Result<()> {
        assign(
            self,
            object.into(),
            reference.into(),
            |writer, object, reference| writer.relate_checked(classification(), reference, object),
        )
    }

    /// Moves an element into a storey or another spatial element. Its position stays the same.
    ///
    /// # Errors
    ///
    /// If it is a part or an opening of another element, and so is wherever that one is, or if it
    /// is no element, grid or annotation. Nothing is changed then.
    pub fn assign_container(
        &mut self,
        element: impl Into<AnyId>,
        container: impl Into<AnyId>,
    ) -> Result<()> {
        assign(self, element.into(), container.into(), assign_container)
    }

    /// Takes a type, a material or a classification from an object. Returns whether it had it.
    ///
    /// # Errors
    ///
    /// If the schema demands it for the object. Nothing is changed then.
    pub fn unassign(
        &mut self,
        object: impl Into<AnyId>,
        assigned: impl Into<AnyId>,
    ) -> Result<bool> {
        unassign(self, object.into(), assigned.into())
    }
}

#[inline]
fn classification() -> Relation {
    Relation {
        entity: IfcRelAssociatesClassification::name(),
        relating: IfcRelAssociatesClassification::RELATING_CLASSIFICATION.name(),
        related: IfcRelAssociates::RELATED_OBJECTS.name(),
    }
}

#[inline]
fn assign(
    model: &mut Store,
    object: AnyId,
    assigned: AnyId,
    edit: fn(&mut Writer<'_>, AnyId, AnyId) -> Result<()>,
) -> Result<()> {
    expect::<IfcObjectDefinition>(model, object)?;
    model.instance(assigned)?;
    let result = Writer::run(model, |writer| {
        writer.near(object);
        writer.checking(object, |writer| edit(writer, object, assigned))
    });
    result.or_else(|error| {
        let (object, assigned) = (model.instance(object)?, model.instance(assigned)?);
        Err(about(
            format_args!("{assigned} cannot be assigned to {object}"),
            &error,
        ))
    })
}

#[inline]
fn unassign(model: &mut Store, object: AnyId, assigned: AnyId) -> Result<bool> {
    let (instance, mut found) = (model.instance(object)?, Vec::new());
    let assigned = model.instance(assigned)?;
    for relation in [Relation::typing(), Relation::material(), classification()] {
        let relationships = relation.at(relation.related, instance);
        let relationships = relationships.filter(|&it| relating(relation, it) == Some(assigned));
        found.extend(relationships.map(|it| (relation, it.id())));
    }
    let subject = format!("{assigned} cannot be taken from {instance}");
    let result = Writer::run(model, |writer| {
        writer.checking(object, |writer| {
            (found.iter()).try_for_each(|&(relation, id)| writer.leave(relation, id, object))
        })
    });
    result
        .map(|()| !found.is_empty())
        .map_err(|error| about(subject, &error))
}

#[inline]
fn relating(relation: Relation, relationship: Instance<'_>) -> Option<Instance<'_>> {
    relationship.get(relation.relating)?.as_instance()
}

#[inline]
fn assign_type(writer: &mut Writer<'_>, object: AnyId, object_type: AnyId) -> Result<()> {
    let occurrence = expect::<IfcObject>(writer.model, object)?.instance();
    let kind = expect::<IfcTypeObject>(writer.model, object_type)?.instance();
    if is::<IfcTypeProduct>(kind) {
        expect::<IfcProduct>(writer.model, object)?;
    }
    // Hundreds of entities declare this attribute, each for itself and all by one name.
    let predefined = IfcWall::PREDEFINED_TYPE.name();
    let of_type = kind.get(predefined).and_then(|it| it.as_enumeration());
    let is_decided = of_type.is_some_and(|it| it != IfcWallTypeEnum::NotDefined.as_str());
    // IFC2X3, whose walls have no predefined type, lets an occurrence repeat its type's.
    let walls = IfcWall::info(occurrence.store().schema());
    let is_forbidden = is_decided && walls.is_some_and(|it| it.attribute(predefined).is_some());
    let repeated = [
        occurrence.attribute(predefined).filter(|_| is_forbidden),
        occurrence.attribute(IfcDoor::OPERATION_TYPE),
        occurrence.attribute(IfcDoor::USER_DEFINED_OPERATION_TYPE),
        occurrence.attribute(IfcWindow::PARTITIONING_TYPE),
        occurrence.attribute(IfcWindow::USER_DEFINED_PARTITIONING_TYPE),
    ];
    let repeated = repeated.into_iter().flatten();
    let repeated = repeated
        .filter(|&it| it.is_optional() && occurrence.get(it).is_some_and(|it| !it.is_unset()));
    for attribute in Vec::from_iter(repeated) {
        writer
            .model
            .set(object, attribute.name(), OwnedValue::Unset)?;
    }
    writer.replace(Relation::typing(), object_type, object)
}

#[inline]
fn assign_container(writer: &mut Writer<'_>, element: AnyId, container: AnyId) -> Result<()> {
    let product = expect::<IfcProduct>(writer.model, element)?.instance();
    check_containment(product, writer.model.instance(container)?)?;
    let mut roles = Roles::default();
    let mut uses = product.uses();
    let as_part = uses.find(|&(it, attribute)| {
        roles.of(it, attribute) == Role::Child && !is::<IfcRelContainedInSpatialStructure>(it)
    });
    if let Some((relationship, _)) = as_part {
        return Err(refusal(format!(
            "it belongs to another object by {relationship}; assign the container of that one"
        )));
    }
    drop(uses);
    writer.replace(Relation::containment(), container, element)?;
    writer.place_within(element, container)
}

/// The schema allows more pairs than buildingSMART's documentation does.
#[inline]
pub(super) fn check_containment(product: Instance<'_>, container: Instance<'_>) -> Result<()> {
    expect::<IfcSpatialStructureElement>(container.store(), container.id())?;
    if is::<IfcElement>(product) || is::<IfcGrid>(product) || is::<IfcAnnotation>(product) {
        return Ok(());
    }
    Err(refusal(
        "only elements, grids and annotations have a container",
    ))
}

#[inline]
fn add_classification(
    writer: &mut Writer<'_>,
    system: &str,
    code: &str,
) -> Result<Id<IfcClassificationReference>> {
    let known = writer
        .model
        .all::<IfcClassificationReference>()
        .find(|&it| {
            it.identification() == Some(code)
                && Classification::of(it.instance())
                    .is_some_and(|it| it.system_name() == Some(system))
        });
    if let Some(known) = known {
        return Ok(known.id());
    }
    let known =
        (writer.model.all::<IfcClassification>()).find(|it| it.name().is_ok_and(|it| it == system));
    let source = match known.map(|it| it.id()) {
        Some(known) => known,
        None => {
            let declared = IfcClassification::info(writer.model.schema());
            let edition = declared.and_then(|it| it.attribute(IfcClassification::EDITION.name()));
            // IFC2X3 requires a source and an edition.
            let unknown = edition.is_some_and(|it| !it.is_optional()).then_some("");
            let source = Draft::<IfcClassification>::new()
                .with(IfcClassification::NAME, system)
                .with(IfcClassification::SOURCE, unknown)
                .with(IfcClassification::EDITION, unknown);
            let source = writer.add(source)?;
            writer.check(source).map(|()| source)?
        }
    };
    let reference = Draft::new()
        .with(IfcExternalReference::IDENTIFICATION, code)
        .with(IfcClassificationReference::REFERENCED_SOURCE, source);
    let reference = writer.add(reference)?;
    writer.check(reference).map(|()| reference)
}

impl Writer<'_> {
    /// Relates the object to `assigned`, and to nothing else in that way.
    #[inline]
    fn replace(&mut self, relation: Relation, assigned: AnyId, object: AnyId) -> Result<()> {
        let others = relation.at(relation.related, self.model.instance(object)?);
        let others = others.filter(|&it| relating(relation, it).map(AnyId::from) != Some(assigned));
        let others = Vec::from_iter(others.map(AnyId::from));
        self.relate_checked(relation, assigned, object)?;
        (others.into_iter()).try_for_each(|other| self.leave(relation, other, object))
    }

    /// Like `relate`, but only if the rules of the relationship allow the pair.
    #[inline]
    fn relate_checked(&mut self, relation: Relation, assigned: AnyId, object: AnyId) -> Result<()> {
        let target = self.model.instance(assigned)?;
        let mut current = relation.at(relation.related, self.model.instance(object)?);
        if current.any(|it| relating(relation, it) == Some(target)) {
            return Ok(());
        }
        let known = relation
            .at(relation.relating, target)
            .next()
            .map(AnyId::from);
        drop(current);
        // Checking the known relationship would take as long as it has members.
        let pair = self.add_relationship(relation, assigned, object)?;
        self.check(pair)?;
        if let Some(known) = known {
            self.model.remove(pair)?;
            self.model.add_member(known, relation.related, object)?;
        }
        Ok(())
    }

    /// Takes the object out of a relationship, and removes that if it is left empty.
    #[inline]
    fn leave(&mut self, relation: Relation, id: AnyId, object: AnyId) -> Result<()> {
        self.model.remove_member(id, relation.related, object)?;
        let relationship = self.model.instance(id)?;
        if relationship.member_count(relation.related) > 0 {
            return Ok(());
        }
        let history = relationship
            .get(IfcRoot::OWNER_HISTORY)
            .and_then(|it| it.as_instance());
        let usage =
            relating(relation, relationship).filter(|&it| is::<IfcMaterialUsageDefinition>(it));
        let [history, usage] = [history, usage].map(|it| it.map(AnyId::from));
        self.model.detach_and_remove(id)?;
        // The schema demands that a usage is used. Its set of layers may be assigned again.
        if let Some(usage) = usage
            && self.model.instance(usage)?.uses().next().is_none()
        {
            self.model.remove(usage)?;
        }
        remove_unused(self.model, history.as_slice())
    }
}
