//! A Part 21 header as an XML one.

use super::element::Output;
use super::{CHANGED_VALUE, LOST_TEXT, Writer};
use crate::finding::brief;
use crate::part21::STANDARD;
use crate::part28::{HEADER_INSTRUCTION, USUAL_LEVEL};

pub(super) fn write(writer: &Writer<'_>, output: &mut Output<'_, '_>) {
    let section = writer.store.file.header_for_new_text();
    for (position, record) in section.records.iter().enumerate() {
        let keyword = record.keyword.as_str();
        let is_held = STANDARD.contains(&keyword)
            && section.position(keyword) == Some(position)
            && record.is_covered_by(&section.fields);
        if !is_held {
            output.lose(LOST_TEXT, || {
                format!("the XML header has no place for all of {}", brief(keyword))
            });
        }
    }
    let header = &section.fields;
    let (time_stamp, odd_time_stamp) = match &*header.time_stamp {
        text if is_date_time(text) => (text, ""),
        text => ("", text),
    };
    let fields = [
        ("name", header.name.clone()),
        ("time_stamp", time_stamp.to_owned()),
        ("author", lines("author", &header.author, output)),
        (
            "organization",
            lines("organization", &header.organization, output),
        ),
        ("preprocessor_version", header.preprocessor_version.clone()),
        ("originating_system", header.originating_system.clone()),
        ("authorization", header.authorization.clone()),
        (
            "documentation",
            lines("description", &header.description, output),
        ),
    ];
    let identifiers = lines("schema_identifiers", &header.schema_identifiers, output);
    let extras = [
        (
            "implementation_level",
            &*header.implementation_level,
            USUAL_LEVEL,
        ),
        ("time_stamp", odd_time_stamp, ""),
        ("schema_identifiers", &identifiers, writer.identifier),
    ];
    let start = output.text.len();
    output.push(["  <header"]);
    output.children("header", 1, |output| {
        for (name, text) in fields.iter().filter(|(_, text)| !text.is_empty()) {
            output.field = Some(name);
            output.push(["    <", name, ">"]);
            output.push_escaped(text);
            output.push(["</", name, ">\n"]);
        }
        for (name, text, usual) in extras {
            if !text.is_empty() && text != usual {
                output.field = Some(name);
                output.push(["    <?", HEADER_INSTRUCTION]);
                output.attribute(name, text);
                output.push(["?>\n"]);
            }
        }
    });
    // The header is optional, and some readers fail on an empty one.
    if output.text.ends_with("<header/>\n") {
        output.text.truncate(start);
    }
}

/// The XML header has one text where Part 21 has a list.
fn lines(name: &'static str, items: &[String], output: &mut Output<'_, '_>) -> String {
    output.field = Some(name);
    if let Some(item) = items.iter().find(|item| item.contains('\n')) {
        output.lose(CHANGED_VALUE, || {
            format!(
                "the XML header has one item a line, so '{}' becomes several",
                brief(item)
            )
        });
    }
    items.join("\n")
}

/// Whether the text is an `xs:dateTime`.
fn is_date_time(text: &str) -> bool {
    let has_form = |text: &str, form: &str| {
        let fits = |(byte, form): (u8, u8)| {
            if form == b'0' {
                byte.is_ascii_digit()
            } else {
                byte == form
            }
        };
        text.len() == form.len() && text.bytes().zip(form.bytes()).all(fits)
    };
    let Some((start, rest)) = text
        .split_at_checked(19)
        .filter(|(start, _)| has_form(start, "0000-00-00T00:00:00"))
    else {
        return false;
    };
    let number = |at: usize, len: usize| start[at..at + len].parse::<u32>().unwrap_or(0);
    let (year, month, day) = (number(0, 4), number(5, 2), number(8, 2));
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    let zone = match rest.strip_prefix('.') {
        Some(fraction) if fraction.starts_with(|c: char| c.is_ascii_digit()) => {
            fraction.trim_start_matches(|c: char| c.is_ascii_digit())
        }
        _ => rest,
    };
    let is_zone = match zone.strip_prefix(['+', '-']) {
        Some(offset) => has_form(offset, "00:00") && offset <= "14:00" && &offset[3..] < "60",
        None => matches!(zone, "" | "Z"),
    };
    is_zone
        && year > 0
        && (1..=days).contains(&day)
        && number(11, 2) < 24
        && number(14, 2) < 60
        && number(17, 2) < 60
}

#[cfg(test)]
mod tests {
    use super::is_date_time;

    #[test]
    fn only_what_xml_schema_accepts_is_a_date_and_time() {
        for good in [
            "2024-02-29T23:59:59",
            "2015-08-20T13:00:07.012+02:00",
            "2020-01-01T00:00:00Z",
        ] {
            assert!(is_date_time(good), "{good}");
        }
        for bad in [
            "",
            "2023-02-29T00:00:00",
            "2011-9-7T12:28:29",
            "2020-01-01T00:00:00+0200",
            "2020-01-01T00:00:00.",
        ] {
            assert!(!is_date_time(bad), "{bad}");
        }
    }
}
