//! Reads a file item by item, and carries on after an error.

use pest::Parser;

use crate::ast::{Expr, File, Schema};
use crate::build::{Builder, Item};
use crate::grammar::{Grammar, Rule};
use crate::scan::{self, Prepared};
use crate::syntax_error::Failure;
use crate::{Diagnostic, FileId, Sources, Span};

/// More errors than this say only that the file is not EXPRESS.
const MAX_ERRORS: usize = 50;
const MAX_WARNINGS: usize = 50;

/// The outcome of [`parse`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Parsed {
    /// The tree. Declarations with a syntax error are left out, unless all that they lack is
    /// [brackets](crate::ast::BinaryOp::needs_brackets_before).
    pub file: File,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    is_complete: bool,
}

impl Parsed {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether the tree holds everything in the file. Any errors are then missing brackets.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// Parses a file of schemas or of bare declarations.
pub fn parse(sources: &Sources, file: FileId) -> Parsed {
    let mut prepared = match prepare(sources, file) {
        Ok(prepared) => prepared,
        Err(error) => {
            return Parsed {
                file: File::default(),
                diagnostics: vec![error],
                is_complete: false,
            };
        }
    };
    let source = sources.text(file);
    let mut outline = Outline {
        diagnostics: std::mem::take(&mut prepared.warnings),
        ..Outline::default()
    };
    let mut at = 0;
    let mut errors = 0;
    loop {
        at = source.len() - prepared.text[at..].trim_start_matches(' ').len();
        if at == source.len() {
            break;
        }
        if errors == MAX_ERRORS {
            let stop = Diagnostic::error(format!("stopped after {MAX_ERRORS} errors"));
            outline
                .diagnostics
                .push(stop.with_label(Span::new(file, at..at), "not read from here on"));
            outline.damaged = true;
            break;
        }
        let item = match Grammar::parse(Rule::item, &prepared.text[at..]) {
            Ok(mut pairs) => {
                let pair = pairs.next().expect("an item is one pair");
                let mut builder = Builder::new(source, file, at);
                at += pair.as_span().end();
                let item = builder.item(pair);
                outline.diagnostics.append(&mut builder.warnings);
                outline.faults.append(&mut builder.faults);
                item
            }
            Err(error) => {
                let failure = Failure::new(at, error);
                outline.damaged |= ["SCHEMA", "END_SCHEMA"]
                    .iter()
                    .any(|word| prepared.text[at..].starts_with(word));
                at = resume_after(&failure, &prepared);
                outline.damaged |= at == source.len();
                Err(failure.explain(source, &prepared, file))
            }
        };
        if let Err(error) = item.and_then(|item| outline.add(item)) {
            outline.diagnostics.push(error);
            errors += 1;
        }
    }
    outline.finish()
}

/// Parses a file that holds one expression.
///
/// # Errors
/// The first syntax error.
pub fn parse_expression(sources: &Sources, file: FileId) -> Result<Expr, Diagnostic> {
    let prepared = prepare(sources, file)?;
    let source = sources.text(file);
    let mut pairs = Grammar::parse(Rule::lone_expression, &prepared.text)
        .map_err(|error| Failure::new(0, error).explain(source, &prepared, file))?;
    let mut builder = Builder::new(source, file, 0);
    let expr = builder.expression(pairs.next().expect("an expression is one pair"))?;
    builder.faults.into_iter().next().map_or(Ok(expr), Err)
}

fn prepare(sources: &Sources, file: FileId) -> Result<Prepared, Diagnostic> {
    let (name, source) = (sources.name(file), sources.text(file));
    if u32::try_from(source.len()).is_err() {
        return Err(Diagnostic::error(format!("{name} is larger than 4 GiB")));
    }
    let prepared = scan::prepare(source, file)?;
    if prepared.text.bytes().all(|byte| byte == b' ') {
        let cause = if source.trim().is_empty() {
            "is empty"
        } else {
            "holds nothing but remarks"
        };
        return Err(Diagnostic::error(format!("{name} {cause}")));
    }
    Ok(prepared)
}

/// The start of the first declaration that the failure does not concern.
fn resume_after(failure: &Failure, prepared: &Prepared) -> usize {
    let first = prepared
        .landmarks
        .partition_point(|landmark| landmark.at < failure.item);
    let mut open_algorithms = 0_usize;
    let mut inside_algorithm = None;
    for landmark in &prepared.landmarks[first..] {
        // `Type : STRING;` misuses a keyword and starts nothing.
        let next = prepared.text[landmark.at + landmark.keyword.len()..].trim_start_matches(' ');
        let starts_item = landmark.keyword == "END_SCHEMA"
            || (!landmark.keyword.starts_with("END_")
                && next.starts_with(|c: char| c.is_ascii_lowercase()));
        if starts_item && landmark.at > failure.item && landmark.at >= failure.at {
            if open_algorithms == 0 || landmark.at == failure.at {
                return landmark.at;
            }
            inside_algorithm.get_or_insert(landmark.at);
        }
        match landmark.keyword {
            "FUNCTION" | "PROCEDURE" | "RULE" if starts_item || landmark.at == failure.item => {
                open_algorithms += 1
            }
            "END_FUNCTION" | "END_PROCEDURE" | "END_RULE" => {
                open_algorithms = open_algorithms.saturating_sub(1)
            }
            _ => {}
        }
    }
    inside_algorithm
        .filter(|_| open_algorithms > 0)
        .unwrap_or(prepared.text.len())
}

/// Sorts items into the schemas that enclose them.
#[derive(Default)]
struct Outline {
    file: File,
    open: Option<Schema>,
    /// A schema's head or end may have been lost to an error that is already reported.
    damaged: bool,
    /// The errors that leave the tree complete.
    faults: Vec<Diagnostic>,
    diagnostics: Vec<Diagnostic>,
}

impl Outline {
    fn add(&mut self, item: Item) -> Result<(), Diagnostic> {
        match (item, &mut self.open) {
            (Item::SchemaHead(schema), _) => {
                let closed = self.close_unended();
                self.open = Some(schema);
                return closed;
            }
            (Item::SchemaEnd(end), Some(schema)) => {
                schema.span = schema.span.to(end);
                self.file.schemas.extend(self.open.take());
            }
            (Item::Interface(interface), Some(schema)) => schema.interfaces.push(interface),
            (Item::Declarations(found), Some(schema)) => schema.declarations.extend(found),
            (Item::Declarations(found), None) => self.file.declarations.extend(found),
            (_, None) if self.damaged => {}
            (Item::SchemaEnd(end), None) => {
                return Err(Diagnostic::error("`END_SCHEMA` with no `SCHEMA` before it")
                    .with_label(end, ""));
            }
            (Item::Interface(interface), None) => {
                return Err(
                    Diagnostic::error("`USE` and `REFERENCE` belong inside a schema")
                        .with_label(interface.span, ""),
                );
            }
        }
        Ok(())
    }

