//! Setting and removing properties and quantities.

use ifc_model::OwnedValue;
use ifc_model::any::IfcValue;
use ifc_model::edit::{NewProperty, NewQuantity};

use crate::support::*;

const COMMON: &str = "Pset_WallCommon";

#[test]
fn a_shared_set_or_property_changes_for_one_element_only() {
    for changed in ["South", "Attic"] {
        for mut model in houses() {
            let wall = named(&model, changed);
            model
                .set_property(wall, COMMON, "FireRating", "REI 90")
                .unwrap();
            for wall in ["South", "East", "Attic"] {
                let expected = if wall == changed { "REI 90" } else { "REI 30" };
                assert_eq!(value(&model, wall, COMMON, "FireRating"), expected);
            }
            assert_eq!(value(&model, "South", COMMON, "Reference"), "W1");
            assert_valid(&model);
            assert_no_orphans(&model);
        }
    }
}

#[test]
fn the_copy_of_a_shared_set_keeps_its_document_and_its_template() {
    let [_, mut model, _] = houses();
    let (south, shared) = (named(&model, "South"), named(&model, COMMON));
    let document = add!(model, "IfcDocumentReference", Name: "Certificate");
    let association = add!(model, "IfcRelAssociatesDocument", RelatedObjects: [shared], RelatingDocument: document);
    let member = add!(model, "IfcSimplePropertyTemplate", Name: "FireRating");
    let template = add!(model, "IfcPropertySetTemplate", HasPropertyTemplates: [member]);
    let definition = add!(model, "IfcRelDefinesByTemplate", RelatedPropertySets: [shared], RelatingTemplate: template);

    model
        .set_property(south, COMMON, "FireRating", "A")
        .unwrap();
    let copy = object(&model, "South").own_property_sets()[0].instance();
    assert_ne!(copy.id(), shared);
    for (relationship, attribute) in [
        (association, "RelatedObjects"),
        (definition, "RelatedPropertySets"),
    ] {
        let sets = model.instance(relationship).unwrap().get(attribute);
        assert_eq!(OwnedValue::from(sets), [shared, copy.id()].into());
    }
}

#[test]
fn an_own_property_is_changed_in_place() {
    for mut model in houses() {
        let wall = named(&model, "South");
        model.set_property(wall, COMMON, "FireRating", "A").unwrap();
        let before = String::from_utf8(model.to_bytes()).unwrap();
        model.set_property(wall, COMMON, "FireRating", "B").unwrap();
        assert_eq!(
            model.to_bytes(),
            before.replace("LABEL('A')", "LABEL('B')").as_bytes()
        );
    }
}

#[test]
fn an_occurrence_overrides_its_type_and_a_type_reaches_its_occurrences() {
    for mut model in houses() {
        let (south, solid) = (named(&model, "South"), named(&model, "Solid"));
        model
            .set_property(south, COMMON, "LoadBearing", false)
            .unwrap();
        model.set_property(solid, "Costs", "Price", 12).unwrap();
        let of = |wall| {
            [
                value(&model, wall, COMMON, "LoadBearing"),
                value(&model, wall, "Costs", "Price"),
            ]
        };
        assert_eq!([of("South"), of("East")], [["false", "12"], ["true", "12"]]);
        assert!(!model.remove_property(south, "Costs", "Price").unwrap());
        assert!(model.remove_property(solid, "Costs", "Price").unwrap());
        assert!(model.remove_property(solid, COMMON, "LoadBearing").unwrap());
        assert_eq!(value(&model, "East", COMMON, "LoadBearing"), "-");
        assert_valid(&model);
        assert_no_orphans(&model);
    }
}

#[test]
fn a_value_gets_the_type_of_the_standard_or_of_its_precedent() {
    let [_, mut model, _] = houses();
    let wall = named(&model, "Attic");
    let mut set = |set, name, value: NewProperty| {
        model.set_property(wall, set, name, value).unwrap();
        record(&model, "Attic", set, name).replace(&format!("('{name}',$,"), " ")
    };
    let single = |text: &str| format!("IFCPROPERTYSINGLEVALUE {text},$);");
    assert_eq!(
        set(COMMON, "ThermalTransmittance", 1.into()),
        single("IFCTHERMALTRANSMITTANCEMEASURE(1.)")
    );
    assert_eq!(
        set(COMMON, "Reference", "R".into()),
        single("IFCIDENTIFIER('R')")
    );
    assert_eq!(
        set(COMMON, "Status", "new".into()),
        "IFCPROPERTYENUMERATEDVALUE (IFCLABEL('NEW')),$);"
    );
    assert_eq!(
        set("Own", "A", IfcValue::IfcLengthMeasure(0.7).into()),
        single("IFCLENGTHMEASURE(700.)")
    );
    assert_eq!(
        set("Own", "A", 0.25.into()),
        single("IFCLENGTHMEASURE(250.)")
    );
    assert_eq!(set("Own", "A", "wide".into()), single("IFCLABEL('wide')"));
    assert_eq!(set("Own", "A", 2.0.into()), single("IFCREAL(2.)"));
    assert_eq!(set("Own", "B", 2.into()), single("IFCINTEGER(2)"));
    assert_eq!(set("Own", "B", 2.5.into()), single("IFCREAL(2.5)"));
    assert_eq!(set("Own", "B", OwnedValue::Unset.into()), single("$"));
    assert_has(&set("Own", "C", "x".repeat(256).into()), "IFCTEXT(");
    assert_valid(&model);
    assert_no_orphans(&model);
}

