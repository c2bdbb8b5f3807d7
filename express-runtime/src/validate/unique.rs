//! `UNIQUE` rules, which compare the instances of an entity with each other.

use std::borrow::Cow;
use std::hash::Hasher;
use std::ops::Range;

use rustc_hash::FxHasher;

use crate::finding::{Check, Detail, brief};
use crate::layout::{Access, Layout};
use crate::store::{Findings, UniqueEntry as Entry};
use crate::tables::{AttributeId, EntityId, Tables, UniqueRule};
use crate::value::{hash_value, same_value};
use crate::{FindingKind, Instance, Inverse, Store, Value, parallel};

/// A rule: its entity, and its position among that entity's.
type RuleId = (EntityId, u16);

impl Entry {
    fn key(&self) -> (RuleId, u64) {
        (self.rule, self.hash)
    }

    /// The first of `others` that is another instance with the same values.
    fn twin(&self, store: &Store, others: &[Self]) -> Option<u32> {
        let attributes = rule_of(store.tables(), self.rule).attributes;
        let value =
            |index: u32, attribute: AttributeId| value_of(Instance::at(store, index), attribute);
        let is_twin = |&other: &u32| {
            other != self.index
                && attributes
                    .iter()
                    .all(|&it| same_value(value(self.index, it), value(other, it)))
        };
        others.iter().map(|other| other.index).find(is_twin)
    }
}

/// Reports each instance that repeats the values of an earlier one.
pub(super) fn check_all(store: &Store, findings: &mut Findings<'_>) {
    let mut repeats: Vec<(u32, RuleId, u32)> = Vec::new();
    for alike in sorted_entries(store, findings).chunk_by(|a, b| a.key() == b.key()) {
        for (position, entry) in alike.iter().enumerate().skip(1) {
            let twin = entry.twin(store, &alike[..position]);
            repeats.extend(twin.map(|twin| (entry.index, entry.rule, twin)));
        }
    }
    tiny_sort::stable::sort(&mut repeats);
    for (index, rule, twin) in repeats {
        report(
            Instance::at(store, index),
            rule,
            Instance::at(store, twin),
            findings,
        );
    }
}

/// Reports each of the instances that shares its values with any other.
pub(super) fn check_some(store: &Store, instances: &[Instance<'_>], findings: &mut Findings<'_>) {
    let mut all = None;
    for &instance in instances {
        let index = instance.index();
        for entry in entries(store, index..index + 1, findings) {
            let all = all.get_or_insert_with(|| sorted_entries(store, findings));
            let from_first = &all[all.partition_point(|other| other.key() < entry.key())..];
            let alike =
                &from_first[..from_first.partition_point(|other| other.key() == entry.key())];
            if let Some(twin) = entry.twin(store, alike) {
                report(instance, entry.rule, Instance::at(store, twin), findings);
            }
        }
    }
}

/// If no rule is left out, they are kept until the next edit, so that validating instances one by one
/// takes one pass in all.
fn sorted_entries<'m>(store: &'m Store, findings: &Findings<'_>) -> Cow<'m, [Entry]> {
    let sorted = || {
        let parts = parallel::map(&store.parts(), |part| {
            entries(store, part.clone(), findings)
        });
        let mut all = parts.concat();
        all.sort_unstable();
        all
    };
    match findings.ignores_any() {
        true => Cow::Owned(sorted()),
        false => Cow::Borrowed(parallel::once(store.unique_entries(), sorted).as_slice()),
    }
}

fn violation(tables: &Tables, id: RuleId) -> Check {
    Check::error(FindingKind::Structure, tables.entity(id.0).name)
        .labelled(rule_of(tables, id).label)
}

fn rule_of(tables: &Tables, (entity, position): RuleId) -> &'static UniqueRule {
    &tables.entity(entity).unique[usize::from(position)]
}

fn rules_of(tables: &Tables, layout: &Layout, findings: &Findings<'_>) -> Vec<RuleId> {
    let own = |&entity: &EntityId| {
        (0..tables.entity(entity).unique.len() as u16).map(move |at| (entity, at))
    };
    layout
        .entities
        .iter()
        .flat_map(own)
        .filter(|&it| !findings.ignores(violation(tables, it)))
        .collect()
}

fn entries(store: &Store, indexes: Range<u32>, findings: &Findings<'_>) -> Vec<Entry> {
    let tables = store.tables();
    let mut rules_by_layout: Vec<Option<Vec<RuleId>>> = vec![None; store.layouts.id_bound()];
    let mut entries = Vec::new();
    for instance in store.instances_in(indexes) {
        let Some(rules) = rules_by_layout.get_mut(usize::from(instance.layout_id().0)) else {
            continue;
        };
        let rules = rules.get_or_insert_with(|| rules_of(tables, instance.layout(), findings));
        for &rule in rules.iter() {
            let mut hasher = FxHasher::default();
            let mut attributes = rule_of(tables, rule).attributes.iter();
            // With an unset value the comparison is UNKNOWN, which violates nothing.
            if attributes.all(|&attribute| hash_value(value_of(instance, attribute), &mut hasher)) {
                entries.push(Entry {
                    rule,
                    hash: hasher.finish(),
                    index: instance.index(),
                });
            }
        }
    }
    entries
}

fn value_of(instance: Instance<'_>, attribute: AttributeId) -> Value<'_> {
    match instance.layout().access(attribute) {
        Access::Slot(slot) => instance.slot(slot),
        Access::Derived(declared) => instance
            .store()
            .derived(instance, declared)
            .unwrap_or(Value::Unset),
        Access::Inverse(declared) => Inverse::new(instance, declared)
            .next()
            .unwrap_or(Value::Unset),
        Access::None => Value::Unset,
    }
}

fn report(instance: Instance<'_>, id: RuleId, other: Instance<'_>, findings: &mut Findings<'_>) {
    let tables = instance.store().tables();
    let rule = rule_of(tables, id);
    findings.add(violation(tables, id), Some(instance), || {
        let name = |attribute: &AttributeId| tables.attribute(*attribute).name;
        let names = Vec::from_iter(rule.attributes.iter().map(name));
        let shown = |attribute: &AttributeId| {
            format!(
                "{} = {}",
                name(attribute),
                brief(value_of(instance, *attribute))
            )
        };
        let values = Vec::from_iter(rule.attributes.iter().map(shown)).join(" with ");
        let line = other
            .line()
            .map(|line| format!(" on line {line}"))
            .unwrap_or_default();
        Detail {
            attribute: if let [only] = names[..] {
                Some(only)
            } else {
                None
            },
            constraint: Some(format!("UNIQUE {}", names.join(", "))),
            ..format!("{values} must be unique, but {other}{line} has the same").into()
        }
    });
}
