use ifc_model::pset::enums::ElementStatus;
use ifc_model::pset::{self, wall_base_quantities, window_common};

use crate::*;

/// A window whose `Pset_WindowCommon` has that one property.
fn window_with(release: &str, property: &str) -> Model {
    let records = format!(
        "#1=IFCWINDOW(G,$,$,$,$,$,$,$,$,$);#2=IFCRELDEFINESBYPROPERTIES(G,$,$,$,(#1),#3);
         #3=IFCPROPERTYSET(G,$,'Pset_WindowCommon',$,(#4));#4={property};"
    );
    model(release, &records)
}

#[test]
fn each_release_has_the_published_numbers_of_sets_and_members() {
    let counts = ["ifc2x3", "ifc4", "ifc4x3"].map(|release| {
        let sets = pset::definitions(release.parse().unwrap());
        assert!(sets.is_sorted_by_key(|set| set.name()));
        let quantity_sets = sets.iter().filter(|set| set.is_quantity_set()).count();
        let members: usize = sets.iter().map(|set| set.members().len()).sum();
        (sets.len() - quantity_sets, quantity_sets, members)
    });
    assert_eq!(counts, [(317, 0, 1832), (420, 93, 2726), (645, 115, 3988)]);
}

#[test]
fn a_value_of_another_type_is_an_error_and_an_unset_one_is_none() {
    let read = |property: &str| {
        let model = window_with(
            "IFC4",
            &property.replace("NAME", "'ThermalTransmittance',$"),
        );
        object(&model, 1).typed_property(window_common::THERMAL_TRANSMITTANCE)
    };
    let single = |value| read(&format!("IFCPROPERTYSINGLEVALUE(NAME,{value},$)"));
    assert_eq!(
        single("IFCTHERMALTRANSMITTANCEMEASURE(1.1)").unwrap(),
        Some(1.1)
    );
    assert_eq!(single("$").unwrap(), None);
    assert_eq!(
        read("IFCPROPERTYSINGLEVALUE('Other',$,IFCREAL(1.),$)").unwrap(),
        None
    );
    assert_error(
        single("IFCLABEL('1.1')"),
        "Pset_WindowCommon.ThermalTransmittance of #1 IfcWindow must be a single \
         IfcThermalTransmittanceMeasure, but is #4 IfcPropertySingleValue with IfcLabel",
    );
    for value in [
        "IFCREAL(1.1)",
        "IFCLENGTHMEASURE(1.1)",
        "1.1",
        "1.2.3",
        "#99",
    ] {
        assert_error(single(value), "must be a single");
    }
    assert_error(
        single("IFCTHERMALTRANSMITTANCEMEASURE('x')"),
        "f64 cannot hold",
    );
    let list = "IFCPROPERTYLISTVALUE(NAME,(IFCTHERMALTRANSMITTANCEMEASURE(1.1)),$)";
    assert_error(read(list), "IfcPropertyListValue");
}

#[test]
fn items_become_variants_also_where_the_release_lacks_the_property() {
    let status = |release, items| {
        let property = format!("IFCPROPERTYENUMERATEDVALUE('Status',$,({items}),$)");
        let model = window_with(release, &property);
        let (window, key) = (object(&model, 1), window_common::STATUS);
        (
            window.typed_property(key),
            window.typed_property(key.several()),
        )
    };
    for release in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        assert_eq!(
            status(release, "IFCLABEL('NotKnown')").0.unwrap(),
            Some(ElementStatus::NotKnown)
        );
    }
    assert_error(status("IFC4", "IFCLABEL('SOON')").0, "\"SOON\"");
    let (one, all) = status("IFC4", "IFCLABEL('NEW'),IFCLABEL('TEMPORARY')");
    assert_error(one, "Key::several");
    assert_eq!(
        all.unwrap().unwrap(),
        [ElementStatus::New, ElementStatus::Temporary]
    );
}

#[test]
fn quantities_are_in_si_and_found_in_any_release_s_spelling() {
    let model = model(
        "IFC4",
        "#1=IFCWALL(G,$,$,$,$,$,$,$,$);#2=IFCRELDEFINESBYTYPE(G,$,$,$,(#1),#6);
         #6=IFCWALLTYPE(G,$,'T',$,$,(#3),$,$,$,.SHEAR.);
         #3=IFCELEMENTQUANTITY(G,$,'Qto_WallBaseQuantities',$,$,(#4,#5,#7));
         #4=IFCQUANTITYLENGTH('Width',$,$,240.,$);#5=IFCQUANTITYAREA('GrossFootprintArea',$,$,1.5,$);
         #7=IFCQUANTITYAREA('Height',$,$,1.,$);",
    );
    let wall = object(&model, 1);
    assert_eq!(
        wall.typed_property(wall_base_quantities::WIDTH).unwrap(),
        Some(0.24)
    );
    assert_eq!(
        wall.typed_property(wall_base_quantities::GROSS_FOOT_PRINT_AREA)
            .unwrap(),
        Some(1.5)
    );
    assert_error(
        wall.typed_property(wall_base_quantities::HEIGHT),
        "must be an IfcQuantityLength",
    );
}

#[test]
fn the_sets_that_apply_follow_the_entity_the_predefined_type_and_the_type_object() {
    let has = |model: &Model, number, set| {
        let sets = pset::applicable_to(model.by_number(number).unwrap());
        sets.iter().any(|it| it.name() == set)
    };
    let new = model(
        "IFC4",
        "#1=IFCCOVERING(G,$,$,$,$,$,$,$,$);#2=IFCRELDEFINESBYTYPE(G,$,$,$,(#1),#3);
         #3=IFCCOVERINGTYPE(G,$,'T',$,$,$,$,$,$,.CEILING.);#4=IFCCOVERING(G,$,$,$,$,$,$,$,.FLOORING.);
         #5=IFCMATERIAL('C30',$,'concrete');#6=IFCDISCRETEACCESSORY(G,$,$,$,'Wire loop',$,$,$,.USERDEFINED.);",
    );
    assert_eq!(
        [1, 3, 4].map(|it| has(&new, it, "Pset_CoveringCeiling")),
        [true, true, false]
    );
    assert!(has(&new, 5, "Pset_MaterialConcrete") && !has(&new, 5, "Pset_MaterialSteel"));
    assert!(has(&new, 6, "Pset_DiscreteAccessoryWireLoop") && !has(&new, 6, "Pset_CoveringCommon"));
    let old = model(
        "IFC2X3",
        "#1=IFCFLOWMOVINGDEVICE(G,$,$,$,$,$,$,$);#2=IFCRELDEFINESBYTYPE(G,$,$,$,(#1),#3);
         #3=IFCPUMPTYPE(G,$,'T',$,$,$,$,$,$,.CIRCULATOR.);#4=IFCFLOWMOVINGDEVICE(G,$,$,$,$,$,$,$);",
    );
    assert_eq!(
        [1, 3, 4].map(|it| has(&old, it, "Pset_PumpTypeCommon")),
        [true, true, false]
    );
}
