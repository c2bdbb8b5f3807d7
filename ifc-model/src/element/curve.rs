//! Points along the curves and parametric profiles that outline openings.

use std::f64::consts::TAU;

use super::access::given;
use super::placement::{coordinates, cross, difference, dot, normalized, per_axis, point};
use super::shape::Tracer;
use super::{Placement, Vector};
use crate::any::{
    IfcCartesianPointList2D, IfcCartesianPointList3D, IfcCircle, IfcCircleProfileDef, IfcConic,
    IfcEllipse, IfcEllipseProfileDef, IfcIndexedPolyCurve, IfcIndexedPolyCurveView, IfcLine,
    IfcLineView, IfcParameterizedProfileDef, IfcPolyline, IfcRectangleProfileDef,
    IfcSegmentIndexSelectView, IfcTrimmedCurve, IfcTrimmedCurveView,
};
use crate::{Instance, Value};

/// A multiple of 4, so that the extremes of a circle are among its points.
const STEPS_PER_TURN: u32 = 64;

impl Tracer {
    pub(super) fn curve(&mut self, curve: Instance<'_>, frame: &Placement) -> Option<()> {
        if let Some(polyline) = curve.downcast::<IfcPolyline>() {
            let mut points = polyline.points().ok()?.iter();
            points.try_for_each(|it| self.push(frame.transform(point(it.into())?)))
        } else if let Some(indexed) = curve.downcast::<IfcIndexedPolyCurve>() {
            self.indexed(indexed, frame)
        } else if let Some(trimmed) = curve.downcast::<IfcTrimmedCurve>() {
            self.trimmed(trimmed, frame)
        } else if let Some(rectangle) = curve.downcast::<IfcRectangleProfileDef>() {
            let frame = frame.then(&position_of(curve)?);
            let (x, y) = (rectangle.x_dim().ok()? / 2.0, rectangle.y_dim().ok()? / 2.0);
            [[-x, -y], [x, -y], [x, y], [-x, y]]
                .into_iter()
                .try_for_each(|[x, y]| self.push(frame.transform([x, y, 0.0])))
        } else {
            self.arc(&frame.then(&position_of(curve)?), radii(curve)?, 0.0, TAU)
        }
    }

    /// Counterclockwise from the angle `start`.
    fn arc(&mut self, frame: &Placement, [a, b]: [f64; 2], start: f64, end: f64) -> Option<()> {
        self.has_arcs = true;
        let sweep = Some((end - start).rem_euclid(TAU)).filter(|sweep| *sweep > 1e-9);
        let steps =
            (0..STEPS_PER_TURN).map(|step| f64::from(step) * TAU / f64::from(STEPS_PER_TURN));
        let inside = steps.filter(|angle| (angle - start).rem_euclid(TAU) < sweep.unwrap_or(TAU));
        inside.chain([start, end]).try_for_each(|angle| {
            self.push(frame.transform([a * angle.cos(), b * angle.sin(), 0.0]))
        })
    }

    fn indexed(&mut self, curve: IfcIndexedPolyCurveView<'_>, frame: &Placement) -> Option<()> {
        let points = curve.points().ok()?;
        let list = (points.get(IfcCartesianPointList2D::COORD_LIST))
            .or_else(|| points.get(IfcCartesianPointList3D::COORD_LIST))?
            .as_list()?;
        if given(curve.into(), IfcIndexedPolyCurve::SEGMENTS).is_none() {
            return (list.iter())
                .try_for_each(|it| self.push(frame.transform(coordinates(it.as_list()?)?)));
        }
        let at = |index: Value<'_>| {
            let position = usize::try_from(index.as_integer()?).ok()?.checked_sub(1)?;
            coordinates(list.get(position)?.as_list()?)
        };
        for segment in curve.segments()? {
            let indexes = segment
                .value()
                .as_list()
                .filter(|indexes| !indexes.is_empty())?;
            (indexes.iter()).try_for_each(|index| self.push(frame.transform(at(index)?)))?;
            if matches!(segment, IfcSegmentIndexSelectView::IfcArcIndex(_)) {
                let at = |i| at(indexes.get(i)?);
                let (start, middle, end) = (at(0), at(1), at(2));
                self.arc_through(frame, start?, middle?, end?)?;
            }
        }
        Some(())
    }

    fn arc_through(&mut self, frame: &Placement, p: Vector, q: Vector, r: Vector) -> Option<()> {
        let (u, v) = (difference(q, p), difference(r, p));
        let normal = cross(u, v);
        // Three points in a line are a line.
        let Some(z_axis) = normalized(normal) else {
            return Some(());
        };
        let weighted = per_axis(|i| dot(u, u) * v[i] - dot(v, v) * u[i]);
        let (across, divisor) = (cross(weighted, normal), 2.0 * dot(normal, normal));
        let to_centre = per_axis(|i| across[i] / divisor);
        // Starting from a coordinate axis puts the arc's extremes among its points.
        let x_axis = normalized(cross(Placement::IDENTITY.y_axis, z_axis))
            .unwrap_or(Placement::IDENTITY.x_axis);
        let circle = Placement {
            origin: per_axis(|i| p[i] + to_centre[i]),
            x_axis,
            y_axis: cross(z_axis, x_axis),
            z_axis,
        };
        let radii = [dot(to_centre, to_centre).sqrt(); 2];
        let [start, end] = [p, r].map(|point| angle_of(point, &circle, radii));
        self.arc(&frame.then(&circle), radii, start, end)
    }

    fn trimmed(&mut self, curve: IfcTrimmedCurveView<'_>, frame: &Placement) -> Option<()> {
        match Trimmed::of(curve, || self.radians)? {
            Trimmed::Straight(ends) => ends
                .into_iter()
                .try_for_each(|end| self.push(frame.transform(end))),
            Trimmed::Arc {
                frame: conic,
                radii,
                span: [start, end],
                ..
            } => self.arc(&frame.then(&conic), radii, start, end),
        }
    }
}

