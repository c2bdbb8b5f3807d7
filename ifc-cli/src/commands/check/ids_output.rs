//! The results of an IDS check as text, JSON and CSV.

use std::io::{self, Write};

use ifc_check::ids::{Failure, Outcome, Problem, Verdict};
use ifc_check::report::Entry;
use ifc_model::Instance;
use serde::Serialize;

use crate::output::{Csv, Field, Palette, Safe, counted, grouped, write_json};

/// How many failures of each requirement the text shows without `--all`.
const FIRST_FEW: usize = 5;

pub struct Results<'r> {
    pub file: String,
    pub schema: &'static str,
    pub problems: &'r [Problem],
    pub verdicts: &'r [Verdict<'r>],
    pub only_failures: bool,
}

impl Results<'_> {
    fn listed(&self) -> impl Iterator<Item = &Verdict<'_>> {
        let verdicts = self.verdicts.iter();
        verdicts.filter(|it| !self.only_failures || it.outcome() != Outcome::Pass)
    }

    fn summary(&self) -> Summary {
        let with = |outcome| {
            self.verdicts
                .iter()
                .filter(|it| it.outcome() == outcome)
                .count()
        };
        Summary {
            pass: with(Outcome::Pass),
            fail: with(Outcome::Fail),
            invalid: with(Outcome::Invalid),
        }
    }

    pub fn write_text(&self, out: &mut dyn Write, palette: Palette, all: bool) -> io::Result<()> {
        let specifications = || self.verdicts.iter().map(Verdict::specification);
        let has_one_file = specifications()
            .zip(specifications().skip(1))
            .all(|(a, b)| a.file() == b.file());
        let mut last_file = None;
        for verdict in self.listed() {
            let (specification, outcome) = (verdict.specification(), verdict.outcome());
            let file = specification.file();
            if !has_one_file && last_file.replace(file) != Some(file) {
                writeln!(out, "{}", palette.dim(file.display()))?;
            }
            let label = format!("{outcome:7}");
            match outcome {
                Outcome::Pass => write!(out, "{}", palette.good(label))?,
                _ => write!(out, "{}", palette.error(label))?,
            }
            writeln!(
                out,
                " {}: {}",
                palette.bold(specification.name()),
                verdict.summary()
            )?;
            if outcome == Outcome::Fail {
                let conditions = Vec::from_iter(specification.applicability()).join(", and ");
                writeln!(out, "  applies where {}", Safe(conditions))?;
            }
            for failures in verdict.failures_by_requirement() {
                let advice = failures[0].instructions().or(specification.instructions());
                self.write_failures(out, palette, failures, advice, all)?;
            }
        }
        if self.listed().next().is_some() {
            writeln!(out)?;
        }
        self.write_summary(out, palette)
    }

    fn write_failures(
        &self,
        out: &mut dyn Write,
        palette: Palette,
        failures: &[Failure<'_>],
        advice: Option<&str>,
        all: bool,
    ) -> io::Result<()> {
        writeln!(out, "  {}", palette.bold(failures[0].required()))?;
        if let Some(advice) = advice {
            writeln!(
                out,
                "    {}",
                palette.dim(format_args!("instructions: {advice}"))
            )?;
        }
        let shown = if all {
            failures.len()
        } else {
            failures.len().min(FIRST_FEW)
        };
        for entry in failures[..shown].iter().map(Entry::from) {
            let line = entry
                .line
                .map(|line| format!(":{line}"))
                .unwrap_or_default();
            writeln!(
                out,
                "    {}{line}: {}",
                Safe(&self.file),
                Safe(entry.subject())
            )?;
            writeln!(out, "      {}", Safe(&entry.message))?;
        }
        match failures.len() - shown {
            0 => Ok(()),
            more => writeln!(out, "    and {} more; see --all", grouped(more)),
        }
    }

    pub fn write_summary(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let Summary {
            pass,
            fail,
            invalid,
        } = self.summary();
        write!(
            out,
            "{}: {}",
            Safe(&self.file),
            palette.good(format!("{} pass", grouped(pass)))
        )?;
        for (count, outcome) in [(fail, Outcome::Fail), (invalid, Outcome::Invalid)] {
            if count > 0 {
                write!(
                    out,
                    ", {}",
                    palette.error(format!("{} {outcome}", grouped(count)))
                )?;
            }
        }
        writeln!(
            out,
            " ({}, {})",
            self.schema,
            counted(self.verdicts.len(), "specification")
        )
    }

    pub fn write_json(&self, mut out: &mut dyn Write) -> io::Result<()> {
        let json = Json {
            file: &self.file,
            schema: self.schema,
            specifications: self.listed().map(VerdictJson::of).collect(),
            problems: self.problems.iter().map(ProblemJson::of).collect(),
            summary: self.summary(),
        };
        write_json(&mut out, &json)
    }

    /// A specification without failures has one row, so that every result is in the table.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let headings = [
            "IDS",
            "Specification",
            "Identifier",
            "Status",
            "Instance",
            "Line",
            "Entity",
            "GlobalId",
            "Name",
            "Required",
            "Found",
        ];
        let mut csv = Csv::new(out, headings)?;
        let number = |number: u64| Field::Text(number.to_string());
        for verdict in self.listed() {
            let specification = verdict.specification();
            let start = || -> [Field; 4] {
                [
                    specification.file().display().to_string().into(),
                    specification.name().into(),
                    specification.identifier().into(),
                    verdict.outcome().to_string().into(),
                ]
            };
            if verdict.failures().is_empty() {
                let blanks = [(); 6].map(|()| Field::Empty);
                csv.row(
                    start()
                        .into_iter()
                        .chain(blanks)
                        .chain([verdict.summary().into()]),
                )?;
            }
            for failure in verdict.failures() {
                let instance = failure.instance();
                csv.row(start().into_iter().chain([
                    number(instance.number()),
                    instance.line().map(number).into(),
                    instance.entity_name().into(),
                    failure.global_id().into(),
                    failure.name().into(),
                    failure.required().into(),
                    failure.found().into(),
                ]))?;
            }
        }
        csv.finish()
    }
}

