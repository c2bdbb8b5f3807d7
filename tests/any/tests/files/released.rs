//! The files that each release wrote still open, whole.

use std::path::Path;

use ifc_model::any::{IfcWindow, Model};

fn records(model: &Model) -> Vec<String> {
    model.instances().map(|it| format!("{it:?}")).collect()
}

#[test]
fn every_format_of_every_release_opens_whole() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("../released");
    for commit in std::fs::read_to_string(released.join("commits.txt"))
        .unwrap()
        .lines()
    {
        for name in ["ifc4", "ifc4x3"] {
            let path = |extension: &str| released.join(commit).join(format!("{name}.{extension}"));
            let plain = Model::open(path("ifc")).unwrap();
            assert_eq!(plain.to_bytes(), std::fs::read(path("ifc")).unwrap());
            for extension in ["ifc", "ifczip", "ifcxml"] {
                let model = Model::open(path(extension)).unwrap();
                assert_eq!(model.findings().findings(), [], "{name}.{extension}");
                assert!(model.validate().is_valid(), "{name}.{extension}");
                assert_eq!(
                    (model.len(), records(&model)),
                    (17, records(&plain)),
                    "{name}.{extension}"
                );
                assert_eq!(model.header().author, ["Zoë"]);
                let window = model.all::<IfcWindow>().next().unwrap();
                assert_eq!(
                    (window.name(), window.overall_height()),
                    (Some("Küche 'Ost' <1>"), Some(1.2))
                );
                assert_eq!(window.host().unwrap().fillings().count(), 1);
                assert_eq!(window.host().unwrap().openings().count(), 2);
            }
        }
    }
}
