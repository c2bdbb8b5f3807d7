//! Numbers, references, enumeration items and binaries.

use super::Parser;
use super::names::Namespace;
use crate::segment::{Cell, FaultKind, Rare};
use crate::tables::ItemId;
use crate::{Binary, Logical};

/// So many decimal digits always fit 64 bits.
const SAFE_DIGITS: usize = 19;

pub(super) const POWERS_OF_TEN: [f64; SAFE_DIGITS + 1] = {
    let (mut powers, mut exponent) = ([1.0; SAFE_DIGITS + 1], 1);
    while exponent <= SAFE_DIGITS {
        powers[exponent] = powers[exponent - 1] * 10.0;
        exponent += 1;
    }
    powers
};

impl Parser<'_> {
    /// Reads a value that has no brackets or quotes; `None` if there is none.
    #[inline(always)]
    pub(super) fn scalar(&mut self, first: u8) -> Option<Cell> {
        match first {
            b'#' => {
                self.pos += 1;
                let number = self.instance_number()?;
                Some(
                    Cell::number(number)
                        .unwrap_or_else(|| self.segment.push_rare(Rare::Number(number, None))),
                )
            }
            b'0'..=b'9' | b'-' | b'+' => self.number(first),
            b'$' | b'*' => {
                self.pos += 1;
                Some(if first == b'$' {
                    Cell::UNSET
                } else {
                    Cell::DERIVED
                })
            }
            b'.' if self.input.get(self.pos + 1).is_some_and(u8::is_ascii_digit) => {
                self.number(first)
            }
            b'.' => self.item(),
            b'"' => self.binary(),
            _ => None,
        }
    }

    /// Takes digits, and appends them to `value`, which wraps past [`SAFE_DIGITS`].
    #[inline(always)]
    fn digits(&mut self, mut value: u64) -> (u64, usize) {
        let (start, mut pos) = (self.pos, self.pos);
        while let Some(digit) = self.input.get(pos).map(|byte| byte.wrapping_sub(b'0'))
            && digit < 10
        {
            value = value.wrapping_mul(10).wrapping_add(digit.into());
            pos += 1;
        }
        self.pos = pos;
        (value, pos - start)
    }

    /// The digits after `#`.
    #[inline(always)]
    pub(super) fn instance_number(&mut self) -> Option<u64> {
        match self.digits(0) {
            (_, 0) => None,
            (number, ..=SAFE_DIGITS) => Some(number),
            (_, count) => parse(&self.input[self.pos - count..self.pos]),
        }
    }

    #[inline(always)]
    fn number(&mut self, first: u8) -> Option<Cell> {
        let start = self.pos;
        self.pos += usize::from(matches!(first, b'-' | b'+'));
        let (mut mantissa, whole) = self.digits(0);
        let (has_point, mut fraction) = (self.peek() == b'.', 0);
        if has_point {
            self.pos += 1;
            (mantissa, fraction) = self.digits(mantissa);
        }
        if whole == 0 || whole + fraction >= SAFE_DIGITS || self.peek() | 0x20 == b'e' {
            return self.long_number(start, has_point && whole > 0);
        }
        if !has_point {
            let magnitude = mantissa as i64;
            return Some(self.segment.push_integer(if first == b'-' {
                -magnitude
            } else {
                magnitude
            }));
        }
        if mantissa > 1 << f64::MANTISSA_DIGITS {
            return self.long_number(start, true);
        }
        // Both operands are exact, so the quotient is correctly rounded.
        let magnitude = mantissa as i64 as f64 / POWERS_OF_TEN[fraction];
        Some(Cell::real(if first == b'-' {
            -magnitude
        } else {
            magnitude
        }))
    }

    /// A number with many digits, an exponent or an odd form. The cursor is after its fraction.
    fn long_number(&mut self, start: usize, mut is_legal_real: bool) -> Option<Cell> {
        if self.peek() | 0x20 == b'e' {
            is_legal_real &= self.peek() == b'E';
            self.pos += 1;
            self.pos += usize::from(matches!(self.peek(), b'-' | b'+'));
            self.digits(0);
        }
        let text = &self.input[start..self.pos];
        if !is_legal_real && let Some(integer) = parse(text) {
            return Some(self.segment.push_integer(integer));
        }
        let real = fast_float2::parse(text)
            .ok()
            .filter(|real: &f64| real.is_finite())?;
        if !is_legal_real {
            let is_integer = !text.iter().any(|byte| matches!(byte, b'.' | b'E' | b'e'));
            let kind = if is_integer {
                FaultKind::HugeInteger
            } else {
                FaultKind::RealForm
            };
            self.fault(kind, start);
        }
        Some(Cell::real(real))
    }

    /// Whether `.T.` is an item or a logical is settled when the attribute's type is checked.
    fn item(&mut self) -> Option<Cell> {
        let start = self.pos;
        if let [_, letter, b'.', ..] = *self.rest()
            && let Some(logical) = logical(letter.to_ascii_uppercase())
        {
            self.pos += 3;
            if letter.is_ascii_lowercase() {
                self.fault(FaultKind::LowerCase, start);
            }
            return Some(Cell::logical(logical));
        }
        self.pos += 1;
        if !(self.peek().is_ascii_alphabetic() || self.peek() == b'_') {
            return None;
        }
        let item = self.name(Namespace::Item);
        if self.peek() != b'.' {
            return None;
        }
        self.pos += 1;
        match item {
            Ok(item) => Some(Cell::item(ItemId(item))),
            // A logical that a line break splits is read again without the break.
            Err(name) if name.len() == 1 && logical(name.as_bytes()[0]).is_some() => None,
            Err(name) => {
                let name = self.segment.push_str(&name);
                Some(self.segment.push_rare(Rare::UnknownItem(name)))
            }
        }
    }

    #[cold]
    fn binary(&mut self) -> Option<Cell> {
        let start = self.pos;
        let is_inside = |byte: &&u8| byte.is_ascii_hexdigit() || matches!(byte, b'\r' | b'\n');
        let inside = self.rest()[1..].iter().take_while(is_inside);
        self.pos += 1 + inside.clone().count();
        let digits = String::from_iter(
            inside
                .copied()
                .filter(u8::is_ascii_hexdigit)
                .map(char::from),
        );
        Binary::bit_count(digits.as_bytes()).filter(|_| self.peek() == b'"')?;
        self.pos += 1;
        if digits.bytes().any(|digit| digit.is_ascii_lowercase()) {
            self.fault(FaultKind::LowerCase, start);
        }
        let digits = self.segment.push_str(&digits.to_ascii_uppercase());
        Some(self.segment.push_rare(Rare::Binary(digits)))
    }
}

pub(super) fn logical(letter: u8) -> Option<Logical> {
    match letter {
        b'T' => Some(Logical::True),
        b'F' => Some(Logical::False),
        b'U' => Some(Logical::Unknown),
        _ => None,
    }
}

#[cold]
fn parse<T: std::str::FromStr>(text: &[u8]) -> Option<T> {
    std::str::from_utf8(text).ok()?.parse().ok()
}
