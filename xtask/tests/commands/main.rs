//! The commands, run as a user runs them, on a small workspace in a temporary folder.

mod fetch;
mod generate;
mod psets;
mod regen;
mod review;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use sha2::{Digest, Sha256};

const BOOKS: &str = "SCHEMA books;\nENTITY book; title : STRING; END_ENTITY;\nENTITY shelf; END_ENTITY;\nEND_SCHEMA;\n";
const MAPS: &str = "SCHEMA maps;\nENTITY map; scale : INTEGER; END_ENTITY;\nEND_SCHEMA;\n";
const MANIFEST: &str = r#"[features]
default = ["all_releases"]
# From here on, written by `cargo xtask regen` from schemas/schemas.toml.
# End of what regen writes.
serde = []
"#;

/// Has the schema `books` in the tree, and `maps` pinned but not fetched.
struct Workspace(tempfile::TempDir);

/// How a command ended.
struct Run {
    succeeded: bool,
    stdout: String,
    stderr: String,
}

impl Workspace {
    fn new() -> Self {
        let workspace = Self(tempfile::tempdir().unwrap());
        let pin: String = Sha256::digest(MAPS)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        let catalog = format!(
            r#"format = 1
[[schema]]
module = "books"
file = "books.exp"
identifiers = []
[[schema]]
module = "maps"
file = "maps.exp"
sha256 = "{pin}"
identifiers = ["MAPS"]
near = ["maps_*"]
"#
        );
        workspace.write("schemas/schemas.toml", &catalog);
        workspace.write("schemas/books.exp", BOOKS);
        workspace.write("ifc-model/Cargo.toml", MANIFEST);
        workspace
    }

    fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    fn write(&self, file: &str, text: &str) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), text).unwrap();
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    fn replace(&self, file: &str, old: &str, new: &str) {
        let text = self.read(file);
        assert!(text.contains(old), "{file} lacks {old}");
        self.write(file, &text.replacen(old, new, 1));
    }

    /// The text and the time of change of every file under `folder`.
    fn state(&self, folder: &str) -> BTreeMap<PathBuf, (String, std::time::SystemTime)> {
        fn walk(folder: &Path) -> Vec<PathBuf> {
            let paths = fs::read_dir(folder)
                .unwrap()
                .map(|entry| entry.unwrap().path());
            paths
                .flat_map(|path| {
                    if path.is_dir() {
                        walk(&path)
                    } else {
                        vec![path]
                    }
                })
                .collect()
        }
        let state = |path: &Path| {
            (
                fs::read_to_string(path).unwrap(),
                path.metadata().unwrap().modified().unwrap(),
            )
        };
        walk(&self.path(folder))
            .into_iter()
            .map(|path| (path.clone(), state(&path)))
            .collect()
    }

    fn xtask(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
        command
            .args(["--workspace", "."])
            .args(arguments.split(' '));
        self.run(&mut command)
    }

    fn run(&self, command: &mut Command) -> Run {
        let output = command
            .current_dir(self.0.path())
            .env("no_proxy", "127.0.0.1")
            .output()
            .unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run {
            succeeded: output.status.success(),
            stdout,
            stderr,
        }
    }
}

impl Run {
    #[track_caller]
    fn success(self) -> Self {
        assert!(self.succeeded, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn failure(self, cause: &str) -> Self {
        assert!(!self.succeeded, "{}{}", self.stdout, self.stderr);
        assert!(
            self.stderr.contains(cause),
            "expected {cause:?} in:\n{}",
            self.stderr
        );
        self
    }
}
