//! Finding a member by instance equality, with a hash index once an aggregate is long.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Dynamic;
use super::aggregate::{Aggregate, Members};
use super::compare::{Equality, equal};
use super::dynamic::{Data, Tag};
use super::text::Text;
use crate::Logical;

/// An aggregate of more members than this gets an index.
const SHORT: usize = 16;
/// Up to this many strings are quicker to compare one by one than to index.
const FEW_TEXTS: usize = 64;
/// The hash of every value that may equal one that looks different.
const IRREGULAR: u64 = 0;
/// How far hashing looks into nested aggregates.
const DEEPEST: u32 = 2;

/// The positions of the members by their hashes, as lists that run from the last to the first.
#[derive(Default)]
pub(super) struct Index {
    last: FxHashMap<u64, u32>,
    previous: Vec<Option<u32>>,
}

fn hash(value: Dynamic<'_>, depth: u32) -> Option<u64> {
    let hasher = FxBuildHasher;
    Some(match value.data {
        Data::Logical(it) => hasher.hash_one((1u8, it)),
        // Adding zero takes the sign off a negative zero.
        Data::Integer(_) | Data::Real(_) => {
            hasher.hash_one((2u8, (value.real().known()? + 0.0).to_bits().swap_bytes()))
        }
        Data::Item(it) => hasher.hash_one((3u8, it)),
        Data::Instance(it) => hasher.hash_one((4u8, it.stored()?)),
        Data::Text(it) => it.with(|text| hasher.hash_one(text)),
        Data::Aggregate(it) if depth < DEEPEST && it.len() <= SHORT => {
            it.iter().try_fold(1u64, |sum, member| {
                Some(sum.wrapping_add(hash(member, depth + 1)?.rotate_left(7) | 1))
            })?
        }
        _ => return None,
    })
}

impl<'e> Aggregate<'e> {
    fn with_index<T>(self, access: impl FnOnce(&mut Index) -> T) -> T {
        let mut heap = self.cx.heap.borrow_mut();
        match self.members {
            Members::Stored { segment, start, .. } => {
                let address = std::ptr::from_ref(&segment.cells[start as usize]).addr();
                access(heap.stored_indexes.entry(address).or_default())
            }
            Members::Built { buffer, .. } => {
                access(heap.buffer(buffer).index.get_or_insert_default())
            }
        }
    }

    fn extend_index(self) {
        for position in self.with_index(|index| index.previous.len())..self.len() {
            let hash = hash(self.member(position), 0).unwrap_or(IRREGULAR);
            self.with_index(|index| {
                index
                    .previous
                    .push(index.last.insert(hash, position as u32))
            });
        }
    }

    /// [`find`](Self::find) for a string among a few strings, as when a rule collects names. It is
    /// `None` in any other case.
    #[inline]
    fn find_text(self, wanted: Dynamic<'e>) -> Option<Result<usize, Logical>> {
        let (
            Members::Built { buffer, .. },
            Data::Text(Text::Borrowed(text)),
            Tag::None | Tag::Declared(_),
            ..=FEW_TEXTS,
        ) = (self.members, wanted.data, wanted.tag, self.len())
        else {
            return None;
        };
        self.cx.spend(self.len.into());
        let mut heap = self.cx.heap.borrow_mut();
        for (position, member) in heap.buffer(buffer).members[..self.len()].iter().enumerate() {
            match member.data {
                Data::Text(Text::Borrowed(other)) if other == text => return Some(Ok(position)),
                Data::Text(Text::Borrowed(_)) => {}
                _ => return None,
            }
        }
        Some(Err(Logical::False))
    }

    /// The position of a member that is `wanted` and not `taken`; or else whether one might be.
    pub fn find(self, wanted: Dynamic<'e>, taken: &[bool]) -> Result<usize, Logical> {
        if taken.is_empty()
            && let Some(found) = self.find_text(wanted)
        {
            return found;
        }
        let mut doubt = Logical::False;
        let mut is_match = |position: usize| {
            let is_free = self.cx.step() && taken.get(position) != Some(&true);
            let same = if is_free {
                equal(self.member(position), wanted, Equality::Instance)
            } else {
                Logical::False
            };
            doubt = doubt | same;
            same.is_true()
        };
        // An aggregate that changes in place would need a new index after every change.
        let Some(hash) = (self.len() > SHORT && !self.is_exclusive())
            .then(|| hash(wanted, 0))
            .flatten()
        else {
            return (0..self.len()).find(|&it| is_match(it)).ok_or(doubt);
        };
        self.extend_index();
        for hash in [hash, IRREGULAR] {
            let mut next = self.with_index(|index| index.last.get(&hash).copied());
            while let Some(position) = next.map(|it| it as usize) {
                // The buffer may have grown for another aggregate.
                if position < self.len() && is_match(position) {
                    return Ok(position);
                }
                next = self.with_index(|index| index.previous[position]);
            }
        }
        Err(doubt)
    }
}

impl<'e> Dynamic<'e> {
    /// `self IN aggregate`
    pub fn is_in(self, aggregate: Self) -> Logical {
        match aggregate.aggregate() {
            Some(aggregate) if self.exists() => {
                aggregate.find(self, &[]).err().unwrap_or(Logical::True)
            }
            _ => Logical::Unknown,
        }
    }

    /// `self IN [a, b, c]`
    pub fn is_one_of<T: Copy + Into<Self>>(self, members: &[T]) -> Logical {
        let test = |found: Logical, &member: &T| found.or_else(|| self.is_same(member));
        members.iter().fold(Logical::False, test)
    }

    /// `VALUE_IN(self, value)`
    pub fn has_value(self, value: impl Into<Self>) -> Logical {
        let value = value.into();
        match self.aggregate() {
            Some(aggregate) if value.exists() => {
                aggregate.visit().fold(Logical::False, |found, member| {
                    found.or_else(|| member.equals(value))
                })
            }
            _ => Logical::Unknown,
        }
    }

    /// `VALUE_UNIQUE`
    pub fn has_unique_values(self) -> Logical {
        let Some(aggregate) = self.aggregate() else {
            return Logical::Unknown;
        };
        // Only values that can be equal share a bucket.
        let mut buckets: FxHashMap<u64, Vec<Self>> = FxHashMap::default();
        let mut unique = Logical::True;
        for member in aggregate.visit() {
            if !member.exists() {
                unique = Logical::Unknown;
                continue;
            }
            let bucket = buckets.entry(value_hash(member, 0)).or_default();
            for &earlier in bucket.iter().take_while(|_| aggregate.cx.step()) {
                unique = unique & member.differs_from(earlier);
            }
            if unique.is_false() {
                break;
            }
            bucket.push(member);
        }
        unique
    }
}

/// The same for values that are equal by value.
fn value_hash(value: Dynamic<'_>, depth: u32) -> u64 {
    let mix =
        |sum: u64, part| sum.wrapping_add(FxBuildHasher.hash_one(value_hash(part, depth + 1)));
    match value.data {
        Data::Instance(_) | Data::Aggregate(_) if depth >= DEEPEST => IRREGULAR,
        Data::Aggregate(it) => it.visit().fold(1, mix),
        Data::Instance(it) => {
            let layout = it.layout;
            (0..layout.slots.len() as u16)
                .map(|slot| it.slot(slot))
                .fold(2, mix)
        }
        _ => hash(value, 0).unwrap_or(IRREGULAR),
    }
}
