//! Checks IFC models against requirements that the schema does not state.
//!
//! The module `ids` checks a model against a client's Information Delivery Specification, and
//! `normative` against the rules of buildingSMART's validation service. Each has a cargo feature
//! of its name. [`report`] writes the results of either as HTML or JUnit XML.

#[cfg(feature = "ids")]
pub mod ids;
#[cfg(feature = "normative")]
pub mod normative;
pub mod report;
#[doc(hidden)]
pub mod wording;
