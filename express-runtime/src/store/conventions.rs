//! What a family of schemas agrees on beyond its EXPRESS.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;

use super::{Findings, Store};
use crate::reflect::{AttributeInfo, SchemaInfo};
use crate::{Instance, Result};

/// See [`set_saver`](crate::family::set_saver).
pub(crate) type Saver =
    Arc<dyn Fn(&Store, &Path) -> Option<Result<()>> + Send + Sync + UnwindSafe + RefUnwindSafe>;

/// What a family of schemas agrees on beyond its EXPRESS. A store keeps those that it was
/// [loaded](crate::family::Opening::load) with.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Conventions {
    pub(crate) identifier: fn(SchemaInfo) -> Option<AttributeInfo>,
    pub(crate) new_identifier: Option<fn() -> String>,
    pub(crate) check: fn(Instance<'_>, &mut Findings<'_>),
}

impl Conventions {
    /// Nothing but the schema.
    pub const NONE: Self = Self {
        identifier: |_| None,
        new_identifier: None,
        check: |_, _| {},
    };

    /// Tells which attribute of a schema holds the text that identifies an instance. Findings
    /// quote that text, and [`by_identifier`](crate::family::by_identifier) looks it up.
    pub const fn identifier(self, identifier: fn(SchemaInfo) -> Option<AttributeInfo>) -> Self {
        Self { identifier, ..self }
    }

    /// Tells how to make an identifier that no other instance has, for [`Store::duplicate`].
    pub const fn new_identifier(self, new: fn() -> String) -> Self {
        Self {
            new_identifier: Some(new),
            ..self
        }
    }

    /// Has validation call `check` on each instance that has the identifier attribute.
    pub const fn check(self, check: fn(Instance<'_>, &mut Findings<'_>)) -> Self {
        Self { check, ..self }
    }
}
