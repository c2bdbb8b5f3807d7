//! How objects hang together: the spatial tree, wholes and parts, types and openings.

use std::iter::successors;

use super::MAX_DEPTH;
use crate::any::{
    IfcBuildingStorey, IfcBuildingStoreyView, IfcElement, IfcElementView,
    IfcFeatureElementAddition, IfcFeatureElementSubtraction, IfcObject, IfcObjectDefinition,
    IfcObjectDefinitionView, IfcObjectView, IfcOpeningElementView, IfcProduct, IfcProductView,
    IfcRelContainedInSpatialStructure, IfcSpatialElementView, IfcSurfaceFeature, IfcTypeObjectView,
};

impl<'m> IfcObjectDefinitionView<'m> {
    /// What it is a part of: a stair for its flight, or a building for its storey. That is the whole
    /// which aggregates it, or else the one which nests it.
    pub fn whole(&self) -> Option<Self> {
        (self.decomposes().find_map(|it| it.relating_object().ok()))
            .or_else(|| self.nests().find_map(|it| it.relating_object().ok()))
    }

    /// The parts that it aggregates, and then those that it nests.
    #[inline]
    pub fn parts(&self) -> impl Iterator<Item = Self> + use<'m> {
        let aggregated = self.is_decomposed_by().flat_map(|it| it.related_objects());
        let nested = self.is_nested_by().flat_map(|it| it.related_objects());
        aggregated.flatten().chain(nested.flatten())
    }

    /// The next object up in the tree of the project. That is its direct container, or else its
    /// whole, or else the opening that it fills, or else the element that it is a feature of.
    pub fn parent(&self) -> Option<Self> {
        let container = self
            .downcast::<IfcProduct>()
            .and_then(|it| it.direct_container());
        let container = container.map(|it| it.upcast::<IfcObjectDefinition>());
        container.or_else(|| self.whole()).or_else(|| {
            let element = self.downcast::<IfcElement>()?;
            let opening = element.filled_opening().map(|it| it.upcast::<IfcElement>());
            let outer = opening.or_else(|| element.element_of_feature())?;
            Some(outer.upcast::<IfcObjectDefinition>())
        })
    }

    /// Its [parent](Self::parent), the parent of that, and so on up to the project. In a cycle, it
    /// ends before an object would come twice.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<'m> {
        let mut seen = vec![*self];
        let is_new = move |it: &Self| {
            let is_new = !seen.contains(it);
            seen.push(*it);
            is_new
        };
        successors(self.parent(), Self::parent)
            .take(MAX_DEPTH)
            .take_while(is_new)
    }

    /// The storey that it is on, also if it is in a space or is part of an assembly there.
    pub fn storey(&self) -> Option<IfcBuildingStoreyView<'m>> {
        self.ancestors()
            .find_map(|it| it.downcast::<IfcBuildingStorey>())
    }
}

impl<'m> IfcObjectView<'m> {
    /// Its type, such as an `IfcWindowType` or an `IfcWindowStyle`.
    pub fn type_object(&self) -> Option<IfcTypeObjectView<'m>> {
        self.is_typed_by().find_map(|it| it.relating_type().ok())
    }
}

impl<'m> IfcTypeObjectView<'m> {
    /// The objects of this type.
    pub fn occurrences(&self) -> impl Iterator<Item = IfcObjectView<'m>> + use<'m> {
        let related = self.types().flat_map(|it| it.related_objects()).flatten();
        related.filter_map(|it| it.downcast::<IfcObject>())
    }
}

impl<'m> IfcProductView<'m> {
    /// The storey, space or other spatial element that contains it.
    ///
    /// A product that is in none itself is where its whole, its opening or its host is. A space is a
    /// part of its storey and not contained in it; [`storey`](IfcObjectDefinitionView::storey)
    /// follows both.
    pub fn container(&self) -> Option<IfcSpatialElementView<'m>> {
        let outer = || {
            self.ancestors()
                .filter_map(|it| it.downcast::<IfcProduct>())
        };
        (self.direct_container()).or_else(|| outer().find_map(|it| it.direct_container()))
    }

    /// The spatial element that the model itself names as its container.
    pub fn direct_container(&self) -> Option<IfcSpatialElementView<'m>> {
        if let Some(element) = self.downcast::<IfcElement>() {
            return element
                .contained_in_structure()
                .find_map(|it| it.relating_structure().ok());
        }
        // The schema lets any product be contained, but gives few of them an inverse attribute for
        // it. Parts are left out, since the first search for referrers indexes the whole model.
        if self.whole().is_some() {
            return None;
        }
        let containments = self
            .referrers()
            .filter_map(|it| it.downcast::<IfcRelContainedInSpatialStructure>());
        containments
            .filter_map(|it| it.relating_structure().ok())
            .find(|container| container.instance() != self.instance())
    }
}

impl<'m> IfcElementView<'m> {
    /// The opening that a window, a door or another element fills.
    pub fn filled_opening(&self) -> Option<IfcOpeningElementView<'m>> {
        self.fills_voids()
            .find_map(|it| it.relating_opening_element().ok())
    }

    /// For a window or a door, the wall or slab whose opening it fills. For an opening or another
    /// feature, the element that has it.
    pub fn host(&self) -> Option<Self> {
        match self.filled_opening() {
            Some(opening) => opening.element_of_feature(),
            None => self.element_of_feature(),
        }
    }

    fn element_of_feature(&self) -> Option<Self> {
        if let Some(void) = self.downcast::<IfcFeatureElementSubtraction>() {
            void.voids_elements().ok()?.relating_building_element().ok()
        } else if let Some(projection) = self.downcast::<IfcFeatureElementAddition>() {
            projection.projects_elements().ok()?.relating_element().ok()
        } else {
            let feature = self.downcast::<IfcSurfaceFeature>()?;
            feature.adheres_to_element().next()?.relating_element().ok()
        }
    }
}
