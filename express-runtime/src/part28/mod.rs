//! ISO 10303-28, the XML encoding of instances.
//!
//! Reading turns the XML into Part 21 text, so that there is one store and one set of checks. It
//! follows the tables alone, and takes every form that the standard's configurations allow.
//! Writing follows a [`Mapping`].

mod read;
mod shape;
mod write;

pub use read::{Document, Transcript, losses_of_reading};
pub use write::Writer;

/// The target of the processing instruction for what a Part 21 header has and an XML one has not.
const HEADER_INSTRUCTION: &str = "part21";
/// Further losses are only counted.
const LISTED_LOSSES: usize = 1000;
const USUAL_LEVEL: &str = "2;1";
const WRAPPER_SUFFIX: &str = "-wrapper";
const ROW_PREFIX: &str = "Seq-";

/// What an XML schema says that does not follow from the EXPRESS.
///
/// Only generated code makes one.
pub struct Mapping {
    /// The root element. `None` if the mapping serves only to recognise files.
    pub root: Option<&'static str>,
    /// The prefix that the XML schema has for its namespace. Its fixed values use it, so some
    /// validators need it in the document.
    #[doc(hidden)]
    pub prefix: &'static str,
    /// The namespaces that files have. A new file gets the first.
    pub namespaces: &'static [&'static str],
    /// Further prefixes that the root declares, each with its namespace.
    #[doc(hidden)]
    pub declared: &'static [(&'static str, &'static str)],
    /// The attributes that are not written in the usual way, each by the name of its entity and its own.
    #[doc(hidden)]
    pub forms: &'static [(&'static str, &'static str, Form)],
}

/// How an attribute is written. An inverse that has a form stands in for its explicit attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One element with a child for each member.
    Members,
    /// One element with a child for each inner list.
    Rows,
    /// Of an inverse: an element for each member.
    Repeated,
    /// Of an inverse: like `Repeated`, where the XML schema allows only one.
    Once,
}
