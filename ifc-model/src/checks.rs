//! The registry of checks: what a [`Finding::check`](crate::Finding::check) can be, and what
//! [`ValidateOptions::ignore`](crate::ValidateOptions::ignore) takes.
//!
//! To add checks of your own, give them to [`Store::run_checks`](crate::Store::run_checks):
//!
//! ```
//! use ifc_model::checks::Check;
//! use ifc_model::{FindingKind, Report, Store, ValidateOptions};
//!
//! const NO_AUTHOR: Check = Check::warning(FindingKind::Advice, "no-author");
//!
//! fn house_rules(model: &Store) -> Report {
//!     model.run_checks(&ValidateOptions::new(), &[NO_AUTHOR], |&check, findings| {
//!         if model.header().author.is_empty() {
//!             findings.add(check, None, || "the header names no author");
//!         }
//!     })
//! }
//! ```

use express_runtime::family::{BUILT_IN_CHECKS, declare_checks};
pub use express_runtime::family::{Check, Detail, Findings};

use crate::Release;
use crate::reflect::SchemaInfo;

declare_checks! {
    /// The checks that are particular to IFC.
    OWN_CHECKS;

    SCHEMA_NAME = warning(Header, "schema-name");
    GLOBAL_ID_FORM = error(Structure, "global-id-form");
    WINDOW_LININGS = warning(Advice, "window-linings");
    WINDOW_NO_PROFILE = warning(Advice, "window-no-profile");
    WINDOW_NOT_CONTAINED = warning(Advice, "window-not-contained");
    WINDOW_OFFSETS = warning(Advice, "window-offsets");
    WINDOW_OVERRIDES_TYPE = warning(Advice, "window-overrides-type");
    WINDOW_PANEL_GAP = warning(Advice, "window-panel-gap");
    WINDOW_PANELS = warning(Advice, "window-panels");
    WINDOW_PROFILE_TYPE = warning(Advice, "window-profile-type");
    WINDOW_PROPERTY_TYPE = warning(Advice, "window-property-type");
    WINDOW_SCALED = warning(Advice, "window-scaled");
    WINDOW_USER_DEFINED_PARTITIONING = warning(Advice, "window-user-defined-partitioning");
    WINDOW_ZERO_LINING = warning(Advice, "window-zero-lining");
}

/// Every check of reading and validation that is not a rule of a schema. A name that has both
/// severities occurs twice.
pub fn built_in() -> impl Iterator<Item = Check> {
    BUILT_IN_CHECKS.iter().chain(OWN_CHECKS).copied()
}

/// Every name that validation can be told to ignore, sorted: those of the built-in checks, each rule
/// of each release as `Declaration.Label`, and each declaration that has a rule.
pub fn names() -> Vec<String> {
    let rules = Release::all().flat_map(|release| rule_names(release.schema()));
    let mut names = Vec::from_iter(built_in().map(|check| check.to_string()).chain(rules));
    tiny_sort::stable::sort(&mut names);
    names.dedup();
    names
}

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
