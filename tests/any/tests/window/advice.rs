//! Each piece of advice, with the nearest case that must not get it.

use ifc_model::{FindingKind, Severity};

use crate::support::*;

/// The window advice on a model, as `check #instance: message`.
fn advice(schema: &str, parts: &[&str]) -> Vec<String> {
    let report = model(schema, &parts.concat()).validate();
    let findings = report
        .findings()
        .iter()
        .filter(|it| it.check.starts_with("window-"));
    let lines = findings.map(|it| {
        assert_eq!(
            (it.severity, it.kind),
            (Severity::Warning, FindingKind::Advice)
        );
        format!("{} #{}: {}", it.check, it.instance.unwrap(), it.message)
    });
    lines.collect()
}

#[track_caller]
fn assert_advice(found: Vec<String>, starts: &[&str]) {
    let matches =
        found.len() == starts.len() && found.iter().zip(starts).all(|(a, b)| a.starts_with(b));
    assert!(matches, "found {found:#?}, expected {starts:#?}");
}

fn window(rest: &str) -> String {
    format!("#1=IFCWINDOW(@,$,$,$,$,$,$,$,$,$,{rest});")
}

fn window_type(sets: &str, rest: &str) -> String {
    format!("#5=IFCWINDOWTYPE(@,$,'T',$,$,{sets},$,$,$,{rest});")
}

#[test]
fn a_typed_occurrence_leaves_its_enumerations_unset() {
    let typed = |own, of_type| advice("IFC4", &[&window(own), TYPING, &window_type("$", of_type)]);
    assert_advice(
        typed(".SKYLIGHT.,.SINGLE_PANEL.,$", ".WINDOW.,.SINGLE_PANEL.,$,$"),
        &[
            "window-overrides-type #1: PredefinedType is SKYLIGHT, but #5 IfcWindowType gives WINDOW",
            "window-overrides-type #1: PartitioningType is SINGLE_PANEL",
        ],
    );
    assert_advice(
        typed(".NOTDEFINED.,$,$", ".WINDOW.,.SINGLE_PANEL.,$,$"),
        &[],
    );
    assert_advice(
        typed(".WINDOW.,.SINGLE_PANEL.,$", ".NOTDEFINED.,.NOTDEFINED.,$,$"),
        &[],
    );
    assert_advice(advice("IFC4", &[&window(".WINDOW.,.SINGLE_PANEL.,$")]), &[]);
}

#[test]
fn a_user_defined_name_needs_userdefined() {
    assert_advice(
        advice(
            "IFC4X3_ADD2",
            &[
                &window("$,$,'Quad'"),
                &window_type("$", ".WINDOW.,.SINGLE_PANEL.,$,'Quad'"),
            ],
        ),
        &[
            "window-user-defined-partitioning #1",
            "window-user-defined-partitioning #5",
        ],
    );
    assert_advice(advice("IFC4", &[&window("$,.USERDEFINED.,'Quad'")]), &[]);
}

#[test]
fn panels_fit_the_partitioning() {
    let with = |partitioning: &str, positions: &[&str]| {
        let panels = (10..).zip(positions).map(|(n, position)| {
            format!("#{n}=IFCWINDOWPANELPROPERTIES(@,$,$,$,.TOPHUNG.,.{position}.,$,$,$);")
        });
        let sets = Vec::from_iter((10..).zip(positions).map(|(n, _)| format!("#{n}"))).join(",");
        let kind = window_type(
            &format!("({sets})"),
            &format!(".WINDOW.,.{partitioning}.,$,$"),
        );
        advice("IFC4", &[&kind, &String::from_iter(panels)])
    };
    assert_advice(
        with("DOUBLE_PANEL_VERTICAL", &["TOP", "BOTTOM"]),
        &[
            "window-panels #5: DOUBLE_PANEL_VERTICAL has the panels LEFT, RIGHT, but those given are TOP, BOTTOM",
        ],
    );
    assert_advice(
        with("DOUBLE_PANEL_VERTICAL", &["LEFT", "LEFT"]),
        &["window-panels"],
    );
    assert_advice(
        with("TRIPLE_PANEL_TOP", &["LEFT", "RIGHT"]),
        &["window-panels"],
    );
    assert_advice(with("SINGLE_PANEL", &["LEFT", "RIGHT"]), &["window-panels"]);
    assert_advice(with("DOUBLE_PANEL_VERTICAL", &["RIGHT", "LEFT"]), &[]);
    assert_advice(with("SINGLE_PANEL", &["NOTDEFINED"]), &[]);
    assert_advice(with("NOTDEFINED", &["LEFT", "RIGHT"]), &[]);
    assert_advice(with("TRIPLE_PANEL_TOP", &[]), &[]);
}

