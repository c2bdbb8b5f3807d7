//! Reads a standard property through its key.

use super::key::Path;
use super::{Key, KeyValue};
use crate::any::{
    IfcMaterialDefinitionView, IfcObjectDefinitionView, IfcProfileDefView,
    IfcPropertyReferenceValue, IfcPropertyTableValue,
};
use crate::element::{Property, PropertyKind, PropertySet, PropertyValue, Scalar};
use crate::pset::generated::TABLES;
use crate::pset::{Kind, Member};
use crate::reflect::{SchemaInfo, TypeShape};
use crate::{Error, ErrorKind, Instance, Release, Result, Value};

impl IfcObjectDefinitionView<'_> {
    /// The value of a standard property or quantity, in SI units. It is the object's own, or else
    /// its type's. It is `None` if neither has the property, or if the file gives it no value.
    ///
    /// A property that the model's release does not define is read as other releases define it.
    ///
    /// # Errors
    ///
    /// If the file has another kind of property or a value of another type than the standard says,
    /// or if the value's unit is damaged. [`property`](Self::property) reads whatever is there.
    pub fn typed_property<T: KeyValue>(&self, key: Key<T>) -> Result<Option<T>> {
        read(self.instance(), key)
    }
}

impl IfcMaterialDefinitionView<'_> {
    /// The value of a standard property, in SI units, as [for an object](IfcObjectDefinitionView::typed_property).
    ///
    /// # Errors
    ///
    /// As for an object.
    pub fn typed_property<T: KeyValue>(&self, key: Key<T>) -> Result<Option<T>> {
        read(self.instance(), key)
    }
}

impl IfcProfileDefView<'_> {
    /// The value of a standard property, in SI units, as [for an object](IfcObjectDefinitionView::typed_property).
    ///
    /// # Errors
    ///
    /// As for an object.
    pub fn typed_property<T: KeyValue>(&self, key: Key<T>) -> Result<Option<T>> {
        read(self.instance(), key)
    }
}

fn read<T: KeyValue>(owner: Instance<'_>, key: Key<T>) -> Result<Option<T>> {
    let Some((property, value)) = checked_value(owner, key.path)? else {
        return Ok(None);
    };
    let typed = T::read(value, owner.store()).map(Some);
    typed.ok_or_else(|| unfit(property, key.path, std::any::type_name::<T>()))
}

/// The value in SI units, if it has the kind and the types that the key stands for.
#[inline]
fn checked_value(owner: Instance<'_>, path: Path) -> Result<Option<(Property<'_>, PropertyValue)>> {
    let sets = PropertySet::merged(owner, Some(path.set));
    let mut properties = Vec::from_iter(sets.iter().flat_map(PropertySet::properties).copied());
    if let Some(complex) = path.complex {
        let Some(whole) = named(&properties, complex) else {
            return Ok(None);
        };
        if whole.kind() != PropertyKind::Complex {
            return Err(mismatch(whole, path, "a part of a complex property"));
        }
        properties = whole.members();
    }
    let schema = owner.store().schema();
    let name = definitions(path, schema)
        .next()
        .map_or(path.name, Member::name);
    let Some(property) = named(&properties, name) else {
        return Ok(None);
    };
    let (instance, scalars) = (property.instance(), property.scalars());
    let is_given = |value: Value<'_>| !value.is_unset();
    let has_reference = instance
        .get(IfcPropertyReferenceValue::PROPERTY_REFERENCE)
        .is_some_and(is_given);
    if scalars.is_empty() && !has_reference && property.kind() != PropertyKind::Complex {
        return Ok(None);
    }
    if !definitions(path, schema).any(|member| fits(member, property, &scalars)) {
        let expected = definitions(path, schema).next().map(|it| match it.kind() {
            Kind::Single(ty) => format!("a single {ty}"),
            Kind::Enumerated(_) => format!("an item of {}", it.kind()),
            Kind::Quantity(_) => format!("an {}", it.kind()),
            other => format!("a {other}"),
        });
        return Err(mismatch(property, path, &expected.unwrap_or_default()));
    }
    let has_numbers = scalars.iter().any(|it| it.value().as_real().is_some());
    let value = match if has_numbers {
        property.in_si(&property.units())?
    } else {
        property.in_file_units()
    } {
        PropertyValue::Table {
            defining, defined, ..
        } if defining.len() == defined.len() => {
            let rows = defining.into_iter().zip(defined);
            PropertyValue::List(
                rows.map(|row| PropertyValue::List(<[_; 2]>::from(row).into()))
                    .collect(),
            )
        }
        value => value,
    };
    Ok(Some((property, value)))
}

