//! A long aggregate of references, held so that one member can be added or removed cheaply.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use super::{Cell, Run, Segment};

/// Sorts the members of a [`MemberList`]. Ranks have gaps where members were removed.
pub(crate) type Rank = u64;

/// The members are indexes of instances.
#[derive(Default)]
pub(crate) struct MemberList {
    by_rank: BTreeMap<Rank, u32>,
    by_member: BTreeSet<(u32, Rank)>,
    /// The members as a run of cells, built when they are first read after a change.
    cells: OnceLock<Segment>,
}

impl MemberList {
    pub fn len(&self) -> usize {
        self.by_rank.len()
    }

    /// The members in order.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.by_rank.values().copied()
    }

    /// The rank of each place that holds the member.
    #[inline]
    pub fn ranks_of(&self, member: u32) -> impl Iterator<Item = Rank> {
        let places = self.by_member.range((member, 0)..=(member, Rank::MAX));
        places.map(|&(_, rank)| rank)
    }

    /// The rank that puts a member last.
    #[inline]
    pub fn next_rank(&self) -> Rank {
        self.by_rank.keys().next_back().map_or(0, |last| last + 1)
    }

    /// Puts the member at a free rank, or takes it from there if it has that rank.
    #[inline]
    pub fn toggle(&mut self, rank: Rank, member: u32) {
        self.cells.take();
        if self.by_member.insert((member, rank)) {
            self.by_rank.insert(rank, member);
        } else {
            self.by_member.remove(&(member, rank));
            self.by_rank.remove(&rank);
        }
    }

    /// The members in the form that every other aggregate has.
    pub fn as_run(&self) -> (&Segment, Run) {
        let segment = self.cells.get_or_init(|| Segment {
            cells: self.iter().map(Cell::reference).collect(),
            ..Segment::default()
        });
        (segment, Run::between(0, self.len()))
    }
}

impl Clone for MemberList {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            by_rank: self.by_rank.clone(),
            by_member: self.by_member.clone(),
            cells: OnceLock::new(),
        }
    }
}

impl FromIterator<u32> for MemberList {
    #[inline]
    fn from_iter<I: IntoIterator<Item = u32>>(members: I) -> Self {
        let by_rank = BTreeMap::from_iter((0..).zip(members));
        Self {
            by_member: by_rank.iter().map(|(&rank, &it)| (it, rank)).collect(),
            by_rank,
            cells: OnceLock::new(),
        }
    }
}
