//! The sets of an object, and how it gets a set for itself alone.

use super::name_of;
use crate::any::{
    IfcElementQuantity, IfcPropertySet, IfcPropertySetDefinition, IfcRelAssociates,
    IfcRelDefinesByProperties, IfcRelDefinesByTemplate, IfcRelOverridesProperties, IfcRoot,
    IfcTypeObject,
};
use crate::edit::check::is;
use crate::edit::roles::{Role, Roles, references};
use crate::edit::sweep::{remove, remove_unused};
use crate::edit::{Relation, Writer};
use crate::{AnyId, CommonEntity, Instance, OwnedValue, Result, Value};

/// The two entities whose members can be set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SetKind {
    Properties,
    Quantities,
}

impl SetKind {
    /// `None` for a predefined set, whose properties are attributes.
    #[inline]
    pub fn of(set: Instance<'_>) -> Option<Self> {
        let properties = is::<IfcPropertySet>(set).then_some(Self::Properties);
        properties.or(is::<IfcElementQuantity>(set).then_some(Self::Quantities))
    }

    #[inline]
    fn entity(self) -> &'static str {
        match self {
            Self::Properties => IfcPropertySet::name(),
            Self::Quantities => IfcElementQuantity::name(),
        }
    }

    /// The attribute that holds the members.
    #[inline]
    pub fn members(self) -> &'static str {
        match self {
            Self::Properties => IfcPropertySet::HAS_PROPERTIES.name(),
            Self::Quantities => IfcElementQuantity::QUANTITIES.name(),
        }
    }
}

/// One of an object's sets.
#[derive(Clone, Copy)]
pub(super) struct Attachment {
    pub object: AnyId,
    pub set: AnyId,
    pub kind: Option<SetKind>,
    /// A type lists its sets itself.
    relationship: Option<AnyId>,
}

#[inline]
fn definition() -> Relation {
    Relation {
        entity: IfcRelDefinesByProperties::name(),
        relating: IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION.name(),
        related: IfcRelDefinesByProperties::RELATED_OBJECTS.name(),
    }
}

/// The object's own sets of that name. Real files sometimes have several.
#[inline]
pub(super) fn attachments(object: Instance<'_>, name: &str) -> Vec<Attachment> {
    let of_type = object
        .get(IfcTypeObject::HAS_PROPERTY_SETS)
        .map(|sets| (None, sets));
    let related = object.uses().filter_map(|(relationship, _)| {
        let sets = relationship.get(IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION)?;
        Some((Some(relationship.id()), sets))
    });
    let mut found = Vec::new();
    for (relationship, sets) in of_type.into_iter().chain(related) {
        let sets = references(sets).into_iter();
        let sets = sets.filter_map(|it| it.downcast::<IfcPropertySetDefinition>());
        found.extend(
            sets.filter(|it| it.name() == Some(name))
                .map(|set| Attachment {
                    object: object.id(),
                    set: set.id().into(),
                    kind: SetKind::of(set.instance()),
                    relationship,
                }),
        );
    }
    found
}

/// Whether only one instance has this one, apart from those that merely describe it.
#[inline]
pub(super) fn has_one_user(instance: Instance<'_>) -> bool {
    let mut roles = Roles::default();
    let mut users =
        (instance.uses()).filter(|&(it, attribute)| roles.of(it, attribute) != Role::Subject);
    users.nth(1).is_none()
}

/// The relationships that say something about a set, each with the attribute that lists the set.
///
/// A search through all its users would be slow for a set that thousands of relationships share.
#[inline]
fn descriptions(set: Instance<'_>) -> Vec<(AnyId, &'static str)> {
    let Some(set) = set.downcast::<IfcPropertySetDefinition>() else {
        return Vec::new();
    };
    let associations = (set.has_associations())
        .map(|it| (it.id().into(), IfcRelAssociates::RELATED_OBJECTS.name()));
    let listed_in = IfcRelDefinesByTemplate::RELATED_PROPERTY_SETS.name();
    let templates = set.is_defined_by().map(|it| (it.id().into(), listed_in));
    associations.chain(templates).collect()
}

