//! Runs every root over its instances.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::judge::{Judge, Truth, rules_that_need_census};
use crate::mvd::bind::schema::is_any_of;
use crate::mvd::bind::test::Usage;
use crate::mvd::bind::{Binder, Concept, Root};
use crate::mvd::load::Library;
use crate::mvd::problem::{brief, some_of};
use crate::mvd::rows::Walker;
use crate::mvd::{Options, Outcome, Report, Verdict};
use crate::reflect::EntityInfo;
use crate::{Error, ErrorKind, Instance, Result, Store};

/// An instance of a root's entity.
struct Subject<'m> {
    /// In file order.
    position: usize,
    instance: Instance<'m>,
    /// The outcome of all the root's concepts, if its applicability does not hold.
    exclusion: Option<(Outcome, Arc<str>)>,
}

pub fn check<'m>(library: &Library, model: &'m Store, options: &Options) -> Result<Report<'m>> {
    let only = super::chosen_entity(model, options)?;
    let exchanges = options.exchange.as_deref();
    let exchanges = exchanges.map(|name| exchange(library, name)).transpose()?;
    let mut binder = Binder::new(library, model.schema());
    let roots = binder.roots(only, exchanges.as_deref());
    let mut judge = Judge::new(Walker::new(model, options, false), binder.problems);

    let mut subjects = subjects(model, &roots, only);
    for (root, subjects) in roots.iter().zip(&mut subjects) {
        if let Some(applicability) = &root.applicability {
            judge.take_census([applicability], subjects.iter().map(|s| s.instance));
            for subject in subjects {
                subject.exclusion = judge.exclusion(applicability, subject.instance);
            }
        }
    }

    let mut verdicts = Vec::new();
    for (root, own) in roots.iter().zip(&subjects) {
        let covered = own.iter().filter(|subject| subject.exclusion.is_none());
        judge.take_census(usages(root), covered.map(|subject| subject.instance));
        for subject in own.iter().filter(|s| is_chosen(s.instance, only)) {
            for concept in &root.concepts {
                let verdict = judge.verdict(concept, subject, &subjects);
                verdicts.push((subject.position, verdict));
            }
        }
    }
    tiny_sort::stable::sort_by_key(&mut verdicts, |&(position, _)| position);
    Ok(Report {
        verdicts: verdicts.into_iter().map(|(_, verdict)| verdict).collect(),
        problems: judge.problems.into_sorted(),
    })
}

/// The uuids of the exchanges that have the name or the uuid.
fn exchange<'l>(library: &'l Library, name: &str) -> Result<Vec<&'l str>> {
    let all = || library.exchanges.iter();
    let named = all().filter(|e| {
        [&e.name, &e.uuid]
            .iter()
            .any(|n| n.eq_ignore_ascii_case(name))
    });
    let uuids = Vec::from_iter(named.map(|exchange| exchange.uuid.as_str()));
    if !uuids.is_empty() {
        return Ok(uuids);
    }
    let known = match some_of(all().map(|e| format!("\"{}\"", brief(&e.name))), ", ") {
        known if known.is_empty() => "none".to_owned(),
        known => known,
    };
    let name = brief(name);
    let message = format!("the view has no exchange requirement \"{name}\"; it has {known}");
    Err(Error::new(ErrorKind::NotFound, message))
}

fn is_chosen(instance: Instance<'_>, only: Option<EntityInfo>) -> bool {
    only.is_none_or(|entity| instance.is_instance_of(entity))
}

fn usages(root: &Root) -> impl Iterator<Item = &Usage> {
    let usages = root.concepts.iter().flat_map(|concept| &concept.usages);
    usages.map(|usage| &**usage)
}

/// The instances of each root, found in one pass over the model.
fn subjects<'m>(
    model: &'m Store,
    roots: &[Root],
    only: Option<EntityInfo>,
) -> Vec<Vec<Subject<'m>>> {
    // Whether a value is unique does not depend on which instances are reported.
    let needs_all =
        |root: &Root| !rules_that_need_census(usages(root).chain(&root.applicability)).is_empty();
    let needs_all = Vec::from_iter(roots.iter().map(needs_all));
    let mut subjects = Vec::from_iter(roots.iter().map(|_| Vec::new()));
    let mut roots_by_entity = FxHashMap::<&str, Vec<usize>>::default();
    for (position, instance) in model.instances().enumerate() {
        let is_for = |&root: &usize| {
            is_any_of(instance, &roots[root].entities)
                && (needs_all[root] || is_chosen(instance, only))
        };
        let own = roots_by_entity.entry(instance.entity_name());
        for &root in &*own.or_insert_with(|| (0..roots.len()).filter(is_for).collect()) {
            subjects[root].push(Subject {
                position,
                instance,
                exclusion: None,
            });
        }
    }
    subjects
}

