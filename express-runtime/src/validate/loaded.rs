//! Turns the faults that reading recorded in the store into findings.

use std::ops::Range;

use crate::finding::{Check, Detail, brief, checks, counted};
use crate::layout::{LayoutId, Slot};
use crate::segment::{Cause, FaultKind, Unfit};
use crate::store::{Findings, describe_unfit};
use crate::tables::{Tables, Type, TypeKind};
use crate::{Instance, Store, Value};

/// Everything that is of no instance.
pub(super) fn report_file(store: &Store, findings: &mut Findings<'_>) {
    let (file, header) = (&store.file, &store.file.header);
    let at = |offset: usize, message: String| Detail {
        line: Some(file.source.line_at(offset)),
        ..message.into()
    };
    for (check, offset, message) in &file.notes.placed {
        findings.add(*check, None, || at(*offset, message.clone()));
    }
    header.report(&file.source, |check, detail| {
        findings.add(check, None, || detail)
    });
    if let Some((check, message, identifiers)) = &file.notes.on_schema
        && *identifiers == header.fields.schema_identifiers
    {
        let offset = header
            .position("FILE_SCHEMA")
            .map_or(header.end, |at| header.records[at].span.start);
        findings.add(*check, None, || at(offset, message.clone()));
    }
    if let Some(offset) = file.notes.signature.filter(|_| store.is_modified()) {
        let message = "the model was edited, so its signature no longer holds";
        findings.add(checks::VOID_SIGNATURE, None, || {
            at(offset, message.to_owned())
        });
    }
    for &(number, offset) in &file.notes.anchored {
        if store.by_number(number).is_none() && !file.notes.is_unread(number) {
            let message = || format!("an anchor names #{number}, which the model does not have");
            findings.add(checks::VOID_ANCHOR, None, || at(offset, message()));
        }
    }
    for (offset, text, unreadable) in store.unreadable().filter(|it| it.2.cause != Cause::Scope) {
        findings.add(checks::UNREADABLE_RECORD, None, || Detail {
            number: unreadable.number,
            ..at(offset, unreadable.cause.describe(text))
        });
    }
    report_given(store, None, findings);
}

/// The findings of another format's reader, on one instance or all.
pub(super) fn report_given(store: &Store, only: Option<u64>, findings: &mut Findings<'_>) {
    for (check, detail) in &store.file.notes.given {
        let instance = detail.number.and_then(|number| store.by_number(number));
        let is_edited = instance.is_some_and(|instance| store.is_touched(instance.index()));
        if !is_edited && (only.is_none() || only == detail.number) {
            findings.add(*check, instance, || detail.clone());
        }
    }
}

pub(super) fn report_records(store: &Store, indexes: Range<u32>, findings: &mut Findings<'_>) {
    for index in store.flagged(indexes) {
        let instance = store.live(index);
        for (fault, text) in store.faults_at(index) {
            // Nothing else matters about a record that is not read.
            let matters = instance.is_some() || fault.kind == FaultKind::RepeatedNumber;
            if matters && fault.kind != FaultKind::NamedValue {
                findings.add(fault.kind.check(), instance, || {
                    let slot = instance
                        .zip(fault.slot)
                        .and_then(|(of, at)| of.layout().slots.get(usize::from(at)));
                    let attribute = slot.map(|slot| store.tables().attribute(slot.declared).name);
                    let place = attribute
                        .map(|name| format!("{name}: "))
                        .unwrap_or_default();
                    Detail {
                        attribute,
                        line: store.line_of_fault(index, fault),
                        number: Some(store.record(index).1.number),
                        ..(place + &fault.kind.describe(text)).into()
                    }
                });
            }
        }
        if let Some(instance) = instance {
            report_instance(instance, findings);
        }
    }
}

fn report_instance(instance: Instance<'_>, findings: &mut Findings<'_>) {
    let (store, layout) = (instance.store(), instance.layout());
    let tables = store.tables();
    if instance.layout_id() == LayoutId::UNKNOWN {
        // Part 21 lets anybody define entities of their own, with this mark.
        if instance.entity_name().starts_with('!') {
            return;
        }
        let message = || {
            format!(
                "{} has no entity {}",
                tables.name,
                brief(instance.entity_name())
            )
        };
        return findings.add(checks::UNKNOWN_ENTITY, Some(instance), message);
    }
    for leaf in layout
        .leaves
        .iter()
        .map(|&leaf| tables.entity(leaf))
        .filter(|leaf| leaf.is_abstract)
    {
        findings.add(checks::ABSTRACT_ENTITY, Some(instance), || {
            format!("{} is abstract; use one of its subtypes", leaf.name)
        });
    }
    let (found, expected) = (instance.values().len(), layout.slots.len());
    if found != expected {
        findings.add(checks::ATTRIBUTE_COUNT, Some(instance), || {
            let first_missing = layout
                .slots
                .get(found)
                .map(|slot| tables.attribute(slot.declared).name);
            let hint = first_missing
                .map(|name| format!("; it stops before {name}"))
                .unwrap_or_default();
            format!(
                "the record has {}, but {} has {} in {}{hint}",
                counted(found, "value"),
                layout.name,
                counted(expected, "attribute"),
                tables.name
            )
        });
    }
    let (segment, cells) = instance.cells();
    for (position, (slot, &cell)) in layout.slots.iter().zip(cells).enumerate() {
        let Some(unfit) = segment.unfit(cell) else {
            continue;
        };
        let attribute = tables.attribute(slot.declared).name;
        if let Some(warning) = store.kept_placeholder(instance.index(), position) {
            findings.add(checks::KEPT_PLACEHOLDER, Some(instance), || {
                Detail::from(format!("{attribute} {warning}")).with_attribute(attribute)
            });
        }
        let culprit = Value::of(store, segment, unfit.culprit);
        // A damaged value has its finding of kind syntax, and so has an instance that is not read.
        let is_unread = matches!(culprit, Value::Dangling(it) if store.file.notes.is_unread(it));
        if !is_unread && !matches!(culprit, Value::Damaged(_)) {
            findings.add(
                check_of(tables, slot, unfit, culprit),
                Some(instance),
                || Detail {
                    attribute: Some(attribute),
                    ..format!(
                        "{attribute} {}",
                        describe_unfit(store, segment, slot, unfit)
                    )
                    .into()
                },
            );
        }
    }
}

fn check_of(tables: &Tables, slot: &Slot, unfit: &Unfit, culprit: Value<'_>) -> Check {
    let expects_item = matches!(unfit.expected, Type::Named(named)
        if matches!(tables.named(named).kind, TypeKind::Enumeration(_)));
    match culprit {
        _ if slot.derived => checks::DERIVED_MARKER,
        Value::Derived => checks::DERIVED_MARKER,
        Value::Unset => checks::MISSING_VALUE,
        Value::Dangling(_) => checks::DANGLING_REFERENCE,
        Value::Enumeration(_) if expects_item => checks::ENUMERATION_ITEM,
        _ => checks::WRONG_TYPE,
    }
}
