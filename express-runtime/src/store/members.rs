//! Adding a reference to an aggregate, and removing one.
//!
//! A short aggregate is rewritten like any other value. A long one becomes a [`MemberList`] at its
//! first such edit. The stored text of its record then has `()` in its place, and the members are
//! written out only when the record's text is asked for.

use std::borrow::Cow;
use std::io::Write;

use super::Store;
use super::remove::prune;
use super::transaction::Undo;
use crate::layout::{Access, Slot};
use crate::part21::Parser;
use crate::segment::{Content, MemberList, Rank, Rare, Segment};
use crate::tables::{Aggregate, AggregateKind, Type};
use crate::{AnyId, AttributeKey, Error, ErrorKind, Instance, OwnedValue, Result, Value};

/// From this many members on, an aggregate is edited as a [`MemberList`].
const LONG: usize = 32;

impl Store {
    /// Adds an instance at the end of an aggregate attribute, which may be unset. A `SET` or a
    /// `UNIQUE` list that has the instance already stays as it is.
    ///
    /// The time that it takes does not depend on the aggregate's length, except at the first such
    /// edit, and when the aggregate has a member that does not fit.
    ///
    /// # Errors
    ///
    /// If an id is stale or of another model, the attribute is no `SET`, `BAG` or `LIST`, or the
    /// instance is not of the type of its members. Bounds and rules are left to validation.
    pub fn add_member(
        &mut self,
        id: impl Into<AnyId>,
        attribute: impl AttributeKey,
        member: impl Into<AnyId>,
    ) -> Result<()> {
        let owner = self.instance(id)?;
        let position = position_of(owner, attribute)?;
        self.add_member_at(owner.index(), position, member.into())
    }

    /// Removes an instance from an aggregate attribute, and says whether it was there. The other
    /// members keep their order. An optional aggregate that is left empty becomes unset.
    ///
    /// It takes as long as [`add_member`](Self::add_member).
    ///
    /// # Errors
    ///
    /// If an id is stale or of another model, or the attribute is no `SET`, `BAG` or `LIST`.
    pub fn remove_member(
        &mut self,
        id: impl Into<AnyId>,
        attribute: impl AttributeKey,
        member: impl Into<AnyId>,
    ) -> Result<bool> {
        let owner = self.instance(id)?;
        let position = position_of(owner, attribute)?;
        self.remove_member_at(owner.index(), position, member.into())
    }

    #[inline]
    fn add_member_at(&mut self, index: u32, position: usize, member: AnyId) -> Result<()> {
        let (owner, member) = (Instance::at(self, index), self.instance(member)?);
        let (slot, aggregate) = aggregate_at(owner, position)?;
        if !self.may_hold(slot, member) {
            return Err(refusal(owner, slot, &format!("cannot hold {member}")));
        }
        let is_distinct = aggregate.kind == AggregateKind::Set || aggregate.unique;
        if is_distinct && holds(owner, position, member) {
            return Ok(());
        }
        let (member, id) = (member.index(), member.id());
        if let Some(list) = self.long_list(index, position)? {
            let rank = list.next_rank();
            self.toggle_member(index, position, rank, member);
            return Ok(());
        }
        let members = Instance::at(self, index).slot(position as u16).as_list();
        let members = members.into_iter().flatten().map(OwnedValue::from);
        self.rewrite(index, &[(position, members.chain([id.into()]).collect())])
    }

    #[inline]
    fn remove_member_at(&mut self, index: u32, position: usize, member: AnyId) -> Result<bool> {
        let (owner, member) = (Instance::at(self, index), self.instance(member)?);
        aggregate_at(owner, position)?;
        if !holds(owner, position, member) {
            return Ok(false);
        }
        let (member, id) = (member.index(), member.id());
        if !self.remove_from_long_list(index, position, member)? {
            let owner = Instance::at(self, index);
            let mut value = owner.slot(position as u16).into();
            let slot = owner.layout().slots.get(position);
            prune(&mut value, slot, &mut |other| {
                (other != id).then_some(other)
            });
            self.rewrite(index, &[(position, value)])?;
        }
        Ok(true)
    }

