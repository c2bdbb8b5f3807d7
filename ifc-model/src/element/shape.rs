//! The corner points of simple shapes: enough to measure a profile, an opening or a wall.

use super::access::{given, members};
use super::placement::{cross, direction, dot, normalized, per_axis};
use super::{Placement, Vector, clip};
use crate::any::{
    IfcArbitraryClosedProfileDef, IfcBooleanClippingResult, IfcBooleanResult, IfcCompositeCurve,
    IfcCompositeCurveSegment, IfcCompositeProfileDef, IfcExtrudedAreaSolid,
    IfcExtrudedAreaSolidTapered, IfcExtrudedAreaSolidView, IfcGeometricSet,
    IfcIndexedPolyCurveView, IfcMappedItem, IfcProduct, IfcProductRepresentation,
    IfcRepresentation, IfcRepresentationMap, IfcSweptAreaSolid,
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

/// The shape of an opening. Where openings are already cut out of their elements, as in the Reference
/// View, it is not called `Body`.
pub(crate) fn opening_representation(opening: Instance<'_>) -> Option<Instance<'_>> {
    representation(opening, "Body").or_else(|| representation(opening, "Reference"))
}

/// What a representation of curves and extrusions spans.
pub(crate) struct Shape {
    /// `None` if an item is of another kind, or is damaged.
    pub points: Option<Vec<Vector>>,
    /// False if a cut could not be worked out, so that the shape may be smaller than its points.
    pub is_exact: bool,
    /// The direction of each extrusion.
    pub extrusions: Vec<Vector>,
    /// Where the points of each extrusion start.
    starts: Vec<usize>,
}

impl Shape {
    /// `radians` is the factor of the project's unit of angle.
    pub fn of(representation: Instance<'_>, frame: &Placement, radians: Option<f64>) -> Self {
        let mut tracer = Tracer::new(radians);
        let is_whole = tracer
            .items(representation.get(IfcRepresentation::ITEMS), frame)
            .is_some();
        Self {
            points: Some(tracer.points).filter(|points| is_whole && !points.is_empty()),
            is_exact: tracer.is_exact,
            extrusions: tracer.extrusions,
            starts: tracer.starts,
        }
    }

    /// The corners of a curve in order, if it has only straight segments.
    #[inline]
    pub(super) fn corners_of(curve: IfcIndexedPolyCurveView<'_>) -> Option<Vec<Vector>> {
        let mut tracer = Tracer::new(None);
        tracer.curve(curve.into(), &Placement::IDENTITY)?;
        tracer.points.dedup();
        (!tracer.has_arcs).then_some(tracer.points)
    }

    /// Whether there are extrusions, and all run in that direction or against it.
    #[inline]
    pub fn is_extruded_along(&self, direction: Vector) -> bool {
        let is_along = |own: &Vector| dot(*own, direction).abs() > 0.9999;
        !self.extrusions.is_empty() && self.extrusions.iter().all(is_along)
    }

    /// The points of each extrusion.
    #[inline]
    pub fn solids(&self) -> impl Iterator<Item = &[Vector]> {
        let points = self.points.as_deref().unwrap_or_default();
        let ends = self.starts.iter().copied().skip(1).chain([points.len()]);
        let solids = self
            .starts
            .iter()
            .zip(ends)
            .filter_map(|(&start, end)| points.get(start..end));
        solids.filter(|solid| !solid.is_empty())
    }

    /// The least and the greatest corner of the box around it.
    #[inline]
    pub fn bounds(&self) -> Option<(Vector, Vector)> {
        let points = self.points.as_ref()?;
        let extreme = |pick: fn(f64, f64) -> f64| {
            let both = |a: Vector, b: Vector| per_axis(|i| pick(a[i], b[i]));
            points.iter().copied().reduce(both)
        };
        extreme(f64::min).zip(extreme(f64::max))
    }
}

pub(super) struct Tracer {
    points: Vec<Vector>,
    extrusions: Vec<Vector>,
    starts: Vec<usize>,
    items_left: u32,
    is_exact: bool,
    /// Whether the last extrusion is convex.
    is_convex: bool,
    pub has_arcs: bool,
    pub radians: Option<f64>,
}

impl Tracer {
    fn new(radians: Option<f64>) -> Self {
        Self {
            points: Vec::new(),
            extrusions: Vec::new(),
            starts: Vec::new(),
            items_left: MAX_ITEMS,
            is_exact: true,
            is_convex: false,
            has_arcs: false,
            radians,
        }
    }

    pub fn push(&mut self, point: Vector) -> Option<()> {
        let fits = self.points.len() < MAX_POINTS && point.iter().all(|it| it.is_finite());
        fits.then(|| self.points.push(point))
    }

    /// Traces the item or the items that a value refers to.
    fn items(&mut self, items: Option<Value<'_>>, frame: &Placement) -> Option<()> {
        // With one of them damaged, the others would give a size that is too small.
        match items? {
            Value::List(items) if items.is_empty() => None,
            Value::List(items) => items
                .iter()
                .try_for_each(|it| self.item(it.as_instance()?, frame)),
            item => self.item(item.as_instance()?, frame),
        }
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
        if item.downcast::<IfcBooleanClippingResult>().is_some() {
            return self.clipped(item, frame);
        }
        let parts = item
            .get(IfcGeometricSet::ELEMENTS)
            .or_else(|| item.get(IfcCompositeCurve::SEGMENTS))
            .or_else(|| item.get(IfcCompositeCurveSegment::PARENT_CURVE))
            .or_else(|| item.get(IfcArbitraryClosedProfileDef::OUTER_CURVE))
            .or_else(|| item.get(IfcCompositeProfileDef::PROFILES));
        match parts {
            Some(_) => self.items(parts, frame),
            None => self.curve(item, frame),
        }
    }

    fn clipped(&mut self, result: Instance<'_>, frame: &Placement) -> Option<()> {
        let (start, solids) = (self.points.len(), self.starts.len());
        self.items(result.get(IfcBooleanResult::FIRST_OPERAND), frame)?;
        let half_space = result
            .get(IfcBooleanResult::SECOND_OPERAND)?
            .as_instance()?;
        let rest = clip::without(&self.points[start..], half_space, frame);
        let is_convex = self.is_convex && self.starts.len() == solids + 1;
        match rest {
            Some(rest) if rest == self.points[start..] => {}
            Some(rest) if is_convex => {
                self.points.truncate(start);
                rest.into_iter().try_for_each(|point| self.push(point))?;
            }
            // A cut takes material away, so the first operand holds what is left.
            _ => self.is_exact = false,
        }
        Some(())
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
        self.starts.push(start);
        let normal = cross(frame.x_axis, frame.y_axis);
        self.is_convex = clip::is_convex(&self.points[start..], normalized(normal)?);
        (start..self.points.len()).try_for_each(|at| {
            let near = self.points[at];
            self.push(per_axis(|i| near[i] + depth * along[i]))
        })
    }
}
