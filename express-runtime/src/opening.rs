//! A file whose header is read, and whose schema is yet to be chosen.

use std::path::Path;
use std::time::SystemTime;

use encoding_rs::Encoding;

use crate::calendar::time_stamp;
use crate::file::read_file;
use crate::finding::{Check, Printable, brief, checks};
use crate::layout::Layouts;
use crate::part21::read::header::BYTE_ORDER_MARK;
use crate::part21::read::{chunks, header, sections, unsupported};
use crate::part21::{Decoding, File, HeaderSection, Notes, Source};
use crate::reflect::SchemaInfo;
use crate::store::Conventions;
use crate::tables::Tables;
use crate::{Error, ErrorKind, Header, Model, ReadOptions, Result, Schema, Store};

/// What is known about Part 21 text that was made from another format.
#[derive(Default)]
#[cfg(feature = "xml")]
pub(crate) struct Transcoded {
    /// Offsets in the text in rising order, each with the line of the original that holds from
    /// there on.
    pub lines: Vec<(usize, u64)>,
    /// What was wrong with the original. `Detail::number` ties a finding to its instance.
    pub findings: Vec<(Check, crate::finding::Detail)>,
}

/// A Part 21 file whose header has been read. Choose a schema by that header, then [`load`](Self::load)
/// the data.
pub struct Opening {
    source: Source,
    header: HeaderSection,
    data_start: usize,
    decoding: Decoding,
    notes: Notes,
    options: ReadOptions,
}

impl Opening {
    /// Reads the header.
    ///
    /// # Errors
    ///
    /// If the input is not Part 21, is past the size limit, or cannot be in the encoding asked for.
    pub fn new(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        crate::file::check_size(bytes.len() as u64, options)?;
        let (source, mut notes) = (Source::new(bytes)?, Notes::default());
        if source.is_utf16() {
            notes.add_at(
                checks::FILE_ENCODING,
                0,
                "the file is in UTF-16, which Part 21 does not allow",
            );
        } else if source.text.starts_with(BYTE_ORDER_MARK) {
            notes.add_at(
                checks::FILE_ENCODING,
                0,
                "the file starts with a byte-order mark, which some readers refuse",
            );
        }
        let mut decoding = decoding(&source, options)?;
        let (mut header, data_start) = header::read(&source, decoding, &mut notes)?;
        // The third edition, whose levels start with 4, is in UTF-8.
        if matches!(decoding, Decoding::Guess)
            && header.fields.implementation_level.starts_with('4')
        {
            decoding = Decoding::Utf8Allowed;
            header = header::read(&source, decoding, &mut Notes::default())?.0;
        }
        Ok(Self {
            source,
            header,
            data_start,
            decoding,
            notes,
            options: options.clone(),
        })
    }

    /// A store with no instances, whose header names `identifier` as its schema.
    #[inline]
    pub fn blank(schema: SchemaInfo, identifier: &str, conventions: Conventions) -> Store {
        let (now, version) = (time_stamp(SystemTime::now()), env!("CARGO_PKG_VERSION"));
        let text = format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
             FILE_NAME('','{now}',(''),(''),'express-runtime {version}','','');\n\
             FILE_SCHEMA(('{}'));\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n",
            identifier.to_ascii_uppercase()
        );
        let opening = Self::new(text.into_bytes(), &ReadOptions::new());
        opening
            .and_then(|opening| opening.load(schema, conventions))
            .expect("the blank file is sound")
    }

    /// The header.
    #[inline]
    pub fn header(&self) -> &Header {
        &self.header.fields
    }

    /// The schema that the options ask for.
    pub fn schema_override(&self) -> Option<&str> {
        self.options.schema.as_deref()
    }

    /// The names of the schemas in the header, without their object identifiers.
    pub fn schema_names(&self) -> impl Iterator<Item = &str> {
        self.header.fields.schema_names()
    }

    /// Adds a finding on the line of `FILE_SCHEMA`.
    pub fn note_on_schema(&mut self, check: Check, message: String) {
        self.notes.on_schema = Some((
            check,
            message,
            self.header.fields.schema_identifiers.clone(),
        ));
    }

    /// Has all text that is written anew name this schema in its header, in place of the file's own.
    /// A save without changes still gives the bytes that were read.
    pub fn rename_schema(&mut self, identifier: &str) {
        let given = self.header.fields.schema_identifiers.clone();
        self.notes.renamed_schema = Some((given, identifier.to_ascii_uppercase()));
    }

    /// Makes lines and findings those of the format that the text was made from.
    #[cfg(feature = "xml")]
    pub(crate) fn set_transcoded(&mut self, transcoded: Transcoded) {
        self.source.original_lines = Some(transcoded.lines);
        self.notes.given = transcoded.findings;
    }

    /// Reads the data by one schema, with a finding if the header names another.
    #[inline]
    pub(crate) fn load_as(mut self, tables: &'static Tables) -> Result<Store> {
        let is_ours = |name: &str| name.eq_ignore_ascii_case(tables.name);
        if let Some(other) = self.schema_override().filter(|name| !is_ours(name)) {
            let message = format!(
                "a model of {} cannot be read as {}",
                tables.name,
                Printable(other)
            );
            return Err(Error::new(ErrorKind::Schema, message));
        }
        let other = self
            .schema_names()
            .next()
            .map(brief)
            .filter(|_| !self.schema_names().any(is_ours));
        if other.is_some() && self.schema_override().is_some() {
            self.rename_schema(tables.name);
        } else if let Some(other) = other {
            let message = format!(
                "the header names the schema {other}; the file is read as {}",
                tables.name
            );
            self.note_on_schema(checks::UNKNOWN_SCHEMA_NAME, message);
        }
        self.load(SchemaInfo::new(tables), Conventions::NONE)
    }

    /// Reads the data by a schema, whichever the header names.
    ///
    /// # Errors
    ///
    /// If there are too many instances, or the options are strict and there is a finding.
    pub fn load(self, schema: SchemaInfo, conventions: Conventions) -> Result<Store> {
        let Self {
            source,
            header,
            data_start,
            decoding,
            mut notes,
            options,
        } = self;
        let layouts = Layouts::new(schema.tables);
        let names = [
            schema.tables.name,
            header.fields.closest_schema(schema.tables.name),
        ];
        let context = chunks::Context {
            layouts: &layouts,
            decoding,
            schema_names: &names,
        };
        let chunks = chunks::read(&source.text, data_start, context);
        unsupported::check(&source.text, &chunks, &mut notes);
        let insertion = sections::check(&source.text, data_start, &chunks, &mut notes);
        let end = chunks.last().map_or(data_start, |chunk| chunk.span.end);
        let trailer = sections::check_trailer(&source.text, end, &mut notes);
        let file = File {
            source,
            header,
            decoding,
            notes,
            insertion,
            trailer,
        };
        let parts = chunks
            .into_iter()
            .map(|chunk| (chunk.segment, chunk.layouts));
        let store = Store::assemble(file, layouts, parts.collect(), conventions)?;
        if options.strict
            && let Some(first) = store.findings_up_to(0).findings().first()
        {
            return Err(Error::strict(first.clone()));
        }
        Ok(store)
    }
}

