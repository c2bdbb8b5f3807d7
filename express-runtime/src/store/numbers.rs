//! Finds an instance by the number after `#`, and hands out the next free number.

use std::collections::HashSet;
use std::collections::hash_map::HashMap;
use std::ops::RangeInclusive;

use crate::segment::Segment;
use crate::{Error, ErrorKind, Result, memory, parallel};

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
    /// Has room for so many numbers up to `greatest`, and holds none yet.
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

    /// The numbers of the records in the segments, whose `first` must be set. Of several records
    /// with one number the first counts; the indexes of the others are returned, in order.
    pub fn of(segments: &[&Segment]) -> (Self, Vec<u32>) {
        const MAX_TASKS: usize = 16;
        const MIN_TASK_LEN: usize = 1 << 19;

        let bounds = parallel::map(segments, |segment| {
            let numbers = segment.records.iter().map(|record| record.number);
            numbers.fold((u64::MAX, 0), |(least, most), it| {
                (least.min(it), most.max(it))
            })
        });
        let greatest = bounds.iter().map(|&(_, most)| most).max().unwrap_or(0);
        let count: usize = segments.iter().map(|segment| segment.records.len()).sum();
        let mut numbers = Self::new(count, greatest);
        let Self { dense, sparse, .. } = &mut numbers;
        let len = dense.len() as u64;
        // A file is mostly in the order of its numbers, so few segments have any in a given range.
        let within = |range: RangeInclusive<u64>, visit: &mut dyn FnMut(&Segment)| {
            let overlaps =
                |&(least, most): &(u64, u64)| least <= *range.end() && most >= *range.start();
            let segments = segments.iter().zip(&bounds).filter(|(_, it)| overlaps(it));
            segments.for_each(|(segment, _)| visit(segment));
        };

        let task_len = dense.len().div_ceil(MAX_TASKS).max(MIN_TASK_LEN);
        let parts = dense.chunks_mut(task_len).zip((0..).step_by(task_len));
        let mut tasks = Vec::from_iter(parts.map(|(part, start)| (part, start, Vec::new())));
        parallel::for_each_mut(&mut tasks, |(part, start, repeated)| {
            if greatest < len {
                memory::prepare(part);
            }
            within(*start..=*start + part.len() as u64 - 1, &mut |segment| {
                for (index, record) in (segment.first..).zip(&segment.records) {
                    let at = usize::try_from(record.number.wrapping_sub(*start));
                    match at.ok().and_then(|at| part.get_mut(at)) {
                        Some(entry @ 0) => *entry = index + 1,
                        Some(_) => repeated.push(index),
                        None => {}
                    }
                }
            });
        });
        let mut repeated = Vec::from_iter(tasks.into_iter().flat_map(|(.., repeated)| repeated));

        within(len..=u64::MAX, &mut |segment| {
            for (index, record) in (segment.first..).zip(&segment.records) {
                if record.number >= len && *sparse.entry(record.number).or_insert(index) != index {
                    repeated.push(index);
                }
            }
        });
        repeated.sort_unstable();
        (numbers, repeated)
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

    /// The index plus one for a small number that is in use, and else 0.
    #[inline]
    pub fn dense_entry(&self, number: u64) -> u32 {
        let entry = usize::try_from(number)
            .ok()
            .and_then(|at| self.dense.get(at));
        entry.copied().unwrap_or(0)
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

    /// The numbers of the next insertions.
    pub fn unused(&self) -> impl Iterator<Item = u64> {
        let above = (self.greatest..u64::MAX).map(|it| it + 1);
        above.filter(|it| !self.reserved.contains(it))
    }

    /// The number of the next insertion.
    pub fn next(&self) -> Result<u64> {
        let free = self.unused().next();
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
