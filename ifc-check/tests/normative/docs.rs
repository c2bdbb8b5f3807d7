//! The docs list exactly the checks that the library has.

use std::collections::BTreeSet;

use ifc_check::normative::{self, Rule};
use ifc_model::any::Version;

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../docs/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn row(rule: &Rule) -> String {
    let releases = match rule.releases() {
        [Version::Ifc2x3] => "IFC2X3",
        [Version::Ifc2x3, Version::Ifc4] => "before 4.3",
        [Version::Ifc4, Version::Ifc4x3] => "since IFC4",
        [Version::Ifc4x3] => "4.3",
        _ => "all",
    };
    let (code, severity, statement) = (rule.code(), rule.severity(), rule.statement());
    format!("| `{code}` | {severity} | {releases} | {statement} |")
}

/// The rows of the tables whose heading starts like that.
fn rows<'p>(page: &'p str, heading: &'p str) -> impl Iterator<Item = &'p str> {
    // What a conversion loses is no finding of validation.
    let is_wanted = move |it: &&str| it.starts_with(heading) && !it.contains("`--lossy`");
    (page.split("\n\n").filter(is_wanted)).flat_map(|table| table.lines().skip(2))
}

#[test]
fn each_rule_has_its_row() {
    let page = page("normative-rules");
    let documented = BTreeSet::from_iter(rows(&page, "| Code | Severity |").map(str::to_owned));
    let wanted = BTreeSet::from_iter(normative::rules().map(row));
    assert_eq!(
        Vec::from_iter(documented.symmetric_difference(&wanted)),
        [""; 0]
    );
    for code in normative::unchecked() {
        assert!(page.contains(&format!("| `{code}` |")), "{code}");
    }
}

#[test]
fn each_built_in_check_has_its_row() {
    let pages = ["validation", "windows", "ifcxml"].map(page).join("\n\n");
    let names =
        rows(&pages, "| Check |").filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    let documented = BTreeSet::from_iter(names.filter(|name| !name.contains('.')));
    let built_in = ifc_model::checks::built_in().map(|check| check.name());
    assert_eq!(documented, BTreeSet::from_iter(built_in));
}
