//! Removes instances together with what depends on them and what only they used.

use std::iter::Peekable;

use rustc_hash::{FxHashMap, FxHashSet};

use super::check::is;
use super::roles::{Role, Roles, is_essential, least_members, other_objects};
use crate::any::{
    IfcObjectDefinition, IfcPropertySetDefinition, IfcRepresentationContext, IfcRoot, IfcTypeObject,
};
use crate::reflect::AttributeInfo;
use crate::{AnyId, Instance, InstanceSet, Result, Store};

type Uses<'m> = Peekable<Box<dyn Iterator<Item = (Instance<'m>, Option<AttributeInfo>)> + 'm>>;

/// Works out what goes, without changing the model.
#[derive(Default)]
pub(super) struct Sweep<'m> {
    pub roles: Roles,
    doomed: InstanceSet,
    /// The doomed instances in the order in which they were found.
    order: Vec<Instance<'m>>,
    /// Those that are yet to be followed to their neighbours. The last comes first, since the records
    /// of one shape lie together in memory.
    pending: Vec<Instance<'m>>,
    /// What lost a user and still had one then.
    spared: Vec<Instance<'m>>,
    /// The search for a user of a much-used instance goes on where the last one stopped, so an
    /// instance with a million users is looked through once at most.
    searches: FxHashMap<Instance<'m>, Uses<'m>>,
    /// The aggregates that lose a member.
    thinned: FxHashSet<(Instance<'m>, AttributeInfo)>,
}

/// The result of a [`Sweep`], which no longer borrows the model.
pub(super) struct Plan {
    doomed: Vec<AnyId>,
    spared: Vec<AnyId>,
    thinned: Vec<(AnyId, AttributeInfo)>,
}

impl<'m> Sweep<'m> {
    /// Has the instance removed, whoever uses it.
    #[inline]
    pub fn doom(&mut self, instance: Instance<'m>) {
        if self.doomed.insert(&instance) {
            self.order.push(instance);
            self.pending.push(instance);
        }
    }

    #[inline]
    pub fn is_doomed(&self, instance: Instance<'m>) -> bool {
        self.doomed.contains(&instance)
    }

    #[inline]
    pub fn doomed(&self) -> &[Instance<'m>] {
        &self.order
    }

    /// Has the instance removed if nothing that remains needs it.
    #[inline]
    pub fn release(&mut self, instance: Instance<'m>) {
        if self.is_doomed(instance) {
            return;
        }
        let is_unused = if stands_alone(instance) {
            is::<IfcObjectDefinition>(instance) && self.loses_required_relationship(instance)
        } else {
            let has_user = self.has_user(instance);
            self.spared.extend(has_user.then_some(instance));
            !has_user
        };
        if is_unused {
            self.doom(instance);
        }
    }

    /// Follows everything that is doomed so far to its neighbours.
    #[inline]
    pub fn run(&mut self) {
        while let Some(instance) = self.pending.pop() {
            for (referrer, attribute) in instance.uses() {
                if let Some(attribute) = attribute {
                    self.detach(instance, referrer, attribute);
                }
            }
            instance.visit_references(|it| self.release(it));
        }
    }

    #[inline]
    pub fn into_plan(mut self) -> Plan {
        self.run();
        let stays = |it: &Instance<'m>| !self.is_doomed(*it);
        let mut spared = Vec::from_iter(self.spared.iter().copied().filter(stays).map(AnyId::from));
        tiny_sort::stable::sort(&mut spared);
        spared.dedup();
        let thinned = self.thinned.iter().filter(|(owner, _)| stays(owner));
        Plan {
            doomed: self.order.iter().map(Instance::id).collect(),
            spared,
            thinned: thinned
                .map(|&(owner, attribute)| (owner.id(), attribute))
                .collect(),
        }
    }

    /// Deals with a reference to a doomed instance.
    #[inline]
    fn detach(&mut self, instance: Instance<'m>, referrer: Instance<'m>, attribute: AttributeInfo) {
        if self.is_doomed(referrer) && !is::<IfcRoot>(instance) {
            return;
        }
        let role = self.roles.of(referrer, Some(attribute));
        if matches!(role, Role::Whole | Role::Host) {
            for part in other_objects(referrer, instance) {
                self.doom(part);
            }
        }
        if least_members(attribute).is_some() {
            self.thinned.insert((referrer, attribute));
        } else if role == Role::Subject || is_essential(referrer, attribute) {
            self.doom(referrer);
        }
    }

