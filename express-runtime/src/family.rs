//! For a crate that wraps a family of schemas, such as the releases of one standard.
//!
//! [`Model::open`] reads one format by one schema. A family usually wants more:
//!
//! - **Opening.** An [`Opening`] reads only the header, so that the caller can choose the schema
//!   before the data are read. [`read_file`] and [`write_atomically`] serve further file formats.
//! - **Conventions.** [`Conventions`] tell the store what the schemas cannot, such as which
//!   attribute identifies an instance.
//! - **Further checks.** A function among the conventions adds to the [`Findings`] of a validation.
//! - **Upgrades.** A [`Migration`] carries the records of a store over to another schema, and
//!   [`filter_map`] searches a large store on all cores. [`breaks_type_rule`] tells whether a value
//!   may be given a type of the new schema.
//!
//! ```
//! use express_runtime::family::{Check, Conventions, Findings, Opening};
//! use express_runtime::reflect::SchemaInfo;
//! use express_runtime::{Error, ErrorKind, FindingKind, Instance, ReadOptions, Result, Store};
//!
//! const CONVENTIONS: Conventions = Conventions::NONE
//!     .identifier(|schema| schema.entity("part")?.attribute("code"))
//!     .check(check_code);
//!
//! fn check_code(part: Instance<'_>, findings: &mut Findings<'_>) {
//!     const EMPTY: Check = Check::warning(FindingKind::Advice, "empty-code");
//!     if part.get("code").and_then(|code| code.as_text()) == Some("") {
//!         findings.add(EMPTY, Some(part), || "the code is empty");
//!     }
//! }
//!
//! fn read(bytes: Vec<u8>, releases: &[SchemaInfo]) -> Result<Store> {
//!     let opening = Opening::new(bytes, &ReadOptions::new())?;
//!     let is_named = |schema: &&SchemaInfo| opening.schema_names().any(|it| it == schema.name());
//!     let schema = releases.iter().find(is_named);
//!     let schema = schema.ok_or_else(|| Error::new(ErrorKind::Schema, "unknown release"))?;
//!     opening.load(*schema, CONVENTIONS)
//! }
//! ```

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;

pub use crate::declare_checks;
pub use crate::file::{read_file, read_stream, write_atomically};
pub use crate::finding::checks::BUILT_IN_CHECKS;
pub use crate::finding::{Check, Detail, Printable, brief};
pub use crate::migration::{Field, Migration};
pub use crate::opening::Opening;
pub use crate::parallel::filter_map;
pub use crate::store::{Conventions, Findings, transaction};
pub use crate::validate::{breaks_type_rule, validate_some};
pub use crate::xml_text::decode_xml;
use crate::{Instance, Model, ReadOptions, Result, Store};

/// ISO 10303-28, the XML encoding. A [`Document`](xml::Document) is transcribed to Part 21 and
/// then opened like any other file.
#[cfg(feature = "xml")]
pub mod xml {
    pub use crate::part28::{Document, Mapping, Transcript, Writer, losses_of_reading};
}

/// Puts the types of `S` on a store. If the store is of another schema, the typed methods find
/// nothing or fail, so compare [`Store::schema`] first.
pub fn typed_model<S>(store: Store) -> Model<S> {
    Model::from_store(store)
}

/// Teaches [`Store::save`] the family's further file formats. `save` returns `None` for a path
/// that is to get plain Part 21.
pub fn set_saver(
    store: &mut Store,
    save: impl Fn(&Store, &Path) -> Option<Result<()>>
    + Send
    + Sync
    + UnwindSafe
    + RefUnwindSafe
    + 'static,
) {
    store.saver = Some(Arc::new(save));
}

/// The first instance whose [identifier](Conventions::identifier) is that text.
pub fn by_identifier<'m>(store: &'m Store, identifier: &str) -> Option<Instance<'m>> {
    store.by_identifier(identifier)
}

/// The name that was given to [`ReadOptions::schema`].
pub fn schema_override(options: &ReadOptions) -> Option<&str> {
    options.schema.as_deref()
}

/// Whether the file that the store was read from has a `SIGNATURE` section.
pub fn is_signed(store: &Store) -> bool {
    store.file.notes.signature.is_some()
}
