//! The entity names that an IDS may use for each release, and what they stand for.

use std::sync::OnceLock;

use ifc_model::Release;
use ifc_model::reflect::{EntityInfo, SchemaInfo};

use super::constraint::Constraint;

/// What one entity name of an IDS selects.
pub struct Class {
    /// In upper case.
    pub name: String,
    pub entity: EntityInfo,
    /// The entity that the instance's type object must be of. Only IFC2X3 has such classes.
    pub type_entity: Option<EntityInfo>,
}

pub struct Catalog {
    pub release: Release,
    /// Sorted by name. Abstract entities are among them.
    pub classes: Vec<Class>,
}

impl Catalog {
    pub fn all() -> &'static [Self] {
        static ALL: OnceLock<Vec<Catalog>> = OnceLock::new();
        let catalog = |release: Release| Self {
            release,
            classes: classes(release.schema()),
        };
        ALL.get_or_init(|| Release::all().map(catalog).collect())
    }

    /// The classes that a name admits, abstract ones too.
    pub fn admitted_by<'c>(&'c self, name: &Constraint) -> Vec<&'c Class> {
        let mut classes = match name.literals() {
            [] => Vec::from_iter(&self.classes),
            literals => literals
                .iter()
                .flat_map(|it| self.named(&it.text))
                .collect(),
        };
        classes.retain(|class| name.admits_text(&class.name));
        classes
    }

    /// More than one if the occurrences of a mapped name can be of several entities.
    pub fn named(&self, name: &str) -> &[Class] {
        let start = self.classes.partition_point(|class| *class.name < *name);
        let count = self.classes[start..].partition_point(|class| class.name == name);
        &self.classes[start..][..count]
    }
}

/// The classes of any schema, sorted by name.
pub fn classes(schema: SchemaInfo) -> Vec<Class> {
    let mut classes = Vec::from_iter(schema.entities().map(|entity| Class {
        name: entity.name().to_ascii_uppercase(),
        entity,
        type_entity: None,
    }));
    if let [Ok(old), Ok(new)] = ["ifc2x3", "ifc4"].map(str::parse::<Release>)
        && old.schema() == schema
    {
        classes.extend(
            new.schema()
                .entities()
                .flat_map(|entity| mapped(entity, schema)),
        );
    }
    tiny_sort::stable::sort_by(&mut classes, |a, b| a.name.cmp(&b.name));
    classes
}

/// IFC2X3 has no `IfcAirTerminal`, but an `IfcFlowTerminal` that is typed by an
/// `IfcAirTerminalType`, and an IDS uses IFC4's name for that pair. The published table of these
/// pairs follows from the schemas: the occurrence is the nearest supertype that IFC2X3 has.
fn mapped(newer: EntityInfo, old: SchemaInfo) -> Vec<Class> {
    if newer.is_abstract() || old.entity(newer.name()).is_some() {
        return Vec::new();
    }
    let Some(type_entity) = old.entity(&format!("{}Type", newer.name())) else {
        return Vec::new();
    };
    let known = newer.lineage().filter_map(|it| old.entity(it.name()));
    let mut occurrences = Vec::from_iter(known.last());
    let mut classes = Vec::new();
    while let Some(entity) = occurrences.pop() {
        occurrences.extend(entity.subtypes());
        classes.push(Class {
            name: newer.name().to_ascii_uppercase(),
            entity,
            type_entity: Some(type_entity),
        });
    }
    classes
}
