//! The newest names of entities, attributes and items, from the annotation of the common module.

use crate::common::annotation::{Annotation, Entry};
use crate::ir::{EntityId, Schema};

#[derive(Clone, Copy)]
pub(super) struct Renames<'a>(pub &'a Annotation);

fn renamed<'a>(entries: &'a [Entry<String>], owner: &str, member: &str) -> Option<&'a str> {
    let entry = entries.iter().find(|it| it.is_about(owner, member))?;
    Some(&entry.value)
}

impl<'a> Renames<'a> {
    pub fn entity(self, name: &'a str) -> &'a str {
        renamed(&self.0.entities, name, "").unwrap_or(name)
    }

    /// A rename holds for the subtypes of its entity too, wherever they lack the new name.
    pub fn attribute(self, schema: &'a Schema, entity: EntityId, name: &'a str) -> &'a str {
        let applies = |entry: &&Entry<String>| {
            let is_owner = |&id: &EntityId| {
                entry
                    .owner
                    .eq_ignore_ascii_case(self.entity(&schema[id].name))
            };
            entry.member.eq_ignore_ascii_case(name)
                && schema[entity].lineage.iter().any(is_owner)
                && schema.member(entity, &entry.value).is_none()
        };
        self.0
            .attributes
            .iter()
            .find(applies)
            .map_or(name, |it| &it.value)
    }

    pub fn item(self, enumeration: &str, item: &'a str) -> &'a str {
        renamed(&self.0.items, enumeration, item).unwrap_or(item)
    }
}