    /// False, with the member still there, if the record has to be rewritten instead.
    #[inline]
    pub(super) fn remove_from_long_list(
        &mut self,
        index: u32,
        position: usize,
        member: u32,
    ) -> Result<bool> {
        let Some(list) = self.long_list(index, position)? else {
            return Ok(false);
        };
        let ranks = Vec::from_iter(list.ranks_of(member));
        if ranks.len() == list.len() {
            return Ok(false);
        }
        for rank in ranks {
            self.toggle_member(index, position, rank, member);
        }
        Ok(true)
    }

    /// Adds the member at the rank, or removes it from there. So it is its own undoing.
    #[inline]
    pub(super) fn toggle_member(&mut self, index: u32, position: usize, rank: Rank, member: u32) {
        let owner = Instance::at(self, index);
        let attribute = owner.layout().slots[position].first;
        let cell = owner.cell(position as u16).1;
        let segment = &mut self.segments[self.segment_of[index as usize] as usize];
        let list = segment.member_list_mut(cell);
        let list = list.expect("members are toggled in long lists only");
        let before = list.ranks_of(member).count();
        list.toggle(rank, member);
        let after = list.ranks_of(member).count();
        self.recount_link(index, attribute, member, [before, after]);
        self.computed.clear();
        self.journal.note(Undo::Toggled {
            index,
            position,
            rank,
            member,
        });
    }

    /// The aggregate as a [`MemberList`], if it is long and can be one.
    #[inline]
    fn long_list(&mut self, index: u32, position: usize) -> Result<Option<&MemberList>> {
        let owner = Instance::at(self, index);
        if member_list(owner, position).is_none() && long_references(owner, position).is_some() {
            self.make_member_lists(index)?;
        }
        let list = member_list(Instance::at(self, index), position);
        Ok(list.filter(|list| list.len() >= LONG))
    }

    /// All long aggregates of the record change form at once, or edits of two would undo each other.
    #[inline]
    fn make_member_lists(&mut self, index: u32) -> Result<()> {
        let owner = Instance::at(self, index);
        let lists = (0..owner.layout().slots.len())
            .filter_map(|position| Some((position, long_references(owner, position)?.collect())));
        let lists: Vec<(usize, MemberList)> = lists.collect();
        let emptied = lists.iter().map(|&(at, _)| (at, OwnedValue::List(vec![])));
        let text = self.changed_text(index, &Vec::from_iter(emptied), true)?;
        if self.value_spans(&text).is_none() {
            return Ok(());
        }
        let mut segment = self.prepare(index, &text, std::iter::empty())?;
        for (position, list) in lists {
            let at = segment.records[0].cells as usize + position;
            segment.cells[at] = segment.push_rare(Rare::Members(Box::new(list)));
        }
        self.commit(segment);
        Ok(())
    }

    /// The stored text of a record, with the members of its [`MemberList`]s written in.
    pub(super) fn with_member_lists<'t>(&self, index: u32, stored: &'t [u8]) -> Cow<'t, [u8]> {
        let (segment, cells) = Instance::at(self, index).cells();
        if !cells.iter().any(|&it| segment.member_list(it).is_some()) {
            return stored.into();
        }
        let spans = self.value_spans(stored);
        let (spans, _) = spans.expect("checked when the lists were made");
        let lists = spans.iter().zip(cells);
        let lists = lists.filter_map(|(span, &cell)| Some((span, segment.member_list(cell)?)));
        let mut lists = Vec::from_iter(lists);
        tiny_sort::stable::sort_by_key(&mut lists, |(span, _)| span.start);
        let (mut text, mut done) = (Vec::new(), 0);
        for (span, list) in lists {
            text.extend_from_slice(&stored[done..=span.start]);
            done = span.start + 1;
            for (at, member) in list.iter().enumerate() {
                let (comma, number) =
                    (if at == 0 { "" } else { "," }, self.record(member).1.number);
                write!(text, "{comma}#{number}").expect("a vector takes every write");
            }
        }
        text.extend_from_slice(&stored[done..]);
        text.into()
    }

    /// Where each value is in a record's text, and where its closing bracket is.
    pub(crate) fn value_spans(&self, text: &[u8]) -> Option<(Vec<std::ops::Range<usize>>, usize)> {
        let mut scratch = Segment::default();
        Parser::new(text, &mut scratch, &self.layouts, self.file.decoding).value_spans()
    }

    #[inline]
    fn may_hold(&self, slot: &Slot, member: Instance<'_>) -> bool {
        let takes = |ty: &Type| match ty {
            Type::Aggregate(aggregate) => match self.tables().underlying(aggregate.member) {
                Type::Entity(entity) => member.is(entity),
                Type::Named(select) => member.layout().in_select(select),
                other => matches!(other, Type::Generic),
            },
            _ => false,
        };
        takes(&slot.ty) && slot.also.iter().all(takes)
    }
}

