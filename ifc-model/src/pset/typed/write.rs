//! Sets a standard property through its key.

use super::item::is_same_item;
use super::key::{Found, Path};
use super::{IntoKeyValue, Key, KeyValue};
use crate::any::IfcValueView;
use crate::edit::{NewProperty, put_property, put_quantity};
use crate::pset::{Enumeration, Kind};
use crate::reflect::{SchemaInfo, TypeShape};
use crate::{AnyId, Error, ErrorKind, Instance, Model, OwnedValue, Release, Result, Store};

impl<S> Model<S> {
    /// Sets a standard property or quantity of an object, a type, a material or a profile.
    ///
    /// It writes the kind of property, the IFC type and the spelling that the model's release
    /// defines. A measure is given in SI units. In all else it works like
    /// [`set_property`](Self::set_property).
    ///
    /// # Errors
    ///
    /// If the release lacks the set, the property or the item, if the set does not
    /// [apply](crate::pset::SetDefinition::applies_to) to the object, and as for `set_property`. Nothing is
    /// changed then.
    pub fn set_typed_property<T: KeyValue>(
        &mut self,
        object: impl Into<AnyId>,
        key: Key<T>,
        value: impl IntoKeyValue<T>,
    ) -> Result<()> {
        set(
            self,
            object.into(),
            key.path,
            value.into_key_value().write(),
        )
    }
}

#[inline]
fn set(model: &mut Store, id: AnyId, path: Path, value: OwnedValue) -> Result<()> {
    let object = model.instance(id)?;
    let refuse = |cause: String| {
        Error::new(
            ErrorKind::InvalidValue,
            format!("{path} cannot be set on {object}: {cause}"),
        )
    };
    let Found {
        set,
        complex,
        member,
    } = definition(object, path).map_err(refuse)?;
    let names = [set.name(), member.name()];
    match (member.kind(), value) {
        (Kind::Quantity(_), OwnedValue::Real(number)) => put_quantity(model, id, names, number),
        (Kind::Quantity(_), OwnedValue::Integer(count)) => {
            put_quantity(model, id, names, count as f64)
        }
        (kind, value) => {
            let property = new_property(model, kind, value).map_err(refuse)?;
            put_property(
                model,
                id,
                set,
                complex.unwrap_or(member),
                (member.name(), property),
            )
        }
    }
}

/// The member as the object's release defines it, or else why the object cannot have it.
#[inline]
fn definition(object: Instance<'_>, path: Path) -> Result<Found, String> {
    let schema = object.store().schema();
    let release = Release::of(schema).ok_or_else(|| format!("{} is no release", schema.name()))?;
    let set = crate::pset::definition(release, path.set);
    let set = set.ok_or_else(|| format!("{release} does not have the set"))?;
    let found = path.find(release.name());
    let found = found.ok_or_else(|| format!("the set does not have this member in {release}"))?;
    if !path.is_for(release.name()) {
        let kind = found.member.kind();
        return Err(format!(
            "{release} defines it as {kind}, which has a key of its own"
        ));
    }
    if !set.applies_to(object) {
        let entries = Vec::from_iter(set.applicability().iter().map(ToString::to_string));
        return Err(format!(
            "in {release} the set applies to {}",
            entries.join(", ")
        ));
    }
    Ok(found)
}

#[inline]
fn new_property(model: &Store, kind: Kind, value: OwnedValue) -> Result<NewProperty, String> {
    let schema = model.schema();
    Ok(match (kind, value) {
        (Kind::Single(ty), value) => NewProperty::single(with_type(schema, ty, value)),
        (Kind::Reference(entity), OwnedValue::Reference(id)) => {
            let target = model.instance(id).map_err(|error| error.to_string())?;
            if !target.is_a(entity) {
                return Err(format!("it must refer to an {entity}, and not to {target}"));
            }
            NewProperty::reference(id)
        }
        (_, OwnedValue::List(members)) if members.is_empty() => {
            return Err("it needs at least one value; remove_property removes it".to_owned());
        }
        (Kind::List(ty), OwnedValue::List(members)) => {
            NewProperty::list(members.into_iter().map(|it| with_type(schema, ty, it)))
        }
        (Kind::Enumerated(enumeration), OwnedValue::List(items)) => {
            let items = items.iter().map(|item| spelling(enumeration, item));
            NewProperty::enumerated(items.collect::<Result<Vec<_>, _>>()?)
        }
        (Kind::Enumerated(enumeration), item) => {
            NewProperty::enumerated([spelling(enumeration, &item)?])
        }
        (Kind::Bounded(_), OwnedValue::List(values)) => {
            let mut values = values.into_iter();
            NewProperty::bounded(values.next(), values.next(), values.next())
        }
        (Kind::Table(..), OwnedValue::List(rows)) => {
            NewProperty::table(rows.into_iter().filter_map(|row| match row {
                OwnedValue::List(row) => Some(<(_, _)>::from(<[_; 2]>::try_from(row).ok()?)),
                _ => None,
            }))
        }
        (kind, _) => return Err(format!("the value is no {kind}")),
    })
}

/// The item as this release's list has it.
#[inline]
fn spelling(enumeration: &Enumeration, item: &OwnedValue) -> Result<&'static str, String> {
    let text = if let OwnedValue::Text(text) = item {
        text.as_str()
    } else {
        ""
    };
    let items = enumeration.items();
    let found = items
        .iter()
        .copied()
        .find(|known| is_same_item(known, text));
    found.ok_or_else(|| {
        format!(
            "in this release it can be {}, but not {text}",
            items.join(", ")
        )
    })
}

/// Names the type of a value where the standard's own does not settle it.
#[inline]
fn with_type(schema: SchemaInfo, standard: &'static str, value: OwnedValue) -> OwnedValue {
    let ty = match (
        schema
            .named_type(standard)
            .map(|it| it.underlying().shape()),
        &value,
    ) {
        // A complex number is one value, and no list of them.
        (Some(TypeShape::Aggregate(_)), _) => standard,
        (Some(TypeShape::Select(_)), OwnedValue::Text(_)) => IfcValueView::IfcText("").type_name(),
        (Some(TypeShape::Select(_)), OwnedValue::Integer(_)) => {
            IfcValueView::IfcInteger(0).type_name()
        }
        (Some(TypeShape::Select(_)), OwnedValue::Real(_)) => IfcValueView::IfcReal(0.0).type_name(),
        (Some(TypeShape::Select(_)), OwnedValue::Logical(_)) => {
            IfcValueView::IfcBoolean(true).type_name()
        }
        _ => return value,
    };
    OwnedValue::typed(ty, value)
}
