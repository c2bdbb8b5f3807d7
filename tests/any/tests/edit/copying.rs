//! Copying products between models.

use ifc_model::any::{IfcExtrudedAreaSolid, IfcValue, Model};
use ifc_model::edit::{LengthUnit, NewProject, NewQuantity};
use ifc_model::{AnyId, OwnedValue};

use crate::support::*;

/// A model in metres, and its only storey.
fn target(source: &Model) -> (Model, AnyId) {
    let project = NewProject::new("Annex")
        .length_unit(LengthUnit::Metre)
        .storey("Deck", 10.0);
    let (model, project) = project.create(source.release().unwrap()).unwrap();
    (model, project.storeys[0].into())
}

fn text(model: &Model) -> String {
    String::from_utf8(model.to_bytes()).unwrap()
}

#[test]
fn copies_keep_their_place_and_their_size_in_other_units() {
    for mut source in houses() {
        let originals = ["Window", "South", "Strut", "Room"].map(|it| named(&source, it));
        source
            .set_property(originals[1], "Own", "Gap", IfcValue::IfcLengthMeasure(0.7))
            .unwrap();
        source
            .set_quantity(originals[1], "Survey", "Width", NewQuantity::Length(0.2))
            .unwrap();
        let (mut model, deck) = target(&source);
        let copies = model.copy_products(&source, originals, deck).unwrap();
        assert_eq!(
            copies,
            ["Window", "South", "Strut", "Room"].map(|it| named(&model, it))
        );
        assert_eq!(
            products(&model),
            "Building Deck Desk Hole Room Site South Strut Window"
        );
        assert_eq!(
            ["South", "Strut", "Room", "Desk"].map(|it| parent_of(&model, it)),
            ["Deck", "Deck", "Deck", "Room"]
        );
        assert_unmoved(&positions(&source), &model);
        assert!(
            model
                .all::<IfcExtrudedAreaSolid>()
                .all(|it| it.depth().unwrap() == 1.0)
        );
        assert_has(
            &record(&model, "South", "Own", "Gap"),
            "IFCLENGTHMEASURE(0.7)",
        );
        assert_eq!(value(&model, "South", "Survey", "Width"), "0.2");
        let entities = [
            "IfcProject",
            "IfcRepresentationContext",
            "IfcSurfaceStyle",
            "IfcRelFillsElement",
        ];
        assert_eq!(entities.map(|it| count(&model, it)), [1, 2, 1, 1]);
        assert_valid(&model);
        assert_no_orphans(&model);
    }
}

#[test]
fn a_second_copy_gets_new_global_ids_and_shares_types_and_groups() {
    for source in houses() {
        let (mut model, deck) = target(&source);
        for _ in 0..2 {
            model
                .copy_products(&source, [named(&source, "South")], deck)
                .unwrap();
        }
        let entities = [
            "IfcWall",
            "IfcWallType",
            "IfcRelDefinesByType",
            "IfcGroup",
            "IfcRelAssignsToGroup",
        ];
        assert_eq!(entities.map(|it| count(&model, it)), [2, 1, 1, 1, 1]);
        let solid = object(&model, "Solid")
            .downcast::<ifc_model::any::IfcTypeObject>()
            .unwrap();
        assert_eq!(solid.occurrences().count(), 2);
        assert_valid(&model);
        assert_no_orphans(&model);
    }
}

/// The house of IFC4, whose wall `Attic` has the property as well.
fn with_property(property: impl FnOnce(&mut Model) -> AnyId) -> (Model, AnyId) {
    let [_, mut source, _] = houses();
    let (wall, property) = (named(&source, "Attic"), property(&mut source));
    let set = add!(source, "IfcPropertySet", Name: "Own", HasProperties: [property]);
    add!(source, "IfcRelDefinesByProperties", RelatedObjects: [wall], RelatingPropertyDefinition: set);
    (source, wall)
}

#[test]
fn a_value_with_its_own_unit_is_not_converted() {
    let (source, wall) = with_property(|model| {
        let unit = add!(*model, "IfcSIUnit", UnitType: item("LENGTHUNIT"), Prefix: item("MILLI"), Name: item("METRE"));
        let values = [OwnedValue::typed("IfcLengthMeasure", 500.0)];
        add!(*model, "IfcPropertyTableValue", Name: "P", DefiningValues: values.clone(), DefinedValues: values, DefiningUnit: unit)
    });
    let (mut model, deck) = target(&source);
    model.copy_products(&source, [wall], deck).unwrap();
    assert_has(
        &text(&model),
        "(IFCLENGTHMEASURE(500.)),(IFCLENGTHMEASURE(0.5))",
    );
}

