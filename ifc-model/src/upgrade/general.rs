//! Applies the generated mapping to every instance.

use std::sync::Arc;

use express_runtime::family::{Field, Migration, filter_map};

use super::fit::Fit;
use super::form::Form;
use super::leftovers::Leftover;
use super::mapping::{Fate, Item, Treatment};
use super::plan::{Plan, Step};
use super::read::is;
use super::work::{Record, UNSET, Upgrade};
use crate::any::{IfcElementType, IfcObject, IfcRepresentationItem, IfcSlab};
use crate::{AnyId, Instance, OwnedValue, Severity, Value};

pub(super) const USERDEFINED: &str = "USERDEFINED";
pub(super) const NOTDEFINED: &str = "NOTDEFINED";

/// Hundreds of entities each declare an attribute of this name.
pub(super) fn predefined_type() -> &'static str {
    IfcSlab::PREDEFINED_TYPE.name()
}

/// The attribute that names a user-defined kind of object or type.
pub(super) fn kind_attribute(form: &Form) -> Option<&'static str> {
    let names = [
        IfcElementType::ELEMENT_TYPE.name(),
        IfcObject::OBJECT_TYPE.name(),
    ];
    names.into_iter().find(|name| form.position(name).is_some())
}

impl<'m> Upgrade<'m> {
    pub(super) fn apply_general_rules(&mut self) {
        let instances = self.collect_instances();
        let changed = filter_map(&instances, &|&instance| {
            let plan = self.plan_of(instance)?;
            let dissolves = matches!(plan.fate, Fate::Dissolves(_));
            let changes = dissolves || plan.is_reshaped || self.needs_change(instance, plan);
            changes.then_some((instance, dissolves))
        });
        for (instance, dissolves) in changed {
            match dissolves {
                true => self.dissolve(instance),
                false => self.rewrite(instance),
            }
        }
    }

