//! The layout of an entity: all attributes that it has or inherits, and where each is in a record.

use std::borrow::Cow;
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::binding::{Binding, Bindings, Family};
use crate::tables::{AttributeId, AttributeKind, EntityId, Tables, Type, TypeId, TypeKind};

/// How many different combinations of entities the complex instances of a model may have.
pub(crate) const MAX_COMBINATIONS: usize = 4096;

/// Names a [`Layout`] within a model. That of a single entity has the entity's own number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LayoutId(pub u16);

impl LayoutId {
    /// An instance of an entity that the schema does not have.
    pub const UNKNOWN: Self = Self(u16::MAX - 1);
    /// A record that is no instance: it was removed, or an earlier one has its number.
    pub const GONE: Self = Self(u16::MAX);
}

impl From<EntityId> for LayoutId {
    fn from(entity: EntityId) -> Self {
        Self(entity.0)
    }
}

/// How an instance gets the value of an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// It has no such attribute.
    None,
    /// From this position of its record.
    Slot(u16),
    /// From the formula of this declaration, the one in force.
    Derived(AttributeId),
    /// From its referrers, as this declaration says.
    Inverse(AttributeId),
}

/// One position of a record.
pub(crate) struct Slot {
    /// The first declaration of the attribute.
    pub first: AttributeId,
    /// The declaration in force.
    pub declared: AttributeId,
    /// The type in force, with defined types looked through.
    pub ty: Type,
    /// The type in force, as it is written.
    pub written: Type,
    /// The types of redeclarations in other branches of the lineage, which hold too.
    pub also: Vec<Type>,
    pub optional: bool,
    /// A subtype derives it, so the record holds `*`.
    pub derived: bool,
}

/// Everything that instances of one entity, or one combination of entities, have in common.
pub(crate) struct Layout {
    /// The entity's name, or those of the leaves joined by `+`.
    pub name: Cow<'static, str>,
    /// The entities that no other one of the layout is a subtype of, sorted.
    pub leaves: Vec<EntityId>,
    /// All its entities, in the order in which a record gives their attributes.
    pub entities: Vec<EntityId>,
    /// Whether it has entities, and no leaf is abstract.
    pub is_instantiable: bool,
    pub slots: Vec<Slot>,
    /// The derived attributes that have no slot, as declared in force.
    pub derived: Vec<AttributeId>,
    /// The inverse attributes, as declared in force.
    pub inverses: Vec<AttributeId>,
    is_a: BitSet,
    selects: BitSet,
    access: Box<[Access]>,
    bindings: Bindings,
}

impl Layout {
    /// The layout of the entities together. They need not be leaves, or sorted.
    pub fn new(tables: &'static Tables, entities: &[EntityId]) -> Self {
        let leaves = leaves(tables, entities);
        let lineage = tables.lineage(&leaves);
        let mut layout = Self {
            name: match leaves[..] {
                [leaf] => tables.entity(leaf).name.into(),
                _ => Vec::from_iter(leaves.iter().map(|&leaf| tables.entity(leaf).name))
                    .join("+")
                    .into(),
            },
            entities: lineage.clone(),
            is_instantiable: !leaves.is_empty()
                && leaves.iter().all(|&leaf| !tables.entity(leaf).is_abstract),
            leaves,
            slots: Vec::new(),
            derived: Vec::new(),
            inverses: Vec::new(),
            is_a: BitSet::new(tables.entities.len()),
            selects: BitSet::new(tables.types.len()),
            access: vec![Access::None; tables.attributes.len()].into(),
            bindings: Bindings::default(),
        };
        if layout.is_complex() {
            tiny_sort::stable::sort(&mut layout.entities);
        }
        lineage
            .iter()
            .for_each(|entity| layout.is_a.insert(entity.0));
        for (id, named) in (0..).zip(tables.types) {
            if let TypeKind::Select { entities, .. } = named.kind
                && entities.iter().any(|&entity| layout.is_a(entity))
            {
                layout.selects.insert(id);
            }
        }
        layout.add_attributes(tables, &lineage);
        layout
    }

