//! The `ifc` command: arguments and presentation. The work is done by `ifc-model`.

mod checks;
mod commands;
mod destination;
mod input;
mod output;
mod status;
mod views;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::status::Status;

/// Validate, inspect and convert IFC files.
#[derive(Parser)]
#[command(name = "ifc", version, max_term_width = 100, after_help = Status::HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let status = Cli::parse().command.run().unwrap_or_else(|error| {
        if output::is_closed_pipe(&error) {
            return Status::Fine;
        }
        output::error(&error);
        Status::Failed
    });
    status.into()
}
