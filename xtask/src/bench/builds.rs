//! The measurements of regenerating and compiling, beside the last release.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::Bench;
use super::measure::{median, prepare, print_heading, print_row, sample, seconds};

/// A user's program on one release: it reads, validates, edits and saves.
const ON_A_RELEASE: &str = r#"
use ifc_model::ifc4x3::{IfcWindow, Model};

fn main() -> ifc_model::Result<()> {
    let mut model = Model::open("in.ifc")?;
    let ids: Vec<_> = model.all::<IfcWindow>().map(|window| window.id()).collect();
    for id in ids {
        model.edit(id, |window| window.name = Some("First".into()))?;
    }
    println!("{} errors", model.validate().errors());
    model.save("out.ifc")
}
"#;

/// The same for any release.
const ON_ANY: &str = r#"
use ifc_model::any::{IfcRoot, IfcWindow, Model};

fn main() -> ifc_model::Result<()> {
    let mut model = Model::open("in.ifc")?;
    let ids: Vec<_> = model.all::<IfcWindow>().map(|window| window.id()).collect();
    for id in ids {
        model.set_attribute(id, IfcRoot::NAME, "First")?;
    }
    println!("{} errors", model.validate().errors());
    model.save("out.ifc")
}
"#;

/// A crate outside the workspace, with a target folder of its own.
struct Program<'a> {
    bench: &'a Bench<'a>,
    folder: TempDir,
    source: &'a str,
}

impl<'a> Program<'a> {
    /// It depends on the ifc-model of `workspace`, with these features alone.
    fn new(
        bench: &'a Bench<'a>,
        workspace: &Path,
        features: &[&str],
        source: &'a str,
    ) -> Result<Self> {
        let (folder, library) = (tempfile::tempdir()?, workspace.join("ifc-model"));
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\n\
             ifc-model = {{ path = {library:?}, default-features = false, features = {features:?} }}\n"
        );
        fs::create_dir(folder.path().join("src"))?;
        fs::write(folder.path().join("Cargo.toml"), manifest)?;
        fs::write(folder.path().join("src/main.rs"), source)?;
        let program = Self {
            bench,
            folder,
            source,
        };
        prepare(&mut program.cargo("fetch --quiet"))?;
        Ok(program)
    }

    fn cargo(&self, arguments: &str) -> Command {
        let mut cargo = self
            .bench
            .cargo(arguments, self.folder.path().join("target"));
        cargo.current_dir(&self.folder);
        cargo
    }

    fn build(&self) -> Result<f64> {
        Ok(sample(&mut self.cargo("build"), 1, 0)?.seconds)
    }

    fn build_from_scratch(&self) -> Result<f64> {
        prepare(&mut self.cargo("clean --quiet"))?;
        self.build()
    }

    fn build_after_a_change(&self) -> Result<f64> {
        fs::write(
            self.folder.path().join("src/main.rs"),
            self.source.replace("First", "Second"),
        )?;
        self.build()
    }
}

fn least(times: &[f64]) -> f64 {
    times.iter().copied().fold(f64::INFINITY, f64::min)
}

/// Takes the time of each round. What disturbs a build only adds to its time, so the least counts.
/// But one calm minute can favour one side, which the median of the rounds' ratios does not follow.
fn print_comparison(work: &str, now: &[f64], (beside, then): (&str, &[f64])) {
    let ratios = now.iter().zip(then).map(|(now, then)| now / then);
    print_row(&[
        work.to_owned(),
        seconds(least(now)),
        format!("{beside}: {}", seconds(least(then))),
        format!("{:.2}", least(now) / least(then)),
        format!("{:.2}", median(ratios.collect())),
    ]);
}

const COLUMNS: [&str; 5] = ["Work", "Time", "Beside", "Ratio", "Median of the rounds"];