    #[inline]
    fn has_user(&mut self, instance: Instance<'m>) -> bool {
        /// Up to this many uses, a new search is quicker than remembering the last one.
        const FEW: usize = 16;
        let mut uses = instance.uses();
        for _ in 0..FEW {
            match uses.next() {
                None => return false,
                Some((referrer, attribute)) if self.is_user(referrer, attribute) => return true,
                Some(_) => {}
            }
        }
        let known = self.searches.remove(&instance);
        let mut uses =
            known.unwrap_or_else(|| (Box::new(uses) as Box<dyn Iterator<Item = _>>).peekable());
        while let Some(&(referrer, attribute)) = uses.peek() {
            if self.is_user(referrer, attribute) {
                self.searches.insert(instance, uses);
                return true;
            }
            uses.next();
        }
        false
    }

    #[inline]
    fn is_user(&mut self, referrer: Instance<'m>, attribute: Option<AttributeInfo>) -> bool {
        if self.is_doomed(referrer) {
            return false;
        }
        match self.roles.of(referrer, attribute) {
            Role::Whole => false,
            // IFC2X3 draws an annotation with a styled item, which then does need its curve.
            Role::Subject => referrer.uses().any(|(user, attribute)| {
                !self.is_doomed(user) && self.roles.of(user, attribute) == Role::Needed
            }),
            _ => true,
        }
    }

    /// Such as a group of IFC2X3, which must have members.
    #[inline]
    fn loses_required_relationship(&mut self, object: Instance<'m>) -> bool {
        self.roles.required_inverses(object).iter().any(|&inverse| {
            let mut relationships = object.inverse(inverse);
            !relationships.is_empty() && relationships.all(|it| self.is_doomed(it))
        })
    }
}

/// Whether the instance belongs in a model even if nothing uses it.
#[inline]
fn stands_alone(instance: Instance<'_>) -> bool {
    if is::<IfcRoot>(instance) {
        !is::<IfcPropertySetDefinition>(instance) && !is::<IfcTypeObject>(instance)
    } else {
        is::<IfcRepresentationContext>(instance)
    }
}

impl Plan {
    /// Removes the instances, and then those that this left with an empty aggregate, and so on.
    /// Gives the instances that lost a user and remain.
    #[inline]
    pub fn carry_out(mut self, model: &mut Store) -> Result<Vec<AnyId>> {
        let mut spared = Vec::new();
        loop {
            spared.append(&mut self.spared);
            if self.doomed.is_empty() {
                spared.retain(|&id| model.instance(id).is_ok());
                return Ok(spared);
            }
            model.detach_and_remove_all(self.doomed)?;
            let mut sweep = Sweep::default();
            for (id, attribute) in self.thinned {
                let owner = model.instance(id)?;
                if owner.member_count(attribute) >= least_members(attribute).unwrap_or(0).max(1) {
                    continue;
                }
                if is_essential(owner, attribute) {
                    sweep.doom(owner);
                } else if sweep.roles.of(owner, Some(attribute)) == Role::Subject {
                    sweep.release(owner);
                }
            }
            self = sweep.into_plan();
        }
    }
}

/// Removes the instance with what only it used.
#[inline]
pub(super) fn remove(model: &mut Store, id: AnyId) -> Result<()> {
    let mut sweep = Sweep::default();
    sweep.doom(model.instance(id)?);
    sweep.into_plan().carry_out(model).map(drop)
}

/// Removes those of the instances that nothing needs, with what only they used.
#[inline]
pub(super) fn remove_unused(model: &mut Store, ids: &[AnyId]) -> Result<()> {
    let mut sweep = Sweep::default();
    for instance in ids.iter().filter_map(|&id| model.instance(id).ok()) {
        sweep.release(instance);
    }
    sweep.into_plan().carry_out(model).map(drop)
}
