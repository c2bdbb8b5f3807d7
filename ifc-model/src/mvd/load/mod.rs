//! The first phase of a check: reads the mvdXML files, without looking at any schema.

mod concepts;
mod reader;
mod templates;
mod xml;

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Requirement;
use super::operator::Operator;
use super::problem::{Place, Problem, Problems};
use crate::Result;

/// All files that were loaded. Its parts name each other by position.
#[derive(Clone, Default)]
pub struct Library {
    pub templates: Vec<Template>,
    pub roots: Vec<Root>,
    pub concepts: Vec<Concept>,
    pub exchanges: Vec<Exchange>,
    /// The `applicableSchema` of each `ModelView`.
    pub schemas: Vec<Text>,
    pub template_ids: Uuids,
    pub concept_ids: Uuids,
    pub problems: Problems,
}

impl Library {
    /// Adds a file, or nothing of it.
    pub fn add(&mut self, file: &Path, bytes: &[u8]) -> Result<()> {
        let root = xml::parse(bytes)?;
        reader::Reader::new(self, file).document(&root);
        Ok(())
    }
}

/// Finds things by uuid, in any case.
#[derive(Clone, Default)]
pub struct Uuids(FxHashMap<String, Vec<(Place, usize)>>);

impl Uuids {
    /// Fails with the line of an earlier one of that uuid in the same file.
    fn insert(&mut self, uuid: &str, place: &Place, position: usize) -> Result<(), u64> {
        let known = self.0.entry(uuid.to_ascii_lowercase()).or_default();
        match known.last() {
            Some((earlier, _)) if Arc::ptr_eq(&earlier.file, &place.file) => Err(earlier.line),
            _ => {
                known.push((place.clone(), position));
                Ok(())
            }
        }
    }

    /// The one in the same file as `from`, else the one loaded last.
    pub fn find(&self, uuid: &str, from: Option<&Place>) -> Option<usize> {
        let known = self.0.get(&uuid.to_ascii_lowercase())?;
        let is_near = |place: &Place| from.is_some_and(|from| Arc::ptr_eq(&from.file, &place.file));
        let near = known.iter().find(|(place, _)| is_near(place));
        near.or(known.last()).map(|&(_, position)| position)
    }
}

/// The value of an XML attribute, with the place of its element.
#[derive(Clone)]
pub struct Text {
    pub text: String,
    pub place: Place,
}

#[derive(Clone)]
pub struct Template {
    pub uuid: String,
    pub name: String,
    pub place: Place,
    /// Its `applicableEntity`, or else that of the template around it.
    pub entities: Vec<String>,
    pub is_partial: bool,
    pub rules: Rules,
    pub subtemplates: Vec<usize>,
}

/// What a template or an `EntityRule` asks of an instance.
#[derive(Clone, Default)]
pub struct Rules {
    pub attributes: Vec<AttributeRule>,
    pub references: Vec<Reference>,
}

impl Rules {
    pub fn is_empty(&self) -> bool {
        self.attributes.is_empty() && self.references.is_empty()
    }
}

#[derive(Clone)]
pub struct Reference {
    pub uuid: Text,
    pub prefix: String,
}

/// What both kinds of rule have.
#[derive(Clone)]
pub struct Head {
    /// Of the attribute or the entity.
    pub name: String,
    pub id: Option<String>,
    pub constraints: Vec<Text>,
    pub place: Place,
}

#[derive(Clone)]
pub struct AttributeRule {
    pub head: Head,
    pub entities: Vec<EntityRule>,
}

#[derive(Clone)]
pub struct EntityRule {
    pub head: Head,
    pub rules: Rules,
}

#[derive(Clone)]
pub struct Root {
    pub name: String,
    pub entity: Text,
    pub applicability: Option<Usage>,
    pub concepts: Vec<usize>,
}

#[derive(Clone)]
pub struct Concept {
    pub uuid: String,
    pub name: String,
    pub root: usize,
    pub usage: Usage,
    pub demands: Vec<Demand>,
    pub base: Option<String>,
    pub overrides: bool,
}

/// A template with the rules on its rows.
#[derive(Clone)]
pub struct Usage {
    pub place: Place,
    pub template: Option<Text>,
    /// `None` for no `TemplateRules`, and for one with nothing in it.
    pub logic: Option<Logic>,
}

#[derive(Clone)]
pub enum Logic {
    Rule(Text),
    Group(Operator, Vec<Logic>),
    Broken(Problem),
}

/// A `Requirement` element.
#[derive(Clone)]
pub struct Demand {
    pub level: Result<Requirement, Problem>,
    /// The uuid of its exchange.
    pub exchange: Option<String>,
}

#[derive(Clone)]
pub struct Exchange {
    pub uuid: String,
    pub name: String,
}
