//! Deflate as a reader and a writer, on miniz_oxide.
//!
//! flate2 offers both, but makes a clean build longer: Cargo then compiles miniz_oxide before the
//! runtime, and not beside it on an idle core.

use std::io::{self, Read, Write};

use miniz_oxide::deflate::CompressionLevel;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, TDEFLStatus, compress_to_output};
use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZError, MZFlush, MZStatus};

/// Reads what was packed into these bytes.
pub(super) struct Inflater<'a> {
    state: Box<InflateState>,
    rest: &'a [u8],
}

impl<'a> Inflater<'a> {
    pub fn new(packed: &'a [u8]) -> Self {
        Self {
            state: InflateState::new_boxed(DataFormat::Raw),
            rest: packed,
        }
    }
}

impl Read for Inflater<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let step = inflate(&mut self.state, self.rest, buffer, MZFlush::None);
        self.rest = &self.rest[step.bytes_consumed..];
        match (step.status, step.bytes_written) {
            (Ok(MZStatus::StreamEnd), len) | (Ok(_) | Err(MZError::Buf), len @ 1..) => Ok(len),
            // It was given all the input, so no more will come.
            (Ok(_) | Err(MZError::Buf), 0) => Err(io::Error::other("its packed data is cut short")),
            (Err(_), _) => Err(io::Error::other("its packed data is damaged")),
        }
    }
}

/// Packs what is written to it, and keeps the size and the checksum of that.
pub(super) struct Deflater {
    state: Box<CompressorOxide>,
    packed: Vec<u8>,
    crc: crc32fast::Hasher,
    size: u64,
}

/// The data of an entry, with the size and the checksum that it has when unpacked.
pub(super) struct Packed {
    pub data: Vec<u8>,
    pub size: u64,
    pub crc: u32,
}

impl Deflater {
    pub fn new() -> Self {
        let level = CompressionLevel::DefaultLevel;
        Self {
            state: CompressorOxide::with_format_and_level(DataFormat::Raw, level).into(),
            packed: Vec::new(),
            crc: crc32fast::Hasher::new(),
            size: 0,
        }
    }

    pub fn finish(mut self) -> io::Result<Packed> {
        self.pack(&[], TDEFLFlush::Finish)?;
        Ok(Packed {
            data: self.packed,
            size: self.size,
            crc: self.crc.finalize(),
        })
    }

    fn pack(&mut self, bytes: &[u8], flush: TDEFLFlush) -> io::Result<usize> {
        let keep = |packed: &[u8]| {
            self.packed.extend_from_slice(packed);
            true
        };
        match compress_to_output(&mut self.state, bytes, flush, keep) {
            (TDEFLStatus::Okay | TDEFLStatus::Done, len) => Ok(len),
            (status, _) => Err(io::Error::other(format!("packing failed: {status:?}"))),
        }
    }
}

impl Write for Deflater {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.pack(bytes, TDEFLFlush::None)?;
        self.crc.update(&bytes[..len]);
        self.size += len as u64;
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
