//! Finds everything that some objects need in order to stand in another model.

use rustc_hash::FxHashSet;

use super::check::is;
use super::roles::{
    Role, Roles, is_essential, least_members, loose_fillings, other_objects, references,
    visit_references,
};
use crate::Instance;
use crate::any::{
    IfcGrid, IfcGridAxis, IfcGroup, IfcObjectDefinition, IfcObjectPlacement, IfcRelAssignsToGroup,
    IfcRelationship, IfcRepresentation, IfcRepresentationContext, IfcStyledItem,
};
use crate::reflect::AttributeInfo;

/// How far the search goes beyond the objects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Up to the project, for a model of their own.
    Project,
    /// Only down, for a model that has a project and a spatial structure already.
    Objects,
}

pub(super) struct Needs<'m, 'f> {
    pub roles: Roles,
    reach: Reach,
    /// Whether the other model has the instance already, so that the search ends there.
    is_there: &'f mut dyn FnMut(Instance<'m>) -> bool,
    kept: FxHashSet<Instance<'m>>,
    order: Vec<Instance<'m>>,
    /// How many of the kept instances have been followed to their neighbours.
    followed: usize,
    /// Relationships between equals, such as two walls that meet. They stay if both ends do.
    undecided: FxHashSet<Instance<'m>>,
}

