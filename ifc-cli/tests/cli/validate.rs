use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::support::{Folder, WINDOW, ifc4, run};

const FAULTY: &str = "\
#1=IFCWINDOW('0tA4DSHd50le6Ov9Yu0I9X',$,'Roof light',$,$,#99,$,$,-1.2,0.8,.SKYLIGHT.,$,$);
#2=IFCWINDOW('0tA4DSHd50le6Ov9Yu0I9X',$,'Twin',$,$,$,$,$,$,$,.ROUND.,$,$);
#3=IFCCARTESIANPOINT((1,2.,3.,4.));
#4=IFCPOLYLINE((#3));
#5=IFCMATERIAL('it's',$,$);";

fn nameless_materials(count: usize) -> String {
    (1..=count)
        .map(|n| format!("#{n}=IFCMATERIAL($,$,$);\n"))
        .collect()
}

fn checks(report: &Value) -> Vec<&str> {
    let groups = report["groups"].as_array().unwrap();
    groups
        .iter()
        .map(|group| group["check"].as_str().unwrap())
        .collect()
}

#[test]
fn a_valid_file_gets_one_line() {
    let output = Folder::with(WINDOW).ifc("validate a.ifc").output();
    assert_eq!(output, "a.ifc: valid (IFC4, 6 instances)\n");
}

#[test]
fn findings_are_grouped_and_tell_what_to_mend() {
    let run = Folder::with(FAULTY).ifc("validate a.ifc");
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    assert_snapshot!(run.stdout);
}

#[test]
fn warnings_alone_exit_with_zero() {
    let output = Folder::with("#1=IFCCARTESIANPOINT((1,2));")
        .ifc("validate a.ifc")
        .output();
    assert!(
        output.ends_with("a.ifc: valid, 1 warning (IFC4, 1 instance)\n"),
        "{output}"
    );
}

#[test]
fn json_has_every_field_of_a_finding() {
    let run = Folder::with("#7=IFCMATERIAL($,$,$);").ifc("validate --format json a.ifc");
    let (severity, kind, check) = ("error", "structure", "missing-value");
    let expected = json!({
        "file": "a.ifc", "schema": "IFC4", "instances": 1, "errors": 1, "warnings": 0, "omitted": 0,
        "groups": [{"severity": severity, "kind": kind, "check": check, "count": 1}],
        "findings": [{
            "severity": severity, "kind": kind, "check": check, "instance": 7, "entity": "IfcMaterial",
            "global_id": null, "name": null, "attribute": "Name", "rule": null, "constraint": null,
            "line": 8, "message": "Name is required, but is $; it must be IfcLabel",
        }],
    });
    assert_eq!((run.status, run.json()), (1, expected));
}

#[test]
fn text_shows_the_first_few_unless_all_are_asked_for() {
    let folder = Folder::with(&nameless_materials(8));
    let few = folder.ifc("validate a.ifc").stdout;
    assert_eq!(few.matches("IfcMaterial").count(), 5);
    assert!(few.contains("and 3 more; --all lists them"), "{few}");
    let all = folder.ifc("validate --all a.ifc").stdout;
    assert_eq!(all.matches("IfcMaterial").count(), 8);
    assert!(!all.contains("more"));
}

#[test]
fn json_counts_what_it_omits_past_the_limit() {
    let report = Folder::with(&nameless_materials(100_007))
        .ifc("validate --format json a.ifc")
        .json();
    assert_eq!(report["findings"].as_array().unwrap().len(), 100_000);
    assert_eq!(
        (&report["errors"], &report["omitted"]),
        (&json!(100_007), &json!(7))
    );
}

#[test]
fn ignore_takes_rules_declarations_and_checks() {
    let folder = Folder::with(FAULTY);
    let before = folder.ifc("validate --format json a.ifc").json();
    let after = folder.ifc("validate --format json --ignore ifcroot.ur1,aggregate-bounds --ignore IfcPositiveLengthMeasure a.ifc");
    assert_eq!(after.stderr, "");
    let (mut dropped, after) = (checks(&before), after.json());
    dropped.retain(|check| !checks(&after).contains(check));
    assert_eq!(
        dropped,
        [
            "IfcRoot.UR1",
            "aggregate-bounds",
            "IfcPositiveLengthMeasure.WR1"
        ]
    );
}

#[test]
fn ignoring_every_error_makes_the_file_pass() {
    let output = Folder::with(&nameless_materials(2))
        .ifc("validate --ignore missing-value a.ifc")
        .output();
    assert_eq!(output, "a.ifc: valid (IFC4, 2 instances)\n");
}

#[test]
fn a_misspelt_rule_gets_a_suggestion() {
    let run = Folder::with(WINDOW).ifc("validate a.ifc --ignore IfcWindow.CorrectStyleAsigned,real-from,MaxOneMaterialAssociation,IfcSingleProjectInstance.WR1,zzz");
    assert_snapshot!(run.stderr);
}

#[test]
fn one_instance_can_be_checked_alone() {
    let folder = Folder::with(FAULTY);
    let report = folder
        .ifc("validate --format json --instance #4 a.ifc")
        .json();
    assert_eq!(checks(&report), ["aggregate-bounds"]);
    assert!(
        folder
            .ifc("validate --instance 77 a.ifc")
            .failure()
            .contains("no instance #77")
    );
}

