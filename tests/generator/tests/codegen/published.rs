//! The slips that published schemas have.

use express_codegen::Generator;

use crate::{project, schema};

fn published() -> Generator {
    let text = std::fs::read_to_string(project("tests/semantics/schemas/published.exp"));
    Generator::new().source("published.exp", text.unwrap())
}

fn errors(generator: &Generator) -> Vec<String> {
    let diagnostics = generator.lint();
    let errors = diagnostics.iter().filter(|it| it.is_error());
    errors.map(|it| it.message.clone()).collect()
}

#[test]
fn faults_are_errors_that_name_the_way_on() {
    insta::assert_snapshot!(published().generate().unwrap_err());
}

#[test]
fn skipping_lists_each_affected_rule() {
    let generated = published().skip_faulty_rules().generate().unwrap();
    let mut skipped = Vec::from_iter(generated.skipped_rules());
    skipped.sort_unstable();
    let expected = [
        "fleet.known",
        "grade.in_range",
        "truck.bound1",
        "truck.distinct",
        "truck.has_axles",
        "truck.has_wheels",
    ];
    assert_eq!(skipped, expected);
    let warning = "the rule `truck.has_axles` is skipped: it depends on `halve`, which has a fault";
    assert!(generated.warnings().iter().any(|it| it.message == warning));
}

#[test]
fn skipping_does_not_get_around_a_faulty_declaration() {
    let faulty = schema("ENTITY door; lock : key; WHERE 1; END_ENTITY;");
    assert!(!faulty.lint().to_string().contains("--skip-faulty-rules"));
    assert_eq!(errors(&faulty.skip_faulty_rules()).len(), 2);
}

#[test]
fn a_misspelt_attribute_is_not_taken_for_one_that_was_left_out() {
    let reading = |expression: &str| {
        errors(&schema(&format!(
            "TYPE load = SELECT (box); END_TYPE;
            ENTITY box; weight : REAL; END_ENTITY;
            FUNCTION f(x : load; y : box) : LOGICAL; RETURN ({expression}); END_FUNCTION;"
        )))
    };
    assert_eq!(
        reading("x.wieght > 0"),
        ["`load` has no attribute `wieght`"]
    );
    assert_eq!(reading("y.tare > 0"), ["`box` has no attribute `tare`"]);
    assert_eq!(reading("x.tare > 0"), [""; 0]);
    assert_eq!(
        reading("(y.tare > 0) AND ('TEST.PALLET' IN TYPEOF(y))"),
        [""; 0]
    );
}

#[test]
fn missing_schemas_are_reported_alone_and_once() {
    let short_form = schema(
        "USE FROM geometry (point); USE FROM topology; REFERENCE FROM geometry (norm);
        ENTITY corner SUBTYPE OF (vertex); at : point; WHERE norm(at) > 0; END_ENTITY;",
    );
    let expected = ["unknown schema `geometry`", "unknown schema `topology`"];
    assert_eq!(errors(&short_form), expected);
}
