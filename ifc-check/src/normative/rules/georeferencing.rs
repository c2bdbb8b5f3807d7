//! Where the model is on the Earth.

use ifc_model::any::{
    IfcCoordinateOperation, IfcCoordinateReferenceSystem, IfcCoordinateReferenceSystemView,
    IfcFacility, IfcGeometricRepresentationContext, IfcMapConversion, IfcProjectedCrs,
    IfcRigidOperation, IfcValueView,
};
use ifc_model::element::Conversion;
use ifc_model::{Instance, Value};

use super::{IFC4X3, SINCE_IFC4, is_close, is_length_measure, written_type};
use crate::normative::Rule;
use crate::normative::generated::MAP_UNITS;
use crate::normative::run::Run;
use crate::normative::wording::{quoted, rounded};

pub const RULES: &[Rule] = &[
    Rule::error(
        "GRF001",
        contexts_are_referenced_alike,
        "All geometric contexts have equal coordinate operations, or none has one.",
    )
    .only_in(IFC4X3),
    Rule::warning(
        "GRF003",
        facilities_have_a_reference_system,
        "A file with a building or another facility has a coordinate reference system.",
    )
    .only_in(SINCE_IFC4),
    Rule::warning(
        "GRF005",
        scale_matches_the_units,
        "The scale of a map conversion is the ratio of the length units of the map and the \
         project.",
    )
    .only_in(SINCE_IFC4),
    Rule::error(
        "GRF006",
        systems_have_a_code_or_a_text,
        "A reference system is either named by an EPSG code, or is named 'WKT' and has a \
         well-known text.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "GRF008",
        rigid_operations_have_measures,
        "The coordinates of a rigid operation are an IfcLengthMeasure or an \
         IfcPlaneAngleMeasure.",
    )
    .only_in(IFC4X3),
];

const EPSG_PREFIX: &str = "EPSG:";
const TEXT_NAME: &str = "WKT";
/// The share by which a scale may be off: a millimetre in a thousand kilometres.
const SCALE_TOLERANCE: f64 = 1e-9;
/// How far references are followed to compare two operations. Sound ones need five steps.
const DEEPEST_COMPARISON: usize = 32;

fn contexts_are_referenced_alike(run: &Run<'_>) {
    let mut contexts = (run.exactly::<IfcGeometricRepresentationContext>())
        .map(|context| (context, context.has_coordinate_operation().next()));
    let Some((first, wanted)) = contexts.next() else {
        return;
    };
    for (context, given) in contexts {
        let fault = match (given, wanted) {
            (None, None) => continue,
            (Some(a), Some(b)) if is_equal(run, a.instance(), b.instance(), 0) => continue,
            (Some(_), Some(_)) => "has another coordinate operation than",
            (Some(_), None) => "has a coordinate operation, unlike",
            (None, Some(_)) => "has no coordinate operation, unlike",
        };
        let message = format_args!(
            "it {fault} the context #{}; give both the same one",
            first.number()
        );
        run.report(&context, message);
    }
}

/// Compares by value, but for the context that an operation starts from.
fn is_equal(run: &Run<'_>, a: Instance<'_>, b: Instance<'_>, depth: usize) -> bool {
    let source = a.attribute(IfcCoordinateOperation::SOURCE_CRS);
    let mut pairs = a
        .attributes()
        .zip(b.attributes())
        .filter(|((attribute, _), _)| Some(*attribute) != source);
    a.number() == b.number()
        || a.entity_name() == b.entity_name()
            && depth < DEEPEST_COMPARISON
            && pairs.all(|((_, a), (_, b))| is_equal_value(run, a, b, depth + 1))
}

fn is_equal_value(run: &Run<'_>, a: Value<'_>, b: Value<'_>, depth: usize) -> bool {
    run.budget.spend(1)
        && match (a.untyped(), b.untyped()) {
            (Value::Reference(a), Value::Reference(b)) => is_equal(run, a, b, depth),
            (Value::List(a), Value::List(b)) => {
                a.len() == b.len()
                    && a.iter()
                        .zip(b.iter())
                        .all(|(a, b)| is_equal_value(run, a, b, depth))
            }
            (a, b) => a == b,
        }
}

