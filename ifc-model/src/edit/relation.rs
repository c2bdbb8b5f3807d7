//! Relationships that tie many objects to one, such as the elements of a storey.

use super::Writer;
use crate::any::{
    IfcRelAggregates, IfcRelAssociates, IfcRelAssociatesMaterial,
    IfcRelContainedInSpatialStructure, IfcRelDefinesByType, IfcRoot,
};
use crate::{AnyId, CommonEntity, Instance, OwnedValue, Result};

/// The names of a relationship's entity and of its two ends, which no release changes.
#[derive(Clone, Copy)]
pub(crate) struct Relation {
    pub entity: &'static str,
    /// The attribute that holds one instance.
    pub relating: &'static str,
    /// The attribute that holds many.
    pub related: &'static str,
}

impl Relation {
    #[inline]
    pub fn containment() -> Self {
        Self {
            entity: IfcRelContainedInSpatialStructure::name(),
            relating: IfcRelContainedInSpatialStructure::RELATING_STRUCTURE.name(),
            related: IfcRelContainedInSpatialStructure::RELATED_ELEMENTS.name(),
        }
    }

    #[inline]
    pub fn aggregation() -> Self {
        Self {
            entity: IfcRelAggregates::name(),
            relating: IfcRelAggregates::RELATING_OBJECT.name(),
            related: IfcRelAggregates::RELATED_OBJECTS.name(),
        }
    }

    #[inline]
    pub fn typing() -> Self {
        Self {
            entity: IfcRelDefinesByType::name(),
            relating: IfcRelDefinesByType::RELATING_TYPE.name(),
            related: IfcRelDefinesByType::RELATED_OBJECTS.name(),
        }
    }

    #[inline]
    pub fn material() -> Self {
        Self {
            entity: IfcRelAssociatesMaterial::name(),
            relating: IfcRelAssociatesMaterial::RELATING_MATERIAL.name(),
            related: IfcRelAssociates::RELATED_OBJECTS.name(),
        }
    }

    /// The relationships that have the instance at the given end.
    #[inline]
    pub fn at<'m>(
        self,
        end: &'static str,
        instance: Instance<'m>,
    ) -> impl Iterator<Item = Instance<'m>> {
        instance
            .uses()
            .filter_map(move |(relationship, attribute)| {
                let is_wanted =
                    attribute?.name() == end && relationship.entity_name() == self.entity;
                is_wanted.then_some(relationship)
            })
    }
}

impl Writer<'_> {
    /// Adds `related` to the relationship of `relating`, which is created if there is none.
    pub fn relate(
        &mut self,
        relation: Relation,
        relating: impl Into<AnyId>,
        related: impl Into<AnyId>,
    ) -> Result<()> {
        let (relating, related) = (self.model.instance(relating)?, related.into());
        let known = relation.at(relation.relating, relating).next();
        match known.map(|it| it.id()) {
            Some(known) => self.model.add_member(known, relation.related, related),
            None => self
                .add_relationship(relation, relating.id(), related)
                .map(drop),
        }
    }

    #[inline]
    pub(super) fn add_relationship(
        &mut self,
        relation: Relation,
        relating: AnyId,
        related: AnyId,
    ) -> Result<AnyId> {
        let ends = vec![
            (relation.relating, relating.into()),
            (relation.related, [related].into()),
        ];
        self.create_root(relation.entity, ends)
    }

    /// Like `add_root`, for an entity that is chosen at run time.
    #[inline]
    pub(super) fn create_root(
        &mut self,
        entity: &str,
        mut values: Vec<(&'static str, OwnedValue)>,
    ) -> Result<AnyId> {
        values.push((IfcRoot::GLOBAL_ID.name(), self.guid().to_string().into()));
        values.push((IfcRoot::OWNER_HISTORY.name(), self.owner_history()?.into()));
        self.model.create(entity, values)
    }
}
