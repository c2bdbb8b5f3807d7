//! An id that can be kept outside the program, and still knows its model.

use super::Store;
use crate::{Error, ErrorKind, Instance, Result};

/// Names an instance in a form that can be stored with serde, and used after the file is saved and
/// opened again. Unlike a deserialized [`AnyId`](crate::AnyId), it is refused by an unrelated model.
///
/// It recognises its model by the number and identifier (in IFC, the GlobalId) of the instance. For
/// an instance without an identifier it takes those of another instance, which must then still
/// exist. In a model without any identifiers it takes the instance's values, which must then stay
/// the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct StoredId {
    number: u64,
    entity: String,
    /// The number of the instance by which the model is recognised.
    witness: u64,
    /// What [`mark`] gives for the witness.
    mark: String,
}

/// The instance's identifier, or else a hash of its values that is the same in every build.
#[inline]
fn mark(instance: Instance<'_>) -> String {
    if let Some(identifier) = instance.store().identifier_of(instance) {
        return identifier.to_owned();
    }
    let text = crate::Value::List(instance.values()).to_string();
    let fnv = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
    format!("{:016x}", text.bytes().fold(0xCBF2_9CE4_8422_2325, fnv))
}

impl Instance<'_> {
    /// An id to keep beyond this run of the program. [`Store::by_stored_id`] finds it again.
    #[inline]
    pub fn stored_id(&self) -> StoredId {
        let store = self.store();
        let witness = match store.identifier_of(*self) {
            Some(_) => *self,
            None => {
                let first = store.identifiers().first();
                first.map_or(*self, |&(_, index)| Instance::at(store, index))
            }
        };
        StoredId {
            number: self.number(),
            entity: self.entity_name().to_owned(),
            witness: witness.number(),
            mark: mark(witness),
        }
    }
}

impl Store {
    /// The instance that [`Instance::stored_id`] was called on, in this model or in one that was read
    /// from the same file or a later save of it.
    ///
    /// # Errors
    ///
    /// If the id is of another model, or the instance was removed.
    #[inline]
    pub fn by_stored_id(&self, id: &StoredId) -> Result<Instance<'_>> {
        let is_ours = self
            .by_number(id.witness)
            .is_some_and(|it| mark(it) == id.mark);
        let instance = self.by_number(id.number);
        instance
            .filter(|it| is_ours && it.entity_name() == id.entity)
            .ok_or_else(|| {
                let message = format!("the id #{} is of another model, or was removed", id.number);
                Error::new(ErrorKind::InvalidId, message)
            })
    }
}
