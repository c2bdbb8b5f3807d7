//! Properties and quantities of every kind.

mod read;
mod resource;
mod scalar;
#[cfg(feature = "serde")]
mod serialize;
mod set;
mod value;

use std::fmt;

use read::{Reader, Target};
pub use scalar::Scalar;
pub use set::PropertySet;
pub(super) use set::sets_of;
pub use value::PropertyValue;

use super::access::{given, instances_in};
use super::units::{convert, declaring, own_conversion};
use super::{Conversion, Units};
use crate::any::{
    IfcComplexProperty, IfcPhysicalComplexQuantity, IfcPhysicalQuantity, IfcPhysicalSimpleQuantity,
    IfcProperty, IfcPropertyBoundedValue, IfcPropertyEnumeratedValue, IfcPropertyListValue,
    IfcPropertyReferenceValue, IfcPropertySingleValue, IfcPropertyTableValue,
};
use crate::reflect::AttributeInfo;
use crate::{AttributeKey, Instance, Result, Value};

/// The forms that a [`Property`] has in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum PropertyKind {
    /// One value: an `IfcPropertySingleValue`.
    Single,
    /// One or more items of a list of choices: an `IfcPropertyEnumeratedValue`.
    Enumerated,
    /// A range with a set point: an `IfcPropertyBoundedValue`.
    Bounded,
    /// Several values: an `IfcPropertyListValue`.
    List,
    /// Pairs of values: an `IfcPropertyTableValue`.
    Table,
    /// Another instance: an `IfcPropertyReferenceValue`.
    Reference,
    /// Further properties: an `IfcComplexProperty` or an `IfcPhysicalComplexQuantity`.
    Complex,
    /// A length, an area, a count or another `IfcPhysicalSimpleQuantity`.
    Quantity,
    /// An attribute of a predefined set, such as `IfcDoorLiningProperties`.
    Attribute,
    /// An instance of an abstract entity, which has no value.
    Unknown,
}

/// A property, a quantity, or an attribute of a predefined set.
#[derive(Clone, Copy)]
pub struct Property<'m> {
    /// For an attribute of a predefined set, the set.
    instance: Instance<'m>,
    attribute: Option<AttributeInfo>,
    name: &'m str,
    set: Instance<'m>,
    owner: Instance<'m>,
}

impl<'m> Property<'m> {
    /// `None` if the instance is neither a property nor a quantity.
    #[inline]
    fn of(instance: Instance<'m>, set: Instance<'m>, owner: Instance<'m>) -> Option<Self> {
        let name = match instance.downcast::<IfcProperty>() {
            Some(property) => property.name(),
            None => instance.downcast::<IfcPhysicalQuantity>()?.name(),
        };
        let (attribute, name) = (None, name.unwrap_or_default());
        Some(Self {
            instance,
            attribute,
            name,
            set,
            owner,
        })
    }

    /// An explicit attribute of any instance, by its name in any case, read like that of a predefined
    /// set. This gives the `OverallHeight` of a window in SI units, for example. It is `None` if the
    /// instance has no such attribute, or leaves it unset.
    pub fn of_attribute(instance: impl Into<Instance<'m>>, name: &str) -> Option<Self> {
        let instance = instance.into();
        let attribute = given(instance, name).and(instance.attribute(name))?;
        Some(Self::held_by(instance, attribute, instance))
    }

    #[inline]
    fn held_by(instance: Instance<'m>, attribute: AttributeInfo, owner: Instance<'m>) -> Self {
        let (name, attribute, set) = (attribute.name(), Some(attribute), instance);
        Self {
            instance,
            attribute,
            name,
            set,
            owner,
        }
    }

