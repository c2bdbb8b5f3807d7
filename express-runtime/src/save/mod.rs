//! From a store to text: the source with the edits spliced in, or every record anew.

mod normalize;
pub(crate) mod splice;

use std::io::Write;
use std::path::Path;

#[cfg(feature = "xml")]
pub(crate) use {
    normalize::{ascii_comment, unread_text, whole_sections},
    splice::header_record,
};

use crate::file::write_atomically;
use crate::{Error, Result, Store};

impl Store {
    /// Writes Part 21: the bytes that were read, with only the edited records changed.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write(&self, mut out: impl Write) -> Result<()> {
        splice::write(self, &mut out).map_err(Error::writing)
    }

    /// What [`write`](Self::write) writes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.file.source.text.len());
        splice::write(self, &mut bytes).expect("a vector takes every write");
        bytes
    }

    /// Writes Part 21 with every record anew: strictly legal, in ASCII, one a line. Numbers, order
    /// and comments stay.
    ///
    /// # Errors
    ///
    /// If `out` fails. Before anything is written, if text could not be read in full; the error
    /// names the first such record.
    pub fn write_normalized(&self, mut out: impl Write) -> Result<()> {
        normalize::write(self, &mut out)
    }

    /// Saves what [`write`](Self::write) writes. The old file stays whole until the new one is.
    ///
    /// If the path has the extension of another format of the schema's family, such as `.ifczip` for
    /// an IFC model, it saves in that format.
    ///
    /// # Errors
    ///
    /// If the file cannot be written, or its format cannot hold all that the model has.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let in_other_format = self.saver.as_ref().and_then(|save| save(self, path));
        in_other_format.unwrap_or_else(|| write_atomically(path, |out| self.write(out)))
    }
}
