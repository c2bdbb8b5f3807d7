//! Rules that the old release did not have.

use crate::*;

#[test]
fn histories_directions_and_angles_obey_the_new_rules() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCOWNERHISTORY(#97,#98,$,.ADDED.,$,$,$,77);
        #2=IFCOWNERHISTORY(#97,#98,$,.MODIFIED.,$,$,$,77);
        #3=IFCDIRECTION((0.,1.,0.));
        #4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',3,$,#91,#3);
        #5=IFCSITE(@,$,$,$,$,$,$,.ELEMENT.,(1,2,3,4),(-1,-2,-3,4),$,$,$);",
    );
    assert_records(
        &upgraded,
        "#1=IFCOWNERHISTORY(#97,#98,$,.ADDED.,77,$,$,77);
        #2=IFCOWNERHISTORY(#97,#98,$,.NOTDEFINED.,$,$,$,77);
        #4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',3,$,#91,#100);
        #100=IFCDIRECTION((0.,1.));
        #5=IFCSITE(@,$,$,$,$,$,$,.ELEMENT.,(1,2,3,4),(-1,-2,-3,-4),$,$,$);",
    );
    assert_eq!(
        messages(upgraded.warnings()),
        [
            (
                2,
                "its change action MODIFIED has no date, so it is now NOTDEFINED"
            ),
            (
                5,
                "the last part of its RefLongitude now has the sign of the others"
            )
        ]
    );
}

#[test]
fn an_object_leaves_its_kind_to_its_type() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCSLAB(@,$,$,$,$,$,$,.FLOOR.);
        #2=IFCSLAB(@,$,$,$,$,$,$,.ROOF.);
        #3=IFCSLABTYPE(@,'T',$,$,$,$,$,$,.FLOOR.);
        #4=IFCRELDEFINESBYTYPE(@,$,$,(#1,#2),#3);
        #5=IFCBEAMTYPE(@,'B',$,$,$,$,$,$,.USERDEFINED.);
        #6=IFCROOF(@,$,$,$,$,$,$,.FLAT_ROOF.);
        #7=IFCTYPEPRODUCT(@,'R',$,$,$,$,$);
        #8=IFCRELDEFINESBYTYPE(@,$,$,(#6),#7);",
    );
    assert_records(
        &upgraded,
        "#1=IFCSLAB(@,$,$,$,$,$,$,$);
        #2=IFCSLAB(@,$,$,$,$,$,$,$);
        #100=IFCPROPERTYSINGLEVALUE('PredefinedType',$,IFCLABEL('ROOF'),$);
        #102=IFCRELDEFINESBYPROPERTIES(@,$,$,(#2),#101);
        #5=IFCBEAMTYPE(@,'B',$,$,$,$,$,$,.NOTDEFINED.);
        #6=IFCROOF(@,$,$,$,$,$,$,.FLAT_ROOF.);
        #7=IFCROOFTYPE(@,'R',$,$,$,$,$,$,.NOTDEFINED.);",
    );
}

const NAMESAKES: &str = "#1=IFCWALL(@,$,$,$,$,$,$);
    #2=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$);
    #3=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER(1),$);
    #4=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(2),$);
    #5=IFCPROPERTYSET(@,'S',$,(#2,#3));
    #6=IFCPROPERTYSET(@,'S',$,(#4));
    #7=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#5);
    #9=IFCWALL(@,$,$,$,$,$,$);";

#[test]
fn sets_of_one_name_are_merged_without_changing_other_objects() {
    let own = upgrade(
        IFC2X3,
        IFC4,
        &format!("{NAMESAKES}\n#8=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#6);"),
    );
    assert_records(
        &own,
        "#5=IFCPROPERTYSET(@,'Duplicate 1 of S',$,(#2,#3));\n#6=IFCPROPERTYSET(@,'S',$,(#3,#4));",
    );
    let shared = upgrade(
        IFC2X3,
        IFC4,
        &format!("{NAMESAKES}\n#8=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1,#9),#6);"),
    );
    assert_records(
        &shared,
        "#6=IFCPROPERTYSET(@,'S',$,(#4));
        #8=IFCRELDEFINESBYPROPERTIES(@,$,$,(#9),#6);
        #100=IFCPROPERTYSET(@,'S',$,(#3,#4));
        #101=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#100);",
    );
}