impl Instance<'_> {
    /// How many members an aggregate attribute has; 0 if it holds no aggregate. Unlike reading the
    /// aggregate, this is quick right after [`Store::add_member`] or [`Store::remove_member`] too.
    pub fn member_count(&self, attribute: impl AttributeKey) -> usize {
        position_of(*self, attribute).map_or(0, |position| match member_list(*self, position) {
            Some(list) => list.len(),
            None => self
                .slot(position as u16)
                .as_list()
                .map_or(0, |it| it.len()),
        })
    }
}

fn position_of(owner: Instance<'_>, attribute: impl AttributeKey) -> Result<usize> {
    match attribute.resolve(owner).map(|id| owner.layout().access(id)) {
        Some(Access::Slot(position)) => Ok(position.into()),
        _ => {
            let message = format!("{owner} has no such explicit attribute");
            Err(Error::new(ErrorKind::InvalidValue, message))
        }
    }
}

#[inline]
fn aggregate_at(owner: Instance<'_>, position: usize) -> Result<(&Slot, &'static Aggregate)> {
    let slot = &owner.layout().slots[position];
    let aggregate = growable(slot).ok_or_else(|| refusal(owner, slot, "is no SET, BAG or LIST"))?;
    if member_list(owner, position).is_none() {
        let value = owner.slot(position as u16);
        if !value.is_unset() && value.as_list().is_none() {
            return Err(refusal(owner, slot, "holds a value that is no aggregate"));
        }
    }
    Ok((slot, aggregate))
}

#[inline]
fn growable(slot: &Slot) -> Option<&'static Aggregate> {
    match slot.ty {
        Type::Aggregate(aggregate) if aggregate.kind != AggregateKind::Array => Some(aggregate),
        _ => None,
    }
}

#[inline]
fn refusal(owner: Instance<'_>, slot: &Slot, cause: &str) -> Error {
    let attribute = owner.store().tables().attribute(slot.declared).name;
    let message = format!("{owner}: {attribute} {cause}");
    Error::new(ErrorKind::InvalidValue, message)
}

#[inline]
fn member_list(owner: Instance<'_>, position: usize) -> Option<&MemberList> {
    let (segment, cell) = owner.cell(position as u16);
    segment.member_list(cell)
}

/// The members, if there are many and all are references that fit.
#[inline]
fn long_references(owner: Instance<'_>, position: usize) -> Option<impl Iterator<Item = u32>> {
    growable(&owner.layout().slots[position])?;
    let (segment, cell) = owner.cell(position as u16);
    let (segment, run) = match segment.content(cell) {
        Content::List(run) => (segment, run),
        _ => segment.member_list(cell)?.as_run(),
    };
    let members = segment.cells[run.range()].iter();
    let members = members.map(move |&cell| match segment.content(cell) {
        Content::Reference(index) => Some(index),
        _ => None,
    });
    let is_wanted = members.len() >= LONG && members.clone().all(|it| it.is_some());
    is_wanted.then(|| members.flatten())
}

#[inline]
fn holds(owner: Instance<'_>, position: usize, member: Instance<'_>) -> bool {
    if let Some(list) = member_list(owner, position) {
        return list.ranks_of(member.index()).next().is_some();
    }
    let members = owner.slot(position as u16).as_list();
    (members.into_iter().flatten()).any(|it| matches!(it, Value::Reference(it) if it == member))
}
