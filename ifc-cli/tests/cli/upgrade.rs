use serde_json::json;

use crate::support::{Folder, WINDOW};

const STANDARD_CASE: &str =
    "#1=IFCWALLSTANDARDCASE('0tA4DSHd50le6Ov9Yu0I9X',$,'Wall',$,$,$,$,$,$);";
/// 4.3 has no place for a number of bars that is not whole.
const LOSSY: &str = "#1=IFCREINFORCEMENTBARPROPERTIES(1.,'B500',$,$,$,2.5);";

#[test]
fn it_writes_the_new_release_and_counts_the_changes() {
    let folder = Folder::with(STANDARD_CASE);
    let source = folder.read("a.ifc");
    assert_eq!(
        folder.ifc("upgrade a.ifc b.ifc --release ifc4x3").output(),
        "Changes\n        1  IfcWallStandardCase became IfcWall\n\n\
         a.ifc: IFC4 to IFC4X3_ADD2 with 0 losses, 0 unmended errors and 0 warnings\n"
    );
    let written = String::from_utf8(folder.read("b.ifc")).unwrap();
    assert!(written.contains("(('IFC4X3_ADD2'))") && written.contains("#1=IFCWALL("));
    assert_eq!(folder.read("a.ifc"), source);
}

#[test]
fn a_loss_is_listed_and_refused_without_lossy() {
    let folder = Folder::with(LOSSY);
    folder.write("b.ifc", "old");
    let refused = folder.ifc("upgrade a.ifc b.ifc --release ifc4x3 --format json");
    assert_eq!((refused.status, folder.read("b.ifc")), (2, b"old".to_vec()));
    assert!(
        refused.stderr.contains("pass --lossy"),
        "{}",
        refused.stderr
    );
    assert_eq!(refused.json()["written"], json!(false));

    let done = folder.ifc("upgrade a.ifc b.ifc --release ifc4x3 --format json --lossy");
    let report = done.json();
    assert_eq!(
        (done.status, &report["losses"]),
        (0, &refused.json()["losses"])
    );
    assert_eq!(report["losses"][0]["instance"], json!(1));
    assert_eq!(
        report["losses"][0]["message"],
        json!("BarCount is 2.5, which does not fit in IFC4X3_ADD2")
    );
    assert_eq!(report["unmended"], json!([]));
}

#[test]
fn going_down_is_refused() {
    let folder = Folder::with(WINDOW);
    let message = folder.ifc("upgrade a.ifc b.ifc --release ifc2x3").failure();
    assert!(
        message.contains("a.ifc: the model is IFC4, which is later than IFC2X3"),
        "{message}"
    );
    assert!(!folder.path("b.ifc").exists());
}

#[test]
fn the_report_stays_out_of_a_model_on_standard_output() {
    let run = Folder::with(STANDARD_CASE).ifc("upgrade a.ifc - --release ifc4");
    assert!(run.stdout.starts_with("ISO-10303-21;") && run.stdout.ends_with("END-ISO-10303-21;\n"));
    assert!(run.stderr.contains("IfcWallStandardCase became IfcWall"));
}

#[test]
fn an_archive_and_ifcxml_get_the_new_model_in_place() {
    for name in ["a.ifczip", "a.ifcxml"] {
        let folder = Folder::with(STANDARD_CASE);
        folder.ifc(&format!("convert a.ifc {name}")).output();
        folder
            .ifc(&format!("upgrade {name} {name} --release ifc4"))
            .output();
        let info = folder.ifc(&format!("info {name} --format json")).json();
        assert_eq!(info["entities"], json!({"IfcWall": 1}), "{name}");
    }
}
