//! An instance without static types.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::binding::{Binding, Family};
use crate::layout::{Access, Layout, LayoutId};
use crate::reflect::{AttributeInfo, AttributeRole, EntityInfo, no_attribute};
use crate::segment::{Cell, Record, Run, Segment};
use crate::tables::{AttributeId, EntityId};
use crate::typed::{Referrers, View};
use crate::{AnyId, Entity, Error, ErrorKind, Inverse, Result, Schema, Store, Value, Values};

/// An instance of any entity, borrowed from its model. Every view dereferences to one.
///
/// Two are equal when they are the same instance of the same model.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    store: &'m Store,
    index: u32,
}

/// Names an attribute: a `&str` in any case, or an [`AttributeInfo`], which needs no search.
pub trait AttributeKey: Copy {
    #[doc(hidden)]
    fn resolve(self, instance: Instance<'_>) -> Option<AttributeId>;
}

impl AttributeKey for &str {
    fn resolve(self, instance: Instance<'_>) -> Option<AttributeId> {
        instance
            .layout()
            .find_attribute(instance.store.tables(), self)
    }
}

impl AttributeKey for AttributeInfo {
    #[inline]
    fn resolve(self, instance: Instance<'_>) -> Option<AttributeId> {
        self.id_in(instance.store.tables())
    }
}

impl<'m> Instance<'m> {
    #[inline]
    pub(crate) fn at(store: &'m Store, index: u32) -> Self {
        Self { store, index }
    }

    /// Its position in the store; dense, and in file order.
    #[inline]
    pub(crate) fn index(&self) -> u32 {
        self.index
    }

    #[inline]
    pub(crate) fn layout_id(&self) -> LayoutId {
        self.store.layout_id(self.index)
    }

    #[inline]
    pub(crate) fn layout(&self) -> &'m Layout {
        self.store.layouts.get(self.layout_id())
    }

    #[inline]
    pub(crate) fn is(&self, entity: EntityId) -> bool {
        self.layout().is_a(entity)
    }

    #[inline]
    pub(crate) fn binding(&self, family: &'static Family) -> &'m Binding {
        self.layout().binding(self.store.tables(), family)
    }

    /// Whether it is a `T`. The caller knows that a `T` of one schema is of the model's schema.
    #[inline]
    pub(crate) fn is_of<T: Entity>(&self) -> bool {
        match T::Schema::FAMILY {
            Some(family) => self.is_in_family(family, T::ID),
            None => self.is(T::ID),
        }
    }

    #[inline]
    fn is_in_family(&self, family: &'static Family, entity: EntityId) -> bool {
        self.binding(family).is_a(entity)
    }

    #[inline]
    pub(crate) fn record(&self) -> (&'m Segment, &'m Record) {
        self.store.record(self.index)
    }

    /// One cell for each slot of the layout, then those of any surplus values.
    #[inline]
    pub(crate) fn cells(&self) -> (&'m Segment, &'m [Cell]) {
        let (segment, record) = self.record();
        let len = self.layout().slots.len().max(record.count.into());
        (segment, &segment.cells[record.cells as usize..][..len])
    }

    #[inline(always)]
    pub(crate) fn cell(&self, slot: u16) -> (&'m Segment, Cell) {
        let (segment, record) = self.record();
        (
            segment,
            segment.cells[record.cells as usize + usize::from(slot)],
        )
    }

    /// The value at a slot of the layout, as the file gives it.
    #[inline]
    pub(crate) fn slot(&self, slot: u16) -> Value<'m> {
        let (segment, cell) = self.cell(slot);
        Value::of(self.store, segment, cell)
    }

