//! Editing instances that break the schema.

use ifc_model::ifc4::{
    IfcCartesianPoint, IfcMaterial, IfcRelAggregates, IfcSiUnit, IfcWindow, IfcWindowTypeEnum,
};
use ifc_model::{ErrorKind, OwnedValue};

use crate::support::*;

#[test]
fn an_edit_keeps_the_broken_values_that_it_does_not_fix() {
    let record = |values: &str| format!("#1=IFCWINDOW({values},'surplus');");
    let mut model = load(&record("$,#99,'old',12,$,$,$,$,-1.#IND,'wide',.ROUND.,$,$"));
    let window = id::<IfcWindow>(&model, 1);
    assert_refused(model.read(window), ErrorKind::Attribute, "GlobalId");
    let view = model.get(window).unwrap();
    assert!(
        view.global_id().is_err()
            && view.overall_height().is_none()
            && view.predefined_type().is_none()
    );
    assert_eq!(
        model.findings().errors(),
        7,
        "no None hides a value without a finding"
    );

    model
        .edit(window, |window| window.name = Some("new".into()))
        .unwrap();
    assert_eq!(
        saved(&model),
        file(&record("$,#99,'new',12,$,$,$,$,-1.#IND,'wide',.ROUND.,$,$"))
    );
    assert_eq!(model.findings().errors(), 7);

    let fix = |window: &mut IfcWindow| {
        window.global_id = guid(1).into();
        (
            window.owner_history,
            window.description,
            window.overall_width,
        ) = (None, None, None);
        window.overall_height = Some(1.5.into());
        window.predefined_type = Some(IfcWindowTypeEnum::Window);
    };
    model.edit(window, fix).unwrap();
    assert_eq!(load_checks(&model), ["attribute-count"]);
    let fixed = model.read(window).unwrap();
    model.replace(window, fixed).unwrap();
    assert_eq!(
        saved(&model),
        file(&format!(
            "#1=IFCWINDOW('{}',$,'new',$,$,$,$,$,1.5,$,.WINDOW.,$,$);",
            guid(1)
        ))
    );
    assert_eq!(model.validate().findings(), []);
}

#[test]
fn the_usual_items_fix_an_enumeration() {
    use IfcWindowTypeEnum::{NotDefined, UserDefined, Window};
    for item in [Window, UserDefined, NotDefined] {
        let mut model = load(&window(1).replace("$,$,$);", ".ROUND.,$,$);"));
        let window = id::<IfcWindow>(&model, 1);
        model
            .edit(window, |window| window.predefined_type = Some(item))
            .unwrap();
        assert_eq!(model.get(window).unwrap().predefined_type(), Some(item));
    }
}

#[test]
fn an_edit_completes_a_short_record() {
    for short in [
        "#1=IFCMATERIAL('a');",
        "#1=IFCMATERIAL();",
        "#1=IFCMATERIAL('a')",
    ] {
        let mut model = load(short);
        let change = |material: &mut IfcMaterial| {
            (material.name, material.category) = ("a".into(), Some("c".into()))
        };
        let edited = id(&model, 1);
        model.edit(edited, change).unwrap();
        assert_eq!(
            (saved(&model), load_checks(&model)),
            (file("#1=IFCMATERIAL('a',$,'c');"), vec![])
        );
    }
}

#[test]
fn a_derived_marker_can_be_fixed() {
    let mut model =
        load("#1=IFCSIUNIT($,.LENGTHUNIT.,$,.METRE.);\n#2=IFCSIUNIT($,.LENGTHUNIT.,$,.METRE.);");
    let [one, two] = [1, 2].map(|number| id::<IfcSiUnit>(&model, number));
    model.set(one, "Dimensions", OwnedValue::Derived).unwrap();
    let unit = model.read(two).unwrap();
    model.replace(two, unit).unwrap();
    assert_eq!(model.findings().findings(), []);
}

#[test]
fn one_bad_member_does_not_hide_the_others_of_a_set() {
    let mut model = load(&[window(1), window(2), aggregation(3, "#1", "#99,#2")].join("\n"));
    let relation = id::<IfcRelAggregates>(&model, 3);
    assert_eq!(
        model
            .get(relation)
            .unwrap()
            .related_objects()
            .unwrap()
            .len(),
        1
    );
    model
        .edit(relation, |relation| relation.name = Some("a".into()))
        .unwrap();
    assert!(saved(&model).contains("'a',$,#1,(#99,#2))"));
}

#[test]
fn a_list_with_a_bad_member_is_not_replaced_by_what_is_pushed() {
    let mut model = load("#1=IFCCARTESIANPOINT((4.,-1.#IND));");
    let point = id::<IfcCartesianPoint>(&model, 1);
    assert_refused(
        model.edit(point, |point| point.coordinates.push(6.0.into())),
        ErrorKind::InvalidValue,
        "Coordinates",
    );
    model
        .edit(point, |point| point.coordinates[1] = 5.0.into())
        .unwrap();
    assert_eq!(saved(&model), file("#1=IFCCARTESIANPOINT((4.,5.));"));
}

#[test]
fn a_complex_instance_is_edited_in_place() {
    let record =
        |prefix: &str| format!("#1=( IFCNAMEDUNIT(*,.LENGTHUNIT.) IFCSIUNIT({prefix},.METRE.) );");
    let mut model = load(&record("$"));
    let unit = model.by_number(1).unwrap().id();
    model
        .set(unit, "Prefix", OwnedValue::enumeration("milli"))
        .unwrap();
    assert_eq!(saved(&model), file(&record(".MILLI.")));
}
