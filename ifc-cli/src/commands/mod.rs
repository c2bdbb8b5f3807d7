//! The commands. Each file has the `Args` of one, and its `run`.

mod check;
mod completions;
mod convert;
mod extract;
mod info;
mod list;
mod schema;
mod show;
mod subset;
mod tree;
mod upgrade;
mod validate;
mod windows;

use anyhow::Result;

use crate::status::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    Validate(validate::Args),
    Info(info::Args),
    Show(show::Args),
    Tree(tree::Args),
    List(list::Args),
    Subset(subset::Args),
    Convert(convert::Args),
    Upgrade(upgrade::Args),
    Schema(schema::Args),
    Windows(windows::Args),
    Check(check::Args),
    Extract(extract::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(&self) -> Result<Status> {
        match self {
            Self::Validate(args) => args.run(),
            Self::Info(args) => args.run(),
            Self::Show(args) => args.run(),
            Self::Tree(args) => args.run(),
            Self::List(args) => args.run(),
            Self::Subset(args) => args.run(),
            Self::Convert(args) => args.run(),
            Self::Upgrade(args) => args.run(),
            Self::Schema(args) => args.run(),
            Self::Windows(args) => args.run(),
            Self::Check(args) => args.run(),
            Self::Extract(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}
