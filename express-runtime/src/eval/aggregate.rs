//! Aggregates: building them, reading their members and bounds, and `QUERY`.

use super::dynamic::Data;
use super::trace::Wanted;
use super::{Context, Cx, Dynamic, Integer};
use crate::Logical;
use crate::segment::{Run, Segment};
use crate::tables::{self, AggregateKind, Bound, Type};

#[derive(Clone, Copy)]
pub(super) struct Aggregate<'e> {
    pub cx: Cx<'e>,
    pub members: Members<'e>,
    pub len: u32,
    /// `None` for an initializer, which takes the kind of what it meets.
    pub kind: Option<AggregateKind>,
    /// The type of the attribute that it comes from.
    pub declared: Option<&'static tables::Aggregate>,
}

#[derive(Clone, Copy)]
pub(super) enum Members<'e> {
    /// Cells of the instance at index `holder`.
    Stored {
        segment: &'e Segment,
        start: u32,
        holder: u32,
    },
    /// The start of a buffer. `low` is the first index, if it is an array.
    Built { buffer: u32, low: i32 },
}

impl<'e> From<Option<Aggregate<'e>>> for Dynamic<'e> {
    #[inline]
    fn from(aggregate: Option<Aggregate<'e>>) -> Self {
        Self::of(aggregate.map_or(Data::Unset, Data::Aggregate))
    }
}

impl<'e> Aggregate<'e> {
    #[inline]
    pub fn stored(cx: Cx<'e>, segment: &'e Segment, run: Run, ty: &Type, holder: u32) -> Self {
        let declared = if let Type::Aggregate(it) = cx.tables.underlying(*ty) {
            Some(it)
        } else {
            None
        };
        let members = Members::Stored {
            segment,
            start: run.start,
            holder,
        };
        Self {
            cx,
            members,
            len: run.len,
            kind: declared.map(|it| it.kind),
            declared,
        }
    }

    /// A new aggregate; `None` once the evaluation has failed.
    #[inline]
    pub fn collect(
        cx: Cx<'e>,
        kind: Option<AggregateKind>,
        members: impl Iterator<Item = Dynamic<'e>>,
    ) -> Option<Self> {
        cx.reserve(2).then_some(())?;
        let buffer = cx.heap.borrow_mut().allocate();
        let mut len = 0;
        for member in members {
            cx.reserve(1).then_some(())?;
            cx.heap.borrow_mut().buffer(buffer).members.push(member);
            len += 1;
        }
        Some(Self {
            cx,
            members: Members::Built { buffer, low: 1 },
            len,
            kind,
            declared: None,
        })
    }

    #[inline]
    pub fn len(self) -> usize {
        self.len as usize
    }

