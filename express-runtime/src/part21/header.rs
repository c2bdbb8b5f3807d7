//! The header section: its three standard records as fields, and what is wrong with them.

use std::ops::Range;

use super::Source;
use crate::OwnedValue;
use crate::finding::{Check, Detail, brief, checks};

/// The standard records of a Part 21 header. A field that the file lacks is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Header {
    /// What the file holds, such as the view definition that it follows.
    pub description: Vec<String>,
    /// The edition and conformance class of Part 21, usually `2;1`.
    pub implementation_level: String,
    /// The name of the file.
    pub name: String,
    /// When it was written, in ISO 8601 form.
    pub time_stamp: String,
    /// Who wrote it.
    pub author: Vec<String>,
    /// The author's organization.
    pub organization: Vec<String>,
    /// The library that wrote it.
    pub preprocessor_version: String,
    /// The application that the data come from.
    pub originating_system: String,
    /// Who authorized it.
    pub authorization: String,
    /// The schemas that govern the data.
    pub schema_identifiers: Vec<String>,
}

/// The keywords of the standard records, in their order.
pub(crate) const STANDARD: [&str; 3] = ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"];

enum Field<'h> {
    Text(&'h mut String),
    Texts(&'h mut Vec<String>),
}

/// The name in a schema identifier, without its object identifier.
pub(crate) fn schema_name(identifier: &str) -> &str {
    identifier.split('{').next().unwrap_or_default().trim()
}

impl Header {
    pub(crate) fn schema_names(&self) -> impl Iterator<Item = &str> {
        let names = self.schema_identifiers.iter().map(|it| schema_name(it));
        names.filter(|name| !name.is_empty())
    }

    /// The first of its schemas whose name starts most like `name`, or else `name` itself.
    pub(crate) fn closest_schema<'h>(&'h self, name: &'h str) -> &'h str {
        let distance = |other: &&str| {
            let pairs = other.bytes().zip(name.bytes());
            let shared = pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
            (name.len() - shared, other.len() != shared)
        };
        self.schema_names().min_by_key(distance).unwrap_or(name)
    }

    /// The fields of a standard record with their names; none for another keyword.
    fn fields(&mut self, keyword: &str) -> Vec<(&'static str, Field<'_>)> {
        use Field::{Text, Texts};
        match keyword {
            "FILE_DESCRIPTION" => vec![
                ("description", Texts(&mut self.description)),
                ("implementation_level", Text(&mut self.implementation_level)),
            ],
            "FILE_NAME" => vec![
                ("name", Text(&mut self.name)),
                ("time_stamp", Text(&mut self.time_stamp)),
                ("author", Texts(&mut self.author)),
                ("organization", Texts(&mut self.organization)),
                ("preprocessor_version", Text(&mut self.preprocessor_version)),
                ("originating_system", Text(&mut self.originating_system)),
                ("authorization", Text(&mut self.authorization)),
            ],
            "FILE_SCHEMA" => vec![("schema_identifiers", Texts(&mut self.schema_identifiers))],
            _ => Vec::new(),
        }
    }

    /// The legal values of a standard record.
    pub(crate) fn values(&self, keyword: &str) -> Vec<OwnedValue> {
        let value = |(_, field): (_, Field<'_>)| match field {
            Field::Text(text) => text.as_str().into(),
            Field::Texts(texts) if texts.is_empty() => [""].into(),
            Field::Texts(texts) => texts.clone().into(),
        };
        self.clone()
            .fields(keyword)
            .into_iter()
            .map(value)
            .collect()
    }

    /// What is amiss in the fields of a standard record, though their types are right.
    fn doubts(&self, keyword: &str) -> Vec<Detail> {
        let width = if keyword == "FILE_SCHEMA" { 1024 } else { 256 };
        let doubt = |(name, field): (&'static str, Field<'_>)| {
            let texts = match field {
                Field::Text(text) => std::slice::from_ref(&*text),
                Field::Texts(texts) => &texts[..],
            };
            let demand = if texts.iter().any(|text| text.chars().count() > width) {
                format!("have at most {width} characters in a string")
            } else if name == "time_stamp" && !texts[0].is_empty() && !starts_with_date(&texts[0]) {
                format!("be like 2026-01-31T12:00:00, but is '{}'", brief(&texts[0]))
            } else {
                return None;
            };
            Some(Detail {
                attribute: Some(name),
                ..format!("{keyword}: {name} must {demand}").into()
            })
        };
        self.clone()
            .fields(keyword)
            .into_iter()
            .filter_map(doubt)
            .collect()
    }

    /// Takes what fits of a record's values. Returns what is wrong with them.
    fn take(&mut self, record: &HeaderRecord) -> Vec<Detail> {
        let (keyword, fields) = (&record.keyword, self.fields(&record.keyword));
        let mut problems = Vec::new();
        if !fields.is_empty() && fields.len() != record.values.len() {
            let (found, expected) = (record.values.len(), fields.len());
            problems.push(format!("{keyword} has {found} values, and must have {expected}").into());
        }
        let text_of = |value: &OwnedValue| match value {
            OwnedValue::Text(text) => Some(text.clone()),
            _ => None,
        };
        for ((name, field), value) in fields.into_iter().zip(&record.values) {
            let members = match value {
                OwnedValue::List(members) => &members[..],
                single => std::slice::from_ref(single),
            };
            let found = Vec::from_iter(members.iter().filter_map(text_of));
            let is_list = matches!(value, OwnedValue::List(_));
            let all_text = !found.is_empty() && found.len() == members.len();
            let (fits, expected) = match field {
                Field::Text(text) => {
                    *text = found.into_iter().next().unwrap_or_default();
                    (all_text && !is_list, "a string")
                }
                Field::Texts(texts) => {
                    *texts = found;
                    (all_text && is_list, "a list of one or more strings")
                }
            };
            if !fits {
                let message = format!("{keyword}: {name} must be {expected}");
                problems.push(Detail {
                    attribute: Some(name),
                    ..message.into()
                });
            }
        }
        problems
    }
}

fn starts_with_date(text: &str) -> bool {
    let shape = text
        .bytes()
        .map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    shape.take(10).eq(*b"0000-00-00")
}

#[derive(Clone)]
pub(crate) struct HeaderRecord {
    /// In upper case.
    pub keyword: String,
    pub values: Vec<OwnedValue>,
    /// Where it is in the source; empty for one that an edit added.
    pub span: Range<usize>,
    /// Its deviations from the syntax.
    pub faults: Vec<(Check, Detail)>,
    pub is_edited: bool,
}

impl HeaderRecord {
    /// Whether the header's fields hold everything that this standard record says.
    pub fn is_covered_by(&self, header: &Header) -> bool {
        let fields = header.values(&self.keyword);
        let covered = |(value, field): (&OwnedValue, &OwnedValue)| match value {
            OwnedValue::Unset => true,
            OwnedValue::List(members) if members.is_empty() => true,
            _ => value == field || *field == OwnedValue::List(vec![value.clone()]),
        };
        self.values.len() <= fields.len() && self.values.iter().zip(&fields).all(covered)
    }
}

#[derive(Clone, Default)]
pub(crate) struct HeaderSection {
    pub fields: Header,
    pub records: Vec<HeaderRecord>,
    /// The comments before the data, as ranges of the source.
    pub comments: Vec<Range<usize>>,
    /// The start of the first text that could not be read.
    pub unreadable: Option<usize>,
    /// Where `ENDSEC` is, or should be.
    pub end: usize,
}

impl HeaderSection {
    /// The first record with the keyword, which is the one that counts.
    pub fn position(&self, keyword: &str) -> Option<usize> {
        self.records
            .iter()
            .position(|record| record.keyword == keyword)
    }

    pub fn fill_fields(&mut self) {
        for position in STANDARD
            .map(|keyword| self.position(keyword))
            .into_iter()
            .flatten()
        {
            self.fields.take(&self.records[position]);
        }
    }

    /// Rewrites the records whose fields differ, adding those that the file lacks.
    pub fn set_fields(&mut self, fields: Header) {
        for (rank, keyword) in STANDARD.into_iter().enumerate() {
            let values = fields.values(keyword);
            if values == self.fields.values(keyword) {
                continue;
            }
            let (place, span) = match self.position(keyword) {
                Some(position) => (position..position + 1, self.records[position].span.clone()),
                None => {
                    let next = STANDARD[rank..]
                        .iter()
                        .find_map(|later| self.position(later));
                    let start = next.map_or(self.end, |next| self.records[next].span.start);
                    let position = next.unwrap_or(self.records.len());
                    (position..position, start..start)
                }
            };
            let (keyword, faults) = (keyword.to_owned(), Vec::new());
            self.records.splice(
                place,
                [HeaderRecord {
                    keyword,
                    values,
                    span,
                    faults,
                    is_edited: true,
                }],
            );
        }
        self.fields = fields;
    }

    pub fn report(&self, source: &Source, mut found: impl FnMut(Check, Detail)) {
        let mut add = |check: Check, offset: usize, detail: Detail| {
            let line = detail.line.or_else(|| Some(source.line_at(offset)));
            found(check, Detail { line, ..detail });
        };
        for (position, record) in self.records.iter().enumerate() {
            let (keyword, start) = (record.keyword.as_str(), record.span.start);
            record
                .faults
                .iter()
                .for_each(|(check, detail)| add(*check, start, detail.clone()));
            Header::default()
                .take(record)
                .into_iter()
                .for_each(|detail| add(checks::HEADER_VALUES, start, detail));
            if self.position(keyword) == Some(position) {
                for detail in self.fields.doubts(keyword) {
                    add(checks::DOUBTFUL_HEADER_VALUES, start, detail);
                }
            } else if STANDARD.contains(&keyword) {
                add(
                    checks::HEADER_RECORDS,
                    start,
                    format!("{keyword} is repeated; the first one counts").into(),
                );
            }
        }
        let positions = STANDARD.map(|keyword| self.position(keyword));
        for (keyword, _) in STANDARD
            .iter()
            .zip(positions)
            .filter(|(_, found)| found.is_none())
        {
            add(
                checks::HEADER_RECORDS,
                self.end,
                format!("the header has no {keyword}").into(),
            );
        }
        if !positions.iter().flatten().is_sorted() {
            let message = format!("the header must give {} in this order", STANDARD.join(", "));
            add(
                checks::HEADER_RECORDS,
                self.records[0].span.start,
                message.into(),
            );
        }
    }
}
