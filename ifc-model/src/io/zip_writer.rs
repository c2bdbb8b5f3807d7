//! Writes zip archives.
//!
//! Every entry but the model is copied byte for byte, with its record in the central directory. So
//! encryption, the spelling of names and all fields that we do not know stay as they are. Libraries
//! for zip write those anew, and lose some. Offsets below are those of PKWARE's APPNOTE.TXT.

use std::io::Write;

use super::archive::unwritable;
use super::deflate::{Deflater, Packed};
use super::zip_reader;
use crate::{Error, ErrorKind, Result};

const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
const CENTRAL_HEADER: &[u8] = b"PK\x01\x02";
const END: &[u8] = b"PK\x05\x06";
const ZIP64_END: &[u8] = b"PK\x06\x06";
const ZIP64_LOCATOR: &[u8] = b"PK\x06\x07";

/// A field of 32 bits has this where the value is in the zip64 extra field.
const IN_ZIP64: u64 = u32::MAX as u64;
const ZIP64_EXTRA: u64 = 1;
const UTF8_NAME: u64 = 1 << 11;
const DEFLATE: u64 = 8;

/// The position and the length of a number in a central header.
type Field = (usize, usize);
const MADE_BY: Field = (4, 2);
const VERSION_NEEDED: Field = (6, 2);
const FLAGS: Field = (8, 2);
const METHOD: Field = (10, 2);
const DATE: Field = (14, 2);
const CRC: Field = (16, 4);
const PACKED_SIZE: Field = (20, 4);
const SIZE: Field = (24, 4);
const NAME_LEN: Field = (28, 2);
const EXTRA_LEN: Field = (30, 2);
const COMMENT_LEN: Field = (32, 2);
const ATTRIBUTES: Field = (38, 4);
const OFFSET: Field = (42, 4);
const FIXED_LEN: usize = 46;

type Model<'m> = &'m dyn Fn(&mut dyn Write) -> Result<()>;

/// Writes a new archive of one model.
pub(super) fn pack(name: &str, model: Model<'_>, out: &mut dyn Write) -> Result<()> {
    let mut record = Record::new(name);
    let [header, data] = record.fill(model)?;
    finish(&[&header, &data], &[record], b"", out)
}

/// Writes `archive` with a new model in the entry whose record is at `model_record`.
pub(super) fn repack(
    archive: &[u8],
    model_record: usize,
    model: Model<'_>,
    out: &mut dyn Write,
) -> Result<()> {
    let zip = zip_reader::open(archive)?;
    let directory = zip.directory_offset() as usize;

    let (mut records, mut at, mut position) = (Vec::new(), directory, None);
    while let Some(record) = archive.get(at..).and_then(Record::read) {
        position = position.or((at == model_record).then_some(records.len()));
        at += record.0.len();
        records.push(record);
    }
    let place = position.and_then(|it| Some((it, place_of(&records, it, directory)?)));
    // The reader shifts all offsets if another file comes before the archive.
    let first_offset = zip
        .entries()
        .flatten()
        .next()
        .map(|it| it.local_header_offset());
    let is_in_place = records.first().and_then(|it| it.get_wide(OFFSET)) == first_offset;
    let Some((position, (start, end))) = place.filter(|_| is_in_place) else {
        return Err(refusal(
            "its entries overlap, or are not where its directory says",
        ));
    };

    let [header, data] = records[position].fill(model)?;
    let new_end = (start + header.len() + data.len()) as u64;
    for (_, record) in records
        .iter_mut()
        .enumerate()
        .filter(|(at, _)| *at != position)
    {
        if let Some(past_end) = record
            .get_wide(OFFSET)
            .and_then(|it| it.checked_sub(end as u64))
        {
            record.set_offset(new_end + past_end)?;
        }
    }
    let entries = [&archive[..start], &header, &data, &archive[end..directory]];
    finish(&entries, &records, zip_reader::comment(&zip, archive), out)
}

