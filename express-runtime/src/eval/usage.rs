//! Finds who refers to an instance (inverses, `USEDIN`, `ROLESOF`), and all instances of an entity.

use super::aggregate::Aggregate;
use super::dynamic::Data;
use super::recall::Job;
use super::type_names::Name;
use super::{Context, Dynamic, Object};
use crate::store::Links;
use crate::tables::{AggregateKind, AttributeId, AttributeKind, EntityId, Type};

/// With more referrers than this, the answer is worth remembering.
const FEW: usize = 8;

/// Which referrers are wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Users {
    All,
    /// Those of the entity that refer through the first declaration of an attribute.
    Role(EntityId, AttributeId),
    /// The value of an inverse attribute, as declared in force.
    Inverse(AttributeId),
}

impl<'e> Object<'e> {
    pub(super) fn users_as(self, users: Users) -> Dynamic<'e> {
        let Some(handle) = self.0 else {
            return Dynamic::UNSET;
        };
        let cx = handle.cx;
        match handle.stored() {
            Some(index) if cx.links(index, users).0.nth(FEW).is_some() => {
                cx.resolve(Job::Users(index, users))
            }
            Some(index) => cx.collect_users(index, users),
            None => cx.users_from(std::iter::empty(), users),
        }
    }

    /// `USEDIN(self, '')`
    pub fn users(self) -> Dynamic<'e> {
        self.users_as(Users::All)
    }

    /// `USEDIN(self, 'SCHEMA.ENTITY.ATTRIBUTE')`
    pub fn used_in(self, entity: EntityId, attribute: AttributeId) -> Dynamic<'e> {
        let users = self.users_as(Users::Role(entity, attribute));
        if let Some(handle) = self.0.filter(|handle| handle.cx.tracing.get()) {
            handle.cx.note_users(handle, entity, attribute);
        }
        users
    }

    /// `USEDIN` with a role that only becomes known now.
    pub fn used_in_role(self, role: impl Into<Dynamic<'e>>) -> Dynamic<'e> {
        let Some((handle, role)) = self.0.zip(role.into().text()) else {
            return Dynamic::UNSET;
        };
        if role.is_empty() {
            return self.users();
        }
        let (cx, mut parts) = (handle.cx, role.rsplit('.'));
        let mut find = || {
            let (attribute, entity) = (
                parts.next()?,
                cx.tables.find_entity(parts.next()?.as_bytes())?,
            );
            let attribute = cx
                .store
                .layouts
                .get(entity.into())
                .find_attribute(cx.tables, attribute)?;
            Some(self.used_in(entity, cx.tables.first_declaration(attribute)))
        };
        find().unwrap_or_else(|| cx.empty().to_bag())
    }

    /// `ROLESOF`
    pub fn roles(self) -> Dynamic<'e> {
        let Some(handle) = self.0 else {
            return Dynamic::UNSET;
        };
        let cx = handle.cx;
        let links = handle
            .stored()
            .into_iter()
            .flat_map(|index| cx.store.links_to(index));
        let mut roles = Vec::from_iter(links.take_while(|_| cx.step()).map(|link| link.attribute));
        tiny_sort::stable::sort(&mut roles);
        roles.dedup();
        roles.retain(|role| usize::from(role.0) < cx.tables.attributes.len());
        let names = roles
            .into_iter()
            .map(|role| Dynamic::of(Data::Name(cx, Name::Role(role))));
        Aggregate::collect(cx, Some(AggregateKind::Set), names).into()
    }
}

impl<'e> Context<'e> {
    /// The entity and the attribute that an inverse attribute is declared `FOR`.
    fn role_of(&self, inverse: AttributeId) -> Option<(EntityId, AttributeId)> {
        let inverse = self.tables.attribute(inverse);
        let referrer = if let Type::Aggregate(it) = inverse.ty {
            it.member
        } else {
            inverse.ty
        };
        match (referrer, &inverse.kind) {
            (Type::Entity(entity), &AttributeKind::Inverse(forward)) => Some((entity, forward)),
            _ => None,
        }
    }

    /// The links that may count, and the entity that their referrers must be of.
    #[inline]
    fn links(&self, index: u32, users: Users) -> (Links<'e>, Option<EntityId>) {
        let role = match users {
            Users::All => None,
            Users::Role(entity, attribute) => Some((entity, attribute)),
            Users::Inverse(inverse) => self.role_of(inverse),
        };
        match role {
            Some((entity, attribute)) => (self.store.links_through(index, attribute), Some(entity)),
            None => (self.store.links_to(index), None),
        }
    }

    pub(super) fn collect_users(&'e self, index: u32, users: Users) -> Dynamic<'e> {
        let (links, entity) = self.links(index, users);
        let links = links.filter(|link| {
            self.step() && entity.is_none_or(|it| self.object(link.referrer).is_a(it))
        });
        self.users_from(
            links.map(|link| (link.referrer, link.count as usize)),
            users,
        )
    }

    /// The value for referrers, each given with how often it refers.
    fn users_from(
        &'e self,
        mut referrers: impl Iterator<Item = (u32, usize)>,
        users: Users,
    ) -> Dynamic<'e> {
        let member = |index| Dynamic::from(self.object(index));
        let declared = match users {
            Users::All | Users::Role(..) => None,
            Users::Inverse(inverse) => match self.tables.attribute(inverse).ty {
                Type::Aggregate(declared) => Some(declared),
                _ => {
                    return referrers
                        .next()
                        .map_or(Dynamic::UNSET, |(index, _)| member(index));
                }
            },
        };
        let repeats = declared.is_some_and(|it| it.kind == AggregateKind::Bag);
        let members = referrers
            .flat_map(|(index, count)| std::iter::repeat_n(index, if repeats { count } else { 1 }));
        let kind = declared.map_or(AggregateKind::Bag, |it| it.kind);
        let users = Aggregate::collect(self, Some(kind), members.map(member));
        users.map(|users| Aggregate { declared, ..users }).into()
    }

    /// Every instance of the entity and of its subtypes.
    pub fn population(&'e self, entity: EntityId) -> Dynamic<'e> {
        if self.tracing.get() {
            self.note_population(entity);
        }
        self.resolve(Job::Population(entity))
    }

    pub(super) fn collect_population(&'e self, entity: EntityId) -> Dynamic<'e> {
        // Finding them takes long enough to be remembered, however few there are.
        self.spend(100);
        let members = self
            .store
            .extent(entity)
            .map(|instance| self.object(instance.index()).into());
        Aggregate::collect(self, Some(AggregateKind::Set), members).into()
    }
}
