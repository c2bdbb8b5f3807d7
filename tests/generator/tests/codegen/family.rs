//! The common module of a small family, and the differences that it refuses to guess.

use express_codegen::{Family, Generator};

use crate::{listing, project, tidy};

fn yard() -> Family {
    let release = |name: &str| {
        Generator::new().file(project(&format!(
            "tests/build-script/schemas/family/{name}.exp"
        )))
    };
    (Family::new().release("crate::yard_1", release("first")))
        .release("crate::yard_2", release("second"))
}

/// The family's errors with this annotation.
fn errors(family: Family, annotation: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("changes.toml");
    std::fs::write(&path, tidy(annotation)).unwrap();
    let errors = family
        .annotations(&path)
        .generate()
        .unwrap_err()
        .to_string();
    errors.replace(path.to_str().unwrap(), "changes.toml")
}

#[test]
fn common_module() {
    let changes = project("tests/build-script/schemas/family/changes.toml");
    let generated = yard().annotations(changes).generate().unwrap();
    let is_shown = |(path, _): &(&str, &str)| {
        !["entities/link", "entities/mooring", "entities/day"]
            .iter()
            .any(|it| path.starts_with(it))
    };
    insta::assert_snapshot!(listing(generated.files().filter(is_shown)));
}

#[test]
fn only_the_core_is_there_without_the_feature() {
    let folder = tempfile::tempdir().unwrap();
    let changes =
        std::fs::read_to_string(project("tests/build-script/schemas/family/changes.toml")).unwrap();
    let path = folder.path().join("changes.toml");
    std::fs::write(
        &path,
        changes + "[core]\ncraft = [\"coat\"]\npart = [\"name\", \"links\"]",
    )
    .unwrap();
    let generated = yard().annotations(path).feature("any").generate().unwrap();
    let shown = [
        "entities/mod.rs",
        "entities/part.rs",
        "types/mod.rs",
        "releases/mod.rs",
    ];
    insta::assert_snapshot!(listing(
        generated.files().filter(|(path, _)| shown.contains(path))
    ));
}

#[test]
fn uncovered_differences() {
    insta::assert_snapshot!(errors(yard(), "format = 1\n[entities]\nskiff = \"boat\""));
}

#[test]
fn entries_that_apply_to_nothing() {
    let schema = |name: &str| {
        let text = format!(
            "SCHEMA {name}; ENTITY part; name : STRING; INVERSE links : SET OF link FOR target; END_ENTITY;
             ENTITY link; target : part; END_ENTITY; ENTITY rope SUBTYPE OF (link); END_ENTITY; END_SCHEMA;"
        );
        Generator::new().source(name, text)
    };
    let family = Family::new()
        .release("a", schema("a"))
        .release("b", schema("b"));
    let annotation = r#"
        format = 1
        unrelated = ["part.name"]
        [entities]
        part = "piece"
        [attributes]
        "part.name" = "title"
        [items]
        "finish.TAR" = "PITCH"
        [inverses."part.links"]
        links = "rope"
        ropes = "rope"
        [forms]
        name_form = ["part.nmae"]
        [core]
        prat = []
        rope = ["target"]
        "#;
    insta::assert_snapshot!(errors(family, annotation));
}

#[test]
fn releases_must_differ_in_their_names() {
    let schema = || Generator::new().source("a.exp", "SCHEMA a; END_SCHEMA;");
    let error = Family::new()
        .release("one", schema())
        .release("two", schema())
        .generate()
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("`one` and `two` both declare the schema `a`"),
        "{error}"
    );
    assert!(
        Family::new()
            .generate()
            .unwrap_err()
            .to_string()
            .contains("no release")
    );
}

#[test]
fn an_entry_for_one_release_holds_only_there_and_only_while_it_is_listed() {
    let schema = |name: &str, ty: &str| {
        let text = format!("SCHEMA {name}; ENTITY part; size : {ty}; END_ENTITY; END_SCHEMA;");
        Generator::new().source(name, text)
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("changes.toml");
    std::fs::write(
        &path,
        "format = 1\n[only.draft]\nunrelated = [\"part.size\"]\nattributes = { \"part.size\" = \"size_name\" }",
    )
    .unwrap();
    let alone = Family::new()
        .annotations(path)
        .release("first", schema("first", "REAL"));
    let both = alone.clone().release("draft", schema("draft", "STRING"));
    for (family, expected) in [
        (alone, "fn size(&self) -> Result<f64>"),
        (both, "fn size_name(&self) -> Option<&'m str>"),
    ] {
        assert!(
            family
                .generate()
                .unwrap()
                .to_single_file()
                .contains(expected)
        );
    }
}
