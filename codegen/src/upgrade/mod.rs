//! Derives how the instances of one release of a schema become those of a later release.
//!
//! The mapping follows from the two schemas, the family's annotation of renames, and an annotation
//! of successors and conversions. A difference that none of them covers is an error, so a mapping
//! that is generated is complete.

mod annotation;
mod attributes;
mod emit;
mod entities;
mod flow;
mod mapping;
mod renames;

use std::path::Path;

use express_parser::Diagnostic;

use crate::ir::Schema;
use crate::{Diagnostics, Family};
use annotation::Annotation;
use mapping::Mapping;
use renames::Renames;

impl Family {
    /// Generates the tables that upgrade a model from each release to itself and to each later one.
    ///
    /// `annotation` is the TOML file of successors and conversions. `module` is the Rust path of a
    /// hand-written module, whose `mapping` has the types of the tables and whose `conversions` has
    /// the functions that the annotation names.
    ///
    /// # Errors
    /// As [`generate`](Self::generate), and each difference between two releases that nothing
    /// covers, and each entry that covers nothing.
    pub fn upgrades(&self, annotation: &Path, module: &str) -> Result<String, Diagnostics> {
        crate::generator::on_large_stack(|| {
            let (merged, _) = self.merge()?;
            let mut diagnostics = Diagnostics::default();
            let Diagnostics { sources, list } = &mut diagnostics;
            let read = (sources.read(annotation))
                .and_then(|file| Annotation::read(sources.text(file), file));
            let text = read.map_err(|error| list.push(error)).map(|annotation| {
                let (renames, mut mappings) = (Renames(&merged.annotation), Vec::new());
                let schemas = merged.releases.iter().map(|release| &release.schema);
                let schemas = Vec::from_iter(schemas.filter(|it| annotation.is_for(&it.name)));
                for (position, old) in schemas.iter().enumerate() {
                    for new in &schemas[position..] {
                        mappings.push(Pair::derive(old, new, renames, &annotation, list));
                    }
                }
                list.extend(annotation.unused());
                emit::module(module, &mappings)
            });
            diagnostics.sort();
            text.ok()
                .filter(|_| diagnostics.is_empty())
                .ok_or(diagnostics)
        })
    }
}

/// The derivation of the mapping from one release to another.
struct Pair<'a> {
    old: &'a Schema,
    new: &'a Schema,
    renames: Renames<'a>,
    annotation: &'a Annotation,
    /// By the position of the old entity. `None` for an abstract one.
    fates: Vec<Option<mapping::Fate<'a>>>,
    mapping: Mapping<'a>,
    errors: Vec<Diagnostic>,
}

impl<'a> Pair<'a> {
    fn derive(
        old: &'a Schema,
        new: &'a Schema,
        renames: Renames<'a>,
        annotation: &'a Annotation,
        errors: &mut Vec<Diagnostic>,
    ) -> Mapping<'a> {
        let mut pair = Self {
            old,
            new,
            renames,
            annotation,
            fates: Vec::new(),
            mapping: Mapping::new(&old.name, &new.name),
            errors: Vec::new(),
        };
        pair.map_entities();
        pair.map_attributes();
        errors.append(&mut pair.errors);
        pair.mapping
    }

    /// Within one release only deprecated entities are replaced.
    fn is_within_release(&self) -> bool {
        std::ptr::eq(self.old, self.new)
    }

    /// Reports a difference that nothing covers.
    fn uncovered(&mut self, difference: String, remedy: &str) {
        let (old, new) = (&self.old.name, &self.new.name);
        let error = Diagnostic::error(format!("from {old} to {new}, {difference}"));
        self.errors.push(error.with_help(remedy));
    }
}
