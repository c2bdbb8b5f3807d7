//! `ifc info`

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use ifc_model::{Header, Model, Report};
use serde::Serialize;

use crate::input::{Input, display_name, note_errors, schema_name};
use crate::output::{Format, Object, Out, Table, grouped, write_json};
use crate::status::Status;

/// Print a file's release, header and instance counts
#[derive(clap::Args)]
pub struct Args {
    /// The files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The form of the output; JSON has one line a file
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Json<'a> {
    file: &'a str,
    schema: &'a str,
    instances: usize,
    /// Of the load alone, as are the warnings.
    errors: usize,
    warnings: usize,
    header: HeaderJson<'a>,
    attachments: Vec<&'a str>,
    entities: Object<&'a str, usize>,
}

#[derive(Serialize)]
struct HeaderJson<'a> {
    description: &'a [String],
    implementation_level: &'a str,
    name: &'a str,
    time_stamp: &'a str,
    author: &'a [String],
    organization: &'a [String],
    preprocessor_version: &'a str,
    originating_system: &'a str,
    authorization: &'a str,
    schema_identifiers: &'a [String],
}

impl<'a> From<&'a Header> for HeaderJson<'a> {
    fn from(header: &'a Header) -> Self {
        Self {
            description: &header.description,
            implementation_level: &header.implementation_level,
            name: &header.name,
            time_stamp: &header.time_stamp,
            author: &header.author,
            organization: &header.organization,
            preprocessor_version: &header.preprocessor_version,
            originating_system: &header.originating_system,
            authorization: &header.authorization,
            schema_identifiers: &header.schema_identifiers,
        }
    }
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        let (mut out, mut separator) = (Out::stdout(), "");
        self.input.for_each(&self.files, |path, model| {
            let findings = model.findings();
            note_errors(path, &findings);
            let written = match self.format {
                Format::Json => {
                    write_json(&mut out, &json(&path.to_string_lossy(), model, &findings))
                }
                Format::Text => write!(out, "{}", std::mem::replace(&mut separator, "\n"))
                    .and_then(|()| write_text(&mut out, path, model)),
            };
            (Status::Fine, written.and_then(|()| out.flush()))
        })
    }
}

fn json<'a>(file: &'a str, model: &'a Model, findings: &Report) -> Json<'a> {
    Json {
        file,
        schema: schema_name(model),
        instances: model.len(),
        errors: findings.errors(),
        warnings: findings.warnings(),
        header: model.header().into(),
        attachments: model.attachments().collect(),
        entities: model.entity_counts().collect(),
    }
}

fn write_text(out: &mut Out, path: &Path, model: &Model) -> io::Result<()> {
    let header = model.header();
    let joined = |texts: &[String]| {
        Vec::from_iter(
            texts
                .iter()
                .map(String::as_str)
                .filter(|text| !text.is_empty()),
        )
        .join("; ")
    };
    let facts = [
        ("File", display_name(path)),
        ("Release", schema_name(model).to_owned()),
        ("Instances", grouped(model.len())),
        (
            "Attachments",
            Vec::from_iter(model.attachments()).join(", "),
        ),
        ("Schema", joined(&header.schema_identifiers)),
        ("Description", joined(&header.description)),
        ("Name", header.name.clone()),
        ("Time stamp", header.time_stamp.clone()),
        ("Author", joined(&header.author)),
        ("Organization", joined(&header.organization)),
        ("Preprocessor", header.preprocessor_version.clone()),
        ("Application", header.originating_system.clone()),
        ("Authorization", header.authorization.clone()),
    ];
    let mut table = Table::default();
    for (label, value) in facts.iter().filter(|(_, value)| !value.is_empty()) {
        table.row([label, value.as_str()]);
    }
    table.write(out)?;
    if model.is_empty() {
        return Ok(());
    }

    let mut counts = Vec::from_iter(model.entity_counts());
    tiny_sort::stable::sort_by_key(&mut counts, |&(_, count)| Reverse(count));
    let mut table = Table::new(["Count", "Entity"]).align_right([0]);
    for (entity, count) in counts {
        table.row([&grouped(count), entity]);
    }
    writeln!(out)?;
    table.write(out)
}
