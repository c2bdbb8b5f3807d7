//! Gives the value of a property or a quantity its IFC type.

use crate::any::IfcValueView;
use crate::edit::writer::refusal;
use crate::reflect::{SchemaInfo, TypeShape};
use crate::{Instance, Logical, OwnedValue, Result, Value};

/// The longest text that an `IfcLabel` holds.
const LABEL_LENGTH: usize = 255;

/// An attribute of a property or a quantity, with its new value.
pub(super) struct Field {
    pub attribute: &'static str,
    pub value: OwnedValue,
    /// The type of the value, or of its members.
    pub measure: Option<&'static str>,
}

impl Field {
    pub fn plain(attribute: &'static str, value: impl Into<OwnedValue>) -> Self {
        Self {
            attribute,
            value: value.into(),
            measure: None,
        }
    }
}

/// Gives a value, or each member of a list, the name of its type.
#[inline]
pub(super) fn typed_field(
    schema: SchemaInfo,
    attribute: &'static str,
    value: OwnedValue,
    standard: Option<&'static str>,
    current: Option<Instance<'_>>,
) -> Result<Field> {
    let (is_list, members) = match value {
        OwnedValue::Unset => return Ok(Field::plain(attribute, value)),
        OwnedValue::List(members) => (true, members),
        single => (false, vec![single]),
    };
    let declared = |name: &str| schema.named_type(name)?.name();
    let suits = |measure: &&str| {
        members
            .iter()
            .all(|it| as_type(schema, it.clone(), measure).is_some())
    };
    let given = members.iter().find_map(|it| match it {
        OwnedValue::Typed(name, _) => Some(&**name),
        _ => None,
    });
    let measure = match (given, standard) {
        (Some(given), _) => declared(given)
            .ok_or_else(|| refusal(format!("{} has no type {given}", schema.name())))?,
        (None, Some(standard)) => standard,
        (None, None) => {
            let current = current.and_then(|it| declared(measure_of(it, attribute)?));
            let measure = current.into_iter().chain(plain_types()).find(suits);
            measure.ok_or_else(|| {
                refusal("the value is not text, a number or a boolean, or a list of one of those")
            })?
        }
    };
    let members = members.into_iter().map(|member| match member {
        OwnedValue::Typed(name, inner) if name.eq_ignore_ascii_case(measure) => {
            let inner = as_type(schema, (*inner).clone(), measure).unwrap_or(*inner);
            Ok(OwnedValue::typed(measure, inner))
        }
        member => match as_type(schema, member, measure) {
            Some(bare) => Ok(OwnedValue::typed(measure, bare)),
            None => Err(refusal(format!(
                "the value does not fit the type {measure}"
            ))),
        },
    });
    let mut members = members.collect::<Result<Vec<_>>>()?;
    let value = if is_list {
        members.into()
    } else {
        members.remove(0)
    };
    Ok(Field {
        attribute,
        value,
        measure: Some(measure),
    })
}

/// The types for a value that nothing else gives a type. The first that suits it is taken.
#[inline]
fn plain_types() -> [&'static str; 6] {
    [
        IfcValueView::IfcLabel(""),
        IfcValueView::IfcText(""),
        IfcValueView::IfcInteger(0),
        IfcValueView::IfcReal(0.0),
        IfcValueView::IfcBoolean(true),
        IfcValueView::IfcLogical(Logical::Unknown),
    ]
    .map(IfcValueView::type_name)
}

/// The bare value as a type holds it; `None` if it cannot.
#[inline]
pub(super) fn as_type(schema: SchemaInfo, value: OwnedValue, measure: &str) -> Option<OwnedValue> {
    let [label, _, integer, ..] = plain_types();
    match (schema.named_type(measure)?.underlying().shape(), &value) {
        (TypeShape::String, OwnedValue::Text(text))
            if measure == label && text.chars().count() > LABEL_LENGTH =>
        {
            None
        }
        (TypeShape::Real, &OwnedValue::Integer(whole)) => Some((whole as f64).into()),
        // A count may be given as a real, but 2.0 must not make a new property an integer.
        (TypeShape::Integer, &OwnedValue::Real(real))
            if measure != integer && real == real as i64 as f64 =>
        {
            Some((real as i64).into())
        }
        (TypeShape::String, OwnedValue::Text(_))
        | (TypeShape::Real | TypeShape::Number, OwnedValue::Real(_))
        | (TypeShape::Integer | TypeShape::Number, OwnedValue::Integer(_))
        | (TypeShape::Boolean, OwnedValue::Logical(Logical::True | Logical::False))
        | (TypeShape::Logical, OwnedValue::Logical(_))
        | (TypeShape::Binary, OwnedValue::Binary(_)) => Some(value),
        _ => None,
    }
}

/// The type of what a property holds in that attribute, or else in any.
#[inline]
pub(super) fn measure_of<'m>(property: Instance<'m>, attribute: &str) -> Option<&'m str> {
    #[inline]
    fn first_type(value: Value<'_>) -> Option<&str> {
        match value {
            Value::Typed(typed) => Some(typed.type_name()),
            Value::List(members) => members.iter().find_map(first_type),
            _ => None,
        }
    }
    let in_attribute = property.get(attribute).and_then(first_type);
    in_attribute.or_else(|| first_type(Value::List(property.values())))
}
