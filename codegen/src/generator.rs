//! The entry point: it collects the inputs, and runs each pass from source text to Rust.

use std::path::{Path, PathBuf};

use express_parser::{Diagnostic, FileId, Severity, Sources, ast};

use crate::annotations::{self, WordBreaks};
use crate::ir::Schema;
use crate::ir::algorithm;
use crate::names::Names;
use crate::resolve::{self, Library};
use crate::{Diagnostics, Generated, emit};

/// The passes recurse over trees as deep as the parser allows, and unoptimised frames are large.
pub(crate) const STACK_SIZE: usize = 64 << 20;

/// Turns EXPRESS files into a Rust module.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Generator {
    schemas: Vec<Input>,
    patches: Vec<Input>,
    annotations: Vec<Input>,
    root: Option<String>,
    skips_faulty_rules: bool,
    options: emit::Options,
}

#[derive(Clone, Debug)]
pub(crate) enum Input {
    File(PathBuf),
    Text { name: String, text: String },
}

/// The declarations of a schema, with what went wrong on the way.
pub(crate) struct Resolved {
    /// `None` after an error that would make every later one doubtful, such as one of syntax.
    pub schema: Option<Schema>,
    pub words: WordBreaks,
    pub diagnostics: Diagnostics,
}

impl Generator {
    /// A generator with no input yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file of one or more schemas. `USE` and `REFERENCE` reach across all files.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.schemas.push(Input::File(path.into()));
        self
    }

    /// Adds schemas from memory, under the `name` that diagnostics show.
    pub fn source(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.schemas.push(Input::Text {
            name: name.into(),
            text: text.into(),
        });
        self
    }

    /// Adds a file of bare declarations, each of which replaces its namesake.
    pub fn patch(mut self, path: impl Into<PathBuf>) -> Self {
        self.patches.push(Input::File(path.into()));
        self
    }

    /// Adds a TOML file of word breaks, deprecations and known defects.
    pub fn annotations(mut self, path: impl Into<PathBuf>) -> Self {
        self.annotations.push(Input::File(path.into()));
        self
    }

    /// Names the schema to generate. Without it, that is the one that no other takes names from.
    pub fn root(mut self, schema: impl Into<String>) -> Self {
        self.root = Some(schema.into());
        self
    }

    /// Generates a schema even if its rules, functions, constants or derived attributes have errors,
    /// as some published schemas do.
    ///
    /// Those errors become warnings. Each rule that has one, or depends on something that has one, is
    /// skipped: it gets a warning of its own, it is among [`Generated::skipped_rules`], and
    /// validation reports it once as unevaluated.
    pub fn skip_faulty_rules(mut self) -> Self {
        self.skips_faulty_rules = true;
        self
    }

    /// Sets the notice of the schema's origin and terms, for the module's documentation.
    pub fn attribution(mut self, notice: impl Into<String>) -> Self {
        self.options.attribution = Some(notice.into());
        self
    }

    /// Sets the generic type behind the module's `Model`, in place of `express_runtime::Model`.
    pub fn model_type(mut self, path: impl Into<String>) -> Self {
        self.options.model_type = Some(path.into());
        self
    }

    /// Checks every schema of every file and generates nothing.
    pub fn lint(&self) -> Diagnostics {
        on_large_stack(|| {
            let mut diagnostics = Diagnostics::default();
            if let Some(library) = self.parse(Severity::Warning, &mut diagnostics) {
                for root in library.roots() {
                    if let Some((schema, _)) = self.annotated(&library, root, &mut diagnostics) {
                        algorithm::lower(&schema, self.skips_faulty_rules, &mut diagnostics.list);
                    }
                }
            }
            diagnostics.sort();
            diagnostics
        })
    }

    /// Generates the module in memory.
    ///
    /// # Errors
    /// All that is wrong with the input, if any of it is an error.
    pub fn generate(&self) -> Result<Generated, Diagnostics> {
        on_large_stack(|| {
            let Resolved {
                schema,
                words,
                mut diagnostics,
            } = self.resolve();
            let Some(schema) = schema else {
                return Err(diagnostics);
            };
            let mut program =
                algorithm::lower(&schema, self.skips_faulty_rules, &mut diagnostics.list);
            diagnostics.sort();
            if diagnostics.has_errors() {
                return Err(diagnostics);
            }
            program.simplify(&schema);
            let names = Names::new(&schema, &words);
            let files = emit::files(&schema, &program, &names, &self.options)?;
            Ok(Generated {
                schema_name: schema.name,
                files,
                skipped_rules: program.skipped_rules,
                warnings: diagnostics,
            })
        })
    }

    /// For a build script: generates the module as the one file `file_name` in `OUT_DIR`, has
    /// Cargo run the script again when an input changes, and passes warnings on to Cargo.
    ///
    /// # Errors
    /// As [`generate`](Self::generate), and if the file cannot be written.
    pub fn build(&self, file_name: impl AsRef<Path>) -> Result<(), Diagnostics> {
        build(self.inputs(), file_name.as_ref(), || self.generate())
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Input> {
        (self.schemas.iter().chain(&self.patches)).chain(&self.annotations)
    }

    /// The declarations of the root schema, with expressions not yet looked at.
    pub(crate) fn resolve(&self) -> Resolved {
        let mut diagnostics = Diagnostics::default();
        let resolved = self
            .parse(Severity::Error, &mut diagnostics)
            .and_then(|library| {
                let root = library.root(self.root.as_deref());
                let root = root.map_err(|error| diagnostics.list.push(error)).ok()?;
                self.annotated(&library, root, &mut diagnostics)
            });
        diagnostics.sort();
        let (schema, words) = resolved.unzip();
        Resolved {
            schema,
            words: words.unwrap_or_default(),
            diagnostics,
        }
    }

    /// `None` after a syntax error: every use of a declaration that was lost would be reported too.
    fn parse(&self, bare: Severity, diagnostics: &mut Diagnostics) -> Option<Library> {
        let schemas = parse_all(&self.schemas, diagnostics);
        let patches = parse_all(&self.patches, diagnostics);
        if diagnostics.has_errors() {
            return None;
        }
        let library = Library::new(schemas, patches, bare, &mut diagnostics.list);
        (!diagnostics.has_errors()).then_some(library)
    }

    fn annotated(
        &self,
        library: &Library,
        root: usize,
        Diagnostics { sources, list }: &mut Diagnostics,
    ) -> Option<(Schema, WordBreaks)> {
        let mut schema = resolve::resolve(library.closure(root, list)?, list)?;
        let mut words = WordBreaks::default();
        for input in &self.annotations {
            match input.load(sources) {
                Ok(file) => annotations::apply(sources, file, &mut schema, &mut words, list),
                Err(diagnostic) => list.push(diagnostic),
            }
        }
        Some((schema, words))
    }
}

