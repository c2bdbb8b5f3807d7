//! What a family of schemas agrees on beyond its EXPRESS.

use super::Findings;
use crate::Instance;
use crate::reflect::{AttributeInfo, SchemaInfo};

/// What a family of schemas agrees on beyond its EXPRESS. A store keeps those that it was
/// [loaded](crate::family::Opening::load) with.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Conventions {
    pub(crate) identifier: fn(SchemaInfo) -> Option<AttributeInfo>,
    pub(crate) check: fn(Instance<'_>, &mut Findings<'_>),
}

impl Conventions {
    /// Nothing but the schema.
    pub const NONE: Self = Self {
        identifier: |_| None,
        check: |_, _| {},
    };

    /// Tells which attribute of a schema holds the text that identifies an instance. Findings
    /// quote that text, and [`by_identifier`](crate::family::by_identifier) looks it up.
    pub const fn identifier(self, identifier: fn(SchemaInfo) -> Option<AttributeInfo>) -> Self {
        Self { identifier, ..self }
    }

    /// Has validation call `check` on each instance that has the identifier attribute.
    pub const fn check(self, check: fn(Instance<'_>, &mut Findings<'_>)) -> Self {
        Self { check, ..self }
    }
}
