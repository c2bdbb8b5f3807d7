//! Cloning a store, and which ids the clone shares with its original.

use std::sync::OnceLock;

use super::Store;
use super::assemble::new_model_tag;

/// An independent copy. The ids of the instances that exist now are valid in both. The id of an
/// instance that is inserted later is valid only in the one that it was inserted into.
impl Clone for Store {
    #[inline]
    fn clone(&self) -> Self {
        let mut inherited = self.inherited.clone();
        let greatest = self.numbers.greatest();
        if inherited.last().is_none_or(|&(_, last)| last < greatest) {
            inherited.push((self.model, greatest));
        }
        Self {
            file: self.file.clone(),
            layouts: self.layouts.clone(),
            conventions: self.conventions,
            model: new_model_tag(),
            inherited,
            saver: self.saver.clone(),
            kept_placeholders: self.kept_placeholders.clone(),
            segments: self.segments.clone(),
            loaded_segments: self.loaded_segments,
            loaded: self.loaded,
            segment_of: self.segment_of.clone(),
            layout_of: self.layout_of.clone(),
            tail: self.tail,
            len: self.len,
            numbers: self.numbers.clone(),
            touched: self.touched.clone(),
            shadowed: self.shadowed.clone(),
            identifier: self.identifier,
            identifiers: OnceLock::new(),
            inverse_links: OnceLock::new(),
            all_links: OnceLock::new(),
            journal: self.journal.clone(),
            computed: Default::default(),
        }
    }
}

impl Store {
    /// The `model` in the id of that instance number: the tag of the store that gave it out.
    #[inline]
    pub(super) fn tag_of(&self, number: u64) -> u64 {
        let position = self
            .inherited
            .partition_point(|&(_, greatest)| greatest < number);
        self.inherited
            .get(position)
            .map_or(self.model, |&(tag, _)| tag)
    }
}
