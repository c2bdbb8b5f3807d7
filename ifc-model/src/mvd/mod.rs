//! Checks and queries models with mvdXML.
//!
//! A [`ModelView`] holds one or more mvdXML files. It belongs to no release: its names are looked
//! up in the schema of each model that it is run on.
//!
//! ```no_run
//! use ifc_model::mvd::{ModelView, Options, Outcome};
//!
//! let model = ifc_model::open("house.ifc")?;
//! let view = ModelView::open("handover.mvdxml")?;
//!
//! let report = view.check(&model, &Options::new().entity("IfcWindow"))?;
//! for problem in report.problems() {
//!     eprintln!("{problem}");
//! }
//! for verdict in report.verdicts() {
//!     if verdict.outcome() != Outcome::Pass {
//!         println!("{verdict}");
//!     }
//! }
//!
//! let table = view.extract(&model, "Window Attributes", &Options::new())?;
//! for row in table.rows() {
//!     println!("{} {:?}", row.instance(), row.get("OverallHeight"));
//! }
//! # Ok::<(), ifc_model::Error>(())
//! ```

mod bind;
mod evaluate;
mod limits;
mod load;
mod operator;
mod parameters;
mod problem;
mod report;
mod rows;

use std::fmt;
use std::path::Path;

pub use self::evaluate::{Row, Table};
pub use self::problem::Problem;
pub use self::report::{ConceptInfo, Outcome, Report, Requirement, Verdict};
use crate::{Result, Store, markup};

/// The templates and concepts of any number of mvdXML files, which may refer to each other.
#[derive(Clone, Default)]
pub struct ModelView {
    library: load::Library,
}

impl ModelView {
    /// A view with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a view from one file.
    ///
    /// # Errors
    ///
    /// As for [`add_file`](Self::add_file).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let mut view = Self::new();
        view.add_file(path)?;
        Ok(view)
    }

    /// Adds an mvdXML document, or a bare `ModelView`, `ConceptRoot` or `ConceptTemplate`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not well-formed, has a DOCTYPE, is no mvdXML 1.1 or 1.2, or is
    /// past a limit. The view is then as it was. Any other fault is a [`Problem`] of a later run.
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
        let name = name.as_ref();
        let added = self.library.add(name, bytes.as_ref());
        added.map_err(|error| error.with_path(name))
    }

    /// The names of all templates, sub-templates included, in the order of the files.
    pub fn template_names(&self) -> impl Iterator<Item = &str> {
        let templates = self.library.templates.iter();
        templates.map(|template| template.name.as_str())
    }

    /// Runs every concept on the instances of its root. If no file has a root, each template runs
    /// as a concept without rules.
    ///
    /// # Errors
    ///
    /// If the options name an entity or an exchange that there is not.
    pub fn check<'m>(&self, model: &'m Store, options: &Options) -> Result<Report<'m>> {
        evaluate::check(&self.library, model, options)
    }

    /// The rows of the template with that name or uuid, for all instances that it applies to.
    ///
    /// # Errors
    ///
    /// If there is no such template or more than one, the options name an unknown entity, or the
    /// rows cannot be told: a constraint is faulty, or a limit is passed.
    pub fn extract<'m>(
        &self,
        model: &'m Store,
        template: &str,
        options: &Options,
    ) -> Result<Table<'m>> {
        evaluate::extract(&self.library, model, template, options)
    }
}

impl fmt::Debug for ModelView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ModelView")
            .field("templates", &self.library.templates.len())
            .field("concepts", &self.library.concepts.len())
            .finish_non_exhaustive()
    }
}

/// How to run a [`ModelView`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    entity: Option<String>,
    exchange: Option<String>,
    si_units: bool,
}

impl Options {
    /// All instances and all requirements, in the model's own units.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only the instances of this entity and its subtypes.
    #[must_use]
    pub fn entity(mut self, name: impl Into<String>) -> Self {
        self.entity = Some(name.into());
        self
    }

    /// In a check, only the requirements of the `ExchangeRequirement` with this name or uuid.
    #[must_use]
    pub fn exchange(mut self, name: impl Into<String>) -> Self {
        self.exchange = Some(name.into());
        self
    }

    /// Converts measures to SI without prefix (metres, kilograms, radians) before they are compared
    /// or listed. Temperatures stay as they are.
    #[must_use]
    pub fn si_units(mut self, si_units: bool) -> Self {
        self.si_units = si_units;
        self
    }
}
