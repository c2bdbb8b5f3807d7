//! Turns the curve of a profile into a line of points.

use std::f64::consts::TAU;

use ifc_model::any::{
    IfcAxis2Placement2D, IfcBSplineCurveWithKnots, IfcBSplineCurveWithKnotsView, IfcCartesianPoint,
    IfcCartesianPointList2D, IfcCartesianPointList3D, IfcCircle, IfcCompositeCurve,
    IfcCompositeCurveSegment, IfcCompositeCurveView, IfcConic, IfcConicView, IfcCurveView,
    IfcEllipse, IfcIndexedPolyCurve, IfcIndexedPolyCurveView, IfcLine, IfcPolyline,
    IfcRationalBSplineCurveWithKnots, IfcSegmentIndexSelectView, IfcTrimmedCurve,
    IfcTrimmedCurveView, IfcTrimmingPreference, IfcTrimmingSelectView,
};
use ifc_model::{List, match_view};

use super::{Point, points_of};
use crate::normative::budget::Budget;

/// How deep composite curves may nest.
const DEEPEST: usize = 16;
/// The widest angle that one chord of an arc spans, in radians.
const WIDEST_STEP: f64 = 0.5;
const MOST_CHORDS: f64 = 16_384.0;
const CHORDS_PER_KNOT_SPAN: usize = 16;
/// The widest gap between two segments that still counts as a joint, in multiples of the precision.
const WIDEST_JOINT: f64 = 100.0;

pub struct Tracer<'a, 'm> {
    pub precision: f64,
    /// How far a chord may be from its arc.
    pub deflection: f64,
    /// The size of the model's angle unit in radians.
    pub angle_unit: f64,
    pub budget: &'a Budget<'m>,
}

impl Tracer<'_, '_> {
    /// Points along the curve. It gives `None` for a curve that is damaged, has a gap, does not lie
    /// in the XY plane, or is of a kind that has no formula here.
    pub fn trace(&self, curve: IfcCurveView<'_>) -> Option<Vec<Point>> {
        let is_flat = |it: &Point| it.z == 0.0 && it.x.is_finite() && it.y.is_finite();
        self.curve(curve, 0).filter(|it| it.iter().all(is_flat))
    }

    fn curve(&self, curve: IfcCurveView<'_>, depth: usize) -> Option<Vec<Point>> {
        (depth < DEEPEST && self.budget.spend(1)).then_some(())?;
        match_view!(curve {
            IfcPolyline(line) => points_of(line.points().ok()?, self.budget),
            IfcIndexedPolyCurve(curve) => self.indexed(curve),
            IfcCompositeCurve(curve) => self.composite(curve, depth),
            IfcTrimmedCurve(curve) => self.trimmed(curve),
            IfcConic(conic) => self.arc(&Conic::of(conic)?, 0.0, TAU),
            IfcBSplineCurveWithKnots(spline) => self.spline(spline),
            _ => None,
        })
    }

    fn indexed(&self, curve: IfcIndexedPolyCurveView<'_>) -> Option<Vec<Point>> {
        let mut line = Vec::new();
        for segment in indexed_segments(curve, self.budget)? {
            let points = match segment.points[..] {
                [start, via, end] if segment.is_arc => self.arc_through(start, via, end)?,
                _ => segment.points,
            };
            self.join(&mut line, points)?;
        }
        Some(line)
    }

    fn composite(&self, curve: IfcCompositeCurveView<'_>, depth: usize) -> Option<Vec<Point>> {
        let mut line = Vec::new();
        for segment in curve.segments().ok()? {
            let segment = segment.downcast::<IfcCompositeCurveSegment>()?;
            let mut points = self.curve(segment.parent_curve().ok()?, depth + 1)?;
            if !segment.same_sense().ok()? {
                points.reverse();
            }
            self.join(&mut line, points)?;
        }
        // The last joint closes the curve.
        if let [first, .., last] = &mut line[..]
            && first.distance(*last) < self.precision * WIDEST_JOINT
        {
            *last = *first;
        }
        Some(line)
    }

    fn join(&self, line: &mut Vec<Point>, points: Vec<Point>) -> Option<()> {
        let Some(end) = line.last() else {
            *line = points;
            return Some(());
        };
        let (start, rest) = points.split_first()?;
        (end.distance(*start) <= self.precision * WIDEST_JOINT).then(|| line.extend(rest))
    }