/// Why a usage does not concern the instance, if it does not.
fn misfit(usage: &Usage, instance: Instance<'_>) -> Option<String> {
    let template = usage.template.as_ref()?;
    (!template.fits(instance)).then(|| template.misfit())
}

impl<'m> Judge<'m> {
    fn exclusion(&mut self, usage: &Usage, instance: Instance<'m>) -> Option<(Outcome, Arc<str>)> {
        let (outcome, reason) = match misfit(usage, instance) {
            Some(reason) => (Outcome::NotApplicable, reason),
            None => match self.holds(&usage.test, instance) {
                Ok(true) => return None,
                Ok(false) => {
                    let reason = self.explain(&usage.test, true, instance);
                    (Outcome::NotApplicable, reason)
                }
                Err(problem) => (Outcome::Unevaluated, problem.to_string()),
            },
        };
        Some((outcome, format!("applicability: {reason}").into()))
    }

    fn verdict(
        &mut self,
        concept: &Concept,
        subject: &Subject<'m>,
        subjects: &[Vec<Subject<'m>>],
    ) -> Verdict<'m> {
        let instance = subject.instance;
        let verdict = |outcome: Outcome, message: Option<Arc<str>>| Verdict {
            instance,
            concept: concept.info.clone(),
            outcome,
            requirement: concept.levels.first().map(|&(level, _)| level),
            message,
        };
        if let Some((outcome, reason)) = exemption(concept, subject, subjects) {
            return verdict(outcome, Some(reason));
        }
        let holds = match self.all_hold(concept, instance) {
            Ok(holds) => holds,
            Err(problem) => return verdict(Outcome::Unevaluated, Some(problem.to_string().into())),
        };
        let broken = (concept.levels.iter())
            .find(|(level, _)| level.severity().is_some() && level.wants() != holds);
        let is_required = (concept.levels.first()).is_some_and(|(l, _)| l.severity().is_some());
        if broken.is_none() && (holds || is_required) {
            return verdict(Outcome::Pass, None);
        }
        let mut reasons = Vec::new();
        for usage in &concept.usages {
            if self.holds(&usage.test, instance) == Ok(holds) {
                reasons.push(self.explain(&usage.test, !holds, instance));
            }
        }
        let mut message = reasons.join(if holds { "; or " } else { "; and " });
        if let Some((level, Some(exchange))) = broken {
            message += &format!(" ({level} in \"{exchange}\")");
        }
        let verdict = verdict(Outcome::Fail, Some(message.into()));
        let broken = broken.map(|&(level, _)| level);
        Verdict {
            requirement: broken.or(verdict.requirement),
            ..verdict
        }
    }

    fn all_hold(&mut self, concept: &Concept, instance: Instance<'m>) -> Truth {
        let mut all = Ok(true);
        for usage in &concept.usages {
            match self.holds(&usage.test, instance) {
                Ok(false) => return Ok(false),
                truth => all = all.and(truth),
            }
        }
        all
    }
}

/// The outcome of a concept whose rules are not to be evaluated on the subject.
fn exemption(
    concept: &Concept,
    subject: &Subject<'_>,
    subjects: &[Vec<Subject<'_>>],
) -> Option<(Outcome, Arc<str>)> {
    let covers = |root: usize| {
        let found = subjects[root].binary_search_by_key(&subject.position, |s| s.position);
        found.is_ok_and(|found| subjects[root][found].exclusion.is_none())
    };
    let overridden = || {
        let (_, reason) = concept.overridden.iter().find(|(root, _)| covers(*root))?;
        Some(reason.clone())
    };
    let misfit = || {
        let mut usages = concept.usages.iter();
        usages.find_map(|usage| misfit(usage, subject.instance).map(Arc::from))
    };
    match concept
        .exemption
        .clone()
        .or_else(overridden)
        .or_else(misfit)
    {
        Some(reason) => Some((Outcome::NotApplicable, reason)),
        None => subject.exclusion.clone(),
    }
}
