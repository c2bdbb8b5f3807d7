//! The `ifc` command, run as a user runs it.

mod convert;
mod ids;
mod inspect;
mod list;
mod mvd;
mod reading;
mod schema;
mod subset;
mod support;
#[cfg(unix)]
mod system;
mod upgrade;
mod validate;
mod windows;
mod xml;
