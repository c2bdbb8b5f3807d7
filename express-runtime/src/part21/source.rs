//! The text of a file as it was read, with its line numbers.

use std::io::{self, Write};
use std::sync::OnceLock;

use crate::{Error, ErrorKind, Result, parallel};

/// Lines are counted ahead for every block of this many bytes.
const BLOCK: usize = 1024;

#[derive(Clone)]
pub(crate) struct Source {
    /// The file's bytes; for a UTF-16 file, the same characters in UTF-8.
    pub text: Vec<u8>,
    utf16: Option<Utf16>,
    lines_before_block: OnceLock<Vec<u64>>,
    /// For text made from another format: offsets in order, each with its line in the original.
    pub original_lines: Option<Vec<(usize, u64)>>,
}

#[derive(Clone, Copy)]
struct Utf16 {
    big_endian: bool,
    /// The last byte of a file that was cut within a code unit.
    odd_byte: Option<u8>,
}

impl Source {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let big_endian = match bytes[..] {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                let message = "the text is in UTF-32; save it as UTF-8";
                return Err(Error::new(ErrorKind::Encoding, message));
            }
            [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(false),
            [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(true),
            _ => None,
        };
        let utf16 = big_endian.map(|big_endian| Utf16 {
            big_endian,
            odd_byte: bytes.as_chunks::<2>().1.first().copied(),
        });
        let text = match utf16 {
            Some(utf16) => utf16.decode(&bytes),
            None => bytes,
        };
        Ok(Self {
            text,
            utf16,
            lines_before_block: OnceLock::new(),
            original_lines: None,
        })
    }

    pub fn is_utf16(&self) -> bool {
        self.utf16.is_some()
    }

    /// The line ending that new lines get: that of the first line.
    pub fn line_ending(&self) -> &'static [u8] {
        match memchr::memchr2(b'\r', b'\n', &self.text).map(|at| &self.text[at..]) {
            Some([b'\r', b'\n', ..]) => b"\r\n",
            Some([b'\r', ..]) => b"\r",
            _ => b"\n",
        }
    }

    /// The line of an offset, from 1. Lines end in LF, CRLF or CR.
    pub fn line_at(&self, offset: usize) -> u64 {
        if let Some(lines) = &self.original_lines {
            let after = lines.partition_point(|&(start, _)| start <= offset);
            return after.checked_sub(1).map_or(1, |at| lines[at].1);
        }
        let block = offset / BLOCK;
        // The header's findings need no pass over the file.
        let before = if block == 0 {
            0
        } else {
            self.lines_before_block()[block]
        };
        1 + before + self.line_ends(block * BLOCK, offset)
    }

    fn lines_before_block(&self) -> &[u64] {
        const BLOCKS_PER_TASK: usize = 4096;
        parallel::once(&self.lines_before_block, || {
            let mut lines = vec![0; self.text.len() / BLOCK + 1];
            let mut tasks = Vec::from_iter(lines.chunks_mut(BLOCKS_PER_TASK).enumerate());
            parallel::for_each_mut(&mut tasks, |(task, counts)| {
                for (block, count) in (*task * BLOCKS_PER_TASK..).zip(counts.iter_mut()) {
                    *count = self.line_ends(block * BLOCK, (block + 1) * BLOCK);
                }
            });
            lines
                .iter_mut()
                .fold(0, |before, count| before + std::mem::replace(count, before));
            lines
        })
        .as_slice()
    }

    fn line_ends(&self, start: usize, end: usize) -> u64 {
        let text = &self.text[start..end.min(self.text.len())];
        let following = self.text.get(start + 1..).unwrap_or_default();
        // Counts that fit a byte let the compiler test many bytes at once.
        let counts = text
            .chunks(224)
            .zip(following.chunks(224))
            .map(|(bytes, next)| {
                let ends = bytes.iter().zip(next).map(|(&byte, &next)| {
                    u8::from((byte == b'\n') | ((byte == b'\r') & (next != b'\n')))
                });
                u64::from(ends.fold(0, u8::wrapping_add))
            });
        // The last byte of the file has none after it.
        let ends_file = text.len() > following.len() && matches!(text.last(), Some(b'\n' | b'\r'));
        counts.sum::<u64>() + u64::from(ends_file)
    }

    /// Writes pieces of text, each of whole characters, in the file's encoding.
    pub fn write_encoded<'t>(
        &self,
        pieces: impl IntoIterator<Item = &'t [u8]>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut pieces = pieces.into_iter();
        let Some(utf16) = self.utf16 else {
            return pieces.try_for_each(|text| out.write_all(text));
        };
        pieces.try_for_each(|text| out.write_all(&utf16.encode(text)))?;
        out.write_all(utf16.odd_byte.as_slice())
    }
}

// An unpaired surrogate passes through as three bytes, so that a save gives it back.
impl Utf16 {
    fn decode(self, bytes: &[u8]) -> Vec<u8> {
        let unit = if self.big_endian {
            u16::from_be_bytes
        } else {
            u16::from_le_bytes
        };
        let mut text = Vec::with_capacity(bytes.len() / 2);
        for decoded in char::decode_utf16(bytes.as_chunks::<2>().0.iter().copied().map(unit)) {
            match decoded.map_err(|error| error.unpaired_surrogate()) {
                Ok(c) => text.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
                Err(lone) => text.extend([
                    0xED,
                    0x80 | (lone >> 6 & 63) as u8,
                    0x80 | (lone & 63) as u8,
                ]),
            }
        }
        text
    }

    fn encode(self, mut text: &[u8]) -> Vec<u8> {
        let bytes = if self.big_endian {
            u16::to_be_bytes
        } else {
            u16::to_le_bytes
        };
        let mut encoded = Vec::with_capacity(text.len() * 2);
        while let Some(chunk) = text.utf8_chunks().next() {
            encoded.extend(chunk.valid().encode_utf16().flat_map(bytes));
            let [_, high, low, rest @ ..] = &text[chunk.valid().len()..] else {
                break;
            };
            encoded.extend(bytes(
                0xD000 | u16::from(high & 63) << 6 | u16::from(low & 63),
            ));
            text = rest;
        }
        encoded
    }
}
