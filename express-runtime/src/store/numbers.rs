//! From the number after `#` to an index, and which number is next.

use std::collections::HashSet;
use std::collections::hash_map::HashMap;

use crate::{Error, ErrorKind, Result};

#[derive(Clone)]
pub(super) struct Numbers {
    /// For the small numbers, the index plus one; 0 where there is none.
    dense: Vec<u32>,
    sparse: HashMap<u64, u32>,
    /// No instance has, or had, a greater number.
    greatest: u64,
    /// Numbers that dangling references and unreadable records use. An insertion must not take them.
    reserved: HashSet<u64>,
}

impl Numbers {
    pub fn new(count: usize, greatest: u64) -> Self {
        // Exporters leave gaps, but a few huge numbers must not cost memory.
        let dense = greatest.saturating_add(1).min(16 * count as u64 + 1024);
        Self {
            dense: vec![0; dense as usize],
            sparse: HashMap::new(),
            greatest,
            reserved: HashSet::new(),
        }
    }

    #[inline]
    pub fn get(&self, number: u64) -> Option<u32> {
        match usize::try_from(number)
            .ok()
            .and_then(|at| self.dense.get(at))
        {
            Some(entry) => entry.checked_sub(1),
            None => self.sparse.get(&number).copied(),
        }
    }

    /// False if the number is taken.
    #[inline]
    pub fn insert(&mut self, number: u64, index: u32) -> bool {
        match usize::try_from(number)
            .ok()
            .and_then(|at| self.dense.get_mut(at))
        {
            Some(entry @ 0) => {
                *entry = index + 1;
                true
            }
            Some(_) => false,
            None => *self.sparse.entry(number).or_insert(index) == index,
        }
    }

    pub fn remove(&mut self, number: u64) {
        match usize::try_from(number)
            .ok()
            .and_then(|at| self.dense.get_mut(at))
        {
            Some(entry) => *entry = 0,
            None => drop(self.sparse.remove(&number)),
        }
    }

    pub fn reserve(&mut self, number: u64) {
        if number > self.greatest {
            self.reserved.insert(number);
        }
    }

    /// Whether no number was ever given out or reserved.
    pub fn is_unused(&self) -> bool {
        self.greatest == 0 && self.reserved.is_empty()
    }

    /// No instance has, or had, a greater number.
    pub fn greatest(&self) -> u64 {
        self.greatest
    }

    /// The number of the next insertion.
    pub fn next(&self) -> Result<u64> {
        let first = self.greatest.checked_add(1);
        let free = first.and_then(|it| (it..=u64::MAX).find(|it| !self.reserved.contains(it)));
        let message = "the model has used the greatest instance number";
        free.ok_or_else(|| Error::new(ErrorKind::Limit, message))
    }

    /// Uses up the number that [`next`](Self::next) names.
    pub fn give_out(&mut self) -> Result<u64> {
        let number = self.next()?;
        if number == self.dense.len() as u64 {
            self.dense.push(0);
        }
        self.greatest = number;
        Ok(number)
    }
}
