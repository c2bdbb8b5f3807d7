//! Checks IFC models against requirements that the schema does not state.

#[cfg(feature = "normative")]
pub mod normative;
pub mod report;
#[doc(hidden)]
pub mod wording;
