//! The general rules, and what an upgrade leaves as it is.

use ifc_any_tests::file;
use ifc_model::{ErrorKind, OwnedValue, ReadOptions, window};

use crate::*;

#[test]
fn attributes_move_by_name_and_standard_cases_become_their_supertypes() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCTASK(@,'Dig',$,$,'T1','Open','By hand',.F.,2);",
    );
    assert_records(
        &upgraded,
        "#1=IFCTASK(@,'Dig',$,$,'T1',$,'Open','By hand',.F.,2,$,$);",
    );
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCSLABSTANDARDCASE(@,'S',$,$,$,$,'7',.FLOOR.);",
    );
    assert_records(&upgraded, "#1=IFCSLAB(@,'S',$,$,$,$,'7',.FLOOR.);");
    assert_eq!(
        Vec::from_iter(upgraded.changes()),
        [(&"IfcSlabStandardCase became IfcSlab".to_owned(), &1)]
    );
}

#[test]
fn an_item_that_is_gone_keeps_its_word() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCAIRTERMINALTYPE(@,'A',$,$,$,$,$,$,.EYEBALL.);
        #2=IFCAIRTERMINALTYPE(@,'B',$,$,$,$,$,'Round',.IRIS.);
        #3=IFCSPACEHEATERTYPE(@,'C',$,$,$,$,$,$,.PANELRADIATOR.);
        #4=IFCACTORROLE(.COMISSIONINGENGINEER.,$,$);
        #5=IFCWALLTYPE(@,'D',$,$,$,$,$,$,.STANDARD.);
        #6=IFCFASTENERTYPE(@,'E',$,$,$,$,$,$);",
    );
    assert_records(
        &upgraded,
        "#1=IFCAIRTERMINALTYPE(@,'A',$,$,$,$,$,'EYEBALL',.USERDEFINED.);
        #2=IFCAIRTERMINALTYPE(@,'B',$,$,(#101),$,$,'Round',.USERDEFINED.);
        #100=IFCPROPERTYSINGLEVALUE('PredefinedType',$,IFCLABEL('IRIS'),$);
        #101=IFCPROPERTYSET(@,'FormerAttributes',$,(#100));
        #3=IFCSPACEHEATERTYPE(@,'C',$,$,$,$,$,'PANELRADIATOR',.RADIATOR.);
        #4=IFCACTORROLE(.COMMISSIONINGENGINEER.,$,$);
        #5=IFCWALLTYPE(@,'D',$,$,$,$,$,'STANDARD',.USERDEFINED.);
        #6=IFCFASTENERTYPE(@,'E',$,$,$,$,$,$,.NOTDEFINED.);",
    );
}

#[test]
fn values_take_their_new_types() {
    let long = "x".repeat(256);
    let upgraded = upgrade(
        IFC2X3,
        IFC4X3,
        &format!(
            "#1=IFCMONETARYUNIT(.EUR.);
        #2=IFCPROPERTYSINGLEVALUE('A',$,IFCCOUNTMEASURE(3.),$);
        #3=IFCPROPERTYLISTVALUE('B',$,(IFCCOUNTMEASURE(3.),IFCCOUNTMEASURE(2.5)),$);
        #4=IFCPROPERTYSINGLEVALUE('C',$,IFCLABEL('{long}'),$);
        #5=IFCQUANTITYCOUNT('D',$,$,3.);
        #6=IFCQUANTITYCOUNT('E',$,$,2.5);"
        ),
    );
    assert_records(
        &upgraded,
        &format!(
            "#1=IFCMONETARYUNIT('EUR');
        #2=IFCPROPERTYSINGLEVALUE('A',$,IFCCOUNTMEASURE(3),$);
        #3=IFCPROPERTYLISTVALUE('B',$,(IFCNUMERICMEASURE(3),IFCNUMERICMEASURE(2.5)),$);
        #4=IFCPROPERTYSINGLEVALUE('C',$,IFCTEXT('{long}'),$);
        #5=IFCQUANTITYCOUNT('D',$,$,3,$);
        #6=IFCQUANTITYNUMBER('E',$,$,2.5,$);"
        ),
    );
}

