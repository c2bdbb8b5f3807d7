//! Sets of instances that stay quick when they hold millions.

use rustc_hash::FxHashMap;

use crate::Instance;

/// A set of instances, for a walk through a large model.
///
/// It takes about one bit for each, since what belongs together mostly lies together in a file. So
/// it stays in the processor's cache where a `HashSet` would not.
#[derive(Clone, Debug, Default)]
pub struct InstanceSet {
    /// By the tag of a model. There is rarely more than one.
    models: Vec<(u64, IndexSet)>,
}

impl InstanceSet {
    /// Adds the instance, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, instance: &Instance<'_>) -> bool {
        let position = self.position(instance).unwrap_or_else(|| {
            (self.models).push((instance.store().model, IndexSet::default()));
            self.models.len() - 1
        });
        self.models[position].1.insert(instance.index())
    }

    /// Whether the set has the instance.
    #[inline]
    pub fn contains(&self, instance: &Instance<'_>) -> bool {
        (self.position(instance)).is_some_and(|at| self.models[at].1.contains(instance.index()))
    }

    #[inline]
    fn position(&self, instance: &Instance<'_>) -> Option<usize> {
        (self.models.iter()).position(|(model, _)| *model == instance.store().model)
    }
}

/// Indexes of one store, in blocks of 64 bits. No block is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct IndexSet(FxHashMap<u32, u64>);

impl IndexSet {
    /// Adds the index, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, index: u32) -> bool {
        let (bits, bit) = (self.0.entry(index / 64).or_default(), 1 << (index % 64));
        let is_new = *bits & bit == 0;
        *bits |= bit;
        is_new
    }

    #[inline]
    pub fn contains(&self, index: u32) -> bool {
        let block = self.0.get(&(index / 64));
        block.is_some_and(|bits| bits >> (index % 64) & 1 == 1)
    }

    pub fn remove(&mut self, index: u32) {
        let others = self.0.remove(&(index / 64)).unwrap_or(0) & !(1 << (index % 64));
        self.0.extend((others != 0).then_some((index / 64, others)));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In rising order.
    pub fn iter(&self) -> impl Iterator<Item = u32> + use<> {
        let mut blocks = Vec::from_iter(self.0.iter().map(|(&block, &bits)| (block, bits)));
        tiny_sort::stable::sort(&mut blocks);
        blocks.into_iter().flat_map(|(block, bits)| {
            let set = (0..64).filter(move |bit| bits >> bit & 1 == 1);
            set.map(move |bit| block * 64 + bit)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::IndexSet;

    #[test]
    fn indexes_come_back_in_order_and_can_all_be_removed() {
        let (mut set, indexes) = (IndexSet::default(), [0, 63, 64, 9000, u32::MAX]);
        assert!(indexes.iter().rev().all(|&index| set.insert(index)));
        assert!(!set.insert(63) && set.contains(64) && !set.contains(65));
        assert_eq!(Vec::from_iter(set.iter()), indexes);
        set.remove(0);
        assert_eq!(Vec::from_iter(set.iter()), indexes[1..]);
        indexes.into_iter().for_each(|index| set.remove(index));
        assert!(set.is_empty());
    }
}
