//! What typed keys can set beyond [`Model::set_property`](crate::Model::set_property): the
//! properties of materials and profiles, and one part of a complex property.

use super::record::{Precedent, Record};
use super::{Form, Member, NewProperty, put};
use crate::any::{
    IfcExtendedProperties, IfcMaterialDefinition, IfcMaterialProperties, IfcObjectDefinition,
    IfcProfileProperties,
};
use crate::edit::Writer;
use crate::edit::check::{about, is};
use crate::edit::sweep::remove_unused;
use crate::element::{Property, PropertySet};
use crate::pset::{self, Kind, SetDefinition};
use crate::{AnyId, CommonEntity, OwnedValue, Result, Store};

#[inline]
pub(crate) fn put_quantity(
    model: &mut Store,
    object: AnyId,
    names: [&str; 2],
    number: f64,
) -> Result<()> {
    put(model, object, names, Member::Quantity(number.into()))
}

/// Sets `member`, or if that is a complex property, its part of that name.
#[inline]
pub(crate) fn put_property(
    model: &mut Store,
    owner: AnyId,
    set: &SetDefinition,
    member: &pset::Member,
    (part, value): (&str, NewProperty),
) -> Result<()> {
    let names = [set.name(), member.name()];
    let (mut parts, mut replaced) = (Vec::new(), Vec::new());
    for old in current(model, owner, names)?
        .map(Property::members)
        .unwrap_or_default()
    {
        if old.name() == part {
            replaced.push(old.instance().id());
        } else {
            parts.push((
                old.name().to_owned(),
                NewProperty(Form::Kept(old.instance().id())),
            ));
        }
    }
    let value = match member.kind() {
        Kind::Complex(usage, _) => {
            NewProperty::complex(usage, parts.into_iter().chain([(part.to_owned(), value)]))
        }
        _ => value,
    };
    model.transaction(|model| {
        if is::<IfcObjectDefinition>(model.instance(owner)?) {
            put(model, owner, names, Member::Property(value))?;
        } else {
            let written = Writer::run(model, |writer| {
                put_on_resource(writer, owner, names, member.kind(), &value)
            });
            let place = format!(
                "{:?} in {:?} of {}",
                names[1],
                names[0],
                model.instance(owner)?
            );
            written.map_err(|error| about(place, &error))?;
        }
        replaced.retain(|&id| model.instance(id).is_ok());
        remove_unused(model, &replaced)
    })
}

#[inline]
fn current<'m>(
    model: &'m Store,
    owner: AnyId,
    [set, name]: [&str; 2],
) -> Result<Option<Property<'m>>> {
    let sets = PropertySet::merged(model.instance(owner)?, Some(set));
    Ok(sets.iter().find_map(|set| set.get(name)))
}

/// The set of a material or a profile refers to it, and so is never shared.
#[inline]
fn put_on_resource(
    writer: &mut Writer<'_>,
    owner: AnyId,
    [set, name]: [&str; 2],
    kind: Kind,
    value: &NewProperty,
) -> Result<()> {
    writer.near(owner);
    let (instance, old) = (
        writer.model.instance(owner)?,
        current(writer.model, owner, [set, name])?,
    );
    let first_set = || {
        PropertySet::own(instance, Some(set))
            .first()
            .map(PropertySet::instance)
    };
    let holder = old.map(Property::set).or_else(first_set).map(|it| it.id());
    let (entity, link) = if is::<IfcMaterialDefinition>(instance) {
        (
            IfcMaterialProperties::name(),
            IfcMaterialProperties::MATERIAL.name(),
        )
    } else {
        (
            IfcProfileProperties::name(),
            IfcProfileProperties::PROFILE_DEFINITION.name(),
        )
    };
    let old = old.map(|it| it.instance().id());
    let precedent = Precedent {
        standard: Some(kind),
        current: old,
    };
    let new = Record::of_property(writer, value, precedent)?.write(writer, name, old, false)?;

    let members = IfcExtendedProperties::PROPERTIES.name();
    let Some(holder) = holder else {
        let values: [(_, OwnedValue); 3] = [
            (IfcExtendedProperties::NAME.name(), set.into()),
            (members, [new].into()),
            (link, owner.into()),
        ];
        return writer.model.create(entity, values).map(drop);
    };
    writer.model.add_member(holder, members, new)?;
    if let Some(old) = old {
        writer.model.remove_member(holder, members, old)?;
        remove_unused(writer.model, &[old])?;
    }
    Ok(())
}
