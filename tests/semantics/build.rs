//! Compiles the schemas. Each line of `cases.txt` becomes a derived attribute of `probe`.

use std::error::Error;
use std::fs;
use std::path::Path;

use express_codegen::Generator;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=schemas");
    let mut ty = "";
    let mut attributes = String::new();
    let cases = fs::read_to_string("schemas/cases.txt")?;
    for (number, line) in (1..).zip(cases.lines()) {
        if let Some(section) = line.strip_prefix("type ") {
            ty = section;
        } else if let Some((expression, _)) = line.split_once(" ==> ") {
            attributes += &format!("  line_{number} : {ty} := {expression};\n");
        }
    }
    let language = fs::read_to_string("schemas/language.exp")?;
    Generator::new()
        .source(
            "language.exp",
            language.replace("  (* cases *)\n", &attributes),
        )
        .build("language.rs")?;
    Generator::new()
        .file("schemas/findings.exp")
        .annotations("schemas/findings.toml")
        .build("findings.rs")?;
    Generator::new()
        .file("schemas/limits.exp")
        .build("limits.rs")?;
    // `build` would pass on the warnings about its faults.
    let published = Generator::new()
        .file("schemas/published.exp")
        .skip_faulty_rules();
    let path = Path::new(&std::env::var("OUT_DIR")?).join("published.rs");
    fs::write(path, published.generate()?.to_single_file())?;
    Ok(())
}
