//! What reading and validation find.

mod check;
pub(crate) mod checks;

use std::cmp::Reverse;
use std::fmt;

pub use check::{Check, Detail};

/// How serious a [`Finding`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Severity {
    /// The meaning is clear, or the fault is not the file's.
    Warning,
    /// The file is not valid.
    Error,
}

/// Which sort of check made a [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum FindingKind {
    /// The text departs from its encoding.
    Syntax,
    /// The header is incomplete or wrong.
    Header,
    /// Types, bounds, references, inverses or `UNIQUE`.
    Structure,
    /// A `WHERE` rule or a global rule was `FALSE`.
    Rule,
    /// A rule could not be evaluated.
    Unevaluated,
    /// Deprecation and the like.
    Advice,
    /// A requirement that a standard states in prose, and not in its schema.
    Normative,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Syntax => "syntax",
            Self::Header => "header",
            Self::Structure => "structure",
            Self::Rule => "rule",
            Self::Unevaluated => "unevaluated",
            Self::Advice => "advice",
            Self::Normative => "normative",
        })
    }
}

/// One thing that is wrong with a model.
///
/// `Display` gives one line, with any control characters of the file's text escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Finding {
    /// How serious it is.
    pub severity: Severity,
    /// Which sort of check made it.
    pub kind: FindingKind,
    /// The check that made it: the rule, or a fixed name such as `dangling-reference`.
    pub check: String,
    /// The number of the instance.
    pub instance: Option<u64>,
    /// The instance's entity.
    pub entity: Option<String>,
    /// The instance's identifier, where the schema has a convention for one.
    pub global_id: Option<String>,
    /// The instance's name.
    pub name: Option<String>,
    /// The attribute that holds the value.
    pub attribute: Option<String>,
    /// `Declaration.Label`, after the entity, type or global rule that declares the rule.
    pub rule: Option<String>,
    /// The rule's expression.
    pub constraint: Option<String>,
    /// The line in the file as it was read.
    pub line: Option<u64>,
    /// What is wrong, with the values that broke the constraint.
    pub message: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.severity, self.check)?;
        if let Some(line) = self.line {
            write!(f, " line {line}")?;
        }
        if let Some(instance) = self.instance {
            write!(f, " #{instance}")?;
        }
        for word in [&self.entity, &self.global_id].into_iter().flatten() {
            write!(f, " {}", Printable(word))?;
        }
        if let Some(name) = &self.name {
            write!(f, " '{}'", Printable(name))?;
        }
        write!(f, ": {}", Printable(&self.message))
    }
}

/// Displays text with the characters that would steer a terminal escaped.
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            let reorders = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || reorders {
                c.escape_default().fmt(f)
            } else {
                c.fmt(f)
            }
        })
    }
}

/// The text as displayed, cut off with an ellipsis. Formatting stops there too.
pub fn brief(text: impl fmt::Display) -> String {
    struct Limited(String);

    impl fmt::Write for Limited {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            const LIMIT: usize = 100;
            let fitting = text.floor_char_boundary(LIMIT - self.0.len());
            self.0.push_str(&text[..fitting]);
            if fitting == text.len() {
                Ok(())
            } else {
                Err(fmt::Error)
            }
        }
    }

    let mut limited = Limited(String::new());
    if fmt::write(&mut limited, format_args!("{text}")).is_err() {
        limited.0.push('…');
    }
    limited.0
}

/// `1 member`, `2 members`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How many findings one check made, listed or not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Group {
    /// The severity of its findings.
    pub severity: Severity,
    /// The kind of its findings.
    pub kind: FindingKind,
    /// The [`Finding::check`] of its findings.
    pub check: String,
    /// How many there are.
    pub count: usize,
}

impl Group {
    fn key(&self) -> (Reverse<Severity>, FindingKind, &str) {
        (Reverse(self.severity), self.kind, &self.check)
    }
}

/// The findings on a model, the same on any number of threads.
///
/// Past the [limit](crate::ValidateOptions::max_findings), findings are counted but not listed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Report {
    pub(crate) findings: Vec<Finding>,
    pub(crate) groups: Vec<Group>,
}

impl Report {
    /// The findings by line; those without a line come last.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The counts by check: errors first, then by kind and name.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// How many errors there are, listed or not.
    pub fn errors(&self) -> usize {
        self.count(Severity::Error)
    }

    /// How many warnings there are, listed or not.
    pub fn warnings(&self) -> usize {
        self.count(Severity::Warning)
    }

    /// How many findings are counted but not listed.
    pub fn omitted(&self) -> usize {
        (self.errors() + self.warnings()).saturating_sub(self.findings.len())
    }

    /// Whether there is no error. There may be warnings.
    pub fn is_valid(&self) -> bool {
        self.errors() == 0
    }

    /// The findings and the counts of both reports.
    pub fn merge(mut self, other: Self) -> Self {
        self.findings.extend(other.findings);
        for group in other.groups {
            match self.groups.iter_mut().find(|own| own.key() == group.key()) {
                Some(own) => own.count += group.count,
                None => self.groups.push(group),
            }
        }
        Self::sorted(self.findings, self.groups)
    }

    /// Calls `keep` for each listed finding in order, and drops those that it refuses from the list
    /// and from the counts.
    pub fn retain(&mut self, mut keep: impl FnMut(&Finding) -> bool) {
        for finding in self.findings.extract_if(.., |finding| !keep(finding)) {
            let key = (Reverse(finding.severity), finding.kind, &*finding.check);
            if let Ok(position) = self.groups.binary_search_by_key(&key, Group::key) {
                self.groups[position].count = self.groups[position].count.saturating_sub(1);
            }
        }
        self.groups.retain(|group| group.count > 0);
    }

    pub(crate) fn sorted(mut findings: Vec<Finding>, mut groups: Vec<Group>) -> Self {
        findings.sort_by_cached_key(|finding| finding.line.unwrap_or(u64::MAX));
        tiny_sort::stable::sort_by(&mut groups, |a, b| a.key().cmp(&b.key()));
        Self { findings, groups }
    }

    fn count(&self, severity: Severity) -> usize {
        self.groups
            .iter()
            .filter(|group| group.severity == severity)
            .map(|group| group.count)
            .sum()
    }
}
