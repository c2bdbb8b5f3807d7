//! `ifc check --ids`

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use ifc_check::ids::{Ids, Report};
use ifc_model::{Model, Severity};

use super::ids_output::Results;
use super::{Args, Format};
use crate::input::{display_name, is_stream, schema_name};
use crate::output::{self, Out, Palette, Progress, counted};
use crate::status::Status;

/// How many errors and how many warnings on the IDS are shown without `--all`.
const FIRST_PROBLEMS: usize = 20;

impl Args {
    pub(super) fn run_ids(&self) -> Result<Status> {
        let target = self.output.as_deref().filter(|path| !is_stream(path));
        let format = self
            .format
            .unwrap_or_else(|| target.map(format_of).unwrap_or_default());
        match target {
            Some(path) => self.refuse_to_overwrite(path)?,
            None if format == Format::Bcf && io::stdout().is_terminal() => {
                bail!("BCF is a zip archive; name a file for it, as in --output issues.bcf");
            }
            None => {}
        }
        let Some(ids) = self.load_ids() else {
            return Ok(Status::Failed);
        };
        self.note_problems(&ids);

        let model = self.input.open(&self.file)?;
        let progress = Progress::new("Checking");
        let report = ids.check_with_progress(&model, &|done, total| progress.set(done, total));
        drop(progress);
        let status = if report.is_met() {
            Status::Fine
        } else {
            Status::Invalid
        };

        let results = Results {
            file: display_name(&self.file),
            schema: schema_name(&model),
            problems: ids.problems(),
            verdicts: report.verdicts(),
            only_failures: self.failures,
        };
        let mut out = Out::stdout();
        let palette = out.palette();
        let write = |out: &mut dyn Write, palette| match format {
            Format::Text => results.write_text(out, palette, self.all),
            Format::Json => results.write_json(out),
            Format::Csv => results.write_csv(out),
            Format::Junit => document(&report, &model, &results.file).write_junit(out),
            Format::Html => document(&report, &model, &results.file).write_html(out),
            Format::Bcf => {
                let name = self.file.file_name().unwrap_or_default();
                report.write_bcf(&name.to_string_lossy(), out)
            }
        };
        let written = match target {
            Some(path) => {
                let to_file = || {
                    let mut file = BufWriter::new(File::create(path)?);
                    write(&mut file, Palette::PLAIN).and_then(|()| file.flush())
                };
                to_file().with_context(|| format!("{}: cannot be written", path.display()))?;
                results.write_summary(&mut out, palette)
            }
            None => write(&mut out, palette),
        };
        status.after(written.and_then(|()| out.flush()))
    }

    fn refuse_to_overwrite(&self, target: &Path) -> Result<()> {
        let Ok(real) = fs::canonicalize(target) else {
            return Ok(());
        };
        let mut inputs = self.ids.iter().chain([&self.file]);
        if inputs.any(|input| fs::canonicalize(input).is_ok_and(|input| input == real)) {
            bail!(
                "{}: this is an input, and --output would overwrite it",
                target.display()
            );
        }
        Ok(())
    }

    /// All the files, or `None` after the error of each one that cannot be used.
    fn load_ids(&self) -> Option<Ids> {
        let (mut ids, mut is_whole) = (Ids::new(), true);
        for (position, path) in self.ids.iter().enumerate() {
            if !self.ids[..position].contains(path)
                && let Err(error) = ids.add_file(path)
            {
                output::error(&error.into());
                is_whole = false;
            }
        }
        is_whole.then_some(ids)
    }

    fn note_problems(&self, ids: &Ids) {
        let most = if self.all { usize::MAX } else { FIRST_PROBLEMS };
        for severity in [Severity::Warning, Severity::Error] {
            let note = |message: String| match severity {
                Severity::Error => output::error(&anyhow!(message)),
                _ => output::warning(message),
            };
            let mut problems = ids.problems().iter().filter(|it| it.severity() == severity);
            problems
                .by_ref()
                .take(most)
                .for_each(|problem| note(problem.to_string()));
            if let more @ 1.. = problems.count() {
                note(format!(
                    "{} on the IDS; see --all",
                    counted(more, &format!("more {severity}"))
                ));
            }
        }
    }
}

fn format_of(path: &Path) -> Format {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("json") => Format::Json,
        Some("csv") => Format::Csv,
        Some("xml") => Format::Junit,
        Some("html" | "htm") => Format::Html,
        Some("bcf" | "bcfzip") => Format::Bcf,
        _ => Format::Text,
    }
}

fn document(report: &Report<'_>, model: &Model, name: &str) -> ifc_check::report::Document {
    let mut document = report.to_document(name);
    if let errors @ 1.. = model.findings().errors() {
        let errors = counted(errors, "error");
        let note =
            format!("Reading the model gave {errors}, so some of its values may be missing.");
        document.notes.insert(0, note);
    }
    document
}
