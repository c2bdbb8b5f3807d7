//! Maintenance commands of the workspace: `cargo xtask --help`.

mod bench;
mod catalog;
mod check;
mod checksum;
mod diff;
mod fetch;
mod generate;
mod lint;
mod output;
mod psets;
mod regen;
mod subset;
mod tree;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Generates, fetches, checks and compares EXPRESS schemas.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The folder that holds schemas/ and ifc-model/ [default: this workspace]
    #[arg(long, global = true, value_name = "DIR")]
    workspace: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Generate ifc-model/src/generated from schemas/schemas.toml
    Regen(regen::Arguments),
    /// Put the official schemas and property set definitions into schemas/official
    Fetch(fetch::Arguments),
    /// Report every problem in EXPRESS files
    Lint(lint::Arguments),
    /// List what changed between two schemas and what that breaks, or between their property sets
    Diff(diff::Arguments),
    /// Prove that each schema with `subset_of` has the other's attribute layout
    Subset,
    /// Write a crate for any EXPRESS schema
    Generate(generate::Arguments),
    /// Generate a crate for each of many schemas, and compile them all
    Check(check::Arguments),
    /// Measure time and memory, side by side with other tools
    Bench(bench::Arguments),
}

/// The checkout that is being worked in. `cargo run` says which; a copied target folder would not.
fn checkout() -> PathBuf {
    let from_cargo = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let xtask = from_cargo
        .as_deref()
        .unwrap_or(Path::new(env!("CARGO_MANIFEST_DIR")));
    xtask.parent().unwrap_or(xtask).to_owned()
}

fn main() -> ExitCode {
    let Arguments { command, workspace } = Arguments::parse();
    let root = workspace.unwrap_or_else(checkout);
    let outcome = match command {
        Command::Regen(arguments) => regen::run(&root, &arguments),
        Command::Fetch(arguments) => fetch::run(&root, &arguments),
        Command::Lint(arguments) => lint::run(&arguments),
        Command::Diff(arguments) => diff::run(&root, &arguments),
        Command::Subset => subset::run(&root),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Bench(arguments) => bench::run(&root, &arguments),
        Command::Check(arguments) => check::run(&root, &arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
