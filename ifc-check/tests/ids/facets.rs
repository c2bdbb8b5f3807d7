//! What each facet selects and requires.

use ifc_check::ids::Outcome;

use crate::support::*;

const NONE: [u64; 0] = [];

#[test]
fn an_entity_is_exact_and_its_type_decides_the_predefined_type() {
    let model = model(
        "IFC4",
        "#1=IFCWALL(@,$,$,$,$,$,$,.SHEAR.);#2=IFCWALLSTANDARDCASE(@,$,$,$,$,$,$,$);
         #3=IFCWALL(@,$,$,'Own',$,$,$,.USERDEFINED.);#4=IFCWALL(@,$,$,'Ignored',$,$,$,$);
         #5=IFCWALL(@,$,$,$,$,$,$,.SHEAR.);#6=IFCWALLTYPE(@,$,$,$,$,$,$,'Typed',.USERDEFINED.);
         #7=IFCRELDEFINESBYTYPE(@,$,$,(#5),#6);
         #8=IFCWALLTYPE(@,$,$,$,$,$,$,$,.NOTDEFINED.);#9=IFCRELDEFINESBYTYPE(@,$,$,(#1),#8);",
    );
    let walls = |kind| selected(&model, &entity("IFCWALL", kind));
    assert_eq!(walls(""), [1, 3, 4, 5]);
    assert_eq!(walls("SHEAR"), [1]);
    assert_eq!(walls("USERDEFINED"), [3, 5]);
    assert_eq!((walls("Own"), walls("Typed")), (vec![3], vec![5]));
    assert_eq!(walls("Ignored"), NONE);
    let types = restriction("string", "pattern=IFC.*TYPE");
    assert_eq!(selected(&model, &entity(&types, "Typed")), [6]);
}

#[test]
fn ifc2x3_pairs_of_occurrence_and_type_have_their_ifc4_names() {
    let model = model(
        "IFC2X3",
        "#1=IFCFLOWTERMINAL(@,$,$,$,$,$,$);#2=IFCAIRTERMINALTYPE(@,$,$,$,$,$,$,$,.GRILLE.);
         #3=IFCFLOWTERMINAL(@,$,$,$,$,$,$);#4=IFCFLOWSEGMENT(@,$,$,$,$,$,$);
         #5=IFCRELDEFINESBYTYPE(@,$,$,(#1,#4),#2);
         #6=IFCDISCRETEACCESSORY(@,$,$,$,$,$,$);#7=IFCVIBRATIONISOLATORTYPE(@,$,$,$,$,$,$,$,.SPRING.);
         #8=IFCRELDEFINESBYTYPE(@,$,$,(#6),#7);",
    );
    assert_eq!(selected(&model, &entity("IFCAIRTERMINAL", "GRILLE")), [1]);
    assert_eq!(selected(&model, &entity("IFCFLOWTERMINAL", "")), [1, 3]);
    assert_eq!(selected(&model, &entity("IFCVIBRATIONISOLATOR", "")), [6]);
    let required = entity("IFCAIRTERMINAL", "");
    assert_eq!(
        failures(&model, "IFCFLOWTERMINAL", &required),
        ["#3 it is an IfcFlowTerminal"]
    );
}

#[test]
fn cardinalities_tell_unset_from_empty() {
    let model = model(
        "IFC4",
        "#1=IFCWALL(@,'A',$,$,$,$,$,$);#2=IFCWALL(@,'B',$,$,$,$,$,$);
         #3=IFCWALL(@,'',$,$,$,$,$,$);#4=IFCWALL(@,$,$,$,$,$,$,$);",
    );
    let with = |cardinality| {
        failures(
            &model,
            "IFCWALL",
            &with_cardinality(cardinality, &attribute("Name", "A")),
        )
    };
    assert_eq!(
        with("required"),
        ["#2 Name is \"B\"", "#3 Name is empty", "#4 Name is not set"]
    );
    assert_eq!(with("optional"), ["#2 Name is \"B\"", "#3 Name is empty"]);
    assert_eq!(with("prohibited"), ["#1 Name is \"A\""]);
}

