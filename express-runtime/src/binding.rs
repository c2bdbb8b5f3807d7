//! The tables of a common module, and how they are matched with the entities of a model.

use std::sync::OnceLock;

use crate::tables::{AttributeId, EntityId, Tables};

/// What all releases of a schema declare, under the newest names.
pub struct Family {
    /// The name of each release's schema, from the oldest to the newest.
    pub releases: &'static [&'static str],
    /// Sorted by the bytes of the upper-case name.
    pub entities: &'static [FamilyEntity],
    /// Each earlier name of an entity, with the entity.
    pub former_entities: &'static [(&'static str, EntityId)],
    /// The earlier names of attributes.
    pub former_attributes: &'static [Former],
    /// The inverse attributes that later releases split. The earlier one serves each part.
    pub split_inverses: &'static [Former],
    /// Each earlier name of an enumeration item, with today's.
    pub former_items: &'static [(&'static str, &'static str)],
}

/// An entity of a [`Family`]: its newest name, its direct supertypes, and the names of the
/// attributes that it adds. An attribute is known by its position among those.
pub type FamilyEntity = (&'static str, &'static [EntityId], &'static [&'static str]);

/// An entity of a [`Family`], with an earlier name of one of its attributes and today's. It holds
/// for each instance of the entity that lacks today's, in the schema that is named or else in all.
pub type Former = (EntityId, &'static str, &'static str, Option<&'static str>);

impl Family {
    pub(crate) fn name(&self, entity: EntityId) -> &'static str {
        self.entities[usize::from(entity.0)].0
    }

    fn supertypes(&self, entity: EntityId) -> &'static [EntityId] {
        self.entities[usize::from(entity.0)].1
    }

    pub(crate) fn attributes(&self, entity: EntityId) -> &'static [&'static str] {
        self.entities[usize::from(entity.0)].2
    }

    /// The entity's name, and then its earlier ones.
    pub(crate) fn names_of(&self, id: EntityId) -> impl Iterator<Item = &'static str> {
        let former = self.former_entities.iter().filter(move |it| it.1 == id);
        std::iter::once(self.name(id)).chain(former.map(|it| it.0))
    }

    /// The position in `releases` of the schema with that name.
    pub fn release(&self, schema: &str) -> Option<usize> {
        (self.releases.iter()).position(|name| name.eq_ignore_ascii_case(schema))
    }

    /// The entity that has that name in some release.
    pub(crate) fn find(&self, name: &str) -> Option<EntityId> {
        let former = self.former_entities.iter();
        crate::lookup::find(self.entities, name.as_bytes(), |entity| entity.0)
            .map(EntityId)
            .or_else(|| Some(former.clone().find(|it| it.0.eq_ignore_ascii_case(name))?.1))
    }

    /// Whether `entity` is `other` or a subtype of it.
    pub(crate) fn is_subtype(&self, entity: EntityId, other: EntityId) -> bool {
        entity == other || (self.supertypes(entity).iter()).any(|&it| self.is_subtype(it, other))
    }

    /// Adds what an entity of a model is in the family. An unknown one is what its supertypes are.
    fn add_counterparts(&self, tables: &Tables, entity: EntityId, lineage: &mut Vec<EntityId>) {
        let declared = tables.entity(entity);
        match self.find(declared.name) {
            Some(known) => self.add_lineage(known, lineage),
            None => (declared.supertypes.iter())
                .for_each(|&supertype| self.add_counterparts(tables, supertype, lineage)),
        }
    }

    fn add_lineage(&self, entity: EntityId, lineage: &mut Vec<EntityId>) {
        if !lineage.contains(&entity) {
            lineage.push(entity);
            for &supertype in self.supertypes(entity) {
                self.add_lineage(supertype, lineage);
            }
        }
    }
}

/// The attribute of a model that an attribute of the family stands for.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub attribute: AttributeId,
    /// Its position in a record, unless it is derived or inverse. This saves each read a lookup.
    pub slot: Option<u16>,
    /// It is a split inverse, so only some of its referrers are meant.
    pub is_split: bool,
}

/// What the instances of one layout are in a family.
pub(crate) struct Binding {
    family: &'static Family,
    /// For each entity of the family, where its attributes start in `sources`, or `ABSENT`.
    starts: Box<[u16]>,
    sources: Vec<Option<Source>>,
    /// The binding to another family, since one program may have several.
    next: Bindings,
}

