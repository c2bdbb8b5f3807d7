//! The elements of an XML document, with their lines.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use express_runtime::family::{self, decode_xml};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::name::ResolveResult;
use quick_xml::{NsReader, XmlVersion};

use crate::{Error, ErrorKind, ReadOptions, Result};

/// Bytes of one file.
const FILE_SIZE: u64 = 64 << 20;
/// Levels of elements.
const DEPTH: usize = 256;
/// Bytes of the name of a namespace.
const NAMESPACE_SIZE: usize = 1024;

/// An XML element with all that is inside it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Element {
    /// Its name, without the prefix.
    pub name: String,
    /// The namespace that its name is in.
    pub namespace: Option<Arc<str>>,
    /// The line on which it starts.
    pub line: u64,
    /// The names of its attributes, with their prefixes, and their values. Declarations of
    /// namespaces are left out.
    pub attributes: Vec<(String, String)>,
    /// The elements directly inside it.
    pub children: Vec<Element>,
    /// The text directly inside it.
    pub text: String,
}

impl Element {
    /// The value of the attribute of that name.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(key, _)| key == name)?;
        Some(value)
    }

    /// Whether it has text of its own, other than white space.
    pub fn has_text(&self) -> bool {
        !self.text.trim().is_empty()
    }
}

/// What [`parse`] does with an element and all that is inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// Puts it in the tree.
    Keep,
    /// Leaves it out. The root is always kept.
    Skip,
}

/// Reads the bytes of a document.
///
/// # Errors
///
/// If the file cannot be read, or is larger than 64 MiB.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    family::read_file(path, &ReadOptions::new().max_size(FILE_SIZE))
        .map_err(|error| error.with_path(path))
}

/// Decodes and parses a document, and gives its root element. Messages call its format `format`.
///
/// `visit` gets each element when its start tag has been read, with its depth: 0 for the root. An
/// error from it ends the reading, and gets the line put in front of its message.
///
/// # Errors
///
/// If the document is not well-formed, has a `DOCTYPE`, is larger than 64 MiB or nests deeper than
/// 256 levels. No entity is ever loaded.
pub fn parse(
    bytes: &[u8],
    format: &str,
    visit: &mut dyn FnMut(&mut Element, usize) -> Result<Content>,
) -> Result<Element> {
    if bytes.len() as u64 > FILE_SIZE {
        let message = format!(
            "the input is past the size limit of {} MiB",
            FILE_SIZE >> 20
        );
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let text = decode_xml(bytes, None)?;
    let mut reader = NsReader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = Lines {
        text: text.as_bytes(),
        offset: 0,
        line: 1,
    };
    let (mut open, mut root) = (Vec::<(Element, Content)>::new(), None);
    loop {
        let line = lines.at(reader.buffer_position());
        let event = reader
            .read_event()
            .map_err(|error| malformed(lines.at(reader.error_position()), error))?;
        let is_skipping = matches!(open.last(), Some((_, Content::Skip)));
        let piece = match event {
            Event::Start(start) => {
                if root.is_some() {
                    return Err(malformed(line, "there is a second root element"));
                }
                if open.len() == DEPTH {
                    let cause = format!("elements nest deeper than the limit of {DEPTH}");
                    return Err(refusal(ErrorKind::Limit, line, cause));
                }
                let mut element = element(&start, line)?;
                let namespace = reader.resolver().resolve_element(start.name()).0;
                element.namespace = shared(namespace, open.last().map(|it| &it.0), line)?;
                let content = if is_skipping {
                    Content::Skip
                } else {
                    visit(&mut element, open.len())
                        .map_err(|error| refusal(error.kind(), line, error))?
                };
                open.push((
                    element,
                    if open.is_empty() {
                        Content::Keep
                    } else {
                        content
                    },
                ));
                continue;
            }
            Event::End(_) => {
                match (open.pop(), open.last_mut()) {
                    (Some((_, Content::Skip)), _) => {}
                    (Some((closed, _)), Some((parent, _))) => parent.children.push(closed),
                    (closed, _) => root = closed.map(|(element, _)| element),
                }
                continue;
            }
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if is_skipping => continue,
            Event::Text(text) => text.xml10_content(),
            Event::CData(text) => text.xml10_content(),
            Event::GeneralRef(reference) => resolve(&reference, line)?.into(),
            Event::DocType(_) => {
                let cause = format!(
                    "a DOCTYPE is refused: {format} has none, and no entity is ever loaded"
                );
                return Err(refusal(ErrorKind::Format, line, cause));
            }
            Event::Eof => {
                return root.ok_or_else(|| match open.last() {
                    Some((last, _)) => {
                        malformed(last.line, format!("<{}> is never closed", last.name))
                    }
                    None => refusal(ErrorKind::Format, line, "the file has no XML element"),
                });
            }
            _ => continue,
        };
        match open.last_mut() {
            Some((parent, _)) => parent.text.push_str(&piece),
            None if piece.trim().is_empty() => {}
            None => {
                let cause = format!("this is not {format}: there is text outside any element");
                return Err(refusal(ErrorKind::Format, line, cause));
            }
        }
    }
}

fn refusal(kind: ErrorKind, line: u64, cause: impl Display) -> Error {
    Error::new(kind, format!("line {line}: {cause}"))
}

fn malformed(line: u64, cause: impl Display) -> Error {
    // The cause may quote any amount of the file.
    let message = format!("the XML is not well-formed: {:.200}", cause.to_string());
    refusal(ErrorKind::Format, line, message)
}

/// Counts lines up to offsets that do not go back.
struct Lines<'t> {
    text: &'t [u8],
    offset: usize,
    line: u64,
}

