//! Keeps the runtime's modules in layers, and its hidden module for generated code.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The modules from the lowest up. Each may import from the earlier lines, and from its own line.
#[rustfmt::skip]
const ORDER: &[&[&str]] = &[
    // Basics
    &["calendar"], &["logical"], &["parallel"], &["finding"], &["error"], &["options"],
    &["owned"], &["memory"], &["file"], &["xml_text"],
    // Schema
    &["tables"], &["lookup"], &["binding"], &["layout"], &["reflect"],
    // Records
    &["segment"], &["part21"],
    // Instances. These are handles on each other: a value holds an instance, which has values.
    &["store", "instance", "value", "typed", "common"],
    // Rules
    &["eval"], &["validate"],
    // Files
    &["save"], &["opening"], &["part28"], &["migration"],
    // Interface
    &["family"],
];

/// The files that may import from a higher module, because compiled EXPRESS is reached through the
/// tables: the tables hold the compiled rules, and the store runs the formula of a derived attribute.
const EXCEPTIONS: [(&str, &str); 2] = [("tables.rs", "eval"), ("store/computed.rs", "eval")];

/// The hidden module's name, in two parts so that this file does not name it.
const HIDDEN: &str = concat!("__", "private");

/// The Rust files under a folder, with their paths relative to it.
fn sources(root: &Path) -> BTreeMap<String, String> {
    let mut folders = vec![PathBuf::new()];
    let mut files = BTreeMap::new();
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root.join(&folder)).unwrap() {
            let entry = entry.unwrap();
            let (name, path) = (entry.file_name(), folder.join(entry.file_name()));
            if entry.file_type().unwrap().is_dir() {
                if name != "target" && !name.to_string_lossy().starts_with('.') {
                    folders.push(path);
                }
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(entry.path()).unwrap();
                files.insert(path.to_string_lossy().replace('\\', "/"), text);
            }
        }
    }
    files
}

fn without_comments(text: &str) -> String {
    let code = text
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    Vec::from_iter(code).join("\n")
}

fn first_word(text: &str) -> &str {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    text.trim_start().split(|c| !is_letter(c)).next().unwrap()
}

/// The first name of a path, or of each path in a group such as `{a::{b, c}, D}`.
fn first_names(path: &str) -> Vec<&str> {
    if !path.starts_with('{') {
        return vec![first_word(path)];
    }
    let (mut depth, mut names) = (0, Vec::new());
    for (at, c) in path.char_indices() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        match (depth, c) {
            (0, _) => break,
            (1, '{' | ',') => names.push(first_word(&path[at + 1..])),
            _ => {}
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// What a file names directly under the crate's root. `$crate` paths are left out, since they
/// belong to the generated code that a macro is expanded in.
fn root_names<'t>(file: &str, code: &'t str) -> Vec<&'t str> {
    let depth = file.trim_end_matches("/mod.rs").split('/').count();
    let (prefixes, mut names) = (["crate::".to_owned(), "super::".repeat(depth)], Vec::new());
    for prefix in prefixes {
        for (at, _) in code.match_indices(&prefix) {
            if !code[..at].ends_with('$') {
                names.extend(first_names(&code[at + prefix.len()..]));
            }
        }
    }
    names
}

/// The imports that go against [`ORDER`].
fn violations(files: &BTreeMap<String, String>) -> Vec<String> {
    let mut home = BTreeMap::new();
    for export in files["lib.rs"].split("\npub use ").skip(1) {
        let (module, names) = export.split_once("::").unwrap();
        home.extend(first_names(names).into_iter().map(|name| (name, module)));
    }
    let rank = |module: &str| ORDER.iter().position(|line| line.contains(&module));
    let mut violations = Vec::new();
    for (file, text) in files.iter().filter(|(file, _)| *file != "lib.rs") {
        let Some(own) = rank(first_word(file)) else {
            violations.push(format!("{file} is in no layer"));
            continue;
        };
        for name in root_names(file, &without_comments(text)) {
            let module = home.get(name).copied().unwrap_or(name);
            let is_higher = module == HIDDEN || rank(module).is_some_and(|rank| rank > own);
            if is_higher && !EXCEPTIONS.contains(&(file.as_str(), module)) {
                violations.push(format!("{file} imports from {module}"));
            }
        }
    }
    violations
}

#[test]
fn modules_import_only_from_lower_layers() {
    let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert_eq!(violations(&files), [""; 0]);
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    let files = [
        (
            "lib.rs",
            "\npub use store::Store;\npub use error::{Error, Result};",
        ),
        ("error.rs", "use crate::{finding::{Check, brief}, Store};"),
        ("file.rs", "use crate::Error; // fine\n// crate::eval"),
        ("layout.rs", "fn f() { super::eval::derive() }"),
        ("new.rs", ""),
        ("store/edit.rs", "use super::super::validate::X;"),
    ];
    let files = files.map(|(file, text)| (file.to_owned(), text.to_owned()));
    assert_eq!(
        violations(&files.into()),
        [
            "error.rs imports from store",
            "layout.rs imports from eval",
            "new.rs is in no layer",
            "store/edit.rs imports from validate",
        ]
    );
}

#[test]
fn only_generated_code_names_the_hidden_module() {
    let files = sources(Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap());
    assert!(files.contains_key("ifc-model/src/lib.rs"));
    let may = |file: &str, text: &str| {
        // The generator writes the name into its output. It does not link to the runtime.
        file.starts_with("express-runtime/src/")
            || file.starts_with("codegen/src/")
            || text.starts_with("// @generated")
    };
    let offenders = files
        .iter()
        .filter(|(file, text)| text.contains(HIDDEN) && !may(file, text));
    assert_eq!(Vec::from_iter(offenders.map(|(file, _)| file)), [""; 0]);
}
