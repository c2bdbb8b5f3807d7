//! Evaluates derived attributes and bounds for the rest of the crate, and converts their values.

use super::dynamic::{Data, Tag};
use super::object::Handle;
use super::{Context, Dynamic, Formula, Scope};
use crate::eval::aggregate::Aggregate;
use crate::tables::{AttributeId, Type, TypeId, TypeKind};
use crate::{Error, ErrorKind, Instance, OwnedValue, Result};

/// Computes a derived attribute for a view, in the form that a file would give its declared type.
pub(crate) fn derive(instance: Instance<'_>, declared: AttributeId) -> Result<OwnedValue> {
    let cx = &Context::new(instance.store());
    let attribute = cx.tables.attribute(declared);
    let value = || cx.export(cx.object(instance.index()).get(declared), attribute.ty, 0);
    cx.evaluate(Scope::Instance, value).map_err(|failure| {
        let message = format!(
            "{} of {instance} could not be evaluated: {failure}",
            attribute.name
        );
        Error::new(ErrorKind::Unevaluated, message)
    })
}

/// Computes a bound of an aggregate that the instance holds.
pub(crate) fn bound(instance: Instance<'_>, formula: &Formula) -> Option<i64> {
    let cx = &Context::new(instance.store());
    let value = || {
        (formula.compute)(cx, cx.object(instance.index()))
            .integer()
            .known()
    };
    cx.evaluate(Scope::Instance, value).ok().flatten()
}

/// How deeply an exported value may nest. What takes it from here walks it by recursion.
const DEEPEST: u32 = 64;

impl<'e> Context<'e> {
    fn export(&'e self, value: Dynamic<'e>, ty: Type, depth: u32) -> OwnedValue {
        if depth > DEEPEST {
            self.fail(super::Failure::Stack);
        }
        if !self.reserve(1) {
            return OwnedValue::Unset;
        }
        let tables = self.tables;
        match (value.data, tables.underlying(ty)) {
            (Data::Unset, _) => OwnedValue::Unset,
            (Data::Instance(handle), _) => self.export_instance(handle, depth),
            (_, Type::Named(select)) if let Some(member) = self.member_of(select, value) => {
                let inner = self.export(value, Type::Named(member), depth + 1);
                OwnedValue::Typed(tables.named(member).name.into(), Box::new(inner))
            }
            (Data::Logical(it), _) => OwnedValue::Logical(it),
            (Data::Integer(it), Type::Real) => OwnedValue::Real(it as f64),
            (Data::Integer(it), _) => OwnedValue::Integer(it),
            (Data::Real(it), _) => OwnedValue::Real(it),
            (Data::Item(it), _) => OwnedValue::enumeration(tables.item(it)),
            (Data::ForeignItem(it), _) => OwnedValue::enumeration(it.to_owned()),
            (Data::Text(_) | Data::Name(..), _) => {
                OwnedValue::Text(value.text().unwrap_or_default().into())
            }
            (Data::Binary(..), _) => value
                .to_binary()
                .map_or(OwnedValue::Unset, OwnedValue::Binary),
            (Data::Aggregate(it), ty) => {
                let member = if let Type::Aggregate(declared) = ty {
                    declared.member
                } else {
                    Type::Generic
                };
                OwnedValue::List(
                    it.visit()
                        .map(|it| self.export(it, member, depth + 1))
                        .collect(),
                )
            }
        }
    }

    fn export_instance(&'e self, handle: Handle<'e>, depth: u32) -> OwnedValue {
        let index = handle.stored().unwrap_or_else(|| {
            let layout = handle.layout;
            let values = (0..)
                .zip(&layout.slots)
                .map(|(position, slot)| match slot.derived {
                    true => OwnedValue::Derived,
                    false => self.export(handle.slot(position), slot.ty, depth + 1),
                });
            self.store
                .keep_instance(handle.layout_id, &Vec::from_iter(values))
                .index()
        });
        OwnedValue::Reference(Instance::at(self.store, index).id())
    }

    /// The type in the `SELECT` that the value is of, or else the first that could hold it.
    fn member_of(&'e self, select: TypeId, value: Dynamic<'e>) -> Option<TypeId> {
        let tables = self.tables;
        let TypeKind::Select { types, .. } = tables.named(select).kind else {
            return None;
        };
        let kind = |ty: TypeId| match tables.underlying(Type::Named(ty)) {
            Type::Named(root) => Err(&tables.named(root).kind),
            simple => Ok(simple),
        };
        let leaves = || {
            types
                .iter()
                .copied()
                .filter(|&ty| !matches!(kind(ty), Err(TypeKind::Select { .. })))
        };
        let holds = |&ty: &TypeId| match (value.data, kind(ty)) {
            (Data::Item(item), Err(TypeKind::Enumeration(items))) => items.contains(&item),
            (data, Ok(ty)) => matches!(
                (data, ty),
                (Data::Integer(_), Type::Integer)
                    | (Data::Integer(_) | Data::Real(_), Type::Real | Type::Number)
                    | (Data::Logical(_), Type::Boolean | Type::Logical)
                    | (Data::Text(_) | Data::Name(..), Type::String(_))
                    | (Data::Binary(..), Type::Binary(_))
                    | (Data::Aggregate(_), Type::Aggregate(_))
            ),
            _ => false,
        };
        (leaves().find(|&ty| value.tag.ty() == Some(ty)))
            .or_else(|| leaves().find(|&ty| value.is_type(self, ty)))
            .or_else(|| leaves().find(holds))
    }

    pub(super) fn import(&'e self, value: &OwnedValue) -> Dynamic<'e> {
        if self.exhausted() {
            return Dynamic::UNSET;
        }
        match value {
            OwnedValue::Unset | OwnedValue::Derived | OwnedValue::Damaged(_) => Dynamic::UNSET,
            OwnedValue::Integer(it) => (*it).into(),
            OwnedValue::Real(it) => (*it).into(),
            OwnedValue::Logical(it) => (*it).into(),
            OwnedValue::Text(it) => self.string(it.clone()),
            OwnedValue::Binary(it) => self.binary(&String::from_iter(
                it.bits().map(|bit| if bit { '1' } else { '0' }),
            )),
            OwnedValue::Enumeration(it) => self
                .tables
                .find_item(it.as_bytes())
                .map_or(Dynamic::UNSET, Dynamic::from),
            OwnedValue::Reference(id) => self
                .store
                .instance(*id)
                .map_or(Dynamic::UNSET, |it| self.object(it.index()).into()),
            OwnedValue::List(members) => {
                Aggregate::collect(self, None, members.iter().map(|it| self.import(it))).into()
            }
            OwnedValue::Typed(name, inner) => {
                let tag = self
                    .tables
                    .find_type(name.as_bytes())
                    .map_or(Tag::None, Tag::Selected);
                Dynamic {
                    tag,
                    ..self.import(inner)
                }
            }
        }
    }
}
