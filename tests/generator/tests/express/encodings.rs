//! The same schema as editors and systems save it.

use express_parser::Sources;

use crate::rendered;

const TEXT: &str = "-- Fenêtre\nENTITY a; -- tail\n  b : REAL;\nEND_ENTITY;\n";
const PRINTED: &str = "ENTITY a;\n  b : REAL;\nEND_ENTITY;";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}

#[test]
fn every_plain_text_form_gives_the_same_tree_and_lines() {
    let marked = format!("\u{feff}{TEXT}");
    let forms: [(&str, Vec<u8>); 12] = [
        ("UTF-8 with a mark", marked.clone().into()),
        ("Latin-1", TEXT.chars().map(|c| c as u8).collect()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 LE with no mark", utf16(TEXT, u16::to_le_bytes)),
        ("UTF-16 BE with no mark", utf16(TEXT, u16::to_be_bytes)),
        ("UTF-32 LE", utf32(&marked, u32::to_le_bytes)),
        ("UTF-32 BE", utf32(&marked, u32::to_be_bytes)),
        ("CRLF", TEXT.replace('\n', "\r\n").into()),
        ("CR", TEXT.replace('\n', "\r").into()),
        ("no-break spaces", TEXT.replace(' ', "\u{a0}").into()),
        (
            "DOS end mark and padding",
            format!("{TEXT}\u{1a}\0\0").into(),
        ),
    ];
    for (form, bytes) in forms {
        let mut sources = Sources::new();
        let file = sources.add_bytes(form, &bytes).unwrap();
        let parsed = express_parser::parse(&sources, file);
        assert_eq!(rendered(&parsed, &sources), "");
        assert_eq!(parsed.file.to_string(), PRINTED, "{form}");
        assert_eq!(
            sources.line_column(parsed.file.declarations[0].span()),
            (2, 1),
            "{form}"
        );
        assert!(sources.text(file).contains("Fenêtre"), "{form}");
    }
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    let cut_short = &utf16(TEXT, u16::to_le_bytes)[..9];
    for (bytes, cause) in [
        (&b"PK\x03\x04..."[..], "zip archive"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (cut_short, "UTF-16 but is damaged or cut short"),
    ] {
        let error = Sources::new()
            .add_bytes("a.exp", bytes)
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("cannot read a.exp: ") && error.contains(cause),
            "{error}"
        );
    }
}
