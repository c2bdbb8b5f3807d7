//! Faults of a view, and where they are.

use std::fmt::{self, Display};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

/// A line of a view's file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub file: Arc<Path>,
    pub line: u64,
}

impl Place {
    pub fn problem(&self, message: impl Display) -> Problem {
        Problem {
            place: self.clone(),
            message: message.to_string().into(),
        }
    }
}

/// A fault in a view that leaves the rest of it usable. `Display` writes `file:line: message`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    place: Place,
    message: Arc<str>,
}

impl Problem {
    /// The view's file.
    pub fn file(&self) -> &Path {
        &self.place.file
    }

    /// The line on which the faulty element starts.
    pub fn line(&self) -> u64 {
        self.place.line
    }

    /// What is wrong. It may quote any characters of the view.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, line) = (self.file().display(), self.line());
        write!(f, "{file}:{line}: {}", self.message)
    }
}

impl std::error::Error for Problem {}

/// Collects problems, each once.
#[derive(Clone, Default)]
pub(super) struct Problems(FxHashSet<Problem>);

impl Problems {
    pub fn add(&mut self, place: &Place, message: impl Display) -> Problem {
        self.keep(place.problem(message))
    }

    pub fn keep(&mut self, problem: Problem) -> Problem {
        self.0.insert(problem.clone());
        problem
    }

    pub fn into_sorted(self) -> Vec<Problem> {
        let mut problems = Vec::from_iter(self.0);
        tiny_sort::stable::sort_by(&mut problems, |a, b| {
            (a.file(), a.line(), a.message()).cmp(&(b.file(), b.line(), b.message()))
        });
        problems
    }
}

/// Text from a file, cut to a length that suits a message.
pub(super) fn brief(text: &str) -> impl Display {
    const LONGEST: usize = 200;
    fmt::from_fn(move |f| match text.char_indices().nth(LONGEST) {
        Some((end, _)) => write!(f, "{}...", &text[..end]),
        None => f.write_str(text),
    })
}

/// The first few items, and how many more there are.
pub(super) fn some_of<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    const MOST: usize = 6;
    let mut items = items.into_iter();
    let shown = Vec::from_iter(items.by_ref().take(MOST).map(|item| item.to_string()));
    match items.count() {
        0 => shown.join(separator),
        more => format!("{} and {more} more", shown.join(separator)),
    }
}
