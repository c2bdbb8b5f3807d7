//! `ifc validate`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use ifc_check::normative;
use ifc_check::report::{self, Document, Section};
use ifc_model::{FindingKind, Group, Model, Report, ValidateOptions};
use serde::Serialize;

use crate::checks;
use crate::input::{Input, display_name, find_instance, schema_name};
use crate::output::{
    self, FindingJson, GroupJson, Out, Progress, Safe, counted, grouped, write_findings, write_json,
};
use crate::status::Status;

/// How many findings of each check the text shows without `--all`.
const FIRST_FEW: usize = 5;

/// Check files against everything that their schema says
#[derive(clap::Args)]
pub struct Args {
    /// The files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The form of the report; JSON has one line a file
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// List every finding, and not just the first five of each check (100,000 in all for the other formats)
    #[arg(long)]
    all: bool,
    /// Also check the rules of buildingSMART's validation service
    #[arg(long)]
    normative: bool,
    /// Drop the findings of a rule (IfcWindow.CorrectStyleAssigned), of all rules of a declaration
    /// (IfcWindow), of a check (real-form) or of a normative rule (BLT002); may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Check only this instance: its number or its GlobalId
    #[arg(long, value_name = "ID", conflicts_with = "ignore")]
    instance: Option<String>,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// For a terminal
    #[default]
    Text,
    /// For a script
    Json,
    /// JUnit XML, for a CI server
    Junit,
    /// One page, for people
    Html,
}

#[derive(Serialize)]
struct Json<'a> {
    file: &'a str,
    schema: &'a str,
    instances: usize,
    errors: usize,
    warnings: usize,
    omitted: usize,
    groups: Vec<GroupJson<'a>>,
    findings: Vec<FindingJson<'a>>,
    /// The service's rules that `--normative` leaves out.
    #[serde(skip_serializing_if = "Option::is_none")]
    not_checked: Option<Vec<&'static str>>,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        checks::warn_of_unknown(&self.ignore);
        let mut out = Out::stdout();
        let (mut valid, mut invalid) = (0, 0);
        let mut groups = Vec::new();
        let status = self.input.for_each(&self.files, |path, model| {
            let report = match self.validate(path, model) {
                Ok(report) => report,
                Err(error) => {
                    output::error(&error);
                    return (Status::Failed, Ok(()));
                }
            };
            let (status, count) = if report.is_valid() {
                (Status::Fine, &mut valid)
            } else {
                (Status::Invalid, &mut invalid)
            };
            *count += 1;
            if matches!(self.format, Format::Junit | Format::Html) {
                groups.push(report::Group::of_findings(display_name(path), &report));
            }
            (status, self.write(&mut out, path, model, &report))
        })?;
        let written = match self.format {
            Format::Text => self.write_ending(&mut out, valid, invalid),
            Format::Json => Ok(()),
            Format::Junit => self.document(groups).write_junit(&mut out),
            Format::Html => self.document(groups).write_html(&mut out),
        };
        status.after(written.and_then(|()| out.flush()))
    }

    /// One report on all files. `checked` lacks those that could not be read.
    fn document(&self, checked: Vec<report::Group>) -> Document {
        let mut document = Document::new("IFC validation", "check");
        let scope = if self.normative {
            "The schema and the normative rules"
        } else {
            "The schema"
        };
        document
            .facts
            .push(("Checked against".to_owned(), scope.to_owned()));
        if let Some(name) = &self.instance {
            document
                .facts
                .push(("Only the instance".to_owned(), name.clone()));
        }
        if !self.ignore.is_empty() {
            document
                .facts
                .push(("Ignored".to_owned(), self.ignore.join(", ")));
        }
        document.notes.extend(self.normative.then(unchecked_rules));
        let mut checked = checked.into_iter().peekable();
        for name in self.files.iter().map(|path| display_name(path)) {
            let group = checked
                .next_if(|group| group.name == name)
                .unwrap_or_else(|| {
                    let mut section = Section::new("Validation", report::Status::Invalid);
                    section.summary =
                        "not checked; the command's error message says why".to_owned();
                    let mut group = report::Group::new(name);
                    group.sections.push(section);
                    group
                });
            document.groups.push(group);
        }
        document
    }

    fn validate(&self, path: &Path, model: &Model) -> Result<Report> {
        if let Some(name) = &self.instance {
            let instance = find_instance(model, path, name)?;
            let mut further = Report::default();
            if self.normative {
                // The rules look at whole models, so the findings on other instances are dropped.
                further = normative::check(model, &ValidateOptions::new().max_findings(usize::MAX));
                further.retain(|it| {
                    it.instance == Some(instance.number()) || it.kind == FindingKind::Unevaluated
                });
            }
            return Ok(instance.validate().merge(further));
        }
        let progress = Progress::new("Validating");
        let mut options =
            ValidateOptions::new().on_progress(|done, total| progress.set(done, total));
        if self.all {
            options = options.max_findings(usize::MAX);
        }
        let options = self.ignore.iter().fold(options, ValidateOptions::ignore);
        Ok(match self.normative {
            true => normative::validate(model, &options),
            false => model.validate_with(&options),
        })
    }

    fn write(&self, out: &mut Out, path: &Path, model: &Model, report: &Report) -> io::Result<()> {
        match self.format {
            Format::Json => {
                let json = Json {
                    file: &path.to_string_lossy(),
                    schema: schema_name(model),
                    instances: model.len(),
                    errors: report.errors(),
                    warnings: report.warnings(),
                    omitted: report.omitted(),
                    groups: report.groups().iter().map(Into::into).collect(),
                    findings: report.findings().iter().map(Into::into).collect(),
                    not_checked: self.normative.then(|| normative::unchecked().collect()),
                };
                write_json(out, &json)?;
            }
            Format::Text => {
                let file = display_name(path);
                let most = if self.all { usize::MAX } else { FIRST_FEW };
                let shorter = self.normative.then(|| normative::without_repeats(report));
                let shown = shorter.as_ref().unwrap_or(report);
                write_findings(out, &file, shown, most)?;
                write_repeats(out, report, shown)?;
                self.write_summary(out, &file, model, shown)?;
            }
            // These have one document for all files.
            Format::Junit | Format::Html => {}
        }
        out.flush()
    }

    fn write_ending(&self, out: &mut Out, valid: usize, invalid: usize) -> io::Result<()> {
        if self.files.len() > 1 {
            write_total(out, self.files.len(), valid, invalid)?;
        }
        if self.normative && valid + invalid > 0 {
            writeln!(out, "{}", out.palette().dim(unchecked_rules()))?;
        }
        Ok(())
    }

    fn write_summary(
        &self,
        out: &mut Out,
        file: &str,
        model: &Model,
        report: &Report,
    ) -> io::Result<()> {
        let palette = out.palette();
        write!(out, "{}: ", Safe(file))?;
        if report.is_valid() {
            write!(out, "{}", palette.good("valid"))?;
        } else {
            write!(out, "{}", palette.error(counted(report.errors(), "error")))?;
        }
        if report.warnings() > 0 {
            write!(
                out,
                ", {}",
                palette.warning(counted(report.warnings(), "warning"))
            )?;
        }
        let scope = match &self.instance {
            Some(name) => format!("only instance {name}"),
            None => counted(model.len(), "instance"),
        };
        writeln!(out, " ({}, {})", schema_name(model), Safe(scope))
    }
}

