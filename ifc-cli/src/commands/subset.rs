//! `ifc subset`

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use ifc_model::{ErrorKind, SaveOptions};

use super::list::filter;
use crate::destination::{Destination, FileFormat};
use crate::input::{Input, display_name, find_instance, is_stream};
use crate::output;
use crate::status::Status;

/// Save a storey or any other objects as a model of their own
///
/// The objects bring their parts, openings, contents, types, properties, materials and styles, the
/// spatial elements above them, and the project. With --container alone, the whole container is
/// taken. Instance numbers, GlobalIds and positions stay the same.
#[derive(clap::Args)]
pub struct Args {
    /// The file to read, or - for standard input
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT")]
    target: PathBuf,
    /// Objects by their numbers or GlobalIds, in addition to what the options select
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    #[command(flatten)]
    filter: filter::Args,
    /// The format to write [default: by OUT's extension, and ifc if it has none]
    #[arg(long, value_enum, value_name = "FORMAT", ignore_case = true)]
    to: Option<FileFormat>,
    /// Write ifcXML even if something is left out or changed, and list what is
    #[arg(long)]
    lossy: bool,
    #[command(flatten)]
    input: Input,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        if self.ids.is_empty() && self.filter.is_empty() {
            bail!("say what to keep, with an ID, --container, --entity or --where");
        }
        let destination = Destination::new(&self.target, self.to)?;
        let model = self.input.open(&self.source)?;
        let mut objects = self.filter.select_with_containers(&model, &self.source)?;
        if objects.is_empty() && !self.filter.is_empty() {
            let file = display_name(&self.source);
            bail!("{file}: no object matches; `ifc list` takes the same options");
        }
        for id in &self.ids {
            objects.push(find_instance(&model, &self.source, id)?);
        }
        let with_path = |error: ifc_model::Error| error.with_path(display_name(&self.source));
        let mut subset = ManuallyDrop::new(model.subset(objects).map_err(with_path)?);
        if let Some(name) = self.target.file_name().filter(|_| !is_stream(&self.target)) {
            subset.edit_header(|header| header.name = name.to_string_lossy().into());
        }
        if let Some(first) = model.attachments().next() {
            output::warning(format_args!(
                "{}: a subset has none of the archive's other files, such as {first}",
                display_name(&self.source)
            ));
        }
        let saved = destination.save(&subset, SaveOptions::new().lossy(self.lossy), &self.source);
        saved.map(|()| Status::Fine).map_err(|error| {
            if error.kind() == ErrorKind::Lossy && !self.lossy {
                anyhow!(
                    "{}\n  pass --lossy to write it all the same",
                    with_path(error)
                )
            } else {
                anyhow!(error)
            }
        })
    }
}
