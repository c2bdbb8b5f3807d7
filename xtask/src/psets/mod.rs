//! Turns buildingSMART's definitions of property and quantity sets into `ifc_model::pset`.

mod annotations;
pub mod diff;
mod keys;
mod model;
mod names;
mod read;
mod schema;
mod source;
mod tables;
mod text;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use self::annotations::Annotations;
use self::model::Release;
use self::schema::Declarations;
pub use self::source::Source;
use crate::catalog::{Catalog, Schema};
use crate::output::count;
use crate::tree::Files;

/// The name of the generated folder, and what selects it in `cargo xtask regen pset`.
pub const MODULE: &str = "pset";

/// The releases that have definitions, oldest first.
pub fn sources(catalog: &Catalog) -> impl Iterator<Item = (&Schema, &Source)> {
    let schemas = catalog.schemas.iter();
    schemas.filter_map(|schema| Some((schema, schema.psets.as_ref()?)))
}

fn folder(catalog: &Catalog, source: &Source) -> PathBuf {
    catalog.folder.join("official/psets").join(&source.folder)
}

/// Puts the definitions in place, and says how. `None` if `offered` does not have them.
pub fn fetch(
    catalog: &Catalog,
    source: &Source,
    offered: Option<&Path>,
) -> Result<Option<&'static str>> {
    let folder = folder(catalog, source);
    if source::in_folder(&folder).is_ok_and(|files| source.verify(&files).is_ok()) {
        return Ok(Some("already there"));
    }
    let (files, verb) = match offered {
        Some(offered) => (source.find(offered)?, "copied"),
        None => (Some(source.download()?), "downloaded"),
    };
    files
        .map(|files| source::store(&folder, &files).map(|()| verb))
        .transpose()
}

/// The first input that has not been fetched.
pub fn absent_input(catalog: &Catalog) -> Option<PathBuf> {
    sources(catalog)
        .flat_map(|(schema, source)| [folder(catalog, source), catalog.path(schema)])
        .find(|path| !path.exists())
}

/// The files of the generated folder.
pub fn generate(catalog: &Catalog) -> Result<Files> {
    let releases = sources(catalog).map(|(schema, source)| load(catalog, schema, source));
    let releases = releases.collect::<Result<Vec<_>>>()?;
    let mut files = Files::new();
    for release in &releases {
        files.insert(format!("{}.txt", release.module), tables::file(release));
    }
    let keys = keys::files(&releases)?.into_iter();
    files.extend(keys.map(|(path, text)| (format!("keys/{path}"), text)));
    files.insert("mod.rs".into(), root(&releases));
    Ok(files)
}

fn root(releases: &[Release]) -> String {
    let table = |Release { module, .. }: &Release| {
        format!("    Table::new({module:?}, include_str!(\"{module}.txt\")),\n")
    };
    format!(
        r#"{}
use crate::pset::table::Table;

#[cfg(feature = "psets")]
pub mod keys;

/// The definitions of each release, oldest first.
pub static TABLES: [Table; {}] = [
{}];
"#,
        text::header([]),
        releases.len(),
        String::from_iter(releases.iter().map(table))
    )
}

fn load(catalog: &Catalog, schema: &Schema, source: &Source) -> Result<Release> {
    let place = format!("schemas/official/psets/{}", source.folder);
    let files = source::in_folder(&folder(catalog, source))
        .with_context(|| format!("{place} is missing: run `cargo xtask fetch`"))?;
    source.verify(&files).with_context(|| {
        format!("{place} is not what is pinned (fetch it again, or change `sha256`)")
    })?;
    let declarations = Declarations::read(&catalog.path(schema))?;
    let annotations =
        Annotations::read(source.annotations.iter().map(|it| catalog.folder.join(it)))?;
    let sets = match read::sets(&files, &declarations, &annotations) {
        Ok(sets) => sets,
        Err(faults) => bail!(
            "the definitions in {place} have {}. Each needs a [[correction]] with its reason; \
             see docs/property-sets.md.\n{}",
            count(faults.len(), "fault"),
            faults.join("\n")
        ),
    };
    Ok(Release {
        module: schema.module.clone(),
        label: schema.identifiers.first().unwrap_or(&schema.module).clone(),
        attribution: source.attribution.clone(),
        sets,
        words: annotations.words,
    })
}
