//! The names that `--ignore` takes.

use ifc_model::Release;
use ifc_model::reflect::SchemaInfo;
use ifc_model::reflect::did_you_mean;

use crate::output;

/// The checks that are no rule of a schema. docs/validation.md describes each.
const BUILT_IN: &[&str] = &[
    "abstract-entity",
    "aggregate-bounds",
    "ambiguous-comma",
    "attribute-count",
    "broken-escape",
    "complex-instance",
    "damaged-value",
    "dangling-reference",
    "decimal-comma",
    "deprecated",
    "derived-marker",
    "enumeration-item",
    "escape-form",
    "file-encoding",
    "global-id-form",
    "guessed-encoding",
    "header-records",
    "header-values",
    "instance-number",
    "integer-for-real",
    "integer-range",
    "inverse-cardinality",
    "lower-case",
    "missing-semicolon",
    "kept-placeholder",
    "missing-value",
    "padding",
    "part-order",
    "real-form",
    "repeated-id",
    "repeated-member",
    "schema-name",
    "sections",
    "split-token",
    "subtype-combination",
    "trailing-text",
    "truncated",
    "undecodable-text",
    "unescaped-text",
    "unknown-entity",
    "unreadable-header",
    "unreadable-record",
    "unsupported",
    "void-anchor",
    "void-signature",
    "width",
    "window-linings",
    "window-no-profile",
    "window-not-contained",
    "window-offsets",
    "window-overrides-type",
    "window-panel-gap",
    "window-panels",
    "window-profile-type",
    "window-property-type",
    "window-scaled",
    "window-user-defined-partitioning",
    "window-zero-lining",
    "wrong-type",
    "xml-binary-form",
    "xml-conflict",
    "xml-inverse",
    "xml-reference-content",
    "xml-rows",
    "xml-stray-text",
    "xml-undefined-id",
    "xml-unknown",
];

/// Warns of each name that no check of any release has.
pub fn warn_of_unknown(names: &[String]) {
    if names.is_empty() {
        return;
    }
    let rules = Release::all().flat_map(|release| rule_names(release.schema()));
    let known = Vec::from_iter(BUILT_IN.iter().map(|&name| name.to_owned()).chain(rules));
    for name in names {
        if !known.iter().any(|check| check.eq_ignore_ascii_case(name)) {
            let hint = did_you_mean(name, &known);
            output::warning(format_args!("--ignore {name} names no rule or check{hint}"));
        }
    }
}

/// Each rule as `Declaration.Label`, and each declaration that has one.
fn rule_names(schema: SchemaInfo) -> Vec<String> {
    let of_entities = schema.entities().flat_map(|entity| {
        let rules = entity.where_rules().chain(entity.unique_rules());
        rules.map(move |rule| (entity.name(), rule.label))
    });
    let of_types = schema.named_types().flat_map(|ty| {
        ty.where_rules()
            .map(move |rule| (ty.name().unwrap_or_default(), rule.label))
    });
    let global = schema.global_rules().flat_map(|name| {
        schema
            .global_where_rules(name)
            .map(move |rule| (name, rule.label))
    });
    let rules = of_entities.chain(of_types).chain(global);
    rules
        .flat_map(|(owner, label)| [owner.to_owned(), format!("{owner}.{label}")])
        .collect()
}
