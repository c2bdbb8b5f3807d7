//! How the values of an old type get into a new type: the general rules.

use super::Pair;
use super::mapping::{Fate, Item};
use crate::ir::{Aggregate, AggregateKind, Bound, EntityId, Schema, Type, TypeId, Width};

/// From the mildest to the worst.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flow {
    /// Every value fits as it is.
    Same,
    /// A general rule converts each value that does not fit.
    ByRule,
    /// Some values have no place, for this reason.
    Gap(String),
}

/// Types may contain themselves through aggregates.
const MAX_DEPTH: usize = 8;

/// The entities that a type refers to, subtypes aside.
fn entities_of<'s>(schema: &'s Schema, ty: &'s Type) -> &'s [EntityId] {
    match schema.underlying(ty) {
        Type::Entity(entity) => std::slice::from_ref(entity),
        Type::Named(id) => schema.select(*id).map_or(&[], |select| &select.entities),
        _ => &[],
    }
}

fn admits(schema: &Schema, ty: &Type, entity: EntityId) -> bool {
    (entities_of(schema, ty).iter()).any(|&supertype| schema.is_a(entity, supertype))
}

impl<'a> Pair<'a> {
    pub(super) fn flow(&mut self, old: &Type, new: &Type) -> Flow {
        self.flow_at(old, new, 0)
    }

    fn flow_at(&mut self, old: &Type, new: &Type, depth: usize) -> Flow {
        let (from, to) = (self.old, self.new);
        if depth > MAX_DEPTH {
            return Flow::Same;
        }
        let is_select = |schema: &Schema, id: &TypeId| schema.select(*id).is_some();
        match (from.underlying(old), to.underlying(new)) {
            (Type::Aggregate(was), Type::Aggregate(is)) => {
                let members = self.flow_at(&was.member, &is.member, depth + 1);
                members.max(self.flow_of_aggregate(was, is))
            }
            (_, Type::Aggregate(is)) if matches!(is.lower, Bound::Fixed(..=1)) => {
                Flow::ByRule.max(self.flow_at(old, &is.member, depth + 1))
            }
            (Type::Entity(_), _) => self.flow_of_references(old, new),
            (Type::Named(was), _) if is_select(from, was) => {
                let mut flow = self.flow_of_references(old, new);
                for &member in from.select(*was).into_iter().flat_map(|it| &it.types) {
                    if !is_select(from, &member) {
                        flow = flow.max(self.flow_into_select(member, new, depth));
                    }
                }
                flow
            }
            (_, Type::Named(is)) if is_select(to, is) => match old {
                Type::Named(was) => Flow::ByRule.max(self.flow_into_select(*was, new, depth)),
                _ => Flow::Gap(format!("`{}` needs the name of a type", to[*is].name)),
            },
            (Type::Named(was), Type::Named(is)) => self.flow_of_items(*was, *is),
            (Type::Named(_), Type::String(_)) | (Type::Integer, Type::Real) => Flow::ByRule,
            (Type::Binary(_), Type::Binary(Width::Any)) => Flow::Same,
            (Type::String(was), Type::String(is)) => match (*was, *is) {
                (_, Width::Any) => Flow::Same,
                (Width::AtMost(was) | Width::Exactly(was), Width::AtMost(is)) if was <= is => {
                    Flow::Same
                }
                (was, is) if was == is => Flow::Same,
                (_, Width::AtMost(_)) => Flow::ByRule,
                _ => Flow::Gap("the string gets a fixed width".into()),
            },
            (Type::Integer | Type::Real, Type::Number)
            | (Type::Boolean, Type::Logical)
            | (_, Type::Generic) => Flow::Same,
            (was, is) if was == is => Flow::Same,
            _ => Flow::Gap("no general rule converts its values".into()),
        }
    }

