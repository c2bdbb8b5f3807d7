//! `bench`: wall time and peak memory of whole processes, ours and the peers', in one run.

mod builds;
mod editing;
mod ids;
mod inputs;
mod list;
mod measure;
mod normative;
mod programs;
mod suites;
mod upgrade;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ValueEnum;

#[derive(clap::Args)]
pub struct Arguments {
    /// What to measure [default: everything]
    #[arg(value_enum)]
    suites: Vec<Suite>,
    /// The folder of public files that tools/fetch_public.py fills
    #[arg(long, value_name = "DIR", default_value = "../shared")]
    shared: PathBuf,
    /// How many copies of each real model the inputs have
    #[arg(long, value_delimiter = ',', default_value = "4,40,400")]
    copies: Vec<u32>,
    /// Runs of each program; one that takes over five seconds runs once
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Runs of each clean build. The builds of a comparison take turns
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Leave out the peers
    #[arg(long)]
    no_peers: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Suite {
    /// `ifc info`
    Load,
    /// `ifc validate`
    Validate,
    /// `ifc validate --normative`
    Normative,
    /// `ifc list --format json`
    List,
    /// Saving after one edit
    Save,
    /// Setting properties, assigning, removing and extracting
    Edit,
    /// `ifc upgrade`
    Upgrade,
    /// Models in the shapes that make a careless program quadratic
    Shapes,
    /// A small file, and an mvdXML view
    Small,
    /// `ifc check --ids`
    Ids,
    /// Reading through `any` and through one release's views
    Views,
    /// `cargo xtask regen`
    Regen,
    /// Building a program on `any`, beside the last release
    Build,
    /// Building a program on the types of one release, beside the last release
    OneRelease,
    /// `cargo install` of the last commit, beside the last release
    Install,
    /// The README's two commands in a fresh copy of the last commit, beside the last release
    Readme,
}

impl Suite {
    fn runs_the_command(self) -> bool {
        use Suite::{Build, Install, OneRelease, Readme, Regen, Views};
        !matches!(self, Views | Regen | Build | OneRelease | Install | Readme)
    }
}

/// What every suite needs.
struct Bench<'a> {
    arguments: &'a Arguments,
    root: &'a Path,
    shared: PathBuf,
    /// Where inputs, outputs and the peers' builds go.
    folder: PathBuf,
}

pub fn run(root: &Path, arguments: &Arguments) -> Result<()> {
    let shared = root.join(&arguments.shared);
    let shared = shared
        .canonicalize()
        .with_context(|| format!("{} is missing; see --shared", shared.display()))?;
    let bench = Bench {
        arguments,
        root,
        shared,
        folder: root.join("target/bench"),
    };
    std::fs::create_dir_all(&bench.folder)?;
    let suites = if arguments.suites.is_empty() {
        Suite::value_variants()
    } else {
        &arguments.suites
    };
    if suites.iter().any(|it| it.runs_the_command()) {
        bench.build_ours()?;
    }
    println!("Cores: {}", std::thread::available_parallelism()?);
    suites.iter().try_for_each(|suite| match suite {
        Suite::Load => bench.load(),
        Suite::Validate => bench.validate(),
        Suite::Normative => bench.normative(),
        Suite::List => bench.list(),
        Suite::Save => bench.save(),
        Suite::Edit => bench.editing(),
        Suite::Upgrade => bench.upgrade(),
        Suite::Shapes => bench.shapes(),
        Suite::Small => bench.small(),
        Suite::Ids => bench.ids(),
        Suite::Views => bench.views(),
        Suite::Regen => bench.regen(),
        Suite::Build => bench.builds(),
        Suite::OneRelease => bench.one_release(),
        Suite::Install => bench.install(),
        Suite::Readme => bench.readme(),
    })
}
