//! What compiled EXPRESS does when it runs.

mod findings;
mod language;
mod limits;
mod published;

use express_runtime::{FindingKind, Model, Schema};

/// A model of the records.
fn model<S: Schema>(schema: &str, records: &str) -> Model<S> {
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','2000-01-01T00:00:00',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    );
    Model::from_bytes(text).unwrap()
}

/// The findings of rules, each on one line.
fn rule_findings<S: Schema>(model: &Model<S>) -> Vec<String> {
    let report = model.validate();
    let of_rules = report
        .findings()
        .iter()
        .filter(|it| matches!(it.kind, FindingKind::Rule | FindingKind::Unevaluated));
    of_rules
        .map(|it| {
            let instance = it
                .instance
                .map_or(String::new(), |number| format!(" #{number}"));
            format!(
                "{} {} {}{instance}: {}",
                it.severity, it.kind, it.check, it.message
            )
        })
        .collect()
}
