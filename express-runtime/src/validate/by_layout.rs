//! What validation works out once for each layout, and then shares between its threads.

use std::sync::OnceLock;

use crate::{Instance, Store};

pub(super) struct ByLayout<T>(Box<[OnceLock<Box<T>>]>);

impl<T> ByLayout<T> {
    pub fn new(store: &Store) -> Self {
        Self(
            (0..store.layouts.id_bound())
                .map(|_| OnceLock::new())
                .collect(),
        )
    }

    /// The value for the instance's layout; `None` for an instance of an unknown entity.
    #[inline]
    pub fn get(&self, instance: Instance<'_>, make: impl FnOnce() -> T) -> Option<&T> {
        let cell = self.0.get(usize::from(instance.layout_id().0))?;
        Some(cell.get_or_init(|| Box::new(make())))
    }
}