#[test]
fn every_kind_of_property_is_written_in_the_project_s_units() {
    let length = IfcValue::IfcLengthMeasure;
    for mut model in houses() {
        let (wall, material) = (
            named(&model, "Attic"),
            add!(model, "IfcMaterial", Name: "Oak"),
        );
        let kinds = [
            (
                NewProperty::enumerated(["A", "B"]),
                "(IFCLABEL('A'),IFCLABEL('B'))",
            ),
            (
                NewProperty::list([length(1.0), length(2.0)]),
                "(IFCLENGTHMEASURE(1000.),IFCLENGTHMEASURE(2000.))",
            ),
            (
                NewProperty::bounded(Some(length(1.0)), None, None),
                "$,IFCLENGTHMEASURE(1000.)",
            ),
            (
                NewProperty::table([(125, length(0.5))]),
                "(IFCINTEGER(125)),(IFCLENGTHMEASURE(500.))",
            ),
            (
                NewProperty::reference(material),
                "IFCPROPERTYREFERENCEVALUE(",
            ),
            (
                NewProperty::complex("Layer", [("Depth", length(0.1))]),
                "'Layer',(#",
            ),
        ];
        for (value, expected) in kinds {
            model.set_property(wall, "Own", "P", value).unwrap();
            assert_has(&record(&model, "Attic", "Own", "P"), expected);
            assert_valid(&model);
        }
        assert_has(&value(&model, "Attic", "Own", "P"), "0.1");
        assert_no_orphans(&model);
    }
}

#[test]
fn a_property_keeps_its_unit_and_its_description() {
    for mut model in houses() {
        let walls = ["South", "East"].map(|name| named(&model, name));
        let unit = add!(model, "IfcSIUnit", UnitType: item("LENGTHUNIT"), Prefix: item("CENTI"), Name: item("METRE"));
        let gap = add!(model, "IfcPropertySingleValue", Name: "Gap", Description: "Clear", Specification: "Clear",
            NominalValue: OwnedValue::typed("IfcLengthMeasure", 1.0), Unit: unit);
        let set = add!(model, "IfcPropertySet", Name: "Own", HasProperties: [gap]);
        add!(model, "IfcRelDefinesByProperties", RelatedObjects: walls, RelatingPropertyDefinition: set);
        model.set_property(walls[0], "Own", "Gap", 0.05).unwrap();
        model.set_property(walls[1], "Own", "Gap", "none").unwrap();
        assert_has(
            &record(&model, "South", "Own", "Gap"),
            &format!("'Clear',IFCLENGTHMEASURE(5.),{unit})"),
        );
        assert_has(
            &record(&model, "East", "Own", "Gap"),
            "'Clear',IFCLABEL('none'),$)",
        );
        assert_no_orphans(&model);
    }
}

#[test]
fn removing_the_last_property_removes_the_set() {
    for mut model in houses() {
        let (south, sets) = (named(&model, "South"), count(&model, "IfcPropertySet"));
        for name in ["FireRating", "Reference"] {
            assert!(model.remove_property(south, COMMON, name).unwrap());
            assert!(!model.remove_property(south, COMMON, name).unwrap());
            assert_eq!(value(&model, "South", COMMON, name), "-");
            assert_ne!(value(&model, "East", COMMON, name), "-");
        }
        assert_eq!(count(&model, "IfcPropertySet"), sets);
        assert_valid(&model);
        assert_no_orphans(&model);
    }
}

#[test]
fn an_overriding_property_of_ifc2x3_does_not_hide_the_new_value() {
    let [mut model, ..] = houses();
    let desk = named(&model, "Desk");
    let [a, b, other] = [("A", "1"), ("B", "2"), ("A", "3")].map(
        |(name, text)| add!(model, "IfcPropertySingleValue", Name: name, NominalValue: label(text)),
    );
    let set = add!(model, "IfcPropertySet", Name: "Own", HasProperties: [a, b]);
    add!(model, "IfcRelOverridesProperties", RelatedObjects: [desk], RelatingPropertyDefinition: set, OverridingProperties: [other]);
    let mut second = model.clone();
    model.set_property(desk, "Own", "A", "4").unwrap();
    let desk = named(&second, "Desk");
    second.set_property(desk, "Own", "B", "5").unwrap();
    let values = [&model, &second].map(|it| ["A", "B"].map(|name| value(it, "Desk", "Own", name)));
    assert_eq!(values, [["4", "2"], ["3", "5"]]);
    assert_valid(&model);
    assert_no_orphans(&model);
}

