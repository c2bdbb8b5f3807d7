//! The conversions that need thought. schemas/annotations/upgrade.toml says which differences
//! between the releases each one covers, and the generated mapping runs those that an upgrade needs.
//!
//! A conversion runs after the general rules. A value that it does not take stays left over, and so
//! ends as a property or as a reported loss.

pub(crate) mod addresses;
pub(crate) mod elements;
pub(crate) mod geometry;
pub(crate) mod materials;
pub(crate) mod properties;
pub(crate) mod relationships;
pub(crate) mod resources;
pub(crate) mod structural;
pub(crate) mod styles;
pub(crate) mod time;