    /// Its name; empty if the file gives none.
    #[inline]
    pub fn name(self) -> &'m str {
        self.name
    }

    /// The property or quantity itself. For an attribute of a predefined set, it is the set.
    #[inline]
    pub fn instance(self) -> Instance<'m> {
        self.instance
    }

    /// The set that it was read from.
    #[inline]
    pub fn set(self) -> Instance<'m> {
        self.set
    }

    /// What has its set. For a property that an occurrence inherits, this is the type.
    #[inline]
    pub fn owner(self) -> Instance<'m> {
        self.owner
    }

    /// Its form in the file.
    #[inline]
    pub fn kind(self) -> PropertyKind {
        let it = self.instance;
        if self.attribute.is_some() {
            PropertyKind::Attribute
        } else if it.downcast::<IfcPropertySingleValue>().is_some() {
            PropertyKind::Single
        } else if it.downcast::<IfcPhysicalSimpleQuantity>().is_some() {
            PropertyKind::Quantity
        } else if it.downcast::<IfcPropertyEnumeratedValue>().is_some() {
            PropertyKind::Enumerated
        } else if it.downcast::<IfcPropertyBoundedValue>().is_some() {
            PropertyKind::Bounded
        } else if it.downcast::<IfcPropertyListValue>().is_some() {
            PropertyKind::List
        } else if it.downcast::<IfcPropertyTableValue>().is_some() {
            PropertyKind::Table
        } else if it.downcast::<IfcPropertyReferenceValue>().is_some() {
            PropertyKind::Reference
        } else if it.downcast::<IfcComplexProperty>().is_some()
            || it.downcast::<IfcPhysicalComplexQuantity>().is_some()
        {
            PropertyKind::Complex
        } else {
            PropertyKind::Unknown
        }
    }

    /// The whole value, with its numbers in SI units. An enumerated property with one item gives
    /// that item.
    ///
    /// # Errors
    ///
    /// If the unit of a number is damaged or ambiguous, or a complex property contains itself.
    #[inline]
    pub fn in_si(self, units: &Units) -> Result<PropertyValue> {
        let (value, error) = Reader::read(self, Target::Si(units));
        error.map_or(Ok(value), Err)
    }

    /// The whole value, with its numbers as the file gives them.
    #[inline]
    pub fn in_file_units(self) -> PropertyValue {
        Reader::read(self, Target::File).0
    }

    /// Like [`in_si`](Self::in_si), but what would be an error is unset, and the rest is kept.
    #[inline]
    pub fn in_si_or_unset(self, units: &Units) -> PropertyValue {
        Reader::read(self, Target::Si(units)).0
    }

    /// Like [`in_si_or_unset`](Self::in_si_or_unset), but temperatures stay as the file gives them,
    /// and a bounded property without a set point gives the list of its two bounds.
    #[inline]
    pub fn to_si(self, units: &Units) -> PropertyValue {
        match Reader::read(self, Target::SiButTemperatures(units)).0 {
            PropertyValue::Bounded {
                lower,
                upper,
                set_point,
            } if *set_point == PropertyValue::Unset => PropertyValue::List(vec![*lower, *upper]),
            value => value,
        }
    }

    /// The units of the project or library that it belongs to; see [`Units::at`].
    #[inline]
    pub fn units(self) -> Units {
        Units::at(self.described())
    }

    /// What decides on its project or library.
    #[inline]
    fn described(self) -> Instance<'m> {
        declaring(self.set).map_or(self.owner, Instance::from)
    }

    /// The value as it is stored: a single value, or the list of an enumerated or a list property.
    ///
    /// Bounded, table, reference and complex properties are stored in several attributes, and give
    /// [`Value::Unset`]. [`in_si`](Self::in_si) and [`in_file_units`](Self::in_file_units) read
    /// every kind.
    #[inline]
    pub fn value(self) -> Value<'m> {
        let value = self.value_attribute().and_then(|it| self.instance.get(it));
        value.unwrap_or(Value::Unset)
    }

    /// Its plain values that are set, each with its type. A bounded property gives the lower bound,
    /// the upper bound and the set point, and a table the defining and then the defined values.
    /// Reference and complex properties have none.
    #[inline]
    pub fn scalars(self) -> Vec<Scalar<'m>> {
        let slots = match self.kind() {
            PropertyKind::Bounded => [
                self.slot(IfcPropertyBoundedValue::LOWER_BOUND_VALUE),
                self.slot(IfcPropertyBoundedValue::UPPER_BOUND_VALUE),
                self.slot(IfcPropertyBoundedValue::SET_POINT_VALUE),
            ],
            PropertyKind::Table => [
                self.slot(IfcPropertyTableValue::DEFINING_VALUES),
                self.slot(IfcPropertyTableValue::DEFINED_VALUES),
                None,
            ],
            _ => [
                self.value_attribute().and_then(|it| self.slot(it)),
                None,
                None,
            ],
        };
        let mut scalars = Vec::new();
        for (attribute, value) in slots.into_iter().flatten() {
            let scalar = |value| Scalar {
                property: self,
                attribute,
                value,
            };
            match value {
                Value::List(members) => scalars.extend(members.iter().map(scalar)),
                value => scalars.push(scalar(value)),
            }
        }
        scalars.retain(|it| !it.value().is_unset());
        scalars
    }

    /// The members of a complex property or quantity.
    #[inline]
    pub fn members(self) -> Vec<Self> {
        let members = given(self.instance, IfcComplexProperty::HAS_PROPERTIES)
            .or_else(|| given(self.instance, IfcPhysicalComplexQuantity::HAS_QUANTITIES));
        instances_in(members)
            .filter_map(|it| Self::of(it, self.set, self.owner))
            .collect()
    }

    /// The instance that a reference property or an attribute of a predefined set refers to.
    #[inline]
    pub fn reference(self) -> Option<Instance<'m>> {
        let value = given(self.instance, IfcPropertyReferenceValue::PROPERTY_REFERENCE);
        value.unwrap_or_else(|| self.value()).as_instance()
    }

    /// The number in SI units. One with no measure of its own, such as an `IfcReal`, is `measure`.
    #[inline]
    pub(crate) fn number(self, measure: &str, units: &Units) -> Option<f64> {
        self.converted(&|scalar| scalar.conversion_as(measure, units))
    }

    /// The number in SI units if the property names its own unit. Otherwise it is not converted.
    #[inline]
    pub(crate) fn number_by_own_unit(self, measure: &str) -> Option<f64> {
        self.converted(&|scalar| own_conversion(self.instance, scalar.attribute(), measure))
    }

    #[inline]
    fn converted(self, conversion: &dyn Fn(Scalar<'m>) -> Result<Conversion>) -> Option<f64> {
        let (attribute, value) = self.slot(self.value_attribute()?)?;
        let scalar = Scalar {
            property: self,
            attribute,
            value,
        };
        convert(conversion(scalar).ok()?, value.as_real()?, self.instance).ok()
    }

    /// The attribute with the value, for the kinds that have only one.
    #[inline]
    fn value_attribute(self) -> Option<AttributeInfo> {
        let it = self.instance;
        match self.kind() {
            PropertyKind::Single => it.attribute(IfcPropertySingleValue::NOMINAL_VALUE),
            PropertyKind::Enumerated => {
                it.attribute(IfcPropertyEnumeratedValue::ENUMERATION_VALUES)
            }
            PropertyKind::List => it.attribute(IfcPropertyListValue::LIST_VALUES),
            // Each kind of quantity declares its value right after the unit that all of them have.
            PropertyKind::Quantity => {
                let unit = it.attribute(IfcPhysicalSimpleQuantity::UNIT)?;
                let attributes = it.attributes().map(|(attribute, _)| attribute);
                attributes.skip_while(|attribute| *attribute != unit).nth(1)
            }
            _ => self.attribute,
        }
    }

    fn slot(self, key: impl AttributeKey) -> Option<(AttributeInfo, Value<'m>)> {
        self.instance.attribute(key).zip(given(self.instance, key))
    }
}

/// Two are equal when they are the same instance, or the same attribute of a predefined set.
impl PartialEq for Property<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.instance, self.name) == (other.instance, other.name)
    }
}

impl Eq for Property<'_> {}

/// The value in the file's units.
impl fmt::Display for Property<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.in_file_units(), f)
    }
}

/// The name, and the value in the file's units.
impl fmt::Debug for Property<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {:?}", self.name, self.in_file_units())
    }
}
