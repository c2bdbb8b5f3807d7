//! Generates a module for each schema.

use express_codegen::{Diagnostics, Family, Generator};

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
    generator("family/first.exp").build("yard_1.rs")?;
    generator("family/second.exp").build("yard_2.rs")?;
    Family::new()
        .release("crate::yard_1", generator("family/first.exp"))
        .release("crate::yard_2", generator("family/second.exp"))
        .annotations("schemas/family/changes.toml")
        .build("any_yard.rs")?;
    for name in ["clashes", "empty", "fleet", "shapes"] {
        let family =
            Family::new().release(format!("crate::{name}"), generator(&format!("{name}.exp")));
        family.build(format!("any_{name}.rs"))?;
    }
    generator("drawing.exp")
        .file("schemas/resources.exp")
        .build("drawing.rs")
}