    /// The member at a position below [`len`](Self::len), which counts from 0.
    #[inline]
    pub fn member(&self, position: usize) -> Dynamic<'e> {
        if let Members::Stored { segment, start, .. } = self.members
            && let Some(index) = segment.cells[start as usize + position].as_reference()
        {
            return self.cx.object(index).into();
        }
        self.other_member(position)
    }

    #[inline(never)]
    fn other_member(&self, position: usize) -> Dynamic<'e> {
        let ty = self.declared.map_or(&Type::Generic, |it| &it.member);
        match self.members {
            Members::Stored {
                segment,
                start,
                holder,
            } => self.cx.decode(
                segment,
                segment.cells[start as usize + position],
                ty,
                holder,
            ),
            Members::Built { buffer, .. } => {
                self.cx.heap.borrow().member(buffer, position).held_as(ty)
            }
        }
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Dynamic<'e>> {
        (0..self.len()).map(move |position| self.member(position))
    }

    /// The members, for as long as the evaluation may go on.
    #[inline]
    pub fn visit(self) -> impl Iterator<Item = Dynamic<'e>> {
        self.iter().take_while(move |_| self.cx.step())
    }

    pub fn is_unordered(self) -> bool {
        matches!(self.kind, Some(AggregateKind::Set | AggregateKind::Bag))
    }

    /// The index of the first member.
    #[inline]
    pub fn low(self) -> Option<i64> {
        match (self.kind, self.members) {
            (Some(AggregateKind::Array), Members::Built { low, .. }) => Some(low.into()),
            (Some(AggregateKind::Array), Members::Stored { .. }) => {
                self.bound(self.declared?.lower)
            }
            _ => Some(1),
        }
    }

    /// The position of the member with that index, or of the place after the last.
    #[inline]
    pub fn position(self, index: Integer) -> Option<usize> {
        let position = usize::try_from(index.known()?.checked_sub(self.low()?)?).ok()?;
        (position <= self.len()).then_some(position)
    }

    fn bound(self, bound: Bound) -> Option<i64> {
        match (bound, self.members) {
            (Bound::Fixed(value), _) => Some(value),
            (Bound::Computed(formula), Members::Stored { holder, .. }) if !self.cx.exhausted() => {
                (formula.compute)(self.cx, self.cx.object(holder))
                    .integer()
                    .known()
            }
            _ => None,
        }
    }

    /// The same members as an array that starts at `low`.
    fn based_at(self, low: i64) -> Option<Self> {
        let kind = Some(AggregateKind::Array);
        match self.members {
            _ if self.kind == kind && self.low() == Some(low) => Some(self),
            Members::Stored { .. } => Self::collect(self.cx, None, self.iter())?.based_at(low),
            Members::Built { buffer, .. } => Some(Self {
                members: Members::Built {
                    buffer,
                    low: low.try_into().ok()?,
                },
                kind,
                ..self
            }),
        }
    }

    /// Whether a member passes the condition of a query. `?` never does.
    #[inline]
    pub fn passes(self, member: Dynamic<'e>, test: &dyn Fn(Dynamic<'e>) -> bool) -> bool {
        member.exists() && self.cx.scoped(|| test(member))
    }

    fn count(self, wanted: Wanted, test: &dyn Fn(Dynamic<'e>) -> bool) -> usize {
        if self.cx.tracing.get() {
            return self.count_with_notes(wanted, test);
        }
        let mut count = 0;
        for position in 0..self.len() {
            if !self.cx.step() || (count > 0 && wanted != Wanted::Count) {
                break;
            }
            count += usize::from(self.passes(self.member(position), test));
        }
        count
    }

    fn query(self, test: &dyn Fn(Dynamic<'e>) -> bool) -> Option<Self> {
        if self.kind == Some(AggregateKind::Array) {
            let members = self.visit().map(|it| {
                if self.passes(it, test) {
                    it
                } else {
                    Dynamic::UNSET
                }
            });
            return Self::collect(self.cx, None, members)?.based_at(self.low()?);
        }
        Self::collect(
            self.cx,
            self.kind,
            self.visit().filter(|&it| self.passes(it, test)),
        )
    }
}

impl<'e> Context<'e> {
    /// `[]`
    pub fn empty(&'e self) -> Dynamic<'e> {
        self.aggregate::<Dynamic<'e>>(&[])
    }

    /// `[a, b, c]`
    pub fn aggregate<T: Copy + Into<Dynamic<'e>>>(&'e self, members: &[T]) -> Dynamic<'e> {
        Aggregate::collect(self, None, members.iter().map(|&member| member.into())).into()
    }

    /// `[a : m, b : n]`
    pub fn repeated(&'e self, members: &[(Dynamic<'e>, Integer)]) -> Dynamic<'e> {
        let times = |times: Integer| u64::try_from(times.known()?).ok();
        if members.iter().any(|&(_, count)| times(count).is_none()) {
            return Dynamic::UNSET;
        }
        let members = members
            .iter()
            .flat_map(|&(member, count)| (0..times(count).unwrap_or(0)).map(move |_| member));
        Aggregate::collect(self, None, members).into()
    }

    /// An array of `?`.
    pub fn blank_array(&'e self, low: impl Into<Integer>, high: impl Into<Integer>) -> Dynamic<'e> {
        let low = low.into();
        self.repeated(&[(Dynamic::UNSET, high.into() - low + 1)])
            .to_array(low)
    }
}

