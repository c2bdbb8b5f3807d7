//! The model under test, with what several rules need to know about it.

use std::sync::OnceLock;

use ifc_model::any::Version;
use ifc_model::element::Units;
use ifc_model::{CommonEntity, Instance, Store, Value, View};
use rustc_hash::FxHashMap;

use super::geometry::{Polygons, Precisions};
use super::graph;
use super::lists::{Kind, kind};

pub struct Subject<'m> {
    pub model: &'m Store,
    pub version: Version,
    /// The instances of each entity, so that a rule need not scan the model for its own.
    groups: Vec<Vec<Instance<'m>>>,
    polygons: OnceLock<Polygons>,
    precisions: OnceLock<Precisions>,
    units: OnceLock<Units>,
    size: OnceLock<u64>,
}

impl<'m> Subject<'m> {
    pub fn new(model: &'m Store) -> Self {
        let (mut groups, mut positions) = (Vec::new(), FxHashMap::default());
        for instance in model.instances().filter(|it| it.entities().len() > 0) {
            // The instances of an entity share one name, and its address is quicker to hash.
            let key = instance.entity_name().as_ptr();
            let position = *positions.entry(key).or_insert_with(|| {
                groups.push(Vec::new());
                groups.len() - 1
            });
            groups[position].push(instance);
        }
        Self {
            model,
            // A schema of the user's own is held to the newest rules.
            version: Version::of(model.schema()).unwrap_or(Version::Ifc4x3),
            groups,
            polygons: OnceLock::new(),
            precisions: OnceLock::new(),
            units: OnceLock::new(),
            size: OnceLock::new(),
        }
    }

    /// The instances by entity. No group is empty, and unknown entities have none.
    pub fn groups(&self) -> impl Iterator<Item = &[Instance<'m>]> {
        self.groups.iter().map(Vec::as_slice)
    }

    /// The instances of `T` and its subtypes, entity by entity.
    pub fn all<T: CommonEntity>(&self) -> impl Iterator<Item = T::View<'m>> {
        let instances = self.instances_of(kind::<T>());
        instances.filter_map(|instance| instance.downcast::<T>())
    }

    /// The instances of `T` that are of no subtype.
    pub fn exactly<T: CommonEntity>(&self) -> impl Iterator<Item = T::View<'m>> {
        let all = self.all::<T>();
        all.filter(|view| view.into_instance().entity_name() == T::name())
    }

    pub fn instances_of(&self, kind: Kind) -> impl Iterator<Item = Instance<'m>> {
        let groups = self.groups().filter(move |group| kind.includes(&group[0]));
        groups.flatten().copied()
    }

    pub fn has<T: CommonEntity>(&self) -> bool {
        self.instances_of(kind::<T>()).next().is_some()
    }

    /// The distance below which two points of a curve, a loop or a face count as one.
    pub fn precision(&self, item: &Instance<'_>) -> f64 {
        self.precisions
            .get_or_init(|| Precisions::of(self))
            .at(item)
    }

    pub fn polygons(&self) -> &Polygons {
        self.polygons.get_or_init(|| Polygons::of(self))
    }

    pub fn units(&self) -> &Units {
        self.units.get_or_init(|| Units::of(self.model))
    }

    /// How many values the model holds.
    pub fn size(&self) -> u64 {
        let size = |instance: Instance<'_>| graph::size(Value::List(instance.values()));
        *(self.size).get_or_init(|| self.model.instances().map(size).sum())
    }
}