/// The start and the end of the bytes that belong to one entry and to no other.
fn place_of(records: &[Record], position: usize, directory: usize) -> Option<(usize, usize)> {
    let (start, mut end) = (records[position].get_wide(OFFSET)?, directory as u64);
    for (at, record) in records.iter().enumerate() {
        let offset = record.get_wide(OFFSET)?;
        let least_end = offset.checked_add(record.get_wide(PACKED_SIZE)?)?;
        if least_end >= directory as u64
            || (at != position && (offset..=least_end).contains(&start))
        {
            return None;
        }
        if offset > start {
            end = end.min(offset);
        }
    }
    let own_end = start + records[position].get_wide(PACKED_SIZE)?;
    (own_end < end).then_some((start as usize, end as usize))
}

fn refusal(cause: &str) -> Error {
    let message = format!(
        "the zip archive cannot be written without harm to its other files, as {cause}; save the model as .ifc"
    );
    Error::new(ErrorKind::Lossy, message)
}

/// Writes the entries, the central directory and its end.
fn finish(
    entries: &[&[u8]],
    records: &[Record],
    comment: &[u8],
    out: &mut dyn Write,
) -> Result<()> {
    let mut tail = Vec::from_iter(records.iter().flat_map(|record| &record.0).copied());
    let start: u64 = entries.iter().map(|bytes| bytes.len() as u64).sum();
    let (count, size) = (records.len() as u64, tail.len() as u64);
    if count >= 0xFFFF || start.max(size) >= IN_ZIP64 {
        tail.extend(ZIP64_END);
        push(
            &mut tail,
            &[
                (44, 8),
                (45, 2),
                (45, 2),
                (0, 8),
                (count, 8),
                (count, 8),
                (size, 8),
                (start, 8),
            ],
        );
        tail.extend(ZIP64_LOCATOR);
        push(&mut tail, &[(0, 4), (start + size, 8), (1, 4)]);
    }
    let (count, size, start) = (count.min(0xFFFF), size.min(IN_ZIP64), start.min(IN_ZIP64));
    tail.extend(END);
    push(
        &mut tail,
        &[
            (0, 4),
            (count, 2),
            (count, 2),
            (size, 4),
            (start, 4),
            (comment.len() as u64, 2),
        ],
    );
    let mut pieces = entries.iter().copied().chain([&tail[..], comment]);
    pieces
        .try_for_each(|bytes| out.write_all(bytes))
        .map_err(unwritable)
}

/// Appends numbers, each with its length in bytes.
fn push(bytes: &mut Vec<u8>, numbers: &[(u64, usize)]) {
    for &(number, len) in numbers {
        bytes.extend(&number.to_le_bytes()[..len]);
    }
}