#[test]
fn the_one_panel_set_of_a_4_3_type_only_needs_a_place() {
    let with = |position: &str| {
        let set = format!(
            "#6=IFCPROPERTYSET(@,$,'Pset_WindowPanelProperties',$,(#7));
             #7=IFCPROPERTYENUMERATEDVALUE('PanelPosition',$,(IFCLABEL('{position}')),$);"
        );
        advice(
            "IFC4X3_ADD2",
            &[
                &window_type("(#6)", ".WINDOW.,.DOUBLE_PANEL_VERTICAL.,$,$"),
                &set,
            ],
        )
    };
    assert_advice(with("LEFT"), &[]);
    assert_advice(with("TOP"), &["window-panels"]);
}

/// `values` are those from LiningDepth on.
fn with_lining(kind: &str, values: &str) -> Vec<String> {
    let lining = format!("#6=IFCWINDOWLININGPROPERTIES(@,$,$,$,{values});");
    advice(
        "IFC4",
        &[&window_type("(#6)", &format!(".WINDOW.,{kind},$")), &lining],
    )
}

#[test]
fn offsets_fit_the_partitioning() {
    let offsets = |kind, offsets| with_lining(kind, &format!("0.1,0.05,$,$,{offsets},$,$,$,$"));
    assert_advice(
        offsets(".DOUBLE_PANEL_VERTICAL.,$", "0.5,$,$,$"),
        &[
            "window-offsets #5: DOUBLE_PANEL_VERTICAL needs a FirstMullionOffset",
            "window-offsets #5: DOUBLE_PANEL_VERTICAL has no bar for the lining's FirstTransomOffset",
        ],
    );
    assert_advice(
        offsets(".TRIPLE_PANEL_VERTICAL.,$", "$,$,0.6,0.3"),
        &["window-offsets #5: SecondMullionOffset (0.3) is not past"],
    );
    assert_advice(
        offsets(".DOUBLE_PANEL_VERTICAL.,$", "$,$,1.,$"),
        &["window-offsets #5: a FirstMullionOffset of 1"],
    );
    assert_advice(
        offsets(".DOUBLE_PANEL_VERTICAL.,.T.", "$,$,$,$"),
        &["window-offsets"],
    );
    assert_advice(offsets(".DOUBLE_PANEL_VERTICAL.,.F.", "$,$,$,$"), &[]);
    assert_advice(offsets(".DOUBLE_PANEL_VERTICAL.,.T.", "0.,0.,0.5,0."), &[]);
    assert_advice(offsets(".NOTDEFINED.,.T.", "$,$,0.5,$"), &[]);
}

#[test]
fn the_values_of_a_lining_agree() {
    let single = |values| with_lining(".SINGLE_PANEL.,$", values);
    assert_advice(
        single("0.1,0.,$,$,$,$,$,$,$,0.02,$,$"),
        &[
            "window-zero-lining #6: a LiningThickness of 0 means no lining, so LiningDepth, LiningOffset should be unset",
        ],
    );
    assert_advice(single("$,0.,$,$,$,$,$,$,$,$,$,$"), &[]);
    assert_advice(
        single("0.1,0.05,$,$,$,$,$,$,$,$,0.06,$"),
        &["window-panel-gap #6"],
    );
    assert_advice(single("0.1,0.05,$,$,$,$,$,$,$,$,0.05,$"), &[]);

    let linings =
        [6, 7].map(|n| format!("#{n}=IFCWINDOWLININGPROPERTIES(@,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);"));
    let kind = window_type("(#6,#7)", ".WINDOW.,.NOTDEFINED.,$,$");
    assert_advice(
        advice("IFC4", &[&kind, &linings.concat()]),
        &["window-linings #5"],
    );
}

#[test]
fn a_value_in_a_unit_of_another_kind_gets_no_advice() {
    let thickness_in = |unit: &str| {
        let set = "#6=IFCPROPERTYSET(@,$,'Pset_WindowLiningProperties',$,(#7,#8));
            #7=IFCPROPERTYSINGLEVALUE('LiningThickness',$,IFCNONNEGATIVELENGTHMEASURE(0.),#9);
            #8=IFCPROPERTYSINGLEVALUE('LiningDepth',$,IFCPOSITIVELENGTHMEASURE(0.1),$);";
        advice("IFC4X3_ADD2", &[set, &format!("#9=IFCSIUNIT(*,{unit});")])
    };
    assert_advice(
        thickness_in(".LENGTHUNIT.,.MILLI.,.METRE."),
        &["window-zero-lining #6"],
    );
    assert_advice(thickness_in(".MASSUNIT.,$,.GRAM."), &[]);
}

