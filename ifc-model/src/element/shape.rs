//! The corner points of simple shapes: enough to measure a profile, an opening or a wall.

use super::access::{given, instances_in, members};
use super::placement::{direction, normalized};
use super::{Placement, Vector};
use crate::any::{
    IfcArbitraryClosedProfileDef, IfcBooleanClippingResult, IfcBooleanResult, IfcCompositeCurve,
    IfcCompositeCurveSegment, IfcCompositeProfileDef, IfcExtrudedAreaSolid,
    IfcExtrudedAreaSolidTapered, IfcExtrudedAreaSolidView, IfcGeometricSet, IfcMappedItem,
    IfcProduct, IfcProductRepresentation, IfcRepresentation, IfcRepresentationMap,
    IfcSweptAreaSolid,
};
use crate::{Instance, Value};

/// How many items and points one shape may have. Cycles and shared items run into these.
const MAX_ITEMS: u32 = 256;
const MAX_POINTS: usize = 4096;

/// The representation of a product with that identifier, such as `Body`.
pub(crate) fn representation<'m>(product: Instance<'m>, identifier: &str) -> Option<Instance<'m>> {
    let shape = product.downcast::<IfcProduct>()?.representation()?;
    let representations = shape.get(IfcProductRepresentation::REPRESENTATIONS);
    let wanted = members::<IfcRepresentation>(representations).find(|representation| {
        let found = representation.representation_identifier();
        found.is_some_and(|found| found.eq_ignore_ascii_case(identifier))
    });
    wanted.map(Instance::from)
}

/// What a representation of curves and extrusions spans, in the project's unit.
pub(crate) struct Shape {
    /// `None` if an item is of another kind, or is damaged.
    pub points: Option<Vec<Vector>>,
    /// The direction of each extrusion.
    pub extrusions: Vec<Vector>,
}

impl Shape {
    /// `radians` is the factor of the project's unit of angle.
    pub fn of(representation: Instance<'_>, frame: &Placement, radians: Option<f64>) -> Self {
        let mut tracer = Tracer {
            points: Vec::new(),
            extrusions: Vec::new(),
            items_left: MAX_ITEMS,
            radians,
        };
        let is_whole = tracer
            .items(representation.get(IfcRepresentation::ITEMS), frame)
            .is_some();
        Self {
            points: Some(tracer.points).filter(|points| is_whole && !points.is_empty()),
            extrusions: tracer.extrusions,
        }
    }

    /// Whether there are extrusions, and all run along an axis: 0 for x, 1 for y, 2 for z.
    pub fn is_extruded_along(&self, axis: usize) -> bool {
        let is_along = |direction: &Vector| direction[axis].abs() > 0.9999;
        !self.extrusions.is_empty() && self.extrusions.iter().all(is_along)
    }

    /// The least and the greatest corner of the box around it.
    pub fn bounds(&self) -> Option<(Vector, Vector)> {
        let points = self.points.as_ref()?;
        let extreme = |pick: fn(f64, f64) -> f64| {
            let both = |a: Vector, b: Vector| std::array::from_fn(|i| pick(a[i], b[i]));
            points.iter().copied().reduce(both)
        };
        extreme(f64::min).zip(extreme(f64::max))
    }
}

pub(super) struct Tracer {
    points: Vec<Vector>,
    extrusions: Vec<Vector>,
    items_left: u32,
    pub radians: Option<f64>,
}

impl Tracer {
    pub fn push(&mut self, point: Vector) -> Option<()> {
        let fits = self.points.len() < MAX_POINTS && point.iter().all(|it| it.is_finite());
        fits.then(|| self.points.push(point))
    }

    /// Traces the item or the items that a value refers to.
    fn items(&mut self, items: Option<Value<'_>>, frame: &Placement) -> Option<()> {
        let mut items = instances_in(items).peekable();
        items.peek()?;
        items.try_for_each(|item| self.item(item, frame))
    }

    fn item(&mut self, item: Instance<'_>, frame: &Placement) -> Option<()> {
        self.items_left = self.items_left.checked_sub(1)?;
        if let Some(mapped) = item.downcast::<IfcMappedItem>() {
            let map = mapped.mapping_source().ok()?;
            let target = Placement::of_operator(mapped.mapping_target().ok()?)?;
            let origin = Placement::of_axes(
                map.get(IfcRepresentationMap::MAPPING_ORIGIN)?
                    .as_instance()?,
            )?;
            let items = map
                .mapped_representation()
                .ok()?
                .get(IfcRepresentation::ITEMS);
            return self.items(items, &frame.then(&target).then(&origin));
        }
        if let Some(solid) = item.downcast::<IfcExtrudedAreaSolid>() {
            return self.extrusion(solid, frame);
        }
        // Clipping takes material away, so the box around the first operand holds the rest.
        let clipped = item.downcast::<IfcBooleanClippingResult>();
        let parts = (clipped.and_then(|it| it.get(IfcBooleanResult::FIRST_OPERAND)))
            .or_else(|| item.get(IfcGeometricSet::ELEMENTS))
            .or_else(|| item.get(IfcCompositeCurve::SEGMENTS))
            .or_else(|| item.get(IfcCompositeCurveSegment::PARENT_CURVE))
            .or_else(|| item.get(IfcArbitraryClosedProfileDef::OUTER_CURVE))
            .or_else(|| item.get(IfcCompositeProfileDef::PROFILES));
        match parts {
            Some(_) => self.items(parts, frame),
            None => self.curve(item, frame),
        }
    }

    fn extrusion(&mut self, solid: IfcExtrudedAreaSolidView<'_>, frame: &Placement) -> Option<()> {
        if solid.downcast::<IfcExtrudedAreaSolidTapered>().is_some() {
            return None;
        }
        let position = given(solid.into(), IfcSweptAreaSolid::POSITION);
        let frame = frame.then(&Placement::of_position(position)?);
        let along = frame.turn(direction(solid.extruded_direction().ok()?.into())?);
        self.extrusions.push(normalized(along)?);
        let (depth, start) = (solid.depth().ok()?, self.points.len());
        self.items(solid.get(IfcSweptAreaSolid::SWEPT_AREA), &frame)?;
        (start..self.points.len()).try_for_each(|at| {
            let near = self.points[at];
            self.push(std::array::from_fn(|i| near[i] + depth * along[i]))
        })
    }
}
