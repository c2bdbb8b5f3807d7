//! JUnit XML: a test suite for each group, and a test case for each section.

use std::io::{self, Write};

use ifc_model::markup::Escaped;

use super::{Document, Section, Status, by_requirement, count};
use crate::wording::grouped;

/// CI servers refuse or cut longer texts.
const MOST_ENTRIES: usize = 1000;

pub(super) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
    let (title, counts) = (Escaped(&document.title), counts(document.sections()));
    writeln!(out, "<testsuites name=\"{title}\" {counts}>")?;
    for group in &document.groups {
        let (name, counts) = (Escaped(&group.name), self::counts(group.sections.iter()));
        writeln!(out, "  <testsuite name=\"{name}\" {counts}>")?;
        if !document.facts.is_empty() {
            writeln!(out, "    <properties>")?;
            for (name, value) in &document.facts {
                let (name, value) = (Escaped(name), Escaped(value));
                writeln!(out, "      <property name=\"{name}\" value=\"{value}\"/>")?;
            }
            writeln!(out, "    </properties>")?;
        }
        for section in &group.sections {
            write_case(out, &group.name, section)?;
        }
        if !document.notes.is_empty() {
            write!(out, "    <system-err>")?;
            for note in &document.notes {
                writeln!(out, "{}", Escaped(note))?;
            }
            writeln!(out, "</system-err>")?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn counts<'d>(sections: impl Iterator<Item = &'d Section> + Clone) -> String {
    let [failures, errors, skipped] =
        [Status::Fail, Status::Invalid, Status::Skipped].map(|it| count(sections.clone(), it));
    let tests = sections.count();
    format!("tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\"")
}

fn write_case(out: &mut dyn Write, suite: &str, section: &Section) -> io::Result<()> {
    let (suite, name) = (Escaped(suite), Escaped(&section.name));
    let summary = Escaped(&section.summary);
    write!(out, "    <testcase classname=\"{suite}\" name=\"{name}\"")?;
    let tag = match section.status {
        Status::Pass => return writeln!(out, "/>"),
        Status::Skipped => {
            return writeln!(out, "><skipped message=\"{summary}\"/></testcase>");
        }
        Status::Fail => "failure",
        Status::Invalid => "error",
        Status::Warning => "system-out",
    };
    if section.status == Status::Warning {
        writeln!(out, ">\n      <{tag}>{summary}")?;
    } else {
        write!(out, ">\n      <{tag} message=\"{summary}\">")?;
    }
    write_details(out, section)?;
    writeln!(out, "</{tag}>\n    </testcase>")
}

fn write_details(out: &mut dyn Write, section: &Section) -> io::Result<()> {
    for (label, text) in &section.description {
        writeln!(out, "{}: {}", Escaped(label), Escaped(text))?;
    }
    let listed = &section.entries[..section.entries.len().min(MOST_ENTRIES)];
    for entries in by_requirement(listed) {
        if let Some(required) = &entries[0].required {
            writeln!(out, "\nRequired: {}", Escaped(required))?;
        }
        for entry in entries {
            write!(out, "  ")?;
            if let Some(line) = entry.line {
                write!(out, "line {line}: ")?;
            }
            let subject = entry.subject();
            if !subject.is_empty() {
                write!(out, "{}: ", Escaped(&subject))?;
            }
            writeln!(out, "{}", Escaped(&entry.message))?;
        }
    }
    match section.entries.len() - listed.len() + section.omitted {
        0 => Ok(()),
        more => writeln!(out, "and {} more", grouped(more)),
    }
}
