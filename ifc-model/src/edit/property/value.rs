//! The values that a property or a quantity can be set to.

use crate::any::IfcValue;
use crate::{AnyId, Fits, OwnedValue};

/// The value for [`Model::set_property`](crate::Model::set_property).
///
/// A string, a number, a boolean, an [`IfcValue`] or a `Vec` of those converts into one, so this
/// type is needed only to choose the kind of property. Measures are in SI units.
///
/// A bare value gets the type that the standard set defines for the property. In any other set it
/// gets the type that the property has so far, or else `IfcLabel`, `IfcReal`, `IfcInteger` or
/// `IfcBoolean`. An `IfcValue`, such as `IfcValue::IfcLengthMeasure(0.2)`, keeps its own type.
#[derive(Clone, Debug, PartialEq)]
pub struct NewProperty(pub(super) Form);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form {
    /// The kind of property is left open.
    Open(OwnedValue),
    Single(OwnedValue),
    Enumerated(Vec<OwnedValue>),
    List(Vec<OwnedValue>),
    /// The lower bound, the upper bound and the set point.
    Bounded(Box<[OwnedValue; 3]>),
    Table(Vec<OwnedValue>, Vec<OwnedValue>),
    Reference(AnyId),
    Complex(String, Vec<(String, NewProperty)>),
    /// A part of a complex property that stays as it is.
    #[cfg_attr(not(feature = "psets"), expect(dead_code))]
    Kept(AnyId),
}

impl NewProperty {
    /// One value.
    pub fn single(value: impl Into<OwnedValue>) -> Self {
        Self(Form::Single(value.into()))
    }

    /// One or more items of an enumeration.
    pub fn enumerated(items: impl IntoIterator<Item = impl Into<OwnedValue>>) -> Self {
        Self(Form::Enumerated(
            items.into_iter().map(Into::into).collect(),
        ))
    }

    /// Several values of one type.
    pub fn list(values: impl IntoIterator<Item = impl Into<OwnedValue>>) -> Self {
        Self(Form::List(values.into_iter().map(Into::into).collect()))
    }

    /// A range. IFC2X3 has no set point.
    pub fn bounded<T: Into<OwnedValue>>(
        lower: Option<T>,
        upper: Option<T>,
        set_point: Option<T>,
    ) -> Self {
        Self(Form::Bounded(Box::new(
            [lower, upper, set_point].map(Into::into),
        )))
    }

    /// Pairs of a defining value and the value that it defines, such as a frequency and a level.
    pub fn table(
        rows: impl IntoIterator<Item = (impl Into<OwnedValue>, impl Into<OwnedValue>)>,
    ) -> Self {
        let (defining, defined) = rows.into_iter().map(|(a, b)| (a.into(), b.into())).unzip();
        Self(Form::Table(defining, defined))
    }

    /// A reference to a material, a person or another resource.
    pub fn reference(id: impl Into<AnyId>) -> Self {
        Self(Form::Reference(id.into()))
    }

    /// A group of named properties. `usage` says what the group is for.
    pub fn complex(
        usage: impl Into<String>,
        members: impl IntoIterator<Item = (impl Into<String>, impl Into<Self>)>,
    ) -> Self {
        let members = members
            .into_iter()
            .map(|(name, value)| (name.into(), value.into()));
        Self(Form::Complex(usage.into(), members.collect()))
    }
}

impl<T: Into<OwnedValue>> From<T> for NewProperty {
    fn from(value: T) -> Self {
        Self(Form::Open(value.into()))
    }
}

impl From<IfcValue> for OwnedValue {
    #[inline]
    fn from(value: IfcValue) -> Self {
        Fits::<IfcValue>::into_value(value)
    }
}

/// The value for [`Model::set_quantity`](crate::Model::set_quantity). An `f64` converts into
/// [`Inferred`](Self::Inferred).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum NewQuantity {
    /// Metres.
    Length(f64),
    /// Square metres.
    Area(f64),
    /// Cubic metres.
    Volume(f64),
    /// Kilograms.
    Weight(f64),
    /// Seconds.
    Time(f64),
    /// A count, which IFC4X3 requires to be whole.
    Count(f64),
    /// A number without a unit. Only IFC4X3 has these.
    Number(f64),
    /// Of the kind that the standard set defines, or else of the kind that the quantity has so far.
    Inferred(f64),
}

impl From<f64> for NewQuantity {
    #[inline]
    fn from(value: f64) -> Self {
        Self::Inferred(value)
    }
}
