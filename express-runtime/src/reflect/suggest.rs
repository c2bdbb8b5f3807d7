//! Lookups that fail on an unknown name, and suggest what was meant.

use super::{AttributeInfo, EntityInfo, SchemaInfo};
use crate::finding::Printable;
use crate::{Error, ErrorKind, Result};

const MOST: usize = 3;

/// `; did you mean X or Y?` for the candidates nearest to `name`, or nothing if none is near.
#[inline]
pub fn did_you_mean(name: &str, candidates: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let name = name.to_lowercase();
    let tolerance = (name.chars().count() / 4).max(1);
    let mut near = Vec::from_iter(candidates.into_iter().filter_map(|candidate| {
        let lower = candidate.as_ref().to_lowercase();
        let distance = strsim::osa_distance(&name, &lower);
        // A name that is only part of a candidate ranks behind every misspelling.
        let is_part = name.len() >= 4 && lower.contains(&name);
        (distance <= tolerance || is_part).then(|| (distance, candidate.as_ref().to_owned()))
    }));
    tiny_sort::stable::sort(&mut near);
    near.dedup();
    let nearest = near.iter().take_while(|other| other.0 == near[0].0);
    let names = Vec::from_iter(nearest.take(MOST).map(|(_, name)| name.as_str()));
    if names.is_empty() {
        String::new()
    } else {
        format!("; did you mean {}?", names.join(" or "))
    }
}

impl SchemaInfo {
    /// Like [`entity`](Self::entity), but an unknown name is an error.
    ///
    /// # Errors
    ///
    /// If the schema has no such entity. The message suggests similar names.
    #[inline]
    pub fn try_entity(self, name: &str) -> Result<EntityInfo> {
        self.entity(name).ok_or_else(|| {
            let hint = did_you_mean(name, self.entities().map(EntityInfo::name));
            let message = format!("{} has no entity {}{hint}", self.name(), Printable(name));
            Error::new(ErrorKind::NotFound, message)
        })
    }
}

impl EntityInfo {
    /// Like [`attribute`](Self::attribute), but an unknown name is an error.
    ///
    /// # Errors
    ///
    /// If the entity has no such attribute. The message suggests similar names.
    #[inline]
    pub fn try_attribute(self, name: &str) -> Result<AttributeInfo> {
        let names = || self.attributes().map(AttributeInfo::name);
        self.attribute(name)
            .ok_or_else(|| no_attribute(self.schema(), self.name(), name, names()))
    }
}

/// The error for an attribute that `owner` lacks, given the names of those that it has.
#[inline]
pub(crate) fn no_attribute(
    schema: SchemaInfo,
    owner: &str,
    name: &str,
    known: impl Iterator<Item = &'static str>,
) -> Error {
    let (owner, hint) = (Printable(owner), did_you_mean(name, known));
    let message = format!(
        "{owner} has no attribute {} in {}{hint}",
        Printable(name),
        schema.name()
    );
    Error::new(ErrorKind::NotFound, message)
}
