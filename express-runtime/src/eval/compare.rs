//! Equality and order.

use std::cmp::Ordering;
use std::ops::Bound;

use rustc_hash::FxHashMap;

use super::aggregate::Aggregate;
use super::dynamic::{Data, Tag};
use super::object::Handle;
use super::text::Text;
use super::{Cx, Dynamic, Integer, Object};
use crate::Logical;
use crate::tables::{Type, TypeId, TypeKind};

/// Which of the two equalities.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Equality {
    /// `=`
    Value,
    /// `:=:`
    Instance,
}

/// The pairs of instances that one comparison has met. One that is still being compared counts as
/// equal, which ends cycles.
type Compared = FxHashMap<[(u32, bool); 2], Logical>;

pub(super) fn equal<'e>(left: Dynamic<'e>, right: Dynamic<'e>, equality: Equality) -> Logical {
    match (left.data, right.data, left.tag) {
        (Data::Unset, ..) | (_, Data::Unset, _) => Logical::Unknown,
        (Data::Integer(a), Data::Integer(b), Tag::None | Tag::Declared(_)) => (a == b).into(),
        (Data::Real(a), Data::Real(b), Tag::None | Tag::Declared(_)) => (a == b).into(),
        (Data::Item(a), Data::Item(b), Tag::None | Tag::Declared(_)) => (a == b).into(),
        (
            Data::Text(Text::Borrowed(a)),
            Data::Text(Text::Borrowed(b)),
            Tag::None | Tag::Declared(_),
        ) => (a == b).into(),
        _ => equal_within(left, right, equality, &mut Compared::default()),
    }
}

fn equal_within<'e>(
    left: Dynamic<'e>,
    right: Dynamic<'e>,
    equality: Equality,
    compared: &mut Compared,
) -> Logical {
    if let (Equality::Instance, Tag::Selected(a), Tag::Selected(b)) =
        (equality, left.tag, right.tag)
        && a != b
    {
        return Logical::False;
    }
    match (left.data, right.data) {
        (Data::Unset, _) | (_, Data::Unset) => Logical::Unknown,
        (Data::Instance(a), Data::Instance(b)) => equal_instances(a, b, equality, compared),
        (Data::Aggregate(a), Data::Aggregate(b)) => equal_aggregates(a, b, equality, compared),
        (Data::Item(a), Data::Item(b)) => (a == b).into(),
        (Data::Text(Text::Borrowed(a)), Data::Text(Text::Borrowed(b))) => (a == b).into(),
        (Data::ForeignItem(a), Data::ForeignItem(b)) => a.eq_ignore_ascii_case(b).into(),
        (Data::Name(_, a), Data::Name(_, b)) => (a == b).into(),
        (Data::Name(cx, name), Data::Text(text)) | (Data::Text(text), Data::Name(cx, name)) => {
            text.with(|text| name.is_spelled(cx.tables, text)).into()
        }
        _ => (order(left, right) == Some(Ordering::Equal)).into(),
    }
}

/// An instance that a constructor built has no identity beyond its values.
fn equal_instances<'e>(
    a: Handle<'e>,
    b: Handle<'e>,
    equality: Equality,
    compared: &mut Compared,
) -> Logical {
    let pair = [a.identity(), b.identity()];
    if pair[0] == pair[1] {
        return Logical::True;
    }
    let has_identity = a.stored().is_some() || b.stored().is_some();
    if a.layout_id != b.layout_id
        || (equality == Equality::Instance && has_identity)
        || a.cx.exhausted()
    {
        return Logical::False;
    }
    let (layout, mut result, mut is_noted) = (a.layout, Logical::True, false);
    if let Some(&known) = compared.get(&pair) {
        return known;
    }
    for (position, _) in (0..).zip(&layout.slots).filter(|(_, slot)| !slot.derived) {
        let (left, right) = (a.slot(position), b.slot(position));
        if !is_noted && matches!(left.data, Data::Instance(_) | Data::Aggregate(_)) {
            compared.insert(pair, Logical::True);
            is_noted = true;
        }
        if equality == Equality::Value || left.exists() || right.exists() {
            result = result.and_then(|| equal_within(left, right, equality, compared));
        }
    }
    if is_noted {
        compared.insert(pair, result);
    }
    result
}

