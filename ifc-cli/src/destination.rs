//! Where a command writes a model, and in which format.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Result, bail};
use ifc_model::{ErrorKind, Format, Model, Report, SaveOptions, Saved};

use crate::input::{display_name, is_stream};
use crate::output::{self, Out, Progress, Safe, counted};

/// The values of `--to`.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum FileFormat {
    Ifc,
    Ifczip,
    Ifcxml,
}

/// A file or standard output, with the format that it gets.
pub struct Destination<'a> {
    target: &'a Path,
    pub format: Format,
}

impl<'a> Destination<'a> {
    /// The format is `to`, or else that of the extension.
    pub fn new(target: &'a Path, to: Option<FileFormat>) -> Result<Self> {
        let format = match (to, Format::from_extension(target)) {
            (Some(FileFormat::Ifc), _) => Format::Step,
            (Some(FileFormat::Ifczip), _) => Format::Zip,
            (Some(FileFormat::Ifcxml), _) => Format::Xml,
            (None, Some(format)) => format,
            (None, None) if target.extension().is_none() => Format::Step,
            (None, None) => bail!(
                "{}: the extension is not .ifc, .ifczip or .ifcxml; choose a format with --to",
                target.display()
            ),
        };
        if format == Format::Zip && is_stream(target) && io::stdout().is_terminal() {
            bail!("a zip archive is not for a terminal; name a file or redirect the output");
        }
        Ok(Self { target, format })
    }

    /// Writes the model that was read from `source`, and warns of what the format leaves out.
    pub fn save(
        &self,
        model: &Model,
        options: SaveOptions,
        source: &Path,
    ) -> ifc_model::Result<()> {
        let saved = self.write(model, &options.format(self.format))?;
        list(saved.losses(), source);
        if saved.voids_signature() {
            output::warning(format_args!(
                "{}: the output keeps its SIGNATURE section, which no longer fits the new text",
                display_name(source)
            ));
        }
        let attachments = Vec::from_iter(model.attachments());
        if let Some(first) = attachments.first().filter(|_| self.format != Format::Zip) {
            output::warning(format_args!(
                "{}: the output lacks {}, such as {first}; only .ifczip holds those",
                display_name(source),
                counted(attachments.len(), "attachment"),
            ));
        }
        Ok(())
    }

    fn write(&self, model: &Model, options: &SaveOptions) -> ifc_model::Result<Saved> {
        if !is_stream(self.target) {
            let _progress = Progress::new("Writing");
            return model.save_with(self.target, options);
        }
        let mut out = Out::stdout();
        let (saved, written) = if io::stdout().is_terminal() {
            let mut text = Vec::new();
            let saved = model.write_with(&mut text, options)?;
            let text = String::from_utf8_lossy(&text)
                .replace("\r\n", "\n")
                .replace('\t', " ");
            let mut lines = text.split_terminator(['\r', '\n']);
            (
                saved,
                lines.try_for_each(|line| writeln!(out, "{}", Safe(line))),
            )
        } else {
            (model.write_with(&mut out, options)?, Ok(()))
        };
        written
            .and_then(|()| out.flush())
            .map(|()| saved)
            .map_err(|source| {
                ifc_model::Error::new(ErrorKind::Io, "cannot be written").with_source(source)
            })
    }
}

fn list(losses: &Report, source: &Path) {
    let count = losses.errors() + losses.warnings();
    if count == 0 {
        return;
    }
    let mut lines = Vec::from_iter(losses.findings().iter().map(ToString::to_string));
    if losses.omitted() > 0 {
        lines.push(format!("and {} more", losses.omitted()));
    }
    output::warning(format_args!(
        "{}: the output lacks or changes {}:\n  {}",
        display_name(source),
        counted(count, "thing"),
        lines.join("\n  ")
    ));
}