#[test]
fn a_specification_is_required_optional_or_prohibited() {
    let model = model("IFC4", "#1=IFCWALL(@,$,$,$,$,$,$,$);");
    let outcome = |occurs: &str, name| {
        let ids = read(
            &specification(&entity(name, ""), "")
                .replace("minOccurs='0' maxOccurs='unbounded'", occurs),
        );
        ids.check(&model).verdicts()[0].outcome()
    };
    let (pass, fail) = (Outcome::Pass, Outcome::Fail);
    for (occurs, present, absent) in [
        ("maxOccurs='unbounded'", pass, fail),
        ("minOccurs='0' maxOccurs='unbounded'", pass, pass),
        ("minOccurs='0' maxOccurs='0'", fail, pass),
        (
            "minOccurs='2' maxOccurs='unbounded'",
            Outcome::Invalid,
            Outcome::Invalid,
        ),
    ] {
        assert_eq!(
            (outcome(occurs, "IFCWALL"), outcome(occurs, "IFCSLAB")),
            (present, absent),
            "{occurs}"
        );
    }
}

#[test]
fn an_occurrence_overrides_its_type_property_by_property() {
    let model = model(
        "IFC4",
        "#1=IFCWALL(@,$,$,$,$,$,$,$);#2=IFCWALLTYPE(@,$,$,$,(#4),$,$,$,.SHEAR.);
         #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);#4=IFCPROPERTYSET(@,'Set',$,(#5,#6));
         #5=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('type'),$);#6=IFCPROPERTYSINGLEVALUE('B',$,IFCLABEL('type'),$);
         #7=IFCPROPERTYSET(@,'Set',$,(#8));#8=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('own'),$);
         #9=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#7);
         #10=IFCPROPERTYSET(@,'Set2',$,(#6));#11=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#10);",
    );
    assert_eq!(
        selected(&model, &property("Set", "A", "IFCLABEL", "type")),
        [2]
    );
    assert_eq!(
        selected(&model, &property("Set", "B", "IFCLABEL", "type")),
        [1, 2]
    );
    let sets = restriction("string", "pattern=Set.?");
    for (required, found) in [
        (
            property("Set", "A", "IFCTEXT", ""),
            "#1 \"A\" is \"own\" of the type IFCLABEL",
        ),
        (
            property("Other", "A", "", ""),
            "#1 it has no property set \"Other\"",
        ),
        (
            property(&sets, "A", "", ""),
            "#1 the set \"Set2\" has no property \"A\"",
        ),
    ] {
        assert_eq!(failures(&model, "IFCWALL", &required), [found]);
    }
}

#[test]
fn materials_and_the_project_have_properties() {
    let value = "#9=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('x'),$);
                 #1=IFCPROJECT(@,$,$,$,$,$,$,$);#2=IFCPROPERTYSET(@,'Set',$,(#9));
                 #3=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#2);";
    for (release, records) in [
        (
            "IFC2X3",
            "#4=IFCMATERIAL('M');#5=IFCEXTENDEDMATERIALPROPERTIES(#4,(#9),$,'Set');",
        ),
        (
            "IFC4",
            "#4=IFCMATERIAL('M',$,$);#5=IFCMATERIALPROPERTIES('Set',$,(#9),#4);",
        ),
        (
            "IFC4X3_ADD2",
            "#4=IFCMATERIAL('M',$,$);#5=IFCMATERIALPROPERTIES('Set',$,(#9),#4);",
        ),
    ] {
        let model = model(release, &[value, records].concat());
        assert_eq!(
            selected(&model, &property("Set", "A", "IFCLABEL", "x")),
            [1, 4],
            "{release}"
        );
    }
}

#[test]
fn a_code_and_its_system_belong_to_one_reference() {
    let model = model(
        "IFC4",
        "#1=IFCWALL(@,$,$,$,$,$,$,$);#2=IFCCLASSIFICATION($,$,$,'Uniclass',$,$,$);
         #3=IFCCLASSIFICATIONREFERENCE($,'EF_25',$,#2,$,$);#4=IFCCLASSIFICATIONREFERENCE($,'EF_25_10',$,#3,$,$);
         #5=IFCCLASSIFICATION($,$,$,'Own',$,$,$);#6=IFCCLASSIFICATIONREFERENCE($,'7',$,#5,$,$);
         #7=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#1),#4);#8=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#1),#6);",
    );
    assert_eq!(selected(&model, &classification("Uniclass", "EF_25")), [1]);
    assert_eq!(
        failures(&model, "IFCWALL", &classification("Uniclass", "7")),
        ["#1 it is classified as \"EF_25_10\" in \"Uniclass\" and as \"7\" in \"Own\""]
    );
}

