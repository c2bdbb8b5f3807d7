//! The codes that an object has in classification systems, such as Uniclass.

use std::collections::HashSet;
use std::fmt;
use std::iter::successors;

use super::access::{instances_in, members};
use super::{MAX_DEPTH, type_of};
use crate::any::{
    IfcClassification, IfcClassificationItem, IfcClassificationItemView, IfcClassificationNotation,
    IfcClassificationNotationFacet, IfcClassificationReference, IfcClassificationView,
    IfcExternalReferenceRelationship, IfcMaterialClassificationRelationship, IfcObjectDefinition,
    IfcObjectDefinitionView, IfcPropertyDefinition, IfcRelAssociatesClassification, IfcRoot,
};
use crate::{Instance, Value};

impl<'m> IfcObjectDefinitionView<'m> {
    /// Its classifications, and those of its type in the systems in which it has none itself.
    #[inline]
    pub fn classifications(&self) -> Vec<Classification<'m>> {
        Classification::all_of(*self)
    }
}

/// An entry of a classification system that is given to an object.
///
/// It is an `IfcClassificationReference`, a facet of an `IfcClassificationNotation` in IFC2X3, or a
/// whole `IfcClassification`, which has no code.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Classification<'m>(Instance<'m>);

impl<'m> Classification<'m> {
    /// Like [`classifications`](IfcObjectDefinitionView::classifications), for any instance,
    /// including materials and other resources.
    pub fn all_of(classified: impl Into<Instance<'m>>) -> Vec<Self> {
        Self::merged(classified.into())
    }

    #[inline]
    fn merged(classified: Instance<'m>) -> Vec<Self> {
        let mut all = Self::own(classified);
        let inherited = type_of(classified).map(Self::own).unwrap_or_default();
        if !inherited.is_empty() {
            let systems = HashSet::<_>::from_iter(all.iter().map(|it| it.system()));
            all.extend(
                inherited
                    .into_iter()
                    .filter(|it| !systems.contains(&it.system())),
            );
        }
        all
    }

    #[inline]
    fn own(classified: Instance<'m>) -> Vec<Self> {
        let associations = match classified.downcast::<IfcObjectDefinition>() {
            Some(object) => Some(object.has_associations()),
            None => {
                (classified.downcast::<IfcPropertyDefinition>()).map(|it| it.has_associations())
            }
        };
        let mut given = Vec::new();
        for association in associations.into_iter().flatten() {
            given.extend(instances_in(
                association.get(IfcRelAssociatesClassification::RELATING_CLASSIFICATION),
            ));
        }
        if classified.downcast::<IfcRoot>().is_none() {
            for relationship in classified.referrers() {
                let targets = (relationship
                    .get(IfcExternalReferenceRelationship::RELATING_REFERENCE))
                .or_else(|| {
                    relationship
                        .get(IfcMaterialClassificationRelationship::MATERIAL_CLASSIFICATIONS)
                });
                given.extend(instances_in(targets).filter(|it| *it != classified));
            }
        }
        let (mut own, mut seen) = (Vec::new(), HashSet::new());
        for instance in given {
            let facets = instance.get(IfcClassificationNotation::NOTATION_FACETS);
            own.extend(members::<IfcClassificationNotationFacet>(facets).map(|it| Self(it.into())));
            own.extend(Self::of(instance));
        }
        own.retain(|it| seen.insert(*it));
        own
    }

    #[inline]
    pub(crate) fn of(instance: Instance<'m>) -> Option<Self> {
        let is_entry = instance.downcast::<IfcClassificationReference>().is_some()
            || instance.downcast::<IfcClassification>().is_some();
        is_entry.then_some(Self(instance))
    }

    /// The reference, the facet or the system itself.
    #[inline]
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// Its code in the system, such as `EF_25_10`.
    #[inline]
    pub fn code(self) -> Option<&'m str> {
        match self.0.downcast::<IfcClassificationReference>() {
            Some(reference) => reference.identification(),
            None => self
                .0
                .downcast::<IfcClassificationNotationFacet>()?
                .notation_value()
                .ok(),
        }
    }

    /// What the code stands for, such as "Walls".
    #[inline]
    pub fn name(self) -> Option<&'m str> {
        match self.0.downcast::<IfcClassificationReference>() {
            Some(reference) => reference.name(),
            None => self.item()?.title().ok(),
        }
    }

    /// The address at which the entry is published.
    #[inline]
    pub fn location(self) -> Option<&'m str> {
        self.0.downcast::<IfcClassificationReference>()?.location()
    }

    /// The system that it belongs to, at the root of its [ancestors](Self::ancestors).
    #[inline]
    pub fn system(self) -> Option<IfcClassificationView<'m>> {
        std::iter::once(self)
            .chain(self.ancestors())
            .find_map(|entry| {
                let source = entry.source().unwrap_or(entry.0);
                (source.downcast::<IfcClassification>()).or_else(|| entry.item()?.item_of())
            })
    }

    /// The name of its system, such as "Uniclass 2015".
    #[inline]
    pub fn system_name(self) -> Option<&'m str> {
        self.system()?.name().ok()
    }

    /// The more general entries above it, the nearest first. The system is not among them.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Self> + use<'m> {
        let parents = successors(self.parent(), |it| it.parent());
        parents.take(MAX_DEPTH).take_while(move |it| *it != self)
    }

    #[inline]
    fn parent(self) -> Option<Self> {
        if let Some(source) = self.source() {
            return source
                .downcast::<IfcClassificationReference>()
                .map(|_| Self(source));
        }
        let mut above = self.item()?.is_classified_item_in();
        Some(Self(
            above.next()?.relating_item().ok()?.notation().ok()?.into(),
        ))
    }

    #[inline]
    fn source(self) -> Option<Instance<'m>> {
        self.0
            .get(IfcClassificationReference::REFERENCED_SOURCE)
            .and_then(Value::as_instance)
    }

    /// The item of a system that a facet is the notation of.
    #[inline]
    fn item(self) -> Option<IfcClassificationItemView<'m>> {
        let facet = self.0.downcast::<IfcClassificationNotationFacet>()?;
        facet
            .referrers()
            .find_map(|it| it.downcast::<IfcClassificationItem>())
    }
}

impl fmt::Debug for Classification<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Classification")
            .field("system", &self.system_name())
            .field("code", &self.code())
            .field("name", &self.name())
            .finish()
    }
}
