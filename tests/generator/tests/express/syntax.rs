//! The syntax tree of each construct. Each snapshot shows the source, the tree, and the tree printed.

use express_parser::ast::{Declaration, ExprKind};

use crate::outline::outline;
use crate::{expression, parse, tree};

fn describe(source: &str) -> String {
    let file = tree(source);
    let printed = file.to_string();
    assert_eq!(
        outline(&tree(&printed)),
        outline(&file),
        "printing changed the tree"
    );
    let source = source.trim_matches('\n').replace("\n        ", "\n");
    format!(
        "-- source\n{}\n\n-- tree\n{}\n\n-- printed\n{printed}",
        source.trim(),
        outline(&file)
    )
}

macro_rules! constructs {
    ($($name:ident: $source:literal)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(describe($source));
            });
        }
    )*};
}

constructs! {
    schemas_and_interfaces: "
        { iso standard 10303 part(11) version(4) }
        SCHEMA shop 'version 2';
          USE FROM goods (item, crate AS box);
          REFERENCE FROM units;
        END_SCHEMA;
        SCHEMA goods; END_SCHEMA;"

    constants: "
        CONSTANT
          dozen : INTEGER := 12;
          origin : point := point(0.0, 0.0);
        END_CONSTANT;"

    simple_types: "
        TYPE a = BOOLEAN; END_TYPE;
        TYPE b = LOGICAL; END_TYPE;
        TYPE c = NUMBER; END_TYPE;
        TYPE d = REAL(6); END_TYPE;
        TYPE e = STRING(22) FIXED; END_TYPE;
        TYPE f = BINARY(32); END_TYPE;
        TYPE g = INTEGER; WHERE positive : SELF > 0; ODD(SELF); END_TYPE;"

    aggregate_types: "
        TYPE a = ARRAY [-1:1] OF OPTIONAL UNIQUE point; END_TYPE;
        TYPE b = LIST [1:?] OF UNIQUE LIST [2:size] OF REAL; END_TYPE;
        TYPE c = SET OF BAG OF STRING; END_TYPE;"

    enumerations: "
        TYPE side = ENUMERATION OF (left, right); END_TYPE;
        TYPE colour = EXTENSIBLE ENUMERATION; END_TYPE;
        TYPE light = EXTENSIBLE ENUMERATION BASED_ON colour WITH (red, green); END_TYPE;"

    selects: "
        TYPE shape = SELECT (circle, square); END_TYPE;
        TYPE owned = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
        TYPE sold = SELECT BASED_ON owned WITH (car); END_TYPE;
        TYPE same = SELECT BASED_ON owned; END_TYPE;"

    entity_attributes: r"
        ENTITY circle SUBTYPE OF (shape, item);
          x, y : REAL;
          label : OPTIONAL STRING;
          SELF\shape.size RENAMED radius : length;
        DERIVE
          area : REAL := PI * radius ** 2;
          SELF\shape.corners : INTEGER := 0;
        INVERSE
          page : sheet FOR shapes;
          groups : SET [0:?] OF grouping FOR collection.members;
          uses : BAG OF usage FOR used;
        UNIQUE
          place : x, y;
          SELF\item.id;
        WHERE
          visible : radius > 0;
        END_ENTITY;"

    supertypes: "
        ENTITY a ABSTRACT; END_ENTITY;
        ENTITY b ABSTRACT SUPERTYPE SUBTYPE OF (a); END_ENTITY;
        ENTITY c SUPERTYPE OF (ONEOF (d, e) AND f ANDOR g AND (h ANDOR i)); END_ENTITY;"

    subtype_constraints: "
        SUBTYPE_CONSTRAINT kinds FOR vehicle;
          ABSTRACT SUPERTYPE;
          TOTAL_OVER (car, boat);
          ONEOF (car, boat);
        END_SUBTYPE_CONSTRAINT;"

    functions: "
        FUNCTION first(items : AGGREGATE:c OF GENERIC:t; a, b : GENERIC_ENTITY) : GENERIC:t;
          FUNCTION one : INTEGER; RETURN (1); END_FUNCTION;
          CONSTANT two : INTEGER := 2; END_CONSTANT;
          LOCAL i, j : INTEGER := one; found : BOOLEAN; END_LOCAL;
          RETURN (items[i]);
        END_FUNCTION;"

    procedures: "
        PROCEDURE push(VAR stack : LIST OF INTEGER; top : INTEGER);
          INSERT(stack, top, 0);
          tidy;
          RETURN;
        END_PROCEDURE;"

    global_rules: "
        RULE balanced FOR (debit, credit);
          LOCAL gap : INTEGER; END_LOCAL;
          gap := SIZEOF(debit) - SIZEOF(credit);
        WHERE
          even : gap = 0;
        END_RULE;"

    branches: "
        PROCEDURE p;
          IF a THEN ; ELSE b := 1; END_IF;
          CASE side OF
            left, right : BEGIN b := 2; END;
            OTHERWISE : b := 3;
          END_CASE;
        END_PROCEDURE;"

    loops_and_aliases: r"
        PROCEDURE p;
          REPEAT i := 9 TO 1 BY -2 WHILE a UNTIL b; SKIP; END_REPEAT;
          REPEAT UNTIL b; ESCAPE; END_REPEAT;
          ALIAS q FOR line\curve.points[1]; q.x := 0; END_ALIAS;
        END_PROCEDURE;"

    second_edition_words_as_names: "
        ENTITY based_on; with, renamed : extensible; value, length : REAL; END_ENTITY;
        TYPE t = extensible; END_TYPE;"

    remarks: "
        (* outer (* inner *) still outer -- *) ENTITY a; -- tail (* not opened
          b : STRING; (*\"a.b\" a tagged remark, isn't it *)
        WHERE b <> '(* text -- *)';
        END_ENTITY; -- no line end follows"
}

fn describe_expressions(sources: &[&str]) -> String {
    let describe = |source: &&str| {
        let expr = expression(source);
        assert_eq!(outline(&expression(&expr.to_string())), outline(&expr));
        format!("-- {source}\n{}\n", outline(&expr))
    };
    sources.iter().map(describe).collect::<Vec<_>>().join("\n")
}

macro_rules! expressions {
    ($($name:ident: $sources:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(describe_expressions(&$sources));
            });
        }
    )*};
}

