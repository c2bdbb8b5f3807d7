//! Removing instances.

use super::rewrite::Change;
use super::transaction::Undo;
use super::{IndexSet, Store};
use crate::layout::{LayoutId, Slot};
use crate::tables::{AggregateKind, Type};
use crate::{AnyId, Error, ErrorKind, Instance, OwnedValue, Result, Value};

/// How many referrers a refusal names.
const NAMED_REFERRERS: usize = 10;

impl Store {
    /// Removes an instance that no other refers to. The instances that it refers to stay.
    ///
    /// # Errors
    ///
    /// If the id is stale or of another model, or if the instance is referred to. That error names
    /// the first referrers; [`Instance::referrers`] gives all.
    pub fn remove(&mut self, id: impl Into<AnyId>) -> Result<()> {
        let instance = self.instance(id)?;
        let referrers = Vec::from_iter(
            instance
                .referrers()
                .filter(|referrer| *referrer != instance),
        );
        if referrers.is_empty() {
            self.discard(&[instance.index()]);
            return Ok(());
        }
        let mut names = Vec::from_iter(
            referrers
                .iter()
                .take(NAMED_REFERRERS)
                .map(Instance::to_string),
        );
        if referrers.len() > NAMED_REFERRERS {
            names.push(format!("and {} more", referrers.len() - NAMED_REFERRERS));
        }
        let message = format!(
            "{instance} cannot be removed, as it is referred to by {}",
            names.join(", ")
        );
        Err(Error::new(ErrorKind::Referenced, message))
    }

    /// Removes an instance and every reference to it. Returns the instances that were changed.
    ///
    /// The instance leaves each aggregate that holds it, and any other attribute that holds it
    /// becomes unset, as does an optional aggregate that is left empty. A referrer that needed it
    /// stays, and validation reports it.
    ///
    /// # Errors
    ///
    /// If the id is stale or of another model, or a referrer is too damaged to edit. Nothing is
    /// changed then.
    pub fn detach_and_remove(&mut self, id: impl Into<AnyId>) -> Result<Vec<AnyId>> {
        self.detach_and_remove_all([id])
    }

    /// Like [`detach_and_remove`](Self::detach_and_remove) for each of the instances, but quicker.
    /// They may refer to each other. Returns the remaining instances that were changed.
    ///
    /// # Errors
    ///
    /// As for `detach_and_remove`. Nothing is changed then.
    pub fn detach_and_remove_all(
        &mut self,
        ids: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<Vec<AnyId>> {
        let mut targets = IndexSet::default();
        for id in ids {
            targets.insert(self.instance(id)?.index());
        }
        self.transaction(|store| store.detach_and_discard(&targets))
    }

    #[inline]
    fn detach_and_discard(&mut self, is_target: &IndexSet) -> Result<Vec<AnyId>> {
        let targets = Vec::from_iter(is_target.iter());
        let mut referrers = Vec::new();
        for &target in &targets {
            for link in self.links_to(target) {
                if !is_target.contains(link.referrer) {
                    let position = Instance::at(self, link.referrer).layout();
                    referrers.push((link.referrer, position.position(link.attribute), target));
                }
            }
        }
        tiny_sort::stable::sort_by_key(&mut referrers, |it| it.0);
        let mut changed = Vec::new();
        for references in referrers.chunk_by(|a, b| a.0 == b.0) {
            changed.push(self.id_at(references[0].0));
            for &(referrer, position, target) in references {
                let is_detached = match position {
                    Some(position) => self.remove_from_long_list(referrer, position, target)?,
                    None => false,
                };
                if !is_detached {
                    let changes = detachments(Instance::at(self, referrer), is_target);
                    self.rewrite(referrer, &changes)?;
                    break;
                }
            }
        }
        self.discard(&targets);
        Ok(changed)
    }

    /// Removes instances that nothing else refers to.
    #[inline]
    pub(super) fn discard(&mut self, indexes: &[u32]) {
        let links = self.outgoing_links(indexes);
        for &index in indexes {
            if let Some(identifier) = self.indexed_identifier(index)
                && let Some(identifiers) = self.identifiers.get_mut()
            {
                identifiers.remove(&(identifier, index));
            }
            let number = self.record(index).1.number;
            let layout = std::mem::replace(&mut self.layout_of[index as usize], LayoutId::GONE);
            self.journal.note(Undo::Removed(index, layout));
            self.numbers.remove(number);
            self.len -= 1;
            self.touch(index);
            // A later record with the same number would take its place at the next load.
            let shadowed = self.shadowed.range((number, 0)..=(number, u32::MAX));
            for later in Vec::from_iter(shadowed.map(|&(_, later)| later)) {
                self.touch(later);
            }
        }
        self.unlink(&links);
        self.computed.clear();
    }
}

#[inline]
fn detachments(referrer: Instance<'_>, targets: &IndexSet) -> Vec<Change> {
    let (store, (segment, cells)) = (referrer.store(), referrer.cells());
    let stays = |id: &AnyId| (store.numbers.get(id.number)).is_some_and(|it| !targets.contains(it));
    let mut changes = Vec::new();
    for (position, &cell) in cells.iter().enumerate() {
        let mut holds_target = false;
        segment.visit_references(cell, &mut |index| holds_target |= targets.contains(index));
        if holds_target {
            let mut value = Value::of(store, segment, cell).into();
            let slot = referrer.layout().slots.get(position);
            prune(&mut value, slot, &mut |id| Some(id).filter(stays));
            changes.push((position, value));
        }
    }
    changes
}

/// Replaces each reference in the value of an attribute, and leaves out those with no replacement.
///
/// An array keeps the places of its members. An optional aggregate that is left empty becomes unset.
#[inline]
pub(super) fn prune(
    value: &mut OwnedValue,
    slot: Option<&Slot>,
    replacement: &mut dyn FnMut(AnyId) -> Option<AnyId>,
) {
    let is_empty = |value: &OwnedValue| matches!(value, OwnedValue::List(it) if it.is_empty());
    let is_array = slot.is_some_and(
        |slot| matches!(slot.ty, Type::Aggregate(of) if of.kind == AggregateKind::Array),
    );
    let may_be_unset = slot.is_some_and(|slot| slot.optional) && !is_empty(value);
    if !replace_references(value, is_array, replacement) || (may_be_unset && is_empty(value)) {
        *value = OwnedValue::Unset;
    }
}

/// False if the value itself is to be left out.
#[inline]
fn replace_references(
    value: &mut OwnedValue,
    is_array: bool,
    replacement: &mut dyn FnMut(AnyId) -> Option<AnyId>,
) -> bool {
    match value {
        OwnedValue::Reference(id) => replacement(*id).map(|new| *id = new).is_some(),
        OwnedValue::List(members) => {
            members.retain_mut(|member| {
                let stays = replace_references(member, false, replacement);
                if !stays {
                    *member = OwnedValue::Unset;
                }
                stays || is_array
            });
            true
        }
        OwnedValue::Typed(_, inner) => replace_references(inner, false, replacement),
        _ => true,
    }
}
