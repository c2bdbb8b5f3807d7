//! Generates typed Rust, rules included, from EXPRESS (ISO 10303-11) schemas.
//!
//! The generated module needs `express-runtime` and nothing else. From a build script:
//!
//! ```no_run
//! fn main() -> Result<(), express_codegen::Diagnostics> {
//!     express_codegen::Generator::new().file("library.exp").build("library.rs")
//! }
//! ```
//!
//! And in the crate:
//!
//! ```text
//! pub mod library {
//!     include!(concat!(env!("OUT_DIR"), "/library.rs"));
//! }
//! ```

mod annotations;
mod common;
mod diagnostics;
pub mod diff;
mod emit;
mod generated;
mod generator;
mod ir;
mod names;
mod pages;
mod resolve;
mod suggest;
mod upgrade;
mod xml;

pub use common::Family;
pub use diagnostics::Diagnostics;
pub use express_parser::Diagnostic;
pub use generated::Generated;
pub use generator::Generator;
