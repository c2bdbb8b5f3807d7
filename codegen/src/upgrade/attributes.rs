//! What becomes of each attribute, and where newly required values come from.

use std::collections::BTreeMap;

use super::Pair;
use super::flow::Flow;
use super::mapping::{Fate, Place, Treatment};
use super::renames::Renames;
use crate::ir::{Attribute, Bound, EntityId, Member, Schema, Type};

/// The explicit attributes for which a record of the entity has values.
fn given(schema: &Schema, entity: EntityId) -> impl Iterator<Item = Member> {
    (schema.slots(entity)).filter(|member| !schema[member.current].is_derived())
}

/// The newest names of the inverse attributes that must have a member.
fn required_inverses<'s>(
    schema: &'s Schema,
    entity: EntityId,
    renames: Renames<'s>,
) -> Vec<&'s str> {
    let attributes = schema[entity]
        .members
        .iter()
        .map(|member| &schema[member.current]);
    let may_be_empty = |ty: &Type| matches!(ty, Type::Aggregate(it) if it.lower == Bound::Fixed(0));
    let required = attributes.filter(|it| it.is_inverse() && !may_be_empty(&it.ty));
    required
        .map(|it| renames.attribute(schema, entity, &it.name))
        .collect()
}

impl<'a> Pair<'a> {
    pub(super) fn map_attributes(&mut self) {
        let old = self.old;
        let mut by_declaration: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for entity in old.entity_ids() {
            let Some(Fate::Becomes(successor, _)) = self.fates[entity.0] else {
                continue;
            };
            let mut filled = Vec::new();
            for member in given(old, entity) {
                let attribute = &old[member.current];
                let destination = self.destination(entity, attribute, successor);
                let treatment = self.treatment(entity, attribute, destination);
                let declaration = (&*old[attribute.entity].name, &*attribute.name);
                let users = by_declaration.entry(declaration).or_default();
                users.push((&*old[entity].name, treatment));
                filled.extend(destination.map(|it| (it, !attribute.is_optional())));
            }
            for member in given(self.new, successor) {
                if !filled.contains(&(member, true)) {
                    let is_new = !filled.contains(&(member, false));
                    self.fill(entity, &self.new[member.current], is_new);
                }
            }
            self.check_inverses(entity, successor);
        }
        for ((declarer, name), users) in by_declaration {
            self.add_rows(declarer, name, &users);
        }
    }

    /// One row under the declaring entity, and one for each subtype that differs from it.
    fn add_rows(&mut self, declarer: &'a str, name: &'a str, users: &[(&'a str, Treatment<'a>)]) {
        let count = |treatment| users.iter().filter(|user| user.1 == treatment).count();
        let usual = (users.iter()).max_by_key(|user| (user.0 == declarer, count(user.1)));
        let usual = usual.map_or(Treatment::Copied, |user| user.1);
        let rows = &mut self.mapping.attributes;
        if usual != Treatment::Copied {
            rows.insert((declarer, name), usual);
        }
        let others = users.iter().filter(|user| user.1 != usual);
        rows.extend(others.map(|&(entity, treatment)| ((entity, name), treatment)));
    }

    /// The keys under which the annotation may list an attribute, the most specific first.
    fn keys(&self, entity: EntityId, attribute: &str) -> Vec<String> {
        let lineage = self.old[entity].lineage.iter().rev();
        Vec::from_iter(lineage.map(|&it| format!("{}.{attribute}", self.old[it].name)))
    }

    fn keys_of_old(&self, entity: EntityId, attribute: &Attribute) -> Vec<String> {
        let mut keys = self.keys(entity, &attribute.name);
        keys.push(format!("{}.*", self.old[attribute.entity].name));
        keys
    }

    /// The attribute of the successor that takes the values.
    fn destination(
        &self,
        entity: EntityId,
        old: &'a Attribute,
        successor: EntityId,
    ) -> Option<Member> {
        let (new, renames) = (self.new, self.renames);
        let find = |name: &str| {
            given(new, successor).find(|member| {
                let own = &new[member.current].name;
                own.eq_ignore_ascii_case(name)
                    || (renames.attribute(new, successor, own)).eq_ignore_ascii_case(name)
            })
        };
        find(renames.attribute(self.old, entity, &old.name))
            .or_else(|| find(&old.name))
            .or_else(|| {
                find(
                    self.annotation
                        .successors
                        .find(&self.keys(entity, &old.name))?,
                )
            })
    }