    fn add_attributes(&mut self, tables: &'static Tables, lineage: &[EntityId]) {
        let attributes = |entities: &[EntityId]| -> Vec<AttributeId> {
            entities
                .iter()
                .flat_map(|&entity| tables.entity(entity).attributes)
                .copied()
                .collect()
        };
        let mut redeclarations = attributes(lineage);
        redeclarations.retain(|&id| tables.attribute(id).redeclares.is_some());
        for first in attributes(&self.entities) {
            if tables.attribute(first).redeclares.is_some() {
                continue;
            }
            let mut chain = vec![first];
            chain.extend(
                redeclarations
                    .iter()
                    .filter(|&&id| tables.first_declaration(id) == first),
            );
            let access = self.add_attribute(tables, &chain);
            chain
                .iter()
                .for_each(|id| self.access[usize::from(id.0)] = access);
        }
    }

    /// Adds an attribute, given its first declaration and then its redeclarations.
    fn add_attribute(&mut self, tables: &'static Tables, chain: &[AttributeId]) -> Access {
        let kind = |id: AttributeId| &tables.attribute(id).kind;
        let derivation = chain
            .iter()
            .copied()
            .rfind(|&id| matches!(kind(id), AttributeKind::Derived(_)));
        let (first, declared) = (chain[0], derivation.unwrap_or(chain[chain.len() - 1]));
        match kind(first) {
            AttributeKind::Derived(_) => {
                self.derived.push(declared);
                Access::Derived(declared)
            }
            AttributeKind::Inverse(_) => {
                self.inverses.push(declared);
                Access::Inverse(declared)
            }
            AttributeKind::Required | AttributeKind::Optional => {
                let owner = tables.attribute(declared).entity;
                let also = chain[1..].iter().map(|&id| tables.attribute(id));
                let also = also.filter(|other| !tables.lineage(&[owner]).contains(&other.entity));
                self.slots.push(Slot {
                    first,
                    declared,
                    ty: tables.underlying(tables.attribute(declared).ty),
                    written: tables.attribute(declared).ty,
                    also: also.map(|other| tables.underlying(other.ty)).collect(),
                    optional: chain
                        .iter()
                        .all(|&id| matches!(kind(id), AttributeKind::Optional)),
                    derived: derivation.is_some(),
                });
                derivation.map_or(Access::Slot(self.slots.len() as u16 - 1), Access::Derived)
            }
        }
    }

    /// Whether Part 21 writes it as a list of partial records.
    #[inline]
    pub fn is_complex(&self) -> bool {
        self.leaves.len() > 1
    }

    #[inline]
    pub fn is_a(&self, entity: EntityId) -> bool {
        self.is_a.contains(entity.0)
    }

    /// What its instances are in the common module of a family.
    #[inline]
    pub fn binding(&self, tables: &'static Tables, family: &'static Family) -> &Binding {
        (self.bindings).get(family, || self.bind(tables, family))
    }

    fn bind(&self, tables: &'static Tables, family: &'static Family) -> Binding {
        let slot_of = |attribute| match self.access(attribute) {
            Access::Slot(slot) => Some(slot),
            _ => None,
        };
        Binding::new(family, tables, &self.leaves, &slot_of)
    }

    /// Whether the `SELECT`, or one within it, lists one of the layout's entities.
    #[inline]
    pub fn in_select(&self, select: TypeId) -> bool {
        self.selects.contains(select.0)
    }

    /// How to read an attribute, named by any of its declarations in the layout's entities.
    #[inline]
    pub fn access(&self, attribute: AttributeId) -> Access {
        self.access[usize::from(attribute.0)]
    }

    /// The position in a record of an attribute's first declaration, even if it holds `*`.
    pub fn position(&self, first: AttributeId) -> Option<usize> {
        self.slots.iter().position(|slot| slot.first == first)
    }

    /// The positions of the attributes that one of the entities declares first.
    pub fn positions_of(&self, tables: &Tables, entity: EntityId) -> impl Iterator<Item = usize> {
        let owned =
            move |&position: &usize| tables.attribute(self.slots[position].first).entity == entity;
        (0..self.slots.len()).filter(owned)
    }

