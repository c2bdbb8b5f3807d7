//! One page: the verdict, a table of all checks, and then what each of them found.
//!
//! Long lists are folded into closed `<details>`, which a browser does not lay out. That keeps the
//! page quick without a script, and the browser's search still finds every row.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use ifc_model::markup::Escaped;

use super::{Document, Entry, Section, Status, by_requirement, count};
use crate::wording::{counted, grouped};

const STYLE: &str = include_str!("style.css");
/// The rows of a list that show at once.
const FIRST_ROWS: usize = 10;
/// The rows behind one fold.
const FOLDED_ROWS: usize = 500;
/// The findings that the tally above a long list has.
const COMMONEST: usize = 5;

/// In the order in which they matter to the reader.
const STATUSES: [Status; 5] = [
    Status::Fail,
    Status::Invalid,
    Status::Warning,
    Status::Pass,
    Status::Skipped,
];

/// The CSS class and the label.
fn style_of(status: Status) -> (&'static str, &'static str) {
    match status {
        Status::Fail => ("fail", "Failed"),
        Status::Invalid => ("invalid", "Invalid"),
        Status::Warning => ("warning", "Warning"),
        Status::Pass => ("pass", "Passed"),
        Status::Skipped => ("skipped", "Not checked"),
    }
}

fn badge(status: Status) -> String {
    let (class, label) = style_of(status);
    format!("<span class=\"badge {class}\">{label}</span>")
}

pub(super) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let title = Escaped(&document.title);
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <header>\n<h1>{title}</h1>"
    )?;
    write_labelled(out, &document.facts)?;
    writeln!(out, "</header>")?;
    write_verdict(out, document)?;
    write_overview(out, document)?;
    let mut sections = Vec::from_iter(
        document
            .groups
            .iter()
            .flat_map(|group| (group.sections.iter()).map(|section| (group.name.as_str(), section)))
            .enumerate(),
    );
    sections.retain(|(_, (_, section))| has_details(section));
    tiny_sort::stable::sort_by_key(&mut sections, |(_, (_, it))| {
        STATUSES.iter().position(|&status| status == it.status)
    });
    if !sections.is_empty() {
        writeln!(out, "<h2>Details</h2>")?;
    }
    for (number, (group, section)) in sections {
        let group = (document.groups.len() > 1).then_some(group);
        write_section(out, number, group, section)?;
    }
    writeln!(out, "</body>\n</html>")
}

fn has_details(section: &Section) -> bool {
    !section.description.is_empty() || !section.entries.is_empty()
}

fn write_labelled(out: &mut dyn Write, texts: &[(String, String)]) -> io::Result<()> {
    writeln!(out, "<dl>")?;
    for (label, text) in texts {
        let (label, text) = (Escaped(label), Escaped(text));
        writeln!(out, "<div><dt>{label}</dt><dd>{text}</dd></div>")?;
    }
    writeln!(out, "</dl>")
}

fn write_verdict(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let with = |status| count(document.sections(), status);
    let (class, verdict) = match with(Status::Fail) + with(Status::Invalid) {
        0 => ("pass", format!("Passed: no {} failed", document.noun)),
        failed => {
            let failed = counted(failed, &document.noun);
            ("fail", format!("Failed: {failed} did not pass"))
        }
    };
    let verdict = Escaped(&verdict);
    writeln!(out, "<p class=\"verdict {class}\">{verdict}</p>")?;
    writeln!(out, "<ul class=\"counts\">")?;
    for status in STATUSES.into_iter().filter(|&status| with(status) > 0) {
        let ((class, label), count) = (style_of(status), grouped(with(status)));
        writeln!(out, "<li class=\"{class}\"><b>{count}</b> {label}</li>")?;
    }
    writeln!(out, "</ul>")?;
    if !document.notes.is_empty() {
        let open = if document.notes.len() <= 3 {
            " open"
        } else {
            ""
        };
        let notes = counted(document.notes.len(), "note");
        writeln!(
            out,
            "<details class=\"notes\"{open}><summary>{notes}</summary><ul>"
        )?;
        for note in &document.notes {
            writeln!(out, "<li>{}</li>", Escaped(note))?;
        }
        writeln!(out, "</ul></details>")?;
    }
    Ok(())
}

