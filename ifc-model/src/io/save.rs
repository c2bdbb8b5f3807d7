//! From a model to a file of any format.

use std::io::Write;
use std::path::Path;

use express_runtime::family::{is_signed, write_atomically};

use super::{Container, Format, archive, zip_writer};
use crate::{Error, ErrorKind, Model, Report, Result, Store, xml};

/// How many losses an error spells out.
const NAMED_LOSSES: usize = 10;

/// How to save. The default keeps every byte that no edit touched.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SaveOptions {
    format: Option<Format>,
    normalize: bool,
    lossy: bool,
}

impl SaveOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The format. Without it, the path's extension decides, and failing that it is Part 21.
    pub fn format(self, format: Format) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    /// Whether to write every record anew, as [`Store::write_normalized`] does.
    pub fn normalize(self, normalize: bool) -> Self {
        Self { normalize, ..self }
    }

    /// Whether to convert to or from ifcXML although the new format cannot hold everything.
    /// [`Saved::losses`] then tells what was left out or changed.
    pub fn lossy(self, lossy: bool) -> Self {
        Self { lossy, ..self }
    }
}

/// The outcome of a save with options.
#[derive(Clone, Debug, Default)]
pub struct Saved {
    losses: Report,
    voids_signature: bool,
}

impl Saved {
    /// What the new file lacks or has changed. Empty unless [`SaveOptions::lossy`] was set.
    pub fn losses(&self) -> &Report {
        &self.losses
    }

    /// Whether the new file still has a `SIGNATURE` section, but no longer the text that was signed.
    pub fn voids_signature(&self) -> bool {
        self.voids_signature
    }
}

impl<S> Model<S> {
    /// Saves in the format of the path's extension. Only what was edited differs from the file that
    /// was read, and the old file stays whole until the new one is.
    ///
    /// # Errors
    ///
    /// If the file cannot be written, or the format cannot hold all that the model has.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_with(path, &SaveOptions::new()).map(drop)
    }

    /// Like [`save`](Self::save), with options.
    ///
    /// # Errors
    ///
    /// As for `save`, and as the options say.
    pub fn save_with(&self, path: impl AsRef<Path>, options: &SaveOptions) -> Result<Saved> {
        let (path, mut saved) = (path.as_ref(), Saved::default());
        write_atomically(path, |out| {
            saved = write(self, &self.container, path, out, options)?;
            Ok(())
        })?;
        Ok(saved)
    }

    /// Like [`save_with`](Self::save_with), to a stream.
    ///
    /// # Errors
    ///
    /// As for `save_with`.
    pub fn write_with(&self, mut out: impl Write, options: &SaveOptions) -> Result<Saved> {
        write(self, &self.container, Path::new("model"), &mut out, options)
    }
}

impl Container {
    /// What [`Store::save`] does for a path whose extension is that of an archive or of ifcXML.
    pub fn save_unless_part21(&self, store: &Store, path: &Path) -> Option<Result<()>> {
        Format::from_extension(path).filter(|&format| format != Format::Step)?;
        let options = SaveOptions::new();
        Some(write_atomically(path, |out| {
            write(store, self, path, out, &options).map(drop)
        }))
    }
}

/// A model in one encoding, ready to be written.
pub(crate) struct Encoded<'m> {
    pub losses: Report,
    pub write: Box<Emit<'m>>,
}

type Emit<'m> = dyn Fn(&mut dyn Write) -> Result<()> + 'm;

fn write(
    store: &Store,
    container: &Container,
    path: &Path,
    out: &mut dyn Write,
    options: &SaveOptions,
) -> Result<Saved> {
    let format = options
        .format
        .or_else(|| Format::from_extension(path))
        .unwrap_or(Format::Step);
    let is_unchanged = !options.normalize && !store.is_modified() && !container.is_outdated;
    // The model in an archive keeps its encoding, as it keeps its name.
    let is_xml = match (format, &container.archive, &container.xml) {
        (Format::Zip, Some(old), _) if is_unchanged => {
            return old.copy(out).map(|()| Saved::default());
        }
        (Format::Xml, _, Some(old)) if is_unchanged => {
            return out
                .write_all(old)
                .map(|()| Saved::default())
                .map_err(archive::unwritable);
        }
        (Format::Xml, ..) | (Format::Zip, Some(_), Some(_)) => true,
        _ => false,
    };
    let Encoded { losses, write } = if is_xml {
        xml::encode(store)?
    } else {
        step(store, options)
    };
    if !options.lossy && !losses.findings().is_empty() {
        return Err(refusal(&losses, if is_xml { "ifcXML" } else { "Part 21" }));
    }
    match (format, &container.archive) {
        (Format::Step | Format::Xml, _) => write(out),
        (Format::Zip, Some(old)) => old.repack(out, &write),
        (Format::Zip, None) => {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let stem = stem.strip_suffix(".ifc").unwrap_or(&stem);
            zip_writer::pack(&format!("{stem}.ifc"), &write, out)
        }
    }?;
    Ok(Saved {
        losses,
        voids_signature: !is_xml && !is_unchanged && is_signed(store),
    })
}

fn step<'m>(store: &'m Store, options: &SaveOptions) -> Encoded<'m> {
    let write: Box<Emit<'m>> = if options.normalize {
        Box::new(|out| store.write_normalized(out))
    } else {
        Box::new(|out| store.write(out))
    };
    Encoded {
        losses: xml::losses_of_reading(store),
        write,
    }
}

fn refusal(losses: &Report, encoding: &str) -> Error {
    let mut message =
        format!("only a lossy conversion to {encoding} is possible; it would lose or change this:");
    let named = losses.findings().iter().take(NAMED_LOSSES);
    let others = losses.errors() + losses.warnings() - named.len();
    message.extend(named.map(|loss| format!("\n  {loss}")));
    if others > 0 {
        message += &format!("\n  and {others} more");
    }
    Error::new(ErrorKind::Lossy, message)
}
