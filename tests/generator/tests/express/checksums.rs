//! Generated code is as regen wrote it. This needs none of the official schemas.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

const CHECKSUMS: &str = "checksums.sha256";

/// Gathers the recorded and the actual checksum of every file under `folder`.
fn gather(folder: &Path, sums: &mut BTreeMap<PathBuf, [Option<String>; 2]>) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (path, name) = (entry.path(), entry.file_name());
        if path.is_dir() {
            gather(&path, sums);
        } else if name == CHECKSUMS {
            for line in fs::read_to_string(&path).unwrap().lines() {
                let (sum, file) = line.split_once("  ").unwrap();
                sums.entry(folder.join(file)).or_default()[0] = Some(sum.into());
            }
        } else if !name.to_string_lossy().starts_with('.') {
            let digest = Sha256::digest(fs::read_to_string(&path).unwrap().replace('\r', ""));
            sums.entry(path).or_default()[1] =
                Some(digest.iter().map(|byte| format!("{byte:02x}")).collect());
        }
    }
}

fn hand_edits(folder: &Path) -> Vec<String> {
    let mut sums = BTreeMap::new();
    gather(folder, &mut sums);
    assert!(!sums.is_empty(), "{} holds no code", folder.display());
    let faults = sums.iter().filter_map(|(path, sums)| {
        let fault = match sums {
            [recorded, actual] if recorded == actual => return None,
            [None, _] => "added",
            [_, None] => "deleted",
            _ => "edited",
        };
        Some(format!(
            "{fault} {}",
            path.strip_prefix(folder).unwrap().display()
        ))
    });
    faults.collect()
}

#[test]
fn generated_code_was_not_edited_by_hand() {
    let edits =
        hand_edits(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../ifc-model/src/generated"));
    assert!(
        edits.is_empty(),
        "change the generator or the schema instead, then run `cargo xtask regen`: {edits:#?}"
    );
}

#[test]
fn edits_additions_and_deletions_are_noticed() {
    let folder = tempfile::tempdir().unwrap();
    let of_nothing = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
    let recorded = ["a.rs", "b.rs", "c.rs"]
        .map(|file| format!("{of_nothing}  {file}\n"))
        .concat();
    for (file, text) in [
        (CHECKSUMS, &*recorded),
        ("a.rs", ""),
        ("b.rs", " "),
        ("d.rs", ""),
    ] {
        fs::write(folder.path().join(file), text).unwrap();
    }
    assert_eq!(
        hand_edits(folder.path()),
        ["edited b.rs", "deleted c.rs", "added d.rs"]
    );
}