fn facilities_have_a_reference_system(run: &Run<'_>) {
    if !run.has::<IfcCoordinateReferenceSystem>()
        && let Some(facility) = run.all::<IfcFacility>().next()
    {
        let message = format_args!(
            "nothing says where it is on the Earth; add an IfcProjectedCRS, and an \
             IfcMapConversion to it"
        );
        run.report(&facility, message);
    }
}

fn scale_matches_the_units(run: &Run<'_>) {
    for conversion in run.all::<IfcMapConversion>() {
        let Some((unit, map)) = conversion.target_crs().ok().and_then(map_unit) else {
            continue;
        };
        let project = run.units().length().unwrap_or(1.0);
        let scale = conversion.scale().filter(|&it| it != 0.0).unwrap_or(1.0);
        if is_close(scale, map / project, SCALE_TOLERANCE) {
            continue;
        }
        // The service divides the other way round than the IFC documentation, which readers follow.
        let (service, documented) = (rounded(map / project), rounded(project / map));
        let fix = if is_close(scale, project / map, SCALE_TOLERANCE) {
            format!(
                "that is right by the IFC documentation, so keep it, but the service expects \
             {service}"
            )
        } else {
            format!(
                "the IFC documentation asks for {documented}, and the service expects {service}"
            )
        };
        let message = format_args!(
            "the scale is {}, with a project unit of {} m and a map unit of {} m ({unit}); {fix}",
            rounded(scale),
            rounded(project),
            rounded(map)
        );
        run.report_in(&conversion, IfcMapConversion::SCALE.name(), message);
    }
}

/// Where the map's unit comes from, and its size in metres. An EPSG code outranks the file's MapUnit.
fn map_unit(system: IfcCoordinateReferenceSystemView<'_>) -> Option<(String, f64)> {
    if let Some(code) = system.name().and_then(epsg_code) {
        let unit = MAP_UNITS
            .iter()
            .find(|unit| unit.codes.iter().any(|it| it.contains(&code)));
        let (name, metres) = unit.map_or(("metre", 1.0), |unit| (unit.name, unit.metres));
        return Some((
            format!("{EPSG_PREFIX}{code} is measured by the {name}"),
            metres,
        ));
    }
    let unit = system.downcast::<IfcProjectedCrs>()?.map_unit()?.instance();
    Some((unit.to_string(), Conversion::of_unit(unit).ok()?.factor()))
}

fn epsg_code(name: &str) -> Option<u32> {
    let (prefix, rest) = name.split_at_checked(EPSG_PREFIX.len())?;
    let digits = rest
        .trim_start()
        .split(|c: char| !c.is_ascii_digit())
        .next()?;
    (prefix.eq_ignore_ascii_case(EPSG_PREFIX)).then(|| digits.parse().ok())?
}

fn systems_have_a_code_or_a_text(run: &Run<'_>) {
    for system in run.all::<IfcCoordinateReferenceSystem>() {
        let (name, has_text) = (system.name(), !system.well_known_text().is_empty());
        let fault = match name {
            Some(TEXT_NAME) if has_text => continue,
            _ if has_text => "but it has a well-known text; name it 'WKT'",
            Some(name) if name.starts_with(EPSG_PREFIX) => continue,
            Some(TEXT_NAME) => "but it has no well-known text; add an IfcWellKnownText",
            _ => {
                "which is no EPSG code; name it like 'EPSG:25832', or name it 'WKT' and add an \
             IfcWellKnownText"
            }
        };
        run.report(
            &system,
            format_args!("its name is {}, {fault}", quoted(name)),
        );
    }
}

fn rigid_operations_have_measures(run: &Run<'_>) {
    let angle = IfcValueView::IfcPlaneAngleMeasure(0.0).type_name();
    for operation in run.all::<IfcRigidOperation>() {
        for attribute in [
            IfcRigidOperation::FIRST_COORDINATE,
            IfcRigidOperation::SECOND_COORDINATE,
        ] {
            if let Some(ty) = written_type(&operation, attribute)
                && !is_length_measure(ty)
                && !ty.eq_ignore_ascii_case(angle)
            {
                let name = attribute.name();
                let message = format_args!(
                    "{name} has the type {}; make it an IfcLengthMeasure or an {angle}",
                    quoted(ty)
                );
                run.report_in(&operation, name, message);
            }
        }
    }
}
