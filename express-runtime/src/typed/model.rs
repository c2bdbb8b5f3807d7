//! A store with the types of one schema on top.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::support::FieldReader;
use super::{Concrete, Entity, Id, View};
use crate::store::Strictness;
use crate::tables::EntityId;
use crate::{AnyId, Error, ErrorKind, Instance, Result, Store};

/// The instances of one file, typed by the schema `S`.
///
/// It dereferences to its [`Store`], which has what needs no types: saving, validation, the header,
/// removal and untyped access.
pub struct Model<S> {
    store: Store,
    schema: PhantomData<fn() -> S>,
}

impl<S> Model<S> {
    /// The caller has checked that the store is of the schema `S`, if `S` is a schema.
    pub(crate) fn from_store(store: Store) -> Self {
        Self {
            store,
            schema: PhantomData,
        }
    }

    /// The store without the types.
    pub fn into_store(self) -> Store {
        self.store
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
        crate::store::transaction(self, |model| model, edit)
    }

    /// The instances of `T` and its subtypes, in file order.
    pub fn all<T: Entity<Schema = S>>(&self) -> impl Iterator<Item = T::View<'_>> {
        let instances = self
            .check_schema::<T>()
            .ok()
            .map(|()| self.store.extent(T::ID));
        instances.into_iter().flatten().map(View::wrap)
    }

    /// The view of an instance.
    ///
    /// # Errors
    ///
    /// If the instance was removed or is of another model.
    pub fn get<T: Entity<Schema = S>>(&self, id: Id<T>) -> Result<T::View<'_>> {
        self.checked(id).map(View::wrap)
    }

    /// A copy of an instance's attributes, as the struct that [`insert`](Self::insert) takes.
    ///
    /// **The struct is a `T`, even if the instance is of a subtype.** So `insert(read(id)?)` adds a
    /// plain `T`, without the subtype's attributes. To copy an instance as what it is, use
    /// [`Store::duplicate`].
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get), and if a required attribute is unset or a value does not fit.
    pub fn read<T: Entity<Schema = S>>(&self, id: Id<T>) -> Result<T> {
        let mut fields = FieldReader::new(self.checked(id)?, T::ID);
        let entity = T::read(&mut fields);
        fields.finish().map(|()| entity)
    }

    /// Adds an instance of exactly `T`, under the next free number. To copy an instance that may be
    /// of a subtype, use [`Store::duplicate`].
    ///
    /// # Errors
    ///
    /// If a number is not finite, or an id is stale or of another model. Nothing is changed then.
    /// Bounds and rules are left to validation.
    pub fn insert<T: Concrete<Schema = S>>(&mut self, entity: T) -> Result<Id<T>> {
        self.check_schema::<T>()?;
        self.store.insert_fields(T::ID, entity.write()).map(Id::new)
    }

    /// Changes an instance. Attributes that `change` leaves alone keep their text in the file, and
    /// so do those that only a subtype of `T` has.
    ///
    /// Where the file's value is missing or does not fit, the field holds a placeholder: NaN,
    /// `i64::MIN`, U+FFFD, an id of no model, an empty vector, `false`, `UNKNOWN`, or an
    /// enumeration's item with the longest name, its last two aside. A list with a bad member has a
    /// placeholder for that member only. Assigning any other value fixes the attribute.
    ///
    /// Assigning the placeholder itself cannot be told from leaving the field alone, so use
    /// [`replace`](Self::replace) or [`Store::set`] for that. If a boolean, logical, enumeration or
    /// vector still holds its placeholder afterwards, the edit fails if it changed nothing else.
    /// Otherwise the other changes are stored, and [`Store::findings`] has a `kept-placeholder`
    /// warning. [`edit_strict`](Self::edit_strict) fails in both cases.
    ///
    /// # Errors
    ///
    /// As for [`get`](Self::get) and [`insert`](Self::insert), as described above, and if a subtype
    /// derives or narrows an attribute so that the new value does not fit. Nothing is changed then.
    pub fn edit<T: Entity<Schema = S>>(
        &mut self,
        id: Id<T>,
        change: impl FnOnce(&mut T),
    ) -> Result<()> {
        self.edit_with(id, change, Strictness::Lenient)
    }

    /// Like [`edit`](Self::edit), but success means that the instance holds exactly what `change`
    /// left in the struct.
    ///
    /// # Errors
    ///
    /// As for `edit`, and if any field still holds a placeholder afterwards.
    pub fn edit_strict<T: Entity<Schema = S>>(
        &mut self,
        id: Id<T>,
        change: impl FnOnce(&mut T),
    ) -> Result<()> {
        self.edit_with(id, change, Strictness::Strict)
    }

    fn edit_with<T: Entity<Schema = S>>(
        &mut self,
        id: Id<T>,
        change: impl FnOnce(&mut T),
        strictness: Strictness,
    ) -> Result<()> {
        let instance = self.checked(id)?;
        let mut entity = T::read(&mut FieldReader::new(instance, T::ID));
        let before = entity.write();
        change(&mut entity);
        let fields = [before, entity.write()];
        self.store
            .store_differences(instance.index(), T::ID, fields, strictness)
    }

    /// Sets all the attributes that `T` has, and drops any surplus values of the record.
    ///
    /// # Errors
    ///
    /// As for [`edit`](Self::edit).
    pub fn replace<T: Entity<Schema = S>>(&mut self, id: Id<T>, entity: T) -> Result<()> {
        let index = self.checked(id)?.index();
        self.store.replace_fields(index, T::ID, entity.write())
    }

    fn checked<T: Entity>(&self, id: Id<T>) -> Result<Instance<'_>> {
        self.check_schema::<T>()?;
        instance_of(&self.store, id.into(), T::ID)
    }

    // `DerefMut` lets a store of another schema be swapped in.
    pub(super) fn check_schema<T: Entity>(&self) -> Result<()> {
        let message = "the model holds the store of another schema";
        let same = self.store.has_schema::<T::Schema>();
        same.then_some(())
            .ok_or_else(|| Error::new(ErrorKind::Schema, message))
    }
}

fn instance_of(store: &Store, id: AnyId, entity: EntityId) -> Result<Instance<'_>> {
    let instance = store.instance(id)?;
    if instance.is(entity) {
        return Ok(instance);
    }
    let expected = store.tables().entity(entity).name;
    Err(Error::new(
        ErrorKind::InvalidId,
        format!("{instance} is no {expected}"),
    ))
}

/// See [`Store::clone`] for which ids are valid in the copy.
impl<S> Clone for Model<S> {
    fn clone(&self) -> Self {
        Self::from_store(self.store.clone())
    }
}

impl<S> Deref for Model<S> {
    type Target = Store;

    fn deref(&self) -> &Store {
        &self.store
    }
}

impl<S> DerefMut for Model<S> {
    fn deref_mut(&mut self) -> &mut Store {
        &mut self.store
    }
}

impl<S> fmt::Debug for Model<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.store.fmt(f)
    }
}
