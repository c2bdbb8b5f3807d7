//! Snapshots of what the generator writes and reports.

mod algorithm_diagnostics;
mod algorithms;
mod api;
mod constructs;
mod diagnostics;
mod family;
mod outline;
mod published;
mod upgrades;
mod windows;

use std::path::{Path, PathBuf};

use express_codegen::Generator;

/// A path below the root of the repository.
fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(path)
}

/// `declarations` as a schema, in a file whose second line is their first.
fn schema(declarations: &str) -> Generator {
    Generator::new().source(
        "test.exp",
        format!("SCHEMA test;\n{}\nEND_SCHEMA;\n", tidy(declarations)),
    )
}

/// Takes off the indentation that a literal has in a test.
fn tidy(text: &str) -> String {
    text.trim().replace("\n        ", "\n")
}

/// Files under their names, without the notice that each starts with.
fn listing<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let files = files.into_iter().map(|(path, text)| {
        let (_, code) = text.split_once("\n\n").unwrap();
        format!("// ===== {path} =====\n\n{code}")
    });
    files.collect::<Vec<_>>().join("\n")
}
