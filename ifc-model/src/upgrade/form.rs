//! What the records of the new release must look like, worked out once for each entity.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::CommonEntity;
use crate::any::{IfcMaterial, IfcObjectDefinition, IfcProfileDef, IfcTypeObject};
use crate::reflect::{
    AggregateInfo, AggregateKind, AttributeInfo, AttributeRole, EntityInfo, TypeInfo, TypeShape,
};

/// An entity of the new release.
pub(crate) struct Form {
    pub entity: EntityInfo,
    lineage: Vec<EntityInfo>,
    /// The positions of its records.
    pub slots: Vec<Slot>,
    /// `None` if its instances cannot have properties.
    pub holder: Option<Holder>,
}

pub(crate) struct Slot {
    pub attribute: AttributeInfo,
    pub shape: Arc<Shape>,
}

/// How an instance is given properties.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holder {
    Object,
    Type,
    Material,
    Profile,
}

impl Form {
    pub fn is<T: CommonEntity>(&self) -> bool {
        T::info(self.entity.schema()).is_some_and(|entity| self.lineage.contains(&entity))
    }

    pub fn position(&self, attribute: &str) -> Option<usize> {
        (self.slots.iter()).position(|slot| slot.attribute.name().eq_ignore_ascii_case(attribute))
    }

    fn find_holder(&self) -> Option<Holder> {
        let kinds = [
            (self.is::<IfcTypeObject>(), Holder::Type),
            (self.is::<IfcObjectDefinition>(), Holder::Object),
            (self.is::<IfcMaterial>(), Holder::Material),
            (self.is::<IfcProfileDef>(), Holder::Profile),
        ];
        kinds.into_iter().find_map(|(is, kind)| is.then_some(kind))
    }
}

impl Slot {
    pub fn is_derived(&self) -> bool {
        self.attribute.role() == AttributeRole::Derived
    }

    pub fn is_required(&self) -> bool {
        !self.attribute.is_optional() && !self.is_derived()
    }
}

/// The attributes that have a position in the records of an entity, in order.
pub(super) fn positions(entity: EntityInfo) -> impl Iterator<Item = AttributeInfo> {
    (entity.attributes()).filter(|it| it.first_declaration().role() == AttributeRole::Explicit)
}

/// A type, with defined types and nested `SELECT`s looked through.
pub(crate) struct Shape {
    /// The name of the declared type; empty if it has none.
    pub name: &'static str,
    pub kind: Kind,
}

pub(crate) enum Kind {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    /// With the most characters that it may have.
    Text(usize),
    Binary,
    Items(Vec<&'static str>),
    /// An entity or a `SELECT`. The types are sorted by name.
    Choice(Vec<EntityInfo>, Vec<Shape>),
    Aggregate(AggregateInfo, Box<Shape>),
    Any,
}

impl Shape {
    fn of(ty: TypeInfo) -> Self {
        let underlying = ty.underlying();
        let kind = match underlying.shape() {
            TypeShape::Integer => Kind::Integer,
            TypeShape::Real => Kind::Real,
            TypeShape::Number => Kind::Number,
            TypeShape::Boolean => Kind::Boolean,
            TypeShape::Logical => Kind::Logical,
            TypeShape::String => Kind::Text(underlying.max_width().unwrap_or(usize::MAX)),
            TypeShape::Binary => Kind::Binary,
            TypeShape::Enumeration(items) => Kind::Items(items),
            TypeShape::Aggregate(it) => Kind::Aggregate(it, Box::new(Self::of(it.member))),
            TypeShape::Entity(entity) => Kind::Choice(vec![entity], Vec::new()),
            TypeShape::Select(members) => {
                let (mut entities, mut types) = (Vec::new(), Vec::new());
                for member in members.into_iter().map(Self::of) {
                    if let Kind::Choice(inner_entities, inner_types) = member.kind {
                        entities.extend(inner_entities);
                        types.extend(inner_types);
                    } else {
                        types.push(member);
                    }
                }
                tiny_sort::stable::sort_by_key(&mut types, |it| it.name);
                Kind::Choice(entities, types)
            }
            _ => Kind::Any,
        };
        let name = ty.name().unwrap_or_default();
        Self { name, kind }
    }

    /// The type of that name, if this is a `SELECT` that holds it.
    pub fn member(&self, name: &str) -> Option<&Self> {
        let Kind::Choice(_, types) = &self.kind else {
            return None;
        };
        let position = types.binary_search_by_key(&name, |it| it.name).ok()?;
        Some(&types[position])
    }

    /// The shape without the aggregates around it.
    pub fn innermost(&self) -> &Self {
        match &self.kind {
            Kind::Aggregate(_, member) => member.innermost(),
            _ => self,
        }
    }

    /// Whether it may refer to an instance of the form.
    pub fn admits(&self, form: &Form) -> bool {
        matches!(&self.kind, Kind::Choice(entities, _) if entities.iter().any(|it| form.lineage.contains(it)))
    }

    pub fn has_item(&self, item: &str) -> bool {
        matches!(&self.kind, Kind::Items(items) if items.contains(&item))
    }
}

pub(super) fn is_unique(aggregate: &AggregateInfo) -> bool {
    aggregate.unique || aggregate.kind == AggregateKind::Set
}

#[derive(Default)]
pub(super) struct Forms {
    forms: Mutex<HashMap<EntityInfo, Arc<Form>>>,
    shapes: Mutex<HashMap<AttributeInfo, Arc<Shape>>>,
}

impl Forms {
    pub fn of(&self, entity: EntityInfo) -> Arc<Form> {
        let slot = |attribute: AttributeInfo| {
            let mut shapes = self.shapes.lock().unwrap_or_else(PoisonError::into_inner);
            let shape =
                (shapes.entry(attribute)).or_insert_with(|| Arc::new(Shape::of(attribute.ty())));
            let shape = Arc::clone(shape);
            Slot { attribute, shape }
        };
        let form = || {
            let mut form = Form {
                entity,
                lineage: entity.lineage().collect(),
                slots: positions(entity).map(slot).collect(),
                holder: None,
            };
            form.holder = form.find_holder();
            form
        };
        let mut forms = self.forms.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(forms.entry(entity).or_insert_with(|| Arc::new(form())))
    }
}