expressions! {
    literals: [
        "007", "1.", "2.5e-3", "1.E20", "%0110", "'it''s'", "''", "\"000000E90001F600\"",
        "[true, False, UNKNOWN, ?, SELF, PI, CONST_E]",
    ];
    precedence: [
        "a + b * c ** d", "a - b - c", "a - (b - c)", "-a ** 2", "NOT a.b AND c",
        "a OR b AND c XOR d", "a = b OR c", "a IN b + c", "a DIV b MOD c / d", "a() || b(1)",
        "a :=: b", "a:<>:b", "a LIKE 'x#'", "1. AND x",
    ];
    qualifiers: [r"SELF\a.b[1][2:n].c", "f(x).y", "side.left", "a.type"];
    collections: ["[]", "[a, 0 : n]", "{0 <= x + 1 < 10}", "QUERY(p <* a + b | p.x > 0)"];
}

#[test]
fn keywords_match_in_any_case_and_names_keep_theirs() {
    let file = tree("Entity Order_Line; Notes : optional LiSt of Settings; eNd_EnTiTy;");
    assert_eq!(
        file.to_string(),
        "ENTITY Order_Line;\n  Notes : OPTIONAL LIST OF Settings;\nEND_ENTITY;"
    );
}

#[test]
fn spans_cover_what_was_written_and_no_blanks() {
    let source = "(* é *) ENTITY e;\n  a : LIST OF REAL ;\nWHERE\n  ok  : (a + 1) * f(x) [1]  (* r *) ;\nEND_ENTITY;  ";
    let (parsed, sources) = parse(source);
    let Declaration::Entity(entity) = &parsed.file.declarations[0] else {
        panic!("not an entity")
    };
    let rule = &entity.where_rules[0];
    let ExprKind::Chain { first, rest } = &rule.expr.kind else {
        panic!("not a chain")
    };
    let label = rule.label.as_ref().unwrap().span;
    let spans = [
        entity.explicit[0].span,
        entity.explicit[0].ty.span,
        label,
        rule.expr.span,
        first.span,
        rest[0].1.span,
    ];
    assert_eq!(
        spans.map(|span| &source[span.range()]),
        [
            "a : LIST OF REAL ;",
            "LIST OF REAL",
            "ok",
            "(a + 1) * f(x) [1]",
            "a + 1",
            "f(x) [1]"
        ]
    );
    assert_eq!(sources.line_column(entity.span), (1, 9));
    assert_eq!(sources.line_column(label), (4, 3));
}