impl Bench<'_> {
    /// The files of a commit, in a folder that is in no workspace.
    fn export(&self, commit: &str) -> Result<TempDir> {
        let folder = tempfile::tempdir()?;
        let archive: PathBuf = folder.path().join("export.tar");
        prepare(
            Command::new("git")
                .current_dir(self.root)
                .args(["archive", "-o"])
                .arg(&archive)
                .arg(commit),
        )?;
        prepare(
            Command::new("tar")
                .current_dir(&folder)
                .arg("-xf")
                .arg(&archive),
        )?;
        prepare(
            self.cargo("fetch --quiet --locked", folder.path().join("target"))
                .current_dir(&folder),
        )?;
        Ok(folder)
    }

    /// The commit of the last release.
    fn released(&self) -> Result<String> {
        let commits = fs::read_to_string(self.root.join("tests/released/commits.txt"))?;
        Ok(commits
            .lines()
            .last()
            .context("nothing has been released")?
            .to_owned())
    }

    /// The times of each build. They take turns, since the speed of a machine changes within minutes.
    fn take_turns<const N: usize>(
        &self,
        builds: [&dyn Fn() -> Result<f64>; N],
    ) -> Result<[Vec<f64>; N]> {
        let mut all = [const { Vec::new() }; N];
        for round in 1..=self.arguments.rounds {
            let mut printed = Vec::new();
            for (times, build) in all.iter_mut().zip(builds) {
                let time = build()?;
                times.push(time);
                printed.push(seconds(time));
            }
            eprintln!("round {round}: {}", printed.join(", "));
        }
        Ok(all)
    }

    /// How long Cargo takes for these calls in a fresh copy of each commit: now, and at the release.
    fn in_fresh_copies(&self, work: &str, calls: &[&str]) -> Result<()> {
        let time = |commit: &str| -> Result<f64> {
            let copy = self.export(commit)?;
            let cargo = |call: &&str| {
                let mut cargo = self.cargo(call, copy.path().join("target"));
                Ok(sample(
                    cargo.current_dir(&copy).env_remove("CARGO_MANIFEST_DIR"),
                    1,
                    0,
                )?
                .seconds)
            };
            calls.iter().map(cargo).sum()
        };
        let released = self.released()?;
        let [now, then] = self.take_turns([&|| time("HEAD"), &|| time(&released)])?;
        print_heading(work, &COLUMNS);
        print_comparison(work, &now, (&released, &then));
        Ok(())
    }

    fn clean_build(&self, workspace: &Path, features: &[&str], source: &str) -> Result<f64> {
        Program::new(self, workspace, features, source)?.build()
    }

    pub(super) fn builds(&self) -> Result<()> {
        let commit = self.released()?;
        let released = self.export(&commit)?;
        let on_any = Program::new(self, self.root, &["any", "parallel"], ON_ANY)?;
        let [default, any, with_sets] = self.take_turns([
            &|| self.clean_build(released.path(), &["default"], ON_A_RELEASE),
            &|| on_any.build_from_scratch(),
            &|| self.clean_build(self.root, &["any", "parallel", "psets"], ON_ANY),
        ])?;
        print_heading(
            "Clean debug builds of a program, with all dependencies",
            &COLUMNS,
        );
        print_comparison(
            "On `any`",
            &any,
            (&format!("default features of {commit}"), &default),
        );
        print_comparison(
            "The same after a change to the program",
            &[on_any.build_after_a_change()?],
            ("the clean build", &[least(&any)]),
        );
        print_comparison("On `any` with `psets`", &with_sets, ("without them", &any));
        Ok(())
    }

    /// A suite of its own, because two times this close need many more rounds than the others.
    pub(super) fn one_release(&self) -> Result<()> {
        let commit = self.released()?;
        let released = self.export(&commit)?;
        let build = |workspace| self.clean_build(workspace, &["ifc4x3", "parallel"], ON_A_RELEASE);
        let [now, then] = self.take_turns([&|| build(self.root), &|| build(released.path())])?;
        print_heading("Clean debug build of a program on one release", &COLUMNS);
        print_comparison("On `ifc4x3`", &now, (&commit, &then));
        Ok(())
    }

    pub(super) fn install(&self) -> Result<()> {
        self.in_fresh_copies(
            "`cargo install` of `ifc`",
            &["install --locked --path ifc-cli --root installed"],
        )
    }

    pub(super) fn readme(&self) -> Result<()> {
        self.in_fresh_copies(
            "The README's two commands",
            &["xtask regen", "test --workspace"],
        )
    }

    pub(super) fn regen(&self) -> Result<()> {
        print_heading("Regenerating", &["Work", "Time"]);
        let xtask = |arguments: &[&str]| {
            let mut command = Command::new(std::env::current_exe()?);
            command.arg("--workspace").arg(self.root).args(arguments);
            anyhow::Ok(command)
        };
        prepare(
            xtask(&["fetch", "--from"])?
                .arg(&self.shared)
                .stdout(std::io::stderr()),
        )?;
        let regen = sample(&mut xtask(&["regen"])?, self.arguments.runs, 0)?;
        print_row(&["Regenerate everything".to_owned(), seconds(regen.seconds)]);
        Ok(())
    }

    pub(super) fn views(&self) -> Result<()> {
        print_heading("Reading through the views", &COLUMNS);
        let source = include_str!("../../../bench/reading.rs");
        let program = Program::new(self, self.root, &["any", "ifc4", "parallel"], source)?;
        let input = self.scaled(super::inputs::REAL_MODELS[0], 40)?;
        let output = program
            .cargo("run --quiet --release --")
            .arg(&input.path)
            .output()?;
        ensure!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let times = String::from_utf8(output.stdout)?;
        let (any, own) = times
            .trim()
            .split_once(' ')
            .context("the program printed no times")?;
        print_comparison(
            &format!("{} through `any`", input.name),
            &[any.parse()?],
            ("through `ifc4`", &[own.parse()?]),
        );
        Ok(())
    }
}
