//! Patches, annotations and options.

use express_codegen::Generator;

use crate::{listing, project, schema, tidy};

const DOOR: &str = "
        TYPE kind = ENUMERATION OF (userdefined, swing_lefthand); END_TYPE;
        ENTITY door;
          width : REAL;
        WHERE
          wide : width > 0;
        END_ENTITY;";

/// The files that `add` changes the output of [`DOOR`] in, or the diagnostics, given `text` as the
/// file `input`.
fn outcome(text: &str, add: fn(Generator, std::path::PathBuf) -> Generator) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    std::fs::write(&path, tidy(text)).unwrap();
    let plain = schema(DOOR).generate().unwrap();
    let text = match add(schema(DOOR), path.clone()).generate() {
        Ok(generated) => {
            let changed = generated
                .files()
                .filter(|file| !plain.files().any(|it| it == *file));
            format!("{}\n{}", generated.warnings(), listing(changed))
        }
        Err(diagnostics) => diagnostics.to_string(),
    };
    text.replace(&path.display().to_string(), "input")
}

#[test]
fn annotations() {
    let text = r#"
        format = 1
        [words]
        USERDEFINED = "UserDefined"
        LEFTHAND = "LeftHand"
        NOTINTHISSCHEMA = "NotInThisSchema"
        [deprecated]
        door = "Use <gate> [sic]."
        "door.Width" = "Measure it."
        "kind.Swing_Lefthand" = "Push it."
        "#;
    insta::assert_snapshot!(outcome(text, Generator::annotations));
}

#[test]
fn faulty_annotations() {
    let names_nothing = r#"
        format = 1
        words = { USERDEFINED = "UserDefinde", LEFTHAND = "leftHand" }
        deprecated = { dor = "Gone.", "door.widht" = "Gone.", "kind.slide" = "Gone." }
        defect = [
          { rule = "door.wied", note = "" },
          { rule = "door", note = "" },
          { rule = "door.wide", note = "", when = "width >" },
        ]"#;
    let texts = [
        names_nothing,
        "",
        "format = 2\nnews = 1",
        "format = 1\nword = {}",
    ];
    insta::assert_snapshot!(
        texts
            .map(|text| outcome(text, Generator::annotations))
            .join("\n\n")
    );
}

#[test]
fn a_patch_must_replace_something() {
    let misspelt = outcome("ENTITY dor; END_ENTITY;", Generator::patch);
    assert!(
        misspelt.starts_with("error: `test` has no `dor` to replace"),
        "{misspelt}"
    );
    assert!(misspelt.contains("did you mean `door`?"));

    let adding = outcome(
        "ENTITY DOOR; lock : key; END_ENTITY; ENTITY key; END_ENTITY;",
        Generator::patch,
    );
    assert!(
        adding.starts_with("warning: `test` has no `key` to replace"),
        "{adding}"
    );
    assert!(adding.contains("pub lock: Id<Key>") && !adding.contains("width"));
}

#[test]
fn options() {
    let generator = schema(DOOR).model_type("crate::Model");
    let generated = generator
        .attribution("From https://example.org, *as is*.")
        .generate()
        .unwrap();
    let shown = generated.files().filter(|(path, _)| *path == "mod.rs");
    insta::assert_snapshot!(listing(shown));
    let error = schema(DOOR)
        .model_type("not a path")
        .generate()
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "error: the model type `not a path` is not a Rust path"
    );
}

#[test]
fn a_missing_file_is_named() {
    let error = Generator::new().file("missing.exp").generate().unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("error: cannot read missing.exp: "),
        "{error}"
    );
}

#[test]
fn the_order_of_declarations_and_files_does_not_matter() {
    let forwards = schema("ENTITY a; x : b; END_ENTITY; ENTITY b; y : a; END_ENTITY;");
    let backwards = schema("ENTITY b; y : a; END_ENTITY; ENTITY a; x : b; END_ENTITY;");
    let text = |generator: Generator| generator.generate().unwrap().to_single_file();
    assert_eq!(text(forwards), text(backwards));

    let [root, other] = ["drawing", "resources"]
        .map(|name| project(&format!("tests/build-script/schemas/{name}.exp")));
    assert_eq!(
        text(Generator::new().file(&root).file(&other)),
        text(Generator::new().file(&other).file(&root))
    );
}

#[test]
fn a_new_entity_changes_no_file_of_another() {
    let before = schema(DOOR).generate().unwrap();
    let after = schema(&format!("ENTITY arch; rise : REAL; END_ENTITY;{DOOR}"))
        .generate()
        .unwrap();
    let changed = after
        .files()
        .filter(|file| !before.files().any(|it| it == *file));
    let changed: Vec<_> = changed.map(|(path, _)| path).collect();
    assert_eq!(
        changed,
        [
            "entities/arch.rs",
            "entities/mod.rs",
            "schema/attributes.rs",
            "schema/entities.rs",
            "schema/ids.rs"
        ]
    );
}

#[test]
fn inheritance_too_deep_for_rustc_is_refused() {
    let chain = (1..5000).map(|n| format!("ENTITY e{n} SUBTYPE OF (e{}); END_ENTITY;\n", n + 1));
    let source = chain.collect::<String>() + "ENTITY e5000; END_ENTITY;";
    let diagnostics = schema(&source).lint();
    assert!(diagnostics.has_errors());
    assert!(
        diagnostics
            .iter()
            .all(|it| it.message.contains("fewer than 100 supertypes"))
    );
}

#[test]
fn an_entity_links_to_its_publishers_page() {
    let with = |rest: &str| {
        let text = format!("format = 1\n[documentation]\n{rest}");
        outcome(&text, Generator::annotations)
    };
    let plain = with("url = 'https://example.org/{name}.htm'");
    assert!(plain.contains("/// Specification: <https://example.org/door.htm>"));

    let sectioned = "url = 'https://example.org/{section}/{lowercase_name}'\n";
    let listed = with(&format!("{sectioned}sections.openings = ['DOOR', 'gone']"));
    assert!(listed.contains("<https://example.org/openings/door>"));
    assert_eq!(with(sectioned).trim(), "");

    for url in ["example.org", "https://example.org/{nmae}", "https://a> b"] {
        let refusal = with(&format!("url = '{url}'"));
        assert!(
            refusal.contains("not the pattern of a web address"),
            "{url}"
        );
    }
}
