//! `cargo xtask generate`: a crate of its own for any schema.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use express_codegen::{Generated, Generator};

use crate::output::{complain, count, refused, say};
use crate::tree::{self, Action, Files};

/// Names that rustc or the crate's own example needs.
const TAKEN: &[&str] = &[
    "alloc",
    "core",
    "express_runtime",
    "gen",
    "proc_macro",
    "std",
    "test",
    "validate",
];

#[derive(clap::Args)]
pub struct Arguments {
    /// The schema, and the files of those it takes names from
    #[arg(required = true, value_name = "SCHEMA.exp")]
    files: Vec<PathBuf>,
    /// The folder of the crate. Files there that were not generated are never touched
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Bare declarations that replace their namesakes; may be repeated
    #[arg(long, value_name = "FILE.exp")]
    patch: Vec<PathBuf>,
    /// Word breaks, deprecations and known defects; may be repeated
    #[arg(long, value_name = "FILE.toml")]
    annotations: Vec<PathBuf>,
    /// The schema to generate, if the files hold several that no other uses
    #[arg(long, value_name = "SCHEMA")]
    root: Option<String>,
    /// Go on if rules or functions have errors, and leave the affected rules unevaluated
    #[arg(long)]
    skip_faulty_rules: bool,
    /// The name of the crate [default: the schema's, in lower case]
    #[arg(long)]
    name: Option<String>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut generator = arguments
        .files
        .iter()
        .fold(Generator::new(), Generator::file);
    generator = arguments.patch.iter().fold(generator, Generator::patch);
    generator = arguments
        .annotations
        .iter()
        .fold(generator, Generator::annotations);
    generator = arguments.root.iter().fold(generator, Generator::root);
    if arguments.skip_faulty_rules {
        generator = generator.skip_faulty_rules();
    }
    let generated = generator
        .generate()
        .map_err(|it| refused(&it, "nothing was written"))?;
    complain(generated.warnings());

    let name = match &arguments.name {
        Some(name) => {
            ensure!(
                is_crate_name(name),
                "{name:?} cannot be the name of this crate"
            );
            name.clone()
        }
        None => crate_name(&generated),
    };
    let changed = write_crate(&arguments.out, &name, &generated)?;
    let out = arguments.out.display();
    say(format_args!(
        "{name}: {} changed in {out}",
        count(changed, "file")
    ));
    let skipped = Vec::from_iter(generated.skipped_rules());
    if !skipped.is_empty() {
        say(format_args!(
            "{} skipped: {}",
            count(skipped.len(), "rule"),
            skipped.join(", ")
        ));
    }
    eprintln!(
        "To validate a file: cargo run --manifest-path {out}/Cargo.toml --example validate -- FILE"
    );
    Ok(())
}

fn is_crate_name(name: &str) -> bool {
    let library = name.replace('-', "_");
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && library
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && syn::parse_str::<syn::Ident>(&library).is_ok()
        && !TAKEN.contains(&library.as_str())
}

pub fn crate_name(generated: &Generated) -> String {
    let name = generated.schema_name().to_ascii_lowercase();
    if is_crate_name(&name) {
        name
    } else {
        name + "_schema"
    }
}

/// Returns how many files changed.
pub fn write_crate(out: &Path, name: &str, generated: &Generated) -> Result<usize> {
    let checkout = crate::checkout();
    let mut wanted = Files::new();
    for (path, text) in generated.files() {
        let path = if path == "mod.rs" { "lib.rs" } else { path };
        wanted.insert(format!("src/{path}"), text.to_owned());
    }
    let example =
        include_str!("../templates/validate.rs.in").replace("CRATE", &name.replace('-', "_"));
    wanted.insert("examples/validate.rs".into(), example);
    wanted.insert(
        "Cargo.toml".into(),
        manifest(name, &checkout.join("express-runtime"))?,
    );
    // With the workspace's versions the crate builds offline wherever the workspace has.
    if !out.join("Cargo.lock").exists()
        && let Ok(lock) = fs::read_to_string(checkout.join("Cargo.lock"))
    {
        wanted.insert("Cargo.lock".into(), lock);
    }

    let mut owned = tree::list(out, "src")?;
    owned.retain(|path| is_generated(&out.join(path)));
    let edits = tree::plan(out, &wanted, owned)?;
    if let Some(edit) = edits
        .iter()
        .find(|edit| edit.action == Action::Change && !is_generated(&out.join(&edit.path)))
    {
        bail!(
            "{} was not generated and would be overwritten: choose another folder",
            out.join(&edit.path).display()
        );
    }
    tree::apply(out, &edits)?;
    Ok(edits.len())
}

fn is_generated(path: &Path) -> bool {
    let marks = [
        "// @generated by express-codegen",
        "// @generated by `cargo xtask generate`",
        "# @generated by `cargo xtask generate`",
    ];
    fs::read(path).is_ok_and(|bytes| marks.iter().any(|mark| bytes.starts_with(mark.as_bytes())))
}

fn manifest(name: &str, runtime: &Path) -> Result<String> {
    let runtime = runtime
        .to_str()
        .with_context(|| format!("Cargo cannot name the path {}", runtime.display()))?;
    let runtime = toml::Value::from(runtime);
    Ok(format!(
        r#"# @generated by `cargo xtask generate`. Do not edit.

[package]
name = "{name}"
version = "0.1.0"
edition = "2024"
publish = false

[dependencies]
express-runtime = {{ path = {runtime} }}

[profile.dev]
debug = false

# Keeps the crate out of any workspace around it.
[workspace]
"#
    ))
}
