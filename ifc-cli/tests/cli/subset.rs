//! `ifc subset`

use crate::support::Folder;

const HOUSE: &str = "\
#1=IFCPROJECT('0000000000000000000001',$,'House',$,$,$,$,$,$);
#2=IFCBUILDINGSTOREY('0000000000000000000002',$,'Ground',$,$,$,$,$,$,$);
#3=IFCBUILDINGSTOREY('0000000000000000000003',$,'Upper',$,$,$,$,$,$,$);
#4=IFCRELAGGREGATES('0000000000000000000004',$,$,$,#1,(#2,#3));
#5=IFCWALL('000000000000000000000W',$,'South',$,$,$,$,$,$);
#6=IFCSLAB('0000000000000000000006',$,'Floor',$,$,$,$,$,$);
#7=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000007',$,$,$,(#5,#6),#2);";

#[test]
fn objects_are_chosen_by_id_and_by_the_filters_of_list() {
    let folder = Folder::with(HOUSE);
    let numbers = |choice: &str| {
        let text = folder.ifc(&format!("subset a.ifc - {choice}")).output();
        let records = text.lines().filter_map(|line| line.strip_prefix('#'));
        String::from_iter(records.map(|record| &record[..1]))
    };
    assert_eq!(numbers("--container Ground"), "124567");
    assert_eq!(numbers("--container Upper"), "134");
    assert_eq!(numbers("--container Ground --entity IfcSlab"), "12467");
    assert_eq!(numbers("--where name=South #3"), "123457");
    assert_eq!(numbers("000000000000000000000W"), "12457");
}

#[test]
fn the_result_is_a_valid_file_that_knows_its_name() {
    let folder = Folder::with(HOUSE);
    folder.ifc("subset a.ifc b.ifczip 5").output();
    assert_eq!(folder.ifc("validate b.ifczip").status, 0);
    let info = folder.ifc("info b.ifczip --format json").json();
    assert_eq!(info["header"]["name"], "b.ifczip");
    assert_eq!(info["instances"], 5);
}

#[test]
fn a_wrong_choice_writes_nothing() {
    let folder = Folder::with(HOUSE);
    for (choice, expected) in [
        ("", "say what to keep"),
        ("--container Grund", "did you mean Ground?"),
        ("--entity IfcWal", "did you mean IfcWall?"),
        ("--entity IfcDoor", "a.ifc: no object matches"),
        ("99", "a.ifc: there is no instance #99"),
        (
            "7",
            "a.ifc: #7 IfcRelContainedInSpatialStructure is no IfcObjectDefinition",
        ),
    ] {
        let message = folder
            .ifc(&format!("subset a.ifc b.ifc {choice}"))
            .failure();
        assert!(message.contains(expected), "{message}");
        assert!(!folder.path("b.ifc").exists());
    }
}
