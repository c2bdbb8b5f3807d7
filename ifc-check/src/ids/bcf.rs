//! The failures as a BCF 2.1 archive: a folder for each issue, with its text and its viewpoint.

use std::fmt::Write as _;
use std::io::{self, Write};

use ifc_model::any::{IfcFeatureElementSubtraction, IfcSpace, IfcTypeObject};
use ifc_model::markup::Escaped;
use ifc_model::{Guid, Instance, Model, Release};
use miniz_oxide::deflate::{CompressionLevel, compress_to_vec};
use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, ZipArchiveWriter};
use rustc_hash::FxHashSet;

use super::describe::shortened;
use super::document::{global_id, heading, introduction, project};
use super::{Failure, Report, Verdict};
use crate::report::Entry;
use crate::wording::grouped;

/// The failures of one issue. The BCF standard advises against selecting more at once.
const SELECTED: usize = 1000;
/// The failures that the text of an issue lists.
const DESCRIBED: usize = 50;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

struct Topic<'r> {
    /// What sets it apart from the other issues, and stays the same from run to run.
    key: String,
    title: String,
    lines: Vec<String>,
    selection: Vec<Instance<'r>>,
}

pub fn write(report: &Report<'_>, model_name: &str, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&archive(report, model_name).map_err(io::Error::other)?)
}

fn archive(report: &Report<'_>, model_name: &str) -> Result<Vec<u8>, rawzip::Error> {
    let project = project(report).and_then(valid_global_id);
    let header = header(project, model_name);
    // A new model is stamped with the present time.
    let now = Release::all()
        .next()
        .map(|it| Model::from(it).header().time_stamp.clone());
    let now = now.unwrap_or_default();

    let mut zip = ZipArchiveWriter::new(Vec::new());
    let version = format!(
        "{DECLARATION}<Version VersionId=\"2.1\"><DetailedVersion>2.1</DetailedVersion></Version>\n"
    );
    add_file(&mut zip, "bcf.version", &version)?;
    let mut used = FxHashSet::default();
    for (index, topic) in report.verdicts.iter().flat_map(topics).enumerate() {
        let mut guid = uuid_of(&format!("{}\n{}", project.unwrap_or_default(), topic.key));
        // Two specifications may be alike in every word.
        while !used.insert(guid.clone()) {
            guid = uuid_of(&format!("{guid}\n{index}"));
        }
        let view = (!topic.selection.is_empty()).then(|| uuid_of(&guid));
        let name = format!("{guid}/");
        let folder = zip.new_dir(name.as_str()).unix_permissions(0o755);
        folder.last_modified(file_date()).create()?;
        let text = markup(&topic, index, [&guid, &header, &now], view.as_deref());
        add_file(&mut zip, &format!("{guid}/markup.bcf"), &text)?;
        if let Some(view) = view {
            let text = viewpoint(&view, &topic.selection);
            add_file(&mut zip, &format!("{guid}/viewpoint.bcfv"), &text)?;
        }
    }
    zip.finish()
}

/// The first day that a zip archive can name. Without one, it would have day 0 of month 0.
fn file_date() -> UtcDateTime {
    UtcDateTime::from_unix(315_532_800)
}

fn add_file(
    zip: &mut ZipArchiveWriter<Vec<u8>>,
    name: &str,
    text: &str,
) -> Result<(), rawzip::Error> {
    let file = zip
        .new_file(name)
        .unix_permissions(0o644)
        .last_modified(file_date());
    let (mut entry, data) = file
        .compression_method(CompressionMethod::DEFLATE)
        .start()?;
    let mut counter = data.wrap(std::io::sink());
    counter.write_all(text.as_bytes())?;
    let (_, sizes) = counter.finish()?;
    let level = CompressionLevel::DefaultLevel as u8;
    entry.write_all(&compress_to_vec(text.as_bytes(), level))?;
    entry.finish(sizes).map(drop)
}

fn topics<'r>(verdict: &Verdict<'r>) -> Vec<Topic<'r>> {
    let specification = verdict.specification;
    let name = heading(specification);
    let topic = |subject: &str, part: &str, mut lines: Vec<String>, selection| {
        let introduction = introduction(specification).into_iter();
        lines.extend(introduction.map(|(label, text)| format!("{label}: {text}")));
        let (title, file) = (&specification.source.title, specification.file().display());
        lines.push(format!(
            "From: {title} ({file}, line {})",
            specification.line
        ));
        Topic {
            key: format!("{title}\n{name}\n{subject}\n{part}"),
            title: format!("{}: {}{part}", shortened(&name), shortened(subject)),
            lines,
            selection,
        }
    };
    let mut topics = Vec::new();
    if verdict.lacks_elements() || !specification.is_valid() {
        let errors = specification
            .errors()
            .map(|error| format!("Error: {error}"));
        topics.push(topic(&verdict.summary(), "", errors.collect(), Vec::new()));
    }
    for all in verdict.failures_by_requirement() {
        for (position, failures) in all.chunks(SELECTED).enumerate() {
            let part = match position {
                0 => String::new(),
                _ => format!(" (part {})", position + 1),
            };
            topics.push(topic(
                all[0].required(),
                &part,
                describe(failures),
                selection(failures),
            ));
        }
    }
    topics
}

