//! Edits of an instance whose struct holds a placeholder for an unreadable value.
//!
//! An edit learns what was assigned by comparing the struct before and after. A field of type
//! `bool` has no spare value, so assigning its placeholder looks the same as leaving it alone.

use super::Store;
use crate::tables::EntityId;
use crate::{Error, ErrorKind, Instance, OwnedValue, Result};

/// When an edit that may have assigned a placeholder is refused.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strictness {
    /// Only if the edit changed nothing else, so that it would have no effect at all.
    Lenient,
    /// Always.
    Strict,
}

/// Whether a program could mean to assign this placeholder. It would not assign NaN or U+FFFD.
fn is_plausible(placeholder: &OwnedValue) -> bool {
    match placeholder {
        OwnedValue::Logical(_) | OwnedValue::Enumeration(_) => true,
        OwnedValue::List(members) => members.is_empty() || members.iter().any(is_plausible),
        OwnedValue::Typed(_, inner) => is_plausible(inner),
        _ => false,
    }
}

impl Store {
    /// Stores the fields of an entity's struct that differ between `before` and `after`.
    pub(crate) fn store_differences(
        &mut self,
        index: u32,
        entity: EntityId,
        [before, after]: [Vec<OwnedValue>; 2],
        strictness: Strictness,
    ) -> Result<()> {
        let instance = Instance::at(self, index);
        let layout = instance.layout();
        let slots = self.layouts.get(entity.into()).slots.iter();
        let (mut changed, mut kept) = (Vec::with_capacity(after.len()), Vec::new());
        for ((slot, before), after) in slots.filter(|slot| !slot.derived).zip(before).zip(after) {
            let is_same = after.is_identical(&before);
            if is_same
                && (strictness == Strictness::Strict || is_plausible(&before))
                && let Some(position) = layout.position(slot.first)
                && !layout.slots[position].derived
                && instance.fitting_slot(position as u16).is_none()
            {
                kept.push(position);
            }
            changed.push((!is_same).then_some(after));
        }
        if let Some(&position) = kept.first()
            && (strictness == Strictness::Strict || changed.iter().all(Option::is_none))
        {
            let name = self
                .tables()
                .attribute(layout.slots[position].declared)
                .name;
            let message = format!("{instance}: {name} {KEPT_PLACEHOLDER}");
            return Err(Error::new(ErrorKind::Attribute, message));
        }
        self.edit_fields(index, entity, changed)?;
        self.kept_placeholders
            .extend(kept.into_iter().map(|position| (index, position)));
        Ok(())
    }

    /// What to warn of, if an edit may have meant to assign the unreadable value at a position.
    pub(crate) fn kept_placeholder(&self, index: u32, position: usize) -> Option<&'static str> {
        self.kept_placeholders
            .contains(&(index, position))
            .then_some(KEPT_PLACEHOLDER)
    }
}

/// Follows the attribute's name.
const KEPT_PLACEHOLDER: &str = "is unreadable, and still held its placeholder after an edit, so it \
    was not changed; to assign the placeholder's value, use `set` or `replace`";
