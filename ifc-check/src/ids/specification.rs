//! One specification: what it applies to, and what it requires.

use std::path::Path;
use std::sync::Arc;

use ifc_model::{Release, Severity};

use super::Problem;
use super::facet::{Cardinality, Clause, EntityFacet, Facet};

/// The file that specifications come from.
#[derive(Debug)]
pub(super) struct Source {
    pub file: Arc<Path>,
    pub title: String,
}

/// Selects instances of a model, and says what they must have.
#[derive(Clone, Debug)]
pub struct Specification {
    pub(super) source: Arc<Source>,
    pub(super) line: u64,
    pub(super) name: String,
    pub(super) identifier: Option<String>,
    pub(super) description: Option<String>,
    pub(super) instructions: Option<String>,
    /// Those that it is written for. They guide the audit, and change no result.
    pub(super) releases: Vec<Release>,
    /// Whether something must, may or must not apply.
    pub(super) cardinality: Cardinality,
    pub(super) applicability: Vec<Clause>,
    pub(super) requirements: Vec<Clause>,
    pub(super) problems: Vec<Problem>,
}

impl Specification {
    /// Its name, which need not be unique.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The code that its author gave it.
    pub fn identifier(&self) -> Option<&str> {
        self.identifier.as_deref()
    }

    /// What its author says it is for.
    pub fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// Its author's advice to the modeller.
    pub fn instructions(&self) -> Option<&str> {
        self.instructions.as_deref()
    }

    /// The IDS file that has it.
    pub fn file(&self) -> &Path {
        &self.source.file
    }

    /// The line on which it starts.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The conditions that select an instance, in plain words. All of them must hold.
    pub fn applicability(&self) -> impl Iterator<Item = &str> {
        self.applicability.iter().map(|clause| &*clause.wording)
    }

    /// What a selected instance must have, in plain words.
    pub fn requirements(&self) -> impl Iterator<Item = &str> {
        self.requirements.iter().map(|clause| &*clause.wording)
    }

    /// What is wrong or suspect in it.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Whether none of its problems is an error. One that is not valid never passes.
    pub fn is_valid(&self) -> bool {
        self.errors().next().is_none()
    }

    pub(super) fn errors(&self) -> impl Iterator<Item = &Problem> {
        let problems = self.problems.iter();
        problems.filter(|problem| problem.severity == Severity::Error)
    }

    pub(super) fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.applicability.iter().chain(&self.requirements)
    }

    /// The entity facet of its applicability, which the XSD puts first.
    pub(super) fn selected_entity(&self) -> Option<&EntityFacet> {
        match &self.applicability.first()?.facet {
            Facet::Entity(entity) => Some(entity),
            _ => None,
        }
    }
}
