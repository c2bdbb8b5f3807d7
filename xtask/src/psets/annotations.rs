//! The annotation files of the definitions: corrections, and the Rust spelling of items.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

const FORMAT: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: u32,
    #[serde(default)]
    words: BTreeMap<String, String>,
    #[serde(default)]
    correction: Vec<Correction>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Correction {
    reason: String,
    fix: Fix,
    /// `Set`, `Set.Member` or an enumeration's name. A final `*` stands for any ending.
    at: Vec<String>,
}

/// What to do about a fault. docs/property-sets.md describes each.
#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Fix {
    Trim,
    DropEmptyClass,
    DropSchemaName,
    FreeTextType,
    AppliesTo(Vec<String>),
    NoTemplate,
    Template(String),
    DataType(String),
    TimeSeries,
    EnumerationName(String),
    ItemsFromConstants,
    RenameItem { from: String, to: String },
    DropRepeatedItems,
    OwnItems,
}

/// The annotations of one release. They remember which corrections were needed.
#[derive(Default)]
pub struct Annotations {
    pub words: BTreeMap<String, String>,
    fixes: Vec<(Fix, Vec<Target>)>,
}

struct Target {
    pattern: String,
    file: String,
    is_used: Cell<bool>,
}

impl Target {
    fn covers(&self, place: &str) -> bool {
        match self.pattern.strip_suffix('*') {
            Some(start) => place.starts_with(start),
            None => place
                .strip_prefix(&self.pattern)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.')),
        }
    }
}

impl Annotations {
    pub fn read(paths: impl IntoIterator<Item = PathBuf>) -> Result<Self> {
        let mut annotations = Self::default();
        for path in paths {
            let file = path.display().to_string();
            let text =
                std::fs::read_to_string(&path).with_context(|| format!("cannot read {file}"))?;
            annotations.add(&text, &file).context(file)?;
        }
        Ok(annotations)
    }

    fn add(&mut self, text: &str, file: &str) -> Result<()> {
        let document: Document = toml::from_str(text)?;
        ensure!(
            document.format == FORMAT,
            "it has format {}, and this release reads format {FORMAT}",
            document.format
        );
        self.words.extend(document.words);
        for Correction { reason, fix, at } in document.correction {
            ensure!(
                !reason.trim().is_empty(),
                "the correction at {} gives no reason",
                at.join(", ")
            );
            let target = |pattern| Target {
                pattern,
                file: file.to_owned(),
                is_used: Cell::new(false),
            };
            self.fixes.push((fix, at.into_iter().map(target).collect()));
        }
        Ok(())
    }

    /// What `pick` takes from the first correction at `place` that it accepts.
    pub fn find<'a, T>(&'a self, place: &str, pick: impl Fn(&'a Fix) -> Option<T>) -> Option<T> {
        self.fixes.iter().find_map(|(fix, targets)| {
            let picked = pick(fix)?;
            let target = targets.iter().find(|it| it.covers(place))?;
            target.is_used.set(true);
            Some(picked)
        })
    }

    /// A message for each place that has a correction but not its fault.
    pub fn unused(&self) -> impl Iterator<Item = String> {
        let targets = self.fixes.iter().flat_map(|(_, targets)| targets);
        targets.filter(|it| !it.is_used.get()).map(|it| {
            format!(
                "{}: a correction names {}, which does not have that fault",
                it.file, it.pattern
            )
        })
    }
}
