//! The options that the mvdXML commands share.

use std::path::PathBuf;

use anyhow::{Result, bail};
use ifc_model::Model;
use ifc_model::mvd::{ModelView, Options};
use ifc_model::reflect::did_you_mean;

use crate::input::schema_name;

#[derive(clap::Args)]
pub struct Views {
    /// mvdXML files, whole or fragments; they merge, so a root can use another file's templates
    #[arg(long, value_name = "VIEW", required = true, num_args = 1..)]
    mvd: Vec<PathBuf>,
    /// Only the instances of this entity and its subtypes
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    /// Convert measures to metres, kilograms and so on [default: the model's own units]
    #[arg(long)]
    si_units: bool,
}

impl Views {
    pub fn load(&self) -> Result<ModelView> {
        let mut view = ModelView::new();
        for (position, path) in self.mvd.iter().enumerate() {
            if !self.mvd[..position].contains(path) {
                view.add_file(path)?;
            }
        }
        Ok(view)
    }

    pub fn options(&self, model: &Model) -> Result<Options> {
        let options = Options::new().si_units(self.si_units);
        let Some(name) = &self.entity else {
            return Ok(options);
        };
        if model.schema().entity(name).is_none() {
            let hint = did_you_mean(name, model.schema().entities().map(|entity| entity.name()));
            bail!("{} has no entity {name}{hint}", schema_name(model));
        }
        Ok(options.entity(name))
    }
}