    fn flow_of_aggregate(&self, old: &Aggregate, new: &Aggregate) -> Flow {
        let holds_as_many = match (old.lower, new.lower) {
            (Bound::Fixed(was), Bound::Fixed(is)) => is <= was,
            _ => true,
        } && match (old.upper, new.upper) {
            (Bound::Fixed(was), Bound::Fixed(is)) => is >= was,
            (Bound::Open, Bound::Fixed(_)) => false,
            _ => true,
        };
        let is_unique = |it: &Aggregate| it.unique || it.kind == AggregateKind::Set;
        if !holds_as_many || (old.optional && !new.optional) {
            Flow::Gap("the aggregate holds less".into())
        } else if is_unique(old) || !is_unique(new) {
            Flow::Same
        } else if entities_of(self.old, &old.member).is_empty() {
            Flow::Gap("the members must differ".into())
        } else {
            // A reference that is repeated is given once.
            Flow::ByRule
        }
    }

    fn flow_of_references(&self, old: &Type, new: &Type) -> Flow {
        let admitted = (self.old.entity_ids()).filter(|&entity| admits(self.old, old, entity));
        let flows = admitted.map(|entity| match self.fates[entity.0] {
            Some(Fate::Becomes(successor, name)) if !admits(self.new, new, successor) => {
                Flow::Gap(format!("it cannot refer to `{name}`"))
            }
            Some(Fate::Dissolves(_)) => Flow::ByRule,
            // A reference to an instance that is lost goes with it.
            _ => Flow::Same,
        });
        flows.max().unwrap_or(Flow::Same)
    }

    /// The flow of a value that has the name of its type.
    fn flow_into_select(&mut self, old: TypeId, new: &Type, depth: usize) -> Flow {
        let (to, annotation, name) = (self.new, self.annotation, &*self.old[old].name);
        let mut flow_as = |name: &str| {
            let Type::Named(select) = to.underlying(new) else {
                return None;
            };
            let member = to.type_named(name)?;
            let is_listed = to.select(*select)?.types.contains(&member);
            is_listed.then(|| self.flow_at(&Type::Named(old), &Type::Named(member), depth + 1))
        };
        let own = flow_as(name);
        if own == Some(Flow::Same) {
            return Flow::Same;
        }
        let successor = annotation.successors.find(&[name]).map(|it| &**it);
        let is_replaced = successor
            .and_then(flow_as)
            .is_some_and(|it| it <= Flow::ByRule);
        if is_replaced || annotation.redundant.find(&[name]).is_some() {
            self.mapping.types.insert(name, successor);
            return Flow::ByRule;
        }
        own.unwrap_or_else(|| Flow::Gap(format!("it cannot hold `{name}`")))
    }

    fn flow_of_items(&mut self, old: TypeId, new: TypeId) -> Flow {
        let (from, to, annotation) = (self.old, self.new, self.annotation);
        let (old_name, new_name) = (&*from[old].name, &*to[new].name);
        let is_within_release = self.is_within_release();
        let usable = |name: &str| {
            let id = to.item_named(name)?;
            let name = &*to[id].name;
            let is_deprecated = !is_within_release && to[new].deprecated_items.contains_key(name);
            (to[id].enumerations.contains(&new) && !is_deprecated).then_some(name)
        };
        let mut flow = Flow::Same;
        for (item, _) in from.enumeration(old).unwrap_or_default() {
            let item = &*from[*item].name;
            if usable(item).is_some() {
                continue;
            }
            let key = [format!("{old_name}.{item}")];
            let successor = || usable(annotation.successors.find(&key)?);
            let other = || usable(annotation.other_item.as_ref()?);
            let renamed = usable(self.renames.item(old_name, item)).map(Item::Renamed);
            match renamed.or_else(|| successor().or_else(other).map(Item::Replaced)) {
                Some(found) => drop(self.mapping.items.insert((old_name, new_name, item), found)),
                None if annotation.no_successor.find(&key).is_some() => {}
                None => flow = Flow::Gap(format!("`{new_name}` lacks the item `{item}`")),
            }
            flow = flow.max(Flow::ByRule);
        }
        flow
    }
}
