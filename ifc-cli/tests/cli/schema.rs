//! `schema` and `completions`.

use insta::assert_snapshot;

use crate::support::{Folder, Run};

fn ifc(args: &str) -> Run {
    Folder::new().ifc(args)
}

#[test]
fn an_entity_has_its_attributes_under_their_supertypes() {
    assert_snapshot!(ifc("schema IfcWindow --release ifc4").output());
}

#[test]
fn derived_attributes_types_and_global_rules() {
    let names = [
        "IfcSIUnit",
        "IfcNormalisedRatioMeasure",
        "IfcWindowTypeEnum",
        "IfcAxis2Placement",
        "IfcSingleProjectInstance",
    ];
    let texts = names.map(|name| ifc(&format!("schema --release ifc4 {name}")).output());
    assert_snapshot!(texts.join("\n"));
}

#[test]
fn json_numbers_the_attributes() {
    let window = ifc("schema ifcwindow --release IFC4 --format json").json();
    let last = window["attributes"].as_array().unwrap().last().unwrap();
    assert_eq!(last["number"], 13);
    assert_eq!(last["name"], "UserDefinedPartitioningType");
    assert_eq!(window["supertypes"][0], "IfcRoot");
}

#[test]
fn the_default_release_is_the_newest_that_has_the_name() {
    assert!(
        ifc("schema IfcWindow")
            .output()
            .starts_with("IfcWindow, an entity of IFC4X3")
    );
    let style = ifc("schema IfcWindowStyle").output();
    assert!(
        style.starts_with("IfcWindowStyle, an entity of IFC4\nDeprecated: "),
        "{style}"
    );
}

#[test]
fn deprecated_attributes_and_items_say_what_to_use() {
    let line = |args: &str, name: &str| {
        let output = ifc(&format!("schema {args}")).output();
        output
            .lines()
            .find(|it| it.contains(name))
            .unwrap()
            .to_owned()
    };
    assert!(
        line("IfcSite", "SiteAddress")
            .ends_with("(deprecated: Use the property set Pset_Address.)")
    );
    assert!(!line("IfcSite --release ifc4", "SiteAddress").contains("deprecated"));
    assert!(line("IfcReinforcingBar", "SteelGrade").contains("(deprecated: "));
    assert_eq!(
        line("IfcCableCarrierFittingTypeEnum", "TEE"),
        "  TEE  (deprecated: Use JUNCTION.)"
    );
    assert_eq!(line("IfcPipeFittingTypeEnum", "JUNCTION"), "  JUNCTION");
}

#[test]
fn the_sets_of_a_window_have_their_members_in_each_release() {
    let mut text = String::new();
    for release in ["ifc2x3", "ifc4", "ifc4x3"] {
        let window = ifc(&format!(
            "schema IfcWindow --release {release} --format json"
        ))
        .json();
        for set in window["property_sets"].as_array().unwrap() {
            let name = set["name"].as_str().unwrap();
            if name.contains("Window") {
                text += &(ifc(&format!("schema {name} --release {release}")).output() + "\n");
            }
        }
    }
    assert_snapshot!(text);
}

#[test]
fn an_entity_lists_the_sets_of_its_predefined_types_and_its_occurrences() {
    let covering = ifc("schema IfcCoveringType --release ifc4").output();
    assert!(
        covering.contains("\n  Pset_CoveringCeiling  (only for CEILING)\n  Pset_CoveringCommon\n")
    );
    let status = &ifc("schema pset_wallcommon --format json").json()["members"][1];
    assert_eq!(
        (&status["name"], &status["items"][0]),
        (&"Status".into(), &"DEMOLISH".into())
    );
    assert!(
        ifc("schema Pset_WallComon")
            .failure()
            .contains("did you mean Pset_WallCommon?")
    );
}

#[test]
fn without_a_name_all_are_listed() {
    let names = ifc("schema --release ifc2x3").output();
    assert!(names.contains("\nIfcWindowStyle\n") && !names.contains("\nIfcWindowType\n"));
}

#[test]
fn wrong_names_get_a_hint() {
    let calls = [
        "IfcWindwo",
        "window",
        "IfcWindowType --release ifc2x3",
        "Qwertzuiop",
        "--release ifc9",
    ];
    assert_snapshot!(
        calls
            .map(|args| ifc(&format!("schema {args}")).failure())
            .concat()
    );
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            ifc(&format!("completions {shell}"))
                .output()
                .contains("normalize")
        );
    }
    assert!(ifc("validte a.ifc").failure().contains("'validate'"));
}