fn equal_aggregates<'e>(
    a: Aggregate<'e>,
    b: Aggregate<'e>,
    equality: Equality,
    compared: &mut Compared,
) -> Logical {
    if a.len != b.len || a.cx.exhausted() {
        return Logical::False;
    }
    let mut result = Logical::True;
    if !a.is_unordered() && !b.is_unordered() {
        for (left, right) in a.visit().zip(b.iter()) {
            result = result & equal_within(left, right, equality, compared);
            if result.is_false() {
                break;
            }
        }
        return result;
    }
    let mut taken = vec![false; b.len()];
    for left in a.visit() {
        // The very same member is quick to find, and is equal by value too.
        let mut found = b.find(left, &taken);
        if equality == Equality::Value && found.is_err() {
            let mut doubt = Logical::False;
            let is_match = |&position: &usize| {
                if a.cx.step() && !taken[position] {
                    doubt = doubt | equal_within(left, b.member(position), equality, compared);
                }
                doubt.is_true()
            };
            found = (0..b.len()).find(is_match).ok_or(doubt);
        }
        match found {
            Ok(position) => taken[position] = true,
            Err(Logical::False) => return Logical::False,
            Err(_) => result = Logical::Unknown,
        }
    }
    result
}

fn order<'e>(left: Dynamic<'e>, right: Dynamic<'e>) -> Option<Ordering> {
    match (left.data, right.data) {
        (Data::Integer(a), Data::Integer(b)) => Some(a.cmp(&b)),
        (Data::Integer(_) | Data::Real(_), _) => {
            left.real().known()?.partial_cmp(&right.real().known()?)
        }
        _ => order_of_others(left, right),
    }
}

fn order_of_others<'e>(left: Dynamic<'e>, right: Dynamic<'e>) -> Option<Ordering> {
    match (left.data, right.data) {
        (Data::Logical(a), Data::Logical(b)) => Some(a.cmp(&b)),
        (Data::Binary(..), Data::Binary(..)) => Some(left.bits()?.cmp(&right.bits()?)),
        _ => Some(left.text()?.cmp(&right.text()?)),
    }
}

impl<'e> Dynamic<'e> {
    /// `=`
    #[inline]
    pub fn equals(self, other: impl Into<Self>) -> Logical {
        equal(self, other.into(), Equality::Value)
    }

    /// `<>`
    #[inline]
    pub fn differs_from(self, other: impl Into<Self>) -> Logical {
        !self.equals(other)
    }

    /// `:=:`
    #[inline]
    pub fn is_same(self, other: impl Into<Self>) -> Logical {
        equal(self, other.into(), Equality::Instance)
    }

    /// `:<>:`
    #[inline]
    pub fn is_not_same(self, other: impl Into<Self>) -> Logical {
        !self.is_same(other)
    }

    /// `<`
    #[inline]
    pub fn less_than(self, other: impl Into<Self>) -> Logical {
        order(self, other.into()).map(Ordering::is_lt).into()
    }

    /// `>`
    #[inline]
    pub fn greater_than(self, other: impl Into<Self>) -> Logical {
        order(self, other.into()).map(Ordering::is_gt).into()
    }

    /// `<=`, which for aggregates is the subset operator.
    #[inline]
    pub fn at_most(self, other: impl Into<Self>) -> Logical {
        self.is_at_most(other.into())
    }

    fn is_at_most(self, other: Self) -> Logical {
        match self.aggregate().zip(other.aggregate()) {
            Some((part, whole)) => part.is_subset_of(whole),
            None => order(self, other).map(Ordering::is_le).into(),
        }
    }

    /// `>=`, which for aggregates is the superset operator.
    #[inline]
    pub fn at_least(self, other: impl Into<Self>) -> Logical {
        other.into().at_most(self)
    }

    /// `{low <= self < high}`: UNKNOWN if any of the three is `?`.
    #[inline]
    pub fn within(self, low: Bound<impl Into<Self>>, high: Bound<impl Into<Self>>) -> Logical {
        let is_inside = |end: Bound<Self>, side: Ordering| match end {
            Bound::Included(end) => order(self, end).map(|it| it != side.reverse()),
            Bound::Excluded(end) => order(self, end).map(|it| it == side),
            Bound::Unbounded => Some(true),
        };
        let above = is_inside(low.map(Into::into), Ordering::Greater);
        let below = is_inside(high.map(Into::into), Ordering::Less);
        above.zip(below).map(|(above, below)| above && below).into()
    }

    /// Where the item stands in the enumeration.
    pub fn position(self, cx: Cx<'e>, enumeration: TypeId) -> Integer {
        let Type::Named(root) = cx.tables.underlying(Type::Named(enumeration)) else {
            return Integer::UNSET;
        };
        let TypeKind::Enumeration(items) = cx.tables.named(root).kind else {
            return Integer::UNSET;
        };
        items
            .iter()
            .position(|&item| self.item() == item)
            .map_or(Integer::UNSET, Integer::count)
    }
}

macro_rules! through_dynamic {
    ($($method:ident)*) => {$(
        #[doc = concat!("See [`Dynamic::", stringify!($method), "`].")]
        #[inline]
        pub fn $method(self, other: impl Into<Dynamic<'e>>) -> Logical {
            Dynamic::from(self).$method(other)
        }
    )*};
}

impl<'e> Object<'e> {
    through_dynamic!(equals differs_from is_same is_not_same);
}
