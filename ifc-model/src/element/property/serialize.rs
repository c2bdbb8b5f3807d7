//! `Serialize` for the borrowed forms of properties.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Property, PropertySet};

/// The fields are `id`, `name`, `kind`, `type` (that of its last plain value) and `value`, which is
/// in the file's units. For SI units, serialize the result of [`Property::in_si`].
impl Serialize for Property<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Property", 5)?;
        fields.serialize_field("id", &self.instance().number())?;
        fields.serialize_field("name", self.name())?;
        fields.serialize_field("kind", &self.kind())?;
        fields.serialize_field("type", &self.scalars().last().and_then(|it| it.type_name()))?;
        fields.serialize_field("value", &self.in_file_units())?;
        fields.end()
    }
}

/// The fields are `id`, `entity`, `name` and `properties`.
impl Serialize for PropertySet<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("PropertySet", 4)?;
        fields.serialize_field("id", &self.instance().number())?;
        fields.serialize_field("entity", self.instance().entity_name())?;
        fields.serialize_field("name", &self.name())?;
        fields.serialize_field("properties", self.properties())?;
        fields.end()
    }
}
