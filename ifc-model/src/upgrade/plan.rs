//! What the mapping means for the records of one entity of the old release.

use std::sync::Arc;

use super::form::{Form, Forms, positions};
use super::mapping::{Fate, Item, Mapping, Treatment};
use crate::reflect::{AttributeInfo, AttributeRole, EntityInfo, SchemaInfo};

pub(super) struct Plan {
    pub entity: EntityInfo,
    pub fate: Fate,
    /// The entity that its instances become.
    pub form: Option<Arc<Form>>,
    /// One for each position of an old record.
    pub steps: Vec<Step>,
    /// Positions of a new record, each with the item that it gets if it has no value.
    pub defaults: Vec<(usize, &'static str)>,
    /// Whether every record gets another name or other positions.
    pub is_reshaped: bool,
    /// The positions of the values that may need a change although the record keeps its shape.
    pub watched: Vec<usize>,
}

pub(super) struct Step {
    pub attribute: AttributeInfo,
    pub treatment: Treatment,
    /// Its position in a new record.
    pub slot: Option<usize>,
    /// The items that it can no longer hold.
    pub items: Vec<(&'static str, Item)>,
    /// Whether it was optional and no longer is.
    pub is_newly_required: bool,
}

impl Plan {
    pub fn new(entity: EntityInfo, mapping: &Mapping, target: SchemaInfo, forms: &Forms) -> Self {
        let name = entity.name();
        let listed = mapping.entities.iter().find(|row| row.0 == name);
        let fate = listed.map_or(Fate::Becomes(name), |row| row.1);
        let form = match fate {
            Fate::Becomes(successor) => target.entity(successor).map(|it| forms.of(it)),
            _ => None,
        };
        let steps = Vec::from_iter(
            positions(entity).map(|it| Step::new(entity, it, mapping, form.as_deref())),
        );
        let defaults = (mapping.defaults.iter())
            .filter(|row| row.0 == name)
            .filter_map(|&(_, attribute, item)| Some((form.as_ref()?.position(attribute)?, item)));
        let keeps_shape = |form: &Arc<Form>| {
            form.entity.name() == name
                && form.slots.len() == steps.len()
                && (steps.iter().enumerate()).all(|(position, step)| step.slot == Some(position))
        };
        let is_watched =
            |step: &Step| step.treatment != Treatment::Copied || step.is_newly_required;
        Self {
            entity,
            fate,
            defaults: defaults.collect(),
            is_reshaped: !form.as_ref().is_some_and(keeps_shape),
            watched: (0..steps.len())
                .filter(|&at| is_watched(&steps[at]))
                .collect(),
            form,
            steps,
        }
    }
}

impl Step {
    fn new(entity: EntityInfo, old: AttributeInfo, mapping: &Mapping, form: Option<&Form>) -> Self {
        let row_of = |entity: EntityInfo| {
            let key = (entity.name(), old.name());
            mapping.attributes.iter().find(|row| (row.0, row.1) == key)
        };
        let row = row_of(entity).or_else(|| row_of(old.declared_by()));
        let listed = row.map_or(Treatment::Copied, |row| row.2);
        let slot = form.and_then(|form| match listed {
            Treatment::Copied | Treatment::Fitted | Treatment::Deprecated(_) => {
                form.position(old.name())
            }
            Treatment::Renamed(name) => form.position(name),
            Treatment::Displaced(_) | Treatment::Redundant => None,
        });
        let treatment = match (listed, slot) {
            (_, None) if old.role() == AttributeRole::Derived => Treatment::Redundant,
            (Treatment::Deprecated(place), None) => Treatment::Displaced(place),
            (Treatment::Copied | Treatment::Fitted | Treatment::Renamed(_), None) => {
                Treatment::Displaced(None)
            }
            _ => listed,
        };
        let new = form.zip(slot).map(|(form, slot)| &form.slots[slot]);
        let enumerations = (old.ty().name(), new.map(|slot| slot.shape.name));
        let items = (mapping.items.iter()).filter(|row| (Some(row.0), Some(row.1)) == enumerations);
        Self {
            attribute: old,
            treatment,
            slot,
            items: items.map(|row| (row.2, row.3)).collect(),
            is_newly_required: old.is_optional() && new.is_some_and(|slot| slot.is_required()),
        }
    }
}
