//! The measurements of reading, validating and saving.

use std::fs::File;
use std::io::Write;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::Bench;
use super::inputs::{Input, SHAPES};
use super::measure::{Sample, median, print_heading, print_row, sample, seconds};

/// `validate` and `check` end with this when the file has errors.
pub const ERRORS_FOUND: i32 = 1;

impl Bench<'_> {
    pub(super) fn ifc(&self, command: &str, input: &Input) -> Result<Sample> {
        sample(
            self.ours("ifc").arg(command).arg(&input.path),
            self.arguments.runs,
            ERRORS_FOUND,
        )
    }

    /// A peer's cell of the table. It is left out on a file past `max_bytes`, to bound the run.
    pub(super) fn peer(
        &self,
        (input, ours): (&Input, Sample),
        max_bytes: f64,
        command: impl FnOnce() -> Result<Command>,
    ) -> Result<String> {
        if self.arguments.no_peers || input.bytes > max_bytes {
            return Ok("not run".to_owned());
        }
        let theirs = sample(&mut command()?, self.arguments.runs, 0)?;
        Ok(format!(
            "{}: {:.1}x",
            theirs.describe(),
            theirs.seconds / ours.seconds
        ))
    }

    fn compare(&self, work: &str, ours: &str, rust_peer: &str, limits: [f64; 2]) -> Result<()> {
        print_heading(
            &format!("`ifc {ours}`"),
            &["Input", "ifc", "Peak / file", rust_peer, "IfcOpenShell"],
        );
        for input in &self.large_inputs()? {
            let ours = self.ifc(ours, input)?;
            let with_input = |mut command: Command| {
                command.arg(work).arg(&input.path);
                command
            };
            let rust = self.peer((input, ours), limits[0], || {
                let mut command = with_input(self.rust_peers()?);
                command.args(
                    (work == "validate")
                        .then(|| self.shared.join("schemas/ifc").join(input.schema)),
                );
                Ok(command)
            })?;
            let python = self.peer((input, ours), limits[1], || {
                self.ifcopenshell().map(with_input)
            })?;
            print_row(&[
                input.describe(),
                ours.describe(),
                format!("{:.2}", ours.peak_bytes / input.bytes),
                rust,
                python,
            ]);
        }
        Ok(())
    }

    pub(super) fn load(&self) -> Result<()> {
        self.compare("load", "info", "ifc-lite-core", [f64::MAX, 200e6])
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.compare("validate", "validate", "ifc-validate", [200e6, 20e6])
    }

    pub(super) fn save(&self) -> Result<()> {
        print_heading(
            "Saving after one edit",
            &["Input", "Edit and save", "Load", "Plain write and sync"],
        );
        let output = self.folder.join("saved.ifc");
        for input in &self.large_inputs()? {
            if input.name.starts_with("Triangulated") {
                continue;
            }
            let (mut saves, mut writes) = (Vec::new(), Vec::new());
            for _ in 0..self.arguments.runs {
                let run = self
                    .ours("examples/rename")
                    .args([&input.path, &output])
                    .arg("Renamed")
                    .output()?;
                ensure!(
                    run.status.success(),
                    "rename: {}",
                    String::from_utf8_lossy(&run.stderr)
                );
                let printed = String::from_utf8(run.stdout)?;
                saves.push(
                    printed
                        .split(' ')
                        .next()
                        .context("rename printed nothing")?
                        .parse()?,
                );
                std::fs::remove_file(&output)?;

                // Streamed, since a child's peak memory starts from that of this process.
                let (start, mut file) = (Instant::now(), File::create(&output)?);
                let block = vec![b' '; 1 << 20];
                (0..(input.bytes as usize).div_ceil(block.len()))
                    .try_for_each(|_| file.write_all(&block))?;
                file.sync_all()?;
                writes.push(start.elapsed().as_secs_f64());
                std::fs::remove_file(&output)?;
            }
            let load = self.ifc("info", input)?.seconds;
            print_row(&[
                input.describe(),
                seconds(median(saves)),
                seconds(load),
                seconds(median(writes)),
            ]);
        }
        Ok(())
    }

    pub(super) fn shapes(&self) -> Result<()> {
        print_heading(
            "`ifc validate` on lopsided models",
            &["Shape", "n = 100,000", "n = 1,000,000", "Ratio"],
        );
        for (name, shape) in SHAPES {
            let time = |size: u32| {
                anyhow::Ok(
                    self.ifc("validate", &self.shaped(name, shape, size)?)?
                        .seconds,
                )
            };
            let (small, large) = (time(100_000)?, time(1_000_000)?);
            print_row(&[
                name.to_owned(),
                seconds(small),
                seconds(large),
                format!("{:.1}", large / small),
            ]);
        }
        Ok(())
    }

    pub(super) fn small(&self) -> Result<()> {
        print_heading("Small work", &["Work", "Time"]);
        let mut validate = self.ours("ifc");
        validate.args(["validate", "windows/wall-with-opening-and-window_IFC4.ifc"]);
        let mut check = self.ours("ifc");
        check.args([
            "check",
            "corpus/models/AC20-FZK-Haus.ifc",
            "--mvd",
            "mvdxml/official/GeneralUsage_IFC4_ADD2.mvdxml",
        ]);
        let works = [
            ("`ifc validate` on a 12 kB file", validate),
            (
                "`ifc check` of AC20-FZK-Haus against the General Usage view",
                check,
            ),
        ];
        for (work, mut command) in works {
            let time = sample(
                command.current_dir(&self.shared),
                4 * self.arguments.runs + 1,
                ERRORS_FOUND,
            )?;
            print_row(&[work.to_owned(), seconds(time.seconds)]);
        }
        Ok(())
    }
}
