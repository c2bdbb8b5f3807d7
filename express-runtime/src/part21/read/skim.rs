//! Finds keywords, comments and the ends of sections in text, without reading its values.
//!
//! Part 21 gives line breaks no meaning, so one may stand between any two characters.

use std::ops::Range;

use super::string::string_len;
use crate::segment::Section;

pub(super) fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

/// The length of `pattern` at the start of `text`, in any case and with any line breaks inside.
fn match_len(text: &[u8], pattern: &str) -> Option<usize> {
    pattern.bytes().try_fold(0, |at, expected| {
        let breaks = text[at..]
            .iter()
            .take_while(|byte| at > 0 && is_line_break(byte));
        let at = at + breaks.count();
        text.get(at)?
            .eq_ignore_ascii_case(&expected)
            .then_some(at + 1)
    })
}

/// The length of the keyword, if the text starts with it and not with a longer word.
pub(super) fn keyword_len(text: &[u8], keyword: &str) -> Option<usize> {
    match_len(text, keyword).filter(|&len| !text.get(len).is_some_and(is_in_word))
}

/// The length of the `/*` that the text starts with.
pub(super) fn comment_start(text: &[u8]) -> Option<usize> {
    match_len(text, "/*")
}

/// Where the first `*/` is.
pub(crate) fn comment_end(text: &[u8]) -> Option<Range<usize>> {
    memchr::memchr_iter(b'/', text).find_map(|slash| {
        let before = text[..slash]
            .iter()
            .rposition(|byte| !is_line_break(byte))?;
        (text[before] == b'*').then_some(before..slash + 1)
    })
}

/// The length of the closed comment that the text starts with.
pub(super) fn comment_len(text: &[u8]) -> Option<usize> {
    let start = comment_start(text)?;
    Some(start + comment_end(&text[start..])?.end)
}

/// What is between the `/*` and the `*/` of a comment.
pub(crate) fn comment_body(comment: &[u8]) -> &[u8] {
    let rest = &comment[comment_start(comment).unwrap_or(0)..];
    &rest[..comment_end(rest).map_or(rest.len(), |end| end.start)]
}

/// The length of the print directive that the text starts with: `\N\` or `\F\`.
pub(super) fn directive_len(text: &[u8]) -> Option<usize> {
    match_len(text, r"\N\").or_else(|| match_len(text, r"\F\"))
}

/// The length of the white space, comments and print directives that the text starts with.
fn blank_len(text: &[u8]) -> usize {
    let mut rest = text.trim_ascii_start();
    while let Some(len) = comment_len(rest).or_else(|| directive_len(rest)) {
        rest = rest[len..].trim_ascii_start();
    }
    text.len() - rest.len()
}

/// Where the text goes on after `keyword` and its semicolon.
fn statement_len(text: &[u8], keyword: &str) -> Option<usize> {
    let len = match_len(text, keyword)?;
    let semicolon = len + blank_len(&text[len..]);
    (text.get(semicolon) == Some(&b';')).then_some(semicolon + 1)
}

/// The offset of each byte that is not blank, nor in a string, nor in an `<address>`. It ends early
/// at one of those that is never closed.
fn plain_offsets(text: &[u8]) -> impl Iterator<Item = usize> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            at += match rest.first()? {
                b'\'' => string_len(&rest[1..])? + 2,
                b'<' => memchr::memchr(b'>', rest)? + 1,
                b'/' if comment_start(rest).is_some() => comment_len(rest)?,
                byte if byte.is_ascii_whitespace() => 1,
                _ => {
                    at += 1;
                    return Some(at - 1);
                }
            };
        }
    })
}

/// The section that starts here and holds no records, with the length of its keyword.
pub(super) fn section_start(text: &[u8]) -> Option<(Section, usize)> {
    let with = |section: Section| move |len| (section, len);
    (statement_len(text, "ANCHOR").map(with(Section::Anchor)))
        .or_else(|| statement_len(text, "REFERENCE").map(with(Section::Reference)))
        // The grammar has no semicolon after this keyword, though the examples have one.
        .or_else(|| match_len(text, "SIGNATURE").map(with(Section::Signature)))
}

/// Where the text goes on after the next `ENDSEC;`. `None` if data start before that, which must
/// not be taken for a part of this section.
pub(super) fn section_end(text: &[u8]) -> Option<usize> {
    for at in plain_offsets(text) {
        let rest = &text[at..];
        if let Some(len) = statement_len(rest, "ENDSEC") {
            return Some(at + len);
        }
        let after = match_len(rest, "DATA").and_then(|len| rest[len..].trim_ascii_start().first());
        if matches!(after, Some(b';' | b'(')) && !text[..at].last().is_some_and(is_in_word) {
            return None;
        }
    }
    None
}

pub(super) fn starts_scope(text: &[u8]) -> bool {
    match_len(text, "&SCOPE").is_some()
}

/// Where the text goes on after the record whose `&SCOPE` it starts with.
pub(super) fn scope_end(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    for at in plain_offsets(text) {
        let rest = &text[at..];
        match rest[0] {
            b'&' if starts_scope(rest) => depth += 1,
            b';' if depth == 0 => return Some(at + 1),
            _ if match_len(rest, "ENDSCOPE").is_some() => depth = depth.saturating_sub(1),
            _ if statement_len(rest, "ENDSEC").is_some() => return None,
            _ => {}
        }
    }
    None
}

/// The instance numbers in the text, each with whether `=` follows it.
pub(super) fn instance_numbers(text: &[u8]) -> impl Iterator<Item = (u64, bool)> {
    plain_offsets(text)
        .filter(|&at| text[at] == b'#')
        .filter_map(|at| {
            let rest = &text[at + 1..];
            let len = rest
                .iter()
                .take_while(|it| it.is_ascii_digit() || is_line_break(it))
                .count();
            let digits = rest[..len].iter().filter(|it| it.is_ascii_digit());
            let number = String::from_iter(digits.map(|&digit| char::from(digit)))
                .parse()
                .ok()?;
            Some((
                number,
                rest.get(len + blank_len(&rest[len..])) == Some(&b'='),
            ))
        })
}
