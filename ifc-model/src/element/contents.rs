//! Finds what spatial elements contain, and the members of groups.

use std::collections::HashSet;

use crate::any::{
    IfcElement, IfcElementView, IfcFeatureElementSubtractionView, IfcGroupView,
    IfcObjectDefinition, IfcObjectDefinitionView, IfcOpeningElement, IfcProductView, IfcProject,
    IfcProjectView, IfcRelAssignsToGroup, IfcSpatialElement, IfcSpatialElementView, IfcSystem,
    IfcSystemView,
};
use crate::{Model, Store};

impl<S> Model<S> {
    /// The project, which is the root of the spatial tree. Of several, the first.
    pub fn project(&self) -> Option<IfcProjectView<'_>> {
        Store::all::<IfcProject>(self).next()
    }
}

impl<'m> IfcObjectDefinitionView<'m> {
    /// The objects whose [parent](Self::parent) it is: its contents, its parts, its openings and
    /// other features, and the fillings of an opening.
    #[inline]
    pub fn children(&self) -> Vec<Self> {
        let mut children = Vec::new();
        if let Some(spatial) = self.downcast::<IfcSpatialElement>() {
            children.extend(
                spatial
                    .contents()
                    .map(|it| it.upcast::<IfcObjectDefinition>()),
            );
        }
        children.extend(self.parts());
        if let Some(element) = self.downcast::<IfcElement>() {
            let projections = element
                .has_projections()
                .flat_map(|it| it.related_feature_element());
            let on_surface = element
                .has_surface_features()
                .flat_map(|it| it.related_surface_features());
            children.extend(
                element
                    .openings()
                    .map(|it| it.upcast::<IfcObjectDefinition>()),
            );
            children.extend(projections.map(|it| it.upcast::<IfcObjectDefinition>()));
            children.extend(
                on_surface
                    .flatten()
                    .map(|it| it.upcast::<IfcObjectDefinition>()),
            );
        }
        if let Some(opening) = self.downcast::<IfcOpeningElement>() {
            children.extend(
                opening
                    .fillings()
                    .map(|it| it.upcast::<IfcObjectDefinition>()),
            );
        }
        let mut seen = HashSet::from([*self]);
        children.retain(|child| seen.insert(*child) && child.parent() == Some(*self));
        children
    }

    /// Its [children](Self::children), each followed by its own descendants. For a storey, these
    /// are its spaces and all the elements on it.
    #[inline]
    pub fn descendants(&self) -> Vec<Self> {
        let (mut found, mut pending) = (Vec::new(), vec![*self]);
        while let Some(next) = pending.pop() {
            // Each object has one parent, so a cycle can only lead back to the start.
            pending.extend(next.children().into_iter().rev().filter(|it| it != self));
            found.extend((next != *self).then_some(next));
        }
        found
    }

    /// The groups that it is a member of, systems and zones included.
    #[inline]
    pub fn groups(&self) -> impl Iterator<Item = IfcGroupView<'m>> + use<'m> {
        (self.has_assignments())
            .filter_map(|it| it.downcast::<IfcRelAssignsToGroup>()?.relating_group().ok())
    }

    /// The systems that it is a member of, such as a heating circuit.
    #[inline]
    pub fn systems(&self) -> impl Iterator<Item = IfcSystemView<'m>> + use<'m> {
        self.groups().filter_map(|it| it.downcast::<IfcSystem>())
    }
}

impl<'m> IfcSpatialElementView<'m> {
    /// The products that it contains directly. See
    /// [`descendants`](IfcObjectDefinitionView::descendants) for their parts and for its spaces.
    #[inline]
    pub fn contents(&self) -> impl Iterator<Item = IfcProductView<'m>> + use<'m> {
        self.contains_elements()
            .flat_map(|it| it.related_elements())
            .flatten()
    }
}

impl<'m> IfcElementView<'m> {
    /// The openings and other voids in it.
    #[inline]
    pub fn openings(&self) -> impl Iterator<Item = IfcFeatureElementSubtractionView<'m>> + use<'m> {
        self.has_openings()
            .flat_map(|it| it.related_opening_element())
    }

    /// The windows, doors and other elements that fill its openings. For an opening, those that
    /// fill it.
    #[inline]
    pub fn fillings(&self) -> impl Iterator<Item = Self> + use<'m> {
        let openings = self
            .openings()
            .filter_map(|it| it.downcast::<IfcOpeningElement>());
        (self
            .downcast::<IfcOpeningElement>()
            .into_iter()
            .chain(openings))
        .flat_map(|opening| opening.has_fillings())
        .flat_map(|it| it.related_building_element())
    }
}

impl<'m> IfcGroupView<'m> {
    /// The objects in this group, system or zone.
    #[inline]
    pub fn members(&self) -> impl Iterator<Item = IfcObjectDefinitionView<'m>> + use<'m> {
        self.is_grouped_by()
            .flat_map(|it| it.related_objects())
            .flatten()
    }
}
