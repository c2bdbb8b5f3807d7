//! Lists every accessor of `ifc_model::any`, with the attributes that its documentation says it reads.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

const MODULE: &str = "../../ifc-model/src/generated/any";

fn main() {
    println!("cargo::rerun-if-changed={MODULE}/checksums.sha256");
    if env::var_os("CARGO_FEATURE_AGREEMENT").is_none() {
        return;
    }
    let (mut entities, mut impls) = (String::new(), String::new());
    for text in sources("entities") {
        let (name, view) = (after(&text, "pub enum "), after(&text, "pub struct "));
        let accessors = accessors(&text);
        writeln!(entities, "entity!({name}, {view}, [{accessors}]),").unwrap();
        writeln!(impls, "views!({view});").unwrap();
    }
    for text in sources("types") {
        let declarations = Vec::from_iter(
            text.lines()
                .filter_map(|line| line.strip_prefix("pub enum ")),
        );
        match declarations[..] {
            [enumeration] => writeln!(impls, "enumerations!({});", after(enumeration, "")),
            [_, view] => writeln!(impls, "selects!({});", view.trim_end_matches(" {")),
            _ => panic!("a type's file has an enumeration, or a SELECT and its view"),
        }
        .unwrap();
    }
    let code = format!("{impls}\nstatic ENTITIES: &[Entity] = &[\n{entities}];\n");
    fs::write(
        PathBuf::from(env::var_os("OUT_DIR").unwrap()).join("accessors.rs"),
        code,
    )
    .unwrap();
}

fn sources(folder: &str) -> impl Iterator<Item = String> {
    let paths = fs::read_dir(Path::new(MODULE).join(folder))
        .unwrap()
        .map(|it| it.unwrap().path());
    paths
        .filter(|path| !path.ends_with("mod.rs"))
        .map(|path| fs::read_to_string(path).unwrap())
}

/// The name that follows the first `start`.
fn after<'a>(text: &'a str, start: &str) -> &'a str {
    let (_, rest) = text.split_once(start).unwrap();
    rest.split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
        .unwrap()
}

/// Each method, with the lines such as "- IFC4: `Name : IfcLabel`" above it as `"IFC4:Name"`.
fn accessors(text: &str) -> String {
    let (mut accessors, mut claims) = (String::new(), Vec::new());
    for line in text.lines() {
        if let Some((releases, declaration)) = line
            .strip_prefix("    /// - ")
            .and_then(|it| it.split_once(": `"))
        {
            let declaration = declaration
                .trim_start_matches("INVERSE ")
                .trim_start_matches("DERIVE ");
            let releases = releases
                .split([',', ' '])
                .filter(|it| it.starts_with("IFC"));
            claims.extend(releases.map(|release| format!("{release}:{}", after(declaration, ""))));
        } else if line.starts_with("    pub fn ") && !claims.is_empty() {
            write!(accessors, "{} {claims:?},", after(line, "pub fn ")).unwrap();
            claims.clear();
        }
    }
    accessors
}
