//! `ifc check --mvd`

use std::io::{self, Write};

use anyhow::{Result, bail};
use ifc_model::any::IfcRoot;
use ifc_model::mvd::{Outcome, Problem, Report, Verdict};
use ifc_model::{Instance, Severity};
use serde::Serialize;

use super::{Args, Format};
use crate::input::{display_name, schema_name};
use crate::output::{self, Out, Progress, Safe, counted, grouped, write_json};
use crate::status::Status;

impl Args {
    pub(super) fn run_mvd(&self) -> Result<Status> {
        let format = self.format.unwrap_or_default();
        if !matches!(format, Format::Text | Format::Json) {
            bail!("with --mvd, the format must be text or json");
        }
        let view = self.views.load()?;
        let model = self.input.open(&self.file)?;
        let mut options = self.views.options(&model)?;
        if let Some(name) = &self.exchange {
            options = options.exchange(name);
        }
        let progress = Progress::new("Checking");
        let report = view.check(&model, &options)?;
        drop(progress);

        let summary = Summary::of(&report);
        report.problems().iter().for_each(output::warning);
        if report.verdicts().is_empty() {
            output::warning("nothing was checked: no concept is for an entity of these instances");
        } else if summary.unevaluated > 0 {
            let results = counted(summary.unevaluated, "result");
            output::warning(format_args!("{results} could not be evaluated"));
        }
        let status = if !report.is_met() {
            Status::Invalid
        } else if self.deny_unevaluated
            && (summary.unevaluated > 0 || !report.problems().is_empty())
        {
            Status::Failed
        } else {
            Status::Fine
        };

        let listed = report.verdicts().iter().filter(|verdict| {
            !self.failures || matches!(verdict.outcome(), Outcome::Fail | Outcome::Unevaluated)
        });
        let (listed, mut out) = (Vec::from_iter(listed), Out::stdout());
        let written = match format {
            Format::Json => {
                let document = Document {
                    file: display_name(&self.file),
                    schema: schema_name(&model),
                    results: listed.into_iter().map(Entry::of).collect(),
                    problems: report.problems().iter().map(Fault::of).collect(),
                    summary,
                };
                write_json(&mut out, &document)
            }
            _ => write_text(&mut out, &listed, &summary),
        };
        status.after(written.and_then(|()| out.flush()))
    }
}

#[derive(Serialize)]
struct Summary {
    pass: usize,
    fail: usize,
    not_applicable: usize,
    unevaluated: usize,
    errors: usize,
    warnings: usize,
}

impl Summary {
    fn of(report: &Report<'_>) -> Self {
        let all = || report.verdicts().iter();
        let with = |outcome| all().filter(|v| v.outcome() == outcome).count();
        let failing = |severity| all().filter(|v| v.severity() == Some(severity)).count();
        Self {
            pass: with(Outcome::Pass),
            fail: with(Outcome::Fail),
            not_applicable: with(Outcome::NotApplicable),
            unevaluated: with(Outcome::Unevaluated),
            errors: failing(Severity::Error),
            warnings: failing(Severity::Warning),
        }
    }
}

#[derive(Serialize)]
struct Document<'r> {
    file: String,
    schema: &'static str,
    results: Vec<Entry<'r>>,
    problems: Vec<Fault<'r>>,
    summary: Summary,
}

#[derive(Serialize)]
struct Entry<'r> {
    instance: u64,
    entity: &'r str,
    global_id: Option<&'r str>,
    concept: &'r str,
    uuid: &'r str,
    root: &'r str,
    outcome: String,
    requirement: Option<String>,
    severity: Option<String>,
    message: &'r str,
}

impl<'r> Entry<'r> {
    fn of(verdict: &'r Verdict<'_>) -> Self {
        let (instance, concept) = (verdict.instance(), verdict.concept());
        Self {
            instance: instance.number(),
            entity: instance.entity_name(),
            global_id: text_of(instance, IfcRoot::GLOBAL_ID.name()),
            concept: concept.name(),
            uuid: concept.uuid(),
            root: concept.root(),
            outcome: verdict.outcome().to_string(),
            requirement: verdict.requirement().map(|level| level.to_string()),
            severity: verdict.severity().map(|severity| severity.to_string()),
            message: verdict.message(),
        }
    }
}

#[derive(Serialize)]
struct Fault<'r> {
    file: String,
    line: u64,
    message: &'r str,
}

impl<'r> Fault<'r> {
    fn of(problem: &'r Problem) -> Self {
        Self {
            file: problem.file().display().to_string(),
            line: problem.line(),
            message: problem.message(),
        }
    }
}

fn text_of<'m>(instance: Instance<'m>, attribute: &str) -> Option<&'m str> {
    instance.get(attribute)?.as_text()
}

fn write_text(out: &mut Out, verdicts: &[&Verdict<'_>], summary: &Summary) -> io::Result<()> {
    let palette = out.palette();
    for own in verdicts.chunk_by(|a, b| a.instance() == b.instance()) {
        let instance = own[0].instance();
        write!(out, "{}", palette.bold(instance))?;
        match text_of(instance, IfcRoot::NAME.name()) {
            Some(name) => writeln!(out, " '{}'", Safe(name))?,
            None => writeln!(out)?,
        }
        for of_root in own.chunk_by(|a, b| a.concept().root() == b.concept().root()) {
            if of_root.len() < own.len() {
                writeln!(out, "  {}", palette.dim(of_root[0].concept().root()))?;
            }
            for verdict in of_root {
                write_verdict(out, verdict)?;
            }
        }
    }
    if !verdicts.is_empty() {
        writeln!(out)?;
    }
    writeln!(
        out,
        "{} pass, {} fail ({}, {}), {} not applicable, {} unevaluated",
        grouped(summary.pass),
        grouped(summary.fail),
        counted(summary.errors, "error"),
        counted(summary.warnings, "warning"),
        grouped(summary.not_applicable),
        grouped(summary.unevaluated),
    )
}

fn write_verdict(out: &mut Out, verdict: &Verdict<'_>) -> io::Result<()> {
    let (palette, outcome) = (out.palette(), verdict.outcome());
    let label = match verdict.severity() {
        Some(severity) => format!("{:16}", format!("{outcome} ({severity})")),
        None => format!("{outcome:16}"),
    };
    match (outcome, verdict.severity()) {
        (Outcome::Pass, _) => write!(out, "    {}", palette.good(label)),
        (Outcome::NotApplicable, _) => write!(out, "    {}", palette.dim(label)),
        (_, Some(Severity::Error)) => write!(out, "    {}", palette.error(label)),
        _ => write!(out, "    {}", palette.warning(label)),
    }?;
    write!(out, "{}", Safe(verdict.concept().name()))?;
    match verdict.message() {
        "" => writeln!(out),
        message => writeln!(out, ": {}", Safe(message)),
    }
}
