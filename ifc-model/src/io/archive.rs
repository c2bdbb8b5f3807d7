//! `.ifczip`: one model in a zip archive, perhaps beside attachments.

use std::error::Error as _;
use std::io::{self, Read, Write};

use express_runtime::family::read_stream;

use super::zip_reader::{self, Entry};
use crate::{Error, ErrorKind, Format, ReadOptions, Result};

/// Real models unzip to about 5 times their size, and hardly ever to 50.
const MAX_RATIO: u64 = 200;
/// The ratio is not applied to a model up to this size.
const ALWAYS_UNZIPPED: u64 = 64 << 20;

/// An archive as it was read.
#[derive(Clone)]
pub(super) struct Archive {
    bytes: Vec<u8>,
    /// Where the directory has the record of the model.
    model: usize,
    /// The names of the other files.
    pub attachments: Vec<String>,
}

impl Archive {
    /// The model's bytes, and the archive if they were in one.
    pub fn unpack(bytes: Vec<u8>, options: &ReadOptions) -> Result<(Vec<u8>, Option<Self>)> {
        if !matches!(bytes[..], [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) {
            return Ok((bytes, None));
        }
        let zip = zip_reader::open(&bytes)?;
        let mut files = files(zip_reader::entries(&zip)?);
        let entry = files.remove(find_model(&files)?);
        let (name, size) = (&entry.name, entry.size());
        let unreadable = |source: io::Error| {
            Error::new(
                ErrorKind::Format,
                format!("{name:?} in the zip archive cannot be read"),
            )
            .with_source(source)
        };
        let unpacked = entry.unpacked(&zip).map_err(unreadable)?;
        if size > ALWAYS_UNZIPPED.max(bytes.len() as u64 * MAX_RATIO) {
            let message = format!(
                "{name:?} would unzip to {size} bytes, past the limit of {MAX_RATIO} times the archive's size; \
                 unzip it first if you trust it"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let text = read_stream(unpacked.take(size + 1), size, options);
        let text = text.map_err(|error| match error.source() {
            Some(source) if error.kind() == ErrorKind::Io => {
                unreadable(io::Error::other(source.to_string()))
            }
            _ => error,
        })?;
        entry.verify(&text).map_err(unreadable)?;
        let model = entry.record.central_directory_offset() as usize;
        let attachments = files.into_iter().map(|file| file.name).collect();
        Ok((
            text,
            Some(Self {
                bytes,
                model,
                attachments,
            }),
        ))
    }

    /// Writes the archive as it was.
    pub fn copy(&self, out: &mut dyn Write) -> Result<()> {
        out.write_all(&self.bytes).map_err(unwritable)
    }

    /// Writes the archive with a new model, and its other entries as they were.
    pub fn repack(
        &self,
        out: &mut dyn Write,
        model: &dyn Fn(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        super::zip_writer::repack(&self.bytes, self.model, model, out)
    }
}

/// The entries but for folders and what macOS adds, with `/` between the parts of their names.
fn files(mut entries: Vec<Entry<'_>>) -> Vec<Entry<'_>> {
    let is_sidecar =
        |part: &str| part == "__MACOSX" || part == ".DS_Store" || part.starts_with("._");
    entries.retain_mut(|Entry { name, .. }| {
        *name = name.replace('\\', "/");
        !name.ends_with('/') && !name.split('/').any(is_sidecar)
    });
    entries
}

/// The file with the best claim to be the model: by its extension, then by lying nearest the top.
fn find_model(files: &[Entry<'_>]) -> Result<usize> {
    let mut candidates: Vec<((u8, usize), usize, &str)> = Vec::new();
    for (index, Entry { name, .. }) in files.iter().enumerate() {
        let rank = match (
            name.to_ascii_lowercase().rsplit_once('.'),
            Format::from_extension(name),
        ) {
            (Some((_, "ifc" | "ifcxml")), _) => 0,
            (_, Some(Format::Step | Format::Xml)) => 1,
            _ => 2,
        };
        candidates.push(((rank, name.matches('/').count()), index, name));
    }
    let best = candidates.iter().map(|(claim, ..)| *claim).min();
    let is_named_as_model = best.is_some_and(|(rank, _)| rank < 2);
    candidates.retain(|(claim, ..)| !is_named_as_model || Some(*claim) == best);
    if let [(_, index, _)] = candidates[..] {
        return Ok(index);
    }
    let names = Vec::from_iter(candidates.iter().take(5).map(|(.., name)| name));
    let message = if is_named_as_model {
        format!("the zip archive holds several models, such as {names:?}; unzip it and open one")
    } else {
        format!("the zip archive holds no .ifc or .ifcxml file; it has {names:?}")
    };
    Err(Error::new(ErrorKind::Format, message))
}

pub(super) fn unwritable(source: impl Into<io::Error>) -> Error {
    Error::new(ErrorKind::Io, "cannot be written").with_source(source.into())
}
