//! Presentation. Results go to standard output, and everything else to standard error.

mod csv;
mod findings;
mod json;
mod progress;
mod property;
mod stream;
mod table;
mod text;
mod value;

pub use self::csv::{Csv, Field};
pub use findings::{FindingJson, GroupJson, write_findings};
pub use ifc_check::wording::{counted, grouped};
pub use json::{Object, write_json, write_json_array};
pub use progress::Progress;
pub use property::{PropertyJson, UnitWarnings};
pub use stream::{Out, Palette, error, is_closed_pipe, warning};
pub use table::Table;
pub use text::Safe;
pub use value::Shown;

/// The `--format` of a command that has no forms but these.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}