fn decoding(source: &Source, options: &ReadOptions) -> Result<Decoding> {
    let Some(label) = &options.encoding else {
        return Ok(Decoding::Guess);
    };
    let refuse =
        |why: &str| Error::new(ErrorKind::Encoding, format!("the encoding {label:?} {why}"));
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| refuse("is unknown; use a label such as windows-1251, shift_jis or gbk"))?;
    if source.is_utf16() || source.text.starts_with(BYTE_ORDER_MARK) {
        Ok(Decoding::Guess)
    } else if encoding.is_ascii_compatible() {
        Ok(Decoding::Chosen(encoding))
    } else {
        Err(refuse("does not extend ASCII, so this file is not in it"))
    }
}

impl<S: Schema> Model<S> {
    /// A model with no instances.
    pub fn new() -> Self {
        Self::from_store(Opening::blank(
            SchemaInfo::of::<S>(),
            S::tables().name,
            Conventions::NONE,
        ))
    }

    /// Reads a Part 21 file leniently; see [`Store::findings`] for what was wrong with it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is not Part 21.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &ReadOptions::new())
    }

    /// Like [`open`](Self::open), with options.
    ///
    /// # Errors
    ///
    /// As for `open`, and as the options say.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let read = read_file(path, options).and_then(|bytes| Self::from_bytes_with(bytes, options));
        read.map_err(|error| error.with_path(path))
    }

    /// Reads Part 21 text that is in memory.
    ///
    /// # Errors
    ///
    /// If it is not Part 21.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::from_bytes_with(bytes, &ReadOptions::new())
    }

    /// Like [`from_bytes`](Self::from_bytes), with options.
    ///
    /// # Errors
    ///
    /// As for `from_bytes`, and as the options say.
    pub fn from_bytes_with(bytes: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<Self> {
        Opening::new(bytes.into(), options)?
            .load_as(S::tables())
            .map(Self::from_store)
    }
}

impl<S: Schema> Default for Model<S> {
    fn default() -> Self {
        Self::new()
    }
}

/// A common module's `open`.
///
/// # Errors
///
/// If the file cannot be read, and as for [`read_any`].
#[inline]
pub fn open_any(path: &Path, releases: &[fn() -> &'static Tables]) -> Result<Store> {
    let bytes = read_file(path, &ReadOptions::new());
    (bytes.and_then(|bytes| read_any(bytes, releases))).map_err(|error| error.with_path(path))
}

/// A common module's `from_bytes`.
///
/// # Errors
///
/// If the text is not Part 21, or its header names none of the releases.
#[inline]
pub fn read_any(bytes: Vec<u8>, releases: &[fn() -> &'static Tables]) -> Result<Store> {
    let opening = Opening::new(bytes, &ReadOptions::new())?;
    let releases = releases.iter().map(|tables| tables());
    let is_named = |tables: &&Tables| {
        (opening.schema_names()).any(|name| name.eq_ignore_ascii_case(tables.name))
    };
    if let Some(tables) = releases.clone().find(is_named) {
        return opening.load_as(tables);
    }
    let known = Vec::from_iter(releases.map(|tables| tables.name)).join(", ");
    let named = opening.schema_names().next().unwrap_or("no schema");
    let message = format!(
        "the header names {}; the releases are {known}",
        Printable(named)
    );
    Err(Error::new(ErrorKind::Schema, message))
}
