//! Text and simple values in XML notation.

use std::fmt::Write;

use crate::Binary;

/// Whether XML 1.0 can hold the character at all.
pub(in crate::part28) fn is_legal(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Appends text for an attribute or an element. Returns the first character that XML cannot hold;
/// each of those becomes U+FFFD.
pub(super) fn escape(text: &str, out: &mut String) -> Option<char> {
    let mut illegal = None;
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\t' => out.push_str("&#9;"),
            '\n' => out.push_str("&#10;"),
            '\r' => out.push_str("&#13;"),
            _ if is_legal(c) => out.push(c),
            _ => {
                illegal.get_or_insert(c);
                out.push(char::REPLACEMENT_CHARACTER);
            }
        }
    }
    illegal
}

/// The text of a Part 21 comment as an XML one, which cannot have two hyphens in a row.
pub(super) fn comment(text: &str) -> String {
    let mut comment = "<!--".to_owned();
    let mut follows_hyphen = false;
    for c in text.chars() {
        if std::mem::replace(&mut follows_hyphen, c == '-') && c == '-' {
            comment.push(' ');
        }
        comment.push(if is_legal(c) { c } else { ' ' });
    }
    comment + if follows_hyphen { " -->\n" } else { "-->\n" }
}

/// The fewest digits that read back as the same bits.
pub(super) fn real(real: f64, needs_point: bool, out: &mut String) {
    let written = if real != 0.0 && !(1e-4..1e15).contains(&real.abs()) {
        write!(out, "{real:E}")
    } else if needs_point {
        write!(out, "{real:?}")
    } else {
        write!(out, "{real}")
    };
    written.expect("a string takes every write");
}

/// The digits of a Part 21 binary as whole octets, and how many bits pad the last of them.
pub(super) fn octets(digits: &str) -> (String, usize) {
    if let Some(whole) = digits
        .strip_prefix('0')
        .filter(|whole| whole.len().is_multiple_of(2))
    {
        return (whole.to_owned(), 0);
    }
    let binary: Binary = digits.parse().unwrap_or_default();
    let extra = binary.len().next_multiple_of(8) - binary.len();
    let padded: Binary = binary
        .bits()
        .chain(std::iter::repeat_n(false, extra))
        .collect();
    (padded.to_string().split_off(1), extra)
}
