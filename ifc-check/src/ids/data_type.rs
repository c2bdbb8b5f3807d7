//! The sorts of value that IDS tells apart, and how it writes them.

use ifc_model::reflect::{TypeInfo, TypeShape};

use super::temporal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataType {
    Text,
    Integer,
    Real,
    Boolean,
    Date,
    DateTime,
    Time,
    Duration,
}

impl DataType {
    /// The sort of a built-in type of XSD, named without its prefix.
    pub fn of_base(name: &str) -> Option<Self> {
        Some(match name {
            "string" | "normalizedString" | "token" | "anyURI" | "language" => Self::Text,
            "integer" | "int" | "long" | "short" | "nonNegativeInteger" | "positiveInteger"
            | "nonPositiveInteger" | "negativeInteger" | "unsignedInt" | "unsignedLong" => {
                Self::Integer
            }
            "double" | "decimal" | "float" => Self::Real,
            "boolean" => Self::Boolean,
            "date" => Self::Date,
            "dateTime" => Self::DateTime,
            "time" => Self::Time,
            "duration" => Self::Duration,
            _ => return None,
        })
    }

    /// The sort of a type of IFC. References, selects, lists and binaries have none.
    pub fn of(ty: TypeInfo) -> Option<Self> {
        Some(match ty.underlying().shape() {
            TypeShape::Integer => Self::Integer,
            TypeShape::Real | TypeShape::Number => Self::Real,
            TypeShape::Boolean | TypeShape::Logical => Self::Boolean,
            TypeShape::Enumeration(_) => Self::Text,
            // To the schema these four are strings. IFC names them after the types of XSD.
            TypeShape::String => match ty.name().and_then(|name| name.strip_prefix("Ifc")) {
                Some("Date") => Self::Date,
                Some("DateTime") => Self::DateTime,
                Some("Time") => Self::Time,
                Some("Duration") => Self::Duration,
                _ => Self::Text,
            },
            _ => return None,
        })
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Real)
    }

    /// Whether a model holds it as a string, which patterns and lengths apply to.
    pub fn is_string(self) -> bool {
        !self.is_number() && self != Self::Boolean
    }

    /// Whether the text of an IDS stands for a value of this sort.
    pub fn holds(self, text: &str) -> bool {
        match self {
            Self::Text => true,
            Self::Integer => integer(text).is_some(),
            Self::Real => real(text).is_some(),
            Self::Boolean => boolean(text).is_some(),
            _ => temporal::parse(text).is_some_and(|(form, _)| form == self),
        }
    }

    /// What such a value looks like, for a message.
    pub fn example(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Integer => "a whole number such as 42",
            Self::Real => "a number such as 4.2 or 1e3",
            Self::Boolean => "true or false, in lower case",
            Self::Date => "a date such as 2026-12-31",
            Self::DateTime => "a date and time such as 2026-12-31T09:00:00",
            Self::Time => "a time such as 09:00:00",
            Self::Duration => "a duration such as P1DT12H",
        }
    }
}

pub fn integer(text: &str) -> Option<i64> {
    text.trim_ascii().parse().ok()
}

pub fn real(text: &str) -> Option<f64> {
    match text.trim_ascii() {
        "INF" | "+INF" => Some(f64::INFINITY),
        "-INF" => Some(f64::NEG_INFINITY),
        // Rust reads `nan` and `infinity` too.
        text => text.parse().ok().filter(|real: &f64| real.is_finite()),
    }
}

pub fn boolean(text: &str) -> Option<bool> {
    match text.trim_ascii() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}