/// Releases differ in the case of some names.
#[inline]
fn named<'m>(properties: &[Property<'m>], name: &str) -> Option<Property<'m>> {
    let exact = properties.iter().rfind(|it| it.name() == name);
    exact
        .or_else(|| {
            properties
                .iter()
                .rfind(|it| it.name().eq_ignore_ascii_case(name))
        })
        .copied()
}

/// The member in each release that the key is for, starting with the model's own.
#[inline]
fn definitions(path: Path, schema: SchemaInfo) -> impl Iterator<Item = &'static Member> {
    let own = Release::of(schema).map(Release::name);
    let releases = own
        .into_iter()
        .chain(TABLES.iter().rev().map(|table| table.release));
    releases
        .filter(move |it| path.is_for(it))
        .filter_map(move |it| Some(path.find(it)?.member))
}

#[inline]
fn fits(member: &Member, property: Property<'_>, scalars: &[Scalar<'_>]) -> bool {
    let (kind, schema) = (member.kind(), property.instance().store().schema());
    let has_its_type = |scalar: &Scalar<'_>| {
        let wanted = match kind {
            Kind::Table(defining, _)
                if scalar.attribute() == IfcPropertyTableValue::DEFINING_VALUES.name() =>
            {
                Some(defining)
            }
            _ => member.data_type(),
        };
        scalar
            .type_name()
            .zip(wanted)
            .is_some_and(|(found, wanted)| is_kind_of(schema, found, wanted))
    };
    property.instance().entity_name() == kind.entity()
        && match kind {
            Kind::Reference(entity) => property.reference().is_some_and(|it| it.is_a(entity)),
            _ => scalars.iter().all(has_its_type),
        }
}

/// Whether the type is the wanted one, or is defined by it, as a positive length is by a length.
#[inline]
fn is_kind_of(schema: SchemaInfo, found: &str, wanted: &str) -> bool {
    let mut chain = std::iter::successors(schema.named_type(found), |ty| match ty.shape() {
        TypeShape::Defined(underlying) => Some(underlying),
        _ => None,
    });
    let is_any_value = || {
        schema
            .named_type(wanted)
            .is_some_and(|it| matches!(it.shape(), TypeShape::Select(_)))
    };
    chain.any(|ty| ty.name() == Some(wanted)) || is_any_value()
}

#[inline]
fn mismatch(property: Property<'_>, path: Path, expected: &str) -> Error {
    let (instance, owner) = (property.instance(), property.owner());
    let types = Vec::from_iter(
        property
            .scalars()
            .iter()
            .map(|it| it.type_name().unwrap_or("a value without a type")),
    );
    let held = match (types.first().zip(types.last()), property.reference()) {
        (Some((first, last)), _) if first != last => format!(" with {first} and {last}"),
        (Some((first, _)), _) => format!(" with {first}"),
        (None, Some(target)) => format!(" with {target}"),
        (None, None) => String::new(),
    };
    let message = format!("{path} of {owner} must be {expected}, but is {instance}{held}");
    Error::new(ErrorKind::Attribute, message)
}

#[inline]
fn unfit(property: Property<'_>, path: Path, rust_type: &str) -> Error {
    let value = String::from_iter(property.to_string().chars().take(80));
    let has_several = property.kind() == PropertyKind::Enumerated && property.scalars().len() > 1;
    let hint = if has_several && !rust_type.contains("Vec<") {
        "; Key::several reads more than one item"
    } else {
        ""
    };
    let (instance, owner) = (property.instance(), property.owner());
    let message = format!(
        "{path} of {owner} is {value:?} in {instance}, which {rust_type} cannot hold{hint}"
    );
    Error::new(ErrorKind::Attribute, message)
}
