//! What a name or a value must be: a simple value, or a restriction.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::data_type::{self, DataType};
use super::pattern::Pattern;
use super::temporal;

/// Two reals are equal if they differ by this part of the required one, plus this much.
const TOLERANCE: f64 = 1e-6;

/// A value of a model, in SI units.
#[derive(Clone, Copy, Debug)]
pub enum Scalar<'m> {
    Text(&'m str),
    Integer(i64),
    Real(f64),
    Boolean(bool),
}

/// A value as an IDS writes it. It is read as the type of the value that it is compared with.
#[derive(Clone, Debug)]
pub struct Literal {
    pub text: String,
    pub line: u64,
    pub real: Option<f64>,
}

impl Literal {
    pub fn new(text: &str, line: u64) -> Self {
        Self {
            text: text.to_owned(),
            line,
            real: data_type::real(text),
        }
    }

    /// How a value compares with this one, without any tolerance.
    pub fn order_of(&self, value: Scalar<'_>) -> Option<Ordering> {
        match value {
            Scalar::Integer(value) => match data_type::integer(&self.text) {
                Some(own) => Some(value.cmp(&own)),
                None => (value as f64).partial_cmp(&self.real?),
            },
            Scalar::Real(value) => value.partial_cmp(&self.real?),
            Scalar::Text(text) => {
                let (own, value) = (temporal::parse(&self.text)?, temporal::parse(text)?);
                value.1.partial_cmp(&own.1).filter(|_| own.0 == value.0)
            }
            Scalar::Boolean(_) => None,
        }
    }

    /// The number that it stands for, or else its text.
    pub fn as_ordered(&self) -> Scalar<'_> {
        self.real.map_or(Scalar::Text(&self.text), Scalar::Real)
    }
}

#[derive(Clone, Debug)]
pub struct Bound {
    pub limit: Literal,
    /// On which side of the limit the allowed values are.
    pub side: Ordering,
    pub is_inclusive: bool,
}

impl Bound {
    pub fn admits(&self, value: Scalar<'_>) -> bool {
        (self.limit.order_of(value))
            .is_some_and(|order| order == self.side || order.is_eq() && self.is_inclusive)
    }
}

/// Every part that it has must hold.
#[derive(Clone, Debug, Default)]
pub struct Constraint {
    pub line: u64,
    /// The `base` of a restriction.
    pub base: Option<DataType>,
    /// The value is one of these. A simple value is a list of one.
    literals: Vec<Literal>,
    /// The texts of a long list of literals.
    texts: FxHashSet<String>,
    /// The value matches one of these.
    pub patterns: Vec<Arc<Pattern>>,
    pub bounds: Vec<Bound>,
    pub min_length: Option<usize>,
    pub max_length: Option<usize>,
}

impl Constraint {
    /// Up to this many literals are quicker to compare than to hash.
    const SHORT_LIST: usize = 4;

    /// One that admits every value.
    pub fn at(line: u64) -> Self {
        Self {
            line,
            ..Self::default()
        }
    }

    pub fn allow(&mut self, literal: Literal) {
        self.literals.push(literal);
        if self.literals.len() > Self::SHORT_LIST {
            let from = if self.texts.is_empty() {
                0
            } else {
                self.literals.len() - 1
            };
            let new = self.literals[from..].iter();
            self.texts.extend(new.map(|literal| literal.text.clone()));
        }
    }

    pub fn literals(&self) -> &[Literal] {
        &self.literals
    }

    /// Whether it has a pattern or a length, which only a string can meet.
    pub fn needs_string(&self) -> bool {
        !self.patterns.is_empty() || self.min_length.is_some() || self.max_length.is_some()
    }

    /// Whether all its patterns could be compiled.
    pub fn is_usable(&self) -> bool {
        self.patterns
            .iter()
            .all(|pattern| pattern.fault().is_none())
    }

    /// Whether it lists the allowed values and says nothing else.
    pub fn is_list(&self) -> bool {
        !self.literals.is_empty() && !self.needs_string() && self.bounds.is_empty()
    }

    /// The only value that it allows.
    pub fn single(&self) -> Option<&str> {
        match &self.literals[..] {
            [only] if self.is_list() => Some(&only.text),
            _ => None,
        }
    }

    pub fn admits_text(&self, text: &str) -> bool {
        self.admits(Scalar::Text(text))
    }

    pub fn admits(&self, value: Scalar<'_>) -> bool {
        (self.literals.is_empty() || self.lists(value)) && self.admits_if_listed(value)
    }

    /// Whether the value meets the bounds, the patterns and the lengths.
    pub fn admits_if_listed(&self, value: Scalar<'_>) -> bool {
        self.bounds.iter().all(|bound| bound.admits(value))
            && (!self.needs_string() || matches!(value, Scalar::Text(text) if self.has_form(text)))
    }

    fn lists(&self, value: Scalar<'_>) -> bool {
        let mut literals = self.literals.iter();
        match value {
            Scalar::Text(text) if self.texts.is_empty() => literals.any(|it| it.text == text),
            Scalar::Text(text) => self.texts.contains(text),
            Scalar::Integer(value) => {
                literals.any(|it| data_type::integer(&it.text) == Some(value))
            }
            Scalar::Real(value) => literals.any(|it| it.real.is_some_and(|it| is_near(value, it))),
            Scalar::Boolean(value) => {
                literals.any(|it| data_type::boolean(&it.text) == Some(value))
            }
        }
    }

    fn has_form(&self, text: &str) -> bool {
        let length = text.chars().count();
        self.min_length.is_none_or(|least| length >= least)
            && self.max_length.is_none_or(|most| length <= most)
            && (self.patterns.is_empty() || self.patterns.iter().any(|it| it.matches(text)))
    }
}

fn is_near(value: f64, required: f64) -> bool {
    // A value exactly on the bound is equal, and rounding must not push it out.
    let rounding = 4.0 * f64::EPSILON * value.abs().max(required.abs());
    required.is_finite()
        && (value - required).abs() <= required.abs() * TOLERANCE + TOLERANCE + rounding
}
