//! From XML to Part 21 text, in one pass and without recursion.

mod entities;
mod header;
mod holder;
mod names;
mod notes;
mod records;
mod scalar;
mod tag;
mod tokens;
mod tree;

use std::borrow::Cow;

use tokens::{Token, Tokens};

use crate::finding::Check;
use crate::opening::{Opening, Transcoded};
use crate::reflect::SchemaInfo;
use crate::store::Findings;
use crate::xml_text::decode_xml;
use crate::{Error, ErrorKind, ReadOptions, Report, Result, Store};

/// The element around the instances, where that is not the root.
const UNIT: &str = "uos";

/// An XML document whose schema is yet to be chosen.
pub struct Document<'b> {
    text: Cow<'b, str>,
    root: String,
    namespace: Option<String>,
    hints: Vec<String>,
    schema_name: Option<String>,
}

impl<'b> Document<'b> {
    /// Decodes the text, and reads it up to the first instance.
    pub fn new(bytes: &'b [u8], options: &ReadOptions) -> Result<Self> {
        let text = decode_xml(bytes, options.encoding.as_deref())?;
        let mut tokens = Tokens::new(&text);
        let (mut root, mut namespace, mut hints) = (None, None, Vec::new());
        let mut schema_name = None;
        while let Some(token) = tokens.next()? {
            let Token::Start(tag) = token else { continue };
            if root.is_none() || tag.name == UNIT {
                namespace = tag.own_namespace().map(str::to_owned);
                let values = tag.attributes.iter().map(|(_, value)| value);
                hints.extend(values.flat_map(|value| value.split_whitespace().map(str::to_owned)));
                root.get_or_insert_with(|| tag.name.to_owned());
            }
            if tag.name == "express" && schema_name.is_none() {
                let given = tag
                    .attributes
                    .iter()
                    .find(|(name, _)| *name == "schema_name");
                schema_name = given.map(|(_, value)| value.trim().to_owned());
            }
            // A foreign root is for the caller to name, whatever follows it.
            if tag.name == UNIT || root.as_deref() != Some("iso_10303_28") {
                break;
            }
        }
        let root =
            root.ok_or_else(|| Error::new(ErrorKind::Format, "the XML has no root element"))?;
        Ok(Self {
            text,
            root,
            namespace,
            hints,
            schema_name,
        })
    }

    /// The name of the root element, without its prefix.
    pub fn root(&self) -> &str {
        &self.root
    }

    /// The namespace of the element around the instances.
    pub fn namespace(&self) -> Option<&str> {
        self.namespace.as_deref()
    }

    /// The name of the schema in the document's own `express` element.
    pub fn schema_name(&self) -> Option<&str> {
        self.schema_name.as_deref()
    }

    /// What else may tell the schema: each word of the attributes of the outer elements.
    pub fn hints(&self) -> impl Iterator<Item = &str> {
        self.hints.iter().map(String::as_str)
    }

    /// Reads the instances by a schema.
    pub fn transcribe(&self, schema: SchemaInfo) -> Result<Transcript> {
        tree::read(&self.text, schema.tables)
    }
}

/// A document in Part 21 notation.
pub struct Transcript {
    header: header::HeaderFields,
    records: records::Records,
    notes: notes::Notes,
}

impl Transcript {
    /// How many parts of the document have no place in the schema.
    pub fn losses(&self) -> usize {
        let findings = self.notes.list.iter();
        findings.filter(|(check, _)| notes::is_loss(*check)).count()
    }

    /// The names that the header of the Part 21 original gave its schema, if the document has them.
    pub fn schema_identifiers(&self) -> &[String] {
        &self.header.fields.schema_identifiers
    }

    /// Adds a finding on the root element.
    pub fn note_on_root(&mut self, check: Check, message: String) {
        self.notes.on_line(check, self.header.line, message);
    }

    /// Hands the text to the reader of Part 21, under a header with these names of the schema.
    pub fn open(mut self, identifiers: Vec<String>, options: &ReadOptions) -> Result<Opening> {
        self.header.fields.schema_identifiers = identifiers;
        let (mut text, mut lines) = (self.header.to_part21(), vec![(0, self.header.line)]);
        self.records.write(&mut text, &mut lines, &mut self.notes);
        text.push_str("ENDSEC;\nEND-ISO-10303-21;\n");
        let options = ReadOptions {
            encoding: None,
            max_size: u64::MAX,
            ..options.clone()
        };
        let mut opening = Opening::new(text.into_bytes(), &options)?;
        opening.set_transcoded(Transcoded {
            lines,
            findings: self.notes.list,
        });
        Ok(opening)
    }
}

/// What the document that a store was read from has, and the store has not.
pub fn losses_of_reading(store: &Store) -> Report {
    let mut findings = Findings::new(super::LISTED_LOSSES, &[]);
    add_losses(store, &mut findings);
    findings.into_report()
}

pub(super) fn add_losses(store: &Store, findings: &mut Findings<'_>) {
    for (check, detail) in &store.file.notes.given {
        let instance = detail.number.map(|number| store.by_number(number));
        let was_removed = matches!(instance, Some(None));
        if notes::is_loss(*check) && !was_removed {
            findings.add(*check, instance.flatten(), || detail.clone());
        }
    }
}
