//! From a file of any format to a model.

use std::io::Read;
use std::path::Path;

use express_runtime::family::{Opening, read_file, read_stream};

use super::Container;
use super::archive::Archive;
use crate::model::{Releases, other_release};
use crate::reflect::SchemaInfo;
use crate::{Model, ReadOptions, Release, Result, conventions, xml};

/// Reads a file of any release, leniently. [`Store::findings`](crate::Store::findings) tells what
/// was wrong with it.
///
/// # Errors
///
/// If the file cannot be read, is not IFC, is past a limit, or is of a release that is unknown or
/// whose feature is off.
pub fn open(path: impl AsRef<Path>) -> Result<Model> {
    open_with(path, &ReadOptions::new())
}

/// Like [`open`], with options.
///
/// # Errors
///
/// As for `open`, and as the options say.
pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Model> {
    read_path(path.as_ref(), options, None)
}

/// Like [`open`], for a file that is in memory.
///
/// # Errors
///
/// As for `open`.
pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Model> {
    read(bytes.into(), &ReadOptions::new(), None)
}

/// Like [`open_with`], for a stream or a slice of bytes.
///
/// # Errors
///
/// As for `open_with`.
pub fn from_reader(reader: impl Read, options: &ReadOptions) -> Result<Model> {
    read(read_stream(reader, 0, options)?, options, None)
}

impl<S: Releases> Model<S> {
    /// Reads a file, leniently: one of this release, or of any for a plain `Model`.
    /// [`Store::findings`](crate::Store::findings) tells
    /// what was wrong with it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not IFC, is past a limit, or is of another release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &ReadOptions::new())
    }

    /// Like [`open`](Self::open), with options.
    ///
    /// # Errors
    ///
    /// As for `open`, and as the options say.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        read_path(path.as_ref(), options, S::only()).map(Model::cast)
    }

    /// Like [`open`](Self::open), for a file that is in memory.
    ///
    /// # Errors
    ///
    /// As for `open`.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        read(bytes.into(), &ReadOptions::new(), S::only()).map(Model::cast)
    }

    /// Like [`open_with`](Self::open_with), for a stream or a slice of bytes.
    ///
    /// # Errors
    ///
    /// As for `open_with`.
    pub fn from_reader(reader: impl Read, options: &ReadOptions) -> Result<Self> {
        read(read_stream(reader, 0, options)?, options, S::only()).map(Model::cast)
    }
}

fn read_path(path: &Path, options: &ReadOptions, wanted: Option<SchemaInfo>) -> Result<Model> {
    read_file(path, options)
        .and_then(|bytes| read(bytes, options, wanted))
        .map_err(|error| error.with_path(path))
}

fn read(bytes: Vec<u8>, options: &ReadOptions, wanted: Option<SchemaInfo>) -> Result<Model> {
    let (bytes, archive) = Archive::unpack(bytes, options)?;
    let (mut opening, xml) = if is_xml(&bytes) {
        (xml::open(&bytes, options, wanted)?, Some(bytes))
    } else {
        (Opening::new(bytes, options)?, None)
    };
    let schema = choose_schema(&mut opening, wanted)?;
    Ok(Model::from_parts(
        opening.load(schema, conventions::IFC)?,
        Container {
            archive,
            xml,
            is_outdated: false,
        },
    ))
}

/// Whether the text starts with `<`, in any encoding of Unicode.
fn is_xml(bytes: &[u8]) -> bool {
    let is_filler =
        |byte: &&u8| byte.is_ascii_whitespace() || b"\0\xEF\xBB\xBF\xFE\xFF".contains(byte);
    bytes.iter().find(|byte| !is_filler(byte)) == Some(&b'<')
}

fn choose_schema(opening: &mut Opening, wanted: Option<SchemaInfo>) -> Result<SchemaInfo> {
    // A subset is no release, and reads what it knows of any file.
    if let Some(subset) = wanted.filter(|&schema| Release::of(schema).is_none()) {
        return Ok(subset);
    }
    let release = Release::choose(opening)?;
    match wanted {
        Some(wanted) if wanted != release.schema() => Err(other_release(release.schema(), wanted)),
        _ => Ok(release.schema()),
    }
}
