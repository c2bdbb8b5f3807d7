//! Runs `WHERE` rules and global rules.

mod plan;
mod walk;

use crate::eval::{Context, Cx, Failure, GlobalRule, Rule, Scope};
use crate::finding::{Check, Detail};
use crate::store::Findings;
use crate::{FindingKind, Instance, Logical, Store};
pub(super) use plan::Plans;
use walk::Walk;

/// Runs the entity and type rules of the instances, which are one thread's share of the model.
pub(super) fn check_instances<'m>(
    store: &'m Store,
    plans: &Plans,
    instances: impl Iterator<Item = Instance<'m>>,
    findings: &mut Findings<'_>,
) {
    let cx = &Context::new(store);
    let ruled = &plans.ruled;
    for instance in instances {
        let Some(plan) = plans.of(instance, findings) else {
            continue;
        };
        let this = cx.object(instance.index());
        for &(owner, rule) in &plan.rules {
            let outcome = cx.evaluate(Scope::Instance, || (rule.holds)(cx, this));
            if !matches!(outcome, Ok(Logical::True | Logical::Unknown)) {
                let subject = Subject {
                    instance: Some(instance),
                    attribute: None,
                    scope: Scope::Instance,
                };
                let breach =
                    Breach::new(cx, owner, rule, outcome.err(), Scope::Instance, &|test| {
                        test(cx, this)
                    });
                breach.report(cx, subject, &|test| test(cx, this), &|| None, findings);
            }
        }
        for slot in &plan.slots {
            if ruled.has_none_for(instance.cell(slot.position).1) {
                continue;
            }
            let mut walk = Walk {
                cx,
                tables: store.tables(),
                ruled,
                broken: Vec::new(),
            };
            let value = this.slot(slot.position);
            slot.types.iter().for_each(|&ty| walk.value(value, ty));
            if !walk.broken.is_empty() {
                walk.report(instance, slot, findings);
            }
        }
    }
}

/// Runs one global rule.
pub(super) fn check_global(store: &Store, global: &GlobalRule, findings: &mut Findings<'_>) {
    let cx = &Context::new(store);
    for rule in global.rules {
        if findings.ignores(violation(global.name, rule.label)) {
            continue;
        }
        let outcome = cx.evaluate(Scope::Model, || (rule.holds)(cx));
        if !matches!(outcome, Ok(Logical::True | Logical::Unknown)) {
            let subject = Subject {
                instance: None,
                attribute: None,
                scope: Scope::Model,
            };
            let breach = Breach::new(
                cx,
                global.name,
                rule,
                outcome.err(),
                Scope::Model,
                &|test| test(cx),
            );
            breach.report(cx, subject, &|test| test(cx), &|| None, findings);
        }
    }
}

fn violation(owner: &'static str, label: &'static str) -> Check {
    Check::error(FindingKind::Rule, owner).labelled(label)
}

/// What a finding is about.
#[derive(Clone, Copy)]
struct Subject<'e> {
    instance: Option<Instance<'e>>,
    attribute: Option<&'static str>,
    scope: Scope,
}

/// A rule that was FALSE or could not be evaluated.
struct Breach<Test: 'static> {
    owner: &'static str,
    rule: &'static Rule<Test>,
    failure: Option<Failure>,
    /// The note of the known defect that explains it.
    defect: Option<&'static str>,
}

impl<Test: Copy> Breach<Test> {
    /// `run` applies a test to the subject.
    #[cold]
    fn new(
        cx: Cx<'_>,
        owner: &'static str,
        rule: &'static Rule<Test>,
        failure: Option<Failure>,
        scope: Scope,
        run: &dyn Fn(Test) -> Logical,
    ) -> Self {
        let applies = |when| cx.evaluate(scope, || run(when)) == Ok(Logical::True);
        let defect = rule
            .defects
            .iter()
            .find(|it| failure.is_none() && it.when.is_none_or(applies));
        Self {
            owner,
            rule,
            failure,
            defect: defect.map(|it| it.note),
        }
    }

    fn check(&self) -> Check {
        let check = match (self.failure, self.defect) {
            (Some(Failure::Skipped), _) => {
                Check::error(FindingKind::Unevaluated, self.owner).once()
            }
            (Some(_), _) => Check::error(FindingKind::Unevaluated, self.owner),
            (None, Some(_)) => Check::warning(FindingKind::Rule, self.owner),
            (None, None) => Check::error(FindingKind::Rule, self.owner),
        };
        check.labelled(self.rule.label)
    }

    /// `run` applies a test to the subject. `value` words the value that a type's rule was given.
    #[cold]
    fn report<'e>(
        &self,
        cx: Cx<'e>,
        subject: Subject<'e>,
        run: &dyn Fn(Test) -> Logical,
        value: &dyn Fn() -> Option<String>,
        findings: &mut Findings<'_>,
    ) {
        let rule = self.rule;
        findings.add(self.check(), subject.instance, || {
            let mut values = Vec::from_iter(value());
            let mut message = match self.failure {
                Some(failure) => format!("the rule could not be evaluated: {failure}"),
                None => {
                    let index = subject.instance.map(|instance| instance.index());
                    values.extend(cx.explain(subject.scope, index, &|| run(rule.holds)));
                    "the rule is FALSE".to_owned()
                }
            };
            if !values.is_empty() {
                message += &format!(": {}", values.join("; "));
            }
            if let Some(note) = self.defect {
                message += &format!(". This stems from a known defect of the schema: {note}");
            }
            let constraint = Some(rule.text.to_owned());
            Detail {
                message,
                attribute: subject.attribute,
                constraint,
                ..Detail::default()
            }
        });
    }
}
