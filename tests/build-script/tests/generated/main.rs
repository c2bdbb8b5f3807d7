//! What the modules of this crate's build script do when they run.

mod clashes;
mod editing;
mod family;
mod inheritance;
mod interfaces;
mod library;
#[cfg(feature = "serde")]
mod serde;
mod traps;
mod types;

use express_runtime::{Model, Schema, Store};

/// A model of the schema `name` with these records.
fn model<S: Schema>(name: &str, records: &str) -> Model<S> {
    Model::from_bytes(format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');\
         FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');FILE_SCHEMA(('{name}'));ENDSEC;\n\
         DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    ))
    .unwrap()
}

/// The records that saving writes.
fn records(store: &Store) -> Vec<String> {
    let text = String::from_utf8(store.to_bytes()).unwrap();
    text.lines()
        .filter(|line| line.starts_with('#'))
        .map(str::to_owned)
        .collect()
}

/// The rules that validation finds violated.
fn violated(store: &Store) -> Vec<String> {
    let report = store.validate();
    report
        .findings()
        .iter()
        .filter_map(|finding| finding.rule.as_deref())
        .map(str::to_owned)
        .collect()
}
