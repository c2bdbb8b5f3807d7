//! Well-formed XML as a stream of tokens, with lines, and with references resolved.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesStart, Event};

use super::entities::{Entities, Refusal};
use super::tag::{Tag, local_name};
use crate::finding::{Printable, brief};
use crate::part28::write::text::is_legal;
use crate::{Error, ErrorKind, Result};

/// How deep elements may nest. Each open element costs memory, but no stack.
const MAX_DEPTH: usize = 1_000_000;

pub(super) enum Token<'t> {
    Start(Tag<'t>),
    End,
    /// One piece of an element's text.
    Text(Cow<'t, str>),
    Comment(&'t str),
    /// A processing instruction, read as if it were a tag.
    Instruction(Tag<'t>),
}

pub(super) struct Tokens<'t> {
    text: &'t str,
    reader: Reader<&'t [u8]>,
    entities: Entities<'t>,
    /// Where the last token starts.
    offset: usize,
    /// An offset, and its line.
    counted: (usize, u64),
    /// The offset of the first character that XML does not allow.
    first_illegal: usize,
    depth: usize,
    has_root: bool,
    is_in_empty_element: bool,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().check_comments = true;
        Self {
            text,
            reader,
            first_illegal: first_illegal(text).unwrap_or(usize::MAX),
            entities: Entities::default(),
            offset: 0,
            counted: (0, 1),
            depth: 0,
            has_root: false,
            is_in_empty_element: false,
        }
    }

    /// The line of the last token.
    pub fn line(&mut self) -> u64 {
        let (bytes, (start, line)) = (self.text.as_bytes(), self.counted);
        let end = self.offset.clamp(start, bytes.len());
        let ends_line = |&at: &usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let found = memchr::memchr2_iter(b'\n', b'\r', &bytes[start..end]).map(|at| start + at);
        self.counted = (end, line + found.filter(ends_line).count() as u64);
        self.counted.1
    }

    pub fn next(&mut self) -> Result<Option<Token<'t>>> {
        self.read().map_err(|(kind, cause)| {
            let line = self.line();
            Error::new(
                kind,
                format!("line {line} of the XML: {}", Printable(&cause)),
            )
        })
    }

    fn read(&mut self) -> Result<Option<Token<'t>>, Refusal> {
        if std::mem::take(&mut self.is_in_empty_element) {
            self.depth -= 1;
            return Ok(Some(Token::End));
        }
        loop {
            self.offset = self.reader.buffer_position() as usize;
            let event = self.reader.read_event().map_err(malformed)?;
            if self.reader.buffer_position() as usize > self.first_illegal {
                self.offset = self.first_illegal;
                let code = self.text[self.offset..].chars().next().map_or(0, u32::from);
                return Err(malformed(format_args!(
                    "XML does not allow the character U+{code:04X}"
                )));
            }
            return Ok(Some(match event {
                Event::Start(tag) => self.start(&tag)?,
                Event::Empty(tag) => {
                    self.is_in_empty_element = true;
                    self.start(&tag)?
                }
                Event::End(_) => {
                    self.depth -= 1;
                    Token::End
                }
                // Files are padded with zeros, or end in the mark that DOS had for it.
                Event::Text(text) if self.depth == 0 && text.bytes().all(|byte| byte <= b' ') => {
                    continue;
                }
                Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if self.depth == 0 => {
                    return Err(malformed("there is text outside of the root element"));
                }
                Event::Text(text) if text.contains('>') && text.contains("]]>") => {
                    return Err(malformed("]]> must be written ]]&gt;"));
                }
                Event::Text(text) => Token::Text(text.xml10_content()),
                Event::CData(text) => Token::Text(text.xml10_content()),
                Event::GeneralRef(name) => {
                    let mut text = String::new();
                    self.entities.resolve(&name, &mut text, 0)?;
                    Token::Text(text.into())
                }
                Event::Comment(text) => Token::Comment(self.in_source(&text)),
                Event::PI(instruction) => {
                    // Its content need not look like attributes.
                    match self.tag(self.in_source(&instruction), instruction.target().len()) {
                        Ok(tag) => Token::Instruction(tag),
                        Err(_) => continue,
                    }
                }
                Event::DocType(text) => {
                    self.entities.declare(self.in_source(&text))?;
                    continue;
                }
                Event::Decl(_) if self.has_root => {
                    return Err(malformed("the XML declaration must come first"));
                }
                Event::Decl(declaration) => {
                    self.entities.is_xml_1_1 = declaration.version().is_ok_and(|it| it == "1.1");
                    continue;
                }
                Event::Eof if self.depth > 0 => {
                    return Err(malformed("the file ends before the root element does"));
                }
                Event::Eof => return Ok(None),
            }));
        }
    }

    /// Events borrow from the text, but hand their parts out for only as long as they live.
    fn in_source(&self, part: &str) -> &'t str {
        let start = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let rest = self.text.get(start..).unwrap_or_default();
        rest.get(..part.len()).unwrap_or_default()
    }

    fn start(&mut self, tag: &BytesStart<'_>) -> Result<Token<'t>, Refusal> {
        if self.depth == 0 && std::mem::replace(&mut self.has_root, true) {
            return Err(malformed("there is a second root element"));
        }
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let message = format!("elements nest past the limit of {MAX_DEPTH}");
            return Err((ErrorKind::Limit, message));
        }
        self.tag(self.in_source(tag), tag.name().0.len())
            .map(Token::Start)
    }

    fn tag(&mut self, content: &'t str, name_length: usize) -> Result<Tag<'t>, Refusal> {
        let full_name = content.get(..name_length).unwrap_or_default();
        check_name(full_name)?;
        let mut attributes = Vec::new();
        for attribute in Attributes::new(content, full_name.len()) {
            let attribute = attribute
                .map_err(|cause| malformed(format_args!("in <{}>, {cause}", brief(full_name))))?;
            check_name(attribute.key.0)?;
            let start = attribute.key.0.as_ptr().addr() - content.as_ptr().addr();
            if !content[..start].ends_with(|c: char| c.is_ascii_whitespace()) {
                return Err(malformed(format_args!(
                    "a space is missing before {}",
                    brief(attribute.key.0)
                )));
            }
            attributes.push((attribute.key.0, self.normalized(attribute.value)?));
        }
        Ok(Tag {
            name: local_name(full_name),
            full_name,
            attributes,
            line: self.line(),
        })
    }

    fn normalized(&mut self, mut value: Cow<'t, str>) -> Result<Cow<'t, str>, Refusal> {
        // One pass without branches: these values are most of a large file.
        if !value.bytes().fold(false, |found, byte| {
            found | (byte < b' ') | (byte == b'&') | (byte == b'<')
        }) {
            return Ok(value);
        }
        if value.contains('<') {
            return Err(malformed("in an attribute, < must be written &lt;"));
        }
        value = value
            .replace("\r\n", " ")
            .replace(['\t', '\n', '\r'], " ")
            .into();
        let mut resolved = String::with_capacity(value.len());
        self.entities.expand(&value, &mut resolved, 0)?;
        Ok(resolved.into())
    }
}

/// Padding around the document does not count.
fn first_illegal(text: &str) -> Option<usize> {
    const BLOCK: usize = 4096;
    let is_padding = |c: char| c <= ' ';
    let end = text.trim_end_matches(is_padding).len();
    let start = end - text[..end].trim_start_matches(is_padding).len();
    // U+FFFE and U+FFFF start with 0xEF. This has no branches, so that it runs on vectors.
    let is_suspect = |&byte: &u8| {
        (byte < b' ') & (byte != b'\n') & (byte != b'\r') & (byte != b'\t') | (byte == 0xEF)
    };
    let blocks = (start..)
        .step_by(BLOCK)
        .zip(text.as_bytes()[start..end].chunks(BLOCK));
    blocks
        .filter(|(_, block)| {
            block
                .iter()
                .fold(false, |found, byte| found | is_suspect(byte))
        })
        .flat_map(|(offset, block)| (offset..).zip(block))
        .find(|&(at, byte)| is_suspect(byte) && !text[at..].starts_with(is_legal))
        .map(|(at, _)| at)
}

/// Characters past ASCII all pass.
fn check_name(name: &str) -> Result<(), Refusal> {
    let may_start =
        |byte: u8| byte.is_ascii_alphabetic() | (byte == b'_') | (byte == b':') | (byte > 127);
    let may_follow =
        |byte: u8| may_start(byte) | byte.is_ascii_digit() | (byte == b'-') | (byte == b'.');
    if name.bytes().next().is_some_and(may_start) && name.bytes().all(may_follow) {
        return Ok(());
    }
    Err(malformed(format_args!(
        "\"{}\" is no name in XML",
        brief(name)
    )))
}

fn malformed(cause: impl std::fmt::Display) -> Refusal {
    let cause = cause.to_string();
    (
        ErrorKind::Format,
        cause[..cause.floor_char_boundary(300)].to_owned(),
    )
}
