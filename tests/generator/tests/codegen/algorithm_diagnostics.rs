//! What the generator says about faulty expressions and algorithms. Each test is one run.

use crate::schema;

macro_rules! runs {
    ($($name:ident, generates: $generates:literal, $source:literal;)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(schema($source).generate().is_ok(), $generates);
            insta::assert_snapshot!(stringify!($name), schema($source).lint());
        }
    )*};
}

runs! {
    unknown_names, generates: false, "
        TYPE size = ENUMERATION OF (small, large); END_TYPE;
        ENTITY door; width : REAL; kind : size; next : door;
        WHERE
          widht > 0;
          next.wdith.further > 0;
          kind = size.smal;
          kind <> lrage;
          SELF\\dor.width > SQTR(4);
          door = size;
        END_ENTITY;";
    wrong_calls, generates: false, "
        ENTITY point; x, y : REAL; END_ENTITY;
        PROCEDURE reset(VAR n : INTEGER); n := 0; END_PROCEDURE;
        FUNCTION f(a, b : lenght) : point;
          reset(1);
          rest(a);
          INSERT(a, b);
          f(a, b);
          a := f(nothing) + SIZEOF(a, b) + reset(a) + f;
          RETURN (point(1.0));
        END_FUNCTION;";
    misplaced_statements, generates: false, "
        CONSTANT limit : INTEGER := 3; END_CONSTANT;
        FUNCTION f(n : INTEGER) : INTEGER;
          LOCAL n : REAL; END_LOCAL;
          limit := SELF;
          REPEAT i := 1 TO 3; i := 2; END_REPEAT;
          IF n + 1 THEN ESCAPE; END_IF;
          RETURN;
        END_FUNCTION;
        PROCEDURE p; RETURN (1); END_PROCEDURE;";
    strings_that_name_nothing, generates: true, "
        ENTITY window; frame : frame; END_ENTITY;
        ENTITY frame;
        WHERE
          'TEST.' + 'FRAEM' IN TYPEOF(SELF);
          SIZEOF(['TEST.FRAME', 'TEST.WIDNOW'] * TYPEOF(SELF)) = 1;
          SIZEOF(USEDIN(SELF, 'TEST.WINDOW.FRAMES') + USEDIN(SELF, 'TEST.WINDOWS.FRAME')) = 1;
        END_ENTITY;";
    doubtful_expressions, generates: true, "
        TYPE size = ENUMERATION OF (small, large); END_TYPE;
        TYPE colour = ENUMERATION OF (red); END_TYPE;
        ENTITY wall; height : REAL; END_ENTITY;
        ENTITY door; kind : size;
        WHERE
          SELF.height > 0;
          kind <> red;
          SIZEOF(QUERY(k <* kind | TRUE)) = 0;
        END_ENTITY;";
    a_formula_that_no_instance_needs, generates: true, "
        ENTITY place ABSTRACT SUPERTYPE; DERIVE dim : INTEGER := missing(SELF); END_ENTITY;
        ENTITY point SUBTYPE OF (place); DERIVE SELF\\place.dim : INTEGER := 3; END_ENTITY;";
}

#[test]
fn an_expression_too_long_to_compile_is_refused() {
    let sum = vec!["n"; 10_000].join(" + ");
    let source = format!("FUNCTION f(n : INTEGER) : INTEGER; RETURN ({sum}); END_FUNCTION;");
    let error = schema(&source).generate().unwrap_err().to_string();
    assert!(error.contains("more than 250 operators in a row"));
}
