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

/// Entries that are not compressed, so that a test can change their bytes.
fn stored(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(*name, options).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    for at in positions(&bytes, old) {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

fn attachments(bytes: Vec<u8>) -> Vec<String> {
    let model = ifc_model::from_bytes(bytes).unwrap();
    model.attachments().map(String::from).collect()
}

/// The error's message and that of its cause.
fn refusal(bytes: Vec<u8>) -> String {
    let error = ifc_model::from_bytes(bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Format);
    format!("{error}: {}", std::error::Error::source(&error).unwrap())
}

#[test]
fn a_name_without_the_flag_is_in_utf8_if_it_can_be_and_else_in_code_page_437() {
    let bytes = stored(&[("a.ifc", file(OAK).as_bytes()), ("T@@@r.png", b"")]);
    let named = |name: &[u8]| attachments(replaced(bytes.clone(), b"@@@", name));
    assert_eq!(named(b"\x80\x81\xFF"), ["TÇü\u{a0}r.png"]);
    assert_eq!(named("üb".as_bytes()), ["Tübr.png"]);
}

#[test]
fn the_unicode_name_of_info_zip_counts_until_the_entry_is_renamed() {
    // Version 1, the CRC-32 of "a", and the name.
    let field = [&[1, 0x43, 0xBE, 0xB7, 0xE8], "窓.png".as_bytes()].concat();
    for (name, expected) in [("a", "窓.png"), ("b", "b")] {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let mut options = zip::write::FullFileOptions::default();
        zip.start_file("a.ifc", options.clone()).unwrap();
        zip.write_all(file(OAK).as_bytes()).unwrap();
        options.add_extra_data(0xEEEE, &field[..], true).unwrap();
        zip.start_file(name, options).unwrap();
        let bytes = replaced(zip.finish().unwrap().into_inner(), b"\xEE\xEE", b"\x75\x70");
        assert_eq!(attachments(bytes), [expected]);
    }
}

#[test]
fn of_entries_with_one_name_the_last_is_read_and_replaced() {
    let (old, new) = (file(OAK).replace("Oak", "Elm"), file(OAK));
    let bytes = stored(&[("a.ifc", old.as_bytes()), ("b.ifc", new.as_bytes())]);
    let bytes = replaced(bytes, b"b.ifc", b"a.ifc");
    let text = |bytes| ifc_model::from_bytes(bytes).unwrap().to_bytes();
    assert_eq!(text(bytes.clone()), new.as_bytes());
    assert_eq!(attachments(bytes.clone()), [""; 0]);
    assert_eq!(
        text(repacked(bytes).unwrap()),
        new.replace("Oak", "Ash").as_bytes()
    );
}

#[test]
fn other_bytes_may_follow_the_directory() {
    let bytes = stored(&[("a.ifc", file(OAK).as_bytes()), ("b.png", b"")]);
    for tail in [
        vec![0; 2 << 20],
        b"PK\x05\x06 looks like the end of a directory".into(),
    ] {
        assert_eq!(attachments([&bytes[..], &tail].concat()), ["b.png"]);
    }
}

#[test]
fn a_comment_may_look_like_the_end_of_the_directory() {
    for comment in [
        &b"PK\x05\x06"[..],
        b"a PK\x05\x06 and enough text for a whole record",
    ] {
        let mut bytes = stored(&[("a.ifc", file(OAK).as_bytes())]);
        bytes.truncate(bytes.len() - 2);
        bytes.extend([&[comment.len() as u8, 0], comment].concat());
        assert!(repacked(bytes).unwrap().ends_with(comment));
    }
}

#[test]
fn an_archive_after_another_is_read_but_not_repacked() {
    let model = stored(&[("a.ifc", file(OAK).as_bytes()), ("b.png", b"")]);
    let bytes = [stored(&[("c.png", b"")]), model].concat();
    assert_eq!(attachments(bytes.clone()), ["b.png"]);
    assert_eq!(repacked(bytes).unwrap_err().kind(), ErrorKind::Lossy);
}

#[test]
fn a_cut_archive_does_not_give_the_model_of_an_archive_within_it() {
    let inner = stored(&[("old.ifc", file(OAK).as_bytes())]);
    let mut bytes = stored(&[("old.zip", &inner), ("new.ifc", file(OAK).as_bytes())]);
    bytes.truncate(bytes.len() - 30);
    assert!(refusal(bytes).starts_with("the zip archive is damaged"));
}

#[test]
fn an_entry_that_cannot_be_unpacked_is_refused_with_the_cause() {
    let bytes = stored(&[("a.ifc", file(OAK).as_bytes())]);
    let record = positions(&bytes, CENTRAL)[0];
    for (field, value, cause) in [(8, 1, "encrypted"), (10, 12, "BZIP2"), (19, 0, "checksum")] {
        let mut bytes = bytes.clone();
        bytes[record + field] = value;
        let message = refusal(bytes);
        assert!(
            message.contains("a.ifc") && message.contains(cause),
            "{message}"
        );
    }
}

/// Many times the window of Deflate, with parts that pack well and parts that do not.
fn long_file() -> String {
    let name = |n: u64| match n % 500 {
        0 => "x".repeat(40_000),
        _ => n.wrapping_mul(0x9E37_79B9_7F4A_7C15).to_string(),
    };
    let records = (1..=8000).map(|n| format!("#{n}=IFCMATERIAL('{}',$,$);\n", name(n)));
    file(&String::from_iter(records))
}

#[test]
fn a_long_model_is_packed_and_unpacked_as_another_library_does() {
    let text = long_file();
    let ours = written(&open(&text), &SaveOptions::new().format(Format::Zip)).unwrap();
    assert!(ours.len() < text.len() / 5);
    let mut zip = ZipArchive::new(Cursor::new(&ours)).unwrap();
    assert!(std::io::read_to_string(zip.by_index(0).unwrap()).unwrap() == text);

    for level in [1, 6, 9] {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().compression_level(Some(level));
        zip.start_file("a.ifc", options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
        let model = ifc_model::from_bytes(zip.finish().unwrap().into_inner()).unwrap();
        assert!(model.to_bytes() == text.as_bytes());
    }
}

#[test]
fn packed_data_that_is_cut_or_damaged_is_refused_with_the_cause() {
    let bytes = written(&open(&file(OAK)), &SaveOptions::new().format(Format::Zip)).unwrap();
    let packed_size = positions(&bytes, CENTRAL)[0] + 20;
    let mut zip = ZipArchive::new(Cursor::new(&bytes)).unwrap();
    let entry = zip.by_index_raw(0).unwrap();
    for size in 0..entry.compressed_size() as u32 {
        let mut cut = bytes.clone();
        cut[packed_size..packed_size + 4].copy_from_slice(&size.to_le_bytes());
        let message = refusal(cut);
        assert!(message.contains("cut short"), "{size}: {message}");
    }

    // No block is of the type 3.
    let mut damaged = bytes.clone();
    damaged[entry.data_start().unwrap() as usize] |= 0b110;
    assert!(refusal(damaged).contains("its packed data is damaged"));
}
