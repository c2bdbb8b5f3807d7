//! Turns a property of any kind into a [`PropertyValue`].

use super::{Property, PropertyKind, PropertyValue, Scalar};
use crate::any::{
    IfcComplexProperty, IfcPhysicalComplexQuantity, IfcPropertyBoundedValue,
    IfcPropertyReferenceValue, IfcPropertyTableValue, IfcRoot,
};
use crate::element::Units;
use crate::{AttributeKey, Error, ErrorKind, Instance, Value};

/// How deep complex properties may nest, and how many one may hold in all. Members that are shared
/// would otherwise multiply.
const MAX_NESTING: usize = 16;
const MAX_COMPLEX: u32 = 1024;

/// The units that numbers are to be read in.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    File,
    Si(&'a Units),
    SiButTemperatures(&'a Units),
}

pub(super) struct Reader<'a, 'm> {
    target: Target<'a>,
    /// The complex properties around the one that is being read.
    path: Vec<Instance<'m>>,
    complex_left: u32,
    /// The first reason why a value was left unset.
    error: Option<Error>,
}

impl<'a, 'm> Reader<'a, 'm> {
    #[inline]
    pub fn read(property: Property<'m>, target: Target<'a>) -> (PropertyValue, Option<Error>) {
        let mut reader = Self {
            target,
            path: Vec::new(),
            complex_left: MAX_COMPLEX,
            error: None,
        };
        (reader.property(property), reader.error)
    }

    #[inline]
    fn property(&mut self, property: Property<'m>) -> PropertyValue {
        match property.kind() {
            PropertyKind::Bounded => PropertyValue::Bounded {
                lower: Box::new(
                    self.attribute(property, IfcPropertyBoundedValue::LOWER_BOUND_VALUE),
                ),
                upper: Box::new(
                    self.attribute(property, IfcPropertyBoundedValue::UPPER_BOUND_VALUE),
                ),
                set_point: Box::new(
                    self.attribute(property, IfcPropertyBoundedValue::SET_POINT_VALUE),
                ),
            },
            PropertyKind::Table => self.table(property),
            PropertyKind::Reference => {
                property.reference().map_or(PropertyValue::Unset, |target| {
                    let view = property.instance.downcast::<IfcPropertyReferenceValue>();
                    reference(target, view.and_then(|it| it.usage_name()))
                })
            }
            PropertyKind::Complex => self.complex(property),
            kind => match property
                .value_attribute()
                .map(|it| self.attribute(property, it))
            {
                Some(PropertyValue::List(mut items))
                    if kind == PropertyKind::Enumerated && items.len() == 1 =>
                {
                    items.remove(0)
                }
                value => value.unwrap_or(PropertyValue::Unset),
            },
        }
    }

    fn attribute(&mut self, property: Property<'m>, key: impl AttributeKey) -> PropertyValue {
        let Some((attribute, value)) = property.slot(key) else {
            return PropertyValue::Unset;
        };
        let mut read = |value| {
            self.scalar(Scalar {
                property,
                attribute,
                value,
            })
        };
        match value {
            Value::List(members) => PropertyValue::List(members.iter().map(read).collect()),
            value => read(value),
        }
    }

    #[inline]
    fn scalar(&mut self, scalar: Scalar<'m>) -> PropertyValue {
        match self.target {
            Target::File => scalar.in_file_units(),
            Target::SiButTemperatures(_)
                if scalar.type_name().is_some_and(Units::is_temperature) =>
            {
                scalar.in_file_units()
            }
            Target::Si(units) | Target::SiButTemperatures(units) => {
                scalar.in_si(units).unwrap_or_else(|error| self.fail(error))
            }
        }
    }

    #[inline]
    fn table(&mut self, property: Property<'m>) -> PropertyValue {
        let column = |value| match value {
            PropertyValue::List(members) => members,
            PropertyValue::Unset => Vec::new(),
            only => vec![only],
        };
        let view = property.instance.downcast::<IfcPropertyTableValue>();
        PropertyValue::Table {
            defining: column(self.attribute(property, IfcPropertyTableValue::DEFINING_VALUES)),
            defined: column(self.attribute(property, IfcPropertyTableValue::DEFINED_VALUES)),
            expression: view.and_then(|it| it.expression()).map(str::to_owned),
            interpolation: view
                .and_then(|it| it.curve_interpolation())
                .map(|it| it.to_string()),
        }
    }

    #[inline]
    fn complex(&mut self, property: Property<'m>) -> PropertyValue {
        let instance = property.instance;
        if self.path.contains(&instance) {
            let message = format!("{instance} is a member of itself");
            return self.fail(Error::new(ErrorKind::Attribute, message));
        }
        if self.path.len() == MAX_NESTING || self.complex_left == 0 {
            let message = format!(
                "{instance} is past the limit for complex properties: \
                 {MAX_NESTING} levels, and {MAX_COMPLEX} within one"
            );
            return self.fail(Error::new(ErrorKind::Limit, message));
        }
        self.complex_left -= 1;
        self.path.push(instance);
        let members = property.members().into_iter();
        let properties = members
            .map(|it| (it.name().to_owned(), self.property(it)))
            .collect();
        self.path.pop();
        let quantity = instance.downcast::<IfcPhysicalComplexQuantity>();
        let usage = match instance.downcast::<IfcComplexProperty>() {
            Some(complex) => complex.usage_name().ok(),
            None => quantity.and_then(|it| it.usage()),
        };
        PropertyValue::Complex {
            properties,
            usage: usage.map(str::to_owned),
            discrimination: quantity
                .and_then(|it| it.discrimination().ok())
                .map(str::to_owned),
            quality: quantity.and_then(|it| it.quality()).map(str::to_owned),
        }
    }

    #[inline]
    fn fail(&mut self, error: Error) -> PropertyValue {
        self.error.get_or_insert(error);
        PropertyValue::Unset
    }
}

#[inline]
pub(super) fn reference(target: Instance<'_>, usage: Option<&str>) -> PropertyValue {
    // Materials, organizations, documents and others each declare an attribute of this name.
    let name = target.get(IfcRoot::NAME.name()).and_then(Value::as_text);
    PropertyValue::Reference {
        id: target.number(),
        entity: target.entity_name().to_owned(),
        name: name.map(str::to_owned),
        usage: usage.map(str::to_owned),
    }
}
