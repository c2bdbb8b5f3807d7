//! The upgrades' part in a regen. They are generated whenever the module for all releases is.

use anyhow::Result;

use super::{GENERATED, add_with_checksums};
use crate::catalog::Catalog;
use crate::output::refused;
use crate::tree::Files;

/// Adds the generated mappings to `wanted`, or else keeps the committed ones out of `owned`.
pub fn add(
    catalog: &Catalog,
    is_wanted: bool,
    wanted: &mut Files,
    owned: &mut Vec<String>,
) -> Result<()> {
    let prefix = format!("{GENERATED}/upgrade/");
    let annotation = catalog.upgrade_annotation().filter(|_| is_wanted);
    let family = if annotation.is_some() {
        catalog.family()?
    } else {
        None
    };
    let Some((family, annotation)) = family.zip(annotation) else {
        owned.retain(|path| !path.starts_with(&prefix));
        return Ok(());
    };
    let text = family
        .upgrades(&annotation, "crate::upgrade")
        .map_err(|it| {
            refused(
                &it,
                format_args!("the upgrades cannot be generated, and nothing was changed"),
            )
        })?;
    add_with_checksums(wanted, &prefix, [("mod.rs", &*text)]);
    Ok(())
}
