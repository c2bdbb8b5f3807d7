//! What a check found.

use std::fmt;
use std::io::{self, Write};

use ifc_model::{Instance, Store};

use super::facet::{Cardinality, Clause};
use super::{Ids, Specification, bcf, document};
use crate::report::{Document, Entry};
use crate::wording::{counted, grouped};

/// The results of checking one model.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report<'a> {
    pub(super) ids: &'a Ids,
    pub(super) model: &'a Store,
    pub(super) verdicts: Vec<Verdict<'a>>,
}

impl<'a> Report<'a> {
    /// One for each specification, in their order.
    pub fn verdicts(&self) -> &[Verdict<'a>] {
        &self.verdicts
    }

    /// Whether every specification passes.
    pub fn is_met(&self) -> bool {
        self.verdicts.iter().all(|it| it.outcome() == Outcome::Pass)
    }

    /// The results in the form that is written as HTML or JUnit XML. It calls the model
    /// `model_name`.
    pub fn to_document(&self, model_name: &str) -> Document {
        document::of(self, model_name)
    }

    /// Writes the failures as a BCF 2.1 archive, which authoring tools open as a list of issues.
    ///
    /// Each broken requirement is an issue that selects its failing elements, up to 1,000 at a
    /// time. An issue has the same GUID in every run. `model_name` is the model's file name.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write_bcf(&self, model_name: &str, out: &mut dyn Write) -> io::Result<()> {
        bcf::write(self, model_name, out)
    }
}

/// How a specification came out. `Display` writes it in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The model meets it. An optional specification that applies to nothing passes too.
    Pass,
    /// The model does not meet it.
    Fail,
    /// The specification has an error, so it cannot pass whatever the model holds.
    Invalid,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Invalid => "invalid",
        })
    }
}

/// The result of one specification.
#[derive(Clone, Debug)]
pub struct Verdict<'a> {
    pub(super) specification: &'a Specification,
    pub(super) applicable: Vec<Instance<'a>>,
    pub(super) failed: Vec<Instance<'a>>,
    pub(super) failures: Vec<Failure<'a>>,
}

impl<'a> Verdict<'a> {
    /// What was checked.
    pub fn specification(&self) -> &'a Specification {
        self.specification
    }

    /// How it came out.
    pub fn outcome(&self) -> Outcome {
        if !self.specification.is_valid() {
            Outcome::Invalid
        } else if self.lacks_elements() || !self.failed.is_empty() {
            Outcome::Fail
        } else {
            Outcome::Pass
        }
    }

    /// The instances that the specification applies to, in file order.
    pub fn applicable(&self) -> &[Instance<'a>] {
        &self.applicable
    }

    /// Those of them that break a requirement, or that are prohibited.
    pub fn failed(&self) -> &[Instance<'a>] {
        &self.failed
    }

    /// Each requirement that an instance breaks: by requirement, and then in file order.
    pub fn failures(&self) -> &[Failure<'a>] {
        &self.failures
    }

    /// The result in a few words, such as "2 of 14 elements fail".
    pub fn summary(&self) -> String {
        if let Some(error) = self.specification.errors().next() {
            return format!("the IDS has an error on line {}", error.line);
        }
        let elements = counted(self.applicable.len(), "element");
        match (
            self.specification.cardinality,
            self.applicable.len(),
            self.failed.len(),
        ) {
            (Cardinality::Prohibited, 0, _) => "the model has no prohibited element".to_owned(),
            (Cardinality::Prohibited, count, _) => {
                format!("the model has {}", counted(count, "prohibited element"))
            }
            (Cardinality::Required, 0, _) => {
                "the model has no such element, but one is required".to_owned()
            }
            (_, 0, _) => "the model has no such element, and needs none".to_owned(),
            (_, 1, 0) => "1 element passes".to_owned(),
            (_, 1, _) => "1 element fails".to_owned(),
            (_, _, 0) => format!("all {elements} pass"),
            (_, _, 1) => format!("1 of {elements} fails"),
            (_, _, failed) => format!("{} of {elements} fail", grouped(failed)),
        }
    }

    /// Whether something must apply, and nothing does.
    pub(super) fn lacks_elements(&self) -> bool {
        self.specification.cardinality == Cardinality::Required && self.applicable.is_empty()
    }

    /// The failures of each requirement that has any.
    pub fn failures_by_requirement(&self) -> impl Iterator<Item = &[Failure<'a>]> {
        self.failures.chunk_by(|a, b| a.position == b.position)
    }
}

/// One requirement that one instance breaks.
#[derive(Clone, Debug)]
pub struct Failure<'a> {
    pub(super) instance: Instance<'a>,
    /// `None` if the instance is prohibited.
    pub(super) clause: Option<&'a Clause>,
    /// Of the clause among all of its specification.
    pub(super) position: usize,
    pub(super) found: String,
}

impl<'a> Failure<'a> {
    /// The instance that fails.
    pub fn instance(&self) -> Instance<'a> {
        self.instance
    }

    /// Its GlobalId, if its entity has one.
    pub fn global_id(&self) -> Option<&'a str> {
        document::global_id(self.instance)
    }

    /// Its name.
    pub fn name(&self) -> Option<&'a str> {
        document::name(self.instance)
    }

    /// What was required, in plain words.
    pub fn required(&self) -> &'a str {
        self.clause
            .map_or("the model must have no such element", |it| &it.wording)
    }

    /// The advice that the IDS gives on this requirement.
    pub fn instructions(&self) -> Option<&'a str> {
        self.clause?.instructions.as_deref()
    }

    /// What the model has instead. It may quote any characters of the model.
    pub fn found(&self) -> &str {
        &self.found
    }
}

/// The entry has no `required`, so that those of one requirement can share theirs.
impl From<&Failure<'_>> for Entry {
    fn from(failure: &Failure<'_>) -> Self {
        Self {
            instance: Some(failure.instance.number()),
            entity: Some(failure.instance.entity_name().to_owned()),
            global_id: failure.global_id().map(str::to_owned),
            name: failure.name().map(str::to_owned),
            line: failure.instance.line(),
            required: None,
            message: failure.found.clone(),
        }
    }
}
