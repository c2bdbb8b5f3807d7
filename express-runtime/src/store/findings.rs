//! Collects findings. It counts them all, but writes a message only for those that will be listed.

use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use crate::finding::{Check, Detail, Finding, Group, Report, brief};
use crate::{Instance, parallel};

/// Past the limit, a check's first few findings are still listed, so that none goes unseen.
const LISTED_OF_EACH_CHECK: usize = 10;

/// The findings so far.
pub struct Findings<'a> {
    listed: Vec<(Check, Finding)>,
    counts: FxHashMap<Check, usize>,
    limit: usize,
    ignored: &'a [String],
    /// How many more findings all parallel parts together may list.
    shared_room: Option<&'a AtomicUsize>,
}

impl<'a> Findings<'a> {
    pub(crate) fn new(limit: usize, ignored: &'a [String]) -> Self {
        Self {
            listed: Vec::new(),
            counts: FxHashMap::default(),
            limit,
            ignored,
            shared_room: None,
        }
    }

    /// Whether the check's findings are dropped, so that it need not run.
    #[inline]
    pub fn ignores(&self, check: Check) -> bool {
        self.ignored.iter().any(|name| check.is_named(name))
    }

    pub(crate) fn ignores_any(&self) -> bool {
        !self.ignored.is_empty()
    }

    /// Counts a finding, and calls `detail` if it will be listed.
    pub fn add<D: Into<Detail>>(
        &mut self,
        check: Check,
        instance: Option<Instance<'_>>,
        detail: impl FnOnce() -> D,
    ) {
        if !self.ignores(check) && self.count(check) {
            self.listed
                .push((check, finding(check, instance, detail().into())));
        }
    }

    /// Counts one finding, and tells whether to list it.
    fn count(&mut self, check: Check) -> bool {
        let count = self.counts.entry(check).or_default();
        if check.is_once && *count > 0 {
            return false;
        }
        *count += 1;
        match self.shared_room {
            Some(room) => room
                .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_sub(1))
                .is_ok(),
            None => self.listed.len() < self.limit || *count <= LISTED_OF_EACH_CHECK,
        }
    }

    /// Runs `check` on all parts in parallel, with the result of running them in order.
    ///
    /// The parts share room for one limit's worth of findings, which bounds the memory. A part that
    /// ran out of room is run again if the report turns out to need what it left out.
    pub(crate) fn add_parts<P: Sync>(
        &mut self,
        parts: &[P],
        check: impl Fn(&P, &mut Findings<'_>) + Sync,
    ) {
        let (room, ignored) = (AtomicUsize::new(self.limit), self.ignored);
        let results = parallel::map(parts, |part| {
            let mut findings = Findings {
                shared_room: Some(&room),
                ..Findings::new(0, ignored)
            };
            check(part, &mut findings);
            (findings.listed, findings.counts)
        });
        for (part, (listed, counts)) in parts.iter().zip(results) {
            let is_sated = |check: &Check| {
                self.counts
                    .get(check)
                    .is_some_and(|&count| count >= LISTED_OF_EACH_CHECK)
            };
            if listed.len() == counts.values().sum::<usize>() {
                for (check, finding) in listed {
                    if self.count(check) {
                        self.listed.push((check, finding));
                    }
                }
            } else if self.listed.len() >= self.limit && counts.keys().all(is_sated) {
                for (check, count) in counts {
                    *self.counts.entry(check).or_default() += count;
                }
            } else {
                check(part, self);
            }
        }
    }

    pub(crate) fn into_report(self) -> Report {
        let findings = Vec::from_iter(self.listed.into_iter().map(|(_, finding)| finding));
        let group = |(check, count): (Check, usize)| Group {
            severity: check.severity,
            kind: check.kind,
            check: check.to_string(),
            count,
        };
        Report::sorted(findings, self.counts.into_iter().map(group).collect())
    }
}

fn finding(check: Check, instance: Option<Instance<'_>>, detail: Detail) -> Finding {
    Finding {
        severity: check.severity,
        kind: check.kind,
        check: check.to_string(),
        instance: instance.map(|instance| instance.number()).or(detail.number),
        entity: instance.map(|instance| brief(instance.entity_name())),
        global_id: instance
            .and_then(|instance| instance.store().identifier_of(instance))
            .map(brief),
        name: instance
            .and_then(|instance| instance.get("name")?.as_text())
            .map(brief),
        attribute: detail.attribute.map(str::to_owned),
        rule: check.label.map(|_| check.to_string()),
        constraint: detail.constraint,
        line: detail.line.or_else(|| instance?.line()),
        message: detail.message,
    }
}