fn describe(failures: &[Failure<'_>]) -> Vec<String> {
    let mut lines = vec![format!("Required: {}", failures[0].required())];
    lines.extend(
        failures[0]
            .instructions()
            .map(|advice| format!("Instructions: {advice}")),
    );
    lines.push("Found:".to_owned());
    for failure in failures.iter().take(DESCRIBED) {
        lines.push(format!(
            "- {}: {}",
            Entry::from(failure).subject(),
            failure.found
        ));
    }
    if failures.len() > DESCRIBED {
        lines.push(format!(
            "- and {} more",
            grouped(failures.len() - DESCRIBED)
        ));
    }
    lines
}

/// The failing instances that have a GlobalId. A viewer cannot show a type, so its occurrences
/// follow as far as there is room.
fn selection<'r>(failures: &[Failure<'r>]) -> Vec<Instance<'r>> {
    let failed = failures.iter().map(|failure| failure.instance);
    let types = failed
        .clone()
        .filter_map(|it| it.downcast::<IfcTypeObject>());
    let occurrences = types
        .flat_map(|it| it.occurrences())
        .map(|it| it.instance());
    let mut seen = FxHashSet::default();
    let is_new =
        |&instance: &Instance<'r>| valid_global_id(instance).is_some_and(|it| seen.insert(it));
    failed
        .chain(occurrences)
        .filter(is_new)
        .take(SELECTED)
        .collect()
}

/// The XSD of BCF takes no other form.
fn valid_global_id(instance: Instance<'_>) -> Option<&str> {
    let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
    global_id(instance).filter(|text| text.len() == 22 && text.bytes().all(is_digit))
}

/// A UUID of version 8, made of the 128-bit FNV-1a hash of the text.
fn uuid_of(text: &str) -> String {
    const BASIS: u128 = 0x6C62_272E_07BB_0142_62B8_2175_6295_C58D;
    const PRIME: u128 = (1 << 88) + 0x13B;
    const VERSION_AND_VARIANT: u128 = 0xF000_C000 << 48;
    let step = |hash: u128, byte: u8| (hash ^ u128::from(byte)).wrapping_mul(PRIME);
    let hash = text.bytes().fold(BASIS, step);
    Guid::from(hash & !VERSION_AND_VARIANT | 0x8000_8000 << 48).to_uuid()
}

fn header(project: Option<&str>, model_name: &str) -> String {
    let project = project
        .map(|it| format!(" IfcProject=\"{it}\""))
        .unwrap_or_default();
    let name = Escaped(model_name);
    format!(
        "<Header><File{project} isExternal=\"true\"><Filename>{name}</Filename></File></Header>"
    )
}

fn markup(
    topic: &Topic<'_>,
    index: usize,
    [guid, header, now]: [&str; 3],
    view: Option<&str>,
) -> String {
    let lines = Vec::from_iter(topic.lines.iter().map(|line| Escaped(line).to_string()));
    let (title, description) = (Escaped(&topic.title), lines.join("\n"));
    let viewpoint = view.map(|guid| {
        format!("<Viewpoints Guid=\"{guid}\"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints>\n")
    });
    format!(
        "{DECLARATION}<Markup>\n{header}\n\
         <Topic Guid=\"{guid}\" TopicType=\"Issue\" TopicStatus=\"Open\">\n\
         <Title>{title}</Title>\n<Index>{index}</Index>\n<CreationDate>{now}</CreationDate>\n\
         <CreationAuthor>ifc-check</CreationAuthor>\n<Description>{description}</Description>\n\
         </Topic>\n{}</Markup>\n",
        viewpoint.unwrap_or_default()
    )
}

fn viewpoint(guid: &str, selection: &[Instance<'_>]) -> String {
    // Viewers hide spaces and openings unless they are told otherwise.
    let spaces = selection
        .iter()
        .any(|it| it.downcast::<IfcSpace>().is_some());
    let openings = selection
        .iter()
        .any(|it| it.downcast::<IfcFeatureElementSubtraction>().is_some());
    let mut components = String::new();
    for global_id in selection.iter().filter_map(|&it| valid_global_id(it)) {
        _ = writeln!(components, "<Component IfcGuid=\"{global_id}\"/>");
    }
    format!(
        "{DECLARATION}<VisualizationInfo Guid=\"{guid}\">\n<Components>\n\
         <ViewSetupHints SpacesVisible=\"{spaces}\" OpeningsVisible=\"{openings}\"/>\n\
         <Selection>\n{components}</Selection>\n<Visibility DefaultVisibility=\"true\"/>\n\
         </Components>\n</VisualizationInfo>\n"
    )
}
