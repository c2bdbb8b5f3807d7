//! The Rust for each kind of declaration. Each snapshot starts with its EXPRESS.

use crate::{listing, schema, tidy};

macro_rules! constructs {
    ($($name:ident: $shown:expr, $source:literal;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(stringify!($name), translation($source, &$shown));
        }
    )*};
}

fn translation(source: &str, shown: &[&str]) -> String {
    let generated = schema(source).generate().unwrap();
    let files = shown.iter().map(|wanted| {
        let found = generated
            .files()
            .find(|(path, _)| path.strip_suffix(".rs") == Some(wanted));
        found.unwrap_or_else(|| panic!("no {wanted} in {generated:?}"))
    });
    let tables = generated.files().filter(|(path, _)| {
        shown.iter().any(|wanted| match *path {
            "schema/entities.rs" | "schema/attributes.rs" => wanted.starts_with("entities/"),
            "schema/types.rs" => wanted.starts_with("types/"),
            _ => false,
        })
    });
    format!("{}\n\n{}", tidy(source), listing(files.chain(tables)))
}

constructs! {
    module_root: ["mod", "schema/mod", "schema/ids", "schema/items", "entities/mod", "types/mod", "rules/mod"], "
        TYPE side = ENUMERATION OF (left, right); END_TYPE;
        ENTITY door;
          hinge : side;
        WHERE
          is_left : hinge = side.left;
        END_ENTITY;";

    simple_attributes: ["entities/sample"], "
        ENTITY sample;
          count : INTEGER;
          mass : OPTIONAL REAL(6);
          amount : NUMBER;
          sealed : BOOLEAN;
          approved : LOGICAL;
          code : STRING(8) FIXED;
          mask : BINARY(32);
          previous : OPTIONAL sample;
        UNIQUE
          one_code : code;
          count, mask;
        END_ENTITY;";

    aggregates: ["entities/mesh"], "
        CONSTANT corners : INTEGER := 3; END_CONSTANT;
        ENTITY mesh;
          size : INTEGER;
          faces : LIST [1:?] OF LIST [corners:corners] OF UNIQUE INTEGER;
          weights : ARRAY [1:size] OF OPTIONAL REAL;
          tags : SET OF STRING;
          parts : OPTIONAL BAG [0:2] OF mesh;
        END_ENTITY;";

    defined_types: ["types/label", "types/radius", "types/outline"], "
        TYPE label = STRING(255); END_TYPE;
        TYPE distance = REAL; END_TYPE;
        TYPE radius = distance; END_TYPE;
        TYPE outline = LIST [3:?] OF distance; END_TYPE;";

    enumeration: ["types/side"], "
        TYPE side = ENUMERATION OF (left, right, both_sides); END_TYPE;";

    select_of_entities: ["types/actor"], "
        TYPE actor = SELECT (person, company); END_TYPE;
        ENTITY person; END_ENTITY;
        ENTITY company; END_ENTITY;";

    nested_select: ["types/content", "types/measure"], "
        TYPE content = SELECT (measure, label, picture); END_TYPE;
        TYPE measure = SELECT (mass, count); END_TYPE;
        TYPE mass = REAL; END_TYPE;
        TYPE count = INTEGER; END_TYPE;
        TYPE label = STRING; END_TYPE;
        ENTITY picture; END_ENTITY;";

    extensible_types: ["types/colour", "types/subject", "types/unused"], "
        TYPE colour = EXTENSIBLE ENUMERATION OF (red); END_TYPE;
        TYPE ink = ENUMERATION BASED_ON colour WITH (cyan); END_TYPE;
        TYPE subject = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
        TYPE print_subject = SELECT BASED_ON subject WITH (page); END_TYPE;
        TYPE unused = EXTENSIBLE SELECT; END_TYPE;
        ENTITY page; END_ENTITY;";

    inheritance: ["entities/shape", "entities/circle"], "
        ENTITY shape ABSTRACT SUPERTYPE OF (ONEOF (circle, square));
          name : STRING;
        END_ENTITY;
        ENTITY circle SUBTYPE OF (shape); radius : REAL; END_ENTITY;
        ENTITY square SUBTYPE OF (shape); END_ENTITY;";

    diamond: ["entities/amphibian"], "
        ENTITY vehicle; name : STRING; END_ENTITY;
        ENTITY car SUBTYPE OF (vehicle); speed : REAL; END_ENTITY;
        ENTITY boat SUBTYPE OF (vehicle); speed : REAL; draught : REAL; END_ENTITY;
        ENTITY amphibian SUBTYPE OF (car, boat); END_ENTITY;";

    subtype_constraint: ["entities/person"], "
        ENTITY person; END_ENTITY;
        ENTITY adult SUBTYPE OF (person); END_ENTITY;
        ENTITY child SUBTYPE OF (person); END_ENTITY;
        ENTITY pupil SUBTYPE OF (person); END_ENTITY;
        SUBTYPE_CONSTRAINT ages FOR person;
          ABSTRACT SUPERTYPE;
          TOTAL_OVER (adult, child);
          ONEOF (adult, child AND pupil);
        END_SUBTYPE_CONSTRAINT;";

    redeclarations: ["entities/square"], "
        ENTITY rectangle;
          width : OPTIONAL NUMBER;
          height : REAL;
        END_ENTITY;
        ENTITY square SUBTYPE OF (rectangle);
          SELF\\rectangle.width RENAMED side : INTEGER;
        DERIVE
          SELF\\rectangle.height : REAL := side;
        END_ENTITY;";

    inverse_attributes: ["entities/door"], "
        ENTITY room; doors : SET OF door; END_ENTITY;
        ENTITY frame; holds : door; END_ENTITY;
        ENTITY door;
        INVERSE
          rooms : SET [1:2] OF room FOR doors;
          held_by : frame FOR holds;
        END_ENTITY;";

    colliding_names: ["entities/mod", "entities/option"], "
        ENTITY option;
          id : STRING;
          match : list_;
        END_ENTITY;
        ENTITY list_; END_ENTITY;
        ENTITY list_view; END_ENTITY;";
}