#[test]
fn a_name_that_is_too_long_is_cut_and_kept_whole_as_a_property() {
    let long = "y".repeat(300);
    let upgraded = upgrade(IFC2X3, IFC4, &format!("#1=IFCWALL(@,'{long}',$,$,$,$,$);"));
    assert_records(
        &upgraded,
        &format!(
            "#1=IFCWALL(@,'{}',$,$,$,$,$,$);
        #100=IFCPROPERTYSINGLEVALUE('Name',$,IFCTEXT('{long}'),$);
        #102=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#101);",
            &long[..255]
        ),
    );
}

#[test]
fn the_parameters_of_a_sweep_get_the_name_of_their_type() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1.);
        #2=IFCCIRCLE(#91,5.);
        #3=IFCDIRECTION((0.,0.,1.));
        #4=IFCFIXEDREFERENCESWEPTAREASOLID(#1,$,#2,0.,1.5,#3);",
    );
    assert_records(
        &upgraded,
        "#4=IFCFIXEDREFERENCESWEPTAREASOLID(#1,$,#2,IFCPARAMETERVALUE(0.),IFCPARAMETERVALUE(1.5),#3);",
    );
}

#[test]
fn within_a_release_only_deprecated_entities_change() {
    let source = source(
        IFC4,
        "#1=IFCBEAMSTANDARDCASE(@,$,$,$,$,$,$,$);\n#2=IFCWALL(@,$,$,$,$,$,$,.STANDARD.);",
    );
    let upgraded = source.upgrade(IFC4.parse().unwrap()).unwrap();
    let expected = String::from_utf8(source.to_bytes())
        .unwrap()
        .replace("BEAMSTANDARDCASE", "BEAM");
    assert_eq!(
        String::from_utf8(upgraded.model().to_bytes()).unwrap(),
        expected
    );
}

#[test]
fn going_down_is_refused() {
    let error = source(IFC4X3, "")
        .upgrade(IFC4.parse().unwrap())
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Schema);
    assert!(
        error
            .to_string()
            .contains("IFC4X3_ADD2, which is later than IFC4"),
        "{error}"
    );
}

#[test]
fn the_header_names_the_new_release_and_no_view_definition() {
    let cases: [(&[&str], &[&str]); 3] = [
        (
            &["ViewDefinition [CoordinationView]", "Option [Walls]"],
            &["Option [Walls]"],
        ),
        (&["ViewDefinition [A", "B]", "Draft"], &["Draft"]),
        (&["Draft, viewdefinition[A]"], &["Draft"]),
    ];
    for (old, new) in cases {
        let mut source = source(IFC2X3, "");
        source.edit_header(|header| {
            header.description = old.iter().map(|it| it.to_string()).collect()
        });
        let bytes = source
            .upgrade(IFC4.parse().unwrap())
            .unwrap()
            .model()
            .to_bytes();
        let read = ifc_model::from_bytes(bytes).unwrap();
        assert_eq!(read.header().description, new);
        assert_eq!(read.header().schema_identifiers, [IFC4]);
    }
}

#[test]
fn text_keeps_its_bytes_and_its_encoding() {
    let mut bytes = file(
        IFC2X3,
        "/* note */ #7 = IFCMATERIAL( '??' );\n#3=IFCDIRECTION( (1.0, 0.) );",
    )
    .into_bytes();
    let at = bytes.iter().position(|&it| it == b'?').unwrap();
    bytes[at..at + 2].copy_from_slice(b"\xC4\xE0");
    let source =
        ifc_model::from_reader(&bytes[..], &ReadOptions::new().encoding("windows-1251")).unwrap();
    let upgraded = source.upgrade(IFC4.parse().unwrap()).unwrap().into_model();
    assert_eq!(
        upgraded
            .by_number(7)
            .unwrap()
            .get("Name")
            .unwrap()
            .as_text(),
        Some("Да")
    );
    let expected = b"/* note */ #7=IFCMATERIAL('\xC4\xE0',$,$);\n#3=IFCDIRECTION( (1.0, 0.) );";
    assert!(
        upgraded
            .to_bytes()
            .windows(expected.len())
            .any(|it| it == expected)
    );
}

