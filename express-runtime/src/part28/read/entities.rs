//! References to characters, and to the entities that a document type declares.

use std::collections::HashMap;

use crate::ErrorKind;
use crate::finding::brief;
use crate::part28::write::text::is_legal;

/// How deep entities may refer to entities.
const MAX_DEPTH: usize = 16;
/// How much text all declared entities together may expand to.
const MAX_EXPANSION: usize = 16 << 20;

pub(super) type Refusal = (ErrorKind, String);

fn malformed(message: String) -> Refusal {
    (ErrorKind::Format, message)
}

#[derive(Default)]
pub(super) struct Entities<'t> {
    /// `None` for an external one.
    declared: HashMap<&'t str, Option<&'t str>>,
    expanded: usize,
    /// XML 1.1 allows references to control characters.
    pub is_xml_1_1: bool,
}

impl<'t> Entities<'t> {
    /// Takes the declarations from what follows `<!DOCTYPE`.
    pub fn declare(&mut self, mut rest: &'t str) -> Result<(), Refusal> {
        while let Some((_, markup)) = rest.split_once("<!") {
            if let Some(comment) = markup.strip_prefix("--") {
                rest = comment.split_once("-->").map_or("", |(_, after)| after);
                continue;
            }
            let (head, tail) =
                markup.split_at(markup.find(['"', '\'', '>']).unwrap_or(markup.len()));
            let literal = (tail.chars().next().filter(|&quote| quote != '>'))
                .and_then(|quote| tail[1..].split_once(quote));
            rest = literal.map_or(tail, |(_, after)| after);
            let mut words = head.split_ascii_whitespace();
            match (words.next(), words.next(), words.next(), literal) {
                (Some("ENTITY"), Some(name), source, Some((text, _))) => {
                    self.declared
                        .entry(name)
                        .or_insert(source.is_none().then_some(text));
                }
                (Some("ATTLIST"), .., Some(_)) => {
                    let message =
                        "the document type gives attributes default values, which are not read";
                    return Err(malformed(message.to_owned()));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Appends what `&name;` stands for.
    pub fn resolve(&mut self, name: &str, out: &mut String, depth: usize) -> Result<(), Refusal> {
        let refuse = |why: &str| malformed(format!("&{}; {why}", brief(name)));
        if let Some(digits) = name.strip_prefix('#') {
            let (digits, radix) = digits
                .strip_prefix('x')
                .map_or((digits, 10), |hex| (hex, 16));
            let code = u32::from_str_radix(digits, radix)
                .ok()
                .filter(|_| !digits.starts_with('+'));
            let is_allowed =
                |&c: &char| is_legal(c) || (self.is_xml_1_1 && ('\u{1}'..' ').contains(&c));
            let character = code.and_then(char::from_u32).filter(is_allowed);
            out.push(character.ok_or_else(|| refuse("is no character that XML allows"))?);
            return Ok(());
        }
        if let Some(text) = quick_xml::escape::resolve_xml_entity(name) {
            out.push_str(text);
            return Ok(());
        }
        let text = (self
            .declared
            .get(name)
            .ok_or_else(|| refuse("is not declared"))?)
        .ok_or_else(|| refuse("is an external entity, and those are never loaded"))?;
        self.expanded += text.len();
        if depth == MAX_DEPTH {
            let message = format!("entities nest past the limit of {MAX_DEPTH}");
            Err((ErrorKind::Limit, message))
        } else if self.expanded > MAX_EXPANSION {
            let message = format!(
                "entities expand past the limit of {} MiB",
                MAX_EXPANSION >> 20
            );
            Err((ErrorKind::Limit, message))
        } else if text.contains('<') {
            Err(refuse(
                "holds markup, and only entities of plain text are read",
            ))
        } else {
            self.expand(text, out, depth + 1)
        }
    }

    /// Appends the text with its references resolved.
    pub fn expand(
        &mut self,
        mut text: &str,
        out: &mut String,
        depth: usize,
    ) -> Result<(), Refusal> {
        while let Some((before, reference)) = text.split_once('&') {
            let (name, after) = (reference.split_once(';'))
                .ok_or_else(|| malformed("an ampersand must be written &amp;".to_owned()))?;
            out.push_str(before);
            self.resolve(name, out, depth)?;
            text = after;
        }
        out.push_str(text);
        Ok(())
    }
}
