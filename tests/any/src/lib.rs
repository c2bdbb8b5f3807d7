//! What the tests of this package share.

use ifc_model::any::Model;

/// The name of each release in a header, from the oldest to the newest.
pub const RELEASES: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

/// A file of that release, with `records` as its data.
pub fn file(release: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
         FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\nFILE_SCHEMA(('{release}'));\n\
         ENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// The model of [`file()`].
///
/// # Panics
///
/// If the release is unknown.
pub fn model(release: &str, records: &str) -> Model {
    Model::from_bytes(file(release, records)).expect("the release is known")
}
