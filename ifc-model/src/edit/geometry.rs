//! Writes points, placements and representations.

use super::Writer;
use super::writer::refusal;
use crate::any::{
    IfcAxis2Placement3D, IfcCartesianPoint, IfcDirection, IfcGeometricProjectionEnum,
    IfcGeometricRepresentationContext, IfcGeometricRepresentationContextView,
    IfcGeometricRepresentationSubContext, IfcLocalPlacement, IfcObjectPlacement, IfcPlacement,
    IfcRepresentation, IfcRepresentationContext, IfcRepresentationItem, IfcShapeRepresentation,
};
use crate::element::Placement;
use crate::element::access::tidy;
use crate::{CommonEntity, Draft, Id, Result};

/// The type of the context that holds a project's 3D geometry.
pub(super) const MODEL_CONTEXT: &str = "Model";

impl Writer<'_> {
    /// Metres in the project's unit.
    #[inline]
    pub fn length(&mut self, metres: f64) -> Result<f64> {
        let unit = self.units().length();
        let unit =
            unit.ok_or_else(|| refusal("the project's unit of length cannot be resolved"))?;
        Ok(rounded(metres / unit))
    }

    pub fn point<const N: usize>(&mut self, mut metres: [f64; N]) -> Result<Id<IfcCartesianPoint>> {
        for coordinate in &mut metres {
            *coordinate = self.length(*coordinate)?;
        }
        self.add(Draft::new().with(IfcCartesianPoint::COORDINATES, metres))
    }

    #[inline]
    pub fn direction(&mut self, ratios: [f64; 3]) -> Result<Id<IfcDirection>> {
        self.add(Draft::new().with(IfcDirection::DIRECTION_RATIOS, ratios.map(rounded)))
    }

    /// `placement` is in metres.
    #[inline]
    pub fn axes(&mut self, placement: &Placement) -> Result<Id<IfcAxis2Placement3D>> {
        let [x, y, z] = placement.origin;
        let origin = [self.length(x)?, self.length(y)?, self.length(z)?];
        self.exact_axes(&Placement {
            origin,
            x_axis: placement.x_axis.map(rounded),
            z_axis: placement.z_axis.map(rounded),
            ..*placement
        })
    }

    /// `placement` is in the project's unit, and is not rounded.
    #[inline]
    pub fn exact_axes(&mut self, placement: &Placement) -> Result<Id<IfcAxis2Placement3D>> {
        // Adding zero turns -0.0 into 0.0.
        let [origin, x, z] =
            [placement.origin, placement.x_axis, placement.z_axis].map(|it| it.map(|it| it + 0.0));
        let location =
            Draft::<IfcCartesianPoint>::new().with(IfcCartesianPoint::COORDINATES, origin);
        let axes = Draft::new().with(IfcPlacement::LOCATION, self.add(location)?);
        if [x, z] == [Placement::IDENTITY.x_axis, Placement::IDENTITY.z_axis] {
            return self.add(axes);
        }
        let [z, x] =
            [z, x].map(|it| Draft::<IfcDirection>::new().with(IfcDirection::DIRECTION_RATIOS, it));
        let axes = axes
            .with(IfcAxis2Placement3D::AXIS, self.add(z)?)
            .with(IfcAxis2Placement3D::REF_DIRECTION, self.add(x)?);
        self.add(axes)
    }

    #[inline]
    pub fn local_placement(
        &mut self,
        outer: Option<Id<IfcObjectPlacement>>,
        placement: &Placement,
    ) -> Result<Id<IfcLocalPlacement>> {
        let local = Draft::new()
            .with(IfcObjectPlacement::PLACEMENT_REL_TO, outer)
            .with(IfcLocalPlacement::RELATIVE_PLACEMENT, self.axes(placement)?);
        self.add(local)
    }

    /// The project's context for 3D geometry.
    #[inline]
    pub fn model_context(&self) -> Result<IfcGeometricRepresentationContextView<'_>> {
        let project = self.project()?;
        let contexts = project.representation_contexts().into_iter().flatten();
        let contexts = contexts
            .filter_map(|it| it.downcast::<IfcGeometricRepresentationContext>())
            .filter(|it| it.coordinate_space_dimension().is_ok_and(|it| it == 3));
        let context = contexts.min_by_key(|it| it.context_type() != Some(MODEL_CONTEXT));
        let entity = IfcGeometricRepresentationContext::name();
        context.ok_or_else(|| refusal(format!("{} has no 3D {entity}", project.instance())))
    }

    /// The part of the 3D context for representations with that identifier, such as `Body`. It is
    /// added if the project has none.
    #[inline]
    pub fn subcontext(&mut self, identifier: &str) -> Result<Id<IfcRepresentationContext>> {
        let (parent, view) = (self.model_context()?, IfcGeometricProjectionEnum::ModelView);
        let known = parent.has_sub_contexts().find(|it| {
            it.context_identifier() == Some(identifier)
                && it.target_view().is_ok_and(|it| it == view)
        });
        if let Some(known) = known {
            return Ok(known.id().upcast());
        }
        let context = Draft::<IfcGeometricRepresentationSubContext>::new()
            .with(IfcRepresentationContext::CONTEXT_IDENTIFIER, identifier)
            .with(IfcRepresentationContext::CONTEXT_TYPE, MODEL_CONTEXT)
            .with(
                IfcGeometricRepresentationSubContext::PARENT_CONTEXT,
                parent.id(),
            )
            .with(IfcGeometricRepresentationSubContext::TARGET_VIEW, view);
        Ok(self.add(context)?.upcast())
    }

    #[inline]
    pub fn representation(
        &mut self,
        context: Id<IfcRepresentationContext>,
        [identifier, kind]: [&str; 2],
        items: Vec<Id<IfcRepresentationItem>>,
    ) -> Result<Id<IfcShapeRepresentation>> {
        let representation = Draft::new()
            .with(IfcRepresentation::CONTEXT_OF_ITEMS, context)
            .with(IfcRepresentation::REPRESENTATION_IDENTIFIER, identifier)
            .with(IfcRepresentation::REPRESENTATION_TYPE, kind)
            .with(IfcRepresentation::ITEMS, items);
        self.add(representation)
    }
}

/// Like `tidy`, and what is left of a subtraction becomes 0.
#[inline]
fn rounded(value: f64) -> f64 {
    if value.abs() < 1e-9 { 0.0 } else { tidy(value) }
}