impl Input {
    pub fn load(&self, sources: &mut Sources) -> Result<FileId, Diagnostic> {
        match self {
            Self::File(path) => sources.read(path),
            Self::Text { name, text } => Ok(sources.add(name, text)),
        }
    }
}

/// What a build script does with a generator that reads `inputs`.
pub(crate) fn build<'a>(
    inputs: impl Iterator<Item = &'a Input>,
    file_name: &Path,
    generate: impl FnOnce() -> Result<Generated, Diagnostics>,
) -> Result<(), Diagnostics> {
    for input in inputs {
        if let Input::File(path) = input {
            println!("cargo::rerun-if-changed={}", path.display());
        }
    }
    let folder = std::env::var_os("OUT_DIR").ok_or_else(|| {
        Diagnostic::error("OUT_DIR is not set")
            .with_help("`build` is for build scripts; elsewhere call `generate`")
    })?;
    let generated = generate()?;
    for line in generated.warnings.to_string().lines() {
        println!("cargo::warning={line}");
    }
    let path = Path::new(&folder).join(file_name);
    std::fs::write(&path, generated.to_single_file()).map_err(|cause| {
        Diagnostic::error(format!("cannot write {}: {cause}", path.display())).into()
    })
}

fn parse_all(inputs: &[Input], diagnostics: &mut Diagnostics) -> Vec<ast::File> {
    let mut files = Vec::new();
    for input in inputs {
        match input.load(&mut diagnostics.sources) {
            Ok(file) => {
                let parsed = express_parser::parse(&diagnostics.sources, file);
                // A tree that is complete has its errors in expressions. Lowering finds them again,
                // and knows which rules they affect.
                let is_complete = parsed.is_complete();
                let found = parsed.diagnostics.into_iter();
                diagnostics
                    .list
                    .extend(found.filter(|it| !(is_complete && it.is_error())));
                files.push(parsed.file);
            }
            Err(diagnostic) => diagnostics.list.push(diagnostic),
        }
    }
    files
}

pub(crate) fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn_scoped(scope, &work)
        {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
