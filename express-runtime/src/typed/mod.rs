//! The traits that generated types implement, and the containers that their methods return.

mod binary_view;
mod complex;
pub(crate) mod glue;
mod id;
mod inverse;
mod list;
mod macros;
mod model;
#[cfg(feature = "serde")]
mod serde;
pub(crate) mod support;

pub use binary_view::BinaryView;
pub use complex::Complex;
pub use id::Id;
pub use inverse::Inverse;
pub(crate) use inverse::Referrers;
pub use list::{List, Members};
pub use model::Model;

use crate::Instance;
use crate::reflect::SchemaInfo;
use crate::tables::{EntityId, Tables};
use support::{FieldReader, ToValue};

/// Stands for one EXPRESS schema. Only generated code implements it.
pub trait Schema: 'static {
    /// The tables of a common module, which has no schema of its own.
    #[doc(hidden)]
    const FAMILY: Option<&'static crate::binding::Family> = None;

    #[doc(hidden)]
    fn tables() -> &'static Tables;
}

/// The struct of an entity, or the type that names it in a common module. Only generated code implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the struct of an entity",
    note = "name the entity itself, such as `Door`, and not its view `DoorView`, a SELECT or a type"
)]
pub trait Entity: Sized + 'static {
    /// The schema that declares it.
    type Schema: Schema;
    /// What a model gives for an instance of it.
    type View<'m>: View<'m, Entity = Self>;

    #[doc(hidden)]
    const ID: EntityId;

    /// Calls `fields.next()` for each field in order: the explicit attributes in Part 21 order,
    /// without those that the entity or a supertype redeclares as derived.
    #[doc(hidden)]
    fn read(_fields: &mut FieldReader<'_>) -> Self {
        unreachable!("only a common entity has no struct, and no model is of its schema")
    }

    /// The fields, in the order of `read`.
    #[doc(hidden)]
    fn fields(&self) -> Vec<&dyn ToValue> {
        Vec::new()
    }

    #[doc(hidden)]
    fn write(&self) -> Vec<crate::OwnedValue> {
        self.fields().into_iter().map(ToValue::to_value).collect()
    }
}

/// An entity that is not abstract, and so can be inserted.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is abstract, or no entity",
    note = "insert one of its subtypes"
)]
pub trait Concrete: Entity {}

/// `Self` is `T`, or a direct or indirect subtype of it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a subtype of `{T}`",
    note = "to go from a supertype to a subtype, use `downcast` on a view"
)]
pub trait SubtypeOf<T: Entity>: Entity {}

/// A typed, borrowed instance. Only generated code implements it.
pub trait View<'m>: Copy + std::fmt::Debug {
    /// The entity that it shows.
    type Entity: Entity;

    /// Wraps an instance that is known to be of the entity.
    #[doc(hidden)]
    fn wrap(instance: Instance<'m>) -> Self;

    /// The instance without its type.
    fn into_instance(self) -> Instance<'m>;
}

/// Lets a function take any view or an instance, as `impl Into<Instance>`.
impl<'m, V: View<'m>> From<V> for Instance<'m> {
    #[inline]
    fn from(view: V) -> Self {
        view.into_instance()
    }
}

impl SchemaInfo {
    /// The schema that a generated module is of.
    pub fn of<S: Schema>() -> Self {
        Self::new(S::tables())
    }
}
