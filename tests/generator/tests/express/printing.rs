//! The printer's brackets and line breaks.

use crate::outline::outline;
use crate::{expression, tree};

#[test]
fn brackets_stay_where_they_matter_or_help() {
    for (source, printed) in [
        ("((a)) + (b * c)", "a + b * c"),
        ("(a + b) * c", "(a + b) * c"),
        ("a / (b / c)", "a / (b / c)"),
        ("-(a ** 2)", "-(a ** 2)"),
        ("-(-a)", "-(-a)"),
        ("a - (-b)", "a - -b"),
        ("NOT(EXISTS(a))", "NOT EXISTS(a)"),
        ("a OR b AND c", "a OR (b AND c)"),
        ("{(a = b) < c <= d}", "{(a = b) < c <= d}"),
        ("1.e-7 + 100.", "1.0E-7 + 100.0"),
        ("\"0000004100000027\"", "'A'''"),
        ("'a\tb'", "\"000000610000000900000062\""),
    ] {
        assert_eq!(expression(source).to_string(), printed);
    }
}

#[test]
fn long_expressions_break_at_the_loosest_operator_first() {
    let rule = expression(
        "NOT EXISTS(kind) OR (kind <> kinds.custom) OR ((kind = kinds.custom) AND EXISTS(label) \
         AND (SIZEOF(QUERY(part <* parts | 'SHOP.BOLT' IN TYPEOF(part))) = 0))",
    );
    let wrapped = rule.wrapped(48);
    insta::assert_snapshot!(wrapped);
    assert!(wrapped.lines().all(|line| line.len() <= 48));
    assert_eq!(outline(&expression(&wrapped)), outline(&rule));
}

/// Every operator against every other, grouped both ways.
#[test]
fn any_nesting_of_operators_survives_printing() {
    let operators = express_parser::ast::BinaryOp::ALL
        .iter()
        .map(|op| op.symbol());
    for outer in operators.clone() {
        for inner in operators.clone() {
            for source in [
                format!("(a {inner} -b) {outer} c"),
                format!("a {outer} (NOT b {inner} c)"),
            ] {
                let expr = expression(&source);
                for printed in [expr.to_string(), expr.wrapped(1)] {
                    assert_eq!(outline(&expression(&printed)), outline(&expr), "{source}");
                }
            }
        }
    }
}

#[test]
fn the_window_subset_survives_printing() {
    let file = tree(include_str!("../../../../schemas/window_subset.exp"));
    assert_eq!(outline(&tree(&file.to_string())), outline(&file));
}
