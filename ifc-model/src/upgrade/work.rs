//! An upgrade in progress: the source, and the records that will differ from it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use express_runtime::family::{Field, Migration, filter_map};
use rustc_hash::FxHashMap;

use super::form::{Form, Forms};
use super::leftovers::Leftover;
use super::mapping::Mapping;
use super::outcome::{Log, Note};
use super::plan::Plan;
use super::read::{Read, is};
use super::removal::Removal;
use crate::any::IfcRoot;
use crate::reflect::EntityInfo;
use crate::{
    AnyId, CommonEntity, Error, ErrorKind, Guid, Instance, Model, OwnedValue, Release, Report,
    Result, Store,
};

/// Attributes by name, with their values. `fields!` makes them.
pub(crate) type Fields = Vec<(&'static str, OwnedValue)>;

type Condition<'c, 'm> = &'c (dyn Fn(Instance<'m>) -> bool + Sync);

pub(crate) struct Upgrade<'m> {
    pub(super) source: &'m Store,
    pub(super) from: Release,
    pub(super) to: Release,
    pub(super) mapping: &'static Mapping,
    pub(super) forms: Forms,
    /// An empty model of the new release, to run its rules in.
    pub(super) blank_target: OnceLock<Model>,
    /// By the position of the old entity.
    plans: Vec<OnceLock<Arc<Plan>>>,
    /// The instances of each old entity, but for geometry that the mapping leaves alone.
    pub(super) instances: Vec<Vec<Instance<'m>>>,
    /// The records that are changed or new.
    pub(super) records: BTreeMap<AnyId, Record<'m>>,
    pub(super) removed: FxHashMap<AnyId, Removal>,
    /// Removed instances that others may still refer to.
    pub(super) unsettled: Vec<AnyId>,
    pub(super) leftovers: BTreeMap<AnyId, Vec<Leftover<'m>>>,
    /// The property sets that were given to an instance, by their names.
    pub(super) given_sets: HashMap<(AnyId, String), AnyId>,
    /// The names of the properties that were put into a set.
    pub(super) given_names: HashSet<(AnyId, String)>,
    /// What reading found wrong with the source.
    pub(super) damage: Report,
    /// The instances and attributes that it names.
    pub(super) damaged_attributes: OnceLock<HashSet<(u64, String)>>,
    pub(super) log: Log,
    /// In rising order.
    pub(super) added_ids: Vec<AnyId>,
    unused_ids: Box<dyn Iterator<Item = AnyId> + Sync + 'm>,
    is_out_of_numbers: bool,
}

pub(super) struct Record<'m> {
    /// `None` for a new instance.
    pub source: Option<Instance<'m>>,
    pub form: Arc<Form>,
    pub fields: Vec<Field>,
}

pub(super) const UNSET: Field = Field::New(OwnedValue::Unset);

impl<'m> Record<'m> {
    pub fn blank(source: Option<Instance<'m>>, form: Arc<Form>) -> Self {
        let fields = form.slots.iter().map(|slot| match slot.is_derived() {
            true => Field::New(OwnedValue::Derived),
            false => UNSET,
        });
        Self {
            source,
            fields: fields.collect(),
            form,
        }
    }

    pub fn value(&self, slot: usize) -> OwnedValue {
        match &self.fields[slot] {
            Field::New(value) => value.clone(),
            Field::Copied(position) => self.source.and_then(|it| it.values().get(*position)).into(),
        }
    }
}

impl<'m> Upgrade<'m> {
    pub(super) fn new(
        source: &'m Store,
        from: Release,
        to: Release,
        mapping: &'static Mapping,
    ) -> Self {
        let entities = source.schema().entities().len();
        Self {
            source,
            from,
            to,
            mapping,
            forms: Forms::default(),
            blank_target: OnceLock::new(),
            plans: vec![OnceLock::new(); entities],
            instances: vec![Vec::new(); entities],
            records: BTreeMap::new(),
            removed: FxHashMap::default(),
            unsettled: Vec::new(),
            leftovers: BTreeMap::new(),
            given_sets: HashMap::new(),
            given_names: HashSet::new(),
            damage: source.findings(),
            damaged_attributes: OnceLock::new(),
            log: Log::default(),
            unused_ids: Box::new(Migration::unused_ids(source)),
            added_ids: Vec::new(),
            is_out_of_numbers: false,
        }
    }

    /// `None` for a complex instance and for one of an unknown entity. Their text stays as it is.
    pub(super) fn plan_of(&self, instance: Instance<'_>) -> Option<&Arc<Plan>> {
        let cell = &self.plans[Migration::entity_position(instance)?];
        if let Some(plan) = cell.get() {
            return Some(plan);
        }
        let plan = Plan::new(
            instance.entities().next()?,
            self.mapping,
            self.to.schema(),
            &self.forms,
        );
        Some(cell.get_or_init(|| Arc::new(plan)))
    }

