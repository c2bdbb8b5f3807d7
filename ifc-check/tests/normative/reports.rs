//! What a report holds, and how faults that two checks find are shown once.

use ifc_check::normative;
use ifc_model::{FindingKind, Report, Severity, ValidateOptions};

use crate::support::{IFC4, model};

fn validate(lines: &str) -> Report {
    normative::validate(&model(IFC4, lines), &ValidateOptions::new())
}

fn count(report: &Report, check: &str) -> usize {
    let groups = report.groups().iter().filter(|it| it.check == check);
    groups.map(|group| group.count).sum()
}

#[test]
fn a_finding_names_its_rule_and_its_place() {
    let report = validate("#7 IfcWall Name='North'");
    let mut findings = report.findings().iter();
    let finding = findings.find(|it| it.check == "SPS005").unwrap();
    assert_eq!(finding.kind, FindingKind::Normative);
    assert!(
        finding
            .constraint
            .as_ref()
            .unwrap()
            .starts_with("An element is exactly one of")
    );
    assert_eq!(
        finding.to_string(),
        "error[SPS005] line 8 #7 IfcWall 0000000000000000000007 'North': it belongs nowhere; \
         contain it in a storey or another spatial element"
    );
}

#[test]
fn the_options_hold_for_the_rules() {
    let walls = String::from_iter((1..=30).map(|number| format!("#{number} IfcWall\n")));
    let options = ValidateOptions::new()
        .ignore("sps007")
        .ignore("PJS101")
        .max_findings(12);
    let report = normative::check(&model(IFC4, &walls), &options);
    assert_eq!((report.groups().len(), count(&report, "SPS005")), (1, 30));
    assert_eq!((report.findings().len(), report.omitted()), (12, 18));
}

#[test]
fn of_two_findings_on_one_fault_the_graver_or_the_schemas_stays() {
    let cases = [
        ("#1 IfcWallStandardCase", "IFC102", "deprecated"),
        (
            "#1 IfcWall GlobalId='4tA4DSHd50le6Ov9Yu0I9X'",
            "global-id-form",
            "PJS003",
        ),
        ("#1 IfcWall GlobalId='short'", "width", "PJS003"),
        (
            "#1 IfcWall PredefinedType=.USERDEFINED.",
            "IfcWall.CorrectPredefinedType",
            "OJT001",
        ),
        (
            "#1 IfcWindow UserDefinedPartitioningType='Round'",
            "BLT002",
            "window-user-defined-partitioning",
        ),
        (
            "#1 IfcProject\n#2 IfcProject",
            "IfcSingleProjectInstance.WR1",
            "PJS101",
        ),
        ("#1 IfcSite", "IfcSpatialStructureElement.WR41", "SPS002"),
        (
            "#1 IfcGroup\n#2 IfcRelAssignsToGroup RelatedObjects=(#1) RelatingGroup=#1",
            "IfcRelAssignsToGroup.NoSelfReference",
            "GRP001",
        ),
        (
            "#1 IfcWindow PredefinedType=.SKYLIGHT.\n#2 IfcWindowType PredefinedType=.WINDOW.\n\
             #3 IfcRelDefinesByType RelatedObjects=(#1) RelatingType=#2",
            "OJT001",
            "window-overrides-type",
        ),
        (
            "#1 IfcPropertySet Name='Pset_WindowCommon' HasProperties=(#2)\n\
             #2 IfcPropertySingleValue Name='IsExternal' NominalValue=IFCLABEL('yes')",
            "PSE001",
            "window-property-type",
        ),
    ];
    for (lines, stays, goes) in cases {
        let all = validate(lines);
        let shorter = normative::without_repeats(&all);
        assert_eq!((count(&all, stays), count(&all, goes)), (1, 1), "{lines}");
        assert_eq!(
            (count(&shorter, stays), count(&shorter, goes)),
            (1, 0),
            "{lines}"
        );
        assert_eq!(
            shorter.findings().len(),
            all.findings().len() - 1,
            "{lines}"
        );
    }
}

#[test]
fn different_faults_of_one_instance_both_stay() {
    let all = validate(&format!(
        "#1 IfcWall GlobalId='4tA4DSHd50le6Ov9Yu0I9X' Name='{}'",
        "x".repeat(300)
    ));
    let mut without_own = all.clone();
    without_own.retain(|finding| finding.check != "global-id-form");
    let shorter = normative::without_repeats(&without_own);
    assert_eq!(
        (count(&shorter, "width"), count(&shorter, "PJS003")),
        (1, 1)
    );
}

#[test]
fn a_merged_report_is_sorted_and_adds_up() {
    let report = validate("#1 IfcWall\n#2 IfcWallStandardCase");
    assert!(
        report
            .findings()
            .is_sorted_by_key(|it| it.line.unwrap_or(u64::MAX))
    );
    assert!(
        report
            .groups()
            .is_sorted_by_key(|it| it.severity == Severity::Warning)
    );
    let twice = report.clone().merge(report.clone());
    assert_eq!(twice.groups().len(), report.groups().len());
    assert_eq!(twice.errors(), 2 * report.errors());
}
