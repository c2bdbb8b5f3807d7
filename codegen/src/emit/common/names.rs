//! The Rust name of everything in a common module.

use crate::common::merged::{Merged, Shape};
use crate::names::{Namespace, RESERVED_FILES, RESERVED_TYPES, accessor, camel, shouty, snake};

/// The names that go with an entity, an enumeration or a `SELECT`.
pub(super) struct TypeNames {
    pub owned: String,
    /// Empty for an enumeration.
    pub view: String,
    /// The stem of its file.
    pub module: String,
    /// Its constant in `ids.rs`.
    pub id: String,
}

pub(super) struct Names {
    pub entities: Vec<TypeNames>,
    pub enumerations: Vec<TypeNames>,
    pub selects: Vec<TypeNames>,
    /// For each member of each entity, the name of its accessor. Its constant is that in upper case.
    pub members: Vec<Vec<String>>,
}

impl Names {
    pub fn new(merged: &Merged) -> Self {
        let reserved = [RESERVED_TYPES, &["Version"]].concat();
        let mut types = Namespace::reserving(&reserved);
        let (mut modules, mut ids) = (Namespace::reserving(RESERVED_FILES), Namespace::default());
        let mut declare = |name: &str, noun: &str| TypeNames {
            owned: match camel(name) {
                name if reserved.contains(&name.as_str()) => types.claim(name + noun),
                name => types.claim(name),
            },
            view: String::new(),
            module: modules.claim(snake(name)),
            id: ids.claim(shouty(name)),
        };
        let mut entities =
            Vec::from_iter(merged.entities.iter().map(|it| declare(&it.name, "Entity")));
        let enumerations = merged
            .enumerations
            .iter()
            .map(|it| declare(&it.name, "Type"))
            .collect();
        let mut selects = Vec::from_iter(merged.selects.iter().map(|it| declare(&it.name, "Type")));
        for names in entities.iter_mut().chain(&mut selects) {
            names.view = types.claim_view(&names.owned);
        }
        let members = merged.entities.iter().map(|entity| {
            let mut namespace = Namespace::reserving(&["instance_id"]);
            entity
                .members
                .iter()
                .map(|it| namespace.claim(accessor(&it.name)))
                .collect()
        });
        Self {
            entities,
            enumerations,
            selects,
            members: members.collect(),
        }
    }

    /// The names of the entity, enumeration or `SELECT` that `shape` is.
    pub fn of(&self, shape: &Shape) -> &TypeNames {
        match *shape {
            Shape::Entity(entity) => &self.entities[entity],
            Shape::Enumeration(enumeration) => &self.enumerations[enumeration],
            Shape::Select(select) => &self.selects[select],
            _ => unreachable!("only declarations have names"),
        }
    }

    /// The types at the root of the module.
    pub fn exported(&self) -> impl Iterator<Item = &str> {
        let all = self
            .entities
            .iter()
            .chain(&self.enumerations)
            .chain(&self.selects);
        all.flat_map(|names| [names.owned.as_str(), names.view.as_str()])
    }
}
