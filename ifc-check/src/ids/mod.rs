//! Checks a model against IDS 1.0, the Information Delivery Specification.
//!
//! An IDS file is a list of specifications. Each one selects instances of a model, and says what
//! they must have: an attribute, a property, a classification, a material or a place in a whole.
//!
//! ```no_run
//! use ifc_check::ids::Ids;
//!
//! let ids = Ids::open("client.ids")?;
//! for problem in ids.problems() {
//!     eprintln!("{problem}");
//! }
//! let model = ifc_model::open("house.ifc")?;
//! for verdict in ids.check(&model).verdicts() {
//!     println!("{}: {}", verdict.specification().name(), verdict.summary());
//!     for failure in verdict.failures() {
//!         println!("  {}: {}", failure.instance(), failure.found());
//!     }
//! }
//! # Ok::<(), ifc_model::Error>(())
//! ```

mod audit;
mod bcf;
mod catalog;
mod constraint;
mod data_type;
mod describe;
mod document;
mod evaluate;
mod facet;
mod pattern;
mod problem;
mod read;
mod results;
mod specification;
mod temporal;

use std::path::Path;

use ifc_model::{Result, Store, markup};

pub use self::problem::Problem;
pub use self::results::{Failure, Outcome, Report, Verdict};
pub use self::specification::Specification;

/// The specifications of any number of IDS files.
#[derive(Clone, Debug, Default)]
pub struct Ids {
    specifications: Vec<Specification>,
    problems: Vec<Problem>,
}

impl Ids {
    /// No specifications yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads one file.
    ///
    /// # Errors
    ///
    /// As for [`add_file`](Self::add_file).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let mut ids = Self::new();
        ids.add_file(path)?;
        Ok(ids)
    }

    /// Adds the specifications of a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not valid by the XSD of IDS 1.0, or is past a limit. Nothing
    /// is added then. Any other fault becomes one of the [`problems`](Self::problems).
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.add_bytes(path, markup::read_file(path)?)
    }

    /// Adds a document that is in memory. Messages call it `name`.
    ///
    /// # Errors
    ///
    /// As for [`add_file`](Self::add_file).
    pub fn add_bytes(&mut self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.add(name.as_ref(), bytes.as_ref())
    }

    fn add(&mut self, file: &Path, bytes: &[u8]) -> Result<()> {
        let (mut specifications, mut problems) =
            read::document(file, bytes).map_err(|error| error.with_path(file))?;
        audit::specifications(&mut specifications);
        problems.extend(specifications.iter().flat_map(|it| it.problems.clone()));
        tiny_sort::stable::sort_by_key(&mut problems, Problem::line);
        self.specifications.append(&mut specifications);
        self.problems.append(&mut problems);
        Ok(())
    }

    /// The specifications, in the order of the files.
    pub fn specifications(&self) -> &[Specification] {
        &self.specifications
    }

    /// What is wrong or suspect in the files, by file and line. It needs no model.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Checks a model of any release against every specification.
    pub fn check<'a>(&'a self, model: &'a Store) -> Report<'a> {
        self.check_with_progress(model, &|_, _| {})
    }

    /// Like [`check`](Self::check). Now and then it tells `progress` how many instances are done,
    /// and how many there are.
    pub fn check_with_progress<'a>(
        &'a self,
        model: &'a Store,
        progress: &(dyn Fn(u64, u64) + Sync),
    ) -> Report<'a> {
        Report {
            ids: self,
            model,
            verdicts: evaluate::verdicts(&self.specifications, model, progress),
        }
    }
}
