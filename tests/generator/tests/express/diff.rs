//! The change log between two schemas.

use express_codegen::Generator;
use express_codegen::diff::Diff;

fn diff(old: &str, new: &str) -> Diff {
    let schema = |name: &str, body: &str| {
        Generator::new().source(name, format!("SCHEMA {name};\n{body}\nEND_SCHEMA;"))
    };
    Diff::new(&schema("v1", old), &schema("v2", new)).unwrap()
}

/// Each snapshot shows both schemas and the log.
macro_rules! logs {
    ($($name:ident: $old:literal => $new:literal)*) => {$(
        #[test]
        fn $name() {
            let [old, new] = [$old, $new].map(|it| it.trim().replace("\n        ", "\n"));
            let log = format!("-- old\n{old}\n\n-- new\n{new}\n\n-- {}", diff(&old, &new));
            insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(log) });
        }
    )*};
}

logs! {
    entities: "
        ENTITY gone; END_ENTITY;
        ENTITY gone_base ABSTRACT; END_ENTITY;
        ENTITY base SUPERTYPE OF (kept ANDOR moved); WHERE sound : EXISTS(SELF); END_ENTITY;
        ENTITY kept SUBTYPE OF (base); END_ENTITY;
        ENTITY moved SUBTYPE OF (base); END_ENTITY;
        ENTITY pair SUPERTYPE OF (left ANDOR right); END_ENTITY;
        ENTITY left SUBTYPE OF (pair); END_ENTITY;
        ENTITY right SUBTYPE OF (pair); END_ENTITY;
    " => "
        ENTITY base ABSTRACT; WHERE sound : EXISTS(SELF); END_ENTITY;
        ENTITY kept SUBTYPE OF (between); END_ENTITY;
        ENTITY between SUBTYPE OF (base); END_ENTITY;
        ENTITY moved; END_ENTITY;
        ENTITY pair SUPERTYPE OF (ONEOF (left, right)); END_ENTITY;
        ENTITY left SUBTYPE OF (pair); END_ENTITY;
        ENTITY right SUBTYPE OF (pair); END_ENTITY;"

    attributes: "
        ENTITY item; id : STRING; owner : STRING; END_ENTITY;
        ENTITY book SUBTYPE OF (item); year : OPTIONAL INTEGER; pages : INTEGER; END_ENTITY;
        ENTITY span; low : REAL; high : REAL; note : STRING; END_ENTITY;
        ENTITY map SUBTYPE OF (item); END_ENTITY;
    " => r"
        ENTITY item; code : STRING; owner : OPTIONAL STRING; END_ENTITY;
        ENTITY book SUBTYPE OF (item); year : INTEGER; isbn : OPTIONAL STRING; pages : INTEGER; END_ENTITY;
        ENTITY span; high : REAL; low : REAL; DERIVE width : REAL := high - low; END_ENTITY;
        ENTITY map SUBTYPE OF (item); DERIVE SELF\item.owner : STRING := 'state'; END_ENTITY;"

    inverses: "
        ENTITY link; source, target : node; END_ENTITY;
        ENTITY node; INVERSE
          tighter : SET OF link FOR source; looser : SET [1:1] OF link FOR target; gone : SET OF link FOR source;
        END_ENTITY;
        ENTITY leaf SUBTYPE OF (node); INVERSE lifted : SET OF link FOR target; END_ENTITY;
    " => "
        ENTITY link; source, target : node; END_ENTITY;
        ENTITY node; INVERSE
          tighter : SET [0:1] OF link FOR source; looser : SET OF link FOR target; lifted : SET OF link FOR target;
          limited : link FOR source;
        END_ENTITY;
        ENTITY leaf SUBTYPE OF (node); END_ENTITY;"

    enumerations_and_selects: "
        TYPE side = ENUMERATION OF (left, right, other); END_TYPE;
        TYPE name = STRING; END_TYPE;
        TYPE choice = SELECT (car, boat, name); END_TYPE;
        TYPE grouped = SELECT (car, boat); END_TYPE;
        ENTITY vehicle; END_ENTITY;
        ENTITY car SUBTYPE OF (vehicle); END_ENTITY;
        ENTITY boat; END_ENTITY;
    " => "
        TYPE side = ENUMERATION OF (right, left, middle); END_TYPE;
        TYPE choice = SELECT (vehicle, boat); END_TYPE;
        TYPE grouped = SELECT (car, afloat); END_TYPE;
        TYPE afloat = SELECT (boat); END_TYPE;
        ENTITY vehicle; END_ENTITY;
        ENTITY car SUBTYPE OF (vehicle); END_ENTITY;
        ENTITY boat; END_ENTITY;"

    rules: "
        TYPE size = REAL; WHERE wr1 : SELF > 0; END_TYPE;
        ENTITY box; a, b : size; UNIQUE ur1 : a;
        WHERE wr1 : a < b; wr2 : fits(a); wr3 : a <> 7; END_ENTITY;
        FUNCTION fits(x : REAL) : BOOLEAN; RETURN (x < 10); END_FUNCTION;
        RULE few FOR (box); WHERE wr1 : SIZEOF(box) < 9; END_RULE;
    " => "
        TYPE size = REAL; WHERE wr1 : SELF >= 0; END_TYPE;
        ENTITY box; a, b : size; UNIQUE ur1 : a, b;
        WHERE wr1 : a > 1; wr2 : a < b; wr4 : fits(a); END_ENTITY;
        FUNCTION fits(x : REAL) : BOOLEAN; RETURN (x < 5); END_FUNCTION;
        RULE few FOR (box); WHERE wr1 : SIZEOF(box) < 5; END_RULE;
        RULE some FOR (box); WHERE wr1 : SIZEOF(box) > 0; END_RULE;"
}

