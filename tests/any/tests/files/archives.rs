//! The other entries of an `.ifczip` stay byte for byte.

use std::io::{Cursor, Read, Write};

use ifc_model::ErrorKind;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipArchive, ZipWriter};

use crate::*;

const CENTRAL: &[u8] = b"PK\x01\x02";

fn positions(bytes: &[u8], pattern: &[u8]) -> Vec<usize> {
    (0..bytes.len())
        .filter(|&at| bytes[at..].starts_with(pattern))
        .collect()
}

/// A model between two attachments. All names are in Shift JIS, and the attachments are marked as
/// encrypted, which nobody can check without the password.
fn archive(is_zip64: bool) -> Vec<u8> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Stored)
        .last_modified_time(DateTime::from_date_and_time(2001, 2, 3, 4, 5, 6).unwrap())
        .unix_permissions(0o751)
        .large_file(is_zip64);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("@@1.png", "first"),
        ("@@.ifc", &file(OAK)),
        ("@@2.png", "second"),
    ] {
        zip.start_file(name, options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.set_raw_comment(Box::from(*b"note \xFF")).unwrap();
    let mut bytes = zip.finish().unwrap().into_inner();
    for at in positions(&bytes, b"@@") {
        bytes[at..at + 2].copy_from_slice(b"\x91\x8B");
    }
    for (signature, flags) in [(&b"PK\x03\x04"[..], 6), (CENTRAL, 8)] {
        for at in positions(&bytes, signature).into_iter().step_by(2) {
            bytes[at + flags] |= 1;
        }
    }
    bytes
}

fn repacked(bytes: Vec<u8>) -> Result<Vec<u8>> {
    let mut model = ifc_model::from_bytes(bytes)?;
    rename_first(&mut model, "Ash");
    written(&model, &SaveOptions::new().format(Format::Zip))
}

/// An entry's local header and data, and its central record but for the offset.
fn raw_entry(bytes: &[u8], index: usize) -> [Vec<u8>; 3] {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut entry = zip.by_index_raw(index).unwrap();
    let header = &bytes[entry.header_start() as usize..entry.data_start().unwrap() as usize];
    let record = &bytes[entry.central_header_start() as usize..];
    let record = [&record[..42], &record[46..46 + entry.name_raw().len()]].concat();
    let mut data = Vec::new();
    entry.read_to_end(&mut data).unwrap();
    [header.to_vec(), record, data]
}

#[test]
fn attachments_keep_their_bytes_flags_names_modes_and_dates() {
    for is_zip64 in [false, true] {
        let old = archive(is_zip64);
        let new = repacked(old.clone()).unwrap();
        for index in [0, 2] {
            assert_eq!(raw_entry(&new, index), raw_entry(&old, index));
        }
        let mut zip = ZipArchive::new(Cursor::new(&new)).unwrap();
        assert_eq!(zip.comment(), b"note \xFF");
        let model = zip.by_index(1).unwrap();
        assert_eq!(
            (model.name_raw(), model.unix_mode()),
            (&b"\x91\x8B.ifc"[..], Some(0o100_751))
        );
        assert_eq!(
            std::io::read_to_string(model).unwrap(),
            file(OAK).replace("Oak", "Ash")
        );
    }
}

#[test]
fn an_archive_whose_entries_overlap_is_not_repacked() {
    let mut bytes = archive(false);
    let records = positions(&bytes, CENTRAL);
    bytes.copy_within(records[1] + 42..records[1] + 46, records[2] + 42);
    assert_eq!(repacked(bytes).unwrap_err().kind(), ErrorKind::Lossy);
}

#[test]
fn no_damage_to_an_archive_makes_a_save_panic_or_lose_the_model() {
    let bytes = archive(true);
    for (at, bit) in (0..bytes.len()).flat_map(|at| [(at, 1), (at, 0x80)]) {
        let mut damaged = bytes.clone();
        damaged[at] ^= bit;
        if let Ok(new) = repacked(damaged) {
            let model = ifc_model::from_bytes(new).unwrap_or_else(|it| panic!("at {at}: {it:?}"));
            assert_eq!(contents(&model), ["#1 IfcMaterial('Ash',$,$)"]);
        }
    }
}

#[test]
fn deflate64_is_read() {
    // Without long matches, a deflate stream is also one of Deflate64.
    let mut bytes = written(&open(&file(OAK)), &SaveOptions::new().format(Format::Zip)).unwrap();
    for at in [8, positions(&bytes, CENTRAL)[0] + 10] {
        bytes[at] = 9;
    }
    assert_eq!(
        ifc_model::from_bytes(bytes).unwrap().to_bytes(),
        file(OAK).as_bytes()
    );
}
