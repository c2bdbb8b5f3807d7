//! Strings: where they end, their raw bytes, and their escapes.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::parser::{Parsed, Parser};
use super::skim::is_line_break;
use crate::segment::{Cause, Cell, FaultKind};

/// How to read the bytes past ASCII that stand unescaped in a string.
#[derive(Clone, Copy)]
pub(crate) enum Decoding {
    /// As UTF-8 where valid, else as Windows-1252, with a warning either way.
    Guess,
    /// The same, but the file's edition of Part 21 allows UTF-8.
    Utf8Allowed,
    Chosen(&'static Encoding),
}

impl Parser<'_> {
    #[inline]
    pub(super) fn string(&mut self) -> Parsed<Cell> {
        let body = &self.rest()[1..];
        let end = memchr::memchr(b'\'', body).ok_or(Cause::EndOfFile)?;
        let is_plain =
            |plain: bool, byte: &u8| plain & matches!(byte, b' '..=b'~') & (*byte != b'\\');
        // A line break may split a doubled quote.
        if !matches!(body.get(end + 1), Some(b'\'' | b'\r' | b'\n'))
            && body[..end].iter().fold(true, is_plain)
            && let Ok(text) = std::str::from_utf8(&body[..end])
        {
            self.pos += end + 2;
            return Ok(self.segment.push_text(text));
        }
        self.escaped_string()
    }

    fn escaped_string(&mut self) -> Parsed<Cell> {
        let (start, body) = (self.pos, &self.rest()[1..]);
        let raw = &body[..string_len(body).ok_or(Cause::EndOfFile)?];
        self.pos += raw.len() + 2;
        let mut faults = Vec::new();
        let mut note = |kind: FaultKind| {
            if !faults.contains(&kind) {
                faults.push(kind);
            }
        };
        // Decoding comes first: a second byte in Shift JIS or GBK can be that of a backslash.
        let text = unescape(
            &self.decoding.decode(&without_line_breaks(raw), &mut note),
            &mut note,
        );
        // One finding is enough for the parts of a broken escape.
        if faults.contains(&FaultKind::BrokenEscape) {
            faults
                .retain(|&kind| !matches!(kind, FaultKind::LoneBackslash | FaultKind::EscapeForm));
        }
        faults.into_iter().for_each(|kind| self.fault(kind, start));
        Ok(self.segment.push_text(&text))
    }
}

fn without_line_breaks(raw: &[u8]) -> Cow<'_, [u8]> {
    match memchr::memchr2(b'\r', b'\n', raw) {
        Some(_) => raw
            .iter()
            .copied()
            .filter(|byte| !is_line_break(byte))
            .collect(),
        None => raw.into(),
    }
}

/// The position of the closing quote. `''` is a quote, and so is the one in `\S\'`.
pub(super) fn string_len(body: &[u8]) -> Option<usize> {
    let ends_value = |at: usize| matches!(body[at..].trim_ascii_start().first(), Some(b',' | b')'));
    // Where the text goes on if `pattern` is at `at`, line breaks aside; `?` matches any byte.
    let after = |at: usize, pattern: &[u8]| {
        pattern.iter().try_fold(at, |at, &expected| {
            let at = at
                + body[at..]
                    .iter()
                    .take_while(|byte| is_line_break(byte))
                    .count();
            body.get(at)
                .filter(|&&byte| byte == expected || (expected == b'?' && byte != b'\''))?;
            Some(at + 1)
        })
    };
    let (mut at, mut is_path) = (0, false);
    loop {
        at += memchr::memchr2(b'\'', b'\\', &body[at..])?;
        if body[at] == b'\'' {
            let Some(next) = after(at, b"''") else {
                return Some(at);
            };
            at = next;
        } else if let Some(next) = after(at, b"\\S\\'") {
            if is_path && ends_value(next) {
                return Some(next - 1);
            }
            // Some writers double this quote too.
            at = after(next, b"'")
                .filter(|&doubled| !ends_value(doubled))
                .unwrap_or(next);
        } else {
            let escapes: [&[u8]; 7] = [
                br"\\", br"\S\?", br"\X\", br"\X?\", br"\P?\", br"\N\", br"\F\",
            ];
            let next = escapes.iter().find_map(|escape| after(at, escape));
            is_path |= next.is_none();
            at = next.unwrap_or(at + 1);
        }
    }
}

impl Decoding {
    pub fn decode<'t>(self, raw: &'t [u8], note: &mut impl FnMut(FaultKind)) -> Cow<'t, str> {
        match (self, std::str::from_utf8(raw)) {
            (_, Ok(text)) if text.is_ascii() => text.into(),
            (Self::Chosen(encoding), _) => {
                let (text, is_malformed) = encoding.decode_without_bom_handling(raw);
                if is_malformed {
                    note(FaultKind::Undecodable);
                }
                text
            }
            (Self::Utf8Allowed, Ok(text)) => text.into(),
            (Self::Guess, Ok(text)) => {
                note(FaultKind::RawUtf8);
                text.into()
            }
            (_, Err(_)) => {
                note(FaultKind::GuessedEncoding);
                encoding_rs::WINDOWS_1252.decode_without_bom_handling(raw).0
            }
        }
    }
}

