//! Where the definitions of a release come from, and the pin that says they are the right ones.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Read};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::checksum::sha256;
use crate::fetch::{MAX_BYTES, curl, first_success, paths_below};

/// The definition files of one release: their bytes by file name.
pub type Files = BTreeMap<String, Vec<u8>>;

/// The `[schema.psets]` table of schemas.toml.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    /// Under schemas/official/psets.
    pub folder: String,
    /// Of the text that has a line `{sha256}  {name}` for each file, sorted by name.
    sha256: String,
    /// A zip archive of the files.
    url: Option<String>,
    /// Copies of that archive.
    #[serde(default)]
    mirrors: Vec<String>,
    /// The last resort, and the only one for definitions that are published in no archive.
    git: Option<Git>,
    #[serde(default)]
    pub annotations: Vec<String>,
    pub attribution: Option<String>,
}

/// A folder in a repository.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Git {
    repository: String,
    commit: String,
    path: String,
}

impl Source {
    pub fn check(&self) -> Result<()> {
        let is_hex = |text: &str| text.bytes().all(|byte| byte.is_ascii_hexdigit());
        ensure!(
            self.sha256.len() == 64 && is_hex(&self.sha256),
            "`psets.sha256` takes 64 hexadecimal digits"
        );
        ensure!(
            Path::new(&self.folder)
                .file_name()
                .is_some_and(|it| *it == *self.folder),
            "`psets.folder` is one name under schemas/official/psets"
        );
        ensure!(
            self.git
                .as_ref()
                .is_none_or(|it| it.commit.len() >= 40 && is_hex(&it.commit)),
            "`psets.git.commit` takes a whole commit hash"
        );
        Ok(())
    }

    /// Checks `files` against the pin.
    pub fn verify(&self, files: &Files) -> Result<()> {
        let lines = files
            .iter()
            .map(|(name, bytes)| format!("{}  {name}\n", sha256(bytes)));
        let found = sha256(String::from_iter(lines).as_bytes());
        ensure!(
            found.eq_ignore_ascii_case(&self.sha256),
            "the SHA-256 of its {} definitions is {found}, and {} is pinned",
            files.len(),
            self.sha256
        );
        Ok(())
    }

    /// The pinned files, from a folder or a zip archive of any name in or below `offered`.
    pub fn find(&self, offered: &Path) -> Result<Option<Files>> {
        let mut paths = paths_below(offered)?;
        // Reading is the cost, so start with what has the expected name.
        paths.sort_by_key(|path| !path.ends_with(&self.folder));
        let read = |path: &Path| {
            if path.is_dir() {
                return in_folder(path).ok();
            }
            let is_zip = path
                .extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("zip"));
            let is_small = path.metadata().is_ok_and(|it| it.len() <= MAX_BYTES);
            in_archive(&(is_zip && is_small).then(|| fs::read(path))?.ok()?).ok()
        };
        let mut candidates = paths.iter().filter_map(|path| read(path));
        let found = candidates.find(|files| self.verify(files).is_ok());
        if let (None, Some(named)) = (
            &found,
            paths.first().filter(|it| it.ends_with(&self.folder)),
        ) {
            self.verify(&in_folder(named)?)
                .with_context(|| format!("{} is not what is pinned", named.display()))?;
        }
        Ok(found)
    }

    pub fn download(&self) -> Result<Files> {
        let urls = self.url.iter().chain(&self.mirrors);
        let archives = urls.map(|url| (curl(url).and_then(|bytes| in_archive(&bytes)), url));
        let folders = self
            .git
            .iter()
            .map(|git| (git.check_out(), &git.repository));
        first_success(archives.chain(folders).map(|(files, origin)| {
            let files = files.with_context(|| format!("cannot get them from {origin}"))?;
            self.verify(&files)
                .with_context(|| format!("{origin} does not have the pinned definitions"))?;
            Ok(files)
        }))
    }
}

impl Git {
    /// Fetches one folder of one commit, since the whole repository is large.
    fn check_out(&self) -> Result<Files> {
        let clone = tempfile::tempdir()?;
        let steps: [&[&str]; 5] = [
            &["init"],
            &["remote", "add", "--", "origin", &self.repository],
            &["sparse-checkout", "set", "--", &self.path],
            &[
                "fetch",
                "--depth=1",
                "--filter=blob:none",
                "origin",
                &self.commit,
            ],
            &["checkout", "--detach", &self.commit],
        ];
        for step in steps {
            let output = Command::new("git")
                .current_dir(clone.path())
                // A hook or an alias sets these to the repository that it runs in.
                .env_remove("GIT_DIR")
                .env_remove("GIT_WORK_TREE")
                .env_remove("GIT_INDEX_FILE")
                .env("GIT_TERMINAL_PROMPT", "0")
                .args(step)
                .output()
                .context("git did not start")?;
            let complaint = String::from_utf8_lossy(&output.stderr);
            ensure!(
                output.status.success(),
                "git {}: {}",
                step[0],
                complaint.trim()
            );
        }
        in_folder(&clone.path().join(&self.path))
    }
}

fn is_definition(name: &str) -> bool {
    (name.starts_with("Pset_") || name.starts_with("Qto_")) && name.ends_with(".xml")
}

pub fn in_folder(folder: &Path) -> Result<Files> {
    let mut files = Files::new();
    let cannot_list = || format!("cannot list {}", folder.display());
    for entry in fs::read_dir(folder).with_context(cannot_list)? {
        let entry = entry.with_context(cannot_list)?;
        let (name, path) = (
            entry.file_name().to_string_lossy().into_owned(),
            entry.path(),
        );
        if is_definition(&name) {
            let bytes =
                fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
            files.insert(name, bytes);
        }
    }
    Ok(files)
}

/// Folders in the archive are ignored, so no name can lead out of the folder that it is stored in.
fn in_archive(bytes: &[u8]) -> Result<Files> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let (mut files, mut room) = (Files::new(), MAX_BYTES);
    for index in 0..archive.len() {
        let entry = archive.by_index(index)?;
        let name = entry
            .name()
            .rsplit(['/', '\\'])
            .next()
            .unwrap_or_default()
            .to_owned();
        if is_definition(&name) {
            let mut bytes = Vec::new();
            room -= entry.take(room).read_to_end(&mut bytes)? as u64;
            ensure!(
                room > 0,
                "the archive unpacks to more than {MAX_BYTES} bytes"
            );
            files.insert(name, bytes);
        }
    }
    Ok(files)
}

/// Makes `files` the whole content of `folder`.
pub fn store(folder: &Path, files: &Files) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let parent = folder.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(parent)?;
        let stage = tempfile::tempdir_in(parent)?;
        let staged = stage.path().join("new");
        fs::create_dir(&staged)?;
        for (name, bytes) in files {
            fs::write(staged.join(name), bytes)?;
        }
        if folder.exists() {
            fs::rename(folder, stage.path().join("old"))?;
        }
        fs::rename(staged, folder)
    };
    write().with_context(|| format!("cannot write {}", folder.display()))
}