    /// The value at a slot if it fits the attribute's type, else what fits of it, if anything does.
    #[inline]
    pub(crate) fn fitting_slot(&self, slot: u16) -> Option<Value<'m>> {
        let (segment, cell) = self.cell(slot);
        let cell = segment
            .unfit(cell)
            .map_or(Some(cell), |unfit| unfit.salvaged)?;
        Some(Value::of(self.store, segment, cell))
    }

    /// The instance itself: the way from a view to untyped access.
    #[inline]
    pub fn instance(&self) -> Self {
        *self
    }

    /// The model that it belongs to.
    #[inline]
    pub fn store(&self) -> &'m Store {
        self.store
    }

    /// Its id, which outlives the borrow.
    #[inline]
    pub fn id(&self) -> AnyId {
        self.store.id_at(self.index)
    }

    /// The number after `#`; 0 for an instance that a derived attribute constructed.
    #[inline]
    pub fn number(&self) -> u64 {
        self.record().1.number
    }

    /// The line on which it starts in the file as it was read; `None` if it was inserted.
    pub fn line(&self) -> Option<u64> {
        self.store.line_of(self.index)
    }

    /// The name of its entity as the schema spells it, or as the file does if the schema lacks it.
    /// The names of a complex instance are joined by `+`.
    pub fn entity_name(&self) -> &'m str {
        if self.layout_id() == LayoutId::UNKNOWN {
            let (segment, record) = self.record();
            let name = segment.cells[record.cells as usize - 1];
            return Value::of(self.store, segment, name)
                .as_text()
                .unwrap_or_default();
        }
        &self.layout().name
    }

    /// Its most specific entities: one, or several for a complex instance, or none if unknown.
    pub fn entities(&self) -> impl ExactSizeIterator<Item = EntityInfo> + use<'m> {
        let tables = self.store.tables();
        self.layout()
            .leaves
            .iter()
            .map(move |&entity| EntityInfo::new(tables, entity))
    }

    /// Whether it is of the entity of that name, in any case, or of a subtype.
    ///
    /// A name that the schema lacks gives `false`; [`try_is_a`](Self::try_is_a) gives an error.
    pub fn is_a(&self, entity: &str) -> bool {
        self.store
            .tables()
            .find_entity(entity.as_bytes())
            .is_some_and(|entity| self.is(entity))
    }

    /// Whether it is of the entity or of a subtype. Quicker than [`is_a`](Self::is_a).
    #[inline]
    pub fn is_instance_of(&self, entity: EntityInfo) -> bool {
        entity
            .id_in(self.store.tables())
            .is_some_and(|entity| self.is(entity))
    }

    /// The typed view, if it is a `T` or a subtype of `T`.
    #[inline]
    pub fn downcast<T: Entity>(&self) -> Option<T::View<'m>> {
        let is_one = match T::Schema::FAMILY {
            Some(family) => self.is_in_family(family, T::ID),
            None => self.store.has_schema::<T::Schema>() && self.is(T::ID),
        };
        if is_one {
            Some(View::wrap(*self))
        } else {
            None
        }
    }

    /// The values that its record gives, in order, however many those are.
    pub fn values(&self) -> Values<'m> {
        let (segment, record) = self.record();
        Values::new(
            self.store,
            segment,
            Run {
                start: record.cells,
                len: record.count.into(),
            },
        )
    }

    /// Its explicit attributes with their values, in the order of its record.
    pub fn attributes(
        &self,
    ) -> impl ExactSizeIterator<Item = (AttributeInfo, Value<'m>)> + use<'m> {
        let (instance, tables) = (*self, self.store.tables());
        self.layout()
            .slots
            .iter()
            .enumerate()
            .map(move |(position, slot)| {
                (
                    AttributeInfo::new(tables, slot.declared),
                    instance.slot(position as u16),
                )
            })
    }

    /// The declaration in force of one of its explicit, derived or inverse attributes.
    pub fn attribute(&self, key: impl AttributeKey) -> Option<AttributeInfo> {
        self.declaration(self.access(key.resolve(*self)))
    }

    fn declaration(&self, access: Access) -> Option<AttributeInfo> {
        let declared = match access {
            Access::None => return None,
            Access::Slot(slot) => self.layout().slots[usize::from(slot)].declared,
            Access::Derived(declared) | Access::Inverse(declared) => declared,
        };
        Some(AttributeInfo::new(self.store.tables(), declared))
    }

    #[inline]
    fn access(&self, attribute: Option<AttributeId>) -> Access {
        attribute.map_or(Access::None, |attribute| self.layout().access(attribute))
    }

    /// The value of an explicit attribute as the file gives it, or [`Value::Derived`] for a derived
    /// one. `None` if it has no such attribute, or an inverse one; [`try_get`](Self::try_get) gives
    /// an error then.
    #[inline]
    pub fn get(&self, key: impl AttributeKey) -> Option<Value<'m>> {
        self.stored(key.resolve(*self))
    }

    #[inline]
    fn stored(&self, attribute: Option<AttributeId>) -> Option<Value<'m>> {
        match self.access(attribute) {
            Access::Slot(slot) => Some(self.slot(slot)),
            Access::Derived(_) => Some(Value::Derived),
            Access::None | Access::Inverse(_) => None,
        }
    }

    /// Like [`get`](Self::get), but computes a derived attribute. `?` comes out as unset.
    ///
    /// # Errors
    ///
    /// If it has no such explicit or derived attribute, or the formula cannot be evaluated.
    pub fn evaluate(&self, key: impl AttributeKey) -> Result<Value<'m>> {
        match self.access(key.resolve(*self)) {
            Access::Slot(slot) => Ok(self.slot(slot)),
            Access::Derived(declared) => self.store.derived(*self, declared),
            Access::None | Access::Inverse(_) => {
                let message = format!("{self} has no such explicit or derived attribute");
                Err(Error::new(ErrorKind::Attribute, message))
            }
        }
    }

    /// The members of an inverse attribute in file order.
    ///
    /// It is empty if there is no such attribute; [`try_inverse`](Self::try_inverse) gives an error.
    pub fn inverse(&self, key: impl AttributeKey) -> Inverse<'m, Instance<'m>> {
        match self.access(key.resolve(*self)) {
            Access::Inverse(declared) => Inverse::new(*self, declared),
            _ => Inverse::of(Referrers::empty(self.store)),
        }
    }

    /// Calls `visit` with each instance that it refers to, through any attribute and as often as it
    /// does. This is far quicker than a search through its [`values`](Self::values).
    pub fn visit_references(&self, mut visit: impl FnMut(Instance<'m>)) {
        let (segment, cells) = self.cells();
        for &cell in cells {
            segment.visit_references(cell, &mut |index| visit(Self::at(self.store, index)));
        }
    }

    /// The instances that refer to it through any attribute, each once, in file order.
    pub fn referrers(&self) -> impl ExactSizeIterator<Item = Instance<'m>> + use<'m> {
        let store = self.store;
        let mut referrers = Vec::from_iter(store.links_to(self.index).map(|link| link.referrer));
        referrers.sort_unstable();
        referrers.dedup();
        referrers
            .into_iter()
            .map(move |index| Self::at(store, index))
    }
}

