//! The exit statuses.

use std::io;
use std::process::ExitCode;

/// How a command ended. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Done, perhaps with warnings.
    Fine = 0,
    /// Errors were found in a file. Only commands that judge a file use it.
    Invalid = 1,
    /// A wrong call, or a file that cannot be read or written. Any `Err` of a command ends so.
    Failed = 2,
}

impl Status {
    pub const HELP: &str = "Exit status: 0 fine (warnings allowed), 1 errors found in a file \
        (validate and check only), 2 wrong call or unreadable input.";

    /// This status, unless the results could not be written. A verdict stands even if nobody reads
    /// to the end.
    pub fn after(self, written: io::Result<()>) -> anyhow::Result<Self> {
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(self),
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
