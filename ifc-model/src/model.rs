//! The model of an IFC file.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use express_runtime::family::{Opening, by_identifier, set_saver, typed_model};

use crate::io::Container;
use crate::reflect::SchemaInfo;
use crate::{
    CommonEntity, Error, ErrorKind, Format, Id, Instance, Release, Result, Schema, Store,
    conventions,
};

/// Stands for the release of a [`Model`] that is known only at run time.
#[derive(Clone, Copy, Debug)]
pub enum AnyRelease {}

/// The releases that a [`Model`] may be of: one, or [`AnyRelease`].
#[doc(hidden)]
pub trait Releases {
    /// The one schema, if it is fixed.
    fn only() -> Option<SchemaInfo>;
}

impl<S: Schema> Releases for S {
    fn only() -> Option<SchemaInfo> {
        Some(SchemaInfo::of::<S>())
    }
}

impl Releases for AnyRelease {
    fn only() -> Option<SchemaInfo> {
        None
    }
}

/// An IFC model. Each release's module has an alias for it, such as `ifc4::Model`.
///
/// This type adds what is particular to IFC. It dereferences to the typed
/// [`express_runtime::Model`] (`all`, `get`, `insert`, `edit`), and from there to the untyped
/// [`Store`] (`validate`, `header`, `remove`, `by_number`).
///
/// A plain `Model` is of any release. It is also `any::Model`, and takes the types of that module.
/// `try_into` gives it those of one release:
///
/// ```no_run
/// # #[cfg(feature = "ifc4")]
/// # fn main() -> ifc_model::Result<()> {
/// use ifc_model::ifc4;
///
/// let model = ifc_model::open("house.ifc")?;
/// if model.is::<ifc4::Schema>() {
///     let model: ifc4::Model = model.try_into()?;
///     println!("{} walls", model.all::<ifc4::IfcWall>().count());
/// }
/// # Ok(())
/// # }
/// # #[cfg(not(feature = "ifc4"))]
/// # fn main() {}
/// ```
pub struct Model<S = AnyRelease> {
    typed: express_runtime::Model<S>,
    pub(crate) container: Arc<Container>,
}

impl<S> Model<S> {
    /// The caller has checked that the store is of the schema `S`, if `S` is a schema.
    pub(crate) fn from_parts(mut store: Store, container: Container) -> Self {
        let container = Arc::new(container);
        let kept = Arc::clone(&container);
        set_saver(&mut store, move |store, path| {
            kept.save_unless_part21(store, path)
        });
        Self {
            typed: typed_model(store),
            container,
        }
    }

    pub(crate) fn cast<T>(self) -> Model<T> {
        Model {
            typed: typed_model(self.typed.into_store()),
            container: self.container,
        }
    }

    /// The release that it was read by; `None` for a schema that is no release, such as
    /// `window_subset`.
    pub fn release(&self) -> Option<Release> {
        Release::of(self.schema())
    }

    /// Whether it is of the release whose module has `T` as its `Schema`.
    pub fn is<T: Schema>(&self) -> bool {
        self.schema() == SchemaInfo::of::<T>()
    }

    /// The format that it was read from.
    pub fn format(&self) -> Format {
        self.container.format()
    }

    /// The names of the other files in the archive that it was read from. A save as `.ifczip` keeps
    /// them.
    pub fn attachments(&self) -> impl ExactSizeIterator<Item = &str> {
        self.container.attachments().iter().map(String::as_str)
    }

    /// The instance with that GlobalId. Of two with the same, the first.
    pub fn by_global_id(&self, global_id: &str) -> Option<Instance<'_>> {
        by_identifier(self, global_id)
    }

    /// Runs several edits as one; see [`Store::transaction`].
    ///
    /// # Errors
    ///
    /// Those of `edit`. Nothing is changed then.
    pub fn transaction<T, E>(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        express_runtime::family::transaction(self, |model| model, edit)
    }

    /// The same model without its types.
    pub fn into_any(self) -> Model {
        self.cast()
    }
}

#[cfg(feature = "any")]
impl<S> Model<S> {
    /// Its release as an enum, to match on or to compare. `None` as for [`release`](Self::release).
    pub fn version(&self) -> Option<crate::any::Version> {
        crate::any::Version::of(self.schema())
    }
}

// The methods of the same names on the way to the store are those for one release.
impl Model {
    /// The instances of an entity of the module `any` and of its subtypes, in file order.
    pub fn all<T: CommonEntity>(&self) -> impl Iterator<Item = T::View<'_>> + use<'_, T> {
        Store::all::<T>(self)
    }

    /// The view of an instance of an entity of the module `any`.
    ///
    /// # Errors
    ///
    /// If the instance was removed or is of another model.
    pub fn get<T: CommonEntity>(&self, id: Id<T>) -> Result<T::View<'_>> {
        Store::get(self, id)
    }
}

impl<S: Schema> Model<S> {
    /// A model with no instances, not even a project.
    pub fn new() -> Self {
        let schema = SchemaInfo::of::<S>();
        let identifier = Release::of(schema).map_or(schema.name(), Release::identifier);
        let store = Opening::blank(schema, identifier, conventions::IFC);
        Self::from_parts(store, Container::default())
    }
}

impl<S: Schema> Default for Model<S> {
    fn default() -> Self {
        Self::new()
    }
}

/// A model of that release with no instances.
impl From<Release> for Model {
    fn from(release: Release) -> Self {
        let store = Opening::blank(release.schema(), release.identifier(), conventions::IFC);
        Self::from_parts(store, Container::default())
    }
}

/// Fails for a model of another release; ask [`Model::is`] first to keep it.
impl<S: Schema> TryFrom<Model> for Model<S> {
    type Error = Error;

    fn try_from(model: Model) -> Result<Self> {
        if model.is::<S>() {
            Ok(model.cast())
        } else {
            Err(other_release(model.schema(), SchemaInfo::of::<S>()))
        }
    }
}

pub(crate) fn other_release(found: SchemaInfo, expected: SchemaInfo) -> Error {
    let module = Release::of(found)
        .map(|release| format!("`{}::Model`, or ", release.name()))
        .unwrap_or_default();
    let (found, expected) = (found.name(), expected.name());
    let message = format!(
        "the model is {found}, and not {expected}; use {module}`ifc_model::open` for any release"
    );
    Error::new(ErrorKind::Schema, message)
}

/// An independent copy. The ids of the instances that exist now are valid in both.
impl<S> Clone for Model<S> {
    fn clone(&self) -> Self {
        Self {
            typed: self.typed.clone(),
            container: Arc::clone(&self.container),
        }
    }
}

impl<S> Deref for Model<S> {
    type Target = express_runtime::Model<S>;

    fn deref(&self) -> &Self::Target {
        &self.typed
    }
}

impl<S> DerefMut for Model<S> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.typed
    }
}

impl<S> fmt::Debug for Model<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.typed.fmt(f)
    }
}