impl<'m, 'f> Needs<'m, 'f> {
    #[inline]
    pub fn new(reach: Reach, is_there: &'f mut dyn FnMut(Instance<'m>) -> bool) -> Self {
        Self {
            roles: Roles::default(),
            reach,
            is_there,
            kept: FxHashSet::default(),
            order: Vec::new(),
            followed: 0,
            undecided: FxHashSet::default(),
        }
    }

    /// Keeps the objects with their parts, their openings and their contents or members.
    #[inline]
    pub fn select(&mut self, objects: &[Instance<'m>]) {
        let mut pending = Vec::from_iter(objects.iter().map(|&it| (it, false)));
        let mut seen = FxHashSet::default();
        while let Some((object, is_contained)) = pending.pop() {
            if !seen.insert((object, is_contained)) {
                continue;
            }
            self.keep(object);
            for (relationship, attribute) in object.uses() {
                let role = self.roles.of(relationship, attribute);
                let is_group = is::<IfcGroup>(object) && grouped_by(object, relationship);
                if is_group || matches!(role, Role::Whole | Role::Host | Role::Container) {
                    let is_contained = is_contained || role == Role::Container;
                    let below = other_objects(relationship, object).into_iter();
                    pending.extend(below.map(|it| (it, is_contained)));
                }
            }
            if is_contained {
                let fillings = loose_fillings(&mut self.roles, object).into_iter();
                pending.extend(fillings.map(|it| (it, true)));
            }
        }
    }

    #[inline]
    pub fn keep(&mut self, instance: Instance<'m>) {
        if !self.kept.contains(&instance) && !(self.is_there)(instance) {
            self.kept.insert(instance);
            self.order.push(instance);
        }
    }

    /// All that is needed, by instance number.
    #[inline]
    pub fn finish(&mut self) -> Vec<Instance<'m>> {
        let mut completed = 0;
        while completed < self.order.len() {
            self.follow();
            for relationship in Vec::from_iter(self.undecided.drain()) {
                if self.has_all_ends(relationship) {
                    self.keep(relationship);
                }
            }
            self.follow();
            let end = self.order.len();
            let mut latest = self.order[completed..end].to_vec();
            tiny_sort::stable::sort_by_key(&mut latest, Instance::number);
            latest.into_iter().for_each(|it| self.complete(it));
            completed = end;
        }
        let mut kept = self.order.clone();
        tiny_sort::stable::sort_by_key(&mut kept, Instance::number);
        kept
    }

    #[inline]
    fn follow(&mut self) {
        while let Some(&instance) = self.order.get(self.followed) {
            self.followed += 1;
            self.follow_references(instance);
            if self.reach == Reach::Project || !is::<IfcRepresentationContext>(instance) {
                self.follow_referrers(instance);
            }
        }
    }

    #[inline]
    fn follow_references(&mut self, instance: Instance<'m>) {
        let is_relationship = is::<IfcRelationship>(instance);
        let mut attributes = instance.attributes().map(|(attribute, _)| attribute);
        for value in instance.values() {
            let attribute = attributes.next();
            let is_list = value.as_list().is_some();
            let role = is_list.then(|| self.roles.of(instance, attribute));
            // A layer lists all its items, and a storey's relationship all its elements.
            if matches!(role, Some(Role::Subject | Role::Declared)) {
                continue;
            }
            visit_references(value, &mut |it| {
                let is_optional = is_list || attribute.is_none_or(|it| !is_essential(instance, it));
                let is_end = || is::<IfcObjectDefinition>(it) || is::<IfcRelationship>(it);
                if !(is_relationship && is_optional && is_end()) {
                    self.keep(it);
                }
            });
        }
    }

    #[inline]
    fn follow_referrers(&mut self, instance: Instance<'m>) {
        let goes_up = self.reach == Reach::Project;
        for (referrer, attribute) in instance.uses() {
            match self.roles.of(referrer, attribute) {
                // IFC2X3 draws an annotation with a styled item, which belongs to that annotation.
                Role::Subject
                    if is::<IfcStyledItem>(referrer)
                        && referrer.uses().any(|it| is::<IfcRepresentation>(it.0)) => {}
                Role::Subject | Role::GroupMember => self.keep(referrer),
                Role::Child | Role::Declared if goes_up => self.keep(referrer),
                // Without them, a whole that is kept only for one of its parts would change shape.
                Role::Host => {
                    self.keep(referrer);
                    other_objects(referrer, instance)
                        .into_iter()
                        .for_each(|it| self.keep(it));
                }
                _ if is::<IfcRelationship>(referrer) => drop(self.undecided.insert(referrer)),
                _ if is::<IfcGrid>(referrer) && is::<IfcGridAxis>(instance) => self.keep(referrer),
                _ => {}
            }
        }
    }

    #[inline]
    fn has_all_ends(&mut self, relationship: Instance<'m>) -> bool {
        let mut has_object = false;
        let is_whole = relationship.attributes().all(|(attribute, value)| {
            let mut ends = references(value);
            let role = self.roles.of(relationship, Some(attribute));
            if !matches!(role, Role::Subject | Role::Declared) {
                ends.retain(|&it| is::<IfcObjectDefinition>(it));
            }
            let is_kept = ends.iter().any(|it| self.kept.contains(it));
            has_object |= is_kept;
            is_kept || ends.is_empty() || !is_essential(relationship, attribute)
        });
        is_whole && has_object
    }

    /// Adds what the schema demands of an instance and nothing has brought along, such as the host
    /// of an opening. Placements are left to the caller, who can do without their products.
    #[inline]
    fn complete(&mut self, instance: Instance<'m>) {
        if is::<IfcObjectPlacement>(instance) {
            return;
        }
        for &inverse in self.roles.required_inverses(instance).iter() {
            if let Some(referrer) = self.missing(instance.inverse(inverse)) {
                self.keep(referrer);
            }
        }
        if is::<IfcRelationship>(instance) {
            let is_needed = |it: AttributeInfo| !it.is_optional() && least_members(it).is_some();
            for (_, value) in instance.attributes().filter(|it| is_needed(it.0)) {
                if let Some(member) = self.missing(references(value).into_iter()) {
                    self.keep(member);
                }
            }
        }
    }

    /// The first of the instances, if none of them is kept.
    fn missing(&self, instances: impl Iterator<Item = Instance<'m>>) -> Option<Instance<'m>> {
        let mut instances = instances.peekable();
        let first = *instances.peek()?;
        instances
            .all(|it| !self.kept.contains(&it))
            .then_some(first)
    }
}

#[inline]
fn grouped_by(group: Instance<'_>, relationship: Instance<'_>) -> bool {
    let relating = relationship.get(IfcRelAssignsToGroup::RELATING_GROUP);
    relating.and_then(|it| it.as_instance()) == Some(group)
}
