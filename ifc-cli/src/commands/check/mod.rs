//! `ifc check`

mod ids;
mod ids_output;
mod mvd;

use std::path::PathBuf;

use anyhow::Result;

use crate::input::Input;
use crate::status::Status;
use crate::views::Views;

/// Check a model against IDS specifications, or against the concepts of mvdXML views
#[derive(clap::Args)]
#[command(
    override_usage = "ifc check <FILE> --ids <SPEC>... [OPTIONS]\n       \
                      ifc check <FILE> --mvd <VIEW>... [OPTIONS]",
    mut_arg("mvd", |mvd| mvd.required(false)),
    group = clap::ArgGroup::new("requirements").args(["ids", "mvd"]).required(true)
)]
pub struct Args {
    /// The model, or - for standard input
    file: PathBuf,
    /// IDS 1.0 files, which say what the model must have
    #[arg(
        long,
        value_name = "SPEC",
        num_args = 1..,
        conflicts_with_all = ["entity", "si_units", "exchange", "deny_unevaluated"]
    )]
    ids: Vec<PathBuf>,
    /// The form of the results; mvdXML has text and json only [default: by the extension of
    /// --output, else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// List only what fails or could not be evaluated
    #[arg(long)]
    failures: bool,
    /// With --ids, write the results to this file, and print only their summary
    #[arg(short, long, value_name = "PATH", conflicts_with = "mvd")]
    output: Option<PathBuf>,
    /// With --ids, list every failure in the text, and not just five for each requirement
    #[arg(long, conflicts_with = "mvd")]
    all: bool,
    #[command(flatten, next_help_heading = "mvdXML")]
    views: Views,
    /// Only the requirements of the exchange with this name or uuid
    #[arg(long, value_name = "NAME")]
    exchange: Option<String>,
    /// Exit with 2 if the view has a problem or a concept could not be evaluated, and no requirement is broken
    #[arg(long)]
    deny_unevaluated: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For a terminal
    #[default]
    Text,
    /// For a script
    Json,
    /// One row a failure, for a spreadsheet
    Csv,
    /// JUnit XML, for a CI server
    Junit,
    /// One page, for people
    Html,
    /// BCF 2.1 issues that select the failing elements, for an authoring tool
    Bcf,
}

impl Args {
    pub fn run(&self) -> Result<Status> {
        if self.ids.is_empty() {
            self.run_mvd()
        } else {
            self.run_ids()
        }
    }
}
