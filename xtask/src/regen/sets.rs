//! The property sets' part in a regen.

use anyhow::{Result, ensure};

use super::{Arguments, GENERATED, add_with_checksums};
use crate::catalog::Catalog;
use crate::psets::{self, MODULE};
use crate::tree::Files;

/// Adds the generated sets to `wanted`, or else keeps the committed ones out of `owned`.
///
/// The schemas can be checked without the definitions, so their absence is an error only if they
/// were asked for by name.
pub fn add(
    catalog: &Catalog,
    arguments: &Arguments,
    wanted: &mut Files,
    owned: &mut Vec<String>,
) -> Result<()> {
    let prefix = format!("{GENERATED}/{MODULE}/");
    let is_named = arguments.modules.iter().any(|it| it == MODULE);
    let is_listed = psets::sources(catalog).next().is_some();
    ensure!(
        is_listed || !is_named,
        "schemas/schemas.toml lists no property sets"
    );
    if is_listed && (is_named || arguments.modules.is_empty()) {
        let Some(absent) = psets::absent_input(catalog) else {
            let files = psets::generate(catalog)?;
            let files = files.iter().map(|(path, text)| (&**path, &**text));
            add_with_checksums(wanted, &prefix, files);
            return Ok(());
        };
        let absent = absent
            .strip_prefix(&catalog.folder)
            .unwrap_or(&absent)
            .display();
        let message = format!("schemas/{absent} is absent (`cargo xtask fetch` gets it)");
        ensure!(!is_named, "{message}");
        eprintln!("{MODULE}: left as it is, since {message}");
    }
    owned.retain(|path| !path.starts_with(&prefix));
    Ok(())
}
