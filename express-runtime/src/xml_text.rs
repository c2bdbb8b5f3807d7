//! Decodes the bytes of an XML document, in whichever encoding it uses.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::finding::{Printable, brief};
use crate::{Error, ErrorKind, Result};

/// The text of an XML document, without its byte-order mark.
///
/// The mark decides the encoding, then `label`, then the XML declaration; without any it is UTF-8.
///
/// # Errors
///
/// If the encoding is unknown, or the bytes are not in it; the error names the line.
#[inline]
pub fn decode_xml<'b>(bytes: &'b [u8], label: Option<&str>) -> Result<Cow<'b, str>> {
    let refuse = |message: String| Error::new(ErrorKind::Encoding, message);
    let (encoding, bytes) = match (bytes, Encoding::for_bom(bytes)) {
        ([0xFF, 0xFE, 0, 0, ..] | [1..0x80, 0, 0, 0, ..], _) => {
            return decode_utf32(bytes, u32::from_le_bytes).map(Cow::Owned);
        }
        ([0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..0x80, ..], _) => {
            return decode_utf32(bytes, u32::from_be_bytes).map(Cow::Owned);
        }
        // `<?xm`
        ([0x4C, 0x6F, 0xA7, 0x94, ..], _) => {
            return Err(refuse("the text is in EBCDIC; save it as UTF-8".to_owned()));
        }
        (_, Some((encoding, mark))) => (encoding, &bytes[mark..]),
        ([1..0x80, 0, ..], None) => (UTF_16LE, bytes),
        ([0, 1..0x80, ..], None) => (UTF_16BE, bytes),
        _ => match label.map(str::as_bytes).or_else(|| declared(bytes)) {
            None => (UTF_8, bytes),
            Some(label) => {
                let encoding = Encoding::for_label_no_replacement(label).ok_or_else(|| {
                    let label = brief(Printable(&String::from_utf8_lossy(label)));
                    refuse(format!("the encoding \"{label}\" is unknown"))
                })?;
                // Some tools declare UTF-16 and write UTF-8: bytes in UTF-16 do not get here.
                (encoding.output_encoding(), bytes)
            }
        },
    };
    encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .ok_or_else(|| {
            let (line, name) = (line_of_malformed(encoding, bytes), encoding.name());
            refuse(format!(
                "line {line} is not in {name}; the XML declaration must name the file's encoding"
            ))
        })
}

#[inline]
fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let mut text = String::with_capacity(bytes.len() / 4);
    for (position, chunk) in bytes.chunks(4).enumerate() {
        match chunk.try_into().ok().map(unit).and_then(char::from_u32) {
            Some('\u{FEFF}') if position == 0 => {}
            Some(character) => text.push(character),
            None => {
                let line = 1 + text.matches('\n').count();
                let message = format!("line {line} is not in UTF-32, as the start of the file is");
                return Err(Error::new(ErrorKind::Encoding, message));
            }
        }
    }
    Ok(text)
}

/// The `encoding` of the XML declaration.
#[inline]
fn declared(bytes: &[u8]) -> Option<&[u8]> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &declaration[..memchr::memchr(b'>', declaration)?];
    let name = memchr::memmem::find(declaration, b"encoding")?;
    let mut quoted = declaration[name..].split(|byte| matches!(byte, b'"' | b'\''));
    quoted.nth(1)
}

#[inline]
fn line_of_malformed(encoding: &'static Encoding, mut bytes: &[u8]) -> usize {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut buffer, mut line) = ([0; 4096], 1);
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(bytes, &mut buffer, true);
        line += memchr::memchr_iter(b'\n', &buffer[..written]).count();
        bytes = &bytes[read..];
        if result != DecoderResult::OutputFull {
            return line;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::decode_xml;

    #[test]
    fn the_mark_wins_then_the_label_then_the_declaration() {
        let latin = b"<?xml version='1.0' encoding = 'ISO-8859-1'?><a>\xE4</a>";
        assert!(decode_xml(latin, None).unwrap().ends_with("<a>ä</a>"));
        let cyrillic = decode_xml(latin, Some("windows-1251")).unwrap();
        assert!(cyrillic.ends_with("<a>д</a>"));
        let marked = "\u{FEFF}<a>ä</a>";
        assert_eq!(
            decode_xml(marked.as_bytes(), Some("gbk")).unwrap(),
            "<a>ä</a>"
        );
        for text in [marked, "<a>ä</a>"] {
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes = Vec::from_iter(text.encode_utf16().flat_map(unit));
                assert_eq!(decode_xml(&bytes, None).unwrap(), "<a>ä</a>");
            }
            for unit in [u32::to_le_bytes, u32::to_be_bytes] {
                let bytes = Vec::from_iter(text.chars().map(u32::from).flat_map(unit));
                assert_eq!(decode_xml(&bytes, None).unwrap(), "<a>ä</a>");
            }
        }
        let misdeclared = "<?xml version=\"1.0\" encoding=\"utf-16\"?><a>ä</a>";
        assert_eq!(
            decode_xml(misdeclared.as_bytes(), None).unwrap(),
            misdeclared
        );
    }

    #[test]
    fn errors_name_the_line_or_the_encoding() {
        let error = |bytes: &[u8]| decode_xml(bytes, None).unwrap_err().to_string();
        assert!(error(b"<a>\n\n\xE4</a>").starts_with("line 3 is not in UTF-8"));
        assert_eq!(
            error(b"<?xml encoding='x'?>"),
            "the encoding \"x\" is unknown"
        );
    }
}
