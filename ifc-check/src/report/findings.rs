//! The findings of validation as the parts of a document.

use ifc_model::{Finding, Report, Severity};
use rustc_hash::FxHashMap;

use super::{Entry, Group, Section, Status};
use crate::wording::counted;

impl Group {
    /// A section for each check that has findings, and one that passes if there is no error.
    pub fn of_findings(name: impl Into<String>, report: &Report) -> Self {
        let mut by_check = FxHashMap::<_, Vec<&Finding>>::default();
        for finding in report.findings() {
            let key = (finding.severity, finding.kind, &finding.check);
            by_check.entry(key).or_default().push(finding);
        }
        let mut group = Self::new(name);
        if report.is_valid() {
            let mut section = Section::new("Validation", Status::Pass);
            section.summary = "no errors".to_owned();
            group.sections.push(section);
        }
        group.sections.extend(report.groups().iter().map(|check| {
            let findings = by_check.remove(&(check.severity, check.kind, &check.check));
            section(check, findings.unwrap_or_default())
        }));
        group
    }
}

fn section(check: &ifc_model::Group, mut findings: Vec<&Finding>) -> Section {
    let status = match check.severity {
        Severity::Warning => Status::Warning,
        _ => Status::Fail,
    };
    let mut section = Section::new(&check.check, status);
    section.summary = counted(check.count, &check.severity.to_string());
    section.description = vec![("Kind".to_owned(), check.kind.to_string())];
    section.omitted = check.count.saturating_sub(findings.len());
    tiny_sort::stable::sort_by_key(&mut findings, |finding| finding.constraint.as_deref());
    for alike in findings.chunk_by(|a, b| a.constraint == b.constraint) {
        let required = alike[0].constraint.as_deref().map(Into::into);
        section.entries.extend(alike.iter().map(|&finding| Entry {
            required: required.clone(),
            ..finding.into()
        }));
    }
    section
}

impl From<&Finding> for Entry {
    fn from(finding: &Finding) -> Self {
        Self {
            instance: finding.instance,
            entity: finding.entity.clone(),
            global_id: finding.global_id.clone(),
            name: finding.name.clone(),
            line: finding.line,
            required: None,
            message: finding.message.clone(),
        }
    }
}
