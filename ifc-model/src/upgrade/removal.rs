//! Takes instances out of the new model, and with them every reference to them.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use express_runtime::family::Field;

use super::fit::drop_repeated_references;
use super::form::{Kind, Slot, is_unique};
use super::outcome::Note;
use super::work::Upgrade;
use crate::any::{IfcBuildingElementProxy, IfcProduct, IfcRepresentationItem};
use crate::reflect::AggregateKind;
use crate::{AnyId, Instance, OwnedValue};

/// What happens to the references to a removed instance.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Removal {
    /// Each is a loss.
    Missed,
    /// They meant nothing, so they go without a loss.
    Unneeded,
    ReplacedBy(AnyId),
}

pub(super) fn for_each_reference(value: &OwnedValue, visit: &mut dyn FnMut(AnyId)) {
    match value {
        OwnedValue::Reference(id) => visit(*id),
        OwnedValue::List(members) => members.iter().for_each(|it| for_each_reference(it, visit)),
        OwnedValue::Typed(_, inner) => for_each_reference(inner, visit),
        _ => {}
    }
}

impl<'m> Upgrade<'m> {
    /// Removes an instance whose content now stands wherever it was referred to. This spares the
    /// search for referrers, which needs an index of the whole model.
    pub(super) fn dissolve(&mut self, instance: Instance<'_>) {
        self.records.remove(&instance.id());
        self.removed.insert(instance.id(), Removal::Missed);
    }

    /// Removes an instance whose content is elsewhere in the new model, or that had none.
    pub(super) fn remove(&mut self, id: AnyId, removal: Removal) {
        self.records.remove(&id);
        self.removed.insert(id, removal);
        self.unsettled.push(id);
    }

    /// Gives up an instance. A product stays as a proxy, which keeps its name, place and shape.
    pub(super) fn lose(&mut self, id: AnyId, cause: &str) {
        if let Some(proxy) = self.form::<IfcBuildingElementProxy>()
            && let Some(form) = self
                .form_of(id)
                .filter(|it| it.is::<IfcProduct>() && it.entity != proxy.entity)
        {
            self.note_loss(
                id,
                format!("it is now a proxy without its own attributes, because {cause}"),
            );
            self.reshape(id, proxy);
            self.set(
                id,
                fields![IfcBuildingElementProxy::PREDEFINED_TYPE => OwnedValue::Unset],
            );
            self.name_kind(id, form.entity.name());
            return;
        }
        self.note_loss(id, format!("it is left out, because {cause}"));
        self.remove(id, Removal::Missed);
    }

    /// What happens to an instance that the upgrade added is no loss of the source's.
    pub(super) fn note_loss(&mut self, id: AnyId, message: String) {
        let note = self
            .in_source(id)
            .map(|instance| Note::on(instance, message));
        self.log.losses.extend(note);
    }

    pub(super) fn lose_instances_without_successor(&mut self) {
        let has_ended =
            |it: &Instance<'_>| self.plan_of(*it).is_some_and(|plan| plan.form.is_none());
        let entities = self
            .instances
            .iter()
            .filter(|it| it.first().is_some_and(has_ended));
        let mut ended = Vec::from_iter(entities.flatten().map(|it| it.id()));
        ended.retain(|id| !self.removed.contains_key(id) && !self.records.contains_key(id));
        let cause = format!("{} has nothing in its place", self.to);
        ended.into_iter().for_each(|id| self.lose(id, &cause));
    }

    /// Removes the records that lack a required value and the references to removed instances, until
    /// neither is left.
    pub(super) fn settle(&mut self) {
        let mut incomplete = Vec::new();
        for (&id, record) in &mut self.records {
            let mut missing = None;
            for (slot, field) in record.form.slots.iter().zip(&mut record.fields) {
                if !matches!(field, Field::New(OwnedValue::Unset)) || !slot.is_required() {
                    continue;
                }
                match slot.shape.kind {
                    // The loss of a text is noted already, and an empty one spares its record.
                    Kind::Text(_) => *field = Field::New("".into()),
                    _ => missing = missing.or(Some((id, slot.attribute.name()))),
                }
            }
            incomplete.extend(missing);
        }
        for (id, attribute) in incomplete {
            self.lose(
                id,
                &format!(
                    "it has no value for {attribute}, which {} requires",
                    self.to
                ),
            );
        }
        if self.unsettled.is_empty() {
            return;
        }
        let mut new_referrers: HashMap<AnyId, Vec<AnyId>> = HashMap::new();
        for (&id, record) in &self.records {
            for field in &record.fields {
                if let Field::New(value) = field {
                    for_each_reference(value, &mut |to| {
                        new_referrers.entry(to).or_default().push(id)
                    });
                }
            }
        }
        while !self.unsettled.is_empty() {
            let mut referrers = BTreeSet::new();
            for id in std::mem::take(&mut self.unsettled) {
                let old = self.in_source(id).into_iter().flat_map(|it| it.referrers());
                let all = old
                    .map(|it| it.id())
                    .chain(new_referrers.remove(&id).unwrap_or_default());
                let all = Vec::from_iter(all);
                if let Some(&Removal::ReplacedBy(other)) = self.removed.get(&id) {
                    new_referrers.entry(other).or_default().extend(&all);
                }
                referrers.extend(all);
            }
            for id in referrers {
                self.drop_references(id, None);
            }
        }
    }