#[test]
fn layout_case_and_the_schema_name_are_no_change() {
    let diff = diff(
        "ENTITY Part; Items : SET OF Part; WHERE Ok : ('V1.PART' IN TYPEOF(SELF)); END_ENTITY;",
        "entity Part;\n items : set [0:?] of PART;\n where ok : 'v2.Part' in typeof(self);\n end_entity;",
    );
    assert_eq!(diff.to_string(), "v1 to v2\n\nNo changes.");
}

#[test]
fn a_new_type_breaks_files_only_if_it_refuses_an_old_value() {
    const TYPES: &str = "
        TYPE positive = REAL; WHERE SELF > 0; END_TYPE;
        TYPE non_negative = REAL; WHERE SELF >= 0.0; END_TYPE;
        TYPE flag = BOOLEAN; END_TYPE;
        TYPE two = ENUMERATION OF (a, b); END_TYPE;
        TYPE three = ENUMERATION OF (a, b, c); END_TYPE;
        TYPE either = SELECT (base, flag); END_TYPE;
        TYPE tree = LIST OF tree; END_TYPE;
        TYPE bush = LIST OF bush; END_TYPE;
        ENTITY base; END_ENTITY;
        ENTITY sub SUBTYPE OF (base); END_ENTITY;";
    // Whether files break from left to right, whether they do from right to left, whether code does.
    for (left, right, expected) in [
        ("BOOLEAN", "flag", (false, false, true)),
        ("BOOLEAN", "LOGICAL", (false, true, true)),
        ("INTEGER", "REAL", (true, true, true)),
        ("REAL", "NUMBER", (false, true, false)),
        ("STRING(8) FIXED", "STRING(10)", (false, true, false)),
        ("positive", "non_negative", (false, true, true)),
        ("two", "three", (false, true, true)),
        ("sub", "base", (false, true, true)),
        ("sub", "either", (false, true, true)),
        ("flag", "either", (true, true, true)),
        (
            "SET [1:2] OF sub",
            "LIST [1:?] OF sub",
            (false, true, false),
        ),
        (
            "ARRAY [0:1] OF REAL",
            "LIST [2:2] OF REAL",
            (false, false, false),
        ),
        ("tree", "bush", (false, false, true)),
    ] {
        let schema = |ty: &str| format!("{TYPES} ENTITY holder; held : {ty}; END_ENTITY;");
        let [forth, back] = [(left, right), (right, left)]
            .map(|(old, new)| diff(&schema(old), &schema(new)).changes()[0].clone());
        assert_eq!(
            (forth.breaks_files, back.breaks_files, forth.breaks_code),
            expected,
            "{left} and {right}"
        );
    }
}

#[test]
fn markdown_keeps_a_rule_inside_its_cell() {
    let entity = |rule: &str| format!("ENTITY e; names : SET OF STRING; {rule} END_ENTITY;");
    let diff = diff(
        &entity(""),
        &entity("WHERE ok : SIZEOF(QUERY(n <* names | n = '`<b>')) = 0;"),
    );
    insta::assert_snapshot!(diff.to_markdown());
}

#[test]
fn one_entity_can_be_picked_and_a_misspelling_gets_a_suggestion() {
    let both = diff("ENTITY window; END_ENTITY;", "ENTITY door; END_ENTITY;");
    let picked = both.clone().only("WINDOW").unwrap();
    assert_eq!(picked.changes().len(), 1);
    assert_eq!(picked.changes()[0].declaration, "window");
    assert!(
        both.only("widow")
            .unwrap_err()
            .to_string()
            .contains("did you mean `window`?")
    );
}
