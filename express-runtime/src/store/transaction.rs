//! Several edits that happen all together or not at all.
//!
//! While a transaction is open, each change of the store notes how to undo it. So a transaction
//! costs as much as its edits, however large the model is.

use super::Store;
use crate::layout::LayoutId;
use crate::part21::HeaderSection;
use crate::segment::{Rank, Segment};

/// What the open transactions have done.
#[derive(Default)]
pub(super) struct Journal {
    open: usize,
    undos: Vec<Undo>,
}

/// One change, with what is needed to take it back. Numbers are indexes of instances.
pub(super) enum Undo {
    Inserted(u32),
    Removed(u32, LayoutId),
    /// The record left the segment at this position for one of its own.
    Moved(u32, u32),
    /// The record had this segment of its own.
    Replaced(Box<Segment>),
    Toggled {
        index: u32,
        position: usize,
        rank: Rank,
        member: u32,
    },
    /// A record of the source was changed for the first time.
    Touched(u32),
    Header(Box<HeaderSection>),
}

impl Journal {
    pub fn note(&mut self, undo: Undo) {
        if self.open > 0 {
            self.undos.push(undo);
        }
    }
}

/// A copy of a store is outside the transactions of the original.
impl Clone for Journal {
    #[inline]
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Store {
    /// Runs several edits as one. If `edit` fails or panics, the store is again as it was before,
    /// and saves to the same bytes. Transactions may be nested.
    ///
    /// The id of an instance that a failed transaction added is that of a removed instance.
    ///
    /// # Errors
    ///
    /// Those of `edit`.
    pub fn transaction<T, E>(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        transaction(self, |store| store, edit)
    }

    #[inline]
    fn undo_since(&mut self, start: usize) {
        // Undoing is done by edits, which must not be noted in turn.
        let mut journal = std::mem::take(&mut self.journal);
        while journal.undos.len() > start
            && let Some(undo) = journal.undos.pop()
        {
            self.undo(undo);
        }
        self.journal = journal;
    }

    #[inline]
    fn undo(&mut self, undo: Undo) {
        match undo {
            Undo::Inserted(index) => self.discard(&[index]),
            Undo::Removed(index, layout) => {
                self.numbers.insert(self.record(index).1.number, index);
                self.len += 1;
                self.reindexed(index, |store| store.layout_of[index as usize] = layout);
            }
            Undo::Moved(index, from) => self.reindexed(index, |store| {
                let own = std::mem::replace(&mut store.segment_of[index as usize], from);
                store.segments[own as usize] = Segment::default();
            }),
            Undo::Replaced(segment) => self.reindexed(segment.first, |store| {
                let own = store.segment_of[segment.first as usize];
                store.segments[own as usize] = *segment;
            }),
            Undo::Toggled {
                index,
                position,
                rank,
                member,
            } => self.toggle_member(index, position, rank, member),
            Undo::Touched(index) => self.touched.remove(index),
            Undo::Header(header) => self.file.header = *header,
        }
    }
}

/// [`Store::transaction`] for a type that wraps a store, which `store_of` finds in it.
///
/// # Errors
///
/// Those of `edit`.
pub fn transaction<M, T, E>(
    owner: &mut M,
    store_of: fn(&mut M) -> &mut Store,
    edit: impl FnOnce(&mut M) -> Result<T, E>,
) -> Result<T, E> {
    let journal = &mut store_of(owner).journal;
    journal.open += 1;
    let mut open = Open {
        depth: journal.open,
        start: journal.undos.len(),
        is_kept: false,
        owner,
        store_of,
    };
    let result = edit(open.owner);
    open.is_kept = result.is_ok();
    result
}

/// Ends a transaction when it is dropped, so also at a panic.
struct Open<'a, M> {
    owner: &'a mut M,
    store_of: fn(&mut M) -> &mut Store,
    depth: usize,
    start: usize,
    is_kept: bool,
}

impl<M> Drop for Open<'_, M> {
    fn drop(&mut self) {
        let store = (self.store_of)(self.owner);
        // The edit may have put another store in its place.
        if store.journal.open != self.depth {
            return;
        }
        if !self.is_kept {
            store.undo_since(self.start);
        }
        store.journal.open -= 1;
        if store.journal.open == 0 {
            store.journal = Journal::default();
        }
    }
}