#[derive(Serialize)]
struct Json<'r> {
    file: &'r str,
    schema: &'r str,
    specifications: Vec<VerdictJson<'r>>,
    problems: Vec<ProblemJson<'r>>,
    summary: Summary,
}

#[derive(Serialize)]
struct Summary {
    pass: usize,
    fail: usize,
    invalid: usize,
}

#[derive(Serialize)]
struct VerdictJson<'r> {
    name: &'r str,
    identifier: Option<&'r str>,
    description: Option<&'r str>,
    instructions: Option<&'r str>,
    file: String,
    line: u64,
    applicability: Vec<&'r str>,
    requirements: Vec<&'r str>,
    status: String,
    message: String,
    applicable: Vec<u64>,
    failed: Vec<u64>,
    failures: Vec<FailureJson<'r>>,
}

impl<'r> VerdictJson<'r> {
    fn of(verdict: &'r Verdict<'r>) -> Self {
        let specification = verdict.specification();
        Self {
            name: specification.name(),
            identifier: specification.identifier(),
            description: specification.description(),
            instructions: specification.instructions(),
            file: specification.file().display().to_string(),
            line: specification.line(),
            applicability: specification.applicability().collect(),
            requirements: specification.requirements().collect(),
            status: verdict.outcome().to_string(),
            message: verdict.summary(),
            applicable: verdict.applicable().iter().map(Instance::number).collect(),
            failed: verdict.failed().iter().map(Instance::number).collect(),
            failures: verdict.failures().iter().map(FailureJson::of).collect(),
        }
    }
}

#[derive(Serialize)]
struct FailureJson<'r> {
    instance: u64,
    entity: &'r str,
    global_id: Option<&'r str>,
    name: Option<&'r str>,
    line: Option<u64>,
    required: &'r str,
    instructions: Option<&'r str>,
    found: &'r str,
}

impl<'r> FailureJson<'r> {
    fn of(failure: &'r Failure<'r>) -> Self {
        let instance = failure.instance();
        Self {
            instance: instance.number(),
            entity: instance.entity_name(),
            global_id: failure.global_id(),
            name: failure.name(),
            line: instance.line(),
            required: failure.required(),
            instructions: failure.instructions(),
            found: failure.found(),
        }
    }
}

#[derive(Serialize)]
struct ProblemJson<'r> {
    severity: String,
    file: String,
    line: u64,
    message: &'r str,
}

impl<'r> ProblemJson<'r> {
    fn of(problem: &'r Problem) -> Self {
        Self {
            severity: problem.severity().to_string(),
            file: problem.file().display().to_string(),
            line: problem.line(),
            message: problem.message(),
        }
    }
}
