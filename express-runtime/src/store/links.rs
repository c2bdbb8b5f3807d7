//! Who refers to whom.
//!
//! Inverse attributes follow few of a model's references, so they have a small index of their own.
//! The index of all references is built only for removal, `referrers` and `USEDIN`.

use std::collections::{BTreeSet, btree_set};
use std::slice;

use rustc_hash::FxHashMap;

use super::Store;
use crate::layout::LayoutId;
use crate::reflect::AttributeInfo;
use crate::tables::{AttributeId, AttributeKind};
use crate::{Instance, parallel};

/// The attribute of a link from an unknown entity, or from a surplus value.
const NO_ATTRIBUTE: AttributeId = AttributeId(u16::MAX);

/// The references from one attribute of one instance to one target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link {
    /// The attribute's first declaration.
    pub attribute: AttributeId,
    pub referrer: u32,
    /// How often the value names the target; at least 1.
    pub count: u16,
}

pub(super) struct LinkIndex {
    /// By attribute, whether it is indexed; `None` if all are.
    indexed: Option<Vec<bool>>,
    /// By target, where its links start. Each target's are sorted.
    starts: Vec<u32>,
    links: Vec<Link>,
    /// The links of the targets that edits changed.
    changed: FxHashMap<u32, BTreeSet<Link>>,
}

/// The links to one target, by attribute and then in file order.
#[derive(Clone)]
pub(crate) enum Links<'m> {
    Loaded(slice::Iter<'m, Link>),
    Changed(btree_set::Range<'m, Link>),
}

impl Links<'_> {
    #[inline]
    pub fn empty() -> Self {
        Self::Loaded([].iter())
    }
}

impl Iterator for Links<'_> {
    type Item = Link;

    #[inline]
    fn next(&mut self) -> Option<Link> {
        match self {
            Self::Loaded(links) => links.next().copied(),
            Self::Changed(links) => links.next().copied(),
        }
    }
}

impl LinkIndex {
    fn build(store: &Store, indexed: Option<Vec<bool>>) -> Self {
        let mut index = Self {
            indexed,
            starts: Vec::new(),
            links: Vec::new(),
            changed: FxHashMap::default(),
        };
        let parts = parallel::map(&store.parts(), |part| {
            let mut links = Vec::new();
            // Most entities have no indexed attribute, which is found out once for each layout.
            let mut is_linked = vec![None; store.layouts.id_bound()];
            for instance in store.instances_in(part.clone()) {
                let known = is_linked.get_mut(usize::from(instance.layout_id().0));
                if known.is_none_or(|it| *it.get_or_insert_with(|| index.may_link(instance))) {
                    index.collect(instance, &mut links);
                }
            }
            links
        });
        // A counting sort. Each entry is the end of its target's links, and then counts down to the start.
        let mut starts = vec![0_u32; store.all_indexes().len() + 1];
        parts
            .iter()
            .flatten()
            .for_each(|&(target, _)| starts[target as usize] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut links = vec![
            Link {
                attribute: NO_ATTRIBUTE,
                referrer: 0,
                count: 0
            };
            total as usize
        ];
        for (target, link) in parts.into_iter().flatten().rev() {
            starts[target as usize] -= 1;
            links[starts[target as usize] as usize] = link;
        }
        for row in starts.windows(2).filter(|row| row[1] - row[0] > 1) {
            links[row[0] as usize..row[1] as usize].sort_unstable();
        }
        (index.starts, index.links) = (starts, links);
        index
    }

    #[inline]
    fn is_indexed(&self, attribute: AttributeId) -> bool {
        let indexed = self.indexed.as_ref();
        indexed.is_none_or(|indexed| indexed.get(usize::from(attribute.0)) == Some(&true))
    }

    fn may_link(&self, instance: Instance<'_>) -> bool {
        let mut slots = instance.layout().slots.iter();
        self.indexed.is_none() || slots.any(|slot| self.is_indexed(slot.first))
    }

    /// Appends the instance's links, each with its target.
    #[inline]
    fn collect(&self, instance: Instance<'_>, links: &mut Vec<(u32, Link)>) {
        let (slots, referrer) = (&instance.layout().slots, instance.index());
        let is_indexed = |attribute| self.is_indexed(attribute);
        let (start, (segment, cells)) = (links.len(), instance.cells());
        for (position, &cell) in cells.iter().enumerate() {
            let attribute = slots.get(position).map_or(NO_ATTRIBUTE, |slot| slot.first);
            if is_indexed(attribute) {
                segment.visit_references(cell, &mut |target| {
                    links.push((
                        target,
                        Link {
                            attribute,
                            referrer,
                            count: 1,
                        },
                    ))
                });
            }
        }
        merge_repeats(links, start);
    }

    #[inline]
    fn loaded_row(&self, target: u32) -> &[Link] {
        match self.starts.get(target as usize..target as usize + 2) {
            Some(&[start, end]) => &self.links[start as usize..end as usize],
            _ => &[],
        }
    }

    /// The links to a target, through one attribute or all.
    #[inline]
    fn links(&self, target: u32, through: Option<AttributeId>) -> Links<'_> {
        let (low, high) = through.map_or((AttributeId(0), NO_ATTRIBUTE), |only| (only, only));
        if !self.changed.is_empty()
            && let Some(row) = self.changed.get(&target)
        {
            let first = Link {
                attribute: low,
                referrer: 0,
                count: 0,
            };
            return Links::Changed(row.range(
                first..Link {
                    attribute: high,
                    referrer: u32::MAX,
                    count: 0,
                },
            ));
        }
        let row = self.loaded_row(target);
        if through.is_none() {
            return Links::Loaded(row.iter());
        }
        let row = &row[row.partition_point(|link| link.attribute < low)..];
        Links::Loaded(row[..row.partition_point(|link| link.attribute <= high)].iter())
    }

