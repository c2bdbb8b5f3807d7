//! Pins the public interface of the crates, and compares it with that of each release.
//!
//! The generated module `window_subset` is compared too, for the traits that macros give to every
//! generated type. The test `outline` compares the signatures of the other generated modules.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each crate, with the features whose interface is pinned.
const CRATES: [(&str, &[&str]); 5] = [
    ("express-parser", &[]),
    ("express-codegen", &[]),
    ("express-runtime", &[]),
    (
        "ifc-model",
        &[
            "any",
            "mvd",
            "psets",
            "serde",
            "upgrade",
            "window_subset",
            "xml",
        ],
    ),
    ("ifc-check", &["ids", "normative"]),
];

/// The methods of a foreign trait say nothing that its `impl` line does not.
const FOREIGN_METHODS: [&str; 8] = [
    "fmt",
    "clone",
    "eq",
    "cmp",
    "partial_cmp",
    "hash",
    "serialize",
    "deserialize",
];

/// The items of traits that are there for generated code, and are no promise.
const HIDDEN_ITEMS: [&str; 8] = [
    "from_value(",
    "from_other_form(",
    "to_value(",
    "into_value(",
    "placeholder(",
    "salvage(",
    "tables(",
    "Listed =",
];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn run(command: &mut Command) {
    assert!(command.status().unwrap().success(), "{command:?}");
}