/// What is left of a line, a circle or an ellipse between two trims.
pub(super) enum Trimmed {
    Straight([Vector; 2]),
    /// `span` has the angles of its ends, counterclockwise. It runs that way if `is_forward`.
    Arc {
        frame: Placement,
        radii: [f64; 2],
        span: [f64; 2],
        is_forward: bool,
    },
}

impl Trimmed {
    /// `radians` gives the factor of the project's unit of angle.
    pub fn of(curve: IfcTrimmedCurveView<'_>, radians: impl Fn() -> Option<f64>) -> Option<Self> {
        let basis = curve.basis_curve().ok()?.instance();
        let trims = [
            curve.get(IfcTrimmedCurve::TRIM1),
            curve.get(IfcTrimmedCurve::TRIM2),
        ];
        let trims = trims.map(|trim| {
            let trims = || trim.and_then(Value::as_list).into_iter().flatten().take(2);
            let at_point = trims().find_map(|trim| point(trim.as_instance()?));
            (at_point, trims().find_map(Value::as_real))
        });
        if let Some(line) = basis.downcast::<IfcLine>() {
            let [first, second] =
                trims.map(|(at, parameter)| at.or_else(|| point_on_line(line, parameter?)));
            return Some(Self::Straight([first?, second?]));
        }
        let (frame, radii) = (position_of(basis)?, radii(basis)?);
        let [first, second] = trims.map(|(at, parameter)| match at {
            Some(at) => Some(angle_of(at, &frame, radii)),
            None => Some(parameter? * radians()?),
        });
        let is_forward = curve.sense_agreement().ok()?;
        let span = if is_forward {
            [first?, second?]
        } else {
            [second?, first?]
        };
        Some(Self::Arc {
            frame,
            radii,
            span,
            is_forward,
        })
    }
}

/// The position of a conic or of a parametric profile.
pub(super) fn position_of(owner: Instance<'_>) -> Option<Placement> {
    let of_profile = || given(owner, IfcParameterizedProfileDef::POSITION);
    Placement::of_position(given(owner, IfcConic::POSITION).or_else(of_profile))
}

/// `None` for anything but a circle or an ellipse, as a curve or as a profile.
fn radii(conic: Instance<'_>) -> Option<[f64; 2]> {
    if let Some(circle) = conic.downcast::<IfcCircle>() {
        Some([circle.radius().ok()?; 2])
    } else if let Some(circle) = conic.downcast::<IfcCircleProfileDef>() {
        Some([circle.radius().ok()?; 2])
    } else if let Some(ellipse) = conic.downcast::<IfcEllipse>() {
        Some([ellipse.semi_axis1().ok()?, ellipse.semi_axis2().ok()?])
    } else {
        let ellipse = conic.downcast::<IfcEllipseProfileDef>()?;
        Some([ellipse.semi_axis1().ok()?, ellipse.semi_axis2().ok()?])
    }
}

pub(super) fn angle_of(point: Vector, conic: &Placement, [a, b]: [f64; 2]) -> f64 {
    let [x, y, _] = conic.inverse().transform(point);
    (y / b).atan2(x / a)
}

fn point_on_line(line: IfcLineView<'_>, parameter: f64) -> Option<Vector> {
    let (start, vector) = (point(line.pnt().ok()?.into())?, line.dir().ok()?);
    let along = super::placement::direction(vector.orientation().ok()?.into())?;
    let distance = parameter * vector.magnitude().ok()?;
    Some(per_axis(|i| start[i] + distance * along[i]))
}