    /// Drops the references of an instance to removed ones, and those through one attribute to the
    /// instance that `unlinked` names. Tells whether there were any.
    pub(super) fn drop_references(&mut self, id: AnyId, unlinked: Option<(&str, AnyId)>) -> bool {
        let Some(form) = self.record(id).map(|record| Arc::clone(&record.form)) else {
            return false;
        };
        let mut has_dropped = false;
        for (position, slot) in form.slots.iter().enumerate() {
            let Some(mut value) = self.records.get(&id).map(|record| record.value(position)) else {
                break;
            };
            let name = slot.attribute.name();
            let removal_of = |other: AnyId| match unlinked == Some((name, other)) {
                true => Some(Removal::Missed),
                false => self.removed.get(&other).copied(),
            };
            let (mut is_affected, mut missed) = (false, None);
            for_each_reference(&value, &mut |other| {
                is_affected |= removal_of(other).is_some();
                missed = missed.or((removal_of(other) == Some(Removal::Missed)).then_some(other));
            });
            if !is_affected {
                continue;
            }
            has_dropped = true;
            // A gap among the points or the segments of a curve would change its shape.
            let is_positional = form.is::<IfcRepresentationItem>();
            let remains = without(&mut value, &removal_of, slot, is_positional);
            let message = missed.map(|other| match unlinked {
                Some(_) => format!("{name} refers to {other}, which {} does not allow", self.to),
                None => format!("{name} refers to {other}, which is left out"),
            });
            match (remains || !slot.is_required(), message) {
                (false, Some(message)) => {
                    self.lose(id, &format!("its {message}"));
                    // A proxy has other attributes, which may need the same.
                    self.drop_references(id, None);
                    break;
                }
                (false, None) => self.remove(id, Removal::Unneeded),
                (true, message) => {
                    self.set(
                        id,
                        vec![(name, if remains { value } else { OwnedValue::Unset })],
                    );
                    message.into_iter().for_each(|it| self.note_loss(id, it));
                }
            }
        }
        has_dropped
    }
}

/// Takes the removed instances out of a value, and tells whether a valid value remains.
fn without(
    value: &mut OwnedValue,
    removal_of: &dyn Fn(AnyId) -> Option<Removal>,
    slot: &Slot,
    is_positional: bool,
) -> bool {
    let (Kind::Aggregate(aggregate, _), OwnedValue::List(members)) =
        (&slot.shape.kind, &mut *value)
    else {
        return redirect(value, removal_of);
    };
    let count = members.len();
    members.retain_mut(|member| redirect(member, removal_of));
    if is_positional && aggregate.kind != AggregateKind::Set && members.len() < count {
        return false;
    }
    if is_unique(aggregate) {
        drop_repeated_references(members);
    }
    members.len() as i64 >= aggregate.lower.unwrap_or(0)
}

/// Follows the replacements in a value. False if it refers to an instance that has none.
fn redirect(value: &mut OwnedValue, removal_of: &dyn Fn(AnyId) -> Option<Removal>) -> bool {
    match value {
        OwnedValue::Reference(id) => match removal_of(*id) {
            None => true,
            Some(Removal::ReplacedBy(other)) => {
                *id = other;
                removal_of(other).is_none()
            }
            Some(_) => false,
        },
        OwnedValue::List(members) => members.iter_mut().all(|it| redirect(it, removal_of)),
        OwnedValue::Typed(_, inner) => redirect(inner, removal_of),
        _ => true,
    }
}