    fn treatment(
        &mut self,
        entity: EntityId,
        old: &'a Attribute,
        destination: Option<Member>,
    ) -> Treatment<'a> {
        let (annotation, keys) = (self.annotation, self.keys_of_old(entity, old));
        let name = format!("{}.{}", self.old[old.entity].name, old.name);
        let new = destination.map(|member| &self.new[member.current]);
        let flow = new.map_or(Flow::Same, |new| self.flow(&old.ty, &new.ty));
        let is_deprecated =
            new.is_some_and(|new| new.deprecation.is_some()) && !self.is_within_release();
        if new.is_some_and(|new| new.name == old.name) && flow == Flow::Same && !is_deprecated {
            return Treatment::Copied;
        }
        let has_gap = matches!(flow, Flow::Gap(_));
        if (new.is_none() || has_gap || is_deprecated) && annotation.redundant.find(&keys).is_some()
        {
            return Treatment::Redundant;
        }
        let is_converted = self.use_conversion(&keys);
        let is_covered = || is_converted || annotation.no_successor.find(&keys).is_some();
        let Some(new) = new else {
            let place = self.place(&keys, old);
            if place.is_none() && !is_covered() {
                self.uncovered(
                    format!("the attribute `{name}` is removed"),
                    "rename it, or list it under [successors], [properties], [conversions], \
                     `redundant` or `no_successor`",
                );
            }
            return Treatment::Displaced(place);
        };
        if let Flow::Gap(cause) = flow
            && !is_covered()
        {
            self.uncovered(
                format!("the type of `{name}` changes: {cause}"),
                "list the attribute under [conversions], `redundant` or `no_successor`",
            );
        }
        if is_deprecated && new.is_optional() {
            Treatment::Deprecated(self.place(&keys, old))
        } else {
            Treatment::Fitted(&new.name)
        }
    }

    fn place(&self, keys: &[String], attribute: &'a Attribute) -> Place<'a> {
        let place = self.annotation.properties.find(keys)?;
        Some(place.split_once('.').unwrap_or((place, &attribute.name)))
    }

    /// An instance that now needs a referrer may have none.
    fn check_inverses(&mut self, entity: EntityId, successor: EntityId) {
        let before = required_inverses(self.old, entity, self.renames);
        for name in required_inverses(self.new, successor, self.renames) {
            let keys = self.keys(entity, name);
            if !before.iter().any(|it| it.eq_ignore_ascii_case(name))
                && !self.use_conversion(&keys)
                && self.annotation.no_successor.find(&keys).is_none()
            {
                self.uncovered(
                    format!(
                        "the inverse `{}.{name}` is newly required",
                        self.old[entity].name
                    ),
                    "list it under [conversions] or `no_successor`",
                );
            }
        }
    }

    /// Looks for the value of an attribute that an old record may not give.
    fn fill(&mut self, entity: EntityId, new: &'a Attribute, is_new: bool) {
        if new.is_optional() && !is_new {
            return;
        }
        let (annotation, keys) = (self.annotation, self.keys(entity, &new.name));
        let is_converted = self.use_conversion(&keys);
        let items = match new.ty {
            Type::Named(id) => self.new.enumeration(id).unwrap_or_default(),
            _ => &[],
        };
        let is_item = |name: &&String| items.iter().any(|it| it.1.eq_ignore_ascii_case(name));
        let neutral = annotation.neutral_item.as_ref();
        let default = (annotation.defaults.find(&keys)).or(neutral.filter(|_| !new.is_optional()));
        let entity = &*self.old[entity].name;
        if let Some(item) = default.filter(is_item) {
            self.mapping.defaults.insert((entity, &new.name), item);
        } else if !new.is_optional()
            && !is_converted
            && annotation.no_successor.find(&keys).is_none()
        {
            self.uncovered(
                format!("`{entity}.{}` is newly required", new.name),
                "list it under [defaults], [conversions] or `no_successor`",
            );
        }
    }
}
