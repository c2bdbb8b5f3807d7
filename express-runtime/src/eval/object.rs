//! Instances: those of the model, and those that constructors build.

use super::dynamic::Data;
use super::recall::Job;
use super::usage::Users;
use super::{Context, Cx, Dynamic, Failure, Formula, Integer};
use crate::Instance;
use crate::layout::{Access, Layout, LayoutId};
use crate::tables::{AggregateKind, AttributeId, AttributeKind, Bound, EntityId, Type};

/// An instance, or `?`.
#[derive(Clone, Copy)]
pub struct Object<'e>(pub(super) Option<Handle<'e>>);

#[derive(Clone, Copy)]
pub(super) struct Handle<'e> {
    pub cx: Cx<'e>,
    pub layout_id: LayoutId,
    pub layout: &'e Layout,
    /// The index in the store, or the buffer that holds the slots.
    place: u32,
    is_built: bool,
}

impl<'e> From<Handle<'e>> for Object<'e> {
    #[inline]
    fn from(handle: Handle<'e>) -> Self {
        Self(Some(handle))
    }
}

impl<'e> Handle<'e> {
    /// The index in the store, unless a constructor built it.
    #[inline]
    pub fn stored(self) -> Option<u32> {
        (!self.is_built).then_some(self.place)
    }

    /// What tells it from every other instance of the context.
    #[inline]
    pub fn identity(self) -> (u32, bool) {
        (self.place, self.is_built)
    }

    #[inline]
    pub fn slot(&self, slot: u16) -> Dynamic<'e> {
        let cx = self.cx;
        let ty = &self.layout.slots[usize::from(slot)].written;
        if self.is_built {
            return self.built_slot(slot, ty);
        }
        let (segment, cell) = Instance::at(cx.store, self.place).cell(slot);
        cx.decode(segment, cell, ty, self.place)
    }

    #[inline(never)]
    fn built_slot(&self, slot: u16, ty: &Type) -> Dynamic<'e> {
        self.cx
            .heap
            .borrow()
            .member(self.place, slot.into())
            .held_as(ty)
    }

    /// A built instance of `layout`, whose slots are `?`.
    fn blank(cx: Cx<'e>, layout_id: LayoutId) -> Option<Self> {
        let layout = cx.store.layouts.get(layout_id);
        let slots = layout.slots.len();
        cx.reserve(slots as u64 + 1).then(|| {
            let mut heap = cx.heap.borrow_mut();
            let place = heap.allocate();
            heap.buffer(place).members.resize(slots, Dynamic::UNSET);
            Self {
                cx,
                layout_id,
                layout,
                place,
                is_built: true,
            }
        })
    }

    /// Only for an instance that was just built, which nothing else holds yet.
    #[inline]
    fn write(self, slot: usize, value: Dynamic<'e>) {
        self.cx.heap.borrow_mut().buffer(self.place).members[slot] = value;
    }

    fn copy(self) -> Option<Self> {
        if self.is_built {
            let slots = self.layout.slots.len();
            self.cx.reserve(slots as u64 + 1).then_some(())?;
            let place = self.cx.heap.borrow_mut().duplicate(self.place, slots);
            return Some(Self { place, ..self });
        }
        let (copy, layout) = (Self::blank(self.cx, self.layout_id)?, self.layout);
        for slot in 0..layout.slots.len() {
            copy.write(slot, self.slot(slot as u16));
        }
        Some(copy)
    }
}

impl<'e> Context<'e> {
    /// The instance at that index of the store.
    #[inline]
    pub(crate) fn object(&'e self, index: u32) -> Object<'e> {
        let layout_id = self.store.layout_id(index);
        Handle {
            cx: self,
            layout_id,
            layout: self.store.layouts.get(layout_id),
            place: index,
            is_built: false,
        }
        .into()
    }

    /// The formula of a derived attribute, if it can simply be called.
    #[inline]
    pub(super) fn direct_formula(&self, declared: AttributeId) -> Option<&'static Formula> {
        match &self.tables.attribute(declared).kind {
            AttributeKind::Derived(formula) if formula.is_direct && !self.tracing.get() => {
                Some(formula)
            }
            _ => None,
        }
    }

