//! The sample house: current, valid, and the same in both releases.

use std::collections::BTreeSet;

use ifc_model::window::{self, Operation, Partitioning, Position, Window};
use ifc_model::{Format, Model, Store};

const SAMPLES: [(&str, &str); 2] = [
    (
        "ifc4",
        include_str!("../../../../ifc-model/samples/house-ifc4.ifc"),
    ),
    (
        "ifc4x3",
        include_str!("../../../../ifc-model/samples/house-ifc4x3.ifc"),
    ),
];

pub fn models() -> [Model; 2] {
    SAMPLES.map(|(_, text)| ifc_model::from_bytes(text).unwrap())
}

#[test]
fn the_committed_files_are_what_the_example_writes() {
    for (release, committed) in SAMPLES {
        let built = crate::house::build(release.parse().unwrap()).unwrap();
        assert!(
            built.to_bytes() == committed.replace('\r', "").into_bytes(),
            "run: cargo run -p ifc-model --example sample_house -- ifc-model/samples"
        );
    }
}

#[test]
fn it_has_no_finding() {
    for model in models() {
        assert_eq!(model.validate().findings(), []);
    }
}

#[test]
fn it_has_every_partitioning_and_every_drawn_operation() {
    let windows = Vec::from_iter(window::all(&models()[0]));
    let partitionings = BTreeSet::from_iter(windows.iter().map(|it| it.partitioning));
    let operations = BTreeSet::from_iter(
        windows
            .iter()
            .flat_map(|it| &it.panels)
            .map(|it| it.operation),
    );
    assert_eq!(Vec::from_iter(partitionings), Partitioning::ALL[..9]);
    assert_eq!(Vec::from_iter(operations), Operation::ALL[..12]);

    let panels = Vec::from_iter(
        windows[0]
            .panels
            .iter()
            .map(|it| (it.position, it.operation)),
    );
    assert_eq!(windows[0].partitioning, Partitioning::DoublePanelHorizontal);
    assert_eq!(
        panels,
        [
            (Position::Top, Operation::BottomHung),
            (Position::Bottom, Operation::TiltAndTurnLeftHand)
        ]
    );
}

#[test]
fn both_releases_read_the_same() {
    let without_numbers = |mut window: Window| {
        (window.id, window.type_id, window.opening) = (0, None, None);
        window
    };
    let [ifc4, ifc4x3] =
        models().map(|model| Vec::from_iter(window::all(&model).map(without_numbers)));
    assert_eq!(ifc4.len(), 16);
    assert_eq!(ifc4, ifc4x3);
}

#[test]
fn its_store_saves_in_the_format_of_the_extension() {
    let ([model, _], folder) = (models(), tempfile::tempdir().unwrap());
    let store: &Store = &model.clone();
    for (name, format) in [("a.ifczip", Format::Zip), ("a.ifc", Format::Step)] {
        store.save(folder.path().join(name)).unwrap();
        let saved = ifc_model::open(folder.path().join(name)).unwrap();
        assert_eq!(
            (saved.format(), saved.to_bytes()),
            (format, model.to_bytes())
        );
    }
}

#[test]
fn a_duplicate_of_a_window_has_a_new_global_id_and_a_stored_id_tells_the_houses_apart() {
    let [mut model, _] = models();
    let original = window::all(&model).next().unwrap();
    let id = model.by_number(original.id).unwrap().id();
    let copy = model.duplicate(id).unwrap();
    let copy = model.instance(copy).unwrap();
    let read = Window::read(copy).unwrap();
    assert!(read.name == original.name && read.global_id != original.global_id);

    let stored = copy.stored_id();
    let reopened = ifc_model::from_bytes(model.to_bytes()).unwrap();
    assert_eq!(reopened.by_stored_id(&stored).unwrap().number(), read.id);
    let [mut other, _] = models();
    let id = other.by_number(original.id).unwrap().id();
    assert_eq!(other.duplicate(id).unwrap().number(), read.id);
    assert!(other.by_stored_id(&stored).is_err());
}
