//! `cargo xtask diff`

use std::path::{Path, PathBuf};

use anyhow::Result;
use express_codegen::Generator;
use express_codegen::diff::{Change, Diff};
use serde::Serialize;

use crate::catalog::Catalog;
use crate::output::{refused, say};
use crate::psets;

#[derive(clap::Args)]
pub struct Arguments {
    /// The schema before the change
    #[arg(value_name = "OLD.exp")]
    old: PathBuf,
    /// The schema after it
    #[arg(value_name = "NEW.exp")]
    new: PathBuf,
    /// Compare the property sets of two releases, given by their modules: `--psets ifc4 ifc4x3`
    #[arg(long)]
    psets: bool,
    /// Show this entity, type or property set only
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    /// How to print the changes
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
    Json,
}

#[derive(Serialize)]
struct Document<'a> {
    old: &'a str,
    new: &'a str,
    changes: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    declaration: &'a str,
    subject: String,
    part: Option<&'a str>,
    inherited_from: Option<&'a str>,
    change: String,
    description: &'a str,
    breaks_files: bool,
    breaks_code: bool,
}

impl<'a> From<&'a Change> for Row<'a> {
    fn from(change: &'a Change) -> Self {
        Self {
            declaration: &change.declaration,
            subject: change.subject.to_string(),
            part: change.part.as_deref(),
            inherited_from: change.inherited_from.as_deref(),
            change: change.action.to_string(),
            description: &change.description,
            breaks_files: change.breaks_files,
            breaks_code: change.breaks_code,
        }
    }
}

pub fn run(root: &Path, arguments: &Arguments) -> Result<()> {
    if arguments.psets {
        return compare_psets(root, arguments);
    }
    let [old, new] = [&arguments.old, &arguments.new].map(|path| Generator::new().file(path));
    let diff = Diff::new(&old, &new)
        .and_then(|diff| {
            arguments
                .entity
                .iter()
                .try_fold(diff, |diff, name| diff.only(name))
        })
        .map_err(|it| refused(&it, "nothing was compared"))?;
    match arguments.format {
        Format::Text => say(&diff),
        Format::Markdown => say(diff.to_markdown().trim_end()),
        Format::Json => {
            let changes = diff.changes().iter().map(Row::from).collect();
            say(serde_json::to_string_pretty(&Document {
                old: diff.old_name(),
                new: diff.new_name(),
                changes,
            })?);
        }
    }
    Ok(())
}

fn compare_psets(root: &Path, arguments: &Arguments) -> Result<()> {
    let [old, new] = [&arguments.old, &arguments.new].map(|it| it.to_string_lossy());
    let only = arguments.entity.as_deref();
    let diff = psets::diff::Diff::new(&Catalog::load(root)?, &old, &new, only)?;
    say(match arguments.format {
        Format::Text => diff.to_text(),
        Format::Markdown => diff.to_markdown(),
        Format::Json => serde_json::to_string_pretty(&diff)?,
    });
    Ok(())
}