    /// A new instance of the entities. Attributes that get no value are `?`.
    pub fn construct(
        &'e self,
        entities: &[EntityId],
        values: &[(AttributeId, Dynamic<'e>)],
    ) -> Object<'e> {
        let layout = match *entities {
            [entity] => Some(entity.into()),
            _ => self.store.layouts.combine(entities),
        };
        if layout.is_none() {
            self.fail(Failure::Room);
        }
        let object = Object(layout.and_then(|layout| Handle::blank(self, layout)));
        for &(attribute, value) in values {
            object.initialize(attribute, value);
        }
        object
    }
}

impl<'e> Object<'e> {
    /// `?`
    pub const UNSET: Self = Self(None);

    #[inline]
    pub(super) fn stored(self) -> Option<u32> {
        self.0?.stored()
    }

    #[inline]
    pub(super) fn is_built(self) -> bool {
        self.0.is_some_and(|handle| handle.is_built)
    }

    /// `EXISTS`
    #[inline]
    pub fn exists(self) -> bool {
        self.0.is_some()
    }

    /// `NVL`
    #[inline]
    pub fn or(self, substitute: Self) -> Self {
        if self.exists() { self } else { substitute }
    }

    /// `NVL` with a substitute that is costly.
    #[inline]
    pub fn or_else(self, substitute: impl FnOnce() -> Self) -> Self {
        if self.exists() { self } else { substitute() }
    }

    /// `'ENTITY' IN TYPEOF(self)`
    #[inline]
    pub fn is_a(self, entity: EntityId) -> bool {
        self.0.is_some_and(|handle| handle.layout.is_a(entity))
    }

    /// `SIZEOF(['ENTITY', ...] * TYPEOF(self))`
    pub fn count_entities(self, entities: &[EntityId]) -> Integer {
        let count = |layout: &Layout| entities.iter().filter(|&&it| layout.is_a(it)).count();
        Integer::count(self.0.map_or(0, |handle| count(handle.layout)))
    }

    /// `self\entity`: `?` unless it is of the entity.
    #[inline]
    pub fn group(self, entity: EntityId) -> Self {
        if self.is_a(entity) { self } else { Self::UNSET }
    }

    /// An explicit, derived or inverse attribute; `?` if the instance has no such attribute.
    pub fn get(self, attribute: AttributeId) -> Dynamic<'e> {
        match &self.0 {
            Some(handle) => match handle.layout.access(attribute) {
                Access::Slot(slot) if !handle.cx.tracing.get() => handle.slot(slot),
                access => self.compute(*handle, attribute, access),
            },
            None => Dynamic::UNSET,
        }
    }

    #[inline(never)]
    fn compute(self, handle: Handle<'e>, attribute: AttributeId, access: Access) -> Dynamic<'e> {
        let cx = handle.cx;
        if cx.tracing.get() && access != Access::None {
            cx.note_read(handle, attribute);
        }
        match (access, handle.stored()) {
            (Access::Slot(slot), _) => handle.slot(slot),
            (Access::None, _) => Dynamic::UNSET,
            (Access::Derived(declared), _) if cx.direct_formula(declared).is_some() => {
                self.derive(declared)
            }
            (Access::Derived(declared), Some(index)) => cx.resolve(Job::Derive(index, declared)),
            (Access::Derived(_), None) if cx.exhausted() => Dynamic::UNSET,
            (Access::Derived(declared), None) => self.derive(declared),
            (Access::Inverse(declared), _) => self.users_as(Users::Inverse(declared)),
        }
    }

    /// The value at a position of the record.
    #[inline]
    pub(crate) fn slot(self, slot: u16) -> Dynamic<'e> {
        self.0.map_or(Dynamic::UNSET, |handle| handle.slot(slot))
    }

    #[inline]
    fn first_of(self, attributes: &[AttributeId]) -> Option<AttributeId> {
        let layout = self.0?.layout;
        attributes
            .iter()
            .copied()
            .find(|&it| layout.access(it) != Access::None)
    }

