//! The partOf facet.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use ifc_model::any::{
    IfcProduct, IfcRelAggregates, IfcRelAssigns, IfcRelAssignsToGroup,
    IfcRelContainedInSpatialStructure, IfcRelFillsElement, IfcRelNests, IfcRelVoidsElement,
};
use ifc_model::reflect::{AttributeInfo, EntityInfo, SchemaInfo};
use ifc_model::{CommonEntity, Instance, Store, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::{Classes, kind_of};
use crate::ids::describe::{self, listed, quoted};
use crate::ids::document::name;
use crate::ids::facet::{PartOfFacet, Relation};

/// The wholes that a message names.
const NAMED_WHOLES: usize = 4;

/// A relationship entity that leads from parts to a whole.
pub struct Link {
    pub relation: Relation,
    pub entity: EntityInfo,
    pub whole: AttributeInfo,
    pub parts: AttributeInfo,
}

impl Link {
    pub fn all(schema: SchemaInfo) -> Vec<Self> {
        let link = |relation, entity: Option<EntityInfo>, whole, parts| {
            let entity = entity?;
            let (whole, parts) = (entity.attribute(whole)?, entity.attribute(parts)?);
            Some(Self {
                relation,
                entity,
                whole,
                parts,
            })
        };
        let links = [
            link(
                Relation::Aggregation,
                IfcRelAggregates::info(schema),
                IfcRelAggregates::RELATING_OBJECT.name(),
                IfcRelAggregates::RELATED_OBJECTS.name(),
            ),
            link(
                Relation::Group,
                IfcRelAssignsToGroup::info(schema),
                IfcRelAssignsToGroup::RELATING_GROUP.name(),
                IfcRelAssigns::RELATED_OBJECTS.name(),
            ),
            link(
                Relation::Containment,
                IfcRelContainedInSpatialStructure::info(schema),
                IfcRelContainedInSpatialStructure::RELATING_STRUCTURE.name(),
                IfcRelContainedInSpatialStructure::RELATED_ELEMENTS.name(),
            ),
            link(
                Relation::Nesting,
                IfcRelNests::info(schema),
                IfcRelNests::RELATING_OBJECT.name(),
                IfcRelNests::RELATED_OBJECTS.name(),
            ),
            link(
                Relation::Opening,
                IfcRelVoidsElement::info(schema),
                IfcRelVoidsElement::RELATING_BUILDING_ELEMENT.name(),
                IfcRelVoidsElement::RELATED_OPENING_ELEMENT.name(),
            ),
            link(
                Relation::Opening,
                IfcRelFillsElement::info(schema),
                IfcRelFillsElement::RELATING_OPENING_ELEMENT.name(),
                IfcRelFillsElement::RELATED_BUILDING_ELEMENT.name(),
            ),
        ];
        links.into_iter().flatten().collect()
    }
}

type Steps<'a> = FxHashMap<Instance<'a>, Vec<(Relation, Instance<'a>)>>;

/// Every step between a part and a whole. A faulty model may have cycles, and several wholes for
/// one part.
pub struct Structure<'a> {
    down: Steps<'a>,
    up: Steps<'a>,
    /// The instances that meet a facet, by its key.
    parts: RefCell<FxHashMap<Arc<str>, FxHashSet<Instance<'a>>>>,
}

impl<'a> Structure<'a> {
    pub fn of(model: &'a Store) -> Self {
        let (mut down, mut up) = (Steps::default(), Steps::default());
        for link in Link::all(model.schema()) {
            for relationship in model.instances_of(link.entity) {
                let Some(whole) = relationship.get(link.whole).and_then(Value::as_instance) else {
                    continue;
                };
                let parts = relationship.get(link.parts);
                let members = parts.and_then(Value::as_list).into_iter().flatten();
                for part in members.chain(parts).filter_map(Value::as_instance) {
                    down.entry(whole).or_default().push((link.relation, part));
                    up.entry(part).or_default().push((link.relation, whole));
                }
            }
        }
        // The parts of a stair are in its storey, though no relationship may say so.
        for (&part, steps) in &mut up {
            if steps
                .iter()
                .all(|&(relation, _)| relation != Relation::Containment)
                && let Some(container) = part.downcast::<IfcProduct>().and_then(|it| it.container())
            {
                steps.push((Relation::Containment, container.instance()));
                down.entry(container.instance())
                    .or_default()
                    .push((Relation::Containment, part));
            }
        }
        Self {
            down,
            up,
            parts: RefCell::default(),
        }
    }

    pub fn is_part(&self, facet: &PartOfFacet, instance: Instance<'a>, classes: &Classes) -> bool {
        let mut known = self.parts.borrow_mut();
        let parts = known
            .entry(facet.key.clone())
            .or_insert_with(|| self.parts_for(facet, classes));
        parts.contains(&instance)
    }

    /// Walks down from every whole that matches. Walking up from each part instead would take
    /// quadratic time on a deep model.
    fn parts_for(&self, facet: &PartOfFacet, classes: &Classes) -> FxHashSet<Instance<'a>> {
        let wholes = self
            .down
            .keys()
            .filter(|&&whole| classes.matches(&facet.whole, whole));
        let mut pending = Vec::from_iter(wholes.map(|&whole| (whole, whole)));
        // No instance is a part of itself. In a cycle, one of two different wholes is another.
        let mut reached_from = FxHashMap::<_, (_, bool)>::default();
        let mut parts = FxHashSet::default();
        while let Some((at, whole)) = pending.pop() {
            for part in steps(&self.down, at, facet.relation) {
                match reached_from.entry(part) {
                    Entry::Vacant(entry) => _ = entry.insert((whole, false)),
                    Entry::Occupied(entry) => match entry.into_mut() {
                        (first, has_second @ false) if *first != whole => *has_second = true,
                        _ => continue,
                    },
                }
                pending.push((part, whole));
                parts.extend((part != whole).then_some(part));
            }
        }
        parts
    }

    /// The nearest wholes of the instance.
    pub fn found(&self, facet: &PartOfFacet, instance: Instance<'a>) -> String {
        let (mut nearest, mut next) = (vec![instance], 0);
        while next < nearest.len() && nearest.len() <= NAMED_WHOLES {
            for whole in steps(&self.up, nearest[next], facet.relation).take(NAMED_WHOLES) {
                if !nearest.contains(&whole) {
                    nearest.push(whole);
                }
            }
            next += 1;
        }
        let named = |whole| match name(whole) {
            Some(name) => format!("{} named {}", kind_of(&facet.whole, whole), quoted(name)),
            None => kind_of(&facet.whole, whole),
        };
        let relation = describe::relation(facet.relation);
        if nearest.len() > 1 {
            let wholes = nearest[1..]
                .iter()
                .take(NAMED_WHOLES)
                .map(|&whole| named(whole));
            return format!("it is {relation} {}", listed(wholes, "and"));
        }
        match self.up.get(&instance).and_then(|steps| steps.first()) {
            Some(&(other, whole)) if whole != instance => {
                let other = describe::relation(Some(other));
                format!(
                    "it is not {relation} anything, but {other} {}",
                    named(whole)
                )
            }
            _ => format!("it is not {relation} anything"),
        }
    }
}

fn steps<'a, 's>(
    steps: &'s Steps<'a>,
    from: Instance<'a>,
    only: Option<Relation>,
) -> impl Iterator<Item = Instance<'a>> + use<'a, 's> {
    let all = steps.get(&from).into_iter().flatten();
    all.filter(move |&&(relation, _)| only.is_none_or(|only| only == relation))
        .map(|&(_, to)| to)
}