#[test]
fn a_filling_is_contained_itself() {
    let with = |more| {
        advice(
            "IFC4",
            &[
                &window("$,$,$"),
                &project(METRES),
                WALL_WITH_OPENING,
                RECTANGLE,
                FILLING,
                more,
            ],
        )
    };
    assert_advice(
        with(""),
        &["window-not-contained #1: it fills #30 IfcOpeningElement"],
    );
    assert_advice(
        with("#7=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#1),#10);"),
        &[],
    );
    assert_advice(with("#7=IFCRELAGGREGATES(@,$,$,$,#20,(#1));"), &[]);
}

#[test]
fn parameters_that_take_precedence_need_a_profile() {
    let with = |precedence: &str, shape: &str, more: &[&str]| {
        let window = format!("#1=IFCWINDOW(@,$,$,$,$,#2,{shape},$,$,$,$,$,$);");
        let kind = window_type("$", &format!(".WINDOW.,.SINGLE_PANEL.,{precedence},$"));
        let contained = "#7=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#1),#10);";
        advice(
            "IFC4",
            &[
                &window,
                TYPING,
                &kind,
                &project(METRES),
                contained,
                &more.concat(),
            ],
        )
    };
    assert_advice(with(".T.", "$", &[]), &["window-no-profile #1"]);
    assert_advice(with(".F.", "$", &[]), &[]);
    assert_advice(with(".T.", "#50", &[PROFILE]), &[]);
    assert_advice(
        with(".T.", "$", &[WALL_WITH_OPENING, RECTANGLE, FILLING]),
        &[],
    );
    let upwards = WALL_WITH_OPENING.replace("#38,#907,#906", "#38,$,$");
    assert_advice(
        with(".T.", "$", &[&upwards, RECTANGLE, FILLING]),
        &["window-no-profile #1"],
    );
    assert_advice(
        with(".T.", "#50", &[&PROFILE.replace("Curve3D", "Brep")]),
        &["window-profile-type #1"],
    );
}

#[test]
fn a_style_that_is_not_sizeable_is_not_scaled() {
    let with = |sizeable: &str, scale: &str| {
        let data = format!(
            "#1=IFCWINDOW(@,$,$,$,$,$,#6,$,$,$);
             #5=IFCWINDOWSTYLE(@,$,'S',$,$,$,$,$,.WOOD.,.SINGLE_PANEL.,.F.,{sizeable});
             #6=IFCPRODUCTDEFINITIONSHAPE($,$,(#7));
             #7=IFCSHAPEREPRESENTATION($,'Body','MappedRepresentation',(#8));
             #8=IFCMAPPEDITEM($,#9);
             #9=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,$,{scale},$);"
        );
        advice("IFC2X3", &[&data, TYPING])
    };
    assert_advice(with(".F.", "2."), &["window-scaled #1"]);
    assert_advice(with(".F.", "1."), &[]);
    assert_advice(with(".T.", "2."), &[]);
}

#[test]
fn common_properties_have_their_types() {
    let with = |schema, property: &str| {
        advice(
            schema,
            &[
                "#1=IFCPROPERTYSET(@,$,'Pset_WindowCommon',$,(#2));#2=IFCPROPERTY",
                property,
                ";",
            ],
        )
    };
    assert_advice(
        with("IFC2X3", "SINGLEVALUE('IsExternal',$,IFCLABEL('yes'),$)"),
        &["window-property-type #1: IsExternal (#2) is an IfcLabel, and should be an IfcBoolean"],
    );
    for wrong in [
        "SINGLEVALUE('ThermalTransmittance',$,IFCREAL(1.1),$)",
        "LISTVALUE('FireRating',$,(IFCLABEL('A')),$)",
        "ENUMERATEDVALUE('Status',$,(IFCLABEL('Shiny')),$)",
    ] {
        assert_advice(with("IFC4", wrong), &["window-property-type #1"]);
    }
    for right in [
        "SINGLEVALUE('IsExternal',$,$,$)",
        "SINGLEVALUE('Colour',$,IFCREAL(1.),$)",
        "ENUMERATEDVALUE('Status',$,(IFCLABEL('NEW')),$)",
    ] {
        assert_advice(with("IFC4", right), &[]);
    }
    // IFC2X3 has no such property.
    assert_advice(
        with("IFC2X3", "SINGLEVALUE('Status',$,IFCTEXT('Shiny'),$)"),
        &[],
    );
}
