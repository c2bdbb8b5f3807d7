//! schemas/schemas.toml: which schemas there are and where they come from.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use express_codegen::{Family, Generator};
use serde::Deserialize;

use crate::checksum::sha256;

const FORMAT: u32 = 1;
/// The module, and the Cargo feature, of the types for all releases.
pub const COMMON: &str = "any";

/// The list of schemas.
pub struct Catalog {
    pub folder: PathBuf,
    pub schemas: Vec<Schema>,
    common: Option<Common>,
}

/// Read on its own first, since a newer format may have keys that this release does not know.
#[derive(Deserialize)]
struct Header {
    format: Option<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(default)]
    schema: Vec<Schema>,
    common: Option<Common>,
}

/// The table `[common]`: how the module for all releases is generated.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Common {
    annotations: String,
    /// The annotation of successors and conversions, if upgrades are generated.
    upgrade: Option<String>,
    attribution: Option<String>,
}

/// One `[[schema]]`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Schema {
    /// The Rust module and the Cargo feature.
    pub module: String,
    /// Under schemas/, or under schemas/official/ if it is pinned.
    pub file: String,
    pub url: Option<String>,
    /// Where to download it if `url` fails, in the order of trying.
    #[serde(default)]
    pub mirrors: Vec<String>,
    pub sha256: Option<String>,
    /// What files of this release say in `FILE_SCHEMA`. Empty if it is no release.
    pub identifiers: Vec<String>,
    /// Names that open as this release with a warning; a final `*` stands for any ending.
    #[serde(default)]
    pub near: Vec<String>,
    /// The module whose records this schema's records must also be.
    pub subset_of: Option<String>,
    #[serde(default)]
    pub annotations: Vec<String>,
    attribution: Option<String>,
    /// The definitions of its standard property sets.
    pub psets: Option<crate::psets::Source>,
    #[serde(default)]
    skip_faulty_rules: bool,
}

impl Catalog {
    pub fn load(root: &Path) -> Result<Self> {
        let folder = root.join("schemas");
        let mut sources = express_parser::Sources::new();
        let file = sources.read(folder.join("schemas.toml"))?;
        let document = parse(sources.text(file)).context("schemas/schemas.toml")?;
        let (schemas, common) = (document.schema, document.common);
        Ok(Self {
            folder,
            schemas,
            common,
        })
    }

    pub fn get(&self, module: &str) -> Result<&Schema> {
        self.schemas
            .iter()
            .find(|schema| schema.module == module)
            .with_context(|| {
                let modules: Vec<_> = self
                    .schemas
                    .iter()
                    .map(|schema| schema.module.as_str())
                    .collect();
                format!(
                    "schemas/schemas.toml has no module `{module}`, only {}",
                    modules.join(", ")
                )
            })
    }

    /// Where the source of `schema` is kept.
    pub fn path(&self, schema: &Schema) -> PathBuf {
        match schema.sha256 {
            Some(_) => self.folder.join("official").join(&schema.file),
            None => self.folder.join(&schema.file),
        }
    }

    /// A generator for `schema`, or `None` if it is pinned and has not been fetched.
    pub fn generator(&self, schema: &Schema) -> Result<Option<Generator>> {
        let path = self.path(schema);
        if schema.sha256.is_some() {
            let bytes = match std::fs::read(&path) {
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
                other => other.with_context(|| format!("cannot read {}", path.display()))?,
            };
            schema.verify(&bytes).with_context(|| {
                format!("schemas/official/{} is not the pinned file (fetch it again, or change `sha256`)", schema.file)
            })?;
        }
        let mut generator = Generator::new().file(path).model_type("crate::Model");
        for annotations in &schema.annotations {
            generator = generator.annotations(self.folder.join(annotations));
        }
        if schema.skip_faulty_rules {
            generator = generator.skip_faulty_rules();
        }
        if let Some(attribution) = &schema.attribution {
            generator = generator.attribution(attribution);
        }
        Ok(Some(generator))
    }

    /// Whether it says how to generate the module for all releases.
    pub fn has_family(&self) -> bool {
        self.common.is_some()
    }

    /// The annotation that the upgrades are generated from, if there is one.
    pub fn upgrade_annotation(&self) -> Option<PathBuf> {
        Some(self.folder.join(self.common.as_ref()?.upgrade.as_ref()?))
    }

