//! The open elements, and what each tag means where it stands.

mod close;
mod open;

use super::Transcript;
use super::header::HeaderFields;
use super::holder::Holder;
use super::names::Names;
use super::notes::{Notes, Place};
use super::records::Records;
use super::tag::Position;
use super::tokens::{Token, Tokens};
use crate::Result;
use crate::finding::{brief, checks};
use crate::part28::HEADER_INSTRUCTION;
use crate::tables::{EntityId, Tables};

enum Frame<'t> {
    /// The root, or the unit within it.
    Outer,
    Header,
    HeaderField {
        name: &'t str,
        text: String,
        line: u64,
    },
    /// An element within a field of the header, which borrows the field's text and adds to it.
    HeaderPart(String),
    Instance(Instance),
    Holder(Holder<'t>),
    Skipped(Rescue),
}

/// The definition of an instance, or a reference to one.
struct Instance {
    number: u64,
    /// A reference may leave it open.
    entity: Option<EntityId>,
    /// Its place among the records; `None` for a reference.
    entry: Option<usize>,
    /// By slot, in Part 21 notation.
    values: Vec<String>,
    position: Position,
    /// Whether its element is also that of the attribute which holds it.
    is_holder_too: bool,
}

/// Which instances within an element that is not read are read all the same.
#[derive(Clone, Copy, PartialEq)]
enum Rescue {
    All,
    /// Those that can be referred to.
    Identified,
}

struct Tree<'t> {
    tables: &'static Tables,
    frames: Vec<Frame<'t>>,
    header: HeaderFields,
    records: Records,
    notes: Notes,
}

pub(super) fn read(text: &str, tables: &'static Tables) -> Result<Transcript> {
    let mut tree = Tree {
        tables,
        frames: Vec::new(),
        header: HeaderFields::new(),
        records: Records::new(text, Names::new(tables)),
        notes: Notes::default(),
    };
    let mut tokens = Tokens::new(text);
    while let Some(token) = tokens.next()? {
        match token {
            Token::Start(tag) => tree.open(tag),
            Token::End => tree.close(),
            Token::Text(text) => match tree.frames.last_mut() {
                Some(Frame::Holder(holder)) => holder.add_text(text),
                Some(Frame::HeaderField { text: field, .. } | Frame::HeaderPart(field)) => {
                    field.push_str(&text)
                }
                Some(Frame::Skipped(_)) => {}
                _ if text.trim_ascii().is_empty() => {}
                _ => {
                    let blank = &text[..text.len() - text.trim_ascii_start().len()];
                    let place = tree.place(tokens.line() + blank.matches('\n').count() as u64);
                    let message = format!(
                        "the text \"{}\" beside elements is not read",
                        brief(text.trim_ascii())
                    );
                    tree.notes.add(checks::XML_STRAY_TEXT, place, message);
                }
            },
            Token::Comment(text) => tree.records.add_comment(text),
            Token::Instruction(tag) if tag.name == HEADER_INSTRUCTION => {
                tree.header.take_instruction(tag)
            }
            Token::Instruction(_) => {}
        }
    }
    let Tree {
        header,
        records,
        notes,
        ..
    } = tree;
    Ok(Transcript {
        header,
        records,
        notes,
    })
}

impl Tree<'_> {
    /// A line, within the instance and the attribute that are open.
    fn place(&self, line: u64) -> Place {
        match self.frames.last() {
            Some(Frame::Holder(holder)) => Place {
                line,
                ..holder.place
            },
            Some(Frame::Instance(instance)) => Place {
                line,
                number: Some(instance.number),
                attribute: None,
            },
            _ => Place {
                line,
                ..Place::default()
            },
        }
    }
}
