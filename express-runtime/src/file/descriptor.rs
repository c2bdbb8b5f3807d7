//! Paths such as `/dev/stdout`, which stand for a file that is already open.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::path::Path;

/// Opens the descriptor that `path` names, so that writing goes on where its other writers are.
/// `None` if it names none.
pub(super) fn open(path: &Path) -> Option<io::Result<File>> {
    let folder = fs::canonicalize(super::write::folder_of(path)).ok()?;
    let is_listed =
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"));
    if !is_listed {
        return None;
    }
    let is_own = folder.starts_with("/dev")
        || fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own));
    Some(match path.file_name()?.to_str() {
        Some("1") if is_own => io::stdout()
            .flush()
            .and_then(|()| io::stdout().as_fd().try_clone_to_owned().map(File::from)),
        Some("2") if is_own => io::stderr().as_fd().try_clone_to_owned().map(File::from),
        // Linux opens the file anew, at its start.
        _ => File::options().append(true).open(path),
    })
}