#[test]
fn one_relationship_may_attach_several_sets() {
    let [_, mut model, _] = houses();
    let walls = ["South", "East"].map(|name| named(&model, name));
    let property = add!(model, "IfcPropertySingleValue", Name: "P", NominalValue: label("old"));
    let sets =
        ["A", "B"].map(|name| add!(model, "IfcPropertySet", Name: name, HasProperties: [property]));
    let sets = OwnedValue::typed("IfcPropertySetDefinitionSet", sets);
    add!(model, "IfcRelDefinesByProperties", RelatedObjects: walls, RelatingPropertyDefinition: sets);
    model.set_property(walls[0], "A", "P", "new").unwrap();
    model.remove_property(walls[1], "B", "P").unwrap();
    let values = ["South", "East"].map(|wall| ["A", "B"].map(|set| value(&model, wall, set, "P")));
    assert_eq!(values, [["new", "old"], ["old", "-"]]);
    assert_valid(&model);
    assert_no_orphans(&model);
}

#[test]
fn quantities_get_their_kind_from_the_value_the_standard_or_the_model() {
    const BASE: &str = "Qto_WallBaseQuantities";
    for mut model in houses() {
        let wall = named(&model, "South");
        model
            .set_quantity(wall, "Survey", "Gap", NewQuantity::Length(0.5))
            .unwrap();
        model.set_quantity(wall, "Survey", "Gap", 0.25).unwrap();
        assert_has(
            &record(&model, "South", "Survey", "Gap"),
            "IFCQUANTITYLENGTH('Gap',$,$,250.",
        );
        model.set_property(wall, "Survey", "Gap", 2).unwrap();
        assert_eq!(value(&model, "South", "Survey", "Gap"), "2");
        model
            .set_quantity(wall, "Survey", "Bolts", NewQuantity::Count(4.0))
            .unwrap();
        assert_has(
            &refusal(&mut model, |it| it.set_quantity(wall, "Survey", "New", 1.0)),
            "its kind is unknown",
        );
        if !is_ifc2x3(&model) {
            model.set_quantity(wall, BASE, "NetVolume", 3.0).unwrap();
            assert_has(
                &record(&model, "South", BASE, "NetVolume"),
                "IFCQUANTITYVOLUME",
            );
            assert_has(
                &String::from_utf8_lossy(&model.to_bytes()),
                "'BaseQuantities'",
            );
        }
        assert!(model.remove_quantity(wall, "Survey", "Gap").unwrap());
        assert_valid(&model);
        assert_no_orphans(&model);
    }
}

#[test]
fn a_bad_value_is_refused_and_changes_nothing() {
    for mut model in houses() {
        let wall = named(&model, "South");
        let mut refused = |set, name, value: NewProperty| {
            refusal(&mut model, |it| it.set_property(wall, set, name, value))
        };
        assert_eq!(
            refused(COMMON, "IsExternal", "yes".into()),
            format!(
                "\"IsExternal\" in \"{COMMON}\" of {wall} IfcWall: the value does not fit the type IfcBoolean"
            )
        );
        assert_has(
            &refused("Own", "A", IfcValue::IfcPositiveLengthMeasure(-1.0).into()),
            "IfcPositiveLengthMeasure.WR1",
        );
        assert_has(&refused("Own", "A", f64::NAN.into()), "not a finite number");
        assert_has(
            &refused(
                "Own",
                "A",
                NewProperty::list([OwnedValue::from(1), "a".into()]),
            ),
            "the value is not text",
        );
        assert_has(
            &refused("Own", "A", NewProperty::list([""; 0])),
            "aggregate-bounds",
        );
        let negative = |it: &mut ifc_model::Model| {
            it.set_quantity(wall, "Survey", "A", NewQuantity::Area(-1.0))
        };
        assert_has(&refusal(&mut model, negative), "IfcQuantityArea.WR22");
        assert_has(
            &refusal(&mut model, |it| it.set_quantity(wall, COMMON, "A", 1.0)),
            "the set holds properties",
        );
        let joint = named(&model, "Joint");
        assert_has(
            &refusal(&mut model, |it| it.set_property(joint, "Own", "A", 1)),
            "is no IfcObjectDefinition",
        );
    }
}

#[test]
fn the_entity_of_a_predefined_set_is_no_name_for_a_new_one() {
    for mut model in houses() {
        let wall = named(&model, "South");
        let error = model
            .set_property(wall, "IfcDoorLiningProperties", "LiningDepth", 0.2)
            .unwrap_err();
        assert!(
            error.to_string().contains("the schema fixes that set"),
            "{error}"
        );
    }
}
