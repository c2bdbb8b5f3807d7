//! The releases of IFC that this crate knows, and which one a file is in.

use std::fmt;
use std::str::FromStr;

use express_runtime::family::Opening;

use crate::generated::RELEASES;
use crate::reflect::SchemaInfo;
use crate::{Error, ErrorKind, Result};

/// One release, as `schemas.toml` describes it. Names are in upper case.
pub(crate) struct Entry {
    /// The name of its module and of its cargo feature.
    pub feature: &'static str,
    /// Its names in a header. A new file gets the first.
    pub identifiers: &'static [&'static str],
    /// The names of releases that are read as this one. One may end in `*`.
    pub near: &'static [&'static str],
    /// `None` if its feature is off.
    pub schema: Option<fn() -> SchemaInfo>,
}

impl Entry {
    fn is_near(&self, name: &str) -> bool {
        self.near.iter().any(|near| {
            near.strip_suffix('*')
                .map_or(*near == name, |start| name.starts_with(start))
        })
    }

    fn enabled(&'static self) -> Result<Release> {
        self.schema.map(|schema| Release { entry: self, schema: schema() }).ok_or_else(|| {
            let (name, feature) = (self.identifiers[0], self.feature);
            let message = format!("{name} is switched off in this build; enable the `{feature}` feature of ifc-model");
            Error::new(ErrorKind::Schema, message)
        })
    }
}

/// A release of IFC whose cargo feature is on.
///
/// `FromStr` takes the name of its module or any name that a header may give for it, in any case.
#[derive(Clone, Copy)]
pub struct Release {
    entry: &'static Entry,
    schema: SchemaInfo,
}

impl Release {
    /// All of them, in the order of `schemas.toml`.
    pub fn all() -> impl Iterator<Item = Self> {
        RELEASES.iter().filter_map(|entry| entry.enabled().ok())
    }

    /// The name of its module and of its cargo feature, such as `ifc4x3`.
    pub fn name(self) -> &'static str {
        self.entry.feature
    }

    /// Its name in a header, such as `IFC4X3_ADD2`. This is also what `Display` writes.
    pub fn identifier(self) -> &'static str {
        self.entry.identifiers[0]
    }

    /// What its schema declares.
    pub fn schema(self) -> SchemaInfo {
        self.schema
    }

    pub(crate) fn of(schema: SchemaInfo) -> Option<Self> {
        Self::all().find(|release| release.schema() == schema)
    }

    /// Like `parse`, with an error that says how to read the file all the same.
    pub(crate) fn named_in_file(name: &str) -> Result<Self> {
        name.parse().map_err(|error: Error| {
            let message = format!("{error}. To read the file as another release, {HOW_TO_CHOOSE}");
            Error::new(error.kind(), message)
        })
    }

    /// The release to read a file by. Notes a warning if the header names another.
    pub(crate) fn choose(opening: &mut Opening) -> Result<Self> {
        let names = Vec::from_iter(opening.schema_names().map(str::to_ascii_uppercase));
        let known = names.iter().find(|name| name.parse::<Self>().is_ok());
        let Some(name) = opening
            .schema_override()
            .or(known.or(names.first()).map(String::as_str))
        else {
            let message = format!(
                "the header names no schema; {HOW_TO_CHOOSE} with one of {}",
                known_names()
            );
            return Err(Error::new(ErrorKind::Schema, message));
        };
        let release = match opening.schema_override() {
            Some(_) => name.parse()?,
            None => Self::named_in_file(name)?,
        };
        if !names
            .iter()
            .any(|name| release.entry.identifiers.contains(&name.as_str()))
        {
            let why = if opening.schema_override().is_some() {
                "as asked"
            } else {
                "the nearest release"
            };
            let message = format!(
                "the header names {}; the file is read as {release}, {why}",
                names
                    .first()
                    .map_or("no schema".to_owned(), |name| shown(name))
            );
            opening.note_on_schema(crate::checks::SCHEMA_NAME, message);
            if opening.schema_override().is_some() {
                opening.rename_schema(release.identifier());
            }
        }
        Ok(release)
    }
}

const HOW_TO_CHOOSE: &str = "use --schema (in a program, ReadOptions::schema)";

fn known_names() -> String {
    Vec::from_iter(RELEASES.iter().map(|entry| entry.identifiers[0])).join(", ")
}

/// A name from a file, fit for a message.
fn shown(name: &str) -> String {
    name.chars().take(80).flat_map(char::escape_debug).collect()
}

impl FromStr for Release {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let upper = name.trim().to_ascii_uppercase().replace(' ', "");
        let is_exact = |entry: &&Entry| {
            entry.identifiers.contains(&upper.as_str())
                || entry.feature.eq_ignore_ascii_case(&upper)
        };
        let entry = RELEASES
            .iter()
            .find(is_exact)
            .or_else(|| RELEASES.iter().find(|entry| entry.is_near(&upper)));
        let unknown = || {
            let what = if upper.starts_with("IFC") {
                "is no supported release of IFC"
            } else {
                "is not IFC"
            };
            let message = format!(
                "the schema {} {what}; the releases are {}",
                shown(name),
                known_names()
            );
            Error::new(ErrorKind::Schema, message)
        };
        entry.ok_or_else(unknown)?.enabled()
    }
}

impl PartialEq for Release {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Release {}

impl std::hash::Hash for Release {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.identifier())
    }
}

impl fmt::Debug for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