/// Lookups by name that do not take a misspelt name, or one of another schema, for an absent value.
impl<'m> Instance<'m> {
    /// Like [`is_a`](Self::is_a).
    ///
    /// # Errors
    ///
    /// If the schema has no such entity. The message suggests similar names.
    pub fn try_is_a(&self, entity: &str) -> Result<bool> {
        Ok(self.is_instance_of(self.store.schema().try_entity(entity)?))
    }

    /// Like [`get`](Self::get).
    ///
    /// # Errors
    ///
    /// If it has no such attribute, or an inverse one. The message suggests similar names.
    pub fn try_get(&self, attribute: &str) -> Result<Value<'m>> {
        self.get(self.try_attribute(attribute)?).ok_or_else(|| {
            let message = format!("{self}: {attribute} is an inverse attribute; use `try_inverse`");
            Error::new(ErrorKind::NotFound, message)
        })
    }

    /// Like [`inverse`](Self::inverse).
    ///
    /// # Errors
    ///
    /// If it has no such inverse attribute. The message suggests similar names.
    pub fn try_inverse(&self, attribute: &str) -> Result<Inverse<'m, Instance<'m>>> {
        let declared = self.try_attribute(attribute)?;
        if declared.role() == AttributeRole::Inverse {
            return Ok(self.inverse(declared));
        }
        let message = format!("{self}: {attribute} is not an inverse attribute; use `try_get`");
        Err(Error::new(ErrorKind::NotFound, message))
    }

    /// Like [`attribute`](Self::attribute).
    ///
    /// # Errors
    ///
    /// If it has no such attribute. The message suggests similar names.
    pub fn try_attribute(&self, name: &str) -> Result<AttributeInfo> {
        self.attribute(name).ok_or_else(|| {
            let tables = self.store.tables();
            let names = self
                .layout()
                .attributes()
                .map(|id| tables.attribute(id).name);
            no_attribute(self.store.schema(), &self.to_string(), name, names)
        })
    }
}

impl PartialEq for Instance<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.store, other.store)
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

/// The number and the entity, such as `#12 Door`.
impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {}", self.number(), self.entity_name())
    }
}

/// The number, the entity and the attributes that are set. References are not followed.
impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct(&self.to_string());
        for (attribute, value) in self.attributes().filter(|(_, value)| !value.is_unset()) {
            fields.field(attribute.name(), &format_args!("{value}"));
        }
        fields.finish()
    }
}