    /// The declarations in force: explicit in record order, then derived, then inverse.
    pub fn attributes(&self) -> impl Iterator<Item = AttributeId> {
        let explicit = self.slots.iter().map(|slot| slot.declared);
        explicit
            .chain(self.derived.iter().copied())
            .chain(self.inverses.iter().copied())
    }

    /// The attribute of that name in any case, also by its name before `RENAMED`.
    pub fn find_attribute(&self, tables: &Tables, name: &str) -> Option<AttributeId> {
        let named = |id: &AttributeId| tables.attribute(*id).name.eq_ignore_ascii_case(name);
        let by_first_name = || {
            self.attributes()
                .find(|&id| named(&tables.first_declaration(id)))
        };
        self.attributes().find(named).or_else(by_first_name)
    }
}

fn leaves(tables: &Tables, entities: &[EntityId]) -> Vec<EntityId> {
    let supertypes = entities
        .iter()
        .flat_map(|&entity| tables.entity(entity).supertypes);
    let inherited = tables.lineage(&Vec::from_iter(supertypes.copied()));
    let mut leaves = entities.to_vec();
    leaves.retain(|entity| !inherited.contains(entity));
    tiny_sort::stable::sort(&mut leaves);
    leaves.dedup();
    leaves
}

/// The layouts of one model, each built when it is first needed.
pub(crate) struct Layouts {
    pub tables: &'static Tables,
    simple: Box<[OnceLock<Box<Layout>>]>,
    complex: boxcar::Vec<Layout>,
    combinations: Mutex<FxHashMap<Vec<EntityId>, LayoutId>>,
    empty: Layout,
}

impl Layouts {
    pub fn new(tables: &'static Tables) -> Self {
        Self {
            tables,
            simple: tables.entities.iter().map(|_| OnceLock::new()).collect(),
            complex: boxcar::Vec::new(),
            combinations: Mutex::default(),
            empty: Layout::new(tables, &[]),
        }
    }

    #[inline]
    pub fn get(&self, id: LayoutId) -> &Layout {
        match self.simple.get(usize::from(id.0)).and_then(OnceLock::get) {
            Some(layout) => layout,
            None => self.get_uncommon(id),
        }
    }

    #[cold]
    fn get_uncommon(&self, id: LayoutId) -> &Layout {
        let position = usize::from(id.0);
        match self.simple.get(position) {
            Some(simple) => {
                simple.get_or_init(|| Box::new(Layout::new(self.tables, &[EntityId(id.0)])))
            }
            None => self
                .complex
                .get(position - self.simple.len())
                .unwrap_or(&self.empty),
        }
    }

    /// The layout of the entities together; `None` past [`MAX_COMBINATIONS`].
    pub fn combine(&self, entities: &[EntityId]) -> Option<LayoutId> {
        let leaves = leaves(self.tables, entities);
        if let [leaf] = leaves[..] {
            return Some(leaf.into());
        }
        let mut combinations = self
            .combinations
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = combinations.get(&leaves) {
            return Some(known);
        }
        let next = self.id_bound();
        if combinations.len() == MAX_COMBINATIONS || next >= usize::from(LayoutId::UNKNOWN.0) {
            return None;
        }
        self.complex.push(Layout::new(self.tables, &leaves));
        combinations.insert(leaves, LayoutId(next as u16));
        Some(LayoutId(next as u16))
    }

    /// One more than the greatest id so far, the two special ones aside.
    pub fn id_bound(&self) -> usize {
        self.simple.len() + self.complex.count()
    }
}

impl Clone for Layouts {
    fn clone(&self) -> Self {
        let copy = Self::new(self.tables);
        // Combinations are numbered in the order in which they were met, so the ids stay the same.
        for (_, layout) in &self.complex {
            copy.combine(&layout.leaves);
        }
        copy
    }
}

struct BitSet(Box<[u64]>);

impl BitSet {
    fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)].into())
    }

    fn insert(&mut self, bit: u16) {
        self.0[usize::from(bit / 64)] |= 1 << (bit % 64);
    }

    #[inline]
    fn contains(&self, bit: u16) -> bool {
        self.0[usize::from(bit / 64)] & (1 << (bit % 64)) != 0
    }
}
