//! The documents that describe an object.

use std::collections::HashSet;

use super::type_of;
use crate::Instance;
use crate::any::{
    IfcDocumentInformation, IfcDocumentInformationView, IfcDocumentReference,
    IfcDocumentReferenceView, IfcObjectDefinition, IfcObjectDefinitionView,
    IfcRelAssociatesDocument,
};

impl<'m> IfcObjectDefinitionView<'m> {
    /// The documents that are associated with it, and then those of its type.
    #[inline]
    pub fn documents(&self) -> Vec<Document<'m>> {
        let its_type = type_of(*self).and_then(|it| it.downcast::<IfcObjectDefinition>());
        let associations = [*self]
            .into_iter()
            .chain(its_type)
            .flat_map(|it| it.has_associations());
        let mut seen = HashSet::new();
        associations
            .filter_map(|it| {
                it.get(IfcRelAssociatesDocument::RELATING_DOCUMENT)?
                    .as_instance()
            })
            .map(Document)
            .filter(|it| {
                (it.reference().is_some() || it.information().is_some()) && seen.insert(*it)
            })
            .collect()
    }
}

/// A document, such as a data sheet or a drawing.
///
/// A model gives an `IfcDocumentReference`, an `IfcDocumentInformation`, or a reference with the
/// information behind it. Each method here takes what the reference says, and else the information.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Document<'m>(Instance<'m>);

impl<'m> Document<'m> {
    /// The reference or the information that the object is associated with.
    #[inline]
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// The record of the whole document, with its revision, owner and dates.
    #[inline]
    pub fn information(self) -> Option<IfcDocumentInformationView<'m>> {
        let Some(reference) = self.reference() else {
            return self.0.downcast::<IfcDocumentInformation>();
        };
        // In IFC2X3 the information lists its references, and later each reference names it.
        (reference.referenced_document()).or_else(|| reference.reference_to_document().next())
    }

    /// Its title.
    #[inline]
    pub fn name(self) -> Option<&'m str> {
        (self.reference().and_then(|it| it.name())).or_else(|| self.information()?.name().ok())
    }

    /// Its number or code.
    #[inline]
    pub fn identification(self) -> Option<&'m str> {
        (self.reference().and_then(|it| it.identification()))
            .or_else(|| self.information()?.identification().ok())
    }

    /// Its description.
    #[inline]
    pub fn description(self) -> Option<&'m str> {
        (self.reference().and_then(|it| it.description()))
            .or_else(|| self.information()?.description())
    }

    /// Its address or path.
    #[inline]
    pub fn location(self) -> Option<&'m str> {
        self.reference().and_then(|it| it.location()).or_else(|| {
            let information = self.information()?;
            let listed = || {
                information
                    .document_references()?
                    .iter()
                    .find_map(|it| it.location())
            };
            information.location().or_else(listed)
        })
    }

    #[inline]
    fn reference(self) -> Option<IfcDocumentReferenceView<'m>> {
        self.0.downcast::<IfcDocumentReference>()
    }
}
