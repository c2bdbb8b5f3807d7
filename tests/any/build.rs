//! Lists the typed keys that may apply to a window or a wall, since constants cannot be iterated.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::{env, fs};

const KEYS: &str = "../../ifc-model/src/generated/pset/keys";
const ENTITIES: [&str; 8] = [
    "IfcWindow",
    "IfcWall",
    "IfcBuiltElement",
    "IfcBuildingElement",
    "IfcElement",
    "IfcProduct",
    "IfcObject",
    "IfcRoot",
];

fn main() {
    println!("cargo::rerun-if-changed={KEYS}");
    let mut paths = Vec::from_iter(
        fs::read_dir(KEYS)
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    paths.sort();
    let mut code = "fn visit_keys(trial: &mut Trial) {\n".to_owned();
    let mut enums = BTreeSet::new();
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let about = String::from_iter(text.lines().filter(|line| line.starts_with("//!")));
        if !ENTITIES
            .iter()
            .any(|entity| about.contains(&format!("`{entity}`")))
        {
            continue;
        }
        let mut module = format!("pset::{}", path.file_stem().unwrap().display());
        for line in text.lines() {
            if let Some(inner) = line.strip_prefix("pub mod ") {
                module = format!("{module}::{}", inner.trim_end_matches(" {"));
            } else if let Some(name) = line.trim().strip_prefix("use crate::pset::enums::") {
                enums.insert(name.trim_end_matches(';').to_owned());
            } else if line == "}" {
                module.truncate(module.rfind("::").unwrap());
            } else if let Some((name, _)) = line
                .trim()
                .strip_prefix("pub const ")
                .and_then(|it| it.split_once(": Key<"))
            {
                writeln!(code, "    trial.visit({module}::{name});").unwrap();
            }
        }
    }
    let enums = Vec::from_iter(enums).join(", ");
    write!(code, "}}\n\nsample_items!({enums});\n").unwrap();
    fs::write(env::var("OUT_DIR").unwrap() + "/keys.rs", code).unwrap();
}
