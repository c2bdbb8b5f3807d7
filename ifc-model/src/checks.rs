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
    let mut names = Vec::from_iter(built_in().map(|check| check.to_string()));
    for release in Release::all() {
        add_rule_names(release.schema(), &mut names);
    }
    tiny_sort::stable::sort(&mut names);
    names.dedup();
    names
}

fn add_rule_names(schema: SchemaInfo, names: &mut Vec<String>) {
    let mut add = |owner: &str, label: &str| {
        names.push(owner.to_owned());
        names.push(format!("{owner}.{label}"));
    };
    for entity in schema.entities() {
        for rule in entity.where_rules().chain(entity.unique_rules()) {
            add(entity.name(), rule.label);
        }
    }
    for ty in schema.named_types() {
        for rule in ty.where_rules() {
            add(ty.name().unwrap_or_default(), rule.label);
        }
    }
    for name in schema.global_rules() {
        for rule in schema.global_where_rules(name) {
            add(name, rule.label);
        }
    }
}
