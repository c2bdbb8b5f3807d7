//! The Rust for each kind of expression and statement.

use crate::schema;

/// What the cases refer to.
const DECLARATIONS: &str = "
    TYPE size = ENUMERATION OF (small, large); END_TYPE;
    TYPE distance = REAL; END_TYPE;
    TYPE figure = SELECT (point, circle); END_TYPE;
    TYPE anything = SELECT (figure, distance); END_TYPE;
    ENTITY shape; name : OPTIONAL STRING; END_ENTITY;
    ENTITY point SUBTYPE OF (shape); coordinates : LIST OF distance; dim : INTEGER; END_ENTITY;
    ENTITY circle SUBTYPE OF (shape); centre : point; dim : INTEGER; END_ENTITY;";

/// The case, then the code of its algorithms, constants and rules without the `use` lines.
fn compiled(source: &str) -> String {
    let generated = schema(&format!("{source}{DECLARATIONS}"))
        .generate()
        .unwrap();
    assert!(generated.warnings().is_empty(), "{}", generated.warnings());
    let mut text = source.trim().replace("\n        ", "\n") + "\n";
    for (path, code) in generated.files() {
        let is_code = ["schema/functions/", "schema/rules/", "schema/const"];
        if path.ends_with("mod.rs") || !is_code.iter().any(|it| path.starts_with(it)) {
            continue;
        }
        let wanted = |item: &&str| !["use ", "// ", "//!"].iter().any(|it| item.starts_with(it));
        let items = Vec::from_iter(code.trim_end().split("\n\n").filter(wanted));
        if !items.is_empty() {
            text += &format!("\n// ===== {path} =====\n\n{}\n", items.join("\n\n"));
        }
    }
    text
}

macro_rules! constructs {
    ($($name:ident: $source:literal;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(stringify!($name), compiled($source));
        }
    )*};
}