#[test]
fn quantities_get_unique_names_and_a_standard_set_its_method() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCQUANTITYLENGTH('Length',$,$,1.);
        #2=IFCQUANTITYLENGTH('Length',$,$,2.);
        #3=IFCELEMENTQUANTITY(@,'Own',$,$,(#1,#2));
        #4=IFCELEMENTQUANTITY(@,'Qto_WallBaseQuantities',$,$,(#2));",
    );
    assert_records(
        &upgraded,
        "#1=IFCQUANTITYLENGTH('Duplicate 1 of Length',$,$,1.,$);
        #2=IFCQUANTITYLENGTH('Length',$,$,2.,$);
        #4=IFCELEMENTQUANTITY(@,'Qto_WallBaseQuantities',$,'BaseQuantities',(#2));",
    );
}

#[test]
fn a_standard_property_gets_its_new_type_or_a_warning() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4X3,
        "#1=IFCPROPERTYSINGLEVALUE('NumberOfStoreys',$,IFCINTEGER(3),$);
        #2=IFCPROPERTYSINGLEVALUE('MainFireUse',$,IFCLABEL('Office'),$);
        #3=IFCPROPERTYSET(@,'Pset_BuildingCommon',$,(#1,#2));",
    );
    assert_records(
        &upgraded,
        "#1=IFCPROPERTYSINGLEVALUE('NumberOfStoreys',$,IFCCOUNTMEASURE(3),$);
        #3=IFCPROPERTYSET(@,'Pset_BuildingCommon',$,(#1,#2));",
    );
    let warning =
        "in IFC4X3_ADD2, Pset_BuildingCommon lacks or has another definition of MainFireUse";
    assert_eq!(messages(upgraded.warnings()), [(3, warning)]);
}

#[test]
fn shapes_get_listed_identifiers_and_a_styled_layer_gets_their_items() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCCIRCLE(#91,1.);
        #2=IFCSHAPEREPRESENTATION(#92,'Plan','GeometricSet',(#1));
        #3=IFCSHAPEREPRESENTATION(#92,'Footprint','GeometricSet',(#90));
        #4=IFCPRODUCTDEFINITIONSHAPE($,$,(#2,#3));
        #5=IFCWALL(@,$,$,$,#93,#4,$);
        #6=IFCPRESENTATIONLAYERWITHSTYLE('L',$,(#2),$,.T.,.F.,.F.,());",
    );
    assert_records(
        &upgraded,
        "#2=IFCSHAPEREPRESENTATION(#92,'Annotation','GeometricSet',(#1));
        #3=IFCSHAPEREPRESENTATION(#92,'FootPrint','GeometricSet',(#90));
        #100=IFCPROPERTYSINGLEVALUE('RepresentationIdentifier of Annotation',$,IFCLABEL('Plan'),$);
        #6=IFCPRESENTATIONLAYERWITHSTYLE('L',$,(#1),$,.T.,.F.,.F.,());",
    );
}

#[test]
fn an_opening_leaves_the_storey_that_its_wall_is_in() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCWALL(@,$,$,$,$,$,$,$);
        #2=IFCOPENINGELEMENT(@,$,$,$,$,$,$,$);
        #3=IFCRELVOIDSELEMENT(@,$,$,#1,#2);
        #4=IFCBUILDINGSTOREY(@,$,$,$,$,$,$,$,$);
        #5=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#1,#2),#4);",
    );
    assert_records(
        &upgraded,
        "#5=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#1),#4);",
    );
}

#[test]
fn a_time_series_gets_the_reference_that_the_schema_demands() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCCALENDARDATE(1,1,2020);
        #2=IFCTIMESERIESVALUE((IFCREAL(1.)));
        #3=IFCREGULARTIMESERIES('T',$,#1,#1,.DISCRETE.,.MEASURED.,$,$,60.,(#2));",
    );
    assert_records(
        &upgraded,
        "#101=IFCEXTERNALREFERENCERELATIONSHIP($,$,#100,(#3));",
    );
}