    /// The generator of the module for all releases, or `None` if one of them has not been fetched.
    pub fn family(&self) -> Result<Option<Family>> {
        let Some(common) = &self.common else {
            return Ok(None);
        };
        let mut family = (Family::new().feature(COMMON).model_type("crate::Model"))
            .annotations(self.folder.join(&common.annotations));
        if let Some(attribution) = &common.attribution {
            family = family.attribution(attribution);
        }
        let mut releases = Vec::from_iter(self.schemas.iter().filter(|it| it.is_release()));
        // The names of IFC's releases sort by age, up to the `_` before an addendum or a candidate.
        releases.sort_by_key(|it| it.identifiers[0].split('_').next());
        for schema in releases {
            let Some(generator) = self.generator(schema)? else {
                return Ok(None);
            };
            family = family.release(format!("crate::{}", schema.module), generator);
        }
        Ok(Some(family))
    }
}

impl Schema {
    pub fn is_release(&self) -> bool {
        !self.identifiers.is_empty()
    }

    /// Checks `bytes` against the pin.
    pub fn verify(&self, bytes: &[u8]) -> Result<()> {
        let (found, pinned) = (sha256(bytes), self.sha256.as_deref().unwrap_or_default());
        ensure!(
            found.eq_ignore_ascii_case(pinned),
            "its SHA-256 is {found}, and {pinned} is pinned"
        );
        Ok(())
    }

    fn check(&self) -> Result<()> {
        let is_word = |word: &str| {
            word.starts_with(|c: char| c.is_ascii_alphabetic())
                && word
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        ensure!(
            is_word(&self.module) && self.module == self.module.to_ascii_lowercase(),
            "`module` takes lower-case letters, digits and `_`, and starts with a letter"
        );
        let is_keyword = syn::parse_str::<syn::Ident>(&self.module).is_err();
        ensure!(!is_keyword, "`module` cannot be a Rust keyword");
        ensure!(
            self.module != COMMON,
            "`{COMMON}` is the module for all releases"
        );
        let stems = self
            .near
            .iter()
            .map(|name| name.strip_suffix('*').unwrap_or(name));
        for name in self.identifiers.iter().map(String::as_str).chain(stems) {
            ensure!(is_word(name), "{name:?} cannot be the name of a schema");
        }
        ensure!(
            self.is_release() || self.near.is_empty(),
            "`near` needs `identifiers`"
        );
        if let Some(psets) = &self.psets {
            psets.check()?;
        }
        let Some(pin) = &self.sha256 else {
            ensure!(self.url.is_none(), "`url` needs `sha256`");
            ensure!(self.mirrors.is_empty(), "`mirrors` needs `sha256`");
            return Ok(());
        };
        ensure!(
            pin.len() == 64 && pin.bytes().all(|byte| byte.is_ascii_hexdigit()),
            "`sha256` takes 64 hexadecimal digits"
        );
        ensure!(
            Path::new(&self.file)
                .file_name()
                .is_some_and(|name| *name == *self.file),
            "with `sha256`, `file` is a name under schemas/official and has no folder"
        );
        Ok(())
    }
}

fn parse(text: &str) -> Result<Document> {
    match toml::from_str::<Header>(text)?.format {
        Some(FORMAT) => {}
        Some(other) => bail!("it has format {other}, and this release reads format {FORMAT}"),
        None => bail!("it must start with `format = {FORMAT}`"),
    }
    let mut document = toml::from_str::<Document>(text)?;
    let mut claims = HashMap::new();
    for schema in &mut document.schema {
        schema
            .check()
            .with_context(|| format!("module {:?}", schema.module))?;
        for name in schema.identifiers.iter_mut().chain(&mut schema.near) {
            name.make_ascii_uppercase();
        }
        let identifiers = schema.identifiers.iter().map(|name| ("identifier", name));
        let pinned_file = schema.sha256.as_ref().map(|_| ("file", &schema.file));
        for (noun, name) in [("module", &schema.module)]
            .into_iter()
            .chain(identifiers)
            .chain(pinned_file)
        {
            if let Some(first) = claims.insert((noun, name.clone()), schema.module.clone()) {
                bail!(
                    "the {noun} `{name}` is listed twice, for {first} and for {}",
                    schema.module
                );
            }
        }
    }
    ensure!(!document.schema.is_empty(), "it has no [[schema]]");
    Ok(document)
}