#[test]
fn any_name_or_category_within_a_material_counts() {
    let model = model(
        "IFC4",
        "#1=IFCWALL(@,$,$,$,$,$,$,$);#2=IFCWALL(@,$,$,$,$,$,$,$);#3=IFCMATERIAL('C30',$,'Concrete');
         #4=IFCMATERIALLAYER(#3,0.2,$,'Core',$,'LoadBearing',$);#5=IFCMATERIALLAYERSET((#4),'Outer',$);
         #6=IFCMATERIALLAYERSETUSAGE(#5,.AXIS2.,.POSITIVE.,0.,$);#7=IFCRELASSOCIATESMATERIAL(@,$,$,(#1),#6);",
    );
    for name in ["", "C30", "Concrete", "Core", "LoadBearing", "Outer"] {
        assert_eq!(selected(&model, &material(name)), [1], "{name}");
    }
    assert_eq!(
        failures(&model, "IFCWALL", &material("C30")),
        ["#2 it has no material"]
    );
}

#[test]
fn a_relation_allows_only_its_own_steps() {
    let model = model(
        "IFC4",
        "#1=IFCBUILDING(@,$,$,$,$,$,$,$,$,$,$);#2=IFCBUILDINGSTOREY(@,'Ground',$,$,$,$,$,$,$);
         #3=IFCWALL(@,$,$,$,$,$,$,$);#4=IFCOPENINGELEMENT(@,$,$,$,$,$,$,$);#5=IFCWINDOW(@,$,$,$,$,$,$,$,$,$,$,$);
         #6=IFCRELAGGREGATES(@,$,$,#1,(#2));#7=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#3),#2);
         #8=IFCRELVOIDSELEMENT(@,$,$,#3,#4);#9=IFCRELFILLSELEMENT(@,$,$,#4,#5);
         #10=IFCSYSTEM(@,$,$,$);#11=IFCRELASSIGNSTOGROUPBYFACTOR(@,$,$,(#5),$,#10,0.5);",
    );
    assert_eq!(selected(&model, &part_of("", "IFCBUILDING")), [2, 3, 4, 5]);
    let contained = |whole| selected(&model, &part_of("IFCRELCONTAINEDINSPATIALSTRUCTURE", whole));
    assert_eq!(contained("IFCBUILDINGSTOREY"), [3, 4, 5]);
    assert_eq!(contained("IFCBUILDING"), NONE);
    assert_eq!(
        selected(&model, &part_of("IFCRELAGGREGATES", "IFCBUILDING")),
        [2]
    );
    assert_eq!(
        selected(
            &model,
            &part_of("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", "IFCWALL")
        ),
        [4, 5]
    );
    assert_eq!(
        selected(&model, &part_of("IFCRELASSIGNSTOGROUP", "IFCSYSTEM")),
        [5]
    );
    assert_eq!(
        failures(
            &model,
            "IFCWALL",
            &part_of("IFCRELAGGREGATES", "IFCBUILDING")
        ),
        [
            "#3 it is not aggregated into anything, but contained in an IfcBuildingStorey named \"Ground\""
        ]
    );
}

#[test]
fn cycles_and_long_chains_end_and_nothing_is_part_of_itself() {
    let cycle = model(
        "IFC4",
        "#1=IFCWALL(@,$,$,$,$,$,$,$);#2=IFCSLAB(@,$,$,$,$,$,$,$);#3=IFCSLAB(@,$,$,$,$,$,$,$);
         #4=IFCRELNESTS(@,$,$,#1,(#2));#5=IFCRELNESTS(@,$,$,#2,(#3));#6=IFCRELNESTS(@,$,$,#3,(#1));",
    );
    assert_eq!(selected(&cycle, &part_of("", "IFCWALL")), [2, 3]);
    assert_eq!(selected(&cycle, &part_of("", "IFCSLAB")), [1, 2, 3]);

    let link = |at: u64| {
        format!(
            "#{at}=IFCWALL(@,$,$,$,$,$,$,$);#{}=IFCRELNESTS(@,$,$,#{at},(#{}));",
            at + 50_000,
            at + 1
        )
    };
    let chain = model("IFC4", &String::from_iter((1..=10_000).map(link)));
    assert_eq!(selected(&chain, &part_of("", "IFCWALL")).len(), 9_999);
}
