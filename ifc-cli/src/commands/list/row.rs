//! What is listed of one element.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use ifc_model::Store;
use ifc_model::any::{IfcObject, IfcObjectDefinition, IfcObjectDefinitionView, IfcProduct};
use ifc_model::element::{Classification, Property, PropertySet, PropertyValue, Units};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::column::{Column, is_called};
use crate::output::{Object, PropertyJson, UnitWarnings};

/// Reads values in the units that were asked for, and keeps the warnings.
pub struct Reader {
    /// `None` for the file's units.
    units: Option<Units>,
    warnings: Mutex<UnitWarnings>,
}

impl Reader {
    pub fn new(model: &Store, in_si: bool) -> Self {
        let units = in_si.then(|| Units::of(model));
        let warnings = Mutex::new(units.as_ref().map(UnitWarnings::of).unwrap_or_default());
        Self { units, warnings }
    }

    pub fn row<'m>(&self, object: IfcObjectDefinitionView<'m>) -> Row<'_, 'm> {
        Row {
            reader: self,
            object,
            sets: OnceCell::new(),
        }
    }

    pub fn print_warnings(&self, file: &Path) {
        self.warnings().print(file);
    }

    fn warnings(&self) -> MutexGuard<'_, UnitWarnings> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn value(&self, property: Property<'_>) -> PropertyValue {
        let Some(units) = &self.units else {
            return property.in_file_units();
        };
        property.in_si(units).unwrap_or_else(|error| {
            self.warnings().add(&error);
            property.in_si_or_unset(units)
        })
    }
}

pub struct Row<'a, 'm> {
    reader: &'a Reader,
    object: IfcObjectDefinitionView<'m>,
    sets: OnceCell<Vec<PropertySet<'m>>>,
}

impl<'a, 'm> Row<'a, 'm> {
    pub fn number(&self) -> u64 {
        self.object.number()
    }

    /// The cell of a table or of CSV.
    pub fn value(&self, column: &Column) -> PropertyValue {
        let text = |text: Option<&str>| text.map_or(PropertyValue::Unset, Into::into);
        match column {
            Column::Id => self.number().to_string().into(),
            Column::GlobalId => text(self.object.global_id().ok()),
            Column::Entity => self.object.entity_name().into(),
            Column::Name => text(self.object.name()),
            Column::Type | Column::Container | Column::Storey => match self.related(column) {
                Some(it) => it.name().map_or_else(|| it.to_string().into(), Into::into),
                None => PropertyValue::Unset,
            },
            Column::Materials => PropertyValue::List(self.materials().map(Into::into).collect()),
            Column::Classifications => {
                let classifications = self.object.classifications().into_iter();
                let code =
                    |it: Classification<'_>| text(it.code().or(it.name()).or(it.system_name()));
                PropertyValue::List(classifications.map(code).collect())
            }
            Column::Properties => {
                let all = self
                    .sets()
                    .iter()
                    .flat_map(|set| set.properties().iter().map(move |it| (set, it)));
                let worded = |(set, it): (&PropertySet<'_>, &Property<'_>)| {
                    format!("{}.{}: {}", set.label(), it.name(), self.reader.value(*it)).into()
                };
                PropertyValue::List(all.map(worded).collect())
            }
            Column::Attribute(name) => {
                let attribute = Property::of_attribute(self.object, name);
                attribute.map_or(PropertyValue::Unset, |it| self.reader.value(it))
            }
            Column::Property { set, name } => {
                let mut sets = self.sets().iter().filter(|it| is_called(it, set));
                let property = sets.find_map(|set| set.get(name));
                property.map_or(PropertyValue::Unset, |it| self.reader.value(it))
            }
        }
    }

    /// The values for a condition. A name with a `*` may have several.
    pub fn values(&self, column: &Column) -> Vec<PropertyValue> {
        if !matches!(column, Column::Property { .. }) {
            return vec![self.value(column)];
        }
        let properties = (self.sets().iter()).flat_map(|set| {
            set.properties()
                .iter()
                .filter(|it| column.matches(set, it.name()))
        });
        properties.map(|it| self.reader.value(*it)).collect()
    }

    pub fn into_json(self, columns: &'a [Column]) -> impl Serialize {
        Json { row: self, columns }
    }

    fn sets(&self) -> &[PropertySet<'m>] {
        self.sets.get_or_init(|| self.object.property_sets())
    }

    fn materials(&self) -> impl Iterator<Item = &'m str> {
        self.object
            .materials()
            .into_iter()
            .filter_map(|it| it.name().ok())
    }

    /// The type, the container or the storey.
    fn related(&self, column: &Column) -> Option<IfcObjectDefinitionView<'m>> {
        let object = self.object;
        Some(match column {
            Column::Type => object
                .downcast::<IfcObject>()?
                .type_object()?
                .upcast::<IfcObjectDefinition>(),
            Column::Container => object
                .downcast::<IfcProduct>()?
                .container()?
                .upcast::<IfcObjectDefinition>(),
            _ => object.storey()?.upcast::<IfcObjectDefinition>(),
        })
    }
}

struct Json<'a, 'm> {
    row: Row<'a, 'm>,
    columns: &'a [Column],
}

impl Serialize for Json<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (row, mut map) = (&self.row, serializer.serialize_map(None)?);
        for column in self.columns {
            map.serialize_key(&format_args!("{column}"))?;
            match column {
                Column::Id => map.serialize_value(&row.number())?,
                Column::Type | Column::Container | Column::Storey => {
                    let related = row.related(column);
                    map.serialize_value(&related.map(|it| it.number()))?;
                    map.serialize_entry(
                        &format_args!("{column}_name"),
                        &related.and_then(|it| it.name()),
                    )?;
                }
                Column::Classifications => {
                    let fields = |it: Classification<'_>| {
                        let fields = [
                            ("system", it.system_name()),
                            ("code", it.code()),
                            ("name", it.name()),
                        ];
                        Object::from_iter(
                            fields.map(|(key, value)| (key, value.map(str::to_owned))),
                        )
                    };
                    map.serialize_value(&Vec::from_iter(
                        row.object.classifications().into_iter().map(fields),
                    ))?;
                }
                Column::Properties => {
                    let sets = row.sets().iter().map(|set| {
                        let properties = set.properties().iter();
                        let values =
                            properties.map(|it| (it.name(), PropertyJson(row.reader.value(*it))));
                        (set.label(), Object::from_iter(values))
                    });
                    map.serialize_value(&Object::from_iter(sets))?;
                }
                _ => map.serialize_value(&PropertyJson(row.value(column)))?,
            }
        }
        map.end()
    }
}
