//! What the definitions are checked against: the entities and types of their EXPRESS schema.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Result, ensure};
use express_parser::ast::{Declaration, Entity, TypeKind, Underlying};

use super::model::DataType;

/// The select of all types that a property may hold.
const VALUE: &str = "IfcValue";
/// A NUMBER before IFC 4.3 and an INTEGER since, but always used for whole numbers.
const COUNT: &str = "IfcCountMeasure";
/// Real numbers that have no unit.
const PLAIN_NUMBERS: [&str; 3] = ["IfcReal", "IfcRatioMeasure", "IfcNumericMeasure"];

/// The declarations of a schema, by their exact names.
pub struct Declarations {
    entities: HashMap<String, Entity>,
    types: HashMap<String, Underlying>,
}

impl Declarations {
    pub fn read(path: &Path) -> Result<Self> {
        let mut sources = express_parser::Sources::new();
        let file = sources.read(path)?;
        let parsed = express_parser::parse(&sources, file);
        ensure!(
            !parsed.has_errors(),
            "{0} has errors: see `cargo xtask lint {0}`",
            path.display()
        );
        let (mut entities, mut types) = (HashMap::new(), HashMap::new());
        for declaration in parsed
            .file
            .schemas
            .into_iter()
            .flat_map(|it| it.declarations)
        {
            let name = declaration.name().to_string();
            match declaration {
                Declaration::Entity(entity) => drop(entities.insert(name, entity)),
                Declaration::Type(ty) => drop(types.insert(name, ty.underlying)),
                _ => {}
            }
        }
        Ok(Self { entities, types })
    }

    pub fn has_entity(&self, name: &str) -> bool {
        self.entities.contains_key(name)
    }

    /// Whether `item` is a value of the enumerated attribute `attribute` of `entity`.
    pub fn has_item(&self, entity: &str, attribute: &str, item: &str) -> bool {
        let Some(entity) = self.entities.get(entity) else {
            return false;
        };
        let mut attributes = entity.explicit.iter();
        let Some(own) = attributes.find(|it| it.name.visible().to_string() == attribute) else {
            let mut supertypes = entity.subtype_of.iter();
            return supertypes.any(|it| self.has_item(&it.to_string(), attribute, item));
        };
        let TypeKind::Named(name) = &own.ty.kind else {
            return false;
        };
        matches!(self.types.get(&name.to_string()), Some(Underlying::Enumeration(it))
            if it.items.iter().any(|known| known.to_string() == item))
    }

    /// The type of that name, if a property can hold it.
    pub fn data_type(&self, name: &str) -> Option<DataType> {
        if !self.selects(VALUE, name) {
            return None;
        }
        let mut root = name.to_owned();
        let rust = loop {
            match self.types.get(&root)? {
                Underlying::Type(ty) => match &ty.kind {
                    TypeKind::Named(base) => root = base.to_string(),
                    TypeKind::Boolean => break "bool",
                    TypeKind::Logical => break "Logical",
                    TypeKind::Integer => break "i64",
                    TypeKind::Number if root == COUNT => break "i64",
                    TypeKind::Number | TypeKind::Real(_) => break "f64",
                    TypeKind::String(_) => break "String",
                    _ => break "PropertyValue",
                },
                _ => break "PropertyValue",
            }
        };
        let has_unit = rust == "f64" && !PLAIN_NUMBERS.contains(&root.as_str());
        Some(DataType {
            name: name.to_owned(),
            rust,
            measure: has_unit.then_some(root),
        })
    }

    fn selects(&self, select: &str, name: &str) -> bool {
        select == name
            || matches!(self.types.get(select), Some(Underlying::Select(it))
                if it.members.iter().any(|member| self.selects(&member.to_string(), name)))
    }
}
