//! What becomes of each entity.

use super::Pair;
use super::mapping::Fate;
use crate::ir::EntityId;

impl<'a> Pair<'a> {
    pub(super) fn map_entities(&mut self) {
        let old = self.old;
        for id in old.entity_ids() {
            let (name, fate) = (
                &*old[id].name,
                (!old[id].is_abstract).then(|| self.fate(id)),
            );
            match fate {
                Some(Fate::Becomes(_, new_name)) if new_name == name => {}
                Some(fate) => drop(self.mapping.entities.insert(name, fate)),
                // Faulty files have instances of abstract entities, which should follow a rename.
                None => {
                    let namesake = self.namesake(name).filter(|&it| self.new[it].name != name);
                    let renamed = namesake.map(|it| (name, Fate::Becomes(it, &self.new[it].name)));
                    self.mapping.entities.extend(renamed);
                }
            }
            self.fates.push(fate);
        }
    }

    fn fate(&mut self, id: EntityId) -> Fate<'a> {
        let (old, new, annotation) = (self.old, self.new, self.annotation);
        let name = &*old[id].name;
        let becomes = |id: EntityId| Fate::Becomes(id, &new[id].name);
        let namesake = self.instantiable(name);
        if let Some(namesake) = namesake.filter(|&it| new[it].deprecation.is_none()) {
            return becomes(namesake);
        }
        if let Some((_, function)) = annotation.values.find(&[name]) {
            return Fate::Dissolves(function);
        }
        let is_converted = self.use_conversion(&[name]);
        if let Some(successor) = self.successor(name) {
            return becomes(successor);
        }
        if !is_converted && annotation.no_successor.find(&[name]).is_none() {
            let state = match (namesake, new.entity_named(name)) {
                (Some(_), _) => "deprecated",
                (None, Some(_)) => "abstract",
                (None, None) => "removed",
            };
            self.uncovered(
                format!("the entity `{name}` is {state}"),
                "list it under [successors], [values], [conversions] or `no_successor`",
            );
        }
        namesake.map_or(Fate::Ends, becomes)
    }

    /// The entity of the new release that is the same as the one with that name.
    fn namesake(&self, name: &'a str) -> Option<EntityId> {
        let (new, newest) = (self.new, self.renames.entity(name));
        let is_same =
            |&id: &EntityId| (self.renames.entity(&new[id].name)).eq_ignore_ascii_case(newest);
        (new.entity_named(name)).or_else(|| new.entity_ids().find(is_same))
    }

    fn instantiable(&self, name: &'a str) -> Option<EntityId> {
        self.namesake(name).filter(|&id| !self.new[id].is_abstract)
    }

    /// Follows the successors to one that is not deprecated, or else to the last that the release has.
    fn successor(&self, mut name: &'a str) -> Option<EntityId> {
        let mut last = None;
        // The bound ends a cycle of successors.
        for _ in 0..self.old.entities.len() {
            let Some(next) = self.annotation.successors.find(&[name]) else {
                break;
            };
            name = next;
            last = self.instantiable(name).or(last);
            if last.is_some_and(|id| self.new[id].deprecation.is_none()) {
                break;
            }
        }
        last
    }

    /// Adds the conversion that is listed for one of the keys, and tells whether there is one.
    pub(super) fn use_conversion(&mut self, keys: &[impl AsRef<str>]) -> bool {
        let found = self.annotation.conversions.find(keys);
        let function = found.map(|(position, name)| (*position, &**name));
        self.mapping.conversions.extend(function);
        function.is_some()
    }
}