    fn changed_row(&mut self, target: u32) -> &mut BTreeSet<Link> {
        let loaded = (!self.changed.contains_key(&target))
            .then(|| self.loaded_row(target).iter().copied().collect());
        self.changed
            .entry(target)
            .or_insert_with(|| loaded.unwrap_or_default())
    }

    /// Both are the sorted links of one instance.
    fn update(&mut self, old: &[(u32, Link)], new: &[(u32, Link)]) {
        for (target, link) in old.iter().filter(|link| new.binary_search(link).is_err()) {
            self.changed_row(*target).remove(link);
        }
        for (target, link) in new.iter().filter(|link| old.binary_search(link).is_err()) {
            self.changed_row(*target).insert(*link);
        }
    }
}

/// Sorts the links from `start` on, and turns repeats into counts.
fn merge_repeats(links: &mut Vec<(u32, Link)>, start: usize) {
    if links[start..].is_sorted_by(|a, b| a < b) {
        return;
    }
    links[start..].sort_unstable();
    let mut last = start;
    for at in start + 1..links.len() {
        if (links[at].0, links[at].1.attribute) == (links[last].0, links[last].1.attribute) {
            links[last].1.count = links[last].1.count.saturating_add(1);
        } else {
            last += 1;
            links[last] = links[at];
        }
    }
    links.truncate(last + 1);
}

/// The links of some instances, in each index that is built.
pub(super) type OutgoingLinks = [Vec<(u32, Link)>; 2];

impl Store {
    /// Call this before threads read inverses, or all but one would wait while it is built.
    #[inline]
    pub(crate) fn prepare_inverses(&self) {
        self.inverse_index();
    }

    #[inline]
    fn inverse_index(&self) -> &LinkIndex {
        parallel::once(&self.inverse_links, || {
            let mut indexed = vec![false; self.tables().attributes.len()];
            for attribute in self.tables().attributes {
                if let AttributeKind::Inverse(forward) = attribute.kind {
                    indexed[usize::from(forward.0)] = true;
                }
            }
            LinkIndex::build(self, Some(indexed))
        })
    }

