//! `ifc convert`

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use ifc_model::{ErrorKind, Format, SaveOptions};

use crate::destination::{Destination, FileFormat};
use crate::input::{Input, display_name};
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
    to: Option<FileFormat>,
    /// Write every record anew as strictly legal Part 21; refuses if that would lose anything
    #[arg(long)]
    normalize: bool,
    /// Convert to or from ifcXML even if something is left out or changed, and list what is
    #[arg(long)]
    lossy: bool,
    #[command(flatten)]
    input: Input,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let destination = Destination::new(&self.target, self.to)?;
        let model = self.input.open(&self.source)?;
        let options = SaveOptions::new()
            .normalize(self.normalize)
            .lossy(self.lossy);
        destination
            .save(&model, options, &self.source)
            .map_err(|error| {
                if error.kind() != ErrorKind::Lossy {
                    return anyhow!(error);
                }
                // Such an error names a line, which is the input's.
                let error = error.with_path(display_name(&self.source));
                // --lossy does not let --normalize drop text of Part 21.
                let is_of_xml =
                    !self.normalize || [destination.format, model.format()].contains(&Format::Xml);
                if is_of_xml && !self.lossy {
                    anyhow!("{error}\n  pass --lossy to convert all the same")
                } else {
                    anyhow!(error)
                }
            })?;
        Ok(Status::Fine)
    }
}
