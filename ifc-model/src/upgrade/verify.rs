//! Validates the new model, and compares its errors with those of the source.
//!
//! An error of structure that the source did not have is removed at the price of a loss, and the
//! model is read again. A rule that is newly broken is listed.

use std::collections::BTreeMap;

use express_runtime::family::validate_some;
use rustc_hash::FxHashSet;

use super::mapping::Treatment;
use super::outcome::Note;
use super::removal::for_each_reference;
use super::work::Upgrade;
use crate::CommonEntity;
use crate::any::{
    IfcAxis2Placement2D, IfcAxis2Placement3D, IfcCartesianPoint, IfcFace, IfcPolyLoop, IfcRoot,
};
use crate::reflect::{AttributeInfo, TypeShape};
use crate::{
    AnyId, Finding, FindingKind, Instance, OwnedValue, Report, Result, Severity, Store,
    ValidateOptions, xml,
};

/// Each round removes what the last one left without a required referrer. Real models need one.
const MAX_ROUNDS: usize = 8;

fn errors(report: &Report) -> impl Iterator<Item = &Finding> {
    (report.findings().iter())
        .filter(|it| it.severity == Severity::Error && it.kind != FindingKind::Header)
}

fn by_instance(report: &Report) -> BTreeMap<Option<u64>, Vec<&Finding>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    errors(report).for_each(|it| groups.entry(it.instance).or_default().push(it));
    groups
}

