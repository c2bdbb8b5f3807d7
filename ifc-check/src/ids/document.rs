//! The results as a [`Document`], and the names of instances in it.

use std::sync::Arc;

use ifc_model::any::{IfcMaterial, IfcProject, IfcRoot};
use ifc_model::{Instance, Severity};

use super::{Outcome, Report, Specification, Verdict};
use crate::report::{Document, Entry, Group, Section, Status};

pub fn global_id(instance: Instance<'_>) -> Option<&str> {
    instance.get(IfcRoot::GLOBAL_ID)?.as_text()
}

pub fn name(instance: Instance<'_>) -> Option<&str> {
    let name = instance
        .get(IfcRoot::NAME)
        .or_else(|| instance.get(IfcMaterial::NAME));
    name?.as_text()
}

pub fn of(report: &Report<'_>, model_name: &str) -> Document {
    let mut document = Document::new("IDS check", "specification");
    let project = project(report)
        .and_then(name)
        .filter(|name| !name.is_empty());
    let facts = [
        ("Model", Some(model_name)),
        ("Project", project),
        ("Release", Some(report.model.schema().name())),
        (
            "Model written",
            Some(&*report.model.header().time_stamp).filter(|it| !it.is_empty()),
        ),
    ];
    document.facts = labelled(facts);
    let warnings = report
        .ids
        .problems()
        .iter()
        .filter(|it| it.severity == Severity::Warning);
    document
        .notes
        .extend(warnings.map(|warning| format!("Warning on {warning}")));

    let is_same_file = |a: &Verdict<'_>, b: &Verdict<'_>| {
        Arc::ptr_eq(&a.specification.source, &b.specification.source)
    };
    for verdicts in report.verdicts.chunk_by(is_same_file) {
        let source = &verdicts[0].specification.source;
        let mut group = Group::new(match source.title.as_str() {
            "" => source.file.display().to_string(),
            title => format!("{title} ({})", source.file.display()),
        });
        group.sections.extend(verdicts.iter().map(section));
        document.groups.push(group);
    }
    document
}

pub fn project<'a>(report: &Report<'a>) -> Option<Instance<'a>> {
    let mut projects = report.model.all::<IfcProject>();
    projects.next().map(|project| project.instance())
}

/// The specification's identifier and name.
pub fn heading(specification: &Specification) -> String {
    match (specification.identifier(), specification.name().trim()) {
        (None, "") => format!("The specification on line {}", specification.line),
        (Some(identifier), "") => identifier.to_owned(),
        (Some(identifier), name) if identifier != name => format!("{name} [{identifier}]"),
        (_, name) => name.to_owned(),
    }
}

/// What the specification is for and what it applies to.
pub fn introduction(specification: &Specification) -> Vec<(String, String)> {
    let conditions = Vec::from_iter(specification.applicability()).join(", and ");
    labelled([
        ("Purpose", specification.description()),
        ("Instructions", specification.instructions()),
        (
            "Applies where",
            Some(&*conditions).filter(|it| !it.is_empty()),
        ),
    ])
}

fn labelled<const N: usize>(texts: [(&str, Option<&str>); N]) -> Vec<(String, String)> {
    let given = |(label, text): (&str, Option<&str>)| Some((label.to_owned(), text?.to_owned()));
    texts.into_iter().filter_map(given).collect()
}

fn section(verdict: &Verdict<'_>) -> Section {
    let specification = verdict.specification;
    let status = match verdict.outcome() {
        Outcome::Pass => Status::Pass,
        Outcome::Fail => Status::Fail,
        Outcome::Invalid => Status::Invalid,
    };
    let mut section = Section::new(heading(specification), status);
    section.summary = verdict.summary();
    section.description = introduction(specification);
    if verdict.failures.is_empty() {
        let requirements = specification.requirements();
        section
            .description
            .extend(requirements.map(|it| ("Required".to_owned(), it.to_owned())));
    }
    let errors = specification
        .errors()
        .map(|error| ("Error".to_owned(), error.to_string()));
    section.description.extend(errors);
    if specification.is_valid() {
        let checked = verdict.applicable.len();
        section.share = Some((checked - verdict.failed.len(), checked));
    }
    for failures in verdict.failures_by_requirement() {
        let required: Arc<str> = match failures[0].instructions() {
            Some(advice) => format!("{}. Instructions: {advice}", failures[0].required()).into(),
            None => failures[0].required().into(),
        };
        section.entries.extend(failures.iter().map(|failure| Entry {
            required: Some(required.clone()),
            ..failure.into()
        }));
    }
    section
}
