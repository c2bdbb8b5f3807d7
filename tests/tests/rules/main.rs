//! The rules of the shipped releases.

/// The value of a rule for `#1` of the records.
macro_rules! verdict {
    ($release:ident, $entity:ident, $module:ident::$rule:ident, $records:expr) => {{
        use ifc_model::$release as release;
        let text = $crate::file(stringify!($release), &$records);
        let model = release::Model::from_bytes(text).unwrap();
        let instance = model.by_number(1).unwrap();
        release::rules::$module::$rule(instance.downcast::<release::$entity>().unwrap())
    }};
}

mod defects;
mod disputed;
mod limits;
mod windows;

use ifc_model::{Finding, FindingKind, Model};

/// A file of the release with that module name.
fn file(release: &str, records: &str) -> String {
    let schema = match release {
        "ifc4x3" => "IFC4X3_ADD2".to_owned(),
        other => other.to_uppercase(),
    };
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');\
         FILE_NAME('','2000-01-01T00:00:00',(''),(''),'','','');FILE_SCHEMA(('{schema}'));ENDSEC;\
         DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    )
}

/// What validation finds of kinds `rule` and `unevaluated`.
fn rule_findings(release: &str, records: &str) -> Vec<Finding> {
    let model: Model = ifc_model::from_bytes(file(release, records)).unwrap();
    let mut findings = model.validate().findings().to_vec();
    findings.retain(|it| matches!(it.kind, FindingKind::Rule | FindingKind::Unevaluated));
    findings
}

/// Those of them that are of one rule.
fn findings_of(rule: &str, release: &str, records: &str) -> Vec<Finding> {
    let mut findings = rule_findings(release, records);
    findings.retain(|it| it.rule.as_deref() == Some(rule));
    findings
}