impl Upgrade<'_> {
    pub(super) fn load_and_verify(&mut self) -> Result<Store> {
        // Most instances are of these entities, whose rules mean the same in every release.
        let unchanged = [
            IfcAxis2Placement2D::name(),
            IfcAxis2Placement3D::name(),
            IfcCartesianPoint::name(),
            IfcRoot::name(),
            IfcPolyLoop::name(),
            IfcFace::name(),
        ];
        let options = ValidateOptions::new()
            .max_findings(usize::MAX)
            .ignore("deprecated");
        let options = unchanged.into_iter().fold(options, ValidateOptions::ignore);
        for round in 1.. {
            self.settle();
            let store = self.load()?;
            let new_errors = self.new_errors(&store, &options);
            let mut is_changed = false;
            for error in new_errors
                .iter()
                .filter(|it| it.kind == FindingKind::Structure)
            {
                is_changed |= round < MAX_ROUNDS && self.remove_error(&store, error).is_some();
            }
            if !is_changed {
                self.log
                    .unmended
                    .extend(new_errors.iter().map(Note::of_finding));
                self.report_damage(&store);
                self.report_deprecated_attributes();
                return Ok(store);
            }
        }
        unreachable!("the last round changes nothing")
    }

    /// Rules are renamed between releases, so a broken rule counts as new only if its instance has
    /// more errors than before. The errors of damaged records are reported on their own.
    fn new_errors(&self, store: &Store, options: &ValidateOptions<'_>) -> Vec<Finding> {
        let damaged = FxHashSet::from_iter(errors(&self.damage).filter_map(|it| it.instance));
        let report = store.validate_with(options);
        let mut now = by_instance(&report);
        now.retain(|instance, errors| {
            errors.retain(|it| it.kind != FindingKind::Syntax);
            !errors.is_empty() && instance.is_none_or(|number| !damaged.contains(&number))
        });
        let instances = Vec::from_iter(now.keys().filter_map(|&it| self.source.by_number(it?)));
        let before = validate_some(self.source, &instances, options, now.contains_key(&None));
        let before = by_instance(&before);
        let mut new_errors = Vec::new();
        for (instance, now) in &now {
            let before = before.get(instance).map_or(&[][..], Vec::as_slice);
            let is_new = |error: &&&Finding| {
                let count =
                    |all: &[&Finding]| all.iter().filter(|it| it.check == error.check).count();
                let is_more = error.kind == FindingKind::Structure || now.len() > before.len();
                is_more && count(now) > count(before)
            };
            new_errors.extend(now.iter().filter(is_new).map(|&it| it.clone()));
        }
        new_errors
    }

    /// `None` if there is nothing to do about it.
    fn remove_error(&mut self, store: &Store, error: &Finding) -> Option<()> {
        let instance = store.by_number(error.instance?)?;
        let id = self.id_of(instance)?;
        if self.removed.contains_key(&id) {
            return None;
        }
        let cause = format!("in {}, {}", self.to, error.message);
        if self.form_of(id).is_none() {
            self.lose(id, &cause);
            return Some(());
        }
        let attribute = instance.attribute(error.attribute.as_deref()?)?;
        if attribute.inverse_of().is_some() {
            return self.fix_cardinality(instance, attribute, &cause);
        }
        let mut is_fixed = self.drop_references(id, None);
        for misfit in self.misfits(id, attribute.name()) {
            is_fixed |= self.drop_references(id, Some((attribute.name(), misfit)));
        }
        if !is_fixed {
            self.note_loss(
                id,
                format!("{} is left out, because {cause}", attribute.name()),
            );
            self.set(id, vec![(attribute.name(), OwnedValue::Unset)]);
        }
        Some(())
    }

    /// The instances in an attribute that have become something that it cannot refer to.
    fn misfits(&self, id: AnyId, attribute: &str) -> Vec<AnyId> {
        let mut misfits = Vec::new();
        if let (Some(form), Some(value)) = (self.form_of(id), self.get(id, attribute))
            && let Some(slot) = form.position(attribute)
        {
            let shape = form.slots[slot].shape.innermost();
            for_each_reference(&value, &mut |other| {
                misfits.extend(
                    self.form_of(other)
                        .filter(|it| !shape.admits(it))
                        .map(|_| other),
                );
            });
        }
        misfits
    }

    fn fix_cardinality(
        &mut self,
        instance: Instance<'_>,
        inverse: AttributeInfo,
        cause: &str,
    ) -> Option<()> {
        let (id, forward) = (self.id_of(instance)?, inverse.inverse_of()?.name());
        let most = match inverse.ty().shape() {
            TypeShape::Aggregate(aggregate) => aggregate.upper.map_or(usize::MAX, |it| it as usize),
            _ => 1,
        };
        let surplus = instance.inverse(inverse).skip(most);
        let surplus = Vec::from_iter(surplus.filter_map(|it| self.id_of(it)));
        if surplus.is_empty() {
            // It lacks a referrer, which cannot be made up.
            self.lose(id, cause);
        }
        for referrer in surplus {
            self.drop_references(referrer, Some((forward, id)));
        }
        Some(())
    }

    /// The id by which this upgrade knows an instance of the new model.
    fn id_of(&self, instance: Instance<'_>) -> Option<AnyId> {
        let number = instance.number();
        let old = self.source.by_number(number).map(|it| it.id());
        old.or_else(|| {
            Some(
                self.added_ids[self
                    .added_ids
                    .binary_search_by_key(&number, |it| it.number())
                    .ok()?],
            )
        })
    }

    fn report_damage(&mut self, store: &Store) {
        let remaining = store.findings();
        for error in errors(&remaining) {
            // Text that could not be read could not be converted either.
            let is_unread = error.kind == FindingKind::Syntax || error.check == "unknown-entity";
            let list = if is_unread {
                &mut self.log.unmended
            } else {
                &mut self.log.warnings
            };
            list.push(Note::of_finding(error));
        }
        let losses_of_reading = xml::losses_of_reading(self.source);
        self.log
            .losses
            .extend(losses_of_reading.findings().iter().map(Note::of_finding));
        let lost = self.log.losses.iter().map(|note| note.instance);
        let reported = FxHashSet::from_iter(errors(&remaining).map(|it| it.instance).chain(lost));
        for gone in errors(&self.damage).filter(|it| !reported.contains(&it.instance)) {
            let message = format!(
                "the upgrade has replaced a damaged record: {}",
                gone.message
            );
            self.log.warnings.push(Note {
                message,
                ..Note::of_finding(gone)
            });
        }
    }

    /// These stay where they are, since their instances cannot have properties.
    fn report_deprecated_attributes(&mut self) {
        let mut notes = Vec::new();
        for record in self.records.values() {
            let Some((source, plan)) = record.source.and_then(|it| Some((it, self.plan_of(it)?)))
            else {
                continue;
            };
            for step in plan
                .steps
                .iter()
                .filter(|it| matches!(it.treatment, Treatment::Deprecated(_)))
            {
                let name = step.attribute.name();
                if record
                    .form
                    .position(name)
                    .is_some_and(|slot| record.value(slot) != OwnedValue::Unset)
                {
                    let message = format!(
                        "{name} is deprecated in {}, but has no other place",
                        self.to
                    );
                    notes.push(Note::on(source, message));
                }
            }
        }
        self.log.warnings.extend(notes);
    }
}
