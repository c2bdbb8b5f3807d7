//! The everyday edits, in every release.

mod assigning;
mod copying;
mod design;
mod properties;
#[path = "../../../../ifc-model/examples/edit_jobs/random.rs"]
mod random;
mod removing;
mod sequences;
mod starting;
mod subsets;
mod support;
