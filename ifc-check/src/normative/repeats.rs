//! Faults that both a normative rule and plain validation report.

use ifc_model::{Finding, FindingKind, Report};
use rustc_hash::FxHashMap;

use super::generated::OVERLAPS;
use super::lists::Overlap;

/// The report with one finding for each fault that a normative rule and another check both found.
///
/// The more severe of the two stays, so that the report is as valid as before. If both are equally
/// severe, the normative one goes.
pub fn without_repeats(report: &Report) -> Report {
    let findings = report.findings();
    // By instance, the positions of the findings that have the same check and attribute.
    let mut classes: FxHashMap<_, Vec<Vec<usize>>> = FxHashMap::default();
    let class_of = |position: usize| (&findings[position].check, &findings[position].attribute);
    let has_findings = |it: &&Overlap| report.groups().iter().any(|group| group.check == it.rule);
    let overlaps = Vec::from_iter(OVERLAPS.iter().filter(has_findings));
    for (position, finding) in findings.iter().enumerate() {
        if overlaps
            .iter()
            .any(|it| it.covers(finding) || it.names(finding))
        {
            let classes = classes.entry(subject_of(finding)).or_default();
            match classes
                .iter_mut()
                .find(|it| class_of(it[0]) == class_of(position))
            {
                Some(class) => class.push(position),
                None => classes.push(vec![position]),
            }
        }
    }
    let mut is_repeat = vec![false; findings.len()];
    for classes in classes.values() {
        for (own, other) in classes
            .iter()
            .flat_map(|a| classes.iter().map(move |b| (a, b)))
        {
            let (normative, plain) = (&findings[own[0]], &findings[other[0]]);
            if overlaps.iter().any(|it| it.pairs(normative, plain)) {
                let repeats = if normative.severity > plain.severity {
                    other
                } else {
                    own
                };
                repeats.iter().for_each(|&it| is_repeat[it] = true);
            }
        }
    }
    let (mut shorter, mut is_repeat) = (report.clone(), is_repeat.into_iter());
    shorter.retain(|_| is_repeat.next() == Some(false));
    shorter
}

/// A global rule names an instance of its own choosing, so all that concerns the number of projects
/// counts as a finding on the file.
fn subject_of(finding: &Finding) -> Option<u64> {
    let is_global =
        |it: &&Overlap| it.rule == "PJS101" && (it.covers(finding) || it.names(finding));
    match OVERLAPS.iter().find(is_global) {
        Some(_) => None,
        None => finding.instance,
    }
}

impl Overlap {
    /// Whether the finding is one of the rule's that the overlap is about.
    fn covers(&self, finding: &Finding) -> bool {
        finding.kind == FindingKind::Normative
            && finding.check == self.rule
            && (self.attribute).is_none_or(|it| finding.attribute.as_deref() == Some(it))
    }

    /// Whether the finding is one of the other check's.
    fn names(&self, finding: &Finding) -> bool {
        finding.kind != FindingKind::Unevaluated
            && (finding.check == self.check
                || self.check.starts_with('.') && finding.check.ends_with(self.check))
    }

    fn pairs(&self, normative: &Finding, other: &Finding) -> bool {
        let attributes = normative.attribute.as_ref().zip(other.attribute.as_ref());
        self.covers(normative)
            && self.names(other)
            && (other.rule.is_some() || attributes.is_none_or(|(a, b)| a == b))
    }
}