    fn trimmed(&self, curve: IfcTrimmedCurveView<'_>) -> Option<Vec<Point>> {
        let wants_parameter =
            curve.master_representation().ok()? == IfcTrimmingPreference::Parameter;
        let start = Trim::choose(curve.trim1().ok()?, wants_parameter)?;
        let end = Trim::choose(curve.trim2().ok()?, wants_parameter)?;
        let basis = curve.basis_curve().ok()?;
        if let Some(line) = basis.downcast::<IfcLine>() {
            let (origin, vector) = (Point::of(line.pnt().ok()?)?, line.dir().ok()?);
            let step = Point::along(vector.orientation().ok()?)? * vector.magnitude().ok()?;
            let point = |trim| match trim {
                Trim::Point(point) => point,
                Trim::Parameter(steps) => origin + step * steps,
            };
            return Some(vec![point(start), point(end)]);
        }
        let conic = Conic::of(basis.downcast::<IfcConic>()?)?;
        let [from, to] = [start, end].map(|trim| match trim {
            Trim::Point(point) => conic.angle_of(point),
            Trim::Parameter(angle) => angle * self.angle_unit,
        });
        self.arc(&conic, from, sweep(from, to, curve.sense_agreement().ok()?))
    }

    fn arc_through(&self, start: Point, via: Point, end: Point) -> Option<Vec<Point>> {
        let (a, b) = (via - start, end - start);
        let area = a.cross(b).z;
        if area.abs() <= self.precision * b.length() {
            return Some(vec![start, via, end]);
        }
        let radial = (b * a.dot(a) - a * b.dot(b)).turned() * (0.5 / area);
        let circle = Conic {
            centre: start - radial,
            x_axis: radial,
            y_axis: radial.turned(),
        };
        let mut points = self.arc(&circle, 0.0, sweep(0.0, circle.angle_of(end), area > 0.0))?;
        *points.last_mut()? = end;
        Some(points)
    }

    fn arc(&self, conic: &Conic, from: f64, sweep: f64) -> Option<Vec<Point>> {
        let radius = conic.x_axis.length().max(conic.y_axis.length());
        let step = (8.0 * self.deflection / radius).sqrt().min(WIDEST_STEP);
        let chords = (sweep.abs() / step).ceil().clamp(1.0, MOST_CHORDS);
        let angles = (0..=chords as usize).map(|at| from + sweep * at as f64 / chords);
        (self.budget.spend(chords as usize)).then(|| angles.map(|it| conic.at(it)).collect())
    }

    /// De Boor's algorithm. The curve is flat, so `z` is free to carry the weights.
    fn spline(&self, spline: IfcBSplineCurveWithKnotsView<'_>) -> Option<Vec<Point>> {
        let mut controls = points_of(spline.control_points_list().ok()?, self.budget)?;
        let degree = usize::try_from(spline.degree().ok()?).ok()?;
        (degree < controls.len() && controls.iter().all(|it| it.z == 0.0)).then_some(())?;
        let rational = spline.downcast::<IfcRationalBSplineCurveWithKnots>();
        for (position, control) in controls.iter_mut().enumerate() {
            let weight = rational.map_or(Some(1.0), |it| it.weights_data().ok()?.get(position))?;
            *control = Point { z: 1.0, ..*control } * weight;
        }
        let (values, repeats) = (spline.knots().ok()?, spline.knot_multiplicities().ok()?);
        self.budget.spend(values.len()).then_some(())?;
        let knots = (values.iter().zip(repeats))
            .flat_map(|(knot, times)| std::iter::repeat_n(knot, times.max(0) as usize));
        let knots = Vec::from_iter(knots.take(controls.len() + degree + 2));
        (knots.len() == controls.len() + degree + 1).then_some(())?;
        let mut line = Vec::new();
        for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
            let work = degree
                .saturating_mul(degree)
                .saturating_mul(CHORDS_PER_KNOT_SPAN);
            self.budget.spend(work).then_some(())?;
            for chord in 0..=CHORDS_PER_KNOT_SPAN {
                let share = chord as f64 / CHORDS_PER_KNOT_SPAN as f64;
                let at = knots[span] + (knots[span + 1] - knots[span]) * share;
                let mut points = controls[span - degree..=span].to_vec();
                for level in 1..=degree {
                    for j in (level..=degree).rev() {
                        let (low, high) = (knots[span - degree + j], knots[span + 1 + j - level]);
                        let blend = (at - low) / (high - low);
                        points[j] = points[j - 1] * (1.0 - blend) + points[j] * blend;
                    }
                }
                let Point { x, y, z } = points[degree];
                line.push(Point::flat(x / z, y / z));
            }
        }
        Some(line)
    }
}

