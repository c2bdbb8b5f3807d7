//! Deep and long input, on the ordinary stack of a test thread. Nothing is timed: parsing that
//! doubled at each level would never end.

use express_parser::MAX_NESTING;

use crate::{expression, parse, tree};

/// Each way to nest: what precedes, one level's opening, the core, its closing, what follows.
const NESTINGS: &[[&str; 5]] = &[
    ["CONSTANT c : t := ", "(", "1", ")", "; END_CONSTANT;"],
    ["CONSTANT c : t := ", "[", "1", "]", "; END_CONSTANT;"],
    ["CONSTANT c : t := ", "a[", "1", ":2]", "; END_CONSTANT;"],
    [
        "CONSTANT c : t := ",
        "a = b + c * d ** -f(",
        "1",
        ").x",
        "; END_CONSTANT;",
    ],
    [
        "CONSTANT c : t := ",
        "{1 < ",
        "1",
        " < 2}",
        "; END_CONSTANT;",
    ],
    [
        "CONSTANT c : t := ",
        "QUERY(a <* b | ",
        "1",
        ")",
        "; END_CONSTANT;",
    ],
    ["TYPE t = ", "LIST OF ", "REAL", "", "; END_TYPE;"],
    [
        "ENTITY e SUPERTYPE OF (",
        "ONEOF (a, ",
        "b",
        ")",
        "); END_ENTITY;",
    ],
    [
        "PROCEDURE p; ",
        "IF a THEN ",
        ";",
        " END_IF;",
        " END_PROCEDURE;",
    ],
    [
        "PROCEDURE p; ",
        "CASE a OF b : ",
        ";",
        " END_CASE;",
        " END_PROCEDURE;",
    ],
    [
        "PROCEDURE p; ",
        "REPEAT; ",
        ";",
        " END_REPEAT;",
        " END_PROCEDURE;",
    ],
    [
        "PROCEDURE p; ",
        "BEGIN a.end := 1; ",
        ";",
        " END;",
        " END_PROCEDURE;",
    ],
    [
        "PROCEDURE p; ",
        "ALIAS a FOR b; ",
        ";",
        " END_ALIAS;",
        " END_PROCEDURE;",
    ],
    ["", "PROCEDURE p; ", "", " END_PROCEDURE;", ""],
];

fn nested([before, open, core, close, after]: [&str; 5], depth: usize) -> String {
    [
        before,
        &open.repeat(depth),
        core,
        &close.repeat(depth),
        after,
    ]
    .concat()
}

#[test]
fn nesting_up_to_the_limit_is_parsed_and_printed() {
    for &nesting in NESTINGS {
        let printed = tree(&nested(nesting, MAX_NESTING - 1)).to_string();
        assert_eq!(tree(&printed).to_string(), printed);
    }
}

#[test]
fn an_error_at_the_deepest_level_is_found() {
    for &[before, open, _, close, after] in NESTINGS {
        let (parsed, _) = parse(&nested([before, open, "@", close, after], MAX_NESTING - 1));
        assert!(
            parsed.diagnostics[0].message.ends_with("found `@`"),
            "{open}"
        );
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for &nesting in NESTINGS {
        for depth in [MAX_NESTING + 1, 100_000] {
            let (parsed, _) = parse(&nested(nesting, depth));
            assert_eq!(
                parsed.diagnostics[0].message, "nested more than 100 levels deep",
                "{nesting:?}"
            );
        }
    }
}

#[test]
fn chains_and_remarks_have_no_limit() {
    for link in [" + a", " * a + a", ".a", "[1]"] {
        let source = format!("a{}", link.repeat(20_000));
        assert_eq!(expression(&source).to_string(), source);
    }
    let remark = nested(["", "(*", "", "*)", "a"], 100_000);
    assert_eq!(expression(&remark).to_string(), "a");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let (parsed, _) = parse(&"ENTITY a; @ END_ENTITY; ".repeat(10_000));
    assert_eq!(parsed.diagnostics.len(), 51);
    assert_eq!(parsed.diagnostics[50].message, "stopped after 50 errors");
}

#[test]
fn a_flood_of_warnings_is_cut_short_and_loses_no_declaration() {
    let (parsed, _) = parse(&"ENTITY a SUPERTYPE; END_ENTITY; ".repeat(60));
    assert_eq!(parsed.file.declarations.len(), 60);
    assert_eq!(parsed.diagnostics.len(), 51);
    assert!(parsed.diagnostics[50].message.contains("first 50 of 60"));
}

#[test]
fn a_long_value_is_not_copied_to_many_names() {
    let (names, value) = ("a, ".repeat(2_000), "1 + ".repeat(2_000));
    let (parsed, _) = parse(&format!(
        "PROCEDURE p; LOCAL {names}a : t := {value}1; END_LOCAL; END_PROCEDURE;"
    ));
    assert!(
        parsed.diagnostics[0]
            .message
            .starts_with("2001 names are too many")
    );
}
