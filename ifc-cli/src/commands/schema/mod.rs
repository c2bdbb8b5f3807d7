//! `ifc schema`

mod declaration;
mod set;
mod text;

use std::io::Write;

use anyhow::{Result, anyhow};
use ifc_model::reflect::did_you_mean;
use ifc_model::{Release, pset};
use serde::Serialize;

use self::declaration::Declaration;
use crate::output::{Format, Out, write_json};
use crate::status::Status;

/// Print what a release declares: an entity, a type, a global rule or a property set
#[derive(clap::Args)]
pub struct Args {
    /// An entity, a type, a global rule or a standard property set, in any case [default: list all names]
    name: Option<String>,
    /// ifc2x3, ifc4 or ifc4x3 [default: the newest that has the name]
    #[arg(long, alias = "schema")]
    release: Option<Release>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Serialize)]
struct Index {
    schema: &'static str,
    entities: Vec<&'static str>,
    types: Vec<&'static str>,
    rules: Vec<&'static str>,
    property_sets: Vec<&'static str>,
}

impl Index {
    fn new(release: Release) -> Self {
        let schema = release.schema();
        Self {
            schema: release.identifier(),
            entities: schema.entities().map(|entity| entity.name()).collect(),
            types: schema.named_types().filter_map(|ty| ty.name()).collect(),
            rules: schema.global_rules().collect(),
            property_sets: pset::definitions(release)
                .iter()
                .map(|set| set.name())
                .collect(),
        }
    }

    fn names(self) -> Vec<&'static str> {
        [self.entities, self.types, self.rules, self.property_sets].concat()
    }
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let mut out = Out::stdout();
        match (&self.name, self.format) {
            (Some(name), Format::Text) => text::write(&mut out, &self.find(name)?)?,
            (Some(name), Format::Json) => write_json(&mut out, &self.find(name)?)?,
            (None, Format::Text) => writeln!(out, "{}", self.index()?.names().join("\n"))?,
            (None, Format::Json) => write_json(&mut out, &self.index()?)?,
        }
        out.flush()?;
        Ok(Status::Fine)
    }

    /// The releases to look in, oldest first.
    fn releases(&self) -> impl Iterator<Item = Release> {
        Release::all().filter(|&release| self.release.is_none_or(|chosen| chosen == release))
    }

    fn index(&self) -> Result<Index> {
        let newest = self.releases().last();
        newest
            .map(Index::new)
            .ok_or_else(|| anyhow!("this build has no release"))
    }

    fn find(&self, name: &str) -> Result<Declaration> {
        let found = self
            .releases()
            .filter_map(|release| Declaration::find(release, name));
        found.last().ok_or_else(|| {
            let having = Release::all().filter(|&other| Declaration::find(other, name).is_some());
            let hint = match Vec::from_iter(having.map(Release::name)).join(" or ") {
                others if !others.is_empty() => format!("; try --release {others}"),
                _ => self.suggestion(name),
            };
            let scope = self.release.map_or("IFC", Release::identifier);
            anyhow!("{scope} has no entity, type, rule or property set {name}{hint}")
        })
    }

    fn suggestion(&self, name: &str) -> String {
        let lower = name.to_ascii_lowercase();
        let has_prefix = ["ifc", "pset", "qto"]
            .iter()
            .any(|it| lower.starts_with(it));
        let names = Vec::from_iter(
            self.releases()
                .flat_map(|release| Index::new(release).names()),
        );
        let with_prefix = (!has_prefix).then(|| did_you_mean(&format!("Ifc{name}"), &names));
        with_prefix
            .filter(|hint| !hint.is_empty())
            .unwrap_or_else(|| did_you_mean(name, &names))
    }
}
