//! An aggregate with typed members.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::Range;

use super::support::FromValue;
use crate::{Value, Values};

/// An `ARRAY`, `LIST`, `SET` or `BAG`, borrowed from the model. Positions count from 0.
pub struct List<'m, T> {
    values: Values<'m>,
    member: PhantomData<fn() -> T>,
}

impl<'m, T: FromValue<'m>> List<'m, T> {
    /// The load has checked that the members fit.
    #[inline]
    pub(crate) fn new(values: Values<'m>) -> Self {
        Self {
            values,
            member: PhantomData,
        }
    }

    /// How many members there are.
    #[inline]
    pub fn len(self) -> usize {
        self.values.len()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.values.is_empty()
    }

    /// The member at a position.
    #[inline]
    pub fn get(self, position: usize) -> Option<T> {
        T::from_value(self.values.get(position)?)
    }

    /// The first member.
    #[inline]
    pub fn first(self) -> Option<T> {
        self.get(0)
    }

    /// The members in order.
    #[inline]
    pub fn iter(self) -> Members<'m, T> {
        Members {
            list: self,
            positions: 0..self.len(),
        }
    }

    /// The members in a vector.
    pub fn to_vec(self) -> Vec<T> {
        self.iter().collect()
    }
}

impl<'m, T> List<'m, T> {
    #[inline]
    pub(crate) fn values(self) -> Values<'m> {
        self.values
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<'m, T: FromValue<'m> + PartialEq> PartialEq for List<'m, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<'m, T: FromValue<'m> + fmt::Debug> fmt::Debug for List<'m, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(*self).finish()
    }
}

/// The members in Part 21 notation, such as `(1.,2.)`.
impl<T> fmt::Display for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Value::List(self.values), f)
    }
}

impl<'m, T: FromValue<'m>> IntoIterator for List<'m, T> {
    type Item = T;
    type IntoIter = Members<'m, T>;

    #[inline]
    fn into_iter(self) -> Members<'m, T> {
        self.iter()
    }
}

/// The iterator of a [`List`] and of [`Values`].
pub struct Members<'m, T> {
    list: List<'m, T>,
    positions: Range<usize>,
}

impl<'m, T: FromValue<'m>> Iterator for Members<'m, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.list.get(self.positions.next()?)
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<T> {
        self.list.get(self.positions.nth(n)?)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl<'m, T: FromValue<'m>> DoubleEndedIterator for Members<'m, T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.list.get(self.positions.next_back()?)
    }
}

impl<'m, T: FromValue<'m>> ExactSizeIterator for Members<'m, T> {}

impl<'m, T: FromValue<'m>> FusedIterator for Members<'m, T> {}

impl<T> Clone for Members<'_, T> {
    fn clone(&self) -> Self {
        Self {
            list: self.list,
            positions: self.positions.clone(),
        }
    }
}

impl<'m, T: FromValue<'m> + fmt::Debug> fmt::Debug for Members<'m, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
