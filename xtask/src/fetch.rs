//! `cargo xtask fetch`: the only command that touches the network.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::catalog::{Catalog, Schema};
use crate::output::{count, say};
use crate::psets;

/// Well above the largest published schema, which is under 3 MB.
pub const MAX_BYTES: u64 = 64 << 20;
/// How many levels of folders `--from` searches.
const DEPTH: usize = 3;

#[derive(clap::Args)]
pub struct Arguments {
    /// Copy from this folder or its subfolders, and download nothing. Files are found by checksum, whatever their names
    #[arg(long, value_name = "DIR")]
    from: Option<PathBuf>,
}

pub fn run(root: &Path, arguments: &Arguments) -> Result<()> {
    let catalog = Catalog::load(root)?;
    let offered = arguments
        .from
        .as_deref()
        .map(|folder| Ok::<_, anyhow::Error>((folder, files_in(folder)?)))
        .transpose()?;
    let mut failures = 0;
    for schema in catalog
        .schemas
        .iter()
        .filter(|schema| schema.sha256.is_some())
    {
        let path = catalog.path(schema);
        if fs::read(&path).is_ok_and(|bytes| schema.verify(&bytes).is_ok()) {
            say(format_args!("{}: already there", schema.file));
            continue;
        }
        let (bytes, verb) = match &offered {
            Some((folder, files)) => (find(schema, folder, files), "copied"),
            None => (download(schema), "downloaded"),
        };
        match bytes.and_then(|bytes| store(&path, &bytes)) {
            Ok(()) => say(format_args!("{}: {verb}", schema.file)),
            Err(error) => {
                eprintln!("{}: {error:#}", schema.file);
                failures += 1;
            }
        }
    }
    for (_, source) in psets::sources(&catalog) {
        let name = format!("psets/{}", source.folder);
        match psets::fetch(&catalog, source, arguments.from.as_deref()) {
            Ok(Some(verb)) => say(format_args!("{name}: {verb}")),
            // The schemas are of use without them.
            Ok(None) => eprintln!("{name}: left out, since no folder or archive there has them"),
            Err(error) => {
                eprintln!("{name}: {error:#}");
                failures += 1;
            }
        }
    }
    let way_out = if offered.is_some() {
        ""
    } else {
        "\nSave them with a browser into one folder, then run `cargo xtask fetch --from DIR`."
    };
    ensure!(
        failures == 0,
        "{} could not be fetched{way_out}",
        count(failures, "input")
    );
    Ok(())
}

/// `folder`, and the files and folders that are in it or a few levels below it.
pub fn paths_below(folder: &Path) -> Result<Vec<PathBuf>> {
    fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let (mut paths, mut level) = (vec![folder.to_owned()], 0);
    for _ in 0..DEPTH {
        let listings = paths[level..].iter().filter_map(|it| fs::read_dir(it).ok());
        let entries = listings.flatten().flatten();
        let shown = entries.filter(|it| !it.file_name().to_string_lossy().starts_with('.'));
        let mut found = Vec::from_iter(shown.map(|entry| entry.path()));
        found.sort();
        level = paths.len();
        paths.extend(found);
    }
    Ok(paths)
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let files = paths_below(folder)?
        .into_iter()
        .filter(|path| {
            path.metadata()
                .is_ok_and(|it| it.is_file() && it.len() <= MAX_BYTES)
        })
        // Browsers add `.txt` and `(1)`.
        .filter(|path| {
            path.file_name()
                .is_some_and(|name| name.to_string_lossy().to_lowercase().contains(".exp"))
        })
        .collect();
    Ok(files)
}

fn find(schema: &Schema, folder: &Path, files: &[PathBuf]) -> Result<Vec<u8>> {
    let named = folder.join(&schema.file);
    let mut contents = [&named]
        .into_iter()
        .chain(files)
        .filter_map(|path| fs::read(path).ok());
    if let Some(bytes) = contents.find(|bytes| schema.verify(bytes).is_ok()) {
        return Ok(bytes);
    }
    if named.exists() {
        let bytes = fs::read(&named).with_context(|| format!("cannot read {}", named.display()))?;
        schema
            .verify(&bytes)
            .with_context(|| format!("{} is not the pinned file", named.display()))?;
    }
    let origin = schema
        .url
        .as_ref()
        .map(|url| format!("; it is published at {url}"))
        .unwrap_or_default();
    bail!(
        "no .exp file in {} has the pinned checksum{origin}",
        folder.display()
    )
}

fn download(schema: &Schema) -> Result<Vec<u8>> {
    let attempt = |url: &String| {
        let bytes = curl(url)?;
        (schema.verify(&bytes)).with_context(|| format!("{url} is not the pinned file"))?;
        Ok(bytes)
    };
    first_success(schema.url.iter().chain(&schema.mirrors).map(attempt))
}

/// The outcome of the first source that works, or else what was wrong with each.
pub fn first_success<T>(attempts: impl Iterator<Item = Result<T>>) -> Result<T> {
    let mut causes = Vec::new();
    for attempt in attempts {
        match attempt {
            Ok(outcome) => return Ok(outcome),
            Err(error) => causes.push(format!("{error:#}")),
        }
    }
    ensure!(
        !causes.is_empty(),
        "schemas/schemas.toml gives no `url` for it"
    );
    bail!("{}", causes.join("\n  and "))
}

/// Curl knows the system's certificates and proxy. A TLS stack of our own would be compiled before
/// everybody's first regen.
pub fn curl(url: &str) -> Result<Vec<u8>> {
    let output = Command::new("curl")
        .args([
            "--silent",
            "--show-error",
            "--fail",
            "--location",
            "--globoff",
        ])
        .args([
            "--proto",
            "=http,https",
            "--connect-timeout",
            "30",
            "--max-time",
            "300",
        ])
        .args(["--max-filesize", &MAX_BYTES.to_string(), "--url", url])
        .output()
        .with_context(|| format!("cannot download {url}: curl did not start"))?;
    ensure!(
        output.status.success(),
        "cannot download {url}: {}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(output.stdout)
}

fn store(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let folder = path.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Unlike a temporary file, one made in a temporary folder has ordinary permissions.
        let stage = tempfile::tempdir_in(folder)?;
        let staged = stage.path().join("schema");
        fs::File::create(&staged)?.write_all(bytes)?;
        fs::rename(staged, path)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
