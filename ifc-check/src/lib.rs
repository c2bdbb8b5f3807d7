//! Checks IFC models against requirements that the schema does not state.

pub mod report;
#[doc(hidden)]
pub mod wording;
