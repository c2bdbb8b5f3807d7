//! `Model::upgrade`.
//!
//! In the records of these tests, `@` stands for a GlobalId and an owner history. The instances that
//! an upgrade adds are numbered from 100.

mod conversions;
mod fixes;
mod general;
mod losses;
mod properties;

use ifc_any_tests::model;
use ifc_model::any::IfcRoot;
use ifc_model::upgrade::{Note, UpgradeOptions, Upgraded};
use ifc_model::{FindingKind, Model, Severity};

const IFC2X3: &str = "IFC2X3";
const IFC4: &str = "IFC4";
const IFC4X3: &str = "IFC4X3_ADD2";

const HISTORY: &str = "
#90=IFCCARTESIANPOINT((0.,0.,0.));
#91=IFCAXIS2PLACEMENT3D(#90,$,$);
#92=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#91,$);
#93=IFCLOCALPLACEMENT($,#91);
#95=IFCPERSON($,'Doe',$,$,$,$,$,$);
#96=IFCORGANIZATION($,'Office',$,$,$);
#97=IFCPERSONANDORGANIZATION(#95,#96,$);
#98=IFCAPPLICATION(#96,'1','Sketcher','sketcher');
#99=IFCOWNERHISTORY(#97,#98,$,.NOCHANGE.,$,$,$,0);";

fn source(release: &str, records: &str) -> Model {
    let mut text = String::new();
    for (count, piece) in records.split('@').enumerate() {
        if count > 0 {
            text += &format!("'{count:022}',#99");
        }
        text += piece;
    }
    let lines = Vec::from_iter(text.lines().map(str::trim));
    model(release, &(lines.join("\n") + HISTORY))
}

/// An upgrade that may lose something, but adds no error of structure.
#[track_caller]
fn lossy(from: &str, to: &str, records: &str) -> Upgraded {
    let source = source(from, records);
    assert!(source.findings().is_valid(), "{:#?}", source.findings());
    let upgraded = source
        .upgrade_with(to.parse().unwrap(), &UpgradeOptions::new().lossy(true))
        .unwrap();
    let report = upgraded.model().validate();
    let mut errors = report
        .findings()
        .iter()
        .filter(|it| it.severity == Severity::Error);
    assert_eq!(errors.find(|it| it.kind != FindingKind::Rule), None);
    upgraded
}

/// An upgrade that loses nothing and leaves nothing to fix.
#[track_caller]
fn upgrade(from: &str, to: &str, records: &str) -> Upgraded {
    let upgraded = lossy(from, to, records);
    assert_eq!((upgraded.losses(), upgraded.unmended()), (&[][..], &[][..]));
    upgraded
}

/// The records of the new model, with `@` for the first two values of a rooted instance.
fn records(upgraded: &Upgraded) -> Vec<String> {
    let text = String::from_utf8(upgraded.model().to_bytes()).unwrap();
    let shorten = |line: &str| {
        let (start, values) = line.split_once("('")?;
        let number = start[1..].split('=').next()?.parse().ok()?;
        upgraded.model().by_number(number)?.downcast::<IfcRoot>()?;
        let rest = values.get(22..)?;
        let rest = rest.strip_prefix("',#99").or(rest.strip_prefix("',$"))?;
        Some(format!("{start}(@{rest}"))
    };
    let lines = text.lines().filter(|line| line.starts_with('#'));
    lines
        .map(|line| shorten(line).unwrap_or(line.to_owned()))
        .collect()
}

/// Each line must be a record of the new model. A number alone must be none.
#[track_caller]
fn assert_records(upgraded: &Upgraded, expected: &str) {
    let records = records(upgraded);
    for line in expected.lines().map(str::trim) {
        let number = format!("{}=", line.split('=').next().unwrap());
        let found = records.iter().find(|it| it.starts_with(&number));
        assert_eq!(
            found.map(|it| &**it),
            line.contains('=').then_some(line),
            "in\n{}",
            records.join("\n")
        );
    }
}

fn messages(notes: &[Note]) -> Vec<(u64, &str)> {
    notes
        .iter()
        .map(|it| (it.instance.unwrap_or(0), &*it.message))
        .collect()
}
