//! Reads the directory of a zip archive, and unpacks its entries.

use std::borrow::Cow;
use std::io::{self, Read};

use deflate64::Deflate64Decoder;
use rawzip::extra_fields::ExtraFieldId;
use rawzip::{CompressionMethod, ZipFileHeaderRecord, ZipLocator, ZipSliceArchive};
use rustc_hash::FxHashMap;

use super::deflate::Inflater;
use crate::{Error, ErrorKind, Result};

/// How often we look further back for the end of the directory, whose signature may also be in a
/// comment. Each try may read the whole directory.
const MAX_TRIES: usize = 16;

/// The upper half of code page 437, the encoding of names that are not in UTF-8.
const CODE_PAGE_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                             └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

pub(super) type Zip<'a> = ZipSliceArchive<Cow<'a, [u8]>>;

/// A file or a folder in an archive.
pub(super) struct Entry<'a> {
    pub name: String,
    pub record: ZipFileHeaderRecord<'a>,
}

/// The archive in `bytes`, whose directory can be read.
pub(super) fn open(bytes: &[u8]) -> Result<Zip<'_>> {
    let (mut searched, mut first_error) = (Cow::Borrowed(bytes), None);
    for _ in 0..MAX_TRIES {
        let locator = ZipLocator::new().max_search_space(u64::MAX);
        let (signature, error);
        (signature, error, searched) = match locator.locate_in_slice(searched) {
            Ok(zip) => match check_directory(&zip, bytes.len()) {
                Ok(()) => return Ok(zip),
                Err(error) => (Some(zip.eocd_offset()), error, zip.into_inner()),
            },
            Err((searched, error)) => (error.eocd_offset(), error, searched),
        };
        first_error.get_or_insert(error);
        let Some(signature) = signature else { break };
        // The locator always takes the last signature.
        searched.to_mut()[signature as usize] = 0;
    }
    Err(damaged(first_error.expect("there was a try")))
}

/// The comment of the archive that was opened from `bytes`, with any signature in it.
pub(super) fn comment<'a>(zip: &Zip<'_>, bytes: &'a [u8]) -> &'a [u8] {
    let end = zip.end_offset() as usize;
    &bytes[end - zip.comment().as_bytes().len()..end]
}

/// A directory that reaches neither end of the file belongs to an archive within the damaged one.
fn check_directory(zip: &Zip<'_>, file_len: usize) -> Result<(), rawzip::Error> {
    let records = records(zip)?;
    let has_the_start = records.iter().any(|it| it.local_header_offset() == 0);
    if has_the_start || zip.end_offset() == file_len as u64 {
        Ok(())
    } else {
        Err(rawzip::ErrorKind::MissingEndOfCentralDirectory.into())
    }
}

fn records<'z>(zip: &'z Zip<'_>) -> Result<Vec<ZipFileHeaderRecord<'z>>, rawzip::Error> {
    let (mut records, mut directory) = (Vec::new(), zip.entries());
    loop {
        match directory.next_entry() {
            Ok(Some(record)) => records.push(record),
            // Some programs leave other bytes after the last record.
            _ if records.len() as u64 >= zip.entries_hint() => return Ok(records),
            Ok(None) => return Err(rawzip::ErrorKind::Eof.into()),
            Err(error) => return Err(error),
        }
    }
}

/// The entries in their order. A program may update a file by adding it again, so of those with one
/// name the last counts.
pub(super) fn entries<'z>(zip: &'z Zip<'_>) -> Result<Vec<Entry<'z>>> {
    let (mut entries, mut positions) = (Vec::new(), FxHashMap::default());
    for record in records(zip).map_err(damaged)? {
        let spelling = unicode_name(&record).unwrap_or(record.file_path().as_bytes());
        let name = decode(spelling, record.flags().is_utf8());
        let position = *positions.entry(spelling.to_vec()).or_insert(entries.len());
        let entry = Entry { name, record };
        match entries.get_mut(position) {
            Some(earlier) => *earlier = entry,
            None => entries.push(entry),
        }
    }
    Ok(entries)
}

/// The name in Info-ZIP's extra field, unless the entry has been renamed since that was written.
fn unicode_name<'r>(record: &'r ZipFileHeaderRecord<'_>) -> Option<&'r [u8]> {
    let (_, field) = record
        .extra_fields()
        .find(|(id, _)| *id == ExtraFieldId::INFO_ZIP_UNICODE_PATH)?;
    let is_current =
        field.get(1..5)? == crc32fast::hash(record.file_path().as_bytes()).to_le_bytes();
    is_current.then(|| &field[5..])
}

/// macOS and others write UTF-8 without saying so.
fn decode(name: &[u8], is_marked_as_utf8: bool) -> String {
    if is_marked_as_utf8 || str::from_utf8(name).is_ok() {
        return String::from_utf8_lossy(name).into_owned();
    }
    let mut text = String::new();
    for &byte in name {
        let upper = byte.checked_sub(0x80).map(usize::from);
        let upper = upper.and_then(|position| CODE_PAGE_437.chars().nth(position));
        text.push(upper.unwrap_or(byte.into()));
    }
    text
}

impl Entry<'_> {
    /// Its size when unpacked, as the archive claims.
    pub fn size(&self) -> u64 {
        self.record.uncompressed_size_hint()
    }

    /// Its unpacked bytes. Whoever reads them [verifies](Self::verify) them.
    pub fn unpacked<'z>(&self, zip: &'z Zip<'_>) -> io::Result<Box<dyn Read + 'z>> {
        if self.record.flags().is_encrypted() {
            return Err(io::Error::other(
                "it is encrypted; unzip it with its password first",
            ));
        }
        let entry = zip.get_entry(self.record.wayfinder());
        let packed = entry.map_err(io::Error::other)?.data();
        match self.record.compression_method() {
            CompressionMethod::STORE => Ok(Box::new(packed)),
            CompressionMethod::DEFLATE => Ok(Box::new(Inflater::new(packed))),
            CompressionMethod::DEFLATE64 => Ok(Box::new(Deflate64Decoder::with_buffer(packed))),
            method => Err(io::Error::other(format!(
                "its compression method is {method}, and not Deflate; unzip it first"
            ))),
        }
    }

    pub fn verify(&self, unpacked: &[u8]) -> io::Result<()> {
        if unpacked.len() as u64 > self.size() {
            Err(io::Error::other("it is longer than the archive says"))
        } else if crc32fast::hash(unpacked) != self.record.crc32() {
            Err(io::Error::other("it does not match its checksum"))
        } else {
            Ok(())
        }
    }
}

fn damaged(source: rawzip::Error) -> Error {
    Error::new(ErrorKind::Format, "the zip archive is damaged").with_source(source)
}
