//! The value of a property as plain Rust data.

use std::collections::BTreeMap;
use std::fmt;

/// The value of a property, without the name of its IFC type.
///
/// With the `serde` feature it is stored without a tag: in JSON, as `null`, a plain value, an array,
/// or an object with the fields of its variant.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(untagged))]
#[non_exhaustive]
pub enum PropertyValue {
    /// No value, or a logical that is `UNKNOWN`.
    Unset,
    /// A boolean.
    Bool(bool),
    /// An integer.
    Integer(i64),
    /// A real or a measure.
    Real(f64),
    /// A label, a text, an identifier or an item.
    Text(String),
    /// Several values.
    List(Vec<PropertyValue>),
    /// A range. Each of its three values may be unset.
    #[non_exhaustive]
    Bounded {
        /// The least value.
        lower: Box<PropertyValue>,
        /// The greatest value.
        upper: Box<PropertyValue>,
        /// The value that is aimed at.
        set_point: Box<PropertyValue>,
    },
    /// A table with two columns.
    #[non_exhaustive]
    Table {
        /// The inputs.
        defining: Vec<PropertyValue>,
        /// The result for each input.
        defined: Vec<PropertyValue>,
        /// The formula behind the table, as text.
        expression: Option<String>,
        /// How to interpolate between the rows: an item of `IfcCurveInterpolationEnum`.
        interpolation: Option<String>,
    },
    /// A reference to another instance, such as a material or a person.
    #[non_exhaustive]
    Reference {
        /// The instance's number, for [`Store::by_number`](crate::Store::by_number).
        id: u64,
        /// The name of its entity.
        entity: String,
        /// Its name, if it has one.
        name: Option<String>,
        /// What the reference is for.
        usage: Option<String>,
    },
    /// A property or a quantity that is made of others.
    #[non_exhaustive]
    Complex {
        /// The members by their names.
        properties: BTreeMap<String, PropertyValue>,
        /// What the members describe.
        usage: Option<String>,
        /// For a quantity, what sets it apart from its siblings, such as "layer".
        discrimination: Option<String>,
        /// For a quantity, the grade of what is measured.
        quality: Option<String>,
    },
}

impl PropertyValue {
    /// The boolean.
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match *self {
            Self::Bool(value) => Some(value),
            _ => None,
        }
    }

    /// The real, or the integer as a real.
    #[inline]
    pub fn as_real(&self) -> Option<f64> {
        match *self {
            Self::Real(value) => Some(value),
            Self::Integer(value) => Some(value as f64),
            _ => None,
        }
    }

    /// The text.
    #[inline]
    pub fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(value) => Some(value),
            _ => None,
        }
    }

    /// The value as `Display` writes it, but with `write_plain` wording each single value in it.
    #[inline]
    pub(crate) fn worded(&self, write_plain: &dyn Fn(&Self) -> String) -> String {
        let word = |value: &Self| value.worded(write_plain);
        let parts: Vec<String> = match self {
            Self::List(members) => members
                .iter()
                .map(word)
                .filter(|it| !it.trim().is_empty())
                .collect(),
            Self::Bounded {
                lower,
                upper,
                set_point,
            } => {
                let range = match (&**lower, &**upper) {
                    (Self::Unset, Self::Unset) => None,
                    (lower, Self::Unset) => Some(format!("at least {}", word(lower))),
                    (Self::Unset, upper) => Some(format!("at most {}", word(upper))),
                    (lower, upper) => Some(format!("{} to {}", word(lower), word(upper))),
                };
                let has_set_point = **set_point != Self::Unset;
                let set_point = has_set_point.then(|| format!("set point {}", word(set_point)));
                range.into_iter().chain(set_point).collect()
            }
            Self::Table {
                defining, defined, ..
            } => {
                let cell =
                    |column: &[Self], row: usize| column.get(row).map(word).unwrap_or_default();
                let rows = 0..defining.len().max(defined.len());
                rows.map(|row| format!("{}: {}", cell(defining, row), cell(defined, row)))
                    .collect()
            }
            Self::Complex { properties, .. } => {
                let member = |(name, value): (&String, &Self)| match value {
                    Self::Complex { .. } | Self::List(_) | Self::Table { .. } => {
                        format!("{name}: ({})", word(value))
                    }
                    _ => format!("{name}: {}", word(value)),
                };
                properties.iter().map(member).collect()
            }
            plain => vec![write_plain(plain)],
        };
        parts.join(", ")
    }
}

impl From<bool> for PropertyValue {
    #[inline]
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<i64> for PropertyValue {
    #[inline]
    fn from(value: i64) -> Self {
        Self::Integer(value)
    }
}

impl From<f64> for PropertyValue {
    #[inline]
    fn from(value: f64) -> Self {
        Self::Real(value)
    }
}

impl From<&str> for PropertyValue {
    #[inline]
    fn from(value: &str) -> Self {
        Self::Text(value.to_owned())
    }
}

impl From<String> for PropertyValue {
    #[inline]
    fn from(value: String) -> Self {
        Self::Text(value)
    }
}

/// Nothing for `Unset`, and commas between the members of a list, a table or a complex property.
impl fmt::Display for PropertyValue {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => Ok(()),
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Real(value) => value.fmt(f),
            Self::Text(value)
            | Self::Reference {
                name: Some(value), ..
            } => value.fmt(f),
            Self::Reference { id, entity, .. } => f.pad(&format!("#{id} {entity}")),
            Self::List(_) | Self::Bounded { .. } | Self::Table { .. } | Self::Complex { .. } => {
                f.pad(&self.worded(&Self::to_string))
            }
        }
    }
}
