use ifc_model::any::{IfcMaterial, IfcProfileDef};
use ifc_model::element::PropertyValue;
use ifc_model::pset::enums::{ElementStatus, RiskType};
use ifc_model::pset::{self, Bounded, wall_base_quantities, wall_common, window_common};

use crate::*;

const WALL: &str = "#1=IFCWALL(G,#94,$,$,$,$,$,$,$);";

#[track_caller]
fn assert_written(model: &Model, text: &str) {
    let file = String::from_utf8(model.to_bytes()).unwrap();
    assert!(file.contains(text), "{file}");
}

#[test]
fn each_kind_is_written_with_its_measure_in_the_project_s_units() {
    let mut model = model(
        "IFC4",
        &format!(
            "{WALL}#2=IFCAIRTERMINAL(G,$,$,$,$,$,$,$,$);#3=IFCREINFORCINGBAR(G,$,$,$,$,$,$,$,$,$,$,$,$,$);"
        ),
    );
    let [wall, terminal, bar] = [1, 2, 3].map(|number| id(&model, number));
    model
        .set_typed_property(wall, wall_common::STATUS, ElementStatus::NotKnown)
        .unwrap();
    assert_written(
        &model,
        "IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NOTKNOWN')),$)",
    );
    model
        .set_typed_property(wall, wall_base_quantities::WIDTH, 0.24)
        .unwrap();
    assert_written(&model, "IFCQUANTITYLENGTH('Width',$,$,240.,$)");
    model
        .set_typed_property(wall, wall_base_quantities::NET_FOOT_PRINT_AREA, 2.0)
        .unwrap();
    assert_written(&model, "'NetFootprintArea'");

    let (key, range) = (
        pset::air_terminal_type_common::TEMPERATURE_RANGE,
        Bounded::new(283.15, 303.15),
    );
    model.set_typed_property(terminal, key, range).unwrap();
    assert_written(
        &model,
        "IFCTHERMODYNAMICTEMPERATUREMEASURE(30.),IFCTHERMODYNAMICTEMPERATUREMEASURE(10.)",
    );
    assert_eq!(object(&model, 2).typed_property(key).unwrap(), Some(range));

    let (key, rows) = (
        pset::air_terminal_type_common::AIR_FLOWRATE_VERSUS_FLOW_CONTROL_ELEMENT,
        vec![(0.1, 0.5), (0.2, 1.0)],
    );
    model
        .set_typed_property(terminal, key, rows.clone())
        .unwrap();
    assert_written(
        &model,
        "(IFCPOSITIVERATIOMEASURE(0.5),IFCPOSITIVERATIOMEASURE(1.))",
    );
    assert_eq!(object(&model, 2).typed_property(key).unwrap(), Some(rows));

    let (key, any) = (
        pset::reinforcing_bar_common::BENDING_PARAMETERS,
        PropertyValue::Real(2.5),
    );
    model.set_typed_property(bar, key, [any.clone()]).unwrap();
    assert_eq!(
        object(&model, 3).typed_property(key).unwrap(),
        Some(vec![any])
    );
}

#[test]
fn a_release_gets_its_own_spelling_and_its_own_kind() {
    let mut old = model(
        "IFC2X3",
        "#1=IFCWALL(G,#94,$,$,$,$,$,$);#2=IFCCALENDARDATE(1,2,2026);",
    );
    let [wall, date] = [1, 2].map(|number| id(&old, number));
    old.set_typed_property(wall, pset::risk::RISK_TYPE, RiskType::Hazard)
        .unwrap();
    assert_written(&old, "IFCLABEL('Hazard')");
    assert_error(
        old.set_typed_property(wall, pset::risk::RISK_TYPE, RiskType::AsbestosEffects),
        "but not ASBESTOSEFFECTS",
    );
    assert_error(
        old.set_typed_property(wall, pset::warranty::WARRANTY_START_DATE, "2026-02-01"),
        "a key of its own",
    );
    let key = pset::warranty::WARRANTY_START_DATE_IFC2X3;
    assert_error(
        old.set_typed_property(wall, key, wall),
        "must refer to an IfcCalendarDate",
    );
    old.set_typed_property(wall, key, date).unwrap();
    assert_eq!(object(&old, 1).typed_property(key).unwrap(), Some(date));
}

#[test]
fn a_refusal_says_why_and_changes_nothing() {
    let mut model = model(
        "IFC2X3",
        "#1=IFCWALL(G,#94,$,$,$,$,$,$);#2=IFCWINDOW(G,#94,$,$,$,$,$,$,$,$);",
    );
    let [wall, window] = [1, 2].map(|number| id(&model, number));
    assert_error(
        model.set_typed_property(wall, window_common::IS_EXTERNAL, true),
        "Pset_WindowCommon.IsExternal cannot be set on #1 IfcWall: in IFC2X3 the set applies to IfcWindow",
    );
    assert_error(
        model.set_typed_property(wall, wall_base_quantities::WIDTH, 0.2),
        "IFC2X3 does not have the set",
    );
    assert_error(
        model.set_typed_property(window, window_common::HAS_DRIVE, true),
        "this member in IFC2X3",
    );
    assert_error(
        model.set_typed_property(window, window_common::GLAZING_AREA_FRACTION, -1.0),
        "IfcPositiveRatioMeasure",
    );
    assert!(
        model
            .set_typed_property(wall, wall_common::THERMAL_TRANSMITTANCE, f64::NAN)
            .is_err()
    );
    assert!(!model.is_modified());
}

#[test]
fn materials_and_profiles_take_their_sets_and_a_complex_property_keeps_its_other_parts() {
    use pset::material_wood_based_beam::in_plane::{SHEAR_MODULUS, YOUNG_MODULUS};

    let mut model = model(
        "IFC4",
        "#1=IFCMATERIAL('Glulam',$,'Wood');#2=IFCCIRCLEPROFILEDEF(.AREA.,$,$,50.);",
    );
    let [wood, circle] = [1, 2].map(|number| id(&model, number));
    let before = model.len();
    for (key, value) in [
        (YOUNG_MODULUS, 1.0),
        (SHEAR_MODULUS, 7e8),
        (YOUNG_MODULUS, 11e9),
    ] {
        model.set_typed_property(wood, key, value).unwrap();
    }
    assert_eq!(
        model.len() - before,
        4,
        "a set, a complex property and its two parts"
    );
    model
        .set_typed_property(circle, pset::profile_mechanical::PERIMETER, 0.314)
        .unwrap();
    assert_written(&model, "IFCPOSITIVELENGTHMEASURE(314.)");

    let material = model
        .instance(wood)
        .unwrap()
        .downcast::<IfcMaterial>()
        .unwrap();
    let values = [YOUNG_MODULUS, SHEAR_MODULUS].map(|key| material.typed_property(key).unwrap());
    assert_eq!(values, [Some(11e9), Some(7e8)]);
    let profile = model
        .instance(circle)
        .unwrap()
        .downcast::<IfcProfileDef>()
        .unwrap();
    assert_eq!(
        profile
            .typed_property(pset::profile_mechanical::PERIMETER)
            .unwrap(),
        Some(0.314)
    );
    assert_eq!(model.validate().errors(), 0);
}
