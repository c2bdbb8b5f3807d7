//! The results of any check as an HTML page for people, or as JUnit XML for a CI server.
//!
//! A check fills a [`Document`] with plain text. The writers escape all of it.

mod findings;
mod html;
mod junit;

use std::io::{self, Write};
use std::sync::Arc;

/// What a report shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Document {
    /// The heading, such as "Validation report".
    pub title: String,
    /// What a section is, in the singular: "specification" or "check".
    pub noun: String,
    /// Labelled facts about the run, such as the name of the model.
    pub facts: Vec<(String, String)>,
    /// Remarks that the reader should see before the results.
    pub notes: Vec<String>,
    /// The results.
    pub groups: Vec<Group>,
}

/// The results that belong to one file. In JUnit it is a test suite.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// Its heading.
    pub name: String,
    /// Its checks.
    pub sections: Vec<Section>,
}

/// The result of one check. In JUnit it is a test case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Section {
    /// Its heading.
    pub name: String,
    /// How the check came out.
    pub status: Status,
    /// Labelled texts that say what was checked.
    pub description: Vec<(String, String)>,
    /// The result in a few words, such as "2 of 14 elements fail".
    pub summary: String,
    /// How many things passed, and how many were checked.
    pub share: Option<(usize, usize)>,
    /// What was found. Entries with the same requirement should be next to each other.
    pub entries: Vec<Entry>,
    /// How many more entries were counted but not listed.
    pub omitted: usize,
}

/// How a check came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It found nothing wrong.
    Pass,
    /// It found something wrong.
    Fail,
    /// It found something suspect, which does not fail the run.
    Warning,
    /// It had nothing to look at, or was left out.
    Skipped,
    /// The check itself is faulty, so it cannot pass.
    Invalid,
}

/// One thing that a check found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Entry {
    /// The number of the instance.
    pub instance: Option<u64>,
    /// The instance's entity.
    pub entity: Option<String>,
    /// The instance's GlobalId.
    pub global_id: Option<String>,
    /// The instance's name.
    pub name: Option<String>,
    /// The line in the model's file.
    pub line: Option<u64>,
    /// The requirement that is broken, if the section has several.
    pub required: Option<Arc<str>>,
    /// What was found.
    pub message: String,
}

impl Document {
    /// A document without results.
    pub fn new(title: impl Into<String>, noun: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            noun: noun.into(),
            ..Self::default()
        }
    }

    /// Writes one page that needs no other file and runs no script.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        html::write(self, out)
    }

    /// Writes JUnit XML. A test case lists its first 1,000 entries and counts the rest.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write_junit(&self, out: &mut dyn Write) -> io::Result<()> {
        junit::write(self, out)
    }

    fn sections(&self) -> impl Iterator<Item = &Section> + Clone {
        self.groups.iter().flat_map(|group| &group.sections)
    }
}

impl Group {
    /// A group without sections.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            sections: Vec::new(),
        }
    }
}

impl Section {
    /// A section without entries.
    pub fn new(name: impl Into<String>, status: Status) -> Self {
        Self {
            name: name.into(),
            status,
            description: Vec::new(),
            summary: String::new(),
            share: None,
            entries: Vec::new(),
            omitted: 0,
        }
    }
}

impl Entry {
    /// An entry about no instance in particular.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            ..Self::default()
        }
    }

    /// The instance in one line, such as `#12 IfcWall 0tA4DSHd50le6Ov9Yu0I9X 'South wall'`.
    pub fn subject(&self) -> String {
        let words = [
            self.instance.map(|number| format!("#{number}")),
            self.entity.clone(),
            self.global_id.clone(),
            self.name.as_ref().map(|name| format!("'{name}'")),
        ];
        Vec::from_iter(words.into_iter().flatten()).join(" ")
    }
}

fn count<'d>(sections: impl IntoIterator<Item = &'d Section>, status: Status) -> usize {
    let sections = sections.into_iter();
    sections.filter(|section| section.status == status).count()
}

/// The runs of entries that break the same requirement.
fn by_requirement(entries: &[Entry]) -> impl Iterator<Item = &[Entry]> {
    entries.chunk_by(|a, b| a.required == b.required)
}

#[cfg(test)]
mod tests {
    use super::{Document, Entry, Group, Section, Status};

    const HOSTILE: &str = "<b a=\"'\">&\u{1}]]>";

    fn document(entries: usize) -> Document {
        let text = || HOSTILE.to_owned();
        let mut entry = Entry::new(HOSTILE);
        [entry.entity, entry.global_id, entry.name] = [(); 3].map(|()| Some(text()));
        entry.required = Some(HOSTILE.into());
        let mut section = Section::new(HOSTILE, Status::Fail);
        (section.summary, section.description) = (text(), vec![(text(), text())]);
        section.entries = vec![entry; entries];
        let mut group = Group::new(HOSTILE);
        group.sections = vec![section, Section::new("Fine", Status::Pass)];
        let mut document = Document::new(HOSTILE, HOSTILE);
        (document.facts, document.notes) = (vec![(text(), text())], vec![text()]);
        document.groups.push(group);
        document
    }

    fn written(document: &Document) -> [String; 2] {
        [Document::write_html, Document::write_junit].map(|write| {
            let mut bytes = Vec::new();
            write(document, &mut bytes).unwrap();
            String::from_utf8(bytes).unwrap()
        })
    }

    #[test]
    fn text_stays_text_in_every_field() {
        for text in written(&document(30)) {
            assert!(text.contains("&lt;b a=&quot;&#39;&quot;&gt;&amp;\u{FFFD}]]&gt;"));
            assert!(!text.contains("<b a") && !text.contains('\u{1}') && !text.contains("]]>"));
        }
    }

    #[test]
    fn html_folds_long_lists_and_junit_cuts_them() {
        let [html, junit] = written(&document(1_200));
        assert_eq!(html.matches("<tr><td><code>").count(), 1_200);
        assert!(html.contains("<summary>Rows 1,011 to 1,200</summary>"));
        assert!(junit.contains("tests=\"2\" failures=\"1\" errors=\"0\" skipped=\"0\""));
        assert!(junit.contains("and 200 more"));
    }
}
