//! Where a schema's publisher documents each entity: the table `[documentation]` of an annotation.
//!
//! ```toml
//! [documentation]
//! url = "https://example.org/{section}/{lowercase_name}.html"
//!
//! [documentation.sections]
//! openings = ["door", "window"]
//! ```

use std::collections::{BTreeMap, HashMap};

use express_parser::{Diagnostic, FileId};
use serde::Deserialize;
use toml::Spanned;

use crate::annotations::span;

const NAME: &str = "{name}";
const LOWERCASE_NAME: &str = "{lowercase_name}";
const SECTION: &str = "{section}";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Annotation {
    url: Spanned<String>,
    #[serde(default)]
    sections: BTreeMap<Spanned<String>, Vec<String>>,
}

/// The address of each entity's page.
#[derive(Debug)]
pub(crate) struct Pages {
    pattern: String,
    /// By the entity's name in lower case.
    sections: HashMap<String, String>,
}

impl Pages {
    /// A name that the schema lacks is no error, since a patch may have removed the entity.
    pub fn new(annotation: Annotation, file: FileId) -> Result<Self, Diagnostic> {
        let is_plain = |text: &str| {
            let is_allowed = |c: char| c.is_ascii_graphic() && !"<>{}\"`\\".contains(c);
            text.chars().all(is_allowed)
        };
        let (place, pattern) = (
            span(file, annotation.url.span()),
            annotation.url.into_inner(),
        );
        let fixed = [NAME, LOWERCASE_NAME, SECTION]
            .iter()
            .fold(pattern.clone(), |rest, it| rest.replace(it, ""));
        if !is_plain(&fixed) || !(fixed.starts_with("https://") || fixed.starts_with("http://")) {
            return Err(Diagnostic::error("this is not the pattern of a web address")
                .with_label(place, "")
                .with_help(format!("start it with `https://`; it may hold `{NAME}`, `{LOWERCASE_NAME}` and `{SECTION}`")));
        }
        let mut sections = HashMap::new();
        for (section, entities) in annotation.sections {
            if !is_plain(section.get_ref()) {
                return Err(Diagnostic::error("this cannot be part of a web address")
                    .with_label(span(file, section.span()), ""));
            }
            sections.extend(
                entities
                    .iter()
                    .map(|it| (it.to_ascii_lowercase(), section.get_ref().clone())),
            );
        }
        Ok(Self { pattern, sections })
    }

    /// `None` if the pattern needs a section, and the entity is in none.
    pub fn of(&self, entity: &str) -> Option<String> {
        let lowercase = entity.to_ascii_lowercase();
        let address = self
            .pattern
            .replace(NAME, entity)
            .replace(LOWERCASE_NAME, &lowercase);
        match address.contains(SECTION) {
            true => Some(address.replace(SECTION, self.sections.get(&lowercase)?)),
            false => Some(address),
        }
    }
}
