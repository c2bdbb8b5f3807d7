//! A decoded value in eight bytes.
//!
//! A real is its own bits. Reals in a model are finite, which leaves the patterns with an all-ones
//! exponent for everything else: a 16-bit tag and 48 bits of payload. What needs more than that is
//! a [`Rare`](super::Rare) value of the segment.

use crate::Logical;
use crate::tables::{ItemId, TypeId};

const PAYLOAD: u64 = (1 << 48) - 1;

const UNSET: u16 = 0xFFF0;
const DERIVED: u16 = 0xFFF1;
const INTEGER: u16 = 0xFFF2;
const LOGICAL: u16 = 0xFFF3;
const ITEM: u16 = 0xFFF4;
const REFERENCE: u16 = 0xFFF5;
const NUMBER: u16 = 0xFFF6;
const TEXT: u16 = 0xFFF7;
const LIST: u16 = 0xFFF8;
const TYPED: u16 = 0xFFF9;
const RARE: u16 = 0xFFFA;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell(u64);

/// A range of a segment's cells or text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub start: u32,
    pub len: u32,
}

impl Run {
    #[inline]
    pub fn between(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            len: (end - start) as u32,
        }
    }

    #[inline]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

/// What a [`Cell`] holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Content {
    Unset,
    Derived,
    Integer(i64),
    Real(f64),
    Logical(Logical),
    Item(ItemId),
    /// The index of an instance.
    Reference(u32),
    /// An instance number: not resolved yet, or after the load, dangling.
    Number(u64),
    Text(Run),
    List(Run),
    /// A type name with the position of the cell it wraps.
    Typed(TypeId, u32),
    /// A position among the segment's rare values.
    Rare(u32),
}

impl Cell {
    pub const UNSET: Self = Self::new(UNSET, 0);
    pub const DERIVED: Self = Self::new(DERIVED, 0);

    #[inline]
    const fn new(tag: u16, payload: u64) -> Self {
        Self((tag as u64) << 48 | payload)
    }

    #[inline]
    pub fn real(finite: f64) -> Self {
        debug_assert!(finite.is_finite());
        Self(finite.to_bits())
    }

    #[inline]
    pub fn integer(value: i64) -> Option<Self> {
        (value << 16 >> 16 == value).then(|| Self::new(INTEGER, value as u64 & PAYLOAD))
    }

    #[inline]
    pub fn logical(value: Logical) -> Self {
        Self::new(LOGICAL, value as u64)
    }

    #[inline]
    pub fn item(item: ItemId) -> Self {
        Self::new(ITEM, item.0.into())
    }

    #[inline]
    pub fn reference(index: u32) -> Self {
        Self::new(REFERENCE, index.into())
    }

    #[inline]
    pub fn number(number: u64) -> Option<Self> {
        (number <= PAYLOAD).then(|| Self::new(NUMBER, number))
    }

    #[inline]
    pub fn text(run: Run) -> Option<Self> {
        Self::run(TEXT, run)
    }

    #[inline]
    pub fn list(run: Run) -> Option<Self> {
        Self::run(LIST, run)
    }

    #[inline]
    fn run(tag: u16, run: Run) -> Option<Self> {
        u16::try_from(run.len)
            .ok()
            .map(|len| Self::pair(tag, len, run.start))
    }

    #[inline]
    pub fn typed(ty: TypeId, inner: u32) -> Self {
        Self::pair(TYPED, ty.0, inner)
    }

    #[inline]
    fn pair(tag: u16, high: u16, low: u32) -> Self {
        Self::new(tag, u64::from(high) << 32 | u64::from(low))
    }

    #[inline]
    pub fn rare(position: u32) -> Self {
        Self::new(RARE, position.into())
    }

    #[inline]
    fn tag(self) -> u16 {
        (self.0 >> 48) as u16
    }

    #[inline]
    pub fn is_real(self) -> bool {
        self.tag() < UNSET
    }

    #[inline]
    pub fn as_real(self) -> Option<f64> {
        self.is_real().then(|| f64::from_bits(self.0))
    }

    #[inline]
    pub fn is_integer(self) -> bool {
        self.tag() == INTEGER
    }

    #[inline]
    pub fn as_number(self) -> Option<u64> {
        (self.tag() == NUMBER).then_some(self.0 & PAYLOAD)
    }

    /// Like `as_number`, without a branch.
    #[inline]
    pub fn number_or_zero(self) -> (bool, u64) {
        let is_number = self.tag() == NUMBER;
        (
            is_number,
            std::hint::select_unpredictable(is_number, self.0 & PAYLOAD, 0),
        )
    }

    #[inline]
    pub fn as_reference(self) -> Option<u32> {
        (self.tag() == REFERENCE).then_some(self.0 as u32)
    }

    /// Whether two such cells hold the same value exactly when they have the same bits.
    #[inline]
    pub fn is_identified_by_bits(self) -> bool {
        matches!(self.tag(), INTEGER | LOGICAL | ITEM | REFERENCE)
    }

    #[inline]
    pub fn content(self) -> Content {
        let (high, low) = ((self.0 >> 32) as u16, self.0 as u32);
        match self.tag() {
            UNSET => Content::Unset,
            DERIVED => Content::Derived,
            INTEGER => Content::Integer((self.0 << 16) as i64 >> 16),
            LOGICAL => Content::Logical(match low {
                0 => Logical::False,
                1 => Logical::Unknown,
                _ => Logical::True,
            }),
            ITEM => Content::Item(ItemId(low as u16)),
            REFERENCE => Content::Reference(low),
            NUMBER => Content::Number(self.0 & PAYLOAD),
            TEXT => Content::Text(Run {
                start: low,
                len: high.into(),
            }),
            LIST => Content::List(Run {
                start: low,
                len: high.into(),
            }),
            TYPED => Content::Typed(TypeId(high), low),
            RARE => Content::Rare(low),
            _ => Content::Real(f64::from_bits(self.0)),
        }
    }
}