    fn close_unended(&mut self) -> Result<(), Diagnostic> {
        let Some(schema) = self.open.take() else {
            return Ok(());
        };
        let error = Diagnostic::error(format!("schema `{}` has no `END_SCHEMA;`", schema.name))
            .with_label(schema.name.span, "it starts here")
            .with_help("the file may have been cut short");
        self.file.schemas.push(schema);
        if self.damaged { Ok(()) } else { Err(error) }
    }

    fn finish(mut self) -> Parsed {
        if let Err(error) = self.close_unended() {
            self.diagnostics.push(error);
        }
        let is_complete = !self.diagnostics.iter().any(Diagnostic::is_error);
        self.diagnostics
            .extend(self.faults.into_iter().take(MAX_ERRORS));
        self.diagnostics.sort_by_key(Diagnostic::span);
        let mut warnings = 0;
        self.diagnostics.retain(|diagnostic| {
            warnings += usize::from(!diagnostic.is_error());
            diagnostic.is_error() || warnings <= MAX_WARNINGS
        });
        if warnings > MAX_WARNINGS {
            let rest = format!("only the first {MAX_WARNINGS} of {warnings} warnings are shown");
            self.diagnostics.push(Diagnostic::warning(rest));
        }
        Parsed {
            file: self.file,
            diagnostics: self.diagnostics,
            is_complete,
        }
    }
}
