//! Copying one instance within its model.

use super::Store;
use crate::{AnyId, Error, ErrorKind, Id, OwnedValue, Result};

/// An [`AnyId`] or an [`Id`].
pub trait InstanceId: Copy + Into<AnyId> {
    /// The id of another instance of the same entity.
    #[doc(hidden)]
    fn of_copy(id: AnyId) -> Self;
}

impl InstanceId for AnyId {
    #[inline]
    fn of_copy(id: AnyId) -> Self {
        id
    }
}

impl<T> InstanceId for Id<T> {
    fn of_copy(id: AnyId) -> Self {
        Self::new(id)
    }
}

impl Store {
    /// Adds a copy of an instance. The copy is of the instance's own entity and has all its
    /// attributes, even if the id is typed as a supertype.
    ///
    /// It refers to the same instances as the original, and nothing refers to it. Where the schema's
    /// family has identifiers, such as IFC's GlobalId, the copy gets a new one.
    ///
    /// # Errors
    ///
    /// If the id is not valid, or the instance has a value that the schema does not allow.
    pub fn duplicate<I: InstanceId>(&mut self, id: I) -> Result<I> {
        self.duplicate_instance(id.into()).map(I::of_copy)
    }

    #[inline]
    fn duplicate_instance(&mut self, id: AnyId) -> Result<AnyId> {
        let original = self.instance(id)?;
        let refusal = format!("{original} cannot be copied");
        let layout = original.layout();
        if !layout.is_instantiable || original.values().len() > layout.slots.len() {
            let message = format!("{refusal}: its record does not match an entity of the schema");
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        let values = original
            .attributes()
            .map(|(_, value)| OwnedValue::from(value));
        let mut values = Vec::from_iter(values.enumerate());
        if let Some((slot, new)) = self
            .identifier_slot(original)
            .zip(self.conventions.new_identifier)
        {
            values[usize::from(slot)].1 = new().into();
        }
        self.insert_changes(original.layout_id(), values)
            .map_err(|error| Error::new(error.kind(), format!("{refusal}: {error}")))
    }
}
