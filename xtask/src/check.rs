//! `cargo xtask check`: whether the code generated from each of many schemas compiles.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use express_codegen::Generator;

use crate::generate::{crate_name, write_crate};
use crate::output::{count, refused, say};

#[derive(clap::Args)]
pub struct Arguments {
    /// Schemas that each stand alone, or folders to search for .exp files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run clippy, and fail on any warning
    #[arg(long)]
    clippy: bool,
    /// Go on if rules or functions have errors, and leave the affected rules unevaluated
    #[arg(long)]
    skip_faulty_rules: bool,
}

pub fn run(root: &Path, arguments: &Arguments) -> Result<()> {
    let mut files = Vec::new();
    for path in &arguments.paths {
        let before = files.len();
        collect(path, &mut files)?;
        ensure!(
            files.len() > before,
            "there is no .exp file in {}",
            path.display()
        );
    }
    let work = root.join("target/schemas");
    let mut failures = 0;
    for file in &files {
        let start = Instant::now();
        match check(file, &work, arguments) {
            Ok(warnings) => say(format_args!(
                "ok      {} ({}, {:.0} s)",
                file.display(),
                count(warnings, "schema warning"),
                start.elapsed().as_secs_f32()
            )),
            Err(error) => {
                say(format_args!("FAILED  {}: {error:#}", file.display()));
                failures += 1;
            }
        }
    }
    ensure!(
        failures == 0,
        "{failures} of {} failed",
        count(files.len(), "schema")
    );
    Ok(())
}

fn collect(path: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    if !path.is_dir() {
        files.push(path.to_owned());
        return Ok(());
    }
    let entries =
        std::fs::read_dir(path).with_context(|| format!("cannot list {}", path.display()))?;
    let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            collect(&path, files)?;
        } else if path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("exp"))
        {
            files.push(path);
        }
    }
    Ok(())
}

/// Returns the number of warnings about the schema.
fn check(file: &Path, work: &Path, arguments: &Arguments) -> Result<usize> {
    let (mut generator, clippy) = (Generator::new().file(file), arguments.clippy);
    if arguments.skip_faulty_rules {
        generator = generator.skip_faulty_rules();
    }
    let generated = generator
        .generate()
        .map_err(|it| refused(&it, "nothing was generated"))?;
    // Several files may declare one schema name, and Cargo tells the crates apart by theirs.
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let stem = stem
        .to_ascii_lowercase()
        .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let name = format!("{}_from_{stem}", crate_name(&generated));
    let folder = work.join(&stem);
    write_crate(&folder, &name, &generated)?;

    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args([
        if clippy { "clippy" } else { "check" },
        "--quiet",
        "--lib",
        "--examples",
    ]);
    cargo.arg("--manifest-path").arg(folder.join("Cargo.toml"));
    cargo.arg("--target-dir").arg(work.join("shared-target"));
    // For a large schema the incremental cache takes gigabytes.
    cargo.env("CARGO_INCREMENTAL", "0");
    if clippy {
        cargo.args(["--", "--deny", "warnings"]);
    }
    let status = cargo.status().context("cargo did not start")?;
    ensure!(
        status.success(),
        "the crate in {} does not compile",
        folder.display()
    );
    Ok(generated.warnings().iter().count())
}
