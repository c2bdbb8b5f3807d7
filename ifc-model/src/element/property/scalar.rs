//! One plain value of a property, with its IFC type.

use super::{Property, PropertyValue};
use crate::element::units::convert;
use crate::element::{Conversion, Units};
use crate::reflect::{AttributeInfo, TypeShape};
use crate::{Result, Value};

/// One plain value of a [`Property`], such as its nominal value, a bound or a member of its list.
#[derive(Clone, Copy, Debug)]
pub struct Scalar<'m> {
    pub(super) property: Property<'m>,
    pub(super) attribute: AttributeInfo,
    pub(super) value: Value<'m>,
}

impl<'m> Scalar<'m> {
    /// The value as the file gives it, without the name of its type.
    #[inline]
    pub fn value(self) -> Value<'m> {
        self.value.untyped()
    }

    /// The name of its type, such as `IfcLabel`. For a quantity it is the name of the measure, and
    /// for an attribute of a predefined set the type that the schema declares.
    #[inline]
    pub fn type_name(self) -> Option<&'m str> {
        if let Value::Typed(typed) = self.value {
            return Some(typed.type_name());
        }
        let declared = match self.attribute.ty().shape() {
            TypeShape::Aggregate(aggregate) => aggregate.member,
            _ => self.attribute.ty(),
        };
        // A SELECT does not say which of its members a bare value is.
        let is_select = matches!(declared.shape(), TypeShape::Select(_));
        declared.name().filter(|_| !is_select)
    }

    /// The name of the attribute that holds it, such as `LowerBoundValue`.
    #[inline]
    pub fn attribute(self) -> &'static str {
        self.attribute.name()
    }

    /// The conversion between its unit and SI.
    ///
    /// # Errors
    ///
    /// If the unit is damaged or ambiguous.
    #[inline]
    pub fn conversion(self, units: &Units) -> Result<Conversion> {
        self.conversion_as(self.type_name().unwrap_or_default(), units)
    }

    #[inline]
    pub(super) fn conversion_as(self, measure: &str, units: &Units) -> Result<Conversion> {
        let property = self.property;
        units.conversion_within(
            property.described(),
            property.instance,
            self.attribute(),
            measure,
        )
    }

    /// The value, with a number in SI units.
    ///
    /// # Errors
    ///
    /// If it is a number whose unit is damaged or ambiguous.
    #[inline]
    pub fn in_si(self, units: &Units) -> Result<PropertyValue> {
        let plain = self.in_file_units();
        let Some(number) = plain.as_real() else {
            return Ok(plain);
        };
        let conversion = self.conversion(units)?;
        if conversion.is_identity() {
            return Ok(plain);
        }
        convert(conversion, number, self.property.instance).map(PropertyValue::Real)
    }

    /// The value, with a number as the file gives it.
    #[inline]
    pub fn in_file_units(self) -> PropertyValue {
        plain(self.value)
    }
}

/// The reader bounds how deep lists nest, and so this recursion.
#[inline]
fn plain(value: Value<'_>) -> PropertyValue {
    match value.untyped() {
        Value::Real(real) => real.into(),
        Value::Integer(integer) => PropertyValue::Integer(integer),
        Value::Logical(logical) => logical.to_bool().map_or(PropertyValue::Unset, Into::into),
        Value::Text(text) | Value::Enumeration(text) | Value::Binary(text) => text.into(),
        // A complex number or a compound angle.
        Value::List(members) => PropertyValue::List(members.iter().map(plain).collect()),
        Value::Reference(target) => super::read::reference(target, None),
        _ => PropertyValue::Unset,
    }
}