fn unchecked_rules() -> String {
    let codes = Vec::from_iter(normative::unchecked()).join(", ");
    format!("Normative rules that were not checked: {codes}")
}

/// Tells which checks have findings in `all` that are not in `shown`.
fn write_repeats(out: &mut Out, all: &Report, shown: &Report) -> io::Result<()> {
    let left_out = Vec::from_iter(all.groups().iter().filter_map(|group| {
        let is_same = |it: &&Group| {
            (it.severity, it.kind, &it.check) == (group.severity, group.kind, &group.check)
        };
        let count = group.count - shown.groups().iter().find(is_same).map_or(0, |it| it.count);
        (count > 0).then(|| format!("{} of {}", counted(count, "finding"), group.check))
    }));
    if left_out.is_empty() {
        return Ok(());
    }
    let line = format!(
        "Left out, since another check reports the same fault: {}",
        left_out.join(", ")
    );
    writeln!(out, "{}\n", out.palette().dim(line))
}

fn write_total(out: &mut Out, files: usize, valid: usize, invalid: usize) -> io::Result<()> {
    let counts = [
        (valid, "valid"),
        (invalid, "with errors"),
        (files - valid - invalid, "not checked"),
    ];
    let counts = counts.into_iter().filter(|&(count, _)| count > 0);
    let counts = Vec::from_iter(counts.map(|(count, what)| format!("{} {what}", grouped(count))));
    writeln!(out, "\n{}: {}", counted(files, "file"), counts.join(", "))
}