/// The signed angle from `from` to `to`. Equal angles mean a full turn.
fn sweep(from: f64, to: f64, is_anticlockwise: bool) -> f64 {
    const NO_ANGLE: f64 = 1e-9;
    let sign = if is_anticlockwise { 1.0 } else { -1.0 };
    let angle = ((to - from) * sign).rem_euclid(TAU);
    sign * if angle < NO_ANGLE { TAU } else { angle }
}

#[derive(Clone, Copy)]
enum Trim {
    Point(Point),
    Parameter(f64),
}

impl Trim {
    fn choose<'m>(
        forms: List<'m, IfcTrimmingSelectView<'m>>,
        wants_parameter: bool,
    ) -> Option<Self> {
        let trims = forms.iter().take(2).filter_map(|form| match form {
            IfcTrimmingSelectView::IfcCartesianPoint(point) => Point::of(point).map(Self::Point),
            other => other.value().as_real().map(Self::Parameter),
        });
        trims.min_by_key(|trim| matches!(trim, Self::Parameter(_)) != wants_parameter)
    }
}

/// A circle or an ellipse. Each axis is as long as its radius.
struct Conic {
    centre: Point,
    x_axis: Point,
    y_axis: Point,
}

impl Conic {
    fn of(conic: IfcConicView<'_>) -> Option<Self> {
        let (x_radius, y_radius) = match conic.downcast::<IfcEllipse>() {
            Some(ellipse) => (ellipse.semi_axis1().ok()?, ellipse.semi_axis2().ok()?),
            None => (conic.downcast::<IfcCircle>()?.radius().ok()).map(|it| (it, it))?,
        };
        let position = conic.position().ok()?.downcast::<IfcAxis2Placement2D>()?;
        let direction = position.ref_direction();
        let x_axis = direction.map_or(Some(Point::flat(1.0, 0.0)), Point::along)?;
        Some(Self {
            centre: Point::of(position.location().ok()?.downcast::<IfcCartesianPoint>()?)?,
            x_axis: x_axis * x_radius,
            y_axis: x_axis.turned() * y_radius,
        })
    }

    fn at(&self, angle: f64) -> Point {
        let (sin, cos) = angle.sin_cos();
        self.centre + self.x_axis * cos + self.y_axis * sin
    }

    fn angle_of(&self, point: Point) -> f64 {
        let along = |axis: Point| (point - self.centre).dot(axis) / axis.dot(axis);
        along(self.y_axis).atan2(along(self.x_axis))
    }
}

/// A run of straight lines or an arc of an indexed curve.
pub struct Segment {
    pub points: Vec<Point>,
    pub is_arc: bool,
}

/// The segments of an indexed curve. One that lists none is a run through all its points.
pub fn indexed_segments(
    curve: IfcIndexedPolyCurveView<'_>,
    budget: &Budget<'_>,
) -> Option<Vec<Segment>> {
    let list = curve.points().ok()?;
    let rows = match list.downcast::<IfcCartesianPointList2D>() {
        Some(flat) => flat.coord_list().ok()?,
        None => list
            .downcast::<IfcCartesianPointList3D>()?
            .coord_list()
            .ok()?,
    };
    let Some(segments) = curve.segments() else {
        budget.spend(rows.len()).then_some(())?;
        let points = rows.iter().map(Point::from_list).collect();
        let is_arc = false;
        return Some(vec![Segment { points, is_arc }]);
    };
    let point = |index: i64| rows.get(usize::try_from(index).ok()?.checked_sub(1)?);
    let segment = |segment: IfcSegmentIndexSelectView<'_>| {
        let indexes = segment.value().as_list()?;
        budget.spend(indexes.len()).then_some(())?;
        let points = (indexes.iter()).map(|it| point(it.as_integer()?).map(Point::from_list));
        Some(Segment {
            points: points.collect::<Option<_>>()?,
            is_arc: matches!(segment, IfcSegmentIndexSelectView::IfcArcIndex(_)),
        })
    };
    segments.iter().map(segment).collect()
}
