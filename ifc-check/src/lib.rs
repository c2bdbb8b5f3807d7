//! Checks IFC models against requirements that the schema does not state.
