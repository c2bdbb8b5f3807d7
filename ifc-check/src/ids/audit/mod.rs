//! Compares specifications with the schemas of IFC, to find those that no model could meet.
//!
//! The `ifcVersion` of a specification changes no result, so a fault is an error only if every
//! release is ruled out. If only a release that the specification names is, that is a warning.

mod entity;
mod property;
mod value;

use std::collections::BTreeMap;

use ifc_model::reflect::{AttributeInfo, EntityInfo, did_you_mean};
use ifc_model::{Release, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, Class};
use super::describe::listed;
use super::facet::{Cardinality, Facet};
use super::{Problem, Specification};

/// A suggestion compares a name with all others, so a file gets only this many.
const SUGGESTIONS: usize = 300;

/// A line and a message.
type Note = (u64, String);

/// What one release says about one specification.
#[derive(Default)]
struct Notes {
    /// Each of these rules the release out.
    faults: Vec<Note>,
    doubts: Vec<Note>,
}

struct Auditor {
    catalog: &'static Catalog,
    attributes: FxHashMap<EntityInfo, Vec<AttributeInfo>>,
    suggestions: usize,
    notes: Notes,
}

pub fn specifications(specifications: &mut [Specification]) {
    let mut auditors = Vec::from_iter(Catalog::all().iter().map(|catalog| Auditor {
        catalog,
        attributes: FxHashMap::default(),
        suggestions: 0,
        notes: Notes::default(),
    }));
    for specification in specifications {
        let notes = auditors
            .iter_mut()
            .map(|it| (it.catalog.release, it.audit(specification)));
        let mut found = combine(&Vec::from_iter(notes), &specification.releases);
        found.extend(property::data_types(specification));
        // The reader has named what contradicts itself, and the rest follows from that.
        let faulty = FxHashSet::from_iter(specification.errors().map(|error| error.line));
        found.retain(|(_, (line, _))| !faulty.contains(line));
        let problems = found
            .into_iter()
            .map(|(severity, (line, message))| Problem {
                severity,
                file: specification.source.file.clone(),
                line,
                message,
            });
        specification.problems.extend(problems);
        tiny_sort::stable::sort_by_key(&mut specification.problems, Problem::line);
    }
}

fn combine(notes: &[(Release, Notes)], named: &[Release]) -> Vec<(Severity, Note)> {
    let is_possible = |notes: &Notes| notes.faults.is_empty();
    let severity = if notes.iter().any(|(_, notes)| is_possible(notes)) {
        Severity::Warning
    } else {
        Severity::Error
    };
    let mut found = Vec::new();
    for (note, releases) in grouped(notes, |it| &it.faults) {
        if releases.len() == notes.len() {
            found.push((severity, note.clone()));
        } else if releases.iter().any(|release| named.contains(release)) {
            let releases = releases
                .iter()
                .filter(|it| named.contains(it))
                .map(Release::to_string);
            let message = format!("in {}, {}", listed(releases, "and"), note.1);
            found.push((severity, (note.0, message)));
        }
    }
    // A list may well have names for several releases, so a doubt counts only if all share it.
    let meant = notes
        .iter()
        .filter(|(release, notes)| named.contains(release) && is_possible(notes));
    let meant = Vec::from_iter(meant.map(|&(release, _)| release));
    for (note, releases) in grouped(notes, |it| &it.doubts) {
        if !meant.is_empty() && meant.iter().all(|release| releases.contains(release)) {
            found.push((Severity::Warning, note.clone()));
        }
    }
    found
}

/// Each note once, with the releases that have it.
fn grouped(
    notes: &[(Release, Notes)],
    list: fn(&Notes) -> &Vec<Note>,
) -> BTreeMap<&Note, Vec<Release>> {
    let mut grouped = BTreeMap::<_, Vec<_>>::new();
    for (release, notes) in notes {
        for note in list(notes) {
            let releases = grouped.entry(note).or_default();
            if !releases.contains(release) {
                releases.push(*release);
            }
        }
    }
    grouped
}

impl Auditor {
    fn fault(&mut self, line: u64, message: impl Into<String>) {
        self.notes.faults.push((line, message.into()));
    }

    fn doubt(&mut self, line: u64, message: impl Into<String>) {
        self.notes.doubts.push((line, message.into()));
    }

    /// A fault if nothing else is left, and otherwise a doubt.
    fn dead_choice(&mut self, has_others: bool, line: u64, message: String) {
        if has_others {
            self.doubt(line, message);
        } else {
            self.fault(line, message);
        }
    }

    fn suggestion<'n>(&mut self, name: &str, known: impl IntoIterator<Item = &'n str>) -> String {
        self.suggestions += 1;
        if self.suggestions > SUGGESTIONS || name.len() > 100 {
            return String::new();
        }
        did_you_mean(name, known)
    }

    fn audit(&mut self, specification: &Specification) -> Notes {
        let selected = specification.selected_entity();
        let classes: Vec<&Class> = match selected {
            Some(facet) => self.entity(facet),
            None => self
                .catalog
                .classes
                .iter()
                .filter(|it| !it.entity.is_abstract())
                .collect(),
        };
        // Without an entity, every other facet would only repeat that fault.
        if !classes.is_empty() {
            for clause in specification
                .clauses()
                .skip(usize::from(selected.is_some()))
            {
                if clause.cardinality == Cardinality::Required {
                    self.carriers(clause, &classes);
                }
                match &clause.facet {
                    Facet::Entity(facet) => self.required_entity(facet, &classes),
                    Facet::Attribute(facet) => self.attribute(facet, &classes),
                    Facet::Property(facet) => self.property(clause.line, facet, &classes),
                    Facet::PartOf(facet) => self.whole(facet),
                    Facet::Classification(facet) => self.text(facet.code.as_ref(), "a code"),
                    Facet::Material(value) => self.text(value.as_ref(), "a name"),
                }
            }
        }
        std::mem::take(&mut self.notes)
    }
}
