//! Generates a module for each schema.

use express_codegen::{Diagnostics, Generator};

fn main() -> Result<(), Diagnostics> {
    let generator = |file: &str| Generator::new().file(format!("schemas/{file}"));
    generator("library.exp").build("library.rs")?;
    generator("library.exp")
        .patch("schemas/library_patch.exp")
        .build("patched.rs")?;
    generator("fleet.exp").build("fleet.rs")?;
    generator("club.exp").build("club.rs")?;
    generator("shapes.exp").build("shapes.rs")?;
    generator("clashes.exp").build("clashes.rs")?;
    generator("empty.exp").build("empty.rs")?;
    generator("drawing.exp")
        .file("schemas/resources.exp")
        .build("drawing.rs")
}
