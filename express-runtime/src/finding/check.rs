//! What a check says about itself and about each of its findings.

use std::fmt;

use super::{FindingKind, Severity};

/// What makes findings, and what they are grouped and ignored by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Check {
    pub(crate) severity: Severity,
    pub(crate) kind: FindingKind,
    name: &'static str,
    pub(crate) label: Option<&'static str>,
    /// Whether only its first finding counts.
    pub(crate) is_once: bool,
}

impl Check {
    /// A built-in check whose findings are errors. The name is in kebab case.
    pub const fn error(kind: FindingKind, name: &'static str) -> Self {
        Self {
            severity: Severity::Error,
            kind,
            name,
            label: None,
            is_once: false,
        }
    }

    /// A built-in check whose findings are warnings.
    pub const fn warning(kind: FindingKind, name: &'static str) -> Self {
        Self {
            severity: Severity::Warning,
            kind,
            name,
            label: None,
            is_once: false,
        }
    }

    /// Turns a check that is named after a declaration into that declaration's rule.
    pub const fn labelled(self, label: &'static str) -> Self {
        Self {
            label: Some(label),
            ..self
        }
    }

    /// Its name, which for a rule of a schema is that of the declaration.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// The kind of its findings.
    pub const fn kind(self) -> FindingKind {
        self.kind
    }

    /// The severity of its findings.
    pub const fn severity(self) -> Severity {
        self.severity
    }

    pub(crate) const fn once(self) -> Self {
        Self {
            is_once: true,
            ..self
        }
    }

    pub(crate) fn is_named(self, name: &str) -> bool {
        let (declaration, label) = name
            .split_once('.')
            .map_or((name, None), |(a, b)| (a, Some(b)));
        let has_label = |label: &str| {
            self.label
                .is_some_and(|own| own.eq_ignore_ascii_case(label))
        };
        self.name.eq_ignore_ascii_case(declaration) && label.is_none_or(has_label)
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        self.label.map_or(Ok(()), |label| write!(f, ".{label}"))
    }
}

/// The part of a finding that its check and its instance do not give.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Detail {
    /// See [`Finding::message`](crate::Finding::message).
    pub message: String,
    /// See [`Finding::attribute`](crate::Finding::attribute).
    pub attribute: Option<&'static str>,
    /// See [`Finding::constraint`](crate::Finding::constraint).
    pub constraint: Option<String>,
    /// A more exact line than the instance's.
    pub line: Option<u64>,
    /// The number of a record that is no instance.
    pub number: Option<u64>,
}

impl Detail {
    /// Names the attribute that holds the value at fault.
    #[must_use]
    pub fn with_attribute(self, attribute: &'static str) -> Self {
        Self {
            attribute: Some(attribute),
            ..self
        }
    }
}

impl From<String> for Detail {
    fn from(message: String) -> Self {
        Self {
            message,
            ..Self::default()
        }
    }
}

impl From<&str> for Detail {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}
