//! The window subset as the generator writes it now, and the windows of each release as committed.

use express_codegen::Generator;

use crate::{listing, project};

#[test]
fn window_subset() {
    let generated = Generator::new()
        .file(project("schemas/window_subset.exp"))
        .annotations(project("schemas/annotations/words.toml"))
        .annotations(project("schemas/annotations/window_subset.toml"))
        .generate()
        .unwrap();
    for part in ["entities", "types", "root"] {
        let files = generated
            .files()
            .filter(|(path, _)| match path.split_once('/') {
                Some((folder @ ("entities" | "types"), _)) => folder == part,
                _ => part == "root",
            });
        insta::assert_snapshot!(format!("window_subset_{part}"), listing(files));
    }
}

#[test]
fn windows_of_each_release() {
    for release in ["ifc2x3", "ifc4", "ifc4x3"] {
        let mut files = Vec::new();
        for folder in ["entities", "types", "schema/rules"] {
            let path = project(&format!("ifc-model/src/generated/{release}/{folder}"));
            for entry in std::fs::read_dir(path).unwrap().map(Result::unwrap) {
                let name = entry.file_name().into_string().unwrap();
                if name.starts_with("ifc_window") {
                    let text = std::fs::read_to_string(entry.path()).unwrap();
                    files.push((format!("{folder}/{name}"), text));
                }
            }
        }
        files.sort();
        let files = files
            .iter()
            .map(|(path, text)| (path.as_str(), text.as_str()));
        insta::assert_snapshot!(release, listing(files));
    }
}
