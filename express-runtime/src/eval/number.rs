//! `INTEGER` and `REAL`. A result that does not exist or does not fit is `?`.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use crate::Logical;

/// An `INTEGER`, or `?`.
#[derive(Clone, Copy, Debug)]
pub struct Integer(Option<i64>);

/// A `REAL`, or `?`, which is held as NaN.
#[derive(Clone, Copy, Debug)]
pub struct Real(f64);

/// The comparisons of a type that has `order` and takes its right operand from `Into<Self>`.
macro_rules! comparisons {
    ($($method:ident $operator:literal $test:ident,)+) => {$(
        #[doc = concat!("`", $operator, "`")]
        #[inline]
        pub fn $method(self, other: impl Into<Self>) -> Logical {
            self.order(other.into()).map(Ordering::$test).into()
        }
    )+};
    () => {
        comparisons! {
            equals "=" is_eq,
            differs_from "<>" is_ne,
            less_than "<" is_lt,
            at_most "<=" is_le,
            greater_than ">" is_gt,
            at_least ">=" is_ge,
        }

        /// `EXISTS`
        #[inline]
        pub fn exists(self) -> bool {
            self.known().is_some()
        }

        /// `NVL`
        #[inline]
        pub fn or(self, substitute: Self) -> Self {
            if self.exists() { self } else { substitute }
        }
    };
}

impl Integer {
    /// `?`
    pub const UNSET: Self = Self(None);

    /// The integer.
    #[inline]
    pub const fn new(value: i64) -> Self {
        Self(Some(value))
    }

    /// The value, unless it is `?`.
    #[inline]
    pub fn known(self) -> Option<i64> {
        self.0
    }

    /// The same number as a real.
    #[inline]
    pub fn real(self) -> Real {
        self.0.map_or(Real::UNSET, |value| Real(value as f64))
    }

    /// `ABS`
    #[inline]
    pub fn abs(self) -> Self {
        Self(self.0.and_then(i64::checked_abs))
    }

    /// `ODD`
    #[inline]
    pub fn is_odd(self) -> Logical {
        self.0.map(|value| value % 2 != 0).into()
    }

    /// `DIV`, which rounds down.
    pub fn quotient(self, divisor: impl Into<Self>) -> Self {
        self.with(divisor.into(), |a, b| {
            let inexact = a.checked_rem(b)? != 0;
            Some(a.checked_div(b)? - i64::from(inexact && (a < 0) != (b < 0)))
        })
    }

    /// `MOD`, which has the sign of the divisor.
    pub fn modulo(self, divisor: impl Into<Self>) -> Self {
        self.with(divisor.into(), |a, b| {
            let rest = a.checked_rem(b)?;
            Some(if rest != 0 && (rest < 0) != (b < 0) {
                rest + b
            } else {
                rest
            })
        })
    }

    #[inline]
    fn with(self, other: Self, operation: impl FnOnce(i64, i64) -> Option<i64>) -> Self {
        Self(self.0.zip(other.0).and_then(|(a, b)| operation(a, b)))
    }

    #[inline]
    fn order(self, other: Self) -> Option<Ordering> {
        Some(self.0?.cmp(&other.0?))
    }

    #[inline]
    pub(super) fn from_option(value: Option<i64>) -> Self {
        Self(value)
    }

    #[inline]
    pub(super) fn count(count: usize) -> Self {
        Self::new(count as i64)
    }

    comparisons!();
}

macro_rules! real_functions {
    ($($method:ident $name:literal,)*) => {$(
        #[doc = concat!("`", $name, "`")]
        #[inline]
        pub fn $method(self) -> Self {
            Self::new(self.0.$method())
        }
    )*};
}

impl Real {
    /// `?`
    pub const UNSET: Self = Self(f64::NAN);
    /// `PI`
    pub const PI: Self = Self(std::f64::consts::PI);
    /// `CONST_E`
    pub const E: Self = Self(std::f64::consts::E);

    /// The real, or `?` if it is not finite.
    #[inline]
    pub const fn new(value: f64) -> Self {
        if value.is_finite() {
            Self(value)
        } else {
            Self::UNSET
        }
    }

    /// The value, unless it is `?`.
    #[inline]
    pub fn known(self) -> Option<f64> {
        (!self.0.is_nan()).then_some(self.0)
    }

    /// The same number as an integer; `?` if it has a fraction.
    #[inline]
    pub fn integer(self) -> Integer {
        Integer((self.0.fract() == 0.0 && self.0.abs() < i64::MAX as f64).then_some(self.0 as i64))
    }

    /// `ATAN`: the angle between -π/2 and π/2 whose tangent is `self / other`.
    pub fn atan(self, other: impl Into<Self>) -> Self {
        // Adding zero takes the sign off a negative zero.
        Self::new((self.0 / (other.into().0 + 0.0)).atan())
    }

    #[inline]
    fn order(self, other: Self) -> Option<Ordering> {
        self.0.partial_cmp(&other.0)
    }

    real_functions! {
        abs "ABS",
        acos "ACOS",
        asin "ASIN",
        cos "COS",
        exp "EXP",
        ln "LOG",
        log2 "LOG2",
        log10 "LOG10",
        sin "SIN",
        sqrt "SQRT",
        tan "TAN",
    }

    comparisons!();
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Self {
        Self::new(value)
    }
}

impl From<f64> for Real {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value)
    }
}

impl From<Integer> for Real {
    #[inline]
    fn from(value: Integer) -> Self {
        value.real()
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $($checked:ident)?,)*) => {$(
        impl<T: Into<Real>> $trait<T> for Real {
            type Output = Self;

            #[inline]
            fn $method(self, other: T) -> Self {
                Self::new(self.0.$method(other.into().0))
            }
        }

        $(impl<T: Into<Integer>> $trait<T> for Integer {
            type Output = Self;

            #[inline]
            fn $method(self, other: T) -> Self {
                self.with(other.into(), i64::$checked)
            }
        })?
    )*};
}

operators! {
    Add add checked_add,
    Sub sub checked_sub,
    Mul mul checked_mul,
    Div div,
}

/// Each of Rust's comparisons tells whether that of EXPRESS is TRUE. Do not use `!=`, which is true
/// for `?` as it is for a NaN.
macro_rules! rust_operators {
    ($($number:ident: $($other:ty),*;)*) => {$(
        $(impl PartialEq<$other> for $number {
            #[inline]
            fn eq(&self, other: &$other) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }

        impl PartialOrd<$other> for $number {
            #[inline]
            fn partial_cmp(&self, other: &$other) -> Option<Ordering> {
                self.order((*other).into())
            }
        })*

        impl<T: Into<$number>> AddAssign<T> for $number {
            #[inline]
            fn add_assign(&mut self, other: T) {
                *self = *self + other;
            }
        }
    )*};
}

rust_operators! {
    Integer: Integer, i64;
    Real: Real, f64;
}

impl Neg for Integer {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.and_then(i64::checked_neg))
    }
}

impl Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}