fn number_in(bytes: &[u8], (at, len): Field) -> Option<u64> {
    let digits = bytes.get(at..at + len)?.iter().rev();
    Some(digits.fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

/// An entry's record in the central directory.
struct Record(Vec<u8>);

impl Record {
    fn new(name: &str) -> Self {
        const UNIX_AND_VERSION_2: u64 = 3 << 8 | 20;
        const FIRST_DAY_OF_1980: u64 = 1 << 5 | 1;
        const READABLE_FILE: u64 = 0o100_644 << 16;
        let mut record = Self([CENTRAL_HEADER, &[0; FIXED_LEN - 4], name.as_bytes()].concat());
        record.set(MADE_BY, UNIX_AND_VERSION_2);
        record.set(FLAGS, if name.is_ascii() { 0 } else { UTF8_NAME });
        record.set(DATE, FIRST_DAY_OF_1980);
        record.set(NAME_LEN, name.len() as u64);
        record.set(ATTRIBUTES, READABLE_FILE);
        record
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let lengths = [NAME_LEN, EXTRA_LEN, COMMENT_LEN].map(|field| number_in(bytes, field));
        let len = FIXED_LEN + lengths.into_iter().sum::<Option<u64>>()? as usize;
        let record = bytes
            .get(..len)
            .filter(|it| it.starts_with(CENTRAL_HEADER))?;
        Some(Self(record.to_vec()))
    }

    fn get(&self, field: Field) -> u64 {
        number_in(&self.0, field).unwrap_or(0)
    }

    fn set(&mut self, (at, len): Field, number: u64) {
        self.0[at..at + len].copy_from_slice(&number.to_le_bytes()[..len]);
    }

    fn extra_range(&self) -> std::ops::Range<usize> {
        let start = FIXED_LEN + self.get(NAME_LEN) as usize;
        start..start + self.get(EXTRA_LEN) as usize
    }

    /// The id of each extra field, and where it is with its four bytes of header.
    fn extras(&self) -> impl Iterator<Item = (u64, std::ops::Range<usize>)> {
        let mut rest = self.extra_range();
        std::iter::from_fn(move || {
            let bytes = &self.0[rest.clone()];
            let (id, len) = (
                number_in(bytes, (0, 2))?,
                4 + number_in(bytes, (2, 2))? as usize,
            );
            bytes.get(..len)?;
            rest.start += len;
            Some((id, rest.start - len..rest.start))
        })
    }

    /// Where a size or the offset really is. The zip64 field has those that do not fit, in this order.
    fn wide(&self, field: Field) -> Option<Field> {
        if self.get(field) != IN_ZIP64 {
            return Some(field);
        }
        let moved = [SIZE, PACKED_SIZE, OFFSET]
            .into_iter()
            .filter(|&it| self.get(it) == IN_ZIP64);
        let (_, extra) = self.extras().find(|(id, _)| *id == ZIP64_EXTRA)?;
        let at = extra.start + 4 + 8 * moved.take_while(|&it| it != field).count();
        (at + 8 <= extra.end).then_some((at, 8))
    }

    fn get_wide(&self, field: Field) -> Option<u64> {
        self.wide(field).map(|field| self.get(field))
    }

    fn set_offset(&mut self, offset: u64) -> Result<()> {
        let field = self
            .wide(OFFSET)
            .filter(|&field| field != OFFSET || offset < IN_ZIP64);
        self.set(
            field.ok_or_else(|| refusal("it would grow past 4 GiB"))?,
            offset,
        );
        Ok(())
    }

    /// Makes this the record of a new model, and gives the entry's local header and its data.
    fn fill(&mut self, model: Model<'_>) -> Result<[Vec<u8>; 2]> {
        let mut deflater = Deflater::new();
        model(&mut deflater)?;
        let Packed { data, size, crc } = deflater.finish().map_err(unwritable)?;
        let (sizes, offset) = (
            [size, data.len() as u64],
            self.get_wide(OFFSET).unwrap_or(0),
        );

        // Some readers of IFC do not know zip64, so it is used only where it is needed.
        let is_wide = sizes.into_iter().chain([offset]).any(|it| it >= IN_ZIP64);
        let (mut extra, mut local_extra) = (Vec::new(), Vec::new());
        if is_wide {
            push(
                &mut extra,
                &[
                    (ZIP64_EXTRA, 2),
                    (24, 2),
                    (sizes[0], 8),
                    (sizes[1], 8),
                    (offset, 8),
                ],
            );
            push(
                &mut local_extra,
                &[(ZIP64_EXTRA, 2), (16, 2), (sizes[0], 8), (sizes[1], 8)],
            );
        }
        const UNICODE_NAME: u64 = 0x7075;
        for (id, range) in self.extras().filter(|(id, _)| *id != ZIP64_EXTRA) {
            extra.extend(&self.0[range.clone()]);
            if id == UNICODE_NAME {
                local_extra.extend(&self.0[range]);
            }
        }
        if extra.len() > usize::from(u16::MAX) {
            return Err(refusal("the model's entry has no room for its size"));
        }
        let (old_extra, extra_len) = (self.extra_range(), extra.len() as u64);
        self.0.splice(old_extra.clone(), extra);
        self.set(EXTRA_LEN, extra_len);
        self.set(VERSION_NEEDED, if is_wide { 45 } else { 20 });
        self.set(FLAGS, self.get(FLAGS) & UTF8_NAME);
        self.set(METHOD, DEFLATE);
        self.set(CRC, crc.into());
        for (field, number) in [(SIZE, sizes[0]), (PACKED_SIZE, sizes[1]), (OFFSET, offset)] {
            self.set(field, if is_wide { IN_ZIP64 } else { number });
        }

        // A local header has the same fields, from the version needed to the length of the name.
        let mut header = [LOCAL_HEADER, &self.0[VERSION_NEEDED.0..EXTRA_LEN.0]].concat();
        push(&mut header, &[(local_extra.len() as u64, 2)]);
        header.extend(&self.0[FIXED_LEN..old_extra.start]);
        header.extend(local_extra);
        Ok([header, data])
    }
}