const ABSENT: u16 = u16::MAX;

/// The bindings of one layout, each made when it is first needed.
#[derive(Default)]
pub(crate) struct Bindings(OnceLock<Box<Binding>>);

impl Bindings {
    /// The binding to the family; `bind` makes it the first time.
    #[inline]
    pub fn get(&self, family: &'static Family, bind: impl Fn() -> Binding) -> &Binding {
        match self.0.get() {
            Some(binding) if std::ptr::eq(binding.family, family) => binding,
            _ => self.get_uncommon(family, &bind),
        }
    }

    #[cold]
    fn get_uncommon(&self, family: &'static Family, bind: &dyn Fn() -> Binding) -> &Binding {
        let binding = self.0.get_or_init(|| Box::new(bind()));
        if std::ptr::eq(binding.family, family) {
            binding
        } else {
            binding.next.get_uncommon(family, bind)
        }
    }
}

/// An attribute of a model, under the name that the family has for it.
struct Named {
    name: &'static str,
    /// The entity of the family that declares it in this model.
    declared_by: Option<EntityId>,
    source: Source,
}

impl Binding {
    /// The binding of the instances whose most specific entities are `leaves`.
    pub fn new(
        family: &'static Family,
        tables: &'static Tables,
        leaves: &[EntityId],
        slot_of: &dyn Fn(AttributeId) -> Option<u16>,
    ) -> Self {
        let mut lineage = Vec::new();
        for &leaf in leaves {
            family.add_counterparts(tables, leaf, &mut lineage);
        }
        let attributes = named_attributes(family, tables, leaves, &lineage, slot_of);
        let mut starts = vec![ABSENT; family.entities.len()];
        let mut sources = Vec::new();
        for entity in lineage {
            starts[usize::from(entity.0)] = sources.len() as u16;
            for name in family.attributes(entity) {
                let mut namesakes =
                    (attributes.iter()).filter(|it| it.name.eq_ignore_ascii_case(name));
                let own = namesakes.clone().find(|it| it.declared_by == Some(entity));
                sources.push(own.or_else(|| namesakes.next()).map(|it| it.source));
            }
        }
        Self {
            family,
            starts: starts.into(),
            sources,
            next: Bindings::default(),
        }
    }

    #[inline]
    pub fn is_a(&self, entity: EntityId) -> bool {
        self.starts[usize::from(entity.0)] != ABSENT
    }

    /// `None` if the instances are not of the entity, or the model's release lacks the attribute.
    #[inline]
    pub fn source(&self, entity: EntityId, position: u16) -> Option<Source> {
        let start = self.starts[usize::from(entity.0)];
        // `ABSENT` is past the end.
        *self
            .sources
            .get(usize::from(start) + usize::from(position))?
    }
}

fn named_attributes(
    family: &Family,
    tables: &'static Tables,
    leaves: &[EntityId],
    common_lineage: &[EntityId],
    slot_of: &dyn Fn(AttributeId) -> Option<u16>,
) -> Vec<Named> {
    let mut holders = common_lineage.to_vec();
    let mut attributes = Vec::new();
    for entity in tables.lineage(leaves) {
        let declared_by = family.find(tables.entity(entity).name);
        holders.extend(declared_by);
        attributes.extend(
            tables
                .entity(entity)
                .attributes
                .iter()
                .map(|&attribute| Named {
                    name: tables.attribute(attribute).name,
                    declared_by,
                    source: Source {
                        attribute,
                        slot: slot_of(attribute),
                        is_split: false,
                    },
                }),
        );
    }
    let declared = Vec::from_iter(attributes.iter().map(|it| it.name));
    let position = |name: &str| declared.iter().position(|it| it.eq_ignore_ascii_case(name));
    let old_position = |&(entity, old, new, schema): &Former| {
        let holds = schema.is_none_or(|name| name == tables.name)
            && holders.contains(&entity)
            && position(new).is_none();
        Some((holds.then(|| position(old))??, new))
    };
    for (old, name) in family.former_attributes.iter().filter_map(old_position) {
        attributes[old].name = name;
    }
    for (old, name) in family.split_inverses.iter().filter_map(old_position) {
        attributes[old].source.is_split = true;
        attributes.push(Named {
            name,
            ..attributes[old]
        });
    }
    attributes
}