impl<'e> Dynamic<'e> {
    #[inline]
    pub(super) fn aggregate(self) -> Option<Aggregate<'e>> {
        if let Data::Aggregate(aggregate) = self.data {
            Some(aggregate)
        } else {
            None
        }
    }

    /// The members, if it is an aggregate.
    #[inline]
    pub(crate) fn members(self) -> impl Iterator<Item = Self> {
        self.aggregate().into_iter().flat_map(Aggregate::iter)
    }

    /// The value as a built attribute or member of that type: an initializer gets its kind here.
    #[inline]
    pub(super) fn held_as(mut self, ty: &Type) -> Self {
        if let Data::Aggregate(aggregate @ Aggregate { kind: None, .. }) = &mut self.data
            && let Type::Aggregate(declared) = aggregate.cx.tables.underlying(*ty)
        {
            (aggregate.kind, aggregate.declared) = (Some(declared.kind), Some(declared));
            if let (Members::Built { low, .. }, Bound::Fixed(first)) =
                (&mut aggregate.members, declared.lower)
            {
                *low = first.try_into().unwrap_or(1);
            }
        }
        self.declared_as(ty)
    }

    #[inline]
    fn measure(self, measure: impl FnOnce(Aggregate<'e>) -> Option<i64>) -> Integer {
        Integer::from_option(self.aggregate().and_then(measure))
    }

    /// `SIZEOF`
    #[inline]
    pub fn size(self) -> Integer {
        self.measure(|it| Some(it.len.into()))
    }

    /// `LOINDEX`
    #[inline]
    pub fn low_index(self) -> Integer {
        self.measure(Aggregate::low)
    }

    /// `HIINDEX`
    #[inline]
    pub fn high_index(self) -> Integer {
        self.measure(|it| it.low()?.checked_add(i64::from(it.len) - 1))
    }

    /// `LOBOUND`
    pub fn low_bound(self) -> Integer {
        self.measure(|it| match (it.kind, it.declared) {
            (Some(AggregateKind::Array), _) => it.low(),
            (_, Some(declared)) => it.bound(declared.lower),
            (_, None) => Some(0),
        })
    }

    /// `HIBOUND`
    pub fn high_bound(self) -> Integer {
        self.measure(|it| match it.kind {
            Some(AggregateKind::Array) => self.high_index().known(),
            _ => it.bound(it.declared?.upper),
        })
    }

    /// `self[index]`, also of a string or a binary.
    #[inline]
    pub fn at(self, index: impl Into<Integer>) -> Self {
        self.member_at(index.into())
    }

    fn member_at(self, index: Integer) -> Self {
        let Data::Aggregate(aggregate) = &self.data else {
            return self.slice(index, index);
        };
        match aggregate.position(index) {
            Some(position) if position < aggregate.len() => aggregate.member(position),
            _ => Self::UNSET,
        }
    }

    /// `QUERY`
    #[inline]
    pub fn query(self, test: impl Fn(Self) -> bool) -> Self {
        self.matching(&test)
    }

    /// `SIZEOF(QUERY(...))`
    #[inline]
    pub fn count(self, test: impl Fn(Self) -> bool) -> Integer {
        self.count_matching(Wanted::Count, &test)
    }

    /// `SIZEOF(QUERY(...)) > 0`
    #[inline]
    pub fn any(self, test: impl Fn(Self) -> bool) -> Logical {
        self.count_matching(Wanted::Any, &test).greater_than(0)
    }

    /// `SIZEOF(QUERY(...)) = 0`
    #[inline]
    pub fn none(self, test: impl Fn(Self) -> bool) -> Logical {
        self.count_matching(Wanted::None, &test).equals(0)
    }

    fn matching(self, test: &dyn Fn(Self) -> bool) -> Self {
        let Some(source) = self.aggregate() else {
            return Self::UNSET;
        };
        // What a filter reads says little about why the rule around it fails.
        let tracing = source.cx.tracing.replace(false);
        let members = source.query(test);
        source.cx.tracing.set(tracing);
        members.into()
    }

    fn count_matching(self, wanted: Wanted, test: &dyn Fn(Self) -> bool) -> Integer {
        self.measure(|it| Some(it.count(wanted, test) as i64))
    }

    fn converted(self, convert: impl FnOnce(Aggregate<'e>) -> Option<Aggregate<'e>>) -> Self {
        Self {
            data: Self::from(self.aggregate().and_then(convert)).data,
            tag: self.tag,
        }
    }

    /// The members as a `LIST`.
    pub fn to_list(self) -> Self {
        self.converted(|it| {
            Some(Aggregate {
                kind: Some(AggregateKind::List),
                ..it
            })
        })
    }

    /// The members as a `BAG`.
    pub fn to_bag(self) -> Self {
        self.converted(|it| {
            Some(Aggregate {
                kind: Some(AggregateKind::Bag),
                ..it
            })
        })
    }

    /// The members as a `SET`, each once.
    pub fn to_set(self) -> Self {
        self.converted(Aggregate::distinct)
    }

    /// The members as an `ARRAY` that starts at `low`.
    pub fn to_array(self, low: impl Into<Integer>) -> Self {
        self.converted(|it| it.based_at(low.into().known()?))
    }
}
