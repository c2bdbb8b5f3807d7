//! The common module of a family of schemas: one set of types that reads every release.
//!
//! `merge` joins the releases' entities and attributes, and `shapes` gives each attribute one type.
//! What they cannot work out comes from the `annotation`.

pub(crate) mod annotation;
mod merge;
pub(crate) mod merged;
mod shapes;
pub(crate) mod types;
mod ungated;

use std::path::{Path, PathBuf};

use express_parser::Diagnostic;

use crate::generator::{Input, Resolved, on_large_stack};
use crate::{Diagnostics, Generated, Generator, emit};
use annotation::Annotation;
use merged::{Merged, Release};

/// Turns the releases of a schema into one Rust module that reads and changes them all.
///
/// From a build script that has generated the modules `first` and `second` of the crate:
///
/// ```no_run
/// use express_codegen::{Family, Generator};
///
/// fn main() -> Result<(), express_codegen::Diagnostics> {
///     Family::new()
///         .release("crate::first", Generator::new().file("first.exp"))
///         .release("crate::second", Generator::new().file("second.exp"))
///         .annotations("changes.toml")
///         .build("any.rs")
/// }
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Family {
    releases: Vec<(String, Generator)>,
    annotations: Option<Input>,
    options: emit::common::Options,
}

impl Family {
    /// A family with no release yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a release, with the Rust path of the module that is generated from it. Add them from
    /// the oldest to the newest: the last gives the names and the hierarchy.
    pub fn release(mut self, module: impl Into<String>, generator: Generator) -> Self {
        self.releases.push((module.into(), generator));
        self
    }

    /// Sets the TOML file of renames and changed forms.
    pub fn annotations(mut self, path: impl Into<PathBuf>) -> Self {
        self.annotations = Some(Input::File(path.into()));
        self
    }

    /// Sets the notice of the schemas' origin and terms, for the module's documentation.
    pub fn attribution(mut self, notice: impl Into<String>) -> Self {
        self.options.attribution = Some(notice.into());
        self
    }

    /// Sets the type behind the module's `Model`, which must dereference to a `Store`. Without it,
    /// `Model` is the store itself, and the module has the functions `open` and `from_bytes`.
    pub fn model_type(mut self, path: impl Into<String>) -> Self {
        self.options.model_type = Some(path.into());
        self
    }

    /// Puts everything but the annotation's `[core]` behind a Cargo feature. Each release's
    /// module is then taken to be behind a feature of its own name.
    pub fn feature(mut self, name: impl Into<String>) -> Self {
        self.options.feature = Some(name.into());
        self
    }

    /// Generates the module in memory.
    ///
    /// # Errors
    /// All that is wrong with a schema or the annotation, and each difference between the releases
    /// that neither a general rule nor the annotation covers.
    pub fn generate(&self) -> Result<Generated, Diagnostics> {
        on_large_stack(|| {
            let (merged, warnings) = self.merge()?;
            let files = emit::common::files(&merged, &self.options)?;
            let newest = merged.releases.last().map(|it| it.schema.name.clone());
            Ok(Generated {
                skipped_rules: Vec::new(),
                schema_name: newest.unwrap_or_default(),
                files,
                warnings,
            })
        })
    }

    /// For a build script: like [`Generator::build`], for the common module.
    ///
    /// # Errors
    /// As [`generate`](Self::generate), and if the file cannot be written.
    pub fn build(&self, file_name: impl AsRef<Path>) -> Result<(), Diagnostics> {
        let inputs = self.releases.iter().flat_map(|(_, it)| it.inputs());
        crate::generator::build(inputs.chain(&self.annotations), file_name.as_ref(), || {
            self.generate()
        })
    }

    /// The releases as one, with the diagnostics that point into the annotation.
    pub(crate) fn merge(&self) -> Result<(Merged, Diagnostics), Diagnostics> {
        let releases = self.resolve()?;
        let mut diagnostics = Diagnostics::default();
        let annotation = match &self.annotations {
            None => Ok(Annotation::default()),
            Some(input) => (input.load(&mut diagnostics.sources))
                .and_then(|file| Annotation::read(diagnostics.sources.text(file), file, &releases)),
        };
        let merged = match annotation {
            Ok(annotation) => Some(merge::merge(releases, annotation, &mut diagnostics.list)),
            Err(error) => {
                diagnostics.list.push(error);
                None
            }
        };
        diagnostics.sort();
        match merged {
            Some(merged) if !diagnostics.has_errors() => Ok((merged, diagnostics)),
            _ => Err(diagnostics),
        }
    }

    fn resolve(&self) -> Result<Vec<Release>, Diagnostics> {
        let mut releases: Vec<Release> = Vec::new();
        for (module, generator) in &self.releases {
            if syn::parse_str::<syn::Path>(module).is_err() {
                return Err(Diagnostic::error(format!("`{module}` is not a Rust path")).into());
            }
            let Resolved {
                schema,
                words,
                diagnostics,
            } = generator.resolve();
            let schema = match schema {
                Some(schema) if !diagnostics.has_errors() => schema,
                _ => return Err(diagnostics),
            };
            let is_namesake = |it: &&Release| it.schema.name.eq_ignore_ascii_case(&schema.name);
            if let Some(Release { module: first, .. }) = releases.iter().find(is_namesake) {
                let name = &schema.name;
                let error = format!("`{first}` and `{module}` both declare the schema `{name}`");
                let help = "a model's release is known by the name of its schema";
                return Err(Diagnostic::error(error).with_help(help).into());
            }
            let module = module.clone();
            releases.push(Release {
                module,
                schema,
                words,
            });
        }
        if releases.is_empty() {
            return Err(Diagnostic::error("the family has no release").into());
        }
        Ok(releases)
    }
}