#[test]
fn edits_of_the_source_are_upgraded_too() {
    let mut source = source(
        IFC2X3,
        "#1=IFCWALL(@,'Old',$,$,$,$,$);\n#2=IFCMATERIAL('Gone');",
    );
    let (wall, material) = (
        source.by_number(1).unwrap().id(),
        source.by_number(2).unwrap().id(),
    );
    let wall = wall.downcast::<IfcRoot>(&source).unwrap();
    source.set_attribute(wall, IfcRoot::NAME, "New").unwrap();
    source.remove(material).unwrap();
    source
        .create("IfcMaterial", [("Name", OwnedValue::from("Brick"))])
        .unwrap();
    let before = source.to_bytes();
    let upgraded = source.upgrade(IFC4.parse().unwrap()).unwrap();
    assert_records(
        &upgraded,
        "#1=IFCWALL(@,'New',$,$,$,$,$,$);\n#2\n#100=IFCMATERIAL('Brick',$,$);",
    );
    assert_eq!(source.to_bytes(), before);
}

const WINDOW: &str = "#1=IFCWINDOW(@,'W',$,$,$,$,$,1.5,2.);
    #2=IFCWINDOWSTYLE(@,'Twin',$,$,(#4,#5,#6),$,'T',.WOOD.,.DOUBLE_PANEL_VERTICAL.,.T.,.F.);
    #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);
    #4=IFCWINDOWLININGPROPERTIES(@,'Frame',$,0.1,0.05,$,0.04,$,$,0.5,$,$);
    #5=IFCWINDOWPANELPROPERTIES(@,$,$,.SIDEHUNGLEFTHAND.,.LEFT.,0.06,0.07,$);
    #6=IFCWINDOWPANELPROPERTIES(@,$,$,.FIXEDCASEMENT.,.RIGHT.,$,$,$);";

#[test]
fn a_window_style_becomes_a_type_and_keeps_what_has_no_place() {
    assert_records(&upgrade(IFC2X3, IFC4, WINDOW),
        "#2=IFCWINDOWTYPE(@,'Twin',$,$,(#4,#5,#6,#101),$,'T',$,.NOTDEFINED.,.DOUBLE_PANEL_VERTICAL.,.T.,$);
        #100=IFCPROPERTYSINGLEVALUE('ConstructionType',$,IFCLABEL('WOOD'),$);
        #102=IFCPROPERTYSINGLEVALUE('Sizeable',$,IFCBOOLEAN(.F.),$);
        #101=IFCPROPERTYSET(@,'FormerAttributes',$,(#100,#102));");
    let door = "#1=IFCDOORSTYLE(@,'D',$,$,$,$,$,.SINGLE_SWING_LEFT.,.STEEL.,.F.,.T.);";
    assert_records(
        &upgrade(IFC4, IFC4X3, door),
        "#1=IFCDOORTYPE(@,'D',$,$,(#101),$,$,$,.NOTDEFINED.,.SINGLE_SWING_LEFT.,.F.,$);",
    );
}

#[test]
fn windows_read_the_same_in_every_release() {
    let before = Vec::from_iter(window::all(&source(IFC2X3, WINDOW)));
    assert_eq!(
        (
            before[0].panels.len(),
            before[0].materials.lining.as_deref()
        ),
        (2, Some("Wood"))
    );
    for release in [IFC4, IFC4X3] {
        let upgraded = upgrade(IFC2X3, release, WINDOW);
        assert_eq!(Vec::from_iter(window::all(upgraded.model())), before);
        assert_eq!(
            upgraded
                .model()
                .validate()
                .groups()
                .iter()
                .find(|it| it.check == "deprecated"),
            None
        );
    }
}

#[test]
fn an_upgrade_gives_the_same_file_each_time_and_nothing_more_the_second_time() {
    let once = upgrade(IFC2X3, IFC4X3, WINDOW).into_model();
    assert_eq!(
        once.to_bytes(),
        upgrade(IFC2X3, IFC4X3, WINDOW).model().to_bytes()
    );
    let twice = once.upgrade(IFC4X3.parse().unwrap()).unwrap();
    assert!(twice.changes().is_empty());
    assert_eq!(twice.model().to_bytes(), once.to_bytes());
}
