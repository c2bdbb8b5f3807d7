//! Writes text into HTML and XML, and reads the XML documents that go with a model.
//!
//! Reading needs the feature `markup`. It is meant for small documents such as IDS and mvdXML,
//! and not for ifcXML, which [`open`](crate::open) reads.

#[cfg(feature = "markup")]
mod tree;

use std::fmt::{self, Display};

#[cfg(feature = "markup")]
pub use self::tree::{Content, Element, parse, read_file};

/// Displays text so that it stays text in HTML and in XML, within quotes too.
///
/// A tab or a line break becomes a space, and any other control character becomes U+FFFD.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            '\t' | '\n' | '\r' => f.write_str(" "),
            // XML has no way to write some of these, and the others reorder the text after them.
            '\0'..='\x1F'
            | '\x7F'..='\u{9F}'
            | '\u{202A}'..='\u{202E}'
            | '\u{2066}'..='\u{2069}'
            | '\u{FFFE}'
            | '\u{FFFF}' => f.write_str("\u{FFFD}"),
            c => fmt::Write::write_char(f, c),
        })
    }
}
