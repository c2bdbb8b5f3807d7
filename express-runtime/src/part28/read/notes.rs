//! The findings that only XML can have.

use crate::finding::{Check, Detail, checks};

/// Whether the check reports something that the model does not hold.
pub(super) fn is_loss(check: Check) -> bool {
    [
        checks::XML_UNKNOWN,
        checks::XML_STRAY_TEXT,
        checks::XML_CONFLICT,
        checks::XML_INVERSE,
        checks::XML_REFERENCE_CONTENT,
    ]
    .contains(&check)
}

/// What a finding is about.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub line: u64,
    pub number: Option<u64>,
    pub attribute: Option<&'static str>,
}

#[derive(Default)]
pub(super) struct Notes {
    pub list: Vec<(Check, Detail)>,
}

impl Notes {
    pub fn add(&mut self, check: Check, place: Place, message: String) {
        let message = match place.attribute {
            Some(attribute) => format!("{attribute}: {message}"),
            None => message,
        };
        let Place {
            line,
            number,
            attribute,
        } = place;
        self.list.push((
            check,
            Detail {
                line: Some(line),
                number,
                attribute,
                ..message.into()
            },
        ));
    }

    pub fn on_line(&mut self, check: Check, line: u64, message: String) {
        self.add(
            check,
            Place {
                line,
                ..Place::default()
            },
            message,
        );
    }
}
