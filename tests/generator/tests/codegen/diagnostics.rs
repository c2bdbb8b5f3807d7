//! What the resolver says about faulty declarations. Each test is one run.

use express_codegen::Generator;

use crate::{schema, tidy};

macro_rules! faults {
    ($($name:ident: $source:literal;)*) => {$(
        #[test]
        fn $name() {
            let diagnostics = schema($source).lint();
            assert!(diagnostics.has_errors());
            assert_eq!(schema($source).generate().unwrap_err().to_string(), diagnostics.to_string());
            insta::assert_snapshot!(stringify!($name), diagnostics);
        }
    )*};
}

faults! {
    unknown_names: "
        TYPE label = STRING; END_TYPE;
        TYPE choice = SELECT (label, widnow); END_TYPE;
        ENTITY window SUBTYPE OF (label);
          name, tag : lable;
          size : area;
        UNIQUE
          nmae;
        END_ENTITY;
        FUNCTION area : REAL; RETURN (1.0); END_FUNCTION;
        RULE few FOR (windows); WHERE TRUE; END_RULE;";

    duplicate_names: "
        TYPE side = ENUMERATION OF (left, right, LEFT); END_TYPE;
        ENTITY Side; END_ENTITY;
        ENTITY door;
          width, Width : REAL;
        WHERE
          wr1 : width > 0;
          WR1 : width < 9;
        END_ENTITY;";

    cycles: "
        ENTITY a SUBTYPE OF (c); END_ENTITY;
        ENTITY b SUBTYPE OF (a); END_ENTITY;
        ENTITY c SUBTYPE OF (b); END_ENTITY;
        ENTITY d SUBTYPE OF (d); END_ENTITY;
        TYPE e = f; END_TYPE;
        TYPE f = e; END_TYPE;
        TYPE g = EXTENSIBLE SELECT BASED_ON h; END_TYPE;
        TYPE h = EXTENSIBLE SELECT BASED_ON g; END_TYPE;";

    inverses: "
        ENTITY room;
          doors : SET OF door;
          name : STRING;
        DERIVE
          main_door : door := doors[1];
        END_ENTITY;
        ENTITY door;
        INVERSE
          a : SET OF room FOR dors;
          b : SET OF room FOR main_door;
          c : SET OF room FOR name;
          d : SET OF room FOR door.doors;
        END_ENTITY;";

    redeclarations: "
        ENTITY shape;
          name, tag, note : STRING;
        END_ENTITY;
        ENTITY circle SUBTYPE OF (shape);
          SELF\\shape.name : OPTIONAL STRING;
          SELF\\shape.nome : STRING;
          SELF\\circle.tag : STRING;
          note : STRING;
        END_ENTITY;";

    types_and_limits: "
        ENTITY page SUPERTYPE OF (book);
          lines : LIST [3:2] OF STRING(0);
        END_ENTITY;
        ENTITY book; END_ENTITY;
        TYPE sheet = page; END_TYPE;
        TYPE closed = ENUMERATION OF (a); END_TYPE;
        TYPE wider = ENUMERATION BASED_ON closed WITH (b); END_TYPE;
        TYPE things = EXTENSIBLE GENERIC_ENTITY SELECT (page, closed); END_TYPE;";
}

#[test]
fn interfaces() {
    let resources = "
        SCHEMA geometry;
        ENTITY point; END_ENTITY;
        ENTITY line; END_ENTITY;
        FUNCTION norm : REAL; RETURN (1.0); END_FUNCTION;
        END_SCHEMA;";
    let root = "
        SCHEMA drawing;
        USE FROM geometry (piont, line, norm);
        ENTITY line; END_ENTITY;
        END_SCHEMA;";
    let lint = |root: &str| {
        let generator = Generator::new().source("drawing.exp", tidy(root));
        generator.source("geometry.exp", tidy(resources)).lint()
    };
    let misspelt = root.replace("geometry", "geomtery");
    insta::assert_snapshot!(format!("{}\n\n{}", lint(root), lint(&misspelt)));
}

#[test]
fn a_block_without_its_schema_can_be_linted() {
    let block = Generator::new()
        .source("block.exp", "ENTITY a SUBTYPE OF (b); END_ENTITY;")
        .lint();
    assert!(!block.has_errors());
    assert!(block.to_string().contains("only its syntax is checked"));
}

#[test]
fn choice_of_root() {
    let two = Generator::new().source(
        "two.exp",
        "SCHEMA a; END_SCHEMA;\nSCHEMA second; END_SCHEMA;",
    );
    assert!(two.lint().is_empty());
    assert_eq!(
        two.clone().root("SECOND").generate().unwrap().schema_name(),
        "second"
    );
    let errors = [
        two.generate(),
        two.clone().root("secnod").generate(),
        Generator::new().generate(),
        Generator::new()
            .source("bare.exp", "ENTITY a; END_ENTITY;")
            .generate(),
    ];
    insta::assert_snapshot!(
        errors
            .map(|error| error.unwrap_err().to_string())
            .join("\n\n")
    );
}