impl Lines<'_> {
    fn at(&mut self, offset: u64) -> u64 {
        let end = (offset as usize).clamp(self.offset, self.text.len());
        let ends_line = |&at: &usize| match self.text[at] {
            b'\r' => self.text.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        self.line += (self.offset..end).filter(ends_line).count() as u64;
        self.offset = end;
        self.line
    }
}

fn element(start: &BytesStart<'_>, line: u64) -> Result<Element> {
    let mut attributes = Vec::new();
    for attribute in start.attributes() {
        let attribute = attribute.map_err(|error| malformed(line, error))?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| malformed(line, error))?;
        if attribute.key.as_namespace_binding().is_none() {
            attributes.push((attribute.key.into_inner().to_owned(), value.into_owned()));
        }
    }
    Ok(Element {
        name: start.local_name().into_inner().to_owned(),
        namespace: None,
        line,
        attributes,
        children: Vec::new(),
        text: String::new(),
    })
}

/// The name of a namespace, in the parent's memory if it is the parent's too.
fn shared(
    namespace: ResolveResult<'_>,
    parent: Option<&Element>,
    line: u64,
) -> Result<Option<Arc<str>>> {
    let ResolveResult::Bound(namespace) = namespace else {
        return Ok(None);
    };
    let name = namespace.into_inner();
    if name.len() > NAMESPACE_SIZE {
        let cause = format!("a namespace is past the limit of {NAMESPACE_SIZE} bytes");
        return Err(refusal(ErrorKind::Limit, line, cause));
    }
    let known = parent.and_then(|parent| parent.namespace.clone());
    let known = known.filter(|known| **known == *name);
    Ok(Some(known.unwrap_or_else(|| name.into())))
}

/// What `&name;` or `&#number;` stands for.
fn resolve(reference: &BytesRef<'_>, line: u64) -> Result<String> {
    let name: &str = reference;
    match reference.resolve_char_ref() {
        Ok(Some(character)) => Ok(character.into()),
        Ok(None) => (resolve_xml_entity(name).map(str::to_owned))
            .ok_or_else(|| malformed(line, format!("the entity &{name}; is not declared"))),
        Err(error) => Err(malformed(line, error)),
    }
}
