//! What the parser says about broken input.

use crate::{parse, rendered};

/// Each source is a file of its own.
macro_rules! diagnostics {
    ($($name:ident: $sources:expr;)*) => {$(
        #[test]
        fn $name() {
            let reports = $sources.map(|source| {
                let (parsed, sources) = parse(source);
                assert!(!parsed.diagnostics.is_empty(), "nothing was said about: {source}");
                rendered(&parsed, &sources)
            });
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(reports.join("\n\n"));
            });
        }
    )*};
}

diagnostics! {
    missing_punctuation: [
        "ENTITY point;\n  x : REAL\n  y : REAL;\nEND_ENTITY;",
        "ENTITY point;\n  x REAL;\nEND_ENTITY;",
        "ENTITY point\n  x : REAL;\nEND_ENTITY;",
        "TYPE t = INTEGER; WHERE ok : (SELF > 0; END_TYPE;",
        "TYPE t = ENUMERATION OF (a, b,); END_TYPE;",
        "TYPE t = LIST [1:?] REAL; END_TYPE;",
        "TYPE t = INTEGER; WHERE ok : SELF > ; END_TYPE;",
    ];
    missing_ends: [
        "SCHEMA s;\nENTITY a;\n  x : REAL;\nENTITY b;\nEND_ENTITY;\nEND_SCHEMA;",
        "FUNCTION f : INTEGER;\n  IF a THEN\n    RETURN (1);\nEND_FUNCTION;",
        "SCHEMA s;\nENTITY a;\nEND_ENTITY;",
        "SCHEMA s;\nENTITY a;\n  x : ",
        "END_SCHEMA;",
        "USE FROM other;",
        "(* outer (* inner *)\nENTITY a; END_ENTITY;",
    ];
    quotes: [
        "TYPE t = STRING;\nWHERE\n  a : SELF <> 'one;\n  b : SELF <> 'two';\nEND_TYPE;",
        "TYPE t = STRING;\nWHERE\n  a : SELF <> 'one;\n  b : SELF <> 'two;\nEND_TYPE;",
        "TYPE t = STRING; WHERE SELF <> \"one\"; END_TYPE;",
        "TYPE t = STRING; WHERE SELF <> ‘one’; END_TYPE;",
    ];
    habits_from_other_languages: [
        "PROCEDURE p; a = 1; END_PROCEDURE;",
        "TYPE t = INTEGER; WHERE SELF == 1; END_TYPE;",
        "TYPE t = INTEGER; WHERE SELF != 1; END_TYPE;",
        "TYPE t = INTEGER; WHERE SELF > 0 AND SELF < 9; END_TYPE;",
        "// a remark\nENTITY a; END_ENTITY;",
        "ENTITY a; Type : STRING; END_ENTITY;",
        "ENTITY list; END_ENTITY;",
        "ENTITY fenêtre; END_ENTITY;",
    ];
    impossible_values: [
        "CONSTANT c : INTEGER := 9223372036854775808; END_CONSTANT;",
        "CONSTANT c : REAL := 1.E999; END_CONSTANT;",
        "CONSTANT c : STRING := \"0000D800\"; END_CONSTANT;",
        "TYPE t = INTEGER; WHERE {9 > SELF > 0}; END_TYPE;",
        "TYPE t = INTEGER; WHERE {0 < SELF}; END_TYPE;",
        "TYPE t = SELECT; END_TYPE;",
    ];
    not_express: [
        "",
        "-- only this",
        "ISO-10303-21;\nHEADER;\nENDSEC;",
        "<html><body>403 Forbidden</body></html>",
    ];
    warnings: [
        "ENTITY window\nSUPERTYPE\nSUBTYPE OF (element);\nEND_ENTITY;",
        "TYPE t = ENUMERATION OF (fixed, loose); END_TYPE;",
        "CONSTANT c : STRING := 'café'; END_CONSTANT;",
    ];
}

#[test]
fn each_broken_declaration_is_reported_once_and_the_others_are_kept() {
    let (parsed, sources) = parse(
        "SCHEMA s;
         ENTITY broken; Type : ; END_ENTITY;
         ENTITY first; END_ENTITY;
         FUNCTION outer : INTEGER;
           FUNCTION a : INTEGER; RETURN 1; END_FUNCTION;
           FUNCTION b : INTEGER; RETURN (1); END_FUNCTION;
           RETURN (a);
         END_FUNCTION;
         TYPE second = REAL; END_TYPE;
         FUNCTION unended : INTEGER; RETURN (1);
         ENTITY third; END_ENTITY;
         END_SCHEMA;",
    );
    let lines: Vec<_> = parsed
        .diagnostics
        .iter()
        .map(|it| sources.line_column(it.span().unwrap()).0)
        .collect();
    assert_eq!(lines, [2, 5, 11]);
    let kept: Vec<_> = parsed.file.schemas[0]
        .declarations
        .iter()
        .map(|it| &it.name().text)
        .collect();
    assert_eq!(kept, ["first", "second", "third"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let (parsed, sources) = parse("ENTITY \u{1b}[2J \u{9b}2J \u{7}; END_ENTITY;");
    let report = rendered(&parsed, &sources);
    assert!(report.contains("U+001B"), "{report}");
    assert!(
        !report.contains(|c: char| c.is_control() && c != '\n'),
        "{report:?}"
    );
}

/// Whatever is cut or dropped, the answer is a tree or a diagnostic that can be shown.
#[test]
fn damage_at_any_place_is_survived() {
    let source = "SCHEMA s; (* é *) TYPE t = ENUMERATION OF (a); END_TYPE; FUNCTION f(x : SET [1:?] OF t) : LOGICAL; \
                  CASE x[1] OF a : RETURN ({1. < -2 <= %1} OR ('é' IN [\"00000041\" : 2])); END_CASE; END_FUNCTION; END_SCHEMA;";
    for (at, character) in source.char_indices() {
        let (cut, sources) = parse(&source[..at]);
        assert!(rendered(&cut, &sources).contains("error"), "cut at {at}");
        let (parsed, sources) =
            parse(&[&source[..at], &source[at + character.len_utf8()..]].concat());
        assert_eq!(
            rendered(&parsed, &sources).contains("error:"),
            parsed.has_errors()
        );
    }
}
