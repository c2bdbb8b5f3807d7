//! `ifc convert`

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use ifc_model::{ErrorKind, Format, Model, Report, SaveOptions, Saved};

use crate::input::{Input, display_name, is_stream};
use crate::output::{self, Out, Progress, Safe, counted};
use crate::status::Status;

/// Save a file again, in the same or another format
///
/// Without --normalize, a Part 21 file keeps every byte. The old OUT stays whole until the new one
/// is, so IN and OUT may be the same.
#[derive(clap::Args)]
pub struct Args {
    /// The file to read, or - for standard input
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT")]
    target: PathBuf,
    /// The format to write [default: by OUT's extension, and ifc if it has none]
    #[arg(long, value_enum, value_name = "FORMAT", ignore_case = true)]
    to: Option<Target>,
    /// Write every record anew as strictly legal Part 21; refuses if that would lose anything
    #[arg(long)]
    normalize: bool,
    /// Convert to or from ifcXML even if something is left out or changed, and list what is
    #[arg(long)]
    lossy: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Ifc,
    Ifczip,
    Ifcxml,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let format = self.format()?;
        let model = self.input.open(&self.source)?;
        let options = SaveOptions::new()
            .format(format)
            .normalize(self.normalize)
            .lossy(self.lossy);
        let saved = self.write(&model, &options).map_err(|error| {
            if error.kind() != ErrorKind::Lossy {
                return anyhow!(error);
            }
            // Such an error names a line, which is the input's.
            let error = error.with_path(display_name(&self.source));
            // --lossy does not let --normalize drop text of Part 21.
            let is_of_xml = !self.normalize || [format, model.format()].contains(&Format::Xml);
            if is_of_xml && !self.lossy {
                anyhow!("{error}\n  pass --lossy to convert all the same")
            } else {
                anyhow!(error)
            }
        })?;
        self.list(saved.losses());
        if saved.voids_signature() {
            output::warning(format_args!(
                "{}: the output keeps its SIGNATURE section, which no longer fits the new text",
                display_name(&self.source)
            ));
        }
        let attachments = Vec::from_iter(model.attachments());
        if let Some(first) = attachments.first().filter(|_| format != Format::Zip) {
            output::warning(format_args!(
                "{}: the output lacks {}, such as {first}; only .ifczip holds those",
                display_name(&self.source),
                counted(attachments.len(), "attachment"),
            ));
        }
        Ok(Status::Fine)
    }

    fn list(&self, losses: &Report) {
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
            display_name(&self.source),
            counted(count, "thing"),
            lines.join("\n  ")
        ));
    }

    fn format(&self) -> Result<Format> {
        let format = match (self.to, Format::from_extension(&self.target)) {
            (Some(Target::Ifc), _) => Format::Step,
            (Some(Target::Ifczip), _) => Format::Zip,
            (Some(Target::Ifcxml), _) => Format::Xml,
            (None, Some(format)) => format,
            (None, None) if self.target.extension().is_none() => Format::Step,
            (None, None) => bail!(
                "{}: the extension is not .ifc, .ifczip or .ifcxml; choose a format with --to",
                self.target.display()
            ),
        };
        if format == Format::Zip && is_stream(&self.target) && io::stdout().is_terminal() {
            bail!("a zip archive is not for a terminal; name a file or redirect the output");
        }
        Ok(format)
    }

    fn write(&self, model: &Model, options: &SaveOptions) -> ifc_model::Result<Saved> {
        if !is_stream(&self.target) {
            let _progress = Progress::new("Writing");
            return model.save_with(&self.target, options);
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
