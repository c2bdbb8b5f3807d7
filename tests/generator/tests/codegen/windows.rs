//! The window entities in full, and two functions. `outline` has the signatures of the rest.

use express_codegen::Generator;

use crate::{listing, project};

fn is_about_windows(path: &str) -> bool {
    let (folder, name) = path.rsplit_once('/').unwrap_or_default();
    ["entities", "schema/rules"].contains(&folder) && name.starts_with("ifc_window")
}

/// Files of a committed module. A test of xtask fails if those are older than the generator.
fn committed(module: &str, folders: &[&str], is_wanted: impl Fn(&str) -> bool) -> String {
    let mut files = Vec::new();
    for folder in folders {
        let entries = std::fs::read_dir(project(&format!(
            "ifc-model/src/generated/{module}/{folder}"
        )));
        for entry in entries.into_iter().flatten().map(Result::unwrap) {
            let path = format!("{folder}/{}", entry.file_name().display());
            if is_wanted(&path) {
                files.push((path, std::fs::read_to_string(entry.path()).unwrap()));
            }
        }
    }
    assert!(!files.is_empty());
    files.sort();
    listing(
        files
            .iter()
            .map(|(path, text)| (path.as_str(), text.as_str())),
    )
}

#[test]
fn window_subset() {
    let generated = Generator::new()
        .file(project("schemas/window_subset.exp"))
        .annotations(project("schemas/annotations/words.toml"))
        .annotations(project("schemas/annotations/window_subset.toml"))
        .generate()
        .unwrap();
    insta::assert_snapshot!(listing(
        generated.files().filter(|(path, _)| is_about_windows(path))
    ));
}

#[test]
fn windows_of_each_release() {
    for module in ["any", "ifc2x3", "ifc4", "ifc4x3"] {
        insta::assert_snapshot!(
            module,
            committed(module, &["entities", "schema/rules"], is_about_windows)
        );
    }
}

#[test]
fn functions_of_a_release() {
    let is_shown = |path: &str| {
        ["ifc_correct_local_placement.rs", "ifc_normalise.rs"]
            .iter()
            .any(|it| path.ends_with(it))
    };
    insta::assert_snapshot!(committed("ifc4", &["schema/functions"], is_shown));
}