    /// Fills `self.instances`, and gives the same in file order, which is the quickest to read.
    /// Most of a model is points, loops and faces, which no stage looks at. They are left out.
    fn collect_instances(&mut self) -> Vec<Instance<'m>> {
        let (mut all, mut is_wanted) = (Vec::new(), vec![None; self.instances.len()]);
        for instance in self.source.instances() {
            if let Some(entity) = Migration::entity_position(instance)
                && *is_wanted[entity].get_or_insert_with(|| !self.is_plain_geometry(instance))
            {
                self.instances[entity].push(instance);
                all.push(instance);
            }
        }
        all
    }

    fn is_plain_geometry(&self, instance: Instance<'_>) -> bool {
        let plan = self.plan_of(instance);
        plan.is_some_and(|it| !it.is_reshaped && it.watched.is_empty())
            && is::<IfcRepresentationItem>(instance)
    }

    fn needs_change(&self, instance: Instance<'_>, plan: &Plan) -> bool {
        let (values, Some(form)) = (instance.values(), &plan.form) else {
            return true;
        };
        plan.watched.iter().any(|&position| {
            let step = &plan.steps[position];
            match values.get(position).unwrap_or(Value::Unset) {
                Value::Unset => step.is_newly_required,
                _ if matches!(step.treatment, Treatment::Deprecated(_)) => true,
                value if successor_of(step, value).is_some() => true,
                value => !matches!(self.fit_step(step, value, form, position), Fit::Same),
            }
        })
    }

    fn fit_step(&self, step: &Step, value: Value<'_>, form: &Form, slot: usize) -> Fit {
        if step.treatment == Treatment::Copied {
            return Fit::Same;
        }
        let old_type = step.attribute.ty().name().unwrap_or_default();
        self.fit(value, old_type, &form.slots[slot].shape)
    }

    /// Makes the new record of an instance, as far as the general rules go.
    pub(super) fn rewrite(&mut self, instance: Instance<'m>) {
        let Some(plan) = self.plan_of(instance).map(Arc::clone) else {
            return;
        };
        let Some(form) = &plan.form else { return };
        let mut record = Record::blank(Some(instance), Arc::clone(form));
        let (values, mut old_words) = (instance.values(), Vec::new());
        for (position, step) in plan.steps.iter().enumerate() {
            let value = values.get(position).unwrap_or(Value::Unset);
            if let Some(word) = self.take_step(instance, step, (position, value), &mut record) {
                old_words.push(word);
            }
        }
        for &(slot, item) in &plan.defaults {
            if record.fields[slot] == UNSET {
                record.fields[slot] = Field::New(OwnedValue::enumeration(item));
            }
        }
        self.records.insert(instance.id(), record);
        for word in old_words {
            self.keep_word(instance, word);
        }
        for surplus in values
            .iter()
            .skip(plan.steps.len())
            .filter(|it| !it.is_unset())
        {
            self.note_loss(
                instance.id(),
                format!(
                    "the surplus value {} belongs to no attribute",
                    super::leftovers::shown(surplus)
                ),
            );
        }
    }

    /// Puts one value into the record. Returns it if it is an item that a more general one replaced.
    fn take_step(
        &mut self,
        instance: Instance<'m>,
        step: &Step,
        (position, value): (usize, Value<'m>),
        record: &mut Record<'m>,
    ) -> Option<Leftover<'m>> {
        let form = Arc::clone(&record.form);
        let mut leftover = Leftover::new(instance, step.attribute, value);
        let slot = match (step.treatment, step.slot) {
            (Treatment::Redundant, _) => return None,
            (_, Some(slot)) if value.is_unset() => {
                if !step.is_newly_required && record.fields[slot] == UNSET {
                    record.fields[slot] = Field::Copied(position);
                }
                return None;
            }
            (_, None) if value.is_unset() => return None,
            (Treatment::Deprecated(_), Some(slot)) if form.holder.is_none() => slot,
            (Treatment::Displaced(place) | Treatment::Deprecated(place), _) => {
                self.leave_over(instance.id(), Leftover { place, ..leftover });
                return None;
            }
            (_, slot) => slot?,
        };
        // Two old attributes may have the same successor, which the first one with a value takes.
        if !form.slots[slot].is_derived() && record.value(slot) != OwnedValue::Unset {
            self.leave_over(instance.id(), leftover);
            return None;
        }
        leftover.destination = Some(form.slots[slot].attribute.name());
        if let Some((old, successor)) = successor_of(step, value) {
            let (Item::Renamed(new) | Item::Replaced(new)) = successor;
            record.fields[slot] = Field::New(OwnedValue::enumeration(new));
            self.log
                .count(&[form.slots[slot].shape.name, ": ", old, " became ", new]);
            let is_lost_in_it = form.holder.is_some() || new == USERDEFINED;
            return (matches!(successor, Item::Replaced(_)) && is_lost_in_it).then_some(leftover);
        }
        record.fields[slot] = match self.fit_step(step, value, &form, slot) {
            Fit::Same => Field::Copied(position),
            Fit::New(new) => Field::New(new),
            Fit::Unfit if self.is_damaged(instance, step) => Field::Copied(position),
            Fit::Part(part) => {
                self.leave_over(instance.id(), leftover);
                Field::New(part)
            }
            Fit::Unfit => {
                self.leave_over(instance.id(), leftover);
                UNSET
            }
        };
        None
    }

    /// Whether the value did not fit its old type either.
    fn is_damaged(&self, instance: Instance<'_>, step: &Step) -> bool {
        (self.damaged_attributes.get_or_init(|| {
            let errors = self
                .damage
                .findings()
                .iter()
                .filter(|it| it.severity == Severity::Error);
            errors
                .filter_map(|it| Some((it.instance?, it.attribute.clone()?)))
                .collect()
        }))
        .contains(&(instance.number(), step.attribute.name().to_owned()))
    }

    /// Keeps the word of an item that is gone, where IFC names user-defined kinds if that is free.
    fn keep_word(&mut self, instance: Instance<'m>, word: Leftover<'m>) {
        let is_kind = word.destination == Some(predefined_type());
        let text = word.value.as_enumeration().unwrap_or_default();
        if !(is_kind && self.name_kind(instance.id(), text)) {
            let destination = None;
            self.leave_over(
                instance.id(),
                Leftover {
                    destination,
                    ..word
                },
            );
        }
    }

    /// Writes the name into `ObjectType` or `ElementType`, unless that says something else.
    pub(super) fn name_kind(&mut self, id: AnyId, name: &str) -> bool {
        let Some(attribute) = self.form_of(id).and_then(|form| kind_attribute(&form)) else {
            return false;
        };
        let is_free = match self.get(id, attribute) {
            Some(OwnedValue::Text(text)) => text.is_empty() || text == name,
            other => other == Some(OwnedValue::Unset),
        };
        if is_free {
            self.set(id, vec![(attribute, name.into())]);
        }
        is_free
    }
}

fn successor_of(step: &Step, value: Value<'_>) -> Option<(&'static str, Item)> {
    let Value::Enumeration(item) = value else {
        return None;
    };
    step.items.iter().copied().find(|row| row.0 == item)
}