/// The public items of each crate that the workspace has, one on a line.
fn interfaces(workspace: &Path) -> Vec<(String, Vec<String>)> {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("interface");
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(workspace)
        .args([
            "doc",
            "--quiet",
            "--no-deps",
            "--no-default-features",
            "--target-dir",
        ])
        .arg(&target);
    let mut names = Vec::new();
    for (name, features) in CRATES {
        let folder = if name == "express-codegen" {
            "codegen"
        } else {
            name
        };
        let Ok(manifest) = std::fs::read_to_string(workspace.join(folder).join("Cargo.toml"))
        else {
            continue;
        };
        cargo.args(["--package", name]);
        for feature in features
            .iter()
            .filter(|it| manifest.contains(&format!("\n{it} = ")))
        {
            cargo.args(["--features", &format!("{name}/{feature}")]);
        }
        names.push(name.replace('-', "_"));
    }
    // Rustdoc's JSON is not stable yet.
    run(cargo
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json"));

    let lines = |name: String| {
        let builder =
            public_api::Builder::from_rustdoc_json(target.join(format!("doc/{name}.json")));
        let api = builder
            .omit_blanket_impls(true)
            .omit_auto_trait_impls(true)
            .build()
            .unwrap();
        let lines = api
            .items()
            .map(ToString::to_string)
            .filter(|line| !is_noise(line));
        let lines =
            lines.map(|line| without_private_paths(&line.replace(&format!("{name}::"), "")));
        let lines = lines.collect();
        (name, lines)
    };
    names.into_iter().map(lines).collect()
}

fn is_noise(line: &str) -> bool {
    let is_foreign =
        |method| line.contains(&format!("::{method}(")) || line.contains(&format!("::{method}<"));
    line.contains("StructuralPartialEq")
        || FOREIGN_METHODS.iter().any(is_foreign)
        || HIDDEN_ITEMS
            .iter()
            .any(|item| line.contains(&format!("::{item}")))
}

/// Rustdoc names a type of another crate by the module that defines it, which may move.
fn without_private_paths(line: &str) -> String {
    let mut parts = line.split("express_runtime::");
    let mut line = parts.next().unwrap_or_default().to_owned();
    for mut part in parts {
        let is_module = |name: &str| {
            name.bytes()
                .all(|it| it.is_ascii_lowercase() || it.is_ascii_digit() || it == b'_')
        };
        while let Some((_, rest)) = part.split_once("::").filter(|(name, _)| is_module(name)) {
            part = rest;
        }
        line += part;
    }
    line
}

/// The lines that an implementation of `SubtypeOf` for each supertype would have. An entity has one
/// generic implementation in their place, which takes over those of its first supertype.
fn inherited_supertypes(lines: &BTreeSet<String>) -> Vec<String> {
    let first_supertypes = BTreeMap::from_iter(lines.iter().filter_map(|line| {
        let (_, rest) = line.split_once("> SubtypeOf<__T> for ")?;
        rest.strip_suffix(": SubtypeOf<__T>")?.split_once(" where ")
    }));
    let lines_of = |name| {
        let supertypes = successors(first_supertypes.get(name), |it| first_supertypes.get(*it));
        supertypes.map(move |it| format!("impl SubtypeOf<{it}> for {name}"))
    };
    first_supertypes.keys().flat_map(lines_of).collect()
}

/// Whether the line is about a generated item, which the snapshots of `outline` have.
fn is_generated(line: &str) -> bool {
    let subject = line.split('(').next().unwrap_or_default();
    let subject = subject.rsplit(" for ").next().unwrap_or_default();
    let is_in_a_set = subject
        .split("pset::")
        .nth(1)
        .is_some_and(|it| it.starts_with(char::is_lowercase));
    // Hand-written methods of the views are told from accessors by the outline.
    subject.contains("window_subset")
        || is_in_a_set
        || (subject.contains("any::") && !subject.starts_with("pub fn"))
}

#[test]
#[ignore = "needs the rustdoc of the workspace's rust-version, and the history; .ci/run runs it"]
fn the_public_interface_is_as_reviewed_and_has_all_that_was_released() {
    let now = interfaces(&root());
    let explained = std::fs::read_to_string(root().join("tests/released/explained.txt")).unwrap();
    let explained = BTreeSet::from_iter(explained.lines());
    let mut lost = Vec::new();
    for commit in std::fs::read_to_string(root().join("tests/released/commits.txt"))
        .unwrap()
        .lines()
    {
        // Under another workspace, Cargo would take the copy for a member of that one.
        let folder = tempfile::tempdir().unwrap();
        let archive = folder.path().join("release.tar");
        run(Command::new("git")
            .current_dir(root())
            .args(["archive", "-o"])
            .arg(&archive)
            .arg(commit));
        run(Command::new("tar")
            .current_dir(&folder)
            .arg("-xmf")
            .arg(&archive));
        for (name, then) in interfaces(folder.path()) {
            // The name of a lifetime is no part of the interface.
            let plain = |line: &String| line.replace("impl<'m>", "impl").replace("'m", "'_");
            let now = now.iter().filter(|it| it.0 == name).flat_map(|it| &it.1);
            let mut now = BTreeSet::from_iter(now.map(plain));
            now.extend(inherited_supertypes(&now));
            let is_lost =
                |it: &&String| !now.contains(&plain(it)) && !explained.contains(it.as_str());
            lost.extend(
                then.iter()
                    .filter(is_lost)
                    .map(|it| format!("{commit}: {it}")),
            );
            println!("compared {} items of {name} with {commit}", then.len());
        }
    }

    let outline = root().join("tests/generator/tests/codegen/snapshots/codegen__outline__any.snap");
    let outline = std::fs::read_to_string(outline).unwrap();
    let accessors = BTreeSet::from_iter(outline.lines().filter_map(|line| line.split('(').next()));
    let is_accessor = |line: &str| {
        let Some(path) = line
            .strip_prefix("pub ")
            .and_then(|it| it.split_once("fn any::"))
        else {
            return false;
        };
        let path = path
            .1
            .split('(')
            .next()
            .unwrap_or_default()
            .replace("<'m>", "")
            .replace("<'_>", "");
        let common = [
            "id",
            "upcast<",
            "deref",
            "wrap",
            "into_instance",
            "from",
            "from_str",
            "as_str",
            "value",
            "type_name",
            "variant",
        ];
        let method = path.split_once("::").unwrap_or_default().1;
        accessors.contains(path.as_str())
            || common
                .iter()
                .any(|it| method == *it || (it.ends_with('<') && method.starts_with(it)))
    };
    for (name, mut lines) in now {
        lines.retain(|line| !is_generated(line) && !is_accessor(line));
        insta::assert_snapshot!(name, lines.join("\n"));
    }
    assert!(lost.is_empty(), "these were released:\n{}", lost.join("\n"));
}
