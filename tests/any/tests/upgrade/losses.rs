//! What cannot be carried, what cannot be fixed, and damaged sources.

use ifc_model::ErrorKind;

use crate::*;

const CRANE_RAIL: &str = "#1=IFCCARTESIANPOINT((0.,0.));
    #2=IFCAXIS2PLACEMENT2D(#1,$);
    #3=IFCCRANERAILFSHAPEPROFILEDEF(.AREA.,$,#2,1.,1.,$,1.,1.,1.,1.,1.,$);
    #4=IFCDIRECTION((0.,0.,1.));
    #5=IFCEXTRUDEDAREASOLID(#3,#91,#4,1.);
    #6=IFCSHAPEREPRESENTATION(#92,'Body','SweptSolid',(#5));
    #7=IFCPRODUCTDEFINITIONSHAPE($,$,(#6));
    #8=IFCBEAM(@,$,$,$,#93,#7,$);";

#[test]
fn a_loss_is_refused() {
    let error = source(IFC2X3, CRANE_RAIL)
        .upgrade(IFC4.parse().unwrap())
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Lossy);
    let line =
        "#3 IfcCraneRailFShapeProfileDef: it is left out, because IFC4 has nothing in its place";
    assert!(error.to_string().contains(line), "{error}");
}

#[test]
fn what_cannot_do_without_a_lost_instance_goes_with_it() {
    let upgraded = lossy(IFC2X3, IFC4, CRANE_RAIL);
    assert_records(&upgraded, "#3\n#5\n#6\n#7\n#8=IFCBEAM(@,$,$,$,#93,$,$,$);");
    assert_eq!(
        messages(upgraded.losses())[1..],
        [
            (
                5,
                "it is left out, because its SweptArea refers to #3, which is left out"
            ),
            (
                6,
                "it is left out, because its Items refers to #5, which is left out"
            ),
            (
                7,
                "it is left out, because its Representations refers to #6, which is left out"
            ),
            (8, "Representation refers to #7, which is left out"),
        ]
    );
}

#[test]
fn a_link_that_the_new_release_allows_only_once_is_lost_the_second_time() {
    let upgraded = lossy(
        IFC2X3,
        IFC4,
        "#1=IFCCIRCLE(#91,1.);
        #2=IFCPRESENTATIONLAYERASSIGNMENT('A',$,(#1),$);
        #3=IFCPRESENTATIONLAYERASSIGNMENT('B',$,(#1,#90),$);",
    );
    assert_records(
        &upgraded,
        "#3=IFCPRESENTATIONLAYERASSIGNMENT('B',$,(#90),$);",
    );
    assert_eq!(
        messages(upgraded.losses()),
        [(3, "AssignedItems refers to #1, which IFC4 does not allow")]
    );
}

#[test]
fn an_impossible_date_is_a_loss_and_never_a_wrong_text() {
    let upgraded = lossy(
        IFC2X3,
        IFC4,
        "#1=IFCCALENDARDATE(30,2,2020);\n#2=IFCCLASSIFICATION('S','1',#1,'N');",
    );
    assert_records(&upgraded, "#2=IFCCLASSIFICATION('S','1',$,'N',$,$,$);");
    assert_eq!(
        messages(upgraded.losses()),
        [(2, "EditionDate is #1, which does not fit in IFC4")]
    );
}

#[test]
fn only_a_newly_broken_rule_is_unmended() {
    let upgraded = lossy(
        IFC2X3,
        IFC4,
        "#1=IFCDIRECTION((0.,0.,0.));\n#2=IFCCIRCLE(#91,-1.);",
    );
    let unmended = Vec::from_iter(
        upgraded
            .unmended()
            .iter()
            .map(|it| (it.instance, it.check.as_deref())),
    );
    assert_eq!(
        unmended,
        [(Some(1), Some("IfcDirection.MagnitudeGreaterZero"))]
    );
}

#[test]
fn damage_is_copied_and_reported() {
    let source = source(
        IFC2X3,
        "#1=IFCWALL(@,'Dangling',$,$,#100,$,$);
        #2=IFCWINDOW(@,'Damaged',$,$,$,$,$,-1.#IND,$);
        #3=IFCNOSUCHTHING(1,2);
        #4=IFCWALL('unreadable',(;
        #5=IFCWALL(@,7,$,$,$,$,$);
        #6=IFCDOORSTYLE(@,'Adds',$,$,$,$,$,.NOTDEFINED.,.WOOD.,.F.,.F.);",
    );
    let upgraded = source.upgrade(IFC4.parse().unwrap()).unwrap();
    assert_records(
        &upgraded,
        "#1=IFCWALL(@,'Dangling',$,$,#100,$,$,$);
        #100
        #2=IFCWINDOW(@,'Damaged',$,$,$,$,$,-1.#IND,$,$,$,$);
        #3=IFCNOSUCHTHING(1,2);
        #4=IFCWALL('unreadable',(;
        #5=IFCWALL(@,7,$,$,$,$,$,$);",
    );
    let instances = |notes| Vec::from_iter(messages(notes).iter().map(|it| it.0));
    assert_eq!(instances(upgraded.unmended()), [2, 3, 4]);
    assert_eq!(instances(upgraded.warnings()), [1, 5]);
}

#[test]
fn a_surplus_value_is_a_loss() {
    let source = source(IFC2X3, "#1=IFCMATERIAL('A','extra');");
    let upgraded = source
        .upgrade_with(IFC4.parse().unwrap(), &UpgradeOptions::new().lossy(true))
        .unwrap();
    assert_eq!(
        messages(upgraded.losses()),
        [(1, "the surplus value 'extra' belongs to no attribute")]
    );
}

#[test]
fn a_model_without_free_numbers_is_refused() {
    let source = source(
        IFC4,
        "#18446744073709551615=IFCBUILDINGSTOREY(@,$,$,$,$,$,$,$,3.);",
    );
    assert_eq!(
        source.upgrade(IFC4X3.parse().unwrap()).unwrap_err().kind(),
        ErrorKind::Limit
    );
}
