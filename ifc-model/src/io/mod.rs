//! Opening and saving, in each format that IFC comes in.

mod archive;
mod deflate;
mod open;
mod save;
mod zip_reader;
mod zip_writer;

use std::path::Path;

pub use open::{from_bytes, from_reader, open, open_with};
pub(crate) use save::Encoded;
pub use save::{SaveOptions, Saved};

/// The formats of an IFC file. Reading tells them by their content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.ifc`: STEP Part 21.
    Step,
    /// `.ifczip`: a zip archive of one model and any attachments.
    Zip,
    /// `.ifcxml`, which needs the `xml` feature.
    Xml,
}

impl Format {
    /// The format that the path's extension stands for, in any case.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        match path
            .as_ref()
            .extension()?
            .to_str()?
            .to_ascii_lowercase()
            .as_str()
        {
            "ifc" | "stp" | "step" | "p21" => Some(Self::Step),
            "ifczip" | "zip" => Some(Self::Zip),
            "ifcxml" | "xml" => Some(Self::Xml),
            _ => None,
        }
    }
}

/// What was around the model in its file, kept so that a save loses none of it.
#[derive(Default)]
pub(crate) struct Container {
    archive: Option<archive::Archive>,
    /// The model's bytes, if they are ifcXML. The store keeps those of Part 21.
    xml: Option<Vec<u8>>,
    /// Whether it is the container of another model, so that a save must not copy it whole.
    is_outdated: bool,
}

impl Container {
    /// The same format and attachments, for a model that was made from this one.
    #[cfg(feature = "upgrade")]
    pub fn for_changed_model(&self) -> Self {
        Self {
            archive: self.archive.clone(),
            xml: self.xml.as_ref().map(|_| Vec::new()),
            is_outdated: true,
        }
    }

    pub fn attachments(&self) -> &[String] {
        self.archive
            .as_ref()
            .map_or(&[], |archive| &archive.attachments)
    }

    pub fn format(&self) -> Format {
        if self.archive.is_some() {
            Format::Zip
        } else if self.xml.is_some() {
            Format::Xml
        } else {
            Format::Step
        }
    }
}
