//! The names of fields and accessors.

use std::collections::HashMap;

use super::{Namespace, snake};
use crate::ir::{AttributeId, Schema};

/// Methods that every view must keep, and those of the prelude's traits, to which an inherited
/// accessor of the same name would lose.
const RESERVED: &[&str] = &[
    "clone",
    "clone_from",
    "clone_into",
    "downcast",
    "eq",
    "instance",
    "into",
    "ne",
    "to_owned",
    "to_string",
    "try_into",
    "upcast",
];

/// The field and the method for an attribute, if no other attribute has taken that name.
pub(crate) fn accessor(attribute: &str) -> String {
    match snake(attribute) {
        name if RESERVED.contains(&name.as_str()) => name + "_",
        name => name,
    }
}

/// For each entity, the name of each member by its first declaration.
///
/// Where two members have one name, the first keeps it and the second takes the name of its
/// entity as a prefix. So a member has the name it has in the first supertype, unless renamed.
pub(super) fn name_members(schema: &Schema) -> Vec<HashMap<AttributeId, String>> {
    let plain: Vec<String> = (schema.attributes.iter())
        .map(|attribute| accessor(&attribute.name))
        .collect();
    let names = schema.entities.iter().map(|entity| {
        let mut namespace = Namespace::reserving(&["instance_id"]);
        let names = entity.members.iter().map(|member| {
            let mut name = plain[member.current.0].clone();
            if namespace.has(&name) {
                name = snake(&format!(
                    "{}_{name}",
                    schema[schema[member.first].entity].name
                ));
            }
            (member.first, namespace.claim(name))
        });
        names.collect()
    });
    names.collect()
}