#[test]
fn enumerations_keep_distinct_names() {
    let with_items = |items: [&str; 2]| {
        with_property(|model| {
            let enumeration = add!(*model, "IfcPropertyEnumeration", Name: "Grade", EnumerationValues: items.map(label));
            add!(*model, "IfcPropertyEnumeratedValue", Name: "P", EnumerationValues: [label(items[0])], EnumerationReference: enumeration)
        })
    };
    let (mut model, deck) = target(&houses()[1]);
    for items in [["A", "B"], ["A", "B"], ["C", "D"]] {
        let (source, wall) = with_items(items);
        model.copy_products(&source, [wall], deck).unwrap();
    }
    assert_eq!(count(&model, "IfcPropertyEnumeration"), 2);
    assert_has(&text(&model), "'Grade (2)'");
    assert_valid(&model);
}

#[test]
fn the_trims_of_an_arc_are_angles_and_those_of_a_surface_are_refused() {
    let [_, house, _] = houses();
    let degrees = "IFCCONVERSIONBASEDUNIT(#9001,.PLANEANGLEUNIT.,'degree',#9002);\n\
        #9001=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);\n\
        #9002=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#9003);\n\
        #9003=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);";
    let mut source = Model::from_bytes(
        text(&house).replace("IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);", degrees),
    )
    .unwrap();
    let wall = named(&source, "Attic");
    let solid = source.instance(solid_of(&source, wall)).unwrap();
    let body = solid
        .referrers()
        .find(|it| it.is_a("IfcRepresentation"))
        .unwrap()
        .id();
    let axes = solid.get("Position").unwrap().as_instance().unwrap().id();
    let circle = add!(source, "IfcCircle", Position: axes, Radius: 2000.0);
    let [start, end] = [0.0, 90.0].map(|it| [OwnedValue::typed("IfcParameterValue", it)]);
    let arc = add!(source, "IfcTrimmedCurve", BasisCurve: circle, Trim1: start, Trim2: end,
        SenseAgreement: true, MasterRepresentation: item("PARAMETER"));
    source.add_member(body, "Items", arc).unwrap();
    let (mut model, deck) = target(&source);
    model.copy_products(&source, [wall], deck).unwrap();
    assert_has(&text(&model), "(IFCPARAMETERVALUE(1.5707963267949))");

    let plane = add!(source, "IfcPlane", Position: axes);
    let patch = add!(source, "IfcRectangularTrimmedSurface", BasisSurface: plane, U1: 0.0, V1: 0.0, U2: 1.0, V2: 1.0, Usense: true, Vsense: true);
    source.add_member(body, "Items", patch).unwrap();
    let message = refusal(&mut model, |it| it.copy_products(&source, [wall], deck));
    assert_has(
        &message,
        &format!("{patch} IfcRectangularTrimmedSurface cannot be converted"),
    );
}

#[test]
fn another_release_a_damaged_unit_and_another_currency_are_refused() {
    let (mut source, wall) = with_property(
        |model| add!(*model, "IfcPropertySingleValue", Name: "P", NominalValue: OwnedValue::typed("IfcMonetaryMeasure", 5.0)),
    );
    let (mut old, deck) = target(&houses()[0]);
    assert_has(
        &refusal(&mut old, |it| it.copy_products(&source, [wall], deck)),
        "IFC4 cannot be copied into IFC2X3",
    );

    let (mut model, deck) = target(&source);
    let damaged = Model::from_bytes(text(&source).replace(".MILLI.", ".MILLY.")).unwrap();
    let message = refusal(&mut model, |it| {
        it.copy_products(&damaged, [named(&damaged, "Attic")], deck)
    });
    assert_has(&message, "cannot be converted");

    for (model, currency) in [(&mut source, "EUR"), (&mut model, "CHF")] {
        let unit = add!(*model, "IfcMonetaryUnit", Currency: currency);
        let units = model
            .instances()
            .find(|it| it.is_a("IfcUnitAssignment"))
            .unwrap()
            .id();
        model.add_member(units, "Units", unit).unwrap();
    }
    assert_has(
        &refusal(&mut model, |it| it.copy_products(&source, [wall], deck)),
        "different currencies",
    );
}
