//! `cargo xtask lint`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use express_codegen::Generator;
use express_parser::{Diagnostic, Sources};

use crate::output::{count, say, write_diagnostic};

#[derive(clap::Args)]
pub struct Arguments {
    /// EXPRESS files. USE and REFERENCE reach across all of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Bare declarations that replace their namesakes; may be repeated
    #[arg(long, value_name = "FILE.exp")]
    patch: Vec<PathBuf>,
    /// Go on if rules or functions have errors, and leave the affected rules unevaluated
    #[arg(long)]
    skip_faulty_rules: bool,
}

#[derive(Default)]
struct Tally {
    errors: usize,
    warnings: usize,
}

impl Tally {
    fn report<'a>(
        &mut self,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
        sources: &Sources,
    ) {
        for diagnostic in diagnostics {
            write_diagnostic(std::io::stdout(), diagnostic, sources);
            *(if diagnostic.is_error() {
                &mut self.errors
            } else {
                &mut self.warnings
            }) += 1;
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut tally = Tally::default();
    let mut sound: Vec<_> = arguments
        .files
        .iter()
        .filter_map(|path| check_syntax(path, &mut tally))
        .collect();
    if tally.errors > 0 {
        // What these take from a broken file would be reported as unknown.
        sound.retain(|file| !file.has_interfaces);
    }
    if !sound.is_empty() {
        let mut generator = sound
            .iter()
            .map(|file| file.path)
            .fold(Generator::new(), Generator::file);
        if arguments.skip_faulty_rules {
            generator = generator.skip_faulty_rules();
        }
        let diagnostics = arguments
            .patch
            .iter()
            .fold(generator, Generator::patch)
            .lint();
        tally.report(diagnostics.iter(), diagnostics.sources());
    }
    let summary = format!(
        "{} and {}",
        count(tally.errors, "error"),
        count(tally.warnings, "warning")
    );
    if tally.errors > 0 {
        bail!(summary);
    }
    say(summary);
    Ok(())
}

/// A file whose names can be resolved.
struct Sound<'a> {
    path: &'a Path,
    has_interfaces: bool,
}

/// Reports on a file that can be checked no further, so that it does not hold up the others.
fn check_syntax<'a>(path: &'a Path, tally: &mut Tally) -> Option<Sound<'a>> {
    let mut sources = Sources::new();
    let file = sources
        .read(path)
        .map_err(|error| tally.report([&error], &sources))
        .ok()?;
    let parsed = express_parser::parse(&sources, file);
    let schemas = &parsed.file.schemas;
    if parsed.is_complete() && !schemas.is_empty() {
        return Some(Sound {
            path,
            has_interfaces: schemas.iter().any(|it| !it.interfaces.is_empty()),
        });
    }
    tally.report(&parsed.diagnostics, &sources);
    if !parsed.has_errors() {
        let path = path.display();
        eprintln!(
            "{path} holds no schema, so only its syntax was checked. For more: lint SCHEMA.exp --patch {path}"
        );
    }
    None
}
