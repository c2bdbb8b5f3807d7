//! Faults of an IDS file, and where they are.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use ifc_model::Severity;

/// A fault in an IDS file that leaves the rest of it usable. `Display` writes
/// `file:line: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(super) severity: Severity,
    pub(super) file: Arc<Path>,
    pub(super) line: u64,
    pub(super) message: String,
}

impl Problem {
    /// An error keeps its specification from ever passing. A warning changes no result.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The IDS file.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The line on which the faulty element starts.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// What is wrong. It may quote any characters of the file.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.file.display(), self.line, self.message)
    }
}

impl std::error::Error for Problem {}
