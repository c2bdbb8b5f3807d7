//! A record of the files that the committed code was generated with.
//!
//! Without the official schemas, `regen --check` cannot tell that a change to the generator left
//! the releases stale. A test can, by comparing this record with the files as they are now.

use std::path::Path;

use anyhow::{Context, Result};

use crate::catalog::Catalog;
use crate::checksum::sha256;
use crate::tree;

/// The record's name in the folder of generated code.
pub const FILE: &str = "inputs.sha256";

/// The source of everything that writes generated code.
const GENERATORS: [&str; 3] = ["codegen/src", "express-parser/src", "xtask/src/psets"];

/// A line with the checksum and the path of each input; nothing in a workspace with no generator.
pub fn record(root: &Path, catalog: &Catalog) -> Result<Option<String>> {
    let mut paths = Vec::new();
    for folder in GENERATORS {
        paths.extend(tree::list(root, folder)?);
    }
    if paths.is_empty() {
        return Ok(None);
    }
    // Anyone can regenerate what needs no official input, so the files that only it reads are left out.
    let is_for_own_schemas = |path: &String| {
        let reads = |it: &&crate::catalog::Schema| {
            it.annotations
                .iter()
                .any(|it| format!("schemas/{it}") == *path)
        };
        let mut readers = catalog.schemas.iter().filter(reads).peekable();
        readers.peek().is_some() && readers.all(|it| it.sha256.is_none())
    };
    let annotations = tree::list(root, "schemas/annotations")?;
    let is_input = |path: &String| !is_for_own_schemas(path) && path != super::normative::SOURCE;
    paths.extend(annotations.into_iter().filter(is_input));
    paths.push("schemas/schemas.toml".into());
    let line = |path: &String| {
        let bytes =
            std::fs::read(root.join(path)).with_context(|| format!("cannot read {path}"))?;
        Ok(format!("{}  {path}\n", sha256(&bytes)))
    };
    paths.iter().map(line).collect::<Result<_>>().map(Some)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_releases_were_generated_with_this_generator_and_these_annotations() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let now = record(&root, &Catalog::load(&root).unwrap())
            .unwrap()
            .unwrap();
        let then =
            std::fs::read_to_string(root.join("ifc-model/src/generated").join(FILE)).unwrap();
        let (now, then) = (
            BTreeSet::from_iter(now.lines()),
            BTreeSet::from_iter(then.lines()),
        );
        let changed = now
            .symmetric_difference(&then)
            .filter_map(|line| line.split_once("  "));
        let changed = BTreeSet::from_iter(changed.map(|(_, path)| path));
        assert!(
            changed.is_empty(),
            "these changed after the releases were last generated: {changed:#?}\n\
             Run `cargo xtask fetch` and then `cargo xtask regen`, and commit the result."
        );
    }
}
