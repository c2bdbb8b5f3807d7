//! `.ifczip`: one model in a zip archive, perhaps beside attachments.

use std::error::Error as StdError;
use std::io::{self, Cursor, Read, Write};

use express_runtime::family::read_stream;
use zip::ZipArchive;

use crate::{Error, ErrorKind, Format, ReadOptions, Result};

/// Real models unzip to about 5 times their size, and hardly ever to 50.
const MAX_RATIO: u64 = 200;
/// The ratio is not applied to a model up to this size.
const ALWAYS_UNZIPPED: u64 = 64 << 20;

/// An archive as it was read.
#[derive(Clone)]
pub(super) struct Archive {
    bytes: Vec<u8>,
    /// Which entry is the model.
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
        let mut zip = ZipArchive::new(Cursor::new(&bytes[..])).map_err(damaged)?;
        let (model, name) = find_model(&zip)?;
        let unreadable = |source: Box<dyn StdError + Send + Sync>| {
            Error::new(
                ErrorKind::Format,
                format!("{name:?} in the zip archive cannot be read"),
            )
            .with_source(source)
        };
        let entry = zip
            .by_index(model)
            .map_err(|source| unreadable(source.into()))?;
        let size = entry.size();
        if size > ALWAYS_UNZIPPED.max(bytes.len() as u64 * MAX_RATIO) {
            let message = format!(
                "{name:?} would unzip to {size} bytes, past the limit of {MAX_RATIO} times the archive's size; \
                 unzip it first if you trust it"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let text = read_stream(entry.take(size + 1), size, options);
        let text = text.map_err(|error| match error.source() {
            Some(source) if error.kind() == ErrorKind::Io => unreadable(source.to_string().into()),
            _ => error,
        })?;
        if text.len() as u64 > size {
            return Err(unreadable("it is longer than the archive says".into()));
        }
        let others = files(&zip).filter(|(index, _)| *index != model);
        let attachments = others.map(|(_, name)| name).collect();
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

/// The entries with their names, but for folders and what macOS adds.
fn files(zip: &ZipArchive<Cursor<&[u8]>>) -> impl Iterator<Item = (usize, String)> {
    let is_sidecar =
        |part: &str| part == "__MACOSX" || part == ".DS_Store" || part.starts_with("._");
    zip.file_names()
        .map(|name| name.replace('\\', "/"))
        .enumerate()
        .filter(move |(_, name)| !name.ends_with('/') && !name.split('/').any(is_sidecar))
}

/// The entry with the best claim to be the model: by its extension, then by lying nearest the top.
fn find_model(zip: &ZipArchive<Cursor<&[u8]>>) -> Result<(usize, String)> {
    let mut candidates: Vec<((u8, usize), usize, String)> = Vec::new();
    for (index, name) in files(zip) {
        let rank = match (
            name.to_ascii_lowercase().rsplit_once('.'),
            Format::from_extension(&name),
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
    if let [(_, index, name)] = &candidates[..] {
        return Ok((*index, name.clone()));
    }
    let names = Vec::from_iter(candidates.iter().take(5).map(|(.., name)| name));
    let message = if is_named_as_model {
        format!("the zip archive holds several models, such as {names:?}; unzip it and open one")
    } else {
        format!("the zip archive holds no .ifc or .ifcxml file; it has {names:?}")
    };
    Err(Error::new(ErrorKind::Format, message))
}

pub(super) fn damaged(source: zip::result::ZipError) -> Error {
    Error::new(ErrorKind::Format, "the zip archive is damaged").with_source(source)
}

pub(super) fn unwritable(source: impl Into<io::Error>) -> Error {
    Error::new(ErrorKind::Io, "cannot be written").with_source(source.into())
}