fn write_overview(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    writeln!(out, "<h2 id=\"summary\">Summary</h2>")?;
    let mut number = 0;
    for group in &document.groups {
        writeln!(out, "<h3>{}</h3>", Escaped(&group.name))?;
        writeln!(out, "<table class=\"overview\">")?;
        for section in &group.sections {
            write!(out, "<tr><td>{}<td>", badge(section.status))?;
            if has_details(section) {
                write!(out, "<a href=\"#s{number}\">{}</a>", Escaped(&section.name))?;
            } else {
                write!(out, "{}", Escaped(&section.name))?;
            }
            write!(out, "<td>{}<td>", Escaped(&section.summary))?;
            if let Some((passed, checked @ 1..)) = section.share {
                // Rounded down, so that 100% means all.
                let percent = passed.min(checked) as u64 * 100 / checked as u64;
                write!(
                    out,
                    "<span class=\"bar\"><i style=\"width:{percent}%\"></i></span> {percent}% pass"
                )?;
            }
            writeln!(out)?;
            number += 1;
        }
        writeln!(out, "</table>")?;
    }
    Ok(())
}

fn write_section(
    out: &mut dyn Write,
    number: usize,
    group: Option<&str>,
    section: &Section,
) -> io::Result<()> {
    let (name, summary) = (Escaped(&section.name), Escaped(&section.summary));
    write!(
        out,
        "<section id=\"s{number}\">\n<a class=\"up\" href=\"#summary\">Back to the summary</a>\n\
         <h3>{} {name}</h3>\n<p>{summary}",
        badge(section.status)
    )?;
    if let Some(group) = group {
        write!(out, " <small>· {}</small>", Escaped(group))?;
    }
    writeln!(out, "</p>")?;
    write_labelled(out, &section.description)?;
    for entries in by_requirement(&section.entries) {
        write_entries(out, entries)?;
    }
    if section.omitted > 0 {
        writeln!(out, "<p>Not listed: {} more.</p>", grouped(section.omitted))?;
    }
    writeln!(out, "</section>")
}

fn write_entries(out: &mut dyn Write, entries: &[Entry]) -> io::Result<()> {
    if let Some(required) = &entries[0].required {
        let failures = counted(entries.len(), "failure");
        writeln!(
            out,
            "<h4>Required: {} <small>{failures}</small></h4>",
            Escaped(required)
        )?;
    }
    let (first, rest) = entries.split_at(entries.len().min(FIRST_ROWS));
    if rest.is_empty() {
        return write_table(out, first);
    }
    write_tally(out, entries)?;
    write_table(out, first)?;
    let more = counted(rest.len(), "more row");
    writeln!(out, "<details><summary>Show {more}</summary>")?;
    if rest.len() <= FOLDED_ROWS {
        write_table(out, rest)?;
    } else {
        for (position, rows) in rest.chunks(FOLDED_ROWS).enumerate() {
            let before = first.len() + position * FOLDED_ROWS;
            let (from, to) = (grouped(before + 1), grouped(before + rows.len()));
            writeln!(out, "<details><summary>Rows {from} to {to}</summary>")?;
            write_table(out, rows)?;
            writeln!(out, "</details>")?;
        }
    }
    writeln!(out, "</details>")
}

/// The findings that a long list repeats most.
fn write_tally(out: &mut dyn Write, entries: &[Entry]) -> io::Result<()> {
    let mut tally = BTreeMap::<&str, usize>::new();
    for entry in entries {
        *tally.entry(&entry.message).or_default() += 1;
    }
    let mut tally = Vec::from_iter(tally.into_iter().filter(|&(_, times)| times > 1));
    tiny_sort::stable::sort_by_key(&mut tally, |&(_, times)| Reverse(times));
    writeln!(out, "<ul class=\"tally\">")?;
    for (message, times) in tally.into_iter().take(COMMONEST) {
        writeln!(
            out,
            "<li><b>{} ×</b> {}</li>",
            grouped(times),
            Escaped(message)
        )?;
    }
    writeln!(out, "</ul>")
}

fn write_table(out: &mut dyn Write, entries: &[Entry]) -> io::Result<()> {
    writeln!(
        out,
        "<table class=\"entries\"><thead><tr><th>GlobalId<th>Entity<th>Name<th>Found\
         <th>In the file</thead>"
    )?;
    for entry in entries {
        let [global_id, entity, name] = [&entry.global_id, &entry.entity, &entry.name]
            .map(|text| Escaped(text.as_deref().unwrap_or_default()));
        let place = [
            entry.instance.map(|number| format!("#{number}")),
            entry.line.map(|line| format!("line {line}")),
        ];
        let place = Vec::from_iter(place.into_iter().flatten()).join(", ");
        writeln!(
            out,
            "<tr><td><code>{global_id}</code><td>{entity}<td>{name}<td>{}<td>{place}",
            Escaped(&entry.message)
        )?;
    }
    writeln!(out, "</table>")
}
