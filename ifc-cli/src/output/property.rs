//! The values of properties in JSON and CSV, and the warnings about their units.

use std::borrow::Borrow;
use std::collections::BTreeSet;
use std::path::Path;

use ifc_model::Error;
use ifc_model::element::{PropertyValue, Units};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Field, Object, counted, warning};
use crate::input::display_name;

/// A value in the form that it has under ifc-model's `serde` feature, which the command builds
/// quicker without.
pub struct PropertyJson<V>(pub V);

impl<V: Borrow<PropertyValue>> Serialize for PropertyJson<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize(self.0.borrow(), serializer)
    }
}

fn serialize<S: Serializer>(value: &PropertyValue, serializer: S) -> Result<S::Ok, S::Error> {
    fn column(values: &[PropertyValue]) -> Vec<PropertyJson<&PropertyValue>> {
        values.iter().map(PropertyJson).collect()
    }
    match value {
        PropertyValue::Unset => serializer.serialize_none(),
        PropertyValue::Bool(flag) => flag.serialize(serializer),
        PropertyValue::Integer(integer) => integer.serialize(serializer),
        PropertyValue::Real(real) => real.serialize(serializer),
        PropertyValue::Text(text) => text.serialize(serializer),
        PropertyValue::List(members) => column(members).serialize(serializer),
        PropertyValue::Bounded {
            lower,
            upper,
            set_point,
            ..
        } => {
            let fields = [("lower", lower), ("upper", upper), ("set_point", set_point)];
            serializer.collect_map(fields.map(|(key, value)| (key, PropertyJson(&**value))))
        }
        PropertyValue::Table {
            defining,
            defined,
            expression,
            interpolation,
            ..
        } => {
            let mut map = serializer.serialize_map(None)?;
            map.serialize_entry("defining", &column(defining))?;
            map.serialize_entry("defined", &column(defined))?;
            map.serialize_entry("expression", expression)?;
            map.serialize_entry("interpolation", interpolation)?;
            map.end()
        }
        PropertyValue::Reference {
            id,
            entity,
            name,
            usage,
            ..
        } => {
            let mut map = serializer.serialize_map(None)?;
            map.serialize_entry("id", id)?;
            map.serialize_entry("entity", entity)?;
            map.serialize_entry("name", name)?;
            map.serialize_entry("usage", usage)?;
            map.end()
        }
        PropertyValue::Complex {
            properties,
            usage,
            discrimination,
            quality,
            ..
        } => {
            let members = properties
                .iter()
                .map(|(name, value)| (name, PropertyJson(value)));
            let mut map = serializer.serialize_map(None)?;
            map.serialize_entry("properties", &Object::from_iter(members))?;
            map.serialize_entry("usage", usage)?;
            map.serialize_entry("discrimination", discrimination)?;
            map.serialize_entry("quality", quality)?;
            map.end()
        }
        other => serializer.collect_str(other),
    }
}

impl From<&PropertyValue> for Field {
    fn from(value: &PropertyValue) -> Self {
        /// A real would round an integer past this.
        const EXACT: u64 = 1 << f64::MANTISSA_DIGITS;
        match *value {
            PropertyValue::Real(real) => real.into(),
            PropertyValue::Integer(integer) if integer.unsigned_abs() <= EXACT => {
                (integer as f64).into()
            }
            PropertyValue::Bool(flag) => if flag { "TRUE" } else { "FALSE" }.into(),
            _ => value.to_string().into(),
        }
    }
}

/// The reasons why values have no number, each once.
#[derive(Default)]
pub struct UnitWarnings(BTreeSet<String>);

impl UnitWarnings {
    /// Starts with what is wrong with the units that the model assigns.
    pub fn of(units: &Units) -> Self {
        Self(units.warnings().map(str::to_owned).collect())
    }

    pub fn add(&mut self, error: &Error) {
        self.0.insert(error.to_string());
    }

    pub fn print(&self, file: &Path) {
        const SHOWN: usize = 10;
        let file = display_name(file);
        for cause in self.0.iter().take(SHOWN) {
            warning(format_args!(
                "{file}: {cause}; values that depend on this are left empty"
            ));
        }
        if self.0.len() > SHOWN {
            let rest = counted(self.0.len() - SHOWN, "more warning");
            warning(format_args!("{file}: {rest} of this kind"));
        }
    }
}