constructs! {
    literals: r#"
        FUNCTION f : LIST OF GENERIC;
          RETURN ([1, -2.5E-9, 'it''s', "000000E9", %101, TRUE, UNKNOWN, ?, PI, CONST_E, small]);
        END_FUNCTION;"#;
    arithmetic: "
        FUNCTION f(i : INTEGER; x : REAL; n : NUMBER) : REAL;
          i := -i + 2 * (i - 1) DIV 3 MOD 4;
          n := n * 2 + i ** 2;
          RETURN (1 / x - (x + i) * x ** 0.5);
        END_FUNCTION;";
    logic: "
        FUNCTION f(a, b : LOGICAL; s : shape) : LOGICAL;
          a := NOT a AND b OR (a XOR b);
          b := EXISTS(s) AND NOT EXISTS(s.name) OR f(b, a, s);
          IF a AND NOT b OR EXISTS(s) THEN RETURN (?); END_IF;
          RETURN (a);
        END_FUNCTION;";
    comparisons: "
        FUNCTION f(i : INTEGER; x : REAL; s : STRING; e : size; p, q : point) : LIST OF LOGICAL;
          RETURN ([i = 1, 0 < x, i >= x, s <> 'a', s LIKE 'a*', e = size.small, e < large,
            p = q, p :=: q, p :<>: q, {0 <= x < 1}, s IN ['a', 'b'], x IN p.coordinates]);
        END_FUNCTION;";
    qualifiers: "
        FUNCTION f(s : shape; g : figure; text : STRING) : LIST OF GENERIC;
          RETURN ([s.name, s\\circle.centre.coordinates[1], s\\point.name, g.dim, text[2:3] + '!']);
        END_FUNCTION;";
    aggregates: "
        FUNCTION f(s : SET OF point; p : point; rows : LIST OF LIST OF REAL) : BAG OF point;
          LOCAL a : ARRAY [0:2] OF INTEGER := [0 : 3]; END_LOCAL;
          s := s + p - [p] * s;
          rows := rows + [1.0, a[0]];
          IF [p] <= s THEN RETURN ([]); END_IF;
          RETURN (s);
        END_FUNCTION;";
    queries: "
        FUNCTION f(s : SET OF point) : LIST OF GENERIC;
          RETURN ([QUERY(p <* s | p.dim = 2), SIZEOF(QUERY(p <* s | TRUE)),
            SIZEOF(QUERY(p <* s | NOT EXISTS(p.name))) = 0, SIZEOF(QUERY(p <* s | p.dim > 2)) >= 1]);
        END_FUNCTION;";
    type_tests: "
        FUNCTION f(x, y : anything; d : distance) : LIST OF GENERIC;
          RETURN (['TEST.' + 'POINT' IN TYPEOF(x), 'other.Figure' IN TYPEOF(x), 'REAL' IN TYPEOF(x),
            SIZEOF(['TEST.POINT', 'TEST.CIRCLE'] * TYPEOF(x)), TYPEOF(x) = TYPEOF(y), TYPEOF(d)]);
        END_FUNCTION;";
    usage: "
        FUNCTION f(p : point; role : STRING) : LIST OF GENERIC;
          RETURN ([USEDIN(p, 'TEST.CIRCLE.' + 'CENTRE')[1].dim, USEDIN(p, ''), USEDIN(p, role), ROLESOF(p)]);
        END_FUNCTION;";
    built_in_functions: "
        FUNCTION f(x : REAL; i : INTEGER; s : STRING; b : BINARY; l : LIST OF REAL) : LIST OF GENERIC;
          RETURN ([ABS(i), ACOS(x), ASIN(x), ATAN(x, 1), BLENGTH(b), COS(x), EXISTS(x), EXP(x),
            FORMAT(x, '8.2F'), HIBOUND(l), HIINDEX(l), LENGTH(s), LOBOUND(l), LOG(x), LOG2(x), LOG10(x),
            LOINDEX(l), NVL(x, 1), ODD(i), SIN(x), SIZEOF(l), SQRT(i), TAN(x), VALUE(s),
            VALUE_IN(l, x), VALUE_UNIQUE(l)]);
        END_FUNCTION;";
    constants_and_constructors: "
        CONSTANT
          unnamed : shape := shape(?);
          origin : point := shape('origin') || point([0.0, 0.0], 2);
        END_CONSTANT;
        FUNCTION f : circle;
          RETURN (unnamed || circle(origin, 2));
        END_FUNCTION;";
    assignments: "
        FUNCTION f(c : circle; l : LIST OF REAL; unused : INTEGER) : anything;
          LOCAL d : distance := 1; never : REAL; END_LOCAL;
          l[1] := d;
          c.centre.coordinates := l;
          ALIAS first FOR c.centre.coordinates[c.dim];
            first := first + 1;
          END_ALIAS;
          IF c.dim = 2 THEN RETURN (c); END_IF;
          RETURN (d);
        END_FUNCTION;";
    conditionals: "
        FUNCTION f(e : size; s : STRING; i : INTEGER) : INTEGER;
          CASE e OF small, large : i := 1; END_CASE;
          CASE s OF 'a' : BEGIN i := 2; ; END; OTHERWISE : i := 3; END_CASE;
          CASE i + 1 OF i * 2 : RETURN (0); 1, 2 : RETURN (1); END_CASE;
          IF i > 2 THEN RETURN (2); ELSE IF i > 1 THEN RETURN (1); END_IF; END_IF;
        END_FUNCTION;";
    loops: "
        FUNCTION f(n : INTEGER) : INTEGER;
          REPEAT i := 1 TO n; n := n + 1; END_REPEAT;
          REPEAT i := n TO 1 BY -2 WHILE i > 3 UNTIL n = 0;
            IF ODD(i) THEN SKIP; END_IF;
            n := n - i;
          END_REPEAT;
          REPEAT x := 0.0 TO 1.0 BY 0.25; IF x > n THEN ESCAPE; END_IF; END_REPEAT;
          REPEAT WHILE n > 9; n := n DIV 2; END_REPEAT;
          RETURN (n);
        END_FUNCTION;";
    procedures: "
        PROCEDURE rotate(VAR l : LIST OF REAL; VAR turns : INTEGER);
          IF SIZEOF(l) = 0 THEN RETURN; END_IF;
          INSERT(l, l[1], SIZEOF(l));
          REMOVE(l, 1);
          turns := turns + 1;
        END_PROCEDURE;
        FUNCTION f(p : point) : point;
          LOCAL turns : INTEGER := 0; END_LOCAL;
          rotate(p.coordinates, turns);
          RETURN (p);
        END_FUNCTION;";
    nested_and_recursive_functions: "
        FUNCTION outer(base : INTEGER) : INTEGER;
          FUNCTION inner(n : INTEGER) : INTEGER; RETURN (n + base); END_FUNCTION;
          RETURN (inner(1));
        END_FUNCTION;
        FUNCTION dimension(s : shape) : INTEGER;
          IF 'TEST.CIRCLE' IN TYPEOF(s) THEN RETURN (dimension(s\\circle.centre)); END_IF;
          RETURN (s\\point.dim);
        END_FUNCTION;";
    locals: "
        FUNCTION f(c : circle; wide : BOOLEAN) : LOGICAL;
          LOCAL half, limit, sum : REAL; step : INTEGER := 0; fits : LOGICAL; END_LOCAL;
          IF NOT EXISTS(c) THEN RETURN (UNKNOWN); ELSE
            IF wide THEN half := 2.0; limit := half * half; ELSE limit := 1.0; END_IF;
            sum := 0.0;
            REPEAT i := 1 TO c.dim;
              step := i - 1;
              sum := sum + step * c.centre.coordinates[i] * c.centre.coordinates[i];
            END_REPEAT;
          END_IF;
          IF sum < limit THEN fits := TRUE; ELSE fits := FALSE; END_IF;
          RETURN (fits);
        END_FUNCTION;";
    paths_and_static_types: "
        ENTITY ring SUBTYPE OF (circle);
          gauge : OPTIONAL size;
          inner, outer : distance;
          marks : LIST OF point;
        WHERE
          hollow : (inner > 0) AND (inner < outer);
          named : NOT EXISTS(gauge) OR (gauge = small) OR EXISTS(name);
          flat : SIZEOF(QUERY(m <* marks | (m.dim <> centre.dim) OR (m.dim > 3))) = 0;
        END_ENTITY;";
    where_and_derive: "
        TYPE share = REAL; WHERE {0 <= SELF <= 1}; END_TYPE;
        ENTITY square SUBTYPE OF (shape);
          side : distance;
        DERIVE
          area : REAL := side * side;
        WHERE
          not_empty : (side > 0) AND (area > 0);
        END_ENTITY;";
    global_rules: "
        RULE one_circle FOR (circle); WHERE wr1 : SIZEOF(circle) <= 1; END_RULE;
        RULE flat FOR (point);
          LOCAL spatial : SET OF point; END_LOCAL;
          spatial := QUERY(p <* point | p.dim = 3);
        WHERE
          few : SIZEOF(spatial) < 9;
          not_all : SIZEOF(spatial) < SIZEOF(point);
        END_RULE;";
}