    fn full_index(&self) -> &LinkIndex {
        parallel::once(&self.all_links, || LinkIndex::build(self, None))
    }

    /// The links through an attribute that some inverse attribute is for.
    #[inline]
    pub(crate) fn inverse_links(&self, target: u32, forward: AttributeId) -> Links<'_> {
        self.inverse_index().links(target, Some(forward))
    }

    /// Whether any inverse attribute of the instance may have a member.
    #[inline]
    pub(crate) fn has_inverse_links(&self, target: u32) -> bool {
        let index = self.inverse_index();
        !index.loaded_row(target).is_empty() || index.changed.contains_key(&target)
    }

    /// The links through any attribute's first declaration.
    pub(crate) fn links_through(&self, target: u32, attribute: AttributeId) -> Links<'_> {
        let small = self.inverse_index();
        if small.is_indexed(attribute) {
            return small.links(target, Some(attribute));
        }
        self.full_index().links(target, Some(attribute))
    }

    /// All links. Those from unknown entities and surplus values have an id that no attribute has.
    pub(crate) fn links_to(&self, target: u32) -> Links<'_> {
        self.full_index().links(target, None)
    }

    pub(super) fn outgoing_links(&self, indexes: &[u32]) -> OutgoingLinks {
        [&self.inverse_links, &self.all_links].map(|built| {
            let mut links = Vec::new();
            if let Some(built) = built.get() {
                let instances = indexes.iter().filter_map(|&index| self.live(index));
                instances.for_each(|instance| built.collect(instance, &mut links));
            }
            links
        })
    }

    /// Brings the indexes up to date with an instance that had the links `old`.
    pub(super) fn relink(&mut self, index: u32, old: &OutgoingLinks) {
        let new = self.outgoing_links(&[index]);
        for (at, built) in [&mut self.inverse_links, &mut self.all_links]
            .into_iter()
            .enumerate()
        {
            if let Some(built) = built.get_mut() {
                built.update(&old[at], &new[at]);
            }
        }
    }

    /// Drops the links of instances that were removed. Those to other removed instances stay: nobody
    /// asks for them, and they are right again if the removal is undone.
    pub(super) fn unlink(&mut self, old: &OutgoingLinks) {
        let indexes = [&mut self.inverse_links, &mut self.all_links];
        for (built, links) in indexes.into_iter().zip(old) {
            let Some(built) = built.get_mut() else {
                continue;
            };
            for (target, link) in links {
                if self.layout_of[*target as usize] != LayoutId::GONE {
                    built.changed_row(*target).remove(link);
                }
            }
        }
    }

    /// Brings the indexes up to date with an attribute that now names a target more or less often.
    pub(super) fn recount_link(
        &mut self,
        referrer: u32,
        attribute: AttributeId,
        target: u32,
        before_and_after: [usize; 2],
    ) {
        let [before, after] = before_and_after.map(|count| {
            let link = Link {
                attribute,
                referrer,
                count: count.try_into().unwrap_or(u16::MAX),
            };
            (count > 0).then_some((target, link))
        });
        let indexes = [&mut self.inverse_links, &mut self.all_links];
        for built in indexes.into_iter().filter_map(|it| it.get_mut()) {
            if built.is_indexed(attribute) {
                built.update(before.as_slice(), after.as_slice());
            }
        }
    }
}

impl<'m> Instance<'m> {
    /// Each instance that refers to it, with the first declaration of the attribute that does so.
    /// The attribute is `None` for an unknown entity or a surplus value.
    ///
    /// Unlike [`referrers`](Self::referrers), this finds them one by one, ordered by attribute.
    pub fn uses(&self) -> impl Iterator<Item = (Instance<'m>, Option<AttributeInfo>)> + use<'m> {
        let store = self.store();
        store.links_to(self.index()).map(move |link| {
            let attribute = Some(link.attribute).filter(|&it| it != NO_ATTRIBUTE);
            let attribute = attribute.map(|it| AttributeInfo::new(store.tables(), it));
            (Instance::at(store, link.referrer), attribute)
        })
    }
}