#[test]
fn a_material_that_may_no_longer_be_associated_becomes_a_property() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCMATERIAL('A');
        #2=IFCMATERIAL('B');
        #3=IFCWALL(@,$,$,$,$,$,$);
        #4=IFCBUILDING(@,$,$,$,$,$,$,.ELEMENT.,$,$,$);
        #5=IFCRELASSOCIATESMATERIAL(@,$,$,(#3,#4),#1);
        #6=IFCRELASSOCIATESMATERIAL(@,$,$,(#3),#2);
        #7=IFCMATERIALLAYER(#1,0.1,$);
        #8=IFCMATERIALLAYERSET((#7),$);
        #9=IFCMATERIALLAYERSETUSAGE(#8,.AXIS2.,.POSITIVE.,0.);",
    );
    assert_records(
        &upgraded,
        "#5=IFCRELASSOCIATESMATERIAL(@,$,$,(#3),#1);\n#6\n#9
        #100=IFCPROPERTYREFERENCEVALUE('RelatingMaterial',$,$,#2);
        #103=IFCPROPERTYREFERENCEVALUE('RelatingMaterial',$,$,#1);",
    );
    assert_eq!(
        messages(upgraded.warnings()),
        [(9, "it is left out, because no element uses it")]
    );
}

#[test]
fn a_proxy_takes_the_entity_of_its_type() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCBUILDINGELEMENTPROXY(@,'P',$,$,$,$,$,$);
        #2=IFCFURNITURETYPE(@,'T',$,$,$,$,$,$,.NOTDEFINED.);
        #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);",
    );
    assert_records(&upgraded, "#1=IFCFURNITURE(@,'P',$,$,$,$,$,$);");
}

#[test]
fn a_true_north_that_starts_with_its_number_of_coordinates_is_read_as_meant() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCDIRECTION((2.,0.,1.));
        #2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',3,$,#91,#1);",
    );
    assert_records(&upgraded, "#100=IFCDIRECTION((0.,1.));");
    assert_eq!(
        messages(upgraded.warnings()),
        [(
            2,
            "its true north [2.0, 0.0, 1.0] is not horizontal, and is now [0.0, 1.0]"
        )]
    );
}

#[test]
fn a_proxy_with_a_window_style_becomes_no_window() {
    let upgraded = lossy(
        IFC2X3,
        IFC4,
        "#1=IFCBUILDINGELEMENTPROXY(@,'P',$,$,$,$,$,$);
        #2=IFCWINDOWSTYLE(@,'S',$,$,$,$,$,.WOOD.,.SINGLE_PANEL.,.F.,.F.);
        #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);",
    );
    assert_eq!(
        upgraded.model().all::<ifc_model::any::IfcWindow>().count(),
        0
    );
}

#[test]
fn the_name_of_a_relationship_that_goes_is_a_loss() {
    let upgraded = lossy(
        IFC2X3,
        IFC4,
        "#1=IFCMATERIAL('Air');
        #2=IFCSPACE(@,$,$,$,$,$,$,.ELEMENT.,.INTERNAL.,$);
        #3=IFCRELASSOCIATESMATERIAL(@,'Filling',$,(#2),#1);",
    );
    let losses = Vec::from_iter(upgraded.losses().iter().map(ToString::to_string));
    assert!(
        matches!(&losses[..], [only] if only.contains("Filling")),
        "{losses:?}"
    );
}

#[test]
fn an_upgraded_house_breaks_no_further_normative_rule() {
    let errors = |model: &Model| {
        let report = ifc_check::normative::check(model, &ifc_model::ValidateOptions::new());
        let errors = report
            .findings()
            .iter()
            .filter(|it| it.severity == Severity::Error);
        std::collections::BTreeSet::from_iter(errors.map(|it| it.check.clone()))
    };
    let house = Model::from_bytes(include_bytes!(
        "../../../../ifc-model/samples/house-ifc4.ifc"
    ))
    .unwrap();
    let upgraded = house.upgrade(IFC4X3.parse().unwrap()).unwrap();
    assert_eq!(errors(upgraded.model()), errors(&house));
}
