//! Loops, curves and the profiles that they bound.

use ifc_model::any::{
    IfcArbitraryClosedProfileDef, IfcArbitraryProfileDefWithVoids,
    IfcCartesianTransformationOperator2DView, IfcCartesianTransformationOperator2DnonUniform,
    IfcDerivedProfileDef, IfcExtrudedAreaSolidTapered, IfcIndexedPolyCurve, IfcMirroredProfileDef,
    IfcPolyLoop, IfcPolyline, IfcRevolvedAreaSolidTapered, IfcUnitEnum,
};
use ifc_model::{Instance, InstanceSet};

use super::SINCE_IFC4;
use crate::normative::Rule;
use crate::normative::geometry::{
    Point, Tracer, close_pair, crossing, indexed_segments, points_of,
};
use crate::normative::lists::is;
use crate::normative::run::Run;

pub const RULES: &[Rule] = &[
    Rule::error(
        "GEM111",
        points_are_not_repeated,
        "A loop or a polyline repeats no point, except that a closed polyline ends in the very \
         instance that it starts with.",
    ),
    Rule::error(
        "GEM112",
        neighbouring_points_differ,
        "Neighbouring points of an indexed curve are at least the precision apart.",
    ),
    Rule::error(
        "GEM113",
        arcs_are_curved,
        "The three points of an arc of an indexed curve are not on a line.",
    ),
    Rule::error(
        "SWE001",
        profiles_do_not_cross_themselves,
        "The outer and inner curves of an arbitrary profile do not cross or touch themselves.",
    ),
    Rule::error(
        "SWE002",
        derived_profiles_do_not_mirror,
        "The operator of a derived profile does not mirror, and a tapered solid has no mirrored \
         profile.",
    )
    .only_in(SINCE_IFC4),
];

fn points_are_not_repeated(run: &Run<'_>) {
    for polygon in run.all::<IfcPolyLoop>() {
        if let Some(points) = run.polygons().corners(&polygon) {
            report_repeat(run, &polygon, points);
        }
    }
    for line in run.all::<IfcPolyline>() {
        let Ok(list) = line.points() else { continue };
        let (Some(mut points), Some(first), Some(last)) = (
            points_of(list, &run.budget),
            list.first(),
            list.iter().next_back(),
        ) else {
            continue;
        };
        if points[0].distance(points[points.len() - 1]) < run.precision(&line) {
            points.pop();
            let (first, last) = (first.number(), last.number());
            if first != last {
                let message = format_args!(
                    "it is closed, but ends in #{last}, a copy of its first point; end it in \
                     #{first} itself"
                );
                run.report_in(&line, IfcPolyline::POINTS.name(), message);
            }
        }
        report_repeat(run, &line, &points);
    }
}

fn report_repeat(run: &Run<'_>, item: &Instance<'_>, points: &[Point]) {
    if let Some([a, b]) = close_pair(points, run.precision(item), &run.budget) {
        let (point, a, b) = (points[a], a + 1, b + 1);
        run.report(
            item,
            format_args!("its points {a} and {b} are both at {point}; remove one of them"),
        );
    }
}

fn neighbouring_points_differ(run: &Run<'_>) {
    for curve in run.all::<IfcIndexedPolyCurve>() {
        let segments = indexed_segments(curve, &run.budget).unwrap_or_default();
        let mut pairs = segments.iter().flat_map(|it| it.points.windows(2));
        let precision = run.precision(&curve);
        if let Some([point, _]) = pairs.find(|pair| pair[0].distance(pair[1]) < precision) {
            let message =
                format_args!("two neighbouring points are both at {point}; remove one of them");
            run.report(&curve, message);
        }
    }
}

fn arcs_are_curved(run: &Run<'_>) {
    for curve in run
        .all::<IfcIndexedPolyCurve>()
        .filter(|it| it.segments().is_some())
    {
        let segments = indexed_segments(curve, &run.budget).unwrap_or_default();
        for arc in segments.iter().filter(|segment| segment.is_arc) {
            if let [start, via, end] = arc.points[..]
                && (via - start).cross(end - start).length()
                    <= run.precision(&curve) * start.distance(end)
            {
                let message = format_args!(
                    "the arc from {start} through {via} to {end} is straight; make it an \
                     IfcLineIndex, or move its middle point"
                );
                run.report(&curve, message);
            }
        }
    }
}

fn profiles_do_not_cross_themselves(run: &Run<'_>) {
    let outer = (run.all::<IfcArbitraryClosedProfileDef>()).filter_map(|it| it.outer_curve().ok());
    let inner =
        (run.all::<IfcArbitraryProfileDefWithVoids>()).filter_map(|it| it.inner_curves().ok());
    let mut seen = InstanceSet::default();
    for curve in outer
        .chain(run.each(inner))
        .filter(|curve| seen.insert(curve))
    {
        let (precision, metre) = (
            run.precision(&curve),
            run.units().length().map_or(1.0, f64::recip),
        );
        let tracer = Tracer {
            precision,
            // As in the service: ten times the precision, but between 0.1 mm and 10 mm.
            deflection: (10.0 * precision).min(0.01 * metre).max(0.0001 * metre),
            angle_unit: (run.units().factor(IfcUnitEnum::PlaneAngleUnit.as_str())).unwrap_or(1.0),
            budget: &run.budget,
        };
        if let Some(point) =
            (tracer.trace(curve)).and_then(|it| crossing(it, precision, &run.budget))
        {
            let message = format_args!(
                "it bounds a profile, but crosses or touches itself at {point}; redraw the outline, \
                 or split the profile"
            );
            run.report(&curve, message);
        }
    }
}

fn derived_profiles_do_not_mirror(run: &Run<'_>) {
    for profile in run.exactly::<IfcDerivedProfileDef>() {
        if (profile.operator().ok().and_then(determinant)).is_some_and(|it| it <= 0.0) {
            let message = format_args!(
                "its operator mirrors or flattens the profile; use IfcMirroredProfileDef to \
                 mirror one"
            );
            run.report_in(&profile, IfcDerivedProfileDef::OPERATOR.name(), message);
        }
    }
    let extruded = (run.all::<IfcExtrudedAreaSolidTapered>()).map(|solid| {
        (
            solid.instance(),
            [solid.swept_area().ok(), solid.end_swept_area().ok()],
        )
    });
    let revolved = (run.all::<IfcRevolvedAreaSolidTapered>()).map(|solid| {
        (
            solid.instance(),
            [solid.swept_area().ok(), solid.end_swept_area().ok()],
        )
    });
    for (solid, profiles) in extruded.chain(revolved) {
        if let Some(profile) = profiles
            .iter()
            .flatten()
            .find(|it| is::<IfcMirroredProfileDef>(it))
        {
            let profile = profile.instance();
            run.report(
                &solid,
                format_args!("it tapers with {profile}; use a profile that is not mirrored"),
            );
        }
    }
}

fn determinant(operator: IfcCartesianTransformationOperator2DView<'_>) -> Option<f64> {
    // An axis that is not given is at a right angle to the other, and mirrors nothing.
    let turn = match (operator.axis1(), operator.axis2()) {
        (Some(x), Some(y)) => Point::along(x)?.cross(Point::along(y)?).z,
        _ => 1.0,
    };
    let x_scale = operator.scale().unwrap_or(1.0);
    let uneven = operator.downcast::<IfcCartesianTransformationOperator2DnonUniform>();
    Some(turn * x_scale * uneven.and_then(|it| it.scale2()).unwrap_or(x_scale))
}