    /// The first of the attributes that the instance has.
    pub fn get_any(self, attributes: &[AttributeId]) -> Dynamic<'e> {
        self.first_of(attributes)
            .map_or(Dynamic::UNSET, |attribute| self.get(attribute))
    }

    /// Runs the formula of a derived attribute.
    #[inline]
    pub(super) fn derive(self, declared: AttributeId) -> Dynamic<'e> {
        let Some(Handle { cx, .. }) = self.0 else {
            return Dynamic::UNSET;
        };
        let attribute = cx.tables.attribute(declared);
        let AttributeKind::Derived(formula) = &attribute.kind else {
            return Dynamic::UNSET;
        };
        let mut value = (formula.compute)(cx, self);
        if let Data::Aggregate(aggregate) = &mut value.data
            && let Type::Aggregate(declared) = cx.tables.underlying(attribute.ty)
        {
            aggregate.declared = Some(declared);
            if let (AggregateKind::Array, Bound::Computed(lower)) = (declared.kind, declared.lower)
                && !cx.exhausted()
            {
                value = value.to_array((lower.compute)(cx, self).integer());
            }
        }
        value.declared_as(&attribute.ty)
    }

    /// Gives a value to an instance that was just built.
    fn initialize(self, attribute: AttributeId, value: Dynamic<'e>) -> Self {
        if let Some(handle) = self.0.filter(|handle| handle.is_built)
            && let Access::Slot(slot) = handle.layout.access(attribute)
        {
            handle.write(slot.into(), value);
        }
        self
    }

    /// A copy with another value for the attribute. The model's instances never change.
    #[inline]
    pub fn with(self, attribute: AttributeId, value: impl Into<Dynamic<'e>>) -> Self {
        self.with_any(&[attribute], value)
    }

    /// A copy with another value for the first of the attributes that the instance has.
    #[inline]
    pub fn with_any(self, attributes: &[AttributeId], value: impl Into<Dynamic<'e>>) -> Self {
        self.changed(attributes, value.into())
    }

    fn changed(self, attributes: &[AttributeId], value: Dynamic<'e>) -> Self {
        match self.first_of(attributes) {
            Some(attribute) => Self(self.0.and_then(Handle::copy)).initialize(attribute, value),
            None => self,
        }
    }

    /// A copy with another member at `index` of the attribute.
    #[inline]
    pub fn with_member(
        self,
        attribute: AttributeId,
        index: impl Into<Integer>,
        value: impl Into<Dynamic<'e>>,
    ) -> Self {
        self.changed_member(attribute, index.into(), value.into())
    }

    fn changed_member(self, attribute: AttributeId, index: Integer, value: Dynamic<'e>) -> Self {
        self.0.map_or(self, |Handle { cx, .. }| {
            self.with(attribute, self.get(attribute).with_member(cx, index, value))
        })
    }

    /// `self.attribute := value`, which changes this variable alone.
    #[inline]
    pub fn set(&mut self, attribute: AttributeId, value: impl Into<Dynamic<'e>>) {
        *self = self.with(attribute, value);
    }

    /// [`set`](Self::set) for the first of the attributes that the instance has.
    #[inline]
    pub fn set_any(&mut self, attributes: &[AttributeId], value: impl Into<Dynamic<'e>>) {
        *self = self.with_any(attributes, value);
    }

    /// `self.attribute[index] := value`, which changes this variable alone.
    #[inline]
    pub fn set_member(
        &mut self,
        attribute: AttributeId,
        index: impl Into<Integer>,
        value: impl Into<Dynamic<'e>>,
    ) {
        *self = self.with_member(attribute, index, value);
    }

    /// `self || other`
    pub fn combine(self, other: Self) -> Self {
        let Some((first, second)) = self.0.zip(other.0) else {
            return Self::UNSET;
        };
        let combined = first.cx.construct(
            &[&first.layout.leaves[..], &second.layout.leaves].concat(),
            &[],
        );
        for part in [second, first] {
            let layout = part.layout;
            for (position, slot) in layout.slots.iter().enumerate() {
                let value = part.slot(position as u16);
                if value.exists() {
                    combined.initialize(slot.first, value);
                }
            }
        }
        combined
    }
}
