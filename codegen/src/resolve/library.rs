//! Collects the schemas of all input files, finds which use which, and applies patches to them.

use express_parser::{Diagnostic, Severity, ast};

use super::{Distinct, duplicate};
use crate::suggest::with_suggestion;

/// Every schema that was read. Unrelated ones, such as two releases, may share a name.
pub(crate) struct Library {
    schemas: Vec<ast::Schema>,
    patches: Vec<Vec<ast::Declaration>>,
}

impl Library {
    /// `bare` is how to report declarations that are in no schema and no patch.
    pub fn new(
        files: Vec<ast::File>,
        patches: Vec<ast::File>,
        bare: Severity,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let is_empty = files.iter().all(|file| *file == ast::File::default());
        let mut schemas = Vec::new();
        for file in files {
            diagnostics.extend(file.declarations.first().map(|first| outside(first, bare)));
            let mut names = Distinct::default();
            for schema in file.schemas {
                match names.insert("schema", &schema.name) {
                    Ok(()) => schemas.push(schema),
                    Err(diagnostic) => diagnostics.push(diagnostic),
                }
            }
        }
        if is_empty {
            diagnostics.push(Diagnostic::error("the input holds no schema"));
        }
        let patches = patches.into_iter().map(|file| {
            let in_schemas = file
                .schemas
                .into_iter()
                .flat_map(|schema| schema.declarations);
            file.declarations.into_iter().chain(in_schemas).collect()
        });
        Self {
            schemas,
            patches: patches.collect(),
        }
    }

    /// The fewest schemas from which all are reached.
    pub fn roots(&self) -> Vec<usize> {
        let reached: Vec<_> = (0..self.schemas.len())
            .map(|index| self.reach(index))
            .collect();
        // Of schemas that take names from each other, the first stands for all.
        let stands_for = |other: usize, index: usize| {
            reached[other].contains(&index) && (other < index || !reached[index].contains(&other))
        };
        let all = 0..self.schemas.len();
        all.clone()
            .filter(|&index| !all.clone().any(|other| stands_for(other, index)))
            .collect()
    }

    /// The schema called `name`, or else the only one of the [`roots`](Self::roots).
    pub fn root(&self, name: Option<&str>) -> Result<usize, Diagnostic> {
        let candidates = name.map_or_else(|| self.roots(), |name| self.named(name).collect());
        match candidates[..] {
            [root] => Ok(root),
            [] => {
                let name = name.unwrap_or_default();
                let error = Diagnostic::error(format!("the input holds no schema `{name}`"));
                Err(with_suggestion(error, name, self.names()))
            }
            _ => {
                let error = Diagnostic::error("it is not clear which schema to generate")
                    .with_help("name one as the root, or generate each from its own files");
                let places = candidates
                    .iter()
                    .map(|&index| self.schemas[index].name.span);
                Err(places.fold(error, |error, span| {
                    error.with_label(span, "it could be this")
                }))
            }
        }
    }

    /// `root`, then the schemas it takes names from, all patched. `None` if one is missing: every
    /// name that it declares would be reported too.
    pub fn closure(
        &self,
        root: usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<ast::Schema>> {
        let mut schemas: Vec<_> = self
            .reach(root)
            .into_iter()
            .map(|index| self.schemas[index].clone())
            .collect();
        let mut named = Distinct::default();
        let interfaces = schemas.iter().flat_map(|schema| &schema.interfaces);
        let faults = Vec::from_iter(
            (interfaces.filter(|it| named.insert("schema", &it.schema).is_ok()))
                .filter_map(|it| self.check_interface(&it.schema).err()),
        );
        if !faults.is_empty() {
            diagnostics.extend(faults);
            return None;
        }
        for patch in &self.patches {
            apply(patch, &mut schemas, diagnostics);
        }
        Some(schemas)
    }

    fn check_interface(&self, name: &ast::Ident) -> Result<(), Diagnostic> {
        let found: Vec<_> = self
            .named(&name.text)
            .map(|index| &self.schemas[index].name)
            .collect();
        match found[..] {
            [_] => Ok(()),
            [first, second, ..] => Err(duplicate("schema", second, first.span)),
            [] => {
                let error = Diagnostic::error(format!("unknown schema `{name}`"))
                    .with_label(name.span, "none of the input files declares it")
                    .with_help("add the file that declares it");
                Err(with_suggestion(error, &name.text, self.names()))
            }
        }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.schemas.iter().map(|schema| schema.name.text.as_str())
    }

    fn named(&self, name: &str) -> impl Iterator<Item = usize> {
        (0..self.schemas.len()).filter(move |&index| self.schemas[index].name.is(name))
    }

    fn reach(&self, root: usize) -> Vec<usize> {
        let mut reached = vec![root];
        let mut seen = vec![false; self.schemas.len()];
        seen[root] = true;
        let mut next = 0;
        while let Some(&index) = reached.get(next) {
            next += 1;
            for interface in &self.schemas[index].interfaces {
                if let Some(other) = self.named(&interface.schema.text).next()
                    && !std::mem::replace(&mut seen[other], true)
                {
                    reached.push(other);
                }
            }
        }
        reached
    }
}

fn outside(declaration: &ast::Declaration, severity: Severity) -> Diagnostic {
    let name = declaration.name();
    let message = format!("{} `{name}` is outside any schema", declaration.noun());
    let diagnostic = match severity {
        Severity::Error => Diagnostic::error(message).with_label(name.span, ""),
        _ => Diagnostic::warning(message).with_label(name.span, "only its syntax is checked"),
    };
    diagnostic.with_help(
        "put it between `SCHEMA name;` and `END_SCHEMA;`, or give the file as a patch to a schema",
    )
}

/// A patch may bring new declarations along with those it replaces. One that replaces nothing is
/// misspelt or meant for another schema.
fn apply(
    patch: &[ast::Declaration],
    schemas: &mut [ast::Schema],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut names = Distinct::default();
    let mut added = Vec::new();
    for declaration in patch {
        let name = declaration.name();
        diagnostics.extend(names.insert("name", name).err());
        let mut all = schemas
            .iter_mut()
            .flat_map(|schema| &mut schema.declarations);
        match all.find(|old| old.name().is(&name.text)) {
            Some(old) => *old = declaration.clone(),
            None => added.push(declaration.clone()),
        }
    }
    for name in added.iter().map(ast::Declaration::name) {
        let message = format!("`{}` has no `{name}` to replace", schemas[0].name);
        let diagnostic = if added.len() == patch.len() {
            Diagnostic::error(message).with_label(name.span, "")
        } else {
            Diagnostic::warning(message).with_label(name.span, "added as a new declaration")
        };
        let known = schemas.iter().flat_map(|schema| &schema.declarations);
        let known = known.map(|declaration| declaration.name().text.as_str());
        diagnostics.push(with_suggestion(diagnostic, &name.text, known));
    }
    schemas[0].declarations.extend(added);
}
