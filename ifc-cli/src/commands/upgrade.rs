//! `ifc upgrade`

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use anyhow::{Result, bail};
use ifc_model::upgrade::{Note, UpgradeOptions, Upgraded};
use ifc_model::{Release, SaveOptions};
use serde::Serialize;

use crate::destination::{Destination, FileFormat};
use crate::input::{Input, display_name, is_stream, schema_name};
use crate::output::{Format, Out, Progress, Safe, counted, grouped, write_json};
use crate::status::Status;

/// How many entries of each list the text has without `--all`.
const LISTED: usize = 20;

/// Save a model in a later release of IFC
///
/// Instance numbers, GlobalIds and geometry stay. A value that the new release has no attribute for
/// becomes a property. The old OUT stays whole until the new one is, so IN and OUT may be the same.
#[derive(clap::Args)]
pub struct Args {
    /// The file to read, or - for standard input
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write, or - for standard output; the report then goes to standard error
    #[arg(value_name = "OUT")]
    target: PathBuf,
    /// The release to write: ifc4 or ifc4x3. The model's own only replaces deprecated entities
    #[arg(long, value_name = "RELEASE")]
    release: Release,
    /// Upgrade even if something must be left out, and list what is
    #[arg(long)]
    lossy: bool,
    /// The format to write [default: by OUT's extension, and ifc if it has none]
    #[arg(long, value_enum, value_name = "FORMAT", ignore_case = true)]
    to: Option<FileFormat>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// List every loss, unmended error and warning in the text, and not only the first 20 of each
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Json<'a> {
    from: &'a str,
    to: &'a str,
    written: bool,
    changes: &'a BTreeMap<String, usize>,
    losses: Vec<NoteJson<'a>>,
    unmended: Vec<NoteJson<'a>>,
    warnings: Vec<NoteJson<'a>>,
}

#[derive(Serialize)]
struct NoteJson<'a> {
    instance: Option<u64>,
    entity: Option<&'a str>,
    global_id: Option<&'a str>,
    check: Option<&'a str>,
    message: &'a str,
}

fn notes_json(notes: &[Note]) -> Vec<NoteJson<'_>> {
    Vec::from_iter(notes.iter().map(|note| NoteJson {
        instance: note.instance,
        entity: note.entity.as_deref(),
        global_id: note.global_id.as_deref(),
        check: note.check.as_deref(),
        message: &note.message,
    }))
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let destination = Destination::new(&self.target, self.to)?;
        let model = self.input.open(&self.source)?;
        let upgraded = {
            let _progress = Progress::new("Upgrading");
            // The losses are wanted for the report, also when they are refused.
            model.upgrade_with(self.release, &UpgradeOptions::new().lossy(true))
        };
        let name = display_name(&self.source);
        let upgraded = ManuallyDrop::new(upgraded.map_err(|error| error.with_path(&name))?);
        let written = self.lossy || upgraded.losses().is_empty();
        if written {
            destination.save(
                upgraded.model(),
                SaveOptions::new().lossy(self.lossy),
                &self.source,
            )?;
        }
        let from = schema_name(&model);
        if is_stream(&self.target) {
            self.report(&mut io::stderr().lock(), &upgraded, from, written)?;
        } else {
            self.report(&mut Out::stdout(), &upgraded, from, written)?;
        }
        if !written {
            bail!(
                "{name}: {} cannot hold everything, so nothing was written\n  pass --lossy to upgrade all the same",
                self.release
            );
        }
        Ok(Status::Fine)
    }

    fn report(
        &self,
        mut out: &mut dyn Write,
        upgraded: &Upgraded,
        from: &str,
        written: bool,
    ) -> io::Result<()> {
        let to = self.release.identifier();
        if self.format == Format::Json {
            let json = Json {
                from,
                to,
                written,
                changes: upgraded.changes(),
                losses: notes_json(upgraded.losses()),
                unmended: notes_json(upgraded.unmended()),
                warnings: notes_json(upgraded.warnings()),
            };
            write_json(&mut out, &json)?;
            return out.flush();
        }
        if written && !upgraded.changes().is_empty() {
            writeln!(out, "Changes")?;
            for (change, &count) in upgraded.changes() {
                writeln!(out, "{:>9}  {change}", grouped(count))?;
            }
            writeln!(out)?;
        }
        self.list(out, "Warnings", upgraded.warnings())?;
        self.list(out, "Errors that are left to fix", upgraded.unmended())?;
        self.list(out, "Losses", upgraded.losses())?;
        let losses = upgraded.losses().len();
        writeln!(
            out,
            "{}: {from} to {to} with {} {}, {} and {}",
            Safe(display_name(&self.source)),
            grouped(losses),
            if losses == 1 { "loss" } else { "losses" },
            counted(upgraded.unmended().len(), "unmended error"),
            counted(upgraded.warnings().len(), "warning"),
        )?;
        out.flush()
    }

    fn list(&self, out: &mut dyn Write, title: &str, notes: &[Note]) -> io::Result<()> {
        if notes.is_empty() {
            return Ok(());
        }
        writeln!(out, "{title}")?;
        let listed = if self.all {
            notes.len()
        } else {
            notes.len().min(LISTED)
        };
        notes[..listed]
            .iter()
            .try_for_each(|note| writeln!(out, "  {note}"))?;
        if listed < notes.len() {
            writeln!(
                out,
                "  and {} more; --all lists them",
                grouped(notes.len() - listed)
            )?;
        }
        writeln!(out)
    }
}
