//! Checks a model against everything that its schema says.

mod by_layout;
mod loaded;
mod options;
mod rules;
mod structure;
mod subtypes;
mod unique;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

pub use options::ValidateOptions;

use by_layout::ByLayout;

use crate::eval::type_verdict;
use crate::store::Findings;
use crate::tables::{Type, TypeKind};
use crate::{Instance, OwnedValue, Report, Store, Value};

impl Store {
    /// What reading found: deviations of the syntax and the header, and values that do not fit their
    /// attributes. What an edit has fixed is no longer among them.
    pub fn findings(&self) -> Report {
        self.findings_up_to(ValidateOptions::new().max_findings)
    }

    pub(crate) fn findings_up_to(&self, limit: usize) -> Report {
        let mut findings = Findings::new(limit, &[]);
        loaded::report_file(self, &mut findings);
        findings.add_parts(&self.parts(), |part, findings| {
            loaded::report_records(self, part.clone(), findings)
        });
        findings.into_report()
    }

    /// Checks everything that the schema says. The report includes the [`findings`](Self::findings)
    /// of the load.
    pub fn validate(&self) -> Report {
        self.validate_with(&ValidateOptions::new())
    }

    /// Like [`validate`](Self::validate), with options.
    pub fn validate_with(&self, options: &ValidateOptions<'_>) -> Report {
        let mut findings = Findings::new(options.max_findings, &options.ignored);
        let global_rules = self.tables().global_rules;
        let (done, total) = (
            AtomicU64::new(0),
            (self.all_indexes().len() + global_rules.len()) as u64,
        );
        let advance = |steps: usize| {
            if let Some(progress) = &options.progress {
                progress(
                    total.min(done.fetch_add(steps as u64, Ordering::Relaxed) + steps as u64),
                    total,
                );
            }
        };
        loaded::report_file(self, &mut findings);
        self.prepare_inverses();
        let (parts, checker) = (self.parts(), Checker::new(self));
        findings.add_parts(&parts, |part, findings| {
            checker.check(part.clone(), findings);
            advance(part.len());
        });
        unique::check_all(self, &mut findings);
        // One part is too little work to start threads for.
        let batches =
            Vec::from_iter(global_rules.chunks(if parts.len() > 1 { 1 } else { usize::MAX }));
        findings.add_parts(&batches, |batch, findings| {
            batch
                .iter()
                .for_each(|rule| rules::check_global(self, rule, findings));
            advance(batch.len());
        });
        findings.into_report()
    }

    /// Runs checks of your own in place of the schema's, and reports what they find.
    ///
    /// `check` is called for the tasks in parallel, and the report is as if they had run in order.
    /// It may be called twice for a task when there are more findings than the options let it list.
    pub fn run_checks<T: Sync>(
        &self,
        options: &ValidateOptions<'_>,
        tasks: &[T],
        check: impl Fn(&T, &mut Findings<'_>) + Sync,
    ) -> Report {
        let mut findings = Findings::new(options.max_findings, &options.ignored);
        self.prepare_inverses();
        findings.add_parts(tasks, check);
        findings.into_report()
    }
}

impl Instance<'_> {
    /// Checks this instance alone: everything that [`Store::validate`] does but the header and the
    /// global rules.
    pub fn validate(&self) -> Report {
        let (store, index) = (self.store(), self.index());
        let mut findings = Findings::new(ValidateOptions::new().max_findings, &[]);
        if store.all_indexes().contains(&index) {
            loaded::report_given(store, Some(self.number()), &mut findings);
            Checker::new(store).check(index..index + 1, &mut findings);
            unique::check_some(store, &[*self], &mut findings);
        }
        findings.into_report()
    }

    /// Like [`validate`](Self::validate), but without the `UNIQUE` rules. Those take a pass over the
    /// model after each edit, so this is the one to call between edits.
    pub fn validate_locally(&self) -> Report {
        let (store, index) = (self.store(), self.index());
        let mut findings = Findings::new(ValidateOptions::new().max_findings, &[]);
        if store.all_indexes().contains(&index) {
            Checker::new(store).check(index..index + 1, &mut findings);
        }
        findings.into_report()
    }
}

/// Runs the checks that each instance gets on its own.
struct Checker<'m> {
    store: &'m Store,
    structure: ByLayout<structure::Plan>,
    rules: rules::Plans,
}

impl<'m> Checker<'m> {
    fn new(store: &'m Store) -> Self {
        Self {
            store,
            structure: ByLayout::new(store),
            rules: rules::Plans::new(store),
        }
    }

    fn check(&self, indexes: Range<u32>, findings: &mut Findings<'_>) {
        let (store, instances) = (self.store, self.store.instances_in(indexes.clone()));
        loaded::report_records(store, indexes, findings);
        structure::check_instances(store, &self.structure, instances.clone(), findings);
        rules::check_instances(store, &self.rules, instances, findings);
    }
}

/// Checks some instances of a store as [`Instance::validate`] does, but far quicker than one by one,
/// and also the global rules if `with_global_rules` is set.
pub fn validate_some(
    store: &Store,
    instances: &[Instance<'_>],
    options: &ValidateOptions<'_>,
    with_global_rules: bool,
) -> Report {
    const PER_PART: usize = 1024;
    let mut findings = Findings::new(options.max_findings, &options.ignored);
    let own = instances
        .iter()
        .filter_map(|it| store.instance(it.id()).ok());
    let instances = Vec::from_iter(own);
    let parts = Vec::from_iter(instances.chunks(PER_PART));
    let checker = Checker::new(store);
    store.prepare_inverses();
    findings.add_parts(&parts, |part, findings| {
        for instance in *part {
            loaded::report_records(store, instance.index()..instance.index() + 1, findings);
        }
        structure::check_instances(store, &checker.structure, part.iter().copied(), findings);
        rules::check_instances(store, &checker.rules, part.iter().copied(), findings);
    });
    unique::check_some(store, &instances, &mut findings);
    for rule in store
        .tables()
        .global_rules
        .iter()
        .filter(|_| with_global_rules)
    {
        rules::check_global(store, rule, &mut findings);
    }
    findings.into_report()
}

/// Whether a value makes a `WHERE` rule FALSE that the store's schema states for the named type, or
/// for a type that it is another name for. The value may be of another store.
#[inline]
pub fn breaks_type_rule(store: &Store, type_name: &str, value: Value<'_>) -> bool {
    let tables = store.tables();
    let mut next = tables.find_type(type_name.as_bytes());
    while let Some(id) = next {
        let named = tables.named(id);
        for rule in named.rules {
            if type_verdict(store, &OwnedValue::from(value), rule.holds).is_false() {
                return true;
            }
        }
        next = match named.kind {
            TypeKind::Defined(Type::Named(inner)) => Some(inner),
            _ => None,
        };
    }
    false
}
