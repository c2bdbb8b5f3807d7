//! Replaces a file so that a full disk or a kill leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::metadata;
use crate::{Error, ErrorKind, Result};

/// Has `write` fill a new file beside `path`, which takes its place once it is on the disk.
///
/// A symbolic link is followed. The old file's owner, permissions and extended attributes are kept;
/// where the new file cannot be given those, its content is copied into the old one. A pipe, a
/// device or an open descriptor such as `/dev/stdout` is written directly.
///
/// # Errors
///
/// Those of `write`, and if this process may not write the file or create one in its folder.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, Passing { file, written: 0 });
        write(&mut out)?;
        out.flush().map_err(Error::writing)
    };
    let written = Target::open(path)
        .map_err(Error::writing)
        .and_then(|target| match target {
            Target::Stream(stream) => fill(&stream),
            Target::File(path, old) => {
                let new = create_beside(&path, old.as_ref()).map_err(Error::writing)?;
                fill(new.as_file())?;
                put_in_place(new, &path, old).map_err(Error::writing)
            }
        });
    written.map_err(|error| {
        if error.kind() == ErrorKind::Io {
            error.with_path(path)
        } else {
            error
        }
    })
}

/// Passes a large file on to the disk while it is being written.
///
/// The disk then works meanwhile, and the system uses the same few pages of its cache again and
/// again. Finding a gigabyte of fresh ones takes longer than all the rest of a save.
struct Passing<'f> {
    file: &'f File,
    written: u64,
}

impl Write for Passing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const BLOCK: u64 = 8 << 20;
        let room = BLOCK - self.written % BLOCK;
        let len = self.file.write(&bytes[..bytes.len().min(room as usize)])?;
        self.written += len as u64;
        #[cfg(target_os = "linux")]
        if len as u64 == room && self.written > BLOCK {
            // This starts the writing of what is new, and frees what is on the disk. It is only
            // advice, which a pipe refuses.
            let _ = rustix::fs::fadvise(self.file, 0, None, rustix::fs::Advice::DontNeed);
        }
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

enum Target {
    /// What cannot be replaced.
    Stream(File),
    /// The end of any links, and the file that is there.
    File(PathBuf, Option<File>),
}

impl Target {
    fn open(path: &Path) -> io::Result<Self> {
        #[cfg(unix)]
        if let Some(stream) = links(path).find_map(|link| super::descriptor::open(&link)) {
            return stream.map(Self::Stream);
        }
        match fs::metadata(path) {
            Ok(old) if !old.is_file() => File::create(path).map(Self::Stream),
            // The superuser could write it all the same.
            Ok(old) if old.permissions().readonly() => Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            )),
            Ok(_) => {
                // A rename asks only for the folder's permission, so ask for the file's here.
                let old = File::options().write(true).open(path)?;
                Ok(Self::File(fs::canonicalize(path)?, Some(old)))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Ok(Self::File(links(path).last().unwrap_or_default(), None))
            }
            Err(error) => Err(error),
        }
    }
}

/// The path, and each one that its chain of symbolic links leads to.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MAX_LINKS: usize = 64;
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS)
}

pub(super) fn folder_of(path: &Path) -> &Path {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    folder.unwrap_or(Path::new("."))
}

/// Where there is no old file, it is made like any new one, and not private as temporary files are.
fn create_beside(path: &Path, old: Option<&File>) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    if let Some(old) = old {
        metadata::make_private(&mut options, &old.metadata()?);
    }
    tempfile::Builder::new()
        .prefix(".saving-")
        .make_in(folder_of(path), |path| options.open(path))
}

fn put_in_place(new: NamedTempFile, path: &Path, old: Option<File>) -> io::Result<()> {
    let unmatched = old.filter(|old| metadata::copy(old, new.as_file()).is_err());
    new.as_file().sync_all()?;
    if let Some(old) = unmatched {
        return overwrite(old, new);
    }
    new.persist(path).map_err(|failure| failure.error)?;
    sync_folder(folder_of(path))
}

/// Copies `new` into `old`. If that fails half way, `new` is the only whole file, and it stays.
fn overwrite(mut old: File, mut new: NamedTempFile) -> io::Result<()> {
    new.rewind()?;
    let copied = io::copy(new.as_file_mut(), &mut old)
        .and_then(|len| old.set_len(len))
        .and_then(|()| old.sync_all());
    copied.map_err(|error| {
        new.disable_cleanup(true);
        let whole = new.path().display();
        io::Error::new(
            error.kind(),
            format!("{error}; the whole new content is in {whole}"),
        )
    })
}

/// Makes the rename last through a power cut.
fn sync_folder(folder: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};

    // Windows opens no folder, a folder may be closed to reading, and some file systems cannot sync one.
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        _ if cfg!(not(unix)) => Ok(()),
        synced => synced,
    }
}
