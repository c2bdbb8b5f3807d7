//! Doc comments. Text from a schema or an annotation stays text in them.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The width of a comment's text.
const WIDTH: usize = 88;

/// Markdown, one comment line for each of its lines.
pub(super) fn markdown(text: &str) -> TokenStream {
    let lines = text.lines().map(line);
    quote!(#(#[doc = #lines])*)
}

/// Markdown for the module that the tokens are in.
pub(super) fn inner(text: &str) -> TokenStream {
    let lines = text.lines().map(line);
    quote!(#(#![doc = #lines])*)
}

/// Rust refuses some control characters in comments, those that reorder text among them.
fn line(text: &str) -> String {
    let is_refused =
        |c: char| c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    match text.trim_end() {
        "" => String::new(),
        text => format!(" {}", text.replace(is_refused, " ")),
    }
}

/// A Markdown code block that nothing in `text` can close.
pub(super) fn fenced(text: &str) -> String {
    let fence = "`".repeat(longest_backticks(text).max(2) + 1);
    format!("{fence}text\n{}\n{fence}", text.trim_end())
}

/// A Markdown code span on one line.
pub(super) fn code(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match longest_backticks(&text) {
        0 => format!("`{text}`"),
        longest => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}

/// A link to a type that is in scope.
pub(super) fn link(name: &Ident) -> String {
    let derives = ["Debug", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];
    let kind = if derives.iter().any(|derive| name == derive) {
        "type@"
    } else {
        ""
    };
    format!("[`{kind}{name}`]")
}

/// A link to another entity, which the file may not import.
pub(super) fn sibling_link(name: &impl std::fmt::Display) -> String {
    format!("[`{name}`](super::{name})")
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// Markdown that shows `text` as it is, with web addresses as links.
pub(super) fn escape(text: &str) -> String {
    let words = text.split_whitespace().map(|word| {
        let start = word.find("https://").or_else(|| word.find("http://"));
        let Some((before, rest)) = start.map(|start| word.split_at(start)) else {
            return escape_word(word);
        };
        let address = rest.split(['<', '>']).next().unwrap_or(rest);
        let address = address.trim_end_matches(['.', ',', ';', ':', ')']);
        format!(
            "{}<{address}>{}",
            escape_word(before),
            escape_word(&rest[address.len()..])
        )
    });
    words.collect::<Vec<_>>().join(" ")
}

fn escape_word(word: &str) -> String {
    let mut escaped = String::new();
    for (index, c) in word.char_indices() {
        let at_edge = index == 0 || index + 1 == word.len();
        if "\\`*[]<>&|~#".contains(c) || (c == '_' && at_edge) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Breaks a paragraph at spaces, but never before a word that would start a list.
pub(super) fn wrap(paragraph: &str) -> String {
    let mut text = String::new();
    let mut column = 0;
    for word in paragraph.split(' ') {
        let is_marker = matches!(word.trim_start_matches(char::is_numeric), "." | ")")
            || word.chars().all(|c| "-+=".contains(c));
        if column > 0 && column + 1 + word.len() > WIDTH && !is_marker {
            text.push('\n');
            column = 0;
        } else if column > 0 {
            text.push(' ');
            column += 1;
        }
        text.push_str(word);
        column += word.len();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(escape("<b>[a]</b> a_b"), r"\<b\>\[a\]\</b\> a_b");
        assert_eq!(
            escape("See (https://example.org/a_b)."),
            "See (<https://example.org/a_b>)."
        );
        assert_eq!(fenced("a = '```'"), "````text\na = '```'\n````");
        assert_eq!(code("'`'"), "`` '`' ``");
    }
}