#[test]
fn an_unreadable_file_does_not_stop_the_rest() {
    let folder = Folder::with(WINDOW);
    folder.write("empty.ifc", "");
    folder.write("b.ifc", ifc4(&nameless_materials(1)));
    let run = folder.ifc("validate a.ifc empty.ifc b.ifc");
    assert_eq!(
        (run.status, run.stderr.as_str()),
        (2, "error: empty.ifc: the input is empty\n")
    );
    assert_snapshot!(run.stdout);
    let run = folder.ifc("validate --format json b.ifc a.ifc");
    let file = |line| serde_json::from_str::<Value>(line).unwrap()["file"].clone();
    assert_eq!(
        Vec::from_iter(run.stdout.lines().map(file)),
        ["b.ifc", "a.ifc"]
    );
    assert_eq!(run.status, 1);
}

#[test]
fn colour_follows_the_environment() {
    let folder = Folder::with(FAULTY);
    let is_coloured = |variables: &[&str]| {
        let mut command = folder.command("validate a.ifc");
        run(command.envs(variables.iter().map(|name| (name, "1"))), b"")
            .stdout
            .contains('\x1B')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_ends_quietly_and_keeps_the_verdict() {
    let folder = Folder::with(&nameless_materials(20_000));
    for (args, status) in [
        ("validate --all a.ifc a.ifc", 1),
        ("validate --format json a.ifc", 1),
        ("convert a.ifc -", 0),
        ("convert --normalize a.ifc -", 0),
        ("convert --to ifczip a.ifc -", 0),
        ("info a.ifc", 0),
        ("schema", 0),
        ("completions bash", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = run(folder.command(args).stdout(writer), b"");
        assert_eq!(run.status, status, "{args}");
        assert!(
            run.stderr.lines().all(|line| line.starts_with("warning")),
            "{args}: {}",
            run.stderr
        );
    }
}

#[test]
fn ignore_knows_every_check() {
    let names = ifc_model::checks::built_in().map(|check| check.name());
    let codes = ifc_check::normative::rules().map(|rule| rule.code());
    let names = Vec::from_iter(names.chain(codes)).join(",");
    let run = Folder::with("").ifc(&format!("validate a.ifc --ignore {names}"));
    assert_eq!(run.stderr, "");
}

/// It breaks no rule of the schema, but it is deprecated and belongs nowhere.
const LOOSE_PROXY: &str = "#1=IFCPROXY('0tA4DSHd50le6Ov9Yu0I9X',$,'Crane',$,$,$,$,.PRODUCT.,$);
#2=IFCWALL('1tA4DSHd50le6Ov9Yu0I9X',$,'North',$,$,$,$,$,$);";

#[test]
fn normative_rules_are_checked_on_request_and_a_fault_is_shown_once() {
    let folder = Folder::with(LOOSE_PROXY);
    let plain = folder.ifc("validate a.ifc").output();
    assert!(
        plain.contains("warning[deprecated]") && !plain.contains("ormative"),
        "{plain}"
    );
    let run = folder.ifc("validate --normative a.ifc");
    assert_eq!(run.status, 1);
    assert_snapshot!(run.stdout);
}

#[test]
fn normative_json_has_every_finding_and_what_was_not_checked() {
    let folder = Folder::with(LOOSE_PROXY);
    let checks = |options: &str| {
        let json = folder
            .ifc(&format!(
                "validate --normative --format json a.ifc {options}"
            ))
            .json();
        assert_eq!(json["not_checked"].as_array().unwrap().len(), 5);
        let groups = json["groups"].as_array().unwrap().iter();
        let name = |it: &serde_json::Value, field: &str| it[field].as_str().unwrap().to_owned();
        Vec::from_iter(groups.map(|it| name(it, "kind") + " " + &name(it, "check"))).join(", ")
    };
    assert_eq!(
        checks("--ignore SPS005,sps007"),
        "normative IFC102, advice deprecated, normative PJS101"
    );
    assert_eq!(checks("--instance 2"), "normative SPS005, normative SPS007");
    assert!(
        folder
            .ifc("validate --format json a.ifc")
            .json()
            .get("not_checked")
            .is_none()
    );
}

#[test]
fn html_and_junit_are_one_document_for_all_files() {
    let folder = Folder::with(FAULTY);
    folder.write("b.ifc", ifc4(WINDOW));
    let junit = folder.ifc("validate a.ifc gone.ifc b.ifc --format junit");
    assert_eq!(
        (junit.status, junit.stdout.matches("<?xml").count()),
        (2, 1)
    );
    for part in [
        "classname=\"a.ifc\" name=\"dangling-reference\">\n      <failure message=\"1 error\">",
        "line 8: #1 IfcWindow 0tA4DSHd50le6Ov9Yu0I9X &#39;Roof light&#39;: ",
        "name=\"gone.ifc\" tests=\"1\" failures=\"0\" errors=\"1\"",
        "name=\"b.ifc\" tests=\"1\" failures=\"0\" errors=\"0\"",
    ] {
        assert!(junit.stdout.contains(part), "{part}\n{}", junit.stdout);
    }
    let page = folder.ifc("validate a.ifc --normative --format html");
    assert_eq!(page.status, 1);
    assert!(page.stdout.contains("Required: SELF &gt; 0.0") && page.stdout.contains("GRF004"));
    let valid = folder.ifc("validate b.ifc --format html").output();
    assert!(valid.contains("Passed: no check failed"));
}
