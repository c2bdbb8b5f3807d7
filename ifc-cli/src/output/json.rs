//! JSON, one value a line.

use std::io::{self, Write};

use express_runtime::family::filter_map;
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::text::steers;

/// Writes the value and ends the line.
pub fn write_json(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *out, TerminalSafe))?;
    writeln!(out)
}

/// Writes an array with one member for each item, and ends the line. The members are made on all
/// cores, a batch at a time, so that the whole text is never in memory.
pub fn write_json_array<T: Sync, M: Serialize>(
    out: &mut impl Write,
    items: &[T],
    member: impl Fn(&T) -> M + Sync,
) -> io::Result<()> {
    const BATCH: usize = 4096;
    let to_text = |item: &T| {
        let mut text = Vec::new();
        member(item).serialize(&mut Serializer::with_formatter(&mut text, TerminalSafe))?;
        io::Result::Ok(text)
    };
    out.write_all(b"[")?;
    let batches = (items.chunks(BATCH)).map(|batch| filter_map(batch, &|item| Some(to_text(item))));
    for (position, text) in batches.flatten().enumerate() {
        if position > 0 {
            out.write_all(b",")?;
        }
        out.write_all(&text?)?;
    }
    writeln!(out, "]")
}

/// An object whose members keep their order.
pub struct Object<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Object<K, V> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<K, V> FromIterator<(K, V)> for Object<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(members: I) -> Self {
        Self(members.into_iter().collect())
    }
}

/// Escapes, too, the characters that JSON allows but that would steer a terminal.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        while let Some((at, c)) = text.char_indices().find(|&(_, c)| steers(c)) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(c))?;
            text = &text[at + c.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}