/// The print directives `\N\` and `\F\` are no part of a string. But in one with backslashes that
/// start no escape, such as `C:\Users\N\a.ifc`, they are the names of folders.
fn unescape(raw: &str, note: &mut impl FnMut(FaultKind)) -> String {
    let mut is_path = false;
    let text = unescape_once(raw, true, &mut |kind| {
        is_path |= kind == FaultKind::LoneBackslash;
        note(kind);
    });
    if is_path {
        unescape_once(raw, false, note)
    } else {
        text
    }
}

fn unescape_once(mut rest: &str, has_directives: bool, note: &mut impl FnMut(FaultKind)) -> String {
    let mut text = String::with_capacity(rest.len());
    let (mut page, mut has_lone_backslash) = (b'A', false);
    let is_network_path = rest.starts_with(r"\\");
    while let Some(at) = rest.find(|c: char| matches!(c, '\\' | '\'') || c.is_ascii_control()) {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let (bytes, kept) = (rest.as_bytes(), text.len());
        // `None` where an escape starts but does not go on as it must.
        let used: Option<usize> =
            match *bytes {
                [b'\'', b'\'', ..] | [b'\\', b'\\', ..] => {
                    text.push(bytes[0].into());
                    Some(2)
                }
                [b'\\', b'S', b'\\', base @ b' '..=b'~', ..] => upper_half(page, base).map(|c| {
                    text.push(c);
                    if bytes[3..].starts_with(b"''") { 5 } else { 4 }
                }),
                [b'\\', b'N' | b'F', b'\\', ..] if has_directives => Some(3),
                [b'\\', b'P', part @ b'A'..=b'I', b'\\', ..] => {
                    page = part;
                    Some(4)
                }
                [b'\\', b'X', b'\\', ..] => bytes
                    .get(3..5)
                    .and_then(|digits| hex(digits, note))
                    .map(|code| {
                        text.push(char::from(code as u8));
                        5
                    }),
                [b'\\', b'X', b'2', b'\\', ..] => wide_escape(&bytes[4..], 4, &mut text, note),
                [b'\\', b'X', b'4', b'\\', ..] => wide_escape(&bytes[4..], 8, &mut text, note),
                _ => {
                    match bytes[0] {
                        b'\\' => {
                            has_lone_backslash = true;
                            note(FaultKind::LoneBackslash);
                        }
                        b'\'' => {}
                        _ => note(FaultKind::ControlCharacter),
                    }
                    text.push(bytes[0].into());
                    Some(1)
                }
            };
        if used.is_none() {
            note(FaultKind::BrokenEscape);
            text.truncate(kept);
            text.push('\\');
        }
        rest = &rest[used.unwrap_or(1)..];
    }
    // A writer that doubles no backslash means both of `\\server`.
    if is_network_path && has_lone_backslash {
        text.insert(0, '\\');
    }
    text + rest
}

/// The character of `\S\` in a part of ISO 8859, where `A` is part 1.
fn upper_half(page: u8, base: u8) -> Option<char> {
    use encoding_rs::*;
    // Windows-1252 and Windows-1254 have the upper halves of parts 1 and 9.
    let parts: [&Encoding; 9] = [
        WINDOWS_1252,
        ISO_8859_2,
        ISO_8859_3,
        ISO_8859_4,
        ISO_8859_5,
        ISO_8859_6,
        ISO_8859_7,
        ISO_8859_8,
        WINDOWS_1254,
    ];
    let part = parts[usize::from(page - b'A')];
    part.decode_without_bom_handling_and_without_replacement(&[base + 0x80])?
        .chars()
        .next()
}

fn hex(digits: &[u8], note: &mut impl FnMut(FaultKind)) -> Option<u32> {
    let code = digits.iter().try_fold(0, |code, &digit| {
        Some(code << 4 | char::from(digit).to_digit(16)?)
    })?;
    if digits.iter().any(u8::is_ascii_lowercase) {
        note(FaultKind::EscapeForm);
    }
    Some(code)
}

/// Decodes what follows `\X2\` or `\X4\`. Returns the length of the whole escape.
fn wide_escape(
    body: &[u8],
    width: usize,
    text: &mut String,
    note: &mut impl FnMut(FaultKind),
) -> Option<usize> {
    let len = body
        .iter()
        .take_while(|digit| digit.is_ascii_hexdigit())
        .count();
    if len % width != 0 || !body[len..].starts_with(br"\X0\") {
        return None;
    }
    let codes: Option<Vec<u32>> = body[..len]
        .chunks(width)
        .map(|digits| hex(digits, note))
        .collect();
    let mut codes = codes?.into_iter();
    if len == 0 {
        note(FaultKind::EscapeForm);
    }
    while let Some(code) = codes.next() {
        text.push(char::from_u32(code).or_else(|| {
            note(FaultKind::EscapeForm);
            let pair = [
                u16::try_from(code).ok()?,
                u16::try_from(codes.next()?).ok()?,
            ];
            char::decode_utf16(pair).next()?.ok()
        })?);
    }
    Some(len + 8)
}
