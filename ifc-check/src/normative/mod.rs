//! The rules that buildingSMART's validation service checks beyond the schema.
//!
//! The IFC documentation states many requirements only in prose: that a wall belongs to a storey,
//! or that a closed shell has no hole. The service gives each of these a code, such as `SPS007`.
//! This module checks the same rules offline. Its findings have the kind
//! [`Normative`](FindingKind::Normative), and the rule's code as their check.
//!
//! ```
//! use ifc_check::normative;
//! use ifc_model::ValidateOptions;
//!
//! let model = ifc_model::from_bytes(
//!     "ISO-10303-21; HEADER; FILE_DESCRIPTION((''), '2;1');
//!      FILE_NAME('', '2026-01-01', (''), (''), '', '', ''); FILE_SCHEMA(('IFC4')); ENDSEC;
//!      DATA; #1 = IFCWALL('0tA4DSHd50le6Ov9Yu0I9X', $, 'Lost', $, $, $, $, $, $); ENDSEC;
//!      END-ISO-10303-21;",
//! )?;
//! assert!(model.validate().is_valid());
//!
//! let report = normative::validate(&model, &ValidateOptions::new());
//! assert!(report.findings().iter().any(|finding| finding.check == "SPS007"));
//! # Ok::<(), ifc_model::Error>(())
//! ```

mod budget;
#[rustfmt::skip]
mod generated;
mod geometry;
mod graph;
mod lists;
mod repeats;
mod rules;
mod run;
mod subject;
mod wording;

use std::fmt;

use ifc_model::any::Version;
use ifc_model::checks::Check;
use ifc_model::{FindingKind, Report, Severity, Store, ValidateOptions};

pub use repeats::without_repeats;
use run::Run;
use subject::Subject;

/// Checks everything that the schema says, and then the normative rules.
pub fn validate(model: &Store, options: &ValidateOptions<'_>) -> Report {
    model.validate_with(options).merge(check(model, options))
}

/// Checks the normative rules alone.
///
/// A rule passes over values that break the schema, since plain validation reports those.
pub fn check(model: &Store, options: &ValidateOptions<'_>) -> Report {
    let subject = Subject::new(model);
    let rules = Vec::from_iter(rules().filter(|rule| rule.releases.contains(&subject.version)));
    model.run_checks(options, &rules, |rule, findings| {
        if !findings.ignores(rule.check) {
            run::apply(rule, &subject, findings);
        }
    })
}

/// The rules that are checked, by topic.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    rules::TOPICS.iter().copied().flatten()
}

/// The codes of the service's rules that are not checked. They need the whole EPSG register, or the
/// geometry of alignment curves.
pub fn unchecked() -> impl Iterator<Item = &'static str> {
    ["ALS016", "ALS017", "GRF004", "GRF007", "LIP002"].into_iter()
}

/// Every name that [`validate`] can be told to ignore: those of [`ifc_model::checks::names`], and the
/// codes of the rules.
pub fn check_names() -> Vec<String> {
    let mut names = ifc_model::checks::names();
    names.extend(rules().map(|rule| rule.code().to_owned()));
    names
}

/// One normative rule.
pub struct Rule {
    check: Check,
    statement: &'static str,
    releases: &'static [Version],
    body: fn(&Run<'_>),
}

impl Rule {
    const fn error(code: &'static str, body: fn(&Run<'_>), statement: &'static str) -> Self {
        Self {
            check: Check::error(FindingKind::Normative, code),
            statement,
            releases: Version::ALL,
            body,
        }
    }

    const fn warning(code: &'static str, body: fn(&Run<'_>), statement: &'static str) -> Self {
        Self {
            check: Check::warning(FindingKind::Normative, code),
            ..Self::error(code, body, statement)
        }
    }

    const fn only_in(self, releases: &'static [Version]) -> Self {
        Self { releases, ..self }
    }

    /// The service's code for it, such as `BLT002`.
    pub fn code(&self) -> &'static str {
        self.check.name()
    }

    /// The severity of its findings. The service warns where a rule is only common practice.
    pub fn severity(&self) -> Severity {
        self.check.severity()
    }

    /// What it requires, in a sentence.
    pub fn statement(&self) -> &'static str {
        self.statement
    }

    /// The releases that it holds in.
    pub fn releases(&self) -> &'static [Version] {
        self.releases
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}