impl Writer<'_> {
    /// The members that the set has for this object. Later ones override earlier ones.
    #[inline]
    pub(super) fn members(&self, attachment: Attachment) -> Result<Vec<Instance<'_>>> {
        let set = self.model.instance(attachment.set)?;
        let own = attachment.kind.and_then(|kind| set.get(kind.members()));
        let relationship = attachment
            .relationship
            .map(|id| self.model.instance(id))
            .transpose()?;
        let overriding =
            relationship.and_then(|it| it.get(IfcRelOverridesProperties::OVERRIDING_PROPERTIES));
        Ok(own
            .into_iter()
            .chain(overriding)
            .flat_map(references)
            .collect())
    }

    /// Gives the object a new set with one member.
    #[inline]
    pub(super) fn add_set(
        &mut self,
        object: AnyId,
        kind: SetKind,
        name: &str,
        member: AnyId,
    ) -> Result<()> {
        let mut values = vec![(IfcRoot::NAME.name(), name.into())];
        if kind == SetKind::Quantities && name.starts_with("Qto_") {
            values.push((
                IfcElementQuantity::METHOD_OF_MEASUREMENT.name(),
                "BaseQuantities".into(),
            ));
        }
        let set = self.create_set(kind, values, vec![member])?;
        self.check(set)?;
        self.attach(object, set).map(drop)
    }

    /// Replaces a set that the object shares with others by a copy. The two have the same members.
    #[inline]
    pub(super) fn unshare(&mut self, attachment: Attachment, kind: SetKind) -> Result<Attachment> {
        let set = self.model.instance(attachment.set)?;
        let relationship = attachment
            .relationship
            .map(|id| self.model.instance(id))
            .transpose()?;
        let is_plain = |it: Instance<'_>| {
            it.member_count(definition().related) == 1
                && !is::<IfcRelOverridesProperties>(it)
                && it
                    .get(definition().relating)
                    .is_some_and(|it| it.as_list().is_none())
        };
        if relationship.is_none_or(is_plain) && has_one_user(set) {
            return Ok(attachment);
        }
        let mut names = rustc_hash::FxHashSet::default();
        let mut members = self.members(attachment)?;
        members.reverse();
        members.retain(|&it| name_of(it).is_some_and(|name| names.insert(name)));
        let members = members.into_iter().rev().map(AnyId::from).collect();
        let texts = set.attributes().filter(|(attribute, value)| {
            matches!(value, Value::Text(_)) && attribute.name() != IfcRoot::GLOBAL_ID.name()
        });
        let texts = texts
            .map(|(attribute, value)| (attribute.name(), value.into()))
            .collect();
        let descriptions = descriptions(set);

        let copy = self.create_set(kind, texts, members)?;
        for (description, attribute) in descriptions {
            self.model.add_member(description, attribute, copy)?;
        }
        let relationship = self.attach(attachment.object, copy)?;
        self.detach(attachment)?;
        Ok(Attachment {
            set: copy,
            relationship,
            ..attachment
        })
    }

    /// Takes the set from the object, and removes it if nothing else has it.
    #[inline]
    pub(super) fn detach(&mut self, attachment: Attachment) -> Result<()> {
        let Attachment { object, set, .. } = attachment;
        let Some(id) = attachment.relationship else {
            self.model
                .remove_member(object, IfcTypeObject::HAS_PROPERTY_SETS, set)?;
            return remove_unused(self.model, &[set]);
        };
        // From IFC4 on, one relationship may attach several sets.
        let all = self
            .model
            .instance(id)?
            .get(definition().relating)
            .map(references);
        let others = all
            .into_iter()
            .flatten()
            .map(AnyId::from)
            .filter(|&it| it != set);
        for other in Vec::from_iter(others) {
            self.add_relationship(definition(), other, object)?;
        }
        self.model.remove_member(id, definition().related, object)?;
        if self.model.instance(id)?.member_count(definition().related) == 0 {
            remove(self.model, id)?;
        }
        Ok(())
    }

    #[inline]
    fn attach(&mut self, object: AnyId, set: AnyId) -> Result<Option<AnyId>> {
        if is::<IfcTypeObject>(self.model.instance(object)?) {
            self.model
                .add_member(object, IfcTypeObject::HAS_PROPERTY_SETS, set)?;
            return Ok(None);
        }
        self.add_relationship(definition(), set, object).map(Some)
    }

    #[inline]
    fn create_set(
        &mut self,
        kind: SetKind,
        mut values: Vec<(&'static str, OwnedValue)>,
        members: Vec<AnyId>,
    ) -> Result<AnyId> {
        values.push((kind.members(), members.into()));
        self.create_root(kind.entity(), values)
    }
}
