//! The project, its units and declarations, and GlobalIds.

use ifc_model::any::{
    IfcConversionBasedUnit, IfcConversionBasedUnitView, IfcProject, IfcRoot, IfcSiUnit,
    IfcSiUnitName, IfcUnitEnum,
};
use ifc_model::element::Conversion;
use ifc_model::{Guid, Value};

use super::is_close;
use crate::normative::Rule;
use crate::normative::generated::{DECLARABLE, UNITS};
use crate::normative::lists::{is_any, is_exactly};
use crate::normative::run::Run;
use crate::normative::wording::{one_of, quoted, rounded};

pub const RULES: &[Rule] = &[
    Rule::error(
        "PJS001",
        converted_units_are_listed,
        "The project's conversion-based units have the listed names and factors, and are based \
         on the right SI unit.",
    ),
    Rule::error(
        "PJS002",
        project_declares_listed_kinds,
        "A project declares only actors, controls, groups, processes, resources, types, \
         libraries and property set templates.",
    ),
    Rule::error(
        "PJS003",
        global_ids_are_well_formed,
        "A GlobalId has 22 characters of the IFC alphabet, and starts with 0, 1, 2 or 3.",
    ),
    Rule::warning(
        "PJS101",
        there_is_one_project,
        "There is exactly one project.",
    ),
];

/// The share by which a factor may differ from the listed one.
const FACTOR_TOLERANCE: f64 = 1e-6;

fn converted_units_are_listed(run: &Run<'_>) {
    let lists = (run.all::<IfcProject>()).filter_map(|it| it.units_in_context()?.units().ok());
    for unit in run
        .each(lists)
        .filter(|it| is_exactly::<IfcConversionBasedUnit>(it))
    {
        unit.downcast::<IfcConversionBasedUnit>()
            .and_then(|unit| check_unit(run, unit));
    }
}

/// The SI unit of each unit type whose names are all listed.
fn si_name(unit_type: IfcUnitEnum) -> Option<IfcSiUnitName> {
    match unit_type {
        IfcUnitEnum::LengthUnit => Some(IfcSiUnitName::Metre),
        IfcUnitEnum::AreaUnit => Some(IfcSiUnitName::SquareMetre),
        IfcUnitEnum::VolumeUnit => Some(IfcSiUnitName::CubicMetre),
        IfcUnitEnum::PlaneAngleUnit => Some(IfcSiUnitName::Radian),
        _ => None,
    }
}

fn check_unit(run: &Run<'_>, unit: IfcConversionBasedUnitView<'_>) -> Option<()> {
    let (name, unit_type) = (unit.name().ok()?, unit.unit_type().ok()?);
    let of_type = UNITS.iter().filter(|it| it.unit_type == unit_type.as_str());
    let listed = of_type
        .clone()
        .find(|it| it.name.eq_ignore_ascii_case(name));
    if listed.is_none() && si_name(unit_type).is_some() {
        let names = one_of(of_type.map(|it| quoted(it.name)));
        let message = format_args!("{} is no listed name; use {names}", quoted(name));
        run.report_in(&unit, IfcConversionBasedUnit::NAME.name(), message);
    }
    let report = |message: std::fmt::Arguments<'_>| {
        run.report_in(
            &unit,
            IfcConversionBasedUnit::CONVERSION_FACTOR.name(),
            message,
        );
    };
    let factor = unit.conversion_factor().ok()?;
    let base = factor.unit_component().ok()?.instance();
    let Some(si_unit) = base.downcast::<IfcSiUnit>() else {
        report(format_args!(
            "it is based on {base}; base it on an IfcSIUnit"
        ));
        return None;
    };
    if let Some(wanted) = si_name(unit_type)
        && si_unit.name().ok()? != wanted
    {
        report(format_args!(
            "it is based on {}; base it on {}",
            si_unit.name().ok()?.as_str(),
            wanted.as_str()
        ));
        return None;
    }
    let given = factor.value_component().ok()?.value().as_real()?;
    let wanted = listed?.size / Conversion::of_unit(base).ok()?.factor();
    if !is_close(given, wanted, FACTOR_TOLERANCE) {
        report(format_args!(
            "its factor in #{} is {}; make it {}",
            factor.number(),
            rounded(given),
            rounded(wanted)
        ));
    }
    Some(())
}

fn project_declares_listed_kinds(run: &Run<'_>) {
    let relationships = run
        .all::<IfcProject>()
        .flat_map(|project| project.declares());
    for declared in run.each(relationships.filter_map(|it| it.related_definitions().ok())) {
        if !is_any(DECLARABLE, &declared) {
            let message = format_args!(
                "the project declares it; take it out of the IfcRelDeclares, and put a product in \
                 the spatial structure"
            );
            run.report(&declared, message);
        }
    }
}

fn global_ids_are_well_formed(run: &Run<'_>) {
    for root in run.all::<IfcRoot>() {
        if let Some(Value::Text(text)) = root.get(IfcRoot::GLOBAL_ID)
            && let Err(error) = text.parse::<Guid>()
        {
            run.report_in(
                &root,
                IfcRoot::GLOBAL_ID.name(),
                format_args!("{error}; give it a new GlobalId"),
            );
        }
    }
}

fn there_is_one_project(run: &Run<'_>) {
    let mut projects = run.all::<IfcProject>();
    let Some(first) = projects.next() else {
        return run.report_on_file(format_args!("the file has no IfcProject; add one"));
    };
    for project in projects {
        let message = format_args!(
            "#{} is a project too; merge them, or split the file",
            first.number()
        );
        run.report(&project, message);
    }
}
