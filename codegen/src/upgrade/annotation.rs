//! What an upgrade needs beyond the renames, read from a TOML file.
//!
//! ```toml
//! format = 1
//! releases = ["first", "second"]       # the schemas that it is written for; all if left out
//! neutral_item = "UNKNOWN"             # what a newly required enumeration gets
//! other_item = "OTHER"                 # what stands for an item that is gone
//! no_successor = ["telegram", "book.shelf"]
//! redundant = ["book.checksum"]        # attributes and types that may go without a loss
//!
//! [successors]                         # of entities, attributes, items and types
//! pamphlet = "book"
//! "pamphlet.heading" = "title"
//! "binding.STAPLED" = "SOFT"
//!
//! [defaults]                           # for newly required enumerations
//! "pamphlet.binding" = "SOFT"
//!
//! [properties]                         # where an attribute without a successor is kept
//! "book.weight" = "Shipping.Mass"
//!
//! [values]                             # functions that turn instances into plain values
//! iso_date = ["calendar_date"]
//!
//! [conversions]                        # functions, in their order, with what each covers
//! split_names = ["author.full_name", "author.surname"]
//! ```
//!
//! An attribute is named after the old entity or one of its supertypes, even if only the new entity
//! has it. `entity.*` stands for the attributes that the entity declares itself.

use std::cell::Cell;
use std::collections::BTreeMap;

use express_parser::{Diagnostic, FileId, Span};
use serde::Deserialize;
use toml::Spanned;

use crate::annotations::span;

type Key = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "format")]
    _format: u32,
    releases: Option<Vec<String>>,
    neutral_item: Option<String>,
    other_item: Option<String>,
    #[serde(default)]
    no_successor: Vec<Key>,
    #[serde(default)]
    redundant: Vec<Key>,
    #[serde(default)]
    successors: BTreeMap<Key, String>,
    #[serde(default)]
    defaults: BTreeMap<Key, String>,
    #[serde(default)]
    properties: BTreeMap<Key, String>,
    #[serde(default)]
    values: BTreeMap<Key, Vec<Key>>,
    #[serde(default)]
    conversions: BTreeMap<Key, Vec<Key>>,
}

pub(super) struct Annotation {
    releases: Option<Vec<String>>,
    pub neutral_item: Option<String>,
    pub other_item: Option<String>,
    pub no_successor: Table<()>,
    pub redundant: Table<()>,
    pub successors: Table<String>,
    pub defaults: Table<String>,
    pub properties: Table<String>,
    pub values: Table<Function>,
    pub conversions: Table<Function>,
}

/// The name of a hand-written function, after its position in the file.
pub(super) type Function = (usize, String);

/// Entries by their upper-case keys. Each remembers whether it was ever needed.
pub(super) struct Table<T>(BTreeMap<String, Entry<T>>);

struct Entry<T> {
    key: String,
    place: Span,
    value: T,
    is_used: Cell<bool>,
}

impl<T> Table<T> {
    fn new(file: FileId, entries: impl IntoIterator<Item = (Key, T)>) -> Result<Self, Diagnostic> {
        let mut table = BTreeMap::new();
        for (key, value) in entries {
            let entry = Entry {
                place: span(file, key.span()),
                key: key.into_inner(),
                value,
                is_used: Cell::new(false),
            };
            if let Some(first) = table.insert(entry.key.to_ascii_uppercase(), entry) {
                let error = Diagnostic::error(format!("`{}` is listed twice", first.key));
                return Err(error.with_label(first.place, ""));
            }
        }
        Ok(Self(table))
    }

    /// The entry for the first of the keys that has one.
    pub fn find(&self, keys: &[impl AsRef<str>]) -> Option<&T> {
        let entry = (keys.iter()).find_map(|key| self.0.get(&key.as_ref().to_ascii_uppercase()))?;
        entry.is_used.set(true);
        Some(&entry.value)
    }

    fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        let unused = self.0.values().filter(|entry| !entry.is_used.get());
        unused.map(|entry| {
            Diagnostic::error(format!("no upgrade needs the entry `{}`", entry.key))
                .with_label(entry.place, "")
                .with_help("check its spelling, or remove it")
        })
    }
}

impl Annotation {
    pub fn read(text: &str, file: FileId) -> Result<Self, Diagnostic> {
        let document: Document = crate::annotations::read_document(text, file)?;
        let listed = |keys: Vec<Key>| Table::new(file, keys.into_iter().map(|key| (key, ())));
        Ok(Self {
            releases: document.releases,
            neutral_item: document.neutral_item,
            other_item: document.other_item,
            no_successor: listed(document.no_successor)?,
            redundant: listed(document.redundant)?,
            successors: Table::new(file, document.successors)?,
            defaults: Table::new(file, document.defaults)?,
            properties: Table::new(file, document.properties)?,
            values: functions(file, document.values)?,
            conversions: functions(file, document.conversions)?,
        })
    }

    /// Whether upgrades from and to the schema of that name are wanted.
    pub fn is_for(&self, schema: &str) -> bool {
        (self.releases.as_ref())
            .is_none_or(|all| all.iter().any(|it| it.eq_ignore_ascii_case(schema)))
    }

    /// An error for each entry that covers no difference, which is most likely misspelt.
    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        (self.no_successor.unused())
            .chain(self.redundant.unused())
            .chain(self.successors.unused())
            .chain(self.defaults.unused())
            .chain(self.properties.unused())
            .chain(self.values.unused())
            .chain(self.conversions.unused())
    }
}

fn functions(file: FileId, listed: BTreeMap<Key, Vec<Key>>) -> Result<Table<Function>, Diagnostic> {
    let mut entries = Vec::new();
    for (name, covered) in listed {
        if syn::parse_str::<syn::Path>(name.get_ref()).is_err() {
            let error = format!("`{}` cannot be the name of a function", name.get_ref());
            return Err(Diagnostic::error(error).with_label(span(file, name.span()), ""));
        }
        let function = (name.span().start, name.into_inner());
        entries.extend(covered.into_iter().map(|key| (key, function.clone())));
    }
    Table::new(file, entries)
}