    /// The source's instances of `T` that are not removed, by number. Of geometry it gives only the
    /// entities that the mapping changes.
    pub(super) fn all<T: CommonEntity>(&self) -> Vec<Instance<'m>> {
        self.all_that::<T>(&|_| true)
    }

    /// Those of [`all`](Self::all) that meet a condition. Most of a search through a large model is
    /// waiting for memory, so all cores share it.
    pub(super) fn all_that<T: CommonEntity>(
        &self,
        condition: Condition<'_, 'm>,
    ) -> Vec<Instance<'m>> {
        self.search(is::<T>, condition)
    }

    fn search(
        &self,
        is_of_entity: fn(Instance<'_>) -> bool,
        condition: Condition<'_, 'm>,
    ) -> Vec<Instance<'m>> {
        let groups =
            (self.instances.iter()).filter(|it| it.first().is_some_and(|&it| is_of_entity(it)));
        let select = |&it: &Instance<'m>| {
            (condition(it) && !self.removed.contains_key(&it.id())).then(|| (it.number(), it))
        };
        let mut found = Vec::from_iter(groups.flat_map(|group| filter_map(group, &select)));
        found.sort_by_key(|&(number, _)| number);
        found.iter().map(|&(_, instance)| instance).collect()
    }

    pub(super) fn in_source(&self, id: AnyId) -> Option<Instance<'m>> {
        self.source.by_number(id.number())
    }

    /// The entity that an instance has in the new model so far.
    pub(super) fn form_of(&self, id: impl Into<AnyId>) -> Option<Arc<Form>> {
        let id = id.into();
        match self.records.get(&id) {
            Some(record) => Some(Arc::clone(&record.form)),
            None => self.plan_of(self.in_source(id)?)?.form.clone(),
        }
    }

    /// Whether an instance is a `T` in the new model.
    pub(super) fn becomes<T: CommonEntity>(&self, id: impl Into<AnyId>) -> bool {
        self.form_of(id).is_some_and(|form| form.is::<T>())
    }

    /// `None` if the new release lacks the entity.
    pub(super) fn form<T: CommonEntity>(&self) -> Option<Arc<Form>> {
        T::info(self.to.schema()).map(|entity| self.forms.of(entity))
    }

    /// The value that an attribute has in the new model so far. `None` if there is no such attribute.
    pub(super) fn get(&self, id: AnyId, attribute: &str) -> Option<OwnedValue> {
        let slot = self.form_of(id)?.position(attribute)?;
        Some(match self.records.get(&id) {
            Some(record) => record.value(slot),
            None => self.in_source(id)?.values().get(slot).into(),
        })
    }

    /// The record of an instance, to change it. `None` if it is removed or has no plan.
    pub(super) fn record(&mut self, id: AnyId) -> Option<&mut Record<'m>> {
        if !self.records.contains_key(&id) && !self.removed.contains_key(&id) {
            self.rewrite(self.in_source(id)?);
        }
        self.records.get_mut(&id)
    }

    /// Sets those of the attributes that the instance has. The old values that did not fit them are no longer left over.
    pub(super) fn set(&mut self, id: AnyId, fields: Fields) {
        for (attribute, value) in fields {
            self.put(id, attribute, value);
            self.take_leftovers(id, &|it| it.destination == Some(attribute));
        }
    }

    fn put(&mut self, id: AnyId, attribute: &str, value: OwnedValue) {
        if let Some(record) = self.record(id)
            && let Some(slot) = record.form.position(attribute)
        {
            record.fields[slot] = Field::New(value);
        }
    }

    /// Appends members to an aggregate attribute.
    pub(super) fn append(&mut self, id: AnyId, attribute: &'static str, more: Vec<AnyId>) {
        let Some(record) = self.record(id) else {
            return;
        };
        let Some(slot) = record.form.position(attribute) else {
            return;
        };
        let more = more.into_iter().map(OwnedValue::from);
        if let Field::New(OwnedValue::List(members)) = &mut record.fields[slot] {
            return members.extend(more);
        }
        let members = match record.value(slot) {
            OwnedValue::List(members) => members,
            OwnedValue::Unset => Vec::new(),
            damaged => vec![damaged],
        };
        record.fields[slot] = Field::New(members.into_iter().chain(more).collect());
    }

    /// Takes members out of an aggregate attribute, and tells whether any are left.
    pub(super) fn drop_members(
        &mut self,
        id: AnyId,
        attribute: &'static str,
        gone: &HashSet<AnyId>,
    ) -> bool {
        let Some(OwnedValue::List(mut members)) = self.get(id, attribute) else {
            return true;
        };
        members.retain(|it| !matches!(it, OwnedValue::Reference(member) if gone.contains(member)));
        let are_left = !members.is_empty();
        self.put(id, attribute, are_left.then_some(members).into());
        are_left
    }

    /// Adds an instance of an entity that the new release is known to have.
    pub(super) fn add<T: CommonEntity>(&mut self, fields: Fields) -> AnyId {
        let entity = T::info(self.to.schema());
        self.add_of(
            entity.expect("only entities of the new release are added"),
            fields,
        )
    }

    pub(super) fn add_of(&mut self, entity: EntityInfo, fields: Fields) -> AnyId {
        let id = self.unused_ids.next().unwrap_or_else(|| {
            self.is_out_of_numbers = true;
            let any = self.source.instances().next();
            any.expect("only a model with instances runs out of numbers")
                .id()
        });
        self.added_ids.push(id);
        self.records
            .insert(id, Record::blank(None, self.forms.of(entity)));
        self.set(id, fields);
        id
    }

    /// Adds a rooted instance that exists for the sake of `origin`.
    pub(super) fn add_root<T: CommonEntity>(
        &mut self,
        origin: Instance<'m>,
        fields: Fields,
    ) -> AnyId {
        let id = self.add::<T>(fields);
        self.identify(id, origin);
        id
    }

    /// The GlobalId is a hash, so that an upgrade gives the same file each time.
    fn identify(&mut self, id: AnyId, origin: Instance<'m>) {
        const FNV_OFFSET: u128 = 0x6c62272e07bb014262b821756295c58d;
        const FNV_PRIME: u128 = 0x0000000001000000000000000000013b;
        let header = self.source.header();
        let seed = origin
            .text(IfcRoot::GLOBAL_ID)
            .unwrap_or(&header.time_stamp);
        let text = format!("{id} {seed} {} {}", header.name, self.to);
        let step = |hash: u128, byte: u8| (hash ^ u128::from(byte)).wrapping_mul(FNV_PRIME);
        let guid = Guid::from(text.bytes().fold(FNV_OFFSET, step));
        self.set(id, fields![IfcRoot::GLOBAL_ID => guid.to_string()]);
        let form = self.form_of(id);
        let history = form
            .as_ref()
            .and_then(|it| Some(&it.slots[it.position(IfcRoot::OWNER_HISTORY.name())?]));
        if history.is_some_and(|slot| slot.is_required()) {
            self.set(
                id,
                fields![IfcRoot::OWNER_HISTORY => origin.reference(IfcRoot::OWNER_HISTORY)],
            );
        }
    }

    /// Adds an instance with the entity and the values that another has so far, and its own GlobalId.
    pub(super) fn add_copy(&mut self, original: Instance<'m>, fields: Fields) -> Option<AnyId> {
        let form = self.form_of(original)?;
        let names = form.slots.iter().map(|slot| slot.attribute.name());
        let copied = names.filter_map(|name| Some((name, self.get(original.id(), name)?)));
        let id = self.add_of(form.entity, copied.chain(fields).collect());
        self.identify(id, original);
        Some(id)
    }

    /// Gives an instance another entity. It keeps the attributes that both have, and the caller sees
    /// to the others.
    pub(super) fn reshape(&mut self, id: AnyId, form: Arc<Form>) {
        let Some(record) = self.record(id) else {
            return;
        };
        let old = std::mem::replace(record, Record::blank(record.source, form));
        for (slot, field) in old.form.slots.iter().zip(old.fields) {
            if let Some(position) = record.form.position(slot.attribute.name()) {
                record.fields[position] = field;
            }
        }
    }

    /// Gives a deprecated instance its own entity and values back, where its successor would not do.
    /// False if the new release lacks the entity.
    pub(super) fn keep_deprecated(&mut self, instance: Instance<'m>, reason: &str) -> bool {
        let Some(entity) = self.to.schema().entity(instance.entity_name()) else {
            return false;
        };
        let mut record = Record::blank(Some(instance), self.forms.of(entity));
        for (position, (attribute, _)) in instance.attributes().enumerate() {
            if let Some(slot) = record.form.position(attribute.name()) {
                record.fields[slot] = Field::Copied(position);
            }
        }
        self.records.insert(instance.id(), record);
        self.leftovers.remove(&instance.id());
        self.warn(
            instance,
            format!("it is deprecated in {}, but {reason}", self.to),
        );
        true
    }

    pub(super) fn warn(&mut self, instance: Instance<'_>, message: String) {
        self.log.warnings.push(Note::on(instance, message));
    }

    /// Writes the records, and reads them by the new release.
    pub(super) fn load(&self) -> Result<Store> {
        if self.is_out_of_numbers {
            let message = "the upgrade must add instances, but the model has used the greatest instance number";
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let mut migration = Migration::new(self.source);
        for (&id, record) in &self.records {
            match record.source {
                Some(old) => migration.replace(old, record.form.entity, &record.fields),
                None => migration.add(id, record.form.entity, &record.fields),
            }
        }
        for old in self.removed.keys().filter_map(|&id| self.in_source(id)) {
            migration.remove(old);
        }
        migration.load(self.to.schema())
    }

    pub(super) fn into_log(mut self) -> Log {
        let name =
            |upgrade: &Self, old: Instance<'_>| upgrade.plan_of(old).map(|it| it.entity.name());
        let mut log = std::mem::take(&mut self.log);
        for record in self.records.values() {
            let new = record.form.entity.name();
            match record.source.and_then(|old| name(&self, old)) {
                None => log.count(&[new, " added"]),
                Some(old) if old == new => log.count(&[new, " rewritten"]),
                Some(old) => log.count(&[old, " became ", new]),
            }
        }
        for old in self.removed.keys().filter_map(|&id| self.in_source(id)) {
            log.count(&[name(&self, old).unwrap_or("complex instance"), " removed"]);
        }
        log
    }
}
