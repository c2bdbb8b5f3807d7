//! The mapping between the releases of a small family, and the differences that it refuses.

use express_codegen::{Family, Generator};

const FIRST: &str = "SCHEMA first;
TYPE binding = ENUMERATION OF (hard, stapled, rolled, other, unknown); END_TYPE;
ENTITY day; ordinal : INTEGER; END_ENTITY;
ENTITY book; heading : STRING; weight : REAL; cover : binding; shelf : OPTIONAL INTEGER; END_ENTITY;
ENTITY pamphlet SUBTYPE OF (book); END_ENTITY;
ENTITY telegram; END_ENTITY;
ENTITY loan; item : OPTIONAL book; note : OPTIONAL telegram; END_ENTITY;
END_SCHEMA;";

const SECOND: &str = "SCHEMA second;
TYPE binding = ENUMERATION OF (hard, soft, other, unknown); END_TYPE;
ENTITY book; cover : binding; title : STRING(80); spine : binding; shelf : OPTIONAL INTEGER; END_ENTITY;
ENTITY loan; item : book; END_ENTITY;
END_SCHEMA;";

const RENAMES: &str = "format = 1\n[attributes]\n'book.heading' = 'title'";

const ANNOTATION: &str = "format = 1
neutral_item = 'UNKNOWN'
other_item = 'OTHER'
no_successor = ['telegram', 'loan.note']
[successors]
pamphlet = 'book'
'binding.STAPLED' = 'SOFT'
[properties]
'book.weight' = 'Shipping.Mass'
[values]
iso_date = ['day']
[conversions]
find_item = ['loan.item']
";

/// The generated text, or the messages of the errors.
fn generate(second: &str, annotation: &str) -> Result<String, Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    let (renames, upgrade) = (
        folder.path().join("any.toml"),
        folder.path().join("upgrade.toml"),
    );
    std::fs::write(&renames, RENAMES).unwrap();
    std::fs::write(&upgrade, annotation).unwrap();
    let family = Family::new()
        .release("crate::first", Generator::new().source("first.exp", FIRST))
        .release(
            "crate::second",
            Generator::new().source("second.exp", second),
        )
        .annotations(renames);
    let generated = family.upgrades(&upgrade, "crate::upgrade");
    generated.map_err(|errors| errors.iter().map(|it| it.message.clone()).collect())
}

#[test]
fn the_mapping_lists_what_changes() {
    insta::assert_snapshot!(generate(SECOND, ANNOTATION).unwrap());
}

#[test]
fn each_difference_that_nothing_covers_is_named() {
    let cases = [
        ("pamphlet = 'book'", "the entity `pamphlet` is removed"),
        (
            "'book.weight' = 'Shipping.Mass'",
            "the attribute `book.weight` is removed",
        ),
        (
            "other_item = 'OTHER'",
            "the type of `book.cover` changes: `binding` lacks the item `ROLLED`",
        ),
        ("neutral_item = 'UNKNOWN'", "`book.spine` is newly required"),
        ("find_item = ['loan.item']", "`loan.item` is newly required"),
    ];
    for (entry, difference) in cases {
        let errors = generate(SECOND, &ANNOTATION.replace(entry, "")).unwrap_err();
        assert_eq!(errors[0], format!("from first to second, {difference}"));
    }
}

#[test]
fn a_type_that_holds_less_must_be_covered() {
    let second = SECOND.replace("STRING(80)", "STRING(80) FIXED");
    assert_eq!(
        generate(&second, ANNOTATION).unwrap_err(),
        ["from first to second, the type of `book.heading` changes: the string gets a fixed width"]
    );
}

#[test]
fn an_entry_that_covers_nothing_is_an_error() {
    let annotation = ANNOTATION.replace("'telegram',", "'telegram', 'book.shelf',");
    assert_eq!(
        generate(SECOND, &annotation).unwrap_err(),
        ["no upgrade needs the entry `book.shelf`"]
    );
}

#[test]
fn an_inverse_that_now_needs_a_member_must_be_covered() {
    let second = SECOND.replace("INTEGER; END", "INTEGER; INVERSE lent : loan FOR item; END");
    let errors = generate(&second, ANNOTATION).unwrap_err();
    assert_eq!(
        errors[0],
        "from first to second, the inverse `book.lent` is newly required"
    );
}
