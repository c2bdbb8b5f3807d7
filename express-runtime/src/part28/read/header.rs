//! The XML header as a Part 21 one.

use super::tag::Tag;
use crate::Header;
use crate::part21::STANDARD;
use crate::part28::USUAL_LEVEL;
use crate::save::header_record;

pub(super) struct HeaderFields {
    pub fields: Header,
    /// That of the root element.
    pub line: u64,
}

impl HeaderFields {
    pub fn new() -> Self {
        let fields = Header {
            implementation_level: USUAL_LEVEL.to_owned(),
            ..Header::default()
        };
        Self { fields, line: 1 }
    }

    /// Takes the text of a child of the header. False if there is no room for it.
    pub fn set(&mut self, name: &str, text: &str) -> bool {
        let fields = &mut self.fields;
        let add_lines = |list: &mut Vec<String>| {
            list.extend(text.split('\n').map(str::to_owned));
            true
        };
        let field = match name {
            "author" => return add_lines(&mut fields.author),
            "organization" => return add_lines(&mut fields.organization),
            "documentation" => return add_lines(&mut fields.description),
            "name" => &mut fields.name,
            "time_stamp" => &mut fields.time_stamp,
            "preprocessor_version" => &mut fields.preprocessor_version,
            "originating_system" => &mut fields.originating_system,
            "authorization" => &mut fields.authorization,
            _ => return false,
        };
        let is_free = field.is_empty();
        if is_free {
            text.clone_into(field);
        }
        is_free
    }

    pub fn take_instruction(&mut self, instruction: Tag<'_>) {
        for (name, value) in instruction.attributes {
            match name {
                "implementation_level" => self.fields.implementation_level = value.into(),
                "time_stamp" => self.fields.time_stamp = value.into(),
                "schema_identifiers" => {
                    self.fields.schema_identifiers = value.split('\n').map(str::to_owned).collect();
                }
                _ => {}
            }
        }
    }

    /// The file up to its first record.
    pub fn to_part21(&self) -> String {
        let record = |keyword| header_record(keyword, &self.fields.values(keyword)) + "\n";
        format!(
            "ISO-10303-21;\nHEADER;\n{}ENDSEC;\nDATA;\n",
            STANDARD.map(record).concat()
        )
    }
}
