//! What changed between the releases of a family and cannot be worked out, read from a TOML file.
//!
//! ```toml
//! format = 1
//! unrelated = ["door.colour"]
//!
//! [entities]
//! gate = "door"
//!
//! [attributes]
//! "door.label" = "name"
//!
//! [items]
//! "finish.VARNISH" = "VARNISHED"
//!
//! [inverses."part.links"]
//! links = "link"
//! fixings = "fixing"
//!
//! [forms]
//! date_form = ["door.fitted"]
//!
//! [core]
//! door = ["height"]
//!
//! [only.draft_2]
//! unrelated = ["door.hinge"]
//! attributes = { "door.height" = "clear_height" }
//! ```
//!
//! docs/all-releases.md says what each key means. Entities go by their newest names throughout.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use express_parser::{Diagnostic, FileId, Span};
use serde::Deserialize;
use toml::Spanned;

use super::merged::Release;
use crate::annotations::{read_document, span};

type Text = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(default)]
    core: BTreeMap<Text, Vec<Text>>,
    #[serde(default)]
    unrelated: Vec<Text>,
    #[serde(default)]
    entities: BTreeMap<Text, String>,
    #[serde(default)]
    attributes: BTreeMap<Text, String>,
    #[serde(default)]
    items: BTreeMap<Text, String>,
    #[serde(default)]
    inverses: BTreeMap<Text, BTreeMap<String, String>>,
    #[serde(default)]
    forms: BTreeMap<String, Vec<Text>>,
    /// By the name of a schema.
    #[serde(default)]
    only: BTreeMap<String, OneRelease>,
}

/// What holds for one release, and is ignored while that is not in the family.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct OneRelease {
    #[serde(default)]
    unrelated: Vec<Text>,
    #[serde(default)]
    attributes: BTreeMap<Text, String>,
}

/// One entry, about a declaration or about a `member` of it.
pub(crate) struct Entry<T> {
    pub owner: String,
    /// Empty for an entry about the declaration itself.
    pub member: String,
    pub value: T,
    pub place: Span,
    /// The name of the one schema that it holds for, or nothing if it holds for all.
    pub release: String,
    /// An entry that no release has a use for is a mistake.
    used: AtomicBool,
}

impl<T> Entry<T> {
    /// Notes that the entry has applied, and gives its value.
    pub fn apply(&self) -> &T {
        self.used.store(true, Ordering::Relaxed);
        &self.value
    }

    pub fn is_about(&self, owner: &str, member: &str) -> bool {
        self.owner.eq_ignore_ascii_case(owner) && self.member.eq_ignore_ascii_case(member)
    }
}

/// The annotation of a family.
#[derive(Default)]
pub(crate) struct Annotation {
    /// The entities and the attributes that are compiled without the feature.
    pub core: Vec<Entry<()>>,
    pub core_attributes: Vec<Entry<()>>,
    /// Attributes that went, and that are not the new ones in their places.
    pub unrelated: Vec<Entry<()>>,
    /// Old names, each with the new one.
    pub entities: Vec<Entry<String>>,
    pub attributes: Vec<Entry<String>>,
    pub items: Vec<Entry<String>>,
    /// Inverse attributes that were split, each with the name and the entity of its parts.
    pub inverses: Vec<Entry<BTreeMap<String, String>>>,
    /// Attributes whose type changed form, each with the name of the enum of the forms.
    pub forms: Vec<Entry<String>>,
}

impl Annotation {
    pub fn read(text: &str, file: FileId, releases: &[Release]) -> Result<Self, Diagnostic> {
        let document: Document = read_document(text, file)?;
        let bare = |names: Vec<Text>| names.into_iter().map(|name| (name, ()));
        let forms = (document.forms.into_iter())
            .flat_map(|(name, members)| members.into_iter().map(move |it| (it, name.clone())));
        let core_attributes = document.core.iter().flat_map(|(entity, attributes)| {
            let path = move |it: &Text| Text::new(it.span(), format!("{entity}.{it}"));
            attributes.iter().map(path)
        });
        let mut annotation = Self {
            core_attributes: entries(bare(core_attributes.collect()), file, true)?,
            core: entries(bare(document.core.into_keys().collect()), file, false)?,
            unrelated: entries(bare(document.unrelated), file, true)?,
            entities: entries(document.entities, file, false)?,
            attributes: entries(document.attributes, file, true)?,
            items: entries(document.items, file, true)?,
            inverses: entries(document.inverses, file, true)?,
            forms: entries(forms, file, true)?,
        };
        for (name, only) in document.only {
            let mut schemas = releases.iter().map(|it| &it.schema.name);
            if let Some(release) = schemas.find(|it| it.eq_ignore_ascii_case(&name)) {
                (annotation.unrelated).extend(entries(bare(only.unrelated), file, true)?);
                for entry in entries(only.attributes, file, true)? {
                    let release = release.clone();
                    annotation.attributes.push(Entry { release, ..entry });
                }
            }
        }
        Ok(annotation)
    }

    /// An error for each entry that has not applied.
    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        let renamed = "no release has the old name in place of the new one";
        let not_added = "no entity of this name adds such an attribute";
        (unused(&self.core, "no release has this entity"))
            .chain(unused(&self.core_attributes, not_added))
            .chain(unused(
                &self.unrelated,
                "no new attribute takes the place of this one",
            ))
            .chain(unused(&self.entities, renamed))
            .chain(unused(&self.attributes, renamed))
            .chain(unused(&self.items, renamed))
            .chain(unused(
                &self.inverses,
                "no release has this inverse without its parts",
            ))
            .chain(unused(&self.forms, not_added))
    }
}

fn entries<T>(
    pairs: impl IntoIterator<Item = (Text, T)>,
    file: FileId,
    has_member: bool,
) -> Result<Vec<Entry<T>>, Diagnostic> {
    let entry = |(key, value): (Text, T)| {
        let (place, key) = (span(file, key.span()), key.into_inner());
        let (owner, member) = match key.split_once('.') {
            Some(parts) if has_member => parts,
            None if has_member => {
                return Err(Diagnostic::error(format!("`{key}` names no member"))
                    .with_label(place, "write it as \"Declaration.Member\", in quotes"));
            }
            _ => (key.as_str(), ""),
        };
        Ok(Entry {
            owner: owner.to_owned(),
            member: member.to_owned(),
            value,
            place,
            release: String::new(),
            used: AtomicBool::new(false),
        })
    };
    pairs.into_iter().map(entry).collect()
}

fn unused<T>(entries: &[Entry<T>], cause: &str) -> impl Iterator<Item = Diagnostic> {
    let unused = entries
        .iter()
        .filter(|entry| !entry.used.load(Ordering::Relaxed));
    unused.map(move |entry| {
        Diagnostic::error("this entry applies to no release").with_label(entry.place, cause)
    })
}
